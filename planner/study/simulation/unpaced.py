"""A line on which a finished workpiece moves on as soon as there is room. Workpieces do not overtake each other.

An operator who serves two workplaces keeps to the order of work, and so works on one workpiece at each of them in every
beat. That fixes how many lie between the two legs of a U. The line starts with its buffers half full, which leaves them
room both ways. Such a line can always do what a paced one does, so it never deadlocks.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from planner.study.simulation.flow import Floats, Flow, Ints, Wiring
from planner.study.simulation.stretch import Stretch


class UnpacedLine:
    def __init__(self, flow: Flow, buffer: int, extra: Sequence[int] = ()) -> None:
        """`extra` names the bays that have one more place before them. A position with no work is a place too."""
        self._flow, bays = flow, flow.bays
        self._wiring = Wiring(flow.crews, len(flow.stations), with_bays=True)
        places = np.array([bay.gap + (bay.gap + 1) * buffer + (n in extra) for n, bay in enumerate(bays)])
        waiting = np.array([bay.gap + (bay.gap + 1) * (buffer // 2) for bay in bays])
        self.delays = flow.delays(waiting.tolist())
        follows = np.array([bay.upstream is not None for bay in bays])
        own, leads = np.arange(len(bays)), np.append(follows[1:], False)
        # A bay at the end of its line waits for its own last workpiece, which changes nothing.
        self._upstream, self._supply_lag = own - follows, 1 + waiting * follows
        self._downstream, room = own + leads, np.where(leads, np.roll(places - waiting, -1), 1)
        self._room_lag = np.maximum(room, 1)
        self._coupled = _runs((room == 0).tolist())
        """Bays with no free place between them, which can only move together."""
        self._copies = np.concatenate([flow.copies, [bay.copies for bay in bays]])
        depth = int(max(self._supply_lag.max(), self._room_lag.max(), self._copies.max()))
        self._left = np.zeros((depth, len(bays)))
        self._finished = np.zeros((depth, self._copies.size))
        """Both by beat, for the last few. The second has the stations' finishes and then the bays' completions."""

    def run(self, models: Ints, times: Floats) -> Stretch:
        flow, count, depth = self._flow, times.shape[1], len(self._left)
        stations, bays, nodes = len(flow.stations), len(flow.bays), self._copies.size
        spans = np.concatenate([crew.spans(times[crew.jobs], with_bays=True) for crew in flow.crews]).T.copy()
        left = np.concatenate([self._left, np.empty((count, bays))])
        finished = np.concatenate([self._finished, np.empty((count, nodes))])
        causes = np.empty((count, nodes))
        # Offsets into the flattened histories, counted from the start of a beat's row.
        supply, room = self._upstream - self._supply_lag * bays, self._downstream - self._room_lag * bays
        last = np.arange(nodes) - self._copies * nodes
        last_task, leaving = last[:stations], last[stations:] + nodes
        for beat, now in enumerate(range(depth, depth + count)):
            causes[beat, :stations] = finished.take(last_task + now * nodes)
            np.maximum(left[now - 1], left.take(supply + now * bays), out=causes[beat, stations:])
            finished[now, self._wiring.effects] = self._wiring.apply(causes[beat], spans[beat])
            np.maximum(finished.take(leaving + now * nodes), left.take(room + now * bays), out=left[now])
            np.maximum(left[now], left[now - 1], out=left[now])
            for run in self._coupled:
                np.maximum.accumulate(left[now, run][::-1], out=left[now, run][::-1])
        self._left, self._finished = left[-depth:], finished[-depth:]
        rows = np.arange(depth - 1, depth + count)
        done = finished.take(leaving[:, None] + rows * nodes)
        ready, arrived, gone = causes.T[:stations], causes.T[stations:], left[rows].T
        return Stretch(models, times, ready, arrived, gone[:, 1:], np.zeros_like(ready), done[:, :-1], gone[:, :-1])


def _runs(tied_to_next: list[bool]) -> list[slice]:
    runs, first = [], 0
    for tied, members in groupby(tied_to_next):
        count = len(list(members))
        runs += [slice(first, first + count + 1)] * tied
        first += count
    return runs

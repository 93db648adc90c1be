"""A line on which all workpieces move together, and stop for whoever runs on beyond the drift."""

from collections.abc import Sequence

import numpy as np

from planner.study.simulation.flow import CrewFlow, Floats, Flow, Ints, Wiring
from planner.study.simulation.stretch import Stretch

TOO_SHORT = 1e-9
"""Of a cycle. A stop that short is only the rounding of floats."""


class Conveyor:
    """Runs some crews beat by beat, in any number of trials side by side. Times count from the start of the beat."""

    def __init__(self, flow: Flow, crews: Sequence[CrewFlow], trials: int) -> None:
        self._wiring = Wiring(crews, len(flow.stations), with_bays=False)
        self.stations = self._wiring.effects
        copies = flow.copies[self.stations]
        self.drift = flow.drift[self.stations, None]
        self.finishes = np.zeros((copies.max() + 1, len(self.stations), trials))
        """By station and trial: first of the workpiece that has just left, then of each that is to leave."""
        self._newest = copies, np.arange(len(self.stations))
        self._late = np.zeros((len(flow.stations), trials))

    def beat(self, spans: Floats) -> Floats:
        """By station and trial, how far it runs past its drift, or below 0. The line stands for the greatest."""
        finishes = self.finishes
        self._late[self.stations] = np.maximum(finishes[0], 0)
        finishes[self._newest] = self._wiring.apply(self._late, spans)
        beyond: Floats = finishes[1] - self.drift - 1
        np.subtract(finishes[1:], 1 + np.maximum(beyond.max(axis=0), 0), out=finishes[:-1])
        return beyond


class PacedLine:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._conveyor = Conveyor(flow, flow.crews, 1)
        self._now = self._due = 0.0
        self.delays = flow.delays([bay.gap for bay in flow.bays])

    def run(self, models: Ints, times: Floats) -> Stretch:
        flow, conveyor, count = self._flow, self._conveyor, times.shape[1]
        spans = np.concatenate([crew.spans(times[crew.jobs], with_bays=False) for crew in flow.crews]).T.copy()
        ready, beyond = np.empty((2, count, len(flow.stations), 1))
        for beat in range(count):
            ready[beat] = conveyor.finishes[0]
            beyond[beat] = conveyor.beat(spans[beat, :, None])
        order = np.argsort(conveyor.stations)
        ready, beyond = ready[:, order, 0].T, beyond[:, order, 0].T
        stops = beyond.max(axis=0)
        stops[stops < TOO_SHORT] = 0
        ends = self._now + np.cumsum(1 + stops)
        begins, due = np.append(self._now, ends[:-1]), np.append(self._due, ends - stops)
        self._now, self._due = ends[-1], due[-1]
        holds = np.where(beyond > stops - TOO_SHORT, stops, 0)
        arrived, left, held = (np.broadcast_to(row, (len(flow.bays), count)) for row in (begins, ends, due[:-1]))
        return Stretch(models, times, begins + ready, arrived, left, holds, held, arrived)

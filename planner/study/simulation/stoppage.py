"""How long the paced line stands for launch orders, at mean task times. Many orders are tried side by side."""

import math
from collections.abc import Sequence

import numpy as np

from planner.study.simulation.flow import CrewFlow, Floats, Flow, Ints
from planner.study.simulation.paced import TOO_SHORT, Conveyor

_LARGEST_TABLE = 50_000
_MOST_REPETITIONS = 240
_MOST_BEATS = 6000
_AVERAGED = 12
"""Repetitions whose stops are averaged where a line never settles. It then mostly runs in a loop of 2, 3, 4 or 6."""


class Stoppage:
    """Orders are arrays by line, trial and unit."""

    def __init__(self, flow: Flow, *, every_crew: bool = False) -> None:
        """Crews that fit the cycle with any models cannot stop the line, and are left out unless all are asked for."""
        self.flow = flow
        self._delays = flow.delays([bay.gap for bay in flow.bays])
        self._models = [max(1, len(flow.project.lines[bay.line].models)) for bay in flow.bays]
        self.crews = [crew for crew in flow.crews if every_crew or self._may_overrun(crew)]
        self._tables = [self._table(crew) for crew in self.crews]
        delays = [
            self._delays[bay] + wait for crew in self.crews for bay in crew.bays for wait in (0, flow.bays[bay].copies)
        ]
        self.first_delay, self.last_delay = int(min(delays, default=0)), int(max(delays, default=0))
        """The beats after its launch in which a unit can first and last stop the line by itself."""
        self.rows = sum(len(crew.stations) ** 2 for crew in self.crews)
        """The rows of `spans`, which measure the work of one beat."""

    def _may_overrun(self, crew: CrewFlow) -> bool:
        slowest = self.flow.means[crew.jobs].max(axis=1, keepdims=True)
        return bool(crew.spans(slowest, with_bays=False).max() > self.flow.copies[crew.stations[0]] + TOO_SHORT)

    def _spans(self, crew: CrewFlow, models: Sequence[Ints]) -> Floats:
        by_bay, flow = dict(zip(crew.bays, models, strict=True)), self.flow
        return crew.spans(np.array([flow.means[j][by_bay[flow.job_bay[j]]] for j in crew.jobs]), with_bays=False)

    def _table(self, crew: CrewFlow) -> Floats | None:
        counts = [self._models[bay] for bay in crew.bays]
        return self._spans(crew, list(np.indices(counts))) if math.prod(counts) <= _LARGEST_TABLE else None

    def spans(self, orders: Ints, firsts: Ints, beats: int) -> Floats:
        """By beat, row and trial, where each trial begins at a beat of its own."""
        reach = np.arange(-self.last_delay, beats - self.first_delay)[:, None]
        met = orders[:, np.arange(orders.shape[1]), (firsts + reach) % orders.shape[2]]
        spans, row = np.empty((beats, self.rows, orders.shape[1])), 0
        for crew, table in zip(self.crews, self._tables, strict=True):
            models = [met[self.flow.bays[bay].line, self.last_delay - self._delays[bay] :][:beats] for bay in crew.bays]
            for own in self._spans(crew, models) if table is None else (part[tuple(models)] for part in table):
                spans[:, row], row = own, row + 1
        return spans

    def run(self, spans: Floats, state: Floats | None = None) -> tuple[Floats, Floats]:
        """The stop after each beat, and the conveyor's state at the end. With no state, everybody starts as late as
        they may, from where a line settles soonest.
        """
        conveyor = Conveyor(self.flow, self.crews, spans.shape[2])
        conveyor.finishes[:] = conveyor.drift if state is None else state
        stops = np.array([conveyor.beat(own).max(axis=0) for own in spans])
        return np.where(stops < TOO_SHORT, 0, stops), conveyor.finishes

    def settled(self, orders: Ints) -> tuple[Floats, Floats]:
        """By trial, the stops of one repetition in cycles, and the state at its start."""
        trials, units = orders.shape[1:]
        if not self.crews:
            return np.zeros(trials), np.zeros(0)
        spans = self.spans(orders, np.zeros(trials, dtype=np.int64), units)
        stops, state = self.run(spans)
        totals, unsettled = np.zeros((_AVERAGED, trials)), np.arange(trials)
        repetitions = max(2 * _AVERAGED, min(_MOST_REPETITIONS, _MOST_BEATS // units))
        for repetition in range(repetitions):
            before = state[..., unsettled]
            stops, after = self.run(spans[..., unsettled], before)
            state[..., unsettled], totals[repetition % _AVERAGED, unsettled] = after, stops.sum(axis=0)
            same = np.abs(np.maximum(after[:-1], 0) - np.maximum(before[:-1], 0)).max(axis=(0, 1)) < TOO_SHORT
            totals[:, unsettled[same]] = stops.sum(axis=0)[same]
            if not (unsettled := unsettled[~same]).size:
                break
        return np.round(totals.mean(axis=0), 9), state

    def states(self, order: Ints, state: Floats) -> tuple[Floats, Floats, Floats]:
        """For one trial and each beat of a repetition: the state before it, the stop after it, and by station how
        long after the end of the cycle it finished.
        """
        conveyor = Conveyor(self.flow, self.crews, 1)
        conveyor.finishes[:] = state
        before, beyond = [], []
        for spans in self.spans(order, np.zeros(1, dtype=np.int64), order.shape[2]):
            before.append(conveyor.finishes[..., 0].copy())
            beyond.append(conveyor.beat(spans)[:, 0])
        stops = np.maximum(np.max(beyond, axis=1), 0)
        lateness = np.zeros((len(self.flow.stations), len(stops)))
        lateness[conveyor.stations] = np.transpose(beyond) + conveyor.drift
        return np.stack(before, axis=-1), stops, np.where(lateness < TOO_SHORT, 0, lateness)

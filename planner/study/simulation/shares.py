"""Sorts each station's time into working, walking, waiting, blocked and starved."""

from dataclasses import dataclass

import numpy as np

from planner.model.stations import Station
from planner.study.simulation.bottleneck import holders
from planner.study.simulation.flow import Floats, Flow
from planner.study.simulation.stretch import Stretch


@dataclass(frozen=True)
class StationShares:
    """The first five are shares of an operator's time, and add up to 1."""

    station: Station
    working: float
    walking: float
    waiting: float
    """For another operator on the same workpiece."""
    blocked: float
    """Done, with a workpiece that cannot leave: a paced line stands for someone else, or there is no room ahead."""
    starved: float
    """Done, and the next workpiece has not come. On a paced line that is the rest of the cycle."""
    stops: float
    """The share of the cycles in which it holds the line up."""


class Tally:
    def __init__(self, flow: Flow, *, paced: bool) -> None:
        self._flow = flow
        self._paced = paced
        self._sums = np.zeros((5, len(flow.stations)))
        self._stops = np.zeros(len(flow.stations))
        self._beats = 0

    def add(self, stretch: Stretch) -> None:
        flow, beats = self._flow, stretch.times.shape[1]
        starts = stretch.starts(flow)
        free = stretch.idle_from(flow, starts)

        def idle_between(begin: Floats, end: Floats) -> Floats:
            overlap = np.minimum(starts, end[flow.job_bay]) - np.maximum(free, begin[flow.job_bay])
            total: Floats = np.maximum(overlap, 0).sum(axis=1)
            return total

        idle, blocked = (starts - free).sum(axis=1), idle_between(stretch.held, stretch.freed)
        waiting = idle_between(stretch.arrived, np.full_like(stretch.arrived, np.inf))
        if not self._paced:
            # Until their workpiece is complete, whoever is done first waits for the others.
            waiting += idle_between(np.full_like(stretch.held, -np.inf), stretch.held)
        parts = stretch.times.sum(axis=1), flow.walks * beats, waiting, blocked, np.maximum(idle - waiting - blocked, 0)
        self._sums += [np.bincount(flow.job_station, part, len(flow.stations)) for part in parts]
        self._sums[1] += flow.walks_back * beats
        if self._paced:
            self._stops += (stretch.holds > 0).sum(axis=1)
        else:
            lost = np.minimum(starts, stretch.arrived[flow.job_bay]) - np.maximum(free, stretch.held[flow.job_bay])
            self._stops += holders(flow, np.maximum(lost, 0), stretch.times).sum(axis=1)
        self._beats += beats

    def shares(self) -> tuple[StationShares, ...]:
        shares = np.round(self._sums / np.maximum(self._sums.sum(axis=0), 1e-300), 9)
        rows = np.vstack([shares, self._stops / max(1, self._beats)]).T.tolist()
        return tuple(StationShares(station, *row) for station, row in zip(self._flow.stations, rows, strict=True))

"""A balance laid out for running: its jobs as the checker has linked them, and the way that workpieces take.

Everything is counted in *beats*. In beat n each crew begins its n-th workpieces, whether or not the line is paced.
Arrays of times have a row for each job, station or bay, and any further axes, such as one for the beats.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.model.layout import flow_order
from planner.model.project import Leg, TaskKey
from planner.model.schedule import Crew
from planner.model.stations import Workpiece

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
NEVER = -1e18
"""The start of what depends on nothing."""
_FATAL = ("assignment", "workplace", "station", "precedence", "simultaneous", "copies", "skill")
"""The rules without which a balance has no timing. One that only overruns, say, can be run."""


@dataclass(frozen=True)
class Bay:
    """Where a line's workpieces are worked on. It holds one for each copy of its crew."""

    workpiece: Workpiece
    copies: int
    upstream: int | None
    """The bay before it on its line."""
    gap: int
    """The positions with no work that lie between the two, or before the first."""

    @property
    def position(self) -> int:
        return self.workpiece[0]

    @property
    def line(self) -> int:
        return self.workpiece[1]

    @property
    def leg(self) -> Leg | None:
        return self.workpiece[2]


class CrewFlow:
    """Times a crew's jobs on arrays, with the links that the checker made."""

    def __init__(self, crew: Crew, flow: "Flow", first_job: int) -> None:
        cycle = flow.evaluation.timing.clock.cycle
        self.jobs = range(first_job, first_job + len(crew.jobs))
        self.stations = [flow.station_index[station.number] for station in crew.stations]
        self.bays = list(dict.fromkeys(flow.bay_index[job.workpiece] for job in crew.jobs))
        self._after = [[(earlier, walk / cycle) for earlier, walk in after] for after in crew.after]
        self._bay_of = [flow.bay_index[job.workpiece] for job in crew.jobs]
        self._last = {flow.station_index[n]: (j, crew.walks_back[n] / cycle) for n, j in crew.last.items()}
        opens = {station.jobs[0].key: flow.station_index[station.number] for station in crew.stations}
        self._opening = [
            [
                opens[key]
                for task in job.simultaneous or (job.key.task,)
                if (key := TaskKey(job.key.line, task)) in opens
            ]
            for job in crew.jobs
        ]
        """For each job, the stations whose first task it is or starts with."""

    def starts(self, times: Floats, ready: dict[int, Floats | float], arrived: dict[int, Floats | float]) -> Floats:
        """`ready` is by station and `arrived` by bay. Those that are left out hold nothing up."""
        starts = np.full_like(times, NEVER)
        for j, start in enumerate(starts):
            causes = [starts[earlier] + times[earlier] + walk for earlier, walk in self._after[j]]
            causes += [ready[station] for station in self._opening[j] if station in ready]
            causes += [arrived[self._bay_of[j]]] if self._bay_of[j] in arrived else []
            for cause in causes:
                np.maximum(start, cause, out=start)
        return starts

    def finishes(self, ends: Floats) -> Floats:
        """For each of its stations, when it is ready for its next workpiece."""
        return np.array([ends[j] + walk for j, walk in map(self._last.__getitem__, self.stations)])

    def completions(self, ends: Floats) -> Floats:
        """For each of its bays, when the work on the workpiece is done."""
        return np.array([ends[np.equal(self._bay_of, bay)].max(axis=0) for bay in self.bays])

    def spans(self, times: Floats, *, with_bays: bool) -> Floats:
        """How long after each cause each effect comes at the earliest, as a row for each effect and then cause.

        The causes are its stations being ready, and the effects their finishes; `with_bays` adds the arrival and the
        completion of its workpieces. Starts are maxima of sums, so this is all that the line needs to know of a crew.
        """
        causes: list[tuple[dict[int, Floats | float], dict[int, Floats | float]]] = [
            ({s: 0.0}, {}) for s in self.stations
        ]
        causes += [({}, {bay: 0.0}) for bay in self.bays if with_bays]
        columns = []
        for ready, arrived in causes:
            ends = self.starts(times, ready, arrived) + times
            columns.append(np.concatenate([self.finishes(ends), *[self.completions(ends)] * with_bays]))
        return np.stack(columns, axis=1).reshape(-1, *times.shape[1:])


class Flow:
    def __init__(self, evaluation: Evaluation) -> None:
        if fatal := [violation.message for violation in evaluation.violations if violation.rule in _FATAL]:
            raise InputError(f"the balance cannot be run as it is. {fatal[0]}")
        if not evaluation.stations or any(v.rule == "cycle_time" and not v.tasks for v in evaluation.violations):
            raise InputError("a line needs tasks and a cycle time to be run")
        self.evaluation, self.project, timing = evaluation, evaluation.project, evaluation.timing
        self.stations = timing.stations
        self.station_index = {station.number: n for n, station in enumerate(self.stations)}
        self.jobs = [job for crew in timing.crews for job in crew.jobs]
        self.bays = self._bays()
        """Line by line, from upstream to downstream."""
        self.bay_index = {bay.workpiece: n for n, bay in enumerate(self.bays)}
        firsts = np.cumsum([0, *(len(crew.jobs) for crew in timing.crews)]).tolist()
        self.crews = [CrewFlow(crew, self, first) for crew, first in zip(timing.crews, firsts, strict=False)]
        self.previous = np.array(
            [
                -1 if j is None else first + j
                for crew, first in zip(timing.crews, firsts, strict=False)
                for j in crew.previous
            ]
        )
        """By job, the one before it at its station, or -1."""
        self.job_bay = np.array([self.bay_index[job.workpiece] for job in self.jobs])
        self.job_station = np.array([self.station_index[job.assignment.station] for job in self.jobs])
        self.copies = np.array([station.copies for station in self.stations])
        lines, cycle = self.project.lines, timing.clock.cycle
        self.drift = np.array([min(float(lines[w.line].drift) for w in s.workplaces) / 100 for s in self.stations])
        self.walks = np.array([walk / cycle for crew in timing.crews for walk in crew.walks])
        """By job, the walk to it."""
        back = {number: walk for crew in timing.crews for number, walk in crew.walks_back.items()}
        self.walks_back = np.array([back[station.number] / cycle for station in self.stations])
        self.means = np.zeros((len(self.jobs), max(len(job.ticks) for job in self.jobs)))
        """By job and model."""
        for row, job in zip(self.means, self.jobs, strict=True):
            row[: len(job.ticks)] = [ticks / cycle for ticks in job.ticks]

    def _bays(self) -> list[Bay]:
        timing, length = self.evaluation.timing, self.evaluation.figures.positions
        copies = {job.workpiece: timing.station_of(job).copies for job in self.jobs}
        bays: list[Bay] = []
        passed = 0
        for piece in sorted(copies, key=lambda piece: (piece[1], flow_order(piece[0], piece[2]))):
            step = 2 * length + 1 - piece[0] if piece[2] == "back" else piece[0]
            follows = bool(bays) and bays[-1].line == piece[1]
            bays.append(Bay(piece, copies[piece], len(bays) - 1 if follows else None, step - 1 - passed * follows))
            passed = step
        return bays

    def delays(self, waiting: Sequence[int]) -> Ints:
        """By bay, the beat in which its line's first unit arrives. `waiting` is the queue before each bay."""
        delays: list[int] = []
        for bay, count in zip(self.bays, waiting, strict=True):
            delays.append(
                count + (0 if bay.upstream is None else delays[bay.upstream] + self.bays[bay.upstream].copies)
            )
        return np.array(delays)

    def last_bays(self) -> dict[int, int]:
        """By index, for each line that has tasks."""
        return {bay.line: n for n, bay in enumerate(self.bays)}


class Wiring:
    """Joins the spans of several crews, so that one step gives every effect from every cause."""

    def __init__(self, crews: Sequence[CrewFlow], stations: int, *, with_bays: bool) -> None:
        """Causes and effects are numbered by station, and then by bay after all the stations."""
        nodes = [crew.stations + [stations + bay for bay in crew.bays if with_bays] for crew in crews]
        self.effects = np.array([node for own in nodes for node in own])
        self._causes = np.array([cause for own in nodes for _ in own for cause in own])
        self._firsts = np.cumsum([0, *(len(own) for own in nodes for _ in own)])[:-1]
        self._is_plain = len(self._causes) == len(self.effects)

    def apply(self, causes: Floats, spans: Floats) -> Floats:
        """In the order of `effects`."""
        each: Floats = causes[self._causes] + spans
        return each if self._is_plain else np.maximum.reduceat(each, self._firsts)

"""Start times, derived from the order of work (rules 3, 11 and 12), and the worst combination of models (rule 5)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from planner.model.project import TaskKey
from planner.model.stations import Job, Station, Workpiece

Combination = dict[Workpiece, int]
"""The index of the model on each workpiece."""


@dataclass(frozen=True, slots=True)
class Slot:
    """When a task is done, in shares of the cycle: multiply by a line's cycle time for its own seconds."""

    start: float
    end: float
    wait: float
    """How long its operator stands idle just before it."""
    waits_for: TaskKey | None
    walk: float = 0.0
    """How long its operator walks to it. The walk comes first, and then any wait."""
    walk_back: float = 0.0
    """After a station's last task, the walk to where its first is done."""


def work_in(slots: Mapping[TaskKey, Slot], station: Station) -> float:
    """The station's work in one timeline, as a share of the cycle."""
    return math.fsum(slots[job.key].end - slots[job.key].start for job in station.jobs)


class Crew:
    """Stations joined through shared workpieces. Only they can make each other wait."""

    def __init__(self, stations: Sequence[Station]) -> None:
        self.stations = stations
        self.jobs = sorted((job for station in stations for job in station.jobs), key=lambda job: job.order)
        self.last: dict[int, int] = {}
        """By station number, the index of its last job."""
        self.previous: list[int | None] = []
        """For each job, the one before it at its station."""
        self.walks: list[int] = []
        """For each job, the ticks that its operator walks to it."""
        self.after: list[list[tuple[int, int]]] = []
        """For each job, the earlier jobs that it waits for, each with the walk that follows it."""
        self._link_jobs()
        if any(job.simultaneous for job in self.jobs):
            self._start_together()
        self.walks_back = {s.number: _walk(s.jobs[-1], s.jobs[0]) for s in stations}

    def _link_jobs(self) -> None:
        done: dict[tuple[Workpiece, str], int] = {}
        in_group: dict[tuple[Workpiece, str], int] = {}
        for index, job in enumerate(self.jobs):
            previous = self.last.get(job.assignment.station)
            walk = 0 if previous is None else _walk(self.jobs[previous], job)
            after = [] if previous is None else [(previous, walk)]
            if len(self.stations) > 1:
                piece = job.workpiece
                after += [(done[piece, task], 0) for task in job.task.predecessors if (piece, task) in done]
                after += [(in_group[piece, group], 0) for group in job.task.groups if (piece, group) in in_group]
                done[piece, job.task.id] = index
                in_group.update({(piece, group): index for group in job.task.groups})
            self.after.append(after)
            self.previous.append(previous)
            self.walks.append(walk)
            self.last[job.assignment.station] = index

    def _start_together(self) -> None:
        """Neighbours in the order that share a list wait for whatever any of them waits for, if they can."""
        first = 0
        for (members, _), run in groupby(self.jobs, lambda job: (job.simultaneous, job.workpiece)):
            indices = range(first, first + len(list(run)))
            after = [link for index in indices for link in self.after[index]] if members else []
            if after and all(earlier < first for earlier, _ in after):
                self.after[first : indices.stop] = [after] * len(indices)
            first = indices.stop

    def ends(self, times: Sequence[int]) -> list[int]:
        ends: list[int] = []
        for after, time in zip(self.after, times, strict=True):
            ends.append(max([ends[index] + walk for index, walk in after]) + time if after else time)
        return ends

    def finishes(self, times: Sequence[int]) -> dict[int, int]:
        """When each station is ready for its next workpiece, by station number."""
        ends = self.ends(times)
        return {station: ends[index] + self.walks_back[station] for station, index in self.last.items()}

    def walking(self) -> dict[int, int]:
        """By station number, the ticks of all its walks."""
        totals = dict(self.walks_back)
        for job, walk in zip(self.jobs, self.walks, strict=True):
            totals[job.assignment.station] += walk
        return totals

    def slots(self, times: Sequence[int], cycle: int) -> dict[TaskKey, Slot]:
        ends = self.ends(times)
        slots = {}
        for index, job in enumerate(self.jobs):
            start, previous, walk = ends[index] - times[index], self.previous[index], self.walks[index]
            wait = start - (0 if previous is None else ends[previous] + walk)
            cause = self.jobs[self._holding_up(index, ends)[0]].key if wait else None
            back = self.walks_back[job.assignment.station] if self.last[job.assignment.station] == index else 0
            slots[job.key] = Slot(start / cycle, ends[index] / cycle, wait / cycle, cause, walk / cycle, back / cycle)
        return slots

    def _holding_up(self, index: int, ends: Sequence[int]) -> tuple[int, int]:
        return max(self.after[index], key=lambda link: ends[link[0]] + link[1])

    def latest(self, station: int, options: Sequence[tuple[int, ...]]) -> tuple[int, Combination]:
        """The station's latest finish over all combinations of models, given each job's time per model.

        Trying them all is hopeless with many lines and models. Instead, give each job its longest time and
        find the critical path: if one model per workpiece explains that path we are done, and otherwise we
        branch on the model of one of its workpieces.
        """
        longest = [max(times) for times in options]
        best, best_combination = -1, {}
        pending: list[Combination] = [{}]
        while pending:
            fixed = pending.pop()
            times = longest
            if fixed:
                times = [
                    own[fixed[job.workpiece]] if job.workpiece in fixed else most
                    for job, own, most in zip(self.jobs, options, longest, strict=True)
                ]
            ends = self.ends(times)
            if ends[self.last[station]] + self.walks_back[station] <= best:
                continue
            path, finish = self._critical_path(station, ends)
            combination, doubts = dict(fixed), []
            for piece, indices in path.items():
                sums = [sum(column) for column in zip(*(options[index] for index in indices), strict=True)]
                finish += sums[combination.setdefault(piece, sums.index(max(sums)))]
                if excess := sum(times[index] for index in indices) - sums[combination[piece]]:
                    doubts.append((excess, piece, sums))
            if finish > best:
                best, best_combination = finish, combination
            # A lone operator has one path only, so the best model for each of its workpieces is exact.
            if doubts and len(self.stations) > 1:
                _, piece, sums = max(doubts, key=lambda doubt: doubt[0])
                pending += [{**fixed, piece: model} for model in sorted(range(len(sums)), key=sums.__getitem__)]
        return best, best_combination

    def _critical_path(self, station: int, ends: Sequence[int]) -> tuple[Mapping[Workpiece, list[int]], int]:
        """Its jobs by workpiece, and the walking along it."""
        index, walking = self.last[station], self.walks_back[station]
        path = {self.jobs[index].workpiece: [index]}
        while self.after[index]:
            index, walk = self._holding_up(index, ends)
            path.setdefault(self.jobs[index].workpiece, []).append(index)
            walking += walk
        return path, walking


def _walk(start: Job, end: Job) -> int:
    return end.walk if end.walk and start.workplace != end.workplace else 0


def crews_of(stations: Sequence[Station]) -> list[Crew]:
    unseen = {station.number: station for station in stations}
    crews = []
    for first in stations:
        if unseen.pop(first.number, None) is None:
            continue
        members = [first]
        for member in members:
            members += [unseen.pop(mate) for mate in member.mates if mate in unseen]
        crews.append(Crew(members))
    return crews

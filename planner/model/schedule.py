"""Start times, derived from the order of work (rule 3), and the worst combination of models (rule 5)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from planner.model.project import TaskKey
from planner.model.stations import Station, Workpiece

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


def work_in(slots: Mapping[TaskKey, Slot], station: Station) -> float:
    """The station's work in one timeline, as a share of the cycle."""
    return math.fsum(slots[job.key].end - slots[job.key].start for job in station.jobs)


class Crew:
    """Stations joined through shared workpieces. Only they can make each other wait."""

    def __init__(self, stations: Sequence[Station]) -> None:
        self.stations = stations
        self.jobs = sorted((job for station in stations for job in station.jobs), key=lambda job: job.order)
        self._last: dict[int, int] = {}
        self._after: list[list[int]] = []
        """For each job, the earlier jobs it waits for; its own station's previous job comes first."""
        self._previous: list[int | None] = []
        done: dict[tuple[Workpiece, str], int] = {}
        in_group: dict[tuple[Workpiece, str], int] = {}
        for index, job in enumerate(self.jobs):
            previous = self._last.get(job.assignment.station)
            after = [] if previous is None else [previous]
            if len(stations) > 1:
                piece = job.workpiece
                after += [done[piece, task] for task in job.task.predecessors if (piece, task) in done]
                after += [in_group[piece, group] for group in job.task.groups if (piece, group) in in_group]
                done[piece, job.task.id] = index
                in_group.update({(piece, group): index for group in job.task.groups})
            self._after.append(after)
            self._previous.append(previous)
            self._last[job.assignment.station] = index

    def ends(self, times: Sequence[int]) -> list[int]:
        ends: list[int] = []
        for after, time in zip(self._after, times, strict=True):
            ends.append(max([ends[index] for index in after]) + time if after else time)
        return ends

    def finishes(self, times: Sequence[int]) -> dict[int, int]:
        """When each station ends, by station number."""
        ends = self.ends(times)
        return {station: ends[index] for station, index in self._last.items()}

    def slots(self, times: Sequence[int], cycle: int) -> dict[TaskKey, Slot]:
        ends = self.ends(times)
        slots = {}
        for index, job in enumerate(self.jobs):
            start, previous = ends[index] - times[index], self._previous[index]
            wait = start - (0 if previous is None else ends[previous])
            cause = self.jobs[max(self._after[index], key=ends.__getitem__)].key if wait else None
            slots[job.key] = Slot(start / cycle, ends[index] / cycle, wait / cycle, cause)
        return slots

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
            if ends[self._last[station]] <= best:
                continue
            finish, combination, doubts = 0, dict(fixed), []
            for piece, indices in self._critical_path(station, ends).items():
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

    def _critical_path(self, station: int, ends: Sequence[int]) -> Mapping[Workpiece, list[int]]:
        path: dict[Workpiece, list[int]] = {}
        index: int | None = self._last[station]
        while index is not None:
            path.setdefault(self.jobs[index].workpiece, []).append(index)
            index = max(self._after[index], key=ends.__getitem__, default=None)
        return path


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

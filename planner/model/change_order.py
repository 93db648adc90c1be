"""What the floor must do to get from one balance to another, station by station."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Goal, Project, TaskKey, replace
from planner.model.stations import Job, Station, standard_times

Kind = Literal["added", "removed", "moved in", "moved out", "moved", "retimed", "re-equipped", "reordered"]
"""A task that is "moved" keeps its operator, and is done at another workplace."""


@dataclass(frozen=True)
class TaskChange:
    kind: Kind
    key: TaskKey
    before: Job | None
    after: Job | None


@dataclass(frozen=True)
class StationChange:
    """A station that is opened has no `before`, and one that is closed no `after`."""

    before: Station | None
    after: Station | None
    tasks: tuple[TaskChange, ...]
    equipment: dict[str, int]
    """Units that arrive, or if negative leave, over all copies."""

    @property
    def station(self) -> Station:
        station = self.after or self.before
        assert station is not None
        return station

    @property
    def operators(self) -> int:
        """Those who arrive, or if negative leave."""
        return (self.after.copies if self.after else 0) - (self.before.copies if self.before else 0)

    @property
    def assistants(self) -> int:
        was, now = (own.copies if own and own.assistant else 0 for own in (self.before, self.after))
        return now - was

    @property
    def workers_in(self) -> list[str]:
        return _only_at(self.after, self.before)

    @property
    def workers_out(self) -> list[str]:
        return _only_at(self.before, self.after)

    @property
    def copies_changed(self) -> bool:
        return bool(self.before and self.after and self.operators)

    @property
    def changed(self) -> bool:
        return bool(self.tasks or self.equipment or self.operators or self.workers_in or self.workers_out)


def _only_at(station: Station | None, other: Station | None) -> list[str]:
    there = other.workers if other else ()
    return [name for name in dict.fromkeys(station.workers if station else ()) if name not in there]


@dataclass(frozen=True, eq=False)
class ChangeOrder:
    before: Evaluation
    after: Evaluation
    stations: tuple[StationChange, ...]
    """All of them, changed or not, in the order of the floor."""

    @property
    def changed(self) -> bool:
        return self.before.cycle_times != self.after.cycle_times or any(own.changed for own in self.stations)

    @property
    def handed_over(self) -> list[TaskKey]:
        """The tasks that change operator. Within one workplace that does not count as a move."""
        return [task.key for own in self.stations for task in own.tasks if task.kind == "moved in"]

    @property
    def operators_affected(self) -> int:
        return sum(max(side.copies for side in (own.before, own.after) if side) for own in self.stations if own.changed)


def as_it_ran(project: Project) -> Evaluation | None:
    """The line under its previous balance. The past is measured, and not held to today's rules and absences."""
    if project.previous_balance is None:
        return None
    lines = tuple(
        replace(line, together=(), apart=(), tasks=tuple(replace(t, pin=None) if t.pin else t for t in line.tasks))
        for line in project.previous_lines or project.lines
    )
    resources = project.resources and replace(
        project.resources,
        assistants=None,
        equipment=tuple(replace(item, available=None) for item in project.resources.equipment),
    )
    past = Project(
        project.layout, lines, project.name, project.time_unit, Goal(), resources, walking_time=project.walking_time
    )
    workers = tuple(replace(worker, absent=False, held_at=None) for worker in project.workers)
    return evaluate(replace(past, workers=workers), project.previous_balance)


def change_order(before: Evaluation, after: Evaluation) -> ChangeOrder:
    """Stations are matched by number, which `continuity.succeeding` keeps across a rebalancing."""
    old, new = ({station.number: station for station in side.stations} for side in (before, after))
    changes = []
    for number in new | old:
        was, now = old.get(number), new.get(number)
        units = _units(now)
        units.subtract(_units(was))
        tasks = tuple(_task_changes(was.jobs if was else (), now.jobs if now else (), before, after))
        changes.append(StationChange(was, now, tasks, {name: gain for name, gain in units.items() if gain}))
    return ChangeOrder(before, after, tuple(sorted(changes, key=lambda change: change.station.position)))


def _units(station: Station | None) -> Counter[str]:
    return Counter({name: units * station.copies for name, units in station.equipment.items()} if station else {})


def _task_changes(
    was: Sequence[Job], now: Sequence[Job], before: Evaluation, after: Evaluation
) -> Iterator[TaskChange]:
    turn_before, kept = {job.key: turn for turn, job in enumerate(was)}, {job.key for job in now}
    for job in was:
        if job.key not in kept:
            elsewhere = after.timing.jobs.get(job.key)
            yield TaskChange("moved out" if elsewhere else "removed", job.key, job, elsewhere)
    in_order = longest_rising([turn_before[job.key] for job in now if job.key in turn_before])
    for job in now:
        old = before.timing.jobs.get(job.key)
        if old is None:
            yield TaskChange("added", job.key, None, job)
            continue
        a, b, stayed = old.assignment, job.assignment, job.key in turn_before
        found: dict[Kind, bool] = {
            "moved in": not stayed,
            "moved": stayed and a.place != b.place,
            "retimed": _differ(*comparable_times(before, old, after, job)),
            "re-equipped": (a.equipment, a.assistant) != (b.equipment, b.assistant),
            "reordered": stayed and turn_before[job.key] not in in_order,
        }
        yield from (TaskChange(kind, job.key, old, job) for kind, applies in found.items() if applies)


def same_hands(before: Evaluation, old: Job, after: Evaluation, new: Job) -> bool:
    """Whether the same workers do the task before and after."""
    return set(before.timing.station_of(old).workers) == set(after.timing.station_of(new).workers)


def comparable_times(
    before: Evaluation, old: Job, after: Evaluation, new: Job
) -> tuple[dict[str, Decimal], dict[str, Decimal]]:
    """Another worker's pace does not retime a task, so one that changes hands is compared by its standard times."""
    if same_hands(before, old, after, new):
        return before.timing.model_times(old), after.timing.model_times(new)
    return standard_times(before.project, old), standard_times(after.project, new)


def _differ(old: dict[str, Decimal], new: dict[str, Decimal]) -> bool:
    """Adding or renaming a model does not retime its line's tasks."""
    shared = old.keys() & new.keys()
    return any(old[model] != new[model] for model in shared) if shared else set(old.values()) != set(new.values())


def longest_rising(turns: Sequence[int]) -> set[int]:
    """A longest rising subsequence: the most tasks still in their old order. Only the others count as reordered."""
    tails: list[int] = []
    follows: dict[int, int | None] = {}
    for turn in turns:
        at = bisect_left(tails, turn)
        follows[turn] = tails[at - 1] if at else None
        tails[at : at + 1] = [turn]
    kept, last = set(), tails[-1] if tails else None
    while last is not None:
        kept.add(last)
        last = follows[last]
    return kept

"""A balance read against its project: each task with its workplace and times, grouped into stations."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from planner.model.clock import Clock
from planner.model.layout import Workplace, table_of
from planner.model.project import Assignment, Balance, Leg, Project, StationSetup, Task, TaskKey, Time
from planner.model.workers import station_time

StationKind = Literal["regular", "mated", "crossover", "multi-line"]
Workpiece = tuple[int, int, Leg | None]
"""Position, line index and leg."""


@dataclass(slots=True, eq=False)
class Job:
    """An assigned task."""

    key: TaskKey
    task: Task
    assignment: Assignment
    workplace: Workplace
    workpiece: Workpiece
    order: int
    """Its place in the order of work."""
    time: Time
    """In the way that it is done, and by those who do it."""
    ticks: tuple[int, ...]
    """The same for each model of its line."""
    walk: int
    """The ticks that it takes to walk to its workplace."""
    simultaneous: tuple[str, ...]
    """The list of tasks that start together, if it is in one."""

    @property
    def standard_time(self) -> Time:
        """In the way that it is done, whoever does it."""
        return (self.task.way(self.assignment.equipment, self.assignment.assistant) or self.task.ways[0]).time


@dataclass(frozen=True, slots=True)
class Station:
    """One operator, or several side by side if it has copies."""

    number: int
    position: int
    workplaces: tuple[Workplace, ...]
    kind: StationKind
    mates: tuple[int, ...]
    """The other stations that work on the same workpieces."""
    jobs: tuple[Job, ...]
    equipment: dict[str, int]
    """Units by equipment id, for each copy."""
    assistant: bool
    own_name: str
    copies: int
    workers: tuple[str, ...]
    """Their ids. Empty in a project that lists no workers."""

    def burden(self, name: str) -> Decimal:
        return sum((job.task.burdens.get(name, Decimal(0)) for job in self.jobs), Decimal(0))

    @property
    def name(self) -> str:
        """Short, for charts and tables: the plant's own, or such as S3."""
        return self.own_name or f"S{self.number}"

    @property
    def label(self) -> str:
        """To follow the word "station"."""
        return self.own_name or str(self.number)


def standard_times(project: Project, job: Job) -> dict[str, Decimal]:
    return project.lines[job.workplace.line].by_model(job.standard_time)


def jobs_of(project: Project, balance: Balance, clock: Clock) -> dict[TaskKey, Job]:
    """The jobs in the order of work. Repeats and unknown tasks are left for the checker to report."""
    tasks = {(line.id, task.id): (h, task) for h, line in enumerate(project.lines) for task in line.tasks}
    lists = {(line.id, task): members for line in project.lines for members in line.simultaneous for task in members}
    walks = [clock.per_model(h, project.walking_time)[0] for h in range(len(project.lines))]
    listed = {worker.id: worker for worker in project.workers}
    staff = {setup.station: [listed[name] for name in setup.workers if name in listed] for setup in balance.stations}
    jobs: dict[TaskKey, Job] = {}
    for a in balance.assignments:
        key = a.key
        if key in tasks and key not in jobs:
            line, task = tasks[key]
            time = task.time
            if time is None:
                time = (task.way(a.equipment, a.assistant) or task.ways[0]).time
            if workers := staff.get(a.station):
                time = station_time(project.lines[line], task, time, workers)
            workplace = Workplace(line, a.leg, a.side)
            ticks = clock.per_model(line, time)
            piece = a.position, line, a.leg
            jobs[key] = Job(key, task, a, workplace, piece, len(jobs), time, ticks, walks[line], lists.get(key, ()))
    return jobs


def stations_of(project: Project, jobs: dict[TaskKey, Job], setups: dict[int, StationSetup]) -> tuple[Station, ...]:
    """The stations by position, then across the floor."""
    table = table_of(project)
    across = {workplace: index for index, workplace in enumerate(table.workplaces)}
    shared = project.resources is None or project.resources.share_equipment
    by_number: dict[int, list[Job]] = defaultdict(list)
    operators: dict[Workpiece, set[int]] = defaultdict(set)
    for job in jobs.values():
        by_number[job.assignment.station].append(job)
        operators[job.workpiece].add(job.assignment.station)
    stations = []
    for number, own in by_number.items():
        places = sorted(dict.fromkeys(job.workplace for job in own), key=lambda place: across.get(place, -1))
        mates = set().union(*(operators[piece] for piece in {job.workpiece for job in own})) - {number}
        pair = table.pair_kind(places[0], places[1]) if len(places) == 2 else None
        units = dict.fromkeys(
            (job.assignment.equipment, None if shared else job.workplace)
            for job in own
            if job.assignment.equipment is not None
        )
        stations.append(
            Station(
                number=number,
                position=own[0].assignment.position,
                workplaces=tuple(places),
                kind=pair or ("mated" if mates else "regular"),
                mates=tuple(sorted(mates)),
                jobs=tuple(own),
                equipment=dict(Counter(equipment for equipment, _ in units)) if units else {},
                assistant=any(job.assignment.assistant for job in own),
                own_name=setups[number].name,
                copies=setups[number].copies,
                workers=setups[number].workers if project.workers else (),
            )
        )
    return tuple(sorted(stations, key=lambda s: (s.position, across.get(s.workplaces[0], -1), s.number)))

"""Changes to a balance by hand. They do as they are told: the checker says what is wrong with the outcome."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from planner.model.evaluation import Evaluation, evaluate
from planner.model.layout import Workplace, flow_order, table_of
from planner.model.project import Alternative, Assignment, Balance, Task, TaskKey, replace
from planner.model.stations import Station
from planner.model.violations import Violation


@dataclass(frozen=True)
class Vacancy:
    """A workplace with no operator."""

    position: int
    workplace: Workplace
    inserted: bool = False
    """Whether a new position is let in for it, moving the later ones downstream."""


def new_violations(before: Evaluation, after: Evaluation) -> list[Violation]:
    known = {violation.message for violation in before.violations}
    overruns = {v.stations: v.amount for v in before.violations if v.rule == "cycle_time"}
    eased = [v for v in after.violations if v.rule == "cycle_time" and v.amount <= overruns.get(v.stations, -1)]
    return [v for v in after.violations if v.message not in known and v not in eased]


def _best(now: Evaluation, balances: Iterable[Balance]) -> Evaluation:
    """The first that breaks no more rules, or else the one that breaks the fewest."""
    tried = []
    for balance in balances:
        tried.append(evaluate(now.project, balance))
        if not new_violations(now, tried[-1]):
            return tried[-1]
    return min(tried, key=lambda e: (len(e.violations), sum(v.amount for v in e.violations)), default=now)


def line_and_task(now: Evaluation, key: TaskKey) -> tuple[int, Task]:
    line = now.project.line(key.line)
    return now.project.lines.index(line), next(task for task in line.tasks if task.id == key.task)


def _assigned(now: Evaluation, key: TaskKey, station: int, position: int, place: Workplace) -> Assignment:
    job, task = now.timing.jobs.get(key), line_and_task(now, key)[1]
    way = (job and task.way(job.assignment.equipment, job.assignment.assistant)) or task.ways[0]
    return Assignment(*key, station, position, place.leg, place.side, way.equipment, way.assistant)


def workplaces_at(now: Evaluation, line: int, station: Station) -> list[Workplace]:
    """Where the station's operator could work on the line; failing that, the nearest place, which breaks a rule."""
    table = table_of(now.project)
    own = [place for place in table.workplaces if place.line == line]
    facing = [place for place in own if len(station.workplaces) == 1 and table.pair_kind(station.workplaces[0], place)]
    within_reach = [place for place in station.workplaces if place in own] + facing
    across = {place: index for index, place in enumerate(table.workplaces)}
    return within_reach or [min(own, key=lambda place: abs(across[place] - across.get(station.workplaces[0], 0)))]


def out_of_order(now: Evaluation, key: TaskKey, position: int, place: Workplace) -> str | None:
    """Why the order of work alone rules a place out. Much quicker than trying it."""
    jobs, flow = now.timing.jobs, flow_order(position, place.leg)
    needs = line_and_task(now, key)[1].predecessors
    for other, job in jobs.items():
        if other.line == key.line and (other.task in needs or key.task in job.task.predecessors):
            there = flow_order(job.assignment.position, job.assignment.leg)
            if other.task in needs and there > flow:
                return f"before its predecessor {other.task}"
            if other.task not in needs and there < flow:
                return f"after its successor {other.task}"
    return None


def move_task(now: Evaluation, key: TaskKey, station: Station, turn: int | None = None) -> Evaluation:
    """Give the task to the station, after so many of its other tasks; by default wherever it does least harm."""
    others = [job for job in station.jobs if job.key != key]
    line, task = line_and_task(now, key)
    own = [(index, job.task) for index, job in enumerate(others) if job.key.line == key.line]
    earliest = max((index + 1 for index, other in own if other.id in task.predecessors), default=0)
    latest = min((index for index, other in own if task.id in other.predecessors), default=len(others))
    turns = [turn] if turn is not None else dict.fromkeys([latest, earliest] if station.mates else [latest])
    return _best(
        now,
        (
            _inserted(
                now,
                _assigned(now, key, station.number, station.position, place),
                others[at].key if at < len(others) else None,
            )
            for place in workplaces_at(now, line, station)
            for at in turns
        ),
    )


def _inserted(
    now: Evaluation, moved: Assignment, before: TaskKey | None, rest: Iterable[Assignment] | None = None
) -> Balance:
    others = [a for a in (now.balance.assignments if rest is None else rest) if a.key != moved.key]
    after = [i for i, a in enumerate(others) if a.station == moved.station] or [
        i for i, a in enumerate(others) if a.position <= moved.position
    ]
    others.insert(next((i for i, a in enumerate(others) if a.key == before), after[-1] + 1 if after else 0), moved)
    return replace(now.balance, assignments=_interleaved(now, others, moved.position))


def _interleaved(now: Evaluation, assignments: list[Assignment], position: int) -> tuple[Assignment, ...]:
    """Each station keeps its own order, and between stations predecessors come first, if both can be had."""
    slots = [i for i, a in enumerate(assignments) if a.position == position]
    index = {(assignments[i].key, assignments[i].leg): i for i in slots}
    links = [
        pair
        for s in {assignments[i].station for i in slots}
        for pair in pairwise(i for i in slots if assignments[i].station == s)
    ]
    complete = len(now.timing.jobs) >= len(assignments)
    known = {} if complete else {key: task.predecessors for key, task in now.project.tasks()}
    for i in slots:
        a = assignments[i]
        job = now.timing.jobs.get(a.key)
        needs = job.task.predecessors if job else known.get(a.key, ())
        links += [(index[spot], i) for task in needs if (spot := (TaskKey(a.line, task), a.leg)) in index]
    waiting, frees = dict.fromkeys(slots, 0), {i: list[int]() for i in slots}
    for first, second in links:
        waiting[second] += 1
        frees[first].append(second)
    ready, order = [i for i in slots if not waiting[i]], []
    while ready:
        order.append(heapq.heappop(ready))
        for i in frees[order[-1]]:
            waiting[i] -= 1
            if not waiting[i]:
                heapq.heappush(ready, i)
    source = dict(zip(slots, order, strict=True)) if len(order) == len(slots) else {}
    return tuple(assignments[source.get(i, i)] for i in range(len(assignments)))


def natural_position(now: Evaluation, key: TaskKey) -> int:
    """The task's own, or for one with no station, that of its last predecessor."""
    jobs = now.timing.jobs
    near = [key] if key in jobs else [TaskKey(key.line, before) for before in line_and_task(now, key)[1].predecessors]
    return max((jobs[other].assignment.position for other in near if other in jobs), default=1)


def vacancies(now: Evaluation, key: TaskKey) -> Iterator[Vacancy]:
    """Where a new station could take the task without upsetting the order of work, nearest first."""
    line, task = line_and_task(now, key)
    table, job = table_of(now.project), now.timing.jobs.get(key)
    places = [place for place in table.workplaces if place.line == line and table.suits_side(task, place)]
    taken = {(station.position, place) for station in now.stations for place in station.workplaces}
    here = natural_position(now, key)
    for position in sorted(
        range(max(1, here - 6), min(here + 6, now.figures.positions + 1) + 1), key=lambda q: abs(q - here)
    ):
        yield from (
            Vacancy(position, p)
            for p in places
            if (position, p) not in taken and not out_of_order(now, key, position, p)
        )
    for position in (here + 1, here):
        yield from (
            Vacancy(position, place, inserted=True) for place in places if job is None or place.leg == job.workplace.leg
        )


def open_station(now: Evaluation, key: TaskKey, choices: Iterable[Vacancy] | None = None) -> Evaluation:
    """Give the task to a new operator, at the best of the vacancies."""
    number = max(balance.highest_station for balance in (now.balance, now.project.balance) if balance) + 1

    def at(vacancy: Vacancy) -> Balance:
        rest = insert_position(now.balance, vacancy.position) if vacancy.inserted else now.balance
        return _inserted(now, _assigned(now, key, number, vacancy.position, vacancy.workplace), None, rest.assignments)

    return _best(now, map(at, vacancies(now, key) if choices is None else choices))


def swap_tasks(now: Evaluation, one: TaskKey, other: TaskKey) -> Evaluation:
    stations = {job.key: station for station in now.stations for job in station.jobs}
    index = {a.key: i for i, a in enumerate(now.balance.assignments)}

    def swapped(place_of_one: Workplace, place_of_other: Workplace) -> Balance:
        assignments = list(now.balance.assignments)
        for key, partner, place in ((one, other, place_of_one), (other, one, place_of_other)):
            assignments[index[partner]] = _assigned(
                now, key, stations[partner].number, stations[partner].position, place
            )
        for key in (one, other):
            assignments = list(_interleaved(now, assignments, stations[key].position))
        return replace(now.balance, assignments=tuple(assignments))

    for_one, for_other = (
        workplaces_at(now, line_and_task(now, key)[0], stations[partner])
        for key, partner in ((one, other), (other, one))
    )
    return _best(now, (swapped(a, b) for a in for_one for b in for_other))


def choose_way(balance: Balance, key: TaskKey, way: Alternative) -> Balance:
    chosen = (
        replace(a, equipment=way.equipment, assistant=way.assistant) if a.key == key else a for a in balance.assignments
    )
    return replace(balance, assignments=tuple(chosen))


def split_station(now: Evaluation, station: Station) -> Evaluation:
    """Add an operator, who takes over the second half of this one's tasks."""
    first, *others = station.jobs[len(station.jobs) // 2 :]
    place = station.jobs[-1].workplace
    # Downstream of a back leg is towards position 1.
    now = open_station(
        now, first.key, [Vacancy(station.position + (place.leg != "back"), first.workplace, inserted=True)]
    )
    number = now.timing.jobs[first.key].assignment.station
    for job in others:
        now = move_task(now, job.key, next(s for s in now.stations if s.number == number))
    return now


def close_stations(now: Evaluation, numbers: set[int]) -> Evaluation:
    """Hand the stations' tasks to the nearest others, and close up the positions that this empties."""
    doomed = [station for station in now.stations if station.number in numbers]
    for job in sorted((job for station in doomed for job in station.jobs), key=lambda job: job.order):
        near = sorted(
            (s for s in now.stations if s.number not in numbers),
            key=lambda s: abs(s.position - job.assignment.position),
        )
        now = _best(now, (move_task(now, job.key, station).balance for station in near[:6]))
    balance = now.balance
    for position in sorted({station.position for station in doomed}, reverse=True):
        balance = remove_empty_position(balance, position)
    return evaluate(now.project, balance)


def insert_position(balance: Balance, position: int) -> Balance:
    return replace(
        balance,
        assignments=tuple(replace(a, position=a.position + (a.position >= position)) for a in balance.assignments),
    )


def remove_empty_position(balance: Balance, position: int) -> Balance:
    if any(a.position == position for a in balance.assignments):
        return balance
    return replace(
        balance,
        assignments=tuple(replace(a, position=a.position - (a.position > position)) for a in balance.assignments),
    )

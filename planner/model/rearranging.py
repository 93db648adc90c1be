"""Changes to a balance by hand. They do as they are told: the checker says what is wrong with the outcome."""

import heapq
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from planner.model.edits import without_idle_copies
from planner.model.evaluation import Evaluation, evaluate
from planner.model.layout import Workplace, flow_order, table_of
from planner.model.posting import with_new_places_filled
from planner.model.project import Alternative, Assignment, Balance, Task, TaskKey, replace
from planner.model.simultaneous import gathered
from planner.model.stations import Station
from planner.model.violation import Violation


@dataclass(frozen=True)
class Vacancy:
    """A workplace with room for another operator."""

    position: int
    workplace: Workplace
    inserted: bool = False
    """Whether a new position is let in for it, moving the later ones downstream."""


def new_violations(before: Evaluation, after: Evaluation) -> list[Violation]:
    """Those that the change brought in. An overrun or an excess burden that has not grown is not new."""
    known = {violation.message for violation in before.violations}
    overruns = {v.stations: v.amount for v in before.violations if v.rule == "cycle_time"}
    eased = [v for v in after.violations if v.rule == "cycle_time" and v.amount <= overruns.get(v.stations, -1)]
    eased += [v for v in after.violations if v.rule == "station_limit" and _no_more_burdened(before, after, v)]
    return [v for v in after.violations if v.message not in known and v not in eased]


def _no_more_burdened(before: Evaluation, after: Evaluation, violation: Violation) -> bool:
    old, new = before.timing.by_number.get(violation.stations[0]), after.timing.by_number[violation.stations[0]]
    limits = after.project.station_limits
    return old is not None and all(new.burden(name) <= max(most, old.burden(name)) for name, most in limits.items())


def best_of(now: Evaluation, outcomes: Iterable[Evaluation]) -> Evaluation:
    """The first that breaks no more rules, or else the one that breaks the fewest."""
    tried = []
    for after in outcomes:
        if not new_violations(now, after):
            return after
        tried.append(after)
    return min(tried, key=lambda e: (len(e.violations), sum(v.amount for v in e.violations)), default=now)


def _settled(now: Evaluation, balance: Balance) -> Evaluation:
    """After tasks have moved: put simultaneous ones side by side, and drop copies that no remaining task allows."""
    balance = without_idle_copies(replace(balance, assignments=gathered(now.project, balance.assignments)))
    after, fewer = evaluate(now.project, balance), {}
    for station in after.stations:
        old = now.timing.by_number.get(station.number)
        if old and station.copies > 1 and copies_allowed(after, station) < station.copies <= copies_allowed(now, old):
            fewer[station.number] = copies_allowed(after, station)
    return with_copies(after, fewer)


def with_copies(now: Evaluation, copies: Mapping[int, int]) -> Evaluation:
    """By station. Workers come and go with the copies."""
    balance = now.balance.with_copies(copies) if copies else now.balance
    return now if balance == now.balance else with_new_places_filled(now, evaluate(now.project, balance))


def copies_allowed(now: Evaluation, station: Station) -> int:
    lines = now.project.lines
    return max(lines[job.workplace.line].copies_allowed(job.task) for job in now.timing.crew_of(station).jobs)


def copies_needed(now: Evaluation, station: Station) -> int:
    """The fewest with which its whole crew ends in time."""
    finish = max(now.timing.latest[member.number][0] for member in now.timing.crew_of(station).stations)
    return max(1, -(-finish // now.timing.clock.cycle))


def with_copies_to_fit(now: Evaluation, numbers: Collection[int]) -> Evaluation:
    """These stations' crews get the copies that they need, as far as they are allowed."""
    copies = {
        member.number: min(copies_needed(now, station), copies_allowed(now, station))
        for station in now.stations
        if station.number in numbers
        for member in now.timing.crew_of(station).stations
    }
    return with_copies(now, copies)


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


def move_task(
    now: Evaluation, key: TaskKey, station: Station, turn: int | None = None, *, closing: Collection[int] = ()
) -> Evaluation:
    """Give the task to the station, after so many of its other tasks; by default wherever it does least harm.

    Tasks that start together with it come along, to any station but those that are `closing`.
    """
    places = workplaces_at(now, line_and_task(now, key)[0], station)
    return best_of(now, (with_partners(after, key, closing) for after in _moves(now, key, station, places, turn)))


def _moves(
    now: Evaluation, key: TaskKey, station: Station, places: Iterable[Workplace], turn: int | None = None
) -> Iterator[Evaluation]:
    others = [job for job in station.jobs if job.key != key]
    task, line = line_and_task(now, key)[1], now.project.line(key.line)
    own = [(index, job.task) for index, job in enumerate(others) if job.key.line == key.line]
    earliest = max((index + 1 for index, other in own if other.id in task.predecessors), default=0)
    latest = min((index for index, other in own if task.id in other.predecessors), default=len(others))
    turns = [latest, earliest] if station.mates else [latest]
    # In a crew that shares a workplace the waits are dense, and often only a turn in between avoids them.
    if station.mates and line.operators_per_workplace > 1 and station.position == natural_position(now, key):
        turns += range(earliest + 1, latest)
    for place in places:
        moved = _assigned(now, key, station.number, station.position, place)
        for at in dict.fromkeys(turns) if turn is None else [turn]:
            yield _settled(now, _inserted(now, moved, others[at].key if at < len(others) else None))


def with_partners(now: Evaluation, key: TaskKey, closing: Collection[int] = ()) -> Evaluation:
    """Bring the tasks that start together with this one to its workpiece, each to an operator of its own."""
    job = now.timing.jobs[key]
    busy = {job.assignment.station, *closing}
    partners = [
        own for task in job.simultaneous if (own := now.timing.jobs.get(TaskKey(key.line, task))) and own != job
    ]
    for partner in sorted(partners, key=lambda own: own.workpiece != job.workpiece):
        if partner.workpiece != job.workpiece or partner.assignment.station in busy:
            now = best_of(now, _joinings(now, partner.key, job.assignment.position, job.workplace, busy))
        busy.add(now.timing.jobs[partner.key].assignment.station)
    return now


def reunite(now: Evaluation, keys: Collection[TaskKey]) -> Evaluation:
    """Tasks that should start together, all brought to whichever of them leaves the fewest rules broken."""
    tidy = _settled(now, now.balance)
    return min((with_partners(tidy, key) for key in keys), key=lambda after: len(after.violations))


def _joinings(
    now: Evaluation, key: TaskKey, position: int, beside: Workplace, busy: Collection[int]
) -> Iterator[Evaluation]:
    """The ways to bring a task to a workpiece: to an operator who is there, or else to a new one."""
    table, task = table_of(now.project), line_and_task(now, key)[1]
    places = [p for p in table.workplaces if p.workpiece == beside.workpiece and table.suits_side(task, p)]
    for station in now.stations:
        if station.position == position and station.number not in busy:
            yield from _moves(now, key, station, [p for p in workplaces_at(now, beside.line, station) if p in places])
    full = _full_workplaces(now, key)
    yield from (_opened(now, key, Vacancy(position, place)) for place in places if (position, place) not in full)


def _inserted(
    now: Evaluation, moved: Assignment, before: TaskKey | None, rest: Iterable[Assignment] | None = None
) -> Balance:
    """The balance with `moved` just before that task in the order of work, or else last at its station."""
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


def _full_workplaces(now: Evaluation, leaving: TaskKey | None = None) -> set[tuple[int, Workplace]]:
    staying = (station for station in now.stations if any(job.key != leaving for job in station.jobs))
    standing = Counter((station.position, place) for station in staying for place in station.workplaces)
    return {spot for spot, n in standing.items() if n >= now.project.lines[spot[1].line].operators_per_workplace}


def vacancies(now: Evaluation, key: TaskKey) -> Iterator[Vacancy]:
    """Where a new station could take the task without upsetting the order of work, nearest first."""
    line, task = line_and_task(now, key)
    table, job = table_of(now.project), now.timing.jobs.get(key)
    places = [place for place in table.workplaces if place.line == line and table.suits_side(task, place)]
    taken = _full_workplaces(now)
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


def fresh_number(now: Evaluation) -> int:
    return max(balance.highest_station for balance in (now.balance, now.project.balance) if balance) + 1


def open_station(now: Evaluation, key: TaskKey, choices: Iterable[Vacancy] | None = None) -> Evaluation:
    """Give the task to a new operator, at the best of the vacancies."""
    choices = vacancies(now, key) if choices is None else choices
    return best_of(now, (with_partners(_opened(now, key, vacancy), key) for vacancy in choices))


def _opened(now: Evaluation, key: TaskKey, vacancy: Vacancy) -> Evaluation:
    """The new station has the copies of the crew that it joins, or else those that its task needs."""
    number = fresh_number(now)
    rest = insert_position(now.balance, vacancy.position) if vacancy.inserted else now.balance
    moved = _assigned(now, key, number, vacancy.position, vacancy.workplace)
    after = with_new_places_filled(now, _settled(now, _inserted(now, moved, None, rest.assignments)))
    mates = [after.timing.by_number[mate].copies for mate in after.timing.by_number[number].mates]
    if not mates:
        return with_copies_to_fit(after, {number})
    return with_copies(after, {number: max(mates)})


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
    swaps = (_settled(now, swapped(a, b)) for a in for_one for b in for_other)
    return best_of(now, (with_partners(with_partners(after, one), other) for after in swaps))


def choose_way(balance: Balance, key: TaskKey, way: Alternative) -> Balance:
    chosen = (
        replace(a, equipment=way.equipment, assistant=way.assistant) if a.key == key else a for a in balance.assignments
    )
    return replace(balance, assignments=tuple(chosen))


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

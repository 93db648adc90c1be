"""Changes by hand to who mans a balance: copies, a further operator, and stations split or closed."""

from collections.abc import Iterable

from planner.model.evaluation import Evaluation, evaluate
from planner.model.layout import Workplace
from planner.model.posting import with_new_places_filled
from planner.model.project import TaskKey, replace
from planner.model.rearranging import (
    Vacancy,
    best_of,
    copies_allowed,
    fresh_number,
    move_task,
    open_station,
    remove_empty_position,
    with_copies,
    with_copies_to_fit,
)
from planner.model.stations import Station

_NEAREST = 6
"""The stations that are tried for each task of one that closes."""


def set_copies(now: Evaluation, station: Station, copies: int) -> Evaluation:
    """Its whole crew follows, since they work on the same workpieces."""
    crew = now.timing.crew_of(station).stations
    return with_copies(now, {member.number: copies for member in crew})


def task_to_allow(now: Evaluation, station: Station, copies: int) -> TaskKey | None:
    """The station's longest task, whose `max_copies` must rise for it to have so many copies. None if it may."""
    if copies <= copies_allowed(now, station):
        return None
    return max(station.jobs, key=lambda job: max(job.ticks)).key


def main_workplace(now: Evaluation, station: Station) -> Workplace:
    def work_at(place: Workplace) -> tuple[int, int]:
        ticks = [now.timing.mean_ticks(job) for job in station.jobs if job.workplace == place]
        return sum(ticks), len(ticks)

    return max(station.workplaces, key=work_at)


def stations_at(now: Evaluation, position: int, place: Workplace) -> int:
    return sum(station.position == position and place in station.workplaces for station in now.stations)


def add_operator(now: Evaluation, station: Station) -> Evaluation:
    """Put a further operator at the station's workplace, with those of its tasks that end the work soonest.

    The station must have at least two tasks.
    """
    number, place = fresh_number(now), main_workplace(now, station)
    staffed = now.balance.with_copies({number: station.copies})

    def handing_over(keys: Iterable[TaskKey]) -> Evaluation:
        handed = set(keys)
        assignments = tuple(replace(a, station=number) if a.key in handed else a for a in staffed.assignments)
        return with_new_places_filled(now, evaluate(now.project, replace(staffed, assignments=assignments)))

    def harm(after: Evaluation) -> tuple[int, int]:
        finish = max(after.timing.latest[own][0] for own in (station.number, number))
        return sum(violation.rule != "cycle_time" for violation in after.violations), finish

    movable = [job.key for job in reversed(station.jobs) if job.workplace == place]
    taken = [min(movable, key=lambda key: harm(handing_over([key])))]
    best = handing_over(taken)
    for key in movable:
        if key not in taken and len(taken) + 1 < len(station.jobs):
            trial = handing_over([*taken, key])
            if harm(trial) < harm(best):
                best, taken = trial, [*taken, key]
    return best


def split_station(now: Evaluation, station: Station) -> Evaluation:
    """Add a station, which takes over the second half of this one's tasks. Each half keeps the copies it needs."""
    first, *others = station.jobs[len(station.jobs) // 2 :]
    before, place = now, station.jobs[-1].workplace
    # Downstream of a back leg is towards position 1.
    now = open_station(
        now, first.key, [Vacancy(station.position + (place.leg != "back"), first.workplace, inserted=True)]
    )
    number = now.timing.jobs[first.key].assignment.station
    for job in others:
        now = move_task(now, job.key, now.timing.by_number[number])
    # Its worker was chosen when it had one task.
    now = with_new_places_filled(before, now)
    return with_copies_to_fit(now, {station.number, number}) if station.copies > 1 else now


def close_stations(now: Evaluation, numbers: set[int]) -> Evaluation:
    """Hand the stations' tasks to the nearest others, and close up the positions that this empties.

    Whoever inherits from a station with copies gets the copies that the work needs, as far as they are allowed.
    """
    doomed = [station for station in now.stations if station.number in numbers]
    for job in sorted((job for station in doomed for job in station.jobs), key=lambda job: job.order):
        near = sorted(
            (s for s in now.stations if s.number not in numbers),
            key=lambda s: abs(s.position - job.assignment.position),
        )
        moves = (move_task(now, job.key, station, closing=numbers) for station in near[:_NEAREST])
        now = best_of(now, moves)
    heirs = {now.timing.station_of(now.timing.jobs[job.key]).number for s in doomed if s.copies > 1 for job in s.jobs}
    overrun = {number for number in heirs if now.timing.overrun_ticks(now.timing.by_number[number])}
    balance = with_copies_to_fit(now, overrun).balance
    for position in sorted({station.position for station in doomed}, reverse=True):
        balance = remove_empty_position(balance, position)
    return evaluate(now.project, balance)


def numbered_along_the_line(now: Evaluation) -> Evaluation:
    """For a draft, whose numbers the floor does not know yet. Names, copies and workers stay with their stations."""
    balance = now.balance
    known = [*(station.number for station in now.stations), *balance.setups, *(own.station for own in balance.stations)]
    numbers = {old: new for new, old in enumerate(dict.fromkeys(known), start=1)}
    if all(old == new for old, new in numbers.items()):
        return now
    assignments = tuple(replace(a, station=numbers[a.station]) for a in balance.assignments)
    setups = sorted((replace(own, station=numbers[own.station]) for own in balance.stations), key=lambda s: s.station)
    return evaluate(now.project, replace(balance, assignments=assignments, stations=tuple(setups)))

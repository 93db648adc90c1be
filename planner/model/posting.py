"""Changes by hand to who stands where. As with tasks, the checker says what is wrong with the outcome."""

from collections.abc import Collection
from fractions import Fraction

from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Post, Project, Worker
from planner.model.stations import Station
from planner.model.workers import binding_time, can_do, station_time, workplaces_of


def station_of(now: Evaluation, worker: str) -> Station | None:
    return next((station for station in now.stations if worker in station.workers), None)


def post_at(project: Project, station: Station) -> Post:
    place = station.workplaces[0]
    return Post(project.lines[place.line].id, station.position, place.leg, place.side)


def _is_at(project: Project, post: Post, station: Station) -> bool:
    return station.position == post.position and not set(station.workplaces).isdisjoint(workplaces_of(project, post))


def station_at(now: Evaluation, post: Post) -> Station | None:
    return next((station for station in now.stations if _is_at(now.project, post, station)), None)


def can_run(worker: Worker, station: Station) -> bool:
    return all(can_do(worker, job.task) for job in station.jobs)


def _work(project: Project, worker: Worker, station: Station) -> Fraction:
    work = Fraction(0)
    for job in station.jobs:
        line, task = project.lines[job.workplace.line], job.task
        way = task.way(job.assignment.equipment, job.assignment.assistant) or task.ways[0]
        work += Fraction(binding_time(line, station_time(line, task, way.time, [worker])))
    return work


def stand_ins(project: Project, station: Station, busy: Collection[str]) -> list[str]:
    """Those who are free to take the station and can do its tasks: whoever is held there, then the quickest."""
    able = (
        worker
        for worker in project.present
        if worker.id not in busy
        and (worker.held_at is None or _is_at(project, worker.held_at, station))
        and can_run(worker, station)
    )
    return [worker.id for worker in sorted(able, key=lambda w: (w.held_at is None, _work(project, w, station)))]


def at_work(now: Evaluation) -> set[str]:
    return {name for station in now.stations for name in station.workers}


def put_worker(now: Evaluation, worker: str, station: Station, instead_of: str | None = None) -> Evaluation:
    """In an empty place, or else in that of `instead_of`, who gets the place that the worker leaves, if any."""
    if worker == instead_of or (instead_of is None and worker in station.workers):
        return now
    trade = {worker: instead_of} | ({} if instead_of is None else {instead_of: worker})
    staff = {s.number: tuple(filter(None, (trade.get(name, name) for name in s.workers))) for s in now.stations}
    if instead_of is None:
        staff[station.number] += (worker,)
    return evaluate(now.project, now.balance.with_workers(staff))


def take_off(now: Evaluation, worker: str, station: Station) -> Evaluation:
    staying = list(station.workers)
    staying.remove(worker)
    return evaluate(now.project, now.balance.with_workers({station.number: tuple(staying)}))


def with_new_places_filled(before: Evaluation, after: Evaluation) -> Evaluation:
    """After stations or copies have come or gone: free workers fill the new places, and leave those that are gone.

    A place that was empty before stays so, since filling it is a decision of its own.
    """
    project, old = after.project, before.timing.by_number
    if not project.workers:
        return after
    claim = {worker.id: 1 + bool(worker.held_at) for worker in project.present}
    staff: dict[int, tuple[str, ...]] = {setup.station: () for setup in after.balance.stations}
    wanted: list[tuple[Station, int]] = []
    for station in after.stations:
        had = old[station.number].copies if station.number in old else 0
        own = station.workers if had else ()
        if station.copies < had:
            own = tuple(sorted(own, key=lambda name: -claim.get(name, 0))[: station.copies])
        staff[station.number] = own
        if station.copies > had:
            wanted.append((station, min(station.copies - had, max(0, station.copies - len(own)))))
    for station, places in wanted:
        free = stand_ins(project, station, {name for own in staff.values() for name in own})
        # Whoever has lost their station to this one follows their work.
        keys = {job.key for job in station.jobs}
        theirs = {name for s in before.stations if any(job.key in keys for job in s.jobs) for name in s.workers}
        staff[station.number] += tuple(sorted(free, key=lambda name: name not in theirs)[:places])
    balance = after.balance.with_workers(staff)
    return after if balance == after.balance else evaluate(project, balance)

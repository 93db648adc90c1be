"""Keeps the workers of a running line at the stations that they know, as far as the new balance lets them."""

from collections.abc import Mapping

from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Worker
from planner.model.stations import Station
from planner.model.timing import Timing
from planner.model.workers import worker_time

_UNFIT = 1000.0
"""The cost of matching a worker to a station that they cannot run."""
_MOST_SWAPS = 40


def strangers(evaluation: Evaluation, home: Mapping[str, int]) -> int:
    """The workers who are at another station than before. Someone who had none counts too."""
    return sum(home.get(name) != station.number for station in evaluation.stations for name in station.workers)


def with_old_posts(valid: Evaluation, home: Mapping[str, int]) -> Evaluation:
    """`home` is each worker's station number in the stored balance."""
    if not strangers(valid, home):
        return valid
    if (trial := _matched(valid, home)).valid:
        return trial
    # Loads alone do not tell where operators wait for each other, so the checker is asked, swap by swap.
    away = [name for station in valid.stations for name in station.workers if home.get(name) != station.number]
    for name in [*away, *(w.id for w in valid.project.present if w.id in home and w.id not in away)][:_MOST_SWAPS]:
        station = valid.timing.by_number.get(home.get(name, -1))
        for other in station.workers if station and name not in station.workers else ():
            swap = {name: other, other: name}
            staff = {own.number: tuple(swap.get(w, w) for w in own.workers) for own in valid.stations}
            trial = evaluate(valid.project, valid.balance.with_workers(staff))
            if trial.valid and strangers(trial, home) < strangers(valid, home):
                valid = trial
                break
    return valid


def _matched(valid: Evaluation, home: Mapping[str, int]) -> Evaluation:
    # Imported late: numpy would slow every command that solves nothing.
    import numpy as np

    from planner.solver.problem.matching import cheapest_pairs

    workers = [worker for worker in valid.project.present if not worker.held_at]
    held = {worker.id for worker in valid.project.present if worker.held_at}
    gaps = [station for station in valid.stations for name in station.workers if name not in held]

    def cost(station: Station, worker: Worker) -> float:
        stays = worker.id in station.workers
        if not (stays or _suits(valid.timing, station, worker)):
            return _UNFIT
        # Among equals, whoever is known to fit stays.
        return (home.get(worker.id) != station.number) + 0.001 * (not stays)

    staff = {station.number: tuple(name for name in station.workers if name in held) for station in valid.stations}
    columns = cheapest_pairs(np.array([[cost(s, w) for w in workers] for s in gaps])).tolist() if gaps else []
    for station, column in zip(gaps, columns, strict=True):
        staff[station.number] += (workers[column].id,)
    return evaluate(valid.project, valid.balance.with_workers(staff))


def _suits(timing: Timing, station: Station, worker: Worker) -> bool:
    """Whether they can do the station's tasks, and the work and the walks alone fit."""
    loads: dict[object, list[tuple[int, ...]]] = {}
    for job in station.jobs:
        way, line = job.task.way(job.assignment.equipment, job.assignment.assistant), job.workplace.line
        if way is None or (time := worker_time(worker, job.task, way.time)) is None:
            return False
        loads.setdefault(job.workpiece, []).append(timing.clock.binding(line, timing.clock.per_model(line, time)))
    work = sum(max(map(sum, zip(*times, strict=True))) for times in loads.values())
    return bool(work + timing.walking_ticks[station.number] <= station.copies * timing.clock.cycle)

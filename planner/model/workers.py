"""Who can do what, and how long they take (rule 14)."""

from collections.abc import Collection, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from planner.model.errors import InputError, listing
from planner.model.layout import Workplace, table_of
from planner.model.numbers import round_up
from planner.model.project import Line, Pin, Post, Project, Task, Time, Worker, replace


def can_do(worker: Worker, task: Task) -> bool:
    return worker.id in task.worker_times or task.worker_paces.get(worker.id, worker.pace) > 0


def worker_time(worker: Worker, task: Task, time: Time) -> Time | None:
    """What the worker takes for the task, in a way whose standard time is given. None if they cannot do it."""
    if worker.id in task.worker_times:
        return task.worker_times[worker.id]
    pace = task.worker_paces.get(worker.id, worker.pace)
    if not pace:
        return None
    if isinstance(time, dict):
        return {model: _at_pace(number, pace) for model, number in time.items()}
    return _at_pace(time, pace)


@lru_cache(maxsize=1 << 16)
def _at_pace(time: Decimal, pace: Decimal) -> Decimal:
    return round_up(Fraction(time) * 100 / Fraction(pace))


def binding_time(line: Line, time: Time) -> Decimal | Fraction:
    """The time that must fit the cycle: the slowest model's, or the mean on a line of average mix."""
    if not isinstance(time, dict):
        return time
    times = line.model_times(time)
    if line.mix == "every" or not line.models:
        return max(times)
    weighted = sum(Fraction(model.share) * Fraction(own) for model, own in zip(line.models, times, strict=True))
    return Fraction(weighted, sum(Fraction(model.share) for model in line.models))


def station_time(line: Line, task: Task, time: Time, workers: Iterable[Worker]) -> Time:
    """The longest of the times of a station's workers. With nobody who can do the task, it is the standard time."""
    times = [own for worker in workers if (own := worker_time(worker, task, time)) is not None]
    if len(times) < 2:
        return times[0] if times else time
    if line.mix == "average":
        return max(times, key=lambda own: binding_time(line, own))
    return line.time_from([max(column) for column in zip(*map(line.model_times, times), strict=True)])


def workplaces_of(project: Project, post: Post) -> list[Workplace]:
    table = table_of(project)
    pin = table.pin_in_force(Pin(post.position, post.leg, post.side))
    return [
        place
        for place in table.workplaces
        if project.lines[place.line].id == post.line and pin.leg in (None, place.leg) and pin.side in (None, place.side)
    ]


def with_absent(project: Project, absent: Collection[str]) -> Project:
    """These workers are absent as well as those who already are."""
    known = [worker.id for worker in project.workers]
    if unknown := [name for name in absent if name not in known]:
        listed = f"its workers are {listing(known, 30)}" if known else "it lists no workers"
        raise InputError(f"the project has no worker {listing(unknown)}; {listed}")
    return replace(project, workers=tuple(replace(w, absent=w.absent or w.id in absent) for w in project.workers))


def are_absent(workers: Collection[Worker]) -> str:
    """Such as "W3 and W7 are absent"."""
    return f"{listing(worker.id for worker in workers)} {'is' if len(workers) == 1 else 'are'} absent"

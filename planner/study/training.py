"""Whom to train in what. A rule of thumb, for which nothing is solved."""

from collections import Counter
from dataclasses import dataclass

from planner.model.errors import listing
from planner.model.evaluation import Evaluation
from planner.model.project import Project, Task, TaskKey
from planner.model.stations import Station
from planner.model.workers import can_do
from planner.sheets.datasheet import Datasheet
from planner.sheets.task_names import named_task
from planner.sheets.wording import time_text


@dataclass(frozen=True)
class Risk:
    key: TaskKey
    task: Task
    able: tuple[str, ...]
    """Of those present."""
    trainee: str | None
    why: str


def is_at_risk(able: int, present: int) -> bool:
    """A task is at risk if at most two can do it, unless those two are everybody present."""
    return able < 2 or able == 2 < present


def risks(project: Project, now: Evaluation | None) -> list[Risk]:
    """The tasks that the fewest can do come first. Without a balance, the lessons are simply shared out."""
    present = project.present
    stations = {name: station for station in (now.stations if now else ()) for name in station.workers}
    skills = [(key, task, tuple(w.id for w in present if can_do(w, task))) for key, task in project.tasks()]
    lessons: Counter[str] = Counter()
    found = []
    for key, task, able in sorted(skills, key=lambda skill: len(skill[2])):
        if not is_at_risk(len(able), len(present)):
            continue
        others = [worker.id for worker in present if worker.id not in able]
        pupils = [_pupil(name, now, key, stations.get(name)) for name in others]
        best = min(pupils, key=lambda own: (own.rank, lessons[own.name], -own.spare), default=None)
        found.append(Risk(key, task, able, best.name if best else None, best.why if best else "Nobody else is present"))
        lessons.update([best.name] if best else [])
    return found


@dataclass(frozen=True)
class _Pupil:
    name: str
    rank: tuple[bool, int]
    """Those with time to spare come first, and of them the nearest."""
    spare: float
    why: str


def _pupil(name: str, now: Evaluation | None, key: TaskKey, station: Station | None) -> _Pupil:
    if now is None or key not in now.timing.jobs:
        return _Pupil(name, (False, 0), 0, "Is present, and cannot do it yet")
    if station is None:
        # After the task's neighbours, who see it done every day, and before the rest.
        return _Pupil(name, (False, 2), float("inf"), "Has no station today")
    distance = abs(station.position - now.timing.jobs[key].assignment.position)
    cycle = float(now.cycle_times[station.jobs[0].key.line])
    spare = max(0.0, round(cycle * (1 - now.timing.finish(station) / station.copies), 4))
    where = f"Works at {station.name}" + {0: ", where it is done", 1: ", next to it"}.get(distance, "")
    time = f", with {time_text(spare, now.project)} a cycle to spare" if spare else ", but has no time to spare"
    return _Pupil(name, (not spare, max(1, distance)), spare, where + time)


def training_sheet(project: Project, now: Evaluation | None) -> Datasheet:
    places = {job.key: station.name for station in (now.stations if now else ()) for job in station.jobs}
    rows = [
        (named_task(project, r.key, r.task), places.get(r.key, ""), listing(r.able) or "nobody", r.trainee or "", r.why)
        for r in risks(project, now)
    ]
    return Datasheet("Training", ("Task at risk", "Station", "Who can", "Consider training", "Why"), rows)

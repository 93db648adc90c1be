"""Changes to the list of workers and to what each can do. Every reference to a name stays true."""

from collections.abc import Callable, Collection, Iterator, Mapping
from decimal import Decimal
from itertools import count
from typing import NamedTuple, TypeVar

from planner.model.project import Balance, Line, Project, Task, TaskKey, Time, Worker, replace

_V = TypeVar("_V")


class Skill(NamedTuple):
    """What a task says of one worker. With neither a time nor a pace, their general pace holds."""

    time: Time | None = None
    pace: Decimal | None = None


def skill_of(task: Task, worker: str) -> Skill:
    time = task.worker_times.get(worker)
    return Skill(pace=task.worker_paces.get(worker)) if time is None else Skill(time)


def free_worker_ids(project: Project) -> Iterator[str]:
    taken = {worker.id for worker in project.workers}
    return (name for number in count(len(taken) + 1) if (name := f"W{number}") not in taken)


def add_workers(project: Project, number: int) -> Project:
    names = free_worker_ids(project)
    return replace(project, workers=(*project.workers, *(Worker(next(names)) for _ in range(number))))


def change_workers(project: Project, names: Collection[str], **fields: object) -> Project:
    return replace(project, workers=tuple(replace(w, **fields) if w.id in names else w for w in project.workers))


def rename_workers(project: Project, renamed: Mapping[str, str]) -> Project:
    return _with_names(project, lambda name: renamed.get(name, name)) if renamed else project


def remove_workers(project: Project, doomed: Collection[str]) -> Project:
    return _with_names(project, lambda name: None if name in doomed else name)


def with_listed_skills(project: Project, task: Task) -> Task:
    """A task from elsewhere, without what it says of workers whom this project does not list."""
    if not (task.worker_times or task.worker_paces):
        return task
    return _task_with_names(task, {worker.id: worker.id for worker in project.workers}.get)


def _task_with_names(task: Task, new_name: Callable[[str], str | None]) -> Task:
    def renamed(entries: dict[str, _V]) -> dict[str, _V]:
        return {new: value for name, value in entries.items() if (new := new_name(name)) is not None}

    return replace(task, worker_times=renamed(task.worker_times), worker_paces=renamed(task.worker_paces))


def _with_names(project: Project, new_name: Callable[[str], str | None]) -> Project:
    """None removes a worker. The past is reached too, or the change order would take a new name for a newcomer."""

    def lines(own: tuple[Line, ...]) -> tuple[Line, ...]:
        return tuple(replace(line, tasks=tuple(_task_with_names(t, new_name) for t in line.tasks)) for line in own)

    def balance(own: Balance | None) -> Balance | None:
        return own and own.with_workers(
            {setup.station: tuple(filter(None, map(new_name, setup.workers))) for setup in own.stations}
        )

    return replace(
        project,
        workers=tuple(replace(w, id=new) for w in project.workers if (new := new_name(w.id)) is not None),
        lines=lines(project.lines),
        previous_lines=lines(project.previous_lines),
        balance=balance(project.balance),
        previous_balance=balance(project.previous_balance),
    )


def with_skills(project: Project, skills: Mapping[TaskKey, Mapping[str, Skill]]) -> Project:
    """`skills` holds, for some tasks, what is now true of some workers."""

    def skilled(task: Task, new: Mapping[str, Skill] | None) -> Task:
        if not new:
            return task
        times = task.worker_times | {name: skill.time for name, skill in new.items()}
        paces = task.worker_paces | {name: skill.pace for name, skill in new.items()}
        return replace(
            task,
            worker_times={name: time for name, time in times.items() if time is not None},
            worker_paces={name: pace for name, pace in paces.items() if pace is not None},
        )

    lines = (
        replace(line, tasks=tuple(skilled(task, skills.get(TaskKey(line.id, task.id))) for task in line.tasks))
        for line in project.lines
    )
    return replace(project, lines=tuple(lines))

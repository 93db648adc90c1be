"""Changes to a project's lines and tasks. Each returns a new project, and keeps every reference to an id true."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import count

from planner.model.errors import InputError
from planner.model.joining import free_line_id
from planner.model.people import with_listed_skills
from planner.model.precedence import find_loop, in_work_order, predecessors_of, reachable, spell_loop
from planner.model.project import (
    Assignment,
    Balance,
    Line,
    Model,
    Pin,
    Post,
    Project,
    Task,
    TaskKey,
    Time,
    line_id,
    replace,
)
from planner.model.simultaneous import simultaneous_fault
from planner.model.takt import follows_takt, takt_time

DEFAULT_TIME = Decimal(1)


def blank_project() -> Project:
    return Project("straight", (Line(line_id(0), (), Decimal(60)),), time_unit="s")


def without_idle_copies(balance: Balance) -> Balance:
    """A station that has lost its last task keeps its name, which belongs to the place, and nothing else."""
    manned = {setup.station for setup in balance.stations if setup.copies > 1 or setup.workers}
    idle = manned and manned - {a.station for a in balance.assignments}
    return balance.with_copies(dict.fromkeys(idle, 1)).with_workers(dict.fromkeys(idle, ())) if idle else balance


def _with_balances(project: Project, change: Callable[[Balance], Balance]) -> Project:
    def changed(balance: Balance | None) -> Balance | None:
        new = balance and without_idle_copies(change(balance))
        return new if new and new.assignments else None

    previous = changed(project.previous_balance)
    if previous is None:
        project = replace(project, goal=project.goal.without_moves(), previous_lines=())
    return replace(project, balance=changed(project.balance), previous_balance=previous)


def _with_lines(project: Project, change: Callable[[Line], Line | None]) -> Project:
    """A change of names reaches the previous lines too, or the change order would take it for new work."""
    lines, previous = (tuple(filter(None, map(change, own))) for own in (project.lines, project.previous_lines))
    return replace(project, lines=lines, previous_lines=previous)


def _with_assignments(project: Project, change: Callable[[Assignment], Assignment | None]) -> Project:
    return _with_balances(project, lambda b: replace(b, assignments=tuple(filter(None, map(change, b.assignments)))))


def _with_posts(project: Project, line: str, change: Callable[[Post], Post | None]) -> Project:
    workers = (
        replace(w, held_at=change(w.held_at)) if w.held_at and w.held_at.line == line else w for w in project.workers
    )
    return replace(project, workers=tuple(workers))


def add_line(project: Project, like: Line | None = None) -> Project:
    line = like or Line("", (), project.lines[-1].cycle_time)
    return replace(project, lines=(*project.lines, replace(line, id=free_line_id(project))))


def remove_line(project: Project, line: str) -> Project:
    def without(balance: Balance) -> Balance:
        cycle_times = {other: cycle for other, cycle in balance.cycle_times.items() if other != line}
        return replace(
            balance, assignments=tuple(a for a in balance.assignments if a.line != line), cycle_times=cycle_times
        )

    project = _with_posts(project, line, lambda post: None)
    return _with_balances(_with_lines(project, lambda own: None if own.id == line else own), without)


def rename_line(project: Project, old: str, new: str) -> Project:
    def renamed(balance: Balance) -> Balance:
        cycle_times = {new if line == old else line: cycle for line, cycle in balance.cycle_times.items()}
        assignments = tuple(replace(a, line=new) if a.line == old else a for a in balance.assignments)
        return replace(balance, assignments=assignments, cycle_times=cycle_times)

    project = _with_posts(project, old, lambda post: replace(post, line=new))
    return _with_balances(_with_lines(project, lambda own: replace(own, id=new) if own.id == old else own), renamed)


def move_line(project: Project, line: str, by: int) -> Project:
    lines = list(project.lines)
    index = lines.index(project.line(line))
    lines.insert(max(0, index + by), lines.pop(index))
    return replace(project, lines=tuple(lines))


def set_cycle_time(project: Project, line: str, cycle_time: Decimal) -> Project:
    """The balance on show follows, so that it is judged at the new cycle time."""
    project = project.with_cycle_times({line: cycle_time})
    if project.balance and not (project.balance.draft and project.goal.minimise == "cycle_time"):
        project = replace(
            project, balance=replace(project.balance, cycle_times=project.balance.cycle_times | {line: cycle_time})
        )
    return project


def set_time_unit(project: Project, unit: str) -> Project:
    """The times keep their numbers. A cycle time that was the takt stays the takt, which is another number now."""
    changed = replace(project, time_unit=unit)
    for line in project.lines:
        if line.demand and follows_takt(line, project.time_unit):
            changed = set_cycle_time(changed, line.id, takt_time(line.demand, unit))
    return changed


def set_models(project: Project, line_name: str, models: Sequence[Model], renamed: Mapping[str, str]) -> Project:
    """`renamed` maps old ids to new. A new model starts with the times of the first."""
    line = project.line(line_name)
    source = {new: old for old, new in renamed.items()}

    def retimed(time: Time) -> Time:
        if not isinstance(time, dict):
            return time
        first = line.model_times(time)[0]
        return {m.id: time.get(source[m.id], Decimal(0)) if m.id in source else first for m in models} or first

    tasks = tuple(task.with_times(retimed) for task in line.tasks)
    # A launch sequence is for one set of shares.
    same = {renamed.get(model.id): model.share for model in line.models} == {model.id: model.share for model in models}
    sequence = tuple(renamed[model] for model in line.sequence) if same else ()
    return project.with_line(replace(line, models=tuple(models), tasks=tasks, sequence=sequence))


def rename_equipment(project: Project, renamed: Mapping[str, str]) -> Project:
    def adjusted(task: Task) -> Task:
        ways = tuple(
            replace(way, equipment=renamed.get(way.equipment or "", way.equipment)) for way in task.alternatives
        )
        return replace(task, alternatives=ways) if ways else task

    project = _with_lines(project, lambda line: replace(line, tasks=tuple(map(adjusted, line.tasks))))
    return _with_assignments(project, lambda a: replace(a, equipment=renamed.get(a.equipment or "", a.equipment)))


def free_task_ids(line: Line) -> Iterator[str]:
    """Numbers that go on from the highest."""
    numbers = [int(task.id) for task in line.tasks if task.id.isdecimal() and len(task.id) < 15]
    taken = {task.id for task in line.tasks}
    return (name for number in count(max(numbers, default=0) + 1) if (name := str(number)) not in taken)


def add_tasks(project: Project, line_name: str, tasks: Iterable[Task]) -> Project:
    line = project.line(line_name)
    return project.with_line(replace(line, tasks=(*line.tasks, *(with_listed_skills(project, t) for t in tasks))))


def change_tasks(project: Project, keys: Collection[TaskKey], change: Callable[[TaskKey, Task], Task]) -> Project:
    for name in {key.line for key in keys}:
        line = project.line(name)
        tasks = tuple(change(key, task) if (key := TaskKey(name, task.id)) in keys else task for task in line.tasks)
        project = project.with_line(replace(line, tasks=tasks))
    return project


def rename_tasks(project: Project, line_name: str, renamed: Mapping[str, str]) -> Project:
    # A deleted task lives on in the previous lines, and gives up its id if another task takes it.
    taken = {task.id for line in project.previous_lines if line.id == line_name for task in line.tasks}
    spare = (name for number in count(1) if (name := f"(removed {number})") not in taken)
    renamed = {new: next(spare) for new in renamed.values() if new in taken and new not in renamed} | dict(renamed)

    def names(ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(renamed.get(task, task) for task in ids)

    def adjusted(line: Line) -> Line:
        if line.id != line_name:
            return line
        tasks = tuple(replace(t, id=renamed.get(t.id, t.id), predecessors=names(t.predecessors)) for t in line.tasks)
        return replace(line, tasks=tasks).with_lists(names)

    return _with_assignments(
        _with_lines(project, adjusted),
        lambda a: replace(a, task=renamed.get(a.task, a.task)) if a.line == line_name else a,
    )


def order_runs_through(line: Line, doomed: Collection[str]) -> bool:
    """Whether deleting these tasks would loosen the order of the others."""
    kept, dropped = (predecessors_of(_survivors(line, doomed, keep_order=keep)) for keep in (True, False))
    relinked = (task for task in kept if kept[task] != dropped[task])
    return any(not reachable(dropped, [task]) >= set(kept[task]) for task in relinked)


def _survivors(line: Line, doomed: Collection[str], *, keep_order: bool) -> tuple[Task, ...]:
    """The other tasks. With `keep_order`, they inherit the predecessors of the deleted tasks that they followed."""
    inherited: dict[str, tuple[str, ...]] = dict.fromkeys(doomed, ())

    def kept(task: Task) -> tuple[str, ...]:
        return tuple(dict.fromkeys(other for before in task.predecessors for other in inherited.get(before, (before,))))

    for task in in_work_order(line.tasks) if keep_order else ():
        if task.id in doomed:
            inherited[task.id] = kept(task)
    return tuple(replace(task, predecessors=kept(task)) for task in line.tasks if task.id not in doomed)


def delete_tasks(project: Project, line_name: str, doomed: Collection[str], *, keep_order: bool) -> Project:
    def pruned(tasks: tuple[str, ...]) -> tuple[str, ...]:
        left = tuple(task for task in tasks if task not in doomed)
        return left if len(left) > 1 else ()

    line = project.line(line_name)
    line = replace(line, tasks=_survivors(line, doomed, keep_order=keep_order)).with_lists(pruned)
    after = _with_assignments(
        project.with_line(line), lambda a: None if a.line == line_name and a.task in doomed else a
    )
    if project.previous_lines and after.balance:
        # The past keeps its tasks, so that the change order can list them as removed.
        return replace(project.with_line(line), balance=after.balance)
    return after


def _linked(line: Line, first: str, second: str) -> tuple[Task, ...]:
    return tuple(replace(t, predecessors=(*t.predecessors, first)) if t.id == second else t for t in line.tasks)


def loop_if_linked(line: Line, first: str, second: str) -> list[str] | None:
    return find_loop(_linked(line, first, second))


def clash_if_linked(line: Line, first: str, second: str) -> str | None:
    """Why tasks that start together no longer could."""
    return simultaneous_fault(replace(line, tasks=_linked(line, first, second))) if line.simultaneous else None


def link(project: Project, line_name: str, first: str, second: str) -> Project:
    if loop := loop_if_linked(project.line(line_name), first, second):
        raise InputError(f"that link would close a loop: {spell_loop(loop)}")
    if clash := clash_if_linked(project.line(line_name), first, second):
        raise InputError(f"with that link, {clash}")
    return change_tasks(
        project,
        {TaskKey(line_name, second)},
        lambda _, t: replace(t, predecessors=tuple(dict.fromkeys((*t.predecessors, first)))),
    )


def unlink(project: Project, line_name: str, first: str, second: str) -> Project:
    return change_tasks(
        project,
        {TaskKey(line_name, second)},
        lambda _, t: replace(t, predecessors=tuple(p for p in t.predecessors if p != first)),
    )


def copies_for(target: Line, source: Line) -> list[Task]:
    """The source's tasks made fit for the target line: new ids where theirs are taken, and its models' times."""
    taken = {task.id for task in target.tasks}
    fresh = free_task_ids(replace(target, tasks=(*target.tasks, *source.tasks)))
    names = {task.id: next(fresh) if task.id in taken else task.id for task in source.tasks}
    models = {model.id for model in target.models}

    def retimed(time: Time) -> Time:
        return time if not isinstance(time, dict) or models >= time.keys() else max(time.values())

    return [
        replace(
            task.with_times(retimed),
            id=names[task.id],
            predecessors=tuple(names[before] for before in task.predecessors if before in names),
            pin=None,
        )
        for task in source.tasks
    ]


def pin_in_place(project: Project, keys: Collection[TaskKey]) -> Project:
    places = {a.key: Pin(*a.place) for a in project.balance.assignments} if project.balance else {}
    return change_tasks(project, keys, lambda key, task: replace(task, pin=places.get(key, task.pin)))


def unpin(project: Project, keys: Collection[TaskKey]) -> Project:
    return change_tasks(project, keys, lambda _, task: replace(task, pin=None))

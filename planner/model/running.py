"""A project's two states: a draft follows every edit, and a running line is changed only by a deliberate act."""

from collections.abc import Mapping
from decimal import Decimal

from planner.model.project import Assignment, Balance, Line, Project, Task, TaskKey, replace
from planner.model.simultaneous import gathered


def is_running(project: Project) -> bool:
    return project.balance is not None and not project.balance.draft


def with_baseline(project: Project) -> Project:
    """While a running line is edited, its *baseline* is what the floor runs today, which changes are counted from.

    It is kept in `previous_balance` and `previous_lines`, and this fills them in where they are missing.
    """
    previous = project.previous_balance or project.home_balance
    lines = (project.previous_lines or project.lines) if previous else ()
    if previous is project.previous_balance and lines is project.previous_lines and (project.balance or not previous):
        return with_first_staff_recorded(project)
    project = replace(project, balance=project.balance or previous, previous_balance=previous, previous_lines=lines)
    return with_first_staff_recorded(project)


def with_first_staff_recorded(project: Project) -> Project:
    """Naming the workers of a line that named none changes nothing on the floor.

    So once every station has its worker, they and their skills are written into the baseline too.
    """
    now, previous = project.balance, project.previous_balance
    if not (project.workers and now and previous) or now.draft or any(setup.workers for setup in previous.stations):
        return project
    staffed, tasks = now.setups, dict(project.tasks())
    if not staffed or any(len(setup.workers) < setup.copies for setup in staffed.values()):
        return project

    def skilled(line: Line, task: Task) -> Task:
        today = tasks.get(TaskKey(line.id, task.id), task)
        return replace(task, worker_times=today.worker_times, worker_paces=today.worker_paces)

    staff = {n: staffed[n].workers[: setup.copies] for n, setup in previous.setups.items() if n in staffed}
    models = {line.id: line.models for line in project.lines}
    lines = tuple(
        # Own times are given by model, so they fit only a line whose models are the same.
        replace(line, tasks=tuple(skilled(line, t) for t in line.tasks)) if models.get(line.id) == line.models else line
        for line in project.previous_lines
    )
    return replace(project, previous_balance=previous.with_workers(staff), previous_lines=lines)


def with_guesses_corrected(project: Project, guessed: Mapping[str, Decimal]) -> Project:
    """The floor never ran at a cycle time that an import guessed, so the first one entered reaches the baseline."""
    now, previous = project.balance, project.previous_balance
    if not (now and previous):
        return project
    told = {
        line: now.cycle_times[line]
        for line, guess in guessed.items()
        if previous.cycle_times.get(line) == guess != now.cycle_times.get(line, guess)
    }
    if not told:
        return project
    lines = tuple(replace(line, cycle_time=told.get(line.id, line.cycle_time)) for line in project.previous_lines)
    previous = replace(previous, cycle_times=previous.cycle_times | told)
    return replace(project, previous_balance=previous, previous_lines=lines)


def without_idle_baseline(project: Project) -> Project:
    """The reverse of `with_baseline`, for the file: the baseline is written only where it differs."""
    if project.previous_lines and _timed(project.previous_lines) != _timed(project.lines):
        return project
    if project.balance is None or project.balance == project.previous_balance:
        return replace(project, balance=project.previous_balance, previous_balance=None, previous_lines=())
    return replace(project, previous_lines=())


def _timed(lines: tuple[Line, ...]) -> list[object]:
    """What a balance's timing depends on."""
    return [
        (
            (line.id, line.cycle_time, line.models, line.simultaneous),
            [(t.id, t.ways, t.predecessors, t.groups, t.side, t.worker_times, t.worker_paces) for t in line.tasks],
        )
        for line in lines
    ]


def declared_running(project: Project) -> Project:
    """The balance becomes what the floor runs, at its cycle times, and changes are counted afresh from it."""
    assert project.balance is not None
    balance = replace(project.balance, draft=False)
    project = project.with_cycle_times(balance.cycle_times)
    return replace(project, balance=balance, previous_balance=balance, previous_lines=project.lines)


def next_revision(project: Project) -> str:
    """The next number or letter. No revision counts as 1, and any other code is left unchanged."""
    revision = project.revision or "1"
    if revision.isdecimal():
        revision = str(int(revision) + 1).zfill(len(revision))
    elif len(revision) == 1 and "a" <= revision.lower() < "z":
        revision = chr(ord(revision) + 1)
    return revision


def put_into_effect(project: Project) -> Project:
    """The change order has been carried out, so the work sheets get their next revision."""
    return replace(declared_running(project), revision=next_revision(project))


def as_draft(project: Project) -> Project:
    balance = project.balance and replace(project.balance, draft=True)
    return replace(
        project, balance=balance, previous_balance=None, previous_lines=(), goal=project.goal.without_moves()
    )


def closed_up(project: Project) -> Project:
    """A draft without empty positions, unless pins or posts hold it to its numbers."""
    balance = project.balance
    if balance is None or not balance.draft or any(task.pin and task.pin.position for _, task in project.tasks()):
        return project
    if any(worker.held_at for worker in project.workers):
        return project
    used = {position: n for n, position in enumerate(sorted({a.position for a in balance.assignments}), start=1)}
    if len(used) == max(used, default=0):
        return project
    assignments = tuple(replace(a, position=used[a.position]) for a in balance.assignments)
    return replace(project, balance=replace(balance, assignments=assignments))


def with_ways_in_force(project: Project) -> Project:
    """A task whose alternative has been edited away stays where it is, and is done in its first way."""
    if project.balance is None:
        return project
    tasks = dict(project.tasks())

    def in_force(a: Assignment) -> Assignment:
        task = tasks.get(a.key)
        if task is None or not (task.alternatives or a.equipment or a.assistant) or task.way(a.equipment, a.assistant):
            return a
        return replace(a, equipment=task.ways[0].equipment, assistant=task.ways[0].assistant)

    return replace(
        project, balance=replace(project.balance, assignments=tuple(map(in_force, project.balance.assignments)))
    )


def with_starts_gathered(project: Project) -> Project:
    """An edit may put a task between two that start together. Closing that gap changes no station's own order."""
    if project.balance is None:
        return project
    return replace(
        project, balance=replace(project.balance, assignments=gathered(project, project.balance.assignments))
    )


def with_station_name(project: Project, station: int, name: str) -> Project:
    """The previous balance gets the name too, since renaming a station changes nothing on the floor."""

    def named(balance: Balance | None) -> Balance | None:
        if balance is None or all(a.station != station for a in balance.assignments):
            return balance
        # A station that has been closed lets go of its name.
        open_now = {a.station for a in balance.assignments} if balance is project.balance else set()
        freed = {number: "" for number, own in balance.names.items() if own == name and number not in open_now}
        return balance.with_names(freed | {station: name})

    return replace(project, balance=named(project.balance), previous_balance=named(project.previous_balance))

"""Changes to what a project allows its stations: copies, room at a workplace, simultaneous tasks and limits."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from decimal import Decimal

from planner.model import edits
from planner.model.errors import InputError
from planner.model.layout import table_of
from planner.model.project import Line, Project, Task, TaskKey, replace
from planner.model.simultaneous import simultaneous_fault


def with_copies_anywhere(project: Project, copies: int | None) -> Project:
    return replace(project, lines=tuple(replace(line, max_copies=copies) for line in project.lines))


def favoured_with_copies(project: Project) -> list[TaskKey]:
    """The tasks whose own `max_copies` is above what some other task gets from its line."""
    usual = (line.max_copies or 1 for line in project.lines if any(not task.max_copies for task in line.tasks))
    least = min(usual, default=project.most_copies)
    return [key for key, task in project.tasks() if (task.max_copies or 1) > least]


def with_copies_for_all(project: Project) -> Project:
    """Every line allows the most copies that any task does. A task with a lower number of its own keeps it."""
    plain = edits.change_tasks(project, set(favoured_with_copies(project)), lambda _, t: replace(t, max_copies=None))
    return with_copies_anywhere(plain, project.most_copies)


def with_copies_round(project: Project, key: TaskKey, copies: int) -> Project:
    """Allow so many copies of whichever station does this task."""
    return edits.change_tasks(project, {key}, lambda _, task: replace(task, max_copies=copies))


def with_room(project: Project, line_id: str, operators: int) -> Project:
    """With room for at least so many at each of the line's workplaces."""
    line = project.line(line_id)
    return project.with_line(replace(line, operators_per_workplace=max(operators, line.operators_per_workplace)))


def starting_together(line: Line, ids: Collection[str]) -> Line:
    """A task can be in only one list, so the lists that these tasks are in become one, which comes last."""
    touched = [members for members in line.simultaneous if set(members) & set(ids)]
    joint = tuple(dict.fromkeys([*(task for members in touched for task in members), *ids]))
    line = replace(line, simultaneous=(*(members for members in line.simultaneous if members not in touched), joint))
    if fault := simultaneous_fault(line):
        raise InputError(fault)
    return line


def room_needed(project: Project, line: Line, members: Collection[str]) -> int:
    """The operators that one workplace must hold for these tasks to start together."""
    index = [own.id for own in project.lines].index(line.id)
    sides = {place.side for place in table_of(project).workplaces if place.line == index}
    bound = Counter(task.side for task in line.tasks if task.id in members and task.side in sides)
    return max([math.ceil(len(members) / len(sides)), *bound.values()])


def with_station_limits(project: Project, limits: Mapping[str, Decimal], renamed: Mapping[str, str]) -> Project:
    """`renamed` maps old names to new. The burdens of a limit that is removed stay, in case it comes back."""

    def adjusted(task: Task) -> Task:
        burdens = {renamed.get(name, name): amount for name, amount in task.burdens.items()}
        if len(burdens) < len(task.burdens):
            raise InputError(f"task {task.id} already has a burden of that name")
        return replace(task, burdens=burdens)

    if any(old != new for old, new in renamed.items()):
        project = edits.change_tasks(project, {k for k, t in project.tasks() if t.burdens}, lambda _, t: adjusted(t))
    return replace(project, station_limits=dict(limits))

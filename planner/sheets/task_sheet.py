"""A project's tasks as a table."""

from collections.abc import Iterable

from planner.model.numbers import show
from planner.model.project import Line, Project, Task
from planner.sheets.datasheet import Datasheet, Value, list_text
from planner.sheets.wording import burden_names, pin_text, with_unit


def task_sheet(project: Project) -> Datasheet:
    """One row for each way of doing a task, in the form that the table import reads."""
    models = list(dict.fromkeys(model.id for line in project.lines for model in line.models))
    time = with_unit("Time", project)
    headers = (
        "Line",
        "Task",
        "Name",
        time,
        *(f"{time}: {model}" for model in models),
        "Predecessors",
        "Side",
        "Groups",
    )
    headers += ("Equipment", "Assistant", "Value class", "Pin", "Max copies", "Simultaneous with", "Variation (%)")
    burdens = burden_names(project)
    headers += tuple(f"Burden: {name}" for name in burdens)
    rows = [
        (*row, task.max_copies, _partners(line, task), _variation(line, task), *map(task.burdens.get, burdens))
        for line in project.lines
        for task in line.tasks
        for row in _task_rows(line, task, models)
    ]
    # A dummy last row keeps the Predecessors column even if it is empty.
    kept = Datasheet(
        "Tasks", headers, [*rows, tuple("x" if header == "Predecessors" else None for header in headers)]
    ).without_empty_columns()
    return Datasheet("Tasks", kept.headers, kept.rows[:-1])


def _variation(line: Line, task: Task) -> Value:
    """A percentage below 1 is written with its % sign, or the import would read 0.5 as 50 %."""
    percent = task.variation if task.variation is not None else line.variation or None
    return f"{show(percent)} %" if percent and percent < 1 else percent


def _partners(line: Line, task: Task) -> str | None:
    return list_text([other for own in line.simultaneous if task.id in own for other in own if other != task.id])


def _task_rows(line: Line, task: Task, models: list[str]) -> Iterable[tuple[Value, ...]]:
    for way in task.ways:
        own = dict(zip((model.id for model in line.models), line.model_times(way.time), strict=False))
        times = (
            (None, *map(own.get, models))
            if isinstance(way.time, dict) and own
            else (line.model_times(way.time)[0], *[None] * len(models))
        )
        lists = list_text(task.predecessors), None if task.side == "E" else task.side, list_text(task.groups)
        yield (
            line.id,
            task.id,
            task.name,
            *times,
            *lists,
            way.equipment,
            "yes" if way.assistant else None,
            task.value,
            pin_text(task.pin),
        )

"""A task as a row of texts, and typed texts back into the project."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, cast, get_args

from planner.charts.graph import time_range
from planner.files.tables.lists import IdLists, names_in
from planner.files.tables.tasks import is_nothing, parse_pin
from planner.files.tables.words import kind_of_word
from planner.gui.numbers import number_text, read_number, read_percent, read_up_to
from planner.model import edits
from planner.model.errors import InputError
from planner.model.limits import MAX_COPIES
from planner.model.precedence import find_loop, spell_loop
from planner.model.project import Line, Project, Task, TaskSide, ValueClass, replace
from planner.model.simultaneous import simultaneous_fault
from planner.sheets.datasheet import list_text
from planner.sheets.wording import pin_text, with_unit


class Column(NamedTuple):
    field: str
    title: str
    model: int = 0


ID, NAME = Column("id", "Task"), Column("name", "Name")
PREDECESSORS, STATION = Column("predecessors", "Predecessors"), Column("station", "Station")
KEY_POINTS = Column("key_points", "Key points")
COPIES = Column("max_copies", "Copies, at most")
VARIATION = Column("variation", "Variation (%)")
DETAILS = (
    PREDECESSORS,
    Column("side", "Side"),
    Column("groups", "Groups"),
    Column("value", "Value class"),
    Column("pin", "Pin"),
    KEY_POINTS,
)
COSMETIC = ("name", "value", "key_points", "extras", "variation")
NUMERIC = ("time", "max_copies", "burdens", "variation")
OPTIONAL = frozenset({"max_copies", "burdens", "variation", "extras"})
"""The fields whose columns are there only while they are used."""
CHOICES = {"side": ("E", "L", "R"), "value": ("", *get_args(ValueClass))}


def columns_of(project: Project, line: Line, *, with_variation: bool = False) -> list[Column]:
    time = with_unit("Time", project)
    times = [Column("time", f"{time}: {model.id}", m) for m, model in enumerate(line.models)] or [Column("time", time)]
    extras = dict.fromkeys(header for task in line.tasks for header in task.extras)
    copies = [COPIES] * bool(line.max_copies or any(task.max_copies for task in line.tasks))
    burdens = dict.fromkeys([*project.station_limits, *(name for task in line.tasks for name in task.burdens)])
    manning = [*copies, *(Column("burdens", name) for name in burdens)]
    varies = with_variation or line.variation or any(task.variation is not None for task in line.tasks)
    optional = [*manning, *[VARIATION] * bool(varies), *(Column("extras", header) for header in extras)]
    return [ID, NAME, *times, *DETAILS, *optional, STATION]


def text_in(line: Line, task: Task, column: Column) -> str:
    if column.field == "time":
        first = line.model_times(task.ways[0].time)[column.model]
        return time_range(line, task) if len(task.ways) > 1 else number_text(first)
    if column.field == "extras":
        return task.extras.get(column.title, "")
    if column.field in NUMERIC:
        return number_text(task.burdens.get(column.title) if column.field == "burdens" else getattr(task, column.field))
    if column.field in ("predecessors", "groups"):
        return list_text(getattr(task, column.field))
    return pin_text(task.pin) if column.field == "pin" else getattr(task, column.field, None) or ""


@dataclass
class Typing:
    """The outcome of typing into cells."""

    project: Project
    ids: dict[int, str]
    """By row, the id of its task."""
    faults: dict[tuple[int, Column], InputError]


def typed_into(
    project: Project, line_id: str, ids: Mapping[int, str], texts: Mapping[tuple[int, Column], str]
) -> Typing:
    """Take in every text that can be. A row with no id in `ids` is a new task."""
    outcome = Typing(project, dict(ids), {})
    _name_rows(outcome, line_id, {row: texts.get((row, ID)) for row, _ in texts})
    line = outcome.project.line(line_id)
    before = {task.id: task for task in line.tasks}
    tasks, lists = dict(before), IdLists(before)
    numbers = {text for (_, column), text in texts.items() if column.field in NUMERIC}
    for (row, column), text in texts.items():
        if column not in (ID, STATION):
            try:
                tasks[outcome.ids[row]] = _with_text(
                    line, tasks[outcome.ids[row]], column, text.strip(), lists, numbers
                )
            except InputError as error:
                outcome.faults[row, column] = error
    relinked = {outcome.ids[row]: row for row, column in texts if column == PREDECESSORS}
    while relinked and (loop := find_loop(list(tasks.values()))):
        culprit = max(
            (task for task in loop if tasks[task].predecessors != before[task].predecessors), key=relinked.__getitem__
        )
        outcome.faults[relinked[culprit], PREDECESSORS] = InputError(f"that would close a loop: {spell_loop(loop)}")
        tasks[culprit] = replace(tasks[culprit], predecessors=before[culprit].predecessors)
    if simultaneous_fault(replace(line, tasks=tuple(tasks.values()))):
        _refuse_clashes(outcome, line, tasks, [cell for cell in texts if cell[1].field in ("predecessors", "groups")])
    outcome.project = outcome.project.with_line(replace(line, tasks=tuple(tasks.values())))
    return outcome


def _refuse_clashes(outcome: Typing, line: Line, tasks: dict[str, Task], cells: list[tuple[int, Column]]) -> None:
    """Enter the links and groups again one by one, and leave out those that keep tasks from starting together."""
    before, typed = {task.id: task for task in line.tasks}, dict(tasks)

    def take(row: int, column: Column, source: Mapping[str, Task]) -> None:
        name = outcome.ids[row]
        tasks[name] = replace(tasks[name], **{column.field: getattr(source[name], column.field)})

    for row, column in cells:
        take(row, column, before)
    for row, column in cells:
        take(row, column, typed)
        if fault := simultaneous_fault(replace(line, tasks=tuple(tasks.values()))):
            outcome.faults[row, column] = InputError(f"with that, {fault}")
            take(row, column, before)


def _name_rows(outcome: Typing, line_id: str, wanted: dict[int, str | None]) -> None:
    line = outcome.project.line(line_id)
    names = {
        row: text.strip()
        for row, text in wanted.items()
        if text is not None and text.strip() != outcome.ids.get(row, "")
    }
    # Ids may be swapped or shifted in one paste, so a refusal can take away a name that another row counted on.
    while True:
        taken = {task.id for task in line.tasks} - {outcome.ids.get(row) for row in names}
        for row, name in names.items():
            if not name or name in taken:
                outcome.faults[row, ID] = InputError(
                    f"there is already a task {name}" if name else "a task needs an id"
                )
                del names[row]
                break
            taken.add(name)
        else:
            break
    if renamed := {outcome.ids[row]: name for row, name in names.items() if row in outcome.ids}:
        outcome.project = edits.rename_tasks(outcome.project, line_id, renamed)
    fresh = (name for name in edits.free_task_ids(line) if name not in taken)
    new = {row: names.get(row) or next(fresh) for row in sorted(wanted) if row not in outcome.ids}
    outcome.project = edits.add_tasks(
        outcome.project, line_id, (Task(name, edits.DEFAULT_TIME) for name in new.values())
    )
    outcome.ids |= names | new


def _with_text(line: Line, task: Task, column: Column, text: str, lists: IdLists, numbers: set[str]) -> Task:
    if text == text_in(line, task, column):
        return task
    match column.field:
        case "time":
            return _with_time(line, task, column.model, read_number(text or "0", among=numbers))
        case "max_copies":
            return replace(task, max_copies=read_up_to(text, MAX_COPIES))
        case "variation":
            return replace(task, variation=read_percent(text, numbers) if text else None)
        case "burdens":
            others = {name: amount for name, amount in task.burdens.items() if name != column.title}
            return replace(
                task, burdens=task.burdens | {column.title: read_number(text, among=numbers)} if text else others
            )
        case "predecessors":
            return replace(task, predecessors=tuple(lists.read(text, task.id)[0]))
        case "side":
            return replace(task, side=cast(TaskSide, _word(text, "sides", "L, R or E") or "E"))
        case "value":
            initial = {"v": "value-adding", "n": "necessary", "w": "waste"}.get(text.lower())
            return replace(
                task,
                value=cast(
                    ValueClass | None, initial or _word(text, "values", "value-adding, necessary or waste (v, n or w)")
                ),
            )
        case "groups":
            # "Cabin" typed for "cabin" would make a second group, which would keep nobody out of the first.
            known = {group.casefold(): group for other in line.tasks if other.id != task.id for group in other.groups}
            return replace(task, groups=tuple(dict.fromkeys(known.get(own.casefold(), own) for own in names_in(text))))
        case "extras":
            return replace(
                task, extras={header: own for header, own in (task.extras | {column.title: text}).items() if own}
            )
        case "pin":
            return replace(task, pin=parse_pin(text))
        case _:
            return replace(task, **{column.field: text})


def _word(text: str, section: str, expected: str) -> str | None:
    word = kind_of_word(text, section)
    if word is None and not is_nothing(text):
        raise InputError(f'"{text}" is not {expected}')
    return word


def _with_time(line: Line, task: Task, model: int, number: Decimal) -> Task:
    if len(task.ways) > 1:
        raise InputError("this task has alternatives; change their times in the side panel")
    times = list(line.model_times(task.ways[0].time))
    times[model] = number
    time = line.time_from(times)
    return (
        replace(task, alternatives=(replace(task.ways[0], time=time),))
        if task.alternatives
        else replace(task, time=time)
    )

"""From a project to its sheets."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from planner.files.project_file import FORMAT
from planner.files.project_workbook.cells import ID, OPTIONAL_TEXT
from planner.files.project_workbook.schema import (
    FORMAT_HEADER,
    HELP_TITLE,
    ORDER,
    PROJECT,
    SCENARIO,
    SETTING,
    TABLES,
    Column,
    Table,
)
from planner.model.project import Project
from planner.sheets.datasheet import Datasheet, Value

Shown = Callable[[Any], Sequence[Value]]
"""For a record, the cells of its table's `shown` columns."""

_HELP = Datasheet(
    HELP_TITLE,
    ("Edit this workbook, then open it in Line Planner",),
    [
        ("Sheets with a blue tab hold the project. The others are results, and are not read back.",),
        ("Rows may be added, removed and sorted. Keep the headers and the names of the sheets.",),
        ("Order gives the order of the lines and the order of work. Use 2.5 to go between 2 and 3.",),
        ("Tasks: repeat a task's row to give it alternatives, with other equipment, assistant and time.",),
        ('Tasks: for a time per model, list the models on Models and add columns such as "Time: A".',),
        ("Together and Apart: each row is one list of tasks, such as 3, 5.",),
        ("Resources: give a station cost to count costs. An empty limit means no limit.",),
        ("Assignments: Name, Start and End are not read back. Remove every row to drop the balance.",),
        ("Station setup: give a station's number from Assignments a name of your own, such as OP30.",),
    ],
)


class _Row(NamedTuple):
    scenario: str
    owner: Any
    number: int
    record: Any
    way: Any


def project_sheets(project: Project, shown: Mapping[Table, Shown]) -> list[Datasheet]:
    sheets = []
    for table in TABLES:
        rows = list(_rows(table, project, ""))
        if rows or table.always:
            sheets.append(_sheet(table, rows, project.time_unit, shown.get(table)))
    for table in TABLES:
        if rows := [row for scenario in project.scenarios for row in _rows(table, scenario.project, scenario.name)]:
            sheets.append(_sheet(table, rows, "", None))
    return [*sheets, _HELP]


def _field(record: Any, path: str) -> Any:
    for name in filter(None, path.split(".")):
        record = None if record is None else getattr(record, name)
    return record


def _rows(table: Table, project: Project, scenario: str) -> Iterator[_Row]:
    for owner in _field(project, table.owner.path) if table.owner else [project]:
        if (found := _field(owner, table.path)) is not None:
            for number, record in enumerate([found] if table.single else found, start=1):
                for way in record.ways if table.has_ways else [None]:
                    yield _Row(scenario, owner, number, record, way)


def _sheet(table: Table, rows: list[_Row], unit: str, shown: Shown | None) -> Datasheet:
    of_scenarios = bool(rows and rows[0].scenario)
    cells: dict[str, list[Value]] = {}
    if of_scenarios:
        cells[SCENARIO] = [ID.write(row.scenario) for row in rows]
    elif table.single:
        cells[SETTING] = ["Value"]
    if table.owner and table.owner.id_column:
        cells[table.owner.id_column.header] = [ID.write(row.owner.id) for row in rows]
    text_headers = set(cells)
    for column in table.columns:
        own = _cells(column, rows, unit)
        cells |= own
        text_headers |= set(own) if column.kind.is_text else set()
    if table.ordered:
        cells[ORDER] = [row.number for row in rows]
    if shown:
        cells |= zip(table.shown, map(list, zip(*(shown(row.record) for row in rows), strict=True)), strict=False)
    if table is PROJECT and not of_scenarios:
        cells[FORMAT_HEADER] = [FORMAT]
    title = table.scenario_title if of_scenarios else table.title
    if table.single:
        first, *settings = ((header, *(values or [None])) for header, values in cells.items())
        return Datasheet(title, tuple(map(str, first)), settings, editable=True)
    return Datasheet(
        title, tuple(cells), list(zip(*cells.values(), strict=True)), frozenset(text_headers), editable=True
    )


def _cells(column: Column, rows: list[_Row], unit: str) -> dict[str, list[Value]]:
    """By header: the column's own cells, then those for each key of a mapping."""

    def written(value: Any) -> Value:
        return None if value is None else column.kind.write(value)

    values = [_field(row.way if column.of_way else row.record, column.path) for row in rows]
    if not column.always and all(value == column.default for value in values):
        return {}
    if column.required:
        values = [0 if value == {} else value for value in values]  # A time for no model at all.
    # The unit is only a reminder, so one that would make the header hard to read back is left out.
    header = f"{column.header} ({unit})" if column.in_time_unit and unit.isalpha() else column.header
    cells = {header: [None if isinstance(own, dict) else written(own) for own in values]} if column.plain else {}
    mappings = [value if isinstance(value, dict) else {} for value in values]
    for key in dict.fromkeys(key for mapping in mappings for key in mapping):
        cells[f"{header}: {OPTIONAL_TEXT.write(key)}"] = [written(mapping.get(key)) for mapping in mappings]
    return cells

"""Workbooks of release 1.0 held part of the project, spread over their result sheets. This lays them out anew."""

import re
from collections.abc import Sequence
from dataclasses import replace

from planner.files.project_workbook.cells import LIST, TEXT
from planner.files.tables.grid import Cell, Sheet, text_of, tidy
from planner.model.errors import InputError

_LINE_HEADERS = {"Line", "Layout", "Cycle time", "Balanced at", "Mix", "Model", "Share"}
_LACKS = (
    "This workbook is from Line Planner 1.0, which left out zoning, demand, some of the goal's limits, the previous "
    "balance and scenarios."
)
Row = dict[str, Cell]


def _text(cell: Cell) -> Cell:
    return str(TEXT.write(cell)) if isinstance(cell, str) else cell


def _tidy_list(cell: Cell) -> Cell:
    """An id lost the spaces around it in its own cell, but not inside a quoted list."""
    try:
        return str(LIST.write([tidy(item) for item in LIST.read(cell)]))
    except InputError:
        return cell


_REQUOTE = dict.fromkeys(("Line", "Task", "Name", "Model", "Equipment", "Value"), _text) | {"Predecessors": _tidy_list}


def is_first_release(sheets: Sequence[Sheet]) -> bool:
    return any(sheet.name == "Lines" and sheet.rows and set(sheet.rows[0]) >= _LINE_HEADERS for sheet in sheets)


def upgraded(sheets: Sequence[Sheet], notes: list[str]) -> list[Sheet]:
    """Rows and columns keep their places wherever they can, so that a fault names the user's own cell."""
    notes.append(_LACKS)
    old = {sheet.name: _requoted(sheet) for sheet in sheets}
    lines, resources = _rows(old.get("Lines")), _rows(old.get("Resources"))
    costs = _costs(resources, _rows(old.get("Stations")))
    unit = _unit(old.get("Tasks"), [TEXT.read(text_of(line["Model"])) for line in lines])
    new = [
        _settings("Project", _project(lines, _rows(old.get("Summary")), resources, unit)),
        _kept(old["Lines"], _first_of_each_line(lines), "Line", "Cycle time", "Mix"),
        _kept(
            old["Lines"], [row if row["Model"] != "" else {} for row in lines], "Line", "Model", "Share", name="Models"
        ),
        _settings("Resources", costs),
        Sheet("Equipment", [["Equipment", "Available", "Cost"], *_equipment(resources)]),
        *([_tasks(old["Tasks"], unit)] if "Tasks" in old else []),
    ]
    return list((old | {sheet.name: sheet for sheet in new}).values())


def _requoted(sheet: Sheet) -> Sheet:
    """Text was written bare, so any quotation marks around it are part of it."""
    if not sheet.rows:
        return sheet
    columns = [_REQUOTE.get(text_of(header), lambda cell: cell) for header in sheet.rows[0]]
    rows = [[requote(cell) for requote, cell in zip(columns, row, strict=True)] for row in sheet.rows[1:]]
    return replace(sheet, rows=[sheet.rows[0], *rows])


def _rows(sheet: Sheet | None) -> list[Row]:
    return [dict(zip(map(text_of, sheet.rows[0]), row, strict=True)) for row in sheet.rows[1:]] if sheet else []


def _settings(name: str, settings: Row) -> Sheet:
    return Sheet(name, [[header, value] for header, value in settings.items()])


def _kept(sheet: Sheet, rows: list[Row], *headers: str, name: str = "") -> Sheet:
    """The rows, with the other columns blank."""
    top = [text_of(cell) if cell in headers else "" for cell in sheet.rows[0]]
    return Sheet(name or sheet.name, [[*top], *([row.get(h, "") if h else "" for h in top] for row in rows)])


def _first_of_each_line(lines: list[Row]) -> list[Row]:
    first = {row["Line"]: row for row in reversed(lines)}
    return [row if first[row["Line"]] is row else {} for row in lines]


def _project(lines: list[Row], summary: list[Row], resources: list[Row], unit: str) -> Row:
    figures = {row.get("Figure"): row.get("Value", "") for row in summary}
    most = next((_limit(row) for row in resources if row.get("Resource") == "Operators"), "")
    # The goal shows only in the verdict, and a shortest cycle cannot be sought without the limit on operators.
    verdict = text_of(figures.get("Result", ""))
    goal = "cost" if verdict.startswith("Cost") else "cycle_time" if verdict.startswith("Cycle") and most else ""
    return {
        "Name": figures.get("Project", ""),
        "Layout": next((row["Layout"] for row in lines if row["Layout"]), ""),
        "Time unit": _text(unit),
        "Minimise": goal,
        "Most operators": most,
        **{f"Balanced at: {text_of(row['Line'])}": row["Balanced at"] for row in lines if row["Balanced at"] != ""},
    }


def _limit(row: Row) -> Cell:
    return "" if row.get("Available") == "any" else row.get("Available", "")


def _costs(resources: list[Row], stations: list[Row]) -> Row:
    by_name = {row.get("Resource"): row for row in resources}
    if "Operators" not in by_name:
        return {}
    assistants = by_name.get("Assistants", {})
    # Only unshared equipment gives a station two units of one kind.
    doubled = any(re.search(r"(^|, )2 × ", text_of(row.get("Resources", ""))) for row in stations)
    return {
        "Station cost": by_name["Operators"].get("Cost each", ""),
        "Assistant cost": assistants.get("Cost each", ""),
        "Assistants available": _limit(assistants),
        "Share equipment": not doubled,
    }


def _equipment(resources: list[Row]) -> list[list[Cell]]:
    """A row with no cost is equipment that tasks use and the resources do not list."""
    named = ((text_of(row.get("Resource", "")), row) for row in resources if row.get("Cost each", "") != "")
    return [
        [_text(name.removeprefix("Equipment ").strip()), _limit(row), row["Cost each"]]
        for name, row in named
        if name.startswith("Equipment ")
    ]


def _unit(tasks: Sheet | None, models: list[str]) -> str:
    endings = "|".join(re.escape(f": {model}") for model in models)
    headers = map(text_of, tasks.rows[0] if tasks and tasks.rows else [])
    return next((match[1] for text in headers if (match := re.fullmatch(rf"Time \((.*?)\)(?:{endings})?", text))), "")


def _tasks(sheet: Sheet, unit: str) -> Sheet:
    def header(cell: Cell) -> Cell:
        name, colon, model = text_of(cell).replace(f"Time ({unit})", "Time", 1).partition(": ")
        return f"{name}{colon}{_text(model.strip())}"

    return replace(sheet, rows=[[*map(header, sheet.rows[0])], *sheet.rows[1:]]) if sheet.rows else sheet

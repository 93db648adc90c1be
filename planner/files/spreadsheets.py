"""Writes workbooks and CSV files. Text is always written as text, never as a formula."""

import csv
import io
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import xlsxwriter

from planner.files.disk import replacing
from planner.files.tables.grid import column_letter
from planner.model.errors import InputError
from planner.model.limits import MAX_CELLS
from planner.sheets.datasheet import Datasheet, Value, exact_text

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS = 1_048_576, 16_384, 32_767
"""Excel's limits. XlsxWriter drops whatever is beyond them without a word."""
_TEMPLATE = Datasheet(
    "Tasks",
    (
        "Task",
        "Name",
        "Time (s)",
        "Predecessors",
        "Side",
        "Groups",
        "Equipment",
        "Current station",
        "Max copies",
        "People at once",
        "Simultaneous with",
        "Strain",
        "Variation (%)",
    ),
    [],
    frozenset({"Task", "Predecessors", "Groups", "Simultaneous with"}),
)
TEMPLATE_HELP = Datasheet(
    "How to fill it in",
    ("What goes in each column",),
    [
        (f"{column}: {advice}",)
        for column, advice in [
            ("Task", "A number or short code, different on every row."),
            ("Name", "Optional."),
            ("Time (s)", 'For several models, use one column each, headed "Time (s): A", "Time (s): B" and so on.'),
            ("Predecessors", "The tasks that must be done first, such as 3, 5. Leave it empty for none."),
            ("Side", "For a two-sided line: L, R, or E for either. Optional."),
            ("Groups", "Tasks with a group in common are never done on one workpiece at the same time. Optional."),
            ("Equipment", "Optional. To give a task alternatives, repeat its row with other equipment and times."),
            ("Current station", "Where the task is done today, to rebalance from. Optional."),
            ("Max copies", "How many operators may do it side by side, taking the workpieces in turn. Optional."),
            ("People at once", "2 for a task that takes two people, such as a lift. Optional."),
            ("Simultaneous with", "Other tasks that must start at the same moment, such as 8. Optional."),
            ("Strain", 'Points that add up at a station. For any other such amount, add "Burden: its name". Optional.'),
            ("Variation (%)", "The standard deviation in percent of the time, such as 10, for simulations. Optional."),
        ]
    ],
)


def write_template(path: Path) -> None:
    write_workbook(path, [_TEMPLATE, TEMPLATE_HELP])


def write_datasheet(path: Path, sheet: Datasheet) -> None:
    if path.suffix.lower() == ".csv":
        write_csv(path, sheet)
    else:
        write_workbook(path, [sheet])


def write_workbook(path: Path, sheets: Sequence[Datasheet]) -> None:
    for sheet in sheets:
        if excess := _excess(sheet):
            raise InputError(f"{path}: cannot be written: sheet {sheet.title}{excess}")
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        for sheet in sheets:
            page = _write_sheet(workbook, sheet)
            if sheet.title == "Stations" and sheet.rows:
                page.insert_chart(len(sheet.rows) + 2, 0, _load_chart(workbook, sheet))
    with replacing(path) as draft:
        draft.write_bytes(buffer.getvalue())


def _excess(sheet: Datasheet) -> str | None:
    """What Excel could not hold, or we could not read back."""
    rows, columns = len(sheet.rows) + 1, len(sheet.headers)
    for count, most, what in (
        (rows, _MOST_ROWS, "rows"),
        (columns, _MOST_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > most:
            return f" would have {count:,} {what}, and the limit is {most:,}"
    for number, row in enumerate([sheet.headers, *sheet.rows], start=1):
        for column, value in enumerate(row):
            # Excel counts in UTF-16, where an emoji is two characters.
            length = len(_not_markup(value).encode("utf-16-le", "replace")) // 2 if isinstance(value, str) else 0
            if length > _MOST_CHARACTERS:
                return (
                    f', cell {column_letter(column)}{number} ({sheet.headers[column][:40]}, "{str(value)[:20]}…") '
                    f"would have {length:,} characters, and Excel's limit is {_MOST_CHARACTERS:,}"
                )
    return None


def _write_sheet(workbook: Any, sheet: Datasheet) -> Any:
    page = workbook.add_worksheet(sheet.title)
    heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
    # As text, a list such as 2,3 typed later cannot turn into a number or a date.
    as_text = workbook.add_format({"num_format": "@"})
    top = int(bool(sheet.caption))
    if sheet.caption:
        page.write_string(0, 0, _not_markup(sheet.caption), workbook.add_format({"bold": True, "font_size": 13}))
    for column, header in enumerate(sheet.headers):
        longest = max([len(header), *(len(exact_text(row[column])) for row in sheet.rows[:500])])
        page.set_column(
            column, column, min(90, max(10, longest + 2)), as_text if header in sheet.text_headers else None
        )
        page.write_string(top, column, _not_markup(header), heading)
    for number, row in enumerate(sheet.rows, start=top + 1):
        for column, value in enumerate(row):
            if isinstance(value, int | float | Decimal):
                page.write_number(number, column, float(value))
            elif value:
                page.write_string(number, column, _not_markup(value))
    page.freeze_panes(top + 1, 0)
    if sheet.editable:
        page.set_tab_color("#0072B2")
    return page


def _not_markup(text: str) -> str:
    """XlsxWriter copies text of the form <r>…</r> into the file unescaped, taking it for rich text."""
    return text + " " if text.startswith("<r>") and text.endswith("</r>") else text


def _load_chart(workbook: Any, sheet: Datasheet) -> Any:
    def cells(column: int) -> list[str | int]:
        return [sheet.title, 1, column, len(sheet.rows), column]

    def first(word: str) -> int:
        return next(column for column, header in enumerate(sheet.headers) if header.startswith(word))

    load = first("Load")
    chart, cycle = workbook.add_chart({"type": "column"}), workbook.add_chart({"type": "line"})
    chart.add_series(
        {"name": "Load", "categories": cells(0), "values": cells(load), "fill": {"color": "#0072B2"}, "gap": 40}
    )
    cycle.add_series(
        {
            "name": "Cycle time",
            "categories": cells(0),
            "values": cells(first("Cycle")),
            "line": {"color": "#D55E00"},
        }
    )
    chart.combine(cycle)
    chart.set_title({"name": "Load per operator" if "Copies" in sheet.headers else "Load per station"})
    chart.set_x_axis({"name": "Station"})
    chart.set_y_axis({"min": 0, "name": [sheet.title, 0, load]})
    chart.set_size({"width": 900, "height": 380})
    return chart


def write_csv(path: Path, sheet: Datasheet) -> None:
    """With a byte-order mark, which Excel needs to read UTF-8."""
    with replacing(path) as draft, draft.open("w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file).writerows(map(not_formula, row) for row in (sheet.headers, *sheet.rows))


def not_formula(value: Value) -> str:
    """A spreadsheet would run such text as a formula; the apostrophe is its own mark for "this is text"."""
    return "'" + value if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else exact_text(value)

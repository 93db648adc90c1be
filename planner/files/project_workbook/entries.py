"""Reads the rows of one sheet as records, and remembers which cell each value came from."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from planner.files.project_workbook.cells import ID, NUMBER, OPTIONAL_TEXT
from planner.files.project_workbook.schema import FORMAT_HEADER, ORDER, SCENARIO, SETTING, Column, Table
from planner.files.tables.findings import Findings
from planner.files.tables.grid import Cell, Sheet, column_letter, text_of
from planner.model.errors import InputError, listing

SCENARIO_COLUMN = Column(SCENARIO, "", ID, required=True)
ORDER_COLUMN = Column(ORDER, "", NUMBER)
_HEADER = re.compile(r"([^(:]*)(?:\([^():]*\) *)?(?::(.*))?", re.DOTALL)
"""A name, then any unit in brackets, then any key after a colon."""


class Heading(NamedTuple):
    column: Column
    key: str | None = None


@dataclass(eq=False)
class Entry:
    """One row; on a sheet of settings, one column."""

    sheet: Sheet
    index: int
    headings: dict[Heading, int]
    values: dict[Column, Any] = field(default_factory=dict)
    """From the cells that are not empty."""

    def place(self, column: Column, key: str | None = None) -> str:
        at = self.headings.get(Heading(column, key))
        if at is None:
            return f"sheet {self.sheet.name}" if self.sheet.turned else self.sheet.place(self.index)
        row, letter = (at, self.index) if self.sheet.turned else (self.index, at)
        return f"sheet {self.sheet.name}, cell {column_letter(letter)}{row + 1}"

    def fault(self, column: Column, cause: str, key: str | None = None) -> str:
        return f"{self.place(column, key)} ({column.header}): {cause}"


def entries_of(sheet: Sheet, table: Table, findings: Findings, *, of_scenarios: bool) -> Iterator[Entry]:
    columns = [*table.columns, *[ORDER_COLUMN] * table.ordered, *[SCENARIO_COLUMN] * of_scenarios]
    if table.owner and table.owner.id_column:
        columns.append(table.owner.id_column)
    by_name = {column.header.casefold(): column for column in columns}
    if table.single:
        sheet = sheet.transposed()
    # A title may have been put above the headers.
    top = next((r for r, cells in enumerate(sheet.rows) if any(_heading(cell, by_name) for cell in cells)), None)
    if top is None:
        if any(cell != "" for cells in sheet.rows for cell in cells):
            findings.faults.append(
                f"sheet {sheet.name}: the headers are missing ({listing(c.header for c in columns)})"
            )
        return
    headings = _headings(sheet, top, table, by_name, findings)
    end = top + 2 if table.single and not of_scenarios else None
    for index, cells in enumerate(sheet.rows[top + 1 : end], start=top + 1):
        entry = Entry(sheet, index, headings)
        _fill(
            entry, {heading: cells[at] for heading, at in headings.items() if cells[at] != ""}, findings.faults.append
        )
        for (column, key), at in headings.items():
            if cells[at] == "" and (cause := sheet.broken.get((index, at))):
                findings.faults.append(entry.fault(column, cause, key))
        if entry.values.keys() - {ORDER_COLUMN}:
            yield entry


def _heading(cell: Cell, by_name: dict[str, Column]) -> Heading | None:
    match = _HEADER.fullmatch(text_of(cell))
    column = by_name.get(match[1].strip().casefold()) if match else None
    if match is None or column is None:
        return None
    if match[2] is None:
        return Heading(column) if column.plain else None
    return None if column.for_each is None else Heading(column, OPTIONAL_TEXT.read(match[2].strip()))


def _headings(
    sheet: Sheet, top: int, table: Table, by_name: dict[str, Column], findings: Findings
) -> dict[Heading, int]:
    headings: dict[Heading, int] = {}
    unknown = []
    for at, cell in enumerate(sheet.rows[top]):
        if heading := _heading(cell, by_name):
            if headings.setdefault(heading, at) != at:
                findings.faults.append(f'{Entry(sheet, top, {heading: at}).place(*heading)}: "{cell}" is there twice')
        elif cell not in (*table.shown, SETTING, FORMAT_HEADER) and any(row[at] != "" for row in sheet.rows[top + 1 :]):
            unknown.append(
                f'"{text_of(cell)}"'
                if cell != ""
                else f"row {at + 1}"
                if sheet.turned
                else f"column {column_letter(at)}"
            )
    if unknown:
        findings.notes.append(f"Not used on sheet {sheet.name}: {listing(unknown)}.")
    return headings


def _fill(entry: Entry, filled: dict[Heading, Cell], refuse: Callable[[str], None]) -> None:
    for (column, key), cell in filled.items():
        try:
            value = column.kind.read(cell)
            if key is None:
                entry.values[column] = value
            elif Heading(column) in filled:
                raise InputError(f"{entry.place(column)} is filled too; give one value for all, or one for each")
            else:
                entry.values.setdefault(column, {})[key] = value
        except InputError as error:
            refuse(entry.fault(column, str(error), key))

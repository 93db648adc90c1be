"""Rows, columns or a data frame, as the cells of a sheet. No library of data frames is imported."""

import datetime
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from planner.files.tables.grid import Cell, Sheet, tidy
from planner.library.arguments import as_plain, wrong
from planner.model.errors import InputError
from planner.model.limits import MAX_CELLS
from planner.sheets.datasheet import exact_text, list_text

_TABLE = "a data frame, a list of rows or of dicts, or a dict of columns"


def sheet_of(table: object) -> Sheet:
    rows = _rows(table)
    width = max(map(len, rows), default=0)
    if len(rows) * width > MAX_CELLS:
        raise InputError(f"the table has more than the limit of {MAX_CELLS:,} cells")
    return Sheet("", [[*map(_cell, row), *[""] * (width - len(row))] for row in rows])


def _rows(table: Any) -> list[list[object]]:
    if hasattr(table, "itertuples"):
        # An index that pandas has a name for is a column, often the ids.
        frame = table.reset_index() if any(name is not None for name in table.index.names) else table
        return [list(frame.columns), *map(list, frame.itertuples(index=False))]
    if hasattr(table, "iter_rows") and hasattr(table, "schema"):
        return [list(table.columns), *map(list, table.iter_rows())]
    if isinstance(table, Mapping) and all(map(_is_list, table.values())):
        return [list(table), *map(list, zip_longest(*table.values()))]
    rows: list[Any] = list(table) if _is_list(table) else [None]
    if rows and all(isinstance(row, Mapping) for row in rows):
        headers = list(dict.fromkeys(header for row in rows for header in row))
        return [headers, *([row.get(header) for header in headers] for row in rows)]
    if not all(map(_is_list, rows)):
        raise wrong("the table", table, _TABLE)
    return [list(row) for row in rows]


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _cell(value: object) -> Cell:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return value
    plain = as_plain(value)
    if isinstance(plain, list):
        return list_text(exact_text(item) for item in plain)
    if isinstance(plain, bool):
        return plain
    if isinstance(plain, int | Decimal):
        return "" if isinstance(plain, Decimal) and plain.is_nan() else float(plain)
    return tidy(str(plain))

"""A table of plain values, and how its cells read."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from planner.model.numbers import brief, show

Value = str | int | float | Decimal | None
"""A float is a time, which people read rounded and a spreadsheet keeps whole. A decimal is always shown whole."""


class Difference(Decimal):
    """A number that is read with its sign."""

    is_time: bool

    def __new__(cls, amount: Decimal, is_time: bool = False) -> "Difference":
        difference = super().__new__(cls, amount)
        difference.is_time = is_time
        return difference


@dataclass(frozen=True)
class Datasheet:
    title: str
    headers: tuple[str, ...]
    rows: Sequence[tuple[Value, ...]]
    text_headers: frozenset[str] = frozenset()
    """Columns in which whatever is typed later must stay text."""
    editable: bool = False
    """Whether a workbook's sheet is read back, and not merely a result."""
    footnote: str = ""
    """For under the table, in the terminal or a report."""
    caption: str = ""
    """For above the table in a workbook, where the sheet is handed out by itself."""

    def without_empty_columns(self) -> "Datasheet":
        kept = [c for c in range(len(self.headers)) if any(row[c] not in (None, "") for row in self.rows)]
        return self._with_columns(kept)

    def only(self, *headers: str) -> "Datasheet":
        return self._with_columns([c for c, header in enumerate(self.headers) if header in headers])

    def _with_columns(self, kept: list[int]) -> "Datasheet":
        return Datasheet(
            self.title, tuple(self.headers[c] for c in kept), [tuple(row[c] for c in kept) for row in self.rows]
        )


def cell_text(value: Value) -> str:
    """As people read it."""
    if isinstance(value, Difference):
        return ("+" if value > 0 else "-" if value else "") + (brief if value.is_time else show)(abs(value))
    return brief(value) if isinstance(value, float) else exact_text(value)


def exact_text(value: Value) -> str:
    if isinstance(value, float | Decimal):
        return show(value)
    return "" if value is None else str(value)


def list_text(items: Iterable[str]) -> str:
    """Ids as people type them, "3, 5"; in brackets and quotes where an id would make that ambiguous."""
    items = list(items)
    return (
        ", ".join(items)
        if all(re.fullmatch(r"[\w.-]+( [\w.-]+)*", item) for item in items)
        else json.dumps(items, ensure_ascii=False)
    )

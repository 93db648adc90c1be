"""A column as evidence: what its header says, and what its cells look like."""

import datetime
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from planner.files.tables.grid import Cell, column_letter, text_of
from planner.files.tables.guessing.study_words import quantity_named
from planner.files.tables.times import looks_like_time
from planner.files.tables.words import is_word, kind_mentioned, kind_of_word, mentions, simplified

MODEL_HEADER = re.compile(r"Time(?: \(.*?\))?: (.+)", re.DOTALL)
"""How our own workbook heads a model's times."""
_DIGITS = re.compile(r"[-+]?\d{0,15}[.,]?\d{1,15}")
_FACTOR = re.compile(rf"[x×]?({_DIGITS.pattern}) ?(?:[%x×]|/ ?([1-9]\d{{0,5}}))?")


@lru_cache(maxsize=4096)
def header_kind(header: str) -> str | None:
    if MODEL_HEADER.fullmatch(header):
        return "time"
    kind = kind_mentioned(header, "headers") if len(header) <= 80 else None
    if kind is None and _is_rate(header, "min"):
        return "unused"
    if kind in (None, "task") and header and any(map(_is_unit, re.findall(r"\w\w+|秒|초|분", header))):
        return "time"
    if kind == "predecessors" and is_word(header, "successors", "headers"):
        return "successors"
    if kind in ("id", "name") and mentions(header, "line", "headers"):
        return "line"
    if kind in ("id", "name") and mentions(header, "model") and not mentions(header, "task", "headers"):
        return None
    return kind


def _is_rate(header: str, unit: str = "h") -> bool:
    return any(kind_of_word(word, "units") in ("h", unit) for word in re.findall(r"/ ?(\w+)", header))


def _is_unit(word: str) -> bool:
    return simplified(word) not in ("sn", "h", "ms") and kind_of_word(word, "units") is not None


def is_nothing(text: str) -> bool:
    return not simplified(text) or is_word(text, "none")


def rough_number(cell: Cell) -> float | None:
    """Good enough to compare cells by. The times of tasks are read with more care."""
    if isinstance(cell, float):
        return cell if abs(cell) < 1e15 else None
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds()
    text = text_of(cell)
    if match := _FACTOR.fullmatch(text):
        return float(match[1].replace(",", ".")) / int(match[2] or 1)
    if not text or not looks_like_time(cell):
        return None
    number = 0.0
    for piece in text.split()[-1].split(":") if ":" in text else [text]:
        number = 60 * number + (float(match[0].replace(",", ".")) if (match := _DIGITS.search(piece)) else 0)
    return number


@dataclass(eq=False)
class Column:
    index: int
    header: str
    band: str
    """A header above this one, which it shares with its neighbours."""
    cells: list[Cell]
    """Of a sample of the rows that look like tasks; the same rows in every column."""
    has_broken_cells: bool = False

    @property
    def label(self) -> str:
        band = re.sub(r" ?[(\[].*?[)\]]", "", self.band)
        name = self.header if band in self.header else f"{band} {self.header}"
        return f'"{name}"' if self.header else f"column {column_letter(self.index)}"

    @property
    def title(self) -> str:
        return f"{self.band} {self.header}".strip()

    @cached_property
    def kind(self) -> str | None:
        """The role that the header suggests."""
        return header_kind(self.header) or header_kind(self.band)

    @cached_property
    def quantity(self) -> str | None:
        """What the header says that its numbers are."""
        above = "other" if _is_rate(self.header) else quantity_named(self.band)
        return above if above in ("other", "count", "allowance", "rating") else quantity_named(self.header) or above

    @cached_property
    def mentions_time(self) -> bool:
        return any(
            header_kind(text) == "time" or mentions(text, "time", "headers") for text in (self.header, self.band)
        )

    @cached_property
    def texts(self) -> list[str]:
        """Of the cells that hold more than a dash."""
        return [text for text in map(text_of, self.cells) if simplified(text)]

    @cached_property
    def numbers(self) -> list[float | None]:
        return list(map(rough_number, self.cells))

    @cached_property
    def values(self) -> list[float]:
        return [number for number in self.numbers if number is not None]

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * len(self.values) > sum(text == "0" or not is_nothing(text) for text in self.texts)

    @cached_property
    def step(self) -> float:
        """The place value of the last digit that its numbers use, such as 0.01. It bounds what rounding has done."""
        return next((10.0**-n for n in range(4) if all(abs(round(v, n) - v) < 1e-9 for v in self.values)), 1e-4)

    @property
    def variety(self) -> float:
        """1 if no two rows are alike and none is empty."""
        return len(set(self.texts)) / max(1, len(self.cells))

    @property
    def is_constant(self) -> bool:
        return len(self.texts) > 2 and len(set(self.texts)) == 1

    @property
    def rises(self) -> bool:
        return self.is_numeric and all(a <= b for a, b in pairwise(self.values))

    @property
    def starts_again(self) -> bool:
        """Numbers each section from the same first number."""
        falls = {b for a, b in pairwise(self.values) if b < a}
        return self.is_numeric and falls == {self.values[0]}

    @property
    def is_count(self) -> bool:
        """Whether it could count people or machines: small, in halves at the finest, and often 0 or 1."""
        values = self.values
        small = self.is_numeric and all(0 <= value <= 4 and value % 0.5 == 0 for value in values)
        return small and 3 * sum(value in (0, 1) for value in values) >= len(values)

    @property
    def is_numbering(self) -> bool:
        """Of rows or stations: whole numbers that go up in one size of step."""
        steps = {b - a for a, b in pairwise(self.values)} - {0}
        return self.is_numeric and self.step == 1 and len(self.values) > 3 and len(steps) == 1 and min(steps) > 0

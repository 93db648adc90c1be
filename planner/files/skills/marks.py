"""What the cells of a skill matrix say: a pace, a time, a tick, a level, or "cannot"."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from decimal import Decimal

from planner.files.skills.options import Kind
from planner.files.tables.grid import Cell, text_of
from planner.files.tables.times import looks_like_time
from planner.files.tables.words import is_word

_CANNOT = re.compile(r"[-–—−/.✗✘❌○◯☐∞]*|INF(?:INITY)?|N/?A|N\.A\.|CANNOT|0+(?:[.,]0+)? ?%?")
_TICKS = frozenset("✓✔✅☑√●•■×+*") | {"OK"}
_LADDERS = ("ILUO", "◔◑◕●", "EDCBA")
"""From the learner to the expert."""
_HIGHEST_LEVEL = 5
_PERCENTS = (30, 200)
HIGHEST_SHARE = 3
"""Where no pace is above this, they are shares of 1, which is how a spreadsheet keeps 85 %."""


def mark_of(cell: Cell) -> str:
    return unicodedata.normalize("NFKC", text_of(cell)).replace("\ufe0f", "").strip().upper()


def says_cannot(mark: str) -> bool:
    return bool(_CANNOT.fullmatch(mark)) or (mark.isalpha() and is_word(mark, "no"))


def is_tick(mark: str) -> bool:
    return mark in _TICKS or (mark.isalnum() and is_word(mark, "yes"))


def number_in(mark: str) -> Decimal | None:
    match = re.fullmatch(r"['+]?((?:[0-9]{1,9}(?:[.,][0-9]*)?|[.,][0-9]+)(?:E[-+]?0?[0-9])?) ?%?", mark)
    return Decimal(match[1].replace(",", ".")) if match else None


def _has_unit(cell: Cell) -> bool:
    """Whether it is a time with a unit, or a clock value. A bare number is neither, however it is spelt."""
    return looks_like_time(cell) and not re.fullmatch(r"[-+'\d.,E? ]+", mark_of(cell))


def near_standard(pairs: Sequence[tuple[Decimal, Decimal]]) -> bool:
    """Whether most of these numbers could be a worker's time for the standard time beside it."""
    return 5 * sum(standard / 2 <= number <= standard * 2 for number, standard in pairs) >= 3 * len(pairs)


def possible_kinds(cells: Sequence[tuple[Cell, Decimal]]) -> list[Kind]:
    """From the cells that do not say "cannot", each with its task's standard time. Only a single kind is an answer."""
    marks = [mark_of(cell) for cell, _ in cells]
    if all(map(is_tick, marks)):
        # Beside a check mark, an x may well be a cross.
        return ["levels"] if {"X", "×"} & set(marks) and set("✓✔✅☑√") & set(marks) else ["ticks"]
    if any(mark.endswith("%") for mark in marks):
        return ["percent"]
    if any(_has_unit(cell) for cell, _ in cells):
        return ["times"]
    pairs = [(number, standard) for cell, standard in cells if (number := number_in(mark_of(cell))) is not None]
    if 2 * len(pairs) < len(cells):
        return ["levels"]
    numbers = [number for number, _ in pairs]
    are_levels = all(number % 1 == 0 and number <= _HIGHEST_LEVEL for number in numbers)
    scale = 100 if max(numbers) <= HIGHEST_SHARE else 1
    are_paces = 10 * sum(_PERCENTS[0] <= number * scale <= _PERCENTS[1] for number in numbers) >= 9 * len(numbers)
    fits: dict[Kind, bool] = {
        "percent": are_paces and not are_levels,
        "times": near_standard(pairs),
        "levels": are_levels,
    }
    return [kind for kind, fit in fits.items() if fit] or ["percent", "times"]


def suggested_paces(levels: Collection[str]) -> dict[str, Decimal]:
    """A start for the user to correct: 100 for the highest level, and 10 less for each step down."""
    ladder = next((own for own in _LADDERS if set(levels) <= set(own)), None)
    if ladder is None and any(number_in(level) is None for level in levels):
        return {level: Decimal(100) for level in sorted(levels)}
    ranked = sorted(levels, key=lambda level: ladder.index(level) if ladder else number_in(level) or 0)
    return {level: Decimal(max(10, 100 - 10 * (len(ranked) - rank))) for rank, level in enumerate(ranked, start=1)}

"""Numbers as people type them, where "1,250" is a thousand times larger in Detroit than in Stuttgart."""

import locale
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from planner.model.errors import InputError
from planner.model.numbers import parse_number, show

_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
"""A mark with three digits after it may be a decimal mark or a thousands separator."""
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,' ])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,](\d*))?")
_ONE_SPACE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})


class AmbiguousNumber(InputError):
    """`readings` holds the number taken as thousands and as a decimal, each spelt so that it leaves no doubt."""

    def __init__(self, text: str, readings: tuple[str, str]) -> None:
        super().__init__(f'"{text}" could be {readings[0]} or {readings[1]}; write the one that you mean')
        self.readings = readings


@dataclass(frozen=True)
class NumberStyle:
    """How the user's system writes numbers. It decides only what the spelling itself leaves open."""

    decimal: str = "."
    thousands: str = ""

    def write(self, number: Decimal | float) -> str:
        return show(number).replace(".", "," if self.decimal == "," else ".")

    def read(self, text: str, *, positive: bool = False, among: Iterable[str] = ()) -> Decimal:
        """`among` are numbers pasted with this one. If they contradict the system's style, the user is asked."""
        text = text.strip().translate(_ONE_SPACE)
        if match := _EITHER.fullmatch(text):
            mark, shown = match[1], {_decimal_mark(other) for other in among} - {None}
            # Charts and reports write a decimal point everywhere, so a point is never taken for thousands unasked.
            if mark == self.thousands == "," and mark not in shown:
                text = text.replace(mark, "")
            elif mark != self.decimal or shown - {mark}:
                decimal = self.write(parse_number(text))
                raise AmbiguousNumber(text, (text.replace(mark, ""), decimal + "0" * bool(_EITHER.fullmatch(decimal))))
        elif match := _GROUPED.fullmatch(text):
            text = match[1].replace(match[2], "") + (f".{match[3]}" if match[3] else "")
        return parse_number(text, positive=positive)


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that this spelling gives away, if it does."""
    match = re.fullmatch(r"[\d.,' ]*([.,])\d+", text := text.strip())
    return match[1] if match and text.count(match[1]) == 1 and not _EITHER.fullmatch(text) else None


@cache
def system_style() -> NumberStyle:
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        locale.setlocale(locale.LC_NUMERIC, "")
        marks = locale.localeconv()
        return NumberStyle(str(marks["decimal_point"]), str(marks["thousands_sep"]))
    except locale.Error:
        return NumberStyle()
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)

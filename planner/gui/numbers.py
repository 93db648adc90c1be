"""Numbers in fields and cells, read and written as the user's system does."""

from collections.abc import Iterable
from decimal import Decimal

from PySide6.QtCore import QLocale

from planner.model.errors import InputError
from planner.model.limits import MAX_PERCENT
from planner.model.typed_numbers import NumberStyle


def number_style() -> NumberStyle:
    locale = QLocale()
    if locale.language() == QLocale.Language.C:
        return NumberStyle()
    return NumberStyle(locale.decimalPoint(), locale.groupSeparator())


def read_number(text: str, *, positive: bool = False, among: Iterable[str] = ()) -> Decimal:
    return number_style().read(text, positive=positive, among=among)


def read_count(text: str) -> int | None:
    """A whole number, or None for an empty text, which means no limit."""
    if not text.strip():
        return None
    number = read_number(text)
    if number != int(number):
        raise InputError(f"{text.strip()} is not a whole number")
    return int(number)


def read_up_to(text: str, most: int) -> int | None:
    count = read_count(text)
    if count is not None and not 1 <= count <= most:
        raise InputError(f"{count} is not from 1 to {most}")
    return count


def read_percent(text: str, among: Iterable[str] = ()) -> Decimal:
    """A variation or a drift, with or without its sign."""
    number = read_number(text.removesuffix("%").strip(), among=among)
    if number > MAX_PERCENT:
        raise InputError(f"{number_text(number)} % is more than {MAX_PERCENT} %")
    return number


def number_text(number: Decimal | float | None) -> str:
    return "" if number is None else number_style().write(number)

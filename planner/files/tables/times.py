"""Reads a column of times: numbers in any local spelling, with units, or clock values."""

import datetime
import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

from planner.files.tables.grid import Cell, text_of
from planner.files.tables.options import TableOptions
from planner.files.tables.words import kind_of_word, unit_in
from planner.model.errors import InputError
from planner.model.limits import MAX_NUMBER
from planner.model.numbers import SMALLEST, number_fault
from planner.model.takt import SECONDS_IN

_NUMBER = re.compile(r"([-+]?(?:\d[\d.,' ]{0,40}|[.,]\d{1,30})(?:[eE][-+]?\d{1,2})?) ?((?:[^\W\d]|[ั-๎])*)\.?\??")
"""A project plan marks an estimate with a question mark."""
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,4}):([0-5]\d(?:[.,]\d{1,6})?)")
_MINUTES_AND_SECONDS = re.compile(
    r"(\d{1,4}) ?(?:mins?|m|'|分|분|мин|menit|phút|นาที) ?(\d{1,2}) ?(?:secs?|s|\"|''|秒|초|сек|с|detik|giây|วินาที)?"
)
_HOURS_AND_MINUTES = re.compile(r"(\d{1,4}) ?(?:hrs?|h|時間|ч) ?([0-5]?\d) ?(?:mins?|m|分|мин)")
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


class DecimalDoubt(InputError):
    """A number reads in two ways until `TableOptions.decimal` is given."""


class ClockDoubt(InputError):
    """A clock value reads in two ways until `TableOptions.clock` is given."""


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'").lstrip("'")


def _number_and_unit(cell: Cell) -> tuple[str, str | None] | None:
    match = _NUMBER.fullmatch(_plain(cell)) if isinstance(cell, str) else None
    unit = (kind_of_word(match[2], "units") or kind_of_word(match[2], "calendar")) if match and match[2] else None
    return (match[1].strip(), unit) if match and (unit or not match[2]) else None


def _clock_seconds(cell: Cell) -> Decimal | None:
    """Text of two parts is minutes and seconds."""
    if isinstance(cell, datetime.timedelta):
        return Decimal(f"{cell.total_seconds():.3f}")
    if isinstance(cell, datetime.time):
        return Decimal(f"{cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6:.3f}")
    if isinstance(cell, str) and (match := _CLOCK.fullmatch(_plain(cell))):
        return int(match[1] or 0) * 3600 + int(match[2]) * 60 + Decimal(match[3].replace(",", "."))
    if isinstance(cell, str) and (match := _MINUTES_AND_SECONDS.fullmatch(_plain(cell))):
        return Decimal(int(match[1]) * 60 + int(match[2]))
    if isinstance(cell, str) and (match := _HOURS_AND_MINUTES.fullmatch(_plain(cell))):
        return Decimal(int(match[1]) * 3600 + int(match[2]) * 60)
    return None


def looks_like_time(cell: Cell) -> bool:
    return isinstance(cell, float) or _number_and_unit(cell) is not None or _clock_seconds(cell) is not None


class TimeReader:
    """What one cell means can hang on the others, so the whole of the time columns is looked at first."""

    def __init__(
        self, cells: Sequence[Cell], header: str, separator: str, options: TableOptions, notes: list[str]
    ) -> None:
        self.rounded = False
        """Set by `read` when it rounds."""
        written = [pair for cell in cells if (pair := _number_and_unit(cell))]
        marks = {_decimal_mark(number) for number, _ in written} - {None}
        self.decimal: str | None = options.decimal or (marks.pop() if len(marks) == 1 else None)
        self._header_unit = unit_in(header)
        self._point_is_safe = (
            separator != ";"
            and not any(isinstance(cell, float) for cell in cells)
            and not _points_may_group([number for number, _ in written], self._header_unit)
        )
        units = {unit for _, unit in written if unit}
        clocks = [(cell, seconds) for cell in cells if (seconds := _clock_seconds(cell)) is not None]
        self.unit = (
            "s" if clocks else self._header_unit or (next(iter(units)) if len(units) == 1 else "s" if units else "")
        )
        self._bare_is_unclear = not self._header_unit and (len(units) > 1 or bool(clocks) or units - {"s"} != set())
        form = re.search(r"(?<![:\w])(?:(m+:ss|min:se[ck]|м+:сс|分:秒)|h+:mm|ч+:мм)(?![:\w])", _format_in(header))
        self._clock = options.clock or (form and ("mm:ss" if form[1] else "hh:mm"))
        # A spreadsheet takes a typed 1:30 for an hour and a half, so whole minutes throughout are suspect.
        self._typed_short = bool(clocks) and all(seconds % 60 == 0 and _has_hours(cell) for cell, seconds in clocks)
        self._suspect = self._typed_short and len(clocks) > 1 and max(seconds for _, seconds in clocks) >= 600
        if self._clock == "mm:ss" and not options.clock and self._typed_short and max(s for _, s in clocks) < 600:
            # A true 02:00 and a typed 0:02 are stored alike, and both fit the header.
            self._clock, self._suspect = None, True
        if len(units | {self.unit}) > 1 and units & {"days", "weeks"}:
            notes.append("A day was taken as 8 working hours, and a week as 40.")
        if clocks:
            notes.append("Clock values were read as times in seconds.")
        elif units - {self.unit}:
            notes.append(f"Times in other units were converted to {self.unit}.")

    def read(self, cell: Cell) -> Decimal:
        """Raises InputError with the cause, to follow "the time"."""
        text, unit = text_of(cell), self._header_unit
        if (number := _clock_seconds(cell)) is not None:
            number, unit = self._clock_value(cell, number), "s"
        elif isinstance(cell, float) and math.isfinite(cell):
            number = Decimal(f"{cell:.12g}")
        elif written := _number_and_unit(cell):
            number, unit = self._written_value(written[0]), written[1] or unit
        else:
            raise InputError(
                f"has become a date ({text}); format the cell as a number and type it again"
                if isinstance(cell, datetime.date)
                else f'"{text[:40]}" is not a number'
            )
        if unit is None and self._bare_is_unclear and number:
            raise InputError(f"{text} has no unit, while others have one")
        if unit and unit != self.unit:
            ratio = SECONDS_IN[unit] / SECONDS_IN[self.unit]
            number = number * ratio.numerator / ratio.denominator
        if 0 <= number <= MAX_NUMBER:
            rounded = number.quantize(SMALLEST, ROUND_HALF_UP)
            self.rounded |= abs(rounded - number) > Decimal("1e-9")
            number = Decimal(f"{rounded.normalize():f}")
        if fault := number_fault(number):
            raise InputError(f"{text} {fault}")
        return abs(number)

    def _clock_value(self, cell: Cell, seconds: Decimal) -> Decimal:
        if _has_two_parts(cell):
            return seconds * 60 if self._clock == "hh:mm" else seconds
        if self._typed_short and self._clock == "mm:ss":
            return seconds / 60
        if self._suspect and self._clock is None:
            raise ClockDoubt(f"{text_of(cell)} may have been typed as minutes:seconds; say which is meant")
        if self._clock == "mm:ss" and _has_hours(cell) and seconds >= 3600 and seconds % 60 == 0:
            raise InputError(f"{text_of(cell)} is in hours, among minutes:seconds; type it with 0: in front")
        return seconds

    def _written_value(self, written: str) -> Decimal:
        text = written.replace("'", " ")
        mark = _decimal_mark(text) or self.decimal
        if mark is None and _COULD_BE_THOUSANDS.fullmatch(text) and ("," in text or not self._point_is_safe):
            raise DecimalDoubt(
                f"{written} could be a decimal or have a thousands separator; say which the decimal mark is"
            )
        whole, _, fraction = text.partition(mark or ".")
        if re.fullmatch(r"[-+]?\d{1,3}(([., ]\d{3})+|(,\d\d)+,\d{3})", whole):
            whole = re.sub("[., ]", "", whole)
        if not re.fullmatch(r"[-+]?\d*(\.\d*)?([eE][-+]?\d+)?", number := f"{whole}.{fraction}" if fraction else whole):
            raise InputError(f'"{written}" is not a number')
        return Decimal(number)


def _has_two_parts(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.count(":") == 1


def _has_hours(cell: Cell) -> bool:
    """As a spreadsheet keeps or prints a clock value. One with its units spelt out leaves no doubt."""
    return not isinstance(cell, str) or cell.count(":") == 2


def _format_in(header: str) -> str:
    """Without the brackets by which a format such as [h]:mm runs past 24."""
    return re.sub(r"\[(\w+)\]:", r"\1:", _plain(header).lower())


def _points_may_group(numbers: list[str], unit: str | None) -> bool:
    """Whether 1.250 may be over a thousand: it stands among hundreds, or has zeros that whole numbers go without."""
    whole = [number for number in numbers if number.isdecimal() and number != "0"]
    padded = any("." in number and number.endswith("0") for number in numbers)
    return unit in ("TMU", "ms") or any(len(number) > 2 for number in whole) or (padded and bool(whole))


def _decimal_mark(number: str) -> str | None:
    """The decimal mark that this spelling gives away, if it does."""
    marks = re.findall("[.,]", number)
    if not marks or _COULD_BE_THOUSANDS.fullmatch(number):
        return None
    return str(marks[-1]) if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]

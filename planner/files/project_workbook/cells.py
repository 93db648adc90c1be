"""How each kind of value is written in a cell, and read back after a person or a spreadsheet has been at it."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any, get_args

from planner.files.tables.grid import Cell, text_of, tidy
from planner.model.errors import InputError
from planner.model.limits import MAX_NUMBER, MAX_PERCENT, MAX_POSITION
from planner.model.numbers import number_fault, parse_number, show
from planner.model.project import Leg, Side, Time
from planner.sheets.datasheet import Value
from planner.sheets.wording import pin_text

_FRAGILE = re.compile(
    r"[\x00-\x09\x0b-\x1f\x7f-\xa0\u200b\u200e\u200f\u2028\u2029\u202f\ufeff\ufffe\uffff]|_(?=[xX]\w+_)"
)
"""What a spreadsheet or our reader would drop or change. In a workbook's XML, _x0041_ stands for A."""
_SEPARATORS = re.compile(r"[,;\n]")
_MOST_LINE_BREAKS = 253
"""Excel's limit for one cell."""


@dataclass(frozen=True)
class Kind:
    read: Callable[[Cell], Any]
    """From a cell that is not empty to the value as the project file has it. Raises InputError with the cause."""
    write: Callable[[Any], Value] = lambda value: value
    is_text: bool = False
    """Whether the column is formatted as text, so that a typed 2,3 or 1-2 does not become a number or a date."""
    parts: tuple[str, ...] = ()
    """The fields of a record that shares one cell."""


def _quoted(text: str) -> str:
    return _FRAGILE.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(text, ensure_ascii=False))


def _from_json(text: str) -> Any:
    try:
        value = json.loads(text)
        json.dumps(value, ensure_ascii=False).encode()  # Half of a Unicode character could never be saved.
    except (ValueError, RecursionError):
        return None
    return value


def _needs_quotes(text: str) -> bool:
    changed = not text or tidy(text) != text or _unquoted(text) != text
    return changed or bool(_FRAGILE.search(text)) or text.count("\n") > _MOST_LINE_BREAKS


def _unquoted(text: str) -> str:
    """Quotation marks that we had no reason to add are the user's own, and stay."""
    inner = _from_json(text) if text.startswith('"') else None
    return inner if isinstance(inner, str) and _needs_quotes(inner) else text


def _typed(cell: Cell) -> str:
    if not isinstance(cell, str | float | bool):
        raise InputError(f"{cell} is a date or a time of day; format the cell as text and type it again")
    return text_of(cell)


def _read_id(cell: Cell) -> str:
    if not (name := _unquoted(_typed(cell))).strip():
        raise InputError("an id cannot be blank")
    return name


def _write_text(text: str) -> str:
    return _quoted(text) if _needs_quotes(text) else text


def _write_list(items: Sequence[str]) -> str:
    if any(_needs_quotes(item) or _SEPARATORS.search(item) or item.startswith("[") for item in items):
        return f"[{', '.join(map(_quoted, items))}]"
    return ", ".join(items)


def _read_list(cell: Cell) -> list[str]:
    text = _typed(cell)
    if not text.startswith("["):
        return [item.strip() for item in _SEPARATORS.split(text) if item.strip()]
    items = _from_json(text)
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        raise InputError('a list is written as a, b or as ["a", "b"]')
    return items


def _read_number(cell: Cell, *, positive: bool = False) -> Decimal:
    if isinstance(cell, str):
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell):
            raise InputError(f'the text "{cell}" could be thousands or decimals; enter it as a number')
        return parse_number(cell, positive=positive)
    if not isinstance(cell, float):
        raise InputError(f"{text_of(cell)} is not a plain number")
    number = Decimal(text_of(cell))
    if fault := number_fault(number, positive=positive):
        raise InputError(f"{text_of(cell)} {fault}" + "; use ROUND(…, 4)" * (0 < number < MAX_NUMBER))
    return number


def _read_percent(cell: Cell) -> Decimal:
    if (number := _read_number(cell)) > MAX_PERCENT:
        raise InputError(f"{show(number)} % is above the limit of {MAX_PERCENT:,} %")
    return number


def _write_time(time: Time) -> Value:
    if not isinstance(time, dict):
        return time
    return "{" + ", ".join(f"{_quoted(model)}: {show(own)}" for model, own in time.items()) + "}"


def _read_time(cell: Cell) -> Time:
    if not (isinstance(cell, str) and cell.startswith("{")):
        return _read_number(cell)
    if not isinstance(times := _from_json(cell), dict):
        raise InputError('a time for each model is written as {"A": 12, "B": 20.5}')
    return {model: parse_number(str(time)) for model, time in times.items()}


def whole(least: int, most: int = MAX_NUMBER) -> Kind:
    def read(cell: Cell) -> int:
        text = text_of(cell)
        if not (re.fullmatch(r"[0-9]{1,12}", text) and least <= int(text) <= most):
            raise InputError(f'"{text[:40]}" is not a whole number from {least} to {most:,}')
        return int(text)

    return Kind(read)


def _choose(choices: Sequence[str], cell: Cell) -> str:
    typed = re.sub("[ _-]", "", text_of(cell)).casefold()
    for choice in choices:
        if re.sub("[ _-]", "", choice).casefold() == typed:
            return choice
    raise InputError(f'"{text_of(cell)[:40]}" is not one of {", ".join(choices)}')


def one_of(literal: object) -> Kind:
    return Kind(partial(_choose, get_args(literal)))


def _read_yes_or_no(cell: Cell) -> bool:
    return cell if isinstance(cell, bool) else _choose(("yes", "no"), cell) == "yes"


def _read_pin(cell: Cell) -> dict[str, Any]:
    pin: dict[str, Any] = {}
    for word in re.findall(r"[^\s,]+", text_of(cell)):
        value = POSITION.read(word) if word.isdecimal() else _choose((*get_args(Leg), *get_args(Side)), word)
        part = "position" if word.isdecimal() else "leg" if value in get_args(Leg) else "side"
        if pin.setdefault(part, value) != value:
            raise InputError(f"a pin has only one {part}")
    return pin


def _read_point(cell: Cell) -> list[float]:
    try:
        x, y = map(float, text_of(cell).split(";"))
    except ValueError:
        raise InputError("a place is written as x; y, such as 120; 40.5") from None
    if not (abs(x) <= MAX_NUMBER and abs(y) <= MAX_NUMBER):
        raise InputError("the place is too far out to draw")
    return [x, y]


ID = Kind(_read_id, _write_text, is_text=True)
OPTIONAL_TEXT = Kind(lambda cell: _unquoted(_typed(cell)), _write_text, is_text=True)
"""An empty cell is None, so an empty text is written in quotes."""
TEXT = Kind(OPTIONAL_TEXT.read, lambda text: text and _write_text(text), is_text=True)
LIST = Kind(_read_list, _write_list, is_text=True)
NUMBER = Kind(_read_number)
POSITIVE = Kind(partial(_read_number, positive=True))
PERCENT = Kind(_read_percent)
TIME = Kind(_read_time, _write_time)
"""One number, or the times of all models in one cell."""
POSITION = whole(1, MAX_POSITION)
YES_OR_NO = Kind(_read_yes_or_no, lambda value: "yes" if value else "no")
YES_OR_BLANK = Kind(_read_yes_or_no, lambda value: "yes" if value else None)
PIN = Kind(_read_pin, pin_text, is_text=True, parts=("position", "leg", "side"))
POINT = Kind(_read_point, lambda point: "; ".join(repr(x).removesuffix(".0") for x in point), is_text=True)
"""As text, since a number's cell keeps only 15 digits."""

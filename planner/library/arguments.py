"""Takes a caller's arguments as they come, numpy's too, and says plainly what is wrong with one."""

import difflib
import os
import re
import reprlib
import threading
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path
from typing import Any, SupportsFloat, cast

import msgspec

from planner.model.errors import InputError, listing
from planner.model.limits import MAX_NESTING

Number = SupportsFloat
FilePath = str | os.PathLike[str]
Kind = tuple[Any, str]
"""A type for msgspec, and the same in words."""
COUNT: Kind = int, "a whole number"
NUMBER: Kind = Decimal, "a number"
TEXT: Kind = str, "text"
FLAG: Kind = bool, "True or False"
AMOUNTS: Kind = dict[str, Decimal], "a dict of numbers by name"


def one_of(choices: Collection[str]) -> Kind:
    return choices, f"one of {', '.join(map(repr, choices))}"


def as_plain(value: Any, depth: int = 0) -> Any:
    """Lists, dicts, text, whole numbers and decimals. A float loses the last digits that make 0.1 + 0.2 not 0.3."""
    if depth > MAX_NESTING:
        raise InputError(f"the data is nested deeper than the limit of {MAX_NESTING} levels")
    if isinstance(value, str):
        return str(value)
    if value is None or isinstance(value, bool | Decimal):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        digits = 7 if getattr(value, "itemsize", 8) < 8 else 14
        number = Decimal(f"{float(value):.{digits}g}")
        return int(number) if number.is_finite() and number == number.to_integral_value() else number
    if isinstance(value, Mapping):
        return {as_plain(key, depth + 1): as_plain(item, depth + 1) for key, item in value.items()}
    if getattr(value, "ndim", None) == 0:
        return as_plain(value.item(), depth + 1)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [as_plain(item, depth + 1) for item in value]
    return value


def checked(name: str, value: object, kind: Kind) -> Any:
    wanted, words = kind
    plain = as_plain(value)
    try:
        if isinstance(wanted, tuple | list | dict):
            return next(choice for choice in wanted if choice == plain)
        return msgspec.convert(plain, wanted)
    except (msgspec.ValidationError, StopIteration):
        raise wrong(name, value, words) from None


def wrong(name: str, value: object, words: str) -> InputError:
    return InputError(f"{name} is {_briefly(value)}; it must be {words}")


def _briefly(value: object) -> str:
    """A data frame prints as many lines, of which a few characters would say nothing."""
    return f"a {type(value).__name__}" if hasattr(value, "columns") else reprlib.repr(value)


def keywords(given: Mapping[str, object], kinds: Mapping[str, Kind], others: Collection[str] = ()) -> dict[str, Any]:
    """Those that are None are left out. `others` are options of `solve` that the caller may have meant."""
    for name in given.keys() - kinds.keys():
        if name in others:
            raise InputError(f'"{name}" is an option of solve, but not of this function')
        close = difflib.get_close_matches(name, [*kinds, *others], n=1)
        advice = f'did you mean "{close[0]}"?' if close else f"there are {listing(kinds, len(kinds))}"
        raise InputError(f'there is no option "{name}"; {advice}')
    return {name: checked(name, value, kinds[name]) for name, value in given.items() if value is not None}


def path_from(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise wrong(name, value, "the path of a file")
    return Path(value)


def stop_from(value: object) -> threading.Event:
    """An event of `multiprocessing` will do too."""
    if value is not None and not hasattr(value, "is_set"):
        raise wrong("stop", value, "a threading.Event")
    return cast(threading.Event, value or threading.Event())


def listener(value: Callable[..., object] | None) -> Callable[..., None]:
    if value is not None and not callable(value):
        raise wrong("on_progress", value, "a function")

    def tell(*news: object) -> None:
        if value:
            value(*news)

    return tell


def with_keywords(message: str, options: Collection[str]) -> str:
    """The message with each command-line flag replaced by the keyword argument that stands for it."""

    def keyword(flag: re.Match[str]) -> str:
        name, value = flag[1].replace("-", "_"), flag[2]
        if name not in options:
            return flag[0]
        if value is None:
            return f"{name}=True" if name == "model_sheets" else f"{name}="
        return f"{name}={value}" if re.fullmatch(r'\d+|".*"|\'.*\'', value) else f'{name}="{value}"'

    return re.sub(
        r"""--([a-z]+(?:-[a-z]+)*)(?: (?!-)("[^"]*"|'[^']*'|[^\s)]+)(?=\)|$| --))?""",
        keyword,
        message,
        flags=re.MULTILINE,
    )


def warn(note: str) -> None:
    """Call it straight from a public function, so that the warning points at the user's own line."""
    warnings.warn(note, stacklevel=3)

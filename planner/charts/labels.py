"""Fitting names into the room that a chart has for them."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import product

from PySide6.QtCore import QRectF

from planner.charts.canvas import SMALL, TEXT, Canvas, elided, text_width
from planner.charts.theme import ON_BAR
from planner.model.numbers import brief
from planner.model.project import Project, Task
from planner.model.stations import Station
from planner.model.takt import SECONDS_IN
from planner.sheets.wording import first_few, time_text

_LONGEST_NAME = 220
_SHORT_PREFIX = len("III:")
_WORD = re.compile(rf"\S*\d (?:%|{'|'.join(SECONDS_IN)})[,.;:)]*(?!\S)|\S+")
"""A number and its unit count as one."""
_UNSPACED = "\u0e00"
"""Thai, Chinese and the other scripts that are written without spaces come from here on."""


def wrapped(text: str, width: float, size: int = TEXT, bold: bool = False) -> list[str]:
    """Broken at spaces, and inside a word where it must be, as in Chinese."""
    lines, width = [""], int(width)  # A line that is drawn is shortened to whole pixels.
    words = _WORD.findall(" ".join(text.split()))
    # A number that is too wide with its unit parts from it, before either is broken.
    for word in (
        part for own in words for part in (own.split() if " " in own and text_width(own, size, bold) > width else [own])
    ):
        if text_width(joined := f"{lines[-1]} {word}".lstrip(), size, bold) <= width:
            lines[-1] = joined
            continue
        lines += [""] * bool(lines[-1])
        for letter in word if text_width(word, size, bold) > width else [word]:
            lines += [""] * (bool(lines[-1]) and text_width(lines[-1] + letter, size, bold) > width)
            lines[-1] += letter
    return lines


def within(text: str, width: float, most: int, size: int = TEXT, *, bold: bool = False) -> list[str]:
    """On at most so many lines, the last ending in an ellipsis if there was more."""
    lines = wrapped(text, width, size, bold)
    if len(lines) <= most:
        return lines
    return [*lines[: most - 1], elided(" ".join(lines[most - 1 :]), int(width), size, bold)]


def run_on(labels: Sequence[str], width: float, most: int, size: int = TEXT) -> list[str]:
    """As many tasks' labels as fit on so many lines, and the number of the rest."""

    def overflows(count: int) -> bool:
        return len(wrapped(first_few(labels, count), width, size)) > most

    count = len(labels)
    if count > 1 and overflows(count):
        count = bisect_left(range(1, count), True, key=overflows)
    return within(first_few(labels, count), width, most, size)


def copies_sign(station: Station) -> str:
    """To follow its name."""
    return f" ×{station.copies}" if station.copies > 1 else ""


def multiple_text(copies: int, each: float, project: Project) -> str:
    """Such as "3 × 60 = 180 s". Rounded figures that do not multiply out are not called equal."""
    sign = "=" if copies * Decimal(brief(each)) == Decimal(brief(copies * each)) else "≈"
    return f"{copies} × {brief(each)} {sign} {time_text(copies * each, project)}"


def name_width(stations: Iterable[Station], size: int = TEXT) -> float:
    """Room for the longest name and a sign after it. Beyond a limit a name ends in an ellipsis, and its tip has all."""
    widths = (text_width(f"{own.name}{copies_sign(own)} !", size, True) for own in stations)
    return min(_LONGEST_NAME, max(widths, default=0)) + 6


def signed_name(station: Station, sign: str, room: float, size: int = TEXT) -> str:
    """Where the room is short, the name gives way and the sign stays."""
    return elided(station.name, int(room - text_width(sign, size, True)), size, True) + sign


def label_bar(canvas: Canvas, box: QRectF, label: str, task: Task, signs: str = "", *, bold: bool = False) -> None:
    """As much as fits: the name on one line or several, then the task's label, its id, or the signs alone."""
    if box.height() < 11 or box.width() < 9:
        return
    room = int(box.width()) - 3
    lines, size = _fitted(signs, label, task.id, task.name[:200], room, int(box.height()), bold)
    for index, line in enumerate(lines):
        y = box.center().y() + (index - (len(lines) - 1) / 2) * (size + 2)
        canvas.text(box.center().x(), y, line, ON_BAR, size=size, bold=bold, align="centre", room=room)


@lru_cache(maxsize=10_000)
def _fitted(signs: str, label: str, bare: str, name: str, room: int, height: int, bold: bool) -> tuple[list[str], int]:
    head, sizes = f"{signs} {label}".strip(), (TEXT, SMALL) if height >= 17 else (SMALL,)
    # The name of the line gives way to that of the task.
    least = f"{signs} {bare}".strip() if len(label) - len(bare) > _SHORT_PREFIX else head
    if name and room > text_width(least, SMALL, bold):
        for whole, size in product(dict.fromkeys((f"{head} {name}", f"{least} {name}")), sizes):
            if all(text_width(word, size, bold) <= room - 4 for word in whole.split()):
                lines = wrapped(whole, room - 4, size, bold)
                if len(lines) == 1 or len(lines) * (size + 2) <= height - 2:
                    return lines, size
        if room > text_width(least, SMALL, bold) + 36:
            # A word cut short is easier to read than one broken in two.
            words = (word if max(word) >= _UNSPACED else elided(word, room - 5, SMALL, bold) for word in whole.split())
            return within(" ".join(words), room - 4, max(1, (height - 2) // (SMALL + 2)), SMALL, bold=bold), SMALL
    short = [
        *((head, size) for size in sizes),
        (f"{signs}{bare}", SMALL),
        (signs if bold else bare, SMALL),
        (bare, SMALL),
    ]
    return next((([text], size) for text, size in short if text_width(text, size, bold) <= room), ([], SMALL))

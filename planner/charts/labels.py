"""Fitting names into the room that a chart has for them."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache

from PySide6.QtCore import QRectF

from planner.charts.canvas import SMALL, TEXT, Canvas, elided, text_width
from planner.charts.theme import ON_BAR
from planner.model.datasheets import first_few
from planner.model.project import Task
from planner.model.stations import Station

_LONGEST_NAME = 220


def wrapped(text: str, width: float, size: int = TEXT, bold: bool = False) -> list[str]:
    """Broken at spaces, and inside a word where it must be, as in Chinese."""
    lines = [""]
    for word in text.split():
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
    if name and room > text_width(head, SMALL, bold):
        whole = f"{head} {name}"
        for size in sizes:
            if all(text_width(word, size, bold) <= room - 4 for word in whole.split()):
                lines = wrapped(whole, room - 4, size, bold)
                if len(lines) == 1 or len(lines) * (size + 2) <= height - 2:
                    return lines, size
        if room > text_width(head, SMALL, bold) + 36:
            return within(whole, room - 4, max(1, (height - 2) // (SMALL + 2)), SMALL, bold=bold), SMALL
    short = [
        *((head, size) for size in sizes),
        (f"{signs}{bare}", SMALL),
        (signs if bold else bare, SMALL),
        (bare, SMALL),
    ]
    return next((([text], size) for text, size in short if text_width(text, size, bold) <= room), ([], SMALL))

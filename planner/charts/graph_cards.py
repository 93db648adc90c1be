"""What is written in and round a task's box in the precedence graph."""

from functools import lru_cache

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from planner.charts.canvas import SMALL, TEXT, Canvas, text_width
from planner.charts.graph_layout import COMPACT, ROOMY, Card
from planner.model.project import Task

NO_STATION = "no station"


@lru_cache(maxsize=5000)
def two_lines(name: str, room: float, size: int) -> list[str]:
    """The first takes the words that fit, and the second all the rest."""
    words = name[:300].split()
    count = 1
    while count < len(words) and text_width(" ".join(words[: count + 1]), size) <= room:
        count += 1
    return [line for line in (" ".join(words[:count]), " ".join(words[count:])) if line]


def paint_words(canvas: Canvas, box: QRectF, card: Card, task: Task, time: str, unit: str, station: str) -> None:
    theme, pad = canvas.theme, 7 if card == ROOMY else 4
    left, right, room = box.left() + pad, box.right() - pad, card.width - 2 * pad
    head, foot = box.top() + (11 if card == ROOMY else 9), box.bottom() - 8.5
    facts = [{"L": "left", "R": "right", "E": ""}[task.side], "pinned" * bool(task.pin)]
    brief = " ".join(filter(None, [task.side.strip("E"), "pin" * bool(task.pin)]))
    if card == COMPACT or not task.name:
        size = TEXT + 2 * (card != COMPACT)
        if card != COMPACT:
            left, right, room = box.left() + 7, box.right() - 7, card.width - 14
            head, foot = box.center().y() - 9, box.center().y() + 10
        used = canvas.text(left, head, task.id, size=size, bold=True, room=room)
        _station(canvas, right, head, station, room - used - 2)
        used = canvas.text(left, foot, _with_unit(time, unit, room - text_width(brief, SMALL) - 2), room=room)
        _aside(canvas, right, foot, brief, room - used - 2, theme.faint)
        return
    timed = canvas.text(right, head, _with_unit(time, unit, room * 0.35), align="right", room=room * 0.6)
    used = canvas.text(left, head, task.id, bold=True, room=room - timed - 3)
    if card == ROOMY:
        used = _station(canvas, right, foot, station, room)
        canvas.text(left, foot, " ".join(filter(None, facts)), theme.faint, size=SMALL, room=room - used - 3)
    else:
        free = room - used - timed - 7
        free -= _station(canvas, right - timed - 4, head, station, free)
        if brief and text_width(brief, SMALL) < free:
            canvas.text(left + used + 2, head, brief, theme.faint, size=SMALL)
    size, middle = (TEXT, head + 21.5) if card == ROOMY else (SMALL, head + 20)
    lines = two_lines(task.name, room, size)
    if card == ROOMY and lines and text_width(lines[-1], size) > room:
        size, lines = SMALL, two_lines(task.name, room, SMALL)
    for n, line in enumerate(lines):
        canvas.text(left, middle + (n - (len(lines) - 1) / 2) * (size + 1.5), line, size=size, room=room)


def _with_unit(time: str, unit: str, room: float) -> str:
    return both if text_width(both := f"{time} {unit}".strip()) <= room else time


def _station(canvas: Canvas, right: float, y: float, name: str, room: float) -> float:
    if name != NO_STATION:
        return _aside(canvas, right, y, name, room, canvas.theme.ink)
    return _aside(canvas, right, y, name if text_width(name, SMALL) < room - 1 else "?", room, canvas.theme.bad)


def _aside(canvas: Canvas, right: float, y: float, text: str, room: float, colour: QColor) -> float:
    return canvas.text(right, y, text, colour, size=SMALL, align="right", room=room) if text and room > 6 else 0


def paint_badge(canvas: Canvas, x: float, y: float, text: str, colour: QColor) -> None:
    width = text_width(text, SMALL, True) + 8
    canvas.card(QRectF(x - width / 2, y - 6.5, width, 13), colour, canvas.theme.paper, 1, 6.5)
    canvas.text(x, y, text, canvas.theme.paper, size=SMALL, bold=True, align="centre")

"""Lays out a work sheet, to hang at its station. The steps get the largest type with which they fit one page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from planner.charts.canvas import DOTTED, Canvas, text_width
from planner.charts.labels import within, wrapped
from planner.charts.station_pictures import paint_stand, paint_time_bars, stand_height, time_bars_height
from planner.charts.theme import LIGHT
from planner.reports.pages import Pages, paint_tile
from planner.reports.work_sheet import WorkSheet, stamps

_SIZES = (40, 36, 32, 28, 25, 22, 20, 18, 16, 15, 14)
_OVER_PAGES = 16
"""The type of a sheet that needs several pages anyway."""
_RULING = 36
_COLUMN_HEADS, _SIGN_OFF, _PLAN_WIDTH, _LEADING, _GUTTER = 24, 54, 330, 1.3, 14


class _Text(NamedTuple):
    words: str
    size: int
    bold: bool = False
    colour: QColor = LIGHT.ink


@dataclass(frozen=True)
class _Row:
    """A step, or as much of one as a page can hold."""

    number: int
    cells: list[list[_Text]]
    padding: float

    @property
    def height(self) -> float:
        return max(_LEADING * sum(line.size for line in cell) for cell in self.cells) + 2 * self.padding


def fact_lines(facts: str, room: float, size: int) -> list[str]:
    """Wrapped, without the separating dots that would fall at the start or end of a line."""
    return [text for line in wrapped(facts, room, size) if (text := line.strip("· "))]


def _lines(text: str, width: float, size: int, bold: bool = False, colour: QColor = LIGHT.ink) -> list[_Text]:
    parts = (part for part in text.splitlines() if part.strip())
    return [_Text(line, size, bold, colour) for part in parts for line in wrapped(part, width, size, bold)]


def _unbroken(times: Sequence[str], width: float, largest: int) -> int:
    """The largest type in which each time stays on one line with its unit."""
    fitting = (size for size in range(largest, 14, -1) if all(text_width(time, size, True) <= width for time in times))
    return next(fitting, 14)


class _Steps:
    """The table of steps in one size of type."""

    def __init__(self, sheet: WorkSheet, width: float, size: int) -> None:
        self.sheet, self.size, self._small = sheet, size, max(12, round(0.62 * size))
        self._indent = max(42, 2.1 * size)
        widest = 0.55 * width / max(2, len(sheet.columns))
        self._sizes = [
            _unbroken(column.cells, widest, min(size, 64 // len(sheet.columns))) if column.is_time else self._small
            for column in sheet.columns
        ]
        self._widths = [
            _GUTTER
            + own / 2
            + min(
                widest,
                max(text_width(column.header, 11, True), *(text_width(cell, own, True) for cell in column.cells)),
            )
            for column, own in zip(sheet.columns, self._sizes, strict=True)
        ]
        self._room = width - self._indent - sum(self._widths)
        self.rows = [self._row(index) for index in range(len(sheet.steps))]

    def _row(self, index: int) -> _Row:
        step, room, small = self.sheet.steps[index], self._room, self._small
        lines = _lines(step.title, room, self.size, True)
        tiny = max(11, round(0.75 * small))
        for facts in [*fact_lines(step.facts, room, tiny), *step.needs]:
            lines += _lines(facts, room, tiny, colour=LIGHT.faint)
        lines += _lines(step.news, room, small, True, LIGHT.bad)
        lines += _lines("\n".join(step.waits), room, small, True, LIGHT.accent)
        lines += _lines(step.key_points, room, small)
        others = [
            _lines(column.cells[index], width - _GUTTER, size, column.is_time)
            for column, width, size in zip(self.sheet.columns, self._widths, self._sizes, strict=True)
        ]
        return _Row(index + 1, [lines, *others], 0.36 * self.size)

    def fits(self, height: float) -> bool:
        words = (word for step in self.sheet.steps for word in step.title.split())
        whole = self.size <= _OVER_PAGES or all(text_width(word, self.size, True) <= self._room for word in words)
        return whole and sum(row.height for row in self.rows) <= height

    def paged(self, first: float, later: float) -> list[list[_Row]]:
        """A step is broken only if it is taller than the first page's room."""
        pages: list[list[_Row]] = [[]]
        left, most = first, max(1, int(first / (_LEADING * self.size)) - 1)
        for row in self.rows:
            starts = range(0, max(map(len, row.cells)), most)
            parts = [_Row(row.number, [cell[at : at + most] for cell in row.cells], row.padding) for at in starts]
            for part in parts if row.height > first else [row]:
                if part.height > left:
                    pages.append([])
                    left = later
                pages[-1].append(part)
                left -= part.height
        return pages

    def paint(self, canvas: Canvas, box: QRectF, rows: list[_Row], *, spread: bool) -> None:
        y, edges = box.top() + _COLUMN_HEADS, [self._indent + self._room]
        canvas.boxes([QRectF(0, box.top(), box.width(), _COLUMN_HEADS)], LIGHT.ink)
        for x, words in ((6.0, "Step"), (self._indent, "Task and key points")):
            canvas.text(x, y - 12, words, LIGHT.paper, size=11, bold=True)
        for column, width in zip(self.sheet.columns, self._widths, strict=True):
            edges.append(edges[-1] + width)
            self._write(canvas, edges[-2], width, y - 12, _Text(column.header, 11, True, LIGHT.paper), column.is_time)
        spare = (box.bottom() - y - sum(row.height for row in rows)) / max(1, len(rows))
        extra = min(spare, 3.5 * self.size) if spread else 0
        for row in rows:
            top = y + row.padding + extra / 2
            middle, radius = top + _LEADING * self.size / 2, 0.72 * self.size
            canvas.dot(radius + 4, middle, radius, None, LIGHT.ink, self.size / 14)
            size = round(self.size * (0.85 if row.number < 100 else 0.6))
            canvas.text(radius + 4, middle, str(row.number), size=size, bold=True, align="centre")
            places = [(self._indent - _GUTTER / 2, self._room + _GUTTER), *zip(edges, self._widths, strict=False)]
            to_right = [False, *(column.is_time for column in self.sheet.columns)]
            for cell, (x, width), right in zip(row.cells, places, to_right, strict=True):
                at = middle - _LEADING * cell[0].size / 2 if cell else top
                for line in cell:
                    self._write(canvas, x, width, at + _LEADING * line.size / 2, line, right)
                    at += _LEADING * line.size
            y += row.height + extra
            canvas.line(0, y, box.width(), y, LIGHT.grid)
        if box.bottom() - y > 2 * _RULING:
            canvas.text(6, y + 16, "Notes", LIGHT.faint, size=11, bold=True)
            for rule in range(round(y) + 16 + _RULING, round(box.bottom()), _RULING):
                canvas.line(0, rule, box.width(), rule, LIGHT.grid, style=DOTTED)

    @staticmethod
    def _write(canvas: Canvas, left: float, width: float, y: float, text: _Text, to_right: bool) -> None:
        x = left + (width - _GUTTER / 2 if to_right else _GUTTER / 2)
        canvas.text(
            x,
            y,
            text.words,
            text.colour,
            size=text.size,
            bold=text.bold,
            align="right" if to_right else "left",
            room=width - _GUTTER + 1,
        )


def write_work_sheet(pages: Pages, sheet: WorkSheet) -> None:
    canvas = pages.whole_page()
    width, bottom = canvas.frame.width(), canvas.frame.bottom() - _SIGN_OFF - 12
    below_head = _paint_head(canvas, sheet)
    top = _paint_overview(canvas, sheet, below_head)
    first, later = bottom - top - _COLUMN_HEADS, bottom - below_head - _COLUMN_HEADS
    tables = (_Steps(sheet, width, size) for size in _SIZES)
    steps = next((table for table in tables if table.fits(first)), None) or _Steps(sheet, width, _OVER_PAGES)
    parts = steps.paged(first, later)
    for number, rows in enumerate(parts, start=1):
        if number > 1:
            canvas = pages.whole_page()
            top = _paint_head(canvas, sheet)
        steps.paint(canvas, QRectF(0, top, width, bottom - top), rows, spread=len(parts) == 1)
        _paint_sign_off(canvas, [("Sheet", f"{number} of {len(parts)}"), *sheet.sign_off])


def _paint_head(canvas: Canvas, sheet: WorkSheet) -> float:
    """Returns the y at which it ends."""
    width = room = canvas.frame.width()
    for stamp in stamps(sheet.evaluation):
        box = QRectF(0, 26, text_width(stamp, 20, True) + 24, 40)
        box.moveRight(room - 2)
        canvas.card(box, None, LIGHT.bad, 3)
        canvas.text(box.center().x(), box.center().y(), stamp, LIGHT.bad, size=20, bold=True, align="centre")
        room = box.left() - 8
    eyebrow = " · ".join(filter(None, ["Work sheet", sheet.product]))
    canvas.text(0, 9, eyebrow, LIGHT.faint, size=13, bold=True, room=width)
    name = sheet.station.name
    size = next((size for size in (52, 44, 36, 30) if text_width(name, size, True) <= room), 22)
    lines = within(name, room, 2, size, bold=True)
    for index, line in enumerate(lines):
        canvas.text(0, 47 + 26 * (index - (len(lines) - 1) / 2), line, size=size, bold=True)
    y = 78.0
    for line in within(sheet.place, width, 2, 16, bold=True):
        canvas.text(0, y + 10, line, LIGHT.accent, size=16, bold=True)
        y += 21
    canvas.line(0, y + 6, width, y + 6, LIGHT.ink, 2)
    return y + 18


def _paint_overview(canvas: Canvas, sheet: WorkSheet, top: float) -> float:
    width, evaluation = canvas.frame.width(), sheet.evaluation
    room = width - _PLAN_WIDTH - 12
    each = (room + 6) / len(sheet.figures)
    for index, (label, value) in enumerate(sheet.figures):
        paint_tile(canvas, QRectF(index * each, top, each - 6, 60), label, value, 26)
    y = top + 68
    for label, words in sheet.supplies:
        canvas.text(0, y + 7, label, LIGHT.faint, size=10)
        size = 16 if len(wrapped(words, room, 16)) <= 2 else 11
        for line in within(words, room, 8, size):
            canvas.text(0, y + 14 + _LEADING * size / 2, line, size=size)
            y += _LEADING * size
        y += 20
    plan = QRectF(width - _PLAN_WIDTH, top, _PLAN_WIDTH - 1, max(y - top - 6, stand_height(evaluation)))
    paint_stand(canvas, plan, evaluation, sheet.station)
    bars = QRectF(0, plan.bottom() + 12, width, time_bars_height(len(sheet.timelines)))
    paint_time_bars(canvas, bars, evaluation, sheet.station, sheet.timelines)
    y = bars.bottom() + 8
    for line in within(" ".join(sheet.warnings), width, 4, 13, bold=True) if sheet.warnings else ():
        canvas.text(0, y + 7, line, LIGHT.bad, size=13, bold=True)
        y += 18
    return y + 2


def _paint_sign_off(canvas: Canvas, boxes: list[tuple[str, str]]) -> None:
    """Boxes that are filled in by pen get the room that the printed ones leave."""
    widths = [min(150, max(62, text_width(value, 14, True) + 14)) if value else 0 for _, value in boxes]
    blank, x = (canvas.frame.width() - 2 - sum(widths)) / max(1, widths.count(0)), 1.0
    for (label, value), width in zip(boxes, widths, strict=True):
        box = QRectF(x, canvas.frame.bottom() - _SIGN_OFF, width or blank, _SIGN_OFF - 2)
        canvas.boxes([box], None, LIGHT.ink)
        canvas.text(x + 6, box.top() + 10, label, LIGHT.faint, size=10, room=box.width() - 8)
        canvas.text(x + 6, box.top() + 33, value, size=14, bold=True, room=box.width() - 8)
        x = box.right()

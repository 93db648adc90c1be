"""Lays headings, paragraphs, tables and charts down the pages of a PDF or a printer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from planner.charts.canvas import Canvas, text_width
from planner.charts.chart import Chart
from planner.charts.labels import within, wrapped
from planner.charts.theme import LIGHT, blend
from planner.sheets.datasheet import Datasheet, cell_text

DOTS_PER_INCH = 96
_BODY, _GAP, _FOOTER, _PADDING = 11, 4, 24, 6
_MOST_LINES = 40
"""In one cell, so that a row always fits a page."""


class Stopped(Exception):
    """The user stopped the export."""


@dataclass(frozen=True)
class Paper:
    """Measured in 96ths of an inch, like the screen."""

    painter: QPainter
    width: float
    height: float
    turn_page: Callable[[], object]


class Pages:
    def __init__(self, paper: Paper, footer: str) -> None:
        self._paper, self._painter, self._footer = paper, paper.painter, footer
        self.width, self.height = paper.width, paper.height - _FOOTER
        frame = QRectF(0, 0, self.width, self.height)
        self._canvas = Canvas(paper.painter, frame, frame, frame, LIGHT)
        self._number, self._y = 1, 0.0
        self._pending: list[tuple[str, int]] = []
        """Headings, held back so that none is left alone at the foot of a page."""
        self._write_footer()

    def _write_footer(self) -> None:
        y = self.height + _FOOTER - 7
        self._canvas.text(0, y, self._footer, LIGHT.faint, size=9, room=self.width - 80)
        self._canvas.text(self.width, y, f"Page {self._number}", LIGHT.faint, size=9, align="right")

    @property
    def room_left(self) -> float:
        return self.height - self._y

    def new_page(self) -> None:
        if self._y > 0:
            self._paper.turn_page()
            self._number, self._y = self._number + 1, 0.0
            self._write_footer()

    def _make_room(self, height: float) -> None:
        lines = [(line, size) for text, size in self._pending for line in wrapped(text, self.width, size, True)[:4]]
        self._pending = []
        if self._y + height + sum(2.4 * size for _, size in lines) > self.height:
            self.new_page()
        self._y += 12 * bool(lines and self._y)
        for line, size in lines:
            self._canvas.text(0, self._y + 0.7 * size, line, size=size, bold=True)
            self._y += 1.55 * size

    def heading(self, text: str, size: int = 15) -> None:
        self._pending.append((text, size))

    def paragraph(
        self, text: str, colour: QColor = LIGHT.ink, *, size: int = _BODY, bold: bool = False, bullet: bool = False
    ) -> None:
        for number, line in enumerate(wrapped(text, self.width - 12 * bullet, size, bold)):
            self._make_room(1.4 * size)
            self._canvas.text(0, self._y + 0.7 * size, "•" * (bullet and number == 0), colour, size=size)
            self._canvas.text(12 * bullet, self._y + 0.7 * size, line, colour, size=size, bold=bold)
            self._y += 1.4 * size
        self._y += 3

    def whole_page(self) -> Canvas:
        """A page for the caller to lay out, within the canvas's frame."""
        self.new_page()
        self._y = self.height
        return self._canvas

    def warning(self, text: str) -> None:
        lines = within(text, self.width - 44, _MOST_LINES, 12, bold=True)
        box = QRectF(1, 0, self.width - 2, 17 * len(lines) + 14)
        self._make_room(box.height() + 8)
        box.moveTop(self._y)
        self._canvas.card(box, blend(LIGHT.paper, LIGHT.bad, 0.08), LIGHT.bad, 1.5)
        self._canvas.text(17, box.center().y(), "!", LIGHT.bad, size=20, bold=True, align="centre")
        for index, line in enumerate(lines):
            self._canvas.text(34, box.top() + 15.5 + 17 * index, line, LIGHT.bad, size=12, bold=True)
        self._y += box.height() + 8

    def key_figures(self, figures: Sequence[tuple[str, str]]) -> None:
        across = math.ceil(len(figures) / math.ceil(len(figures) / 5))
        width = (self.width + 8) / across
        for start in range(0, len(figures), across):
            self._make_room(66)
            for index, (label, value) in enumerate(figures[start : start + across]):
                paint_tile(self._canvas, QRectF(index * width, self._y + 4, width - 8, 52), label, value)
            self._y += 60
        self._y += 6

    def chart(self, chart: Chart, *, together: bool = False) -> None:
        """`together` keeps its strips on one page, if one can hold them."""
        strips = chart.pages(self.width, self.height - 50)
        if together and (whole := sum(height + 6 for _, height in strips)) <= self.height - 50:
            self._make_room(whole)
        for window, height in strips:
            self._make_room(height)
            chart.draw(self._painter, QRectF(0, self._y, self.width, height), window, LIGHT)
            self._y += height + 6

    def table(self, sheet: Datasheet) -> None:
        """The header repeats on each page."""
        if not sheet.rows:
            return
        size = _BODY
        widths = self._column_widths(sheet, size)
        numeric = [
            not any(isinstance(row[c], str) and row[c] != "any" for row in sheet.rows) for c in range(len(widths))
        ]
        header = [
            wrapped(text, width - 2 * _PADDING, size, True) for text, width in zip(sheet.headers, widths, strict=True)
        ]
        for index, row in enumerate(sheet.rows):
            cells = [
                wrapped(cell_text(value), width - 2 * _PADDING, size) for value, width in zip(row, widths, strict=True)
            ]
            for start in range(0, max(map(len, cells)), _MOST_LINES):
                part, page = [lines[start : start + _MOST_LINES] for lines in cells], self._number
                # A table starts only where its first rows fit too.
                opening = _row_height(header, size) + (size + _GAP + 4) * min(len(sheet.rows) - 1, 8)
                self._make_room(_row_height(part, size) + opening * (index == 0))
                if index == start == 0 or page != self._number:
                    self._row(header, widths, numeric, size, is_header=True)
                self._row(part, widths, numeric, size, is_header=False)
        self._y += 8

    def _row(
        self, cells: list[list[str]], widths: list[float], numeric: list[bool], size: int, *, is_header: bool
    ) -> None:
        canvas, height, x = self._canvas, _row_height(cells, size), 0.0
        canvas.boxes([QRectF(0, self._y, self.width, height)] * is_header, LIGHT.band)
        for lines, width, right in zip(cells, widths, numeric, strict=True):
            for number, line in enumerate(lines):
                at = x + (width - _PADDING if right else _PADDING)
                canvas.text(
                    at,
                    self._y + 2 + (size + _GAP) * (number + 0.5),
                    line,
                    size=size,
                    bold=is_header,
                    align="right" if right else "left",
                )
            x += width
        self._y += height
        canvas.line(0, self._y, self.width, self._y, LIGHT.grid, 0.6)

    def _column_widths(self, sheet: Datasheet, size: int) -> list[float]:
        """Narrow columns get all that they need, and the wide ones share the rest."""
        needs = [
            2 * _PADDING
            + 2
            + max(
                [
                    text_width(header, size, True) / 2,
                    *(text_width(word, size, True) for word in header.split()),
                    *(text_width(cell_text(row[c])[:200], size) for row in sheet.rows),
                ]
            )
            for c, header in enumerate(sheet.headers)
        ]
        widths, left = [0.0] * len(needs), self.width
        for done, column in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
            widths[column] = min(needs[column], left / (len(needs) - done))
            left -= widths[column]
        roomy = [any(isinstance(row[c], str) for row in sheet.rows) for c in range(len(widths))]
        weights = [4 if is_text else 1 for is_text in roomy]
        return [width + left * weight / sum(weights) for width, weight in zip(widths, weights, strict=True)]


def paint_tile(canvas: Canvas, box: QRectF, label: str, value: str, largest: int = 20) -> None:
    x, y, room = box.center().x(), box.center().y(), box.width() - 4
    size = next((size for size in range(largest, 10, -1) if text_width(value, size, True) <= room - 6), 10)
    canvas.card(box, LIGHT.band, None)
    small = 10 if text_width(label, 10) <= room else 9
    lines = within(label, room, 2, small)
    y -= 5 * (len(lines) - 1)
    canvas.text(x, y - 7, value, size=size, bold=True, align="centre", room=room)
    for index, line in enumerate(lines):
        at = y + 4 + largest / 2 + 11 * index - 2 * (len(lines) - 1)
        canvas.text(x, at, line, LIGHT.faint, size=small, align="centre", room=room)


def _row_height(cells: list[list[str]], size: int) -> float:
    return (size + _GAP) * max(map(len, cells)) + 4

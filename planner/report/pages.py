"""Lays headings, paragraphs, tables and charts down the pages of a PDF or a printer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from planner.charts.canvas import Canvas, text_width
from planner.charts.chart import Chart
from planner.charts.theme import LIGHT
from planner.model.datasheets import Datasheet, Value, cell_text

DOTS_PER_INCH = 96
_BODY, _LEADING, _FOOTER, _PADDING = 11, 15, 24, 6
_MOST_LINES = 40
"""In one cell, so that a row always fits a page."""


class Stopped(Exception):
    """The user stopped the export."""


def wrapped(text: str, width: float, size: int = _BODY, bold: bool = False) -> list[str]:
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
        self.width, self._height = paper.width, paper.height - _FOOTER
        frame = QRectF(0, 0, self.width, self._height)
        self._canvas = Canvas(paper.painter, frame, frame, frame, LIGHT)
        self._number, self._y = 1, 0.0
        self._pending: list[tuple[str, int]] = []
        """Headings, held back so that none is left alone at the foot of a page."""
        self._write_footer()

    def _write_footer(self) -> None:
        y = self._height + _FOOTER - 7
        self._canvas.text(0, y, self._footer, LIGHT.faint, size=9, room=self.width - 80)
        self._canvas.text(self.width, y, f"Page {self._number}", LIGHT.faint, size=9, align="right")

    def new_page(self) -> None:
        if self._y > 0:
            self._paper.turn_page()
            self._number, self._y = self._number + 1, 0.0
            self._write_footer()

    def _make_room(self, height: float) -> None:
        lines = [(line, size) for text, size in self._pending for line in wrapped(text, self.width, size, True)[:4]]
        self._pending = []
        if self._y + height + sum(2.4 * size for _, size in lines) > self._height:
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

    def key_figures(self, figures: Sequence[tuple[str, str]]) -> None:
        self._make_room(66)
        width = (self.width + 8) / len(figures)
        for index, (label, value) in enumerate(figures):
            box = QRectF(index * width, self._y + 4, width - 8, 52)
            size = next((size for size in (20, 16, 13) if text_width(value, size, True) <= box.width() - 8), 10)
            self._canvas.card(box, LIGHT.band, None)
            self._canvas.text(
                box.center().x(), box.top() + 19, value, size=size, bold=True, align="centre", room=box.width() - 4
            )
            self._canvas.text(
                box.center().x(), box.top() + 40, label, LIGHT.faint, size=10, align="centre", room=box.width() - 4
            )
        self._y += 66

    def chart(self, chart: Chart) -> None:
        for window, height in chart.pages(self.width, self._height - 50):
            self._make_room(height)
            chart.draw(self._painter, QRectF(0, self._y, self.width, height), window, LIGHT)
            self._y += height + 6

    def table(self, sheet: Datasheet) -> None:
        """The header repeats on each page."""
        if not sheet.rows:
            return
        sheet = Datasheet(sheet.title, sheet.headers, [tuple(map(_readable, row)) for row in sheet.rows])
        widths = self._column_widths(sheet)
        numeric = [
            not any(isinstance(row[c], str) and row[c] != "any" for row in sheet.rows) for c in range(len(widths))
        ]
        header = [
            wrapped(text, width - 2 * _PADDING, bold=True) for text, width in zip(sheet.headers, widths, strict=True)
        ]
        for index, row in enumerate(sheet.rows):
            cells = [wrapped(cell_text(value), width - 2 * _PADDING) for value, width in zip(row, widths, strict=True)]
            for start in range(0, max(map(len, cells)), _MOST_LINES):
                part, page = [lines[start : start + _MOST_LINES] for lines in cells], self._number
                # A table starts only where its first rows fit too.
                opening = _row_height(header) + (_LEADING + 4) * min(len(sheet.rows) - 1, 8)
                self._make_room(_row_height(part) + opening * (index == 0))
                if index == start == 0 or page != self._number:
                    self._row(header, widths, numeric, is_header=True)
                self._row(part, widths, numeric, is_header=False)
        self._y += 8

    def _row(self, cells: list[list[str]], widths: list[float], numeric: list[bool], *, is_header: bool) -> None:
        canvas, height, x = self._canvas, _row_height(cells), 0.0
        canvas.boxes([QRectF(0, self._y, self.width, height)] * is_header, LIGHT.band)
        for lines, width, right in zip(cells, widths, numeric, strict=True):
            for number, line in enumerate(lines):
                at = x + (width - _PADDING if right else _PADDING)
                canvas.text(
                    at,
                    self._y + 2 + _LEADING * (number + 0.5),
                    line,
                    size=_BODY,
                    bold=is_header,
                    align="right" if right else "left",
                )
            x += width
        self._y += height
        canvas.line(0, self._y, self.width, self._y, LIGHT.grid, 0.6)

    def _column_widths(self, sheet: Datasheet) -> list[float]:
        """Narrow columns get all that they need, and the wide ones share the rest."""
        needs = [
            2 * _PADDING
            + 2
            + max(
                [
                    0,
                    *(text_width(word, _BODY, True) for word in header.split()),
                    *(text_width(cell_text(row[c])[:200], _BODY) for row in sheet.rows),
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


def _readable(value: Value) -> Value:
    """Derived times to about five digits. The user's own numbers are decimals, and stay as they are."""
    return round(value, max(1, 5 - len(str(int(value))))) if isinstance(value, float) else value


def _row_height(cells: list[list[str]]) -> float:
    return _LEADING * max(map(len, cells)) + 4

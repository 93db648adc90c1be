"""A painter that knows which part of a chart is in view, with the few strokes that charts are made of."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Literal

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from planner.charts.theme import Theme, blend

Align = Literal["left", "centre", "right"]
TEXT, SMALL = 12, 10
SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine


@cache
def font(size: int, bold: bool = False) -> QFont:
    """Sized in pixels, so that text keeps its place among the shapes on any device."""
    face = QFont()
    face.setPixelSize(size)
    face.setBold(bold)
    face.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return face


@lru_cache(maxsize=50_000)
def text_width(text: str, size: int = TEXT, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


@lru_cache(maxsize=10_000)
def elided(text: str, width: int, size: int = TEXT, bold: bool = False) -> str:
    text = " ".join(text[:300].split())
    return (
        text
        if text_width(text, size, bold) <= width
        else QFontMetricsF(font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, width)
    )


def ticks(low: float, high: float, most: float, *, whole: bool = False) -> list[float]:
    """Round values from low to high, no more than so many."""
    rough = max((high - low) / max(1.0, most), 1 if whole else 1e-4)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


class Canvas:
    """`frame` is the whole picture in pixels, `plot` its part inside the margins, `window` what the plot shows."""

    def __init__(self, painter: QPainter, frame: QRectF, plot: QRectF, window: QRectF, theme: Theme) -> None:
        self.painter, self.frame, self.plot, self.window, self.theme = painter, frame, plot, window, theme
        self.x_scale = plot.width() / (window.width() or 1)
        self.y_scale = plot.height() / (window.height() or 1)
        self._x0 = plot.left() - window.left() * self.x_scale
        self._y0 = plot.top() - window.top() * self.y_scale

    def x(self, x: float) -> float:
        return self._x0 + x * self.x_scale

    def y(self, y: float) -> float:
        return self._y0 + y * self.y_scale

    def rect(self, left: float, top: float, right: float, bottom: float) -> QRectF:
        return QRectF(
            self._x0 + left * self.x_scale,
            self._y0 + top * self.y_scale,
            (right - left) * self.x_scale,
            (bottom - top) * self.y_scale,
        )

    @contextmanager
    def clipped(self, area: QRectF) -> Iterator[None]:
        self.painter.save()
        self.painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        try:
            yield
        finally:
            self.painter.restore()

    @contextmanager
    def in_chart_units(self) -> Iterator[None]:
        """For drawings whose text and lines grow with the zoom."""
        with self.clipped(self.plot):
            self.painter.translate(self._x0, self._y0)
            self.painter.scale(self.x_scale, self.y_scale)
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, self.x_scale > 0.3)
            yield

    def _tools(self, fill: QColor | None, edge: QColor | None, width: float = 1, style: Qt.PenStyle = SOLID) -> None:
        self.painter.setPen(QPen(edge, width, style, Qt.PenCapStyle.FlatCap) if edge else Qt.PenStyle.NoPen)
        self.painter.setBrush(fill or Qt.BrushStyle.NoBrush)

    def boxes(
        self,
        boxes: Sequence[QRectF],
        fill: QColor | None,
        edge: QColor | None = None,
        width: float = 1,
        style: Qt.PenStyle = SOLID,
    ) -> None:
        if boxes:
            self._tools(fill, edge, width, style)
            self.painter.drawRects(boxes)

    def card(
        self,
        box: QRectF,
        fill: QColor | None,
        edge: QColor | None,
        width: float = 1,
        radius: float = 6,
        style: Qt.PenStyle = SOLID,
    ) -> None:
        self._tools(fill, edge, width, style)
        self.painter.drawRoundedRect(box, radius, radius)

    def lines(self, lines: Sequence[QLineF], colour: QColor, width: float = 1, style: Qt.PenStyle = SOLID) -> None:
        if lines:
            self._tools(None, colour, width, style)
            self.painter.drawLines(lines)

    def line(
        self, x1: float, y1: float, x2: float, y2: float, colour: QColor, width: float = 1, style: Qt.PenStyle = SOLID
    ) -> None:
        self.lines([QLineF(x1, y1, x2, y2)], colour, width, style)

    def shape(self, points: Sequence[tuple[float, float]], fill: QColor) -> None:
        self._tools(fill, None)
        self.painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in points]))

    def dot(
        self, x: float, y: float, radius: float, fill: QColor | None, edge: QColor | None = None, width: float = 1
    ) -> None:
        self._tools(fill, edge, width)
        self.painter.drawEllipse(QPointF(x, y), radius, radius)

    def hatch(self, boxes: Sequence[QRectF], colour: QColor) -> None:
        """Drawn as lines, because a brush pattern becomes a bitmap in a PDF."""
        strokes = []
        for whole in boxes:
            box = whole.intersected(self.frame)
            left, right, bottom, height = box.left(), box.right(), box.bottom(), box.height()
            for x in range(int(left - height) // 6 * 6, int(right), 6):
                start, end = max(x, left), min(x + height, right)
                if end > start:
                    strokes.append(QLineF(start, bottom - (start - x), end, bottom - (end - x)))
        self.lines(strokes, colour)

    def stipple(self, boxes: Sequence[QRectF], colour: QColor) -> None:
        """Rows of dots on a tint, drawn as lines for the same reason."""
        shown = [box for whole in boxes if not (box := whole.intersected(self.frame)).isEmpty()]
        self.boxes(shown, blend(self.theme.paper, colour, 0.2))
        rows = [
            QLineF(box.left() + 1, box.top() + down, box.right(), box.top() + down)
            for box in shown
            for down in range(2, int(box.height()), 4)
            if box.width() > 1
        ]
        self.lines(rows, colour, 1.5, DOTTED)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        colour: QColor | None = None,
        *,
        size: int = TEXT,
        bold: bool = False,
        align: Align = "left",
        room: float = 2000,
    ) -> float:
        """Centred on y, and shortened to the room. Returns its width."""
        text = elided(text, int(room), size, bold)
        width = text_width(text, size, bold)
        self.painter.setFont(font(size, bold))
        self.painter.setPen(colour or self.theme.ink)
        self.painter.drawText(QPointF(x - width * {"left": 0, "centre": 0.5, "right": 1}[align], y + 0.36 * size), text)
        return width

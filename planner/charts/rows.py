"""A chart with a named row for each station, which scrolls and pages where they are many."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSizeF

from planner.charts.canvas import SMALL, TEXT, Canvas
from planner.charts.chart import Chart

_LEAST_ROW, _PRINTED_ROW = 15, 18


class RowChart(Chart):
    """Each row is one unit high."""

    names: Sequence[str] = ()
    tallest_row = 40
    narrowest_column = 0
    """Pixels for one unit across."""

    def first_window(self, plot: QSizeF) -> QRectF:
        rows = max(plot.height() / self.tallest_row, min(self.extent.height(), plot.height() / _LEAST_ROW))
        across = plot.width() / self.narrowest_column if self.narrowest_column else math.inf
        return QRectF(0, 0, min(self.extent.width(), across), rows)

    def pages(self, width: float, height: float) -> Sequence[tuple[QRectF, float]]:
        around, count = self.margins.top() + self.margins.bottom(), len(self.names)
        each = max(1, int((height - around) / _PRINTED_ROW))
        parts = ((first, min(each, count - first)) for first in range(0, count, each))
        return [(QRectF(0, first, self.extent.width(), rows), rows * _PRINTED_ROW + around) for first, rows in parts]

    def picture(self) -> tuple[QRectF, QSizeF]:
        row = min(self.tallest_row, max(_PRINTED_ROW, 480 / self.extent.height()))
        return self.extent, self.frame_for(
            max(900, self.narrowest_column * self.extent.width()), row * self.extent.height()
        )

    def rows_in(self, window: QRectF) -> range:
        return range(max(0, math.floor(window.top())), min(len(self.names), math.ceil(window.bottom())))

    def beside(self, canvas: Canvas) -> QRectF:
        """The plot with the margins to its left and right."""
        return QRectF(canvas.frame.left(), canvas.plot.top(), canvas.frame.width(), canvas.plot.height())

    def paint_rows(self, canvas: Canvas) -> None:
        """Their bands, and as many names as there is room for."""
        rows, area = self.rows_in(canvas.window), self.beside(canvas)
        step, size = math.ceil(11 / canvas.y_scale), TEXT if canvas.y_scale >= _LEAST_ROW else SMALL
        with canvas.clipped(area):
            bands = [QRectF(area.left(), canvas.y(row), area.width(), canvas.y_scale) for row in rows if row % 2]
            canvas.boxes(bands, canvas.theme.band)
            for row in (row for row in rows if row % step == 0):
                room = self.margins.left() - 10
                canvas.text(area.left() + 6, canvas.y(row + 0.5), self.names[row], size=size, bold=True, room=room)

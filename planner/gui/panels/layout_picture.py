"""A small picture of the layout, drawn from the layout table."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner.charts.canvas import Canvas
from planner.charts.floor import Floor, bend_width, paint_belts
from planner.charts.theme import ON_BAR, Theme
from planner.gui.appearance import current_theme
from planner.gui.terms import TERMS
from planner.gui.widgets import tip
from planner.model.layout import LayoutTable, layout_table
from planner.model.project import Layout


class LayoutPicture(QWidget):
    """Operators who serve one workplace, and in the middle those who serve two."""

    def __init__(self) -> None:
        super().__init__()
        self._table: LayoutTable = layout_table("straight", 1)
        self.setFixedHeight(74)
        self.setToolTip(tip(TERMS["Layout"]))

    def show_layout(self, layout: Layout, lines: int) -> None:
        self._table = layout_table(layout, min(lines, 2))
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_layout(painter, QRectF(self.rect()), self._table, current_theme())


def paint_layout(painter: QPainter, frame: QRectF, table: LayoutTable, theme: Theme) -> None:
    floor = Floor(table, 10)
    scale = min(0.8, (frame.height() - 6) / floor.height, frame.width() / 200)
    length = frame.width() / scale - 30 - (bend_width(2) if table.layout == "u" else 0)
    window = QRectF(-15, (floor.height - frame.height() / scale) / 2, frame.width() / scale, frame.height() / scale)
    canvas = Canvas(painter, frame, frame, window, theme)
    canvas.card(frame, theme.paper, None)
    with canvas.in_chart_units():
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_belts(canvas, floor, 0, length, 14)
        for (_line, leg), y in floor.belts.items():
            point = -7 if leg == "back" else 7
            canvas.shape([(12 - point, y - 5), (12 + point, y), (12 - point, y + 5)], ON_BAR)
        singles = [(place,) for place in table.workplaces]
        for column, stations in enumerate((singles, list(table.pairs) or singles, singles), start=1):
            for places in stations:
                x, y = length * column / 3.6, floor.stand_of(places)
                colour = theme.accent if len(places) > 1 else theme.ink
                for place in places:
                    canvas.line(x, y, x, floor.belts[place.workpiece], colour, 3)
                canvas.dot(x, y, 8, colour)

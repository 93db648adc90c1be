"""A sample in a glance: its layout, and its operators' loads."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner.charts.canvas import Canvas
from planner.charts.theme import line_colour
from planner.gui.appearance import current_theme
from planner.gui.panels.layout_picture import paint_layout
from planner.model.evaluation import Evaluation
from planner.model.layout import table_of


class Thumbnail(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._evaluation: Evaluation | None = None
        self.setFixedSize(190, 76)

    def show_balance(self, evaluation: Evaluation | None) -> None:
        self._evaluation = evaluation
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        theme, frame, evaluation = current_theme(), QRectF(self.rect()), self._evaluation
        with QPainter(self) as painter:
            plot = frame.adjusted(100, 6, -6, -6)
            canvas = Canvas(
                painter, frame, plot, QRectF(0, -1, len(evaluation.stations) if evaluation else 1, 1), theme
            )
            canvas.card(frame, theme.paper, None)
            if evaluation is None:
                return
            paint_layout(painter, frame.adjusted(2, 8, -96, -8), table_of(evaluation.project), theme)
            for column, station in enumerate(evaluation.stations):
                load, available = 0.0, evaluation.timing.clock.cycle * station.copies
                for job in station.jobs:
                    below, load = load, load + evaluation.timing.mean_ticks(job) / available
                    box = canvas.rect(column + 0.08, -load, column + 0.92, -below)
                    canvas.boxes([box], line_colour(job.workplace.line), theme.paper)
            canvas.line(plot.left(), plot.top(), plot.right(), plot.top(), theme.bad, 1.5)

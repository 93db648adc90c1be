"""A slider for a line's cycle time that rebalances as it moves, with marks where the operator count changes."""

import threading
from decimal import Decimal

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QEnterEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSlider, QStyle

from planner.charts.canvas import SMALL, Canvas
from planner.gui.appearance import current_theme
from planner.gui.widgets import tip
from planner.gui.worker import Report, Worker
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import InputError
from planner.model.project import Line
from planner.solver.control.run import Settings
from planner.study.knowledge import Knowledge
from planner.study.sweep import Range, Sweep, range_around

_MOST_TASKS_TO_MARK = 400


class CycleSlider(QSlider):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._workspace, self._document = workspace, workspace.document
        self._axis = Range(0, Decimal(1), Decimal(2), Decimal(1))
        self._axis_for: object = None
        self._gesture: object = None
        self._marked_for: tuple[Knowledge, Range, object] | None = None
        self._sweep: Sweep | None = None
        self.worker = Worker(self)
        self.setMinimumHeight(46)
        self.setAccessibleName("Cycle time slider")
        self.setToolTip(
            tip("Drag to try other cycle times. A mark is where the number of operators falls to the number shown.")
        )
        self.sliderPressed.connect(self._begin_gesture)
        self.valueChanged.connect(self._change)
        self.worker.progressed.connect(lambda _: self.update())
        self.worker.done.connect(self._learn)

    def show_line(self, line: Line) -> None:
        cycle, index = line.cycle_time or Decimal(1), self._document.project.lines.index(line)
        about = (index, line.tasks, line.max_copies, self._document.history)
        if not self.isSliderDown() and (about != self._axis_for or not self._axis.first <= cycle <= self._axis.last):
            self._axis_for, self._axis = about, range_around(line, index, 2.5, 100)
        if self._marked_for and self._marked_for != self._subject():
            self.worker.cancel()
            self._marked_for = self._sweep = None
        self.blockSignals(True)
        self.setRange(0, self._axis.count - 1)
        self.setValue(round((cycle - self._axis.first) / self._axis.step))
        self.blockSignals(False)
        self.update()

    @property
    def marks(self) -> list[tuple[Decimal, int]]:
        points = self._sweep.shortest_per_head_count() if self._sweep else []
        return [(point.cycles[self._axis.line], point.found.stations) for point in points if point.found]

    def _subject(self) -> tuple[Knowledge, Range, object]:
        others = [line.cycle_time for h, line in enumerate(self._document.project.lines) if h != self._axis.line]
        return self._workspace.balancer.knowledge, self._axis, others

    def enterEvent(self, event: QEnterEvent) -> None:
        super().enterEvent(event)
        self._find_marks()

    def _find_marks(self) -> None:
        question = self._document.question
        if self._marked_for or question.task_count > _MOST_TASKS_TO_MARK or not self.isEnabled():
            return
        try:
            self._sweep = sweep = Sweep(question, [self._axis])
        except InputError:
            return
        self._marked_for = self._subject()

        def job(stop: threading.Event, report: Report) -> None:
            sweep.run(Settings(time_limit=0.1, workers=1, stop=stop), lambda *progress: report(progress))

        self.worker.start(job)

    def _learn(self) -> None:
        if self._sweep and self._marked_for:
            for point in self._sweep.points:
                self._marked_for[0].learn(point.cycles, point.found, None if point.reason else point.bound)
        self.update()

    def _begin_gesture(self) -> None:
        self._gesture = object()
        self._find_marks()

    def _change(self, value: int) -> None:
        line = self._workspace.selection.line
        changed = edits.set_cycle_time(self._document.project, line.id, self._axis.first + value * self._axis.step)
        self._document.edit("Change the cycle time", changed, gesture=self._gesture if self.isSliderDown() else None)
        self._workspace.balancer.hurry()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        theme, frame, axis = current_theme(), QRectF(self.rect()), self._axis
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
        written_from = frame.right() + 10
        with QPainter(self) as painter:
            canvas = Canvas(painter, frame, frame, frame, theme)
            for cycle, operators in reversed(self.marks):
                x = handle / 2 + float((cycle - axis.first) / axis.step) / max(1, self.maximum()) * (
                    frame.width() - handle
                )
                canvas.line(x, frame.center().y() + 5, x, frame.center().y() + 11, theme.ink)
                if x < written_from - 10:
                    y = frame.center().y() + 17
                    width = canvas.text(x, y, str(operators), theme.faint, size=SMALL, align="centre")
                    written_from = x - width / 2

"""Where a running line's new tasks wait until someone gives them a station."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QListWidget, QListWidgetItem, QMenu

from planner.charts.theme import ON_BAR, line_colour
from planner.gui.views.balance_view import BalanceView
from planner.gui.views.hand_work import HandWork
from planner.gui.widgets import tip
from planner.gui.workspace import Workspace
from planner.model.numbers import brief
from planner.model.project import TaskKey
from planner.model.regrouping import longest_time
from planner.sheets.wording import task_label

_MOST_SHOWN = 200


class Tray(QListWidget):
    """A drag that starts here goes on in the chart, which shows where the task may go."""

    def __init__(self, workspace: Workspace, view: BalanceView) -> None:
        super().__init__()
        self._workspace, self._view = workspace, view
        self.waiting: list[TaskKey] = []
        self._pressed_at: QPointF | None = None
        self.setFlow(self.Flow.LeftToRight)
        self.setSpacing(2)
        self.setFrameShape(self.Shape.NoFrame)
        self.setFixedHeight(self.fontMetrics().height() + 10)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleName("Tasks without a station")
        self.setToolTip(tip("Drag a task to a station, or press Enter to choose one."))

    def refresh(self) -> None:
        document = self._workspace.document
        project, now = document.project, document.evaluation
        incomplete = now and not document.state.outdated and len(now.timing.jobs) < project.task_count
        tasks = (
            [(key, task) for key, task in project.tasks() if key not in now.timing.jobs] if now and incomplete else []
        )
        self.waiting = [key for key, _ in tasks]
        while self.count() > len(tasks):
            self.takeItem(len(tasks))
        for index, (key, task) in enumerate(tasks[:_MOST_SHOWN]):
            line, item = project.line(key.line), self.item(index) or QListWidgetItem(self)
            name = f"{task_label(project, *key)} {task.name[:24]}".strip()
            item.setText(f" {name} · {brief(longest_time(line, task))} {project.time_unit} ")
            item.setBackground(line_colour(project.lines.index(line)))
            item.setForeground(ON_BAR)

    @property
    def _current(self) -> TaskKey | None:
        return self.waiting[max(0, self.currentRow())] if self.waiting else None

    def _in_view(self, event: QMouseEvent) -> QPointF:
        return self._view.viewport().mapFromGlobal(event.globalPosition())  # type: ignore[no-any-return]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if self.itemAt(event.position().toPoint()) and (key := self._current):
            self._pressed_at = event.position() if event.button() == Qt.MouseButton.LeftButton else None
            self._workspace.selection.select([key])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        start, key = self._pressed_at, self._current
        if start and key and (event.position() - start).manhattanLength() >= QApplication.startDragDistance():
            self._pressed_at = None
            self._view.begin_drag(key)
        self._view.drag_to(self._in_view(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = None
        self._view.drop_at(self._in_view(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open_menu()
        elif event.key() == Qt.Key.Key_Escape:
            self._view.end_drag()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, _: QContextMenuEvent) -> None:
        self._open_menu()

    def _open_menu(self) -> None:
        if key := self._current:
            self._workspace.selection.select([key])
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            HandWork(self._workspace).fill_menu(menu)
            menu.popup(self.mapToGlobal(self.visualItemRect(self.item(self.waiting.index(key))).bottomLeft()))

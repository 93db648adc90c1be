"""A chart of the balance in which tasks and workers can be dragged, and tasks selected and moved by keyboard."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu

from planner.charts.bars import BalanceChart
from planner.charts.canvas import Canvas, text_width
from planner.charts.chart import Spot
from planner.gui.editor.commands import delete_tasks
from planner.gui.people.commands import PeopleCommands
from planner.gui.views.chart_view import ChartView
from planner.gui.views.hand_work import HandWork
from planner.gui.views.task_drag import TaskDrag
from planner.gui.views.worker_drag import Place, WorkerDrag
from planner.gui.workspace import Workspace
from planner.model.project import TaskKey

Key = Qt.Key
_ROWS = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}
_COLUMNS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Down: (0, -1), Key.Key_Up: (0, 1)}
"""For each arrow key, the step across stations and along one station's tasks."""
_EDGE = 16


class BalanceView(ChartView):
    def __init__(self, workspace: Workspace, task_actions: Sequence[QAction], *, stations_are_rows: bool) -> None:
        super().__init__()
        self._document, self._selection = workspace.document, workspace.selection
        self._hand, self._task_actions = HandWork(workspace), task_actions
        self._steps = _ROWS if stations_are_rows else _COLUMNS
        self._grabbed: TaskKey | None = None
        self._drag: TaskDrag | None = None
        self._people = PeopleCommands(workspace)
        self._grabbed_worker: str | None = None
        self._worker_drag: WorkerDrag | None = None
        self._pointer = QPointF()
        self._workspace = workspace
        self._ticker = QTimer(self, interval=30)
        self._ticker.timeout.connect(self._tick)
        self.clicked.connect(self._select)
        self._selection.changed.connect(self.show_selection)
        self._selection.revealed.connect(self._reveal_selection)
        self._document.changed.connect(self._follow_document)

    def show_selection(self) -> None:
        self.set_marks(self._selection.marks)

    def _follow_document(self) -> None:
        if self._drag or self._worker_drag:
            self.end_drag()

    def _reveal_selection(self) -> None:
        if self.chart and self._selection.tasks:
            self.reveal(self.chart.where(self._selection.tasks[0]))

    def _select(self, spot: Spot | None) -> None:
        now = self._document.evaluation
        station = next((s for s in now.stations if s.number == spot.station), None) if now and spot else None
        if spot and spot.task:
            self._selection.select([spot.task], reveal=True)
        elif station:
            self._selection.select_station(station, reveal=True)
        else:
            self._selection.select(())

    def fill_menu(self, menu: QMenu, spot: Spot | None) -> None:
        if spot and spot.task not in self._selection.tasks:
            self._select(spot)
        self._hand.fill_menu(menu, spot.position if spot and spot.station is None else None)
        menu.addSeparator()
        menu.addActions([item for item in self._task_actions if item.isEnabled()])
        menu.addSeparator()
        super().fill_menu(menu, spot)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        spot = self.spot_at(event.position()) if self.plot.contains(event.position()) else None
        if event.button() == Qt.MouseButton.LeftButton and (worker := self._worker_at(event.position())):
            self.note_press(event)
            self._grabbed_worker = worker
            self._select(spot)
        elif event.button() != Qt.MouseButton.LeftButton or not (spot and spot.task):
            super().mousePressEvent(event)
        elif event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier):
            self._selection.toggle(spot.task)
        else:
            self.note_press(event)
            self._grabbed = spot.task
            self._selection.select([spot.task], reveal=True)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed and not self._drag and self.is_drag(event):
            self.begin_drag(self._grabbed)
        if self._grabbed_worker and not self._worker_drag and self.is_drag(event):
            self._begin_worker_drag(self._grabbed_worker)
        if self._drag or self._worker_drag:
            self.drag_to(event.position())
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.drop_at(event.position())

    def begin_drag(self, key: TaskKey) -> None:
        now = self._document.evaluation
        if now and any(own == key for own, _ in now.project.tasks()):
            # A better balance arriving now would pull the chart from under the pointer.
            self._workspace.balancer.cancel()
            self._drag = TaskDrag(now, key)
            self._ticker.start()

    def _worker_at(self, pixel: QPointF) -> str | None:
        chart = self.chart
        return (
            chart.worker_at(self.to_chart(pixel))
            if isinstance(chart, BalanceChart) and self.plot.contains(pixel)
            else None
        )

    def _begin_worker_drag(self, name: str) -> None:
        if (now := self._document.evaluation) and not self._document.state.outdated:
            self._workspace.balancer.cancel()
            self._worker_drag = WorkerDrag(now, name)
            self._ticker.start()

    def _place_at(self, pixel: QPointF) -> Place | None:
        drag, spot = self._worker_drag, self._target(pixel)
        return drag.place_at(self._worker_at(pixel), spot.station if spot else None) if drag else None

    def drag_to(self, pixel: QPointF) -> None:
        self._pointer = pixel
        self._aim()

    def drop_at(self, pixel: QPointF) -> None:
        drag, spot = self._drag, self._target(pixel)
        worker_drag, place = self._worker_drag, self._place_at(pixel)
        self.end_drag()
        if worker_drag and place:
            self._people.put(worker_drag.name, *place)
        elif drag and spot:
            self._hand.apply(f"Move task {drag.key.task}", lambda _: drag.outcome(spot))

    def _target(self, pixel: QPointF) -> Spot | None:
        return self.spot_at(pixel) if self.rect().contains(pixel.toPoint()) else None

    def _aim(self) -> None:
        if drag := self._drag:
            self.marks = replace(self._selection.marks, dragged=drag.key, objections=drag.objections)
            self.set_marks(replace(self.marks, target=self._target(self._pointer)))
        elif self._worker_drag:
            place, name = self._place_at(self._pointer), self._worker_drag.name
            marks = replace(self._selection.marks, dragged_worker=name, target_worker=place[1] if place else None)
            self.set_marks(replace(marks, swap_breaks_rule=bool(place and self._worker_drag.objection(place))))

    def _tick(self) -> None:
        if self._drag:
            self._drag.survey(0.012)
        if self._drag or self._worker_drag:
            inner, at = self.plot.adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE), self._pointer
            push = QPointF(
                (at.x() < inner.left()) - (at.x() > inner.right()), (at.y() < inner.top()) - (at.y() > inner.bottom())
            )
            if not push.isNull() and at.y() >= 0:
                self.pan(push * 10)
            self._aim()

    def end_drag(self) -> None:
        self._drag = self._grabbed = self._worker_drag = self._grabbed_worker = None
        self._ticker.stop()
        self.show_selection()

    def paint_over(self, canvas: Canvas) -> None:
        if self._drag:
            target = self.marks.target
            objection = self._drag.objection(target) if target else ""
            self._paint_verdict(canvas, objection, f"{'✓ ' * bool(target)}Task {self._drag.key.task}")
        elif drag := self._worker_drag:
            place = self._place_at(self._pointer)
            self._paint_verdict(canvas, drag.objection(place) if place else "", drag.describe(place))

    def _paint_verdict(self, canvas: Canvas, objection: str, otherwise: str) -> None:
        text, theme = f"✕ {objection}" if objection else otherwise, canvas.theme
        box = QRectF(
            self._pointer + QPointF(14, 10),
            self._pointer + QPointF(28 + min(text_width(text), canvas.frame.width() - 20), 34),
        )
        box.translate(min(0, canvas.frame.right() - box.right()), min(0, canvas.frame.bottom() - box.bottom()))
        canvas.card(box, theme.paper, theme.bad if objection else theme.good, 2)
        canvas.text(box.left() + 7, box.center().y(), text, room=box.width() - 10)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Key(event.key())
        if key == Key.Key_Escape:
            self.end_drag() if self._drag or self._worker_drag else self._selection.select(())
        elif key in self._steps and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._hand.nudge(*self._steps[key])
        elif key in self._steps:
            self._step_selection(*self._steps[key], extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif key == Key.Key_Space and (station := self._selection.station):
            self._selection.select_station(station)
        elif key == Key.Key_Delete and (
            ids := {own.task for own in self._selection.tasks if own.line == self._selection.line.id}
        ):
            delete_tasks(self._workspace, self, ids)
        elif key == Key.Key_P:
            self._hand.toggle_pins()
        elif key == Key.Key_S:
            self._hand.swap()
        elif key == Key.Key_W:
            self._people.swap_selected()
        else:
            super().keyPressEvent(event)

    def _step_selection(self, stations: int, turns: int, *, extend: bool) -> None:
        now, tasks = self._document.evaluation, self._selection.tasks
        if now is None or not now.stations:
            return
        places = {
            job.key: (index, turn)
            for index, station in enumerate(now.stations)
            for turn, job in enumerate(station.jobs)
        }
        index, turn = places.get(tasks[-1], (-stations, -turns)) if tasks else (-stations, -turns)
        jobs = now.stations[min(max(0, index + stations), len(now.stations) - 1)].jobs
        reached = jobs[min(max(0, turn + turns), len(jobs) - 1)].key
        self._selection.select([*tasks[:1], reached] if extend else [reached], reveal=True)

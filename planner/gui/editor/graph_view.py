"""The precedence graph, edited with the mouse and the keys."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QMenu

from planner.charts.canvas import Canvas
from planner.charts.chart import Spot
from planner.charts.graph import Graph
from planner.charts.graph_layout import Point
from planner.charts.graph_routes import Link
from planner.gui.editor import commands
from planner.gui.editor.gestures import NodeDrag, RubberBand
from planner.gui.editor.graph_scope import WHOLE, Scope, next_towards
from planner.gui.views.chart_view import ChartView
from planner.gui.widgets import action, sentence
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import InputError, counted
from planner.model.project import Line, Project, Task, TaskKey, replace

_ARROWS: dict[int, Point] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
Standard = QKeySequence.StandardKey


class GraphView(ChartView):
    edit_requested = Signal()
    table_pasted = Signal()
    extra_actions: Sequence[QAction] = ()
    """What the window adds to the menu."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document, self._selection = workspace, workspace.document, workspace.selection
        self.scope = Scope()
        self.by_station = False
        self._pressed = False
        self._walked = False
        """Whether the last click re-centred the graph. A double click then misses the task that it was meant for."""
        self._gesture: NodeDrag | RubberBand | None = None
        self._moving = False
        self._link: Link | None = None
        self._edit_actions = [
            action(self, "Add task", self.add_task, "Ins", local=True),
            action(self, "Delete", self.delete, Standard.Delete, local=True),
            action(self, "Cut", self.cut, Standard.Cut, local=True),
            action(self, "Copy", self.copy, Standard.Copy, local=True),
            action(self, "Paste", self.paste, Standard.Paste, local=True),
            action(self, "Select all", self.select_all, Standard.SelectAll, local=True),
            action(self, "Link in the order selected", self.link_selected, "L", local=True),
            action(self, "Arrange automatically", self.arrange),
        ]
        self._selection.changed.connect(self._show_selection)
        self._selection.revealed.connect(self._reveal_selection)
        self._document.opened.connect(self.scope.forget)

    @property
    def _line(self) -> Line:
        return self._selection.line

    @property
    def _graph(self) -> Graph:
        if not isinstance(self.chart, Graph) or self.chart.line is not self._line:
            self.redraw()
        assert isinstance(self.chart, Graph)
        return self.chart

    @property
    def _selected(self) -> set[str]:
        return {key.task for key in self._selection.tasks if key.line == self._line.id}

    @property
    def _whole(self) -> bool:
        return self.scope.steps == WHOLE

    @property
    def _in_order(self) -> list[str]:
        return [key.task for key in self._selection.tasks if key.line == self._line.id]

    def redraw(self, *, afresh: bool = False) -> None:
        line, project = self._line, self._document.project
        if afresh:
            self.scope.follow(self._in_order)
        wiring, renewed = self.scope.wiring(line)
        if not (isinstance(self.chart, Graph) and self.chart.wiring is wiring and self.chart.line == line):
            self._gesture = self._link = None
        shown, hint = len(wiring.layout.places), ""
        if shown < len(line.tasks):
            hint = f"{shown:,} of {len(line.tasks):,} tasks, around {self.scope.centre[0]}. "
            hint += "Click one to walk on, or find any with Ctrl+F."
        graph = Graph(project, line, project.balance, wiring, by_station=self.by_station, hint=hint)
        self.set_chart(graph, afresh=afresh or renewed)
        self.set_marks(self._selection.marks)
        if (afresh or renewed) and not self._whole and line.tasks:
            self.reveal(graph.where(TaskKey(line.id, self.scope.centre[0])))

    def show_steps(self, steps: int) -> None:
        self.scope.steps, self.scope.centre = steps, tuple(self._in_order) or self.scope.centre
        self.redraw(afresh=True)
        self._reveal_selection()

    def colour_by_station(self, wanted: bool) -> None:
        self.by_station = wanted
        self.redraw()

    def _show_selection(self) -> None:
        self._link = None
        self.set_marks(self._selection.marks)
        if not self._pressed:
            self._walk_on()

    def _walk_on(self) -> bool:
        """Centres a partial graph on the selection. Returns whether the centre changed."""
        centre = self.scope.centre
        self.scope.follow(self._in_order)
        walks = not self._whole and self.scope.centre != centre
        if walks and self.isVisible():
            self.redraw()
        return walks

    def _reveal_selection(self) -> None:
        if self.isVisible() and self._selection.tasks and not self._pressed:
            self.reveal(self._graph.where(self._selection.tasks[0]))

    def _select(self, ids: Iterable[str]) -> None:
        self._selection.select(TaskKey(self._line.id, task) for task in ids)

    def select_all(self) -> None:
        """All that are on show."""
        self._select(task.id for task in self._line.tasks if task.id in self._graph.places)

    def _placed(self, moved: Mapping[str, Point] | None = None) -> Project:
        """The project with this line's tasks fixed where they stand, so that an edit does not shuffle them."""
        if not self._whole:  # A neighbourhood's places are not the project's.
            return self._document.project
        places, line = {**self._graph.places, **(moved or {})}, self._line
        self.hold_still()
        return self._document.project.with_line(
            replace(line, tasks=tuple(replace(task, at=places[task.id]) for task in line.tasks))
        )

    def add_task(self, point: QPointF | None = None) -> None:
        point, graph = point or self.shown.center(), self._graph
        while graph.tasks_in(graph.box_at((point.x(), point.y()))):
            point += QPointF(0, graph.card.row / 2)
        at = (round(point.x()), round(point.y())) if self._whole else None
        task = Task(next(edits.free_task_ids(self._line)), edits.DEFAULT_TIME, at=at)
        if self._attempt("Add a task", lambda: edits.add_tasks(self._placed(), self._line.id, [task])):
            self._select([task.id])
            self._reveal_selection()
            self.edit_requested.emit()

    def arrange(self) -> None:
        line = self._line
        self.scope.forget(line)
        freed = replace(line, tasks=tuple(replace(task, at=None) for task in line.tasks))
        self._document.edit("Arrange the graph", self._document.project.with_line(freed), "cosmetic")
        self.redraw(afresh=True)

    def link_selected(self) -> None:
        if len(chosen := self._in_order) == 2:
            self._make_link(*chosen)
        else:
            self._workspace.say("To link two tasks, select the earlier one, then Ctrl-click the later one.")

    def _make_link(self, first: str, second: str) -> None:
        self._attempt("Link tasks", lambda: edits.link(self._placed(), self._line.id, first, second))

    def _step(self, direction: Point, *, adding: bool) -> None:
        """With Shift, the first task stays selected and the arrows choose a second."""
        graph = self._graph
        chosen = [task for task in self._in_order if task in graph.places]
        task = (
            next_towards(graph.wiring, chosen[-1], direction)
            if chosen
            else min(graph.places, key=graph.places.__getitem__, default=None)
        )
        if task is not None:
            self._select([*chosen[:1], task] if adding else [task])
            self.reveal(self._graph.where(TaskKey(self._line.id, task)))

    def _attempt(self, label: str, change: Callable[[], Project]) -> bool:
        try:
            self._document.edit(label, change())
        except InputError as error:
            self._workspace.say(sentence(str(error)))
            return False
        return True

    def delete(self) -> None:
        if self._link:
            self._document.edit("Delete a link", edits.unlink(self._placed(), self._line.id, *self._link))
        elif self._selected:
            commands.delete_tasks(self._workspace, self, self._selected)

    def copy(self) -> None:
        if self._selected:
            commands.copy_tasks(self._line, self._selected, self.scope.whole(self._line)[0].layout.places)

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        source = commands.copied_line()
        if source is None:
            self.table_pasted.emit()
            return
        places = [task.at or (0.0, 0.0) for task in source.tasks]
        down = (
            max((y for _, y in self._graph.places.values()), default=0)
            + 1.5 * self._graph.card.row
            - min(y for _, y in places)
        )
        tasks = [
            replace(task, at=(x, y + down) if self._whole else None)
            for task, (x, y) in zip(edits.copies_for(self._line, source), places, strict=True)
        ]
        if self._attempt(
            f"Paste {counted(len(tasks), 'task')}", lambda: edits.add_tasks(self._placed(), self._line.id, tasks)
        ):
            self._select(task.id for task in tasks)
            self._reveal_selection()

    def fill_menu(self, menu: QMenu, spot: Spot | None) -> None:
        if spot and spot.task and spot.task not in self._selection.tasks:
            self._selection.select([spot.task])
        menu.addActions(self._edit_actions)
        menu.addActions(self.extra_actions)
        menu.addSeparator()
        super().fill_menu(menu, spot)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if self._walked or self.spot_at(event.position()):
            self.edit_requested.emit()
        else:
            self.add_task(self.to_chart(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            super().mousePressEvent(event)
            return
        self.note_press(event)
        self._pressed = True
        point, spot = self.to_chart(event.position()), self.spot_at(event.position())
        adding = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if spot and spot.task and adding:
            self._selection.toggle(spot.task)
        elif spot and spot.task:
            if spot.task not in self._selection.tasks:
                self._selection.select([spot.task], reveal=True)
            self._gesture = NodeDrag(self._graph, spot.task.task, self._selected, point, may_move=self._whole)
        else:
            self._selection.select(self._selection.tasks if adding else ())
            self._link, self._gesture = (
                self._graph.wiring.link_at(point, self.shown, self.plot.width() / self.shown.width()),
                RubberBand(point),
            )
        self._moving = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gesture is None:
            super().mouseMoveEvent(event)
        elif self._moving or self.is_drag(event):
            self._moving = True
            self._gesture.move_to(self.to_chart(event.position()))
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        super().mouseReleaseEvent(event)
        if isinstance(gesture, NodeDrag) and not self._moving:
            self._select([gesture.task])
        elif isinstance(gesture, NodeDrag) and (target := gesture.target) is not None:
            self._make_link(gesture.task, target)
        elif isinstance(gesture, NodeDrag) and gesture.may_move:
            self._document.edit("Move in the graph", self._placed(gesture.moved), "cosmetic")
        elif isinstance(gesture, RubberBand) and self._moving:
            self._select([*self._in_order, *(task.id for task in self._graph.tasks_in(gesture.area))])
        pressed, self._pressed = self._pressed, False
        self._walked = pressed and not self._moving and self._walk_on()
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._pressed = False  # The release will go elsewhere.
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._gesture = None
            self.viewport().update()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_F2):
            self.edit_requested.emit()
        elif event.key() in _ARROWS and not self._pressed:
            self._step(_ARROWS[event.key()], adding=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif event.key() == Qt.Key.Key_Backspace:
            self.delete()
        else:
            super().keyPressEvent(event)

    def paint_over(self, canvas: Canvas) -> None:
        if not self._line.tasks:
            centre = canvas.frame.center()
            for offset, text in (
                (-10, "Double-click to add a task. Drag from one task to another to link them."),
                (10, "Or paste a table from Excel (Ctrl+V)."),
            ):
                canvas.text(centre.x(), centre.y() + offset, text, canvas.theme.faint, align="centre")
        if self._link and isinstance(self.chart, Graph):
            self.chart.paint_path(canvas, self._link, canvas.theme.ink)
        if self._gesture and self._moving:
            self._gesture.paint(canvas)

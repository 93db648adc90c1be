"""The drags of the graph editor. Each is one undo step, and is cancelled by simply dropping the object."""

from collections.abc import Set

from PySide6.QtCore import QPointF, QRectF

from planner.charts.canvas import DASHED, Canvas, text_width
from planner.charts.graph import Graph
from planner.charts.graph_layout import Point
from planner.model.edits import clash_if_linked, loop_if_linked
from planner.model.precedence import spell_loop


class RubberBand:
    def __init__(self, start: QPointF) -> None:
        self.area = QRectF(start, start)

    def move_to(self, point: QPointF) -> None:
        self.area.setBottomRight(point)

    def paint(self, canvas: Canvas) -> None:
        area = self.area.normalized()
        canvas.boxes(
            [canvas.rect(area.left(), area.top(), area.right(), area.bottom())], None, canvas.theme.accent, 1, DASHED
        )


class NodeDrag:
    """A drag that starts on a task. Dropped on another it makes a link; anywhere else it moves the selection."""

    def __init__(self, graph: Graph, task: str, selected: Set[str], start: QPointF, *, may_move: bool) -> None:
        self.task, self.may_move = task, may_move
        self.target: str | None = None
        self.loop: list[str] | None = None
        self.objection = ""
        self._graph, self._selected, self._start, self._point = graph, selected, start, start

    def move_to(self, point: QPointF) -> None:
        self._point = point
        target = next(
            (task.id for task in reversed(self._graph.tasks_in(QRectF(point, point))) if task.id != self.task), None
        )
        target = None if len(self._selected) > 1 and target in self._selected else target
        if target != self.target:
            self.target, self.loop = (
                target,
                None if target is None else loop_if_linked(self._graph.line, self.task, target),
            )
            clash = None if target is None else clash_if_linked(self._graph.line, self.task, target)
            if self.loop:
                self.objection = f"This would close a loop: {spell_loop(self.loop)}"
            else:
                self.objection = f"Then {clash}" if clash else ""

    @property
    def moved(self) -> dict[str, Point]:
        by, places = self._point - self._start, self._graph.places
        return {
            task: (round(places[task][0] + by.x(), 1), round(places[task][1] + by.y(), 1))
            for task in self._selected & places.keys()
        }

    def paint(self, canvas: Canvas) -> None:
        theme = canvas.theme
        if self.target is None and not self.may_move:
            text = "Drop on a task to link. Tasks are moved in the whole graph"
        elif self.target is None:
            with canvas.in_chart_units():
                canvas.boxes(
                    [self._graph.box_at(place) for place in self.moved.values()], None, theme.accent, 1.5, DASHED
                )
            text = "Drop on a task to link, or anywhere else to move"
        else:
            self._graph.paint_path(
                canvas, self.loop or [self.task, self.target], theme.bad if self.objection else theme.good
            )
            text = f"✕ {self.objection}" if self.objection else f"✓ {self.task} comes before {self.target}"
        box = QRectF(
            canvas.frame.left() + 6, canvas.frame.top() + 6, min(text_width(text) + 14, canvas.frame.width() - 12), 24
        )
        canvas.card(box, theme.paper, theme.bad if self.objection else theme.grid, 1.5)
        canvas.text(
            box.left() + 7, box.center().y(), text, theme.bad if self.objection else theme.ink, room=box.width() - 10
        )

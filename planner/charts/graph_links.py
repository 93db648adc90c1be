"""Draws the links of a precedence graph, and finds the one under the pointer."""

from collections.abc import Sequence, Set
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from planner.charts.canvas import Canvas
from planner.charts.graph_layout import LEGIBLE, Layout
from planner.charts.graph_routes import HEAD, Link, Numbers, Router
from planner.charts.theme import blend
from planner.model.project import Task

_MOST_SMOOTH, _MOST_ROUTED, _MOST_DRAWN = 160, 400, 2500
"""Links in view. Each limit keeps a frame of panning within a sixtieth of a second."""


class Wiring:
    """A layout with its links. It outlives edits that change neither, and so do its routes."""

    def __init__(self, tasks: Sequence[Task], layout: Layout) -> None:
        self.layout = layout
        places = layout.places
        self.links = [(before, task.id) for task in tasks for before in task.predecessors]
        self.links.sort(key=lambda link: abs(places[link[1]][0] - places[link[0]][0]))  # Short ones choose lanes first.
        self.router = Router(layout)
        self._ends = np.array([(*places[a], *places[b]) for a, b in self.links], dtype=float).reshape(-1, 4)
        self._ends[:, ::2] += layout.card.width / 2, -layout.card.width / 2
        self._paths: dict[Link, QPainterPath] = {}

    def _in_view(self, window: QRectF, scale: float) -> tuple[list[int], list[int]]:
        """Which links are drawn along their routes, and which straight because there are too many."""
        if len(self.links) <= _MOST_SMOOTH:
            return list(range(len(self.links))), []
        xs, ys = self._ends[:, ::2], self._ends[:, 1::2]
        left, right, top, bottom = window.left() - 60, window.right() + 60, window.top() - 60, window.bottom() + 60
        seen = (
            (xs.max(axis=1) >= left) & (xs.min(axis=1) <= right) & (ys.max(axis=1) >= top) & (ys.min(axis=1) <= bottom)
        )
        routed = seen
        if seen.sum() > (_MOST_ROUTED if len(self.links) <= _MOST_ROUTED else _MOST_SMOOTH):
            routed = ((xs >= left) & (xs <= right) & (ys >= top) & (ys <= bottom)).any(axis=1)
            routed &= routed.sum() <= (_MOST_DRAWN if scale >= LEGIBLE else _MOST_SMOOTH)
        straight = np.flatnonzero(seen & ~routed)
        return np.flatnonzero(routed).tolist(), straight[:: 1 + len(straight) // _MOST_DRAWN].tolist()

    @cached_property
    def _strokes(self) -> tuple[list[QLineF], list[QLineF]]:
        """Each link as a straight line, and its last stretch, which is drawn darker to show the direction."""
        start, end = self._ends[:, :2], self._ends[:, 2:]
        length = np.maximum(np.hypot(*(end - start).T), 1)[:, None]
        turn = end - (end - start) * np.minimum(0.4, 50 / length)
        shafts, tips = (np.hstack(pair).tolist() for pair in ((start, turn), (turn, end)))
        return [QLineF(*own) for own in shafts], [QLineF(*own) for own in tips]

    def paint(self, canvas: Canvas, lit: Set[str]) -> None:
        """Links among the lit tasks stand out."""
        theme, (routed, straight) = canvas.theme, self._in_view(canvas.window, canvas.x_scale)
        colour = blend(theme.paper, theme.faint, 0.5 if len(lit) > 1 else 0.8)
        marked = (
            {n for n in (*routed, *straight) if self.links[n][0] in lit and self.links[n][1] in lit} if lit else set()
        )
        if straight:
            shafts, tips = self._strokes
            with canvas.in_chart_units():
                canvas.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
                canvas.lines([shafts[n] for n in straight], theme.grid, 0)
                canvas.lines([shafts[n] for n in straight if n in marked], blend(theme.paper, theme.accent, 0.5), 0)
                canvas.lines([tips[n] for n in straight], theme.faint, 0)
            if canvas.x_scale > 0.2:
                self._paint_heads(canvas, [self.links[n] for n in straight], theme.faint)
        smooth = len(routed) <= _MOST_SMOOTH * max(1, canvas.plot.width() * canvas.plot.height() / 5e5)
        self.paint_routes(canvas, [self.links[n] for n in routed if n not in marked], colour, 1.0 * smooth)
        self.paint_routes(canvas, [self.links[n] for n in routed if n in marked], theme.accent, 1.8 * smooth)

    def paint_routes(self, canvas: Canvas, links: Sequence[Link], colour: QColor, width: float) -> None:
        """The width is in pixels; 0 is the quickest line."""
        painter, pen = canvas.painter, QPen(colour, width)
        pen.setCosmetic(True)
        with canvas.in_chart_units():
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, width > 0)
            painter.setPen(pen)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for link in links:
                painter.drawPath(self._path(link))
        self._paint_heads(canvas, links, colour)

    def _paint_heads(self, canvas: Canvas, links: Sequence[Link], colour: QColor) -> None:
        """They shrink less than the graph does."""
        length = max(HEAD + 1, min(5.5 / canvas.x_scale, 3 * HEAD))
        with canvas.in_chart_units():
            for task in dict.fromkeys(after for _, after in links):
                x, y = self.layout.places[task]
                x -= self.layout.card.width / 2
                if canvas.window.contains(x, y):
                    canvas.shape([(x, y), (x - length, y - length / 2), (x - length, y + length / 2)], colour)

    def _path(self, link: Link) -> QPainterPath:
        if link not in self._paths:
            curves = self.router.route(link)
            path = self._paths[link] = QPainterPath(QPointF(*curves[0][0]))
            for _, first, second, end in curves:
                path.cubicTo(*first, *second, *end)
        return self._paths[link]

    def link_at(self, point: QPointF, window: QRectF, scale: float) -> Link | None:
        """Among the links as they are drawn in this window, within six pixels."""
        tolerance = 6 / scale
        routed, straight = self._in_view(window, scale)
        around = QRectF(point, point).adjusted(-tolerance, -tolerance, tolerance, tolerance)
        close = [
            n for n in routed if self._path(self.links[n]).controlPointRect().adjusted(0, -1, 0, 1).intersects(around)
        ]
        found = [(tolerance, -1)]
        for n in close:
            points = self.router.points(self.links[n])
            found.append((float(_distances(point, points[:-1], points[1:]).min()), n))
        found += zip(
            _distances(point, self._ends[straight, :2], self._ends[straight, 2:]).tolist(), straight, strict=True
        )
        nearest = min(found)[1]
        return self.links[nearest] if nearest >= 0 else None


def _distances(point: QPointF, starts: Numbers, ends: Numbers) -> Numbers:
    along, offset = ends - starts, np.array([point.x(), point.y()]) - starts
    share = ((offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9)).clip(0, 1)
    return np.asarray(np.hypot(*(offset - along * share[:, None]).T), dtype=float)

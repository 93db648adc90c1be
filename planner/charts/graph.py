"""The precedence graph of one line, or of a part of it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence, Set
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor

from planner.charts.canvas import DASHED, DOTTED, SOLID, TEXT, Canvas
from planner.charts.chart import LEGEND, Chart, Marks, Spot, Swatch, paint_legend
from planner.charts.graph_cards import NO_STATION, paint_badge, paint_words
from planner.charts.graph_layout import LEGIBLE, Point, lay_out
from planner.charts.graph_links import Wiring
from planner.charts.theme import Theme, blend, line_colour
from planner.model.numbers import show
from planner.model.project import Balance, Line, Project, Task, TaskKey

_MOST_CARDS, _MOST_LABELS = 70, 260
"""With more in view, or with text too small to read, tasks are boxes with one word, and then with none."""
_TOGETHER, _APART = "=", "≠"


def time_range(line: Line, task: Task) -> str:
    times = [time for way in task.ways for time in line.model_times(way.time)]
    return show(times[0]) if len(set(times)) == 1 else f"{show(min(times))}–{show(max(times))}"


class Graph(Chart):
    keeps_shape = True
    margins = QMarginsF(0, 0, 0, LEGEND)

    def __init__(
        self,
        project: Project,
        line: Line,
        balance: Balance | None,
        wiring: Wiring | None = None,
        *,
        by_station: bool = False,
        hint: str = "",
    ) -> None:
        """Only the tasks that the wiring places are shown."""
        self.title = f"Precedence of line {line.id}"
        self.line, self.by_station, self.hint = line, by_station, hint
        self.wiring = wiring or Wiring(line.tasks, lay_out(line.tasks))
        self.card, self.places = self.wiring.layout
        self._tasks = [task for task in line.tasks if task.id in self.places]
        self._colour = line_colour(project.lines.index(line))
        self._stations = {a.task: a.station for a in balance.assignments if a.line == line.id} if balance else {}
        self._names = balance.names if balance else None
        self._hues = {station: line_colour(n) for n, station in enumerate(sorted(set(self._stations.values())))}
        self.hidden_before: Counter[str] = Counter()
        self.hidden_after: Counter[str] = Counter()
        """By task, how many of its links lead to tasks that are not shown."""
        if len(self._tasks) < len(line.tasks):
            shown = self.places
            self.hidden_before.update(t.id for t in self._tasks for p in t.predecessors if p not in shown)
            self.hidden_after.update(p for t in line.tasks if t.id not in shown for p in t.predecessors if p in shown)
        self._centres = np.array([self.places[task.id] for task in self._tasks]).reshape(-1, 2)
        self._boxes: dict[str, QRectF] = {}
        self._times: dict[str, str] = {}
        self._unit = project.time_unit
        low, high = (self._centres.min(axis=0), self._centres.max(axis=0)) if self._tasks else ((0, 0), (0, 0))
        self.extent = self.box_at(low).united(self.box_at(high)).adjusted(-22, -12, 22, 12)

    def box_at(self, centre: Point) -> QRectF:
        return QRectF(centre[0] - self.card.width / 2, centre[1] - self.card.height / 2, *self.card)

    def _box(self, task: str) -> QRectF:
        if task not in self._boxes:
            self._boxes[task] = self.box_at(self.places[task])
        return self._boxes[task]

    def _time(self, task: Task) -> str:
        if task.id not in self._times:
            self._times[task.id] = time_range(self.line, task)
        return self._times[task.id]

    def first_window(self, plot: QSizeF) -> QRectF:
        extent = self.extent
        whole = min(1.0, plot.width() / extent.width(), plot.height() / extent.height())
        window = QRectF(QPointF(), plot / (whole if whole > 0.85 * LEGIBLE else 1))
        window.moveCenter(extent.center())
        if window.width() < extent.width() - 1 or not self._tasks:
            window.moveLeft(extent.left())
        if window.height() < extent.height() - 1:
            first = self._centres[self._centres[:, 0] <= extent.left() + window.width() / 2, 1]
            top = float(np.median(first)) - window.height() / 2 if first.size else extent.top()
            window.moveTop(min(max(top, extent.top()), extent.bottom() - window.height()))
        return window

    def picture(self) -> tuple[QRectF, QSizeF]:
        return self.extent, self.frame_for(self.extent.width(), self.extent.height())

    def tasks_in(self, area: QRectF) -> list[Task]:
        x, y = self._centres.T
        wide = self.box_at((0, 0))
        wide = area.normalized().adjusted(wide.left(), wide.top(), wide.right(), wide.bottom())
        inside = (x >= wide.left()) & (x <= wide.right()) & (y >= wide.top()) & (y <= wide.bottom())
        return [self._tasks[index] for index in np.flatnonzero(inside).tolist()]

    def station_name(self, task: str) -> str:
        """Nothing while there is no balance."""
        if self._names is None:
            return ""
        station = self._stations.get(task)
        return NO_STATION if station is None else self._names.get(station, f"S{station}")

    def partners(self, marks: Marks) -> dict[str, str]:
        """The sign of each task that zoning ties to the one selected task, or keeps from it."""
        if len(marks.selected) != 1 or (key := next(iter(marks.selected))).line != self.line.id:
            return {}
        zones = ((_TOGETHER, self.line.together), (_APART, self.line.apart))
        return {t: sign for sign, lists in zones for own in lists if key.task in own for t in own if t != key.task}

    def _hue(self, task: str, theme: Theme) -> QColor:
        if not self.by_station or self._names is None:
            return self._colour
        return self._hues[self._stations[task]] if task in self._stations else theme.grid

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        selected, before, after = (
            {key.task for key in keys if key.line == self.line.id}
            for keys in (marks.selected, marks.before, marks.after)
        )
        partners, tasks = self.partners(marks), self.tasks_in(canvas.window)
        self.wiring.paint(canvas, selected | before | after)
        if canvas.x_scale > 0.55 and (len(tasks) <= _MOST_CARDS or canvas.x_scale >= LEGIBLE):
            with canvas.in_chart_units():
                for task in tasks:
                    style = DOTTED if task.id in before else DASHED if task.id in after else SOLID
                    self._paint_card(canvas, task, task.id in selected, style)
                for task in tasks:
                    self._paint_signs(canvas, task.id, partners.get(task.id))
        else:
            self._paint_from_afar(canvas, [task.id for task in tasks], selected, partners)
        paint_legend(canvas, self._legend(canvas.theme, partners))

    def _paint_card(self, canvas: Canvas, task: Task, selected: bool, style: Qt.PenStyle) -> None:
        theme, box, hue = canvas.theme, self._box(task.id), self._hue(task.id, canvas.theme)
        station = self.station_name(task.id)
        fill = blend(theme.paper, hue, 0.42 if self.by_station or selected else 0.16)
        if selected:
            canvas.card(box, fill, theme.ink, 2.6, 5)
        elif style != SOLID:
            canvas.card(box, fill, theme.ink, 1.3, 5, style)
        else:
            canvas.card(box, fill, theme.bad if station == NO_STATION else hue, 1, 5)
        paint_words(canvas, box, self.card, task, self._time(task), self._unit, station)

    def _paint_signs(self, canvas: Canvas, task: str, zoning: str | None) -> None:
        theme, box = canvas.theme, self._box(task)
        if zoning:
            colour = theme.good if zoning == _TOGETHER else theme.bad
            canvas.card(box.adjusted(-3, -3, 3, 3), None, colour, 2, 8)
            paint_badge(canvas, box.center().x(), box.top() - 3, zoning, colour)
        for hidden, x in ((self.hidden_before, box.left() - 8), (self.hidden_after, box.right() + 8)):
            if task in hidden:
                paint_badge(canvas, x, box.bottom() - 2, f"+{hidden[task]}", theme.faint)

    def _paint_from_afar(
        self, canvas: Canvas, tasks: Sequence[str], selected: Set[str], partners: Mapping[str, str]
    ) -> None:
        theme, alike = canvas.theme, defaultdict(list)
        for task in tasks:
            alike[self._stations.get(task) if self.by_station else None].append(task)
        with canvas.in_chart_units():
            canvas.painter.setRenderHint(canvas.painter.RenderHint.Antialiasing, False)
            for own in alike.values():
                canvas.boxes([self._box(task) for task in own], blend(theme.paper, self._hue(own[0], theme), 0.6))
            canvas.boxes([self._box(task) for task in tasks if task in selected], None, theme.ink, 2.5 / canvas.x_scale)
        for task in tasks if len(tasks) <= _MOST_LABELS and self.card.height * canvas.x_scale >= 10 else ():
            (x, y), room = self.places[task], self.card.width * canvas.x_scale
            words = self.station_name(task) if self.by_station and self._names is not None else task
            canvas.text(canvas.x(x), canvas.y(y), words, size=TEXT - 3, align="centre", room=room)
        for task in partners.keys() & tasks:
            x, y = self.places[task]
            colour = theme.good if partners[task] == _TOGETHER else theme.bad
            paint_badge(canvas, canvas.x(x), canvas.y(y - self.card.height / 2) - 4, partners[task], colour)

    def _legend(self, theme: Theme, partners: Mapping[str, str]) -> list[tuple[Swatch, QColor, str]]:
        entries: list[tuple[Swatch, QColor, str]] = []
        for sign, colour, words in ((_TOGETHER, theme.good, "same station"), (_APART, theme.bad, "another station")):
            if own := [task for task in partners if partners[task] == sign]:
                entries.append(("outline", colour, f"{sign} {words}: {', '.join(own[:6])}{'…' * (len(own) > 6)}"))
        if self._names is not None and self.places.keys() - self._stations.keys():
            entries.append(("outline", theme.bad, f"? {NO_STATION}"))
        if self.hint:
            entries.append(("text", theme.faint, self.hint))
        if self.hidden_before or self.hidden_after:
            entries.append(("text", theme.faint, "+2 counts links to hidden tasks."))
        return entries

    def paint_path(self, canvas: Canvas, tasks: Sequence[str], colour: QColor) -> None:
        links = [(a, b) for a, b in pairwise(tasks) if a in self.places and b in self.places]
        self.wiring.paint_routes(canvas, links, colour, 3)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        tasks = self.tasks_in(QRectF(point, point))
        if not tasks:
            return None
        task = tasks[-1]
        lines = f"Task {task.id} {task.name}", f"Time {self._time(task)} {self._unit}", self.station_name(task.id)
        return Spot(TaskKey(self.line.id, task.id), tip="\n".join(filter(None, lines)))

    def where(self, task: TaskKey) -> QRectF | None:
        return self.box_at(self.places[task.task]) if task.line == self.line.id and task.task in self.places else None

"""A sweep as a chart: steps for one line, a heat map for two."""

import math
from collections.abc import Callable

from PySide6.QtCore import QMarginsF, QPointF, QRectF
from PySide6.QtGui import QColor

from planner.charts.canvas import SMALL, TEXT, Canvas, text_width, ticks
from planner.charts.chart import LEGEND, Chart, Marks, Spot, paint_legend
from planner.charts.plot import Dot, Plot, Series
from planner.charts.theme import ON_BAR, blend
from planner.model.errors import counted
from planner.model.numbers import brief, percent, show
from planner.model.takt import units_per_hour
from planner.sheets.wording import time_text, with_unit
from planner.study.sweep import Point, Sweep

OPERATORS, EFFICIENCY, OUTPUT, COST = "Operators", "Efficiency (%)", "Output per hour", "Cost"
_WORST, _BEST = QColor("#FBF3D5"), QColor("#3B9AD9")


def figures_of(sweep: Sweep) -> dict[str, Callable[[Point], float]]:
    """What can be drawn, for points that have a balance."""
    line, unit = sweep.ranges[0].line, sweep.project.time_unit
    figures: dict[str, Callable[[Point], float]] = {
        EFFICIENCY: lambda point: float(percent(point.efficiency or 0, 1)),
        OPERATORS: lambda point: point.found.stations if point.found else 0,
    }
    if len(sweep.ranges) == 1:
        figures[OUTPUT] = lambda point: units_per_hour(point.cycles[line], unit)
    if sweep.project.resources:
        figures[COST] = lambda point: float(point.found.cost or 0) if point.found else 0
    return figures


def point_text(sweep: Sweep, point: Point) -> str:
    where = f"Cycle time {time_text(' / '.join(map(brief, point.cycles)), sweep.project)}"
    if point.found is None:
        return f"{where}: {point.reason or 'no balance found yet'}"
    facts = [counted(point.found.stations, "operator"), f"{percent(point.efficiency or 0, 1)} % efficient"]
    facts += [] if point.found.cost is None else [f"cost {show(point.found.cost)}"]
    if len(sweep.ranges) == 1:
        hourly = units_per_hour(point.cycles[sweep.ranges[0].line], sweep.project.time_unit)
        facts.append(f"{hourly:.1f} units per hour")
    proof = "proved" if point.proved else f"no balance can beat {show(point.bound)}" if point.bound else "not proved"
    return f"{where}: {', '.join(facts)}; {proof}"


def _axis_title(sweep: Sweep, axis: int) -> str:
    return with_unit(f"Cycle time of line {sweep.project.lines[sweep.ranges[axis].line].id}", sweep.project)


def sweep_chart(sweep: Sweep, figure: str) -> Chart:
    return _steps(sweep, figure) if len(sweep.ranges) == 1 else HeatMap(sweep, figure)


def _steps(sweep: Sweep, figure: str) -> Plot:
    axis, points, value = sweep.ranges[0], list(sweep.points), figures_of(sweep)[figure]
    labels = {
        point.cycles: time_text(point.cycles[axis.line], sweep.project)
        for point in sweep.shortest_per_head_count()
        if figure == OPERATORS
    }
    if figure == EFFICIENCY and (best := sweep.most_efficient()):
        labels[best.cycles] = f"★ best at {time_text(best.cycles[axis.line], sweep.project)}"
    dots = [
        Dot(float(p.cycles[axis.line]), value(p), index, p.proved, labels.get(p.cycles, ""), point_text(sweep, p))
        for index, p in enumerate(points)
        if p.found
    ]
    series = [Series("", dots, stepped=figure in (OPERATORS, COST))]
    if figure == (COST if sweep.project.goal.minimise == "cost" else OPERATORS):
        bounds = [Dot(float(p.cycles[axis.line]), float(p.bound)) for p in points if p.bound and not p.reason]
        series.append(Series("lower bound", bounds, is_bound=True))
    title = "Operators, and the shortest cycle tried for each" if figure == OPERATORS else figure
    return Plot(title, _axis_title(sweep, 0), series, (float(axis.first), float(axis.last)))


class HeatMap(Chart):
    margins = QMarginsF(58, 40, 84, LEGEND + 32)

    def __init__(self, sweep: Sweep, figure: str) -> None:
        self.title, self._sweep, self._points = figure, sweep, list(sweep.points)
        self._columns, self._rows = (axis.values for axis in sweep.ranges[:2])
        self._values = {
            index: figures_of(sweep)[figure](point) for index, point in enumerate(self._points) if point.found
        }
        self._sign = 1 if figure == EFFICIENCY else -1
        self._low, self._high = min(self._values.values(), default=0), max(self._values.values(), default=0)
        self._best = max(self._values, key=self._merit, default=None)
        self.extent = QRectF(0, -len(self._rows), len(self._columns), len(self._rows))

    def _merit(self, index: int) -> float:
        """Efficiencies that round to the same label may still differ."""
        return round(self._points[index].efficiency or 0, 9) if self._sign > 0 else -self._values[index]

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme, plot = canvas.theme, canvas.plot
        canvas.text(canvas.frame.left() + 8, canvas.frame.top() + 12, self.title, bold=True)
        canvas.text(canvas.frame.left() + 8, plot.top() - 9, _axis_title(self._sweep, 1), theme.faint, size=SMALL)
        canvas.text(
            plot.center().x(), plot.bottom() + 24, _axis_title(self._sweep, 0), theme.faint, size=SMALL, align="centre"
        )
        every = math.ceil((text_width(brief(self._columns[-1]), SMALL) + 14) / canvas.x_scale)
        for column in range(0, len(self._columns), every):
            if plot.left() <= (x := canvas.x(column + 0.5)) <= plot.right():
                canvas.text(
                    x, plot.bottom() + 10, brief(self._columns[column]), theme.faint, size=SMALL, align="centre"
                )
        for row in range(0, len(self._rows), math.ceil(14 / canvas.y_scale)):
            if plot.top() <= (y := canvas.y(-row - 0.5)) <= plot.bottom():
                canvas.text(plot.left() - 6, y, brief(self._rows[row]), theme.faint, size=SMALL, align="right")
        with canvas.clipped(plot):
            self._paint_cells(canvas, marks)
        self._paint_scale(canvas)
        paint_legend(
            canvas,
            [
                ("outline", theme.bad, "★ best"),
                ("hatch", theme.faint, "not proved"),
                ("text", theme.faint, "× impossible"),
            ],
        )

    def _box(self, canvas: Canvas, index: int) -> QRectF:
        column, row = divmod(index, len(self._rows))
        return canvas.rect(column, -row - 1, column + 1, -row)

    def _colour(self, value: float) -> QColor:
        share = (value - self._low) / (self._high - self._low) if self._high > self._low else 0.5
        return blend(_WORST, _BEST, share if self._sign > 0 else 1 - share)

    def _paint_scale(self, canvas: Canvas) -> None:
        if not self._values:
            return
        theme, low, spread = canvas.theme, self._low, self._high - self._low
        height = min(220.0, canvas.plot.height()) if spread else 14
        bar = QRectF(canvas.plot.right() + 12, canvas.plot.top(), 14, height)
        for step in range(40):
            box = QRectF(bar.left(), bar.bottom() - (step + 1) * height / 40, bar.width(), height / 40 + (step > 0))
            canvas.boxes([box], self._colour(low + spread * step / 39))
        canvas.boxes([bar], None, theme.faint)
        between = ticks(low + 0.1 * spread, self._high - 0.1 * spread, height / 36, whole=self.title == OPERATORS)
        for value in {low, self._high, *between}:
            y = bar.bottom() - height * ((value - low) / spread if spread else 0.5)
            canvas.line(bar.right(), y, bar.right() + 3, y, theme.faint)
            canvas.text(bar.right() + 6, y, show(value, 1) + " %" * (self.title == EFFICIENCY), size=SMALL, room=52)

    def _number(self, value: float, places: int) -> str:
        return show(percent(value / 100, places) if self.title == EFFICIENCY else value, places)

    def _lettering(self, canvas: Canvas) -> tuple[int, int] | None:
        """The largest type and the most decimal places with which every number fits its cell."""
        values = set(self._values.values())
        for size, places in ((TEXT, 1), (SMALL, 1), (SMALL, 0), (8, 0)):
            widest = max((text_width(self._number(value, places), size) for value in values), default=0)
            if widest + 3 <= canvas.x_scale and size <= canvas.y_scale:
                return size, places
        return None

    def _paint_cells(self, canvas: Canvas, marks: Marks) -> None:
        theme, lettering = canvas.theme, self._lettering(canvas)
        for index, point in enumerate(self._points):
            box, value = self._box(canvas, index), self._values.get(index)
            fill = theme.band if value is None else self._colour(value)
            canvas.boxes([box], fill, theme.paper)
            if value is not None and not point.proved:
                canvas.hatch([box], blend(fill, ON_BAR, 0.3))
            if lettering and (value is not None or point.reason):
                size, places = lettering
                label = "×" if value is None else self._number(value, places)
                if index == self._best and text_width(f"★ {label}", size) + 6 < box.width():
                    label = f"★ {label}"
                ink = theme.faint if value is None else ON_BAR
                canvas.text(box.center().x(), box.center().y(), label, ink, size=size, align="centre")
        for chosen, colour in ((self._best, theme.bad), (marks.item, theme.ink)):
            if chosen is not None:
                canvas.boxes([self._box(canvas, chosen).adjusted(1, 1, -1, -1)], None, colour, 2.5)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        column, row = math.floor(point.x()), math.floor(-point.y())
        if not (0 <= column < len(self._columns) and 0 <= row < len(self._rows)):
            return None
        index = column * len(self._rows) + row
        return Spot(item=index, tip=point_text(self._sweep, self._points[index]))

"""The load chart (Yamazumi): each station's tasks stacked against the cycle time, or a burden against its limit.

Down, one unit is the cycle or the limit. Time is per operator; a burden is the station's, whatever its copies.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import islice

from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from planner.charts.bars import SIDE_BY_SIDE, BalanceChart, drop_colour, drop_sign, model_ids, model_panels
from planner.charts.canvas import DASHED, SMALL, TEXT, Canvas, text_width, ticks
from planner.charts.chart import Marks, Spot, Swatch, paint_legend
from planner.charts.labels import copies_sign, name_width, within
from planner.charts.name_tags import TAG, paint_off_the_line, paint_tag, tag_width, tags_in
from planner.charts.theme import blend
from planner.charts.timelines import Slots, in_own_cycles, walks_in
from planner.model.evaluation import Evaluation
from planner.model.numbers import brief, show
from planner.model.project import TaskKey
from planner.model.stations import Job, Station
from planner.sheets.wording import time_text, with_unit

Stack = list[tuple[Job, float, float]]
"""Each task with the load below it and the load at its top."""
_MOST_TAGS_DOWN = 5


def _time_stack(station: Station, slots: Slots) -> Stack:
    stack, load = [], 0.0
    for job in station.jobs:
        stack.append((job, load, load := load + slots[job.key].end - slots[job.key].start))
    return stack


def _burden_stack(station: Station, name: str, unit: Decimal) -> Stack:
    stack, total = [], Decimal(0)
    for job in station.jobs:
        below, total = total, total + job.task.burdens.get(name, Decimal(0))
        stack.append((job, float(below / unit), float(total / unit)))
    return stack


class LoadChart(BalanceChart):
    """`burden` names what to stack instead of time."""

    title = "Load chart"

    def __init__(
        self,
        evaluation: Evaluation,
        model: str = SIDE_BY_SIDE,
        *,
        burden: str | None = None,
        by_value: bool = False,
        editable: bool = False,
    ) -> None:
        super().__init__(evaluation, by_value=by_value, editable=editable)
        stations, self._burden = evaluation.stations, burden
        panels = model_panels(self.project, model) if burden is None else [("", {})]
        self._models = [name for name, _ in panels]
        self._mixed = burden is None and bool(model_ids(self.project))
        self._limit: float | None = 1.0
        self._walks = [0.0] * len(stations)
        if burden is None:
            timelines = [in_own_cycles(evaluation.timing.timeline(models), stations) for _, models in panels]
            self._stacks = [[_time_stack(station, slots) for slots in timelines] for station in stations]
            self._walks = [sum(end - start for start, end in walks_in(timelines[0], own)) for own in stations]
            self._axes = {c: line.id for line, c in zip(self.project.lines[::-1], self.cycles[::-1], strict=True)}
        else:
            limit = self.project.station_limits.get(burden)
            unit = limit or max((station.burden(burden) for station in stations), default=None) or Decimal(1)
            self._stacks = [[_burden_stack(station, burden, unit)] for station in stations]
            self._limit = None if limit is None else float(limit / unit)
            self._axes = {float(unit): burden}
        columns = zip(self._stacks, self._walks, strict=True)
        self._peak = max((stack[-1][2] + walk for stacks, walk in columns for stack in stacks), default=0.0)
        top = max(1.0, self._peak) * 1.13
        self._axis_width = max(
            max(
                text_width(brief(cycle), SMALL, True) + 22, min(90, text_width(self._axis_title(line), SMALL, True) + 8)
            )
            for cycle, line in self._axes.items()
        )
        names = name_width(stations, SMALL)
        self._name_lines = 1 + (names > 70)
        self._least_width = max(34, 31 * len(panels), min(names, max(70, 0.62 * names)))
        if self.most_stands:
            tags = (tag_width(own) * math.ceil(len(own) / _MOST_TAGS_DOWN) for own in self.stands.values())
            self._least_width = max(self._least_width, min(100, max(tags)))
        self._tags_height = TAG * min(self.most_stands, _MOST_TAGS_DOWN)
        below = self.foot + 18 + 12 * (self._mixed + self._name_lines) + self._tags_height
        self.margins = QMarginsF(self._axis_width * len(self._axes) + 4, 18, 8, below)
        self.extent = QRectF(0, -top, max(1, len(self._stacks) + editable), top)

    def _axis_title(self, line: str) -> str:
        return self._burden or with_unit(line if len(self._axes) > 1 else "Time", self.project)

    def first_window(self, plot: QSizeF) -> QRectF:
        columns = min(
            max(self.extent.width(), plot.width() / (200 + 60 * len(self._models))), plot.width() / self._least_width
        )
        return QRectF(0, self.extent.top(), columns, self.extent.height())

    def pages(self, width: float, height: float) -> Sequence[tuple[QRectF, float]]:
        count = int(self.extent.width())
        strips = math.ceil(count / max(1, (width - self.margins.left() - self.margins.right()) // self._least_width))
        each = math.ceil(count / strips)
        return [
            (QRectF(start, self.extent.top(), max(each, 4), self.extent.height()), min(height, 290 + self._tags_height))
            for start in range(0, count, each)
        ]

    def picture(self) -> tuple[QRectF, QSizeF]:
        return self.extent, self.frame_for(max(700, 1.4 * self._least_width * self.extent.width()), 440)

    def _edges(self, column: int, panel: int) -> tuple[float, float]:
        width = 0.84 / len(self._models)
        return column + 0.08 + panel * width, column + 0.08 + (panel + 1) * width

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme, plot, frame = canvas.theme, canvas.plot, canvas.frame
        columns = range(
            max(0, math.floor(canvas.window.left())), min(len(self._stacks), math.ceil(canvas.window.right()))
        )
        self._paint_axes(canvas)
        with canvas.clipped(plot):
            bars = [
                (job, canvas.rect(left, -high, right, -low))
                for column in columns
                for panel, stack in enumerate(self._stacks[column])
                for left, right in [self._edges(column, panel)]
                for job, low, high in stack
                if high > low or self._burden is None
            ]
            self.paint_bars(canvas, bars, marks)
            walks = [
                canvas.rect(left, -stack[-1][2] - self._walks[column], right, -stack[-1][2])
                for column in columns
                for panel, stack in enumerate(self._stacks[column])
                for left, right in [self._edges(column, panel)]
            ]
            canvas.stipple(walks, theme.accent)
            if self._limit is not None:
                canvas.line(plot.left(), canvas.y(-self._limit), plot.right(), canvas.y(-self._limit), theme.bad, 2)
        with canvas.clipped(QRectF(plot.left(), frame.top(), plot.width(), frame.height())):
            for column in columns if canvas.x_scale >= 20 else ():
                self._paint_station(canvas, column, marks)
            if self.editable:
                box = canvas.rect(len(self._stacks) + 0.08, -1, len(self._stacks) + 0.92, 0).intersected(plot)
                aimed_at = marks.target is not None and marks.target.position == 0
                canvas.boxes(
                    [box] * (not box.isEmpty()),
                    None,
                    theme.accent if marks.dragged else theme.grid,
                    3 if aimed_at else 1,
                    DASHED,
                )
                canvas.text(
                    canvas.x(len(self._stacks) + 0.5),
                    plot.bottom() + 10,
                    "+ new",
                    theme.faint,
                    size=SMALL,
                    align="centre",
                )
        paint_off_the_line(canvas, self.off_the_line)
        paint_legend(canvas, self._own_legend(canvas) + self.legend(theme, marks))

    def _own_legend(self, canvas: Canvas) -> list[tuple[Swatch, QColor, str]]:
        theme = canvas.theme
        if self._burden is not None:
            if self._limit is None:
                return [("text", theme.faint, f"{self._burden[:40]} has no limit")]
            return [("line", theme.bad, f"limit of {self._burden[:40]} at a station")]
        legend: list[tuple[Swatch, QColor, str]] = [("line", theme.bad, "cycle time")]
        if self.has_walks:
            legend.append(("stipple", theme.accent, "walking, counted in the total"))
        if self.has_copies:
            legend.append(("text", theme.faint, "×n: the load on each of n operators"))
        return [*legend, ("text", theme.faint, "▼ bottleneck")]

    def _paint_axes(self, canvas: Canvas) -> None:
        theme, plot, window = canvas.theme, canvas.plot, canvas.window
        for level, (cycle, line) in enumerate(self._axes.items()):
            x = plot.left() - 6 - level * self._axis_width
            title = self._axis_title(line)
            canvas.text(
                x,
                canvas.frame.top() + 9,
                title,
                theme.faint,
                size=SMALL,
                bold=True,
                align="right",
                room=self._axis_width - 4,
            )
            heights = [
                (canvas.y(-tick / cycle), tick)
                for tick in ticks(max(0, -window.bottom()) * cycle, -window.top() * cycle, plot.height() / 36)
            ]
            canvas.lines([QLineF(plot.left(), y, plot.right(), y) for y, _ in heights if level == 0], theme.grid)
            for y, tick in heights:
                if (self._limit is None or abs(y - canvas.y(-self._limit)) > 11) and y > plot.top() + 5:
                    canvas.text(x, y, show(tick), theme.faint, size=SMALL, align="right")
            if self._limit is not None and window.top() <= -self._limit <= window.bottom():
                text = (brief if self._burden is None else show)(cycle * self._limit)
                canvas.text(x, canvas.y(-self._limit), text, theme.bad, size=SMALL, bold=True, align="right")

    def _total_texts(self, station: Station, load: float) -> list[str]:
        """The longest first."""
        if self._burden is not None:
            return [show(station.burden(self._burden))]
        time = load * self.cycles[0]
        return (
            [time_text(time, self.project), brief(time)]
            if len(self._axes) == 1
            else [f"{self.evaluation.load_percent(load)} %"]
        )

    def _paint_total(self, canvas: Canvas, station: Station, x: float, load: float, room: float) -> None:
        """Directly on its bar, and where that is just below the cycle time, in a gap cut into that line."""
        theme, y = canvas.theme, canvas.y(-load) - 8
        if not canvas.frame.top() < y < canvas.plot.bottom():
            return
        texts, over = self._total_texts(station, load), self._limit is not None and load > self._limit + 1e-9
        choices = ((text, size) for size in (TEXT, SMALL) for text in texts if text_width(text, size, True) <= room - 2)
        for text, size in islice(choices, 1):
            width = min(room - 1, text_width(text, size, True) + 6)
            canvas.boxes([QRectF(x - width / 2, y - 7, width, 14)], theme.paper)
            canvas.text(x, y, text, theme.bad if over else theme.ink, size=size, bold=True, align="centre")
        if self._burden is None and load >= self._peak - 1e-9:
            canvas.shape([(x - 5, y - 16), (x + 5, y - 16), (x, y - 8)], theme.bad)

    def _paint_station(self, canvas: Canvas, column: int, marks: Marks) -> None:
        theme, station = canvas.theme, self.evaluation.stations[column]
        x, y, number = canvas.x(column + 0.5), canvas.plot.bottom() + 9, station.number
        for panel, stack in enumerate(self._stacks[column]):
            middle, load = canvas.x(sum(self._edges(column, panel)) / 2), stack[-1][2] + self._walks[column]
            room = 0.84 * canvas.x_scale / len(self._models)
            self._paint_total(canvas, station, middle, load, room)
            if self._mixed:
                model = self._models[panel] or "+".join(self.evaluation.timing.binding_models(station))
                canvas.text(middle, y, model, theme.faint, size=SMALL, align="centre", room=room)
        y += 12 * self._mixed
        if number == marks.station:
            canvas.boxes(
                [QRectF(canvas.x(column), y - 7, canvas.x_scale, 15 + 12 * self._name_lines)],
                blend(theme.paper, theme.accent, 0.3),
            )
        colour, flagged = drop_colour(theme, marks, number), number in self.flagged_stations
        name = station.name + copies_sign(station) + (f" {drop_sign(marks, number)}" if colour else " !" * flagged)
        size = TEXT if text_width(name, TEXT, True) < canvas.x_scale - 8 else SMALL
        lines = within(name, canvas.x_scale - 2, self._name_lines, size, bold=True)
        for index, line in enumerate(lines):
            ink = colour or (theme.bad if flagged else theme.ink)
            canvas.text(x, y + 12 * index, line, ink, size=size, bold=True, align="centre")
        kind = (
            f"P{station.position} {station.kind}"
            if len(station.workplaces) > 1 and canvas.x_scale > 84
            else f"P{station.position}"
        )
        canvas.text(x, y + 1 + 12 * len(lines), kind, theme.faint, size=SMALL, align="centre")
        stands, top = self.stands[number], canvas.frame.bottom() - self.foot - self._tags_height
        area = QRectF(canvas.x(column), top, canvas.x_scale, min(self._tags_height, TAG * len(stands)))
        for tag in tags_in(area, stands, _MOST_TAGS_DOWN):
            paint_tag(canvas, tag.box, tag.stand, marks, centred=True)
        if colour:
            aimed_at = marks.target is not None and marks.target.station == number
            box = QRectF(canvas.x(column + 0.03), canvas.plot.top(), 0.94 * canvas.x_scale, canvas.plot.height())
            canvas.boxes([box] * (aimed_at or colour == theme.good), None, colour, 3 if aimed_at else 1, DASHED)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        column = math.floor(point.x())
        if not 0 <= column < len(self._stacks):
            return Spot(position=0) if self.editable and column == len(self._stacks) else None
        station, height = self.evaluation.stations[column], -point.y()
        stack = self._stacks[column][
            min(len(self._models) - 1, max(0, int((point.x() - column - 0.08) / 0.84 * len(self._models))))
        ]
        # Height says little about order unless the task is being moved within its own stack.
        reordering = any(job.key == marks.dragged for job in station.jobs)
        turn = (
            sum((low + high) / 2 < height for job, low, high in stack if job.key != marks.dragged)
            if reordering
            else None
        )
        job = next((job for job, low, high in stack if low <= height < high), None)
        tip = self.task_tip(job) if job else self.station_tip(station)
        return Spot(job.key if job else None, station.number, turn, station.position, tip=tip)

    def where(self, task: TaskKey) -> QRectF | None:
        boxes = (
            QRectF(column, -high, 1, high - low)
            for column, stacks in enumerate(self._stacks)
            for job, low, high in stacks[0]
            if job.key == task
        )
        return next(boxes, None)

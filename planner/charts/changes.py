"""A change order as a chart: for each station, a thin row as it was above a row as it will be, on one time scale."""

import math
from collections import defaultdict
from collections.abc import Sequence

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from planner.charts.canvas import DASHED, SMALL, SOLID, TEXT, Canvas, text_width, ticks
from planner.charts.chart import LEGEND, Chart, Marks, Spot, Swatch, paint_legend
from planner.charts.labels import copies_sign, label_bar, name_width, signed_name
from planner.charts.name_tags import paint_tag, tag_width
from planner.charts.theme import blend, line_colour
from planner.charts.timelines import finish_in, in_own_cycles, walks_in
from planner.model.change_order import ChangeOrder, Kind, StationChange, TaskChange
from planner.model.evaluation import Evaluation
from planner.model.numbers import brief, show
from planner.model.project import TaskKey
from planner.model.stations import Job, Station
from planner.sheets.change_sheets import change_detail, worker_changes
from planner.sheets.roster import Stand, stands_at, workers_text
from planner.sheets.wording import of_line, task_label, time_text, with_unit

_LOOKS: dict[Kind, tuple[str, QColor]] = {
    "added": ("+", line_colour(2)),
    "removed": ("×", line_colour(6)),
    "moved in": ("in:", line_colour(0)),
    "moved out": ("out:", QColor("#B583E6")),
    "moved": ("↔", line_colour(0)),
    "retimed": ("Δ", line_colour(4)),
    "re-equipped": ("◆", line_colour(1)),
    "reordered": ("↕", line_colour(3)),
}
"""In and out are words, since an arrow beside a bar is read as a direction along the line."""
_LEGEND_WORDS: dict[Kind, str] = {"moved in": "from another station", "moved out": "to another station"}
_UNCHANGED = QColor("#C9CFD5")
_LEAST_ROW, _PRINTED_ROW, _MOST_ROW, _WORDS = 40, 40, 88, 46
_IN_OR_OUT = 26
"""Room for the word before a worker who comes or goes."""


class _Side:
    """Before or after. Times are the first line's, and `top` and `bottom` are shares of a station's row.

    The spans of a station with copies are divided by them, so that every station is drawn against the same cycle.
    """

    def __init__(self, name: str, evaluation: Evaluation, top: float, bottom: float) -> None:
        self.name, self.evaluation, self.top, self.bottom = name, evaluation, top, bottom
        self.cycle = float(next(iter(evaluation.cycle_times.values())))
        self.slots = slots = in_own_cycles(evaluation.timing.timeline(), evaluation.stations)
        self.spans = {key: (slot.start * self.cycle, slot.end * self.cycle) for key, slot in slots.items()}

    def station(self, change: StationChange) -> Station | None:
        return self.evaluation.timing.by_number.get(change.station.number)

    def end(self, station: Station) -> float:
        """When its work ends, walk back included, in the unit of time and not divided by its copies."""
        return finish_in(self.slots, station) * station.copies * self.cycle


class ChangeChart(Chart):
    """Across, one unit is the longer of the two cycles."""

    title = "Before and after"

    def __init__(self, order: ChangeOrder, *, only_changed: bool = False) -> None:
        self._order, self._project = order, order.after.project
        self._before = _Side("before", order.before, 0.07, 0.41)
        self._after = _Side("after", order.after, 0.43, 0.93)
        self._sides = self._before, self._after
        self._rows = [change for change in order.stations if change.changed or not only_changed]
        self._changes: dict[tuple[int, TaskKey], list[TaskChange]] = defaultdict(list)
        for change in self._rows:
            for own in change.tasks:
                self._changes[change.station.number, own.key].append(own)
        self._flagged = {number for violation in order.after.violations for number in violation.stations}
        self._unit = max(side.cycle for side in self._sides)
        stations = [(side, own) for side in self._sides for own in side.evaluation.stations]
        longest = max([self._unit, *(side.end(own) / own.copies for side, own in stations)])
        self._most_copies = max((own.copies for _, own in stations), default=1)
        self._names = max(52, name_width(change.station for change in self._rows))
        ends = text_width(time_text(f"{longest * self._most_copies:.0f}.00", self._project) + " over", SMALL, True)
        stands = [stand for change in self._rows for side in self._sides if (stand := self._stand(change, side))]
        self._tags = tag_width(stands) + _IN_OR_OUT if stands else 0
        left = 8 + self._names + self._tags + _WORDS + 22 * (self._most_copies > 1)
        self.margins = QMarginsF(left, 34, ends + 14, LEGEND)
        self.extent = QRectF(0, 0, 1.01 * longest / self._unit, max(1, len(self._rows)))

    def first_window(self, plot: QSizeF) -> QRectF:
        rows = min(max(self.extent.height(), plot.height() / _MOST_ROW), plot.height() / _LEAST_ROW)
        return QRectF(0, 0, self.extent.width(), rows)

    def pages(self, width: float, height: float) -> Sequence[tuple[QRectF, float]]:
        around, count = self.margins.top() + self.margins.bottom(), int(self.extent.height())
        most = max(1, int((height - around) / _PRINTED_ROW))
        parts = [(start, min(most, count - start)) for start in range(0, count, most)]
        return [(QRectF(0, start, self.extent.width(), rows), around + rows * _PRINTED_ROW) for start, rows in parts]

    def picture(self) -> tuple[QRectF, QSizeF]:
        return self.extent, self.frame_for(900, 48 * self.extent.height())

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme, plot, frame = canvas.theme, canvas.plot, canvas.frame
        rows = range(max(0, math.floor(canvas.window.top())), min(len(self._rows), math.ceil(canvas.window.bottom())))
        with canvas.clipped(QRectF(frame.left(), plot.top(), frame.width(), plot.height())):
            bands = [QRectF(frame.left(), canvas.y(row), frame.width(), canvas.y_scale) for row in rows if row % 2 == 0]
            canvas.boxes(bands, theme.band)
            for row in rows if canvas.y_scale >= 22 else ():
                self._paint_labels(canvas, row, marks)
        with canvas.clipped(plot):
            for row in rows:
                for side in self._sides:
                    self._paint_bars(canvas, row, side, marks)
            if not self._rows:
                canvas.text(plot.center().x(), canvas.y(0.5), "No station changes.", theme.faint, align="centre")
        self._paint_axis(canvas)
        kinds = {own.kind for changes in self._changes.values() for own in changes}
        legend: list[tuple[Swatch, QColor, str]] = [
            ("fill", colour, f"{sign} {_LEGEND_WORDS.get(kind, kind)}")
            for kind, (sign, colour) in _LOOKS.items()
            if kind in kinds
        ]
        legend.append(("fill", _UNCHANGED, "unchanged"))
        if any(side.evaluation.figures.walking for side in self._sides):
            legend.append(("stipple", theme.accent, "walking"))
        if self._most_copies > 1:
            legend.append(("text", theme.faint, "×n: n operators, on a scale of n cycles"))
        if self._flagged:
            legend.append(("text", theme.faint, "! breaks a rule"))
        paint_legend(canvas, legend)

    def _paint_axis(self, canvas: Canvas) -> None:
        theme, plot, window, project = canvas.theme, canvas.plot, canvas.window, self._project
        several = len(set(self._order.after.cycle_times.values())) > 1
        title = with_unit(of_line("Time", project, project.lines[0]) if several else "Time", project)
        canvas.text(canvas.frame.left() + 8, plot.top() - 9, title, theme.faint, size=SMALL, room=plot.left() - 10)
        for tick in ticks(max(0, window.left()) * self._unit, window.right() * self._unit, plot.width() / 60):
            canvas.text(
                canvas.x(tick / self._unit), plot.top() - 9, show(tick), theme.faint, size=SMALL, align="centre"
            )
        same = self._before.cycle == self._after.cycle
        bottom, taken = min(plot.bottom(), canvas.y(self.extent.height())), canvas.frame.right() + 6
        for side in [self._after] if same else sorted(self._sides, key=lambda side: -side.cycle):
            x, now = canvas.x(side.cycle / self._unit), side is self._after
            if plot.left() <= x <= plot.right():
                colour = theme.bad if now else theme.faint
                canvas.line(x, plot.top() - 2, x, bottom, colour, 2 if now else 1.5, SOLID if now else DASHED)
                text = " ".join(["cycle time", *[side.name] * (not same), time_text(side.cycle, project)])
                right = min(taken - 12, x + text_width(text, SMALL, True) / 2)
                taken = right - canvas.text(right, plot.top() - 24, text, colour, size=SMALL, bold=True, align="right")

    def _paint_labels(self, canvas: Canvas, row: int, marks: Marks) -> None:
        theme, change, left = canvas.theme, self._rows[row], canvas.frame.left() + 8
        station, flagged = change.station, change.station.number in self._flagged
        if station.number == marks.station:
            box = QRectF(left - 4, canvas.y(row), self._names + 4, canvas.y_scale)
            canvas.boxes([box], blend(theme.paper, theme.accent, 0.3))
        state = "opened" if change.before is None else "closed" if change.after is None else ""
        if change.copies_changed:
            state = f"{change.operators:+} {'copy' if abs(change.operators) == 1 else 'copies'}"
        colour = theme.bad if flagged else theme.ink if change.changed else theme.faint
        y = canvas.y(row + 0.5)
        canvas.text(left, y - 7, signed_name(station, " !" * flagged, self._names), colour, size=TEXT, bold=True)
        below = state or f"P{station.position}"
        canvas.text(left, y + 7, below, theme.accent if state else theme.faint, size=SMALL, bold=bool(state))
        for side in self._sides:
            y, now = canvas.y(row + (side.top + side.bottom) / 2), side is self._after
            own = side.station(change)
            words = side.name + (copies_sign(own) if own else "")
            canvas.text(canvas.plot.left() - 6, y, words, theme.faint, size=SMALL, align="right")
            if own:
                self._paint_workers(canvas, y, change, side)
                allowed = own.copies * side.cycle
                over = now and side.end(own) > allowed * (1 + 1e-12)
                text = time_text(max(side.end(own) - allowed, 1e-4) if over else side.end(own), self._project)
                colour, x = theme.bad if over else theme.ink if now else theme.faint, canvas.frame.right() - 6
                canvas.text(x, y, text + " over" * over, colour, size=SMALL, bold=now, align="right")

    def _stand(self, change: StationChange, side: _Side) -> Stand | None:
        """One tag for those who go or come, or if nobody does, for all of the station's workers."""
        station, movers = side.station(change), change.workers_in if side is self._after else change.workers_out
        stands = stands_at(side.evaluation.project, station) if station else []
        stands = [own for own in stands if own.worker in movers] or stands
        return Stand(", ".join(own.text for own in stands)) if len(stands) > 1 else next(iter(stands), None)

    def _paint_workers(self, canvas: Canvas, y: float, change: StationChange, side: _Side) -> None:
        if stand := self._stand(change, side):
            x, height = canvas.frame.left() + 8 + self._names + _IN_OR_OUT, (side.bottom - side.top) * canvas.y_scale
            paint_tag(canvas, QRectF(x, y - height / 2, self._tags - _IN_OR_OUT, height), stand, Marks())
            sign = "in:" * bool(change.workers_in) if side is self._after else "out:" * bool(change.workers_out)
            canvas.text(x - 1, y, sign, canvas.theme.accent, size=SMALL, bold=True, align="right")

    def _paint_bars(self, canvas: Canvas, row: int, side: _Side, marks: Marks) -> None:
        theme, station = canvas.theme, side.station(self._rows[row])
        if station is None:
            words = "station closed" if side is self._after else "no station yet"
            y = canvas.y(row + (side.top + side.bottom) / 2)
            canvas.text(canvas.plot.left() + 4, y, words * (canvas.y_scale >= 22), theme.faint, size=SMALL)
            return
        scale, top, bottom = side.cycle / self._unit, row + side.top, row + side.bottom
        walks = [canvas.rect(start * scale, top, end * scale, bottom) for start, end in walks_in(side.slots, station)]
        canvas.stipple(walks, theme.accent)
        for job in station.jobs:
            area, changes = self._area(row, side, job), self._changes.get((station.number, job.key), [])
            box = canvas.rect(area.left(), area.top(), area.right(), area.bottom())
            box.setWidth(max(3, box.width()))
            colour = _LOOKS[changes[0].kind][1] if changes else _UNCHANGED
            canvas.boxes([box], blend(colour, theme.faded, 0.35 * (side is self._before)), theme.paper)
            signs = " ".join(_LOOKS[own.kind][0] for own in changes)
            label = task_label(self._project, *job.key)
            label_bar(canvas, box.intersected(canvas.plot), label, job.task, signs, bold=bool(changes))
            if job.key in marks.selected:
                canvas.boxes([box.adjusted(1, 1, -1, -1)], None, theme.ink, 2)

    def _area(self, row: int, side: _Side, job: Job) -> QRectF:
        start, end = side.spans[job.key]
        return QRectF(start / self._unit, row + side.top, (end - start) / self._unit, side.bottom - side.top)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        if not 0 <= point.y() < len(self._rows):
            return None
        row = int(point.y())
        change, side = self._rows[row], self._before if point.y() - row < self._after.top else self._after
        number, station = change.after.number if change.after else None, side.station(change)
        for job in station.jobs if station else ():
            area = self._area(row, side, job)
            if area.left() <= point.x() <= max(area.right(), area.left() + 0.004):
                key = job.key if job.key in self._after.spans else None
                return Spot(key, number, position=change.station.position, tip=self._task_tip(side, job))
        facts = [f"Station {change.station.label}, position {change.station.position}"]
        for each in self._sides:
            own = each.station(change)
            ends = own and f"ends at {brief(each.end(own))} of {time_text(own.copies * each.cycle, self._project)}"
            if own and own.copies > 1:
                ends = f"{own.copies} copies; {ends}"
            if own and (workers := workers_text(each.evaluation.project, own)):
                ends = f"{workers}; {ends}"
            facts.append(f"{each.name.capitalize()}: {ends or 'no such station'}")
        facts += [f"{what}: {name}, {detail}" for what, name, detail in worker_changes(self._order, change)]
        return Spot(None, number, position=change.station.position, tip="\n".join(facts))

    def _task_tip(self, side: _Side, job: Job) -> str:
        changes = self._changes.get((job.assignment.station, job.key), [])
        scale = float(side.evaluation.cycle_times[job.key.line]) / side.cycle
        scale *= side.evaluation.timing.station_of(job).copies
        start, end = (moment * scale for moment in side.spans[job.key])
        facts = [
            f"{self._project.title(job.key)} {job.task.name}".strip(),
            f"{side.name.capitalize()}: from {brief(start)} to {time_text(end, self._project)}",
        ]
        words = [f"{own.kind.capitalize()}: {change_detail(self._order, own)}" for own in changes]
        return "\n".join(facts + (words or ["Unchanged"]))

    def where(self, task: TaskKey) -> QRectF | None:
        for side in reversed(self._sides):
            job = side.evaluation.timing.jobs.get(task)
            for row, change in enumerate(self._rows):
                if job and change.station.number == job.assignment.station:
                    area = self._area(row, side, job)
                    return QRectF(area.left(), row, area.width(), 1)
        return None

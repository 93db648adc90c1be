"""The Gantt chart: a row for each station, grouped by position. Across, one unit is the cycle.

A station with copies has as many cycles for a workpiece. Its row shows them all in the same width, under a scale of
its own, so that one long station does not squeeze the others. The workers' tags stand left of time zero.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from planner.charts.bars import SLOWEST, BalanceChart, drop_colour, drop_sign, model_panels
from planner.charts.canvas import DASHED, SMALL, TEXT, Canvas, text_width
from planner.charts.chart import Marks, Spot, Swatch, paint_legend
from planner.charts.gantt_scales import AXIS, OWN_SCALE, paint_axes, paint_own_scale
from planner.charts.labels import copies_sign, name_width, signed_name, within
from planner.charts.name_tags import STACKED, TAG, paint_off_the_line, paint_tag, tag_width, tags_in
from planner.charts.theme import blend
from planner.charts.timelines import Slots, finish_in, in_own_cycles, paint_joint_start, walks_in
from planner.model.evaluation import Evaluation
from planner.model.numbers import brief
from planner.model.project import TaskKey
from planner.model.schedule import work_in
from planner.model.stations import Job, Station
from planner.sheets.wording import (
    resources_text,
    station_kind,
    station_place,
    time_text,
    walking_percent,
    workplace_name,
)

_POSITIONS, _GAP = 40, 0.06
_LEAST_ROW, _MOST_ROW = 20, 120
_ROW_WITH_SCALE = 32
_PAGE_WIDTH, _MOST_FOR_TAGS = 680, 0.4
"""Tags are sized for a page, the narrowest frame in use. They get at most this share of the bars' width."""


class Gantt(BalanceChart):
    title = "Gantt chart"

    def __init__(
        self, evaluation: Evaluation, model: str = SLOWEST, *, by_value: bool = False, editable: bool = False
    ) -> None:
        super().__init__(evaluation, by_value=by_value, editable=editable)
        self._panels = [
            (name, in_own_cycles(evaluation.timing.timeline(models), evaluation.stations))
            for name, models in model_panels(self.project, model)
        ]
        self._rows: list[tuple[int, Station | None]] = []
        """Position and station. A row without a station is an empty position, or at position 0 a new station."""
        for station in evaluation.stations:
            previous = self._rows[-1][0] if self._rows else 0
            if station.position > previous + 1:
                self._rows.append((previous + 1, None))
            self._rows.append((station.position, station))
        if editable:
            self._rows.append((0, None))
        finishes = (finish_in(slots, station) for _, slots in self._panels for station in evaluation.stations)
        self._span = 0.01 + max([1.0, *finishes])
        self._least_row = max(_ROW_WITH_SCALE if self.has_copies else _LEAST_ROW, TAG * min(STACKED, self.most_stands))
        self._joint_starts = self._starting_together()
        self._axes = {
            cycle: [line.id for line, own in zip(self.project.lines, self.cycles, strict=True) if own == cycle]
            for cycle in self.cycles
        }
        self._notes = {station.number: self._note(station) for station in evaluation.stations}
        self._names = name_width(evaluation.stations)
        notes = min(190, max((text_width(note, SMALL) for note in set(self._notes.values())), default=0))
        top = AXIS * (len(self._axes) + bool(self._panels[0][0])) + 6
        self._loads = {station.number: self._load_text(station) for station in evaluation.stations}
        right = 16 + min(170, max([32.0, *(text_width(text, SMALL, True) for text, _ in set(self._loads.values()))]))
        self.margins = QMarginsF(max(120, _POSITIONS + 14 + self._names + notes + 8), top, right, self.foot)
        self.extent = QRectF(0, 0, len(self._panels) * (self._span + _GAP) - _GAP, max(1, len(self._rows)))
        if self.most_stands:
            self._place_tags()

    def _place_tags(self) -> None:
        pixels = max(tag_width(own) * math.ceil(len(own) / STACKED) for own in self.stands.values())
        bars = max(100, _PAGE_WIDTH - self.margins.left() - self.margins.right() - pixels - 6)
        width = self.extent.width() * min(_MOST_FOR_TAGS, (pixels + 6) / bars)
        gap = self.extent.width() * 4 / _PAGE_WIDTH
        self.extent.setLeft(-width)
        for row, (_, station) in enumerate(self._rows):
            if station:
                area = QRectF(-width, row, width - gap, 1)
                self.tags[station.number] = tags_in(area, self.stands[station.number], STACKED)

    def _starting_together(self) -> list[list[tuple[int, Job]]]:
        """The tasks of each simultaneous list, with their rows."""
        lists: dict[object, list[tuple[int, Job]]] = defaultdict(list)
        for row, (_, station) in enumerate(self._rows):
            for job in station.jobs if station else ():
                if job.simultaneous:
                    lists[job.workpiece, job.simultaneous].append((row, job))
        return list(lists.values())

    def _time(self, share: float, station: Station, job: Job) -> float:
        """So much of the station's row, in the time of the job's line."""
        return share * station.copies * self.cycles[job.workplace.line]

    def _note(self, station: Station) -> str:
        kind = "" if station.kind == "regular" else station_kind(self.evaluation.timing, station)
        return " · ".join(
            filter(
                None,
                [kind, "" if kind == "crossover" else station_place(self.project, station), resources_text(station)],
            )
        )

    def _load_text(self, station: Station) -> tuple[str, bool]:
        """The load of what is drawn in the station's row, and whether that overruns the cycle."""
        timelines = [slots for _, slots in self._panels]
        if (over := max(finish_in(slots, station) for slots in timelines) - 1) > 1e-12:
            text = time_text(max(self._time(over, station, station.jobs[-1]), 1e-4), self.project) + " over"
        else:
            loads = [self.evaluation.load_percent(work_in(slots, station)) for slots in timelines]
            text = " / ".join(map(str, loads)) if len(loads) <= 4 else f"{min(loads)} to {max(loads)}"
            text += f"{walking_percent(self.evaluation, station)} %"
        models = [] if self._panels[0][0] else self.evaluation.timing.binding_models(station)
        return (f"{' + '.join(models)}: " if models else "") + text, over > 1e-12

    def first_window(self, plot: QSizeF) -> QRectF:
        rows = min(max(self.extent.height(), plot.height() / _MOST_ROW), plot.height() / self._least_row)
        return QRectF(self.extent.left(), 0, self.extent.width(), rows)

    def pages(self, width: float, height: float) -> Sequence[tuple[QRectF, float]]:
        around = self.margins.top() + self.margins.bottom()
        row = max(self._least_row, 32 if any(task.name for _, task in self.project.tasks()) else 21)
        most, pages, start = max(1, int((height - around) / row)), [], 0
        while start < len(self._rows):
            end = min(start + most, len(self._rows))
            while start + most // 2 < end < len(self._rows) and self._rows[end][0] == self._rows[end - 1][0]:
                end -= 1
            window = QRectF(self.extent.left(), start, self.extent.width(), end - start)
            pages.append((window, around + (end - start) * row))
            start = end
        return pages

    def picture(self) -> tuple[QRectF, QSizeF]:
        return self.extent, self.frame_for(
            500 + 400 * len(self._panels), max(26, self._least_row) * self.extent.height()
        )

    def _offset(self, panel: int) -> float:
        return panel * (self._span + _GAP)

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        plot, frame, theme = canvas.plot, canvas.frame, canvas.theme
        rows = range(max(0, math.floor(canvas.window.top())), min(len(self._rows), math.ceil(canvas.window.bottom())))
        with canvas.clipped(QRectF(frame.left(), plot.top(), frame.width(), plot.height())):
            self._paint_positions(canvas, rows)
            for row in rows if canvas.y_scale >= 9 else ():
                self._paint_row_labels(canvas, row, marks)
        panels = [(name, self._offset(panel)) for panel, (name, _) in enumerate(self._panels)]
        paint_axes(canvas, self.project, self._axes, panels, self._span)
        with canvas.clipped(plot):
            for panel in range(len(self._panels)):
                self._paint_panel(canvas, panel, rows, marks)
            if marks.dragged:
                self._paint_drop_marks(canvas, rows, marks)
            self._paint_tags(canvas, rows, marks)
        paint_off_the_line(canvas, self.off_the_line)
        slack = blend(theme.paper, theme.faint, 0.22)
        legend: list[tuple[Swatch, QColor, str]] = [("hatch", theme.faint, "waiting")]
        if self.has_walks:
            legend.append(("stipple", theme.accent, "walking"))
        legend += [("fill", slack, "slack"), ("line", theme.bad, "cycle time")]
        if self.has_walks:
            legend.append(("text", theme.faint, "%: work + walking"))
        if self.has_copies:
            legend.append(("text", theme.faint, "×n: n operators, on a scale of n cycles"))
        if self._joint_starts:
            legend.append(("text", theme.faint, "▶ start together"))
        paint_legend(canvas, legend + self.legend(theme, marks))

    def _paint_tags(self, canvas: Canvas, rows: range, marks: Marks) -> None:
        for station in filter(None, (self._rows[row][1] for row in rows)):
            for tag in self.tags.get(station.number, ()):
                box = canvas.rect(tag.box.left(), tag.box.top(), tag.box.right(), tag.box.bottom())
                paint_tag(canvas, box, tag.stand, marks)

    def _paint_positions(self, canvas: Canvas, rows: range) -> None:
        theme, left = canvas.theme, canvas.frame.left()
        for position, group in groupby(rows, key=lambda row: self._rows[row][0]):
            own = list(group)
            top, bottom = canvas.y(own[0]), canvas.y(own[-1] + 1)
            canvas.boxes([QRectF(left, top, canvas.frame.width(), bottom - top)] * (position % 2), theme.band)
            if position and bottom - top >= 10:
                middle = (max(top, canvas.plot.top()) + min(bottom, canvas.plot.bottom())) / 2
                canvas.text(
                    left + _POSITIONS / 2, middle, f"P{position}", theme.faint, size=SMALL, bold=True, align="centre"
                )
        x, brackets = left + _POSITIONS + 3, []
        for row in rows:
            station = self._rows[row][1]
            if station and station.mates:
                above, below = (self._rows[r][1] if 0 <= r < len(self._rows) else None for r in (row - 1, row + 1))
                y = canvas.y(row + 0.5)
                top = canvas.y(row) if above and above.number in station.mates else y
                bottom = canvas.y(row + 1) if below and below.number in station.mates else y
                brackets += [QLineF(x, top, x, bottom), QLineF(x, y, x + 6, y)]
        canvas.lines(brackets, theme.ink, 1.5)

    def _paint_row_labels(self, canvas: Canvas, row: int, marks: Marks) -> None:
        theme, (position, station) = canvas.theme, self._rows[row]
        x, y = canvas.frame.left() + _POSITIONS + 14, canvas.y(row + 0.5)
        if station is None:
            canvas.text(x, y, "empty" if position else "+ Drop a task here for a new station", theme.faint, size=SMALL)
            return
        number, flagged = station.number, station.number in self.flagged_stations
        if number == marks.station:
            canvas.boxes(
                [QRectF(x - 3, canvas.y(row), canvas.plot.left() - x, canvas.y_scale)],
                blend(theme.paper, theme.accent, 0.3),
            )
        canvas.text(
            x,
            y,
            signed_name(station, copies_sign(station) + " !" * flagged, self._names - 4),
            theme.bad if flagged else theme.ink,
            size=TEXT if canvas.y_scale > 14 else SMALL,
            bold=True,
        )
        room = canvas.plot.left() - x - self._names - 4
        note, ink = self._notes[number], theme.accent if len(station.workplaces) > 1 else theme.faint
        wraps = canvas.y_scale >= 2 * SMALL - 0.5 and text_width(note, SMALL) > room
        lines = within(note, room - 1, 2, SMALL) if wraps else [note]
        for index, words in enumerate(lines):
            canvas.text(x + self._names, y + SMALL * (index - (len(lines) - 1) / 2), words, ink, size=SMALL, room=room)
        if colour := drop_colour(theme, marks, number):
            canvas.text(canvas.frame.right() - 18, y, drop_sign(marks, number), colour, bold=True, align="centre")
        else:
            text, overruns = self._loads[number]
            colour, room = theme.bad if overruns else theme.faint, self.margins.right() - 8
            canvas.text(canvas.frame.right() - 6, y, text, colour, size=SMALL, bold=overruns, align="right", room=room)

    def _has_own_scale(self, canvas: Canvas, row: int) -> bool:
        station = self._rows[row][1]
        return station is not None and station.copies > 1 and canvas.y_scale >= 2.5 * OWN_SCALE

    def _band(self, canvas: Canvas, row: int) -> tuple[float, float]:
        """The top and bottom of a row's bars."""
        scale = (OWN_SCALE + 1) / canvas.y_scale if self._has_own_scale(canvas, row) else 0
        return row + max(0.1, scale), row + 0.9

    def _bar(self, canvas: Canvas, panel: int, row: int, job: Job) -> QRectF:
        offset, slot, (top, bottom) = self._offset(panel), self._panels[panel][1][job.key], self._band(canvas, row)
        return canvas.rect(offset + slot.start, top, offset + max(slot.end, slot.start + 3 / canvas.x_scale), bottom)

    def _paint_panel(self, canvas: Canvas, panel: int, rows: range, marks: Marks) -> None:
        theme, offset, slots = canvas.theme, self._offset(panel), self._panels[panel][1]
        left, right = canvas.window.left() - offset, canvas.window.right() - offset
        bars, waits, walks, slack = [], [], [], []
        for row in rows if right > 0 and left < self._span else ():
            station, (top, bottom) = self._rows[row][1], self._band(canvas, row)
            if station is None:
                continue
            for job in station.jobs:
                slot = slots[job.key]
                if slot.wait:
                    waits.append(canvas.rect(offset + slot.start - slot.wait, top, offset + slot.start, bottom))
                if slot.end >= left and slot.start <= right:
                    bars.append((job, self._bar(canvas, panel, row, job)))
            walks += [canvas.rect(offset + start, top, offset + end, bottom) for start, end in walks_in(slots, station)]
            if (end := finish_in(slots, station)) < 1:
                slack.append(canvas.rect(offset + end, top, offset + 1, bottom))
            if self._has_own_scale(canvas, row):
                cycle = self.cycles[station.jobs[0].workplace.line]
                paint_own_scale(canvas, self.project, station.copies, cycle, offset, canvas.y(top))
        canvas.boxes(slack, blend(theme.paper, theme.faint, 0.22))
        canvas.hatch(waits, theme.faint)
        canvas.stipple(walks, theme.accent)
        self.paint_bars(canvas, bars, marks)
        for members in self._joint_starts:
            if members[0][0] < rows.stop and members[-1][0] >= rows.start:
                paint_joint_start(canvas, [self._bar(canvas, panel, row, job) for row, job in members])
        last = len(self._rows) - self.editable
        canvas.line(canvas.x(offset + 1), canvas.plot.top(), canvas.x(offset + 1), canvas.y(last), theme.bad, 2)

    def _paint_drop_marks(self, canvas: Canvas, rows: range, marks: Marks) -> None:
        theme, target = canvas.theme, marks.target
        for row in rows:
            position, station = self._rows[row]
            band = QRectF(canvas.plot.left() + 1, canvas.y(row) + 1, canvas.plot.width() - 2, canvas.y_scale - 2)
            aimed_at = target is not None and (target.station, target.position) == (
                station and station.number,
                position,
            )
            colour = drop_colour(theme, marks, station.number) if station else theme.accent
            if station and colour == theme.bad and not aimed_at:
                veil = QColor(theme.paper)
                veil.setAlpha(228)
                canvas.boxes([band], veil)
                canvas.text(
                    band.center().x(),
                    band.center().y(),
                    marks.objections[station.number],
                    theme.bad,
                    size=SMALL,
                    bold=True,
                    align="centre",
                    room=band.width(),
                )
            elif colour:
                canvas.boxes([band], None, colour, 2 if aimed_at else 1, DASHED)
            if station and target and aimed_at and target.turn is not None:
                others, panel = [job for job in station.jobs if job.key != marks.dragged], target.item or 0
                x = canvas.x(
                    self._offset(panel)
                    + (self._panels[panel][1][others[target.turn - 1].key].end if target.turn else 0)
                )
                canvas.line(x + 1, band.top(), x + 1, band.bottom(), theme.ink, 4)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        if not 0 <= point.y() < len(self._rows):
            return None
        position, station = self._rows[int(point.y())]
        if station is None:
            return Spot(position=position)
        panel = min(max(0, int(point.x() / (self._span + _GAP))), len(self._panels) - 1)
        x, slots = point.x() - self._offset(panel), self._panels[panel][1]
        others = [slots[job.key] for job in station.jobs if job.key != marks.dragged]
        # A drop beyond the bars chooses only the station, and not a place among its tasks.
        on_bars = 0 <= x <= finish_in(slots, station) or any(job.key == marks.dragged for job in station.jobs)
        turn = sum((slot.start + slot.end) / 2 < x for slot in others) if on_bars else None
        for job in sorted(station.jobs, key=lambda job: slots[job.key].end - slots[job.key].start):
            slot = slots[job.key]
            if slot.start <= x <= max(slot.end, slot.start + 0.004):
                start, end = (self._time(share, station, job) for share in (slot.start, slot.end))
                tip = self.task_tip(job, [f"From {brief(start)} to {time_text(end, self.project)}"])
                return Spot(job.key, station.number, turn, position, panel, tip)
        tip = self._gap_tip(station, slots, x) or self.station_tip(station)
        return Spot(None, station.number, turn, position, panel, tip)

    def _gap_tip(self, station: Station, slots: Slots, x: float) -> str:
        """About the wait or the walk at x, if there is one."""
        for job in station.jobs:
            slot = slots[job.key]
            arrival = slot.start - slot.wait
            if slot.waits_for and arrival <= x < slot.start:
                return self.wait_tip(job, slot.waits_for, self._time(slot.wait, station, job))
            if arrival - slot.walk <= x < arrival:
                return self._walk_tip("to", job)
            if slot.end < x <= slot.end + slot.walk_back:
                return self._walk_tip("back to", station.jobs[0])
        return ""

    def _walk_tip(self, way: str, job: Job) -> str:
        time, place = time_text(self.project.walking_time, self.project), workplace_name(self.project, job.workplace)
        return f"Walking {time} {way} {place}, for task {job.task.id}"

    def where(self, task: TaskKey) -> QRectF | None:
        job, slots = self.evaluation.timing.jobs.get(task), self._panels[0][1]
        if job is None:
            return None
        row = next(
            r for r, (_, station) in enumerate(self._rows) if station and station.number == job.assignment.station
        )
        return QRectF(slots[task].start, row, slots[task].end - slots[task].start, 1)

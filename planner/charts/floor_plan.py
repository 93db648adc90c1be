"""The line from above, with a card for each operator where they stand. A long line wraps into strips, like text."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import groupby, zip_longest

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from planner.charts.bars import BalanceChart, drop_colour, drop_sign, load_title
from planner.charts.canvas import DOTTED, SMALL, TEXT, Canvas, elided, text_width
from planner.charts.chart import Marks, Spot, Swatch, paint_legend
from planner.charts.floor import BELT, Floor, bend_width, paint_belts, paint_flow, paint_person
from planner.charts.floor_geometry import GAP, HEADING, FloorGeometry, Operator, bays_of, in_strips, strip_pitch
from planner.charts.labels import name_width, run_on, signed_name, within
from planner.charts.name_tags import TAG, paint_off_the_line, paint_tag, tag_width, tags_in
from planner.charts.theme import ON_BAR, Theme, blend
from planner.model.evaluation import Evaluation
from planner.model.layout import table_of
from planner.model.numbers import brief
from planner.model.project import TaskKey
from planner.model.stations import Station
from planner.sheets.task_names import named, named_task
from planner.sheets.wording import load_text, resources_text, time_text, walking_share

_LINE, _CARD_HEAD = 13, 31
_LEAST_ENTRY, _MOST_ENTRY = 64, 180
"""The belt before the first position, which bears the line's name."""
_LOAD_WIDTH, _WIDEST_CELL = 36, 340
_LEGIBLE, _LARGEST = 0.8, 1.8
"""Scales. Below the first, the small type is under 8 pixels."""
_LARGEST_PRINTED = 1.3
_WHOLE_U = 0.7
"""A U that is cut into strips no longer looks like one, which is worth smaller type down to this scale."""
_MOST_LINES, _MOST_IN_TIP = 14, 20
WINDOW = QSizeF(1026, 482)
"""The room that the plan gets on a laptop, in pixels."""
DETAILED = 0.3
"""The scale below which cards are mere boxes."""


def _widest(lines: Sequence[str]) -> float:
    return max((text_width(line, SMALL) for line in lines), default=0)


class FloorPlan(BalanceChart):
    """`room` is the plot, in pixels, that the strips and cards are sized to fill. `geometry` says what is where."""

    title = "Floor plan"
    keeps_shape = True
    least_cell = 140

    def __init__(self, evaluation: Evaluation, room: QSizeF = WINDOW) -> None:
        super().__init__(evaluation)
        stations, self._table, self._room = evaluation.stations, table_of(self.project), room
        self._bays = bays_of(stations, evaluation.figures.positions)
        self.margins = QMarginsF(6, 4, 6, self.foot)
        tags = tag_width(stand for own in self.stands.values() for stand in own)
        walked = (text_width(load_text(evaluation, own), SMALL) + 4 for own in stations if self.has_walks)
        self._load_width = max([_LOAD_WIDTH, *walked])
        least = self.least_cell + self._load_width - _LOAD_WIDTH
        self._cell = max(least, name_width(stations) + 44 + 36 * self.has_copies, tags + 22)
        ends = (
            text_width(f"{self._belt_name(line)} {'out' if self.project.layout == 'u' else 'in'}", SMALL, True)
            for line in range(len(self.project.lines))
        )
        self._entry = min(_MOST_ENTRY, max(_LEAST_ENTRY, max(ends) + 16))
        self._tag_height = TAG + 2 if self.most_stands else 0
        self._beyond = bend_width(len(self.project.lines)) + BELT if self.project.layout == "u" else 40
        self._equipped = any(station.equipment or station.assistant for station in stations)
        self._wanted = self._lines_for_names()
        self._across = self._cards_across(room)
        strips = in_strips(self._bays, self._across)
        self._strips = len(strips)
        self._lines, self._lists = self._task_lines(room)
        self._cell = self._cell_for_names(room)
        height = self._card_height(self._lines)
        self.geometry = FloorGeometry(strips, Floor(self._table, height), self._cell, height)
        self._pitch = self.geometry.pitch
        self.extent = QRectF(-self._entry, -HEADING, self._width(self._across), self._strips * self._pitch - GAP)
        self._place_tags()

    def _place_tags(self) -> None:
        """Workers beyond a station's copies, which break a rule, share its last card."""
        for operator, card in self.geometry.cards.items():
            is_last = operator.copy + 1 == self.evaluation.timing.by_number[operator.station].copies
            stands = self.stands[operator.station][operator.copy : None if is_last else operator.copy + 1]
            area = QRectF(card.left() + 4, card.top() + _CARD_HEAD, card.width() - 8, self._tag_height)
            self.tags.setdefault(operator.station, []).extend(tags_in(area, stands, 1))

    def _belt_name(self, line: int) -> str:
        """A very long name gives way, so that "in" and "out" stay."""
        return elided(self.project.lines[line].id, _MOST_ENTRY - 44, SMALL, True) if len(self.project.lines) > 1 else ""

    def _card_height(self, lines: int) -> float:
        return _CARD_HEAD + self._tag_height + 3 + _LINE * (lines + self._equipped)

    def _strip_height(self, lines: int) -> float:
        return strip_pitch(Floor(self._table, self._card_height(lines)))

    def _width(self, across: int) -> float:
        return self._entry + across * self._cell + self._beyond

    def _lines_for_names(self) -> list[int]:
        """Numbers of lines to try for a card: enough for every name in full, then one for each task."""
        stations = self.evaluation.stations
        if not any(job.task.name for station in stations for job in station.jobs):
            return []
        needs = max(len(self._listed(own)) for own in stations), max(len(own.jobs) for own in stations)
        return [lines for lines in needs if lines <= _MOST_LINES]

    def _cards_across(self, room: QSizeF) -> int:
        """One strip if that is legible; else the wrapping that gives the largest plan, or that scrolls least."""
        least, length = max(bay.cells for bay in self._bays), sum(bay.cells for bay in self._bays)
        most = max(least, int((room.width() / _LEGIBLE - self._width(0)) / self._cell))
        if length <= most or (self.project.layout == "u" and room.width() >= _WHOLE_U * self._width(length)):
            return length
        strips = {across: len(in_strips(self._bays, across)) for across in range(least, most + 1)}

        def scale(across: int, lines: int) -> float:
            height = self._strip_height(lines)
            return min(room.width() / self._width(across), room.height() / (strips[across] * height))

        choices = ((max(strips, key=partial(scale, lines=lines)), lines) for lines in (*self._wanted, 1))
        count = strips[next((best for best, lines in choices if scale(best, lines) >= _LEGIBLE), most)]
        return min(across for across in strips if strips[across] == count)

    def _task_lines(self, room: QSizeF) -> tuple[int, bool]:
        """The height left over goes to tasks: so many lines on a card, and whether each task gets its own."""
        naming = (room.height() / (self._strips * self._strip_height(lines)) for lines in self._wanted)
        largest = next((scale for scale in naming if scale >= _LEGIBLE), _LARGEST)
        height = room.height() / min(_LARGEST, largest, room.width() / self._width(self._across)) + GAP
        lines = 1
        while lines < _MOST_LINES and self._strips * self._strip_height(lines + 1) <= height:
            lines += 1
        if lines == 1:
            return 1, False
        stations = self.evaluation.stations
        listed = max((len(self._listed(station)) for station in stations), default=1)
        if listed <= lines:
            return listed, True
        return max(len(self._squeezed(station, lines)) for station in stations), False

    def _listed(self, station: Station) -> list[tuple[str, str]]:
        """Lines of a task's name, the first with its time, or the range over the models."""
        lines: list[tuple[str, str]] = []
        for job in station.jobs[: _MOST_LINES + 1]:
            label, times = self.label_of(job.key), set(self.evaluation.timing.model_times(job).values())
            time = time_text("–".join(map(brief, sorted({min(times), max(times)}))), self.project)
            name = f"{label} {job.task.name[:100]}" if job.task.name else f"Task {label}"
            lines += zip_longest(
                within(name, self._cell - 30 - text_width(time, SMALL), 2, SMALL), [time], fillvalue=""
            )
        return lines

    def _squeezed(self, station: Station, most: int) -> list[tuple[str, str]]:
        """Names where each task can have a line or they fit side by side, and otherwise numbers, run on."""
        if (names := self._names(station, most)) and (len(station.jobs) <= most or _widest(names) <= self._cell - 26):
            return [(line, "") for line in names]
        return [(line, "") for line in run_on(self._labels(station), self._cell - 26, most, SMALL)]

    def _names(self, station: Station, most: int) -> list[str]:
        """Its tasks by name, shared out over so many lines. Empty if they have no names."""
        if not any(job.task.name for job in station.jobs):
            return []
        names = [named(self.label_of(job.key), job.task) for job in station.jobs]
        each = math.ceil(len(names) / most)
        return [", ".join(names[first : first + each]) for first in range(0, len(names), each)]

    def _cell_for_names(self, room: QSizeF) -> float:
        """Where the height sets the plan's scale, as on a U, the width left over goes to the tasks' names."""
        if self._lists:
            return self._cell
        scale = room.height() / (self._strips * self._strip_height(self._lines) - GAP)
        spare = (room.width() / min(_LARGEST, max(_LEGIBLE, scale)) - self._width(0)) / self._across
        needs = (_widest(self._names(station, self._lines)) + 27 for station in self.evaluation.stations)
        return max([self._cell, *(need for need in needs if need <= min(spare, _WIDEST_CELL))])

    def _card_lines(self, station: Station) -> list[tuple[str, str]]:
        return self._listed(station) if self._lists else self._squeezed(station, self._lines)

    def _line_middle(self, card: QRectF, index: int) -> float:
        return card.top() + _CARD_HEAD + self._tag_height + 7 + _LINE * index

    def _labels(self, station: Station) -> list[str]:
        return [self.label_of(job.key) for job in station.jobs]

    def first_window(self, plot: QSizeF) -> QRectF:
        extent = self.extent
        wide, high = plot.width() / extent.width(), plot.height() / extent.height()
        # Seeing all of it is worth slightly smaller type.
        scale = min(_LARGEST, max(0.6, min(wide, high if high >= 0.7 else 1)))
        width, height = plot.width() / scale, plot.height() / scale
        return QRectF(
            extent.left() - max(0, width - extent.width()) / 2,
            extent.top() - max(0, height - extent.height()) / 2,
            width,
            height,
        )

    def pages(self, width: float, height: float) -> Sequence[tuple[QRectF, float]]:
        extent, across, around = self.extent, width - 12, self.margins.top() + self.margins.bottom()
        scale = min(1.0, across / extent.width(), (height - around) / self._pitch)
        whole = min(self._room.height(), height - around) / extent.height()
        if whole >= min(scale, _LEGIBLE):
            scale = min(_LARGEST_PRINTED, whole, across / extent.width())
            return [
                (QRectF(extent.topLeft(), QSizeF(across / scale, extent.height())), extent.height() * scale + around)
            ]
        each, pages = max(1, int(0.5 * (height - around) / scale / self._pitch)), []
        for start in range(0, self._strips, each):
            tall = min(each, self._strips - start) * self._pitch - GAP
            window = QRectF(extent.left(), extent.top() + start * self._pitch, across / scale, tall)
            pages.append((window, tall * scale + around))
        return pages

    def picture(self) -> tuple[QRectF, QSizeF]:
        window = self.extent.adjusted(0, 0, max(0, 520 - self.extent.width()), 0)
        return window, self.frame_for(1.2 * window.width(), 1.2 * window.height())

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme, window, detailed = canvas.theme, canvas.window, canvas.x_scale > DETAILED
        first, last = ((y + HEADING) / self._pitch for y in (window.top(), window.bottom()))
        with canvas.in_chart_units():
            for strip in range(max(0, math.floor(first)), min(self._strips, math.ceil(last))):
                self._paint_strip(canvas, strip, detailed)
            near, stations = window.adjusted(0, -self._pitch, 0, self._pitch), self.evaluation.timing.by_number
            cards = {operator: card for operator, card in self.geometry.cards.items() if card.intersects(near)}
            if detailed:
                self._paint_reaches(canvas, cards)
                for operator, card in cards.items():
                    self._paint_station(canvas, stations[operator.station], operator.copy, card, marks)
                for number in dict.fromkeys(operator.station for operator in cards):
                    for tag in self.tags[number]:
                        paint_tag(canvas, tag.box, tag.stand, marks)
            else:
                canvas.boxes(list(cards.values()), theme.faint)
                canvas.boxes([card for own, card in cards.items() if own.station in self.flagged_stations], theme.bad)
        paint_off_the_line(canvas, self.off_the_line)
        paint_legend(canvas, self._legend(theme))

    def _legend(self, theme: Theme) -> list[tuple[Swatch, QColor, str]]:
        notes = ["(2/3): the second of three copies, who take the workpieces in turn."] * self.has_copies
        notes.append("Lines from an operator show where they work; a second figure is an assistant.")
        legend: list[tuple[Swatch, QColor, str]] = [("fill", theme.accent, load_title(self.project).lower())]
        if self.has_walks:
            legend.append(("fill", theme.ink, "+ walking"))
        return legend + [("text", theme.faint, own) for own in notes]

    def _paint_strip(self, canvas: Canvas, strip: int, detailed: bool) -> None:
        theme, floor, bays = canvas.theme, self.geometry.floor, self.geometry.strips[strip]
        areas = [self.geometry.bay(bay.position, bay.copy) for bay in bays]
        canvas.painter.save()
        canvas.painter.translate(0, areas[0].top())
        # The belts are marked only between positions, since a workpiece stops at just one of a position's bays.
        edges = [0.0]
        for position, own in groupby(zip(bays, areas, strict=True), lambda pair: pair[0].position):
            left, right = edges[-1], max(area.right() for _, area in own)
            edges.append(right)
            if detailed:
                canvas.boxes([QRectF(left, -HEADING, right - left, self._pitch - GAP)] * (position % 2), theme.band)
                words = f"Position {position}"
                canvas.text((left + right) / 2, -11, words, theme.faint, size=SMALL, bold=True, align="centre")
        is_last = strip == self._strips - 1
        bends = is_last and self.project.layout == "u"
        end = edges[-1] + (0 if bends else 36)
        with canvas.clipped(QRectF(-self._entry, -HEADING, self._entry + end + self._beyond * bends, self._pitch)):
            paint_belts(canvas, floor, -self._entry, end + self._cell * (not bends))
        for (line, leg), y in floor.belts.items() if detailed else ():
            name = self._belt_name(line)
            words = f"… {name}" if strip else f"{name} out" if leg == "back" else f"{name} in"
            canvas.text(5 - self._entry, y, words, ON_BAR, size=SMALL, bold=True, room=self._entry - 13)
            if not bends:
                canvas.text(end - 5, y, "out" if is_last else "…", ON_BAR, size=SMALL, bold=True, align="right")
            for x in edges:
                paint_flow(canvas, x, y, leg)
        canvas.painter.restore()

    def _paint_reaches(self, canvas: Canvas, cards: dict[Operator, QRectF]) -> None:
        """A line from each operator to the workpieces that they work on."""
        theme, boxes = canvas.theme, {}
        for operator, card in cards.items():
            station, middle = self.evaluation.timing.by_number[operator.station], card.center()
            colour = theme.accent if len(station.workplaces) > 1 else theme.faint
            for line, leg in {place.workpiece for place in station.workplaces} & self.geometry.floor.belts.keys():
                piece = station.position, line, leg
                box = boxes[piece, operator.copy] = self.geometry.workpiece(piece, operator.copy)
                canvas.line(middle.x(), middle.y(), middle.x(), box.center().y(), colour, 3)
        self._paint_workpieces(canvas, list(boxes.values()))

    def _paint_workpieces(self, canvas: Canvas, boxes: list[QRectF]) -> None:
        for box in boxes:
            canvas.card(box, canvas.theme.paper, ON_BAR, radius=2)

    def _paint_station(self, canvas: Canvas, station: Station, copy: int, card: QRectF, marks: Marks) -> None:
        theme, x, number = canvas.theme, card.center().x(), station.number
        keys = {job.key for job in station.jobs}
        flagged, selected = (number in self.flagged_stations, number == marks.station or bool(keys & marks.selected))
        drop = drop_colour(theme, marks, number)
        if drop:
            edge = drop
        elif flagged:
            edge = theme.bad
        elif selected:
            edge = theme.ink
        else:
            edge = theme.accent if len(station.workplaces) > 1 else theme.faint
        canvas.card(
            card, blend(theme.paper, theme.accent, 0.18 * selected), edge, 2.5 if selected or flagged or drop else 1.2
        )
        if keys & (marks.before | marks.after):
            canvas.card(card.adjusted(-3, -3, 3, 3), None, theme.ink, 1.5, 8, DOTTED)
        load, left = self.evaluation.timing.load_per_operator(station), card.left() + 30
        gauge = QRectF(left, card.top() + 21, card.right() - 6 - self._load_width - left, 6)
        canvas.boxes([gauge], theme.grid)
        canvas.boxes(
            [QRectF(gauge.left(), gauge.top(), gauge.width() * min(1.0, load), 6)],
            theme.bad if self.evaluation.timing.overrun_ticks(station) else theme.accent,
        )
        done, walked = (
            gauge.width() * min(1.0, own) for own in (load, load + walking_share(self.evaluation.timing, station))
        )
        canvas.boxes([QRectF(left + done, gauge.top(), walked - done, 6)] * (walked > done), theme.ink)
        for figure in range(1 + station.assistant):
            at = card.left() + 15 + (9 * figure - 4) * station.assistant
            paint_person(canvas, at, card.top() + 12 + 3 * figure, figure > 0)
        sign = f" {drop_sign(marks, number)}" if drop else " !" * flagged
        ink, room = edge if sign else theme.ink, card.width() - 10
        sign = f" ({copy + 1}/{station.copies})" * (station.copies > 1) + sign
        canvas.text(left, card.top() + 11, signed_name(station, sign, room - 20), ink, size=TEXT, bold=True)
        canvas.text(
            card.right() - 6, gauge.center().y(), load_text(self.evaluation, station), size=SMALL, align="right"
        )
        for index, (words, time) in enumerate(self._card_lines(station)):
            y = self._line_middle(card, index)
            canvas.text(card.left() + 6, y, words, size=SMALL, room=room)
            canvas.text(card.right() - 6, y, time, theme.faint, size=SMALL, align="right")
        canvas.text(card.left() + 6, card.bottom() - 9, resources_text(station), theme.accent, size=SMALL, room=room)
        if len(station.workplaces) > 1:
            canvas.text(x + 5, card.top() - 6, station.kind, theme.accent, size=SMALL)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        if (operator := self.geometry.operator_at(point)) is None:
            return None
        station = self.evaluation.timing.by_number[operator.station]
        tasks = [f"Task {named_task(self.project, job.key, job.task)}" for job in station.jobs[:_MOST_IN_TIP]]
        more = [f"and {len(station.jobs) - len(tasks):,} more"] * (len(station.jobs) > len(tasks))
        tip = "\n".join([self.station_tip(station), *tasks, *more])
        return Spot(None, station.number, None, station.position, tip=tip)

    def where(self, task: TaskKey) -> QRectF | None:
        job = self.evaluation.timing.jobs.get(task)
        return self.geometry.cards.get(Operator(job.assignment.station)) if job else None

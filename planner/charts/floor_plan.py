"""The line from above, laid out from the layout table: conveyors, U-bends, and operators where they stand."""

import math
from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainterPath, QPen

from planner.charts.bars import BalanceChart, drop_colour, drop_sign, load_title
from planner.charts.canvas import DOTTED, SMALL, TEXT, Canvas
from planner.charts.chart import LEGEND, Marks, Spot, paint_legend
from planner.charts.theme import ON_BAR, blend, line_colour
from planner.model.datasheets import resources_text, task_label
from planner.model.evaluation import Evaluation
from planner.model.layout import LayoutTable, Workplace, table_of
from planner.model.numbers import percent
from planner.model.project import Leg, TaskKey
from planner.model.stations import Station

CELL, _ENTRY, _BELT, _REACH = 140, 76, 18, 12


class Floor:
    """Where the belts lie and the operators stand, measured down from the top of the plan."""

    def __init__(self, table: LayoutTable, card_height: float) -> None:
        self.belts: dict[tuple[int, Leg | None], float] = {}
        self.stands: dict[Workplace, float] = {}
        y, slot = 0.0, card_height + 2 * _REACH
        for piece, group in groupby(table.workplaces, key=lambda place: place.workpiece):
            places = list(group)
            # A lone workplace faces the next aisle, except on the outermost back leg, which is worked from inside.
            above = places[:1] if len(places) == 2 or piece[1] == "back" else []
            for place in above:
                self.stands[place], y = y + slot / 2, y + slot
            self.belts[piece], y = y + _BELT / 2, y + _BELT
            for place in places[len(above) :]:
                self.stands[place], y = y + slot / 2, y + slot
        self.height = y

    def stand_of(self, places: Sequence[Workplace]) -> float:
        known = [place for place in places if place in self.stands]
        if len(known) == 2:
            return sum(self.belts[place.workpiece] for place in known) / 2
        return self.stands[known[0]] if known else self.height / 2


def paint_belts(canvas: Canvas, floor: Floor, left: float, right: float, width: float = _BELT) -> None:
    """From `left` to `right`, and on a U round the bend and back."""
    painter = canvas.painter
    lines = 1 + max(line for line, _ in floor.belts)
    for (line, leg), y in floor.belts.items():
        if leg == "back":
            continue
        path = QPainterPath(QPointF(left, y))
        path.lineTo(right, y)
        if leg == "front":
            back, bulge = floor.belts[line, "back"], bend_width(lines - line)
            corner = min(bulge, (back - y) / 2)
            path.arcTo(QRectF(right + bulge - 2 * corner, y, 2 * corner, 2 * corner), 90, -90)
            path.arcTo(QRectF(right + bulge - 2 * corner, back - 2 * corner, 2 * corner, 2 * corner), 0, -90)
            path.lineTo(left, back)
        painter.strokePath(path, QPen(line_colour(line), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))


def bend_width(lines: int) -> float:
    return 10 + 36 * lines


class FloorPlan(BalanceChart):
    title = "Floor plan"
    keeps_shape = True
    margins = QMarginsF(6, 4, 6, LEGEND)

    def __init__(self, evaluation: Evaluation) -> None:
        super().__init__(evaluation)
        self._card_height = 46 + 13 * any(station.equipment or station.assistant for station in evaluation.stations)
        self._floor = Floor(table_of(self.project), self._card_height)
        self._length = max(1, evaluation.figures.positions)
        beyond = bend_width(len(self.project.lines)) + _BELT if self.project.layout == "u" else 50
        self.extent = QRectF(-_ENTRY, -22, _ENTRY + self._length * CELL + beyond, self._floor.height + 26)
        self._cards = [(station, self._card(station)) for station in evaluation.stations]

    def _card(self, station: Station) -> QRectF:
        y = self._floor.stand_of(station.workplaces)
        return QRectF((station.position - 1) * CELL + 7, y - self._card_height / 2, CELL - 14, self._card_height)

    def first_window(self, plot: QSizeF) -> QRectF:
        extent = self.extent
        scale = min(1.5, max(0.55, min(plot.height() / extent.height(), max(0.8, plot.width() / extent.width()))))
        width, height = plot.width() / scale, plot.height() / scale
        return QRectF(
            extent.left() - max(0, width - extent.width()) / 2,
            extent.top() - max(0, height - extent.height()) / 2,
            width,
            height,
        )

    def pages(self, width: float, height: float) -> Sequence[tuple[QRectF, float]]:
        extent, across, around = self.extent, width - 12, self.margins.top() + self.margins.bottom()
        largest = min(1.0, (height - around) / extent.height())
        scale = min(largest, max(0.72, across / extent.width()))
        frame_height = extent.height() * scale + around
        if extent.width() * scale <= across + 1:
            return [(QRectF(extent.left(), extent.top(), across / scale, extent.height()), frame_height)]
        cells = math.ceil(across / scale / CELL)
        scale = across / (cells * CELL)
        starts = range(-CELL, math.ceil(extent.right() - 50), cells * CELL)
        return [
            (QRectF(start, extent.top(), cells * CELL, extent.height()), extent.height() * scale + around)
            for start in starts
        ]

    def picture(self) -> tuple[QRectF, QSizeF]:
        window = self.extent.adjusted(0, 0, max(0, 520 - self.extent.width()), 0)
        return window, self.frame_for(1.2 * window.width(), 1.2 * window.height())

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme, window, floor = canvas.theme, canvas.window, self._floor
        positions = range(
            max(1, math.floor(window.left() / CELL) + 1), min(self._length, math.ceil(window.right() / CELL)) + 1
        )
        detailed = canvas.x_scale > 0.3
        with canvas.in_chart_units():
            for position in positions if detailed else ():
                canvas.boxes([QRectF((position - 1) * CELL, -22, CELL, floor.height + 26)] * (position % 2), theme.band)
                canvas.text(
                    (position - 0.5) * CELL,
                    -11,
                    f"Position {position}",
                    theme.faint,
                    size=SMALL,
                    bold=True,
                    align="centre",
                )
            paint_belts(canvas, floor, -_ENTRY, self._length * CELL + (0 if self.project.layout == "u" else 44))
            for (line, leg), y in floor.belts.items():
                name = self.project.lines[line].id
                canvas.text(
                    6 - _ENTRY,
                    y,
                    f"{name} out" if leg == "back" else f"{name} in",
                    ON_BAR,
                    size=SMALL,
                    bold=True,
                    room=_ENTRY - 18,
                )
                for x in (
                    range((positions.start - 1) * CELL, positions.stop * CELL - CELL + 1, CELL) if detailed else ()
                ):
                    tip = -6 if leg == "back" else 6
                    canvas.shape([(x - tip, y - 5), (x + tip, y), (x - tip, y + 5)], ON_BAR)
            cards = [(station, card) for station, card in self._cards if station.position in positions]
            for station, card in cards if detailed else ():
                self._paint_station(canvas, station, card, marks)
            if not detailed:
                canvas.boxes([card for _, card in cards], theme.faint)
                canvas.boxes([card for station, card in cards if station.number in self.flagged_stations], theme.bad)
        paint_legend(
            canvas,
            [
                ("fill", theme.accent, load_title(self.project).lower()),
                ("text", theme.faint, "Lines from an operator show where they work; a second figure is an assistant."),
            ],
        )

    def _paint_station(self, canvas: Canvas, station: Station, card: QRectF, marks: Marks) -> None:
        theme, x, number = canvas.theme, card.center().x(), station.number
        keys = {job.key for job in station.jobs}
        for piece in {place.workpiece for place in station.workplaces} & self._floor.belts.keys():
            belt = self._floor.belts[piece]
            canvas.line(x, card.center().y(), x, belt, theme.accent if len(station.workplaces) > 1 else theme.faint, 3)
            canvas.card(QRectF(x - 13, belt - 6, 26, 12), theme.paper, ON_BAR, radius=2)
        flagged, selected = (number in self.flagged_stations, number == marks.station or bool(keys & marks.selected))
        drop = drop_colour(theme, marks, number)
        edge = drop or (
            theme.bad
            if flagged
            else theme.ink
            if selected
            else theme.accent
            if len(station.workplaces) > 1
            else theme.faint
        )
        canvas.card(
            card, blend(theme.paper, theme.accent, 0.18 * selected), edge, 2.5 if selected or flagged or drop else 1.2
        )
        if keys & (marks.before | marks.after):
            canvas.card(card.adjusted(-3, -3, 3, 3), None, theme.ink, 1.5, 8, DOTTED)
        load, left = self.evaluation.timing.load(station), card.left() + 30
        gauge = QRectF(left, card.top() + 19, card.right() - 7 - left, 6)
        canvas.boxes([gauge], theme.grid)
        canvas.boxes(
            [QRectF(gauge.left(), gauge.top(), gauge.width() * min(1.0, load), 6)],
            theme.bad if self.evaluation.timing.finish(station) > 1 else theme.accent,
        )
        for figure in range(1 + station.assistant):
            _person(
                canvas,
                card.left() + 15 + (9 * figure - 4) * station.assistant,
                card.top() + 12 + 3 * figure,
                figure > 0,
            )
        sign = f" {drop_sign(marks, number)}" if drop else " !" * flagged
        canvas.text(left, card.top() + 10, f"S{number}{sign}", edge if sign else theme.ink, size=TEXT, bold=True)
        canvas.text(card.right() - 7, card.top() + 10, f"{percent(load)} %", size=SMALL, align="right")
        tasks = " ".join(task_label(self.project, *job.key) for job in station.jobs[:20])
        canvas.text(card.left() + 6, card.top() + 36, tasks, theme.faint, size=SMALL, room=card.width() - 10)
        canvas.text(
            card.left() + 6, card.top() + 49, resources_text(station), theme.accent, size=SMALL, room=card.width() - 10
        )
        if len(station.workplaces) > 1:
            canvas.text(x + 5, card.top() - 6, station.kind, theme.accent, size=SMALL)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        for station, card in self._cards:
            if card.contains(point):
                tasks = ", ".join(task_label(self.project, *job.key) for job in station.jobs[:40])
                return Spot(
                    None, station.number, None, station.position, tip=f"{self.station_tip(station)}\nTasks {tasks}"
                )
        return None

    def where(self, task: TaskKey) -> QRectF | None:
        return next((card for station, card in self._cards if any(job.key == task for job in station.jobs)), None)


def _person(canvas: Canvas, x: float, y: float, hollow: bool) -> None:
    ink = canvas.theme.ink
    fill = canvas.theme.paper if hollow else ink
    canvas.card(QRectF(x - 7, y + 4, 14, 9), fill, ink, radius=4)
    canvas.dot(x, y - 2, 4, fill, ink)

"""What every plan of the floor is made of, laid out from the layout table: conveyors, U-bends and operators."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainterPath, QPen

from planner.charts.canvas import Canvas
from planner.charts.theme import ON_BAR, line_colour
from planner.model.layout import LayoutTable, Workplace
from planner.model.project import Leg
from planner.model.stations import Station

BELT, _REACH = 18, 12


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
            self.belts[piece], y = y + BELT / 2, y + BELT
            for place in places[len(above) :]:
                self.stands[place], y = y + slot / 2, y + slot
        self.height = y

    def fit(self, top: float, height: float) -> None:
        """Squeezes or stretches the plan into this band."""
        scale, self.height = height / self.height, height
        self.belts = {piece: top + y * scale for piece, y in self.belts.items()}
        self.stands = {place: top + y * scale for place, y in self.stands.items()}

    def stand_of(self, places: Sequence[Workplace]) -> float:
        known = [place for place in places if place in self.stands]
        if len(known) == 2:
            return sum(self.belts[place.workpiece] for place in known) / 2
        return self.stands[known[0]] if known else self.height / 2


def abreast(stations: Sequence[Station]) -> tuple[int, list[tuple[Station, float]]]:
    """The stations of one position, in their order across the floor, with those that share a workplace side by side.

    Returns how many places wide that is, and each station with its middle, counted in places from the left.
    """
    groups: list[list[tuple[Station, int]]] = []
    taken: dict[Workplace, set[int]] = {}
    for station in stations:
        used = {lane for place in station.workplaces for lane in taken.get(place, ())}
        lane = min(set(range(len(used) + 1)) - used)
        if not used:
            groups.append([])
        groups[-1].append((station, lane))
        for place in station.workplaces:
            taken.setdefault(place, set()).add(lane)
    widths = [1 + max(lane for _, lane in group) for group in groups]
    widest = max(widths, default=1)
    return widest, [
        (station, (widest - width) / 2 + lane + 0.5)
        for group, width in zip(groups, widths, strict=True)
        for station, lane in group
    ]


def paint_belts(canvas: Canvas, floor: Floor, left: float, right: float, width: float = BELT) -> None:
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


def paint_flow(canvas: Canvas, x: float, y: float, leg: Leg | None, size: float = 6) -> None:
    tip = -size if leg == "back" else size
    canvas.shape([(x - tip, y - 0.8 * size), (x + tip, y), (x - tip, y + 0.8 * size)], ON_BAR)


def paint_person(canvas: Canvas, x: float, y: float, hollow: bool) -> None:
    ink = canvas.theme.ink
    fill = canvas.theme.paper if hollow else ink
    canvas.card(QRectF(x - 7, y + 4, 14, 9), fill, ink, radius=4)
    canvas.dot(x, y - 2, 4, fill, ink)

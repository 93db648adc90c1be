"""Where every operator and every workpiece stands on the floor plan. Nothing here paints.

A position is one bay, or with copies one bay for each, holding its own workpieces. A bay is one card wide, or more
where operators share a workplace. Bays wrap into strips, like words.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from planner.charts.floor import Floor, abreast
from planner.model.stations import Station, Workpiece

HEADING, GAP = 22, 14
"""Above and below each strip."""


class Operator(NamedTuple):
    station: int
    copy: int = 0


@dataclass(frozen=True)
class Bay:
    position: int
    copy: int
    cells: int
    """Its width, in cards."""
    stands: tuple[tuple[Station, float], ...]
    """Each station with its middle, in cards from the bay's left edge."""


def bays_of(stations: Sequence[Station], positions: int) -> list[Bay]:
    by_position: dict[int, list[Station]] = defaultdict(list)
    for station in stations:
        by_position[station.position].append(station)
    bays = []
    for position in range(1, max(1, positions) + 1):
        here = by_position.get(position, [])
        for copy in range(max((station.copies for station in here), default=1)):
            cells, stands = abreast([station for station in here if station.copies > copy])
            bays.append(Bay(position, copy, cells, tuple(stands)))
    return bays


def in_strips(bays: Sequence[Bay], across: int) -> list[list[Bay]]:
    """Each strip is at most so many cards wide, unless one bay is wider."""
    strips: list[list[Bay]] = []
    free = 0
    for bay in bays:
        if bay.cells > free:
            strips.append([])
            free = across
        strips[-1].append(bay)
        free -= bay.cells
    return strips


def strip_pitch(floor: Floor) -> float:
    return HEADING + floor.height + GAP


class FloorGeometry:
    """In the chart's units. The first strip's floor starts at the origin, and its heading lies above that."""

    def __init__(self, strips: Sequence[Sequence[Bay]], floor: Floor, cell: float, card_height: float) -> None:
        self.strips, self.floor, self.cell, self.pitch = strips, floor, cell, strip_pitch(floor)
        self.cards: dict[Operator, QRectF] = {}
        self._bays: dict[tuple[int, int], tuple[Bay, QRectF]] = {}
        for index, strip in enumerate(strips):
            left, top = 0.0, index * self.pitch
            for bay in strip:
                self._bays[bay.position, bay.copy] = bay, QRectF(left, top, bay.cells * cell, floor.height)
                for station, middle in bay.stands:
                    card = QRectF(0, 0, cell - 14, card_height)
                    card.moveCenter(QPointF(left + middle * cell, top + floor.stand_of(station.workplaces)))
                    self.cards[Operator(station.number, bay.copy)] = card
                left += bay.cells * cell

    def bay(self, position: int, copy: int = 0) -> QRectF:
        return self._bays[position, copy][1]

    def workpiece(self, piece: Workpiece, copy: int = 0) -> QRectF:
        """On its belt, and long enough for all who work on it. If nobody does, it is in the middle of the bay."""
        position, line, leg = piece
        bay, area = self._bays[position, copy]
        middles = [
            middle for station, middle in bay.stands if any(own.workpiece == (line, leg) for own in station.workplaces)
        ] or [bay.cells / 2]
        left, length = area.left() + min(middles) * self.cell, (max(middles) - min(middles)) * self.cell
        return QRectF(left - 13, area.top() + self.floor.belts[line, leg] - 6, length + 26, 12)

    def operator_at(self, point: QPointF) -> Operator | None:
        return next((operator for operator, card in self.cards.items() if card.contains(point)), None)

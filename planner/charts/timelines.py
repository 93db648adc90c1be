"""A timeline as charts draw it: each station against its own cycle, with its walks and simultaneous starts."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QRectF

from planner.charts.canvas import DASHED, Canvas
from planner.charts.theme import ON_BAR
from planner.model.project import TaskKey
from planner.model.schedule import Slot
from planner.model.stations import Station

Slots = Mapping[TaskKey, Slot]


def in_own_cycles(slots: Slots, stations: Iterable[Station]) -> dict[TaskKey, Slot]:
    """The stations' slots, with 1 for all the time that a station has, which is a cycle for each copy."""
    return {job.key: _divided(slots[job.key], station.copies) for station in stations for job in station.jobs}


def _divided(slot: Slot, by: int) -> Slot:
    if by == 1:
        return slot
    return Slot(slot.start / by, slot.end / by, slot.wait / by, slot.waits_for, slot.walk / by, slot.walk_back / by)


def finish_in(slots: Slots, station: Station) -> float:
    """When the operator is ready for the next workpiece."""
    last = slots[station.jobs[-1].key]
    return last.end + last.walk_back


def walks_in(slots: Slots, station: Station) -> Iterator[tuple[float, float]]:
    """The start and end of each walk."""
    for job in station.jobs:
        slot = slots[job.key]
        if slot.walk:
            yield slot.start - slot.wait - slot.walk, slot.start - slot.wait
        if slot.walk_back:
            yield slot.end, slot.end + slot.walk_back


def paint_joint_start(canvas: Canvas, bars: Sequence[QRectF]) -> None:
    """A pointer at the start of each bar, and a line that ties them. The bars are given from top to bottom."""
    ink = canvas.theme.ink
    ties = [QLineF(one.left() + 1, one.bottom(), other.left() + 1, other.top()) for one, other in pairwise(bars)]
    canvas.lines([tie for tie in ties if tie.dy() < canvas.y_scale], ink, 3)
    # Dashed where it crosses the rows of operators who have no part in it.
    canvas.lines([tie for tie in ties if tie.dy() >= canvas.y_scale], ink, 1.5, DASHED)
    for bar in bars:
        x, y, size = bar.left(), bar.center().y(), min(6, bar.height() / 2)
        canvas.line(x + 1, bar.top(), x + 1, bar.bottom(), ink, 3)
        canvas.shape([(x + 2, y - size), (x + 2 + size, y), (x + 2, y + size)], ON_BAR)

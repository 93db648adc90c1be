"""Which tasks the graph editor shows and where, kept for as long as edits allow."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from planner.charts.graph_layout import Point, is_wordy, lay_out, layered
from planner.charts.graph_links import Wiring
from planner.model.precedence import predecessors_of, successors_of
from planner.model.project import Line, Task, replace

WHOLE, ALL_STEPS = 0, 10**6
"""Values of `Scope.steps`: every task, or all that come before or after the centre."""
LARGE = 150
"""A graph with more tasks opens on a neighbourhood, and keeps its automatic layout while it is edited."""


def around(tasks: Sequence[Task], centre: Collection[str], steps: int) -> list[Task]:
    """The tasks so many links before or after the centre, with only the links among them."""
    kept = set(centre)
    for links in (predecessors_of(tasks), successors_of(tasks)):
        seen, edge = set(centre), set(centre)
        for _ in range(steps):
            if not (edge := {other for task in edge for other in links[task]} - seen):
                break
            seen |= edge
        kept |= seen
    return [replace(t, predecessors=tuple(p for p in t.predecessors if p in kept)) for t in tasks if t.id in kept]


def next_towards(wiring: Wiring, task: str, direction: Point) -> str | None:
    """Where an arrow key leads: sideways along a link if there is one, and else to the nearest task that way."""
    places, (dx, dy) = wiring.layout.places, direction
    x, y = places[task]
    offsets = {
        other: ((a - x) * dx + (b - y) * dy, abs((a - x) * dy + (b - y) * dx)) for other, (a, b) in places.items()
    }
    linked = [b if dx > 0 else a for a, b in wiring.links if dx and (a if dx > 0 else b) == task]
    ahead = linked or [other for other, (along, _) in offsets.items() if along > 0]
    return min(ahead, key=lambda other: abs(offsets[other][0]) + 3 * offsets[other][1], default=None)


class _Drawn(NamedTuple):
    shape: object
    """All that the wiring depends on."""
    wordy: bool
    wiring: Wiring


class Scope:
    def __init__(self) -> None:
        self.steps = WHOLE
        self.centre: tuple[str, ...] = ()
        self._whole: dict[str, _Drawn] = {}
        self._automatic: dict[str, Mapping[str, Point]] = {}
        """By line, the last places of which none was set by hand. Undoing a move goes back to them."""
        self._part: _Drawn | None = None

    def start_on(self, line: Line) -> None:
        self.steps, self.centre, self._part = 3 if len(line.tasks) > LARGE else WHOLE, (), None

    def forget(self, line: Line | None = None) -> None:
        """Drops the layout of one line, or of all."""
        for name in [line.id] if line else list(self._whole):
            self._whole.pop(name, None)
            self._automatic.pop(name, None)

    def follow(self, selected: Sequence[str]) -> None:
        """Selecting nothing, or several of the tasks on show, leaves the neighbourhood as it is."""
        shown = self._part.wiring.layout.places if self._part else {}
        if len(selected) == 1 or any(task not in shown for task in selected):
            self.centre = tuple(selected)

    def wiring(self, line: Line) -> tuple[Wiring, bool]:
        """What to draw, and whether it is so new that the view should start again."""
        if self.steps == WHOLE or not line.tasks:
            return self.whole(line)
        ids = {task.id for task in line.tasks}
        self.centre = tuple(task for task in self.centre if task in ids) or (self._new_centre(line, ids),)
        tasks = around(line.tasks, self.centre, self.steps)
        shape, wordy = [(task.id, task.predecessors) for task in tasks], is_wordy(tasks)
        if self._part and self._part[:2] == (shape, wordy):
            return self._part.wiring, False
        self._part = _Drawn(shape, wordy, Wiring(tasks, layered(tasks)))
        return self._part.wiring, True

    def _new_centre(self, line: Line, ids: Collection[str]) -> str:
        """Near a centre that has been deleted, or else where the work begins."""
        shown = self._part.wiring.layout.places if self._part else {}
        first = next((task.predecessors[0] for task in line.tasks if task.predecessors), line.tasks[0].id)
        return next((task for task in shown if task in ids), first)

    def whole(self, line: Line) -> tuple[Wiring, bool]:
        tasks, old = line.tasks, self._whole.get(line.id)
        shape, wordy = [(task.id, task.predecessors, task.at) for task in tasks], is_wordy(tasks)
        if old and old[:2] == (shape, wordy):
            return old.wiring, False
        card, places = old.wiring.layout if old else (None, {})
        by_hand = any(task.at for task in tasks)
        renewed = not by_hand and sum(task.id not in places for task in tasks) > 20
        same_words = old is not None and old.wordy == wordy
        if not by_hand:
            stays = same_words and not renewed and len(tasks) > LARGE
            places = self._automatic.get(line.id, {}) if stays else {}
        wiring = Wiring(tasks, lay_out(tasks, places, card if same_words else None))
        self._whole[line.id] = _Drawn(shape, wordy, wiring)
        if not by_hand:
            self._automatic[line.id] = wiring.layout.places
        return wiring, renewed

"""How large the tasks of a precedence graph are drawn, and where they go when the user has not placed them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from planner.charts.graph_grid import Cells, Grid, size_of
from planner.model.precedence import in_work_order
from planner.model.project import Task

Point = tuple[float, float]
ROOM = 1030.0, 470.0
"""What the graph gets on a laptop. It is fixed, so that resizing the window shuffles nothing."""
LEGIBLE = 0.84
"""The scale at which ids and times are 10 pixels high."""
_MOST_TASKS_TO_FIT = 120


class Card(NamedTuple):
    """The size of a task's box."""

    width: float
    height: float

    @property
    def column(self) -> float:
        return self.width + 32

    @property
    def row(self) -> float:
        return self.height + 12


COMPACT, MEDIUM, ROOMY = Card(70, 32), Card(104, 44), Card(140, 64)


class Layout(NamedTuple):
    card: Card
    places: Mapping[str, Point]
    """The centres of the boxes."""


def is_wordy(tasks: Sequence[Task]) -> bool:
    return any(task.name or len(task.id) > 5 for task in tasks)


def layered(tasks: Sequence[Task]) -> Layout:
    """The largest cards with which the whole graph is legible in the room. It is folded only if it must be."""
    grid, wordy = Grid(tasks), is_wordy(tasks)
    cards = (ROOMY, MEDIUM) if wordy else (MEDIUM, COMPACT) if len(tasks) <= 20 else (COMPACT,)
    if len(tasks) <= _MOST_TASKS_TO_FIT:
        # Whole names are worth a fold; a larger box round an id is not.
        tries = product(cards, (False, True)) if wordy else [*product(cards, [False]), (COMPACT, True)]
        for (card, fold), scale in product(tries, (1, 0.92, LEGIBLE)):
            cells = grid.within(int(ROOM[0] / scale / card.column), int(ROOM[1] / scale / card.row), fold=fold)
            if cells is not None:
                return _spread(cells, card, scale)
    card = cards[-1]
    growth = max(1.0, (1.3 * len(tasks) * card.column * card.row / (ROOM[0] * ROOM[1])) ** 0.5)
    return _spread(grid.unbounded(int(growth * ROOM[0] / card.column), int(growth * ROOM[1] / card.row)), card, 0)


def _spread(cells: Cells, card: Card, scale: float) -> Layout:
    """Room that is left over goes to the links. At scale 0 the graph scrolls, and there is no lack of it."""
    columns, rows = size_of(cells)
    across, down = card.column + 32, card.row + 4
    if scale and cells:
        across = min(ROOM[0] / scale // columns, card.column + 56)
        down = min(ROOM[1] / scale // rows, card.row + card.height * 0.75)
    return Layout(card, {task: (x * across, y * down) for task, (x, y) in cells.items()})


def _crowded(places: Sequence[Point], width: float, height: float) -> int:
    """How many boxes of this size would lie on an earlier one."""
    near: dict[Point, list[Point]] = defaultdict(list)
    count = 0
    for x, y in places:
        column, row = x // width, y // height
        others = (other for i in (-1, 0, 1) for j in (-1, 0, 1) for other in near.get((column + i, row + j), ()))
        count += any(abs(x - a) < width and abs(y - b) < height for a, b in others)
        near[column, row].append((x, y))
    return count


def _card_among(tasks: Sequence[Task], places: Sequence[Point]) -> Card:
    """The largest that these places have room for. One careless drop does not cost every task its name."""
    if not is_wordy(tasks):
        return COMPACT if len(tasks) > 20 or _crowded(places, MEDIUM.column, MEDIUM.row) else MEDIUM
    if not _crowded(places, ROOMY.column, ROOMY.row):
        return ROOMY
    return MEDIUM if _crowded(places, MEDIUM.width + 8, MEDIUM.height) <= len(places) / 10 else COMPACT


def lay_out(tasks: Sequence[Task], remembered: Mapping[str, Point] | None = None, card: Card | None = None) -> Layout:
    """Hand-placed tasks stay put, then remembered ones; the rest go to a free spot after their predecessors."""
    places = {task.id: at for task in tasks if (at := task.at or (remembered or {}).get(task.id))}
    if not places:
        return layered(tasks)
    card = card or _card_among(tasks, list(places.values()))
    if len(places) == len(tasks):
        return Layout(card, places)
    across, down = card.column, card.row
    taken = {
        (int(x // across) + i, int(y // down) + j)
        for x, y in places.values()
        for i in {0, x % across > 0}
        for j in {0, y % down > 0}
    }
    next_free: dict[tuple[int, int], int] = {}
    for task in in_work_order(tasks):
        if task.id not in places:
            x, y = max((places[before] for before in task.predecessors), default=(-across, 0.0))
            column, start = -int(-x // across) + 1, round(y / down)
            row = next_free.get((column, start), start)
            while (column, row) in taken:
                row += 1
            taken.add((column, row))
            next_free[column, start], places[task.id] = row, (column * across, row * down)
    return Layout(card, places)

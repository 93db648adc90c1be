"""Deals the tasks of a precedence graph into the cells of a grid, from left to right in the order of work.

This is Sugiyama's layered drawing with a limit on a layer's height, which the libraries do not offer.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from planner.model.precedence import Links, in_work_order, predecessors_of, reachable, successors_of
from planner.model.project import Task

Cell = tuple[int, int]
"""Column and row."""
Cells = dict[str, Cell]
_MOST_LINKS_OVER_A_FOLD = 5
_MOST_TASKS_TO_POLISH = 100


def size_of(cells: Cells) -> Cell:
    return max((x + 1 for x, _ in cells.values()), default=0), max((y + 1 for _, y in cells.values()), default=0)


class Grid:
    def __init__(self, tasks: Sequence[Task]) -> None:
        self._before, self._after = predecessors_of(tasks), successors_of(tasks)
        self._beside = {task.id: [*task.predecessors, *self._after[task.id]] for task in tasks}
        order = [task.id for task in in_work_order(tasks)]
        self._tail: dict[str, int] = {}
        """How many tasks the longest chain from each has."""
        for task in reversed(order):
            self._tail[task] = 1 + max((self._tail[after] for after in self._after[task]), default=0)
        first_of: dict[str, str] = {}
        parts = defaultdict(list)
        for task in order:
            if task not in first_of:
                first_of |= dict.fromkeys({task, *reachable(self._beside, [task])}, task)
            parts[first_of[task]].append(task)
        self._parts = sorted(parts.values(), key=len, reverse=True)
        """The sets of tasks that links join, each in the order of work."""

    def within(self, columns: int, rows: int, *, fold: bool) -> Cells | None:
        """None if the graph does not go into a grid of this size."""
        if len(self._tail) > columns * rows:
            return None
        blocks = []
        for part in self._parts:
            for bands in range(1, rows + 1 if fold else 2):
                layers = self._layers(part, rows // bands)
                if len(layers) <= columns * bands and self._folds_well(layers, columns):
                    blocks.append(_folded(self._block(layers, rows // bands), columns))
                    break
            else:
                return None
        cells = _packed(blocks, columns)
        return cells if size_of(cells)[1] <= rows else None

    def unbounded(self, columns: int, rows: int) -> Cells:
        """About this size, but as wide as a dense graph needs, and as high as the rest does."""
        blocks = []
        for part in self._parts:
            layers = self._layers(part, rows)
            block = self._block(layers, rows)
            blocks.append(_folded(block, columns) if self._folds_well(layers, columns) else block)
        return _packed(blocks, max([columns, *(size_of(block)[0] for block in blocks)]))

    def _layers(self, part: Sequence[str], rows: int) -> list[list[str]]:
        """A full column passes on the tasks that have the least still to follow them."""
        waiting = {task: len(self._before[task]) for task in part}
        urgency = {task: (-self._tail[task], n, task) for n, task in enumerate(part)}
        ready = sorted(urgency[task] for task in part if not waiting[task])
        column: dict[str, int] = {}
        filled: Counter[int] = Counter()
        while ready:
            here = len(filled)
            for *_, task in [heapq.heappop(ready) for _ in range(min(rows, len(ready)))]:
                column[task] = here
                filled[here] += 1
                for after in self._after[task]:
                    waiting[after] -= 1
                    if not waiting[after]:
                        heapq.heappush(ready, urgency[after])
        layers: list[list[str]] = [[] for _ in filled]
        for task in reversed(part):
            if len(self._after[task]) > len(self._before[task]):  # Its links get shorter further right.
                later = range(min(column[after] for after in self._after[task]) - 1, column[task], -1)
                filled[column[task]] -= 1
                column[task] = next((x for x in later if filled[x] < rows), column[task])
                filled[column[task]] += 1
        for task in self._depth_first(part):
            layers[column[task]].append(task)
        return [layer for layer in layers if layer]

    def _depth_first(self, part: Sequence[str]) -> list[str]:
        """An order that keeps each branch together."""
        seen: dict[str, None] = {}
        pending = [part[0]]
        while pending:
            if (task := pending.pop()) not in seen:
                seen[task] = None
                pending += reversed(self._beside[task])
        return list(seen)

    def _folds_well(self, layers: Sequence[Sequence[str]], columns: int) -> bool:
        if len(layers) <= columns:
            return True
        band = {task: x // _band_width(len(layers), columns) for x, layer in enumerate(layers) for task in layer}
        cut = Counter(band[task] for task in band for before in self._before[task] if band[before] != band[task])
        return max(cut.values()) <= _MOST_LINKS_OVER_A_FOLD

    def _block(self, layers: list[list[str]], rows: int) -> Cells:
        """Sweeps to and fro, moving each task towards the mean row of those that it is linked to."""
        if len(layers) == 1:
            return {layers[0][0]: (0, 0)}
        rows = min(rows, max(map(len, layers)) + 1)
        row = {task: y + (rows - len(layer)) // 2 for layer in layers for y, task in enumerate(layer)}
        column = {task: x for x, layer in enumerate(layers) for task in layer}
        tries = []
        sweeps: list[tuple[Links, list[list[str]]]] = [
            (self._before, layers),
            (self._after, layers[::-1]),
            (self._beside, layers),
        ]
        for links, sweep in sweeps * (6 if 2 < len(row) <= _MOST_TASKS_TO_POLISH else 1):
            for layer in sweep:
                wish = {t: sum(row[o] for o in links[t]) / len(links[t]) if links[t] else row[t] for t in layer}
                layer.sort(key=wish.__getitem__)
                row.update(zip(layer, _nearest_rows([wish[task] for task in layer], rows), strict=True))
            top = min(row.values())
            tries.append({task: (column[task], y - top) for task, y in row.items()})
        return min(tries, key=self._tangle) if 2 < len(row) <= _MOST_TASKS_TO_POLISH else tries[-1]

    def _tangle(self, cells: Mapping[str, Cell]) -> float:
        """Crossings of straight links, and a little for each row that one climbs."""
        ends = np.array([(*cells[before], *cells[task]) for task in cells for before in self._before[task]][:300])
        x1, y1, x2, y2 = ends.T
        dx, dy = (x2 - x1)[:, None], (y2 - y1)[:, None]
        one, other = (dx * (y - y1[:, None]) - dy * (x - x1[:, None]) for x, y in ((x1, y1), (x2, y2)))
        parted = one * other < 0
        return float((parted & parted.T).sum() / 2 + 0.2 * abs(dy).sum())


def _nearest_rows(wishes: Sequence[float], rows: int) -> list[int]:
    """A row each, in this order and as near the wishes as can be: tasks that collide move on as one run."""
    runs: list[tuple[float, int]] = []
    for n, wish in enumerate(wishes):
        total, count = wish - n, 1
        while runs and runs[-1][0] / runs[-1][1] > total / count:
            more, others = runs.pop()
            total, count = total + more, count + others
        runs.append((total, count))
    shifts = [min(max(round(total / count), 0), rows - len(wishes)) for total, count in runs for _ in range(count)]
    return [n + shift for n, shift in enumerate(shifts)]


def _band_width(length: int, columns: int) -> int:
    """The width of equal bands, as few as fit so many columns."""
    bands = math.ceil(length / columns)
    return math.ceil(length / bands)


def _folded(block: Cells, columns: int) -> Cells:
    """Broken into bands that are read like lines of text."""
    width = _band_width(size_of(block)[0], columns)
    bands: dict[int, Cells] = defaultdict(dict)
    for task, (x, y) in block.items():
        bands[x // width][task] = x % width, y
    cells: Cells = {}
    top = 0
    for _, band in sorted(bands.items()):
        shift = top - min(y for _, y in band.values())
        cells |= {task: (x, y + shift) for task, (x, y) in band.items()}
        top = size_of(band)[1] + shift
    return cells


def _packed(blocks: Sequence[Cells], columns: int) -> Cells:
    """Each block rises as far as it can under those before it, so that small ones fill the corners."""
    cells: Cells = {}
    floor = [0] * columns
    for block in blocks:
        if len(block) == 1:  # The same as below, but quick enough for thousands of loose tasks.
            x = floor.index(min(floor))
            cells[next(iter(block))] = x, floor[x]
            floor[x] += 1
            continue
        tops: dict[int, int] = {}
        for x, y in block.values():
            tops[x] = min(y, tops.get(x, y))
        down, across = min(
            (max(floor[x + shift] - y for x, y in tops.items()), shift) for shift in range(columns - max(tops))
        )
        for task, (x, y) in block.items():
            cells[task] = x + across, y + down
            floor[x + across] = max(floor[x + across], y + down + 1)
    return cells

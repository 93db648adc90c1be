"""What the annealing writes down: the step being tried, how to take it back, and the best balance so far."""

from typing import NamedTuple

from planner.solver.search.kernels.jit import Array

LONGEST_MOVE = 24
TASK, POSITION, PLACE, WAY, ANCHOR = range(5)
"""Columns of a move. The anchor is the task that it should follow in the order of work."""
COPIES, TOGGLE, COPY, WORKER = 0, 3, 4, 5
"""With POSITION and PLACE, the columns of a change of setup."""


class Diary(NamedTuple):
    wanted: Array
    """The move being tried, a row for each task."""
    undo: Array
    """The same rows for where the moved tasks came from."""
    changes: Array
    """Up to two changes of setup that go with it: a crew's new copies, whether a pair is joined or parted, and a
    worker (or -1) for one copy of a station. Position 0 stands for no change."""
    saved_copies: Array
    touched: Array
    """The positions that the step changes, and so must be timed again."""
    saved_timing: Array
    best: Array
    """A balance, a row for each task in the order of work: task, position, workplace, desk, way, copies, and
    the workers."""
    best_rank: Array

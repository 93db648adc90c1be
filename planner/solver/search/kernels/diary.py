"""What the annealing writes down: the step being tried, how to take it back, and the best balance so far."""

from typing import NamedTuple

from planner.solver.search.kernels.jit import Array

LONGEST_MOVE = 24
TASK, POSITION, PLACE, WAY, ANCHOR = range(5)
"""Columns of a move."""
COPIES, TOGGLE = 0, 3
"""With POSITION and PLACE, the columns of a change of setup."""


class Diary(NamedTuple):
    wanted: Array
    """The move being tried, a row for each task."""
    undo: Array
    changes: Array
    """Up to two changes of setup that go with it: a crew's new copies, and whether a pair is joined or parted.
    Position 0 stands for none."""
    saved_copies: Array
    touched: Array
    saved_timing: Array
    best: Array
    """A balance, a row for each task in the order of work: task, position, workplace, desk, way, copies."""
    best_rank: Array

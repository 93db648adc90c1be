"""Task weights from the linear programme of bin packing."""

import numpy as np

from planner.solver.problem.bounds import Weighting
from planner.solver.problem.instance import Ints
from planner.solver.search.kernels.packing import best_load, price_sizes

_FINEST = 2520
"""Longer cycles are scaled down to this many units, with times rounded down."""
_WORK = 4e9
"""About the most table cells that the simplex may fill, which limits its rounds."""
_WHOLE = 10**7
"""Prices are scaled by this, and rounded down to whole weights."""


def packing_weights(times: Ints, capacity: int, halt: Ints) -> Weighting:
    """The limit comes from an exact knapsack on the rounded prices, so errors in the simplex only weaken it."""
    if capacity > _FINEST:
        times, capacity = times * _FINEST // capacity, _FINEST
    # Tiny tasks make the knapsack slow and add nothing to what the work content says.
    times = np.where(times * 40 < capacity, 0, times)
    sizes, counts = np.unique(times[times > 0], return_counts=True)
    if sizes.size == 0:
        return times, 1
    kinds, rows = sizes.size, int(np.minimum(counts, capacity // sizes).sum())
    best, used = np.zeros(capacity + 1), np.zeros((rows, capacity + 1), dtype=np.bool_)
    amounts, prices, kept, column = np.zeros((4, kinds))
    pattern = np.zeros(kinds, dtype=np.int64)
    rounds = int(min(30 * kinds, _WORK / (rows * capacity + kinds**2)))
    price_sizes(
        sizes, counts, np.zeros((kinds, kinds)), amounts, prices, kept, column, best, used, pattern, rounds, halt
    )
    whole = np.floor(kept * _WHOLE)
    limit = int(best_load(sizes, counts, whole, best, used, pattern))
    weights = np.where(times > 0, whole[np.searchsorted(sizes, times).clip(max=kinds - 1)], 0)
    return weights.astype(np.int64), max(1, limit)

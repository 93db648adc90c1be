"""What an hour of each worker is worth, against the others'.

Whatever the weights, the tasks cost at least the sum of their least weighted times, and the operators can pay at most
the sum of their weights for each unit of the cycle. Good weights are the prices of the linear programme that shares
the tasks out with no regard for their order, which are found here by raising the weights of whoever is in demand.
"""

import numpy as np

from planner.solver.problem.instance import Floats, Ints

_ROUNDS = 120
_WORK = 3e6
"""Entries of the table of times that all the rounds together may read."""
_FINEST = 4096


def worker_weights(times: Ints, capacity: int) -> Floats:
    """The greatest is 1. `times` is by worker and task, with -1 for "cannot"."""
    able = (times >= 0) & (times <= capacity)
    shares = np.where(able, times / capacity, np.inf)[:, able.any(axis=0)]
    quickest, tasks = shares.min(axis=0), np.arange(shares.shape[1])
    # Where workers differ only in pace, their paces are the answer.
    paces = [
        quickest[own].sum() / max(row[own].sum(), 1e-12) for row, own in zip(shares, np.isfinite(shares), strict=True)
    ]
    weights = best = np.maximum(paces, 1e-3)
    most, rounds = 0.0, max(1, min(_ROUNDS, int(_WORK / times.size)))
    for done in range(rounds):
        priced = shares * weights[:, None]
        chosen = priced.argmin(axis=0)
        if (worth := priced[chosen, tasks].sum() / weights.sum()) > most:
            most, best = worth, weights
        loads = np.bincount(chosen, shares[chosen, tasks], weights.size)
        weights = weights * np.exp(0.3 * 0.02 ** (done / rounds) * np.clip(loads / max(worth, 1e-12) - 1, -1, 1))
    scaled: Floats = best / best.max()
    return scaled


def workers_needed(times: Ints, weights: Floats, capacity: int) -> int:
    """A lower bound; one more than there are, if all are not enough. Whole numbers keep it exact."""
    whole = np.ceil(weights * _FINEST).astype(np.int64)
    priced = np.where(times >= 0, times * whole[:, None], np.iinfo(np.int64).max)
    due, count = sum(priced.min(axis=0).tolist()), 0
    for weight in sorted(whole.tolist(), reverse=True):
        due, count = due - weight * capacity, count + 1
        if due <= 0:
            return count
    return count + 1

"""How long a solve may take when the user gives no time limit."""

import math
import time
from itertools import pairwise

from planner.solver.compiling import cache

FIRST_START_SECONDS = 27.0
"""With Python's own start and the printing, the first answer then comes within half a minute."""
_EMPTY_HANDED_SECONDS = 150.0
"""How much longer it waits with no balance to show. Only the kernels can balance a large project with many rules."""
_LAST_CALL = 2.0
"""Seconds before the end of a first start at which it is extended, if there is no balance yet."""
_SECONDS_BY_TASKS = ((60, 1), (400, 10), (1000, 20), (5000, 60))
_POLL = 0.05


def default_time_limit(tasks: int) -> float:
    """Whole seconds, on straight lines between the points of the table, and level beyond its ends."""
    for (fewer, shorter), (more, longer) in pairwise(_SECONDS_BY_TASKS):
        if tasks <= more:
            return float(round(shorter + (longer - shorter) * max(0, tasks - fewer) / (more - fewer)))
    return float(_SECONDS_BY_TASKS[-1][1])


def kernels_are_coming() -> bool:
    return not cache.is_ready() and cache.start_compiling()


class FirstStart:
    """Holds a run open while the kernels compile, so that the first answer is as good as later ones."""

    def __init__(self) -> None:
        self._closes = time.monotonic() + FIRST_START_SECONDS
        self._extension = 0.0
        self._next_look = 0.0
        self._ready_at = math.inf
        """On the run's clock. If compiling fails there is nothing to wait for, and it is 0."""

    def remaining(self, time_limit: float, elapsed: float, *, has_balance: bool) -> float:
        """Until the kernels have had the time limit to themselves, or the user has waited long enough."""
        now = time.monotonic()
        if self._ready_at == math.inf and now >= self._next_look:
            self._next_look = now + _POLL
            if not kernels_are_coming():
                self._ready_at = elapsed if cache.is_ready() else 0.0
        if not has_balance and now > self._closes - _LAST_CALL:
            self._extension = _EMPTY_HANDED_SECONDS
        return min(self._closes + self._extension - now, self._ready_at + time_limit - elapsed)

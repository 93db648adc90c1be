"""The whole project as arrays, for the kernels that handle every layout."""

from typing import NamedTuple

from planner.solver.search.kernels.jit import Array


class Shop(NamedTuple):
    """A pair `x_from`, `x` holds a list per row, at x[x_from[row] : x_from[row + 1]].

    A workplace that holds several operators is here one workplace for each.
    """

    size: int
    has_waits: bool
    is_u: bool
    most_copies: int
    piece: Array
    """By workplace, its workpiece."""
    leg: Array
    """By workplace: 1 on the back of a U, else 0."""
    on_leg: Array
    """By leg, its workplaces as bits."""
    beside: Array
    """By workplace, those at its workpiece as bits."""
    pairs_next: Array
    places: Array
    """By task, its allowed workplaces as bits."""
    before_from: Array
    before: Array
    after_from: Array
    after: Array
    ways_from: Array
    time: Array
    """By way and model."""
    groups_from: Array
    groups: Array
    zones_from: Array
    zones: Array
    """By task, the lists that name it. Simultaneous tasks are kept apart by one."""
    members_from: Array
    members: Array
    is_together: Array
    mates_from: Array
    mates: Array
    """By task, those that start with it."""
    walk: Array
    """By workplace, the time to walk to it."""
    copies_allowed: Array
    burden: Array
    """By task and kind."""
    burden_limit: Array

"""A complete, changeable balance: where each task is, and the order of work at each position."""

from typing import NamedTuple

from planner.solver.search.kernels.jit import Array, helper, roll
from planner.solver.search.kernels.shop import Shop

STATIONS, TOOL_COST, BREACHES, MOVES, EVICTED, EVICTED_WORK, DUPLICATED, HANDOVERS = range(8)
"""Indices of Floor.totals. The evicted are the tasks still at workplaces that are closing."""
OVERRUN, WEIGHTED, SQUARES, SPAN = range(4)
"""Columns of Floor.timing: the overrun, plain and weighted, the squared loads, and the cycle that the position
needs."""
NO_ANCHOR = -1


class Floor(NamedTuple):
    position: Array
    place: Array
    way: Array
    later: Array
    sooner: Array
    """The order of work at each position, as a ring through the tasks and a head at `size + position`."""
    joined: Array
    """By position and workplace: whether its operator also serves the next."""
    copies: Array
    """By position and workplace. Those that share a workpiece or are joined have the same."""
    staff: Array
    """By position, desk and copy, the worker. It means nothing where the station has no task or fewer copies."""
    uses: Array
    """By worker, their stations."""
    times: Array
    """By task, its time for each model where it is now, and then its mean."""
    closing: Array
    """By position and workplace: whether it is to be emptied."""
    desk: Array
    """By task, the first workplace of its station; -1 while it is counted out of the totals."""
    tasks_at: Array
    work_at: Array
    """By position and desk, the heaviest model's work. It is known without timing anything."""
    tool_users: Array
    tool_units: Array
    tool_strays: Array
    """By tool, what using more units than are available adds to the breaches."""
    sites: Array
    """Room to list the users of one tool."""
    choices: Array
    """Room to list a station's tasks, with their times there and at another."""
    totals: Array
    timing: Array
    weight: Array
    """By position and desk, what its overrun counts for; at position 0, what the other faults do."""
    ends: Array
    timed: Array
    """By task: whether it was timed ahead of its turn, with one that starts with it."""
    first_at: Array
    last_at: Array
    loads: Array
    borne: Array
    """By desk and kind of burden."""
    permits: Array
    """By workpiece, the copies that its crew may have."""
    group_last: Array
    """By incompatible group and leg, its latest task at the position being timed, or -1."""
    dice: Array


@helper
def desk_of(floor: Floor, position: int, place: int) -> int:
    return place - 1 if place and floor.joined[position, place - 1] else place


@helper
def room_at(floor: Floor, position: int, desk: int, capacity: int) -> int:
    """The time that a station has."""
    return int(floor.copies[position, desk] * capacity)


@helper
def flow_of(shop: Shop, floor: Floor, position: int, place: int) -> int:
    """Counts the workpieces of a line from upstream, round the bend of a U."""
    return int(2 * floor.timing.shape[0] - 1 - position if shop.leg[place] else position)


@helper
def window_of(shop: Shop, floor: Floor, task: int) -> tuple[int, int]:
    """The stretch of the flow between the task's predecessors and its successors."""
    low, high = 1, (floor.timing.shape[0] - 1) * (1 + shop.is_u)
    # Ranges, since a slice costs more than these short loops.
    for at in range(shop.before_from[task], shop.before_from[task + 1]):
        other = shop.before[at]
        low = max(low, flow_of(shop, floor, floor.position[other], floor.place[other]))
    for at in range(shop.after_from[task], shop.after_from[task + 1]):
        other = shop.after[at]
        high = min(high, flow_of(shop, floor, floor.position[other], floor.place[other]))
    return low, high


@helper
def link(floor: Floor, task: int, behind: int) -> None:
    floor.sooner[task], floor.later[task] = behind, floor.later[behind]
    floor.sooner[floor.later[behind]] = task
    floor.later[behind] = task


@helper
def unlink(floor: Floor, task: int) -> None:
    floor.later[floor.sooner[task]] = floor.later[task]
    floor.sooner[floor.later[task]] = floor.sooner[task]


@helper
def _is_among(task: int, links: Array, start: int, stop: int) -> bool:
    found = False
    for at in range(start, stop):
        found |= links[at] == task
    return found


@helper
def turn_for(shop: Shop, floor: Floor, task: int, anchor: int) -> int:
    """What the unlinked task should follow: the anchor if the order of work allows, else a random turn."""
    head = shop.size + floor.position[task]
    if not shop.has_waits:
        return int(head)
    piece = shop.piece[floor.place[task]]
    choice, choices, anchored = head, 1, anchor == head
    other = floor.later[head]
    while other != head:
        beside = shop.piece[floor.place[other]] == piece
        if beside:
            if _is_among(other, shop.after, shop.after_from[task], shop.after_from[task + 1]):
                break
            if _is_among(other, shop.before, shop.before_from[task], shop.before_from[task + 1]):
                choices, anchored = 0, False
        if beside or other == anchor or floor.desk[other] == desk_of(floor, floor.position[task], floor.place[task]):
            choices += 1
            if other == anchor or (not anchored and roll(floor.dice, choices) == 0):
                choice, anchored = other, other == anchor
        other = floor.later[other]
    return int(choice)

"""Keeps a floor's count of its cost, and of the rules that it breaks, except those that take timing.

A breach counts for more the further the task is from where it should be, which tells the search the way.
"""

from typing import NamedTuple

from planner.solver.search.kernels.floor import (
    BREACHES,
    DUPLICATED,
    EVICTED,
    EVICTED_WORK,
    HANDOVERS,
    MOVES,
    STATIONS,
    TOOL_COST,
    Floor,
    desk_of,
)
from planner.solver.search.kernels.jit import Array, helper, routine
from planner.solver.search.kernels.shop import Shop


class Rules(NamedTuple):
    """What the annealing needs to know of the project beyond `Shop`."""

    mean: Array
    """By way, the share-weighted time."""
    tools: Array
    """By way, up to two tools; -1 pads."""
    tool_cost: Array
    tool_limit: Array
    tool_shared: Array
    users_from: Array
    users: Array
    """By tool, the tasks that may use it, if it is scarce and they are few."""
    station_cost: int
    pin: Array
    home: Array
    """By task, the stored position, the seats of its workplace as bits, and its own seat; position 0 if it has none."""
    worker_time: Array
    """By worker, way and model, and then the mean. Whoever cannot do a task takes longer than any station has."""
    posts: Array
    """A row for each worker who is held: the worker, the position, and the workplaces as bits."""


@helper
def time_at(shop: Shop, rules: Rules, floor: Floor, way: int, model: int, position: int, desk: int) -> int:
    """What a way would take at that station. The model after the last stands for their mean."""
    if floor.uses.size == 0:
        return int(shop.time[way, model] if model < shop.time.shape[1] else rules.mean[way])
    longest = 0
    for copy in range(floor.copies[position, desk]):
        longest = max(longest, rules.worker_time[floor.staff[position, desk, copy], way, model])
    return int(longest)


@routine
def _strays(sites: Array, count: int, limit: int) -> int:
    """How far a scarce tool's users are from sharing `limit` units.

    Each row of `sites` is a user's position, its station or workplace, and the number of users there. The busiest keep
    the units, and the other users count by their distance from the nearest of those.
    """
    for row in range(count):
        sites[row, 3] = 1 << 30
    for _ in range(limit):
        best = -1
        for row in range(count):
            if sites[row, 3] and (best < 0 or sites[row, 2] > sites[best, 2]):
                best = row
        for row in range(count):
            apart = abs(sites[row, 0] - sites[best, 0])
            sites[row, 3] = min(sites[row, 3], apart if apart else int(sites[row, 1] != sites[best, 1]))
    total = 0
    for row in range(count):
        total += sites[row, 3]
    return int(total)


@helper
def _recount_tool(rules: Rules, floor: Floor, tool: int) -> None:
    strays = max(0, floor.tool_units[tool] - rules.tool_limit[tool])
    if strays and rules.users_from[tool] < rules.users_from[tool + 1]:
        count, sites = 0, floor.sites
        for user in rules.users[rules.users_from[tool] : rules.users_from[tool + 1]]:
            if floor.desk[user] >= 0 and rules.tools[floor.way[user], min(tool, 1)] == tool:
                position, spot = (
                    floor.position[user],
                    floor.desk[user] if rules.tool_shared[tool] else floor.place[user],
                )
                sites[count, 0], sites[count, 1], sites[count, 2] = (
                    position,
                    spot,
                    floor.tool_users[position, spot, tool],
                )
                count += 1
        strays = max(strays, _strays(sites, count, rules.tool_limit[tool]))
    floor.totals[BREACHES] += strays - floor.tool_strays[tool]
    floor.tool_strays[tool] = strays


@helper
def _misplacement(shop: Shop, rules: Rules, floor: Floor, task: int, desk: int) -> int:
    """The task's breaches of pins, of zoning, and of being with those that it starts with."""
    position = floor.position[task]
    breaches = abs(position - rules.pin[task]) if rules.pin[task] else 0
    for entry in range(shop.zones_from[task], shop.zones_from[task + 1]):
        zone = shop.zones[entry]
        for other in shop.members[shop.members_from[zone] : shop.members_from[zone + 1]]:
            if other != task and floor.desk[other] >= 0:
                distance = abs(floor.position[other] - position)
                if (distance == 0 and floor.desk[other] == desk) != shop.is_together[zone]:
                    breaches += max(1, distance)
    for at in range(shop.mates_from[task], shop.mates_from[task + 1]):
        other = shop.mates[at]
        if floor.desk[other] >= 0:
            elsewhere = shop.piece[floor.place[other]] != shop.piece[floor.place[task]]
            breaches += abs(floor.position[other] - position) + elsewhere
    return int(breaches)


@helper
def has_moved(rules: Rules, floor: Floor, task: int) -> bool:
    home = rules.home[task, 0]
    return bool(home and (floor.position[task] != home or not (rules.home[task, 1] >> floor.place[task]) & 1))


@helper
def is_handed_over(rules: Rules, floor: Floor, task: int) -> bool:
    """To another operator at its own workplace, which does not count as a move."""
    return bool(rules.home[task, 0] and floor.place[task] != rules.home[task, 2] and not has_moved(rules, floor, task))


@helper
def is_in_breach(shop: Shop, rules: Rules, floor: Floor, task: int) -> bool:
    if floor.closing[floor.position[task], floor.place[task]]:
        return True
    if floor.totals[BREACHES] == 0:
        return False
    short = False
    for tool in rules.tools[floor.way[task]]:
        short |= tool >= 0 and floor.tool_strays[tool] > 0
    position, desk = floor.position[task], floor.desk[task]
    for copy in range(floor.copies[position, desk] if floor.uses.size else 0):
        short |= floor.uses[floor.staff[position, desk, copy]] > 1
    return short or _misplacement(shop, rules, floor, task, floor.desk[task]) > 0


@helper
def tally(shop: Shop, rules: Rules, floor: Floor, task: int, sign: int) -> None:
    """Count the task in (sign 1) or out (sign -1) of every total."""
    position, place, way, totals = floor.position[task], floor.place[task], floor.way[task], floor.totals
    desk, edge = (desk_of(floor, position, place), 0) if sign > 0 else (floor.desk[task], 1)
    floor.desk[task] = desk if sign > 0 else -1
    heads = sign * floor.copies[position, desk]
    if floor.closing[position, place]:
        totals[EVICTED] += sign
        totals[EVICTED_WORK] += sign * rules.mean[way]
    elif floor.tasks_at[position, desk] == edge:
        totals[STATIONS] += heads
        totals[DUPLICATED] += heads * (heads != sign)
        for copy in range(floor.copies[position, desk] if floor.uses.size else 0):
            worker = floor.staff[position, desk, copy]
            totals[BREACHES] += sign * (floor.uses[worker] > edge)
            floor.uses[worker] += sign
    for model in range(floor.times.shape[1] if sign > 0 else 0):
        floor.times[task, model] = time_at(shop, rules, floor, way, model, position, desk)
    floor.tasks_at[position, desk] += sign
    floor.work_at[position, desk] += sign * floor.times[task, 0]
    for tool in rules.tools[way]:
        if tool >= 0:
            spot = desk if rules.tool_shared[tool] else place
            if floor.tool_users[position, spot, tool] == edge:
                totals[TOOL_COST] += heads * rules.tool_cost[tool]
                floor.tool_units[tool] += heads
            floor.tool_users[position, spot, tool] += sign
            _recount_tool(rules, floor, tool)
    totals[BREACHES] += sign * _misplacement(shop, rules, floor, task, desk)
    if rules.home[task, 0]:
        totals[MOVES] += sign * has_moved(rules, floor, task)
        totals[HANDOVERS] += sign * is_handed_over(rules, floor, task)

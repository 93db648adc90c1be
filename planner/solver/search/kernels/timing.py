"""Times one position of a floor: when each station ends, waits included, and so by how much it overruns."""

from planner.solver.search.kernels.breaches import Rules
from planner.solver.search.kernels.floor import OVERRUN, SPAN, SQUARES, WEIGHTED, Floor, desk_of
from planner.solver.search.kernels.focus import press
from planner.solver.search.kernels.jit import helper
from planner.solver.search.kernels.shop import Shop


@helper
def _time_task(shop: Shop, floor: Floor, task: int) -> int:
    """Set the task's end for each model. Time that passes between workpieces assumes the slowest model."""
    position, piece, desk = floor.position[task], shop.piece[floor.place[task]], floor.desk[task]
    previous, leg, top = floor.last_at[desk], shop.leg[floor.place[task]], 0
    follows = previous >= 0 and shop.piece[floor.place[previous]] == piece
    for model in range(shop.time.shape[1]):
        start = floor.ends[previous, model] if follows else floor.loads[desk, 0]
        for other in shop.before[shop.before_from[task] : shop.before_from[task + 1]]:
            if floor.position[other] == position and shop.leg[floor.place[other]] == leg:
                start = max(start, floor.ends[other, model])
        for group in shop.groups[shop.groups_from[task] : shop.groups_from[task + 1]]:
            if floor.group_last[group, leg] >= 0:
                start = max(start, floor.ends[floor.group_last[group, leg], model])
        floor.ends[task, model] = start + shop.time[floor.way[task], model]
        top = max(top, floor.ends[task, model])
    for group in shop.groups[shop.groups_from[task] : shop.groups_from[task + 1]]:
        floor.group_last[group, leg] = task
    floor.last_at[desk] = task
    return top


@helper
def measure(shop: Shop, rules: Rules, floor: Floor, position: int, capacity: int, pressure: float) -> None:
    """Work out the position's row of floor.timing. With any pressure, first review its stations' weights."""
    models, places = shop.time.shape[1], shop.piece.size
    for place in range(places):
        floor.last_at[place] = -1
        for column in range(models + 1):
            floor.loads[place, column] = 0
    task = floor.later[shop.size + position]
    while task < shop.size:
        floor.loads[floor.desk[task], models] += rules.mean[floor.way[task]]
        if shop.has_waits:
            floor.loads[floor.desk[task], 0] = _time_task(shop, floor, task)
        else:
            for model in range(models):
                floor.loads[floor.place[task], model] += shop.time[floor.way[task], model]
        task = floor.later[task]
    task = floor.later[shop.size + position] if shop.groups.size else shop.size
    while task < shop.size:
        for group in shop.groups[shop.groups_from[task] : shop.groups_from[task + 1]]:
            floor.group_last[group, shop.leg[floor.place[task]]] = -1
        task = floor.later[task]
    overrun, weighted, squares, span, finish = 0, 0.0, 0.0, 0, 0
    for place in range(places):
        slowest = 0
        for model in range(models):
            slowest = max(slowest, floor.loads[place, model])
        finish += slowest
        squares += (floor.loads[place, models] / capacity) ** 2
        if not floor.joined[position, place]:
            desk, over = desk_of(floor, position, place), max(0, finish - capacity)
            if pressure:
                press(floor, position, desk, pressure * (over > 0))
            overrun, weighted = overrun + over, weighted + over * floor.weight[position, desk]
            span, finish = max(span, finish), 0
    row = floor.timing[position]
    row[OVERRUN], row[WEIGHTED], row[SQUARES], row[SPAN] = overrun, weighted, squares, span

"""Times one position of a floor: when each station ends, with its waits and walks, and so by how much it overruns.

A station that bears too much, has copies that no task allows, or lacks the worker held there, counts as overrunning
too. The search then relieves it in the same way.
"""

from planner.solver.search.kernels.breaches import Rules
from planner.solver.search.kernels.floor import OVERRUN, SPAN, SQUARES, WEIGHTED, Floor, desk_of
from planner.solver.search.kernels.focus import press
from planner.solver.search.kernels.jit import Array, fill, helper
from planner.solver.search.kernels.shop import Shop


@helper
def _time_task(shop: Shop, floor: Floor, task: int) -> None:
    """Set the task's end for each model. Time that passes between workpieces assumes the slowest model."""
    position, place, desk = floor.position[task], floor.place[task], floor.desk[task]
    previous, leg, top = floor.last_at[desk], shop.leg[place], 0
    follows = previous >= 0 and floor.place[previous] == place
    arrival = floor.loads[desk, 0] + (shop.walk[place] if previous >= 0 else 0)
    for model in range(shop.time.shape[1]):
        start = floor.ends[previous, model] if follows else arrival
        for entry in range(shop.before_from[task], shop.before_from[task + 1]):
            other = shop.before[entry]
            if floor.position[other] == position and shop.leg[floor.place[other]] == leg:
                start = max(start, floor.ends[other, model])
        for entry in range(shop.groups_from[task], shop.groups_from[task + 1]):
            group = shop.groups[entry]
            if floor.group_last[group, leg] >= 0:
                start = max(start, floor.ends[floor.group_last[group, leg], model])
        floor.ends[task, model] = start + floor.times[task, model]
        top = max(top, floor.ends[task, model])
    for entry in range(shop.groups_from[task], shop.groups_from[task + 1]):
        group = shop.groups[entry]
        floor.group_last[group, leg] = task
    if previous < 0:
        floor.first_at[desk] = place
    floor.last_at[desk], floor.loads[desk, 0] = task, top


@helper
def _member(shop: Shop, floor: Floor, task: int, index: int) -> int:
    """The task for index 0, and then those that start with it; -1 for one that is on another workpiece."""
    other = shop.mates[shop.mates_from[task] + index - 1] if index else task
    beside = (
        floor.position[other] == floor.position[task] and (shop.beside[floor.place[task]] >> floor.place[other]) & 1
    )
    return int(other) if beside else -1


@helper
def _time_with_mates(shop: Shop, floor: Floor, task: int) -> None:
    """Tasks that start together share their predecessors, so all can be timed at the turn of the first."""
    count = 1 + shop.mates_from[task + 1] - shop.mates_from[task]
    for index in range(count):
        member = _member(shop, floor, task, index) if index else task
        if member >= 0:
            _time_task(shop, floor, member)
            floor.timed[member] = index > 0
    for model in range(shop.time.shape[1] if count > 1 else 0):
        start = 0
        for index in range(2 * count):
            member = _member(shop, floor, task, index % count)
            if member >= 0 and index < count:
                start = max(start, floor.ends[member, model] - floor.times[member, model])
            elif member >= 0:
                end = floor.ends[member, model] = start + floor.times[member, model]
                floor.loads[floor.desk[member], 0] = max(floor.loads[floor.desk[member], 0], end)


@helper
def _survey_crews(shop: Shop, floor: Floor, position: int, used: int) -> None:
    """Add up the burdens of each station, and find the copies that each crew may have."""
    places = shop.piece.size
    for place in range(places):
        fill(floor.borne[place], 0)
        floor.permits[shop.piece[place]] = 1
    task = floor.later[shop.size + position]
    while task < shop.size:
        piece = shop.piece[floor.place[task]]
        floor.permits[piece] = max(floor.permits[piece], shop.copies_allowed[task])
        for kind in range(shop.burden_limit.size):
            floor.borne[floor.desk[task], kind] += shop.burden[task, kind]
        task = floor.later[task]
    for step in range(2 * places if shop.most_copies > 1 else 0):
        place = step if step < places else 2 * places - 1 - step
        if floor.joined[position, place] and (used >> place) & 3 == 3:
            one, other = shop.piece[place], shop.piece[place + 1]
            floor.permits[one] = floor.permits[other] = max(floor.permits[one], floor.permits[other])


@helper
def _excess(shop: Shop, floor: Floor, position: int, desk: int, place: int, capacity: int) -> int:
    """What a station has too much of, as a time. `place` is one that it works at."""
    cycles = float(max(0, floor.copies[position, desk] - floor.permits[shop.piece[place]]))
    for kind in range(shop.burden_limit.size):
        cycles += max(0, floor.borne[desk, kind] - shop.burden_limit[kind]) / shop.burden_limit[kind]
    return int(cycles * capacity) + (cycles > 0)


@helper
def _is_at_post(shop: Shop, floor: Floor, post: Array, used: int) -> bool:
    found, position = False, post[1]
    for place in range(shop.piece.size):
        desk = desk_of(floor, position, place)
        for copy in range(floor.copies[position, desk] if ((post[2] & used) >> place) & 1 else 0):
            found |= floor.staff[position, desk, copy] == post[0]
    return found


@helper
def measure(shop: Shop, rules: Rules, floor: Floor, position: int, capacity: int, pressure: float) -> None:
    """Work out the position's row of floor.timing. With any pressure, first review its stations' weights."""
    models, places, used = shop.time.shape[1], shop.piece.size, 0
    for place in range(places):
        floor.last_at[place] = -1
        for column in range(models + 1):
            floor.loads[place, column] = 0
    task = floor.later[shop.size + position]
    while task < shop.size:
        used |= 1 << floor.place[task]
        floor.loads[floor.desk[task], models] += floor.times[task, models]
        if not shop.has_waits:
            for model in range(models):
                floor.loads[floor.place[task], model] += floor.times[task, model]
        elif shop.mates.size == 0:
            _time_task(shop, floor, task)
        elif floor.timed[task]:
            floor.timed[task] = False
        else:
            _time_with_mates(shop, floor, task)
        task = floor.later[task]
    task = floor.later[shop.size + position] if shop.groups.size else shop.size
    while task < shop.size:
        for entry in range(shop.groups_from[task], shop.groups_from[task + 1]):
            group = shop.groups[entry]
            floor.group_last[group, shop.leg[floor.place[task]]] = -1
        task = floor.later[task]
    is_limited = shop.most_copies > 1 or shop.burden_limit.size > 0
    if is_limited:
        _survey_crews(shop, floor, position, used)
    overrun, weighted, squares, span, finish = 0, 0.0, 0.0, 0, 0
    for place in range(places):
        slowest, copies = 0, floor.copies[position, place]
        for model in range(models):
            slowest = max(slowest, floor.loads[place, model])
        finish += slowest
        squares += (floor.loads[place, models] / (capacity * copies)) ** 2 * copies
        if floor.joined[position, place]:
            continue
        desk = desk_of(floor, position, place)
        if desk < place and (used >> desk) & 3 == 3:
            if not shop.has_waits:
                finish += shop.walk[desk] + shop.walk[place]
            elif floor.place[floor.last_at[desk]] != floor.first_at[desk]:
                finish += shop.walk[floor.first_at[desk]]
        over = max(0, finish - capacity * copies)
        if is_limited and floor.tasks_at[position, desk]:
            over += _excess(shop, floor, position, desk, desk if (used >> desk) & 1 else place, capacity)
        if pressure:
            press(floor, position, desk, pressure * (over > 0))
        overrun, weighted = overrun + over, weighted + over * floor.weight[position, desk]
        span, finish = max(span, finish if copies == 1 else (finish + copies - 1) // copies), 0
    for post in range(rules.posts.shape[0]):
        if rules.posts[post, 1] == position and not _is_at_post(shop, floor, rules.posts[post], used):
            overrun, weighted = overrun + capacity, weighted + capacity * floor.weight[0, 0]
    row = floor.timing[position]
    row[OVERRUN], row[WEIGHTED], row[SQUARES], row[SPAN] = overrun, weighted, squares, span

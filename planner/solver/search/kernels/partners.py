"""Chooses what comes back in exchange for a task, so that both stations still fit.

On a line with little idle time hardly any random swap fits. Trying every one or two of the other station's tasks,
by their times alone, is much quicker than trying them as moves.
"""

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.breaches import Rules, time_at
from planner.solver.search.kernels.floor import Floor, flow_of, room_at, window_of
from planner.solver.search.kernels.jit import chance, helper, lowest_bit
from planner.solver.search.kernels.shop import Shop


@helper
def may_go_alone(shop: Shop, rules: Rules, floor: Floor, task: int, position: int, places: int) -> bool:
    """Whether the task could move to one of these workplaces with nothing taken along."""
    if not shop.places[task] & places or (rules.pin[task] and rules.pin[task] != position):
        return False
    for entry in range(shop.zones_from[task], shop.zones_from[task + 1]):
        zone = shop.zones[entry]
        if shop.is_together[zone]:
            return False
    if shop.mates.size and shop.mates_from[task] < shop.mates_from[task + 1]:
        return False
    low, high = window_of(shop, floor, task)
    open_places = shop.places[task] & places
    while open_places:
        if low <= flow_of(shop, floor, position, lowest_bit(open_places)) <= high:
            return True
        open_places &= open_places - 1
    return False


@helper
def snug_partners(
    shop: Shop,
    rules: Rules,
    floor: Floor,
    task: int,
    companion: int,
    here: int,
    position: int,
    desk: int,
    capacity: int,
) -> tuple[int, int]:
    """Up to two tasks, or -1, that the station at `position` and `desk` should hand to the task's, which serves the
    workplaces `here`. The task goes the other way, and so does its companion unless that is -1.
    """
    origin, choices = floor.position[task], floor.choices
    count, other = 1, floor.later[shop.size + position]
    choices[0, 0], choices[0, 1], choices[0, 2] = -1, 0, 0
    while other < shop.size and count < choices.shape[0]:
        if floor.desk[other] == desk and may_go_alone(shop, rules, floor, other, origin, here):
            choices[count, 0], choices[count, 1] = other, floor.times[other, 0]
            choices[count, 2] = time_at(shop, rules, floor, floor.way[other], 0, origin, floor.desk[task])
            count += 1
        other = floor.later[other]
    room = room_at(floor, origin, floor.desk[task], capacity) - floor.work_at[origin, floor.desk[task]]
    surplus = floor.work_at[position, desk] - room_at(floor, position, desk, capacity)
    for leaving in (task, companion):
        if leaving >= 0:
            room += floor.times[leaving, 0]
            surplus += time_at(shop, rules, floor, floor.way[leaving], 0, position, desk)
    weight_here, weight_there = floor.weight[origin, floor.desk[task]], floor.weight[position, desk]
    first, second, least = -1, -1, 1e300
    for one in range(count):
        room_left, surplus_left = room - choices[one, 2], surplus - choices[one, 1]
        # A second task would only add to what is too much already.
        if weight_here * -room_left >= least:
            continue
        for two in range(max(1, one)):
            over = weight_here * max(0, choices[two, 2] - room_left)
            over += weight_there * max(0, surplus_left - choices[two, 1])
            over += tuning.SNUG_BLUR * capacity * chance(floor.dice) if over < least else 0.0
            if over < least:
                first, second, least = choices[one, 0], choices[two, 0], over
    return first, second

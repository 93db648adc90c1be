"""Beam search for every layout. A step staffs one crew: the stations of a position that share workpieces.

A *pick* is a task, or on a U `task + size` for the task done on the back leg, where work is picked from the end
of the graph and timed from the end of the cycle. Each workpiece has its own count of positions taken, so crews
that do not meet stand side by side.
"""

from typing import NamedTuple

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.beam import Beam, admit, is_complete, sort_layer
from planner.solver.search.kernels.jit import Array, chance, copy, fill, flip, has, helper, kernel, roll
from planner.solver.search.kernels.shop import Shop

LARGEST_CREW = 4
_FAR = 1 << 60


class Quest(NamedTuple):
    """What one pass must fit the line into, and the weights that steer it. `search/tuning.py` explains those."""

    capacity: int
    stations: int
    positions: int
    crews: Array
    """By crew and station, one or two workplaces; -1 pads."""
    way: Array
    """By task, the way that it is done in."""
    first: Array
    last: Array
    """By pick, the positions open to it."""
    lone: Array
    """By pick, whether it is its task's only one: always, unless both legs of a U are open to the task."""
    appeal: Array
    """By pick, how much a station prefers it."""
    value: Array
    """By task, what doing it adds to the score of a partial line."""
    key: Array
    """By task, a random number. Their XOR is the hash of a set of tasks."""
    weight: Array
    """By task and bound: one station holds at most weight_limit[bound], on the workplaces in weight_places[bound]."""
    weight_limit: Array
    weight_places: Array
    noise: float
    impatience: float
    snugness: float
    compactness: float
    tries: int


class Yard(NamedTuple):
    """Scratch space, and what the beam keeps for each slot beside its task set."""

    slot_taken: Array
    """By slot and workpiece, the positions taken."""
    slot_crew: Array
    slot_focus: Array
    slot_dice: Array
    """With the crew and the focus, enough to repeat the step, so its picks need not be stored."""
    dice: Array
    focus: Array
    """How far appeal counts against noise. It falls with each try, so that later tries find other loads."""
    done: Array
    waiting: Array
    ready: Array
    open_picks: Array
    due: Array
    """By bound, the weight of the tasks not yet done."""
    taken: Array
    piece_of: Array
    lane_end: Array
    """By station, lane and model, when its latest task ends. One lane is timed from the start of the cycle and the
    other from its end, so a station fits if their slowest models add up to no more than the cycle."""
    lane_top: Array
    """By station and lane, the latest of those ends."""
    lane_piece: Array
    """By station and lane, the workpiece of its latest task, or -1."""
    full: Array
    borne: Array
    """By station and kind of burden."""
    walk: Array
    """By station, the longer of its walks; 0 if it has one workplace."""
    earliest: Array
    group_end: Array
    ends: Array
    desk_of: Array
    """By task, its station in this step, or -1."""
    log: Array
    """The pick, workplace and station of each task placed in this step."""


@helper
def _survey(shop: Shop, quest: Quest, yard: Yard) -> int:
    """Find what each pick waits for, and the weight still to place. Returns the number of ready picks."""
    count = 0
    fill(yard.due, 0)
    for task in range(shop.size):
        if has(yard.done, task):
            continue
        for bound in range(yard.due.size):
            yard.due[bound] += quest.weight[task, bound]
        for leg in range(yard.waiting.size // shop.size):
            starts, links = (shop.after_from, shop.after) if leg else (shop.before_from, shop.before)
            pick = task + leg * shop.size
            yard.waiting[pick] = 0
            for at in range(starts[task], starts[task + 1]):
                yard.waiting[pick] += not has(yard.done, links[at])
            if yard.waiting[pick] == 0:
                yard.ready[count] = pick
                count += 1
    return count


@helper
def _end(shop: Shop, quest: Quest, yard: Yard, pick: int, task: int, desk: int, lane: int) -> int:
    """Leave in yard.ends when the task would end for each model, and return the latest."""
    piece, top = yard.piece_of[pick], 0
    arrival = yard.lane_top[desk, lane] + (yard.walk[desk] if yard.lane_piece[desk, lane] >= 0 else 0)
    for model in range(shop.time.shape[1]):
        start = yard.lane_end[desk, lane, model] if yard.lane_piece[desk, lane] == piece else arrival
        if shop.has_waits:
            start = max(start, yard.earliest[pick, model])
            for at in range(shop.groups_from[task], shop.groups_from[task + 1]):
                start = max(start, yard.group_end[shop.groups[at], 1 if pick >= shop.size else 0, model])
        yard.ends[model] = start + shop.time[quest.way[task], model]
        top = max(top, yard.ends[model])
    return top


@helper
def _zoning_appeal(shop: Shop, quest: Quest, yard: Yard, task: int, desk: int, room: int) -> float:
    """Negative if zoning bars the task from this station, large if its partners are waiting there."""
    appeal = 0.0
    for at in range(shop.zones_from[task], shop.zones_from[task + 1]):
        zone, work = shop.zones[at], 0
        for member in shop.members[shop.members_from[zone] : shop.members_from[zone + 1]]:
            if yard.desk_of[member] < 0:
                work += shop.time[quest.way[member], 0]
            elif (yard.desk_of[member] == desk) != shop.is_together[zone]:
                return -1.0
            elif shop.is_together[zone]:
                appeal = tuning.PARTNER_APPEAL
        if shop.is_together[zone] and work > room:
            return -1.0
    return appeal


@helper
def _is_too_heavy(shop: Shop, yard: Yard, task: int, desk: int) -> bool:
    heavy = False
    for kind in range(shop.burden_limit.size):
        heavy |= yard.borne[desk, kind] + shop.burden[task, kind] > shop.burden_limit[kind]
    return heavy


@helper
def _choose(shop: Shop, quest: Quest, yard: Yard, crew: int, desk: int, count: int, position: int) -> tuple[int, int]:
    """The most appealing pick that fits the station, and the seat (0 or 1) of its workplace; -1 if none."""
    best, best_pick, best_seat = -1e300, -1, 0
    for index in range(count):
        pick = yard.open_picks[index]
        leg = 1 if pick >= shop.size else 0
        task = pick - leg * shop.size
        seat = 0 if shop.piece[quest.crews[crew, desk, 0]] == yard.piece_of[pick] else 1
        place = quest.crews[crew, desk, seat]
        if place < 0 or shop.piece[place] != yard.piece_of[pick] or not (shop.places[task] >> place) & 1:
            continue
        if yard.desk_of[task] >= 0 or not quest.first[pick] <= position <= quest.last[pick]:
            continue
        lane = leg if shop.has_waits else seat
        end = _end(shop, quest, yard, pick, task, desk, lane)
        left = quest.capacity - end - yard.lane_top[desk, 1 - lane]
        if yard.lane_piece[desk, 1 - lane] >= 0:
            left -= yard.walk[desk]
        if left < 0 or _is_too_heavy(shop, yard, task, desk):
            continue
        time = shop.time[quest.way[task], 0]
        zoning = _zoning_appeal(shop, quest, yard, task, desk, left + time)
        if zoning < 0:
            continue
        wait = max(0, end - time - yard.lane_top[desk, lane])
        appeal = (
            yard.focus[0] * quest.appeal[pick]
            + quest.noise * chance(yard.dice)
            - quest.impatience * wait / quest.capacity
            + zoning
        )
        if left * tuning.SNUG_PARTS <= quest.capacity:
            appeal += yard.focus[0] * quest.snugness
        if quest.lone[pick] and quest.last[pick] == position:
            appeal += tuning.LAST_CHANCE_APPEAL
        if appeal > best:
            best, best_pick, best_seat = appeal, pick, seat
    return best_pick, best_seat


@helper
def _place(shop: Shop, quest: Quest, yard: Yard, pick: int, desk: int, seat: int, count: int) -> int:
    """Do the pick next at the station. Returns the new number of open picks."""
    leg = 1 if pick >= shop.size else 0
    task, lane = pick - leg * shop.size, leg if shop.has_waits else seat
    yard.lane_top[desk, lane] = _end(shop, quest, yard, pick, task, desk, lane)
    yard.lane_piece[desk, lane] = yard.piece_of[pick]
    copy(yard.ends, yard.lane_end[desk, lane])
    for at in range(shop.groups_from[task], shop.groups_from[task + 1]):
        copy(yard.ends, yard.group_end[shop.groups[at], leg])
    for kind in range(shop.burden_limit.size):
        yard.borne[desk, kind] += shop.burden[task, kind]
    yard.desk_of[task] = desk
    flip(yard.done, task)
    for index in range(count):
        if yard.open_picks[index] == pick:
            count -= 1
            yard.open_picks[index] = yard.open_picks[count]
            break
    starts, links = (shop.before_from, shop.before) if leg else (shop.after_from, shop.after)
    for at in range(starts[task], starts[task + 1]):
        freed = links[at] + leg * shop.size
        yard.waiting[freed] -= 1
        for model in range(yard.ends.size):
            yard.earliest[freed, model] = max(yard.earliest[freed, model], yard.ends[model])
        if yard.waiting[freed] == 0 and not has(yard.done, links[at]):
            yard.open_picks[count] = freed
            count += 1
    return count


@helper
def _crew_position(shop: Shop, quest: Quest, yard: Yard, crew: int, ready: int) -> int:
    """The crew's next free position, or a later one if pins leave it nothing to do until then."""
    position, pieces = 0, 0
    for desk in range(LARGEST_CREW):
        for place in quest.crews[crew, desk]:
            if place >= 0:
                position, pieces = (max(position, yard.taken[shop.piece[place]]), pieces | 1 << shop.piece[place])
    soonest = _FAR
    for pick in yard.ready[:ready]:
        if (pieces >> yard.piece_of[pick]) & 1 and quest.last[pick] > position:
            soonest = min(soonest, quest.first[pick])
            if soonest <= position + 1:
                break
    return max(position + 1, soonest)


@helper
def _staff(shop: Shop, quest: Quest, yard: Yard, crew: int, ready: int, position: int) -> tuple[int, int]:
    """Keep giving the least busy station a task. Returns how many were placed, and how many picks stay open."""
    copy(yard.ready[:ready], yard.open_picks)
    count, placed = ready, 0
    for desk in range(LARGEST_CREW):
        yard.full[desk] = quest.crews[crew, desk, 0] < 0
        first, second = quest.crews[crew, desk, 0], quest.crews[crew, desk, 1]
        yard.walk[desk] = max(shop.walk[first], shop.walk[second]) if second >= 0 else 0
        fill(yard.borne[desk], 0)
        # The second lane is timed from the end of the cycle, so it begins with the walk back.
        for lane in range(2):
            yard.lane_top[desk, lane], yard.lane_piece[desk, lane] = lane * yard.walk[desk], -1
    while True:
        desk, least = -1, _FAR
        for other in range(LARGEST_CREW):
            busy = 2 * (yard.lane_top[other, 0] + yard.lane_top[other, 1]) + roll(yard.dice, 2)
            if not yard.full[other] and busy < least:
                desk, least = other, busy
        if desk < 0:
            return placed, count
        pick, seat = _choose(shop, quest, yard, crew, desk, count, position)
        if pick < 0:
            yard.full[desk] = True
            continue
        before = count
        count = _place(shop, quest, yard, pick, desk, seat, count)
        yard.log[placed, 0], yard.log[placed, 1], yard.log[placed, 2] = (pick, quest.crews[crew, desk, seat], desk)
        placed += 1
        if count >= before:
            for other in range(LARGEST_CREW):
                yard.full[other] = quest.crews[crew, other, 0] < 0


@helper
def _take_back(shop: Shop, yard: Yard, placed: int) -> None:
    for index in range(placed):
        leg = 1 if yard.log[index, 0] >= shop.size else 0
        task = yard.log[index, 0] - leg * shop.size
        yard.desk_of[task] = -1
        flip(yard.done, task)
        for at in range(shop.groups_from[task], shop.groups_from[task + 1]):
            fill(yard.group_end[shop.groups[at], leg], 0)
        starts, links = (shop.before_from, shop.before) if leg else (shop.after_from, shop.after)
        for at in range(starts[task], starts[task + 1]):
            yard.waiting[links[at] + leg * shop.size] += 1
            fill(yard.earliest[links[at] + leg * shop.size], 0)


@helper
def _can_finish(shop: Shop, quest: Quest, yard: Yard, placed: int, count: int, stations_left: int) -> bool:
    """False if the rest plainly cannot fit, a task has missed its last position, or a together list is split."""
    for bound in range(yard.due.size):
        due, seats = yard.due[bound], 0
        for index in range(placed):
            pick = yard.log[index, 0]
            due -= quest.weight[pick - shop.size if pick >= shop.size else pick, bound]
        for place in range(shop.piece.size):
            seats += ((quest.weight_places[bound] >> place) & 1) * (quest.positions - yard.taken[shop.piece[place]])
        if due > min(seats, stations_left) * quest.weight_limit[bound]:
            return False
    for pick in yard.open_picks[:count]:
        task = pick - shop.size if pick >= shop.size else pick
        if quest.lone[pick] and yard.desk_of[task] < 0 and quest.last[pick] <= yard.taken[yard.piece_of[pick]]:
            return False
    for index in range(placed):
        task = yard.log[index, 0] - (shop.size if yard.log[index, 0] >= shop.size else 0)
        for zone in shop.zones[shop.zones_from[task] : shop.zones_from[task + 1]]:
            for at in range(shop.members_from[zone], shop.members_from[zone + 1] if shop.is_together[zone] else 0):
                if yard.desk_of[shop.members[at]] < 0:
                    return False
    return True


@helper
def _sprawl(taken: Array) -> float:
    """The floor that a partial line takes: halfway between its longest workpiece's positions and their mean."""
    longest = total = 0
    for positions in taken:
        longest, total = max(longest, positions), total + positions
    return float(0.5 * (longest + total / taken.size))


@kernel
def staff_crew(shop: Shop, quest: Quest, yard: Yard, crew: int, ready: int) -> tuple[int, int, int]:
    """One step from yard.done and yard.taken, left in yard.log. `ready` is -1 if the state is new.

    Returns the tasks placed, the picks still open, and the position.
    """
    if ready < 0:
        ready = _survey(shop, quest, yard)
    position = _crew_position(shop, quest, yard, crew, ready)
    if position > quest.positions:
        return 0, 0, position
    placed, count = _staff(shop, quest, yard, crew, ready, position)
    return placed, count, position


@kernel
def search_crews(shop: Shop, quest: Quest, yard: Yard, beam: Beam, halt: Array) -> int:
    """Returns the slot of a complete balance, or -1."""
    for layer in range(quest.stations + 1):
        sort_layer(beam, layer)
        for rank in range(beam.filled[layer]):
            slot = beam.heap[layer * beam.width + rank]
            copy(beam.done[slot], yard.done)
            if is_complete(beam, slot, shop.size):
                return int(slot)
            if halt[0]:
                return -1
            ready = _survey(shop, quest, yard)
            # A layer with room to spare has few ways forward, so each is searched the harder.
            for attempt in range(quest.tries * min(beam.width // beam.filled[layer], tuning.MOST_BATCHES)):
                yard.focus[0] = 1 / (1 + attempt // quest.tries / tuning.BATCHES_TO_HALF_FOCUS)
                crew = roll(yard.dice, quest.crews.shape[0])
                dice = yard.dice[0]
                copy(yard.slot_taken[slot], yard.taken)
                placed, count, position = staff_crew(shop, quest, yard, crew, ready)
                desks, key, score = (0, beam.key[slot], beam.score[slot] + quest.compactness * _sprawl(yard.taken))
                for index in range(placed):
                    task = yard.log[index, 0] - (shop.size if yard.log[index, 0] >= shop.size else 0)
                    yard.taken[shop.piece[yard.log[index, 1]]] = position
                    desks, key, score = (
                        desks | 1 << yard.log[index, 2],
                        key ^ quest.key[task],
                        score + quest.value[task],
                    )
                used = layer + (desks & 1) + (desks >> 1 & 1) + (desks >> 2 & 1) + (desks >> 3)
                if (
                    placed
                    and used <= quest.stations
                    and _can_finish(shop, quest, yard, placed, count, quest.stations - used)
                ):
                    child = admit(beam, used, yard.done, key, score - quest.compactness * _sprawl(yard.taken), slot)
                    if child >= 0:
                        copy(yard.taken, yard.slot_taken[child])
                        yard.slot_crew[child], yard.slot_dice[child] = crew, dice
                        yard.slot_focus[child] = yard.focus[0]
                _take_back(shop, yard, placed)
    return -1

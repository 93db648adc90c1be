"""The random changes that annealing tries: move, swap or refit tasks, or change a setup (see `setups`).

A task that moves takes along whatever cannot do without it: its together list, those that start with it, often the
others who use its scarce equipment, and the predecessors or successors that it would pass.
"""

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.breaches import Rules, tally
from planner.solver.search.kernels.diary import ANCHOR, LONGEST_MOVE, PLACE, POSITION, TASK, WAY, Diary
from planner.solver.search.kernels.floor import NO_ANCHOR, Floor, desk_of, flow_of, link, turn_for, unlink, window_of
from planner.solver.search.kernels.jit import Array, chance, helper, lowest_bit, roll
from planner.solver.search.kernels.partners import may_go_alone, snug_partners
from planner.solver.search.kernels.setups import (
    propose_copies,
    propose_sharing,
    propose_toggle,
    propose_worker,
    take_on,
)
from planner.solver.search.kernels.shop import Shop


@helper
def _any_place(floor: Floor, places: int) -> int:
    """One of the workplaces, given as bits; -1 if there is none."""
    choice, choices = -1, 0
    while places:
        choices += 1
        if choices == 1 or roll(floor.dice, choices) == 0:
            choice = lowest_bit(places)
        places &= places - 1
    return choice


@helper
def _desk_places(floor: Floor, position: int, place: int) -> int:
    """The workplaces of the station that serves this one, as bits."""
    desk = desk_of(floor, position, place)
    return (3 if floor.joined[position, desk] else 1) << desk


@helper
def any_task(shop: Shop, floor: Floor, position: int, desk: int) -> int:
    """One of the station's tasks, or -1."""
    if floor.tasks_at[position, desk] == 0:
        return -1
    task, left = shop.size + position, 1 + roll(floor.dice, floor.tasks_at[position, desk])
    while left:
        task = floor.later[task]
        left -= floor.desk[task] == desk
    return int(task)


@helper
def _way_at(shop: Shop, rules: Rules, floor: Floor, task: int, position: int, place: int, banned: int) -> int:
    """A way for the task there: mostly the quickest of those that need the fewest new tools."""
    first, count = shop.ways_from[task], shop.ways_from[task + 1] - shop.ways_from[task]
    if count == 1 or (banned < 0 and chance(floor.dice) < tuning.ANY_WAY_CHANCE):
        return int(first + (roll(floor.dice, count) if count > 1 else 0))
    desk, choice, least = desk_of(floor, position, place), first, 1e300
    for way in range(first, first + count):
        price = float(rules.mean[way])
        for tool in rules.tools[way]:
            if tool >= 0 and (
                tool == banned or not floor.tool_users[position, desk if rules.tool_shared[tool] else place, tool]
            ):
                price += (1e15 if tool == banned else 1e12) * (1 + chance(floor.dice))
        if price < least:
            choice, least = way, price
    return int(choice)


@helper
def _want(wanted: Array, rows: int, task: int, position: int, place: int, way: int, anchor: int) -> int:
    """Add a row to the move, unless the task has one. Returns the number of rows, or LONGEST_MOVE to give it up."""
    if place < 0 or rows >= LONGEST_MOVE:
        return LONGEST_MOVE
    for row in range(rows):
        if wanted[row, TASK] == task:
            return rows if wanted[row, POSITION] == position else LONGEST_MOVE
    wanted[rows, TASK], wanted[rows, POSITION], wanted[rows, PLACE] = task, position, place
    wanted[rows, WAY], wanted[rows, ANCHOR] = way, anchor
    return rows + 1


@helper
def _propose_refit(shop: Shop, rules: Rules, floor: Floor, wanted: Array, task: int) -> int:
    """Give the task another way, and let its station's other tasks take up a new tool or give up an old one."""
    position, desk = floor.position[task], floor.desk[task]
    way = shop.ways_from[task] + roll(floor.dice, shop.ways_from[task + 1] - shop.ways_from[task])
    rows = _want(wanted, 0, task, position, floor.place[task], way, floor.sooner[task])
    seat = roll(floor.dice, 2)
    dropped, added = rules.tools[floor.way[task], seat], rules.tools[way, seat]
    spreads = dropped != added and chance(floor.dice) < tuning.REFIT_STATION_CHANCE
    other = floor.later[shop.size + position] if spreads else shop.size
    if added >= 0:
        floor.tool_users[position, desk, added] += 1
    while other < shop.size and rows < LONGEST_MOVE - 1:
        if other != task and floor.desk[other] == desk:
            own = _way_at(shop, rules, floor, other, position, floor.place[other], dropped if dropped >= 0 else 1 << 30)
            if own != floor.way[other]:
                rows = _want(wanted, rows, other, position, floor.place[other], own, floor.sooner[other])
        other = floor.later[other]
    if added >= 0:
        floor.tool_users[position, desk, added] -= 1
    return rows


@helper
def _seat(shop: Shop, floor: Floor, task: int, places: int) -> int:
    """For a task that is taken along: its own workplace if that is among these, else any that suits it."""
    return (
        int(floor.place[task]) if (places >> floor.place[task]) & 1 else _any_place(floor, shop.places[task] & places)
    )


@helper
def _take_along(shop: Shop, rules: Rules, floor: Floor, wanted: Array, row: int, rows: int, by_tool: bool) -> int:
    """Add what must go with the task in this row."""
    task, position, place = wanted[row, TASK], wanted[row, POSITION], wanted[row, PLACE]
    station, flow = _desk_places(floor, position, place), flow_of(shop, floor, position, place)
    if rules.pin[task] == floor.position[task] != position:
        return LONGEST_MOVE
    for entry in range(shop.zones_from[task], shop.zones_from[task + 1]):
        zone = shop.zones[entry]
        for at in range(shop.members_from[zone], shop.members_from[zone + 1] if shop.is_together[zone] else 0):
            other = shop.members[at]
            if other != task and not (floor.position[other] == position and (station >> floor.place[other]) & 1):
                rows = _want(wanted, rows, other, position, _seat(shop, floor, other, station), -1, NO_ANCHOR)
    for at in range(shop.mates_from[task], shop.mates_from[task + 1]):
        other, seats = shop.mates[at], shop.beside[place] & ~station
        if not (floor.position[other] == position and (seats >> floor.place[other]) & 1):
            rows = _want(wanted, rows, other, position, _seat(shop, floor, other, seats), -1, NO_ANCHOR)
    tool = rules.tools[floor.way[task], 1]
    for at in range(rules.users_from[tool], rules.users_from[tool + 1] if by_tool and tool >= 0 else 0):
        other = rules.users[at]
        if floor.position[other] == floor.position[task] and floor.desk[other] == floor.desk[task]:
            rows = _want(wanted, rows, other, position, _seat(shop, floor, other, station), -1, NO_ANCHOR)
    onward = flow > flow_of(shop, floor, floor.position[task], floor.place[task])
    starts, links = (shop.after_from, shop.after) if onward else (shop.before_from, shop.before)
    for other in links[starts[task] : starts[task + 1]]:
        own = flow_of(shop, floor, floor.position[other], floor.place[other])
        if own < flow if onward else own > flow:
            rows = _want(wanted, rows, other, position, _seat(shop, floor, other, shop.beside[place]), -1, NO_ANCHOR)
    return rows


@helper
def _propose_exchange(
    shop: Shop, rules: Rules, floor: Floor, wanted: Array, task: int, position: int, place: int, capacity: int
) -> int:
    """The task goes there, perhaps with another of its station, and up to two come back."""
    origin, desk, kind = floor.position[task], desk_of(floor, position, place), chance(floor.dice)
    here, there = _desk_places(floor, origin, floor.place[task]), _desk_places(floor, position, place)
    companion = first = second = -1
    if (position != origin or here != there) and chance(floor.dice) < tuning.SNUG_CHANCE:
        other = any_task(shop, floor, origin, floor.desk[task]) if kind < tuning.COMPANION_CHANCE else task
        if other != task and may_go_alone(shop, rules, floor, other, position, there):
            companion = other
        first, second = snug_partners(shop, rules, floor, task, companion, here, position, desk, capacity)
    elif kind < tuning.SWAP_CHANCE:
        first = any_task(shop, floor, position, desk)
        second = any_task(shop, floor, position, desk) if kind < tuning.DOUBLE_SWAP_CHANCE else -1
    rows = _want(wanted, 0, task, position, place, -1, first if first >= 0 and first != task else NO_ANCHOR)
    if companion >= 0:
        rows = _want(wanted, rows, companion, position, _seat(shop, floor, companion, there), -1, NO_ANCHOR)
    for other in (first, second):
        if other >= 0 and shop.places[other] & here:
            rows = _want(
                wanted, rows, other, origin, _any_place(floor, shop.places[other] & here), -1, floor.sooner[task]
            )
    return rows


@helper
def propose(shop: Shop, rules: Rules, floor: Floor, diary: Diary, task: int, capacity: int, most_stations: int) -> int:
    """Write a random step for the task into the diary. Returns the number of tasks that it moves."""
    wanted = diary.wanted
    diary.changes[0, POSITION] = diary.changes[1, POSITION] = 0
    origin, home, kind, last = floor.position[task], floor.place[task], chance(floor.dice), floor.timing.shape[0] - 1
    if kind < tuning.JOIN_CHANCE:
        pair = home - roll(floor.dice, 2)
        if pair >= 0 and shop.pairs_next[pair]:
            propose_toggle(floor, diary, origin, pair)
            return 0
    if shop.most_copies > 1 and chance(floor.dice) < tuning.COPIES_CHANCE:
        propose_copies(shop, floor, diary, task, most_stations)
        return 0
    if floor.uses.size and chance(floor.dice) < tuning.WORKER_CHANCE:
        propose_worker(shop, floor, diary, task)
        return 0
    if kind < tuning.REFIT_CHANCE and shop.ways_from[task + 1] - shop.ways_from[task] > 1:
        return _propose_refit(shop, rules, floor, wanted, task)
    low, high = window_of(shop, floor, task)
    beyond = int(chance(floor.dice) < tuning.OVERSHOOT_CHANCE)
    flow = low - beyond + roll(floor.dice, high - low + 1 + 2 * beyond)
    position = rules.pin[task] if rules.pin[task] else 2 * last + 1 - flow if flow > last else flow
    place = _any_place(floor, shop.places[task] & shop.on_leg[int(flow > last)])
    if rules.home[task, 1] and chance(floor.dice) < tuning.HOMEWARD_CHANCE:
        position, place = rules.home[task, 0], rules.home[task, 2]
    if place < 0 or position < 1:
        return 0
    if position == origin and place == home and not (shop.has_waits and chance(floor.dice) < tuning.REORDER_CHANCE):
        return 0
    if floor.uses.size and floor.tasks_at[position, desk_of(floor, position, place)] == 0:
        take_on(floor, position, desk_of(floor, position, place), 0, floor.staff[origin, floor.desk[task]])
    rows = _propose_exchange(shop, rules, floor, wanted, task, position, place, capacity)
    row, by_tool = 0, chance(floor.dice) < tuning.WITH_EQUIPMENT_CHANCE
    while row < rows < LONGEST_MOVE:
        rows = _take_along(shop, rules, floor, wanted, row, rows, by_tool)
        wanted[row, WAY] = _way_at(shop, rules, floor, wanted[row, TASK], wanted[row, POSITION], wanted[row, PLACE], -1)
        row += 1
    if rows >= LONGEST_MOVE:
        return 0
    if shop.most_copies > 1 and chance(floor.dice) < tuning.SHARING_CHANCE:
        propose_sharing(shop, floor, diary, rows)
    return rows


@helper
def relocate(shop: Shop, rules: Rules, floor: Floor, row: Array, exactly: bool) -> None:
    """Move one task. `exactly` puts it right behind the row's anchor, as undoing a move must."""
    task = row[TASK]
    for sign in (-1, 1):
        if sign > 0:
            unlink(floor, task)
            floor.position[task], floor.place[task], floor.way[task] = row[POSITION], row[PLACE], row[WAY]
            link(floor, task, row[ANCHOR] if exactly else turn_for(shop, floor, task, row[ANCHOR]))
        tally(shop, rules, floor, task, sign)


@helper
def apply_move(shop: Shop, rules: Rules, floor: Floor, diary: Diary, rows: int) -> int:
    """Carry out the wanted rows in any order that keeps the order of work. Returns how many could be."""
    applied, progress = 0, True
    while progress and applied < rows:
        progress = False
        for index in range(rows - 1, -1, -1):
            row = diary.wanted[index]
            task, position, place = row[TASK], row[POSITION], row[PLACE]
            if task < 0:
                continue
            low, high = window_of(shop, floor, task)
            entering = position != floor.position[task] or place != floor.place[task]
            if low <= flow_of(shop, floor, position, place) <= high and not (
                entering and floor.closing[position, place]
            ):
                undo = diary.undo[applied]
                undo[TASK], undo[POSITION], undo[PLACE] = task, floor.position[task], floor.place[task]
                undo[WAY], undo[ANCHOR] = floor.way[task], floor.sooner[task]
                relocate(shop, rules, floor, row, False)
                row[TASK], applied, progress = -1, applied + 1, True
    return applied

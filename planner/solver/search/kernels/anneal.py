"""Simulated annealing on a whole balance. It may break any rule on the way, at a price, except the order of work.

Each step proposes a move (`moves`) for a task near a fault (`focus`), and draws how much worse the floor may get.
The move is then judged in stages of rising expense, and most are dropped early: by the work alone, by the rules that
are counted as tasks move (`breaches`), and last by timing the positions that it touches (`timing`).
"""

import math

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.aim import LOWEST_COST, SHORTEST_CYCLE, Aim, cost_of, energy_of, faults_of, outranks
from planner.solver.search.kernels.breaches import Rules, has_moved, is_handed_over, is_in_breach, tally, time_at
from planner.solver.search.kernels.diary import PLACE, POSITION, TASK, WAY, Diary
from planner.solver.search.kernels.floor import (
    DUPLICATED,
    HANDOVERS,
    MOVES,
    OVERRUN,
    SQUARES,
    STATIONS,
    WEIGHTED,
    Floor,
    desk_of,
    link,
    room_at,
)
from planner.solver.search.kernels.focus import any_trouble, press, task_near
from planner.solver.search.kernels.jit import Array, chance, helper, kernel
from planner.solver.search.kernels.moves import apply_move, propose, relocate
from planner.solver.search.kernels.setups import change_setup
from planner.solver.search.kernels.shop import Shop
from planner.solver.search.kernels.timing import measure


@helper
def _write_out(shop: Shop, floor: Floor, rows: Array) -> None:
    """Copy the floor into rows like those of `Diary.best`."""
    row, staff = 0, floor.staff.shape[2]
    for position in range(1, floor.timing.shape[0]):
        task = floor.later[shop.size + position]
        while task < shop.size:
            entry = rows[row]
            entry[0], entry[1], entry[2], entry[3] = task, position, floor.place[task], floor.desk[task]
            entry[4], entry[5] = floor.way[task] - shop.ways_from[task], floor.copies[position, floor.desk[task]]
            for copy in range(staff):
                entry[6 + copy] = floor.staff[position, floor.desk[task], copy]
            row, task = row + 1, floor.later[task]


@helper
def _touch(diary: Diary, touched: int, position: int) -> int:
    """List the position in diary.touched, once. Returns the new length of that list."""
    for index in range(touched):
        if diary.touched[index] == position:
            return touched
    diary.touched[touched] = position
    return touched + 1


@helper
def _least_extra_overrun(shop: Shop, rules: Rules, floor: Floor, diary: Diary, rows: int, capacity: int) -> float:
    """A lower bound on what the move adds to the weighted overrun, from sums of work alone.

    It rejects most moves before they are carried out. The second pass puts `work_at` back as it was.
    """
    wanted, touched, extra = diary.wanted, 0, 0.0
    for sign in (1, -1):
        for row in range(rows):
            task, position = wanted[row, TASK], wanted[row, POSITION]
            desk = desk_of(floor, position, wanted[row, PLACE])
            floor.work_at[floor.position[task], floor.desk[task]] -= sign * floor.times[task, 0]
            floor.work_at[position, desk] += sign * time_at(shop, rules, floor, wanted[row, WAY], 0, position, desk)
            if sign > 0:
                touched = _touch(diary, _touch(diary, touched, position), floor.position[task])
        for position in diary.touched[: touched if sign > 0 else 0]:
            extra -= floor.timing[position, WEIGHTED]
            for desk in range(shop.piece.size):
                over = floor.work_at[position, desk] - room_at(floor, position, desk, capacity)
                extra += max(0, over) * floor.weight[position, desk]
    return extra


@helper
def _may_mend(shop: Shop, rules: Rules, floor: Floor, aim: Aim, wanted: Array, rows: int) -> bool:
    """Whether the move could gain by anything other than timing."""
    gains = floor.totals[STATIONS] > aim.stations or cost_of(rules, floor) > aim.most_cost
    gains = gains or floor.totals[DUPLICATED] > aim.most_duplicated
    for task in wanted[:rows, TASK]:
        tools = rules.tools[floor.way[task]]
        may_save = aim.cost_weight > 0 and max(tools[0], tools[1]) >= 0
        is_away = has_moved(rules, floor, task) or is_handed_over(rules, floor, task)
        gains = gains or may_save or is_away or is_in_breach(shop, rules, floor, task)
    return gains


@helper
def _retime(
    shop: Shop, rules: Rules, floor: Floor, diary: Diary, touched: int, capacity: int
) -> tuple[float, float, float]:
    """Measure the touched positions again. Returns the change in overrun, plain and weighted, and in squared loads."""
    overrun = weighted = squares = 0.0
    for index in range(touched):
        position = diary.touched[index]
        for column in range(4):
            diary.saved_timing[index, column] = floor.timing[position, column]
        measure(shop, rules, floor, position, capacity, 0.0)
        overrun += floor.timing[position, OVERRUN] - diary.saved_timing[index, OVERRUN]
        weighted += floor.timing[position, WEIGHTED] - diary.saved_timing[index, WEIGHTED]
        squares += floor.timing[position, SQUARES] - diary.saved_timing[index, SQUARES]
    return overrun, weighted, squares


@helper
def _try_move(
    shop: Shop, rules: Rules, floor: Floor, aim: Aim, diary: Diary, rows: int, capacity: int, price: float, luck: float
) -> float:
    """Make the proposed move, unless it worsens the floor by more than `luck`. Returns the change in overrun."""
    overrun_price, changes_setup = price * aim.overrun_weight / capacity, diary.changes[0, POSITION] > 0
    if not changes_setup:
        too_full = overrun_price * _least_extra_overrun(shop, rules, floor, diary, rows, capacity) > luck
        if too_full and not _may_mend(shop, rules, floor, aim, diary.wanted, rows):
            return 0.0
    allowed, most_stations = energy_of(rules, floor, aim, price) + luck, max(aim.stations, floor.totals[STATIONS])
    touched, curable = 0, 0.0
    if changes_setup:
        change_setup(shop, rules, floor, diary, False)
        for position in diary.changes[:, POSITION]:
            touched = _touch(diary, touched, position) if position else touched
    applied = apply_move(shop, rules, floor, diary, rows)
    for index in range(applied):
        touched = _touch(diary, touched, diary.undo[index, POSITION])
        touched = _touch(diary, touched, floor.position[diary.undo[index, TASK]])
    for at in diary.touched[:touched]:
        curable += floor.timing[at, WEIGHTED]
    energy = energy_of(rules, floor, aim, price)
    at_best = energy - overrun_price * curable - 2 * aim.evenness_weight
    if applied >= rows and floor.totals[STATIONS] <= most_stations and at_best <= allowed:
        more_overrun, more_weighted, more_squares = _retime(shop, rules, floor, diary, touched, capacity)
        if energy + overrun_price * more_weighted + aim.evenness_weight * more_squares <= allowed:
            return more_overrun
        for index in range(touched):
            for column in range(4):
                floor.timing[diary.touched[index], column] = diary.saved_timing[index, column]
    for index in range(applied - 1, -1, -1):
        relocate(shop, rules, floor, diary.undo[index], True)
    if changes_setup:
        change_setup(shop, rules, floor, diary, True)
    return 0.0


@kernel
def anneal(shop: Shop, rules: Rules, floor: Floor, aim: Aim, diary: Diary, order: Array, halt: Array) -> bool:
    """Start from the tasks' places in `floor` and this order of work. Returns whether a valid balance was found.

    diary.best gets the best of those, or else the balance that the search ended with.
    """
    for task in order:
        link(floor, task, floor.sooner[shop.size + floor.position[task]])
        tally(shop, rules, floor, task, 1)
    capacity, heat, price, overrun, stale = aim.capacity, aim.hot, 1.0, 0.0, True
    found, next_record, valid_steps = False, 0, 0
    recorded = (1 << 62, 0, 0, 0)
    trouble = -1
    for step in range(aim.steps):
        if stale:
            stale, overrun = False, 0.0
            for position in range(1, floor.timing.shape[0]):
                measure(shop, rules, floor, position, capacity, aim.pressure)
                overrun += floor.timing[position, OVERRUN]
        faulty = faults_of(rules, floor, aim) > 0
        if not (overrun or faulty):
            valid_steps += 1
            cost = cost_of(rules, floor) if aim.goal == LOWEST_COST else 0
            standing = (cost, int(floor.totals[MOVES]), int(floor.totals[DUPLICATED]), int(floor.totals[HANDOVERS]))
            if aim.goal == SHORTEST_CYCLE or standing < recorded or (standing == recorded and step >= next_record):
                better, span = outranks(shop, rules, floor, aim, diary.best_rank)
                if better:
                    _write_out(shop, floor, diary.best)
                found, recorded, next_record = found or better, standing, step + 8 * shop.size
                if aim.first_will_do or (aim.goal == SHORTEST_CYCLE and span <= 1):
                    return found
                if aim.goal == SHORTEST_CYCLE:
                    capacity, stale = span - 1 - (span >> 14), True
                    continue
        if (step + 1) % tuning.REVIEW_STEPS == 0:
            if halt[0]:
                break
            heat = aim.hot * (aim.cold / aim.hot) ** (step / aim.steps)
            if aim.adaptive:
                lenient = valid_steps > tuning.VALID_SHARE * tuning.REVIEW_STEPS
                price, valid_steps = min(50.0, max(0.05, price * (0.95 if lenient else 1.05))), 0
            press(floor, 0, 0, aim.fault_pressure * faulty)
            stale = aim.pressure > 0
        if step % tuning.DWELL == 0:
            trouble = any_trouble(shop, rules, floor, aim) if aim.pressure and (overrun or faulty) else -1
        rows = propose(shop, rules, floor, diary, task_near(shop, floor, trouble), capacity, aim.stations)
        if rows or diary.changes[0, POSITION]:
            luck = -heat * math.log(chance(floor.dice) + 1e-15)
            overrun += _try_move(shop, rules, floor, aim, diary, rows, capacity, price, luck)
    if not found:
        _write_out(shop, floor, diary.best)
    return found

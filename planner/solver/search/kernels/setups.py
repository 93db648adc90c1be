"""The random changes to how a position is manned: joining or parting two workplaces, and a crew's copies."""

from planner.solver.search.kernels.breaches import Rules, tally
from planner.solver.search.kernels.diary import COPIES, PLACE, POSITION, TASK, TOGGLE, WAY, Diary
from planner.solver.search.kernels.floor import STATIONS, Floor, desk_of
from planner.solver.search.kernels.jit import Array, chance, copy, helper, roll
from planner.solver.search.kernels.shop import Shop

_SEARCHES = 12
"""Tasks looked at for a crew that can spare a copy."""


@helper
def _note(change: Array, position: int, place: int, copies: int, toggle: bool) -> None:
    change[POSITION], change[PLACE], change[COPIES], change[TOGGLE] = position, place, copies, toggle


@helper
def propose_toggle(floor: Floor, diary: Diary, position: int, pair: int) -> None:
    joined, closing, copies = floor.joined[position], floor.closing[position], floor.copies[position]
    if not (closing[pair] or closing[pair + 1] or joined[pair + 1] or (pair and joined[pair - 1])):
        _note(diary.changes[0], position, pair, copies[pair + roll(floor.dice, 2)], True)


@helper
def propose_copies(shop: Shop, floor: Floor, diary: Diary, task: int, most_stations: int) -> None:
    """A copy less for the task's crew, or one more. If no operator is free, another crew gives one up."""
    position, place = floor.position[task], floor.place[task]
    copies = floor.copies[position, place] + (1 if chance(floor.dice) < 0.7 else -1)
    if not 1 <= copies <= shop.most_copies:
        return
    _note(diary.changes[0], position, place, copies, False)
    is_short = copies > floor.copies[position, place] and floor.totals[STATIONS] >= most_stations
    for _ in range(_SEARCHES if is_short else 0):
        other = roll(floor.dice, shop.size)
        there, its_place = floor.position[other], floor.place[other]
        if floor.copies[there, its_place] > 1 and (there != position or its_place != place):
            _note(diary.changes[1], there, its_place, floor.copies[there, its_place] - 1, False)
            return


@helper
def propose_sharing(shop: Shop, floor: Floor, diary: Diary, rows: int) -> None:
    """The two stations of the wanted move share out their operators anew, by the work that each will have.

    So a long task takes its copies along, and stations merge and split.
    """
    wanted = diary.wanted
    origin, source = floor.position[wanted[0, TASK]], floor.desk[wanted[0, TASK]]
    position = wanted[0, POSITION]
    target = desk_of(floor, position, wanted[0, PLACE])
    here, there, staying = (
        floor.work_at[origin, source],
        floor.work_at[position, target],
        floor.tasks_at[origin, source],
    )
    for row in range(rows):
        task = wanted[row, TASK]
        onward = 1 if wanted[row, POSITION] == position else -1
        if floor.position[task] == (origin if onward > 0 else position):
            time = onward * shop.time[wanted[row, WAY], 0]
            here, there, staying = here - time, there + time, staying - onward
    operators = floor.copies[origin, source] + floor.copies[position, target] * (floor.tasks_at[position, target] > 0)
    kept = int(operators * here / max(1, here + there) + 0.25 + 0.5 * chance(floor.dice))
    kept = max(1, min(kept, operators - 1)) if staying > 0 else 0
    if position != origin and kept < operators and max(kept, operators - kept) <= shop.most_copies:
        _note(diary.changes[0], position, target, operators - kept, False)
        _note(diary.changes[1], origin, source, max(1, kept), False)


@helper
def _set_copies(shop: Shop, floor: Floor, position: int, place: int, copies: int) -> None:
    crew, before = shop.beside[place], 0
    while crew != before:
        before = crew
        for pair in range(shop.piece.size - 1):
            if floor.joined[position, pair] and (crew >> pair) & 3:
                crew |= shop.beside[pair] | shop.beside[pair + 1]
    for seat in range(shop.piece.size):
        if (crew >> seat) & 1:
            floor.copies[position, seat] = copies


@helper
def change_setup(shop: Shop, rules: Rules, floor: Floor, diary: Diary, undo: bool) -> None:
    """Carry out the changes, or take them back. The tasks that they affect are counted out and in again."""
    for turn in range(2):
        index = 1 - turn if undo else turn
        position, place = diary.changes[index, POSITION], diary.changes[index, PLACE]
        affected = 3 << place if shop.most_copies == 1 else -1
        for sign in range(-1, 2 if position else -1, 2):
            task = floor.later[shop.size + position]
            while task < shop.size:
                if (affected >> floor.place[task]) & 1:
                    tally(shop, rules, floor, task, sign)
                task = floor.later[task]
            if sign > 0:
                break
            floor.joined[position, place] ^= diary.changes[index, TOGGLE] > 0
            if undo:
                copy(diary.saved_copies[index], floor.copies[position])
            else:
                copy(floor.copies[position], diary.saved_copies[index])
                _set_copies(shop, floor, position, place, diary.changes[index, COPIES])

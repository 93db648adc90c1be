"""The random changes to how a position is manned: joining or parting two workplaces, copies, and workers."""

from planner.solver.search.kernels.breaches import Rules, tally
from planner.solver.search.kernels.diary import COPIES, COPY, PLACE, POSITION, TASK, TOGGLE, WAY, WORKER, Diary
from planner.solver.search.kernels.floor import STATIONS, Floor, desk_of
from planner.solver.search.kernels.jit import Array, chance, copy, helper, roll
from planner.solver.search.kernels.shop import Shop

_SEARCHES = 12
"""Tasks looked at for a crew that can spare a copy."""


@helper
def _note(change: Array, position: int, place: int, copies: int, toggle: bool) -> None:
    change[POSITION], change[PLACE], change[COPIES], change[TOGGLE] = position, place, copies, toggle
    change[WORKER] = -1


@helper
def take_on(floor: Floor, position: int, desk: int, first: int, otherwise: Array) -> None:
    """Name workers for a station's copies from `first` on: free ones while there are any, then those in `otherwise`.

    The names count only once those copies are in use, so undoing a move need not take them back.
    """
    workers, copy = floor.uses.size, first
    start = roll(floor.dice, workers)
    for step in range(workers):
        worker = (start + step) % workers
        if floor.uses[worker] == 0 and copy < floor.staff.shape[2]:
            floor.staff[position, desk, copy], copy = worker, copy + 1
    for rest in range(copy, floor.staff.shape[2]):
        floor.staff[position, desk, rest] = otherwise[rest - copy]


@helper
def propose_worker(shop: Shop, floor: Floor, diary: Diary, task: int) -> None:
    """Someone at the task's station makes way for a free worker, or swaps with someone at another."""
    worker = roll(floor.dice, floor.uses.size)
    is_swap = floor.uses[worker] > 0
    for index in range(1 + is_swap):
        own = roll(floor.dice, shop.size) if index else task
        position, desk = floor.position[own], floor.desk[own]
        change = diary.changes[index]
        _note(change, position, desk, floor.copies[position, desk], False)
        change[COPY], change[WORKER] = roll(floor.dice, change[COPIES]), worker
    for index in range(2 * is_swap):
        other = diary.changes[1 - index]
        diary.changes[index, WORKER] = floor.staff[other[POSITION], other[PLACE], other[COPY]]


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
            # The one that gives comes first, so that its worker is free.
            _note(diary.changes[0], there, its_place, floor.copies[there, its_place] - 1, False)
            _note(diary.changes[1], position, place, copies, False)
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
        gains = int(kept > floor.copies[origin, source])
        _note(diary.changes[gains], origin, source, max(1, kept), False)
        _note(diary.changes[1 - gains], position, target, operators - kept, False)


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
def _prepare_staff(shop: Shop, floor: Floor, change: Array, otherwise: Array) -> None:
    """Name workers for whatever the change will newly man."""
    position, pair = change[POSITION], change[PLACE]
    if change[TOGGLE] and not floor.joined[position, pair] and floor.tasks_at[position, pair] == 0:
        copy(floor.staff[position, pair + 1], floor.staff[position, pair])
        return
    for desk in range(shop.piece.size):
        parted = change[TOGGLE] > 0 and floor.joined[position, pair] and desk == pair + 1
        if parted or change[COPIES] > floor.copies[position, desk]:
            take_on(floor, position, desk, 0 if parted else floor.copies[position, desk], otherwise)


@helper
def change_setup(shop: Shop, rules: Rules, floor: Floor, diary: Diary, undo: bool) -> None:
    """Carry out the changes, or take them back. The tasks that they affect are counted out and in again."""
    for turn in range(2):
        index = 1 - turn if undo else turn
        position, place = diary.changes[index, POSITION], diary.changes[index, PLACE]
        change = diary.changes[index]
        if floor.uses.size and position and not undo:
            first = diary.changes[0]
            _prepare_staff(shop, floor, change, floor.staff[first[POSITION], first[PLACE]])
        affected = 3 << place if shop.most_copies == 1 else -1
        for sign in range(-1, 2 if position else -1, 2):
            task = floor.later[shop.size + position]
            while task < shop.size:
                if (affected >> floor.place[task]) & 1:
                    tally(shop, rules, floor, task, sign)
                task = floor.later[task]
            if sign > 0:
                break
            floor.joined[position, place] ^= change[TOGGLE] > 0
            if change[WORKER] >= 0:
                spot = position, place, change[COPY]
                floor.staff[spot], change[WORKER] = change[WORKER], floor.staff[spot]
            if undo:
                copy(diary.saved_copies[index], floor.copies[position])
            else:
                copy(floor.copies[position], diary.saved_copies[index])
                _set_copies(shop, floor, position, place, change[COPIES])

"""Station-by-station search that picks a worker and a load together, for one line where only times and order matter.

A partial line is its set of tasks and its set of workers. It is judged by what the remaining workers can give, less
what the remaining tasks would take from whoever of them is best at each. Loads are maximal, and a knapsack table cuts
their enumeration short. When nothing is dropped, failing is a proof. The weights of the workers are from
`problem/worker_weights.py`.
"""

from typing import NamedTuple

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.beam import Beam, admit, entry_score, sort_layer
from planner.solver.search.kernels.jit import Array, copy, fill, flip, has, helper, kernel

_TOLERANCE = 1e-7
"""Sums of weighted times are floats, so a bound must miss by this many cycles to count."""


class Question(NamedTuple):
    """What one pass must fit the line into, and the weights that steer it. Tasks come after those that they need."""

    capacity: int
    time: Array
    """By worker and task; above the capacity if they cannot do it."""
    needs_from: Array
    needs: Array
    weight: Array
    """By worker, from the highest down: what their cycle is worth."""
    twin: Array
    """By worker, an earlier one with the same times, or -1."""
    ranking: Array
    """By task, the workers from the least weighted time to the greatest."""
    price: Array
    """By task, those weighted times, in cycles."""
    fee: Array
    """By task, what the score adds to its price, so that awkward tasks are done early. The bound leaves it out."""
    doubt: float
    """The share of the gap to the second best worker that counts, since the best may not stand in the right place."""
    most_doubt: float
    """The most of that gap that is counted."""
    key: Array
    """For the tasks, and then the workers."""
    steps: int
    """The most steps of enumeration for one worker."""


class Scratch(NamedTuple):
    done: Array
    """The tasks, and after them the workers, as bits."""
    left: Array
    """The tasks not done."""
    best: Array
    """By task, the three best free workers."""
    prices: Array
    """By task, their prices."""
    reach: Array
    """By task, the least load that includes it."""
    items: Array
    """The tasks that could be in this station."""
    worth: Array
    """By item, what taking it gains: for the bound, and for the score."""
    table: Array
    """By item and room, the most that it and later items can gain."""
    taken: Array
    least: Array
    """By depth, the load below which the station is not maximal."""
    gained: Array


@helper
def _survey(question: Question, scratch: Scratch) -> int:
    """List the tasks not done, each with its three best free workers. Returns their number."""
    workers, size = question.time.shape
    count = 0
    for task in range(size):
        if has(scratch.done, task):
            continue
        scratch.left[count], count, found = task, count + 1, 0
        for rank in range(3):
            scratch.best[task, rank], scratch.prices[task, rank] = -1, workers + 1.0
        for rank in range(workers):
            worker = question.ranking[task, rank]
            if found == 3 or question.time[worker, task] > question.capacity:
                break
            if not has(scratch.done, size + worker):
                scratch.best[task, found], scratch.prices[task, found], found = (
                    worker,
                    question.price[task, rank],
                    found + 1,
                )
    return count


@helper
def _supply(question: Question, scratch: Scratch, stations: int) -> float:
    """What the best of the free workers can give at so many stations."""
    workers, size = question.time.shape
    total = 0.0
    for worker in range(workers):
        if stations > 0 and not has(scratch.done, size + worker):
            total, stations = total + question.weight[worker], stations - 1
    return total


@helper
def _gather(question: Question, scratch: Scratch, worker: int, left: int) -> tuple[int, float, float]:
    """List what the worker could do next. Returns how many, and what all the tasks are worth without the worker."""
    count, bound, score = 0, 0.0, 0.0
    for task in scratch.left[:left]:
        is_first = scratch.best[task, 0] == worker
        first = scratch.prices[task, 1] if is_first else scratch.prices[task, 0]
        second = scratch.prices[task, 2] if is_first or scratch.best[task, 1] == worker else scratch.prices[task, 1]
        value = first + question.doubt * min(second - first, question.most_doubt) + question.fee[task]
        bound, score, ahead = bound + first, score + value, 0
        for at in range(question.needs_from[task], question.needs_from[task + 1]):
            if not has(scratch.done, question.needs[at]):
                ahead = max(ahead, scratch.reach[question.needs[at]])
        scratch.reach[task] = min(ahead + question.time[worker, task], question.capacity + 1)
        if scratch.reach[task] <= question.capacity:
            scratch.items[count], scratch.worth[0, count], scratch.worth[1, count] = task, first, value
            count += 1
    return count, bound, score


@helper
def _tabulate(question: Question, scratch: Scratch, worker: int, count: int, worth: Array, shift: int) -> None:
    """Times are rounded down by so many bits, which keeps the table a bound."""
    rooms = (question.capacity >> shift) + 1
    fill(scratch.table[count, :rooms], 0.0)
    for item in range(count - 1, -1, -1):
        time, later, own = (
            question.time[worker, scratch.items[item]] >> shift,
            scratch.table[item + 1],
            scratch.table[item],
        )
        gain = worth[item]
        copy(later[:time], own)
        without, before, after = later[time:rooms], later[: rooms - time], own[time:rooms]
        for room in range(rooms - time):
            after[room] = max(without[room], before[room] + gain)


@helper
def _next_item(question: Question, scratch: Scratch, worker: int, item: int, count: int, room: int) -> int:
    """The first item from this one on that can be taken now, or `count`."""
    for index in range(item, count):
        task = scratch.items[index]
        free = question.time[worker, task] <= room
        for at in range(question.needs_from[task], question.needs_from[task + 1] if free else 0):
            free &= has(scratch.done, question.needs[at]) != 0
        if free:
            return index
    return count


@helper
def _expand(
    question: Question, scratch: Scratch, beam: Beam, halt: Array, parent: int, worker: int, left: int, shift: int
) -> None:
    """Offer the beam each maximal load of the worker that leaves the others enough time, depth first."""
    size, layer = question.time.shape[1], parent // beam.width + 1
    supply = _supply(question, scratch, beam.filled.size - 1 - layer)
    count, bound, score = _gather(question, scratch, worker, left)
    due, base = bound - supply - _TOLERANCE * (1 + bound), supply - score
    # Once the layer is full, the score cuts more than the bound does.
    by_score = int(beam.filled[layer] == beam.width)
    beam.dropped[0] |= by_score
    _tabulate(question, scratch, worker, count, scratch.worth[by_score], shift)
    wanted = entry_score(beam, layer) - base if by_score else due
    depth = item = load = 0
    scratch.least[0], scratch.gained[0, 0], scratch.gained[1, 0] = 0, 0.0, 0.0
    key = beam.key[parent] ^ question.key[size + worker]
    for steps in range(1, question.steps):
        room = question.capacity - load
        item = _next_item(question, scratch, worker, item, count, room)
        if item == count and depth > 0 and load >= scratch.least[depth] and scratch.gained[0, depth] >= due:
            admit(beam, layer, scratch.done, key, base + scratch.gained[1, depth], parent)
            wanted = entry_score(beam, layer) - base if by_score else due
        if steps & tuning.POLL_MASK == 0 and halt[0]:
            break
        back_up = item == count or scratch.gained[by_score, depth] + scratch.table[item, room >> shift] < wanted
        if back_up:
            if depth == 0:
                return
            depth -= 1
            item = scratch.taken[depth]
        task = scratch.items[item]
        flip(scratch.done, task)
        key ^= question.key[task]
        if back_up:
            load -= question.time[worker, task]
            # From here on the task is passed over, so a load with room for it is not maximal.
            scratch.least[depth] = max(scratch.least[depth], question.capacity - question.time[worker, task] + 1)
        else:
            load += question.time[worker, task]
            scratch.taken[depth], scratch.least[depth + 1] = item, scratch.least[depth]
            scratch.gained[0, depth + 1] = scratch.gained[0, depth] + scratch.worth[0, item]
            scratch.gained[1, depth + 1] = scratch.gained[1, depth] + scratch.worth[1, item]
            depth += 1
        item += 1
    beam.dropped[0] = 1


@kernel
def search_workers(question: Question, scratch: Scratch, beam: Beam, halt: Array) -> int:
    """Returns the slot of a complete balance, or -1."""
    workers, size = question.time.shape
    stations, shift = beam.filled.size - 1, 0
    while question.capacity >> shift >= scratch.table.shape[1]:
        shift += 1
    for layer in range(stations + 1):
        sort_layer(beam, layer)
        for rank in range(beam.filled[layer]):
            slot = beam.heap[layer * beam.width + rank]
            copy(beam.done[slot], scratch.done)
            left = _survey(question, scratch)
            if left == 0:
                return int(slot)
            if halt[0]:
                beam.dropped[0] = 1
                return -1
            for worker in range(workers if layer < stations else 0):
                copy(beam.done[slot], scratch.done)
                twin = question.twin[worker]
                if not has(scratch.done, size + worker) and (twin < 0 or has(scratch.done, size + twin)):
                    flip(scratch.done, size + worker)
                    _expand(question, scratch, beam, halt, slot, worker, left, shift)
    return -1

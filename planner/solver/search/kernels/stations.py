"""Station-by-station search, in which only times, order and reach matter, and no operator waits for another.

It enumerates maximal loads with Jackson's dominance rule and remembers task sets, as branch, bound and remember
does (Sewell and Jacobson). Run as a beam, it is a heuristic; when nothing is dropped, failing is a proof.
"""

from typing import NamedTuple

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.beam import Beam, admit, entry_score, is_complete, sort_layer
from planner.solver.search.kernels.jit import Array, copy, fill, flip, has, helper, kernel, lowest_bit


class Graph(NamedTuple):
    """The line as one pass sees it. A *pick* is a task, or on a U `task + size` for the task done on the back leg."""

    capacity: int
    time: Array
    needs_from: Array
    needs: Array
    """The tasks that each pick waits for, at needs[needs_from[pick] : needs_from[pick + 1]]."""
    order: Array
    """The picks, front first, each after those it waits for, in the order in which loads try them."""
    in_reach: Array
    """By kind of station and pick, whether that station can do it. A kind is a workplace, or a pair of them."""
    stronger: Array
    """By pick, as bits, the tasks that dominate it: doing one in its place leaves no harder a rest. Empty where the
    dominance rule is not used."""
    value: Array
    """What doing a task adds to the score."""
    most_value: float
    """No station can add more."""
    key: Array
    """By task, a random number. Their XOR is the hash of a set of tasks."""
    weight: Array
    """By task and bound. One station holds at most weight_limit[bound]."""
    weight_limit: Array


class Effort(NamedTuple):
    steps: int
    """The most steps of enumeration for one station."""
    children: int
    """The most loads to keep for it."""
    halt: Array


class Bench(NamedTuple):
    """Scratch space."""

    slot_kind: Array
    """By slot of the beam, the kind of its last station."""
    done: Array
    reach: Array
    """By task, the least load that includes it."""
    items: Array
    """The picks that could be in this station."""
    item_of: Array
    ready: Array
    """By leg, the tasks that wait for nothing."""
    sums: Array
    """By item, as bits, the loads that it and later items can add up to. Empty for long cycles."""
    rest: Array
    """By item, the total time of it and the later items."""
    yields: Array
    """By item, the most value per unit of time from it on."""
    weight_due: Array
    """By bound, the weight that this station must take if the remaining stations are to hold the rest."""
    taken: Array
    """By depth, the item taken."""
    least: Array
    """By depth, the load below which the station is not worth having."""
    gained: Array


@helper
def _is_free(graph: Graph, done: Array, pick: int) -> bool:
    for at in range(graph.needs_from[pick], graph.needs_from[pick + 1]):  # noqa: SIM110
        if not has(done, graph.needs[at]):
            return False
    return True


@helper
def _gather(graph: Graph, bench: Bench, kind: int) -> tuple[int, int]:
    """List the picks that could be in the next station. Returns their number and the work left."""
    size, capacity, count, work = graph.time.size, graph.capacity, 0, 0
    fill(bench.weight_due, 0)
    fill(bench.ready[0], 0)
    fill(bench.ready[1], 0)
    for pick in graph.order:
        leg = 1 if pick >= size else 0
        task = pick - leg * size
        if has(bench.done, task):
            continue
        if leg == 0:
            work += graph.time[task]
            for bound in range(graph.weight_limit.size):
                bench.weight_due[bound] += graph.weight[task, bound]
        ahead = -1
        for at in range(graph.needs_from[pick], graph.needs_from[pick + 1]):
            if not has(bench.done, graph.needs[at]):
                ahead = max(ahead, bench.reach[graph.needs[at]])
        bench.reach[task] = max(ahead, 0) + graph.time[task] if graph.in_reach[kind, pick] else capacity + 1
        if bench.reach[task] <= capacity:
            if ahead < 0:
                flip(bench.ready[leg], task)
            bench.items[count], bench.item_of[pick] = pick, count
            count += 1
    return count, work


@helper
def _tabulate(graph: Graph, bench: Bench, count: int) -> None:
    size, words = graph.time.size, bench.sums.shape[1]
    bench.rest[count], bench.yields[count] = 0, 0.0
    if words:
        fill(bench.sums[count], 0)
        bench.sums[count, 0] = 1
    for item in range(count - 1, -1, -1):
        task = bench.items[item] - (size if bench.items[item] >= size else 0)
        time = graph.time[task]
        bench.rest[item] = bench.rest[item + 1] + time
        bench.yields[item] = max(bench.yields[item + 1], graph.value[task] / time if time else 0.0)
        if words:
            later, own, skip, shift = bench.sums[item + 1], bench.sums[item], time >> 6, time & 63
            for word in range(skip):
                own[word] = later[word]
            own[skip] = later[skip] | later[0] << shift
            carry = (1 << shift) - 1
            for word in range(1, words - skip):
                own[word + skip] = (
                    later[word + skip] | later[word] << shift | (later[word - 1] >> 1 >> (63 - shift)) & carry
                )


@helper
def _can_add(sums: Array, low: int, high: int) -> bool:
    """Whether any load from low to high can be made."""
    word = low >> 6
    bits = sums[word] & (-1 << (low & 63))
    while bits == 0 and word < high >> 6:
        word += 1
        bits = sums[word]
    return bits != 0 and (word << 6) + lowest_bit(bits) <= high


@helper
def _swap_gap(graph: Graph, bench: Bench, pick: int, before_item: int) -> int:
    """The least time that the load would gain by swapping the pick for a stronger task that was passed over.

    A station with that much room left is dominated.
    """
    size, gap = graph.time.size, 1 << 60
    leg = 1 if pick >= size else 0
    for word in range(graph.stronger.shape[1]):
        bits = graph.stronger[pick, word] & bench.ready[leg, word] & ~bench.done[word]
        while bits:
            other = (word << 6) + lowest_bit(bits)
            bits &= bits - 1
            if bench.item_of[other + leg * size] < before_item:
                gap = min(gap, graph.time[other] - graph.time[pick - leg * size])
    return gap


@helper
def _keep(graph: Graph, bench: Bench, beam: Beam, layer: int, parent: int, kind: int, depth: int, room: int) -> bool:
    """Offer the load to the beam, unless a bound or the dominance rule cuts it. Returns whether it was admitted."""
    size, key = graph.time.size, beam.key[parent]
    for bound in range(graph.weight_limit.size):
        due = bench.weight_due[bound]
        for level in range(depth):
            pick = bench.items[bench.taken[level]]
            due -= graph.weight[pick - size if pick >= size else pick, bound]
        if due > 0:
            return False
    for level in range(depth):
        pick = bench.items[bench.taken[level]]
        key ^= graph.key[pick - size if pick >= size else pick]
        if _swap_gap(graph, bench, pick, 1 << 60) <= room:
            return False
    slot = admit(beam, layer, bench.done, key, bench.gained[depth], parent)
    if slot >= 0:
        bench.slot_kind[slot] = kind
    return slot >= 0


@helper
def _next_item(graph: Graph, bench: Bench, kind: int, item: int, count: int, room: int) -> int:
    """The first item from this one on that can be taken now, or `count`."""
    size = graph.time.size
    for index in range(item, count):
        pick = bench.items[index]
        task = pick - size if pick >= size else pick
        if graph.time[task] <= room and _is_free(graph, bench.done, pick):
            # A task that could go on the front leg was settled there.
            settled = pick >= size and graph.in_reach[kind, task] and _is_free(graph, bench.done, task)
            if not (settled or has(bench.done, task)):
                return index
    return count


@helper
def _is_hopeless(bench: Bench, beam: Beam, item: int, room: int, short: int, wanted: float) -> bool:
    """Whether the items from this one on cannot add the load that is short, or the value that is wanted."""
    most, tabulated = min(room, bench.rest[item]), bench.sums.shape[1] > 0
    if short > most or (tabulated and short > 0 and not _can_add(bench.sums[item], short, room)):
        return True
    low = int(wanted / bench.yields[item]) if wanted > 0 and bench.yields[item] > 0 else 0
    if low > most or (tabulated and low > max(short, 0) and not _can_add(bench.sums[item], low, room)):
        beam.dropped[0] = 1
        return True
    return False


@helper
def _expand(graph: Graph, bench: Bench, beam: Beam, effort: Effort, parent: int, kind: int, count: int) -> None:
    """Offer the beam each maximal load that reaches bench.least[0], depth first."""
    size, capacity, layer = graph.time.size, graph.capacity, parent // beam.width + 1
    depth = item = load = children = 0
    bench.gained[0] = beam.score[parent]
    entry = entry_score(beam, layer)
    for steps in range(1, effort.steps):
        room, short = capacity - load, bench.least[depth] - load
        item = count if short > room else _next_item(graph, bench, kind, item, count, room)
        if item == count and depth > 0 and short <= 0 and _keep(graph, bench, beam, layer, parent, kind, depth, room):
            children, entry = children + 1, entry_score(beam, layer)
        if children >= effort.children or (steps & tuning.POLL_MASK == 0 and effort.halt[0]):
            break
        back_up = item == count or _is_hopeless(bench, beam, item, room, short, entry - bench.gained[depth])
        if back_up:
            if depth == 0:
                return
            depth -= 1
            item = bench.taken[depth]
        pick = bench.items[item]
        task = pick - size if pick >= size else pick
        flip(bench.done, task)
        if back_up:
            load -= graph.time[task]
            # From here on the task is passed over, so a load with room for it is not maximal.
            bench.least[depth] = max(bench.least[depth], capacity - graph.time[task] + 1)
        else:
            load += graph.time[task]
            bench.taken[depth] = item
            bench.gained[depth + 1] = bench.gained[depth] + graph.value[task]
            bench.least[depth + 1] = max(bench.least[depth], capacity - _swap_gap(graph, bench, pick, item) + 1)
            depth += 1
        item += 1
    beam.dropped[0] = 1


@kernel
def search_stations(graph: Graph, bench: Bench, beam: Beam, effort: Effort) -> int:
    """Returns the slot of a complete balance, or -1."""
    stations = beam.filled.size - 1
    for layer in range(stations + 1):
        sort_layer(beam, layer)
        left = stations - layer - 1
        for rank in range(beam.filled[layer]):
            slot = beam.heap[layer * beam.width + rank]
            if is_complete(beam, slot, graph.time.size):
                return int(slot)
            if effort.halt[0]:
                beam.dropped[0] = 1
                return -1
            if left < 0:
                continue
            if beam.score[slot] + graph.most_value <= entry_score(beam, layer + 1):
                beam.dropped[0] = 1
                break
            for kind in range(graph.in_reach.shape[0]):
                copy(beam.done[slot], bench.done)
                count, work = _gather(graph, bench, kind)
                for bound in range(graph.weight_limit.size):
                    bench.weight_due[bound] -= left * graph.weight_limit[bound]
                bench.least[0] = work - left * graph.capacity
                _tabulate(graph, bench, count)
                _expand(graph, bench, beam, effort, slot, kind, count)
    return -1

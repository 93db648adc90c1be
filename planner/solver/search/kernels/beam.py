"""The store of partial balances that the three beams use: a layer of the best few for each station count."""

from typing import NamedTuple

import numpy as np

from planner.solver.search.kernels.jit import Array, copy, helper

OPEN_LAYERS = 5
"""One step adds at most four stations, so no more layers than this are filling at once."""


class Beam(NamedTuple):
    width: int
    done: Array
    """By slot, the set of tasks assigned. Layer k owns `width` slots from k * width."""
    key: Array
    """By slot, a hash of that set."""
    score: Array
    parent: Array
    heap: Array
    """Each layer's slots with the worst on top; after `sort_layer`, the best first."""
    filled: Array
    """By layer, the slots in use."""
    seen: Array
    """Hash of a task set to the slot that last held it. It may forget, which costs only time."""
    dropped: Array
    """Set once anything is left out for lack of room: the search then proves nothing."""


def bytes_per_width(tasks: int, layers: int) -> int:
    return layers * (8 * (tasks // 64 + 1) + 24) + 64 * OPEN_LAYERS


def new_beam(tasks: int, layers: int, width: int) -> Beam:
    slots = layers * width
    beam = Beam(
        width=width,
        done=np.empty((slots, tasks // 64 + 1), dtype=np.int64),
        key=np.empty(slots, dtype=np.int64),
        score=np.empty(slots),
        parent=np.empty(slots, dtype=np.int32),
        heap=np.empty(slots, dtype=np.int32),
        filled=np.zeros(layers, dtype=np.int64),
        seen=np.full((OPEN_LAYERS, 1 << (8 * width).bit_length()), -1, dtype=np.int32),
        dropped=np.zeros(1, dtype=np.int64),
    )
    beam.done[0] = beam.key[0] = beam.score[0] = beam.heap[0] = 0
    beam.parent[0], beam.filled[0] = -1, 1
    return beam


@helper
def entry_score(beam: Beam, layer: int) -> float:
    """What a partial balance must beat to enter the layer."""
    return float(beam.score[beam.heap[layer * beam.width]]) if beam.filled[layer] == beam.width else -1e300


@helper
def _sink(beam: Beam, base: int, size: int, slot: int) -> None:
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and beam.score[beam.heap[base + child + 1]] < beam.score[beam.heap[base + child]]:
            child += 1
        if beam.score[beam.heap[base + child]] >= beam.score[slot]:
            break
        beam.heap[base + at] = beam.heap[base + child]
        at = child
    beam.heap[base + at] = slot


@helper
def admit(beam: Beam, layer: int, done: Array, key: int, score: float, parent: int) -> int:
    """Add a partial balance, pushing out the worst if need be. Returns its slot, or -1."""
    base, size = layer * beam.width, beam.filled[layer]
    cell = key & (beam.seen.shape[1] - 1)
    twin = beam.seen[layer % OPEN_LAYERS, cell]
    if base <= twin < base + size and beam.key[twin] == key and score <= beam.score[twin] + 1e-9:
        same = True
        for word in range(done.size):
            same &= beam.done[twin, word] == done[word]
        if same:
            return -1
    if size < beam.width:
        slot, at = base + size, size
        beam.filled[layer] += 1
        while at > 0 and beam.score[beam.heap[base + (at - 1) // 2]] > score:
            beam.heap[base + at] = beam.heap[base + (at - 1) // 2]
            at = (at - 1) // 2
        beam.heap[base + at] = slot
        beam.score[slot] = score
    else:
        beam.dropped[0] = 1
        slot = beam.heap[base]
        if score <= beam.score[slot]:
            return -1
        beam.score[slot] = score
        _sink(beam, base, size, slot)
    copy(done, beam.done[slot])
    beam.key[slot], beam.parent[slot] = key, parent
    beam.seen[layer % OPEN_LAYERS, cell] = slot
    return int(slot)


@helper
def sort_layer(beam: Beam, layer: int) -> None:
    base = layer * beam.width
    for size in range(beam.filled[layer] - 1, 0, -1):
        worst = beam.heap[base]
        _sink(beam, base, size, beam.heap[base + size])
        beam.heap[base + size] = worst


@helper
def is_complete(beam: Beam, slot: int, tasks: int) -> bool:
    complete = beam.done[slot, tasks >> 6] == (1 << (tasks & 63)) - 1
    for word in range(tasks >> 6):
        complete &= beam.done[slot, word] == -1
    return bool(complete)


def path_to(beam: Beam, slot: int) -> list[int]:
    """The slots from the first step to this one."""
    path = []
    while slot > 0:
        path.append(slot)
        slot = int(beam.parent[slot])
    return path[::-1]

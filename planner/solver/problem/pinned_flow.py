"""How far up and down the line pins let each task go, given what must come before and after it.

A task's flow numbers the workpieces of its line from upstream to downstream: position q is q, and on the back leg
of a U it is 2 * _BEND + 1 - q. Nothing is guessed here, so these limits may be used in proofs.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from planner.solver.problem.instance import UNLIMITED, Instance

_BEND = UNLIMITED
Stretch = tuple[int, int]


class Limit(NamedTuple):
    flow: int | None
    """None if the task has nowhere left to go."""
    pinned: tuple[int, ...]
    """The tasks whose pins set the limit."""


def flow_of(instance: Instance, position: int, place: int) -> int:
    return 2 * _BEND + 1 - position if instance.is_back[place] else position


def earliest_flows(instance: Instance) -> list[Limit]:
    return _pushed(instance.before, range(instance.size), _stretches(instance))


def latest_flows(instance: Instance) -> list[Limit]:
    mirrored = [[(-last, -first) for first, last in reversed(own)] for own in _stretches(instance)]
    limits = _pushed(instance.after, reversed(range(instance.size)), mirrored)
    return [Limit(flow and -flow, pinned) for flow, pinned in limits]


def _stretches(instance: Instance) -> list[list[Stretch]]:
    """For each task, the first and last flow that its own pin allows on each leg."""
    stretches = []
    for pin, places in zip(instance.pin, instance.places, strict=True):
        ends = ((flow_of(instance, pin or 1, place), flow_of(instance, pin or _BEND, place)) for place in places)
        stretches.append(sorted({(min(pair), max(pair)) for pair in ends}))
    return stretches


def _pushed(links: Sequence[Sequence[int]], order: Iterable[int], stretches: list[list[Stretch]]) -> list[Limit]:
    limits = [Limit(None, ())] * len(links)
    for j in order:
        known = [(flow, limits[i].pinned) for i in links[j] if (flow := limits[i].flow) is not None]
        least, pinned = max(known, key=lambda limit: limit[0], default=(-3 * _BEND, ()))
        flow = next((max(first, least) for first, last in stretches[j] if last >= least), None)
        if flow == least:
            limits[j] = Limit(flow, pinned)
        elif stretches[j] and flow == stretches[j][0][0]:
            limits[j] = Limit(flow, (j,))
        else:
            limits[j] = Limit(flow, (*pinned, j))
    return limits

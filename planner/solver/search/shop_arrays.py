"""Lays an instance out as the arrays that the kernels read."""

import numpy as np

from planner.solver.problem.instance import Instance
from planner.solver.search.arrays import ints, ragged
from planner.solver.search.kernels.shop import Shop


def shop_of(instance: Instance) -> Shop:
    width = max(instance.models)
    times = [way.times + way.times[:1] * (width - len(way.times)) for ways in instance.ways for way in ways]
    lists = instance.blocks + instance.apart + instance.simultaneous
    zones: list[list[int]] = [[] for _ in range(instance.size)]
    for zone, members in enumerate(lists):
        for task in members:
            zones[task].append(zone)
    return Shop(
        instance.size,
        instance.has_waits,
        instance.is_u,
        instance.most_copies,
        ints(instance.piece),
        ints(instance.is_back),
        ints(sum(1 << w for w, back in enumerate(instance.is_back) if back == leg) for leg in (False, True)),
        ints(sum(1 << w for w, other in enumerate(instance.piece) if other == piece) for piece in instance.piece),
        ints(instance.pairs_next),
        ints(sum(1 << place for place in places) for places in instance.places),
        *ragged(instance.before),
        *ragged(instance.after),
        np.cumsum(ints([0, *map(len, instance.ways)])),
        np.array(times, dtype=np.int64),
        *ragged(instance.groups),
        *ragged(zones),
        *ragged(lists),
        np.arange(len(lists)) < len(instance.blocks),
        *ragged([instance.starting_with.get(task, []) for task in range(instance.size)]),
        ints(map(instance.walk_to, range(len(instance.workplaces)))),
        ints(instance.copies_allowed),
        ints(own.amounts[task] for task in range(instance.size) for own in instance.burdens).reshape(instance.size, -1),
        ints(own.limit for own in instance.burdens),
    )


def reversed_shop(shop: Shop) -> Shop:
    return shop._replace(before_from=shop.after_from, before=shop.after, after_from=shop.before_from, after=shop.before)

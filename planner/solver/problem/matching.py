"""Gives workers to the stations of a plan that lack them."""

from collections.abc import Collection

import numpy as np

from planner.solver.problem.instance import Floats, Instance, Ints
from planner.solver.problem.plan import Plan, Spot

_STEEPNESS = 4
"""Loads are raised to this power, so that the worst station counts most."""
_HELD = 50.0
"""What a held worker costs less at their post, and more elsewhere. It outweighs the loads."""
_FINEST = 1000


def cheapest_pairs(cost: Floats) -> Ints:
    """For each row a column of its own, or -1 once all are taken, at the least cost. Costs count to three places."""
    # Imported late: only projects with workers need it.
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    rows, columns = cost.shape
    tails, heads = np.divmod(np.arange(cost.size), columns)
    flow = SimpleMinCostFlow()
    prices = np.rint(cost * _FINEST).astype(np.int64).ravel()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(tails, rows + heads, np.ones(cost.size, dtype=np.int64), prices)
    flow.set_nodes_supplies(np.arange(rows + columns), np.repeat([1, -1], [rows, columns]))
    flow.solve_max_flow_with_min_cost()
    chosen, taken = np.full(rows, -1), flow.flows(arcs) > 0
    chosen[tails[taken]] = heads[taken]
    return chosen


def staffed(instance: Instance, plan: Plan, capacity: int, closing: Collection[Spot] = ()) -> Plan:
    """Workers stay where they are, unless their place is closing. The others fill what gaps they can."""
    if not instance.workers:
        return plan
    stations: dict[Spot, Plan] = {}
    for step in plan:
        if (step.position, step.place) not in closing:
            stations.setdefault((step.position, step.desk), []).append(step)
    free = set(range(len(instance.workers)))
    staff: dict[Spot, list[int]] = {}
    for desk, steps in stations.items():
        staff[desk] = [w for w in dict.fromkeys(w for step in steps for w in step.workers) if w in free][
            : steps[0].copies
        ]
        free.difference_update(staff[desk])
    gaps = [desk for desk, steps in stations.items() for _ in range(steps[0].copies - len(staff[desk]))]
    if gaps and (workers := sorted(free)):
        cost = np.array([_costs(instance, stations[desk], capacity)[workers] for desk in gaps])
        for desk, column in zip(gaps, cheapest_pairs(cost).tolist(), strict=True):
            staff[desk] += [workers[column]] * (column >= 0)
    return [step._replace(workers=tuple(staff.get((step.position, step.desk), ()))) for step in plan]


def _costs(instance: Instance, steps: Plan, capacity: int) -> Floats:
    """By worker, how badly they would suit the station."""
    times = instance.worker_times[:, [step.task for step in steps]]
    loads = np.maximum(times, 0).sum(axis=1) / (capacity * steps[0].copies) + (times < 0).sum(axis=1)
    costs: Floats = np.minimum(loads, 2) ** _STEEPNESS + loads
    for worker, (position, places) in instance.posts.items():
        there = position == steps[0].position and any(step.place in places for step in steps)
        costs[worker] += -_HELD if there else _HELD
    return costs

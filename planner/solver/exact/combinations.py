"""The combinations of models that get a timeline of their own.

Three U-lines of three models have 729 combinations, but a few of them decide whether a balance fits. So the model
starts with a few, and gains one whenever a solution overruns the cycle with it. A model that lacks some combinations
allows more than the project does, so whatever it proves is true.
"""

import math
from collections import defaultdict
from itertools import product

from planner.solver.exact import tuning
from planner.solver.exact.sizing import models_by_piece
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan

Combination = tuple[int, ...]
"""The model on each workpiece of a position."""


def all_combinations(instance: Instance) -> list[Combination]:
    return list(product(*map(range, models_by_piece(instance))))


def first_combinations(instance: Instance) -> list[Combination]:
    counts = models_by_piece(instance)
    if math.prod(counts) <= tuning.TIMELINES_AT_ONCE:
        return all_combinations(instance)
    return [tuple(model % count for count in counts) for model in range(max(counts))]


def overrunning_combination(instance: Instance, plan: Plan, capacity: int) -> Combination | None:
    """The combination with which the plan ends latest, if that is after the cycle."""
    by_position: dict[int, Plan] = defaultdict(list)
    for step in plan:
        by_position[step.position].append(step)
    worst, latest = None, capacity
    for steps in by_position.values():
        present = {instance.piece[step.place] for step in steps}
        choices = [range(count if piece in present else 1) for piece, count in enumerate(models_by_piece(instance))]
        awaited = _awaited(instance, steps)
        for combination in product(*choices):
            ends: list[int] = []
            for step, earlier in zip(steps, awaited, strict=True):
                time = instance.ways[step.task][step.way].times[combination[instance.piece[step.place]]]
                ends.append(max([ends[n] for n in earlier], default=0) + time)
            if max(ends) > latest:
                worst, latest = combination, max(ends)
    return worst


def _awaited(instance: Instance, steps: Plan) -> list[list[int]]:
    """For each step at one position, the indices of those that must end before it starts."""
    return [
        [
            n
            for n, other in enumerate(steps[:count])
            if other.desk == step.desk
            or (
                instance.piece[other.place] == instance.piece[step.place]
                and (
                    other.task in instance.before[step.task]
                    or set(instance.groups[other.task]) & set(instance.groups[step.task])
                )
            )
        ]
        for count, step in enumerate(steps)
    ]

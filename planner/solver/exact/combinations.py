"""The combinations of models that get a timeline of their own.

Three U-lines of three models have 729 combinations, but a few of them decide whether a balance fits. So the model
starts with a few, and gains one whenever a solution overruns the cycle with it. A model that lacks some combinations
allows more than the project does, so whatever it proves is true.
"""

import math
from fractions import Fraction
from itertools import product

from planner.model.timing import Timing
from planner.solver.exact import tuning
from planner.solver.exact.sizing import models_by_piece
from planner.solver.problem.instance import Instance

Combination = tuple[int, ...]
"""The model on each workpiece of a position."""


def all_combinations(instance: Instance) -> list[Combination]:
    return list(product(*map(range, models_by_piece(instance))))


def first_combinations(instance: Instance) -> list[Combination]:
    counts = models_by_piece(instance)
    if math.prod(counts) <= tuning.TIMELINES_AT_ONCE:
        return all_combinations(instance)
    return [tuple(model % count for count in counts) for model in range(max(counts))]


def missing_combination(instance: Instance, timing: Timing, timelines: list[Combination]) -> Combination | None:
    """The combination with which the balance is slowest, if it has no timeline yet."""
    slowest = max(timing.stations, key=lambda station: Fraction(timing.latest[station.number][0], station.copies))
    models = {
        instance.pieces.index((line, leg)): instance.stand_ins[line][model]
        for (_, line, leg), model in timing.latest[slowest.number][1].items()
    }
    if any(all(known[piece] == model for piece, model in models.items()) for known in timelines):
        return None
    return tuple(models.get(piece, 0) for piece in range(len(instance.pieces)))

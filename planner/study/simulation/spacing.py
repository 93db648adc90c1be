"""Launch orders that need no search, and how evenly an order spaces its models."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from planner.model.numbers import scaled
from planner.model.project import Line
from planner.study.simulation.flow import Floats, Ints

_LONGEST_DEFAULT = 200


def counts_of(line: Line, units: int) -> list[int]:
    """The units of each model. Those that the shares leave over go to the largest remainders."""
    shares = [scaled(model.share) for model in line.models] or [1]
    due = [Fraction(units * share, sum(shares)) for share in shares]
    counts = [math.floor(own) for own in due]
    for model in sorted(range(len(due)), key=lambda m: counts[m] - due[m])[: units - sum(counts)]:
        counts[model] += 1
    return counts


def fewest_units(lines: Sequence[Line]) -> int:
    """The shortest sequence that holds every line's shares exactly, if that is not too long."""
    shares = ([scaled(model.share) for model in line.models] for line in lines if line.models)
    return min(_LONGEST_DEFAULT, math.lcm(*(sum(own) // math.gcd(*own) for own in shares)))


def in_batches(counts: Sequence[int]) -> list[int]:
    return [model for model, count in enumerate(counts) for _ in range(count)]


def evenly_spaced(counts: Sequence[int]) -> list[int]:
    """Each unit is of the model that is furthest behind its share, as in Toyota's goal chasing."""
    units, made, order = sum(counts), [0] * len(counts), []
    for launched in range(1, units + 1):
        open_models = (model for model, count in enumerate(counts) if made[model] < count)
        order.append(max(open_models, key=lambda model: launched * counts[model] - units * made[model]))
        made[order[-1]] += 1
    return order


def unevenness(orders: Ints) -> Floats:
    """For each row, the summed squares of how far each model is from its share after each unit (Miltenburg)."""
    total, launched = np.zeros(len(orders)), np.arange(1, orders.shape[1] + 1)
    for model in np.unique(orders[0]):
        made = np.cumsum(orders == model, axis=1)
        total += ((made - launched * made[:, -1:] / launched[-1]) ** 2).sum(axis=1)
    return np.round(total, 6)

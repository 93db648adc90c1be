"""Sums whose coefficients are too large to give to CP-SAT.

Its presolve (version 9.15) overflows on numbers above 2³¹ and then proves false optima, so ours stay well below.
"""

import math
from collections.abc import Iterable, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from planner.solver.exact.running import Literal
from planner.solver.problem.bounds import ceil_div

LONGEST_CYCLE = 2**24
"""In the units of a model. A cycle time of 1,000 with four places still needs no rounding."""
_DEAREST = 2**28
_BASE = 2**12
Term = tuple[int, IntVar]
"""A coefficient of any size, and a small variable that is never negative."""


def wide_variable(model: CpModel, most: int) -> list[Term]:
    """A number from 0 to at least `most`, as its digits."""
    return [(weight, model.new_int_var(0, min(_BASE - 1, most // weight), "")) for weight in _digit_weights(most)]


def at_most(model: CpModel, terms: Sequence[Term], limit: int, when: Iterable[Literal] = ()) -> None:
    """Keeps the sum within the limit, exactly, by adding it up digit by digit with a carry, as on paper."""
    *lower, top = _digit_weights(max([abs(limit), *(abs(coefficient) for coefficient, _ in terms)]))
    variables = [variable for _, variable in terms]
    carry: IntVar | int = 0
    reach = 0
    for weight in lower:
        digits = [_digit(coefficient, weight) for coefficient, _ in terms]
        reach = 2 + (reach + sum(abs(digit) * _most(v) for digit, v in zip(digits, variables, strict=True))) // _BASE
        excess = LinearExpr.weighted_sum(variables, digits) + carry - _digit(limit, weight)
        carry = model.new_int_var(-reach, reach, "")
        # Carrying the excess rounded up keeps its sign, which is all that the top digit asks about.
        model.add_linear_constraint(_BASE * carry - excess, 0, _BASE - 1)
    highest = LinearExpr.weighted_sum(variables, [_digit(coefficient, top) for coefficient, _ in terms])
    model.add(highest + carry <= _digit(limit, top)).only_enforce_if(list(when))


class Cost:
    """A sum of prices. Where it could be too large the objective is rounded down, so its bounds stay true."""

    def __init__(self, model: CpModel, terms: Sequence[Term]) -> None:
        self._model = model
        terms = [(price, count) for price, count in terms if price and _most(count)]
        self._common = math.gcd(*(price for price, _ in terms)) or 1
        self._terms = [(price // self._common, count) for price, count in terms]
        self._greatest = sum(price * _most(count) for price, count in self._terms)
        grain = max(1, ceil_div(self._greatest, _DEAREST))
        self.rounded = grain > 1
        self.unit = self._common * grain
        """Ten-thousandths in one unit of the objective."""
        self.objective = LinearExpr.weighted_sum([count for _, count in terms], [p // self.unit for p, _ in terms])

    def at_most(self, cost: int) -> None:
        limit = min(cost // self._common, self._greatest)
        self._model.add(self.objective <= limit * self._common // self.unit)
        if self.rounded:
            at_most(self._model, self._terms, limit)

    def at_least(self, cost: int) -> None:
        """Only a hint, so it is left out where rounding would make it untrue."""
        if not self.rounded:
            self._model.add(self.objective >= min(ceil_div(cost, self.unit), self._greatest + 1))


def _digit_weights(number: int) -> list[int]:
    weights = [1]
    while weights[-1] * _BASE <= number:
        weights.append(weights[-1] * _BASE)
    return weights


def _digit(number: int, weight: int) -> int:
    return abs(number) // weight % _BASE * (-1 if number < 0 else 1)


def _most(variable: IntVar) -> int:
    return int(max(variable.proto.domain))

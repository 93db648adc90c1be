"""Finds the columns that were worked out from others: sums, means, products and running totals."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from statistics import median
from typing import Literal

from planner.files.tables.guessing.columns import Column
from planner.files.tables.options import Role
from planner.model.errors import listing

FACTOR_ROLES: tuple[Role, ...] = ("rating", "allowance", "frequency")
_MOST_FACTORS, _LONGEST_RUN = 4, 30


@dataclass(frozen=True)
class Formula:
    result: Column
    how: Literal["sum", "mean", "product"]
    terms: tuple[Column, ...]
    factors: tuple[Column, ...] = ()

    @property
    def in_words(self) -> str:
        if self.how != "product":
            return f"the {self.how} of {listing(column.label for column in self.terms)}"
        factors = sorted(self.factors, key=lambda column: column.index)
        return " × ".join(f"(1 + {c.label})" if _is_added(c) else c.label for c in (*self.terms, *factors))


def _is_added(column: Column) -> bool:
    """Whether it is an allowance written as 15 or 0.15, which is added to 1, and not as 1.15 or 115."""
    return column.quantity == "allowance" and any(
        multiplier("allowance", value, column.header) not in (value, value / 100) for value in column.values
    )


def multiplier(role: Role, number: float, header: str) -> float:
    """A rating of 110, 1.1 or +0.1, and an allowance of 10, 0.1 or 1.1, all multiply by 1.1."""
    if role == "rating":
        return number / 100 if number > 3 else 1 + number if number < 0.4 else number
    if role == "allowance":
        if 1 <= number < 2 and "%" not in header:
            return number
        return 1 + number if number < 1 else number / 100 + (number < 100)
    return number


def could_be(role: Role, column: Column, share: float = 1) -> bool:
    low, high = {"rating": (0.4, 1.7), "allowance": (1, 1.6)}.get(role, (0, 200))
    fitting = sum(low <= multiplier(role, value, column.header) <= high for value in column.values)
    return fitting >= share * len(column.values)


def ratios(first: Column, second: Column) -> list[float]:
    return [b / a for a, b in zip(first.numbers, second.numbers, strict=True) if a and b and a > 0 < b]


def constant_ratio(first: Column, second: Column) -> float | None:
    if len(found := ratios(first, second)) < 3:
        return None
    ratio = median(found)
    slack = ratio * first.step * (first.step < 1 or ratio > 2)
    return ratio if _agrees(second, ((number or 0) * ratio for number in first.numbers), slack + second.step) else None


def are_inverse(first: Column, second: Column) -> bool:
    """As a time is to the pieces an hour that it allows."""
    products = [a * b for a, b in zip(first.numbers, second.numbers, strict=True) if a and b]
    varies = len(products) > 2 and max(first.values) > 1.3 * min(first.values)
    return varies and max(products) <= 1.06 * min(products)


def are_within(columns: Sequence[Column], times: float, share: float) -> bool:
    """Whether, in that share of the rows, no number is more than so many times another."""
    rows = [[number for number in row if number] for row in zip(*(c.numbers for c in columns), strict=True)]
    close = [max(row) <= times * min(row) for row in rows if len(row) > 1]
    return bool(close) and sum(close) >= share * len(close)


def is_running_total(column: Column, of: Column) -> bool:
    """Up to each row or up to the row before. It may start again, as at each station."""
    for late in (0, 1):
        steps = list(zip(column.numbers, column.numbers[1:], of.numbers[1 - late :], strict=False))
        added = sum(bool(b and c) and abs((b or 0) - (a or 0) - (c or 0)) <= _slack(column) for a, b, c in steps)
        if added > max(1, len(steps) / 2):
            return True
    return False


def formula_of(result: Column, terms: Sequence[Column], factors: Sequence[Column]) -> Formula | None:
    others = [column for column in terms if column is not result]
    left = [column for column in others if column.index < result.index]
    for run in (*_runs(left), *_runs(others[len(left) :])):
        if _agrees(result, (sum(row) for row in _rows(run)), 2 * _slack(result)) and _all_count(run):
            return Formula(result, "sum", run)
        if _is_mean(result, run):
            return Formula(result, "mean", run)
    return max(_products(result, others, factors), key=lambda formula: _support(formula, others), default=None)


def _support(formula: Formula, columns: Sequence[Column]) -> tuple[bool, bool, int]:
    """Ranks products that fit equally, as they do when a reading equals the mean or a rating is 100."""
    term = formula.terms[0]
    is_rated = term.quantity == "normal"
    is_mean = term.quantity == "mean" or (
        not term.header.isdecimal() and any(_is_mean(term, run) for run in _runs(columns[: columns.index(term)]))
    )
    due = ("allowance",) if is_rated else ("rating", "allowance") if is_mean or term.quantity == "observed" else ()
    return is_rated, is_mean, sum(factor.quantity in due for factor in formula.factors)


def _is_mean(result: Column, run: Sequence[Column]) -> bool:
    return _agrees(result, (sum(row) / max(1, len(row)) for row in _rows(run)), result.step) and _all_count(run)


def _products(result: Column, terms: Sequence[Column], factors: Sequence[Column]) -> Iterator[Formula]:
    """Those with the fewest factors first."""
    for used, scales in _scalings([column for column in factors if column is not result][:_MOST_FACTORS]):
        for term in (column for column in terms if column not in used):
            products = ((number or 0) * scale for number, scale in zip(term.numbers, scales, strict=True))
            if _agrees(result, products, result.step + 2 * _slack(term)) and term.numbers != result.numbers:
                yield Formula(result, "product", (term,), used)


def _slack(column: Column) -> float:
    """Whole numbers add up exactly; decimals may have been rounded for show."""
    return column.step * 1.01 if column.step < 1 else 1e-9


def _runs(columns: Sequence[Column]) -> Iterator[tuple[Column, ...]]:
    """Neighbours, the longest runs first; and in a narrow table any two."""
    for length in range(min(len(columns), _LONGEST_RUN), 1, -1):
        yield from (tuple(columns[start : start + length]) for start in range(len(columns) - length + 1))
    yield from combinations(columns, 2) if len(columns) < 8 else ()


def _rows(columns: Sequence[Column]) -> Iterator[list[float]]:
    return ([number for number in row if number is not None] for row in zip(*(c.numbers for c in columns), strict=True))


def _all_count(run: Sequence[Column]) -> bool:
    """Whether at least two of the columns are not all 0. Otherwise any copy of a column would pass for a sum."""
    return sum(any(column.values) for column in run) > 1


def _scalings(factors: Sequence[Column]) -> Iterator[tuple[tuple[Column, ...], list[float]]]:
    def meanings(column: Column) -> list[list[float]]:
        roles = [role for role in FACTOR_ROLES if role == column.quantity] or FACTOR_ROLES
        return [
            [1 if number is None else multiplier(role, number, column.header) for number in column.numbers]
            for role in roles
            if could_be(role, column)
        ]

    known = {column: meanings(column) for column in factors}
    for count in (1, 2, 3):
        for used in combinations(factors, count):
            for scales in product(*(known[column] for column in used)):
                yield used, [math.prod(row) for row in zip(*scales, strict=True)]


def _agrees(result: Column, expected: Iterable[float], width: float) -> bool:
    """Whether the column holds the expected numbers, within the `width` that rounding explains.

    One row in ten may have been typed over. Two rows prove nothing, unless the header promises a result.
    """
    hits, spare = 0, len(result.values) // 10
    for number, value in zip(result.numbers, expected, strict=True):
        if abs((number or 0) - value) <= 0.51 * width + 0.001 * abs(value):
            hits += bool(number)
        elif (spare := spare - 1) < 0:
            return False
    return hits > (1 if result.quantity in ("total", "mean", "standard") else 2)

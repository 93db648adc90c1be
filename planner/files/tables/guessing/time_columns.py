"""Which columns give a task's time. Numbers that cannot be times go first, then the ingredients of other columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from planner.files.tables.guessing.arithmetic import (
    FACTOR_ROLES,
    Formula,
    are_within,
    constant_ratio,
    could_be,
    formula_of,
    is_running_total,
)
from planner.files.tables.guessing.choices import Choice, Verdict, settled
from planner.files.tables.guessing.columns import MODEL_HEADER, Column, header_kind
from planner.files.tables.guessing.time_rivals import are_readings, is_model, is_numbered, named_like_models, weigh
from planner.files.tables.options import Role
from planner.files.tables.words import mentions, unit_in
from planner.model.errors import listing

_NOT_TIMES = ("other", "count", "quantity", *FACTOR_ROLES)
_OF_A_STUDY = ("standard", "normal", "mean", "observed", "part", "each")
_MOST_COMPARED = 40
_STILL_TO_APPLY = {
    "observed": FACTOR_ROLES,
    "mean": FACTOR_ROLES,
    "normal": ("allowance", "frequency"),
    "each": ("frequency",),
}
"""By the kind of time, the factors that it surely lacks."""
_ALREADY_IN = {"normal": ("rating",), "standard": ("rating", "allowance"), "total": ("frequency",)}
"""By the kind of time, the factors that it surely holds. The user is asked about any other."""


@dataclass
class Times:
    verdict: Verdict
    ingredients: list[int]
    """Columns that lead up to the time, and need not be kept."""


def find_times(columns: Sequence[Column], sheet_name: str) -> Times:
    if any(MODEL_HEADER.fullmatch(column.header) for column in columns):
        ours = [c for c in columns if MODEL_HEADER.fullmatch(c.header) or (c.kind == "time" and not c.quantity)]
        return Times(settled({c.index: "time" for c in ours if c.texts or c.has_broken_cells}), [])
    numeric = [c for c in columns if c.is_numeric or (c.has_broken_cells and not c.texts and says_time(c))]
    _correct_by_cells(numeric)
    possible = _possible_times(numeric)
    if not any(map(says_time, possible)) and (named := [c for c in columns if c.kind == "time" and c not in numeric]):
        # What is wrong with its cells is better said than guessed around.
        return Times(settled({max(named, key=lambda column: len(column.texts)).index: "time"}), [])
    formulas = _formulas(possible, numeric)
    spent = {term for formula in formulas for term in _spent_by(formula, formulas)}
    left = _strongest([column for column in possible if column not in spent] or possible, formulas)
    verdict = weigh(left, header_kind(sheet_name) == "time")
    chosen = [column for column in left if column.index in verdict.roles]
    used = _behind(chosen, formulas)
    if len(chosen) == 1 and (formula := next((f for f in formulas if f.result is chosen[0]), None)):
        verdict.note = f"The time is {chosen[0].label}, which is {formula.in_words}."
    factors = [column for column in numeric if column not in used and column not in left]
    verdict = _with_factors(verdict, left, factors, formulas)
    study = [c for c in numeric if c.quantity in (*_OF_A_STUDY, "rating", "allowance") or c in spent]
    return Times(verdict, [column.index for column in (*used, *study)])


def says_time(column: Column) -> bool:
    return column.quantity not in _NOT_TIMES and (
        column.quantity in _OF_A_STUDY or (column.mentions_time and column.kind != "unused")
    )


def _correct_by_cells(columns: Sequence[Column]) -> None:
    """Corrects what the headers suggest, by the numbers under them.

    A "Time with allowance" is a time, "Allowance (s)" a part of one, and "Activity" not always a rating.
    """
    times = [column for column in columns if says_time(column) and column.values]
    for column in (column for column in columns if column.values):
        as_long = all(median(column.values) >= 0.6 * median(time.values) for time in times)
        in_time = column.mentions_time or unit_in(column.header) or any(constant_ratio(t, column) for t in times)
        if column.quantity == "allowance" and in_time and "%" not in column.header and not column.is_constant:
            column.quantity = "standard" if as_long and column.mentions_time else "part"
        elif column.quantity == "rating" and column.mentions_time:
            column.quantity = "normal"
        elif column.quantity == "rating" and not could_be("rating", column, 0.6):
            column.quantity = "other"
        elif column.quantity in ("machine", "manual") and column.is_count and not column.mentions_time:
            column.quantity = "count"


def _is_pace(column: Column) -> bool:
    """Ratings are judged in fives, round 100."""
    percents = [round(value if value > 3 else 100 * value, 6) for value in column.values]
    return len(percents) > 2 and all(70 <= value <= 135 and value % 5 == 0 for value in percents)


def _possible_times(numeric: Sequence[Column]) -> list[Column]:
    def is_doubtful(column: Column) -> bool:
        if any(is_running_total(column, other) for other in numeric[:_MOST_COMPARED] if other is not column):
            return not says_time(column) or column.rises
        if says_time(column):
            of_station = column.quantity is None and mentions(column.header, "station", "headers")
            return of_station or (column.is_constant and column.quantity is None and not is_model(column))
        if is_model(column):
            return column.is_count
        return column.is_count or column.is_numbering or column.is_constant or _is_pace(column)

    open_to = [
        column
        for column in numeric
        if column.quantity not in _NOT_TIMES and (column.kind is None or column.mentions_time or column.quantity)
    ]
    likely = [column for column in open_to if not is_doubtful(column)]
    named = [column for column in open_to if says_time(column)]
    return (likely if any(map(says_time, likely)) else named or likely) or open_to


def _formulas(possible: Sequence[Column], numeric: Sequence[Column]) -> list[Formula]:
    if len(possible) > _MOST_COMPARED:
        return []
    factors = [
        column
        for column in numeric
        if column.quantity in (None, "count", "quantity", *FACTOR_ROLES)
        and not (says_time(column) or is_model(column) or is_numbered(column, numeric))
    ]
    factors.sort(key=lambda column: (column.quantity is None, column.variety))
    terms = [c for c in numeric if c in possible or (c.quantity in (None, "allowance") and c.kind is None)]
    results = [column for column in possible if not (is_model(column) or is_numbered(column, possible))]
    found = (formula_of(c, possible, factors) or formula_of(c, terms, ()) for c in reversed(results))
    formulas: list[Formula] = []
    for formula in filter(None, found):
        # Rounding can make a formula fit both ways. Sheets are worked from left to right.
        if formula.result not in _behind([*formula.terms, *formula.factors], formulas):
            formulas.append(formula)
    return formulas


def _spent_by(formula: Formula, formulas: Sequence[Formula]) -> Sequence[Column]:
    """The columns that the formula shows not to be the time: as a rule its ingredients, but at times its result."""
    result, terms = formula.result, formula.terms
    factors = {column.quantity for column in formula.factors}
    averaged = any(other.how == "mean" and other.terms == terms for other in formulas)
    if "count" in factors or all(map(is_model, terms)) or (formula.how == "sum" and (averaged or are_readings(terms))):
        return [result]
    if formula.how == "mean":
        return terms if are_within(terms, 1.6, 0.7) or all(t.quantity == "observed" for t in terms) else []
    if terms[0].quantity == "standard" and factors & {"rating", "allowance"} and result.quantity != "standard":
        return [result]
    # A named time gives way to an unknown column only for a reason that we know: the result could be a cost.
    explained = says_time(result) or result.quantity == "total" or bool(factors and None not in factors)
    return [*terms, *formula.factors] if explained or not any(map(says_time, terms)) else []


def _behind(columns: Sequence[Column], formulas: Sequence[Formula]) -> list[Column]:
    """The columns, and all that they were worked out from."""
    found = list(columns)
    for column in found:
        found += [c for f in formulas if f.result is column for c in (*f.terms, *f.factors) if c not in found]
    return found


def _strongest(columns: list[Column], formulas: Sequence[Formula]) -> list[Column]:
    """The columns whose headers call them times, with any that follow one closely or are worked out from one."""
    results = [formula.result for formula in formulas]
    named = [c for c in columns if says_time(c) or (c in results and any(map(says_time, _behind([c], formulas))))]
    models = [column for column in columns if is_model(column) and mentions(column.title, "model")]
    named += models if len(models) > 1 or not named else []
    named = named or [c for c in columns if any(re.search(r"\d ?[^\W\d]|\d:\d", text) for text in c.texts)]
    namesakes = named_like_models(columns)
    named += namesakes if all(column in namesakes for column in named) and named else []
    parts = [column for column in columns if column.quantity in ("part", "machine", "manual")]

    def is_rival(column: Column) -> bool:
        close = column.kind != "unused" and any(are_within([column, time], 1.5, 0.8) for time in named)
        beside_parts = len(parts) > 1 and column in parts
        among_parts = bool(parts) and all(time in parts for time in named) and column.kind != "unused"
        return (close and len(column.values) > 2) or beside_parts or among_parts

    return [column for column in columns if column in named or is_rival(column)] if named else columns


def _with_factors(
    verdict: Verdict, times: Sequence[Column], others: Sequence[Column], formulas: Sequence[Formula]
) -> Verdict:
    """Adds the rating, allowance and frequency that the time does not yet hold, or asks whether it does."""
    choices = []
    for choice in verdict.choices:
        chosen = [column for column in times if column.index in choice.roles]
        is_mean = "reading" in choice.roles.values() or any(f.how == "mean" and f.result in chosen for f in formulas)
        stage = chosen[0].quantity or ("mean" if is_mean else "")
        open_factors = {
            column: role
            for column in others
            if (role := _factor_role(column, stage)) and role not in _ALREADY_IN.get(stage, ())
        }
        applied = choice.roles | {column.index: role for column, role in open_factors.items()}
        if all(
            role == column.quantity and role in _STILL_TO_APPLY.get(stage, ()) for column, role in open_factors.items()
        ):
            choices.append(Choice(choice.text, applied))
            continue
        labels = listing(column.label for column in open_factors)
        choices += [
            Choice(f"{choice.text}, with {labels} applied", applied),
            Choice(f"{choice.text} alone", choice.roles),
        ]
        verdict.question = verdict.question or f"Is {labels} still to be applied to the time?"
    return Verdict(choices, verdict.question, verdict.note)


def _factor_role(column: Column, stage: str) -> Role | None:
    if set(column.values) <= {1, 100} or not any(column.values):
        return None
    if column.quantity == "quantity" and stage == "each":
        return "frequency"
    if column.quantity is None and column.kind is None and _is_pace(column):
        return "rating"
    return next((role for role in FACTOR_ROLES if role == column.quantity), None)

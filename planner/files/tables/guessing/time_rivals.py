"""What several columns of times are to each other: models, parts, readings, or rivals that the user must settle."""

import re
from collections.abc import Sequence

from planner.files.tables.guessing.arithmetic import are_inverse, are_within, constant_ratio
from planner.files.tables.guessing.choices import Choice, Verdict
from planner.files.tables.guessing.columns import Column
from planner.files.tables.options import Role
from planner.files.tables.words import mentions, simplified, unit_in, without_unit
from planner.model.errors import listing

_PARTS = ("part", "machine", "manual")
_MOST_OFFERED = 4


def weigh(columns: Sequence[Column], on_sheet_of_times: bool) -> Verdict:
    columns = _without_copies(columns)
    if not columns:
        return Verdict()
    labels = listing(column.label for column in columns)
    models = _all_as(columns, "time", f"A model in each of {labels}")
    parts = _all_as(columns, "time_part", f"The sum of {labels}")
    readings = _all_as(columns, "reading", f"The mean of {labels}")
    singles = [_all_as([column], "time", column.label) for column in reversed(columns)]
    kinds = {column.quantity for column in columns}
    if len(columns) == 1:
        return Verdict(singles)
    if are_readings(columns):
        return Verdict([readings])
    if _are_models(columns, on_sheet_of_times):
        return Verdict([models])
    if _take_turns(columns) or kinds <= {"part", "manual"}:
        return Verdict([parts])
    if len(named_like_models(columns)) == len(columns):
        question = f"{labels} look like the times of several models. What are they?"
        return Verdict([models, *singles[:_MOST_OFFERED], parts, readings], question)
    if fewer := _outranking(columns):
        verdict = weigh(fewer, on_sheet_of_times)
        verdict.note = f"Of {labels}, the time is in {listing(column.label for column in fewer)}."
        return verdict
    if kinds <= set(_PARTS):
        # The operator may stand by the machine, or go on while it runs.
        by_hand = [column for column in columns if column.quantity != "machine"] or columns[:1]
        choices = [parts, _all_as(by_hand, "time_part", f"Only {listing(column.label for column in by_hand)}")]
    elif are_within(columns, 1.6, 0.7):
        together = [readings, models] if len(columns) > 2 else [models, readings]
        choices = [*together, *singles[:_MOST_OFFERED]] if kinds == {None} else [*singles[:_MOST_OFFERED], *together]
    else:
        choices = [*singles[:_MOST_OFFERED], parts, models]
    return Verdict(choices, f"Going by the cells, the time could be in {labels}. Which is it?")


def _all_as(columns: Sequence[Column], role: Role, text: str) -> Choice:
    return Choice(text, {column.index: role for column in columns})


def is_model(column: Column) -> bool:
    """By its header: "Model A", "Time B", or a name under "Variants"."""
    words = without_unit(column.header).split()
    lettered = bool(words) and re.fullmatch("[a-z]", words[-1]) and (len(words) == 1 or column.mentions_time)
    named = mentions(column.title, "model") and column.quantity not in ("mean", "total")
    return named or bool(lettered and re.search(r"(?<![^\W_])[A-Z](?![\w.])", column.header))


def named_like_models(columns: Sequence[Column]) -> list[Column]:
    """Those headed by just a name and the same unit. Basic and Standard are a study's words, but also products'."""
    named = [
        column
        for column in columns
        if unit_in(column.header)
        and column.quantity in (None, "normal", "standard")
        and column.kind in (None, "time")
        and (name := without_unit(column.header))
        and (len(name.split()) == 1 if column.quantity else not mentions(name, "time", "headers"))
        and not is_numbered(column, columns)
    ]
    plain = [column for column in named if column.quantity is None]
    alike = len(plain) > 1 or any(_share_times([own, other]) for own in plain for other in named if other is not own)
    return named if alike and len({unit_in(column.header) for column in named}) == 1 else []


def is_numbered(column: Column, among: Sequence[Column]) -> bool:
    """One of a series, such as T1, T2 and T3, or of columns that share one header."""
    stem = stem_of(column)
    return stem is not None and sum(stem_of(other) == stem for other in among) > 1


def stem_of(column: Column) -> str | None:
    return re.sub(r"\d+ ?(st|nd|rd|th)?", "0", simplified(column.header)) if column.header else None


def are_readings(columns: Sequence[Column]) -> bool:
    """Readings of one task differ little. So may models, so a header has to say it, or there must be many."""
    said = all(
        c.quantity == "observed" or re.search(r"\b(cycle|ciclo|zyklus) \d", simplified(c.header)) for c in columns
    )
    series = all(is_numbered(column, columns) and not mentions(column.title, "model") for column in columns)
    many = len(columns) >= 5 and not any(0 in c.values or _is_code(c) for c in columns) and not _share_times(columns)
    return series and (said or many) and are_within(columns, 1.6, 0.7)


def _are_models(columns: Sequence[Column], on_sheet_of_times: bool) -> bool:
    """Whether headers or cells show that these are the times of models. Merely being alike is not enough."""
    if len({column.header for column in columns} - {""}) < len(columns):
        return False
    if all(map(is_model, columns)):
        return True
    kinds = {column.quantity for column in columns}
    if len(kinds) > 1 or not kinds <= {None, "standard"}:
        return False
    rows = list(zip(*(column.numbers for column in columns), strict=True))
    left_out, shared = any(any(row) and not all(row) for row in rows), _share_times(columns)
    numbered = any(is_numbered(column, columns) for column in columns)
    if all(map(_is_code, columns)) and not (numbered and len(columns) > 2 and are_within(columns, 1.6, 0.7)):
        return True
    if not are_within(columns, 2, 0.6):
        return False
    if numbered:
        return any(0 in row and any(row) for row in rows)
    headed_alike = all(c.mentions_time and (c.band or len(without_unit(c.header).split()) > 1) for c in columns)
    # A fixed ratio is more likely an allowance than a model.
    scaled = constant_ratio(columns[0], columns[1]) is not None
    return on_sheet_of_times or (shared and left_out) or (headed_alike and (shared or left_out or not scaled))


def _is_code(column: Column) -> bool:
    """Such as LX-2. T1 and X1 are how readings and parts of a time are headed."""
    is_coded = re.fullmatch(r"(?=.*[A-Z])(?=.*\d)[A-Z\d][A-Z\d/_.-]*(?: .*)?", column.header)
    return bool(is_coded) and not re.fullmatch(r"[tx] \d\d?", without_unit(column.header))


def _share_times(columns: Sequence[Column]) -> bool:
    """Models have many tasks in common, which take exactly as long."""
    rows = list(zip(*(column.numbers for column in columns), strict=True))
    return 4 * sum(len(set(row)) == 1 for row in rows) >= len(rows)


def _take_turns(columns: Sequence[Column]) -> bool:
    """Each task's time is in just one of them."""
    counts = [sum(map(bool, row)) for row in zip(*(column.numbers for column in columns), strict=True)]
    return max(counts, default=0) == 1 and all(c.mentions_time or c.quantity in _PARTS for c in columns)


def _outranking(columns: Sequence[Column]) -> list[Column]:
    """The columns that win over the rest, if any do: models over their summary, a standard time over the steps of its
    study, and a mean over its readings.
    """
    timed = [column for column in columns if column.quantity in ("mean", "observed", "normal", "standard")]
    ranks = (
        [c for c in columns if is_model(c)] if all(is_model(c) or c.quantity for c in columns) else [],
        [c for c in columns if c.quantity == "standard" and not any(are_inverse(c, t) for t in timed)],
        [c for c in columns if c.quantity == "mean"]
        if are_readings([c for c in columns if c.quantity not in ("mean", "version", "total")])
        else [],
    )
    return next((fewer for fewer in ranks if 0 < len(fewer) < len(columns)), [])


def _without_copies(columns: Sequence[Column]) -> list[Column]:
    """The same time twice, or in another unit, is one time."""

    def is_copy(column: Column, of: Column) -> bool:
        if is_model(column) or (is_numbered(column, columns) and column.header != of.header):
            return False
        units = {unit_in(column.header), unit_in(of.header)}
        if len(units - {None}) == 2 and without_unit(column.header) == without_unit(of.header):
            return True
        if column.quantity in _PARTS or not column.values:
            return False
        ratio = constant_ratio(of, column) or 1
        converted = len(units) == 2 and any(abs(max(ratio, 1 / ratio) / r - 1) < 0.03 for r in (60, 27.78, 1667, 3600))
        return converted or (column.numbers == of.numbers and len(column.values) > 2)

    kept: list[Column] = []
    for column in sorted(columns, key=lambda c: (c.quantity != "standard", unit_in(c.header) is None)):
        if not any(is_copy(column, other) for other in kept):
            kept.append(column)
    return sorted(kept, key=lambda column: column.index)

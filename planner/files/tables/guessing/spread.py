"""The columns that say how much a time varies. A header proposes one, and the cells tell a percentage from a time."""

from collections.abc import Sequence
from statistics import fmean, median

from planner.files.tables.guessing.arithmetic import are_within, formula_of
from planner.files.tables.guessing.choices import Choice, Verdict, settled
from planner.files.tables.guessing.columns import MODEL_HEADER, Column
from planner.files.tables.guessing.study_words import speaks_of
from planner.files.tables.guessing.time_rivals import are_readings, is_model, stem_of
from planner.files.tables.options import Role
from planner.files.tables.words import mentions, unit_in
from planner.model.errors import listing

_TOPICS = ("relative_deviation", "deviation", "spread")
_MOST_PERCENT = 100


def spread_columns(columns: Sequence[Column]) -> list[Column]:
    """They are set aside first, lest they be taken for a model's times or for links."""
    return [c for c in columns if c.is_numeric and not MODEL_HEADER.fullmatch(c.header) and _topic(c)]


def _topic(column: Column) -> str | None:
    if speaks_of(column.title, "initials") and mentions(column.title, "model"):
        return None
    return next((own for own in _TOPICS if speaks_of(column.header, own) or speaks_of(column.band, own)), None)


def find_spread(spreads: Sequence[Column], free: Sequence[Column], of_times: Verdict) -> list[Verdict]:
    """`free` holds the columns that the time was chosen from."""
    times = [column for column in free if of_times.roles.get(column.index) in ("time", "reading", "time_part")]
    if not times:
        return []
    contested = {at for choice in of_times.choices for at in choice.roles}
    others = [column for column in free if column.is_numeric and column.index not in contested]
    observed = (
        []
        if len(times) > 1
        else _readings(others, free, times[0]) or (_observed_mean(others, times[0]) * bool(spreads))
    )
    verdicts = [settled({column.index: "observed" for column in observed})]
    # A deviation with a sign is the distance from a target.
    spreads = [column for column in spreads if min(column.values, default=-1) >= 0]
    if namesakes := [c for c in spreads if "time" in of_times.roles.values() and _may_be_model(c, times)]:
        labels = listing(column.label for column in namesakes)
        model = Choice("A model's times", {column.index: "time" for column in namesakes})
        question = f"The numbers in {labels} are about as large as the times. What are they?"
        return [*verdicts, Verdict([*_meanings(namesakes), model], question)]
    has_target = any(column.quantity == "version" and column.is_numeric for column in free)
    roles = {column: _role(column, observed or times, has_target=has_target) for column in spreads}
    for role in ("deviation", "variation"):
        if own := [column for column in spreads if roles[column] == role]:
            return [*verdicts, settled({column.index: role for column in own})]
    if spreads:
        question = f"Does {spreads[0].label} say how much a task's time varies? Unless you say, it is not used."
        verdicts.append(Verdict(question=question, open=_meanings(spreads[:1])))
    return verdicts


def _meanings(columns: Sequence[Column]) -> list[Choice]:
    return [
        Choice("A standard deviation, in the time's unit", {column.index: "deviation" for column in columns}),
        Choice("A percentage of the time", {column.index: "variation" for column in columns}),
    ]


def _says_percent(column: Column) -> bool:
    return any(mark in text for mark in "%％" for text in (column.title, *column.texts))


def _may_be_model(column: Column, times: Sequence[Column]) -> bool:
    """SD, CV and Sigma are also names that products have."""
    is_close = any(are_within([column, time], 1.6, 0.8) for time in times)
    return is_close and speaks_of(column.header, "initials") and not _says_percent(column)


def _role(column: Column, times: Sequence[Column], *, has_target: bool) -> Role | None:
    topic = _topic(column)
    if topic == "spread" and has_target:
        return None
    if topic == "relative_deviation" or _says_percent(column):
        return "variation"
    if unit_in(column.title) or any(map(unit_in, column.texts)):
        return "deviation"
    # Hardly any task's standard deviation is above its mean.
    rows = [(own, row) for own, *row in zip(*(c.numbers for c in (column, *times)), strict=True) if own and any(row)]
    is_too_large = 5 * sum(own > fmean(filter(None, row)) for own, row in rows) > len(rows)
    if topic == "deviation":
        return None if is_too_large else "deviation"
    return "variation" if is_too_large and max(column.values) <= _MOST_PERCENT else None


def _readings(others: Sequence[Column], free: Sequence[Column], time: Column) -> list[Column]:
    """The stopwatch readings on a sheet that has already worked the time out from them."""
    series: dict[str | None, list[Column]] = {}
    for column in others:
        if column.header and column.quantity in (None, "observed") and not is_model(column):
            series.setdefault(stem_of(column), []).append(column)

    def are_averaged(own: list[Column]) -> bool:
        formulas = (formula_of(column, own, ()) for column in free if column.quantity == "mean")
        return are_within(own, 1.6, 0.7) and any(f and f.how == "mean" and len(f.terms) == len(own) for f in formulas)

    def lead_to_time(own: list[Column]) -> bool:
        """The columns of a precedence matrix are numbered too, and alike."""
        return are_readings(own) and (own[0].quantity == "observed" or _follows(time, own))

    return next((own for own in series.values() if len(own) > 1 and (lead_to_time(own) or are_averaged(own))), [])


def _follows(time: Column, readings: Sequence[Column]) -> bool:
    """In most rows it is about the same multiple of their mean, whatever its unit."""
    if all(column.is_count for column in readings):
        return False
    rows = zip(*(column.numbers for column in (time, *readings)), strict=True)
    ratios = [own / fmean(taken) for own, *row in rows if own and (taken := [n for n in row if n and n > 0])]
    usual = median(ratios or [0])
    return sum(usual / 1.3 <= ratio <= usual * 1.3 for ratio in ratios) >= 0.7 * len(time.values)


def _observed_mean(others: Sequence[Column], time: Column) -> list[Column]:
    """A study's deviation is of the times as they were observed, before any rating or allowance."""
    stages = () if time.quantity in ("mean", "observed") else ("mean", "observed")
    return [column for stage in stages for column in others if column.quantity == stage][:1]

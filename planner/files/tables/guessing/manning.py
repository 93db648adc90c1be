"""The columns about how tasks are manned and what they burden a station with. Only a header can propose these."""

import re
import unicodedata
from collections.abc import Sequence

from planner.files.tables.grid import text_of
from planner.files.tables.guessing.choices import Choice, Verdict, settled
from planner.files.tables.guessing.columns import Column, is_nothing
from planner.files.tables.guessing.keys import LIST_ROLES, named_in, plain_id
from planner.files.tables.guessing.study_words import speaks_of
from planner.files.tables.options import Role
from planner.files.tables.words import is_word, unit_in
from planner.model.limits import MAX_COPIES, MAX_OPERATORS_PER_WORKPLACE

BURDEN_HEADER = re.compile(r"Burden: (.+)", re.DOTALL)
"""How our own tables head a burden of any name."""
_HIGHEST_SCORE = 50
"""A rating beyond this is more likely a pace in percent."""
_PLAIN = re.compile(r"(\d{0,12}[.,]?\d{1,20}(?:[eE][-+]?\d\d?)?) ?([^\W\d]{1,6}[23]?)?")


def plain_amount(text: str) -> re.Match[str] | None:
    """Its groups are the digits and any unit."""
    return _PLAIN.fullmatch(unicodedata.normalize("NFKC", text))


def declared_roles(columns: Sequence[Column]) -> dict[int, Role]:
    """Those whose headers leave no doubt. They are set aside first, lest they be taken for times or for links."""
    roles: dict[int, Role] = {}
    for column in (column for column in columns if column.texts):
        role = _declared(column)
        if role and (role == "burden" or role not in roles.values()):
            roles[column.index] = role
    return roles if len(roles) < len(columns) else {}


def _declared(column: Column) -> Role | None:
    header = column.header
    if BURDEN_HEADER.fullmatch(header):
        return "burden"
    if column.mentions_time or column.kind in LIST_ROLES:
        return None
    if speaks_of(header, "copies") and column.is_numeric:
        return "max_copies"
    of_people = speaks_of(header, "people") or speaks_of(header, "person")
    if speaks_of(header, "two_people") or (of_people and speaks_of(header, "at_once")):
        is_ticked = all(is_word(text, "yes") or is_word(text, "no") or is_nothing(text) for text in column.texts)
        return "people" if is_ticked or (column.is_numeric and column.step == 1) else None
    if speaks_of(header, "starts_with"):
        return "simultaneous"
    return "burden" if column.is_numeric and _is_burden(column) else None


def _is_burden(column: Column) -> bool:
    """Whether the header names a burden. A workload in seconds, an allowance or an area's number is none."""
    is_score = column.quantity == "rating" and max(column.values) <= _HIGHEST_SCORE
    if unit_in(column.header) or column.kind in ("id", "station"):
        return False
    if not (is_score or column.quantity in (None, "other", "count", "total")):
        return False
    is_measured = column.step < 1 or not column.rises
    return speaks_of(column.header, "burden") or (speaks_of(column.header, "area") and is_measured)


def borne_out(roles: dict[int, Role], columns: Sequence[Column], key: Column | None) -> Verdict:
    """Once the ids are known: a column of tasks that start together must name some."""
    names = map(text_of, key.cells) if key else map(str, range(1, len(columns[0].cells) + 1))
    ids = dict.fromkeys(map(plain_id, names), 0)

    def holds(column: Column) -> bool:
        return any(task for text in column.texts for task in named_in(text, ids))

    return settled(
        {at: role if role != "simultaneous" or holds(columns[at]) else "extra" for at, role in roles.items()}
    )


def head_counts(free: Sequence[Column], times: Sequence[Column]) -> Verdict:
    """Finds the column with the people on each task, and decides how they work.

    Each takes a piece of their own in a sewing line's operation bulletin, or if they come in fractions. Elsewhere they
    may as well be lifting one thing together, so the column is only kept, and the user is offered both meanings.
    """
    counts = [column for column in free if _is_count(column)]
    helpers = [column for column in counts if speaks_of(column.title, "helper")]
    people = [c for c in counts if c not in helpers and (speaks_of(c.title, "people") or speaks_of(c.header, "person"))]
    machines = [c for c in counts if c.quantity == "count" and c.kind == "equipment"]
    # Of a worked-out count and an allotted one, the allotted comes later and is rounder.
    main = max(people or machines, key=lambda column: (column.step, column.index), default=None)
    if main is None:
        return Verdict()
    # A helper counts where some operations have only helpers, and so helpers do not just lend a hand.
    added = [c for c in helpers if any(own and not other for own, other in zip(c.numbers, main.numbers, strict=True))]
    roles: dict[int, Role] = {column.index: "head_count" for column in (main, *added[-1:])}
    if all(value in (0, 1) for column in (main, *added[-1:]) for value in column.values):
        return Verdict()
    in_bulletin = any(speaks_of(column.title, "bulletin") for column in times)
    if in_bulletin or main.step < 1 or not people or max(main.values) > MAX_OPERATORS_PER_WORKPLACE:
        return settled(roles)
    choices = [
        Choice("Each on their own piece", roles),
        Choice("Together on one piece", {main.index: "people"}),
    ]
    return Verdict(question=f"How do the people in {main.label} work? Unless you say, it is not used.", open=choices)


def _is_count(column: Column) -> bool:
    readable = all(is_nothing(text) or plain_amount(text) for text in column.texts)
    plain = column.is_numeric and readable and not (column.has_broken_cells or column.mentions_time)
    named = column.quantity == "count" or (column.quantity in (None, "manual") and speaks_of(column.header, "person"))
    return plain and named and column.kind != "id" and all(0 <= value <= MAX_COPIES for value in column.values)


def operators_within(roles: Sequence[Role], columns: Sequence[Column]) -> Verdict:
    """Finds a column of operators beside the column of stations, if it tells several apart at some station."""
    named = [c for c in columns if c.kind == "station" and roles[c.index] in ("station", "extra") and c.texts]
    people = [column for column in named if speaks_of(column.header, "person") and column.quantity != "count"]
    places = [column for column in named if not speaks_of(column.header, "person")]
    if len(people) != 1 or len(places) != 1 or "station" not in (roles[people[0].index], roles[places[0].index]):
        return Verdict()
    (who,), (where,) = people, places
    pairs = {pair for pair in zip(where.cells, who.cells, strict=True) if "" not in pair}
    # Small numbers that recur at several stations are head counts.
    if len(pairs) == len({place for place, _ in pairs}) or (who.is_numeric and len(pairs) > len(set(who.texts))):
        return Verdict()
    return settled({where.index: "station", who.index: "operator"})

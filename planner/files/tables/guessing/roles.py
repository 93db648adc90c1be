"""The columns beside ids, lists and times. A header proposes a role, and the cells must bear it out."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import cast

from planner.files.tables.grid import text_of
from planner.files.tables.guessing.choices import Choice, Verdict, settled
from planner.files.tables.guessing.columns import Column, is_nothing
from planner.files.tables.guessing.keys import Keys
from planner.files.tables.guessing.study_words import speaks_of
from planner.files.tables.options import Role
from planner.files.tables.words import is_word, kind_of_word, mentions

_REPEATABLE = ("groups", "key_points")
_TELL_ROWS_APART = ("equipment", "assistant", "line", "model")


def other_roles(columns: Sequence[Column], keys: Keys) -> list[Verdict]:
    roles: dict[int, Role] = {}
    for column in columns:
        role = _role(column, columns, keys) if column.texts or column.has_broken_cells else None
        if role and (role in _REPEATABLE or role not in roles.values()):
            roles[column.index] = role
    if "station" not in roles.values():
        roles = {at: role for at, role in roles.items() if role not in ("position", "leg")}
    free = [column for column in columns if column.index not in roles and column.texts]
    verdicts = [_side_in_initials(free) if "side" not in roles.values() else Verdict()]
    if keys.id and not set(roles.values()) & set(_TELL_ROWS_APART):
        verdicts.append(_what_tells_rows_apart(keys.id, free))
    taken = {at for verdict in verdicts for choice in verdict.choices for at in choice.roles}
    if name := _name([column for column in free if column.index not in taken], keys):
        roles[name.index] = "name"
    return [settled(roles), *verdicts]


def _role(column: Column, columns: Sequence[Column], keys: Keys) -> Role | None:
    kind, texts = column.kind, [text for text in column.texts if not is_nothing(text)]
    if speaks_of(column.header, "key_points"):
        return "key_points"
    if speaks_of(column.header, "level") and _is_outline(column):
        return "level"
    if _is_side(column, texts):
        return "side"
    if texts and not column.is_numeric and (kind == "value" or all(kind_of_word(t, "values") for t in texts)):
        return "value" if any(kind_of_word(text, "values") for text in texts) else None
    if texts and all(kind_of_word(text, "units") for text in texts) and max(map(len, texts)) > 2:
        return "unit"
    if keys.id and kind in (None, "name") and mentions(column.header, "model") and _tells_apart(keys.id, column):
        return "model" if not column.is_numeric or keys.id.variety < 0.7 else None
    if column.is_numeric and (column.mentions_time or column.quantity == "count"):
        return None
    fits = {
        "station": lambda: _is_station(column, keys),
        "equipment": lambda: _is_equipment(column, keys),
        "assistant": lambda: _is_assistant(column, columns, keys),
        "line": lambda: not (column.is_numeric and column.variety == 1 and len(texts) > 2),
    }
    if kind in ("groups", "position", "leg", "pin") or (kind in fits and fits[kind]()):
        return cast(Role, kind)
    return None


def _sides(texts: Sequence[str]) -> set[str | None]:
    return {kind_of_word(text, "sides") for text in set(texts)}


def _is_side(column: Column, texts: Sequence[str]) -> bool:
    sides = _sides(texts)
    if column.kind == "side":
        return sides != {None} or len(texts) < 3
    if None in sides or not sides & {"L", "R"} or column.quantity == "manual":
        return False
    # Initials other than L and R may stand for anything, such as direct and indirect.
    spelt = all(len(text) > 1 or text.upper() in "LRE" or text > "\u2e80" for text in texts)
    return column.kind == "position" or (spelt and sides >= {"L", "R"})


def _side_in_initials(columns: Sequence[Column]) -> Verdict:
    for column in columns:
        sides = _sides([text for text in column.texts if not is_nothing(text)])
        if column.kind is None and column.quantity is None and None not in sides and sides >= {"L", "R"}:
            choices = [Choice("Left and right", {column.index: "side"}), Choice("No side", {column.index: "extra"})]
            return Verdict(choices, f"Does {column.label} give the side of the line?")
    return Verdict()


def _is_outline(column: Column) -> bool:
    """Codes such as 1.2.4, or levels that go down one at a time."""
    coded = any("." in text for text in column.texts)
    return coded or (column.is_numeric and column.variety < 1 and all(b <= a + 1 for a, b in pairwise(column.values)))


def _is_station(column: Column, keys: Keys) -> bool:
    """Under "Operator", numbers are stations only if the work flows through them."""
    if not column.is_numeric or not speaks_of(column.header, "person"):
        return True
    if column.step < 1 or min(column.values) < 1 or len(set(column.values)) == 1:
        return False
    at = dict(enumerate(column.numbers))
    steps = [(at.get(a) or 0, at.get(b) or 0) for a, b in keys.links]
    return column.rises or not column.is_count or (len(steps) > 3 and all(a <= b for a, b in steps))


def _is_equipment(column: Column, keys: Keys) -> bool:
    if column.header == "Equipment" or (keys.id and _tells_apart(keys.id, column)):
        return True
    if column.is_numeric:
        return column.step == 1 and min(column.values) >= 100
    # One "machine" for every task names the bench, and is no choice.
    return not (column.is_constant and len(column.texts) >= 0.8 * len(column.cells))


def _is_assistant(column: Column, columns: Sequence[Column], keys: Keys) -> bool:
    if not column.is_numeric:
        return True
    counted = any(
        c.is_numeric and (c.quantity == "count" or (c.is_count and speaks_of(c.header, "person")))
        for c in columns
        if c is not column
    )
    says_whether = all(is_word(text, "yes") or is_word(text, "no") for text in column.texts)
    return says_whether and (not counted or bool(keys.id and _tells_apart(keys.id, column)))


def _tells_apart(key: Column, column: Column) -> bool:
    """Whether tasks have several rows each, which differ in this column."""
    pairs, task, label = [], "", ""
    for own, cell in zip(key.cells, column.cells, strict=True):
        if own != "" or cell != "":
            # Either may be written only on the first of the rows that share it.
            task, label = text_of(own) or task, text_of(cell) or label
            pairs.append((task, text_of(cell), label))
    return len({task for task, _, _ in pairs}) < len(set(pairs)) >= 0.9 * len(pairs)


def _what_tells_rows_apart(key: Column, columns: Sequence[Column]) -> Verdict:
    for column in columns:
        uses = Counter(column.texts)
        is_label = not column.is_numeric and 1 < len(uses) <= len(column.cells) / 2 and key.variety < 0.8
        if is_label and column.kind is None and _tells_apart(key, column):
            roles: tuple[Role, ...] = ("model", "equipment", "line")
            choices = [Choice(f"{column.label} is the {role}", {column.index: role}) for role in roles]
            return Verdict(choices, f"Tasks have several rows, which differ in {column.label}. What does it name?")
    return Verdict()


def _name(columns: Sequence[Column], keys: Keys) -> Column | None:
    def merit(column: Column) -> tuple[bool, bool, bool, bool, float]:
        length = sum(map(len, column.texts)) / len(column.cells)
        named, of_parts = column.kind in ("name", "task"), speaks_of(column.header, "material")
        return named and not of_parts, column.variety > 0.4, column.kind == "name", length > 4, -column.index

    id_is_name = keys.id is not None and sum(" " in text for text in keys.id.texts) * 2 > len(keys.id.texts)
    possible = [
        column
        for column in columns
        if column.kind == "name"
        or (column.kind == "task" and not column.is_numeric)
        or (column.kind is None and not (column.is_numeric or id_is_name) and _reads_as_names(column))
    ]
    return max(possible, key=merit, default=None)


def _reads_as_names(column: Column) -> bool:
    worded = sum(isinstance(cell, str) and sum(map(str.isalpha, cell)) > 1 for cell in column.cells)
    return worded >= 0.7 * len(column.cells) and column.variety > 0.3 and not speaks_of(column.header, "material")

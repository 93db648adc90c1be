"""Finds the ids and the precedence lists, which prove each other: the id is the column that the lists refer to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from planner.files.tables.grid import Cell, Sheet, text_of
from planner.files.tables.guessing.choices import Choice, Verdict
from planner.files.tables.guessing.columns import Column, is_nothing
from planner.files.tables.guessing.study_words import speaks_of
from planner.files.tables.options import Role
from planner.files.tables.words import mentions

LIST_ROLES: tuple[Role, ...] = ("predecessors", "successors")
_MOST_KEYS, _MOST_LISTS = 8, 40


def plain_id(text: str) -> str:
    return match[1] if (match := re.fullmatch(r"0*(\d+)(?:\.0)?", text)) else text.casefold()


@lru_cache(maxsize=4096)
def _items(text: str) -> tuple[str, ...]:
    parts = (part.strip(" '\"") for part in re.split(r"[,;|\n、，]", text.strip("[](){}")))
    return tuple(plain_id(part) for part in parts if part)


def named_in(cell: Cell, ids: dict[str, int]) -> list[str | None]:
    """The ids that a list seems to name, with None for what is no id. Looser than the reading of the list."""
    if (whole := plain_id(text_of(cell))) in ids:
        return [whole]
    found: list[str | None] = []
    for item in _items(text_of(cell)):
        if item in ids:
            found.append(item)
        elif not is_nothing(item):
            item = re.sub(r"(?<=\d)[a-z]{2}(?: ?[-+].*)?$", "", item)
            pieces = list(item) if item.isalpha() and len(item) < 6 else re.split(r"[\s/&+]+", item)
            if not any(piece in ids for piece in pieces):
                pieces = re.split(r"[-–~.]+", item)
            hits = [piece for piece in map(plain_id, pieces) if piece in ids]
            found += hits if 2 * len(hits) > len(pieces) else [None]
    return found


@dataclass
class _Fit:
    """How well a column reads as lists of the ids in another."""

    column: Column
    links: list[tuple[int, int]] = field(default_factory=list)
    """The row that names a task, and the row of that task."""
    misses: int = 0
    longest: int = 0

    @property
    def share(self) -> float:
        """Of all that the lists name, the share that is another row's id."""
        return sum(own != named for own, named in self.links) / max(1, len(self.links) + self.misses)

    @property
    def backward(self) -> float:
        """The share of the links that name an earlier row."""
        return sum(named < own for own, named in self.links) / max(1, len(self.links))

    @property
    def role(self) -> Role:
        by_cells: Role = "predecessors" if self.backward >= 0.5 else "successors"
        return next((role for role in LIST_ROLES if role == self.column.kind), by_cells)

    @property
    def is_plain(self) -> bool:
        """Whether these are plainly lists. Several ids in a cell, or ids that are not numbers, are no accident."""
        some_text = self.longest > 1 or not self.column.is_numeric
        return some_text and self.share >= (0.9 if self.column.is_numeric else 0.7)

    @property
    def convinces(self) -> bool:
        """Lone numbers could as well be times or counts, unless all are ids and all point one way."""
        few = len({named for _, named in self.links}) < min(3, len(self.column.cells) // 2)
        return self.is_plain or (self.share == 1 and self.backward in (0, 1) and not few)


@dataclass
class Keys:
    """One reading of the ids and lists."""

    id: Column | None
    """None for the numbers of the rows."""
    lists: list[_Fit]
    merit: tuple[float, ...] = ()

    @property
    def roles(self) -> dict[int, Role]:
        roles: dict[int, Role] = {fit.column.index: fit.role for fit in self.lists}
        return roles | ({self.id.index: "id"} if self.id else {})

    @property
    def links(self) -> set[tuple[int, int]]:
        """Rows of the sample, the earlier task first."""
        return {(b, a) if fit.role == "predecessors" else (a, b) for fit in self.lists for a, b in fit.links}

    @property
    def is_proved(self) -> bool:
        return any(fit.is_plain for fit in self.lists)


def find_keys(sheet: Sheet, first_row: int, columns: Sequence[Column], elsewhere: set[str]) -> tuple[Keys, Verdict]:
    """`elsewhere` is what other sheets or a file of links mention."""
    possible = [column for column in columns if _could_be_id(column)]
    possible.sort(key=lambda column: column.kind not in ("id", "task"))
    # Where tasks have numbers of their own, a list that misses them is at fault, and does not count rows.
    numbered = any(c.kind in ("id", "task") and c.is_numeric and _looks(c, set()) > 0 for c in possible)
    candidates = [*possible[:_MOST_KEYS], *[None] * (not numbered)]
    readings = [_reading(sheet, first_row, key, columns, elsewhere) for key in candidates]
    best = max(readings, key=lambda keys: keys.merit)
    rivals = [keys for keys in readings if keys.id and keys.merit[:-1] == best.merit[:-1] and keys.links != best.links]
    if rivals and best.id:
        choices = [Choice(f"The ids are {k.id.label}", k.roles) for k in (best, *rivals) if k.id]
        return best, Verdict(choices, "The lists could refer to more than one column. Which holds the ids?")
    return best, _direction(best)


def _direction(keys: Keys) -> Verdict:
    verdict = Verdict([Choice("", keys.roles)])
    for fit in (fit for fit in keys.lists if fit.column.kind not in LIST_ROLES):
        at, label = fit.column.index, fit.column.label
        if 0.2 < fit.backward < 0.8:
            roles = sorted(LIST_ROLES, key=lambda role: role != fit.role)
            choices = [Choice(f"{label} lists {role}", keys.roles | {at: role}) for role in roles]
            return Verdict(choices, f"Do the tasks in {label} come before or after the task of their row?")
        rows = "earlier" if fit.role == "predecessors" else "later"
        verdict.note += f"The cells of {label} name {rows} rows, and were read as {fit.role}. "
    return verdict


def _is_named_list(column: Column) -> bool:
    """Whether the header says predecessors or successors. Numbers under "Time after" are times all the same."""
    return column.kind in LIST_ROLES and not (column.mentions_time and column.is_numeric)


def _could_be_id(column: Column) -> bool:
    if _is_named_list(column) or column.mentions_time:
        return False
    return 3 * len(column.texts) >= len(column.cells) and (bool(column.texts) or column.has_broken_cells)


def _reading(sheet: Sheet, first_row: int, key: Column | None, columns: Sequence[Column], elsewhere: set[str]) -> Keys:
    count = len(columns[0].cells)
    own = [plain_id(text_of(cell)) for cell in key.cells] if key else [str(n + 1) for n in range(count)]
    rest = range(first_row, len(sheet.rows))
    every = (text_of(sheet.rows[row][key.index]).casefold() if key else str(row - first_row + 1) for row in rest)
    ids = dict.fromkeys(every, count) | {task: row for row, task in reversed(list(enumerate(own)))}
    ids.pop("", None)
    named = [_fit(column, own, ids) for column in columns if _is_named_list(column)]
    unnamed = [
        c for c in columns if c is not key and c.texts and c.kind in (None, "task", "id") and not c.mentions_time
    ]
    has_lists = any(fit.column.texts for fit in named)
    fits = [_fit(column, own, ids) for column in unnamed[:_MOST_LISTS]] if key or not has_lists else []
    keys = Keys(key, _with_unnamed(named, [fit for fit in fits if key or fit.is_plain], sheet))
    hits = sum(fit.share * (len(fit.links) + fit.misses) for fit in keys.lists)
    share = hits / max(1, sum(len(fit.links) + fit.misses for fit in keys.lists))
    one_way = bool(hits) and all(fit.backward in (0, 1) for fit in keys.lists)
    looks = _looks(key, elsewhere if not has_lists else set()) if key else 0
    # Any column of names or numbers beats none, if the lists fit it as well.
    floor = 0.1 if key and hits and (looks > 0 or keys.is_proved) else 0
    keys.merit = (round(share, 1) + floor - 0.15 * (bool(hits) and not key), one_way, looks, -key.index if key else 0)
    if key and looks <= 0 and not keys.is_proved and (share < 1 or key.variety < 1 or not has_lists):
        keys.merit = (-1,)
    return keys


def _looks(key: Column, elsewhere: set[str]) -> float:
    """Above 0 if the column would pass for ids with nothing referring to it."""
    short = max(map(len, key.texts), default=0) <= 12
    is_code = not key.is_numeric and short and all(re.search(r"\d|^\w\w?$", text) for text in key.texts)
    counts = key.rises and key.step == 1 and (key.is_numbering or key.index == 0)
    by_cells = (is_code or counts) and key.variety > 0.8 and key.kind in (None, "position", "id", "task", "name")
    by_header = {"id": 3, "task": 2, "name": 0.5}.get(key.kind or "", 0)
    if speaks_of(key.header, "material") or (key.is_numeric and not key.rises and key.quantity):
        return 0
    if not (by_cells or by_header):
        return 0
    mentioned = sum(plain_id(text) in elsewhere for text in key.texts) >= 0.7 * len(key.cells)
    of_tasks = mentions(key.header, "task", "headers")
    distinct = key.variety > 0.8 or (key.kind == "id" and key.starts_again)
    return by_header + by_cells + 0.4 * short + 0.2 * of_tasks + 3 * distinct + 4 * mentioned


def _fit(column: Column, own: list[str], ids: dict[str, int]) -> _Fit:
    fit = _Fit(column)
    for row, cell in enumerate(column.cells):
        named = named_in(cell, ids) if cell != "" else []
        fit.links += [(ids.get(own[row], row), ids[task]) for task in named if task is not None]
        fit.misses += named.count(None)
        fit.longest = max(fit.longest, len(named))
    return fit


def _with_unnamed(named: list[_Fit], fits: list[_Fit], sheet: Sheet) -> list[_Fit]:
    """The columns of lists: those that a header names, or else the most convincing; and any that they run on into."""
    lists = list(named)
    if not any(fit.column.texts for fit in named):
        lists += sorted((fit for fit in fits if fit.convinces), key=lambda fit: (fit.is_plain, len(fit.links)))[-1:]
    for fit in fits:
        left = next((other for other in lists if other.column.index == fit.column.index - 1), None)
        if left is None or fit in lists or fit.share < 1 or fit.role != left.role:
            continue
        # Between commas, cells beyond the header are more likely a list or a decimal that lacks its quotation marks.
        may_run_on = left.column.kind not in LIST_ROLES if fit.column.header else sheet.separator != ","
        follows = left.longest < 2 and {row for row, _ in fit.links} <= {row for row, _ in left.links}
        if may_run_on and (follows or not fit.column.header):
            lists.append(fit)
    return lists

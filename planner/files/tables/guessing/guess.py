"""Reads a workbook in each way that seems possible, by sheet, header row and direction, and keeps the best."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from planner.files.tables.grid import Sheet, text_of
from planner.files.tables.guessing.choices import Verdict
from planner.files.tables.guessing.columns import Column, header_kind, rough_number
from planner.files.tables.guessing.headers import columns_under, header_block, likely_header_rows
from planner.files.tables.guessing.keys import LIST_ROLES, Keys, find_keys, plain_id
from planner.files.tables.guessing.manning import borne_out, declared_roles, head_counts, operators_within
from planner.files.tables.guessing.roles import other_roles
from planner.files.tables.guessing.spread import find_spread, spread_columns
from planner.files.tables.guessing.time_columns import find_times, says_time
from planner.files.tables.options import REPEATABLE_ROLES, TIME_ROLES, Role, TableOptions
from planner.model.errors import InputError, listing

_MOST_COLUMNS_TURNED = 200


@dataclass(eq=False)
class Guess:
    """One reading of one sheet. Its roles are not changed once it is made."""

    sheet: Sheet
    header_rows: range
    evidence: list[Column]
    roles: list[Role]
    verdicts: list[Verdict] = field(default_factory=list)
    """How the roles were arrived at, less what the user's own choices have replaced."""
    score: float = 0
    is_proved: bool = False
    """Whether its precedence lists name its ids too well for that to be chance."""
    _by_roles: dict[tuple[Role, ...], list[int]] = field(default_factory=dict, init=False)

    @cached_property
    def headers(self) -> list[str]:
        return [column.header for column in self.evidence]

    def columns(self, *roles: Role) -> list[int]:
        # Asked for every cell of every row.
        if roles not in self._by_roles:
            self._by_roles[roles] = [at for role in roles for at, own in enumerate(self.roles) if own == role]
        return self._by_roles[roles]

    def labels(self, *roles: Role) -> str:
        return listing(self.evidence[column].label for column in self.columns(*roles))

    @property
    def is_complete(self) -> bool:
        return bool(self.columns(*TIME_ROLES))

    @property
    def names_its_time(self) -> bool:
        return any(says_time(self.evidence[column]) for column in self.columns(*TIME_ROLES))


def guess_sheets(sheets: Sequence[Sheet], options: TableOptions, links_text: str = "") -> list[Guess]:
    """The best reading of each sheet that may hold the tasks, the best sheet first."""
    filled = [sheet for sheet in sheets if any(cell != "" for row in sheet.rows for cell in row)]
    wanted = [sheet for sheet in filled if sheet.name.strip().casefold() == (options.sheet or "").strip().casefold()]
    if options.sheet is not None and not wanted:
        names = listing(sheet.name for sheet in sheets if sheet.name) or "none"
        raise InputError(f'has no sheet "{options.sheet}" with anything on it; it has {names}')
    if not filled:
        raise InputError("is empty")
    shown = [sheet for sheet in filled if not sheet.hidden] or filled
    candidates = wanted if options.sheet is not None and not options.model_sheets else shown
    if number := options.header_row:
        candidates = [sheet for sheet in candidates if number in _row_numbers(sheet)]
        if not candidates:
            raise InputError(f"has no row {number} to take as the header")
    narrow = {sheet.name: _ids_in(_text_of(sheet)) for sheet in shown if sheet.width <= 3 and len(shown) > 1}
    guesses = []
    for sheet in candidates:
        elsewhere = _ids_in(links_text).union(*(ids for name, ids in narrow.items() if name != sheet.name))
        guesses.append(_best_of(sheet, options, elsewhere))
    return sorted(guesses, key=lambda guess: (guess.sheet.name != options.sheet, -guess.score))


def _row_numbers(sheet: Sheet) -> Sequence[int]:
    return sheet.row_numbers or range(1, len(sheet.rows) + 1)


def _text_of(sheet: Sheet) -> str:
    return "\n".join(text_of(cell) for row in sheet.rows for cell in row)


def _ids_in(text: str) -> set[str]:
    pieces = (*re.split(r'[\n\t,;"]|-+>', text), *re.findall(r'[^\s,;">]+', text))
    return {plain_id(piece.strip()) for piece in pieces} - {""}


def _best_of(sheet: Sheet, options: TableOptions, elsewhere: set[str]) -> Guess:
    if options.header_row is not None:
        top = _row_numbers(sheet).index(options.header_row) if options.header_row else None
        return _read(sheet, range(0) if top is None else header_block(sheet, top), options, elsewhere)
    guesses = [_read(sheet, header_block(sheet, top), options, elsewhere) for top in likely_header_rows(sheet)]
    if len(sheet.rows) <= _MOST_COLUMNS_TURNED and not any(g.names_its_time and g.is_proved for g in guesses):
        turned = sheet.transposed()
        across = (_read(turned, header_block(turned, top), options, elsewhere) for top in likely_header_rows(turned))
        guesses += [g for g in across if (g.names_its_time or g.is_proved) and len(g.evidence[0].cells) > 1]
    best = max(guesses, key=lambda guess: guess.score, default=None)
    if best and (best.names_its_time or any(header_kind(header) for header in best.headers[:1] if _is_top(best))):
        return best
    bare = _read(sheet, range(0), options, elsewhere)
    return best if best and best.score >= bare.score else bare


def _is_top(guess: Guess) -> bool:
    return not any(cell != "" for row in guess.sheet.rows[: guess.header_rows.start] for cell in row)


def _read(sheet: Sheet, header_rows: range, options: TableOptions, elsewhere: set[str]) -> Guess:
    columns = columns_under(sheet, header_rows)
    declared = declared_roles(columns)
    spreads = {column.index for column in spread_columns(columns)} - declared.keys()
    rest = [column for column in columns if column.index not in declared and column.index not in spreads]
    keys, of_keys = find_keys(sheet, header_rows.stop, rest, elsewhere)
    verdicts = [of_keys, *other_roles([c for c in rest if c.index not in keys.roles], keys)]
    verdicts.append(borne_out(declared, columns, keys.id))
    unclaimed = _in_task_rows(columns, verdicts)
    free = [column for column in unclaimed if column.index not in spreads]
    times = find_times(free, sheet.name)
    verdicts += [times.verdict, *find_spread([c for c in unclaimed if c.index in spreads], free, times.verdict)]
    roles: list[Role] = ["extra" if c.header and c.index not in times.ingredients else "skip" for c in columns]
    roles = _with_verdicts(roles, verdicts)
    verdicts.append(operators_within(roles, columns))
    spoken_for = {at for verdict in verdicts for choice in verdict.choices for at in choice.roles}
    counts = [column for column in free if column.index not in spoken_for]
    verdicts.append(head_counts(counts, [column for column in free if column.index in times.verdict.roles]))
    roles = _with_verdicts(roles, verdicts)
    if keys.id and not elsewhere and _only_labels(keys.id, roles):
        roles[keys.id.index] = of_keys.roles[keys.id.index] = "extra" if "name" in roles else "name"
    roles, verdicts = _as_told(columns, roles, verdicts, options)
    guess = Guess(sheet, header_rows, columns, roles, verdicts, is_proved=keys.is_proved)
    guess.score = _score(guess, keys)
    return guess


def _with_verdicts(roles: list[Role], verdicts: list[Verdict]) -> list[Role]:
    given = {at: role for verdict in verdicts for at, role in verdict.roles.items()}
    return [given.get(at, role) for at, role in enumerate(roles)]


def _in_task_rows(columns: list[Column], verdicts: list[Verdict]) -> list[Column]:
    """The columns that are still free, less the rows that lack an id or a name: totals would spoil their sums."""
    roles = {at: role for verdict in verdicts for at, role in verdict.roles.items()}
    keys = [columns[at].cells for at, role in roles.items() if role in ("id", "name")]
    keys = [cells for cells in keys if 2 * cells.count("") < len(cells)]
    rows = [row for row in range(len(columns[0].cells)) if all(cells[row] != "" for cells in keys)]
    return [replace(c, cells=[c.cells[row] for row in rows]) for c in columns if c.index not in roles]


def _only_labels(key: Column, roles: list[Role]) -> bool:
    """Names that recur, or numbers that start again in each section, are not ids if nothing refers to them."""
    if {*LIST_ROLES, "line", "model"} & set(roles):
        return False
    worded = 2 * sum(len(text) > 2 and not re.search(r"\d", text) for text in key.texts) > len(key.texts)
    recurs = len(set(key.texts)) < len(key.texts) and not {"equipment", "assistant"} & set(roles)
    return (key.starts_again and "name" in roles) or (worded and recurs)


def _as_told(
    columns: list[Column], roles: list[Role], verdicts: list[Verdict], options: TableOptions
) -> tuple[list[Role], list[Verdict]]:
    """The roles and verdicts once the user's own choices, or those of an earlier import, have overruled the guess."""
    if options.columns is not None:
        told = dict(enumerate(options.columns))
        return [told.get(column.index, "skip") for column in columns], []
    headers = [column.header for column in columns]
    known = options.roles_by_header
    told = {at: known[header] for at, header in enumerate(headers) if header in known and headers.count(header) == 1}
    standing = []
    for verdict in verdicts:
        agreeing = [c for c in verdict.choices if all(told.get(at, role) == role for at, role in c.roles.items())]
        is_told = any(set(choice.roles) <= set(told) for choice in agreeing) and not any(
            set(choice.roles) - set(told) for choice in agreeing
        )
        if verdict.open and not any(told.keys() & choice.roles for choice in verdict.open):
            standing.append(verdict)
        elif told and (is_told or not agreeing):
            # The guess is overruled, so what it made of new columns does not hold beside the known ones.
            for at, role in verdict.roles.items():
                if {role, *(TIME_ROLES if role in TIME_ROLES else ())} & set(told.values()):
                    roles[at] = "extra"
        else:
            standing.append(Verdict(agreeing, verdict.question, verdict.note))
            roles = [agreeing[0].roles.get(at, role) if agreeing else role for at, role in enumerate(roles)]
    single = set(told.values()) - set(REPEATABLE_ROLES)
    return [told.get(at, "extra" if role in single else role) for at, role in enumerate(roles)], standing


def _is_headed_by_an_id(key: Column) -> bool:
    """Whether the header is spelt like the ids under it. That row is then the first task, and no header."""
    header, *shapes = (re.sub(r"\d+", "0", re.sub("[A-Z]", "A", text)) for text in (key.header, *key.texts))
    return set(shapes) == {header}


def _score(guess: Guess, keys: Keys) -> float:
    """The checks that the cells pass weigh more than the words that the headers use."""
    times = [guess.evidence[at] for at in guess.columns(*TIME_ROLES)]
    filled = [column for column in guess.evidence if column.texts]
    rows = len(guess.evidence[0].cells)
    used = [c for c in guess.evidence if guess.roles[c.index] not in ("skip", "extra", *TIME_ROLES)]
    starts_with_numbers = any(rough_number(text) is not None for column in times for text in column.texts[:1])
    only_numbers = bool(times) and all(len(column.values) >= 0.9 * len(column.texts) for column in times)
    checks = (
        (8, guess.is_complete),
        (3, bool(keys.links)),
        (2, keys.is_proved),
        (3, starts_with_numbers),
        (1, only_numbers),
        (2, bool(times) and not any(column.is_count for column in times)),
        (2, min(rows, 5) / 5),
        (3, sum(bool(column.header) for column in filled) / max(1, len(filled))),
        (1, bool(guess.columns("id", "name"))),
        (3, guess.names_its_time or header_kind(guess.sheet.name) == "time"),
        (0.5, min(4, sum(column.kind is not None for column in used))),
        (-1, guess.sheet.turned),
        (-6, keys.id is not None and _is_headed_by_an_id(keys.id)),
        (-1, any(len(verdict.choices) > 1 for verdict in guess.verdicts)),
    )
    return sum(weight * passed for weight, passed in checks)

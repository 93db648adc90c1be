"""Tells the rows that are tasks from headings, totals, remarks, summaries and the unused rows of a form."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field

from planner.files.tables.findings import Findings
from planner.files.tables.grid import text_of
from planner.files.tables.guessing.columns import is_nothing, rough_number
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.guessing.keys import LIST_ROLES, named_in, plain_id
from planner.files.tables.guessing.study_words import speaks_of
from planner.files.tables.guessing.summaries import outline, same_sum, section_heads, sums_of_following
from planner.files.tables.options import TIME_ROLES, TableOptions
from planner.files.tables.questions import about_hidden_rows, about_total_rows
from planner.files.tables.rows import Row
from planner.files.tables.words import mentions, simplified
from planner.model.errors import InputError
from planner.model.limits import MAX_ROWS, MAX_TASKS


@dataclass
class Sifted:
    tasks: list[Row] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)
    """By row, why it is no task."""
    stand_ins: dict[Row, list[Row]] = field(default_factory=dict)
    """Skipped rows that lists may name: a summary with its tasks, or a withdrawn task with none."""


def sift(guess: Guess, options: TableOptions, findings: Findings) -> Sifted:
    sheet = guess.sheet
    broken = {row for row, column in sheet.broken if column < sheet.width and guess.roles[column] in ("id", "name")}
    rows = [
        Row(guess, index)
        for index in range(guess.header_rows.stop, len(sheet.rows))
        if index in broken or any(cell != "" for cell in sheet.rows[index])
    ]
    # A task may take several rows, and totals take a few more, so the exact count is left to the validation.
    if len(rows) > MAX_ROWS or len({row.text("id") for row in rows}) > 1.1 * MAX_TASKS:
        raise InputError(f"has {len(rows):,} rows; the limits are {MAX_TASKS:,} tasks and {MAX_ROWS:,} rows")
    sieve = _Sieve(guess, rows)
    sieve.drop_by_looks()
    sieve.drop_outline()
    sieve.drop_sums(options, findings)
    sieve.drop_footer()
    sieve.give_ids()
    sieve.give_sections()
    sieve.drop_hidden(options, findings)
    return Sifted(sieve.left, dict(sorted(sieve.skipped.items())), sieve.stand_ins)


def _shape(text: str) -> str:
    """The pattern of an id: OP10 and ST200 are both "aa0"."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]", "a", text))


class _Sieve:
    def __init__(self, guess: Guess, rows: list[Row]) -> None:
        self._guess, self._rows = guess, rows
        self.skipped: dict[int, str] = {}
        self.stand_ins: dict[Row, list[Row]] = {}
        numbers = {row: [n for n in map(rough_number, row.cells(*TIME_ROLES)) if n is not None] for row in rows}
        self._time = {row: sum(own) for row, own in numbers.items() if own}
        ids = {plain_id(row.text("id")): row.index for row in rows if row.text("id")}
        named = {row: [task for cell in row.cells(*LIST_ROLES) for task in named_in(cell, ids)] for row in rows}
        referred_to = {task for tasks in named.values() for task in tasks}
        self._referred_to = {row for row in rows if plain_id(row.text("id")) in referred_to}
        self._listing = {row for row in rows if named[row] or row.is_broken(*LIST_ROLES)}
        self._shapes = Counter(_shape(row.text("id")) for row in self._time if row.text("id"))
        self._has_codes = 2 * sum(n for shape, n in self._shapes.items() if "0" in shape or len(shape) < 3) > len(
            self._time
        )
        self._has_names = 2 * sum(bool(row.text("name")) for row, time in self._time.items() if time) > sum(
            map(bool, self._time.values())
        )

    @property
    def left(self) -> list[Row]:
        return [row for row in self._rows if row.index not in self.skipped]

    def _is_linked(self, row: Row) -> bool:
        return row in self._referred_to or row in self._listing

    def _lacks_id(self, row: Row) -> bool:
        """It has none where tasks have one, or has a word where they have codes."""
        text = row.text("id")
        is_word = self._has_codes and not re.search(r"\d", text) and len(text) > 1
        return "id" in self._guess.roles and (
            not text or (is_word and 4 * self._shapes[_shape(text)] <= len(self._time))
        )

    def _label(self, row: Row) -> str:
        cells = self._guess.sheet.rows[row.index]
        return next((c for c in cells if isinstance(c, str) and simplified(c) and rough_number(c) is None), "")

    def _says_total(self, row: Row) -> bool:
        return any(mentions(text, "total") for text in (self._label(row), row.text("name")))

    def drop_by_looks(self) -> None:
        """Repeated headers, headings, remarks, totals that say so, and the unused rows of a form."""
        guess = self._guess
        headers = [guess.sheet.rows[index] for index in guess.header_rows]
        last = max((row.index for row in self._rows if self._time.get(row) or self._is_linked(row)), default=0)
        trailing = sum(row.index > last and not self._lacks_id(row) for row in self._rows)
        for row in self._rows:
            if guess.sheet.rows[row.index] in headers:
                self.skipped[row.index] = "header"
            elif row not in self._referred_to and (
                why := self._why_no_task(row, row.index > last and trailing > 1 and self._has_codes)
            ):
                self.skipped[row.index] = why

    def _why_no_task(self, row: Row, at_the_end: bool) -> str | None:
        time, name, lacks_id = self._time.get(row), row.text("name"), self._lacks_id(row)
        key = row.text("id") if "id" in self._guess.roles else name
        if row in self._listing and (time is not None or not lacks_id):
            return "total" if lacks_id and not name and self._says_total(row) else None
        if (lacks_id or not self._has_codes) and self._says_total(row):
            # "Check total height" is a task, unless it lacks what tasks have.
            words = self._label(row).split()
            if lacks_id or not time or (len(words) < 3 and mentions(words[0] if words else "", "total")):
                return "total"
        if time or row.is_broken("id", "name"):
            return None
        typed = any(not is_nothing(text_of(cell)) for cell in row.cells(*TIME_ROLES))
        if not name and not typed and (not key or at_the_end or (self._has_names and not lacks_id)):
            return "unused" if not self._label(row) or not lacks_id else "remark"
        if time is not None or (row.is_broken(*TIME_ROLES) and not lacks_id):
            return None
        filled = {text_of(cell) for cell in self._guess.sheet.rows[row.index]} - {""}
        if lacks_id:
            return None if row in self._listing and name and not key else "heading"
        unlike_ids = not self._has_codes or not self._shapes[_shape(key)]
        return "heading" if unlike_ids and (len(filled) == 1 or key.endswith(":") or self._has_codes) else None

    def drop_outline(self) -> None:
        """The summary rows of a project plan."""
        rows = self.left
        coded_ids = "level" not in self._guess.roles
        levels = [row.text("id" if coded_ids else "level") for row in rows]
        if coded_ids and not any("." in level for level in levels):
            return
        for head, under in outline(levels).items():
            tasks = [rows[at] for at in under]
            time = self._time.get(rows[head])
            adds_up = not time or same_sum(time, sum(self._time.get(task, 0) for task in tasks))
            if not coded_ids or adds_up:
                self.skipped[rows[head].index] = "summary"
                self.stand_ins[rows[head]] = tasks

    def _stands_out(self, row: Row) -> bool:
        nameless = self._has_names and not row.text("name")
        return not self._is_linked(row) and (self._lacks_id(row) or nameless or self._says_total(row))

    def drop_sums(self, options: TableOptions, findings: Findings) -> None:
        """A row that equals a sum is skipped if it also looks unlike a task. If not, it may be chance, so we ask."""
        if "model" in self._guess.roles:
            return
        doubtful: list[Row] = []
        for direction in (-1, 1):
            rows = self.left[::direction]
            times = [self._time.get(row, 0) for row in rows]
            odd = {at for at, row in enumerate(rows) if self._stands_out(row)}
            self.skipped |= {rows[at].index: "total" for at in sums_of_following(times, odd.__contains__)}
            rows = self.left[::direction]
            times = [self._time.get(row, 0) for row in rows]
            loose = {at for at, row in enumerate(rows) if self._listing and not self._is_linked(row)}
            heads = section_heads(times)
            if len(heads) == 1 and self._is_linked(rows[0]):
                heads = []
            runs = sums_of_following(times, loose.__contains__)
            doubtful += [rows[at] for at in heads or runs if at in heads or runs[at] > 2 or direction == 1]
        if options.total_rows == "skip":
            self.skipped |= {row.index: "total" for row in doubtful}
            self.stand_ins |= {row: [] for row in doubtful if self._is_linked(row)}
        elif doubtful and options.total_rows is None:
            findings.ask(about_total_rows(self._guess.sheet, sorted({row.index for row in doubtful})))

    def drop_footer(self) -> None:
        """Figures under the table, past its total or past an empty row, that are no tasks."""
        rows = self.left
        last = max((row.index for row in rows if self._is_linked(row) or not self._lacks_id(row)), default=None)
        totals = [index for index, why in self.skipped.items() if why == "total"]
        if rows and totals and not (self._has_codes or self._listing):
            # Where names are all that tasks have, only the sum of nearly every row shows where they end.
            above = [row for row in rows if row.index < max(totals)]
            total = next(self._time.get(row, 0) for row in self._rows if row.index == max(totals))
            if 3 * len(above) >= 2 * len(rows) and same_sum(total, sum(self._time.get(row, 0) for row in above)):
                last = above[-1].index
        present = {row.index for row in self._rows}
        apart = False
        for index in range(last + 1, len(self._guess.sheet.rows)) if last is not None else ():
            apart = apart or index not in present or self.skipped.get(index) == "total"
            if apart and index in present:
                self.skipped.setdefault(index, "remark")

    def give_ids(self) -> None:
        above = model = ""
        rows = [row for row in self._rows if row in self.stand_ins or row.index not in self.skipped]
        models = Counter(row.text("model") for row in rows if row.text("model"))
        spellings = {_as_meant(name): name for name, _ in reversed(models.most_common())}
        in_blocks = set(models.values()) == {1} and bool(rows[0].text("model"))
        for number, row in enumerate(rows, start=1):
            # A task's id, or a model's name, may be written only on the first of its rows.
            model = row.text("model") or (model if in_blocks else "")
            row.model = "" if speaks_of(model, "all") else spellings.get(_as_meant(model), model)
            own = _typed_id(row) if "id" in self._guess.roles else str(number)
            row.id = above = own or (above if row.text("model") else "")

    def give_sections(self) -> None:
        """A heading has a title and at most a code. With more in it, the row is a remark or a row of units."""
        section = ""
        for row in self._rows:
            if self.skipped.get(row.index) == "heading":
                texts = dict.fromkeys(text_of(cell) for cell in self._guess.sheet.rows[row.index] if cell != "")
                is_title = len(texts) < 3 and all(
                    row.cell(at) == "" or (row.index, at) in self._guess.sheet.spread
                    for at in self._guess.columns(*TIME_ROLES)
                )
                section = " ".join(texts).strip(" :-–—=*") if is_title else section
            elif row.index not in self.skipped:
                row.section = section

    def drop_hidden(self, options: TableOptions, findings: Findings) -> None:
        sheet = self._guess.sheet
        hidden = [row for row in self.left if row.index in sheet.doubtful_rows]
        if not hidden or options.hidden_rows == "keep":
            return
        if options.hidden_rows is None:
            needed = any(row in self._referred_to for row in hidden)
            findings.ask(about_hidden_rows(sheet, [row.index for row in hidden], keep_first=needed))
            return
        self.skipped |= {row.index: sheet.doubtful_rows[row.index] for row in hidden}
        shown = {row.id for row in self.left}
        self.stand_ins |= {row: [] for row in hidden if row.id and row.id not in shown}


def _as_meant(model: str) -> str:
    """A slip in typing a model's name does not make another model."""
    return unicodedata.normalize("NFKC", model).casefold().rstrip(".")


def _typed_id(row: Row) -> str:
    text = row.text("id")
    if text.isdecimal() and not text.isascii():
        return unicodedata.normalize("NFKC", text)
    return match[1] if (match := re.fullmatch(r"(\d+)\.0", text)) and row.guess.sheet.separator else text

"""Reads the numbers of a row that are not times: head counts, copies, people and burdens."""

import re
from decimal import ROUND_HALF_UP, Decimal

from planner.files.tables.findings import Findings
from planner.files.tables.grid import column_letter, text_of
from planner.files.tables.guessing.columns import is_nothing
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.guessing.manning import BURDEN_HEADER, plain_amount
from planner.files.tables.guessing.study_words import speaks_of
from planner.files.tables.options import ROLE_NAMES, Role, TableOptions
from planner.files.tables.questions import about_decimals
from planner.files.tables.rows import Row
from planner.files.tables.words import is_word
from planner.model.limits import MAX_COPIES, MAX_NUMBER, MAX_OPERATORS_PER_WORKPLACE
from planner.model.numbers import SMALLEST, show

_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


def _burden_columns(guess: Guess) -> dict[int, str]:
    """Each one's name. A header that is missing, or there twice, gains its column's letter."""
    headers = {at: guess.headers[at] for at in guess.columns("burden")}
    names = {at: ours[1] if (ours := BURDEN_HEADER.fullmatch(header)) else header for at, header in headers.items()}
    uses = list(names.values())
    return {
        at: name if name and uses.count(name) == 1 else f"{name or 'Column'} {column_letter(at)}"
        for at, name in names.items()
    }


class Amounts:
    def __init__(self, options: TableOptions, findings: Findings) -> None:
        self._decimal, self._findings = options.decimal, findings
        self._units: dict[tuple[Guess, int], str] = {}

    def head_count(self, row: Row) -> Decimal:
        """Operators and helpers add up."""
        return sum((self._read(row, at, MAX_COPIES) for at in row.guess.columns("head_count")), Decimal(0))

    def max_copies(self, row: Row) -> int:
        """0 where none is given."""
        return self._whole(row, "max_copies", MAX_COPIES)

    def people(self, row: Row) -> int:
        if not (columns := row.guess.columns("people")) or is_word(text := row.text("people"), "no"):
            return 1
        column = row.guess.evidence[columns[0]]
        # Under "Two-person task", a 1 among noughts and blanks is a tick.
        one_is_a_tick = speaks_of(column.header, "two_people") and max(column.values, default=1) == 1
        if is_word(text, "yes") and (text != "1" or one_is_a_tick):
            return 2
        return self._whole(row, "people", MAX_OPERATORS_PER_WORKPLACE) or 1

    def burdens(self, row: Row) -> dict[str, Decimal]:
        names = _burden_columns(row.guess)
        return {name: amount for at, name in names.items() if (amount := self._read(row, at, MAX_NUMBER))}

    def _whole(self, row: Row, role: Role, most: int) -> int:
        number = sum(self._read(row, at, most) for at in row.guess.columns(role))
        if number % 1:
            row.refuse(self._findings, role, f'"{ROLE_NAMES[role]}" is {show(number)}; expected a whole number')
        return int(number)

    def _read(self, row: Row, column: int, most: int) -> Decimal:
        """0 for an empty cell, and after a fault."""
        cell, label = row.cell(column), row.guess.evidence[column].label
        if is_nothing(text := text_of(cell)):
            return Decimal(0)
        match = plain_amount(text)
        digits, unit = (match[1], match[2]) if match else ("", None)
        if isinstance(cell, str) and most >= 1000 and (either := _EITHER.fullmatch(digits)):
            if self._decimal is None:
                self._findings.ask(about_decimals(row.place, text, "number"))
            elif self._decimal != either[1]:
                digits = digits.replace(either[1], "")
        if not digits or (number := Decimal(digits.replace(",", "."))) > most:
            row.refuse(self._findings, column, f'{label} is "{text[:40]}"; expected a number from 0 to {most:,}')
            return Decimal(0)
        if unit and (first := self._units.setdefault((row.guess, column), unit)) != unit:
            row.refuse(self._findings, column, f"{label} is in {unit} here and in {first} above; use one unit")
        return Decimal(show(number.quantize(SMALLEST, ROUND_HALF_UP)))

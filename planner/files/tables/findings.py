"""What is gathered while a table is read, and how it is put into one message."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from planner.files.tables.grid import Sheet
from planner.files.tables.lists import NOT_A_TASK
from planner.files.tables.reading import Fault, Question
from planner.model.errors import InputError, counted

_MOST_SHOWN, _MOST_ALIKE = 50, 3


@dataclass
class Findings:
    """Faults are collected, not raised, so that the user can mend them all in one go."""

    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    strays: dict[str, str] = field(default_factory=dict)
    """Tasks that a list of links names and the table lacks, each with the first place that does."""
    links_kept: bool = False
    _placed: dict[str, Fault] = field(default_factory=dict)

    def refuse_cell(self, sheet: Sheet, row: int, column: int | None, place: str, cause: str) -> None:
        message = f"{place}: {cause}"
        self.faults.append(message)
        self._placed.setdefault(
            message, Fault(message, sheet.name, *((column, row) if sheet.turned else (row, column)))
        )

    def ask(self, question: Question) -> None:
        """Once for each flag."""
        if not any({a.flag for a in question.answers} == {a.flag for a in old.answers} for old in self.questions):
            self.questions.append(question)

    def placed_faults(self) -> list[Fault]:
        return [self._placed.get(text) or Fault(text) for text in sorted(dict.fromkeys(self.faults), key=_row_of)]

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(in_one_message(fault.message for fault in self.placed_faults()))


def once_each(faults: Iterable[Fault]) -> list[Fault]:
    """A missing task, or any cause that many rows share, is given once, at its first place."""
    by_cause: dict[str, list[Fault]] = {}
    for fault in faults:
        by_cause.setdefault(fault.message.partition(": ")[2] or fault.message, []).append(fault)
    found = []
    for cause, alike in by_cause.items():
        many = len(alike) > (1 if cause.endswith(NOT_A_TASK) else _MOST_ALIKE)
        more = f" (and the same in {counted(len(alike) - 1, 'more place')})"
        found += [replace(alike[0], message=alike[0].message + more)] if many else alike
    return found


def in_one_message(faults: Iterable[str]) -> str:
    lines = [fault.message for fault in once_each(map(Fault, faults))]
    if len(lines) == 1:
        return lines[0]
    more = [f"and {len(lines) - _MOST_SHOWN} more"] * (len(lines) > _MOST_SHOWN)
    return "\n  ".join([f"{len(lines)} faults:", *sorted(lines, key=_row_of)[:_MOST_SHOWN], *more])


def _row_of(fault: str) -> int:
    return int(match[1]) if (match := re.search(r"\b(?:row |cell [A-Z]+)(\d{1,9})", fault)) else 0

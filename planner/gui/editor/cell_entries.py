"""Takes what is typed into tasks' cells, in the table or beside it, and remembers what had to be refused."""

from collections.abc import Hashable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from planner.gui.document import Document
from planner.gui.editor.cells import COSMETIC, ID, PREDECESSORS, Column, columns_of, text_in, typed_into
from planner.gui.refusals import KEEP_OLD, Refusal, Refusals, Remedies
from planner.model.errors import InputError
from planner.model.project import TaskKey
from planner.model.typed_numbers import AmbiguousNumber


class Cell(NamedTuple):
    task: TaskKey
    column: Column


class CellEntries(QObject):
    mending_requested = Signal(object)
    """The user wants to go to this cell."""

    def __init__(self, document: Document, refusals: Refusals) -> None:
        super().__init__(document)
        self._document, self._refusals = document, refusals
        self._instead_of: dict[Cell, str] = {}
        """For each refused cell, the project's own text. The refusal lapses when that changes."""
        document.edited.connect(self._drop_lapsed)

    @property
    def refused(self) -> dict[Cell, Refusal]:
        return {cell: refusal for cell in self._instead_of if (refusal := self._refusals.at(cell))}

    def enter(
        self, line: str, ids: Mapping[int, str], texts: Mapping[tuple[int, Column], str], label: str = "Edit a task"
    ) -> dict[int, str]:
        """One undo step. `ids` gives each row's task, and a row with none is a new task. Returns every row's id."""
        cosmetic = all(row in ids and column.field in COSMETIC for row, column in texts)
        if any(row not in ids or column == ID for row, column in texts):
            ids, texts = self._with_waiting_links(line, ids, texts)
        # A renamed task takes its refused cells along.
        kept = {
            (row, cell.column): refusal.text
            for cell, refusal in self.refused.items()
            for row, task in ids.items()
            if cell.task == (line, task) and (row, ID) in texts
        }
        texts = kept | dict(texts)
        outcome = typed_into(self._document.project, line, ids, texts)
        self._document.edit(label, outcome.project, "cosmetic" if cosmetic else "outdates")
        own = outcome.project.line(line)
        tasks, changes = {task.id: task for task in own.tasks}, dict[Hashable, Refusal | None]()
        for (row, column), text in texts.items():
            cell = Cell(TaskKey(line, outcome.ids[row]), column)
            changes[cell] = None
            self._instead_of.pop(cell, None)
            if error := outcome.faults.get((row, column)):
                self._instead_of[cell] = text_in(own, tasks[cell.task.task], column)
                place = f"{outcome.project.title(cell.task)}, {column.title}"
                changes[cell] = Refusal(
                    place, text, error, partial(self.mending_requested.emit, cell), self._remedies(cell, error)
                )
        self._refusals.update(changes)
        return outcome.ids

    def _remedies(self, cell: Cell, error: InputError) -> Remedies:
        readings = error.readings if isinstance(error, AmbiguousNumber) else ()
        settle = {text: partial(self._settle_numbers, cell.task.line, index) for index, text in enumerate(readings)}
        return {**settle, KEEP_OLD: partial(self.drop, cell)}

    def _settle_numbers(self, line: str, reading: int) -> None:
        """Read all the line's ambiguous numbers in the same one of their two ways."""
        cells = [
            (cell, refusal.error.readings[reading])
            for cell, refusal in self.refused.items()
            if cell.task.line == line and isinstance(refusal.error, AmbiguousNumber)
        ]
        rows = {task: row for row, task in enumerate(dict.fromkeys(cell.task.task for cell, _ in cells))}
        texts = {(rows[cell.task.task], cell.column): text for cell, text in cells}
        self.enter(line, {row: task for task, row in rows.items()}, texts)

    def drop(self, cell: Cell) -> None:
        self._refusals.update({cell: None})

    def _with_waiting_links(
        self, line: str, ids: Mapping[int, str], texts: Mapping[tuple[int, Column], str]
    ) -> tuple[dict[int, str], dict[tuple[int, Column], str]]:
        """A predecessor that was typed before its task existed gets another try whenever a task arrives."""
        ids, texts = dict(ids), dict(texts)
        rows = {task: row for row, task in ids.items()}
        for cell, refusal in self.refused.items():
            if cell.task.line == line and cell.column == PREDECESSORS:
                row = rows.setdefault(cell.task.task, -1 - len(rows))
                ids[row] = cell.task.task
                texts.setdefault((row, PREDECESSORS), refusal.text)
        return ids, texts

    def _drop_lapsed(self) -> None:
        if not self._instead_of:
            return
        project = self._document.project
        tasks, columns = (
            dict(project.tasks()),
            {line.id: columns_of(project, line, with_variation=True) for line in project.lines},
        )
        lapsed = [
            cell
            for cell, text in self._instead_of.items()
            if cell.task not in tasks
            or cell.column not in columns[cell.task.line]
            or text_in(project.line(cell.task.line), tasks[cell.task], cell.column) != text
        ]
        for cell in lapsed:
            del self._instead_of[cell]
        self._refusals.update(dict.fromkeys(lapsed))

"""What the list of workers and the skill matrix share: typing, refused entries, and the clipboard."""

from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication

from planner.charts.theme import blend
from planner.gui.appearance import current_theme
from planner.gui.cell_editor import CellEditor, Index
from planner.gui.fields import readings_of
from planner.gui.grid import Grid, clipboard_block, copy_block
from planner.gui.refusals import KEEP_OLD, Refusal, Remedies
from planner.gui.widgets import action, bring_into_view, sentence, tip
from planner.gui.workspace import Workspace
from planner.model.errors import InputError

Role, Standard = Qt.ItemDataRole, QKeySequence.StandardKey
Cell = tuple[int, int]
_ROOT = QModelIndex()


class TypedModel(QAbstractTableModel):
    """A refused text stays in its cell, marked, until it is mended or dropped."""

    mending_requested = Signal(QModelIndex)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document)
        self.workspace, self.document = workspace, workspace.document
        self._rows = self._columns = 0
        self._refused: set[Hashable] = set()
        workspace.refusals.changed.connect(self.repaint)
        workspace.document.edited.connect(self._drop_orphans)

    def reload(self) -> None:
        raise NotImplementedError

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def look(self, row: int, column: int, role: int) -> Any:
        """The cell's data for roles other than its text: colour, tooltip, tick and so on."""
        raise NotImplementedError

    def spot(self, row: int, column: int) -> Hashable:
        """A key for the cell by its task and worker, which stays true when rows move. `cell_of` is the reverse."""
        raise NotImplementedError

    def cell_of(self, spot: Any) -> Cell | None:
        raise NotImplementedError

    def type_into(self, texts: Mapping[Cell, str], label: str) -> None:
        """One undo step."""
        raise NotImplementedError

    def is_whole_matrix(self, block: list[list[str]]) -> bool:
        """Whether a pasted block has headers, and must be matched by them."""
        raise NotImplementedError

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def resize(self, rows: int, columns: int) -> None:
        """Adds or removes rows and columns at the end, since a reset would lose the cursor and scroll position."""
        if rows != self._rows:
            grows = rows > self._rows
            begin = self.beginInsertRows if grows else self.beginRemoveRows
            begin(_ROOT, min(rows, self._rows), max(rows, self._rows) - 1)
            self._rows = rows
            self.endInsertRows() if grows else self.endRemoveRows()
        if columns != self._columns:
            grows = columns > self._columns
            begin = self.beginInsertColumns if grows else self.beginRemoveColumns
            begin(_ROOT, min(columns, self._columns), max(columns, self._columns) - 1)
            self._columns = columns
            self.endInsertColumns() if grows else self.endRemoveColumns()
        self.repaint()

    def repaint(self) -> None:
        if self._rows and self._columns:
            self.dataChanged.emit(self.index(0, 0), self.index(self._rows - 1, self._columns - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self._rows - 1)
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._columns - 1)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        refusal = self.workspace.refusals.at(self.spot(row, column)) if self._refused else None
        if role in (Role.DisplayRole, Role.EditRole):
            return "! " * (role == Role.DisplayRole) + refusal.text if refusal else self.text(row, column)
        if refusal and role == Role.ToolTipRole:
            return tip(sentence(str(refusal.error)))
        if refusal and role == Role.BackgroundRole:
            return blend(current_theme().paper, current_theme().bad, 0.3)
        return self.look(row, column, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.type_into({(index.row(), index.column()): str(value)}, "Edit people")
        return True

    def record(self, texts: Mapping[Cell, str], faults: Mapping[Cell, tuple[str, InputError]]) -> None:
        """Clears old refusals of the cells in `texts`, and files `faults`, each a place's name and an error."""
        changes: dict[Hashable, Refusal | None] = {self.spot(*cell): None for cell in texts if self._refused}
        for cell, (place, error) in faults.items():
            spot = self.spot(*cell)
            drop = partial(self.workspace.refusals.update, {spot: None})
            remedies: Remedies = {**readings_of(error, partial(self._retype, spot)), KEEP_OLD: drop}
            changes[spot] = Refusal(place, texts[cell], error, partial(self._go_to, spot), remedies)
            self._refused.add(spot)
        self.workspace.refusals.update(changes)

    def _retype(self, spot: Hashable, number: str) -> None:
        """With an ambiguous number spelt anew, and its unit kept."""
        self.reload()
        if (cell := self.cell_of(spot)) and (refusal := self.workspace.refusals.at(spot)):
            doubtful = str(refusal.error).split('"')[1]
            self.type_into({cell: refusal.text.replace(doubtful, number, 1)}, "Edit people")

    def _go_to(self, spot: Hashable) -> None:
        self.reload()
        if cell := self.cell_of(spot):
            self.mending_requested.emit(self.index(*cell))

    def _drop_orphans(self) -> None:
        self._refused = {spot for spot in self._refused if self.workspace.refusals.at(spot)}
        if self._refused:
            self.reload()
            self.workspace.refusals.update({spot: None for spot in self._refused if self.cell_of(spot) is None})


class TypedTable(Grid):
    matrix_pasted = Signal(str)

    def __init__(self, model: TypedModel) -> None:
        super().__init__()
        self._model = model
        self.setModel(model)
        self.setItemDelegate(CellEditor(self))
        for text, handler, keys in (
            ("Cut", self.cut, Standard.Cut),
            ("Copy", self.copy, Standard.Copy),
            ("Paste", self.paste, Standard.Paste),
            ("Fill down", partial(self._fill, 0, "Fill down"), "Ctrl+D"),
            ("Fill right", partial(self._fill, 1, "Fill right"), "Ctrl+R"),
            ("Delete", self.delete, Standard.Delete),
        ):
            action(self, text, handler, keys, local=True).setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        model.mending_requested.connect(self._show_cell)

    def _show_cell(self, index: QModelIndex) -> None:
        bring_into_view(self)
        self.go_to(index)

    def select_all(self) -> None:
        self.selectAll()

    def copy(self) -> None:
        rows, columns = (sorted({cell[axis] for cell in self.cells()}) for axis in (0, 1))
        copy_block([self._model.text(row, column) for column in columns] for row in rows)

    def cut(self) -> None:
        self.copy()
        self.delete()

    def delete(self) -> None:
        self._model.type_into(dict.fromkeys(self.cells(), ""), "Clear cells")

    def paste(self) -> None:
        model, block, cells = self._model, clipboard_block(), self.cells()
        if not block:
            model.workspace.say("The clipboard does not hold a table.")
        elif model.is_whole_matrix(block):
            self.matrix_pasted.emit(QApplication.clipboard().text())
        elif not cells:
            model.workspace.say("Click the cell where the block is to begin, then paste.")
        elif len(block) == len(block[0]) == 1:
            model.type_into(dict.fromkeys(cells, block[0][0]), "Paste")
        else:
            top, left = cells[0]
            texts = {(top + r, left + c): text for r, own in enumerate(block) for c, text in enumerate(own)}
            model.type_into(texts, "Paste")

    def _fill(self, axis: int, label: str) -> None:
        """From the selection's first row or column, or if it has only one, from the one before."""
        if cells := self.cells():
            first, last = min(cell[axis] for cell in cells), max(cell[axis] for cell in cells)
            source, text = first - (first == last and first > 0), self._model.text
            self._model.type_into({(r, c): text(r, source) if axis else text(source, c) for r, c in cells}, label)

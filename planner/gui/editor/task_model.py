"""The rows of the task table: one line's tasks, and a last row for typing a new one.

Rows are sorted and filtered only when the user asks, as in a spreadsheet. If they followed every edit or balance,
the next key would land on another task.
"""

import re
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal

from planner.charts.theme import blend
from planner.gui.appearance import current_theme
from planner.gui.cell_editor import Index
from planner.gui.editor.cell_entries import Cell
from planner.gui.editor.cells import NUMERIC, OPTIONAL, STATION, VARIATION, Column, columns_of, text_in
from planner.gui.refusals import Refusal
from planner.gui.terms import TERMS
from planner.gui.widgets import sentence, tip
from planner.gui.workspace import Workspace
from planner.model.errors import InputError
from planner.model.project import Line, Task, TaskKey

Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class TaskModel(QAbstractTableModel):
    complained = Signal(str)

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._document = workspace, workspace.document
        self.line = Line("", ())
        self.columns: list[Column] = []
        self.rows: list[Task] = []
        self._stations: dict[str, str] = {}
        self._declared: object = None
        """The line and the settings that add columns, such as station limits, as of the last reload."""
        self._filter = ""
        self._sorting: tuple[int, bool] | None = None
        self._opening = self._document.history
        workspace.refusals.changed.connect(self._repaint)

    def reload(self) -> None:
        project, line, before = self._document.project, self._workspace.selection.line, self.line
        assignments = project.balance.assignments if project.balance and not self._document.state.outdated else ()
        names = project.balance.names if project.balance else {}
        self._stations = {a.task: names.get(a.station) or f"S{a.station}" for a in assignments if a.line == line.id}
        # A variation that was refused in the side panel needs its cell, to be mended in.
        refused = any((cell.task.line, cell.column) == (line.id, VARIATION) for cell in self._workspace.entries.refused)
        self.line, columns = line, columns_of(project, line, with_variation=refused)
        declared = self._declared
        self._declared = line.id, list(project.station_limits), line.max_copies, bool(line.variation)
        if declared == self._declared and {own.field for own in {*self.columns} - {*columns}} <= OPTIONAL:
            # A column whose last cell has just been emptied stays, or the cursor would land in another.
            columns = (
                self.columns if {*columns} < {*self.columns} and self._opening is self._document.history else columns
            )
        if columns != self.columns or line.id != before.id or self._opening is not self._document.history:
            self.beginResetModel()
            self.columns, self._opening = columns, self._document.history
            self.rows = self._chosen_rows()
            self.endResetModel()
        elif line.tasks is not before.tasks:
            renamed = _renamed(before, line)
            self._show_rows(self._kept_rows(before, renamed), renamed)
        self._repaint()

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self.reload()
        self._show_rows(self._chosen_rows(), {})

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        self.reload()
        self._show_rows(self._chosen_rows(), {})

    def _chosen_rows(self) -> list[Task]:
        rows = [t for t in self.line.tasks if self._filter in f"{t.id} {t.name} {' '.join(t.groups)}".casefold()]
        if self._sorting and self._sorting[0] < len(self.columns):
            by = self.columns[self._sorting[0]]
            rows.sort(key=lambda task: _sort_key(self._text(task, by), by), reverse=self._sorting[1])
        return rows

    def _kept_rows(self, before: Line, renamed: Mapping[str, str]) -> list[Task]:
        """After an edit: the rows as they stood, and new tasks below them."""
        if not (self._sorting or self._filter):
            return list(self.line.tasks)
        tasks = {task.id: task for task in self.line.tasks}
        known = {renamed.get(task.id, task.id) for task in before.tasks}
        kept = [tasks[name] for row in self.rows if (name := renamed.get(row.id, row.id)) in tasks]
        return kept + [task for task in self.line.tasks if task.id not in known]

    def _show_rows(self, rows: list[Task], renamed: Mapping[str, str]) -> None:
        """The cursor and the selection stay with their tasks."""
        old = [renamed.get(task.id, task.id) for task in self.rows]
        if old == [task.id for task in rows[: len(old)]]:
            # The row that was typed in becomes the new task's, and a blank one follows.
            if added := len(rows) - len(old):
                self.beginInsertRows(_ROOT, len(old) + 1, len(rows))
            self.rows = rows
            if added:
                self.endInsertRows()
            return
        self.layoutAboutToBeChanged.emit()
        self.rows, now_at = rows, {task.id: row for row, task in enumerate(rows)}
        moved = [*map(now_at.get, old), len(rows)]
        held = self.persistentIndexList()
        self.changePersistentIndexList(
            held, [_ROOT if (row := moved[i.row()]) is None else self.index(row, i.column()) for i in held]
        )
        self.layoutChanged.emit()

    def _repaint(self) -> None:
        if self.columns:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows), len(self.columns) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self.rows))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (str(section + 1) if section < len(self.rows) else "+") if role == Role.DisplayRole else None
        title = self.columns[section].title
        if role == Role.ToolTipRole:
            return tip(TERMS.get(title, ""))
        return title if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags if self.columns[index.column()] == STATION else flags | Qt.ItemFlag.ItemIsEditable

    def _text(self, task: Task, column: Column) -> str:
        return self._stations.get(task.id, "") if column == STATION else text_in(self.line, task, column)

    def cell(self, index: Index) -> Cell | None:
        if not 0 <= index.row() < len(self.rows):
            return None
        return Cell(TaskKey(self.line.id, self.rows[index.row()].id), self.columns[index.column()])

    def refusal(self, index: Index) -> Refusal | None:
        refusals = self._workspace.refusals
        return refusals.at(self.cell(index)) if len(refusals) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            if refusal := self.refusal(index):
                return "! " * (role == Role.DisplayRole) + refusal.text
            row, column = index.row(), self.columns[index.column()]
            # The space keeps a time apart from the list of predecessors beside it.
            gap = "\u2002" * (role == Role.DisplayRole and column.field in NUMERIC)
            return self._text(self.rows[row], column) + gap if row < len(self.rows) else ""
        if role == Role.TextAlignmentRole and self.columns[index.column()].field in NUMERIC:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ToolTipRole and (refusal := self.refusal(index)):
            return tip(sentence(str(refusal.error)))
        if role == Role.ToolTipRole:
            return tip(text) if len(text := self.data(index)) > 25 else None
        if role == Role.BackgroundRole and self.refusal(index):
            return blend(current_theme().paper, current_theme().bad, 0.3)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if index.row() < len(self.rows) or str(value).strip():
            self.type_into({(index.row(), index.column()): str(value)})
        return True

    def type_into(self, cells: Mapping[tuple[int, int], str], label: str = "Edit a task") -> None:
        """One undo step. A refused text stays in its cell, marked, until it is mended."""
        texts = {(row, self.columns[at]): text for (row, at), text in cells.items() if self.columns[at] != STATION}
        ids = {row: self.rows[row].id for row, _ in texts if row < len(self.rows)}
        try:
            self._workspace.entries.enter(self.line.id, ids, texts, label)
        except InputError as error:
            self.complained.emit(str(error))
        self.reload()


def _renamed(before: Line, after: Line) -> dict[str, str]:
    """No edit reorders a line's tasks, so with as many as before, another id in the same place is a new name."""
    if len(before.tasks) != len(after.tasks):
        return {}
    return {old.id: new.id for old, new in zip(before.tasks, after.tasks, strict=True) if old.id != new.id}


def _sort_key(text: str, column: Column) -> list[tuple[float, str]]:
    """Numbers by their value, so that 9 comes before 10."""
    text = text.replace(",", ".") if column.field in NUMERIC else text.casefold()
    return [(float(number or "inf"), rest) for number, rest in re.findall(r"(\d+(?:\.\d+)?)|(\D+)", text, re.ASCII)]

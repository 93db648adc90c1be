"""The task table, which works like a spreadsheet."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication

from planner.files.tables.guessing.columns import header_kind
from planner.gui.cell_editor import CellEditor
from planner.gui.editor import commands
from planner.gui.editor.cell_entries import Cell
from planner.gui.editor.cells import CHOICES, ID, NAME, STATION, Column
from planner.gui.editor.task_model import TaskModel
from planner.gui.grid import Grid, clipboard_block, copy_block
from planner.gui.widgets import Panel, action, bring_into_view, column, sentence
from planner.gui.workspace import Workspace
from planner.model.limits import MAX_TASKS
from planner.model.project import TaskKey

Standard = QKeySequence.StandardKey
_WIDEST = 320


class TaskTable(Panel):
    table_pasted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.selection.line_changed)
        self._workspace, self._selection = workspace, workspace.selection
        self._syncing = False
        self._shown_tasks: object = None
        self.model = TaskModel(workspace, self)
        self.grid = grid = Grid()
        grid.setModel(self.model)
        grid.setItemDelegate(CellEditor(grid, lambda at: CHOICES.get(self.model.columns[at].field)))
        grid.horizontalHeader().setSortIndicatorClearable(True)
        grid.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.model.modelReset.connect(self._size_columns)
        grid.setSortingEnabled(True)
        for text, handler, keys in (
            ("Cut", self.cut, Standard.Cut),
            ("Copy", self.copy, Standard.Copy),
            ("Paste", self.paste, Standard.Paste),
            ("Fill down", self._fill_down, "Ctrl+D"),
            ("Clear cells, or delete whole rows", self.delete, Standard.Delete),
            ("Delete tasks", self._delete_rows, "Ctrl+-"),
        ):
            action(grid, text, handler, keys, local=True).setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.setLayout(column(grid))
        self.setFocusProxy(grid)
        self.model.complained.connect(lambda message: workspace.say(sentence(message)))
        grid.selectionModel().selectionChanged.connect(self._share_selection)
        self._selection.changed.connect(self._show_selection)
        workspace.entries.mending_requested.connect(self._go_to)
        self.model.layoutChanged.connect(self._follow_rows)

    def refresh(self) -> None:
        row, at = self.grid.currentIndex().row(), self.grid.currentIndex().column()
        self._syncing = True
        self.model.reload()
        if row >= 0 and not self.grid.currentIndex().isValid():
            nearest = self.model.index(min(row, len(self.model.rows)), at)
            self.grid.selectionModel().setCurrentIndex(nearest, QItemSelectionModel.SelectionFlag.NoUpdate)
        self._syncing = False
        # A balance that arrives changes no task, and so must not change the selection either.
        if self._shown_tasks is not self.model.line.tasks:
            self._shown_tasks = self.model.line.tasks
            in_use = self.grid.isAncestorOf(focus) if (focus := QApplication.focusWidget()) else False
            self._share_selection() if in_use else self._show_selection()
            self._widen_columns(self.model.columns)
        else:
            self._widen_columns([STATION])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_selection()

    def _follow_rows(self) -> None:
        if not self._syncing and self.grid.selectionModel().hasSelection():
            self.grid.scrollTo(self.grid.currentIndex())

    def _go_to(self, cell: Cell) -> None:
        self.refresh()
        self._selection.select([cell.task], reveal=True)
        bring_into_view(self.grid)
        row = next((row for row, task in enumerate(self.model.rows) if task.id == cell.task.task), None)
        if row is not None:
            self.grid.go_to(self.model.index(row, self.model.columns.index(cell.column)))

    def _size_columns(self) -> None:
        for index, own in enumerate(self.model.columns):
            least = self.grid.horizontalHeader().fontMetrics().horizontalAdvance(own.title) + 16
            self.grid.setColumnWidth(index, max(least, 170 if own == NAME else 56 if own == ID else 0))

    def _widen_columns(self, columns: list[Column]) -> None:
        """To what the first rows hold. They never narrow, since that would shift cells under the pointer."""
        for index, own in enumerate(self.model.columns):
            if own in columns:
                texts = (self._text(row, index) for row in range(min(60, len(self.model.rows))))
                longest = max(texts, key=len, default="")
                needed = min(_WIDEST, self.fontMetrics().horizontalAdvance(longest) + 18)
                self.grid.setColumnWidth(index, max(needed, self.grid.columnWidth(index)))

    def start_new_task(self) -> None:
        self.refresh()
        self.grid.go_to(self.model.index(len(self.model.rows), self.model.columns.index(NAME)))

    def select_all(self) -> None:
        self.grid.selectAll()

    def _selected_ids(self) -> list[str]:
        return [
            self.model.rows[row].id
            for row in dict.fromkeys(row for row, _ in self.grid.cells())
            if row < len(self.model.rows)
        ]

    def _share_selection(self) -> None:
        if not self._syncing:
            self._syncing = True
            self._selection.select((TaskKey(self.model.line.id, task) for task in self._selected_ids()), reveal=True)
            self._syncing = False

    def _show_selection(self) -> None:
        wanted = {key.task for key in self._selection.tasks if key.line == self.model.line.id}
        if self._syncing or not self.isVisible() or wanted == set(self._selected_ids()):
            return
        rows, chosen = ([row for row, task in enumerate(self.model.rows) if task.id in wanted], QItemSelection())
        for row in rows:
            chosen.select(self.model.index(row, 0), self.model.index(row, len(self.model.columns) - 1))
        self._syncing = True
        self.grid.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if rows:
            self.grid.selectionModel().setCurrentIndex(
                self.model.index(rows[0], 0), QItemSelectionModel.SelectionFlag.NoUpdate
            )
        self._syncing = False

    def _text(self, row: int, at: int) -> str:
        return str(self.model.index(row, at).data(Qt.ItemDataRole.EditRole))

    def copy(self) -> None:
        cells = self.grid.cells()
        rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
        copy_block([self._text(row, at) for at in columns] for row in rows if row < len(self.model.rows))

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        if self._workspace.divert_skill_matrix():
            return
        if (block := clipboard_block()) is None:
            self._workspace.say("The clipboard does not hold a table.")
            return
        cells = self.grid.cells() or [(len(self.model.rows), 0)]
        top, left = cells[0]
        if len(block) > MAX_TASKS:
            self._workspace.say(f"The clipboard holds {len(block):,} rows; the limit is {MAX_TASKS:,} tasks.")
        elif _has_header(block) or (
            not self.model.line.tasks and len(block) > 1 and len(block[0]) == 1 and "," in block[0][0]
        ):
            self.table_pasted.emit()
        elif len(block) == 1 and len(block[0]) == 1:
            self.model.type_into(dict.fromkeys(cells, block[0][0]), "Paste")
        else:
            rows = [texts for r, texts in enumerate(block) if top + r < len(self.model.rows) or any(texts)]
            width = len(self.model.columns) - left
            self.model.type_into(
                {(top + r, left + c): text for r, texts in enumerate(rows) for c, text in enumerate(texts[:width])},
                "Paste",
            )
            if any(text.strip() for texts in rows for text in texts[width - 1 :]):
                self._workspace.say("The block is wider than the table, so its last columns were left out.")

    def _fill_down(self) -> None:
        cells = [cell for cell in self.grid.cells() if cell[0] < len(self.model.rows)]
        if cells:
            first, last = cells[0][0], cells[-1][0]
            # As in Excel, a single row is filled from the one above.
            source = max(0, first - 1) if first == last else first
            self.model.type_into(
                {(row, at): self._text(source, at) for row, at in cells if self.model.columns[at] != ID}, "Fill down"
            )

    def delete(self) -> None:
        cells = [cell for cell in self.grid.cells() if cell[0] < len(self.model.rows)]
        if any(self.model.columns[at] == ID for _, at in cells):
            self._delete_rows()
        else:
            self.model.type_into(dict.fromkeys(cells, ""), "Clear cells")

    def _delete_rows(self) -> None:
        if ids := set(self._selected_ids()):
            commands.delete_tasks(self._workspace, self, ids)


def _has_header(block: list[list[str]]) -> bool:
    """A whole table goes through the import, which matches its columns by name."""
    for texts in block[:10] if len(block) > 1 else ():
        kinds = {header_kind(text) for text in texts}
        if (
            "time" in kinds
            and kinds & {"id", "task", "name"}
            and not any(text.replace(".", "").isdigit() for text in texts)
        ):
            return True
    return False

"""A table that is typed in like a spreadsheet, and blocks of cells on the clipboard."""

import csv
import io
from collections.abc import Iterable

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QApplication, QTableView, QWidget

from planner.gui.widgets import style_table

Hint = QAbstractItemDelegate.EndEditHint


class Grid(QTableView):
    """Enter confirms a cell and goes down; after a run of Tabs it returns to the column where they began."""

    def __init__(self) -> None:
        super().__init__()
        self._run_began: tuple[int, int] | None = None
        self.setEditTriggers(
            QAbstractItemView.EditTrigger.DoubleClicked
            | QAbstractItemView.EditTrigger.AnyKeyPressed
            | QAbstractItemView.EditTrigger.EditKeyPressed
        )
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setWordWrap(False)
        style_table(self)
        self.setShowGrid(True)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)

    def cells(self) -> list[tuple[int, int]]:
        ranges = self.selectionModel().selection()
        spans = [ranges.at(n) for n in range(ranges.count())]
        return sorted(
            {
                (r, c)
                for span in spans
                for r in range(span.top(), span.bottom() + 1)
                for c in range(span.left(), span.right() + 1)
            }
        )

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        index = self.currentIndex()
        if hint == Hint.EditNextItem and (self._run_began is None or self._run_began[0] != index.row()):
            self._run_began = index.row(), index.column()
        super().closeEditor(editor, Hint.NoHint)
        if hint == Hint.SubmitModelCache:
            self._go_down()
        elif hint in (Hint.EditNextItem, Hint.EditPreviousItem):
            move = self.CursorAction.MoveNext if hint == Hint.EditNextItem else self.CursorAction.MovePrevious
            self.go_to(self.moveCursor(move, Qt.KeyboardModifier.NoModifier))

    def go_to(self, index: QModelIndex) -> None:
        """`setCurrentIndex` would extend the selection while a Ctrl or Shift key is still held."""
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _go_down(self) -> None:
        index, began, self._run_began = self.currentIndex(), self._run_began, None
        at = began[1] if began and began[0] == index.row() else index.column()
        self.go_to(self.model().index(min(index.row() + 1, self.model().rowCount() - 1), at))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A message that appears below must not cover the cell being worked on."""
        cell = self.visualRect(self.currentIndex())
        super().resizeEvent(event)
        if self.hasFocus() and event.size().height() < cell.bottom() <= event.oldSize().height():
            # A message may be gone again before it is ever painted, and then nothing should move.
            QTimer.singleShot(0, self, self._uncover)

    def _uncover(self) -> None:
        if self.visualRect(self.currentIndex()).bottom() > self.viewport().height():
            self.scrollTo(self.currentIndex())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.state() != self.State.EditingState:
            self._go_down()
        else:
            super().keyPressEvent(event)


def copy_block(block: Iterable[Iterable[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(block)
    QApplication.clipboard().setText(text.getvalue())


def clipboard_block() -> list[list[str]] | None:
    """None if the clipboard's text is no table."""
    text = io.StringIO(QApplication.clipboard().text(), newline="")
    try:
        return [cells or [""] for cells in csv.reader(text, delimiter="\t")]
    except csv.Error:
        return None

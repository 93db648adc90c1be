"""The editor of a cell, for every table that can be typed in."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from planner.gui.widgets import Entry

Index = QModelIndex | QPersistentModelIndex
Choices = Callable[[int], Sequence[str] | None]
"""For a column, the texts that its cells may hold, or None for any."""


class CellEditor(QStyledItemDelegate):
    """Fills an editor only once. Qt's own delegate overwrites what is being typed whenever the model changes."""

    def __init__(self, table: QWidget, choices: Choices = lambda column: None) -> None:
        super().__init__(table)
        self._choices = choices

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        texts = self._choices(index.column())
        if texts is None:
            return Entry(parent, frame=False)
        box = QComboBox(parent)
        box.addItems(list(texts))
        box.activated.connect(lambda _: self.commitData.emit(box))
        if QGuiApplication.mouseButtons():
            QTimer.singleShot(0, box, box.showPopup)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Qt confirms the cell a moment after Enter, and keys typed ahead on a busy machine would land in it.
        if (
            isinstance(watched, QWidget)
            and isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        ):
            self.commitData.emit(watched)
            self.closeEditor.emit(watched, self.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(watched, event)

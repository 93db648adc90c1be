"""The editor of a skill, which says what the text will mean while it is typed."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QFrame, QLineEdit, QStyleOptionViewItem, QTableView, QWidget

from planner.gui.cell_editor import CellEditor, Index
from planner.gui.people.matrix import MatrixModel
from planner.gui.widgets import label


class SkillEditor(CellEditor):
    def __init__(self, table: QTableView, model: MatrixModel) -> None:
        super().__init__(table)
        self._table, self._model = table, model
        self.meaning = label()
        self.meaning.setParent(table)
        self.meaning.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.meaning.setAutoFillBackground(True)
        self.meaning.setFrameShape(QFrame.Shape.Box)
        self.meaning.setMargin(4)
        self.meaning.hide()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor, row, column = super().createEditor(parent, option, index), index.row(), index.column()
        assert isinstance(editor, QLineEdit)
        editor.textEdited.connect(lambda text: self._show(editor, self._model.meaning(row, column, text)))
        return editor

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        self.meaning.hide()
        super().destroyEditor(editor, index)

    def _show(self, editor: QWidget, text: str) -> None:
        """Under the cell, or above it at the foot of the table."""
        note, room, cell = self.meaning, self._table.rect(), editor.mapTo(self._table, QPoint())
        note.setText(text)
        note.adjustSize()
        below = cell.y() + editor.height()
        y = below if below + note.height() <= room.height() else cell.y() - note.height()
        note.move(max(0, min(cell.x(), room.width() - note.width())), y)
        note.setVisible(bool(text))
        note.raise_()

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from planner.gui.widgets import style_table, tip
from planner.model.numbers import brief
from planner.sheets.datasheet import Datasheet, cell_text

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class SheetView(QTableWidget):
    """A datasheet, to be read and to pick a row from."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet: Datasheet | None = None
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        style_table(self)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)

    def show_sheet(self, sheet: Datasheet | None) -> None:
        if sheet == self.sheet:
            return
        self.sheet = sheet
        headers, rows = (sheet.headers, sheet.rows[:1000]) if sheet else ((), [])
        self.setColumnCount(len(headers))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(list(headers))
        numeric = [not any(isinstance(values[c], str) for values in rows) for c in range(len(headers))]
        for c, is_number in enumerate(numeric):
            if header := self.horizontalHeaderItem(c):
                header.setTextAlignment(_RIGHT if is_number else _LEFT)
        self.horizontalHeader().setStretchLastSection(False)
        for r, values in enumerate(rows):
            for c, value in enumerate(values):
                item = QTableWidgetItem(brief(value) if isinstance(value, float) else cell_text(value))
                item.setTextAlignment(_RIGHT if numeric[c] else _LEFT)
                item.setToolTip(tip(item.text()) if len(item.text()) > 25 else "")
                self.setItem(r, c, item)
        self.resizeColumnsToContents()
        for c in range(len(headers)):
            self.setColumnWidth(c, self.columnWidth(c) + 12)
        self.horizontalHeader().setStretchLastSection(not any(numeric[-1:]))

"""Shows a `Datasheet` as a table."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from planner.gui.widgets import style_table, tip
from planner.model.numbers import brief
from planner.sheets.datasheet import Datasheet, cell_text

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_INDENT = "\N{EM SPACE}"


class SheetView(QTableWidget):
    """A datasheet, to be read and to pick a row from."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet: Datasheet | None = None
        self._headers: list[tuple[str, str, bool]] = []
        """For each column its indent, its title, and whether it holds numbers."""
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
        numeric = [not any(isinstance(values[c], str) for values in rows) for c in range(len(headers))]
        # Numbers end at their column's right edge, where words in the next column would begin.
        indents = [_INDENT * (c > 0 and numeric[c - 1] and not numeric[c]) for c in range(len(headers))]
        self._headers = list(zip(indents, headers, numeric, strict=True))
        for r, values in enumerate(rows):
            for c, value in enumerate(values):
                text = brief(value) if isinstance(value, float) else cell_text(value)
                item = QTableWidgetItem(indents[c] + text)
                item.setTextAlignment(_RIGHT if numeric[c] else _LEFT)
                item.setToolTip(tip(text) if len(text) > 25 else "")
                self.setItem(r, c, item)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Headers take two lines where the table would otherwise be wider than its view."""
        header = self.horizontalHeader()
        header.setStretchLastSection(False)
        for broken, padding in ((False, 12), (True, 4)):
            for c, (indent, text, is_number) in enumerate(self._headers):
                item = QTableWidgetItem("\n".join(indent + part for part in (_halves(text) if broken else [text])))
                item.setTextAlignment(_RIGHT if is_number else _LEFT)
                self.setHorizontalHeaderItem(c, item)
            self.resizeColumnsToContents()
            for c in range(self.columnCount()):
                self.setColumnWidth(c, self.columnWidth(c) + padding)
            if header.length() <= self.viewport().width():
                break
        header.setStretchLastSection(not any(is_number for *_, is_number in self._headers[-1:]))
        self.updateGeometries()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fit_columns()


def _halves(text: str) -> list[str]:
    """Broken at the space nearest to its middle."""
    spaces = [index for index, letter in enumerate(text) if letter == " "]
    at = min(spaces, key=lambda index: abs(2 * index - len(text)), default=None)
    return [text] if at is None else [text[:at], text[at + 1 :]]

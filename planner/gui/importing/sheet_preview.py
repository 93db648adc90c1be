"""The user's sheet as they know it, with what was made of each row, column and cell."""

from itertools import count, repeat, takewhile
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from planner.charts.theme import blend
from planner.files.tables.grid import Sheet, column_letter, text_of
from planner.files.tables.options import ROLE_NAMES, Role
from planner.files.tables.reading import Reading
from planner.gui.appearance import current_theme
from planner.gui.cell_editor import CellEditor, Index
from planner.gui.widgets import Choice, sentence, tip

Data = Qt.ItemDataRole
_ROOT = QModelIndex()
_STRUCK = "struck through"
_MOST_ROLES = 80
"""Further columns keep the role that they were given."""


class _SheetModel(QAbstractTableModel):
    typed = Signal(int, int, str)

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.sheet, self.reading = Sheet("", []), Reading()
        self._faults: dict[tuple[int | None, int | None], str] = {}

    def show(self, sheet: Sheet, reading: Reading) -> None:
        """The same sheet read again keeps its scroll position, and any cell that is being typed in."""
        same = (sheet.name, len(sheet.rows), sheet.width) == (self.sheet.name, len(self.sheet.rows), self.sheet.width)
        if not same:
            self.beginResetModel()
        self.sheet, self.reading = sheet, reading
        self._faults = {(f.row, f.column): f.message for f in reading.faults if f.sheet == sheet.name}
        if not same:
            self.endResetModel()
        elif sheet.rows:
            self.dataChanged.emit(self.index(0, 0), self.index(len(sheet.rows) - 1, sheet.width - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(sheet.rows) - 1)

    @property
    def turned(self) -> bool:
        return self.reading.sheet is not None and self.reading.sheet.turned

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.sheet.width

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> Any:
        if role != Data.DisplayRole:
            return None
        across, numbers = orientation == Qt.Orientation.Horizontal, self.sheet.row_numbers
        name = column_letter(section) if across else str(numbers[section] if numbers else section + 1)
        return f"{name}  {self.reading.skipped.get(section, '')[:16]}".strip() if across == self.turned else name

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        r, c, reading, theme = index.row(), index.column(), self.reading, current_theme()
        task, column = (c, r) if self.turned else (r, c)
        fault = self._faults.get((r, c)) or self._faults.get((None, c) if self.turned else (r, None))
        is_header = task in reading.header_rows
        unused = (
            reading.roles[column : column + 1] == ["skip"]
            or task in reading.skipped
            or task < reading.header_rows.start
        )
        if role == Data.FontRole and _STRUCK in (self.sheet.doubtful_rows.get(r), self.sheet.doubtful_columns.get(c)):
            font = QFont()
            font.setStrikeOut(True)
            return font
        if role == Data.DisplayRole and (r, c) in self.sheet.spread and (r, c) not in self._faults:
            return ""
        if role in (Data.DisplayRole, Data.EditRole):
            return "⚠ " * (role == Data.DisplayRole and (r, c) in self._faults) + text_of(self.sheet.rows[r][c])
        if role == Data.ToolTipRole:
            if fault:
                return tip(sentence(fault))
            return tip(f"Not a task: {reading.skipped[task]}") if task in reading.skipped else ""
        if role == Data.ForegroundRole:
            return theme.faint if unused and not fault else theme.ink
        if role == Data.BackgroundRole:
            if fault:
                return blend(theme.paper, theme.bad, 0.3)
            if is_header:
                return theme.grid
            return theme.band if unused else theme.paper
        return None

    def setData(self, index: Index, value: Any, role: int = Data.EditRole) -> bool:
        if str(value) != self.data(index, Data.EditRole):
            self.typed.emit(index.row(), index.column(), str(value).strip())
        return True


class _RoleHeader(QHeaderView):
    """Beside each letter or number, a list of what the column is used as."""

    chosen = Signal()

    def __init__(self, orientation: Qt.Orientation, parent: QTableView) -> None:
        super().__init__(orientation, parent)
        self.lists: list[Choice] = []
        self._across = orientation == Qt.Orientation.Horizontal
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.sectionResized.connect(self.place_lists)

    def show_roles(self, roles: list[Role]) -> None:
        while len(self.lists) > len(roles):
            self.lists.pop().setParent(None)
        while len(self.lists) < len(roles):
            self.lists.append(Choice(ROLE_NAMES, lambda _: self.chosen.emit()))
            self.lists[-1].setParent(self.viewport())
            self.lists[-1].view().setMinimumWidth(self.lists[-1].sizeHint().width())
            self.lists[-1].show()
        for choice, role in zip(self.lists, roles, strict=True):
            choice.show_value(role)

    def sizeHint(self) -> QSize:
        size, room = super().sizeHint(), self.lists[0].sizeHint() if self.lists else QSize(0, 0)
        return size + (QSize(0, room.height()) if self._across else QSize(room.width(), 0))

    def place_lists(self, *_: object) -> None:
        for section, choice in enumerate(self.lists):
            start, length, size = self.sectionViewportPosition(section), self.sectionSize(section), choice.sizeHint()
            if self._across:
                choice.move(start, self.height() - size.height())
                choice.setFixedSize(max(0, length - 1), size.height())
            else:
                choice.move(self.width() - size.width(), start)
                choice.setFixedSize(size.width(), max(0, length - 1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.place_lists()


class SheetPreview(QTableView):
    typed = Signal(int, int, str)
    roles_chosen = Signal(tuple)

    def __init__(self) -> None:
        super().__init__()
        self._model = _SheetModel(self)
        self._across, self._down = (
            _RoleHeader(way, self) for way in (Qt.Orientation.Horizontal, Qt.Orientation.Vertical)
        )
        self.setHorizontalHeader(self._across)
        self.setVerticalHeader(self._down)
        self.setModel(self._model)
        self.setItemDelegate(CellEditor(self))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self._down.setDefaultSectionSize(self.fontMetrics().height() + 8)
        self._model.typed.connect(self.typed)
        self._model.modelReset.connect(self._size_columns)
        for header in (self._across, self._down):
            header.chosen.connect(self._tell_roles)

    @property
    def roles(self) -> list[Choice]:
        return self._across.lists or self._down.lists

    def show_sheet(self, sheet: Sheet, reading: Reading) -> None:
        roles, turned = reading.roles[:_MOST_ROLES], reading.sheet is not None and reading.sheet.turned
        were = [choice.value for choice in self._across.lists]
        self._across.show_roles([] if turned else roles)
        self._down.show_roles(roles if turned else [])
        self._model.show(sheet, reading)
        self._span_merges()
        for c, (was, choice) in enumerate(zip(were, self._across.lists, strict=False)):
            if was != choice.value:
                self.setColumnWidth(c, max(self.columnWidth(c), self._room_for_role(c)))
        self.updateGeometries()
        for header in (self._across, self._down):
            header.place_lists()

    def go_to(self, row: int | None, column: int | None) -> None:
        self.setCurrentIndex(self._model.index(row or 0, column or 0))
        self.scrollTo(self.currentIndex())
        self.setFocus()

    def _span_merges(self) -> None:
        """A merge with a faulty cell in it stays apart, so that the cell can be seen and typed over."""
        sheet, faulty = self._model.sheet, {(fault.row, fault.column) for fault in self._model.reading.faults}
        self.clearSpans()
        for r, c in sheet.spread:
            if (r, c - 1) not in sheet.spread:
                copies = list(takewhile(sheet.spread.__contains__, zip(repeat(r), count(c))))
                if faulty.isdisjoint(copies):
                    self.setSpan(r, c - 1, 1, len(copies) + 1)

    def _size_columns(self) -> None:
        reading, width = self._model.reading, self.fontMetrics().horizontalAdvance
        sheet, lists = self._model.sheet, self._across.lists
        rows = range(0 if self._model.turned else reading.header_rows.start, len(sheet.rows))[:40]
        for c in range(min(sheet.width, 200)):
            own = [r for r in rows if sheet.spread.isdisjoint([(r, c), (r, c + 1)])]
            needed = max((width(text_of(sheet.rows[r][c])) + 14 for r in own), default=0)
            # Unused columns give way, so that those which matter are in view.
            is_unused = c < len(lists) and lists[c].value == "skip"
            role = self._room_for_role(c) if c < len(lists) and not is_unused else 0
            self.setColumnWidth(c, max(40, role, min(70 if is_unused else 220, needed)))

    def _room_for_role(self, column: int) -> int:
        return self.fontMetrics().horizontalAdvance(self._across.lists[column].currentText()) + 34

    def _tell_roles(self) -> None:
        self.roles_chosen.emit((*(choice.value for choice in self.roles), *self._model.reading.roles[_MOST_ROLES:]))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        for header in (self._across, self._down):
            header.place_lists()

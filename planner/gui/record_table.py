"""A short list of records, such as models or equipment, edited in a small table."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from planner.gui.cell_editor import CellEditor, Choices
from planner.gui.fields import Complaint, readings_of
from planner.gui.refusals import Refusal, Refusals
from planner.gui.widgets import STRETCH, bring_into_view, button, column, row, style_table
from planner.model.errors import InputError

_WIDTH = 255
"""What the side panel has room for. A wider table scrolls."""
Record = list[str]
Records = list[tuple[int | None, Record]]
"""Each with the index that it had before, or None if it is new."""


class RecordTable(QWidget):
    """`commit` gets all the records after any change, and raises InputError to refuse them."""

    def __init__(
        self,
        refusals: Refusals,
        title: str,
        commit: Callable[[Records], object],
        new_record: Callable[[], Record],
        *,
        read_only_from: int = 99,
        choices: Choices = lambda column: None,
    ) -> None:
        super().__init__()
        self._refusals, self._title = refusals, title
        self._commit, self._new_record, self._read_only_from = commit, new_record, read_only_from
        self._shown: tuple[tuple[str, ...], list[Record]] | None = None
        """The headers and the editable texts, as the project has them."""
        self.table = QTableWidget()
        self.table.setItemDelegate(CellEditor(self.table, choices))
        self.table.verticalHeader().hide()
        style_table(self.table)
        self.table.horizontalHeader().setMinimumSectionSize(40)
        self.table.setTabKeyNavigation(False)
        self.complaint = Complaint()
        self.add_button, self.remove_button = button("Add", self._add), button("Remove", self._remove)
        self.setLayout(column(self.table, self.complaint, row(self.add_button, self.remove_button, STRETCH)))
        self.table.itemChanged.connect(lambda item: self._offer(self._typed(), item.text()))
        refusals.cleared.connect(self._forget)

    def show_records(self, headers: Sequence[str], records: list[Record]) -> None:
        table, shown = self.table, (tuple(headers), [record[: self._read_only_from] for record in records])
        changed, self._shown = shown != self._shown, shown
        table.blockSignals(True)
        table.setColumnCount(len(headers))
        table.setRowCount(len(records))
        table.setHorizontalHeaderLabels(list(headers))
        for r, record in enumerate(records):
            for c, text in enumerate(record):
                if (item := table.item(r, c)) is None:
                    table.setItem(r, c, item := QTableWidgetItem())
                if changed or c >= self._read_only_from:
                    item.setText(text)
                if c >= self._read_only_from:
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
        table.blockSignals(False)
        if changed:
            self._withdraw()
        needed = sum(
            max(table.sizeHintForColumn(c), table.horizontalHeader().sectionSizeHint(c)) for c in range(len(headers))
        )
        fits = needed <= _WIDTH
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        if fits:
            table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        rows = min(8, len(records)) + (not fits)
        table.setFixedHeight(
            table.horizontalHeader().sizeHint().height() + rows * table.verticalHeader().defaultSectionSize() + 4
        )
        table.setVisible(bool(records))
        self.remove_button.setEnabled(bool(records))

    def _forget(self) -> None:
        self._shown = None
        self.complaint.say()

    def _withdraw(self) -> None:
        self.complaint.say()
        self._refusals.update({self: None})

    def _typed(self) -> Records:
        table = self.table
        return [
            (r, [item.text().strip() if (item := table.item(r, c)) else "" for c in range(table.columnCount())])
            for r in range(table.rowCount())
        ]

    def _offer(self, records: Records, typed: str = "") -> None:
        """A refused Add or Remove is only explained, since it leaves nothing behind to lose."""
        try:
            self._commit(records)
        except InputError as error:
            self.complaint.say(str(error), readings_of(error, partial(self._retype, typed)))
            if records == self._typed():
                self._refusals.update({self: Refusal(self._title, typed, error, partial(bring_into_view, self.table))})
        else:
            self._withdraw()

    def _retype(self, old: str, new: str) -> None:
        for item in self.table.findItems(old, Qt.MatchFlag.MatchExactly)[:1]:
            item.setText(new)

    def _add(self) -> None:
        self.complaint.attempt(lambda: self._commit([*self._typed(), (None, self._new_record())]))

    def _remove(self) -> None:
        doomed = self.table.currentRow() if self.table.currentRow() >= 0 else self.table.rowCount() - 1
        self._offer([record for record in self._typed() if record[0] != doomed])

"""Shows what a changed table would do to the open project, before it does."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from planner.gui.views.sheet_view import SheetView
from planner.gui.widgets import STRETCH, column, label, row, sentence
from planner.model.errors import InputError, counted
from planner.model.project import Project
from planner.sheets.differences import differences


class UpdateDialog(QDialog):
    """`update` is told whether to keep the tasks that the table lacks."""

    def __init__(self, parent: QWidget, before: Project, update: Callable[[bool], Project]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Update from a table")
        self._before, self._update = before, update
        self.after = before
        self.summary, self.table = label(wrap=True, bold=True), SheetView()
        self.keep_missing = QCheckBox("Keep the tasks that the table lacks")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.update_button = buttons.addButton("Update", QDialogButtonBox.ButtonRole.AcceptRole)
        kept = label("The balance, pins and zoning are kept, and new tasks wait for a station.")
        self.setLayout(column(self.summary, kept, self.table, row(self.keep_missing, STRETCH, buttons), margin=10))
        self.resize(860, 520)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.keep_missing.toggled.connect(self._compare)
        self._compare(False)

    def _compare(self, keep_missing: bool) -> None:
        try:
            self.after = self._update(keep_missing)
        except InputError as error:
            self.summary.setText(sentence(str(error)))
            self.table.show_sheet(None)
            self.update_button.setEnabled(False)
            return
        sheet = differences(self._before, self.after)
        added, removed = (sum(own[2] == change for own in sheet.rows) for change in ("Added", "Removed"))
        changed = len({own[0] for own in sheet.rows if own[0]}) - added - removed
        counts = f"{counted(added, 'task')} added, {removed:,} removed and {changed:,} changed"
        self.summary.setText(counts if sheet.rows else "The table and the project agree.")
        self.table.show_sheet(sheet)
        self.update_button.setEnabled(True)

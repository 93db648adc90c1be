"""The tasks that few of those present can do, each with someone who might learn it."""

from planner.gui.views.sheet_export import copy_sheet, export_sheet
from planner.gui.views.sheet_view import SheetView
from planner.gui.widgets import Panel, button, column, label, row
from planner.gui.workspace import Workspace
from planner.study.training import training_sheet

_ADVICE = "Only suggestions, by who stands near and has time. You know who may not do a task, and who wants to."
_CALM = "No task depends on just one or two of those present."


class TrainingView(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._document = workspace.document
        self.caption, self.table = label(wrap=True), SheetView()
        self._exports = (
            button("Copy", lambda: copy_sheet(self.table.sheet)),
            button("Export…", lambda: export_sheet(self, self.table.sheet)),
        )
        head = row(label("Whom to train ", bold=True), self.caption, *self._exports, stretch=1)
        self.setLayout(column(head, self.table, stretch=1))

    def refresh(self) -> None:
        document = self._document
        now = None if document.state.outdated else document.evaluation
        sheet = training_sheet(document.project, now)
        self.caption.setText(_ADVICE if sheet.rows else _CALM)
        self.table.show_sheet(sheet if sheet.rows else None)
        for own in self._exports:
            own.setEnabled(bool(sheet.rows))

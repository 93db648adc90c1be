"""The selected task, to edit, and its station."""

from functools import partial

from PySide6.QtWidgets import QWidget

from planner.charts.bars import station_facts
from planner.gui.editor.cell_entries import Cell
from planner.gui.editor.cells import STATION, Column, columns_of, text_in
from planner.gui.fields import Field
from planner.gui.refusals import Refusal
from planner.gui.widgets import STRETCH, Panel, column, form, label
from planner.gui.workspace import Workspace
from planner.model.errors import counted
from planner.model.project import TaskKey


class DetailsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.selection.changed, workspace.refusals.changed)
        self._entries, self._refusals = workspace.entries, workspace.refusals
        self._document, self._selection = workspace.document, workspace.selection
        self._title, self._station = label(wrap=True), label(wrap=True)
        self._holder = QWidget()
        self._key: TaskKey | None = None
        self._refused: dict[Column, Refusal | None] = {}
        self.fields: dict[Column, Field] = {}
        self._layout = column(self._title, self._holder, self._station, STRETCH, margin=6)
        self.setLayout(self._layout)

    def start_editing(self) -> None:
        """The time is what a new task lacks."""
        self.refresh()
        if field := next((field for own, field in self.fields.items() if own.field == "time" and self._key), None):
            field.entry.setFocus()
            field.entry.selectAll()

    def refresh(self) -> None:
        chosen, project, count = self._selection.task, self._document.project, len(self._selection.tasks)
        self._title.setText(f"{counted(count, 'task')} selected" if count else "Click a task or a station in any view.")
        self._title.setVisible(chosen is None)
        if chosen:
            key, task = chosen
            line = project.line(key.line)
            self._make_fields([own for own in columns_of(project, line) if own != STATION])
            for own, field in self.fields.items():
                refusal, shown = self._refusals.at(Cell(key, own)), self._refused.get(own)
                self._refused[own] = refusal
                field.show_value(text_in(line, task, own), force=key != self._key or refusal is not shown)
                if refusal and (key != self._key or refusal is not shown):
                    field.show_refusal(refusal.text, refusal.error)
        self._key = chosen[0] if chosen else None
        self._holder.setVisible(chosen is not None)
        evaluation, station = (
            self._document.evaluation,
            None if self._document.state.outdated else self._selection.station,
        )
        self._station.setText("\n".join(station_facts(evaluation, station)) if evaluation and station else "")

    def _make_fields(self, columns: list[Column]) -> None:
        if columns != list(self.fields):
            self.fields = {own: Field(None, partial(self._commit, own)) for own in columns}
            self._refused = {}
            for own, field in self.fields.items():
                field.restored.connect(partial(self._drop_refusal, own))
            holder = QWidget()
            holder.setLayout(column(form(*((own.title[:16], field) for own, field in self.fields.items()))))
            self._layout.replaceWidget(self._holder, holder)
            self._holder.hide()
            self._holder.deleteLater()
            self._holder = holder

    def _commit(self, own: Column, text: str) -> None:
        key = self._key
        if key is None or key not in self._selection.tasks:
            return
        key = TaskKey(key.line, self._entries.enter(key.line, {0: key.task}, {(0, own): text})[0])
        self._selection.select([key])
        if refusal := self._refusals.at(Cell(key, own)):
            raise refusal.error

    def _drop_refusal(self, own: Column) -> None:
        if self._key:
            self._entries.drop(Cell(self._key, own))

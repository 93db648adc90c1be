"""What is selected: a task to edit, with its zoning and alternatives, and its station."""

from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QWidget

from planner.charts.bars import station_facts
from planner.gui.editor.cell_entries import Cell
from planner.gui.editor.cells import CHOICES, STATION, VARIATION, Column, columns_of, text_in
from planner.gui.editor.task_actions import TaskActions
from planner.gui.fields import Field
from planner.gui.panels.alternatives import Alternatives
from planner.gui.panels.zoning import rules_of
from planner.gui.refusals import Refusal
from planner.gui.widgets import STRETCH, Choice, Panel, Section, column, form, label, row, tool
from planner.gui.workspace import Workspace
from planner.model.errors import InputError, counted, listing
from planner.model.numbers import brief
from planner.model.project import Line, Task, TaskKey
from planner.model.regrouping import longest_time
from planner.model.running import with_station_name


class DetailsPanel(Panel):
    def __init__(self, workspace: Workspace, actions: TaskActions) -> None:
        super().__init__(workspace.document.changed, workspace.selection.changed, workspace.refusals.changed)
        self._document, self._selection = workspace.document, workspace.selection
        self._entries, self._refusals = workspace.entries, workspace.refusals
        self._key: TaskKey | None = None
        self._station_number: int | None = None
        self._refused: dict[Column, Refusal | None] = {}
        self.fields: dict[Column, Field | Choice] = {}
        self._title, self.zoning, self._facts = label(wrap=True, bold=True), label(wrap=True), label(wrap=True)
        self.alternatives = Alternatives(workspace)
        self._ways = Section("Equipment and alternatives", column(self.alternatives))
        self.station_name = Field(workspace.refusals, self._name_station, "such as OP30")
        self._holder, self._one, self._several, self._station = QWidget(), QWidget(), QWidget(), QWidget()
        self._one_layout = column(self._holder, self.zoning, self._ways)
        self._one.setLayout(self._one_layout)
        self._several.setLayout(
            column(
                row(tool(actions.together), tool(actions.apart), STRETCH),
                row(tool(actions.start_together), tool(actions.merge), STRETCH),
            )
        )
        self._station.setLayout(column(form(("Station name", self.station_name)), self._facts))
        self.setLayout(column(self._title, self._one, self._several, self._station, STRETCH, margin=6))

    def start_editing(self) -> None:
        """Puts the cursor in the time, which is what a new task needs first."""
        self.refresh()
        field = next((field for own, field in self.fields.items() if own.field == "time" and self._key), None)
        if isinstance(field, Field):
            field.start_typing()

    def refresh(self) -> None:
        chosen, project, keys = self._selection.task, self._document.project, set(self._selection.tasks)
        if chosen:
            self._title.setText(project.title(chosen[0]))
            self._show_task(project.line(chosen[0].line), *chosen)
        else:
            work = sum(longest_time(project.line(key.line), task) for key, task in project.tasks() if key in keys)
            self._title.setText(f"{counted(len(keys), 'task')}, {brief(work)} {project.time_unit}".strip())
        self._key = chosen[0] if chosen else None
        self._one.setVisible(chosen is not None)
        self._several.setVisible(len(keys) > 1)
        evaluation, station = self._document.evaluation, self._selection.station
        if station and not keys <= {job.key for job in station.jobs}:
            station = None
        # While a name is being typed, it stays with the station that it was begun for.
        if evaluation and station and not self.station_name.is_being_typed:
            self.station_name.show_value(station.own_name, force=station.number != self._station_number)
            self._station_number = station.number
        current = evaluation and station and not self._document.state.outdated
        self._facts.setText("\n".join(station_facts(evaluation, station)) if current and evaluation and station else "")
        self._station.setVisible(station is not None or self.station_name.is_being_typed)

    def _show_task(self, line: Line, key: TaskKey, task: Task) -> None:
        columns = columns_of(self._document.project, line, with_variation=True)
        self._make_fields([own for own in columns if own != STATION])
        for own, field in self.fields.items():
            if isinstance(field, Choice):
                field.show_value(text_in(line, task, own))
                continue
            refusal = self._refusals.at(Cell(key, own))
            afresh, self._refused[own] = key != self._key or refusal is not self._refused.get(own), refusal
            field.show_value(text_in(line, task, own), force=afresh)
            if refusal and afresh:
                field.show_refusal(refusal.text, refusal.error)
        words = {"together": "Kept together with", "apart": "Kept apart from", "simultaneous": "Starts together with"}
        rules = [
            f"{words[kind]} {listing(other for other in members if other != task.id)}."
            for kind, members in rules_of(line)
            if task.id in members
        ]
        self.zoning.setText("\n".join(rules))
        self.zoning.setVisible(bool(rules))
        self.alternatives.show_task(line, task)
        if task.alternatives and key != self._key:
            self._ways.open()

    def _make_fields(self, columns: list[Column]) -> None:
        if columns != list(self.fields):
            self.fields, self._refused = {own: self._field(own) for own in columns}, {}
            holder = QWidget()
            holder.setLayout(column(form(*((own.title[:16], field) for own, field in self.fields.items()))))
            self._one_layout.replaceWidget(self._holder, holder)
            self._holder.hide()
            self._holder.deleteLater()
            self._holder = holder
            # Widgets made later would otherwise come last in the order of the Tab key.
            controls = [*self.fields.values(), self._ways.heading, self.station_name]
            for one, other in pairwise(controls):
                self.setTabOrder(one, other)

    def _field(self, own: Column) -> Field | Choice:
        if own.field in CHOICES:
            return Choice({text: text for text in CHOICES[own.field]}, partial(self._commit, own))
        field = Field(None, partial(self._commit, own), "the line's" * (own == VARIATION))
        field.restored.connect(partial(self._drop_refusal, own))
        return field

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

    def _name_station(self, name: str) -> None:
        evaluation, number = self._document.evaluation, self._station_number
        if evaluation is None or number is None:
            return
        if name and any(other.name == name and other.number != number for other in evaluation.stations):
            raise InputError(f"there is already a station {name}")
        self.station_name.entry.setModified(False)
        self._document.edit("Name a station", with_station_name(self._document.project, number, name), "cosmetic")

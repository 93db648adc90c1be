"""The ways in which the selected task can be done."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from planner.gui.fields import Complaint
from planner.gui.numbers import number_text, read_number
from planner.gui.panels.resources import equipment_names, with_resources
from planner.gui.record_table import Record, Records, RecordTable
from planner.gui.widgets import STRETCH, Entry, button, column, form, row
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import InputError
from planner.model.project import Alternative, Equipment, Line, Task, replace

_NO, _YES = "no", "yes"


class Alternatives(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._selection = workspace.document, workspace.selection
        self.ways = RecordTable(workspace.refusals, "Alternatives", self._set, self._new, choices=self._choices)
        self.new_equipment = button("New equipment…", self._ask_for_equipment)
        self.setLayout(column(self.ways, row(self.new_equipment, STRETCH)))

    def show_task(self, line: Line, task: Task) -> None:
        times = [f"Time {model.id}" for model in line.models] or ["Time"]
        self.ways.show_records(("Equipment", "Assistant", *times), [_record(line, way) for way in task.ways])

    def _ask_for_equipment(self) -> None:
        dialog, name, cost, complaint = QDialog(self), Entry(), Entry(placeholderText="0"), Complaint()
        dialog.setWindowTitle("New equipment for this task")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(dialog.reject)
        buttons.accepted.connect(
            lambda: (
                dialog.accept() if complaint.attempt(lambda: self._equip(name.text().strip(), cost.text())) else None
            )
        )
        dialog.setLayout(column(form(("Name", name), ("Cost", cost)), complaint, buttons, margin=12))
        dialog.exec()
        dialog.deleteLater()

    def _equip(self, name: str, cost: str) -> None:
        """A task that needed nothing now needs this; any other gains it as an alternative."""
        chosen, project = self._selection.task, with_resources(self._document.project)
        assert chosen is not None and project.resources is not None
        if not name or name.casefold() in map(str.casefold, equipment_names(project)):
            raise InputError(f"{name} is in the list already; choose it in the table" if name else "it needs a name")
        key, task = chosen
        ways = (*task.alternatives, Alternative(task.ways[0].time, name))
        items = (*project.resources.equipment, Equipment(name, read_number(cost or "0")))
        project = replace(project, resources=replace(project.resources, equipment=items))
        self._document.edit("New equipment", edits.change_tasks(project, {key}, lambda _, own: own.with_ways(ways)))

    def _choices(self, column: int) -> list[str] | None:
        return {0: ["", *equipment_names(self._document.project)], 1: [_NO, _YES]}.get(column)

    def _new(self) -> Record:
        chosen, project = self._selection.task, self._document.project
        assert chosen is not None
        key, task = chosen
        needs = [(name, helped) for helped in (False, True) for name in (None, *equipment_names(project))]
        unused = next((own for own in needs if task.way(*own) is None), None)
        if unused is None:
            raise InputError("this task has an alternative for all the equipment there is")
        return _record(project.line(key.line), Alternative(task.ways[0].time, *unused))

    def _set(self, records: Records) -> None:
        chosen, project = self._selection.task, self._document.project
        if chosen is None or not records:
            raise InputError("a task needs at least one way to be done")
        line = project.line(chosen[0].line)
        ways = tuple(
            Alternative(line.time_from([read_number(text or "0") for text in times]), equipment or None, helped == _YES)
            for _, (equipment, helped, *times) in records
        )
        project = edits.change_tasks(project, {chosen[0]}, lambda _, task: task.with_ways(ways))
        self._document.edit("Change alternatives", with_resources(project) if project.resources else project)


def _record(line: Line, way: Alternative) -> Record:
    return [way.equipment or "", _YES if way.assistant else _NO, *map(number_text, line.model_times(way.time))]

"""The ways in which the selected task can be done."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from planner.gui.numbers import number_text, read_number
from planner.gui.panels.resources import equipment_names, with_resources
from planner.gui.record_table import Record, Records, RecordTable
from planner.gui.widgets import STRETCH, button, column, row
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import InputError
from planner.model.project import Alternative, Line, Task

_NO, _YES = "no", "yes"


class Alternatives(QWidget):
    equipment_requested = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._selection = workspace.document, workspace.selection
        self.ways = RecordTable(workspace.refusals, "Alternatives", self._set, self._new, choices=self._choices)
        self.new_equipment = button("New equipment…", self.equipment_requested.emit)
        self.setLayout(column(self.ways, row(self.new_equipment, STRETCH)))

    def show_task(self, line: Line, task: Task) -> None:
        times = [f"Time {model.id}" for model in line.models] or ["Time"]
        self.ways.show_records(("Equipment", "Assistant", *times), [_record(line, way) for way in task.ways])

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

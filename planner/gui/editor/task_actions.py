"""Commands on the selected tasks, which every view offers: split, merge, keep together or apart, and start together."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Literal

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from planner.gui.fields import Complaint
from planner.gui.icons import with_icon
from planner.gui.numbers import number_text, read_number
from planner.gui.prompts import ask
from planner.gui.widgets import Entry, action, column, form, label, sentence
from planner.gui.workspace import Workspace
from planner.model import allowances, regrouping
from planner.model.errors import InputError, counted, listing
from planner.model.numbers import brief
from planner.model.project import Project, TaskKey, replace
from planner.sheets.wording import with_unit

Zoning = Literal["together", "apart", "simultaneous"]


class SplitDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, key: TaskKey, split: Callable[[Decimal], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Split a task")
        line = project.line(key.line)
        self._whole = regrouping.longest_time(line, next(task for task in line.tasks if task.id == key.task))
        self.first, self._rest, self.complaint = Entry(), label(), Complaint()
        self.first.textChanged.connect(self._show_rest)
        self.first.setText(number_text(Decimal(brief(self._whole / 2))))
        self.first.selectAll()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(partial(self._confirm, split))
        buttons.rejected.connect(self.reject)
        takes = f"{project.title(key)} takes {number_text(self._whole)} {project.time_unit}".strip()
        rows = (with_unit("First part", project), self.first), (with_unit("Second part", project), self._rest)
        self.setLayout(column(label(f"{takes}."), form(*rows), self.complaint, buttons, margin=12))

    def _show_rest(self, text: str) -> None:
        try:
            self._rest.setText(number_text(max(Decimal(0), self._whole - read_number(text))))
        except InputError:
            self._rest.clear()

    def _confirm(self, split: Callable[[Decimal], object]) -> None:
        if self.complaint.attempt(lambda: split(read_number(self.first.text()))):
            self.accept()


class TaskActions(QObject):
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        self._document, self._selection = workspace.document, workspace.selection
        self.split = with_icon(
            action(self, "&Split task…", lambda: self.split_task(self._selection.tasks[0])), "call-split"
        )
        self.merge = with_icon(action(self, "&Merge tasks", self._merge), "call-merge")
        self.together = with_icon(action(self, "Keep t&ogether", partial(self._zone, "together")), "link-variant")
        self.apart = with_icon(action(self, "&Keep apart", partial(self._zone, "apart")), "link-variant-off")
        self.start_together = with_icon(action(self, "Start tog&ether", self._start_together), "account-multiple")
        self.all = [self.split, self.merge, self.together, self.apart, self.start_together]
        self.start_together.setToolTip("The selected tasks start at the same moment, each with an operator of its own")
        self.split.setToolTip("Split the selected task into two parts")
        self.merge.setToolTip("Make one task of the selected ones")
        self.together.setToolTip("One operator must do all the selected tasks")
        self.apart.setToolTip("No operator may do two of the selected tasks")
        for signal in (workspace.selection.changed, workspace.document.changed):
            signal.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        tasks = self._selection.tasks
        self.split.setEnabled(len(tasks) == 1)
        for item in (self.merge, self.together, self.apart, self.start_together):
            item.setEnabled(len(tasks) > 1 and len({key.line for key in tasks}) == 1)

    def split_task(self, key: TaskKey) -> None:
        def split(first_time: Decimal) -> None:
            project, second = regrouping.split_task(self._document.project, key, first_time)
            self._document.edit(f"Split task {key.task}", project)
            self._selection.select([key, second], reveal=True)

        dialog = SplitDialog(self._window, self._document.project, key, split)
        dialog.exec()
        dialog.deleteLater()

    def _merge(self) -> None:
        keys = self._selection.tasks
        try:
            project, merged = regrouping.merge_tasks(self._document.project, keys[0].line, {key.task for key in keys})
            self._document.edit(f"Merge {counted(len(keys), 'task')}", project)
        except InputError as error:
            ask(self._window, sentence(str(error)))
        else:
            self._selection.select([merged], reveal=True)

    def _start_together(self) -> None:
        keys, project = self._selection.tasks, self._document.project
        try:
            line = allowances.starting_together(project.line(keys[0].line), [key.task for key in keys])
            members = line.simultaneous[-1]
            room = allowances.room_needed(project, line, members)
            question = (
                f"These {len(members)} tasks need {room} operators at one workplace, "
                f"and line {line.id} has room for {line.operators_per_workplace}."
            )
            if room > line.operators_per_workplace and not ask(self._window, question, f"Make room for {room}"):
                return
            # A balance may have arrived while the question was open.
            project = self._document.project.with_line(line)
            self._document.edit("Start tasks together", allowances.with_room(project, line.id, room))
        except InputError as error:
            ask(self._window, sentence(str(error)))
        else:
            self._workspace.say(f"Tasks {listing(members)} now start together; the rule is listed under Zoning.")

    def _zone(self, rule: Zoning) -> None:
        keys, project = self._selection.tasks, self._document.project
        line, ids = project.line(keys[0].line), tuple(key.task for key in keys)
        if all(set(ids) != set(members) for members in getattr(line, rule)):
            self._document.edit(
                f"Keep tasks {rule}", project.with_line(replace(line, **{rule: (*getattr(line, rule), ids)}))
            )
        self._workspace.say(f"These tasks are now kept {rule}; the rule is listed under Zoning.")

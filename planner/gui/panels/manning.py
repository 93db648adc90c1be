"""Folded sections for how stations are manned: a line's copies and crews, and all lines' walking and limits."""

from decimal import Decimal

from PySide6.QtWidgets import QWidget

from planner.gui.fields import Field
from planner.gui.numbers import number_text, read_number, read_up_to
from planner.gui.record_table import Record, Records, RecordTable
from planner.gui.widgets import Section, column, form, label, row, tip
from planner.gui.workspace import Workspace
from planner.model.allowances import with_station_limits
from planner.model.errors import InputError
from planner.model.layout import table_of
from planner.model.limits import MAX_COPIES, MAX_OPERATORS_PER_WORKPLACE
from planner.model.project import Line, replace

COPIES_HINT = (
    "The most operators that may do one station's tasks side by side, taking the workpieces in turn. "
    "A station with 3 copies has 3 cycles for its work."
)
_FIRST_LIMIT = Decimal(10)


class WalkingField(QWidget):
    """The walking time, with its unit."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = workspace.document
        self.field, self.unit = Field(workspace.refusals, self._set, "none"), label()
        self.field.setAccessibleName("Walking time")
        self.setToolTip(tip("For each walk of an operator between two workplaces, on any line."))
        self.setLayout(row(self.field, self.unit))

    def refresh(self) -> None:
        self.field.show_value(number_text(self._document.project.walking_time or None))
        self.unit.setText(self._document.project.time_unit)

    def _set(self, text: str) -> None:
        project = replace(self._document.project, walking_time=read_number(text or "0"))
        self._document.edit("Change the walking time", project)


class WalkingSection(Section):
    def __init__(self, workspace: Workspace) -> None:
        time = WalkingField(workspace)
        super().__init__("Walking", form(("Walking time", time)))
        self._document, self.time = workspace.document, time
        self._opened_for: object = None

    def show_walking(self) -> None:
        project = self._document.project
        self.time.refresh()
        self.setVisible(bool(table_of(project).pairs or project.walking_time))
        if self._opened_for != (shape := (self._document.history, bool(project.walking_time))):
            self._opened_for = shape
            if project.walking_time:
                self.open()


class ManningSection(Section):
    def __init__(self, workspace: Workspace) -> None:
        copies = Field(workspace.refusals, self._set_copies, "none")
        room = Field(workspace.refusals, self._set_room)
        super().__init__("Copies and crews", form(("Copies, at most", copies), ("Room for operators", room)))
        self._document, self._selection = workspace.document, workspace.selection
        self.copies, self.room = copies, room
        self._opened_for: object = None
        copies.setToolTip(tip(f"{COPIES_HINT} A task's own number, under Tasks, replaces this one."))
        room.setToolTip(tip("How many operators fit at one workplace, each with other tasks on the same workpiece."))

    def show_line(self, line: Line) -> None:
        self.copies.show_value(number_text(line.max_copies))
        self.copies.entry.setPlaceholderText("set by task" if line.most_copies > 1 else "none")
        self.room.show_value(str(line.operators_per_workplace))
        used = bool(line.max_copies or line.operators_per_workplace > 1)
        if self._opened_for != (shape := (self._document.history, used)):
            self._opened_for = shape
            if used:
                self.open()

    def _set_copies(self, text: str) -> None:
        line = replace(self._selection.line, max_copies=read_up_to(text, MAX_COPIES))
        self._document.edit("Change the copies allowed", self._document.project.with_line(line))

    def _set_room(self, text: str) -> None:
        line = replace(self._selection.line, operators_per_workplace=read_up_to(text, MAX_OPERATORS_PER_WORKPLACE) or 1)
        self._document.edit("Change the room for operators", self._document.project.with_line(line))


class LimitsSection(Section):
    def __init__(self, workspace: Workspace) -> None:
        limits = RecordTable(workspace.refusals, "Station limits", self._set_limits, self._new_limit)
        hint = label("Such as strain points or shelf length. Each has a column under Tasks.", wrap=True)
        super().__init__("Station limits", column(hint, limits))
        self._document, self.limits = workspace.document, limits
        self._opened_for: object = None

    def show_limits(self) -> None:
        limits = self._document.project.station_limits
        self.limits.show_records(("Burden", "At most"), [[name, number_text(most)] for name, most in limits.items()])
        if self._opened_for != (shape := (self._document.history, len(limits))):
            self._opened_for = shape
            if limits:
                self.open()

    def _new_limit(self) -> Record:
        """First for a burden that the tasks have already, at a limit that the balance on show keeps."""
        project, now = self._document.project, self._document.evaluation
        borne = [name for _, task in project.tasks() for name in task.burdens]
        spare = ["Strain", *(f"Burden {n + 2}" for n in range(len(project.station_limits)))]
        name = next(name for name in (*borne, *spare) if name not in project.station_limits)
        highest = max((station.burden(name) for station in now.stations), default=0) if now else 0
        return [name, number_text(highest or _FIRST_LIMIT)]

    def _set_limits(self, records: Records) -> None:
        project = self._document.project
        limits = {name: read_number(most) for _, (name, most) in records}
        if len(limits) < len(records):
            raise InputError("there is already a limit of that name")
        if "" in limits:
            raise InputError("a limit needs a name")
        old = list(project.station_limits)
        renamed = {old[index]: record[0] for index, record in records if index is not None}
        self._document.edit("Change the station limits", with_station_limits(project, limits, renamed))

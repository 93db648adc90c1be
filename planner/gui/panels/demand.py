"""A line's demand and shift, and the takt time that they give."""

from decimal import Decimal
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from planner.gui.fields import Field
from planner.gui.numbers import number_text, read_number
from planner.gui.widgets import Section, column, form, label
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.numbers import brief
from planner.model.project import Demand, Line, replace
from planner.model.takt import follows_takt, takt_of, takt_time

_USUAL = Demand(Decimal(0), Decimal(480), Decimal(30))
_TITLES = {
    "units": "Units per shift",
    "shift_minutes": "Shift (min)",
    "break_minutes": "Breaks (min)",
    "availability_percent": "Availability (%)",
}


class DemandForm(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._selection = workspace.document, workspace.selection
        self._shift = _USUAL
        """What the form holds while it has no number of units, and so cannot go into the project."""
        self._shown: object = None
        self.fields = {name: Field(workspace.refusals, partial(self._set, name)) for name in _TITLES}
        self._takt = label(term="Takt time")
        self.follow = QCheckBox("Use the takt as the cycle time")
        rows = [(_TITLES[name], field) for name, field in self.fields.items()]
        self.section = Section("Demand and shift", column(form(*rows, ("Takt time", self._takt)), self.follow))
        self.setLayout(column(self.section))
        self.follow.clicked.connect(lambda ticked: self._use_takt() if ticked else None)

    def show_line(self, line: Line) -> None:
        unit, demand = self._document.project.time_unit, line.demand or self._shift
        for name, field in self.fields.items():
            field.show_value(number_text(getattr(demand, name)) if line.demand or name != "units" else "")
        takt = takt_of(line, unit)
        self._takt.setText(f"{brief(takt)} {unit or 's (no time unit is set)'}" if takt else "")
        if self._shown != (shown := (line.id, line.demand, line.cycle_time, unit, self._document.running)):
            self._shown = shown
            self.follow.setChecked(follows_takt(line, unit) if line.demand else not self._document.running)
            if line.demand:
                self.section.open()

    def _set(self, name: str, text: str) -> None:
        line, project = self._selection.line, self._document.project
        number = read_number(text or "0", positive=name != "break_minutes" and (bool(text) or name != "units"))
        self._shift = demand = replace(line.demand or self._shift, **{name: number})
        if not demand.units:
            self._document.edit("Clear the demand", project.with_line(replace(line, demand=None)), "cosmetic")
            self.show_line(self._selection.line)
            return
        self._shift = replace(demand, units=Decimal(0))
        takt, project = takt_time(demand, project.time_unit), project.with_line(replace(line, demand=demand))
        if self.follow.isChecked() and takt != line.cycle_time:
            self._document.edit("Change the demand", edits.set_cycle_time(project, line.id, takt))
        else:
            self._document.edit("Change the demand", project, "cosmetic")

    def _use_takt(self) -> None:
        line, project = self._selection.line, self._document.project
        if takt := takt_of(line, project.time_unit):
            self._document.edit("Use the takt time", edits.set_cycle_time(project, line.id, takt))

"""The row above the simulation's views. All but the cycles and the seed is part of the project."""

from PySide6.QtWidgets import QToolButton, QWidget

from planner.gui.fields import Field
from planner.gui.numbers import number_text, read_count, read_number
from planner.gui.panels.variation import DRIFT, VARIATION, PercentField, edit_line, set_buffer
from planner.gui.widgets import STRETCH, Choice, Panel, button, column, label, row, with_properties
from planner.gui.workspace import Workspace
from planner.model.errors import InputError
from planner.model.limits import MAX_BUFFER
from planner.model.project import replace
from planner.study.simulation.output import PLAIN_SHIFT
from planner.study.simulation.running import FEWEST_CYCLES, MOST_CYCLES, Trial


def _count(text: str, least: int, most: int, usual: int) -> int:
    count = read_count(text)
    if count is not None and not least <= count <= most:
        raise InputError(f"{count} is not from {least} to {most:,}")
    return usual if count is None else count


def _titled(title: str, field: Field, term: str = "", width: int = 52) -> QWidget:
    holder = QWidget()
    holder.setLayout(row(label(f" {title}", term=term), field))
    field.setAccessibleName(title)
    field.entry.setFixedWidth(width)
    return holder


class SettingsRow(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.selection.line_changed, workspace.trials.changed)
        self._workspace, choose = workspace, workspace.trials.choose
        self._places = 1
        """Remembered while the line is paced."""
        self.flow = Choice(
            {False: "Paced", True: "With buffers"},
            lambda free: set_buffer(workspace, self._places if free else None),
            "Paced",
        )
        self.line = Choice({}, workspace.selection.choose_line)
        self.places = Field(None, lambda text: set_buffer(workspace, _count(text, 0, MAX_BUFFER, 0)))
        self.variation = PercentField(workspace, "variation", VARIATION, all_lines=True)
        self.drift = PercentField(workspace, "drift", DRIFT, all_lines=True)
        self.demand = Field(workspace.refusals, self._set_demand, "none")
        self.cycles = Field(None, lambda text: choose(cycles=_count(text, FEWEST_CYCLES, MOST_CYCLES, Trial.cycles)))
        self.seed = Field(None, lambda text: choose(seed=read_count(text) or 0))
        self.shift_button = button(
            "Shift…", workspace.messenger.shift_wanted.emit, "Its length, breaks and availability"
        )
        self.more = with_properties(QToolButton(), text="Cycles and seed", checkable=True)
        self._buffered, self._paced = _titled("Places", self.places, "Buffer"), _titled(DRIFT, self.drift, DRIFT, 58)
        self._all_lines, self._one_line = label("All lines:", bold=True), label("   Only", bold=True)
        rare = QWidget()
        rare.setLayout(row(STRETCH, _titled("Cycles", self.cycles, "Cycles", 90), _titled("Seed", self.seed, "Seed")))
        rare.hide()
        self.more.toggled.connect(rare.setVisible)
        usual = row(
            self._all_lines,
            self.flow,
            self._buffered,
            self._paced,
            _titled(VARIATION, self.variation, VARIATION, 64),
            self._one_line,
            self.line,
            _titled("Demand a shift", self.demand, "Chance of meeting demand", 64),
            self.shift_button,
            STRETCH,
            self.more,
        )
        self.setLayout(column(usual, rare, margin=4))

    def refresh(self) -> None:
        lines, line = self._workspace.document.project.lines, self._workspace.selection.line
        trial = self._workspace.trials.trial.on(self._workspace.document.project)
        self._places = self._places if trial.buffer is None else trial.buffer
        self.flow.show_value(trial.buffer is not None)
        self._buffered.setVisible(trial.buffer is not None)
        self._paced.setVisible(trial.buffer is None)
        self.line.offer({own.id: f"Line {own.id[:12]}" for own in lines})
        self.line.show_value(line.id)
        for part in (self._all_lines, self._one_line, self.line):
            part.setVisible(len(lines) > 1)
        self.places.show_value(str(self._places))
        self.cycles.show_value(str(trial.cycles))
        self.seed.show_value(str(trial.seed))
        self.variation.refresh()
        self.drift.refresh()
        self.demand.show_value(number_text(line.demand.units if line.demand else None))

    def _set_demand(self, text: str) -> None:
        """The question here is whether this line meets it, so the cycle time does not follow the takt."""
        shift = self._workspace.selection.line.demand or PLAIN_SHIFT
        demand = replace(shift, units=read_number(text, positive=True)) if text else None
        edit_line(self._workspace, "Change the demand", demand=demand)

"""The lines of the project, and everything about the one being edited except its tasks."""

from decimal import Decimal
from functools import partial

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QListWidget, QToolButton, QWidget

from planner.charts.theme import blend
from planner.gui.appearance import current_theme
from planner.gui.fields import Complaint, Field
from planner.gui.numbers import number_text, read_number
from planner.gui.panels.cycle_slider import CycleSlider
from planner.gui.panels.demand import DemandForm
from planner.gui.panels.goal import set_limit, show_operators
from planner.gui.panels.layout_picture import LayoutPicture
from planner.gui.panels.manning import LimitsSection, ManningSection, WalkingSection
from planner.gui.panels.variation import VariationSection
from planner.gui.record_table import Record, Records, RecordTable
from planner.gui.widgets import STRETCH, Choice, Panel, Section, action, button, column, form, label, row
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.errors import InputError, counted
from planner.model.numbers import brief
from planner.model.project import Line, Model, Project, replace


class _Scope(QLabel):
    """A band that says whose settings follow."""

    def __init__(self, text: str) -> None:
        super().__init__(text, margin=4)
        self.setFont(label(bold=True).font())
        self.setAutoFillBackground(True)

    def show_if(self, wanted: bool) -> None:
        theme, palette = current_theme(), QPalette()
        palette.setColor(QPalette.ColorRole.Window, blend(theme.paper, theme.accent, 0.22))
        self.setPalette(palette)
        self.setVisible(wanted)


class LinesPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.selection.line_changed)
        self._document, self._selection = workspace.document, workspace.selection
        self._picture = LayoutPicture()
        self.lines = QListWidget()
        self._complaint = Complaint()
        self.line_actions = {
            "Add": action(self, "&Add a line", lambda: self._add(None)),
            "Copy": action(self, "&Duplicate this line", lambda: self._add(self._line)),
            "Remove": action(
                self,
                "Re&move this line",
                lambda: self._change("Remove a line", edits.remove_line(self._project, self._line.id)),
            ),
            "↑": action(
                self,
                "Move this line &up",
                lambda: self._change("Reorder lines", edits.move_line(self._project, self._line.id, -1)),
            ),
            "↓": action(
                self,
                "Move this line do&wn",
                lambda: self._change("Reorder lines", edits.move_line(self._project, self._line.id, 1)),
            ),
        }
        self.buttons = {text: QToolButton() for text in self.line_actions}
        for text, tool in self.buttons.items():
            self.line_actions[text].setIconText(text)
            tool.setDefaultAction(self.line_actions[text])
        refusals = workspace.refusals
        self.name, self.cycle = Field(refusals, self._rename), Field(refusals, self._set_cycle)
        self.slider = CycleSlider(workspace)
        self.operators = Field(refusals, partial(set_limit, self._document, "max_stations"))
        self.hint = label(wrap=True)
        self.demand = DemandForm(workspace)
        self.models = RecordTable(refusals, "Models", self._set_models, self._new_model)
        self.mix = Choice(
            {"every": "Every model fits", "average": "The average fits"},
            lambda mix: self._edit_line("Change the mix", mix=mix),
            "Mix",
        )
        self._models = Section("Models", column(self.models, form(("Mix", self.mix))))
        self._lines = Section(
            "Lines side by side",
            column(row(*self.buttons.values(), STRETCH), self.lines, self._picture),
        )
        self._unit = label()
        self._cycle_row = QWidget()
        self._cycle_row.setLayout(row(self.cycle, self._unit))
        self._fields = form(("Line name", self.name), ("Operators", self.operators), ("Cycle time", self._cycle_row))
        self.cycle.setAccessibleName("Cycle time")
        self._opened_for: object = None
        self.manning, self.limits = ManningSection(workspace), LimitsSection(workspace)
        self.variation, self.walking = VariationSection(workspace), WalkingSection(workspace)
        self.this_line, self.all_lines = _Scope("This line only"), _Scope("All lines")
        self.add_button = button("Add a line", self.line_actions["Add"].trigger, "Another line, beside this one")
        own = self._fields, self.hint, self.slider, self.demand, self._models, self.manning, self.variation
        shared = self.walking, self.limits, self._lines
        head = row(self.this_line, STRETCH, self.add_button)
        head.setStretch(0, 100)
        self.setLayout(column(head, self._complaint, *own, self.all_lines, *shared, STRETCH, margin=6))
        self.lines.currentRowChanged.connect(lambda index: self._selection.choose_line(self._project.lines[index].id))
        workspace.document.changed.connect(self._enable_actions)
        workspace.selection.line_changed.connect(self._enable_actions)

    @property
    def _project(self) -> Project:
        return self._document.project

    @property
    def _line(self) -> Line:
        return self._selection.line

    def refresh(self) -> None:
        project, line = self._project, self._line
        self._picture.show_layout(project.layout, len(project.lines))
        texts = [
            f"{own.id}:  {counted(len(own.tasks), 'task')}, cycle "
            f"{brief(own.cycle_time) if own.cycle_time else 'not set'}"
            for own in project.lines
        ]
        self.lines.blockSignals(True)
        if len(texts) != self.lines.count():
            self.lines.clear()
            self.lines.addItems(texts)
            self.lines.setFixedHeight(min(5, max(2, len(texts))) * self.lines.sizeHintForRow(0) + 6)
        for index, text in enumerate(texts):
            self.lines.item(index).setText(text)
        self.lines.setCurrentRow(project.lines.index(line))
        self.lines.blockSignals(False)
        self.name.show_value(line.id)
        runs_at = project.balance.cycle_times if project.balance and self._document.running else {}
        self.cycle.show_value(number_text(runs_at.get(line.id, line.cycle_time)))
        is_the_goal = project.goal.minimise == "cycle_time" and not self._document.running
        self._fields.setRowVisible(self.operators, is_the_goal)
        self._fields.setRowVisible(self._cycle_row, not is_the_goal or len(project.lines) > 1)
        show_operators(self.operators, project)
        self.hint.setText(
            "The goal is the shortest cycle for so many operators, on all lines together. "
            "The cycle time here only sets the ratio between the lines."
            if len(project.lines) > 1
            else "The goal is the shortest cycle for so many operators, so the cycle time is the result, shown above."
        )
        self.hint.setVisible(is_the_goal)
        self.slider.setVisible(not is_the_goal)
        self.slider.show_line(line)
        self.demand.show_line(line)
        self.manning.show_line(line)
        self.walking.show_walking()
        self.limits.show_limits()
        for scope in (self.this_line, self.all_lines):
            scope.show_if(len(project.lines) > 1)
        self.variation.show_line(line)
        self.models.show_records(("Model", "Share"), [[model.id, number_text(model.share)] for model in line.models])
        self.mix.show_value(line.mix)
        self.mix.setEnabled(len(line.models) > 1)
        self._unit.setText(project.time_unit)
        if self._opened_for != (shape := (self._document.history, len(project.lines), len(line.models))):
            self._opened_for = shape
            for section, used in ((self._models, bool(line.models)), (self._lines, len(project.lines) > 1)):
                if used:
                    section.open()
        self._enable_actions()

    def _enable_actions(self) -> None:
        lines = self._project.lines
        self.line_actions["Remove"].setEnabled(len(lines) > 1)
        self.line_actions["↑"].setEnabled(self._line is not lines[0])
        self.line_actions["↓"].setEnabled(self._line is not lines[-1])

    def _change(self, what: str, project: Project) -> bool:
        return self._complaint.attempt(lambda: self._document.edit(what, project))

    def _add(self, like: Line | None) -> None:
        if self._change("Duplicate a line" if like else "Add a line", edits.add_line(self._project, like)):
            self._selection.choose_line(self._project.lines[-1].id)

    def _edit_line(self, what: str, **fields: object) -> None:
        self._document.edit(what, self._project.with_line(replace(self._line, **fields)))

    def _rename(self, name: str) -> None:
        if any(line.id == name for line in self._project.lines):
            raise InputError(f"there is already a line {name}")
        self._document.edit("Rename a line", edits.rename_line(self._project, self._line.id, name), "keeps_balance")
        self._selection.choose_line(name)

    def _set_cycle(self, text: str) -> None:
        if not text:
            self._edit_line("Clear the cycle time", cycle_time=None)
            return
        self._document.edit(
            "Change the cycle time",
            edits.set_cycle_time(self._project, self._line.id, read_number(text, positive=True)),
        )

    def _new_model(self) -> Record:
        taken = {model.id for model in self._line.models}
        return [next(name for n in range(1000) if (name := chr(ord("A") + n % 26) * (1 + n // 26)) not in taken), "1"]

    def _set_models(self, records: Records) -> None:
        old = self._line.models
        models = [Model(name, read_number(share) if share else Decimal(1)) for _, (name, share) in records]
        renamed = {old[index].id: record[0] for index, record in records if index is not None}
        self._document.edit("Change the models", edits.set_models(self._project, self._line.id, models, renamed))

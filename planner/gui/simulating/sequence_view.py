"""The order of launch that stops the paced line least, against even spacing and batches."""

import math
from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from planner.charts.chart import Marks, Spot
from planner.charts.launches import LatenessChart, OrdersChart
from planner.gui.fields import Field
from planner.gui.numbers import read_up_to
from planner.gui.refusals import Remedies
from planner.gui.simulating.notice import Notice
from planner.gui.simulating.runner import SimulationRunner, Work
from planner.gui.views.chart_view import ChartView
from planner.gui.views.sheet_export import export_sheet
from planner.gui.views.study import essence
from planner.gui.widgets import STRETCH, Choice, Panel, button, column, label, row
from planner.gui.workspace import Workspace
from planner.model.errors import listing
from planner.model.evaluation import Evaluation
from planner.model.limits import MAX_UNITS
from planner.sheets.wording import of_line
from planner.study.simulation import sheets
from planner.study.simulation.launching import Launch, Sequencing, best_sequence, with_sequence
from planner.study.simulation.spacing import fewest_units

USE, IN_USE = "Use as the line's sequence", "It is the line's sequence"
_LEAST_SUGGESTED = 12
_EVERY_MODEL_FITS = (
    "Every model fits the cycle at every station, so at mean times no order stops the line. "
    "The order matters where only the average has to fit: see Mix, under Line > Models."
)


def _mix_of(sequencing: Sequencing) -> list[str]:
    """How many units of each model the sequence has, since that may only come near the models' shares."""
    project, orders = sequencing.evaluation.project, sequencing.best.models
    counts = {line: Counter(order) for line, order in orders.items()}
    return [
        f"{of_line('Units', project, line)}: {listing(f'{counts[line.id][m.id]} of {m.id}' for m in line.models)}."
        for line in project.lines
        if line.id in counts
    ]


class SequenceView(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._units: int | None = None
        self._drawn: Launch | None = None
        self.runner = SimulationRunner(workspace, "Find the best order", self._plan, self._asked)
        self.units = Field(None, self._set_units)
        self.units.entry.setFixedWidth(60)
        self.units.setAccessibleName("Units")
        self.notice, self.verdict, self.notes = Notice(), label(wrap=True, bold=True), label(wrap=True, scale=0.92)
        self.order = Choice({}, lambda _: self.catch_up())
        self.use_button = button(USE, self._use, "It is saved with the project, and simulated. Undo takes it back.")
        self.export_button = button("Export…", self._export)
        self.orders = ChartView("Choose how many units repeat, and press Find the best order.")
        self.lateness = ChartView("How late each station is with each unit is drawn here.")
        charts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for view in (self.orders, self.lateness):
            charts.addWidget(view)
        charts.setSizes([420, 580])
        units = label(" Units", term="Launch sequence")
        tools = row(self.runner, units, self.units, STRETCH, self.order, self.use_button, self.export_button)
        parts = self.runner.complaint, self.notice, self.verdict, charts, self.notes
        self.setLayout(column(tools, *parts, margin=4, stretch=4))
        self.runner.changed.connect(self.catch_up)
        self.orders.clicked.connect(self._choose)
        workspace.document.opened.connect(lambda: self._set_units(""))

    @property
    def _wanted(self) -> int:
        """Unless typed, a number that holds the shares exactly."""
        fewest = fewest_units(self._document.project.lines)
        return self._units or fewest * math.ceil(_LEAST_SUGGESTED / fewest)

    def _asked(self) -> object:
        project = self._document.project
        return essence(project), [line.drift for line in project.lines], self._wanted

    def _plan(self, now: Evaluation) -> Work:
        units = self._wanted
        return lambda trial, report: best_sequence(
            now, units, seed=trial.seed, stop=trial.stop, on_progress=lambda share: report(int(100 * share), 100)
        )

    def refresh(self) -> None:
        found: Sequencing | None = self.runner.found
        current, advice, project = not self.runner.is_stale, self.runner.advice(), self._document.project
        self.units.show_value(str(self._wanted))
        self.notice.say(*(advice if advice[0] else self._why_no_matter()))
        self.order.offer(dict(enumerate(own.name for own in sheets.launches(found))) if found else {})
        launch = sheets.launches(found)[self.order.value] if found else None
        self.verdict.setText(sheets.sequence_verdict(found) if found else "")
        self.notes.setText(" ".join([*_mix_of(found), *sheets.sequence_notes(found)]) if found else "")
        for part in (self.order, self.use_button, self.export_button, self.verdict, self.notes):
            part.setVisible(found is not None)
            part.setEnabled(current)
        in_use = launch is not None and with_sequence(project, launch) == project
        self.use_button.setText(IN_USE if in_use else USE)
        self.use_button.setEnabled(current and not in_use)
        if launch is not self._drawn:
            self._drawn = launch
            self.orders.set_chart(OrdersChart(found) if found else None, afresh=True)
            self.lateness.set_chart(LatenessChart(found, launch) if found else None, afresh=True)
        self.orders.veiled = self.lateness.veiled = not current
        self.orders.set_marks(Marks(item=self.order.value))
        self.lateness.viewport().update()

    def _why_no_matter(self) -> tuple[str, Remedies]:
        now, lines = self._document.evaluation, self._document.project.lines
        fits = now is not None and now.valid and all(line.mix == "every" for line in lines if len(line.models) > 1)
        return _EVERY_MODEL_FITS if fits else "", {}

    def _set_units(self, text: str) -> None:
        self._units = read_up_to(text, MAX_UNITS)
        self.catch_up()

    def _choose(self, spot: Spot | None) -> None:
        if spot and spot.item is not None:
            self.order.show_value(spot.item)
            self.catch_up()

    def _use(self) -> None:
        if self._drawn:
            self._document.edit("Use a launch sequence", with_sequence(self._document.project, self._drawn), "cosmetic")

    def _export(self) -> None:
        export_sheet(self, sheets.launch_sheet(self.runner.found, self._drawn))

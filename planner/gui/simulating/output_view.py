"""How many units a shift makes, what that assumes, and where each station's time goes."""

from decimal import Decimal

from PySide6.QtWidgets import QLabel, QStackedWidget

from planner.charts.time_shares import ShareChart
from planner.gui.panels.variation import edit_all_lines
from planner.gui.refusals import Remedies
from planner.gui.simulating.notice import Notice
from planner.gui.simulating.runner import SimulationRunner
from planner.gui.views.chart_view import ChartView
from planner.gui.views.sheet_export import export_sheet
from planner.gui.views.sheet_view import SheetView
from planner.gui.widgets import STRETCH, Choice, Panel, button, column, label, row
from planner.gui.workspace import Workspace
from planner.sheets.wording import unbroken
from planner.study.simulation import sheets
from planner.study.simulation.running import Simulation

_TRIED = Decimal(10)
_NO_VARIATION = "No task's time varies yet. Enter the variation above, from a time study, or try a figure."
_NO_DEMAND = "Enter the demand above for the chance of meeting it."


def _write(text: QLabel, sentences: list[str], *, current: bool, between: str = " ") -> None:
    text.setText(unbroken(between.join(sentences)))
    text.setVisible(bool(sentences))
    text.setEnabled(current)


class OutputView(Panel):
    def __init__(self, workspace: Workspace, runner: SimulationRunner) -> None:
        super().__init__(runner.changed)
        self._workspace, self._runner = workspace, runner
        self._drawn: Simulation | None = None
        self.notice = Notice()
        self.headline, self.notes = label(wrap=True, bold=True, scale=1.2), label(wrap=True, scale=0.92)
        self.view = ChartView("Press Simulate to see how many units a shift makes, and which stations hold the line.")
        self.stations, self.outputs, stack = SheetView(), SheetView(), QStackedWidget()
        for part in (self.view, self.stations, self.outputs):
            stack.addWidget(part)
        self.shown = Choice(
            {0: "Chart of the stations", 1: "Table of the stations", 2: "Table of the output"}, stack.setCurrentIndex
        )
        self.export_button = button("Export…", self._export)
        tools = row(runner, STRETCH, self.shown, self.export_button)
        self.setLayout(
            column(tools, runner.complaint, self.notice, self.headline, self.notes, stack, margin=4, stretch=5)
        )

    def refresh(self) -> None:
        run: Simulation | None = self._runner.found
        current, advice = not self._runner.is_stale, self._runner.advice()
        self.notice.say(*(advice if advice[0] else self._about_variation()))
        notes = [note for note in sheets.notes(run) if note != sheets.NO_VARIATION] if run else []
        if run and not any(own.line.demand for own in run.outputs):
            notes.append(_NO_DEMAND)
        headlines = sheets.headline(run) if run else []
        more = ["The other lines are in the table of the output."] * (len(headlines) > 3)
        _write(self.headline, headlines[:3] + more, current=current, between="\n")
        _write(self.notes, notes, current=current)
        self.export_button.setEnabled(run is not None and current)
        for part in (self.shown, self.stations, self.outputs):
            part.setEnabled(run is not None and current)
        self.view.veiled = not current
        if run is not self._drawn:
            self._drawn = run
            self.view.set_chart(ShareChart(run) if run else None, afresh=True)
            self.stations.show_sheet(sheets.shares_sheet(run) if run else None)
            self.outputs.show_sheet(sheets.output_sheet(run) if run else None)
        self.view.viewport().update()

    def _about_variation(self) -> tuple[str, Remedies]:
        if self._workspace.document.project.varies:
            return "", {}
        return _NO_VARIATION, {f"Try {_TRIED} %": self._try_variation}

    def _try_variation(self) -> None:
        edit_all_lines(self._workspace, "Change the variation", variation=_TRIED)
        self._runner.start()

    def _export(self) -> None:
        export_sheet(self, (self.outputs if self.outputs.isVisible() else self.stations).sheet)

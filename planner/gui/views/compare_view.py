"""What comparisons on the open project share, and the comparison of methods."""

import threading
from collections.abc import Callable
from dataclasses import replace as replace_settings

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from planner.charts.plot import Dot, Plot, Series
from planner.gui.views.chart_view import ChartView
from planner.gui.views.sheet_export import export_sheet
from planner.gui.views.sheet_view import SheetView
from planner.gui.views.study import StudyRunner
from planner.gui.widgets import button, column, label, row
from planner.gui.worker import Job, Report
from planner.gui.workspace import Workspace
from planner.model.readiness import require_fitting_tasks
from planner.study.datasheets import trial_sheet
from planner.study.trials import Trial, compare_methods


class Comparison(QWidget):
    def __init__(
        self, workspace: Workspace, title: str, purpose: str, compare: Callable[..., object], below: QWidget
    ) -> None:
        super().__init__()
        self._compare = compare
        self._workspace = workspace
        self.runner = StudyRunner(workspace, title, self._job)
        self.table = SheetView()
        self._splitter = splitter = QSplitter(Qt.Orientation.Vertical)
        for widget in (self.table, below):
            splitter.addWidget(widget)
        splitter.setSizes([210, 260])
        export = button("Export…", lambda: export_sheet(self, self.table.sheet))
        self._head = row(self.runner, label(purpose, wrap=True), export, stretch=1)
        self._layout = column(self._head, self.runner.complaint, splitter, margin=4, stretch=2)
        self.setLayout(self._layout)

    def _job(self) -> Job:
        question, settings = self._workspace.document.question, self._workspace.balancer.settings
        require_fitting_tasks(question)

        def job(stop: threading.Event, report: Report) -> object:
            return self._compare(
                question,
                replace_settings(settings, stop=stop, method="auto", parameters={}),
                lambda *progress: report(progress),
            )

        return job


class MethodComparison(Comparison):
    def __init__(self, workspace: Workspace) -> None:
        view = ChartView("How quickly each method gets to its answer is drawn here.")
        super().__init__(
            workspace,
            "Compare methods",
            "Every method on this project, each within the time limit.",
            compare_methods,
            view,
        )
        self.view = view
        self.runner.worker.done.connect(self._show)
        self.runner.outdated.connect(lambda: self._show([]))

    def _show(self, trials: list[Trial]) -> None:
        self.table.show_sheet(trial_sheet(trials) if trials else None)
        series = []
        for trial in trials:
            if (result := trial.result) and result.history:
                steps = [*result.history, (result.seconds, result.history[-1][1])]
                series.append(Series(trial.method, [Dot(seconds, float(objective)) for seconds, objective in steps]))
        longest = max((own.dots[-1].x for own in series), default=0)
        self.view.set_chart(
            Plot("Best objective so far", "Seconds", series, (0, longest)) if series else None, afresh=True
        )

"""Layouts, and methods, side by side on the open project."""

import threading
from collections.abc import Callable
from dataclasses import replace as replace_settings

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from planner.charts.plot import Dot, Plot, Series
from planner.gui.numbers import number_text
from planner.gui.panels.manning import walking_field
from planner.gui.views.chart_view import ChartView
from planner.gui.views.sheet_view import SheetView
from planner.gui.views.study import Preview, StudyRunner, export_sheet
from planner.gui.widgets import button, column, label, row
from planner.gui.worker import Job, Report
from planner.gui.workspace import Workspace
from planner.model.project import TaskKey, replace
from planner.model.readiness import require_fitting_tasks
from planner.sheets.wording import time_text
from planner.solver.result import Result
from planner.study.compare import Option, compare_layouts
from planner.study.datasheets import comparison_sheet, trial_sheet
from planner.study.trials import Trial, compare_methods


class _Comparison(QWidget):
    def __init__(
        self, workspace: Workspace, title: str, purpose: str, compare: Callable[..., object], below: QWidget
    ) -> None:
        super().__init__()
        self._compare = compare
        self._workspace = workspace
        self.runner = StudyRunner(workspace, title, self._job)
        self.table = SheetView()
        splitter = QSplitter(Qt.Orientation.Vertical)
        for widget in (self.table, below):
            splitter.addWidget(widget)
        splitter.setSizes([210, 260])
        head = row(
            self.runner, label(purpose, wrap=True), button("Export…", lambda: export_sheet(self, self.table.sheet))
        )
        head.setStretch(1, 1)
        self._layout = column(head, self.runner.complaint, splitter, margin=4, stretch=2)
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


class LayoutComparison(_Comparison):
    def __init__(self, workspace: Workspace) -> None:
        preview = Preview(self._adopt, "Click a row to see its balance.")
        super().__init__(
            workspace,
            "Compare layouts",
            "The same tasks in each layout, free of limits on floor and moves.",
            compare_layouts,
            preview,
        )
        self.preview = preview
        self.options: tuple[Option, ...] = ()
        # It is here too, since a single straight line has nobody who walks, and so no such field under Line.
        self.walking, self.walking_note = walking_field(workspace), label(wrap=True)
        self.walking.entry.setMaximumWidth(70)
        self._layout.insertLayout(1, row(label("Walking time"), self.walking, self.walking_note, stretch=2))
        workspace.document.changed.connect(self._show_walking)
        self.runner.worker.done.connect(self._show)
        self.runner.outdated.connect(lambda: self._show([]))
        self.table.currentCellChanged.connect(lambda index, *_: self._choose(index))

    def _show_walking(self) -> None:
        project = self._workspace.document.project
        self.walking.show_value(number_text(project.walking_time or None))
        self.walking_note.setText(
            f"Crossover and multi-line operators are charged {time_text(project.walking_time, project)} for each walk."
            if project.walking_time
            else "No walking is charged, which favours crossover and multi-line operators."
        )

    def _show(self, options: list[Option]) -> None:
        self.options = tuple(options)
        self.table.show_sheet(comparison_sheet(options) if options else None)
        self._choose(self.table.currentRow())

    def _choose(self, index: int) -> None:
        if not 0 <= index < len(self.options):
            self.preview.show_result(None)
            return
        option = self.options[index]
        verdicts = "; ".join(result.verdict for result in option.results)
        self.preview.show_result(option.results[0] if len(option.results) == 1 else None, f"{option.label}: {verdicts}")

    def _adopt(self, result: Result) -> None:
        assert result.evaluation is not None
        now, solved = self._workspace.document.project, result.evaluation.project
        # Names and places in the graph may have changed since the comparison began.
        pins = {key: task.pin for key, task in solved.tasks()}
        lines = tuple(
            replace(line, tasks=tuple(replace(t, pin=pins[TaskKey(line.id, t.id)]) for t in line.tasks))
            for line in now.lines
        )
        self._workspace.document.adopt(
            "Adopt a layout",
            replace(now.with_layout(solved.layout), lines=lines, goal=solved.goal, balance=result.balance),
            result,
        )


class MethodComparison(_Comparison):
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

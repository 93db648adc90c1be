"""Who is hard to replace: the line with each worker absent in turn."""

import threading
from dataclasses import replace as replace_settings

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from planner.charts.gantt import Gantt
from planner.gui.people.training_view import TrainingView
from planner.gui.views.chart_view import ChartView
from planner.gui.views.sheet_export import copy_sheet, export_sheet
from planner.gui.views.sheet_view import SheetView
from planner.gui.views.study import StudyRunner
from planner.gui.widgets import button, column, label, row, sentence
from planner.gui.worker import Job, Report
from planner.gui.workspace import Workspace
from planner.model.continuity import succeeding
from planner.model.errors import counted
from planner.model.evaluation import evaluate
from planner.sheets.task_names import with_task_names
from planner.study.absence import Loss, losses
from planner.study.absence_sheets import losses_sheet

_PURPOSE = "The shortest cycle with each worker absent in turn, and the tasks that only they can do."
_HINT = "Click a row to see the line balanced without that worker."


class LossesView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._losses: list[Loss] = []
        self.runner = StudyRunner(workspace, "Who is hard to replace?", self._job)
        self.caption, self.table, self.view = label(_PURPOSE, wrap=True), SheetView(), ChartView(_HINT)
        splitter = QSplitter(Qt.Orientation.Vertical)
        self.training = TrainingView(workspace)
        for widget in (self.table, self.view, self.training):
            splitter.addWidget(widget)
        splitter.setSizes([190, 200, 140])
        self._exports = (
            button("Copy", lambda: copy_sheet(self.table.sheet)),
            button("Export…", lambda: export_sheet(self, self.table.sheet)),
        )
        head = row(self.runner, self.caption, *self._exports)
        head.setStretch(1, 1)
        self.setLayout(column(head, self.runner.complaint, splitter, margin=4, stretch=2))
        self.runner.worker.done.connect(self._show)
        self.runner.outdated.connect(lambda: self._show([]))
        self.table.currentCellChanged.connect(lambda index, *_: self._choose(index))
        self._show([])

    def _job(self) -> Job:
        question = self._workspace.document.question
        settings = replace_settings(self._workspace.balancer.timed_for(question), method="auto", parameters={})

        def job(stop: threading.Event, report: Report) -> list[Loss]:
            return losses(question, replace_settings(settings, stop=stop), lambda *progress: report(progress))

        return job

    def _show(self, found: list[Loss]) -> None:
        project = self._workspace.document.project
        self._losses, untried = found, len(project.present) + 1 - len(found)
        self.caption.setText(
            f"Stopped, with {counted(untried, 'worker')} not tried." if found and untried else _PURPOSE
        )
        self.table.show_sheet(losses_sheet(found, project) if found else None)
        for part in (self.table, self.view, *self._exports):
            part.setVisible(bool(found))
        self._choose(self.table.currentRow())

    def _choose(self, index: int) -> None:
        result = self._losses[index].result if 0 <= index < len(self._losses) else None
        project, found = self._workspace.document.project, result.evaluation if result else None
        self.view.empty_text = sentence(with_task_names(result.verdict, project)) if result else _HINT
        named = evaluate(found.project, succeeding(project.balance, found.balance)) if found else None
        self.view.set_chart(Gantt(named) if named else None, afresh=True)

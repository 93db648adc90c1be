"""What each further move would buy on a running line."""

import threading
from dataclasses import replace as replace_settings

from planner.charts.chart import Marks, Spot
from planner.charts.plot import Dot, Plot, Series
from planner.gui.views.chart_view import ChartView
from planner.gui.views.study import StudyRunner, essence
from planner.gui.widgets import Panel, column, label, row
from planner.gui.worker import Job, Report
from planner.gui.workspace import Workspace
from planner.model.errors import counted
from planner.model.numbers import brief
from planner.model.project import Project, replace
from planner.model.readiness import require_fitting_tasks
from planner.solver.result import Result
from planner.study.moves import moves_curve

_OBJECTIVES = {"stations": "Operators", "cycle_time": "Cycle time", "cost": "Cost"}


def _without_limit(project: Project) -> Project:
    return essence(replace(project, goal=replace(project.goal, max_moves=None)))


class MovesView(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._workspace, self._document = workspace, workspace.document
        self._curve: list[tuple[int, Result]] = []
        self.runner = StudyRunner(workspace, "What do moves buy?", self._job, _without_limit)
        self.curve = ChartView()
        purpose = label("The best result for each number of tasks moved. Click a point to preview it.", wrap=True)
        self.setLayout(
            column(row(self.runner, purpose, stretch=1), self.runner.complaint, self.curve, margin=4, stretch=2)
        )
        self.runner.worker.progressed.connect(lambda _: self._draw_curve())
        self.runner.worker.done.connect(lambda _: self._draw_curve())
        self.runner.outdated.connect(self._clear)
        self.curve.clicked.connect(self._preview)

    def refresh(self) -> None:
        running = self._document.running
        self.runner.setEnabled(running)
        self.curve.empty_text = "" if running else "Moves are counted on a running line. This project is a draft."
        self.curve.viewport().update()

    def _clear(self) -> None:
        self._curve = []
        self.curve.set_chart(None)

    def _job(self) -> Job:
        question = self._document.question
        require_fitting_tasks(question)
        settings = replace_settings(self._workspace.balancer.settings, method="auto", parameters={})
        self._clear()
        curve = self._curve

        def job(stop: threading.Event, report: Report) -> None:
            def on_point(moves: int, result: Result, total: int) -> None:
                curve.append((moves, result))
                report((len(curve), total))

            moves_curve(question, replace_settings(settings, stop=stop), on_point)

        return job

    def _draw_curve(self) -> None:
        dots: list[Dot] = []
        for index, (moves, result) in enumerate(list(self._curve)):
            if result.objective is not None:
                better = not dots or result.objective < dots[-1].y
                hint = f"Up to {counted(moves, 'move')}: {result.verdict}. Click to preview."
                dots.append(
                    Dot(
                        moves,
                        float(result.objective),
                        index,
                        result.status == "optimal",
                        brief(result.objective) * better,
                        hint,
                    )
                )
        title = _OBJECTIVES[self._document.project.goal.without_moves().minimise]
        self.curve.set_chart(
            Plot(title, "Moves allowed", [Series("", dots)], (0, dots[-1].x), whole_x=True) if dots else None
        )

    def _preview(self, spot: Spot | None) -> None:
        if spot and spot.item is not None:
            moves, result = self._curve[spot.item]
            self.curve.set_marks(Marks(item=spot.item))
            self._workspace.proposer.offer(f"Up to {counted(moves, 'move')}", result)

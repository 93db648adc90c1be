"""The pages that show the balance and the studies."""

from PySide6.QtWidgets import QTabWidget, QWidget

from planner.charts.chart import Chart
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.loads import LoadChart
from planner.gui.editor.task_actions import TaskActions
from planner.gui.views.balance_page import BalancePage, BarOptions
from planner.gui.views.changes_view import ChangesView
from planner.gui.views.compare_view import MethodComparison
from planner.gui.views.layouts_view import LayoutComparison
from planner.gui.views.moves_view import MovesView
from planner.gui.views.scenarios_view import ScenariosView
from planner.gui.views.what_if import WhatIf
from planner.gui.workspace import Workspace
from planner.model.evaluation import Evaluation
from planner.sheets.wording import burden_names


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


class Results:
    def __init__(self, workspace: Workspace, actions: TaskActions) -> None:
        self._options = options = BarOptions(workspace.document)
        self.gantt = BalancePage(
            workspace, actions, lambda now: self.gantt_of(now, editable=True), options, stations_are_rows=True
        )
        self.floor = BalancePage(workspace, actions, FloorPlan)
        self.loads = BalancePage(
            workspace, actions, lambda now: self.loads_of(now, editable=True), options, offers_burdens=True
        )
        self.changes, self.moves, self.what_if = ChangesView(workspace), MovesView(workspace), WhatIf(workspace)
        self.layouts, self.methods = LayoutComparison(workspace), MethodComparison(workspace)
        self.scenarios = ScenariosView(workspace)
        self.studies = _tabs({"Cycle times": self.what_if, "Moves": self.moves})
        self.compare = _tabs({"Layouts": self.layouts, "Scenarios": self.scenarios, "Methods": self.methods})
        self.pages: dict[str, QWidget] = {
            "Gantt": self.gantt,
            "Floor plan": self.floor,
            "Loads": self.loads,
            "Changes": self.changes,
            "What-if": self.studies,
            "Compare": self.compare,
        }

    def gantt_of(self, now: Evaluation, *, editable: bool = False) -> Chart:
        return Gantt(now, self._options.model, by_value=self._options.by_value, editable=editable)

    def loads_of(self, now: Evaluation, *, editable: bool = False) -> Chart:
        options = self._options
        burden = options.burden if options.burden in burden_names(now.project) else None
        return LoadChart(now, options.model, burden=burden, by_value=options.by_value, editable=editable)

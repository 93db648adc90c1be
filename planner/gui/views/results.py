"""The lower half of the window: the summary, and a tab for each view."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from planner.charts.bars import SIDE_BY_SIDE, SLOWEST, model_ids
from planner.charts.chart import Chart
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.loads import LoadChart
from planner.gui.terms import TERMS
from planner.gui.views.balance_view import BalancePanel
from planner.gui.views.compare_view import LayoutComparison, MethodComparison
from planner.gui.views.moves_view import MovesView
from planner.gui.views.scenarios_view import ScenariosView
from planner.gui.views.summary import Summary
from planner.gui.views.what_if import WhatIf
from planner.gui.widgets import Choice, Panel, column, row, tip
from planner.gui.workspace import Workspace
from planner.model.evaluation import Evaluation


class Results(Panel):
    study_shown = Signal(bool)
    """Studies want more room than the charts of the balance."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._document = workspace.document
        self.summary = Summary(workspace)
        self.model = Choice({}, lambda _: self._redraw(), "Models")
        self.by_value = QCheckBox("Value colours")
        self.by_value.setToolTip(tip(TERMS["Value class"]))
        self.gantt = BalancePanel(workspace, lambda now: self.gantt_of(now, editable=True), stations_are_rows=True)
        self.floor = BalancePanel(workspace, FloorPlan)
        self.loads = BalancePanel(workspace, lambda now: self.loads_of(now, editable=True))
        self.moves, self.what_if = MovesView(workspace), WhatIf(workspace)
        self.layouts, self.methods, self.scenarios = (
            LayoutComparison(workspace),
            MethodComparison(workspace),
            ScenariosView(workspace),
        )
        self.compare = QTabWidget(documentMode=True)
        for page, name in ((self.layouts, "Layouts"), (self.methods, "Methods"), (self.scenarios, "Scenarios")):
            self.compare.addTab(page, name)
        self.tabs = QTabWidget(documentMode=True)
        views = (self.gantt, self.floor, self.loads, self.moves, self.what_if, self.compare)
        for view, name in zip(views, ("Gantt", "Floor plan", "Loads", "Moves", "What-if", "Compare"), strict=True):
            self.tabs.addTab(view, name)
        corner = QWidget()
        corner.setLayout(row(self.by_value, self.model))
        self.tabs.setCornerWidget(corner)
        layout = column(self.summary, self.tabs)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.by_value.toggled.connect(self._redraw)
        self.tabs.currentChanged.connect(self._after_tab_change)

    def gantt_of(self, now: Evaluation, *, editable: bool = False) -> Chart:
        return Gantt(now, self.model.value or SLOWEST, by_value=self.by_value.isChecked(), editable=editable)

    def loads_of(self, now: Evaluation, *, editable: bool = False) -> Chart:
        return LoadChart(now, self.model.value or SLOWEST, by_value=self.by_value.isChecked(), editable=editable)

    def refresh(self) -> None:
        models = model_ids(self._document.project)
        mixes = {line.mix for line in self._document.project.lines if len(line.models) > 1}
        self.model.offer(
            {SLOWEST: "Average mix" if mixes == {"average"} else "Slowest model", SIDE_BY_SIDE: "All models"}
            | {model: f"Model {model}" for model in models}
        )
        on_bars = self.tabs.currentWidget() in (self.gantt, self.loads)
        self.model.setVisible(bool(models) and on_bars)
        self.by_value.setVisible(on_bars)

    def _after_tab_change(self) -> None:
        self.catch_up()
        self.study_shown.emit(not isinstance(self.tabs.currentWidget(), BalancePanel))

    def _redraw(self) -> None:
        self.gantt.start_afresh()
        self.loads.start_afresh()

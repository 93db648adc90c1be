"""A page with one chart of the document's balance, under a row for the tray and the chart's options."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from planner.charts.bars import SIDE_BY_SIDE, SLOWEST, model_ids
from planner.charts.chart import Chart
from planner.gui.editor.task_actions import TaskActions
from planner.gui.terms import TERMS
from planner.gui.views.balance_view import BalanceView
from planner.gui.views.tray import Tray
from planner.gui.widgets import Choice, Panel, column, label, row, tip, tool
from planner.gui.workspace import Workspace
from planner.model.errors import model_named
from planner.model.evaluation import Evaluation
from planner.model.project import Project
from planner.sheets.wording import burden_names


class BarOptions(QObject):
    """What the Gantt and load charts draw. They share it, so that both show the same model."""

    changed = Signal()
    model = SLOWEST
    by_value = False
    burden: str | None = None
    """What the load chart stacks instead of time."""

    def choose(self, **options: object) -> None:
        for name, value in options.items():
            setattr(self, name, value)
        self.changed.emit()


def model_choices(project: Project) -> dict[str, str]:
    mixes = {line.mix for line in project.lines if len(line.models) > 1}
    choices = {SLOWEST: "Average mix" if mixes == {"average"} else "Slowest model", SIDE_BY_SIDE: "All models"}
    return choices | {model: model_named(model, "Model") for model in model_ids(project)}


class BalancePage(Panel):
    def __init__(
        self,
        workspace: Workspace,
        actions: TaskActions,
        make_chart: Callable[[Evaluation], Chart],
        options: BarOptions | None = None,
        *,
        stations_are_rows: bool = False,
        offers_burdens: bool = False,
    ) -> None:
        super().__init__(workspace.document.changed)
        self._document, self._make_chart, self._options = workspace.document, make_chart, options
        self._drawn: Evaluation | None = None
        self.view = BalanceView(workspace, actions.all, stations_are_rows=stations_are_rows)
        self.tray, self._caption = Tray(workspace, self.view), label()
        self.model = Choice({}, lambda model: options.choose(model=model) if options else None, "Models")
        self._offers_burdens, self._drags_workers = offers_burdens, stations_are_rows
        self.burden = Choice({}, lambda burden: options.choose(burden=burden) if options else None)
        self.burden.setToolTip(tip("What the bars show: time against the cycle, or a burden against its limit."))
        self.by_value = QCheckBox("Value colours")
        self.by_value.setToolTip(tip(TERMS["Value class"]))
        holder = QWidget()
        holder.setLayout(row(self.tray))
        zooms = [tool(item, text=False) for item in self.view.view_actions]
        tools = row(self._caption, holder, self.by_value, self.burden, self.model, *zooms, margin=2, stretch=1)
        tools.addStrut(self.tray.height())
        self.setLayout(column(tools, self.view, stretch=1))
        self.setFocusProxy(self.view)
        workspace.document.opened.connect(self.start_afresh)
        if options:
            self.by_value.clicked.connect(lambda ticked: options.choose(by_value=ticked))
            options.changed.connect(self.start_afresh)

    def start_afresh(self) -> None:
        self._drawn = None
        self.view.set_chart(None)
        self.catch_up()

    def refresh(self) -> None:
        document, view, options = self._document, self.view, self._options
        project, evaluation = document.project, document.evaluation
        self.model.offer(model_choices(project))
        burdens = burden_names(project) if self._offers_burdens else []
        burden = options.burden if options and options.burden in burdens else None
        self.burden.offer({None: "Time", **{name: name for name in burdens}})
        self.burden.show_value(burden)
        self.burden.setVisible(bool(burdens))
        self.model.setVisible(options is not None and bool(model_ids(project)))
        self.model.setEnabled(burden is None)
        self.by_value.setVisible(options is not None and (options.by_value or any(t.value for _, t in project.tasks())))
        if options:
            self.model.show_value(options.model)
            self.by_value.setChecked(options.by_value)
        self.tray.refresh()
        self.tray.setVisible(bool(self.tray.waiting))
        workers = ", or a worker onto another" if project.workers and self._drags_workers else ""
        hint = f" Drag a task to another station{workers}, or right-click for more." if options and evaluation else ""
        self._caption.setText(f" Drag to a station ({len(self.tray.waiting)} waiting):" if self.tray.waiting else hint)
        self._caption.setEnabled(bool(self.tray.waiting))
        view.empty_text = (
            "The operators and their tasks appear here once the line is balanced."
            if project.task_count
            else "Add tasks under Tasks, or paste them from Excel, and the balance appears here."
        )
        view.veiled = document.state.outdated
        if evaluation is not self._drawn:
            self._drawn = evaluation
            view.set_chart(self._make_chart(evaluation) if evaluation and evaluation.stations else None)
        view.show_selection()

"""The toolbar and the status bar."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolBar

from planner.gui.panels.goal import GOALS, set_goal
from planner.gui.terms import TERMS
from planner.gui.widgets import Choice, action, label, tip, with_properties
from planner.gui.worker import Worker
from planner.gui.workspace import Workspace
from planner.model.layout import LAYOUT_NAMES
from planner.solver.search import cache


class Toolbar(QToolBar):
    def __init__(self, workspace: Workspace, stoppable: Sequence[Worker]) -> None:
        super().__init__("Toolbar", movable=False)
        self.setObjectName("toolbar")
        self._workspace, self._stoppable = workspace, stoppable
        document, balancer = workspace.document, workspace.balancer
        self.line_layout = Choice(
            LAYOUT_NAMES,
            lambda layout: document.edit("Change the layout", document.project.with_layout(layout)),
            "Layout",
        )
        self.goal = Choice(GOALS, partial(set_goal, workspace), "Goal")
        self.balance = action(self, "&Balance", balancer.balance, "F5")
        self.stop = action(self, "&Stop", self._stop, "Shift+F5")
        self.auto = action(self, "&Auto", lambda: balancer.set_auto(self.auto.isChecked()))
        self.auto.setCheckable(True)
        self.auto.setToolTip(tip(TERMS["Auto"]))
        self.balance.setIconText("▶ Balance")
        self.balance.setToolTip("Find the best balance (F5)")
        self.stop.setIconText("■ Stop")
        self.stop.setToolTip("Stop, and keep the best so far (Shift+F5)")
        self.commands = [self.balance, self.stop, self.auto]
        for widget in (label(" Layout ", term="Layout"), self.line_layout, label("   Goal ", term="Goal"), self.goal):
            self.addWidget(widget)
        self.addSeparator()
        self.addActions(self.commands)
        self.toggleViewAction().setVisible(False)
        for signal in (document.changed, balancer.changed, *(worker.busy_changed for worker in stoppable)):
            signal.connect(self._refresh)
        self._refresh()

    def _stop(self) -> None:
        self._workspace.balancer.stop()
        for worker in self._stoppable:
            worker.stop()

    def _refresh(self) -> None:
        project, balancer = self._workspace.document.project, self._workspace.balancer
        self.line_layout.show_value(project.layout)
        self.goal.show_value(project.goal.minimise)
        self.auto.setChecked(balancer.auto)
        self.auto.setIconText("✓ Auto" if balancer.auto else "Auto")
        self.balance.setEnabled(project.task_count > 0)
        self.stop.setEnabled(any(worker.busy for worker in self._stoppable))


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.progress, self._compiling = label(), label()
        self._notice = ""
        self._bar = with_properties(QProgressBar(maximum=0, textVisible=False), maximumWidth=90, maximumHeight=12)
        for widget in (self._compiling, self.progress, self._bar):
            self.addPermanentWidget(widget)
        self._compiling.hide()
        self._poll = QTimer(self, interval=500)
        self._poll.timeout.connect(self.watch_compiling)
        workspace.messenger.said.connect(lambda text: self.showMessage(text, 10_000))
        workspace.document.edited.connect(self.clearMessage)
        workspace.document.changed.connect(self._refresh)
        workspace.balancer.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.progress.setText(self._workspace.balancer.progress)
        self._bar.setVisible(self._workspace.balancer.worker.busy)

    def watch_compiling(self) -> None:
        """Keeps watching, since a cache that is damaged or deleted later is compiled again."""
        self._poll.start()
        if (notice := cache.notice()) == self._notice:
            return
        self._notice = notice
        # A failure names its cause and its log, which at full length would widen the window.
        self._compiling.setText(self.fontMetrics().elidedText(notice, Qt.TextElideMode.ElideRight, 600))
        self._compiling.setToolTip(tip(notice))
        self._compiling.setVisible(bool(notice))
        if not notice:
            self._workspace.balancer.try_again()

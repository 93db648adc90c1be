"""The toolbar: the project's state, its layout and goal, and the commands that balance it."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from planner.gui.balancer import LONGER
from planner.gui.icons import with_icon
from planner.gui.keyboard import finish_typing
from planner.gui.panels.goal import goals_of, set_goal
from planner.gui.prompts import ask
from planner.gui.proposer import AFRESH, MEND
from planner.gui.terms import TERMS
from planner.gui.widgets import Choice, action, label, row, tip
from planner.gui.worker import Worker
from planner.gui.workspace import Workspace
from planner.model.layout import LAYOUT_NAMES
from planner.model.project import Layout

GO_ON_AS_DRAFT = "Go on as a draft"


def _after_typing(command: Callable[[], object]) -> None:
    finish_typing()
    command()


class Toolbar(QToolBar):
    def __init__(self, workspace: Workspace, stoppable: Sequence[Worker]) -> None:
        super().__init__("Toolbar", movable=False)
        self.setIconSize(QSize(18, 18))
        self.toggleViewAction().setVisible(False)
        self._workspace, self._stoppable = workspace, stoppable
        document, balancer, proposer = workspace.document, workspace.balancer, workspace.proposer
        self.line_layout = Choice(LAYOUT_NAMES, self._set_layout, "Layout")
        self.goal = Choice({}, partial(set_goal, workspace), "Goal")
        self.draft = with_icon(action(self, "&Draft", document.return_to_draft), "pencil-outline")
        self.running = with_icon(action(self, "&Running line", document.declare_running), "factory")
        self.balance = with_icon(action(self, "&Balance", partial(_after_typing, proposer.balance), "F5"), "play")
        self.mend = with_icon(action(self, "&" + MEND, partial(_after_typing, proposer.mend), "F7"), "wrench-outline")
        self.longer = action(
            self, LONGER.replace(" l", " &l"), partial(_after_typing, proposer.search_longer), "Ctrl+F5"
        )
        self.stop = with_icon(action(self, "&Stop", self._stop, "Shift+F5"), "stop")
        self.auto = with_icon(action(self, "&Auto", lambda: balancer.set_auto(self.auto.isChecked())), "autorenew")
        self.mend.setIconText("Mend")
        for item, term in ((self.draft, "Draft"), (self.running, "Running line"), (self.auto, "Auto")):
            item.setCheckable(True)
            item.setToolTip(tip(TERMS[term]))
            item.triggered.connect(self._refresh)
        self.mend.setToolTip(f"{MEND} (F7)")
        self.stop.setToolTip("Stop, and keep the best so far (Shift+F5)")
        self.commands = [self.draft, self.running, self.balance, self.mend, self.stop, self.auto]
        for signal in (
            document.changed,
            balancer.changed,
            proposer.changed,
            *(worker.busy_changed for worker in stoppable),
        ):
            signal.connect(self._refresh)
        self._refresh()

    def arrange(self, frequent: Sequence[QAction], finders: Sequence[QWidget]) -> None:
        choices, right = QWidget(), QWidget()
        choices.setLayout(row(label("Layout", term="Layout"), self.line_layout, label(" Goal", term="Goal"), self.goal))
        right.setLayout(row(None, *finders))
        right.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addActions(frequent[:-2])
        self.addSeparator()
        self.addActions(self.commands[:2])
        self.addSeparator()
        self.addWidget(choices)
        self.addSeparator()
        self.addActions(self.commands[2:])
        self.addWidget(right)
        self.addActions(frequent[-2:])
        for item in self.commands:
            if isinstance(tool := self.widgetForAction(item), QToolButton):
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _set_layout(self, layout: Layout) -> None:
        document = self._workspace.document
        question = "A running line's balance does not fit another layout. Undo brings it back."
        if layout != document.project.layout and (not document.running or ask(self, question, GO_ON_AS_DRAFT)):
            document.edit("Change the layout", document.project.with_layout(layout))
        self._refresh()

    def _stop(self) -> None:
        self._workspace.balancer.stop()
        for worker in self._stoppable:
            worker.stop()

    def _refresh(self) -> None:
        document, balancer = self._workspace.document, self._workspace.balancer
        project, running = document.project, document.running
        self.line_layout.show_value(project.layout)
        self.goal.offer(goals_of(project))
        self.goal.show_value(project.goal.minimise)
        self.draft.setChecked(not running)
        self.running.setChecked(running)
        self.running.setEnabled(project.balance is not None and not document.state.outdated)
        self.balance.setText(f"&{AFRESH}" if running else "&Balance")
        self.balance.setIconText("Balance")
        self.balance.setToolTip(f"{AFRESH}, with a preview (F5)" if running else "Find the best balance (F5)")
        self.balance.setEnabled(project.task_count > 0)
        self.mend.setEnabled(self._workspace.proposer.can_mend)
        self.longer.setEnabled(self._workspace.proposer.can_search_longer)
        self.auto.setChecked(balancer.auto and not running)
        self.auto.setEnabled(not running)
        self.stop.setEnabled(any(worker.busy for worker in self._stoppable))

"""The left of the window: the project's settings, and below them whatever is selected."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QTabWidget, QWidget

from planner.gui.editor.task_actions import TaskActions
from planner.gui.panels.details import DetailsPanel
from planner.gui.panels.goal import GoalPanel
from planner.gui.panels.lines import LinesPanel
from planner.gui.panels.resources import ResourcesPanel
from planner.gui.panels.zoning import ZoningPanel
from planner.gui.workspace import Workspace


class Sidebar(QSplitter):
    """The selection takes its room from the settings and not from the views, so a click never shifts a chart."""

    def __init__(self, workspace: Workspace, actions: TaskActions) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._selection = workspace.selection
        self.lines, self.zoning = LinesPanel(workspace), ZoningPanel(workspace, actions)
        self.resources, self.goal = ResourcesPanel(workspace), GoalPanel(workspace)
        self.details = DetailsPanel(workspace, actions)
        self.tabs, self._lower = QTabWidget(documentMode=True), _scrolling(self.details)
        panels = {"Line": self.lines, "Zoning": self.zoning, "Resources": self.resources, "Goal": self.goal}
        for title, panel in panels.items():
            self.tabs.addTab(_scrolling(panel), title)
        self._lower.setFrameShape(QFrame.Shape.StyledPanel)
        self._lower.setBackgroundRole(QPalette.ColorRole.Base)
        self.details.setBackgroundRole(QPalette.ColorRole.Base)
        self.addWidget(self.tabs)
        self.setHandleWidth(8)
        self.addWidget(self._lower)
        self.setSizes([520, 480])
        self.setMinimumWidth(self.tabs.tabBar().sizeHint().width())
        for signal in (workspace.selection.changed, workspace.document.changed):
            signal.connect(self._follow_selection)
        self._follow_selection()

    @property
    def panes(self) -> list[QWidget]:
        return [self.tabs, self.details]

    def _follow_selection(self) -> None:
        self._lower.setVisible(bool(self._selection.tasks))


def _scrolling(panel: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(panel)
    return area

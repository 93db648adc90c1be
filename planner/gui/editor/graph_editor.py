"""The page of the precedence graph, and its controls."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from planner.gui.editor.graph_scope import ALL_STEPS, WHOLE
from planner.gui.editor.graph_view import GraphView
from planner.gui.widgets import Choice, Panel, button, column, label, row
from planner.gui.workspace import Workspace

_SHOWN = {
    WHOLE: "Whole graph",
    1: "Neighbours, 1 step",
    2: "Neighbours, 2 steps",
    3: "Neighbours, 3 steps",
    5: "Neighbours, 5 steps",
    ALL_STEPS: "All before and after",
}


class GraphEditor(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._selection = workspace.selection
        self.view = GraphView(workspace)
        self.show_choice = Choice(_SHOWN, self.view.show_steps)
        self.show_choice.setAccessibleName("Show")
        self.by_station = QCheckBox("Colour by station")
        self.by_station.toggled.connect(self.view.colour_by_station)
        self.tools = QWidget()
        """For the window to place."""
        self.tools.setLayout(
            row(
                label("Show"),
                self.show_choice,
                self.by_station,
                button("Arrange", self.view.arrange, "Lay the graph out from left to right."),
                button("Fit", self.view.fit, "Bring all into view. Ctrl and the wheel zooms; Shift and a drag pans."),
            )
        )
        self._afresh = True
        self.setLayout(column(self.view))
        for signal in (workspace.selection.line_changed, workspace.document.opened):
            signal.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self._afresh = True
        self.view.scope.start_on(self._selection.line)
        self.show_choice.show_value(self.view.scope.steps)
        self.catch_up()

    def refresh(self) -> None:
        self.view.redraw(afresh=self._afresh)
        self._afresh = False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.view.scope.steps != WHOLE:  # The selection may have moved on another page.
            self.refresh()

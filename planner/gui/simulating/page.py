from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from planner.gui.simulating.output_view import OutputView
from planner.gui.simulating.player import Player
from planner.gui.simulating.runner import SimulationRunner
from planner.gui.simulating.sequence_view import SequenceView
from planner.gui.simulating.settings import SettingsRow
from planner.gui.simulating.steadier_view import SteadierView
from planner.gui.views.study import essence
from planner.gui.widgets import column
from planner.gui.workspace import Workspace
from planner.study.simulation.running import simulate


class SimulatePage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._trials = workspace.document, workspace.trials
        self.runner = SimulationRunner(workspace, "Simulate", lambda now: partial(simulate, now), self._asked)
        self.settings, self.tabs = SettingsRow(workspace), QTabWidget(documentMode=True)
        self.output, self.player = OutputView(workspace, self.runner), Player(self.runner)
        self.sequence, self.steadier = SequenceView(workspace), SteadierView(workspace, self._asked)
        self.tabs.addTab(self.output, "Output")
        self.tabs.addTab(self.player, "Watch it run")
        self.tabs.addTab(self.sequence, "Launch sequence")
        self.tabs.addTab(self.steadier, "Make it steadier")
        self.setLayout(column(self.settings, self.tabs, stretch=1))
        workspace.document.opened.connect(lambda: self.tabs.setCurrentIndex(0))
        workspace.document.changed.connect(self._offer_sequence)
        self._offer_sequence()

    def _asked(self) -> object:
        project = self._document.project
        running = [(own.drift, own.sequence, [*map(own.variation_of, own.tasks)]) for own in project.lines]
        return essence(project), running, self._trials.trial.on(project)

    def _offer_sequence(self) -> None:
        index = self.tabs.indexOf(self.sequence)
        mixed = any(len(line.models) > 1 for line in self._document.project.lines)
        if self.tabs.isTabVisible(index) != mixed:
            self.tabs.setTabVisible(index, mixed)

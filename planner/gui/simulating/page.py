"""The Simulate page: one row of settings over the tabs that share it."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from planner.gui.simulating.forgotten import ForgottenVariation
from planner.gui.simulating.output_view import OutputView
from planner.gui.simulating.player import Player
from planner.gui.simulating.runner import SimulationRunner
from planner.gui.simulating.sequence_view import SequenceView
from planner.gui.simulating.settings import SettingsRow
from planner.gui.simulating.steadier_view import SteadierView
from planner.gui.views.study import simulated_essence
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
        self.forgotten = ForgottenVariation(workspace, self._run_again)
        self.setLayout(column(self.settings, self.forgotten, self.tabs, stretch=2))
        workspace.document.changed.connect(self.forgotten.check)
        workspace.document.opened.connect(lambda: self.tabs.setCurrentIndex(0))
        workspace.document.changed.connect(self._offer_sequence)
        self._offer_sequence()

    def _asked(self) -> object:
        return simulated_essence(self._document.project, self._trials.trial)

    def _run_again(self) -> None:
        if self.runner.found:
            self.runner.start()

    def _offer_sequence(self) -> None:
        index = self.tabs.indexOf(self.sequence)
        mixed = any(len(line.models) > 1 for line in self._document.project.lines)
        if self.tabs.isTabVisible(index) != mixed:
            self.tabs.setTabVisible(index, mixed)

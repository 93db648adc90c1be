"""The tabs of the People page."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from planner.gui.people.cover_view import CoverView
from planner.gui.people.losses_view import LossesView
from planner.gui.people.skills_view import SkillsView
from planner.gui.widgets import button
from planner.gui.workspace import Workspace


class PeoplePage(QTabWidget):
    roster_requested = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(documentMode=True)
        self._document = workspace.document
        self.skills, self.cover, self.losses = SkillsView(workspace), CoverView(workspace), LossesView(workspace)
        for title, page in (("Skills", self.skills), ("Cover", self.cover), ("Hard to replace", self.losses)):
            self.addTab(page, title)
        self.roster_button = button("Who stands where…", self.roster_requested.emit, "A page to hang up, as a PDF.")
        self.setCornerWidget(self.roster_button)
        workspace.document.opened.connect(lambda: self.setCurrentIndex(0))
        workspace.document.changed.connect(self._offer_studies)
        self._offer_studies()

    def _offer_studies(self) -> None:
        self.roster_button.setEnabled(bool(self._document.project.workers))
        for index in range(1, self.count()):
            self.setTabEnabled(index, bool(self._document.project.workers))

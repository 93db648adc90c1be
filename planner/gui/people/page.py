from PySide6.QtWidgets import QTabWidget

from planner.gui.people.cover_view import CoverView
from planner.gui.people.losses_view import LossesView
from planner.gui.people.skills_view import SkillsView
from planner.gui.workspace import Workspace


class PeoplePage(QTabWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(documentMode=True)
        self._document = workspace.document
        self.skills, self.cover, self.losses = SkillsView(workspace), CoverView(workspace), LossesView(workspace)
        for title, page in (("Skills", self.skills), ("Cover", self.cover), ("Hard to replace", self.losses)):
            self.addTab(page, title)
        workspace.document.opened.connect(lambda: self.setCurrentIndex(0))
        workspace.document.changed.connect(self._offer_studies)
        self._offer_studies()

    def _offer_studies(self) -> None:
        for index in range(1, self.count()):
            self.setTabEnabled(index, bool(self._document.project.workers))

"""The objects that every part of the window is given."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from planner.files.skills.matrix import is_evidently_matrix
from planner.gui.balancer import Balancer
from planner.gui.document import Document
from planner.gui.editor.cell_entries import CellEntries
from planner.gui.proposer import Proposer
from planner.gui.refusals import Refusals
from planner.gui.selection import Selection
from planner.gui.trial_choice import TrialChoice


class Messenger(QObject):
    """Lets a part ask for something elsewhere in the window without knowing it. `MainWindow` connects these."""

    said = Signal(str)
    """A passing remark for the status bar."""
    gantt_wanted = Signal()
    station_name_wanted = Signal()
    people_wanted = Signal()
    cover_wanted = Signal()
    shift_wanted = Signal()
    skills_pasted = Signal()
    cycle_time_wanted = Signal()


@dataclass(frozen=True)
class Workspace:
    """What the parts of the window share. They know these, and not each other."""

    document: Document
    selection: Selection
    balancer: Balancer
    messenger: Messenger
    refusals: Refusals
    entries: CellEntries
    proposer: Proposer
    trials: TrialChoice

    @classmethod
    def create(cls, parent: QObject) -> "Workspace":
        document, refusals = Document(parent), Refusals(parent)
        document.opened.connect(refusals.clear)
        entries = CellEntries(document, refusals)
        selection, balancer = Selection(document), Balancer(document)
        messenger = Messenger(document)
        balancer.remarked.connect(messenger.said)
        proposer = Proposer(document, balancer)
        return cls(document, selection, balancer, messenger, refusals, entries, proposer, TrialChoice(document))

    def divert_skill_matrix(self) -> bool:
        """Sends a skill matrix on the clipboard to its import, wherever it was pasted. False if there is none."""
        if found := is_evidently_matrix(QApplication.clipboard().text(), self.document.project):
            self.messenger.skills_pasted.emit()
        return found

    def say(self, text: str) -> None:
        self.messenger.said.emit(text)

"""The open project, the balance on show, and their history."""

from dataclasses import dataclass
from dataclasses import replace as replace_state
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal

from planner.gui.history import History, Step
from planner.model.clock import nominal_cycle_times
from planner.model.edits import blank_project
from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Balance, Project, replace
from planner.model.validation import validate
from planner.report.contents import verdict_on
from planner.solver.result import Result

Origin = Literal["solver", "stored", "hand"]
Effect = Literal["outdates", "keeps_balance", "cosmetic"]
"""What an edit does: outdate the balance; keep it, but void what was proved; or neither."""


_LARGE = 5000


@dataclass(frozen=True)
class State:
    project: Project
    """Its `balance` is the one on show, and its `previous_balance` the stored one that moves are counted from."""
    origin: Origin = "solver"
    outdated: bool = False
    result: Result | None = None
    """What a solve has found and proved about this very project."""


class Document(QObject):
    changed = Signal()
    """Anything, the balance included."""
    edited = Signal()
    """The project or the balance was changed by the user, so any search under way is obsolete."""
    opened = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.fingerprint = ""
        """Of the file at `path` when it was last read or written here."""
        self.history = History(State(blank_project()))
        self._saved_step: Step[State] | None = self.history.step
        self._written: Project | None = None
        self._evaluated: tuple[Project, Evaluation] | None = None

    @property
    def state(self) -> State:
        return self.history.step.state

    @property
    def project(self) -> Project:
        return self.state.project

    @property
    def question(self) -> Project:
        """What a solver is asked."""
        return self.project.as_before_rebalancing()

    @property
    def evaluation(self) -> Evaluation | None:
        project = self.project
        if project.balance is None:
            return None
        # Checking a very large project would hold up each edit, and its outdated balance is only a backdrop.
        as_it_was = (
            self.state.outdated and sum(len(line.tasks) * max(1, len(line.models)) for line in project.lines) > _LARGE
        )
        if self._evaluated is None or not (self._evaluated[0] is project or as_it_was):
            self._evaluated = project, evaluate(self.question, project.balance)
        return self._evaluated[1]

    @property
    def verdict(self) -> str:
        """How good the balance on show is. What was proved at other cycle times says nothing about it."""
        evaluation, project = self.evaluation, self.project
        if evaluation is None:
            return ""
        comparable = project.goal.minimise == "cycle_time" or evaluation.cycle_times == nominal_cycle_times(project)
        return verdict_on(evaluation, self.state.result if comparable else None)

    @property
    def modified(self) -> bool:
        """A balance that Auto found for a file just opened is nobody's work, and not worth a prompt."""
        return self.history.step is not self._saved_step or self._written not in (None, self.project)

    def for_saving(self) -> Project:
        """The stored balance is written only where it differs from the one on show."""
        project = self.project
        if project.balance is None or project.balance == project.previous_balance:
            return replace(project, balance=project.previous_balance, previous_balance=None)
        return project

    def mark_saved(self, path: Path, fingerprint: str) -> None:
        self.fingerprint = fingerprint
        self.path, self._saved_step, self._written = path, self.history.step, self.project
        self.changed.emit()

    def open(self, project: Project, path: Path | None = None, fingerprint: str = "", *, unsaved: bool = False) -> None:
        self.fingerprint = fingerprint
        self.history = History(State(opened_form(project), "stored" if project.balance else "solver"))
        self.path, self._saved_step, self._written = path, None if unsaved else self.history.step, None
        self.opened.emit()
        self._announce()

    def edit(self, label: str, project: Project, effect: Effect = "outdates", gesture: object = None) -> None:
        """One undo step. Raises InputError, and changes nothing, if the project would not be well formed."""
        if project == self.project:
            return
        state = replace_state(self.state, project=validate(project))
        if effect != "cosmetic":
            state = replace_state(state, result=None, outdated=state.outdated or effect == "outdates")
        self.history.push(label, state, gesture)
        self._announce()

    def arrange(self, label: str, balance: Balance) -> None:
        """A change of the balance by hand."""
        if balance != self.project.balance:
            self.history.push(label, State(replace(self.project, balance=balance), "hand", result=self.state.result))
            self._announce()

    def adopt(self, label: str, project: Project, result: Result | None = None) -> None:
        """A project with its balance, from a study or a scenario."""
        self.history.push(
            label, State(validate(project), "solver" if result or not project.balance else "stored", result=result)
        )
        self._announce()

    def show_result(self, result: Result, *, own_step: bool) -> bool:
        """A solver's answer. Without a step of its own it joins the edit that called for it, so that undoing that
        edit brings the earlier balance back. Returns whether the balance changed.
        """
        state = replace_state(self.state, result=result)
        differs = result.balance is not None and result.balance != self.project.balance
        if result.evaluation:
            state = State(
                replace(self.project, balance=result.balance), "solver" if differs else state.origin, result=result
            )
            self._evaluated = state.project, result.evaluation
        if own_step and differs:
            self.history.push("Balance", state)
        else:
            self.history.step.state = state
        self.changed.emit()
        return differs

    def undo(self) -> None:
        self.history.move(-1)
        self._announce()

    def redo(self) -> None:
        self.history.move(1)
        self._announce()

    def _announce(self) -> None:
        self.changed.emit()
        self.edited.emit()


def opened_form(project: Project) -> Project:
    """A file's balance is both on show and, unless the file also has an earlier one, the stored one."""
    return replace(project, previous_balance=project.previous_balance or project.balance)

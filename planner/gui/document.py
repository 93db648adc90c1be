"""The open project, the balance on show, and their history."""

from dataclasses import dataclass
from dataclasses import replace as replace_state
from decimal import Decimal
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal

from planner.gui.history import History, Step
from planner.model import running
from planner.model.change_order import ChangeOrder, as_it_ran, change_order
from planner.model.clock import nominal_cycle_times
from planner.model.continuity import succeeding
from planner.model.edits import blank_project
from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Balance, Project, replace
from planner.model.validation import validate
from planner.reports.contents import verdict_on
from planner.solver.result import Result
from planner.study.usual_line import minding_the_usual_line, usual_balance

Origin = Literal["solver", "stored", "hand"]
Effect = Literal["outdates", "keeps_balance", "cosmetic"]
"""What an edit does: outdate the balance; keep it, but void what was proved; or neither.

A running line's balance is never outdated: it stays, and is judged against the edit.
"""


PUT_INTO_EFFECT = "Put the changes into effect"
_LARGE = 500
"""Tasks times models. Above this, an outdated balance is not checked again after each edit."""


@dataclass(frozen=True)
class State:
    project: Project
    """Its `balance` is the one on show. On a running line, `previous_balance` is what changes are counted from."""
    origin: Origin = "solver"
    outdated: bool = False
    result: Result | None = None
    """What a solve has found and proved about this very project."""


class Document(QObject):
    changed = Signal()
    """Anything changed, be it by an edit or by a solver's answer."""
    edited = Signal()
    """The project or the balance was changed by the user, so any search under way is obsolete."""
    opened = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.fingerprint = ""
        """A hash of the file at `path` as last read or written here, to notice somebody else's changes."""
        self.guessed_cycles: dict[str, Decimal] = {}
        """By line, the cycle times of a running line that its import had to guess."""
        self.placeholder_cycles: dict[str, Decimal] = {}
        """By line, the cycle times that a draft was given to start with, since its table had none."""
        self.head_count = 0
        """The operators that the imported table listed."""
        self.history = History(State(blank_project()))
        self._saved_step: Step[State] | None = self.history.step
        self._written: Project | None = None
        self._evaluated: tuple[Project, Evaluation] | None = None
        self._compared: tuple[Evaluation, ChangeOrder | None] | None = None

    @property
    def state(self) -> State:
        return self.history.step.state

    @property
    def project(self) -> Project:
        return self.state.project

    @property
    def running(self) -> bool:
        return running.is_running(self.project)

    @property
    def change_order(self) -> ChangeOrder | None:
        """From what the floor runs today to the balance on show."""
        now = self.evaluation
        if now and (self._compared is None or self._compared[0] is not now):
            before = as_it_ran(self.project)
            self._compared = now, change_order(before, now) if before else None
        return self._compared[1] if now and self._compared else None

    @property
    def question(self) -> Project:
        """The project as a solver gets it. On a running line, its balance is the one that moves are counted from."""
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
    def _proof(self) -> Result | None:
        """The last solve's result, unless the balance on show runs at other cycle times than it was for."""
        evaluation, project = self.evaluation, self.project
        by_cycle = project.goal.minimise == "cycle_time"
        return (
            self.state.result
            if by_cycle or (evaluation and evaluation.cycle_times == nominal_cycle_times(project))
            else None
        )

    @property
    def verdict(self) -> str:
        return verdict_on(self.evaluation, self._proof) if self.evaluation else ""

    @property
    def is_proved(self) -> bool:
        evaluation, proof = self.evaluation, self._proof
        return bool(evaluation and evaluation.valid and proof and proof.lower_bound == evaluation.objective)

    @property
    def modified(self) -> bool:
        """A balance that Auto found for a file just opened is nobody's work, and not worth a prompt."""
        return self.history.step is not self._saved_step or self._written not in (None, self.project)

    def for_saving(self) -> Project:
        return running.without_idle_baseline(self.project)

    def mark_saved(self, path: Path, fingerprint: str) -> None:
        self.fingerprint = fingerprint
        self.path, self._saved_step, self._written = path, self.history.step, self.project
        self.changed.emit()

    def open(self, project: Project, path: Path | None = None, fingerprint: str = "", *, unsaved: bool = False) -> None:
        self.fingerprint, self.guessed_cycles = fingerprint, {}
        self.placeholder_cycles, self.head_count = {}, 0
        self.history = History(
            State(running.with_baseline(running.closed_up(project)), "stored" if project.balance else "solver")
        )
        self.path, self._saved_step, self._written = path, None if unsaved else self.history.step, None
        self.opened.emit()
        self._announce()

    def edit(self, label: str, project: Project, effect: Effect = "outdates", gesture: object = None) -> None:
        """One undo step. Raises InputError, and changes nothing, if the project would not be well formed."""
        if project == self.project:
            return
        validate(replace(project, previous_lines=()))
        if gesture is None:
            project = running.with_guesses_corrected(project, self.guessed_cycles)
        state = replace_state(self.state, project=running.with_baseline(project))
        if effect != "cosmetic" and running.is_running(project):
            state = State(running.with_starts_gathered(running.with_ways_in_force(state.project)), state.origin)
        elif effect != "cosmetic":
            state = replace_state(state, result=None, outdated=state.outdated or effect == "outdates")
        self.history.push(label, state, gesture)
        self._announce()

    def declare_running(self) -> None:
        if self.project.balance and not (self.running or self.state.outdated):
            self.edit("Declare the line running", running.declared_running(self.project), "cosmetic")

    def put_into_effect(self) -> None:
        self.guessed_cycles = {}
        self.edit(PUT_INTO_EFFECT, running.put_into_effect(self.project), "keeps_balance")

    def return_to_draft(self) -> None:
        if self.running:
            self.edit("Go back to a draft", running.as_draft(self.project), "keeps_balance")

    def arrange(self, label: str, balance: Balance, allowing: Project | None = None) -> None:
        """A change of the balance by hand. `allowing` is the project with the rule eased that stood in its way."""
        project = running.with_first_staff_recorded(replace(allowing or self.project, balance=balance))
        if project != self.project:
            # What was proved under the stricter rule no longer holds.
            result = self.state.result if project.lines == self.project.lines else None
            self.history.push(label, State(minding_the_usual_line(self.project, project), "hand", result=result))
            self._announce()

    def fitted(self, balance: Balance) -> Balance:
        """A solver's balance, with the station names and numbers carried over from the one on show."""
        if balance == usual_balance(self.project):
            return balance  # A station that a cover closed opens again as the one it was.
        return replace(succeeding(self.project.balance, balance), draft=not self.running)

    def adopt(self, label: str, project: Project, result: Result | None = None) -> None:
        """One undo step to a project with its balance, from a scenario or a study. `result` is what was proved."""
        if result and project.balance:
            same_floor = project.layout == self.project.layout
            project = replace(
                project, balance=self.fitted(project.balance) if same_floor else replace(project.balance, draft=True)
            )
        origin: Origin = "solver" if result or not project.balance else "stored"
        project = minding_the_usual_line(self.project, validate(project))
        self.history.push(label, State(running.with_baseline(project), origin, result=result))
        self._announce()

    def show_result(self, result: Result, *, own_step: bool) -> bool:
        """A solver's answer for a draft. Without a step of its own it joins the edit that called for it, so that
        undoing that edit brings the earlier balance back. Returns whether the balance changed.
        """
        return self._show_found(result, result.evaluation, own_step=own_step)

    def show_nearest(self, result: Result, *, own_step: bool) -> None:
        """A search has ended with nothing valid. The draft takes its nearest balance, to be mended by hand."""
        self._show_found(result, result.nearest, own_step=own_step)

    @property
    def shows_nearest(self) -> bool:
        """Whether the balance on show is the least broken one of a search that found no valid one."""
        state = self.state
        nearest = state.result and state.result.nearest
        return bool(nearest and not state.outdated and self.fitted(nearest.balance) == self.project.balance)

    def _show_found(self, result: Result, evaluation: Evaluation | None, *, own_step: bool) -> bool:
        state, differs = replace_state(self.state, result=result), False
        if evaluation:
            balance = self.fitted(evaluation.balance)
            differs = balance != self.project.balance
            state = State(replace(self.project, balance=balance), "solver" if differs else state.origin, result=result)
            if balance.stations == evaluation.balance.stations:
                self._evaluated = state.project, replace_state(evaluation, balance=balance)
        if own_step and differs:
            self.history.push("Balance", state)
        else:
            self.history.step.state = state
        self.changed.emit()
        return differs

    def show_proof(self, result: Result) -> None:
        """What a solver has proved, for a balance that is to stay as it is."""
        self.history.step.state = replace_state(self.state, result=result)
        self.changed.emit()

    def undo(self) -> None:
        self.history.move(-1)
        self._announce()

    def redo(self) -> None:
        self.history.move(1)
        self._announce()

    def _announce(self) -> None:
        self.changed.emit()
        self.edited.emit()

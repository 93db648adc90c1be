"""Proposes another balance for a running line, or mends a draft. Nothing changes until the user applies it."""

import threading
from dataclasses import dataclass
from dataclasses import replace as replace_settings

from PySide6.QtCore import QObject, Signal

from planner.gui.balancer import Balancer, outcome_of_longer
from planner.gui.document import Document
from planner.gui.worker import Report, Worker
from planner.model.change_order import ChangeOrder, change_order
from planner.model.evaluation import evaluate
from planner.model.project import Goal, Project, replace
from planner.model.readiness import require_fitting_tasks
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.solver.solving import solve_with
from planner.study.kept_copies import with_copies_kept

MEND, AFRESH = "Mend with the fewest moves", "Balance afresh"


@dataclass(frozen=True)
class Proposal:
    title: str
    question: Project
    result: Result | None = None
    order: ChangeOrder | None = None
    """From the balance on show to the one proposed."""
    fault: str = ""
    merit: str = ""
    """Shown instead of a verdict for a balance chosen by simulation. "Search longer" is then not offered."""

    @property
    def is_valid(self) -> bool:
        """The nearest balance of a search that found no valid one is previewed, but cannot be applied."""
        return self.order is not None and self.order.after.valid


class Proposer(QObject):
    changed = Signal()
    asked = Signal()
    """The user has asked for a proposal, and will want to see it."""

    def __init__(self, document: Document, balancer: Balancer) -> None:
        super().__init__(document)
        self._document, self._balancer = document, balancer
        self.proposal: Proposal | None = None
        self._settings = balancer.settings
        """Those of the search that made the proposal."""
        self._going_on_from: Result | None = None
        self.worker = Worker(self)
        self.worker.progressed.connect(self._show)
        self.worker.done.connect(self._finish)
        self.worker.failed.connect(self._fail)
        document.edited.connect(self.discard)

    @property
    def can_mend(self) -> bool:
        """A draft that an edit has outdated is about to be balanced anyway."""
        document = self._document
        if document.running:
            return True
        return not document.state.outdated and document.evaluation is not None and not document.evaluation.valid

    def balance(self) -> None:
        """What the Balance command means: a draft simply takes the answer."""
        self.afresh() if self._document.running else self._balancer.balance()

    @property
    def can_search_longer(self) -> bool:
        if self.proposal is None:
            return self._balancer.can_search_longer
        result = self.proposal.result
        return result is not None and result.is_open and not (self.worker.busy or self.proposal.merit)

    def search_longer(self) -> None:
        """For the proposal if there is one, and otherwise for the balance on show."""
        if self.proposal is None:
            self._balancer.search_longer()
        elif self.can_search_longer and self.proposal.result:
            self._search(self.proposal, self._settings.going_on_from(self.proposal.result))

    def mend(self, operators: int | None = None) -> None:
        """From the balance on show, at the cycle times that it runs at."""
        project, now = self._document.project, self._document.evaluation
        if now:
            goal = Goal("moves", operators or project.goal.max_stations, project.goal.max_positions)
            shown = replace(project, goal=goal, previous_balance=None, previous_lines=())
            self._start(MEND, shown.with_cycle_times(now.cycle_times))

    def mend_with_one_more(self) -> None:
        if self.proposal and (now := self._document.evaluation):
            self.mend((self.proposal.question.goal.max_stations or now.figures.stations) + 1)

    def afresh(self) -> None:
        question = self._document.question
        by_moves = question.goal.minimise == "moves"
        self._start(AFRESH, replace(question, goal=question.goal.without_moves()) if by_moves else question)

    def offer(self, title: str, result: Result, merit: str = "") -> None:
        """A balance that a study has found."""
        assert result.evaluation is not None
        self.worker.cancel()
        self.proposal = Proposal(title, result.evaluation.project, merit=merit)
        self._settings = self._balancer.timed_for(self.proposal.question)
        self._show(result)
        self.asked.emit()

    def apply(self) -> None:
        self.apply_to(self._document.project)

    def apply_to(self, project: Project) -> None:
        """`project` is the one on show, with whatever else is to change in the same undo step."""
        proposal = self.proposal
        if proposal is None or proposal.order is None or not proposal.is_valid:
            return
        after, goal = proposal.order.after, project.goal
        # Whoever applies a proposal has seen its operators and moves, so limits that it exceeds give way.
        moves = len(evaluate(self._document.question, after.balance).moves)
        home, limit = self._document.question.home_balance, goal.max_stations
        if limit is None and goal.minimise == "moves" and home and after.figures.stations > home.operators:
            limit = home.operators  # With no stated limit, the goal `moves` keeps today's operators.
        goal = replace(
            goal,
            max_stations=limit and max(limit, after.figures.stations),
            max_moves=goal.max_moves if goal.max_moves is None else max(goal.max_moves, moves),
        )
        project = replace(project.with_cycle_times(after.cycle_times), goal=goal, balance=after.balance)
        # A proof holds only for the same goal, with moves counted from the same balance.
        asked = proposal.question
        same = asked.goal == goal and asked.home_balance == self._document.question.home_balance
        proves = same and proposal.title != MEND and not proposal.merit
        self._document.adopt(proposal.title, project, proposal.result if proves else None)

    def discard(self) -> None:
        self.worker.cancel()
        if self.proposal:
            self.proposal = None
            self.changed.emit()

    def _start(self, title: str, question: Project) -> None:
        settings = self._balancer.timed_for(question)
        self._search(Proposal(title, question), settings.able_to_resume() if title == MEND else settings)

    def _search(self, proposal: Proposal, settings: Settings) -> None:
        self._balancer.cancel()
        question = proposal.question

        def job(stop: threading.Event, report: Report) -> Result:
            require_fitting_tasks(question)
            result = solve_with(question, replace_settings(settings, stop=stop, on_progress=report))
            return with_copies_kept(result) if proposal.title == MEND else result

        self.proposal, self._settings, self._going_on_from = proposal, settings, proposal.result
        self.worker.start(job)
        self.changed.emit()
        self.asked.emit()

    def _show(self, result: Result) -> None:
        proposal, now = self.proposal, self._document.evaluation
        if proposal and now:
            found = result.evaluation or (None if self.worker.busy else result.nearest)
            after = evaluate(proposal.question, self._document.fitted(found.balance)) if found else None
            order = change_order(now, after) if after else None
            self.proposal = Proposal(proposal.title, proposal.question, result, order, merit=proposal.merit)
            self.changed.emit()

    def _finish(self, result: Result) -> None:
        self._show(result)
        if self._going_on_from:
            self._balancer.remarked.emit(outcome_of_longer(self._going_on_from, result))

    def _fail(self, fault: str) -> None:
        if self.proposal:
            self.proposal = Proposal(self.proposal.title, self.proposal.question, fault=fault)
            self.changed.emit()

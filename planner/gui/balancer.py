"""Decides when to solve, and brings the solver's answers into the document."""

import threading
import time
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from planner.gui.document import Document
from planner.gui.worker import Report, Worker
from planner.model.errors import InputError
from planner.model.numbers import brief
from planner.model.project import Project
from planner.model.readiness import require_fitting_tasks
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.solver.solving import solve_with
from planner.study.knowledge import Knowledge, cycles_of, found_in, question_of

LONGER = "Search longer"
_USUAL = Settings(time_limit=3.0, loading_is_free=True)
_PAUSE_MS = 350
_MOST_TASKS_AT_ONCE = 400
"""Up to here the priority rule takes a few milliseconds, and may run on the GUI thread while a slider moves."""


def outcome_of_longer(before: Result, after: Result) -> str:
    """A remark after "Search longer", which often changes nothing on show and would seem not to have run."""
    better = after.objective is not None and (before.objective is None or after.objective < before.objective)
    found = "a better balance" if better else "nothing better" if after.evaluation else "no valid balance"
    return f"The longer search found {found} in {brief(after.seconds)} s. {after.verdict.removesuffix('.')}."


class Balancer(QObject):
    changed = Signal()
    """A search began or ended, or `settings` or `obstacle` changed."""
    remarked = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.settings = _USUAL
        self.limit_is_given = False
        """Whether the user typed a time limit. If not, searches get more time for a larger project."""
        self.auto = True
        self.obstacle = ""
        """Why the project could not be solved."""
        self.worker = Worker(self)
        self._last_settings = self.settings
        self._last_result: Result | None = None
        self._going_on_from: Result | None = None
        self._began = 0.0
        self._own_step = False
        """Whether the next balance found is an undo step by itself, and not part of the edit that led to it."""
        self._only_proving = False
        """The balance on show is to stay, and the search only says how good it is."""
        self._knowledge = Knowledge(document.question)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start_by_itself)
        self.worker.progressed.connect(self._show)
        self.worker.done.connect(self._finish)
        self.worker.failed.connect(self._fail)
        self.worker.busy_changed.connect(self.changed)
        document.edited.connect(self._after_edit)

    @property
    def pending(self) -> bool:
        return self.worker.busy or self._pause.isActive()

    @property
    def progress(self) -> str:
        result = self._document.state.result
        if not self.worker.busy:
            return ""
        if self._only_proving:
            return "Checking how good the balance is…"
        found = " → ".join(brief(objective) for _, objective in result.history[-4:]) if result else ""
        spent, limit = int(time.monotonic() - self._began), self._last_settings.time_limit
        clock = "" if not spent else f"({spent} of {limit:.0f} s)" if spent <= limit else f"({spent} s)"
        return " ".join(filter(None, ("Searching…", found, clock)))

    @property
    def knowledge(self) -> Knowledge:
        """The balances and bounds found so far for this project, at any cycle time."""
        if not self._knowledge.is_about(self._document.question):
            self._knowledge = Knowledge(self._document.question)
        return self._knowledge

    def configure(self, settings: Settings) -> None:
        self.settings = settings
        self.changed.emit()

    def set_time_limit(self, seconds: float | None) -> None:
        self.limit_is_given = seconds is not None
        self.configure(replace(self.settings, time_limit=seconds or _USUAL.time_limit))

    def timed_for(self, question: Project) -> Settings:
        return self.settings if self.limit_is_given else self.settings.sized_for(question)

    @property
    def can_search_longer(self) -> bool:
        result = self._document.state.result
        return result is not None and result.is_open and not (self.pending or self.obstacle)

    def search_longer(self) -> None:
        """A running line keeps its balance, so there only the bound can gain."""
        document = self._document
        if self.can_search_longer and (result := document.state.result):
            before = self._last_settings if result is self._last_result else self.timed_for(document.question)
            settings = replace(before.going_on_from(result), tie_breaks=not document.running)
            self._start(own_step=True, only_proving=document.running, settings=settings)
            self._going_on_from = result

    def set_auto(self, auto: bool) -> None:
        self.auto = auto
        if auto and self._wants_balance():
            self.balance()
        elif not auto:
            self._pause.stop()
        self.changed.emit()

    def balance(self) -> None:
        """Solves a draft, as an undo step of its own. A running line goes through `Proposer`."""
        self._start(own_step=True)

    def try_again(self) -> None:
        """Called once the fast search is compiled, which may improve an answer that is not proved yet."""
        state = self._document.state
        if (
            self.auto
            and not (self.pending or QGuiApplication.mouseButtons())
            and state.origin != "hand"
            and state.result
            and state.result.is_open
        ):
            self._start(own_step=False, only_proving=self._document.running or state.origin == "stored")

    def stop(self) -> None:
        self._pause.stop()
        self.worker.stop()

    def cancel(self) -> None:
        self._pause.stop()
        self.worker.cancel()

    def hurry(self) -> None:
        """Skip the pause after an edit, and answer at once if that is cheap."""
        if not self._pause.isActive() or self._document.running:
            return
        question = self._document.question
        if question.task_count <= _MOST_TASKS_AT_ONCE and self.settings.method == "auto":
            self._own_step = self._only_proving = False
            at_once = replace(self._settings_for(question), time_limit=1e-6, tie_breaks=False, waits_for_kernels=False)
            self._show(solve_with(question, at_once))
            self._pause.start(60)
        else:
            self._start(own_step=False)

    def _wants_balance(self) -> bool:
        state = self._document.state
        return state.project.task_count > 0 and (state.outdated or state.project.balance is None)

    def _after_edit(self) -> None:
        state, history = self._document.state, self._document.history
        interrupted = (
            self.worker.busy
            and not self._only_proving
            and state.origin == "solver"
            and not (state.result and state.result.status == "optimal")
        )
        self.cancel()
        self.obstacle = ""
        # After an undo, Auto must not overwrite a stored or hand-made balance: no step would bring it back.
        protected = history.redo_label is not None and state.origin != "solver"
        self._only_proving = self._document.running or not (self._wants_balance() or interrupted)
        if self._only_proving:
            evaluation = self._document.evaluation
            due = evaluation is not None and self._can_solve() and evaluation.valid and state.result is None
        else:
            due = self._can_solve() and self.auto and not protected
        if due:
            self._pause.start(_PAUSE_MS if history.undo_label else 0)
        self.changed.emit()

    def _start_by_itself(self) -> None:
        self._start(own_step=False, only_proving=self._only_proving)

    def _can_solve(self) -> bool:
        try:
            require_fitting_tasks(self._document.question)
        except InputError as error:
            self.obstacle = str(error)
        return not self.obstacle

    def _settings_for(self, question: Project) -> Settings:
        start, bound = self._document.project.balance, None
        if self.settings.method != "auto" and not self._only_proving:
            return self.timed_for(question)
        if question.goal.minimise in ("stations", "cost"):
            found, bound = (self.knowledge.best_at(cycles_of(question)), self.knowledge.bound_at(cycles_of(question)))
            start = found.balance if found else start
        settings = replace(self.timed_for(question), start=start, known_bound=bound)
        return replace(settings, method="auto", parameters={}, tie_breaks=False) if self._only_proving else settings

    def _start(self, *, own_step: bool, only_proving: bool = False, settings: Settings | None = None) -> None:
        self.cancel()
        self._only_proving, self._going_on_from = only_proving, None
        self.obstacle = ""
        if self._can_solve():
            question, self._own_step = self._document.question, own_step
            self._last_settings = chosen = settings or self._settings_for(question)

            def job(stop: threading.Event, report: Report) -> Result:
                return solve_with(question, replace(chosen, stop=stop, on_progress=report))

            self._began = time.monotonic()
            self.worker.start(job)
        self.changed.emit()

    def _show(self, result: Result) -> None:
        if self._only_proving:
            self._document.show_proof(result)
        else:
            self._own_step &= not self._document.show_result(result, own_step=self._own_step)

    def _finish(self, result: Result) -> None:
        self._last_result = result
        self._show(result)
        if result.nearest and not self._only_proving:
            self._document.show_nearest(result, own_step=self._own_step)
        if self._going_on_from:
            self.remarked.emit(outcome_of_longer(self._going_on_from, result))
        question = self._document.question
        if question.goal == question_of(question).goal and not self._only_proving:
            self.knowledge.learn(cycles_of(question), found_in(result), result.lower_bound)

    def _fail(self, message: str) -> None:
        self.obstacle = message
        self.changed.emit()

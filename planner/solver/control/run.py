"""One solve in progress: its settings, its best balance and its bound, shared by all its threads."""

import importlib
import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from types import ModuleType

from planner.model.continuity import succeeding
from planner.model.errors import InputError
from planner.model.evaluation import Evaluation, at_shortest_cycle, evaluate
from planner.model.project import Balance, Project
from planner.model.readiness import spelled_out
from planner.model.violation import Violation
from planner.solver.control.cores import cores as cores
from planner.solver.control.time_limits import FirstStart, default_time_limit, kernels_are_coming
from planner.solver.finishing.routine import Routine
from planner.solver.result import Result

_LOADING = threading.Lock()
_OVERTIME = 0.05
"""Seconds that a running line's order of work gets even when the search has used all the time."""


@dataclass(frozen=True)
class Settings:
    time_limit: float = 1.0
    seed: int = 0
    method: str = "auto"
    parameters: Mapping[str, float | str] = field(default_factory=dict)
    effort: int | None = None
    """A number of search rounds that replaces the time limit and makes the answer repeatable."""
    workers: int = field(default_factory=cores)
    start: Balance | None = None
    """A balance to begin from, such as the answer to a similar project."""
    known_bound: Decimal | None = None
    """A lower bound that the caller has proved."""
    progress: Mapping[str, int] = field(default_factory=dict)
    """How far each search got in an earlier solve of the same project, so that it can go on from there."""
    tie_breaks: bool = True
    explain: bool = True
    """Whether to look for the rules that conflict when nothing fits."""
    any_will_do: bool = False
    """Stop at the first valid balance."""
    loading_is_free: bool = False
    """Stop the clock while the solvers' libraries load, which takes about a second, once in a process."""
    waits_for_kernels: bool = False
    """Go on past the time limit while the kernels are being compiled."""
    stop: threading.Event = field(default_factory=threading.Event)
    on_progress: Callable[[Result], None] | None = None
    """Called on a solver thread after each better balance or bound."""

    @property
    def is_first_start(self) -> bool:
        """Whether this solve waits for the kernels to be compiled. Asking starts the compiling."""
        return self.waits_for_kernels and self.method == "auto" and not self.effort and kernels_are_coming()

    def require_usable(self) -> None:
        if not (math.isfinite(self.time_limit) and self.time_limit > 0):
            raise InputError("the time limit must be a number of seconds above 0")
        if self.effort is not None and self.effort < 1:
            raise InputError("the effort must be at least 1")

    def sized_for(self, project: Project) -> "Settings":
        """For when the user has given no time limit: it grows with the project, but never below `time_limit`."""
        seconds = max(self.time_limit, default_time_limit(project.task_count))
        return replace(self, time_limit=seconds, waits_for_kernels=True)

    def going_on_from(self, result: Result) -> "Settings":
        """For a longer search of the project that these settings gave the result for."""
        reached = result.evaluation or result.nearest
        longer = replace(
            self,
            time_limit=2 * self.time_limit,
            effort=self.effort and 2 * self.effort,
            seed=self.seed + 1,
            start=reached.balance if reached else self.start,
            known_bound=result.lower_bound,
            progress=result.progress,
        )
        return longer.able_to_resume()

    def able_to_resume(self) -> "Settings":
        """The papers' methods cannot begin from a given balance, so `auto` stands in for them."""
        return self if self.method == "exact" else replace(self, method="auto", parameters={})

    def for_trial(self, seconds: float, *, any_will_do: bool = True) -> "Settings":
        """For a silent solve of a related project, within this one."""
        return replace(
            self,
            time_limit=seconds,
            known_bound=None,
            progress={},
            waits_for_kernels=False,
            tie_breaks=False,
            explain=False,
            any_will_do=any_will_do,
            on_progress=None,
        )


class Run:
    def __init__(self, project: Project, settings: Settings) -> None:
        self.project = spelled_out(project)
        self._asked = project
        self.settings = settings
        self.best: Evaluation | None = None
        self.lower_bound = settings.known_bound
        self.reason: str | None = None
        self.progress = dict(settings.progress)
        """How far each search has got, under a name of its own. The searches read and write it."""
        self.check_seconds = 0.0
        """What one pass of the checker takes, which on a very large project must be allowed for."""
        home = project.home_balance
        self._routine = Routine(home) if home and not home.draft and settings.tie_breaks else None
        self._best_rank: tuple[Decimal | float, ...] = ()
        self._nearest: Evaluation | None = None
        self._nearest_rank: tuple[float, Decimal] = (math.inf, Decimal(0))
        self._first_start = FirstStart() if settings.is_first_start else None
        self._began = time.monotonic()
        self._paused_at: float | None = None
        self._history: list[tuple[float, Decimal]] = []
        self._lock = threading.RLock()

    @property
    def elapsed(self) -> float:
        return (self._paused_at or time.monotonic()) - self._began

    def import_module(self, name: str, prepare: Callable[[ModuleType], object] = lambda module: None) -> ModuleType:
        """Import and prepare a slow module, with the clock stopped if loading is free."""
        with _LOADING:
            self._paused_at = time.monotonic() if self.settings.loading_is_free or self._first_start else None
            try:
                prepare(module := importlib.import_module(name))
            finally:
                if self._paused_at:
                    self._began += time.monotonic() - self._paused_at
                    self._paused_at = None
        return module

    @property
    def remaining(self) -> float:
        """On a first start this drops when the kernels arrive, so a deadline worked out from it may be too late."""
        if self.settings.effort:
            return math.inf
        limit, elapsed = self.settings.time_limit, self.elapsed
        if self._first_start is None:
            return limit - elapsed
        return max(limit - elapsed, self._first_start.remaining(limit, elapsed, has_balance=self.best is not None))

    @property
    def out_of_time(self) -> bool:
        return self.remaining <= 0 or self.settings.stop.is_set()

    @property
    def settled(self) -> bool:
        """Whether the question is answered: the objective is proved optimal, or the project infeasible."""
        if self.best is None:
            return self.reason is not None
        return self.settings.any_will_do or self.best.objective == self.lower_bound

    def offer(self, balance: Balance, *, wins_ties: bool = False) -> Evaluation:
        """Check a balance at the cycle times that the goal calls for, and keep it if valid and the best yet."""
        evaluation = self._checked(balance)
        if not (evaluation.valid or self.best):
            self._keep_if_nearest(evaluation)
        if not evaluation.valid or (self.best and _standing(evaluation) > _standing(self.best)):
            return evaluation
        if self._routine and (calmer := self._routine.restored(evaluation)) is not evaluation.balance:
            evaluation = self._checked(calmer)
        rank = (
            *_standing(evaluation),
            self._routine.upsets(evaluation) + self._routine.touched(evaluation) if self._routine else 0,
            round(evaluation.figures.smoothness, 9),
        )
        with self._lock:
            if evaluation.valid and (self.best is None or (rank, not wins_ties) < (self._best_rank, True)):
                if self.best is None or evaluation.objective < self.best.objective:
                    self._history.append((self.elapsed, evaluation.objective))
                self.best, self._best_rank = evaluation, rank
                self._report()
        return evaluation

    def _keep_if_nearest(self, evaluation: Evaluation) -> None:
        rank = _breach(evaluation), evaluation.objective
        with self._lock:
            if rank < self._nearest_rank:
                self._nearest, self._nearest_rank = evaluation, rank

    def restore_routine(self) -> None:
        """`offer` undoes the needless changes to a running line that are plain to see. This searches for the rest."""
        deadline = math.inf if self.settings.effort else self.elapsed + min(0.5, max(_OVERTIME, self.remaining))

        def may_search() -> bool:
            return self.elapsed < deadline and not self.settings.stop.is_set()

        if self.best and self._routine and self._routine.upsets(self.best):
            self.offer(self._routine.restored(self.best, may_search))

    def _checked(self, balance: Balance) -> Evaluation:
        began, project = time.monotonic(), self.project
        balance = balance.run_at({line.id: line.cycle_time for line in project.lines if line.cycle_time})
        if project.goal.minimise == "cycle_time":
            balance = at_shortest_cycle(project, balance)
        evaluation = evaluate(self._asked, succeeding(project.balance, balance))
        self.check_seconds = min(self.check_seconds or math.inf, time.monotonic() - began)
        return evaluation

    def raise_bound(self, bound: Decimal) -> None:
        """Record a proof that no balance has an objective below the bound."""
        with self._lock:
            if self.lower_bound is None or bound > self.lower_bound:
                self.lower_bound = bound
                self._report()

    def refute(self, reason: str) -> None:
        """Record a proof that no balance exists."""
        with self._lock:
            self.reason = reason
            self._report()

    def result(self) -> Result:
        with self._lock:
            bound = None if self.reason else self.lower_bound
            if self.best and (self.reason or (bound is not None and bound > self.best.objective)):
                raise AssertionError("a proof contradicts a valid balance")
            nearest = None if self.best or self.reason else self._nearest
            return Result(
                self.best, bound, self.reason, self.elapsed, tuple(self._history), dict(self.progress), nearest
            )

    def _report(self) -> None:
        result = self.result()
        if self.settings.on_progress:
            self.settings.on_progress(result)


def _breach(evaluation: Evaluation) -> float:
    """How far from valid: counts over their limits, overruns in shares of the cycle, and 1 for any other violation."""

    def size(violation: Violation) -> float:
        if violation.rule == "cycle_time" and violation.tasks:
            return violation.amount / float(evaluation.cycle_times[violation.tasks[-1].line])
        return 1 if violation.rule == "station_limit" else violation.amount or 1

    return sum(map(size, evaluation.violations))


def _standing(evaluation: Evaluation) -> tuple[Decimal, int, int, int]:
    """The objective, and then the tie-breaks in their order. Lower is better."""
    return evaluation.objective, len(evaluation.moves), evaluation.figures.duplicated, evaluation.figures.positions

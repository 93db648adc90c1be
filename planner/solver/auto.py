"""The method `auto`: a priority rule at once, then the compiled searches and CP-SAT side by side."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from planner.solver.compiling import cache
from planner.solver.control.run import Run
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.control.turns import Searcher, run_phase, tie_break_seconds, ties_remain
from planner.solver.exact.searchers import ExactSearchers
from planner.solver.finishing.explanation import explain
from planner.solver.finishing.last_places import settle_last_places
from planner.solver.finishing.tidying import tidy
from planner.solver.search.first_balances import bounded_board, first_balances

if TYPE_CHECKING:
    from planner.solver.search.roster import Roster

_UNNOTICED = 0.02
"""Seconds. If the checker is this quick, the order of work is tidied even after the time is up."""


def solve(run: Run) -> None:
    cache.start_compiling()
    board = bounded_board(run)
    if board is None:
        return
    first_balances(board)
    settings = run.settings
    if settings.effort:
        cache.wait_until_ready(settings.stop.is_set)
    searches = _Searches(board)
    polish = min(0.5, 0.04 * settings.time_limit) * settings.tie_breaks + 2 * run.check_seconds
    run_phase(board, searches.for_objective, lambda: run.settled or board.narrowed or run.remaining <= polish)
    settle_last_places(board, solve, polish)
    if run.reason:
        explain(run, solve)
    elif run.best and settings.tie_breaks:
        seconds = min(tie_break_seconds(run), run.remaining - polish)
        rounds = 40 + 2 * board.instance.size
        run_phase(
            board,
            searches.for_ties,
            lambda: not ties_remain(board) or (searches.ties_settled and not board.may_hand_over_less),
            seconds=seconds,
            rounds=rounds,
        )
        if cache.is_ready() and run.remaining > run.check_seconds:
            run_phase(board, searches.for_smoothing, lambda: False, seconds=0.5, rounds=2)
        if run.check_seconds < _UNNOTICED or (run.remaining > 5 * run.check_seconds and not run.out_of_time):
            tidy(board)
    elif run.best is None:
        run_phase(board, searches.for_objective, lambda: run.settled, rounds=0 if settings.effort else 1000)


class _Searches:
    """Brings in each search as it becomes available: kernels may still be compiling, and libraries load slowly."""

    def __init__(self, board: Scoreboard) -> None:
        self._board = board
        self._run = board.run
        self._compiled: Roster | None = None
        self._exact = ExactSearchers(
            board,
            has_company=lambda: self._compiled is not None,
            outdone=lambda: self._compiled is not None and self._compiled.proves_alone,
        )
        self._loader = Searcher(self._load, useful=lambda: self._compiled is None and cache.is_ready())

    @property
    def ties_settled(self) -> bool:
        return self._exact.ties_settled

    def for_objective(self) -> list[Searcher]:
        return self._with([self._exact.for_objective], lambda roster: roster.for_objective)

    def for_ties(self) -> list[Searcher]:
        return self._with([self._exact.for_ties], lambda roster: roster.for_ties)

    def for_smoothing(self) -> list[Searcher]:
        return self._with([], lambda roster: roster.for_smoothing)

    def _with(self, exact: list[Searcher], part: "Callable[[Roster], list[Searcher]]") -> list[Searcher]:
        if self._compiled:
            return part(self._compiled) + exact
        if cache.is_ready():
            return [self._loader]
        if not cache.start_compiling():
            return [*exact, self._loader]
        # An empty list keeps the phase waiting for the kernels.
        return [searcher for searcher in exact if searcher.useful()]

    def _load(self) -> None:
        name, settings = "planner.solver.search.roster", self._run.settings
        if cache.load(lambda: self._run.import_module(name, lambda module: module.load_kernels())):
            self._compiled = self._run.import_module(name).Roster(self._board)
        elif settings.effort and cache.wait_until_ready(settings.stop.is_set):
            self._load()

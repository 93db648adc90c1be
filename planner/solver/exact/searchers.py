"""Whether CP-SAT takes turns beside the other searches, and with what share. It is imported only once a step runs."""

import sys
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from planner.solver.control.scoreboard import Scoreboard
from planner.solver.control.turns import Searcher, tie_break_seconds
from planner.solver.exact import tuning
from planner.solver.exact.sizing import floor_needed, model_size

if TYPE_CHECKING:
    from planner.solver.exact.search import ExactSearch


class ExactSearchers:
    def __init__(self, board: Scoreboard, *, has_company: Callable[[], bool], outdone: Callable[[], bool]) -> None:
        """`has_company` tells whether other searches run yet, and `outdone` whether one of them proves faster."""
        self._board = board
        self._run = board.run
        self._has_company = has_company
        self._outdone = outdone
        self._search: ExactSearch | None = None

    @cached_property
    def for_objective(self) -> Searcher:
        board = self._board

        def useful() -> bool:
            if self._outdone() and not board.false_fit:
                return False
            size = model_size(board.instance, len(floor_needed(board).positions))
            if self._run.best is None and board.instance.size <= tuning.SMALL_PROJECT:
                return size < tuning.LARGEST_BESIDE_OTHERS
            return self._affordable(size, self._run.remaining)

        seldom_proves = board.instance.size > tuning.FEW_TASKS.get(board.goal, board.instance.size)
        share = tuning.SMALL_SHARE if seldom_proves else tuning.SHARE
        return Searcher(lambda: self._loaded().step(), share, useful, spent=tuning.HEAD_START * share)

    @cached_property
    def for_ties(self) -> Searcher:
        def useful() -> bool:
            best = self._run.best
            if best is None or self.ties_settled:
                return False
            return self._affordable(
                model_size(self._board.instance, best.figures.positions), tie_break_seconds(self._run)
            )

        return Searcher(lambda: self._loaded().break_ties(), 1.0, useful, spent=tuning.HEAD_START / 2)

    @property
    def ties_settled(self) -> bool:
        """Whether it is proved that no balance as good as the best has fewer moves or positions."""
        return self._search is not None and self._search.ties_settled

    def _loaded(self) -> "ExactSearch":
        if self._search is None:
            settings = self._run.settings
            module = self._run.import_module("planner.solver.exact.search")
            self._search = module.ExactSearch(self._board, settings.seed, max(1, settings.workers - 2))
        return self._search

    def _affordable(self, size: float, seconds: float) -> bool:
        settings = self._run.settings
        if settings.effort:
            seconds = 1.0
        elif "ortools.sat.python.cp_model" not in sys.modules and self._has_company() and not settings.loading_is_free:
            seconds -= tuning.IMPORT_SECONDS
        return size < min(tuning.LARGEST_BESIDE_OTHERS, tuning.SIZE_PER_SECOND * seconds)

"""Which compiled searches suit a project, and the share of the time that each gets."""

from collections.abc import Callable
from functools import cache, cached_property
from itertools import count
from typing import TypeVar

from planner.solver.compiling.warm_up import load_kernels as load_kernels
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.control.turns import Searcher, ties_remain
from planner.solver.search import station_beam
from planner.solver.search.annealing import Annealing
from planner.solver.search.crew_beam import CrewBeam
from planner.solver.search.kernels.shop import Shop
from planner.solver.search.shop_arrays import shop_of
from planner.solver.search.station_beam import StationBeam

_S = TypeVar("_S")


class Roster:
    def __init__(self, board: Scoreboard) -> None:
        self._board = board
        self._instance = instance = board.instance
        settings = board.run.settings
        self._seeds = count(settings.seed % 2**40 * 1000)
        self._copies = 2 if settings.effort else max(2, settings.workers)
        self.proves_alone = station_beam.is_exact_for(instance)
        """Whether the station search is exact here. It is then a faster proof than CP-SAT."""

    @cached_property
    def _shop(self) -> Shop:
        return shop_of(self._instance)

    @cached_property
    def for_objective(self) -> list[Searcher]:
        board, instance = self._board, self._instance
        if self.proves_alone:
            return [self._stations(copy, 1.0) for copy in range(self._copies)] + self._tie_breakers(0.1, 0.1)
        if board.goal == "moves":
            return self._for_moves()
        # The beam searches do not see these rules, and only give the annealing somewhere to start.
        blind = instance.tools_matter or instance.counts_moves
        searchers = [self._crews(0.02 if blind else 1.0) for _ in range(1 if blind else self._copies)]
        plain = not (blind or board.project_has_hard_rules or board.goal == "cycle_time")
        searchers += [
            self._annealing(Annealing.step, 0.15 if plain else 1.0) for _ in range(1 if plain else self._copies)
        ]
        if plain or not instance.has_waits:
            # It gives each station a position of its own, so the crews, whose lines are short, get the first go.
            searchers.append(self._stations(0, 0.5 if plain and max(instance.models) == 1 else 0.05))
            searchers[-1].spent = 0.15 * searchers[-1].share
        return searchers + self._tie_breakers(0.2, 0.05)

    def _for_moves(self) -> list[Searcher]:
        """The beam searches build afresh, which only tells whether the operators suffice."""
        builders = [self._crews(0.3), self._stations(0, 0.05 if self._instance.has_waits else 0.3)]
        for builder in builders:
            builder.useful, builder.spent = lambda: self._board.run.best is None, 0.02 * builder.share
        return [self._annealing(Annealing.step, 1.0) for _ in range(self._copies)] + builders

    @cached_property
    def for_ties(self) -> list[Searcher]:
        return [searcher for _ in range(self._copies) for searcher in self._tie_breakers(1.0, 0.0)]

    @cached_property
    def for_smoothing(self) -> list[Searcher]:
        return [self._annealing(Annealing.smooth, 1.0) for _ in range(2)]

    def _tie_breakers(self, share: float, delay: float) -> list[Searcher]:
        """They also run beside the main search, since the objective may stay unproved to the end."""
        board, run = self._board, self._board.run
        if not run.settings.tie_breaks:
            return []

        def too_long() -> bool:
            return ties_remain(board) and run.best is not None and run.best.figures.positions > board.least_positions()

        def moved() -> bool:
            return board.goal != "moves" and bool(run.best and run.best.moves)

        searchers = [self._annealing(Annealing.shorten, share * 0.5, too_long)]
        if self._instance.home:
            searchers.append(self._annealing(Annealing.move_less, 2 * share, moved))
        elif not self._instance.tools_matter:
            searchers.append(self._crews(share, too_long, shorten=True))
        for searcher in searchers:
            searcher.spent = delay * searcher.share
        return searchers

    def _stations(self, copy: int, share: float) -> Searcher:
        seed = next(self._seeds)
        return _lazy(lambda: StationBeam(self._board, seed, backward=copy % 2 == 1), StationBeam.step, share)

    def _crews(self, share: float, useful: Callable[[], bool] = lambda: True, *, shorten: bool = False) -> Searcher:
        seed = next(self._seeds)
        return _lazy(lambda: CrewBeam(self._board, self._shop, seed, shorten=shorten), CrewBeam.step, share, useful)

    def _annealing(
        self, job: Callable[[Annealing], None], share: float, useful: Callable[[], bool] = lambda: True
    ) -> Searcher:
        seed = next(self._seeds)
        return _lazy(lambda: Annealing(self._board, self._shop, seed), job, share, useful)


def _lazy(
    make: Callable[[], _S], job: Callable[[_S], None], share: float, useful: Callable[[], bool] = lambda: True
) -> Searcher:
    """Setting a search up takes time on a large project, so it waits for its first turn."""
    search = cache(make)
    return Searcher(lambda: job(search()), share, useful)

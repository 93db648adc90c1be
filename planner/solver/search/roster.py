"""Which compiled searches suit a project, and the share of the time that each gets."""

from collections.abc import Callable
from functools import cache, cached_property
from itertools import count
from typing import TypeVar

from planner.solver.compiling.warm_up import load_kernels as load_kernels
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.control.turns import Searcher, ties_remain
from planner.solver.search import tuning
from planner.solver.search.abilities import blind_spots, may_run
from planner.solver.search.annealing import Annealing
from planner.solver.search.crew_beam import CrewBeam
from planner.solver.search.kernels.shop import Shop
from planner.solver.search.shop_arrays import shop_of
from planner.solver.search.station_beam import StationBeam
from planner.solver.search.worker_beam import WorkerBeam

_S = TypeVar("_S")


class Roster:
    def __init__(self, board: Scoreboard) -> None:
        self._board = board
        self._instance = instance = board.instance
        settings = board.run.settings
        self._seeds = count(settings.seed % 2**40 * 1000)
        self._threads = 2 if settings.effort else max(2, settings.workers)
        self._beyond_stations = blind_spots("station beam", instance)
        self._beyond_crews = blind_spots("crew beam", instance)
        self._has_beams = may_run("station beam", instance) and may_run("crew beam", instance)
        self._has_worker_beam = bool(instance.workers) and not instance.has_waits and may_run("worker beam", instance)
        self.proves_alone = not self._beyond_stations
        """Whether the station beam is exact here. It is then a faster proof than CP-SAT."""

    @cached_property
    def _shop(self) -> Shop:
        return shop_of(self._instance)

    @cached_property
    def for_objective(self) -> list[Searcher]:
        if self.proves_alone:
            return [self._stations(thread, 1.0) for thread in range(self._threads)] + self._tie_breakers(0.1, 0.1)
        if self._board.goal == "moves":
            return self._for_moves()
        if self._has_worker_beam:
            return self._for_workers() + self._tie_breakers(0.1, 0.1)
        commits_early = bool(self._beyond_stations & {"together", "pinned positions"})
        plain = not (self._beyond_crews or commits_early or self._board.goal == "cycle_time")
        if plain:
            searchers = [self._crews(1.0) for _ in range(self._threads)]
            searchers.append(self._annealing(Annealing.step, tuning.SECOND_SHARE))
        else:
            searchers = [self._annealing(Annealing.step, 1.0) for _ in range(self._threads)]
            if not self._beyond_crews:
                searchers[1:1] = [self._crews(1.0) for _ in range(self._threads)]
            elif self._has_beams:
                searchers.append(_after(tuning.LATE_START, self._crews(tuning.BLIND_SHARE)))
        if self._has_beams and (plain or not self._instance.has_waits):
            # It gives each station a position of its own, so the others, whose lines are short, get the first go.
            share = 0.5 if plain and "models" not in self._beyond_stations else tuning.BOUNDING_SHARE
            searchers.append(_after(tuning.LATE_START, self._stations(0, share)))
        return searchers + self._tie_breakers(tuning.TIES_SHARE, 0.05)

    def _for_workers(self) -> list[Searcher]:
        """Where the beam is blind to a rule, its balances are starts for the annealing."""
        blind = blind_spots("worker beam", self._instance)
        beam_share = 1.0 if blind <= {"two legs"} else tuning.SECOND_SHARE
        beams = [self._workers(thread, beam_share) for thread in range(self._threads)]
        if not blind:
            return [*beams, _after(0.05, self._annealing(Annealing.step, tuning.SECOND_SHARE))]
        return beams + [self._annealing(Annealing.step, 1.0) for _ in range(self._threads)]

    def _workers(self, thread: int, share: float) -> Searcher:
        seed = next(self._seeds)
        return _lazy(lambda: WorkerBeam(self._board, seed, backward=thread % 2 == 1), WorkerBeam.step, share)

    def _for_moves(self) -> list[Searcher]:
        """The beams build afresh, which only tells whether the operators suffice."""
        share = tuning.SECOND_SHARE
        builders = [self._crews(share), self._stations(0, tuning.BOUNDING_SHARE if self._instance.has_waits else share)]
        for builder in builders:
            builder.useful = lambda: self._board.run.best is None
        menders = [self._annealing(Annealing.step, 1.0) for _ in range(self._threads)]
        if self._has_worker_beam:
            menders.append(_after(0.02, self._workers(0, share)))
            menders[-1].useful = lambda: self._board.run.best is None
        if self._instance.is_crowded and self._board.run.settings.tie_breaks:
            menders.append(self._annealing(Annealing.hand_over_less, share, lambda: self._board.may_hand_over_less))
        return menders + [_after(0.02, builder) for builder in builders if self._has_beams]

    @cached_property
    def for_ties(self) -> list[Searcher]:
        return [searcher for _ in range(self._threads) for searcher in self._tie_breakers(1.0, 0.0)]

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
        if self._instance.most_copies > 1:
            searchers.append(self._annealing(Annealing.duplicate_less, share, lambda: board.may_duplicate_less))
        if self._instance.home and self._instance.is_crowded:
            searchers.append(self._annealing(Annealing.hand_over_less, 2 * share, lambda: board.may_hand_over_less))
        if self._instance.home:
            searchers.append(self._annealing(Annealing.move_less, 2 * share, moved))
        elif not self._beyond_crews:
            searchers.append(self._crews(share, too_long, shorten=True))
        return [_after(delay, searcher) for searcher in searchers]

    def _stations(self, thread: int, share: float) -> Searcher:
        seed = next(self._seeds)
        return _lazy(lambda: StationBeam(self._board, seed, backward=thread % 2 == 1), StationBeam.step, share)

    def _crews(self, share: float, useful: Callable[[], bool] = lambda: True, *, shorten: bool = False) -> Searcher:
        seed = next(self._seeds)
        return _lazy(lambda: CrewBeam(self._board, self._shop, seed, shorten=shorten), CrewBeam.step, share, useful)

    def _annealing(
        self, job: Callable[[Annealing], None], share: float, useful: Callable[[], bool] = lambda: True
    ) -> Searcher:
        seed = next(self._seeds)
        return _lazy(lambda: Annealing(self._board, self._shop, seed), job, share, useful)


def _after(seconds: float, searcher: Searcher) -> Searcher:
    """Its first turn comes when the others have had so long."""
    searcher.spent = seconds * searcher.share
    return searcher


def _lazy(
    make: Callable[[], _S], job: Callable[[_S], None], share: float, useful: Callable[[], bool] = lambda: True
) -> Searcher:
    """Setting a search up takes time on a large project, so it waits for its first turn."""
    search = cache(make)
    return Searcher(lambda: job(search()), share, useful)

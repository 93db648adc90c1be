"""The method `exact`: CP-SAT alone, on all cores.

The priority rule gives a first balance. CP-SAT is then asked for a better one until it proves that there is none, or
time runs out, and what time is left goes to fewer moves and positions. It needs no compiled kernel.
"""

from planner.model.errors import InputError
from planner.solver.control.run import Run
from planner.solver.control.turns import Searcher, run_phase, tie_break_seconds, ties_remain
from planner.solver.exact.search import ExactSearch
from planner.solver.exact.sizing import floor_needed, model_size
from planner.solver.exact.tuning import LARGEST_ALONE
from planner.solver.finishing.explanation import explain
from planner.solver.finishing.last_places import settle_last_places
from planner.solver.search.first_balances import bounded_board, first_balances


def solve(run: Run) -> None:
    board = bounded_board(run)
    if board is None:
        return
    first_balances(board)
    instance, settings = board.instance, run.settings
    fits = model_size(instance, len(floor_needed(board).positions)) <= LARGEST_ALONE
    if not (fits or run.settled):
        raise InputError("the project has too many tasks or combinations of models for the method exact; use auto")
    search = ExactSearch(board, settings.seed, settings.workers)
    # One thread has one strategy at a time, so it works in rounds that change it.
    alone = Searcher(lambda: search.step(run.remaining if settings.workers > 1 else 0))
    run_phase(board, lambda: [alone], lambda: run.settled or board.narrowed, threads=1)
    settle_last_places(board, solve)
    if run.reason:
        explain(run, solve)
    elif fits and settings.tie_breaks and ties_remain(board):
        ties = Searcher(lambda: search.break_ties(run.remaining))
        run_phase(board, lambda: [ties], lambda: search.ties_settled, seconds=tie_break_seconds(run), threads=1)

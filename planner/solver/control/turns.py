"""Shares the cores among searches until a phase of the run is over."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from planner.solver.control.run import Run
from planner.solver.control.scoreboard import Scoreboard

_POLL = 0.005
_GRACE = 0.1
"""How long to wait for a search that cannot stop at once, such as one loading a library."""


@dataclass
class Searcher:
    step: Callable[[], None]
    share: float = 1.0
    """Its part of the time, against the others'."""
    useful: Callable[[], bool] = lambda: True
    spent: float = 0.0
    """Seconds used. Starting above 0 delays its first turn."""
    busy: bool = False


def ties_remain(board: Scoreboard) -> bool:
    """Whether the best balance might yet disturb fewer tasks, or take fewer copies or positions."""
    best = board.run.best
    if best is None:
        return False
    moved = bool(best.moves) and board.goal != "moves"
    return (
        moved
        or board.may_duplicate_less
        or board.may_hand_over_less
        or best.figures.positions > board.least_positions()
    )


def tie_break_seconds(run: Run) -> float:
    return min(1.5, 0.4 * run.settings.time_limit, 0.2 + 0.02 * run.project.task_count)


def run_phase(
    board: Scoreboard,
    searchers: Callable[[], list[Searcher]],
    done: Callable[[], bool],
    *,
    seconds: float = math.inf,
    rounds: float = math.inf,
    threads: int = 0,
) -> None:
    """Give turns to whichever searcher has had least of its share. `searchers` may list more as time goes on.

    With a fixed effort, turns are counted and not timed, on one thread, which makes the run repeatable.
    """
    run = board.run
    effort = run.settings.effort
    deadline = math.inf if effort else run.elapsed + seconds
    turns_left = min(rounds, effort or math.inf)
    lock, over, errors = threading.Lock(), threading.Event(), list[BaseException]()

    def finished() -> bool:
        return over.is_set() or run.out_of_time or run.elapsed >= deadline or done()

    def take_turn() -> bool:
        nonlocal turns_left
        with lock:
            everyone = searchers()
            free = [searcher for searcher in everyone if not searcher.busy and searcher.useful()]
            if turns_left <= 0 or finished() or (everyone and not free and not any(s.busy for s in everyone)):
                return False
            searcher = min(free, key=lambda s: s.spent / s.share, default=None)
            if searcher:
                searcher.busy, turns_left = True, turns_left - 1
        if searcher is None:
            return not over.wait(_POLL)
        began = run.elapsed
        searcher.step()
        searcher.spent += 0.02 if effort else run.elapsed - began
        searcher.busy = False
        return True

    def work() -> None:
        try:
            while take_turn():
                pass
        except BaseException as error:
            errors.append(error)
        if (
            errors
            or finished()
            or not any(worker.is_alive() for worker in workers if worker is not threading.current_thread())
        ):
            over.set()

    if finished():
        return
    board.closed = False
    workers = [
        threading.Thread(target=work, name="search") for _ in range(1 if effort else threads or run.settings.workers)
    ]
    for worker in workers:
        worker.start()
    try:
        while not finished() and any(worker.is_alive() for worker in workers):
            over.wait(_POLL)
    finally:
        over.set()
        board.closed = True
        board.wake()
        patience = time.monotonic() + _GRACE
        for worker in workers:
            worker.join(None if effort else max(0.0, patience - time.monotonic()))
    if errors:
        raise errors[0]

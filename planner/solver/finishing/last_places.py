"""Settles the last decimal places of a shortest cycle time.

The searches keep the lines' ratio exactly, and may round times. But the other lines' cycle times are rounded up to
four places, which can let the first line run a little faster. So what they leave open is asked at real cycle times.
"""

from dataclasses import replace as replace_settings
from decimal import Decimal
from itertools import cycle

from planner.model.numbers import SMALLEST
from planner.model.project import replace
from planner.solver.control.run import Run
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.finishing.explanation import Solver


def settle_last_places(board: Scoreboard, solve: Solver, spare_seconds: float = 0) -> None:
    run = board.run
    # The best is nearly always optimal, which asking one step below it proves. Every other trial bisects instead.
    for halve in cycle((False, True)):
        if run.settled or not board.narrowed or run.out_of_time or run.remaining <= spare_seconds:
            return
        assert run.best is not None and run.lower_bound is not None
        longest = run.best.objective - SMALLEST
        cycle_time = ((run.lower_bound + longest) / 2).quantize(SMALLEST) if halve else longest
        solve(trial := _does_it_fit(board, cycle_time, run.remaining - spare_seconds))
        if trial.best:
            board.offer_balance(trial.best.balance)
        elif trial.reason:
            run.raise_bound(cycle_time + SMALLEST)
        else:
            return


def _does_it_fit(board: Scoreboard, cycle_time: Decimal, seconds: float) -> Run:
    project = board.run.project.with_cycle_times(board.instance.clock.cycle_times_at(cycle_time))
    settings = replace_settings(board.run.settings.for_trial(seconds), start=None)
    return Run(replace(project, goal=replace(project.goal, minimise="stations")), settings)

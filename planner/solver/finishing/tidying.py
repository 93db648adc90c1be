"""Settles the order of work where the goal leaves it free, so that operators find it natural."""

from collections.abc import Sequence

from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Assignment, Balance, replace
from planner.solver.control.scoreboard import Scoreboard


def tidy(board: Scoreboard) -> None:
    """Finish on one workpiece before walking to the other, unless that upsets the routine of a running line."""
    run, instance = board.run, board.instance
    if run.best and any(len(station.workplaces) > 1 for station in run.best.stations):
        grouped = sorted(
            run.best.balance.assignments, key=lambda a: (a.leg == "back", instance.line[instance.index[a.key]])
        )
        run.offer(_where_it_fits(run.best, grouped), wins_ties=True)
    if run.best and run.project.home_balance and not run.best.moves:
        run.offer(run.project.home_balance, wins_ties=True)


def _where_it_fits(best: Evaluation, wanted: Sequence[Assignment]) -> Balance:
    """The wanted order, except at positions where it would overrun the cycle."""
    trial = evaluate(best.project, replace(best.balance, assignments=tuple(wanted)))
    overrun = {number for violation in trial.violations for number in violation.stations}
    as_before = {station.position for station in trial.stations if station.number in overrun}
    kept = [a for a in best.balance.assignments if a.position in as_before]
    mixed = sorted([*kept, *(a for a in wanted if a.position not in as_before)], key=lambda a: a.position)
    return replace(best.balance, assignments=tuple(mixed))

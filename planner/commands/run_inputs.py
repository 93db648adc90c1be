"""The balance that `simulate` and `sequence` run."""

import sys
from argparse import Namespace

from planner.commands.inputs import at_given_cycle_times, project_from
from planner.commands.solve import solved
from planner.library.runs import EFFORT, NothingToRun, as_it_stands, runnable
from planner.model.evaluation import Evaluation
from planner.model.project import Project
from planner.solver.result import Result


def balance_to_run(arguments: Namespace, solve_seconds: float | None) -> Evaluation | None:
    """The stored balance, or one found now. If none can be run, prints the cause and returns None."""
    effort = EFFORT if arguments.effort is None and solve_seconds is None else arguments.effort

    def solve(project: Project) -> Result:
        result = solved(project, Namespace(**vars(arguments) | {"time_limit": solve_seconds, "effort": effort}))
        if result.balance:
            timed = "" if effort else " A timed search may find another next time."
            print(f"No balance is stored, so one was found: {result.verdict.rstrip('.')}.{timed}", file=sys.stderr)
        return result

    try:
        evaluation = runnable(at_given_cycle_times(project_from(arguments), arguments), solve)
    except NothingToRun as error:
        print(f"{arguments.file}: {error}", file=sys.stderr)
        return None
    if warning := as_it_stands(evaluation):
        print(f"Warning: {warning}", file=sys.stderr)
    return evaluation

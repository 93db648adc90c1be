"""The balance that `simulate` and `sequence` run."""

import sys
from argparse import Namespace

from planner.commands.inputs import at_given_cycle_times, project_from
from planner.commands.runs import EFFORT, NothingToRun, runnable
from planner.commands.solve import solved
from planner.model.evaluation import Evaluation
from planner.model.project import Project
from planner.solver.result import Result


def balance_to_run(arguments: Namespace, solve_seconds: float | None) -> Evaluation | None:
    """None, once the cause has been printed."""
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
    if not evaluation.valid:
        first, *others = (violation.message for violation in evaluation.violations)
        more = f" `planner check` lists {len(others):,} more." * bool(others)
        print(f"Warning: the stored balance is not valid, and is run as it stands. {first}{more}", file=sys.stderr)
    return evaluation

"""What running a line takes beyond the study itself. Nothing here prints, or knows of flags."""

from collections.abc import Callable

from planner.model.continuity import with_balance
from planner.model.errors import InputError
from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Project
from planner.solver.result import Result
from planner.study.simulation.flow import Flow
from planner.study.simulation.steadier import Advice, Gain

EFFORT = 3
"""For the solve before a run. A timed search would give another balance each time, and so other figures."""


class NothingToRun(Exception):
    """No balance was found, or the stored one has no timing. The message says why."""


def runnable(project: Project, solve: Callable[[Project], Result]) -> Evaluation:
    """Of the stored balance, even if it overruns; with none, of one that is found and stored as a draft."""
    if project.balance is None:
        result = solve(project)
        if result.balance is None:
            raise NothingToRun(result.verdict)
        project = with_balance(project, result.balance, None)
    assert project.balance is not None
    evaluation = evaluate(project, project.balance)
    try:
        Flow(evaluation)
    except InputError as error:
        raise NothingToRun(str(error)) from None
    return evaluation


def with_steadier_balance(project: Project, advice: Advice) -> Project:
    """Unchanged if no balance with the same operators makes clearly more."""
    if advice.rebalanced is None:
        return project
    return with_balance(project, advice.rebalanced.after.flow.evaluation.balance, project.balance)


def advice_dict(advice: Advice) -> dict[str, object]:
    gains = {
        "rebalanced": advice.rebalanced,
        "extra_operator": advice.extra_operator,
        "extra_place": advice.extra_place,
    }
    return {name: gain and _gain_dict(gain) for name, gain in gains.items()}


def _gain_dict(gain: Gain) -> dict[str, object]:
    evaluation, bay = gain.after.flow.evaluation, gain.place
    figures: dict[str, object] = {
        "output_before": gain.before.outputs[0].per_shift,
        "output_after": gain.after.outputs[0].per_shift,
        "gain": gain.units.mean,
        "interval": list(gain.units.interval),
        "clear": gain.is_clear,
    }
    if bay is None:
        return figures | {"balance": Result(evaluation=evaluation).to_dict()["balance"]}
    return figures | {
        "before": {"line": evaluation.project.lines[bay.line].id, "position": bay.position, "leg": bay.leg}
    }

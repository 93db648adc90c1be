"""Simulations and launch sequences."""

import threading
from collections.abc import Callable
from typing import Any, Unpack

from planner.library.arguments import COUNT, FLAG, Number, checked, listener, warn
from planner.library.overrides import Overrides
from planner.library.results import Result, Row, balanced
from planner.library.solving import Solver, settings_for, solver_for
from planner.model.continuity import with_balance
from planner.model.errors import InputError
from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import Project
from planner.solver import result
from planner.solver.control.run import Settings
from planner.study.simulation import launching, running, sheets
from planner.study.simulation.flow import Flow
from planner.study.simulation.steadier import Advice, Gain

EFFORT = 3
"""Search rounds for the solve before a run. A timed search might give another balance, and other figures, each time."""


class NothingToRun(InputError):
    """No balance was found, or the stored one has no timing. The message says why."""


class Simulation:
    """What a line delivers. `cycle_time`, `interval` and `output_per_shift` are those of its first line."""

    def __init__(self, run: running.Simulation) -> None:
        self._run, first = run, run.outputs[0]
        self.cycle_time, self.interval = first.cycle_time.mean, first.cycle_time.interval
        self.output_per_shift = first.per_shift
        self.stations: list[Row] = run.to_dict()["stations"]

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._run.to_dict() | {"valid": self._run.flow.evaluation.valid}

    def __repr__(self) -> str:
        return f"<Simulation: {' '.join([*sheets.headline(self._run), running.ASSUMPTIONS])}>"


class Launch:
    """An order of launch. `project` has it stored, so that a simulation of that uses it."""

    def __init__(self, found: launching.Sequencing) -> None:
        self._found = found
        self.sequence, self.stop_time = found.best.models, found.best.stop_time
        self.project = launching.with_sequence(found.evaluation.project, found.best)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._found.to_dict() | {"valid": self._found.evaluation.valid}

    def __repr__(self) -> str:
        return f"<Launch: {sheets.sequence_verdict(self._found)}>"


def simulate(
    project: Project | Result,
    cycles: int = running.Trial.cycles,
    seed: int = 0,
    buffer: int | None = None,
    *,
    paced: bool = False,
    stop: threading.Event | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    **overrides: Unpack[Overrides],
) -> Simulation:
    """Run the balance with varying times. It is found if need be.

    The line has the project's buffers, unless it is `paced` or given `buffer` places between positions.
    """
    settings = settings_for(None, seed, effort=EFFORT, stop=stop)
    places = None if buffer is None else checked("buffer", buffer, COUNT)
    if checked("paced", paced, FLAG) and places is not None:
        raise InputError("a paced line has no buffers; give either paced or buffer")
    count, tell = checked("cycles", cycles, COUNT), listener(on_progress)
    evaluation = _to_run(project, overrides, settings)
    trial = running.Trial(count, settings.seed, buffer_for(evaluation.project, places, paced=paced), (), settings.stop)
    if warning := as_it_stands(evaluation):
        warn(warning)
    try:
        return Simulation(running.simulate(evaluation, trial, tell))
    except running.Stopped:
        raise InputError("the simulation was stopped before enough had been measured") from None


def sequence(
    project: Project | Result,
    units: int,
    *,
    time_limit: Number = launching.DEFAULT_SECONDS,
    seed: int = 0,
    stop: threading.Event | None = None,
    **overrides: Unpack[Overrides],
) -> Launch:
    """The order of so many units, in the models' shares, that stops the paced line least."""
    settings, count = settings_for(time_limit, seed, effort=EFFORT, stop=stop), checked("units", units, COUNT)
    evaluation = _to_run(project, overrides, settings)
    if warning := as_it_stands(evaluation):
        warn(warning)
    seconds = settings.time_limit
    return Launch(
        launching.best_sequence(evaluation, count, time_limit=seconds, seed=settings.seed, stop=settings.stop)
    )


def buffer_for(project: Project, asked: int | None, *, paced: bool) -> int | None:
    return None if paced else project.buffer if asked is None else asked


def _to_run(project: Project | Result, overrides: Overrides, settings: Settings) -> Evaluation:
    return runnable(balanced(project, overrides), solver_for(settings, timed=True))


def as_it_stands(evaluation: Evaluation) -> str:
    """A warning, for a balance that is run although it is not valid."""
    if evaluation.valid:
        return ""
    first, *others = (violation.message for violation in evaluation.violations)
    more = f" The checker lists {len(others):,} more." * bool(others)
    return f"the stored balance is not valid, and is run as it stands. {first}{more}"


def runnable(project: Project, solve: Solver) -> Evaluation:
    """Of the stored balance, even if it overruns; with none, of one that is found and stored as a draft."""
    if project.balance is None:
        found = solve(project)
        if found.balance is None:
            raise NothingToRun(found.verdict)
        project = with_balance(project, found.balance, None)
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
        "unpaced": advice.unpaced,
        "extra_place": advice.extra_place,
        "every_gap": advice.every_gap,
        "faster_beat": advice.faster_beat,
        "combined": advice.combined,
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
        "reaches_demand": gain.after.reaches_demand,
        "buffer": gain.after.trial.buffer,
    }
    if bay is None:
        return figures | {"balance": result.Result(evaluation).to_dict()["balance"]}
    return figures | {
        "before": {"line": evaluation.project.lines[bay.line].id, "position": bay.position, "leg": bay.leg}
    }

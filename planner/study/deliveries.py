"""Layouts or scenarios compared by their simulated output, and which of them delivers most."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planner.model.errors import InputError, counted, listing
from planner.model.evaluation import SMALL_BATCHES, evaluate
from planner.model.numbers import show
from planner.model.project import Project
from planner.study.simulation.output import PLAIN_SHIFT, Output
from planner.study.simulation.running import ASSUMPTIONS, Progress, Simulation, Stopped, Trial, simulate
from planner.study.simulation.sheets import units_a_shift

_STEPS = 100
"""Of progress, for each run."""
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class Delivery:
    """What one arrangement makes in a shift, on all its lines together."""

    runs: tuple[Simulation, ...] = ()
    """One, or one for each line where they run separately. None if there is no balance that can be run."""
    refusal: str = ""
    """Why its balance cannot be run."""

    @property
    def outputs(self) -> list[Output]:
        return [output for run in self.runs for output in run.outputs]

    @property
    def units(self) -> float:
        return sum(own.per_shift for own in self.outputs)

    @property
    def interval(self) -> tuple[float, float]:
        """The lines' own added up, which is right for lines that stop together and on the safe side for others."""
        ends = [own.per_shift_interval for own in self.outputs]
        return sum(low for low, _ in ends), sum(high for _, high in ends)

    @property
    def operators(self) -> int:
        return sum(run.flow.evaluation.figures.stations for run in self.runs)


def deliveries(
    arrangements: Sequence[Sequence[Project]], trial: Trial, on_progress: Progress = lambda done, total: None
) -> list[Delivery]:
    """Runs each project's stored balance with its own buffers. Raises `running.Stopped` if the trial is stopped."""
    total, begun = _STEPS * sum(map(len, arrangements)), 0

    def report(done: int, of: int) -> None:
        on_progress(_STEPS * (begun - 1) + _STEPS * done // of, total)

    found = []
    for projects in arrangements:
        runs, refusal = [], ""
        for project in projects:
            begun += 1
            try:
                if project.balance:
                    evaluation = evaluate(project, project.balance)
                    runs.append(simulate(evaluation, trial.on(project), report, with_stations=False))
            except InputError as error:
                refusal = str(error)
            if trial.stop.is_set():
                raise Stopped
            report(1, 1)
        found.append(Delivery(tuple(runs) if len(runs) == len(projects) else (), refusal))
    return found


def delivery_verdict(named: Iterable[tuple[str, Delivery]], near: int = 0) -> str:
    """Which delivers most or which tie for that, and what comes next. Empty unless at least two were run.

    A lead of under `near` percent is a near tie, however sure it is.
    """
    ranked = sorted(((name, own) for name, own in named if own.runs), key=lambda pair: -pair[1].units)
    if len(ranked) < 2:
        return ""
    unit = "units a shift" + " on all lines together" * any(len(own.outputs) > 1 for _, own in ranked)
    best = _level_with_first(ranked, near)
    rest = [pair for pair in ranked if pair not in best]
    verb = "delivers most" if len(best) == 1 else _tie(best, near) + " for the most" * bool(rest)
    text = f"{_names(best)} {verb}: {_figures(best, unit)}."
    if rest:
        second = _level_with_first(rest, near)
        verb = "comes next" if len(second) == 1 else f"come next, and {_tie(second, near)}"
        text += f" {_names(second)} {verb}: {_figures(second, 'units')}."
    return text


def demand_verdict(named: Iterable[tuple[str, Delivery]]) -> str:
    """Which of them reach the demand on average, on every line. Empty if none is stated."""
    ran = [(name, own) for name, own in named if own.runs]
    demands = [own.line.demand.units for own in ran[0][1].outputs if own.line.demand] if ran else []
    if not demands:
        return ""
    demand = f"the demand of {' + '.join(map(show, demands))} units a shift"
    enough = [(name, own) for name, own in ran if all(run.reaches_demand is not False for run in own.runs)]
    if len(enough) in (0, len(ran)):
        return f"{'Each' if enough else 'None'} reaches {demand}."
    return f"Only {_names(enough)} {'reaches' if len(enough) == 1 else 'reach'} {demand}."


_Ranking = list[tuple[str, Delivery]]


def _level_with_first(ranked: _Ranking, near: int = 0) -> _Ranking:
    first = ranked[0][1]
    least, close = first.interval[0] - _ROUNDING, first.units * (1 - near / 100)
    return [(name, own) for name, own in ranked if own.interval[1] >= least or own.units > close]


def _tie(level: _Ranking, near: int) -> str:
    if _level_with_first(level) != level:
        return f"nearly tie (within {near} %)"
    is_exact = all(high - low < _ROUNDING for low, high in (own.interval for _, own in level))
    return "tie" if is_exact else "tie within their 95 % intervals"


def _names(level: _Ranking) -> str:
    return listing(
        f"“{name}”" + " (NOT valid)" * (not all(run.flow.evaluation.valid for run in own.runs)) for name, own in level
    )


def _figures(level: _Ranking, unit: str) -> str:
    """In the order of the names, or once where all agree."""

    def each(texts: list[str]) -> str:
        return texts[0] if len(set(texts)) == 1 else listing(texts)

    units = each([f"{units_a_shift(own.units):,}" for _, own in level])
    operators = each([str(own.operators) for _, own in level])
    return f"{units} {unit}, with {operators} operator{'s' * (operators != '1')}"


def delivery_notes(found: Iterable[Delivery], trial: Trial) -> list[str]:
    """What a reader must know to trust the figures."""
    runs = [run for own in found for run in own.runs]
    no_demand = any(not output.line.demand for run in runs for output in run.outputs)
    return [
        f"Each is run for about {counted(trial.cycles, 'cycle')} after a warm-up, with seed {trial.seed}.",
        *[f"Where no demand is given, a shift is {PLAIN_SHIFT.shift_minutes} minutes with no break."] * no_demand,
        ASSUMPTIONS,
        *[SMALL_BATCHES] * any(run.flow.evaluation.presumes_batches for run in runs),
    ]

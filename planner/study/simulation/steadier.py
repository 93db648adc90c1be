"""What would raise a line's simulated output: another balance, one more operator, more buffers, or a faster beat.

Candidates are compared on the same random numbers, which tells small differences apart but favours whichever was
lucky. So the figures that are reported come from fresh ones.
"""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from dataclasses import replace as with_changes
from decimal import Decimal

from planner.model.continuity import succeeding
from planner.model.evaluation import Evaluation, at_shortest_cycle, evaluate
from planner.model.limits import MAX_BUFFER
from planner.model.numbers import SMALLEST
from planner.model.project import Balance, Goal, Line, Project, Task, replace
from planner.model.rearranging import move_task, swap_tasks
from planner.solver.control.run import Settings
from planner.solver.solving import solve_with
from planner.study.simulation.flow import Bay
from planner.study.simulation.output import Estimate
from planner.study.simulation.running import Simulation, Trial, simulate
from planner.study.simulation.task_times import Sequences

_SCREENING_CYCLES = 2000
_MARGINS = (0.0, 1.0, 2.0)
"""Standard deviations of a typical station that are added to the tasks' times before a candidate is balanced."""
_BUSIEST = 3
_NEIGHBOURS = 4
_BUFFERS_TRIED = 12
_MOST_ADDED = 5
_STEPS = 6
_FRESH = 1_000_003
"""Added to the seed for the figures that are reported."""


@dataclass(frozen=True, eq=False)
class Gain:
    before: Simulation
    after: Simulation
    place: Bay | None = None
    """The bay before which a place is added, if that is the change."""

    @property
    def units(self) -> Estimate:
        """More a shift on the first line, from the same random numbers batch by batch."""
        old, new = self.before.outputs[0], self.after.outputs[0]
        saved = Estimate.of(old.batches - new.batches)
        scale = old.shift / max(old.cycle_time.mean * new.cycle_time.mean, 1e-300)
        return Estimate(saved.mean * scale, saved.margin * scale)

    @property
    def is_clear(self) -> bool:
        """Whether it is more than chance."""
        return self.units.interval[0] > 1e-6


@dataclass(frozen=True, eq=False)
class Advice:
    """Every gain is against the line as it runs now. A paced line that is given a buffer runs unpaced."""

    now: Simulation
    rebalanced: Gain | None
    """With the same operators. None unless the gain is clear."""
    extra_operator: Gain | None
    """None if the project has no room or no worker for one."""
    extra_place: Gain | None
    """At the best place. None for a single position."""
    every_gap: Gain | None = None
    """One more place between all neighbouring positions, or a few more if it takes those to reach the demand."""
    faster_beat: Gain | None = None
    """A paced line at the shortest cycle at which its balance is valid. None if it runs at that already."""


def steadier(
    evaluation: Evaluation,
    trial: Trial,
    settings: Settings,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Advice:
    """The time limit is for each solve. Raises `running.Stopped` if the trial is stopped.

    Progress counts the present line, and then the changes in the order of `Advice`.
    """
    search = _Search(evaluation, trial, settings)
    fresh = with_changes(trial, seed=trial.seed + _FRESH)
    now = simulate(evaluation, fresh, sequences=search.sequences)

    def gain_from(candidate: Evaluation | None, how: Trial = fresh, place: Bay | None = None) -> Gain | None:
        return Gain(now, simulate(candidate, how, sequences=search.sequences), place) if candidate else None

    on_progress(1, _STEPS)
    same = search.best_with(0)
    rebalanced = gain_from(same if same is not evaluation else None)
    on_progress(2, _STEPS)
    extra_operator = gain_from(search.best_with(1))
    on_progress(3, _STEPS)
    extra_place = every_gap = None
    if (bay := search.best_place()) is not None:
        places = trial.buffer or 0
        extra_place = gain_from(evaluation, with_changes(fresh, buffer=places, extra_places=(bay,)), now.flow.bays[bay])
        on_progress(4, _STEPS)
        every_gap = (
            gain_from(evaluation, with_changes(fresh, buffer=_enough_places(evaluation, trial, search.sequences)))
            if places < MAX_BUFFER
            else None
        )
    on_progress(5, _STEPS)
    faster_beat = gain_from(_at_faster_beat(evaluation)) if trial.buffer is None else None
    on_progress(_STEPS, _STEPS)
    rebalanced = rebalanced if rebalanced and rebalanced.is_clear else None
    return Advice(now, rebalanced, extra_operator, extra_place, every_gap, faster_beat)


def _enough_places(now: Evaluation, trial: Trial, sequences: Sequences) -> int:
    """The fewest in every gap that reach the demand. If a few more do not, or there is no demand, one more than now."""
    least = (trial.buffer or 0) + 1
    stated = any(line.demand for line in now.project.lines)
    for places in range(least, min(least + _MOST_ADDED, MAX_BUFFER + 1)) if stated else ():
        if simulate(now, with_changes(trial, buffer=places), sequences=sequences, with_stations=False).reaches_demand:
            return places
    return least


def _at_faster_beat(now: Evaluation) -> Evaluation | None:
    balance = at_shortest_cycle(now.project.with_cycle_times(now.cycle_times), now.balance)
    faster = evaluate(now.project.with_cycle_times(balance.cycle_times), balance)
    is_shorter = any(cycle < now.cycle_times[line] for line, cycle in faster.cycle_times.items())
    return faster if faster.valid and is_shorter else None


class _Search:
    def __init__(self, evaluation: Evaluation, trial: Trial, settings: Settings) -> None:
        self._now = evaluation
        self._trial = with_changes(trial, cycles=min(trial.cycles, _SCREENING_CYCLES))
        self._settings = with_changes(settings, explain=False, on_progress=None, stop=trial.stop)
        self.sequences = simulate(evaluation, with_changes(trial, cycles=2), with_stations=False).sequences

    def _screened(
        self, candidate: Evaluation, trial: Trial | None = None, *, with_stations: bool = False
    ) -> Simulation:
        return simulate(candidate, trial or self._trial, sequences=self.sequences, with_stations=with_stations)

    def _slowness(self, candidate: Evaluation, trial: Trial | None = None) -> float:
        """Over all the lines, which run apart if they are unpaced and share no operator."""
        outputs = self._screened(candidate, trial).outputs
        return round(sum(own.cycle_time.mean / float(candidate.cycle_times[own.line.id]) for own in outputs), 9)

    def best_with(self, more: int) -> Evaluation | None:
        """The best valid balance found with so many operators more than now, at the same cycle times."""
        now, operators = self._now, self._now.figures.stations + more
        project = now.project.with_cycle_times(now.cycle_times)
        limited = project.goal.max_stations is not None or project.goal.minimise == "moves"
        project = replace(project, goal=replace(project.goal, max_stations=operators if limited else None))
        candidates = [] if more else [now]
        for margin in _MARGINS if project.varies else (0.0,):
            padded = _padded(project, margin, operators)
            if found := solve_with(padded, with_changes(self._settings, start=now.balance)).balance:
                candidate = evaluate(project, self._in_place_of(found))
                candidates += [candidate] * (candidate.valid and candidate.figures.stations == operators)
        return self._climbed(min(candidates, key=self._slowness)) if candidates else None

    def _in_place_of(self, found: Balance) -> Balance:
        old = self._now.balance
        return replace(succeeding(old, found.run_at(dict(self._now.cycle_times))), draft=old.draft)

    def _climbed(self, best: Evaluation) -> Evaluation:
        """Relieve the stations that hold the line most, one task at a time, for as long as a few solves take."""
        deadline, slowness = time.monotonic() + len(_MARGINS) * self._settings.time_limit, self._slowness(best)
        improved = best.valid
        while improved:
            improved = False
            for candidate in _reliefs(best, self._screened(best, with_stations=True)):
                if time.monotonic() > deadline:
                    return best
                keeps = candidate.valid and candidate.figures.stations == best.figures.stations
                if keeps and (own := self._slowness(candidate)) < slowness:
                    best, slowness, improved = candidate, own, True
                    break
        return best

    def best_place(self) -> int | None:
        """Of those beside the stations that hold the line most."""
        unpaced = with_changes(self._trial, buffer=self._trial.buffer or 0)
        run = self._screened(self._now, unpaced, with_stations=True)
        flow, held = run.flow, dict.fromkeys(range(len(run.flow.bays)), 0.0)
        for own in run.stations:
            for bay in {flow.bay_index[job.workpiece] for job in own.station.jobs}:
                held[bay] += own.stops
        links = [n for n, bay in enumerate(flow.bays) if bay.upstream is not None]
        likely = sorted(links, key=lambda n: -held[n] - held[n - 1])[:_BUFFERS_TRIED]
        return min(
            likely, key=lambda n: self._slowness(self._now, with_changes(unpaced, extra_places=(n,))), default=None
        )


def _padded(project: Project, margin: float, operators: int) -> Project:
    """The shortest cycle, where a task counts for more the more it varies. Variances add up, so each task's share of
    a typical station's deviation is in proportion to its own variance.
    """

    def variance(line: Line, task: Task) -> float:
        return (float(max(line.model_times(task.ways[0].time)) * line.variation_of(task)) / 100) ** 2

    typical = math.sqrt(sum(variance(line, task) for line in project.lines for task in line.tasks) / operators)

    def padded(line: Line, task: Task) -> Task:
        if not (margin and (own := variance(line, task))):
            return task
        factor = 1 + Decimal(margin * own / typical) / max(line.model_times(task.ways[0].time))
        return task.with_times(
            lambda time: line.time_from([(t * factor).quantize(SMALLEST) for t in line.model_times(time)])
        )

    lines = tuple(replace(line, tasks=tuple(padded(line, task) for task in line.tasks)) for line in project.lines)
    return replace(
        project, lines=lines, goal=Goal("cycle_time", operators, project.goal.max_positions, project.goal.max_moves)
    )


def _reliefs(now: Evaluation, run: Simulation) -> Iterator[Evaluation]:
    ranked = sorted(run.stations, key=lambda own: (-own.stops, -own.working))
    for busy in ranked[:_BUSIEST]:
        calmer = [own.station for own in ranked if own.stops < busy.stops]
        near = sorted(calmer, key=lambda station: abs(station.position - busy.station.position))[:_NEIGHBOURS]
        jobs = sorted(busy.station.jobs, key=now.timing.mean_ticks)
        yield from (move_task(now, job.key, station) for job in jobs for station in near)
        for job in jobs:
            shorter = (
                own
                for station in near
                for own in station.jobs
                if now.timing.mean_ticks(own) < now.timing.mean_ticks(job)
            )
            yield from (swap_tasks(now, job.key, own.key) for own in shorter)

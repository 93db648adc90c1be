"""The search for a balance, or a place for a buffer, with more simulated output. Short runs judge the candidates."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace as with_changes
from decimal import Decimal

from planner.model.continuity import succeeding
from planner.model.evaluation import Evaluation, evaluate
from planner.model.numbers import SMALLEST
from planner.model.project import Balance, Goal, Line, Project, Task, replace
from planner.model.rearranging import move_task, swap_tasks
from planner.solver.control.run import Settings
from planner.solver.solving import solve_with
from planner.study.simulation.running import Simulation, Trial, simulate

_SCREENING_CYCLES = 2000
_MARGINS = (0.0, 1.0, 2.0)
"""Standard deviations of a typical station that are added to the tasks' times before a candidate is balanced."""
_BUSIEST = 3
_NEIGHBOURS = 4
_BUFFERS_TRIED = 12
_SEARCH_SEED = 1_000_003


def for_choosing(trial: Trial) -> Trial:
    """With random numbers of its own, so that a candidate's luck does not show in the figures that are reported."""
    return with_changes(trial, seed=trial.seed + _SEARCH_SEED)


class Search:
    def __init__(self, evaluation: Evaluation, trial: Trial, settings: Settings) -> None:
        self._now = evaluation
        self._trial = with_changes(trial, cycles=min(trial.cycles, _SCREENING_CYCLES))
        self._settings = with_changes(settings, explain=False, on_progress=None, stop=trial.stop)
        self.sequences = simulate(evaluation, with_changes(trial, cycles=2), with_stations=False).sequences
        self.tightest: Evaluation | None = None
        """Of the valid balances found with the present operators, the one that allows the shortest cycle."""

    def _screened(
        self, candidate: Evaluation, trial: Trial | None = None, *, with_stations: bool = False
    ) -> Simulation:
        return simulate(candidate, trial or self._trial, sequences=self.sequences, with_stations=with_stations)

    def _slowness(self, candidate: Evaluation, trial: Trial | None = None) -> float:
        """The sum over the lines of simulated over planned cycle time. Lower is better."""
        outputs = self._screened(candidate, trial).outputs
        return round(sum(own.cycle_time.mean / float(candidate.cycle_times[own.line.id]) for own in outputs), 9)

    def best_with(self, more: int) -> Evaluation | None:
        """The best valid balance found with so many operators more than now, at the same cycle times.

        With none more, the present balance competes too, valid or not.
        """
        now, operators = self._now, self._now.figures.stations + more
        project = now.project.with_cycle_times(now.cycle_times)
        limited = project.goal.max_stations is not None or project.goal.minimise == "moves"
        project = replace(project, goal=replace(project.goal, max_stations=operators if limited else None))
        candidates, balances = [] if more else [now], []
        for margin in _MARGINS if project.varies else (0.0,):
            padded = _padded(project, margin, operators)
            balances.append(solve_with(padded, with_changes(self._settings, start=now.balance)).balance)
        for found in filter(None, balances):
            candidate = evaluate(project, self._in_place_of(found))
            if candidate.valid and candidate.figures.stations == operators:
                candidates.append(candidate)
        if not more:
            valid = (own for own in candidates if own.valid)
            self.tightest = min(valid, key=lambda own: own.timing.span / own.timing.clock.cycle, default=None)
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
        """The bay before which one more buffer place helps most. Only those beside frequent stoppers are tried."""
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
    """The project with the goal of the shortest cycle, and each task's time raised the more it varies.

    Variances add up, so a task's share of a typical station's deviation is in proportion to its own variance.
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
    """Balances in which a station that often stops the line gives a task to a calmer neighbour, or swaps one."""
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

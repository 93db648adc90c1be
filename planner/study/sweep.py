"""Balances over a grid of cycle times, for one line or two."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

from planner.model.continuity import succeeding
from planner.model.errors import InputError
from planner.model.evaluation import evaluate
from planner.model.limits import MAX_NUMBER
from planner.model.numbers import show
from planner.model.project import Line, Project
from planner.model.readiness import require_solvable, shortest_possible_cycle
from planner.model.typed_numbers import system_style
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.solver.solving import solve_with
from planner.study.knowledge import Cycles, Found, at_cycles, cycles_of, found_in, no_longer, question_of

MOST_POINTS = 2500
_FIRST_LOOK = 0.1
"""Seconds a point in the first round, which fills the picture before any point gets its full time."""
_POLISH = 0.2
"""Seconds a point in the last round, which shortens the lines."""


@dataclass(frozen=True)
class Range:
    line: int
    first: Decimal
    last: Decimal
    step: Decimal

    @classmethod
    def parse(cls, line: int, text: str) -> "Range":
        parts = text.split(":")
        if len(parts) not in (2, 3):
            raise InputError(f'the range "{text}" is not FROM:TO:STEP')
        try:
            first, last, step = (system_style().read(part, positive=True) for part in [*parts, "1"][:3])
        except InputError as error:
            raise InputError(f'the range "{text}": {error}') from None
        return cls(line, first, last, step)

    @property
    def count(self) -> int:
        return int((self.last - self.first) // self.step) + 1

    @property
    def values(self) -> list[Decimal]:
        return [self.first + index * self.step for index in range(self.count)]


def round_step(span: float, steps: int) -> Decimal:
    """A step of 1, 2 or 5 times a power of ten that covers the span in no more than so many steps."""
    power = Decimal(10) ** max(-4, math.floor(math.log10(max(span, 1e-4) / steps)))
    return next(power * factor for factor in (1, 2, 5, 10) if float(power * factor) * steps >= span)


def range_around(line: Line, index: int, factor: float, steps: int) -> Range:
    """Round cycle times from the line's own divided by the factor, if its tasks allow, to as many times it."""
    shortest = float(shortest_possible_cycle(line))
    cycle = float(line.cycle_time or 2 * shortest or 1)
    low, high = max(shortest, cycle / factor), min(MAX_NUMBER, max(cycle, shortest) * factor)
    times = [time for task in line.tasks for way in task.ways for time in line.model_times(way.time)]
    whole = bool(times) and all(time == int(time) for time in times)
    step = max(round_step(high - low, steps), Decimal(whole))
    first = max(1, math.ceil(low / float(step) - 1e-9)) * step
    return Range(index, first, max(first, math.floor(high / float(step)) * step), step)


@dataclass(frozen=True)
class Point:
    cycles: Cycles
    found: Found | None = None
    bound: Decimal | None = None
    reason: str | None = None
    """Why no balance exists here."""
    seconds: float = 0.0

    @property
    def proved(self) -> bool:
        return self.reason is not None or (self.found is not None and self.found.objective == self.bound)

    @property
    def efficiency(self) -> float | None:
        if self.found is None:
            return None
        return (
            sum(work / float(c) for work, c in zip(self.found.work, self.cycles, strict=True) if work)
            / self.found.stations
        )


class Sweep:
    """`points` may be read from any thread while `run` fills them in."""

    def __init__(self, project: Project, ranges: Sequence[Range]) -> None:
        _check(project, ranges)
        self.project = question_of(project)
        self._stored = project.balance
        self.ranges = tuple(ranges)
        self.points: list[Point] = []
        for values in product(*(axis.values for axis in ranges)):
            swept = {axis.line: value for axis, value in zip(ranges, values, strict=True)}
            self.points.append(Point(tuple(swept.get(h, cycle) for h, cycle in enumerate(cycles_of(self.project)))))
        require_solvable(at_cycles(self.project, self.points[0].cycles))
        self._lock = threading.Lock()

    def run(self, settings: Settings, on_progress: Callable[[int, int], None] = lambda done, total: None) -> None:
        """Solve every point, one to a core. The time limit is for each point."""
        settings.require_usable()
        order = self._coarse_first()
        first = min(_FIRST_LOOK, settings.time_limit)
        rounds = [(first, False), (settings.time_limit - first, False), (min(_POLISH, settings.time_limit), True)]
        jobs = [
            (index, replace(settings, time_limit=seconds, tie_breaks=polish, workers=1))
            for seconds, polish in rounds
            if seconds > 0
            for index in order
        ]
        with ThreadPoolExecutor(settings.workers, "sweep") as pool:
            futures = [pool.submit(self._solve, *job) for job in jobs]
            try:
                for done, future in enumerate(futures, start=1):
                    future.result()
                    on_progress(done, len(jobs))
            finally:
                pool.shutdown(cancel_futures=True)

    def result(self, point: Point) -> Result:
        """The point as a solve would report it, with its balance checked at the point's own cycle times."""
        project = at_cycles(self.project, point.cycles)
        if point.found is None:
            return Result(None, None if point.reason else point.bound, point.reason, point.seconds)
        cycle_times = {line.id: line.cycle_time for line in project.lines if line.cycle_time}
        evaluation = evaluate(project, succeeding(self._stored, point.found.balance.run_at(cycle_times)))
        if not evaluation.valid:
            raise AssertionError(evaluation.violations[0].message)
        return Result(evaluation, point.bound, None, point.seconds)

    def most_efficient(self) -> Point | None:
        return max(
            (point for point in self.points if point.found), key=lambda p: round(p.efficiency or 0, 9), default=None
        )

    def shortest_per_head_count(self) -> list[Point]:
        """For a sweep of one line, the first point of each step."""
        firsts = {point.found.stations: point for point in reversed(self.points) if point.found}
        return sorted(firsts.values(), key=lambda point: point.cycles)

    def needed_cycle(self, point: Point) -> Decimal:
        """For a sweep of one line, the shortest cycle that the point's balance is known to fit. It may be no step."""
        line, others = self.ranges[0].line, point.cycles
        fitting = (
            own[line]
            for own in (point.found.fits_from if point.found else ())
            if no_longer(own, (*others[:line], own[line], *others[line + 1 :]))
        )
        return min([point.cycles[line], *fitting])

    def _coarse_first(self) -> list[int]:
        def coarseness(index: int, count: int) -> int:
            return count if index in (0, count - 1) else index & -index

        cells = list(product(*(range(axis.count) for axis in self.ranges)))
        counts = [axis.count for axis in self.ranges]
        return sorted(range(len(cells)), key=lambda n: -min(map(coarseness, cells[n], counts)))

    def _solve(self, index: int, settings: Settings) -> None:
        point = self.points[index]
        # A balance borrowed from a neighbour is polished there.
        own = point.found is not None and point.found.fits_from[0] == point.cycles
        if settings.stop.is_set() or (not own if settings.tie_breaks else point.proved):
            return
        start = point.found.balance if point.found else None
        settings = replace(settings, start=start, known_bound=point.bound, explain=False, on_progress=None)
        result = solve_with(at_cycles(self.project, point.cycles), settings)
        found = found_in(result)
        with self._lock:
            self.points[index] = replace(self.points[index], seconds=self.points[index].seconds + result.seconds)
            for n, other in enumerate(self.points):
                self.points[n] = _informed(other, point.cycles, found, result)


def _informed(point: Point, cycles: Cycles, found: Found | None, result: Result) -> Point:
    old = point.found
    if (
        found
        and (old is None or (found.objective, found.positions) < (old.objective, old.positions))
        and found.fits(point.cycles)
    ):
        point = replace(point, found=found)
    if no_longer(point.cycles, cycles):
        if result.lower_bound and result.lower_bound > (point.bound or -1):
            point = replace(point, bound=result.lower_bound)
        if result.reason and point.reason is None:
            further = "" if point.cycles == cycles else f"even at cycle time {' and '.join(map(show, cycles))}, "
            point = replace(point, reason=further + result.reason)
    return point


def _check(project: Project, ranges: Sequence[Range]) -> None:
    if not 1 <= len(ranges) <= len(project.lines) or len({axis.line for axis in ranges}) < len(ranges):
        raise InputError(f"give one range for each line swept; the project has {len(project.lines)}")
    for axis in ranges:
        if axis.last < axis.first:
            raise InputError(f"the range {show(axis.first)}:{show(axis.last)} ends before it starts")
    if (count := math.prod(axis.count for axis in ranges)) > MOST_POINTS:
        steps = max(1, int(400 ** (1 / len(ranges))) - 1)
        advice = " and ".join(
            f"{show(a.first)}:{show(a.last)}:{show(max(a.step, round_step(float(a.last - a.first), steps)))}"
            for a in ranges
        )
        raise InputError(
            f"the sweep has {count:,} points, and the limit is {MOST_POINTS:,}; try a larger step: {advice}"
        )

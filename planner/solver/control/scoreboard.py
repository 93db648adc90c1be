"""What the searches of one run share: the best plan, the bounds, and so the next thing worth trying."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal

import numpy as np

from planner.model.evaluation import Evaluation
from planner.model.numbers import SCALE, SMALLEST, scaled
from planner.model.project import Balance
from planner.solver.control.run import Run
from planner.solver.problem.bounds import Bounds, ceil_div
from planner.solver.problem.conflicts import too_few_stations
from planner.solver.problem.instance import Instance, Ints
from planner.solver.problem.matching import staffed
from planner.solver.problem.plan import Plan, balance_of, closed_up
from planner.solver.problem.stored_plan import plan_near

UNEXPLAINED = "the project's rules and limits conflict."


class Scoreboard:
    def __init__(self, run: Run, instance: Instance) -> None:
        self.run = run
        self.instance = instance
        self.goal = instance.goal.minimise
        self.bounds = Bounds(instance)
        self.best_plan: Plan | None = None
        self.near_plan: Plan | None = None
        """The invalid plan that looks easiest to repair."""
        stored = run.project.home_balance
        self.stored_plan = plan_near(instance, stored) if stored else None
        self.closed = False
        """Set between phases, which halts any kernel that is still running."""
        self.false_fit = False
        """Whether the instance's times are rounded, and a plan has overrun the cycle."""
        self.searched_out = False
        """Whether a search for the shortest cycle has run to its end, in its own units."""
        self._least_capacity = 1
        self._least_positions: dict[tuple[int, int], int] = {}
        self._near_rank: tuple[float, ...] = (float("inf"),)
        self._lock = threading.RLock()
        self._watched: dict[int, tuple[Ints, Callable[[], bool]]] = {}
        units = self.bounds.tool_units(instance.capacity)
        self._tool_cost = sum(count * tool.cost for count, tool in zip(units, instance.tools, strict=True))

    def offer(self, plan: Plan) -> Evaluation:
        plan = closed_up(self.instance, plan)
        evaluation = self.run.offer(balance_of(self.instance, plan))
        self.false_fit |= self.instance.rounded and evaluation.overruns
        return self._note(plan, evaluation)

    def offer_balance(self, balance: Balance) -> None:
        """Offer a balance from outside, which may be stale."""
        plan = plan_near(self.instance, balance)
        if not self._note(plan, self.run.offer(balance)).valid or not self.instance.home:
            self.offer(staffed(self.instance, plan, self.capacity_of_best()))

    def _note(self, plan: Plan, evaluation: Evaluation) -> Evaluation:
        with self._lock:
            if evaluation is self.run.best:
                self.best_plan = plan
            elif not evaluation.valid:
                counted = ("max_stations", "max_positions", "max_moves", "equipment", "assistants")
                faults = sum(v.amount if v.rule in counted else 3 for v in evaluation.violations)
                if (rank := (faults, float(evaluation.objective))) <= self._near_rank:
                    self.near_plan, self._near_rank = plan, rank
        self.wake()
        return evaluation

    @property
    def most_stations(self) -> int:
        return min(self.instance.most_operators, self.instance.size * self.instance.most_copies)

    def stations_to_try(self) -> int:
        """The most stations that a better balance can have."""
        best = self.run.best
        if best is None or self.goal in ("cycle_time", "moves"):
            return self.most_stations
        if self.goal == "stations":
            return best.figures.stations - 1
        if self.instance.station_cost == 0:
            return self.most_stations
        return min(self.most_stations, (scaled(best.objective) - 1 - self._tool_cost) // self.instance.station_cost)

    def capacity_to_try(self) -> int:
        """The longest cycle that a better balance can have."""
        if self.goal != "cycle_time" or self.run.best is None:
            return self.instance.capacity
        # Each rounded time may hide up to a unit, and what then fits must still be better.
        hidden = self.instance.size * self.instance.rounded
        return min(self.instance.capacity, self.instance.capacity_at(self.run.best.objective - SMALLEST) - hidden)

    def capacity_of_best(self) -> int:
        if self.goal != "cycle_time" or self.run.best is None:
            return self.instance.capacity
        ticks = self.instance.clock.most_ticks_at(self.run.best.objective)
        return max(1, min(self.instance.capacity, ticks // self.instance.unit))

    @property
    def narrowed(self) -> bool:
        """Whether the searches can tell no more about the shortest cycle; see `last_places`."""
        if self.goal != "cycle_time" or self.run.best is None:
            return False
        return self.searched_out or self.least_capacity() > self.capacity_to_try()

    def least_capacity(self) -> int:
        """The shortest cycle not yet ruled out."""
        if self.goal != "cycle_time":
            return self.instance.capacity
        return max(
            self._least_capacity,
            self.instance.capacity_at((self.run.lower_bound or SMALLEST) - SMALLEST) + 1,
            ceil_div(int(self.instance.least_times.max()), self.instance.most_copies),
        )

    @property
    def may_duplicate_less(self) -> bool:
        """Whether a balance as good as the best might have fewer operators in stations with copies."""
        duplicated = self.run.best.figures.duplicated if self.run.best else 0
        return duplicated > 0 and duplicated > self.bounds.duplicated(self.capacity_of_best())

    @property
    def may_hand_over_less(self) -> bool:
        """Whether the best balance gives a task to another of the operators who share its workplace."""
        best, home = self.run.best, self.run.project.home_balance
        if not (best and home and self.instance.is_crowded):
            return False
        jobs = best.timing.jobs
        pairs = ((old, jobs[old.key].assignment) for old in home.assignments if old.key in jobs)
        return any(old.place == new.place and old.station != new.station for old, new in pairs)

    def least_positions(self) -> int:
        """A bound on the length of a line that is as good as the best."""
        best = self.run.best
        key = self.capacity_of_best(), best.figures.stations if best and self.goal == "stations" else 0
        if key not in self._least_positions:
            self._least_positions[key] = self.bounds.positions(key[0], key[1] or self.bounds.stations(key[0]))
        # To give up the last positions, all their tasks would have to move.
        homes = sorted((position for position, _ in self.instance.home.values()), reverse=True)
        return max([self._least_positions[key], *homes[len(best.moves) :][:1]]) if best else self._least_positions[key]

    def rule_out(self, stations: int, capacity: int) -> None:
        """Record a proof that so many stations are too few for this cycle."""
        if self.instance.workers and stations >= self.most_stations and capacity >= self.instance.capacity:
            # The cause may be what they cannot do, and not how much there is.
            self.run.refute(UNEXPLAINED)
        elif self.goal == "cycle_time":
            if stations >= self.most_stations:
                self.run.raise_bound(self.instance.cycle_time_of(capacity + 1))
                with self._lock:
                    self._least_capacity = max(self._least_capacity, capacity + 1)
        elif stations >= self.most_stations:
            self.run.refute(too_few_stations(stations + 1, self.most_stations, self.run.project))
        elif self.goal == "stations":
            self.run.raise_bound(Decimal(stations + 1))
        elif self.goal == "moves":
            self.run.raise_bound(Decimal(self.bounds.moves()))
        else:
            self.run.raise_bound(Decimal((stations + 1) * self.instance.station_cost + self._tool_cost) / SCALE)
        self.wake()

    @contextmanager
    def watching(self, pointless: Callable[[], bool] = lambda: False) -> Iterator[Ints]:
        """A flag for a kernel to poll. It is raised when the phase closes or the work becomes pointless."""
        halt = np.zeros(1, dtype=np.int64)
        with self._lock:
            self._watched[id(halt)] = halt, pointless
        self.wake()
        try:
            yield halt
        finally:
            with self._lock:
                del self._watched[id(halt)]

    def wake(self) -> None:
        """Raise the halt flag of each search whose work has become pointless."""
        with self._lock:
            for halt, pointless in self._watched.values():
                if self.closed or pointless():
                    halt[0] = 1

"""The whole model within a frame, in numbers that are small enough for CP-SAT."""

from collections.abc import Callable
from dataclasses import replace

from ortools.sat.python.cp_model import CpModel

from planner.solver.exact import constraints, manning
from planner.solver.exact.combinations import Combination
from planner.solver.exact.frame import Frame
from planner.solver.exact.running import Reader
from planner.solver.exact.staff import Staff
from planner.solver.exact.unrounded import exact_loads
from planner.solver.exact.variables import Variables
from planner.solver.exact.waits import Waits
from planner.solver.exact.wide import LONGEST_CYCLE, Cost
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan, Step, starting_together


class Halted(Exception):
    """Building a large model takes long enough to need stopping too."""


class Formulation:
    def __init__(
        self,
        instance: Instance,
        frame: Frame,
        stop: Callable[[], bool],
        timelines: list[Combination],
        *,
        unrounded: bool,
    ) -> None:
        """Waiting is timed for the combinations of models in `timelines`; with none, it is left out."""
        coarse = instance.coarser(frame.capacity, LONGEST_CYCLE)
        self.grain = coarse.unit // instance.unit
        """How many of the instance's units of time make one of the model's."""
        instance = coarse
        least, most = max(1, frame.least_capacity // self.grain), instance.coarse_cycle(frame.capacity, self.grain)
        frame = replace(frame, least_capacity=least, capacity=most)
        self.model = CpModel()
        self.v = v = Variables(self.model, instance, frame)
        for rule in (
            constraints.each_task_once,
            constraints.operators,
            constraints.precedence,
            constraints.loads,
            constraints.zoning,
            manning.copies,
            manning.seats_in_order,
            manning.station_limits,
        ):
            if stop():
                raise Halted
            rule(v)
        self.cost = Cost(self.model, [(instance.station_cost, v.station_count), *constraints.tools(v)])
        self.moves = constraints.moves(v)
        self.length = constraints.length(v)
        if instance.goal.max_moves is not None:
            self.model.add(self.moves <= min(instance.size, instance.goal.max_moves))
        self._staff = Staff(v) if instance.workers else None
        self._waits = Waits(v, self._staff, timelines, unrounded=unrounded) if timelines else None
        if unrounded and not timelines:
            exact_loads(v)

    def plan(self, value: Reader) -> Plan:
        v, steps = self.v, []
        for task in self._waits.order(value) if self._waits else range(v.instance.size):
            _, q, w, way, _ = next(option for option in v.options[task] if value(option.chosen))
            desk, workers = w - value(v.joined.get((q, w - 1), 0)), self._staff.at((q, w), value) if self._staff else ()
            steps.append(Step(task, q, w, desk, way, value(v.heads[q, w]), workers))
        return starting_together(v.instance, steps)

"""The decisions: where and how each task is done, and which workplaces have an operator."""

from collections import defaultdict
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from planner.solver.exact.frame import Frame, flow_index, spots_of
from planner.solver.problem.instance import Instance


class Option(NamedTuple):
    task: int
    position: int
    place: int
    way: int
    chosen: IntVar


class Variables:
    def __init__(self, model: CpModel, instance: Instance, frame: Frame) -> None:
        self.model, self.instance, self.frame = model, instance, frame
        self.options = [
            [Option(j, q, w, a, model.new_bool_var("")) for q, w in spots for a in range(len(instance.ways[j]))]
            for j, spots in enumerate(spots_of(instance, frame))
        ]
        self.at: dict[tuple[int, int], list[Option]] = defaultdict(list)
        for options in self.options:
            for option in options:
                self.at[option.position, option.place].append(option)
        self.used = {spot: model.new_bool_var("") for spot in self.at}
        self.joined = {
            (q, w): model.new_bool_var("") for q, w in self.at if instance.pairs_next[w] and (q, w + 1) in self.at
        }
        """Whether one operator serves this workplace and the next."""
        self.stations = LinearExpr.sum(list(self.used.values())) - LinearExpr.sum(list(self.joined.values()))
        self.station_count = model.new_int_var(0, max(0, frame.stations), "")
        self.capacity = model.new_int_var(frame.least_capacity, frame.capacity, "capacity")
        self.flow = [
            self.number(options, [flow_index(instance, frame, o.position, o.place) for o in options])
            for options in self.options
        ]
        self._desks: dict[int, IntVar] = {}

    def number(self, options: list[Option], values: list[int]) -> IntVar:
        """A variable that takes the value of the chosen option."""
        variable = self.model.new_int_var(min(values, default=0), max(values, default=0), "")
        self.model.add(variable == LinearExpr.weighted_sum([option.chosen for option in options], values))
        return variable

    def any_of(self, options: list[Option]) -> IntVar:
        """Whether one of a task's options is chosen."""
        if len(options) == 1:
            return options[0].chosen
        variable = self.model.new_bool_var("")
        self.model.add(variable == LinearExpr.sum([option.chosen for option in options]))
        return variable

    def desk(self, task: int) -> IntVar:
        """A number that two tasks have in common exactly when they share a station."""
        if task not in self._desks:
            width = len(self.instance.workplaces)
            desk = self._desks[task] = self.model.new_int_var(0, (self.frame.floor.length + 1) * width, "")
            for _, q, w, _, chosen in self.options[task]:
                self.model.add(desk == q * width + w - self.joined.get((q, w - 1), 0)).only_enforce_if(chosen)
        return self._desks[task]

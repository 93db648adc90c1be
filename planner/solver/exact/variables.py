"""The decisions: where and how each task is done, which places have a station, and its copies."""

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
        """Whether one operator serves this place and the next."""
        self.capacity = model.new_int_var(frame.least_capacity, frame.capacity, "capacity")
        self.longest = frame.capacity * instance.most_copies
        """The most time that a station can have."""
        pieces = dict.fromkeys((q, instance.piece[w]) for q, w in self.at) if instance.most_copies > 1 else {}
        self.copies = {spot: model.new_int_var(1, instance.most_copies, "") for spot in pieces}
        """By position and workpiece. Empty for a project that allows none."""
        self._rooms = {spot: self._cycles(copies) for spot, copies in self.copies.items()}
        self.heads = {spot: self.for_each_copy(used, *spot) for spot, used in self.used.items()}
        """By spot, the operators there: the station's copies, or 0 if it is unused."""
        self.joined_heads = {spot: self.for_each_copy(joined, *spot) for spot, joined in self.joined.items()}
        """Those who also serve the next place, and would otherwise be counted twice."""
        self.stations = LinearExpr.sum(list(self.heads.values())) - LinearExpr.sum(list(self.joined_heads.values()))
        """The operators."""
        self.station_count = model.new_int_var(0, max(0, frame.stations), "")
        self.flow = [
            self.number(options, [flow_index(instance, frame, o.position, o.place) for o in options])
            for options in self.options
        ]
        self._desks: dict[int, IntVar] = {}
        self._task_copies: dict[int, IntVar] = {}
        self._task_rooms: dict[int, IntVar] = {}

    def _cycles(self, count: IntVar) -> IntVar:
        room = self.model.new_int_var(self.frame.least_capacity, self.longest, "")
        self.model.add_multiplication_equality(room, count, self.capacity)
        return room

    def copies_at(self, position: int, place: int) -> IntVar:
        return self.copies[position, self.instance.piece[place]]

    def room_at(self, position: int, place: int) -> IntVar:
        """The time that the station there has: a cycle for each copy."""
        return self._rooms[position, self.instance.piece[place]] if self.copies else self.capacity

    def for_each_copy(self, flag: IntVar, position: int, place: int) -> IntVar:
        """The copies of the station there if the flag is set, and else 0."""
        if not self.copies:
            return flag
        count, most = self.model.new_int_var(0, self.instance.most_copies, ""), self.instance.most_copies
        self.model.add(count == self.copies_at(position, place)).only_enforce_if(flag)
        self.model.add(count >= flag)
        self.model.add(count <= most * flag)
        return count

    def copies_of(self, task: int) -> IntVar:
        if task not in self._task_copies:
            copies = self._task_copies[task] = self.model.new_int_var(1, self.instance.most_copies, "")
            for option in self.options[task] if self.copies else ():
                self.model.add(copies == self.copies_at(option.position, option.place)).only_enforce_if(option.chosen)
        return self._task_copies[task]

    def room_of(self, task: int) -> IntVar:
        if self.copies and task not in self._task_rooms:
            self._task_rooms[task] = self._cycles(self.copies_of(task))
        return self._task_rooms.get(task, self.capacity)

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

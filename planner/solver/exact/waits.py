"""Start times, for layouts where two operators work on one workpiece and can make each other wait."""

from collections import defaultdict
from itertools import combinations, pairwise

from ortools.sat.python.cp_model import IntervalVar, IntVar

from planner.solver.exact.combinations import Combination
from planner.solver.exact.running import Expression, Literal, Reader
from planner.solver.exact.staff import Staff
from planner.solver.exact.unrounded import ExactTimeline
from planner.solver.exact.variables import Option, Variables


def nobody_waits(v: Variables) -> None:
    """Stricter than the project: tasks that could hold each other up on a workpiece share one workplace."""
    instance, model = v.instance, v.model
    place = [v.number(options, [option.place for option in options]) for options in v.options]
    linked = {(other, task) for task, before in enumerate(instance.before) for other in before}
    for group in range(instance.group_count):
        linked.update(combinations([j for j, groups in enumerate(instance.groups) if group in groups], 2))
    for one, other in sorted(linked):
        meet = model.new_bool_var("")
        model.add(v.flow[one] != v.flow[other]).only_enforce_if(~meet)
        model.add(place[one] == place[other]).only_enforce_if(meet)


class Timeline:
    """When each task starts, for one combination of models. `walk_to` is the line of a walk that follows a task."""

    def __init__(self, v: Variables, staff: Staff | None, combination: Combination) -> None:
        self._v, instance = v, v.instance
        self.starts: list[IntVar] = []
        self.times: list[Expression] = []
        for task, options in enumerate(v.options):
            values = [instance.ways[task][o.way].times[combination[instance.piece[o.place]]] for o in options]
            if staff:
                self.times.append(staff.time_of(task, combination))
            else:
                self.times.append(values[0] if len(set(values)) == 1 else v.number(options, values))
            self.starts.append(v.model.new_int_var(0, v.longest, ""))
            self.end_in_time(task, None, [])

    def end_in_time(self, task: int, walk_to: int | None, when: list[Literal]) -> None:
        self._v.model.add(self._end(task, walk_to) <= self._v.room_of(task)).only_enforce_if(when)

    def precede(self, first: int, second: int, walk_to: int | None, when: list[Literal]) -> None:
        self._v.model.add(self._end(first, walk_to) <= self.starts[second]).only_enforce_if(when)

    def start_together(self, one: int, other: int) -> None:
        self._v.model.add(self.starts[one] == self.starts[other])

    def _end(self, task: int, walk_to: int | None) -> Expression:
        return self.starts[task] + self.times[task] + (0 if walk_to is None else self._v.instance.walks[walk_to])


class Waits:
    """A timeline for each given combination of models. With several, or with walks or simultaneous tasks, the order of
    work cannot be read off the start times, so it is chosen pair by pair.
    """

    def __init__(self, v: Variables, staff: Staff | None, models: list[Combination], *, unrounded: bool) -> None:
        self._v = v
        self._turn: list[IntVar] = []
        self._first, *others = (Timeline(v, staff, combination) for combination in models)
        exact = [ExactTimeline(v, staff, combination) for combination in models] if unrounded else []
        self._timelines: list[Timeline | ExactTimeline] = [self._first, *others, *exact]
        if len(self._timelines) == 1 and not (v.instance.has_walks or v.instance.simultaneous):
            self._keep_apart_in_time()
        else:
            self._order_pairs()
            self._start_together()
            for pair in v.joined if v.instance.has_walks else ():
                self._walk_back(*pair)

    def order(self, value: Reader) -> list[int]:
        """The tasks of a solution in the order of work."""
        tasks = range(self._v.instance.size)
        if turn := self._turn:
            return sorted(tasks, key=lambda j: value(turn[j]))
        return sorted(tasks, key=lambda j: (value(self._first.starts[j]), value(self._first.times[j])))

    def _predecessors(self) -> list[tuple[int, int, IntVar]]:
        """Each link, with whether its tasks are on one workpiece."""
        v, links = self._v, []
        for task, before in enumerate(v.instance.before):
            for other in before:
                meet = v.model.new_bool_var("")
                v.model.add(v.flow[other] == v.flow[task]).only_enforce_if(meet)
                v.model.add(v.flow[other] < v.flow[task]).only_enforce_if(~meet)
                links.append((other, task, meet))
        return links

    def _precede(self, first: int, second: int, when: IntVar) -> None:
        for timeline in self._timelines:
            timeline.precede(first, second, None, [when])
        if self._turn:
            self._v.model.add(self._turn[first] < self._turn[second]).only_enforce_if(when)

    def _keep_apart_in_time(self) -> None:
        v, instance, model = self._v, self._v.instance, self._v.model
        for link in self._predecessors():
            self._precede(*link)
        at_place: dict[tuple[int, int], list[IntervalVar]] = defaultdict(list)
        if_joined: dict[tuple[int, int], list[IntervalVar]] = defaultdict(list)
        in_group: dict[tuple[int, int, int], list[IntervalVar]] = defaultdict(list)
        for option in (option for options in v.options for option in options):
            q, w = option.position, option.place
            interval = self._interval(option, option.chosen)
            at_place[q, w].append(interval)
            for group in instance.groups[option.task]:
                in_group[q, instance.piece[w], group].append(interval)
            for pair in ((q, w - 1), (q, w)):
                if pair in v.joined:
                    both = model.new_bool_var("")
                    model.add_bool_or(~option.chosen, ~v.joined[pair], both)
                    model.add_bool_and(option.chosen, v.joined[pair]).only_enforce_if(both)
                    if_joined[pair].append(self._interval(option, both))
        for intervals in (*at_place.values(), *if_joined.values(), *in_group.values()):
            model.add_no_overlap(intervals)

    def _interval(self, option: Option, present: IntVar) -> IntervalVar:
        model, start = self._v.model, self._first.starts[option.task]
        if self._v.instance.workers:
            end = model.new_int_var(0, self._v.longest, "")
            return model.new_optional_interval_var(start, self._first.times[option.task], end, present, "")
        time = self._v.instance.ways[option.task][option.way].times[0]
        return model.new_optional_fixed_size_interval_var(start, time, present, "")

    def _order_pairs(self) -> None:
        v, instance, model = self._v, self._v.instance, self._v.model
        # Tasks that take no time for some model could otherwise be ordered in a circle.
        self._turn = [model.new_int_var(0, instance.size, "") for _ in range(instance.size)]
        for link in self._predecessors():
            self._precede(*link)
        for one, other in combinations(range(instance.size), 2):
            ordered_anyway = instance.followers[one] >> other & 1 and not instance.is_u
            if ordered_anyway or abs(instance.line[one] - instance.line[other]) > 1:
                continue
            first, second = model.new_bool_var(""), model.new_bool_var("")
            self._precede(one, other, first)
            self._precede(other, one, second)
            model.add(v.desk(one) != v.desk(other)).only_enforce_if(~first, ~second)
            if set(instance.groups[one]) & set(instance.groups[other]):
                model.add(v.flow[one] != v.flow[other]).only_enforce_if(~first, ~second)
            if instance.has_walks:
                self._walk_between(one, other, first, second)

    def _walk_between(self, one: int, other: int, first: IntVar, second: IntVar) -> None:
        """Between two tasks of a station at different places there is a walk, whatever else lies between them."""
        v, instance, model = self._v, self._v.instance, self._v.model
        if instance.line[one] == instance.line[other] and not instance.is_u:
            return
        across, apart = model.new_bool_var(""), model.new_bool_var("")
        model.add(v.desk(one) != v.desk(other)).only_enforce_if(apart)
        if instance.line[one] == instance.line[other]:
            model.add(v.flow[one] == v.flow[other]).only_enforce_if(~apart, ~across)
        else:
            model.add_bool_or(apart, across)
        for timeline in self._timelines:
            timeline.precede(one, other, instance.line[other], [across, first])
            timeline.precede(other, one, instance.line[one], [across, second])

    def _walk_back(self, position: int, desk: int) -> None:
        """An operator who serves both places of a pair must leave time to walk back to the one where they began."""
        v, model = self._v, self._v.model
        joined, begins_at_desk = v.joined[position, desk], model.new_bool_var("")
        opening, openers = model.new_int_var(0, v.instance.size, ""), []
        for place, facing, begins_here in ((desk, desk + 1, begins_at_desk), (desk + 1, desk, ~begins_at_desk)):
            for task, _, _, _, chosen in v.at[position, place]:
                openers.append(model.new_bool_var(""))
                model.add_bool_and(chosen, begins_here).only_enforce_if(openers[-1])
                model.add(self._turn[task] <= opening).only_enforce_if(openers[-1])
                model.add(self._turn[task] >= opening).only_enforce_if(chosen, joined)
                for timeline in self._timelines:
                    timeline.end_in_time(task, v.instance.workplaces[facing].line, [chosen, joined, ~begins_here])
        model.add_bool_or(openers).only_enforce_if(joined)

    def _start_together(self) -> None:
        for tasks in self._v.instance.simultaneous:
            for one, other in pairwise(tasks):
                self._v.model.add(self._turn[one] == self._turn[other])
                for timeline in self._timelines:
                    timeline.start_together(one, other)

"""Start times, for layouts where two operators work on one workpiece and can make each other wait."""

from collections import defaultdict
from itertools import combinations

from ortools.sat.python.cp_model import IntervalVar, IntVar

from planner.solver.exact.combinations import Combination
from planner.solver.exact.running import Expression, Reader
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


class Waits:
    """One timeline for each given combination of models. With several, pairs of tasks are ordered once for them all."""

    def __init__(self, v: Variables, timelines: list[Combination], *, unrounded: bool) -> None:
        self._v = v
        self._starts: list[list[IntVar]] = []
        self._times: list[list[Expression]] = []
        self._turn: list[IntVar] | None = None
        self._exact: list[ExactTimeline] = []
        for combination in timelines:
            self._add_timeline(combination)
            if unrounded:
                self._exact.append(ExactTimeline(v, combination))
        if len(self._starts) == 1 and not unrounded:
            self._keep_apart_in_time()
        else:
            self._order_pairs()

    def order(self, value: Reader) -> list[int]:
        """The tasks of a solution in the order of work."""
        tasks = range(self._v.instance.size)
        if turn := self._turn:
            return sorted(tasks, key=lambda j: value(turn[j]))
        starts, times = self._starts[0], self._times[0]
        return sorted(tasks, key=lambda j: (value(starts[j]), value(times[j])))

    def _add_timeline(self, combination: Combination) -> None:
        v, instance = self._v, self._v.instance
        starts: list[IntVar] = []
        times: list[Expression] = []
        for task, options in enumerate(v.options):
            values = [instance.ways[task][o.way].times[combination[instance.piece[o.place]]] for o in options]
            times.append(values[0] if len(set(values)) == 1 else v.number(options, values))
            starts.append(v.model.new_int_var(0, v.frame.capacity, ""))
            v.model.add(starts[task] + times[task] <= v.capacity)
        self._starts.append(starts)
        self._times.append(times)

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
        model = self._v.model
        for starts, times in zip(self._starts, self._times, strict=True):
            model.add(starts[first] + times[first] <= starts[second]).only_enforce_if(when)
        for timeline in self._exact:
            timeline.precede(first, second, when)
        if self._turn:
            model.add(self._turn[first] < self._turn[second]).only_enforce_if(when)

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
        time = self._v.instance.ways[option.task][option.way].times[0]
        return self._v.model.new_optional_fixed_size_interval_var(self._starts[0][option.task], time, present, "")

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

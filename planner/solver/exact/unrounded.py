"""The cycle in exact time. It is slow to search, so it is added only once rounded times have let a false fit in."""

from collections import defaultdict
from itertools import product

from planner.solver.exact.running import Literal
from planner.solver.exact.staff import Staff
from planner.solver.exact.variables import Option, Variables
from planner.solver.exact.wide import Term, at_most, wide_variable


def exact_loads(v: Variables) -> None:
    """Enough where operators never wait, and no workers are listed."""
    instance = v.instance
    loads: dict[tuple[int, int], list[list[Term]]] = {
        (q, w): [
            [(instance.exact_ways[o.task][o.way].times[model], o.chosen) for o in options]
            for model in range(instance.models[instance.workplaces[w].line])
        ]
        for (q, w), options in v.at.items()
    }
    cycles = {spot: (-instance.clock.cycle, heads) for spot, heads in v.heads.items()}
    for spot, by_model in loads.items():
        for load in by_model:
            at_most(v.model, [*load, cycles[spot]], 0)
    for (q, w), joined in v.joined.items():
        walks = sum(instance.exact_walks[place.line] for place in instance.workplaces[w : w + 2])
        for one, other in product(loads[q, w], loads[q, w + 1]):
            at_most(v.model, [*one, *other, cycles[q, w]], -walks, [joined])


class ExactTimeline:
    """When each task starts and ends, for one combination of models. It has the methods of `waits.Timeline`."""

    def __init__(self, v: Variables, staff: Staff | None, combination: tuple[int, ...]) -> None:
        self._v, instance = v, v.instance
        self._starts = [wide_variable(v.model, instance.clock.cycle * instance.most_copies) for _ in v.options]
        self._ends: list[list[Term]] = []
        for task, (ways, options) in enumerate(zip(instance.exact_ways, v.options, strict=True)):
            taking: dict[int, list[Option]] = defaultdict(list)
            for option in options:
                taking[ways[option.way].times[combination[instance.piece[option.place]]]].append(option)
            if staff:
                time = wide_variable(v.model, instance.clock.cycle * instance.most_copies)
                for own, doing in staff.times(task, combination, exact=True):
                    at_most(v.model, [(-weight, digit) for weight, digit in time], -own, [doing])
            else:
                time = [(ticks, v.any_of(own)) for ticks, own in taking.items()]
            self._ends.append(self._starts[task] + time)
            self.end_in_time(task, None, [])

    def end_in_time(self, task: int, walk_to: int | None, when: list[Literal]) -> None:
        cycles = -self._v.instance.clock.cycle, self._v.copies_of(task)
        at_most(self._v.model, [*self._ends[task], cycles], -self._walk(walk_to), when)

    def precede(self, first: int, second: int, walk_to: int | None, when: list[Literal]) -> None:
        gap = self._ends[first] + [(-weight, digit) for weight, digit in self._starts[second]]
        at_most(self._v.model, gap, -self._walk(walk_to), when)

    def start_together(self, one: int, other: int) -> None:
        for (_, digit), (_, its_digit) in zip(self._starts[one], self._starts[other], strict=True):
            self._v.model.add(digit == its_digit)

    def _walk(self, line: int | None) -> int:
        return 0 if line is None else self._v.instance.exact_walks[line]

"""The cycle in exact time. It is slow to search, so it is added only once rounded times have let a false fit in."""

from collections import defaultdict
from itertools import product

from ortools.sat.python.cp_model import IntVar

from planner.solver.exact.variables import Option, Variables
from planner.solver.exact.wide import Term, at_most, wide_variable


def exact_loads(v: Variables) -> None:
    """Enough where operators never wait."""
    instance = v.instance
    loads: dict[tuple[int, int], list[list[Term]]] = {
        (q, w): [
            [(instance.exact_ways[o.task][o.way].times[model], o.chosen) for o in options]
            for model in range(instance.models[instance.workplaces[w].line])
        ]
        for (q, w), options in v.at.items()
    }
    for by_model in loads.values():
        for load in by_model:
            at_most(v.model, load, instance.clock.cycle)
    for (q, w), joined in v.joined.items():
        for one, other in product(loads[q, w], loads[q, w + 1]):
            at_most(v.model, one + other, instance.clock.cycle, [joined])


class ExactTimeline:
    """When each task starts and ends, for one combination of models."""

    def __init__(self, v: Variables, combination: tuple[int, ...]) -> None:
        self._model, instance = v.model, v.instance
        self._starts = [wide_variable(v.model, instance.clock.cycle) for _ in v.options]
        self._ends: list[list[Term]] = []
        for start, ways, options in zip(self._starts, instance.exact_ways, v.options, strict=True):
            taking: dict[int, list[Option]] = defaultdict(list)
            for option in options:
                taking[ways[option.way].times[combination[instance.piece[option.place]]]].append(option)
            self._ends.append(start + [(time, v.any_of(own)) for time, own in taking.items()])
            at_most(v.model, self._ends[-1], instance.clock.cycle)

    def precede(self, first: int, second: int, when: IntVar) -> None:
        at_most(
            self._model, self._ends[first] + [(-weight, digit) for weight, digit in self._starts[second]], 0, [when]
        )

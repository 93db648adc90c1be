"""A model without positions: each task only chooses an aisle and an alternative.

No operator works in two aisles, so each aisle needs operators, assistants and equipment for its own work. If the
totals cannot suffice, no balance exists. The whole model would have to learn that again for every position.
"""

from collections import defaultdict

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from planner.solver.exact.frame import Frame
from planner.solver.exact.wide import LONGEST_CYCLE
from planner.solver.problem.instance import Instance
from planner.solver.problem.ways import Way

Work = list[tuple[Way, IntVar]]


def aisle_model(instance: Instance, frame: Frame) -> CpModel:
    coarse = instance.coarser(frame.capacity, LONGEST_CYCLE)
    capacity, aisle = instance.coarse_cycle(frame.capacity, coarse.unit // instance.unit), instance.aisle
    model = CpModel()
    staffed: dict[int, Work] = defaultdict(list)
    equipped: list[dict[int, Work]] = [defaultdict(list) for _ in instance.tools]
    aisle_of = []
    for places, ways in zip(coarse.places, coarse.ways, strict=True):
        options = [(place, way, model.new_bool_var("")) for place in places for way in ways]
        model.add_exactly_one(chosen for _, _, chosen in options)
        aisle_of.append(LinearExpr.sum([aisle[place] * chosen for place, _, chosen in options]))
        for place, way, chosen in options:
            staffed[aisle[place]].append((way, chosen))
            for tool in way.tools:
                equipped[tool][aisle[place] if instance.tools[tool].shared else place].append((way, chosen))
    for first, *others in instance.together:
        for other in others:
            model.add(aisle_of[first] == aisle_of[other])
    limits = [frame.stations, *(tool.available for tool in instance.tools)]
    for limit, works in zip(limits, [staffed, *equipped], strict=True):
        if limit < instance.size * instance.most_copies:
            units = [_units(model, work, capacity, limit, pooled=instance.most_copies > 1) for work in works.values()]
            model.add(LinearExpr.sum(units) <= limit)
    return model


def _units(model: CpModel, work: Work, capacity: int, most: int, *, pooled: bool) -> IntVar:
    """Enough operators, or units of a tool, for the chosen part of this work. Copies pool their cycles."""
    units = model.new_int_var(0, max(0, most), "")
    choices = [chosen for _, chosen in work]
    for chosen in choices:
        model.add(units >= chosen)
    for m in range(max(len(way.times) for way, _ in work)):
        times = [way.times[m % len(way.times)] for way, _ in work]
        model.add(LinearExpr.weighted_sum(choices, times) <= capacity * units)
        if not pooled:
            model.add(LinearExpr.weighted_sum(choices, [int(2 * time > capacity) for time in times]) <= units)
    return units

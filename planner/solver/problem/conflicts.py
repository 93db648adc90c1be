"""Reasons why no balance exists that can be seen without a search, in the user's terms."""

from collections.abc import Iterator

from planner.model.errors import counted, listing
from planner.model.numbers import show
from planner.model.project import Objective
from planner.solver.problem.bounds import Bounds
from planner.solver.problem.instance import Instance
from planner.solver.problem.pinned_flow import earliest_flows


def too_few_stations(needed: int, allowed: int, goal: Objective) -> str:
    remedy = " Moving tasks is not enough: it takes more operators or a longer cycle." if goal == "moves" else ""
    return f"the work needs at least {counted(needed, 'operator')}; {allowed} allowed.{remedy}"


def plain_conflict(instance: Instance) -> str | None:
    return next(_lone_tasks(instance), None) or next(_conflicts(instance), None)


def _tasks(instance: Instance, tasks: list[int]) -> str:
    of_line = f" of line {instance.keys[tasks[0]].line}" if len(instance.project.lines) > 1 else ""
    return f"tasks {listing(instance.keys[j].task for j in tasks)}{of_line}"


def _lone_tasks(instance: Instance) -> Iterator[str]:
    limit = instance.goal.max_positions
    for j, key in enumerate(instance.keys):
        if not instance.ways[j]:
            yield (
                f"{instance.project.describe(key)} fits the cycle only with equipment or an assistant of which "
                "none is available; make one available."
            )
        if not instance.places[j]:
            yield f"{instance.project.describe(key)} is pinned to a side that it cannot be done from; remove the pin."
        if limit is not None and instance.pin[j] > limit:
            yield (
                f"{instance.project.describe(key)} is pinned to position {instance.pin[j]}; "
                f"{counted(limit, 'position')} allowed."
            )


def _conflicts(instance: Instance) -> Iterator[str]:
    yield from _pins_against_the_flow(instance)
    yield from _together_lists(instance)
    goal, bounds, capacity = instance.goal, Bounds(instance), instance.capacity
    stations = bounds.stations(capacity)
    if goal.max_stations is not None and stations > goal.max_stations:
        yield too_few_stations(stations, goal.max_stations, goal.minimise)
    if goal.max_positions is not None and (needed := bounds.positions(capacity, stations)) > goal.max_positions:
        yield f"the work needs at least {needed} positions; {goal.max_positions} allowed."
    for number, (tool, needed) in enumerate(zip(instance.tools, bounds.tool_units(capacity), strict=True)):
        if needed > tool.available:
            what = f"{needed} units of equipment {tool.name}" if number else f"{needed} assistants"
            yield f"the work needs at least {what}; {tool.available} available."
    if goal.max_moves is not None and (needed := bounds.moves()) > goal.max_moves:
        yield (
            f"the stored balance breaks rules that take at least {counted(needed, 'move')} to mend; "
            f"{goal.max_moves} allowed."
        )


def _pins_against_the_flow(instance: Instance) -> Iterator[str]:
    if not any(task.pin for task in instance.tasks):
        return
    for flow, pinned in earliest_flows(instance):
        if flow is None:
            if instance.is_u:
                spots = listing(_spot_on_a_u(instance, j) for j in pinned)
            else:
                spots = f"positions {listing(str(instance.pin[j]) for j in pinned)}"
            yield (
                f"{_tasks(instance, list(pinned))} must be done in that order, but are pinned to {spots}; "
                "remove one of the pins."
            )


def _spot_on_a_u(instance: Instance, task: int) -> str:
    legs = {instance.workplaces[place].leg for place in instance.places[task]}
    leg = f"the {legs.pop()} leg" if len(legs) == 1 else "either leg"
    return f"position {instance.pin[task]} of {leg}" if instance.pin[task] else leg


def _together_lists(instance: Instance) -> Iterator[str]:
    for tasks in instance.together:
        names = _tasks(instance, tasks)
        work = int(instance.least_times[:, tasks].sum(axis=1).max())
        if work > instance.capacity:
            line = instance.line[tasks[0]]
            time = show(instance.clock.in_line_time(line, work * instance.unit))
            cycle = show(instance.clock.cycle_times[instance.keys[tasks[0]].line])
            yield f"{names} must share a station, but take {time} in a cycle of {cycle}; shorten the together list."
        if len({instance.pin[j] for j in tasks} - {0}) > 1:
            yield f"{names} must share a station, but are pinned to different positions."
        if not instance.is_u and not set.intersection(*(set(instance.places[j]) for j in tasks)):
            yield f"{names} must share a station, but are bound to opposite sides."
        for rivals in instance.apart:
            if len(both := sorted(set(tasks) & set(rivals))) > 1:
                yield f"{_tasks(instance, both)} must be both together and apart; change one of the lists."

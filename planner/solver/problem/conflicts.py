"""Reasons why no balance exists that can be seen without a search, in the user's terms."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from planner.model.errors import counted, listing
from planner.model.numbers import show
from planner.model.precedence import find_loop
from planner.model.project import Project
from planner.model.readiness import CURES
from planner.model.simultaneous import with_shared_predecessors
from planner.model.workers import are_absent
from planner.solver.problem.bounds import Bounds
from planner.solver.problem.forced_moves import closed_stations, free_to_stay
from planner.solver.problem.instance import Instance
from planner.solver.problem.pinned_flow import earliest_flows
from planner.solver.problem.skill_conflicts import skill_conflicts, tasks_without_workers


def too_few_stations(needed: int, allowed: int, project: Project) -> str:
    mending = project.goal.minimise == "moves"
    remedy = " Moving tasks is not enough: it takes more operators or a longer cycle." if mending else ""
    if not project.workers or allowed < len(project.present):
        return f"the work needs at least {counted(needed, 'operator')}; {allowed} allowed.{remedy}"
    absent = [worker for worker in project.workers if worker.absent]
    missed = f"; {are_absent(absent)}" if absent else ""
    return f"the work is too much for the {counted(len(project.present), 'worker')} present{missed}.{remedy}"


def crossed_lists(project: Project) -> str | None:
    """Simultaneous lists that wait for each other. No instance can be made of such a project."""
    for line in project.lines:
        if line.simultaneous and (loop := find_loop(with_shared_predecessors(line))):
            lists = "; ".join(listing(tasks) for tasks in line.simultaneous if not set(tasks).isdisjoint(loop))
            of_line = f" of line {line.id}" if len(project.lines) > 1 else ""
            return f"these simultaneous tasks{of_line} wait for each other: {lists}. Change one of the lists."
    return None


def plain_conflict(instance: Instance) -> str | None:
    kinds = (tasks_without_workers, _lone_tasks, skill_conflicts, _conflicts)
    return next((reason for kind in kinds for reason in kind(instance)), None)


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
        for burden in instance.burdens:
            if burden.amounts[j] > burden.limit:
                name, most = burden.name, show(instance.project.station_limits[burden.name])
                yield (
                    f"{instance.project.describe(key)} alone has {name} {show(instance.tasks[j].burdens[name])}, and a "
                    f"station may have {most}; raise the limit or split the task."
                )
        if limit is not None and instance.pin[j] > limit:
            yield (
                f"{instance.project.describe(key)} is pinned to position {instance.pin[j]}; "
                f"{counted(limit, 'position')} allowed."
            )


def _conflicts(instance: Instance) -> Iterator[str]:
    yield from _pins_against_the_flow(instance)
    yield from _together_lists(instance)
    yield from _simultaneous_lists(instance)
    yield from _long_tasks(instance)
    goal, bounds, capacity = instance.goal, Bounds(instance), instance.capacity
    stations = bounds.stations(capacity)
    if stations > instance.most_operators:
        yield too_few_stations(stations, instance.most_operators, instance.project)
    if goal.max_positions is not None and (needed := bounds.positions(capacity, stations)) > goal.max_positions:
        yield f"the work needs at least {needed} positions; {goal.max_positions} allowed."
    for number, (tool, needed) in enumerate(zip(instance.tools, bounds.tool_units(capacity), strict=True)):
        if needed > tool.available:
            what = f"{needed} units of equipment {tool.name}" if number else f"{needed} assistants"
            yield f"the work needs at least {what}; {tool.available} available."
    if goal.max_moves is not None and (needed := bounds.moves()) > goal.max_moves:
        if (closing := closed_stations(instance, free_to_stay(instance))) > goal.max_moves:
            yield (
                f"with {counted(instance.most_operators, 'operator')} a station must close, which takes at least "
                f"{counted(closing, 'move')}; {goal.max_moves} allowed."
            )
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
        if work > instance.capacity * instance.most_copies:
            line = instance.line[tasks[0]]
            time = show(instance.clock.in_line_time(line, work * instance.unit))
            cycle = show(instance.clock.cycle_times[instance.keys[tasks[0]].line])
            cycles = "a cycle" if instance.most_copies == 1 else f"{instance.most_copies} cycles"
            yield f"{names} must share a station, but take {time} in {cycles} of {cycle}; shorten the together list."
        for burden in instance.burdens:
            if sum(burden.amounts[j] for j in tasks) > burden.limit:
                yield f"{names} must share a station, but exceed its limit on {burden.name}; shorten the together list."
        if len({instance.pin[j] for j in tasks} - {0}) > 1:
            yield f"{names} must share a station, but are pinned to different positions."
        if not instance.is_u and not set.intersection(*(set(instance.places[j]) for j in tasks)):
            yield f"{names} must share a station, but are bound to opposite sides."
        for rivals in instance.apart:
            if len(both := sorted(set(tasks) & set(rivals))) > 1:
                yield f"{_tasks(instance, both)} must be both together and apart; change one of the lists."


def _simultaneous_lists(instance: Instance) -> Iterator[str]:
    for tasks in instance.simultaneous:
        names = _tasks(instance, tasks)
        # Tasks that are bound to the same seats are the ones that can run short of them.
        for own in dict.fromkeys([*(tuple(instance.places[j]) for j in tasks), range(len(instance.workplaces))]):
            bound = [j for j in tasks if set(instance.places[j]) <= set(own)]
            seats = Counter(instance.piece[w] for w in {w for j in bound for w in instance.places[j]})
            if len(bound) > (room := max(seats.values())):
                yield (
                    f"{_tasks(instance, bound)} must start together, but there is room for only "
                    f"{counted(room, 'operator')} where they are done; allow more operators per workplace."
                )
        if len({instance.pin[j] for j in tasks} - {0}) > 1:
            yield f"{names} must start together, but are pinned to different positions."
        for partners in instance.together:
            if len(both := sorted(set(tasks) & set(partners))) > 1:
                yield f"{_tasks(instance, both)} cannot both share a station and start together; change a list."


def _long_tasks(instance: Instance) -> Iterator[str]:
    """A task that is too long for its own copies must share a crew with one that allows more."""
    if instance.most_copies == 1 or instance.has_waits or len(instance.project.lines) > 1:
        return
    times, allowed = instance.least_times[0], np.array(instance.copies_allowed)
    spare = allowed * instance.capacity - times
    for j in np.flatnonzero(spare < 0).tolist():
        if spare.max() < times[j]:
            yield f"{instance.project.describe(instance.keys[j])} takes more cycles than it may have copies; {CURES}."

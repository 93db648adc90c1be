"""The moves that a stored balance's broken rules force, counted without a search.

Each broken rule names some tasks, of which so many must move: one of a pair in the wrong order, or enough to relieve
an overloaded workplace. Where two such sets have no task in common, their counts add up. So each rule takes its tasks
out of `staying` as it counts them, and the next looks only at the rest.

A station may be split or merged without a move, so the rules look at workplaces and not at stations.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import combinations
from typing import TypeVar

import numpy as np

from planner.solver.problem.instance import UNLIMITED, Instance
from planner.solver.problem.pinned_flow import earliest_flows, flow_of, latest_flows

_Key = TypeVar("_Key", bound=Hashable)


def forced_moves(instance: Instance) -> int:
    if not instance.home:
        return 0
    staying = free_to_stay(instance)
    barred = len(instance.home) - len(staying)
    counts = []
    # A pair takes few tasks from the other rules, but may take the very one that overloads a workplace.
    for rules in ((_broken_pairs, _overloads, _excess_tools), (_overloads, _broken_pairs, _excess_tools)):
        left = set(staying)
        counts.append(sum(rule(instance, left) for rule in rules))
    return barred + max(*counts, closed_stations(instance, staying))


def free_to_stay(instance: Instance) -> set[int]:
    """The tasks that no side, limit on positions or pin, their own or another's, bars from where they are."""
    staying = set(filter(instance.may_stay, instance.home))
    if not any(task.pin for task in instance.tasks):
        return staying
    earliest, latest = earliest_flows(instance), latest_flows(instance)
    flows = {j: flow_of(instance, *instance.home[j]) for j in staying}
    return {j for j, flow in flows.items() if (earliest[j].flow or flow) <= flow <= (latest[j].flow or flow)}


def _broken_pairs(instance: Instance, staying: set[int]) -> int:
    rivals: dict[int, set[int]] = defaultdict(set)
    for one, other in (*_out_of_order(instance, staying), *_badly_zoned(instance, staying)):
        rivals[one].add(other)
        rivals[other].add(one)
    count = 0
    # Tasks with few rivals go first, which leaves the most pairs for later.
    for task in sorted(rivals, key=lambda j: len(rivals[j])):
        if task in staying and (left := rivals[task] & staying):
            staying -= {task, min(left, key=lambda j: len(rivals[j]))}
            count += 1
    return count


def _out_of_order(instance: Instance, staying: set[int]) -> Iterator[tuple[int, int]]:
    """Each task with the first and the last of its followers that stand upstream of it."""
    by_flow = _grouped(staying, lambda j: flow_of(instance, *instance.home[j]))
    upstream = 0
    for flow in sorted(by_flow):
        for task in by_flow[flow]:
            if early := instance.followers[task] & upstream:
                yield task, (early & -early).bit_length() - 1
                yield task, early.bit_length() - 1
        upstream |= sum(1 << task for task in by_flow[flow])


def _badly_zoned(instance: Instance, staying: set[int]) -> Iterator[tuple[int, int]]:
    home, workplaces = instance.home, instance.workplaces
    for tasks in instance.together:
        for one, other in combinations(staying.intersection(tasks), 2):
            (q, w), (r, v) = home[one], home[other]
            if q != r or not (w == v or instance.table.pair_kind(workplaces[w], workplaces[v])):
                yield one, other
    for tasks in instance.simultaneous:
        for one, other in combinations(staying.intersection(tasks), 2):
            if flow_of(instance, *home[one]) != flow_of(instance, *home[other]):
                yield one, other
    for tasks in instance.apart + instance.simultaneous:
        for (_, place), together in _grouped(staying.intersection(tasks), home.__getitem__).items():
            if instance.first_seat.count(place) == 1:
                yield from combinations(together, 2)


def _overloads(instance: Instance, staying: set[int]) -> int:
    count = 0
    amounts = np.vstack([instance.least_times, *(burden.amounts for burden in instance.burdens)])
    limits = [instance.capacity * instance.most_copies] * len(instance.least_times)
    limits += [burden.limit for burden in instance.burdens]
    for (_, place), tasks in _grouped(staying, instance.home.__getitem__).items():
        # For each model and burden, the most tasks that can stay are its lightest.
        loads = np.sort(amounts[:, tasks], axis=1).cumsum(axis=1)
        if leaving := int((np.array(limits) * instance.first_seat.count(place) < loads.T).sum(axis=0).max()):
            staying.difference_update(tasks)
            count += leaving
    return count


def closed_stations(instance: Instance, staying: set[int]) -> int:
    """The moves that too few operators force: no operator works in two aisles, so some must be left altogether."""
    aisles = _grouped(staying, lambda j: (instance.home[j][0], instance.aisle[instance.home[j][1]]))
    return sum(sorted(map(len, aisles.values()))[: max(0, len(aisles) - instance.most_operators)])


def _excess_tools(instance: Instance, staying: set[int]) -> int:
    """A tool with too few units must be given up in some places, by every task there that cannot do without it."""
    count = 0
    for number, tool in enumerate(instance.tools):
        if tool.available == UNLIMITED:
            continue
        units: dict[tuple[int, int], list[int]] = defaultdict(list)
        for task in sorted(staying):
            if all(number in way.tools for way in instance.ways[task]):
                q, w = instance.home[task]
                units[q, instance.aisle[w] if tool.shared else w].append(task)
        if (excess := len(units) - tool.available) > 0:
            staying.difference_update(*units.values())
            count += sum(sorted(map(len, units.values()))[:excess])
    return count


def _grouped(tasks: Iterable[int], key: Callable[[int], _Key]) -> dict[_Key, list[int]]:
    groups: dict[_Key, list[int]] = defaultdict(list)
    for task in sorted(tasks):
        groups[key(task)].append(task)
    return groups

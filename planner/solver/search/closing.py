"""Chooses which operators a plan gives up, before the annealing finds room for their work."""

from collections import Counter

import numpy as np

from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan, Spot, crews_in, operator_count, with_copies

_LAST_RESORT = 10
"""Cycles of work that a task counts for if it is hard to shift: it or its worker is held, or it needs copies."""
_VACANT = 0.4
"""The share of its work that a station counts for if it lacks a worker: closing it leaves the others in place."""


def cut_down(
    instance: Instance, plan: Plan, operators: int, capacity: int, random: np.random.Generator
) -> tuple[Plan, set[Spot]]:
    """The plan with fewer copies, and the places to close. The less work a cut displaces, the likelier it is."""
    work: Counter[Spot] = Counter()
    copies: dict[Spot, int] = {}
    for step in plan:
        held = any(worker in instance.posts for worker in step.workers)
        stuck = held or bool(instance.pin[step.task]) or instance.copies_for(step.task, capacity) > 1
        mean = instance.ways[step.task][step.way].mean
        work[step.position, step.desk] += 1 + mean + stuck * _LAST_RESORT * instance.capacity
        copies[step.position, step.desk] = step.copies
    vacant = {(step.position, step.desk) for step in plan if instance.workers and len(step.workers) < step.copies}
    cuts: list[tuple[float, Spot | Plan]] = [
        (work[desk] / copies[desk] * (_VACANT if desk in vacant else 1), desk) for desk in work
    ]
    for crew in crews_in(instance, plan) if instance.most_copies > 1 else ():
        fewer = crew[0].copies - 1
        if fewer >= max(instance.copies_for(step.task, capacity) for step in crew):
            load = sum(instance.ways[step.task][step.way].mean for step in crew) / len({step.desk for step in crew})
            cuts.append((load - fewer * capacity, crew))
    surplus, closed, thinned = operator_count(plan) - operators, set[Spot](), list[tuple[Plan, int]]()
    for _, cut in sorted(cuts, key=lambda cut: cut[0] * random.uniform(0.3, 1)):
        if surplus <= 0:
            break
        if isinstance(cut, list):
            thinned.append((cut, cut[0].copies - 1))
            desks = {(step.position, step.desk) for step in cut} - closed
            copies |= dict.fromkeys(desks, cut[0].copies - 1)
            surplus -= len(desks)
        else:
            closed.add(cut)
            surplus -= copies[cut]
    places = {(step.position, step.place) for step in plan if (step.position, step.desk) in closed}
    return with_copies(plan, thinned), places


def with_a_crew_split(instance: Instance, plan: Plan, capacity: int, random: np.random.Generator) -> Plan:
    """One crew with copies hands one of them, and its share of the work, to a new position just before or after it."""
    crews = [crew for crew in crews_in(instance, plan) if crew[0].copies > 1]
    loose = [crew for crew in crews if crew[0].copies > max(instance.copies_for(step.task, capacity) for step in crew)]
    crew = (loose or crews)[random.integers(len(loose or crews))]
    position, copies, after = crew[0].position, crew[0].copies, bool(random.integers(2))
    # Downstream of a back leg is towards position 1. A task that stays holds back those beyond it on its workpiece.
    inward = sorted(enumerate(crew), key=lambda pair: -pair[0] if after != instance.is_back[pair[1].place] else pair[0])
    work: Counter[int] = Counter()
    leaving, held = set[int](), set[int]()
    for _, step in inward:
        work[step.desk] += instance.ways[step.task][step.way].mean
        if work[step.desk] > capacity or instance.piece[step.place] in held:
            held.add(instance.piece[step.place])
        else:
            leaving.add(step.task)
    new = position + after
    return [
        step._replace(position=new, copies=1, workers=())
        if step.task in leaving
        else step._replace(position=step.position + (step.position >= new))
        for step in with_copies(plan, [(crew, copies - 1)])
    ]

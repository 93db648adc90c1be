"""The parallel U-line heuristic (Kucukkoc and Zhang, 2015, Computers & Operations Research 64, section 4)."""

import random
from typing import NamedTuple

from planner.solver.classic.common import Keeper, positional_weights, start
from planner.solver.control.run import Run
from planner.solver.problem.instance import Instance
from planner.solver.problem.partial_plan import Ends, PartialPlan, desks_across
from planner.solver.problem.plan import Plan


class _Available(NamedTuple):
    task: int
    place: int
    ends: Ends


def solve(run: Run) -> None:
    board, values = start(run)
    if board is None:
        return
    keeper, dice, index = Keeper(board), random.Random(run.settings.seed), priority_indexes(board.instance)
    for _ in range(int(values["iterations"])):
        keeper.consider(_build(board.instance, index, float(values["randomness"]), dice))
        if run.out_of_time or run.settled:
            return


def priority_indexes(instance: Instance) -> list[int]:
    """Equation 3: the task's rank on its line by positional weight, times its rank by number of successors."""
    by_weight = _ranks(instance, positional_weights(instance, instance.followers))
    by_successors = _ranks(instance, [followers.bit_count() for followers in instance.followers])
    return [a * b for a, b in zip(by_weight, by_successors, strict=True)]


def _ranks(instance: Instance, values: list[int]) -> list[int]:
    pairs = list(zip(instance.line, values, strict=True))
    rank: dict[tuple[int, int], int] = {}
    for line in set(instance.line):
        rank.update({pair: r for r, pair in enumerate(sorted({p for p in pairs if p[0] == line}), start=1)})
    return [rank[pair] for pair in pairs]


def _build(instance: Instance, index: list[int], randomness: float, dice: random.Random) -> Plan:
    partial_plan = PartialPlan(instance, instance.capacity)
    ready = partial_plan.first_picks()
    while not partial_plan.finished:
        # A queue's aisles in turn: zone 1, zones 2 and 3 (one crossover station), zone 4.
        for places in desks_across(instance):
            while available := _available(partial_plan, ready, places):
                task, place, ends = _select(instance, available, index, randomness, dice)
                ready = [pick for pick in ready if pick % instance.size != task] + partial_plan.place(
                    task, place, places[0], ends
                )
        partial_plan.next_position()
    return partial_plan.plan()


def _available(partial_plan: PartialPlan, ready: list[int], places: list[int]) -> list[_Available]:
    found = []
    for pick in ready:
        task, place = pick % partial_plan.instance.size, partial_plan.place_among(pick, places)
        if place is not None and (ends := partial_plan.fit(task, place, places[0])):
            found.append(_Available(task, place, ends))
    return found


def _select(
    instance: Instance, available: list[_Available], index: list[int], randomness: float, dice: random.Random
) -> _Available:
    """Equation 4. A station's two workplaces are its two lists: the lines, or at a crossover the front and back."""
    if dice.random() < randomness:
        return dice.choice(available)
    place = dice.choice(sorted({option.place for option in available}))
    best = min if instance.is_back[place] else max
    return best((option for option in available if option.place == place), key=lambda option: index[option.task])

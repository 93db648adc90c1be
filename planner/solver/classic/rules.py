"""Ten priority rules under a rising cycle time (Zhang, Kucukkoc and Karaoglan, section 3)."""

import random
from collections.abc import Callable, Iterator
from decimal import Decimal

from planner.solver.classic.common import Keeper, positional_weights, start
from planner.solver.control.run import Run
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.methods import PRIORITY_RULES
from planner.solver.problem.bounds import ceil_div
from planner.solver.problem.instance import Instance
from planner.solver.problem.partial_plan import PartialPlan, desks_across
from planner.solver.problem.plan import Plan


def solve(run: Run) -> None:
    board, values = start(run)
    if board is None:
        return
    instance, dice = board.instance, random.Random(run.settings.seed)
    names = list(PRIORITY_RULES) if values["rule"] == "all" else [str(values["rule"])]
    priorities = [priorities_of(instance, name) for name in names]
    for capacity in _cycle_times(board, float(values["increment"])):
        keeper = Keeper(board)
        for _ in range(int(values["tries"])):
            keeper.consider(_build(instance, capacity, dice.choice(priorities), dice))
            if run.out_of_time:
                return
        if run.best:
            return


def _cycle_times(board: Scoreboard, increment: float) -> Iterator[int]:
    """Figure 3: from the theoretical minimum upwards. For the station goal there is only the given cycle."""
    instance = board.instance
    if board.goal == "cycle_time":
        least = max(
            1,
            int(instance.least_times.max()),
            ceil_div(int(instance.least_times.sum(axis=1).max()), board.most_stations),
        )
        step = instance.capacity_at(Decimal(str(increment))) if increment else least // 100
        yield from range(least, instance.capacity, max(1, step))
    yield instance.capacity


def priorities_of(instance: Instance, rule: str) -> list[int] | None:
    """For each pick; the highest goes first. The back of a U sees the graph reversed. None means at random."""
    if rule == "comsoal":
        return None
    listed = {key: number for number, (key, _) in enumerate(instance.project.tasks())}
    times = [ways[0].mean for ways in instance.ways]

    def leg(leaders: list[int], followers: list[int], direction: int) -> list[int]:
        rules: dict[str, Callable[[], list[int]]] = {
            "rpw": lambda: positional_weights(instance, followers),
            "reverse-rpw": lambda: [-weight for weight in positional_weights(instance, leaders)],
            "longest": lambda: times,
            "shortest": lambda: [-time for time in times],
            "lowest-number": lambda: [-direction * listed[key] for key in instance.keys],
            "most-predecessors": lambda: [bits.bit_count() for bits in leaders],
            "fewest-predecessors": lambda: [-bits.bit_count() for bits in leaders],
            "most-successors": lambda: [bits.bit_count() for bits in followers],
            "fewest-successors": lambda: [-bits.bit_count() for bits in followers],
        }
        return rules[rule]()

    front = leg(instance.leaders, instance.followers, 1)
    return front + leg(instance.followers, instance.leaders, -1) if instance.is_u else front


def _build(instance: Instance, capacity: int, priority: list[int] | None, dice: random.Random) -> Plan:
    """Figure 4: pick a side at random and give it the rule's first task that fits, until neither takes one."""
    partial_plan, desks = PartialPlan(instance, capacity), desks_across(instance)
    ready = partial_plan.first_picks()
    while not partial_plan.finished:
        takers = list(desks)
        while takers:
            places = dice.choice(takers)
            if priority is None:
                dice.shuffle(ready)
            else:
                ready.sort(key=priority.__getitem__, reverse=True)
            for pick in ready:
                task, place = pick % instance.size, partial_plan.place_among(pick, places)
                if place is not None and (ends := partial_plan.fit(task, place, places[0])):
                    ready = [other for other in ready if other % instance.size != task] + partial_plan.place(
                        task, place, places[0], ends
                    )
                    takers = list(desks)
                    break
            else:
                takers.remove(places)
        partial_plan.next_position()
    return partial_plan.plan()

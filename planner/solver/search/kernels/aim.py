"""What one round of annealing is after, and how it scores a floor by that."""

from typing import NamedTuple

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.breaches import Rules
from planner.solver.search.kernels.floor import (
    BREACHES,
    DUPLICATED,
    EVICTED,
    EVICTED_WORK,
    HANDOVERS,
    MOVES,
    SPAN,
    SQUARES,
    STATIONS,
    TOOL_COST,
    Floor,
)
from planner.solver.search.kernels.jit import Array, helper
from planner.solver.search.kernels.shop import Shop

FEWEST_STATIONS, SHORTEST_CYCLE, LOWEST_COST, TIE_BREAKS = range(4)


class Aim(NamedTuple):
    goal: int
    capacity: int
    stations: int
    """The most operators. Going over this, or the three limits below, counts as a fault."""
    most_moves: int
    most_duplicated: int
    most_cost: int
    """Set in tie-breaks, which must not make the balance dearer."""
    overrun_weight: float
    fault_weight: float
    hot: float
    cold: float
    """The temperature falls from `hot` to `cold` over the round."""
    steps: int
    pressure: float
    """The weight that an overrun gains at each review that finds it still there. With 0, steps pick tasks evenly and
    not near faults; see `focus`."""
    fault_pressure: float
    """The same for the other faults."""
    cost_weight: float = 0.0
    move_weight: float = 0.0
    handover_weight: float = 0.0
    evenness_weight: float = 0.0
    adaptive: bool = False
    """Whether the price of faults follows how often there are any."""
    first_will_do: bool = False
    """End the round at the first valid balance."""


@helper
def cost_of(rules: Rules, floor: Floor) -> int:
    return int(floor.totals[STATIONS] * rules.station_cost + floor.totals[TOOL_COST])


@helper
def faults_of(rules: Rules, floor: Floor, aim: Aim) -> float:
    """Everything that is wrong, except overruns."""
    totals = floor.totals
    return float(
        totals[BREACHES]
        + max(0, totals[MOVES] - aim.most_moves)
        + max(0, totals[STATIONS] - aim.stations)
        + max(0, totals[DUPLICATED] - aim.most_duplicated)
        + max(0, cost_of(rules, floor) - aim.most_cost) / max(1, rules.station_cost)
        + tuning.EVICTION * totals[EVICTED]
        + tuning.EVICTION_PER_CYCLE * totals[EVICTED_WORK] / aim.capacity
    )


@helper
def energy_of(rules: Rules, floor: Floor, aim: Aim, price: float) -> float:
    """What the annealing minimises, less the overruns and uneven loads, which take timing. `price` scales faults."""
    return float(
        price * aim.fault_weight * floor.weight[0, 0] * faults_of(rules, floor, aim)
        + aim.cost_weight * cost_of(rules, floor)
        + aim.move_weight * floor.totals[MOVES]
        + aim.handover_weight * floor.totals[HANDOVERS]
    )


@helper
def outranks(shop: Shop, rules: Rules, floor: Floor, aim: Aim, best: Array) -> tuple[bool, int]:
    """Whether this valid floor beats the rank `best`, which it then replaces; and its longest station."""
    span, squares, length = 0, 0.0, 0
    for position in range(1, floor.timing.shape[0]):
        span, squares = max(span, int(floor.timing[position, SPAN])), squares + floor.timing[position, SQUARES]
        length = position if floor.later[shop.size + position] < shop.size else length
    objective = span if aim.goal == SHORTEST_CYCLE else cost_of(rules, floor) if aim.goal == LOWEST_COST else 0
    first = float(floor.totals[STATIONS] if aim.goal == FEWEST_STATIONS else objective)
    moves, duplicated = float(floor.totals[MOVES]), float(floor.totals[DUPLICATED])
    rank = first, moves, duplicated, float(length), float(floor.totals[HANDOVERS]), squares + 1e-9
    if rank >= (best[0], best[1], best[2], best[3], best[4], best[5]):
        return False, span
    best[0], best[1], best[2], best[3], best[4], best[5] = rank
    best[5] = squares
    return True, span

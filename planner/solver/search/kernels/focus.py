"""Keeps the annealing at work where something is wrong.

A long line is mostly in order, so trying tasks at random would waste nearly every step. The search instead picks a
fault and works on the few positions round it, then picks another. Its time therefore grows with what is wrong and
not with the line, as in focused Metropolis search (Seitz, Alava and Orponen, 2005). A fault that stays weighs more
and more, until passing it on to a neighbour pays, as in the breakout method (Morris, 1993). So surplus work travels
along the line to wherever there is room.
"""

from planner.solver.search.kernels import tuning
from planner.solver.search.kernels.aim import Aim
from planner.solver.search.kernels.breaches import Rules, has_moved, is_in_breach
from planner.solver.search.kernels.floor import MOVES, OVERRUN, Floor, desk_of
from planner.solver.search.kernels.jit import chance, helper, roll
from planner.solver.search.kernels.moves import any_task
from planner.solver.search.kernels.shop import Shop

_PRIME = 1_000_003
"""The stride of the search for a fault. It visits every task, and unlike a stride of 1 does not favour the first
fault after a long stretch without any."""


@helper
def any_trouble(shop: Shop, rules: Rules, floor: Floor, aim: Aim) -> int:
    """A task that breaks a rule, is at a position that overruns, or is one move too many; -1 if there is none."""
    task, too_many = roll(floor.dice, shop.size), floor.totals[MOVES] > aim.most_moves
    for _ in range(shop.size):
        task = (task + _PRIME) % shop.size
        if floor.timing[floor.position[task], OVERRUN] or (too_many and has_moved(rules, floor, task)):
            return task
        if is_in_breach(shop, rules, floor, task):
            return task
    return -1


@helper
def task_near(shop: Shop, floor: Floor, trouble: int) -> int:
    if trouble < 0 or chance(floor.dice) >= tuning.FOCUS:
        return roll(floor.dice, shop.size)
    position = int(floor.position[trouble] + 0.5 + tuning.REACH * (chance(floor.dice) - chance(floor.dice)))
    if chance(floor.dice) < tuning.TROUBLE_ITSELF_CHANCE or not 0 < position < floor.timing.shape[0]:
        return trouble
    task = any_task(shop, floor, position, desk_of(floor, position, roll(floor.dice, shop.piece.size)))
    return task if task >= 0 else trouble


@helper
def press(floor: Floor, position: int, desk: int, gain: float) -> None:
    """Review the weight of a station's overrun: it gains this much, and falls back a little towards 1."""
    floor.weight[position, desk] += gain - tuning.RELIEF * (floor.weight[position, desk] - 1)

"""What the papers' methods share."""

from collections import Counter

from planner.solver.control.run import Run
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.methods import METHODS
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan, length_of
from planner.solver.search.first_balances import bounded_board

_FINEST = 2**44
"""These methods use no kernel, so they can hold any cycle of a single line without rounding."""


def start(run: Run) -> tuple[Scoreboard | None, dict[str, float | str]]:
    """Our bounds, which let a method stop once it is optimal, and the method's parameters."""
    if board := bounded_board(run, _FINEST):
        # These methods build with no regard for a stored balance, so their lines are closed up all the same.
        board.instance.anchored = False
    return board, METHODS[run.settings.method].values(run.settings.parameters)


def positional_weights(instance: Instance, relatives: list[int]) -> list[int]:
    """Each task's time plus its relatives', exactly, since the papers' rules turn on ties."""
    times = [ways[0].mean for ways in instance.ways]
    digits = range(max(times).bit_length())
    planes = [sum((time >> digit & 1) << task for task, time in enumerate(times)) for digit in digits]
    return [
        time + sum((bits & planes[d]).bit_count() << d for d in digits)
        for time, bits in zip(times, relatives, strict=True)
    ]


def station_loads(instance: Instance, plan: Plan) -> list[int]:
    loads: Counter[tuple[int, int]] = Counter()
    for step in plan:
        loads[step.position, step.desk] += instance.ways[step.task][step.way].mean
    return list(loads.values())


class Keeper:
    """Passes on to the checker only the plans that may be the best: fewest stations, then positions, then smoothest."""

    def __init__(self, board: Scoreboard) -> None:
        self._board = board
        self._best: tuple[int, int, int] | None = None

    def consider(self, plan: Plan) -> None:
        loads = station_loads(self._board.instance, plan)
        peak = max(loads)
        rank = len(loads), length_of(plan), sum((peak - load) ** 2 for load in loads)
        worth_checking = len(loads) <= self._board.most_stations and (self._best is None or rank < self._best)
        if worth_checking and self._board.offer(plan).valid:
            self._best = rank

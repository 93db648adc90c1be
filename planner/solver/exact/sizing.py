"""Whether the exact model is worth building. Kept apart so that deciding does not import CP-SAT."""

import math

from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import Instance


def models_by_piece(instance: Instance) -> list[int]:
    pieces = dict(zip(instance.piece, instance.workplaces, strict=True))
    return [instance.models[place.line] for place in pieces.values()]


def positions_needed(board: Scoreboard) -> int:
    """A line this long holds every better balance, once closed up as far as pins and moves allow."""
    instance, best, further = board.instance, board.run.best, board.stations_to_try()
    homes = [position for position, _ in instance.home.values()] if instance.counts_moves else []
    if best and board.goal == "moves":
        # Only new tasks and moved ones can stand beyond the last home.
        further = min(further, instance.size - len(homes) + max(0, len(best.moves) - 1))
    enough = max([0, *instance.pin, *homes]) + further
    return min(enough, instance.goal.max_positions or enough)


def model_size(instance: Instance, positions: int) -> float:
    """Roughly, the number of constraints."""
    options = positions * sum(
        len(places) * len(ways) for places, ways in zip(instance.places, instance.ways, strict=True)
    )
    if not instance.has_waits:
        return options * (1 + max(instance.models) / 4)
    timelines = math.prod(models_by_piece(instance))
    return 4 * options + (timelines > 1) * timelines * (instance.size**2 + options // 4)

"""How large the exact model must be, and so whether it is worth building. Nothing here imports CP-SAT."""

import math
from dataclasses import dataclass

from planner.solver.control.scoreboard import Scoreboard
from planner.solver.exact import tuning
from planner.solver.problem.instance import Instance


@dataclass(frozen=True)
class Floor:
    """The positions that a model looks at.

    Only the numbers of the anchors matter. Between them, and after the last, any balance can be closed up towards the
    start of the line, so only the first few positions of each stretch are needed.
    """

    length: int
    anchors: frozenset[int]
    """The positions that a pin or a post names, and those of the stored balance where moves count."""
    loose: int
    """The most other positions that a balance can use."""

    @property
    def positions(self) -> list[int]:
        loose = {anchor + n for anchor in (0, *self.anchors) for n in range(1, self.loose + 1)}
        return sorted(q for q in self.anchors | loose if q <= self.length)


def anchors_of(instance: Instance, *, homes: bool) -> frozenset[int]:
    return frozenset([*instance.fixed_positions, *(position for position, _ in instance.home.values() if homes)])


def floor_needed(board: Scoreboard) -> Floor:
    """A floor that holds every better balance."""
    instance, best = board.instance, board.run.best
    unpinned = [j for j, pin in enumerate(instance.pin) if not pin]
    loose = min(len(unpinned), board.stations_to_try() - len(anchors_of(instance, homes=False)))
    moves = len(best.moves) - 1 if best and board.goal == "moves" else instance.goal.max_moves
    if moves is not None:
        # Only new tasks and moved ones can stand where no task had its home.
        loose = min(loose, sum(j not in instance.home for j in unpinned) + moves)
    anchors, loose = anchors_of(instance, homes=instance.counts_moves), max(0, loose)
    enough = max(anchors, default=0) + loose
    return Floor(min(enough, instance.goal.max_positions or enough), anchors, loose)


def models_by_piece(instance: Instance) -> list[int]:
    return [instance.models[line] for line, _ in instance.pieces]


def needs_timelines(instance: Instance) -> bool:
    """Whether it takes start times to tell if a balance fits. The sums in `Staff` leave out walks and copies."""
    return instance.has_waits or bool(instance.workers and (instance.has_walks or instance.most_copies > 1))


def model_size(instance: Instance, positions: int) -> float:
    """Roughly, the number of constraints."""
    options = positions * sum(
        len(places) * len(ways) for places, ways in zip(instance.places, instance.ways, strict=True)
    )
    staffing = options * len(instance.workers)
    if not needs_timelines(instance):
        return staffing + options * (1 + max(instance.models) / 4)
    timelines = math.prod(models_by_piece(instance))
    if timelines <= tuning.MOST_COMBINATIONS:
        timelines = min(timelines, tuning.TIMELINES_AT_ONCE)
    by_pairs = timelines > 1 or instance.has_walks or bool(instance.simultaneous)
    return staffing + (4 + 4 * instance.has_walks) * options + by_pairs * timelines * (instance.size**2 + options // 4)

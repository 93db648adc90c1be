"""The limits within which a model looks, and the spots that they leave open to each task."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planner.solver.exact.sizing import Floor
from planner.solver.problem.bounds import ceil_div
from planner.solver.problem.instance import Instance


@dataclass(frozen=True)
class Frame:
    """At most so many operators, on this floor, at a cycle from `least_capacity` to `capacity`."""

    stations: int
    floor: Floor
    least_capacity: int
    capacity: int


def flow_index(instance: Instance, frame: Frame, position: int, place: int) -> int:
    return 2 * frame.floor.length + 1 - position if instance.is_back[place] else position


def spots_of(instance: Instance, frame: Frame) -> list[list[tuple[int, int]]]:
    """For each task, the positions and workplaces that pins and the work before and after it leave open."""
    positions, size, longest = frame.floor.positions, instance.size, frame.capacity * instance.most_copies
    end = frame.floor.length * (2 if instance.is_u else 1)
    spots: list[dict[tuple[int, int], int]] = []
    for j, pin in enumerate(instance.pin):
        abreast = instance.piece.count(instance.piece[instance.places[j][0]])
        # The positional weights round times down, so they are safe here.
        head = ceil_div(int(instance.work_ahead[j]), abreast * longest)
        tail = ceil_div(int(instance.work_behind[j]), abreast * longest)
        own = {
            (q, w): flow_index(instance, frame, q, w) for w in instance.places[j] for q in positions if pin in (0, q)
        }
        spots.append({spot: flow for spot, flow in own.items() if head <= flow <= end + 1 - tail})
    times = instance.least_times[0].tolist()
    flows = [list(own.values()) for own in spots]
    mirrored = [[end + 1 - flow for flow in own] for own in flows]
    ahead = _first_flows(instance.before, range(size), flows, times, longest, end)
    behind = _first_flows(instance.after, reversed(range(size)), mirrored, times, longest, end)
    return [[spot for spot, flow in spots[j].items() if ahead[j] <= flow <= end + 1 - behind[j]] for j in range(size)]


def _first_flows(
    links: Sequence[Sequence[int]],
    order: Iterable[int],
    flows: list[list[int]],
    times: list[int],
    capacity: int,
    end: int,
) -> list[int]:
    """For each task, the first of its `flows` that it can reach; beyond `end` if none.

    A chain of tasks takes its time however many operators there are, so a long one spills onto later workpieces.
    """
    reach = [(1, 0)] * len(times)
    for j in order:
        least, used = max([reach[i] for i in links[j]], default=(1, 0))
        full = used + times[j] > capacity
        first = min([flow for flow in flows[j] if flow >= least + full], default=end + 1)
        reach[j] = first, times[j] + (used if first == least else 0)
    return [first for first, _ in reach]

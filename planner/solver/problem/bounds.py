"""Lower bounds that need no search. Each holds for any choice of ways, since it uses the least times."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from planner.solver.problem.forced_moves import forced_moves
from planner.solver.problem.instance import Floats, Instance, Ints
from planner.solver.problem.worker_weights import worker_weights, workers_needed

_MODELS_TRIED = 4
"""Any one model per line gives a true bound; the heaviest few are the ones that give a good one."""
Weighting = tuple[Ints, int]
"""A weight per task, and the most weight that one station can hold."""


def ceil_div(a: int, b: int) -> int:
    return -(-a // b)


def weightings(times: Ints, capacity: int) -> Iterator[Weighting]:
    """Dual feasible functions of bin packing (Fekete and Schepers; Martello and Toth's L2)."""
    yield times, capacity
    for k in range(1, 11):
        whole, rest = np.divmod(times * (k + 1), capacity)
        yield np.where(rest == 0, whole * k, whole * (k + 1)), k * (k + 1)
    sizes = np.sort(times)
    small = np.unique(sizes[sizes * 2 <= capacity])
    if small.size and small.size < sizes.size:
        sums = np.concatenate(([0], np.cumsum(sizes)))
        low, high = np.searchsorted(sizes, small), np.searchsorted(sizes, capacity - small, side="right")
        limit = small[np.argmax(sums[high] - sums[low] + (sizes.size - high) * capacity)]
        yield np.where(times > capacity - limit, capacity, np.where(times < limit, 0, times)), capacity


def bins_needed(times: Ints, capacity: int) -> int:
    if times.size == 0:
        return 0
    return max(1, *(ceil_div(int(weights.sum()), most) for weights, most in weightings(times, capacity)))


def chain_positions(
    links: Sequence[Sequence[int]], order: Sequence[int], times: Sequence[int], capacity: int
) -> list[int]:
    """For each task, the fewest workpieces up to and including its own.

    A chain of tasks takes its time however many operators there are, so a long one spills onto later workpieces.
    """
    reach = [(1, 0)] * len(times)
    for j in order:
        pieces, used = max([reach[i] for i in links[j]], default=(1, 0))
        reach[j] = (pieces, used + times[j]) if used + times[j] <= capacity else (pieces + 1, times[j])
    return [pieces for pieces, _ in reach]


class Bounds:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._times = instance.least_times[:_MODELS_TRIED]
        self._lines = _indices(instance.line)
        aisles = [{instance.aisle[place] for place in places} for places in instance.places]
        confined = [min(own) if len(own) == 1 else -1 for own in aisles]
        self._aisles = [tasks for key, tasks in _indices(confined).items() if key >= 0]
        """Tasks bound to one aisle. No operator works in two."""
        members: dict[int, list[int]] = defaultdict(list)
        for j, groups in enumerate(instance.groups):
            for group in groups:
                members[group].append(j)
        self._groups = [np.array(tasks) for tasks in members.values()]
        self._moves: int | None = None

    def _operators(self, times: Ints, capacity: int) -> int:
        """The fewest for these times. A station with copies has several cycles, so then only the sum is a bound."""
        if self._instance.most_copies == 1:
            return bins_needed(times, capacity)
        return max(ceil_div(int(times.sum()), capacity), min(1, times.size))

    @cached_property
    def _burdened(self) -> int:
        """The stations that the burdens take."""
        return max((bins_needed(np.array(own.amounts), own.limit) for own in self._instance.burdens), default=0)

    @cached_property
    def _worker_weights(self) -> Floats:
        return worker_weights(self._instance.worker_times, self._instance.capacity * self._instance.most_copies)

    def stations(self, capacity: int) -> int:
        """The fewest operators."""
        instance = self._instance
        bounds = [1, *map(len, instance.apart + instance.simultaneous), len(instance.fixed_positions)]
        bounds.append(self._burdened + ceil_div(max(1, int(self._times.max())), capacity) - 1)
        if instance.workers:
            bounds += [len(instance.posts), workers_needed(instance.worker_times, self._worker_weights, capacity)]
        for times in self._times:
            bounds.append(self._operators(times, capacity))
            if len(self._aisles) > 1:
                bounds.append(sum(self._operators(times[tasks], capacity) for tasks in self._aisles))
        # An operator serves one workpiece of a line (two on the last U), and only neighbouring lines.
        alone = {
            h: max(ceil_div(count, 1 + instance.is_u), self._operators(self._times[0][self._lines[h]], capacity))
            for h, count in self._workpieces(capacity * instance.most_copies).items()
        }
        bounds += [sum(count for h, count in alone.items() if h % 2 == parity) for parity in (0, 1)]
        return max(bounds)

    def positions(self, capacity: int, stations: int = 0) -> int:
        """The shortest line, given at least so many operators."""
        instance, seats = self._instance, Counter(self._instance.first_seat)
        capacity *= instance.most_copies
        stations = max(self._burdened, ceil_div(stations, instance.most_copies))
        bounds = [1, *instance.fixed_positions, ceil_div(stations, len(instance.workplaces))]
        bounds += [ceil_div(pieces, 2 if instance.is_u else 1) for pieces in self._workpieces(capacity).values()]
        for h, tasks in self._lines.items():
            abreast = sum(place.line == h for place in instance.workplaces)
            bounds += [ceil_div(bins_needed(times[tasks], capacity), abreast) for times in self._times]
        only = _indices([places[0] if len(places) == seats[places[0]] else -1 for places in instance.places])
        for place, tasks in only.items():
            if place >= 0:
                bounds.append(ceil_div(bins_needed(self._times[0][tasks], capacity), seats[place]))
        return max(bounds)

    def duplicated(self, capacity: int) -> int:
        """The fewest operators in stations with copies."""
        return max(self._operators(times[times > capacity], capacity) for times in self._times)

    def _workpieces(self, capacity: int) -> dict[int, int]:
        """By line, the workpieces that its chains and its incompatible groups take up."""
        instance = self._instance
        needed = dict.fromkeys(self._lines, 1)
        for times in self._times:
            pieces = np.array(chain_positions(instance.before, range(instance.size), times.tolist(), capacity))
            for h, tasks in self._lines.items():
                needed[h] = max(needed[h], int(pieces[tasks].max()))
            for tasks in self._groups[:100]:
                h = instance.line[tasks[0]]
                needed[h] = max(needed[h], bins_needed(times[tasks], capacity))
        return needed

    def capacity(self, stations: int, positions: int | None) -> int:
        """The least cycle, in units, that the bounds allow for these limits."""
        least = self._instance.least_times
        longest = max([int(least.max()), *(int(least[:, own].sum(axis=1).max()) for own in self._instance.together)])
        low = max(ceil_div(longest, self._instance.most_copies), ceil_div(int(least.sum(axis=1).max()), stations))

        def too_short(capacity: int) -> bool:
            return self.stations(capacity) > stations or (
                positions is not None and self.positions(capacity) > positions
            )

        if low == 0 or not too_short(low):
            return low
        # What fails at one cycle fails at every shorter one, so bisection is sound even if the bounds jump about.
        high = min(2 * low, self._instance.capacity)
        while high < self._instance.capacity and too_short(high):
            low, high = high, min(2 * high, self._instance.capacity)
        while high - low > max(1, low >> 20):
            middle = (low + high) // 2
            low, high = (middle, high) if too_short(middle) else (low, middle)
        return low + 1

    def moves(self) -> int:
        """The tasks that must leave their place in the stored balance."""
        if self._moves is None:
            self._moves = forced_moves(self._instance)
        return self._moves

    def tool_units(self, capacity: int) -> list[int]:
        """For each tool, the units needed by the tasks that cannot do without it."""
        return [self._operators(self._times[0][tasks], capacity) for tasks in self._instance.needing]


def _indices(labels: Sequence[int]) -> dict[int, Ints]:
    array = np.array(labels)
    return {int(label): np.flatnonzero(array == label) for label in np.unique(array)}

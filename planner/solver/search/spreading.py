"""Spreads the tasks evenly along a line of a chosen length, as a start for the annealing.

Filling one station after another commits early, and on a long line with pins and scarce equipment it ends in a
corner. Here each task instead goes to about where it belongs: a task with a third of its related work before it goes
a third of the way along, and is drawn towards the tasks that it must share a station with. Stations overrun a
little everywhere, which is easy to mend, and nothing is far from its place.
"""

import math
from collections import Counter

import numpy as np

from planner.solver.problem.instance import Floats, Instance
from planner.solver.problem.plan import Plan, Step, crews_in, with_copies
from planner.solver.search import tuning

_NOT_ZERO = 1e-9


class Spreading:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._times = instance.least_times[0] + _NOT_ZERO
        self._lines = {h: np.flatnonzero(np.array(instance.line) == h) for h in set(instance.line)}
        self._desks = [place - self._crosses_from(place - 1) for place in range(len(instance.workplaces))]
        self._along = self._settled()
        """For each task, the share of its line's work that comes before its middle."""

    def _crosses_from(self, place: int) -> bool:
        """Whether this workplace and the next are the two legs of a U, which one operator serves."""
        back = self._instance.is_back
        return place >= 0 and self._instance.pairs_next[place] and back[place] != back[place + 1]

    def _by_work(self, keys: Floats) -> Floats:
        along = np.empty(keys.size)
        for tasks in self._lines.values():
            order = tasks[np.argsort(keys[tasks], kind="stable")]
            along[order] = (np.cumsum(self._times[order]) - self._times[order] / 2) / self._times[order].sum()
        return along

    def _settled(self) -> Floats:
        """Each task's share of the way along, after rounds that draw it towards its neighbours and its partners."""
        instance, size = self._instance, self._instance.size
        ahead, behind = instance.work_ahead + _NOT_ZERO, instance.work_behind + _NOT_ZERO
        along = self._by_work(ahead / (ahead + behind))
        links = [(i, j) for j, before in enumerate(instance.before) for i in before]
        first, second = np.array(links, dtype=np.int64).reshape(-1, 2).T
        degree = np.bincount(first, minlength=size) + np.bincount(second, minlength=size)
        sharers = zip(instance.needing, instance.tools, strict=True)
        scarce = [users for users, tool in sharers if tool.available <= min(tuning.SCARCE_UNITS, len(users) - 1)]
        for _ in range(tuning.SPREADING_ROUNDS):
            gap = float(np.median(along[second] - along[first])) if links else 0.0
            pull = np.bincount(first, along[second] - gap, size) + np.bincount(second, along[first] + gap, size)
            along = (pull + along) / (degree + 1)
            for tasks in instance.together + scarce:
                own = along[tasks]
                far_leg = instance.is_u & (np.abs(1 - own - own[0]) < np.abs(own - own[0]))
                middle = np.where(far_leg, 1 - own, own).mean()
                along[tasks] = (own + np.where(far_leg, 1 - middle, middle)) / 2
            along = self._by_work(along)
        return along

    def _abreast(self, line: int) -> int:
        return len({desk for desk, own in zip(self._desks, self._instance.workplaces, strict=True) if own.line == line})

    def _extra_copies(self, line: int, capacity: int) -> dict[int, int]:
        """The line's long tasks, each with the copies beyond the first that it needs."""
        instance = self._instance
        tasks = self._lines[line].tolist() if instance.most_copies > 1 else []
        return {task: extra for task in tasks if (extra := instance.copies_for(task, max(1, capacity)) - 1)}

    def length_for(self, operators: int, capacity: int) -> int:
        """The positions that so many operators take, if the lines share them by their work."""
        total, lengths, stations = self._times.sum(), [], operators
        for h, tasks in self._lines.items():
            extra, abreast = sum(self._extra_copies(h, capacity).values()), self._abreast(h)
            lengths.append(round(operators * self._times[tasks].sum() / total) / abreast - extra)
            stations -= extra * abreast
        return math.ceil(max(1, stations / len(set(self._desks)), *lengths))

    def _along_with_copies(self, capacity: int) -> Floats:
        """`_along`, where the work that a long task's extra copies take on uses up no length of the line."""
        along = self._along.copy()
        for h, tasks in self._lines.items():
            if not (extras := self._extra_copies(h, capacity)):
                continue
            order = tasks[np.argsort(self._along[tasks], kind="stable")]
            lengths = self._times[order]
            for task, extra in extras.items():
                nearest = np.argsort(np.abs(np.arange(order.size) - np.flatnonzero(order == task)[0]), kind="stable")
                left = np.maximum(0, np.cumsum(lengths[nearest]) - extra * capacity * self._abreast(h))
                lengths[nearest] = np.diff(left, prepend=0) + _NOT_ZERO
            along[order] = (np.cumsum(lengths) - lengths / 2) / lengths.sum()
        return along

    def pinned_length(self) -> float:
        """The length at which the pinned tasks fall nearest to their pins; 0 without any."""
        pins = np.array(self._instance.pin)
        shares = self._along[pins > 0]
        shares = 2 * np.minimum(shares, 1 - shares) if self._instance.is_u else shares
        return float(shares @ (pins[pins > 0] - 0.5) / (shares @ shares + _NOT_ZERO))

    def plan(self, positions: int, capacity: int) -> Plan:
        """It keeps the order of work and the sides, and the pins where the order allows. No pin may lie beyond it."""
        instance = self._instance
        work: Counter[tuple[int, int]] = Counter()
        steps = []
        for task, flow in enumerate(self._flows(positions, self._along_with_copies(capacity))):
            back = flow > positions
            position = 2 * positions + 1 - flow if back else flow
            on_leg = [place for place in range(len(self._desks)) if instance.is_back[place] == back]
            own_line = [place for place in on_leg if instance.workplaces[place].line == instance.line[task]]
            place = min([w for w in instance.places[task] if w in on_leg] or own_line, key=lambda w: work[position, w])
            work[position, place] += int(self._times[task])
            steps.append(Step(task, position, place, self._desks[place], instance.quickest[task]))
        if instance.most_copies == 1:
            return steps
        return with_copies(steps, ((crew, self._copies(crew, capacity)) for crew in crews_in(instance, steps)))

    def _copies(self, crew: Plan, capacity: int) -> int:
        instance = self._instance
        cycles = sum(self._times[step.task] for step in crew) / len({step.desk for step in crew}) / capacity
        allowed = max(instance.copies_allowed[step.task] for step in crew)
        return max(min(allowed, round(cycles)), *(instance.copies_for(step.task, capacity) for step in crew))

    def _flows(self, positions: int, along: Floats) -> list[int]:
        """Each task's workpiece, counted from upstream and round the bend of a U."""
        instance = self._instance
        last = 2 * positions if instance.is_u else positions
        flows = [min(last, 1 + math.floor(share * last)) for share in along.tolist()]
        low, high = [1] * instance.size, [last] * instance.size
        for j, (pin, places) in enumerate(zip(instance.pin, instance.places, strict=True)):
            legs = {instance.is_back[place] for place in places}
            if pin:
                back = legs == {True} or (len(legs) == 2 and flows[j] > positions)
                low[j] = high[j] = last + 1 - pin if back else pin
            elif len(legs) == 1:
                low[j], high[j] = (positions + 1, last) if True in legs else (1, positions)
        for j in reversed(range(instance.size)):
            high[j] = min([high[j], *(high[i] for i in instance.after[j])])
        for j in range(instance.size):
            flows[j] = max([min(flows[j], high[j]), low[j], *(flows[i] for i in instance.before[j])])
        return flows

"""A priority rule for any project: an answer at once, in plain Python, while nothing is compiled or loaded."""

from bisect import insort
from collections.abc import Sequence
from random import Random

from planner.solver.problem.bounds import ceil_div
from planner.solver.problem.instance import Instance
from planner.solver.problem.partial_plan import PartialPlan, desks_across
from planner.solver.problem.pin_windows import pin_windows
from planner.solver.problem.plan import Plan, closed_up

_LOOK_AHEAD = 24
"""Picks tried before a station counts as full. Trying all would be quadratic on a graph with few links."""


def positional_weights(instance: Instance) -> list[float]:
    weights: list[float] = instance.work_behind.tolist()
    return weights + (instance.work_ahead.tolist() if instance.is_u else [])


def build_by_priority(instance: Instance, capacity: int, priority: Sequence[float], dice: Random | None = None) -> Plan:
    """Fill position after position, giving the least busy station its most urgent pick that fits.

    The plan always keeps the order of work. Where the rule finds no way to keep a pin, a together list or a
    limit, it breaks it, and the plan serves as a start for repair. `dice` varies the choice of alternatives.
    """
    return closed_up(instance, _Builder(instance, capacity, priority, dice).build())


class _Builder:
    def __init__(self, instance: Instance, capacity: int, priority: Sequence[float], dice: Random | None) -> None:
        self.instance = instance
        self.dice = dice
        self.partial_plan = PartialPlan(instance, capacity)
        self.first, self.last = pin_windows(instance)
        self.urgency = [(-(self.last[pick] or 2**62), weight, -pick) for pick, weight in enumerate(priority)]
        self.desks = desks_across(instance)
        self.ready: list[list[int]] = [[] for _ in self.desks]
        """For each station, the picks within its reach, the most urgent last."""
        self.units = [0] * len(instance.tools)
        self.tools: set[tuple[int, int]] = set()
        self.strict = True

    def build(self) -> Plan:
        partial_plan = self.partial_plan
        self._release(partial_plan.first_picks())
        while not partial_plan.finished:
            placed = self._fill_position()
            if not placed:
                picks = [
                    p
                    for ready in self.ready
                    for p in ready
                    if not partial_plan.done[p % self.instance.size] and self.last[p]
                ]
                starts = [
                    self.first[pick] for pick in picks if partial_plan.position < self.first[pick] <= self.last[pick]
                ]
                if starts:
                    partial_plan.position = min(starts) - 1
                else:
                    self.strict = partial_plan.hiring.strict = False
                    if not self._fill_position():
                        self._force()
                    self.strict = partial_plan.hiring.strict = True
            partial_plan.next_position()
            self.tools.clear()
        return partial_plan.plan()

    def _force(self) -> None:
        """Pins on legs contradict the order of work: place a task where it may not be."""
        task = self.partial_plan.done.index(False)
        place = next(w for w, spot in enumerate(self.instance.workplaces) if spot.line == self.instance.line[task])
        self._release(self.partial_plan.place(task, place, place, self.instance.ways[task][0].times))

    def _release(self, picks: list[int]) -> None:
        for pick in picks:
            for desk, ready in enumerate(self.ready):
                if self.partial_plan.place_among(pick, self.desks[desk]) is not None:
                    insort(ready, pick, key=self.urgency.__getitem__)

    def _fill_position(self) -> bool:
        before = len(self.partial_plan.steps)
        takers = list(range(len(self.desks)))
        while takers:
            desk = min(takers, key=lambda d: self.partial_plan.busy(self.desks[d][0]))
            if not self._give_task(desk):
                takers.remove(desk)
        return len(self.partial_plan.steps) > before

    def _give_task(self, desk: int) -> bool:
        partial_plan, ready, size = self.partial_plan, self.ready[desk], self.instance.size
        index, tried = len(ready), 0
        while index > 0 and (tried < _LOOK_AHEAD or not self.strict):
            index -= 1
            pick = ready[index]
            if partial_plan.done[pick % size]:
                del ready[index]
            elif not self.strict or (self.last[pick] and self.first[pick] <= partial_plan.position):
                tried += 1
                if self._try(pick, desk) if self.instance.most_copies == 1 else self._try_with_copies(pick, desk):
                    return True
        return False

    def _try_with_copies(self, pick: int, desk: int) -> bool:
        """Stations are duplicated only for work that needs it, and then their crew has the position to itself."""
        instance, partial_plan, had = self.instance, self.partial_plan, self.partial_plan.copies
        tasks = [member % instance.size for member in partial_plan.bundle(pick)] or [pick % instance.size]
        work = sum(max(instance.ways[j][instance.quickest[j]].times) for j in tasks)
        allowed = max(instance.copies_allowed[j] for j in tasks) if self.strict else instance.most_copies
        mates = [instance.copies_for(j, partial_plan.capacity) for j in instance.starting_with.get(tasks[0], ())]
        copies = max(had, min(allowed, ceil_div(work, partial_plan.capacity)), *mates)
        place = partial_plan.place_among(pick, self.desks[desk])
        assert place is not None
        if copies > 1 and any(
            step.desk != self.desks[desk][0] and instance.piece[step.place] != instance.piece[place]
            for step in partial_plan.steps_here
        ):
            return False
        if copies > had and instance.workers and partial_plan.steps_here:
            return False
        partial_plan.copies = copies
        if self._try(pick, desk):
            return True
        partial_plan.copies = had
        return False

    def _try(self, pick: int, desk: int) -> bool:
        task = pick % self.instance.size
        name = self.desks[desk][0]
        if self.strict and task in self.instance.starting_with:
            return self._try_together(pick, desk)
        if self.strict and task in self.partial_plan.partners:
            if self._try_bundle(pick, desk):
                return True
            # A split together list is easier to repair than a missed pin, which holds up all that follows.
            if self.last[pick] > self.partial_plan.position + 1:
                return False
        place = self.partial_plan.place_among(pick, self.desks[desk])
        assert place is not None
        for way in self._ways(task, place, name):
            if ends := self.partial_plan.fit(task, place, name, way):
                self._release(self.partial_plan.place(task, place, name, ends, way))
                self._take_tools(task, way, place, name)
                return True
        return False

    def _try_bundle(self, pick: int, desk: int) -> bool:
        instance, name, steps = self.instance, self.desks[desk][0], []
        for member in self.partial_plan.bundle(pick):
            task, place = member % instance.size, self.partial_plan.place_among(member, self.desks[desk])
            if place is None or self.first[member] > self.partial_plan.position:
                return False
            steps.append((task, place, instance.quickest[task]))
        if not steps or (freed := self.partial_plan.place_all(steps, name)) is None:
            return False
        self._release(freed)
        for j, place, way in steps:
            self._take_tools(j, way, place, name)
        return True

    def _try_together(self, pick: int, desk: int) -> bool:
        """The pick at this station, and those that start with it at the least busy of the others."""
        instance, partial_plan, task = self.instance, self.partial_plan, pick % self.instance.size
        free = sorted(self.desks, key=lambda own: (own is not self.desks[desk], partial_plan.busy(own[0])))
        steps: list[tuple[int, int, int, int]] = []
        for member in (task, *sorted(instance.starting_with[task], key=lambda j: len(instance.places[j]))):
            own = member + pick - task
            places = ((partial_plan.place_among(own, places), places) for places in free)
            place, places_of_desk = next(((w, places) for w, places in places if w is not None), (-1, []))
            if place < 0 or partial_plan.waiting[own] or partial_plan.done[member]:
                return False
            free.remove(places_of_desk)
            steps.append((member, place, places_of_desk[0], instance.quickest[member]))
        if (freed := partial_plan.start_together(steps)) is None:
            return False
        self._release(freed)
        for j, place, name, way in steps:
            self._take_tools(j, way, place, name)
        return True

    def _ways(self, task: int, place: int, desk: int) -> list[int]:
        """The ways worth trying, those that need no new tool first."""
        instance = self.instance
        ways = instance.ways[task]
        if not instance.tools_matter:
            return [instance.quickest[task]]
        new = [[tool for tool in way.tools if self._spot(tool, place, desk) not in self.tools] for way in ways]
        usable = [a for a in range(len(ways)) if all(self.units[t] < instance.tools[t].available for t in new[a])]
        if self.dice and self.partial_plan.busy(desk) and self.dice.random() < 0.5:
            usable = [a for a in usable if not new[a]]
        return sorted(
            usable if self.strict else range(len(ways)),
            key=lambda a: (len(new[a]) + (3 * self.dice.random() if self.dice else 0), max(ways[a].times)),
        )

    def _spot(self, tool: int, place: int, desk: int) -> tuple[int, int]:
        return tool, desk if self.instance.tools[tool].shared else place

    def _take_tools(self, task: int, way: int, place: int, desk: int) -> None:
        for tool in self.instance.ways[task][way].tools:
            if (spot := self._spot(tool, place, desk)) not in self.tools:
                self.tools.add(spot)
                self.units[tool] += self.partial_plan.copies

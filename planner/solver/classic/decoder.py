"""Turns a sequence of tasks into stations on two-sided lines, for the genetic algorithm (its sections 3.2 and 3.3)."""

import random
from collections.abc import Sequence

from planner.solver.problem.instance import Instance
from planner.solver.problem.partial_plan import PartialPlan
from planner.solver.problem.plan import Plan


class Decoder:
    """Builds one plan, and is then used up."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._partial_plan = PartialPlan(instance, instance.capacity)
        self._desk_at: dict[int, int] = {}
        self._ready = self._partial_plan.first_picks()

    def decode(self, sequence: Sequence[int]) -> Plan:
        """Each task in turn goes to the earliest position that can take it."""
        partial_plan = self._partial_plan
        while not partial_plan.finished:
            sequence = [task for task in sequence if not partial_plan.done[task]]
            for task in sequence:
                if not (partial_plan.waiting[task] or partial_plan.done[task]):
                    self._assign(task)
            if not self._desk_at:
                self._assign(sequence[0], alone=True)
            self._next_position()
        return partial_plan.plan()

    def comsoal(self, dice: random.Random) -> Plan:
        """Figure 5: line by line, a random task for the less loaded side, until neither side takes one."""
        partial_plan, instance = self._partial_plan, self._instance
        while not partial_plan.finished:
            for left in range(0, len(instance.workplaces), 2):
                while True:
                    self._ready = [task for task in self._ready if not partial_plan.done[task]]
                    sides = sorted((left, left + 1), key=self._load_at)
                    dice.shuffle(self._ready)
                    if not any(
                        self._assign(task) for side in sides for task in self._ready if side in instance.places[task]
                    ):
                        break
            if not self._desk_at:
                self._assign(self._ready[0], alone=True)
            self._next_position()
        return partial_plan.plan()

    def _load_at(self, place: int) -> int:
        return self._partial_plan.busy(self._desk_at.get(place, place))

    def _next_position(self) -> None:
        self._partial_plan.next_position()
        self._desk_at.clear()

    def _desks_for(self, place: int) -> list[int]:
        """The workplace's operator; or, while it has none, the one across the aisle and then a new one."""
        if place in self._desk_at:
            return [self._desk_at[place]]
        facing = (
            place + 1
            if self._instance.pairs_next[place]
            else place - 1
            if self._instance.pairs_next[place - 1]
            else None
        )
        return [facing, place] if facing in self._desk_at else [place]

    def _assign(self, task: int, *, alone: bool = False) -> bool:
        """To the side where it ends soonest. `alone` breaks up a together list that fits no station."""
        partial_plan, instance = self._partial_plan, self._instance
        bundle = [task] if alone else partial_plan.bundle(task)
        options = []
        for place in instance.places[task]:
            if bundle and all(place in instance.places[other] for other in bundle):
                for desk in self._desks_for(place):
                    if ends := partial_plan.fit(bundle[0], place, desk):
                        options.append((max(ends), place, desk, ends))
                        break
        for _, place, desk, ends in sorted(options):
            freed = (
                partial_plan.place(task, place, desk, ends)
                if len(bundle) == 1
                else partial_plan.place_all([(other, place, 0) for other in bundle], desk)
            )
            if freed is not None:
                self._desk_at[place] = desk
                self._ready += freed
                return True
        return False

"""A balance under construction, position by position. The priority rule and the papers' methods build with it."""

from planner.solver.problem.hiring import Hiring
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan, Step, in_line_order
from planner.solver.problem.ways import Times

Ends = tuple[int, ...]
"""When a task ends, for each model on its workpiece."""


def desks_across(instance: Instance) -> list[list[int]]:
    """The places of each station at a position. One operator serves each pair, unless that takes walking."""
    desks: list[list[int]] = []
    for place in range(len(instance.workplaces)):
        if desks and desks[-1] == [place - 1] and instance.pairs_next[place - 1] and not instance.has_walks:
            desks[-1].append(place)
        else:
            desks.append([place])
    return desks


class PartialPlan:
    """A *pick* is a task to be done on the front leg, or on a U `task + size` for the back leg.

    Back tasks are picked from the end of the graph and timed from the end of the cycle. Time passing from one
    workpiece to another assumes the slowest model, so whatever fits here fits for every combination of models.
    """

    def __init__(self, instance: Instance, capacity: int) -> None:
        self.instance = instance
        self.capacity = capacity
        self.position = 1
        self.copies = 1
        """Of every station at this position."""
        self.hiring = Hiring(instance)
        self._opened_at = 0
        """The number of steps before this position."""
        self.steps: list[Step] = []
        self.done = [False] * instance.size
        self._needs = instance.before + (instance.after if instance.is_u else [])
        self._frees = instance.after + (instance.before if instance.is_u else [])
        self.waiting = [len(tasks) for tasks in self._needs]
        self.partners = {task: tasks for tasks in instance.blocks for task in tasks}
        self._rivals: dict[int, list[int]] = {}
        for zone, tasks in enumerate(instance.apart):
            for task in tasks:
                self._rivals.setdefault(task, []).append(zone)
        self._ends: dict[int, Ends] = {}
        self._lanes: dict[tuple[int, int], tuple[int, Ends]] = {}
        """By desk and lane, the workpiece and end of the latest task. One lane is timed from the start of the cycle
        and the other from its end, so together they must fit it."""
        self._group_ends: dict[tuple[int, int], Ends] = {}
        self._zones: set[tuple[int, int]] = set()
        self._borne: dict[tuple[int, str], int] = {}
        """By desk and name of the burden."""

    @property
    def finished(self) -> bool:
        return len(self.steps) == self.instance.size

    @property
    def steps_here(self) -> list[Step]:
        return self.steps[self._opened_at :]

    def first_picks(self) -> list[int]:
        return [pick for pick, count in enumerate(self.waiting) if count == 0]

    def busy(self, desk: int) -> int:
        """How much of the station's cycle is taken."""
        return sum(max(self._lanes[desk, lane][1]) for lane in (0, 1) if (desk, lane) in self._lanes)

    def place_among(self, pick: int, places: list[int]) -> int | None:
        """The one of a station's workplaces where the pick may be done."""
        back, task = divmod(pick, self.instance.size)
        allowed = self.instance.places[task]
        return next((place for place in places if place in allowed and self.instance.is_back[place] == back), None)

    def bundle(self, pick: int) -> list[int]:
        """The pick's block with all that it still waits for, in order; empty if that is too much work."""
        back, task = divmod(pick, self.instance.size)
        if task not in self.partners:
            return [pick]
        offset, found, pending, work = pick - task, {task}, [task], 0
        while pending:
            j = pending.pop()
            work += int(self.instance.least_times[0, j])
            if work > self.capacity * self.instance.most_copies:
                return []
            more = {i for i in (*self._needs[j + offset], *self.partners.get(j, ())) if not self.done[i]} - found
            found |= more
            pending += more
        return [j + offset for j in sorted(found, reverse=bool(back))]

    def fit(self, task: int, place: int, desk: int, way: int = 0) -> Ends | None:
        """When the task would end if done next at this station, or None if it does not fit."""
        instance, ends = self.instance, self._ends
        if instance.workers and not ((desk, 0) in self._lanes or (desk, 1) in self._lanes):
            self.hiring.hire(desk, self.copies, task, way, (self.position, place))
        if (times := self._times(task, way, desk)) is None:
            return None
        offset = instance.size if instance.is_back[place] else 0
        lane, piece = self._lane(place, desk), instance.piece[place]
        if task in self._rivals and any((desk, zone) in self._zones for zone in self._rivals[task]):
            return None
        for name, amounts, limit in instance.burdens:
            if self._borne.get((desk, name), 0) + amounts[task] > limit:
                return None
        waits = []
        if latest := self._lanes.get((desk, lane)):
            waits.append(latest[1] if latest[0] == piece else (max(latest[1]),) * len(times))
        if instance.has_waits:
            waits += [ends[other + offset] for other in self._needs[task + offset] if other + offset in ends]
            waits += [self._group_ends[piece, g] for g in instance.groups[task] if (piece, g) in self._group_ends]
        if waits:
            times = tuple(map(int.__add__, waits[0] if len(waits) == 1 else map(max, *waits), times))
        return times if self._in_time(times, desk, lane) else None

    def _times(self, task: int, way: int, desk: int) -> Times | None:
        return self.hiring.times(task, way, desk) if self.instance.workers else self.instance.ways[task][way].times

    def _in_time(self, ends: Ends, desk: int, lane: int) -> bool:
        other = self._lanes.get((desk, 1 - lane))
        return max(ends) + (max(other[1]) if other else 0) <= self.capacity * self.copies

    def place(self, task: int, place: int, desk: int, ends: Ends, way: int = 0) -> list[int]:
        """Do the task next at this station. Returns the picks that this frees."""
        instance = self.instance
        offset = instance.size if instance.is_back[place] else 0
        piece = instance.piece[place]
        self.steps.append(Step(task, self.position, place, desk, way))
        self.done[task] = True
        self._ends[task + offset] = ends
        self._lanes[desk, self._lane(place, desk)] = piece, ends
        for group in instance.groups[task]:
            self._group_ends[piece, group] = ends
        for zone in self._rivals.get(task, ()):
            self._zones.add((desk, zone))
        for name, amounts, _ in instance.burdens:
            self._borne[desk, name] = self._borne.get((desk, name), 0) + amounts[task]
        freed = []
        for other in self._frees[task + offset]:
            self.waiting[other + offset] -= 1
            if self.waiting[other + offset] == 0 and not self.done[other]:
                freed.append(other + offset)
        return freed

    def place_all(self, steps: list[tuple[int, int, int]], desk: int) -> list[int] | None:
        """Do all these (task, place, way) next at one station, or none. Returns the picks freed, or None."""
        saved = dict(self._ends), dict(self._lanes), dict(self._group_ends), set(self._zones), dict(self._borne)
        count, freed = len(self.steps), []
        for task, place, way in steps:
            if (ends := self.fit(task, place, desk, way)) is None:
                break
            freed += self.place(task, place, desk, ends, way)
        else:
            return freed
        self._ends, self._lanes, self._group_ends, self._zones, self._borne = saved
        while len(self.steps) > count:
            step = self.steps.pop()
            offset = self.instance.size if self.instance.is_back[step.place] else 0
            self.done[step.task] = False
            for other in self._frees[step.task + offset]:
                self.waiting[other + offset] += 1
        return None

    def start_together(self, steps: list[tuple[int, int, int, int]]) -> list[int] | None:
        """Start all these (task, place, desk, way) at once, or none. Returns the picks freed, or None."""
        alone = [ends for step in steps if (ends := self.fit(*step))]
        if len(alone) < len(steps):
            return None
        # The back leg is timed in reverse, so there it is the ends that must meet.
        forward = not self.instance.is_back[steps[0][1]]
        leads = [[time * forward for time in self._times(task, way, desk) or ()] for task, _, desk, way in steps]
        meeting = [*map(max, *(map(int.__sub__, ends, lead) for ends, lead in zip(alone, leads, strict=True)))]
        timed = [(*step, tuple(map(int.__add__, meeting, lead))) for step, lead in zip(steps, leads, strict=True)]
        if not all(self._in_time(ends, desk, self._lane(place, desk)) for _, place, desk, _, ends in timed):
            return None
        return [pick for task, place, desk, way, ends in timed for pick in self.place(task, place, desk, ends, way)]

    def next_position(self) -> None:
        if self.copies > 1 or self.instance.workers:
            staff = self.hiring.settle({step.desk for step in self.steps_here})
            self.steps[self._opened_at :] = [
                s._replace(copies=self.copies, workers=staff[s.desk]) for s in self.steps_here
            ]
        self.position, self.copies, self._opened_at = self.position + 1, 1, len(self.steps)
        for state in (self._ends, self._lanes, self._group_ends, self._zones, self._borne):
            state.clear()

    def plan(self) -> Plan:
        return in_line_order(self.instance, self.steps)

    def _lane(self, place: int, desk: int) -> int:
        return int(self.instance.is_back[place] if self.instance.has_waits else place != desk)

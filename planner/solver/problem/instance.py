"""A project as the solvers see it: tasks numbered in work order, and times as whole numbers."""

import copy
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.clock import Clock, nominal_cycle_times
from planner.model.layout import Workplace, table_of
from planner.model.numbers import SMALLEST, scaled
from planner.model.precedence import in_work_order
from planner.model.project import Project, TaskKey
from planner.model.simultaneous import with_shared_predecessors
from planner.model.workers import workplaces_of
from planner.solver.problem.seats import rows_of_seats
from planner.solver.problem.ways import UNLIMITED as UNLIMITED
from planner.solver.problem.ways import Times, Way, binding_models, tools_of, usable_ways

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
FINEST = 2**36
"""The most units in a cycle for the kernels, which leaves their sums over all tasks well inside 64 bits."""


class Burden(NamedTuple):
    name: str
    amounts: list[int]
    """By task."""
    limit: int


class Instance:
    """Where exact units would be too many, times are rounded down. Bounds then stay true of the exact problem,
    and the checker rejects the rare balance that fits only thanks to the rounding.

    A *place* is a seat; see `seats`. Where every workplace holds one operator, the two are the same.
    """

    def __init__(self, project: Project, finest: int = FINEST) -> None:
        self.project = project
        self.goal = project.goal
        self.counts_moves = self.goal.minimise == "moves" or self.goal.max_moves is not None
        """Whether moves are the objective or a limit, and so more than a tie-break."""
        self.table = table_of(project)
        self.is_u = project.layout == "u"
        ordered = [
            (h, task) for h, line in enumerate(project.lines) for task in in_work_order(with_shared_predecessors(line))
        ]
        self.size = len(ordered)
        self.line = [h for h, _ in ordered]
        self.tasks = [task for _, task in ordered]
        self.keys = [TaskKey(project.lines[h].id, task.id) for h, task in ordered]
        self.index = {key: j for j, key in enumerate(self.keys)}
        self.before = [
            self._numbers(key.line, task.predecessors) for key, task in zip(self.keys, self.tasks, strict=True)
        ]
        self.after: list[list[int]] = [[] for _ in ordered]
        for j, before in enumerate(self.before):
            for i in before:
                self.after[i].append(j)
        self._read_places()
        self._read_zoning()
        self._read_burdens()
        self._read_workers()
        self.copies_allowed = [project.lines[h].copies_allowed(task) for h, task in ordered]
        self.most_copies = max(self.copies_allowed, default=1)
        self._read_ways()
        grain = max(1, -(-(self._horizon // self._exact_unit) // finest))
        self._count_in(self._exact_unit * grain, finest)

    def _numbers(self, line: str, tasks: Iterable[str]) -> list[int]:
        return sorted({self.index[TaskKey(line, task)] for task in tasks})

    def _read_places(self) -> None:
        rows, across = rows_of_seats(self.project), self.table.workplaces
        self.workplaces = [place for row in rows for place in row]
        """By place."""
        self.place_index = {place: self.workplaces.index(place) for place in across}
        self.first_seat = [self.place_index[place] for place in self.workplaces]
        """By place, the first of its workplace."""
        self.pieces = pieces = list(dict.fromkeys(place.workpiece for place in across))
        self.piece = [pieces.index(place.workpiece) for place in self.workplaces]
        aisles = [0, *accumulate(pair not in self.table.pairs for pair in pairwise(across))]
        self.aisle = [aisles[across.index(place)] for place in self.workplaces]
        """By place. No operator works in two aisles."""
        self.is_back = [place.leg == "back" for place in self.workplaces]
        self.pairs_next = [seat < len(row) for row in rows for seat in range(1, len(row) + 1)]
        """Whether one operator may serve a place and the next."""
        self.has_waits = len(pieces) < len(self.workplaces)
        self.is_crowded = len(across) < len(self.workplaces)
        """Whether any workplace holds several operators."""
        self.has_walks = bool(self.project.walking_time and self.table.pairs)
        known: dict[object, list[int]] = {}
        self.places: list[list[int]] = []
        for h, task in zip(self.line, self.tasks, strict=True):
            if (kind := (h, task.side, task.pin)) not in known:
                allowed = self.table.workplaces_for(h, task)
                known[kind] = [w for w, place in enumerate(self.workplaces) if place in allowed]
            self.places.append(known[kind])
        self.pin = [(task.pin and task.pin.position) or 0 for task in self.tasks]
        """By task, its pinned position, or 0."""
        self.home: dict[int, tuple[int, int]] = {}
        """The position and first seat of each task in the stored balance; -1 for a workplace the layout lacks."""
        for a in self.project.home_balance.assignments if self.project.home_balance else ():
            if (j := self.index.get(a.key)) is not None:
                self.home[j] = a.position, self.place_index.get(Workplace(self.line[j], a.leg, a.side), -1)

    def _read_zoning(self) -> None:
        lines = self.project.lines
        self.apart = [self._numbers(line.id, tasks) for line in lines for tasks in line.apart if len(tasks) > 1]
        self.together = _merged(self._numbers(line.id, tasks) for line in lines for tasks in line.together)
        """With overlapping lists merged."""
        self.simultaneous = [self._numbers(line.id, own) for line in lines for own in line.simultaneous if len(own) > 1]
        self.starting_with = {j: [i for i in tasks if i != j] for tasks in self.simultaneous for j in tasks}
        names: dict[tuple[int, str], int] = {}
        self.groups = [
            [names.setdefault((h, group), len(names)) for group in dict.fromkeys(task.groups)] if self.has_waits else []
            for h, task in zip(self.line, self.tasks, strict=True)
        ]
        self.group_count = len(names)

    def _read_burdens(self) -> None:
        self.burdens: list[Burden] = []
        """Only those whose limit can be exceeded."""
        for name, limit in self.project.station_limits.items():
            amounts = [scaled(task.burdens.get(name, Decimal(0))) for task in self.tasks]
            if sum(amounts) > scaled(limit):
                common = math.gcd(*amounts)
                self.burdens.append(Burden(name, [amount // common for amount in amounts], scaled(limit) // common))

    def _read_workers(self) -> None:
        self.workers = self.project.present
        self.posts: dict[int, tuple[int, list[int]]] = {}
        """By worker, the position that they are held at, and the places there that will do."""
        for number, worker in enumerate(self.workers):
            if post := worker.held_at:
                allowed = workplaces_of(self.project, post)
                self.posts[number] = post.position, [w for w, place in enumerate(self.workplaces) if place in allowed]
        self.fixed_positions = {*self.pin, *(position for position, _ in self.posts.values())} - {0}
        """Those where a pin or a post puts a station."""
        staffed = len(self.workers) if self.project.workers else UNLIMITED
        self.most_operators = min(self.goal.max_stations or UNLIMITED, staffed)

    def _read_ways(self) -> None:
        resources = self.project.resources
        self.station_cost = scaled(resources.station_cost) if resources else 0
        self.tools = tools_of(resources)
        self.clock = Clock(self.project, nominal_cycle_times(self.project))
        exact = list(usable_ways(self.project, self.clock, zip(self.line, self.tasks, strict=True)))
        longest = sum(max(max(times) for way in ways for times in way.all_times) for ways in exact if ways)
        walk = self.project.walking_time * self.has_walks
        self.exact_walks = [self.clock.per_model(h, walk)[0] for h in range(len(self.project.lines))]
        """By line, the ticks of a walk to it."""
        by_cycle = self.goal.minimise == "cycle_time"
        self._horizon = longest + self.size * max(self.exact_walks) if by_cycle else self.clock.cycle
        times = {time for ways in exact for way in ways for own in way.all_times for time in own}.union(
            self.exact_walks
        )
        if self.most_copies > 1:
            # Part of a unit in each of several cycles adds up to whole units, so the cycle must be exact too.
            times.add(self.clock.per_model(0, SMALLEST)[0] if by_cycle else self.clock.cycle)
        self._exact_unit = math.gcd(*times) or max(1, self._horizon)
        self.exact_ways: list[list[Way]] = []
        """In ticks of the exact clock."""
        self.models: list[int] = []
        """By line, how many models are kept: those that can be the slowest."""
        self.stand_ins: list[dict[int, int]] = []
        """By line and model of the project, the model kept here that is at least as slow on every task."""
        for line in range(len(self.project.lines)):
            own = [ways for h, ways in zip(self.line, exact, strict=True) if h == line]
            binding, stand_ins = binding_models(way for ways in own for way in ways)
            self.exact_ways += [[way.changed(partial(_picked, binding), way.mean) for way in ways] for ways in own]
            self.models.append(len(binding))
            self.stand_ins.append(stand_ins)

    def _count_in(self, unit: int, finest: int, *, round_up: bool = False) -> None:
        self.unit = unit
        """Ticks of the exact clock in one unit of time here."""
        self.rounded = unit != self._exact_unit
        whole = self._horizon // unit if round_up else self.coarse_cycle(self._horizon, unit)
        self.capacity = max(1, min(whole, finest + 1))
        """The cycle; when that is the goal, one long enough for any order of work."""
        extra, capacity = (unit - 1) * round_up, self.capacity * self.most_copies
        self.walks = [min(capacity + 1, (ticks + extra) // unit) for ticks in self.exact_walks]

        def counted(times: Times) -> Times:
            # A task that is rounded up to beyond the cycle still fits a station of its own.
            return tuple([min(capacity, (time + extra) // unit) for time in times])

        self.ways = [[way.changed(counted, way.mean // unit) for way in ways] for ways in self.exact_ways]

    def coarse_cycle(self, cycle: int, grain: int) -> int:
        """The cycle in units of `grain`, such that whatever fitted still fits with its times rounded down."""
        return max(1, cycle // grain if self.most_copies == 1 else -(-cycle // grain))

    def _copy_in(self, unit: int, finest: int, *, round_up: bool = False) -> "Instance":
        other = copy.copy(self)
        for derived in ("least_times", "worker_times", "quickest", "work_behind", "work_ahead"):
            vars(other).pop(derived, None)
        other._count_in(unit, finest, round_up=round_up)
        return other

    def coarser(self, capacity: int, finest: int) -> "Instance":
        """In a multiple of our unit that brings this capacity down to `finest`. Longer times are cut just above."""
        finest //= self.most_copies
        return self if self.capacity <= finest else self._copy_in(self.unit * -(-capacity // finest), finest)

    def cautious(self) -> "Instance":
        """With times rounded up. Whatever fits then truly fits the cycle, but nothing can be proved."""
        return self._copy_in(self.unit, self.capacity, round_up=True)

    @cached_property
    def least_times(self) -> Ints:
        """By model and task, the least time in any way. A line with fewer models repeats its heaviest."""
        width = max(self.models)
        rows = [ways[0].times if len(ways) == 1 else tuple(map(min, *(w.times for w in ways))) for ways in self.ways]
        return np.array([row + row[:1] * (width - len(row)) for row in rows], dtype=np.int64).T.copy()

    @cached_property
    def worker_times(self) -> Ints:
        """By worker and task, the least time for the heaviest model in any way; -1 if they cannot do it."""
        rows = [
            [
                min((times[0] for times in own if times), default=-1)
                for own in zip(*(way.by_worker for way in ways), strict=True)
            ]
            for ways in self.ways
        ]
        return np.array(rows, dtype=np.int64).T.copy()

    def times_of(self, task: int, way: int, workers: Sequence[int]) -> Times | None:
        """At a station with these workers; None if one of them cannot do it. With none, the least times."""
        own = self.ways[task][way]
        each = [times for worker in workers if (times := own.by_worker[worker])]
        if len(each) < len(workers):
            return None
        return tuple(map(max, own.times, *each)) if each else own.times

    @cached_property
    def quickest(self) -> list[int]:
        """The index of each task's quickest way."""
        return [min(range(len(ways)), key=lambda a: max(ways[a].times)) if len(ways) > 1 else 0 for ways in self.ways]

    @cached_property
    def followers(self) -> list[int]:
        """For each task, as bits, all that must come after it."""
        return _closure(self.after, reversed(range(self.size)))

    @cached_property
    def leaders(self) -> list[int]:
        """For each task, as bits, all that must come before it."""
        return _closure(self.before, range(self.size))

    @cached_property
    def work_behind(self) -> Floats:
        """The positional weight: each task's time and that of all its followers, to about three digits."""
        return self._work_with(self.followers)

    @cached_property
    def work_ahead(self) -> Floats:
        """The same with all that must come before it."""
        return self._work_with(self.leaders)

    def _work_with(self, relatives: list[int]) -> Floats:
        times = self.least_times[0]
        shift = max(0, int(times.max()).bit_length() - 12)
        total: Floats = times.astype(np.float64)
        # Counting bits, one binary digit of the times at a time, avoids a loop over pairs of tasks.
        for digit in range(shift, int(times.max()).bit_length()):
            plane = int.from_bytes(np.packbits((times >> digit) & 1, bitorder="little").tobytes(), "little")
            total += np.array([(bits & plane).bit_count() for bits in relatives]) * float(1 << digit)
        return total

    @cached_property
    def anchored(self) -> bool:
        """Whether position numbers matter, so that a line may not be shifted or closed up."""
        return bool(self.fixed_positions or self.home)

    @cached_property
    def tools_matter(self) -> bool:
        used = {tool for ways in self.ways for way in ways for tool in way.tools}
        priced = self.goal.minimise == "cost"
        return any(self.tools[t].available < UNLIMITED or (priced and self.tools[t].cost) for t in used)

    @cached_property
    def needing(self) -> list[list[int]]:
        """By tool, the tasks that cannot do without it."""
        users: list[list[int]] = [[] for _ in self.tools]
        for j, ways in enumerate(self.ways):
            for tool in ways[0].tools if ways else ():
                if all(tool in way.tools for way in ways):
                    users[tool].append(j)
        return users

    @cached_property
    def blocks(self) -> list[list[int]]:
        """Tasks of a line that must share a station: by a together list, or for the only unit of a tool."""
        lone = [users for users, tool in zip(self.needing, self.tools, strict=True) if tool.available == 1]
        by_line = [[j for j in users if self.line[j] == h] for users in lone for h in range(len(self.project.lines))]
        return _merged(self.together + by_line)

    def copies_for(self, task: int, capacity: int) -> int:
        """The copies that the task needs by itself, or the most that any crew may have."""
        if self.most_copies == 1:
            return 1
        return max(1, min(self.most_copies, -(-max(self.ways[task][self.quickest[task]].times) // capacity)))

    def walk_to(self, place: int) -> int:
        return self.walks[self.workplaces[place].line]

    def may_stay(self, task: int) -> bool:
        """Whether the task has a home that is still open to it."""
        position, place = self.home.get(task, (0, -1))
        within = position <= (self.goal.max_positions or position)
        return within and place in self.places[task] and self.pin[task] in (0, position)

    def cycle_time_of(self, capacity: int) -> Decimal:
        """A bound on the first line's cycle time, for a balance that needs so many units."""
        # Copies can share work out in parts of a unit.
        return self.clock.least_for((capacity - 1) * self.unit + 1 if self.most_copies > 1 else capacity * self.unit)

    def capacity_at(self, cycle_time: Decimal) -> int:
        """The units that a cycle time of the first line holds on every line; -1 for none at all."""
        if cycle_time <= 0:
            return -1
        return math.floor(Fraction(cycle_time) / self.clock.in_line_time(0, self.unit))


def _picked(models: list[int], times: Times) -> Times:
    return tuple([times[m] for m in models])


def _merged(lists: Iterable[list[int]]) -> list[list[int]]:
    unions: dict[int, set[int]] = {}
    for members in lists:
        union = set(members).union(*(unions.get(j, ()) for j in members))
        unions.update(dict.fromkeys(union, union))
    return [sorted(union) for j, union in unions.items() if j == min(union) and len(union) > 1]


def _closure(links: Sequence[Sequence[int]], order: Iterable[int]) -> list[int]:
    bits = [0] * len(links)
    for j in order:
        for other in links[j]:
            bits[j] |= bits[other] | 1 << other
    return bits

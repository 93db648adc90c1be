"""Drives the annealing kernel: to repair, to close a station or position, to cut cost or cycle, and to smooth."""

from collections import Counter

import numpy as np

from planner.model.numbers import scaled
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import UNLIMITED, Instance
from planner.solver.problem.plan import Plan, Step, station_count
from planner.solver.search.arrays import ints, zeros
from planner.solver.search.kernels import anneal as kernel
from planner.solver.search.kernels.anneal import Aim
from planner.solver.search.kernels.floor import Floor, Rules
from planner.solver.search.kernels.moves import LONGEST_MOVE, Diary
from planner.solver.search.kernels.shop import Shop

Spots = set[tuple[int, int]]
"""Positions and workplaces."""
_ANY_COST = 2**62


def rules_of(instance: Instance) -> Rules:
    ways = [way for own in instance.ways for way in own]
    # The assistant (tool 0) and the equipment keep to their own columns, so that a move can swap like for like.
    tools = [(0 if 0 in way.tools else -1, max(way.tools, default=0) or -1) for way in ways]
    return Rules(
        mean=ints(way.mean for way in ways),
        tools=np.array(tools, dtype=np.int64),
        tool_cost=ints(tool.cost for tool in instance.tools),
        tool_limit=ints(tool.available for tool in instance.tools),
        tool_shared=ints(tool.shared for tool in instance.tools),
        station_cost=instance.station_cost,
        pin=ints(instance.pin),
        home=np.array([_home(instance, task) for task in range(instance.size)], dtype=np.int64),
    )


def _home(instance: Instance, task: int) -> tuple[int, int]:
    """A home that the task may no longer use has workplace -1: the task counts as moved wherever it is."""
    position, place = instance.home.get(task, (0, -1))
    return position, place if instance.may_stay(task) else -1


class Annealing:
    """Each method runs one round and offers what it finds."""

    def __init__(self, board: Scoreboard, shop: Shop, seed: int) -> None:
        self._board = board
        self._instance = board.instance
        self._shop = shop
        self._rules = rules_of(board.instance)
        self._random = np.random.default_rng(seed)
        self._rounds = 0
        self._typical = max(1.0, float(self._rules.mean.mean()))

    def step(self) -> None:
        """Work on the objective, or on any valid balance while there is none."""
        board, random = self._board, self._random
        if board.goal == "moves" and (board.best_plan or self._rounds % 2 == 0):
            self.move_less()
            return
        plan = self._starting_plan()
        self._rounds += 1
        if board.goal == "cost" and board.best_plan:
            self._cut_cost(plan)
            return
        by_cycle = board.goal == "cycle_time"
        stations, capacity = max(1, board.stations_to_try()), max(1, board.capacity_to_try())
        # Each round without a valid balance allows more room: more stations, or a longer cycle.
        room = 0 if board.best_plan else self._rounds
        if room and by_cycle:
            capacity = min(capacity, int(board.least_capacity() * (1 + 0.2 * room**2)))
        elif room:
            stations = min(stations, station_count(plan) + int(random.integers(0, 2 + room)))
        # Far too many stations are closed a few at a time; the board keeps each step as a near miss.
        if room:
            stations = max(stations, station_count(plan) - int(random.integers(0, 4)))
        by_cycle &= stations <= board.most_stations
        spare = int(random.integers(0, 2 + room))
        plan = self._with_gaps(plan, spare)
        aim = self._aim(kernel.SHORTEST_CYCLE if by_cycle else kernel.FEWEST_STATIONS, capacity, stations)
        self._run(
            plan,
            self._stations_to_close(plan, station_count(plan) - stations),
            aim._replace(first_will_do=not by_cycle),
            spare,
        )

    def _starting_plan(self) -> Plan:
        """Mostly the best. Under rules that the other searches ignore, their near misses are worth repairing too."""
        board = self._board
        plan = board.best_plan or board.near_plan
        if board.project_has_hard_rules and self._random.random() < 0.2:
            plan = board.near_plan or plan
        if board.instance.counts_moves and (board.best_plan is None or self._random.random() < 0.2):
            plan = board.stored_plan
        assert plan is not None
        return plan

    def shorten(self) -> None:
        """Empty one position, keeping the objective."""
        plan = self._board.best_plan
        assert plan is not None
        self._rounds += 1
        last = max(step.position for step in plan)
        position = last if self._instance.anchored else int(self._random.integers(1, last + 1))
        closing = {(position, place) for place in range(len(self._instance.workplaces))}
        self._run(plan, closing, self._tie_aim()._replace(first_will_do=not self._instance.home))

    def move_less(self) -> None:
        """Look for fewer moves, at no loss: by undoing some, or by starting again from the stored balance."""
        board, random = self._board, self._random
        plan = board.stored_plan if board.best_plan is None or random.random() < 0.6 else board.best_plan
        assert plan is not None
        self._rounds += 1
        aim = self._tie_aim()
        most_moves = max(0, aim.most_moves - 1) if board.best_plan else aim.most_moves
        aim = aim._replace(most_moves=most_moves, move_weight=aim.hot * random.uniform(0.5, 3))
        unstaffed = aim.stations - station_count(plan)
        self._run(
            plan, self._stations_to_close(plan, -unstaffed), aim, spare=int(board.goal == "moves" and unstaffed > 0)
        )

    def smooth(self) -> None:
        assert self._board.best_plan is not None
        aim = self._tie_aim()
        grain = (self._typical / aim.capacity) ** 2
        steps = min(400_000, 30 * self._instance.size**2, max(100_000, 1500 * self._instance.size))
        aim = aim._replace(
            evenness_weight=1 / grain,
            hot=0.05,
            cold=0.0005,
            steps=steps,
            overrun_weight=aim.overrun_weight * 30,
            breach_weight=30.0,
        )
        self._run(self._board.best_plan, set(), aim, length=max(step.position for step in self._board.best_plan))

    def _cut_cost(self, plan: Plan) -> None:
        board, random, instance = self._board, self._random, self._instance
        prices = [tool.cost for tool in instance.tools if tool.cost] or [instance.station_cost]
        stations = min(board.most_stations, max(1, station_count(plan) + int(random.choice([-1, 0, 0, 1]))))
        spare = int(stations > station_count(plan) or random.random() < 0.2)
        plan = self._with_gaps(plan, spare)
        aim = self._aim(kernel.LOWEST_COST, instance.capacity, stations)
        unit = max(1.0, float(np.mean(prices)))
        aim = aim._replace(
            cost_weight=1 / unit,
            adaptive=True,
            hot=10 ** random.uniform(-0.8, 0.1),
            cold=0.08,
            breach_weight=random.uniform(1.5, 5),
            overrun_weight=aim.overrun_weight * random.uniform(1, 3),
            steps=int(aim.steps * random.uniform(0.2, 1)),
        )
        self._run(plan, self._stations_to_close(plan, station_count(plan) - stations), aim, spare)

    def _aim(self, goal: int, capacity: int, stations: int) -> Aim:
        """Energies are in typical task times of overrun."""
        size, moves = self._instance.size, self._instance.goal.max_moves
        # A long line is valid only when all its stations are at once, so it must be cooled much further.
        length = max(1.0, size / 60)
        hot = 10 ** self._random.uniform(-1.5, -0.5) / length**0.5
        return Aim(
            goal=goal,
            capacity=capacity,
            stations=stations,
            most_moves=UNLIMITED if moves is None else moves,
            most_cost=_ANY_COST,
            cost_weight=0.0,
            move_weight=0.0,
            evenness_weight=0.0,
            overrun_weight=capacity / self._typical,
            breach_weight=self._random.uniform(0.2, 1),
            adaptive=False,
            hot=hot,
            cold=hot / (5 * length),
            steps=int(min(3e6, size * min(size, 40) * 10 * (1 + self._rounds))),
            first_will_do=False,
        )

    def _tie_aim(self) -> Aim:
        board, best = self._board, self._board.run.best
        stations = best.figures.stations if best and board.goal == "stations" else board.most_stations
        aim = self._aim(kernel.TIE_BREAKS, board.capacity_of_best(), stations)
        if best is None:
            return aim
        return aim._replace(
            most_moves=len(best.moves), most_cost=scaled(best.objective) if board.goal == "cost" else _ANY_COST
        )

    def _with_gaps(self, plan: Plan, count: int) -> Plan:
        """The plan with empty positions let in at random, where new stations can open."""
        length = max(step.position for step in plan)
        count = min(count, (self._instance.goal.max_positions or UNLIMITED) - length)
        if self._instance.anchored or count <= 0:
            return plan
        gaps = self._random.integers(1, length + 2, count).tolist()
        return [step._replace(position=step.position + sum(gap <= step.position for gap in gaps)) for step in plan]

    def _stations_to_close(self, plan: Plan, count: int) -> Spots:
        """Lightly loaded stations are the likelier choice, and those with pinned tasks are the last."""
        work: Counter[tuple[int, int]] = Counter()
        for task, position, _, desk, way in plan:
            pinned = bool(self._instance.pin[task])
            work[position, desk] += 1 + self._instance.ways[task][way].mean + pinned * 10 * self._instance.capacity
        chosen = set(sorted(work, key=lambda desk: work[desk] * self._random.uniform(0.3, 1))[: max(0, count)])
        return {(step.position, step.place) for step in plan if (step.position, step.desk) in chosen}

    def _run(self, plan: Plan, closing: Spots, aim: Aim, spare: int = 0, length: int = 0) -> None:
        instance, board = self._instance, self._board
        homes = [position for position, place in self._rules.home.tolist() if place >= 0]
        limit = instance.goal.max_positions or UNLIMITED
        used = max(step.position for step in plan)
        wanted = max([used, *instance.pin, *homes])
        positions = max(wanted, min(limit, wanted + spare * instance.anchored))
        places = range(len(instance.workplaces))
        closing = closing | {
            (q, place) for q in range(min(limit, length or limit) + 1, positions + 1) for place in places
        }
        diary = Diary(
            wanted=zeros(LONGEST_MOVE, 5),
            undo=zeros(LONGEST_MOVE, 5),
            touched=zeros(2 * LONGEST_MOVE + 1),
            saved_timing=np.zeros((2 * LONGEST_MOVE + 1, 3)),
            best=zeros(instance.size, 5),
            best_rank=np.full(4, np.inf),
        )
        floor = self._floor(plan, closing, positions)
        start = board.run.best

        def overtaken() -> bool:
            now = board.run.best
            return (
                aim.goal != kernel.LOWEST_COST
                and now is not None
                and (start is None or now.objective < start.objective)
            )

        with board.watching(overtaken) as halt:
            found = kernel.anneal(self._shop, self._rules, floor, aim, diary, ints(step.task for step in plan), halt)
        if found:
            steps = [Step(*row) for row in diary.best.tolist()]
            # With no waits the kernel ignores the order of work, and the tasks' numbers give one.
            board.offer(steps if instance.has_waits else sorted(steps))

    def _floor(self, plan: Plan, closing: Spots, positions: int) -> Floor:
        instance = self._instance
        size, places, models = instance.size, len(instance.workplaces), self._shop.time.shape[1]
        _, position, place, desk, way = np.array(sorted(plan), dtype=np.int64).T.copy()
        is_closing, joined, used = np.zeros((3, positions + 1, places), dtype=np.bool_)
        for spot in closing:
            is_closing[spot] = True
        used[position, place] = True
        joined[position[place != desk], desk[place != desk]] = True
        # An empty workplace is offered to the operator facing it, who can then reach it in one move.
        for w in np.flatnonzero(instance.pairs_next).tolist():
            free = ~(joined[:, w + 1] | joined[:, max(0, w - 1)] | is_closing[:, w] | is_closing[:, w + 1])
            joined[:, w] |= free & ~(used[:, w] & used[:, w + 1]) & (self._random.random(positions + 1) < 0.7)
        ring = np.arange(size + positions + 1)
        return Floor(
            position=position,
            place=place,
            way=way + self._shop.ways_from[:-1],
            later=ring,
            sooner=ring.copy(),
            joined=joined,
            closing=is_closing,
            desk=zeros(size) - 1,
            tasks_at=zeros(positions + 1, places),
            tool_users=np.zeros((positions + 1, places, len(instance.tools)), dtype=np.int32),
            tool_units=zeros(len(instance.tools)),
            totals=zeros(6),
            timing=np.zeros((positions + 1, 3)),
            ends=zeros(size, models),
            last_at=zeros(places),
            loads=zeros(places, models + 1),
            group_last=zeros(instance.group_count, 2) - 1,
            dice=self._random.integers(0, 2**63, 1),
        )

"""Runs the annealing kernel once: lays a plan out as a floor, and offers what comes of it."""

import numpy as np

from planner.model.evaluation import Evaluation
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import UNLIMITED, Instance, Ints
from planner.solver.problem.matching import staffed
from planner.solver.problem.plan import Plan, Spot, Step, length_of, starting_together
from planner.solver.search import tuning
from planner.solver.search.arrays import ints, ragged, zeros
from planner.solver.search.kernels.aim import LOWEST_COST, Aim
from planner.solver.search.kernels.anneal import anneal
from planner.solver.search.kernels.breaches import Rules
from planner.solver.search.kernels.diary import LONGEST_MOVE, Diary
from planner.solver.search.kernels.floor import Floor
from planner.solver.search.kernels.shop import Shop

Spots = set[Spot]


def rules_of(instance: Instance, stored: Plan) -> Rules:
    ways = [way for own in instance.ways for way in own]
    # The assistant (tool 0) and the equipment keep to their own columns, so that a move can swap like for like.
    tools = [(0 if 0 in way.tools else -1, max(way.tools, default=0) or -1) for way in ways]
    users: list[list[int]] = [[] for _ in instance.tools]
    for task, own in enumerate(instance.ways):
        for tool in {tool for way in own for tool in way.tools}:
            users[tool].append(task)
    followed = [
        own if tool.available < len(own) <= tuning.MOST_FOLLOWED_USERS else []
        for own, tool in zip(users, instance.tools, strict=True)
    ]
    seats = {step.task: step.place for step in stored}
    users_from, all_users = ragged([*followed, []])
    return Rules(
        mean=ints(way.mean for way in ways),
        tools=np.array(tools, dtype=np.int64),
        tool_cost=ints(tool.cost for tool in instance.tools),
        tool_limit=ints(tool.available for tool in instance.tools),
        tool_shared=ints(tool.shared for tool in instance.tools),
        users_from=users_from,
        users=all_users,
        station_cost=instance.station_cost,
        pin=ints(instance.pin),
        home=np.array([_home(instance, task, seats.get(task, -1)) for task in range(instance.size)], dtype=np.int64),
        worker_time=_worker_times(instance),
        posts=ints(
            number
            for worker, (position, places) in instance.posts.items()
            for number in (worker, position, sum(1 << place for place in places))
        ).reshape(-1, 3),
    )


def _worker_times(instance: Instance) -> Ints:
    """With -1 for "cannot". A worker's mean only serves to even out loads, so it leaves out the models' shares."""
    width = max(instance.models)
    table = zeros(len(instance.workers), sum(map(len, instance.ways)), width + 1) - 1
    for number, way in enumerate(way for own in instance.ways for way in own):
        for worker, times in enumerate(way.by_worker):
            if times:
                table[worker, number] = *times, *times[:1] * (width - len(times)), sum(times) // len(times)
    return table


def _home(instance: Instance, task: int, seat: int) -> tuple[int, int, int]:
    """A home that the task may no longer use has no seats: the task counts as moved wherever it is."""
    position, place = instance.home.get(task, (0, -1))
    seats = sum(1 << w for w in instance.places[task] if instance.first_seat[w] == place)
    return position, seats * instance.may_stay(task), seat if seat >= 0 and seats >> seat & 1 else place


class Annealer:
    def __init__(self, board: Scoreboard, shop: Shop, random: np.random.Generator) -> None:
        self._board = board
        self._instance = board.instance
        self._shop = shop
        self._rules = rules_of(board.instance, board.stored_plan or [])
        self._random = random
        self.typical_time = max(1.0, float(self._rules.mean.mean()))

    def run(self, plan: Plan, closing: Spots, aim: Aim, *, spare: int = 0, length: int = 0) -> Evaluation | None:
        """What it offered. `spare` positions are added at the end, and any beyond `length` are emptied."""
        instance, board = self._instance, self._board
        homes = [position for position, seats, _ in self._rules.home.tolist() if seats]
        limit = instance.goal.max_positions or UNLIMITED
        wanted = max([length_of(plan), *instance.fixed_positions, *homes])
        positions = max(wanted, min(limit, wanted + spare * instance.anchored))
        beyond = range(min(limit, length or limit) + 1, positions + 1)
        closing = closing | {(q, w) for q in beyond for w in range(len(instance.workplaces))}
        floor = self._floor(staffed(instance, plan, aim.capacity, closing), closing, positions)
        diary = Diary(
            wanted=zeros(LONGEST_MOVE, 5),
            undo=zeros(LONGEST_MOVE, 5),
            changes=zeros(2, 6),
            saved_copies=zeros(2, len(instance.workplaces)),
            touched=zeros(2 * LONGEST_MOVE + 2),
            saved_timing=np.zeros((2 * LONGEST_MOVE + 2, 4)),
            best=zeros(instance.size, 6 + floor.staff.shape[2]),
            best_rank=np.full(6, np.inf),
        )
        start = board.run.best

        def overtaken() -> bool:
            now = board.run.best
            return aim.goal != LOWEST_COST and now is not None and (start is None or now.objective < start.objective)

        rules = self._rules._replace(station_cost=0) if aim.goal == LOWEST_COST else self._rules
        never = aim.capacity * instance.most_copies + 1
        rules = rules._replace(
            worker_time=np.where(rules.worker_time < 0, never, np.minimum(rules.worker_time, 2 * never))
        )
        with board.watching(overtaken) as halt:
            found = anneal(self._shop, rules, floor, aim, diary, ints(step.task for step in plan), halt)
        # While nothing is valid, a round that failed may still be the nearest miss.
        if not found and board.run.best:
            return None
        steps = [Step(j, q, w, desk, way, k, tuple(staff[:k])) for j, q, w, desk, way, k, *staff in diary.best.tolist()]
        # With no waits the kernel ignores the order of work, and the tasks' numbers give one.
        return board.offer(starting_together(instance, steps) if instance.has_waits else sorted(steps))

    def _floor(self, plan: Plan, closing: Spots, positions: int) -> Floor:
        instance = self._instance
        size, places, models = instance.size, len(instance.workplaces), self._shop.time.shape[1]
        _, position, place, desk, way, heads = np.array([step[:6] for step in sorted(plan)], dtype=np.int64).T.copy()
        is_closing, joined, used = np.zeros((3, positions + 1, places), dtype=np.bool_)
        for spot in closing:
            is_closing[spot] = True
        used[position, place] = True
        joined[position[place != desk], desk[place != desk]] = True
        on_piece = np.ones((positions + 1, len(instance.pieces)), dtype=np.int64)
        on_piece[position, self._shop.piece[place]] = on_piece[position, self._shop.piece[desk]] = heads
        copies = np.ascontiguousarray(on_piece[:, self._shop.piece])
        # An empty workplace is offered to the operator facing it, who can then reach it in one move.
        for w in np.flatnonzero(instance.pairs_next).tolist():
            free = ~(joined[:, w + 1] | joined[:, max(0, w - 1)] | is_closing[:, w] | is_closing[:, w + 1])
            free &= copies[:, w] == copies[:, w + 1]
            joined[:, w] |= (
                free & ~(used[:, w] & used[:, w + 1]) & (self._random.random(positions + 1) < tuning.JOINED_AT_START)
            )
        staff = zeros(positions + 1, places, instance.most_copies * bool(instance.workers))
        for step in plan if instance.workers else ():
            own = step.place - (step.place > 0 and joined[step.position, step.place - 1])
            staff[step.position, own, : len(step.workers)] = step.workers
        ring = np.arange(size + positions + 1)
        return Floor(
            position=position,
            place=place,
            way=way + self._shop.ways_from[:-1],
            later=ring,
            sooner=ring.copy(),
            joined=joined,
            copies=copies,
            staff=staff,
            uses=zeros(len(instance.workers)),
            times=zeros(size, models + 1),
            closing=is_closing,
            desk=zeros(size) - 1,
            tasks_at=zeros(positions + 1, places),
            tool_users=np.zeros((positions + 1, places, len(instance.tools)), dtype=np.int32),
            tool_units=zeros(len(instance.tools)),
            choices=zeros(tuning.MOST_PARTNERS, 3),
            totals=zeros(8),
            work_at=zeros(positions + 1, places),
            tool_strays=zeros(len(instance.tools)),
            sites=zeros(tuning.MOST_FOLLOWED_USERS, 4),
            weight=np.ones((positions + 1, places)),
            timing=np.zeros((positions + 1, 4)),
            ends=zeros(size, models),
            timed=np.zeros(size, dtype=np.bool_),
            first_at=zeros(places),
            last_at=zeros(places),
            loads=zeros(places, models + 1),
            borne=zeros(places, len(instance.burdens)),
            permits=zeros(len(instance.pieces)),
            group_last=zeros(instance.group_count, 2) - 1,
            dice=self._random.integers(0, 2**63, 1),
        )

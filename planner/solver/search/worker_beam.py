"""Fills one station after another, each with a worker and a load, and keeps the most promising partial lines.

It sees one straight line with its times and precedence. Each failure widens the beam and draws new weights. This
module prepares the passes; `kernels/workers.py` runs them.
"""

from functools import cache

import numpy as np

from planner.model.precedence import work_order
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import Instance, Ints
from planner.solver.problem.plan import Plan, Step, mirrored
from planner.solver.problem.worker_weights import worker_weights
from planner.solver.search import tuning
from planner.solver.search.arrays import hash_keys, ints, ragged, zeros
from planner.solver.search.kernels.beam import Beam, bytes_per_width, new_beam, path_to
from planner.solver.search.kernels.workers import Question, Scratch, search_workers
from planner.solver.search.targets import Targets


class _Direction:
    """The line's tasks as they are met from one of its ends."""

    def __init__(self, instance: Instance, *, backward: bool) -> None:
        self.backward = backward
        self.name = f"worker beam wins {'backward' if backward else 'forward'}"
        needs, frees = (instance.after, instance.before) if backward else (instance.before, instance.after)
        work = instance.work_ahead if backward else instance.work_behind
        self.tasks = work_order(needs, frees, (-work).tolist())
        """In the kernel's numbering."""
        number = {task: n for n, task in enumerate(self.tasks)}
        self.needs = ragged([[number[other] for other in needs[task]] for task in self.tasks])
        self.behind = work[self.tasks] / max(1.0, work.max())


class WorkerBeam:
    def __init__(self, board: Scoreboard, seed: int, *, backward: bool) -> None:
        """`backward` is how it begins. Later it mostly builds from the end that has given the latest balances."""
        self._board = board
        self._instance = instance = board.instance
        self._random = np.random.default_rng(seed)
        self._targets = Targets(board, "worker beam")
        self._directions = [_Direction(instance, backward=own) for own in (backward, not backward)]
        related = (
            (ahead | behind).bit_count() for ahead, behind in zip(instance.leaders, instance.followers, strict=True)
        )
        self._related = ints(related) / instance.size
        """By task, the share of the others that must come before or after it."""
        self._weights = cache(lambda capacity: worker_weights(instance.worker_times, capacity))
        self._bits = instance.size + len(instance.workers)
        self._seconds_per_width = 0.0

    def step(self) -> None:
        board, targets, run = self._board, self._targets, self._board.run
        stations, capacity = targets.next()
        width, direction = self._width(stations), self._direction()
        # The bound is far below the best here, so wide beams are kept for beating the best.
        if board.goal == "cycle_time" and targets.level >= tuning.BISECTING_LEVELS and not targets.met_invalid:
            if self._random.random() < tuning.BOUNDING_CHANCE:
                width = max(1, width // tuning.BOUNDING_NARROWER)
            else:
                capacity = max(capacity, board.capacity_to_try())
        question, workers = self._question(direction, capacity, width)
        beam, began = new_beam(self._bits, stations + 1, width), run.elapsed
        with board.watching(lambda: not targets.is_open(stations, capacity)) as halt:
            slot = search_workers(question, self._scratch(beam), beam, halt)
        if not halt[0] and capacity == board.capacity_to_try():
            self._seconds_per_width = (run.elapsed - began) / width
        if slot >= 0:
            if not board.offer(self._plan(direction, beam, slot, workers)).valid:
                targets.found_invalid(slot // width, capacity)
            for own in self._directions:
                run.progress[own.name] = run.progress.get(own.name, 0) // 2 + tuning.WIN_CREDIT * (own is direction)
        elif not (beam.dropped[0] or self._instance.is_u):
            targets.ruled_out(stations, capacity)
        elif not halt[0]:
            targets.failed(capacity)

    def _width(self, stations: int) -> int:
        """A pass that the time limit cuts short is wasted, so the last one is made to fit."""
        run = self._board.run
        most = tuning.BEAM_MEMORY / run.settings.workers / bytes_per_width(self._bits, stations + 1)
        if self._seconds_per_width and not run.settings.effort:
            most = min(most, tuning.LAST_PASS * run.remaining / self._seconds_per_width)
        return max(1, int(min(most, tuning.FIRST_WIDTH * 2 ** min(60, self._targets.level))))

    def _direction(self) -> _Direction:
        if self._targets.level < tuning.BISECTING_LEVELS:
            return self._directions[0]
        own, other = (1 + self._board.run.progress.get(direction.name, 0) for direction in self._directions)
        return self._directions[self._random.random() * (own + other) > own]

    def _question(self, direction: _Direction, capacity: int, width: int) -> tuple[Question, Ints]:
        """Also returns the workers in the kernel's numbering."""
        random, times = self._random, self._instance.worker_times[:, direction.tasks]
        times = np.where((times < 0) | (times > capacity), capacity + 1, times)
        shares, weight = times / capacity, self._weights(capacity)
        # Where each worker is good at other things, the best bound makes a poor guide, and even weights a better one.
        priced = shares * weight[:, None]
        variety = 1 - priced.min(axis=0).sum() / max(1e-12, priced.mean(axis=0).sum())
        weight = weight ** max(0.0, 1 - variety * random.uniform(*tuning.EVENING))
        workers = np.argsort(-weight, kind="stable")
        weight, times, priced = weight[workers], times[workers], shares[workers] * weight[workers, None]
        price = np.where(times > capacity, np.inf, priced).T
        # The more a task is tied to others, the less likely it is to get its best worker.
        least = priced.min(axis=0)
        fee = random.uniform(*tuning.TIED_FEE) * self._related[direction.tasks] * (priced.mean(axis=0) - least)
        fee += least * random.uniform(*tuning.URGENCY) * (direction.behind + least)
        latest: dict[bytes, int] = {}
        twins = []
        for worker, row in enumerate(times):
            twins.append(latest.get(row.tobytes(), -1))
            latest[row.tobytes()] = worker
        question = Question(
            capacity,
            np.ascontiguousarray(times),
            *direction.needs,
            weight=weight,
            twin=ints(twins),
            ranking=np.ascontiguousarray(np.argsort(price, axis=1, kind="stable")),
            price=np.ascontiguousarray(np.sort(price, axis=1)),
            fee=fee,
            doubt=random.uniform(*tuning.DOUBT),
            most_doubt=random.uniform(*tuning.MOST_DOUBT) * float(weight.mean()),
            key=hash_keys(self._bits),
            steps=tuning.FIRST_STEPS + tuning.WORKER_STEPS_PER_WIDTH * width,
        )
        return question, workers

    def _scratch(self, beam: Beam) -> Scratch:
        size = self._instance.size
        return Scratch(
            done=zeros(beam.done.shape[1]),
            left=zeros(size),
            best=zeros(size, 3),
            prices=np.zeros((size, 3)),
            reach=zeros(size),
            items=zeros(size),
            worth=np.zeros((2, size)),
            table=np.zeros((size + 1, tuning.KNAPSACK_ROOMS)),
            taken=zeros(size + 1),
            least=zeros(size + 1),
            gained=np.zeros((2, size + 1)),
        )

    def _plan(self, direction: _Direction, beam: Beam, last: int, workers: Ints) -> Plan:
        instance, plan = self._instance, []
        for position, slot in enumerate(path_to(beam, last), start=1):
            added = beam.done[slot] ^ beam.done[beam.parent[slot]]
            *tasks, bit = np.flatnonzero(np.unpackbits(added.view(np.uint8), bitorder="little")).tolist()
            worker = int(workers[bit - instance.size])
            for task in (direction.tasks[n] for n in tasks):
                able = ((times, way) for way, own in enumerate(instance.ways[task]) if (times := own.by_worker[worker]))
                plan.append(Step(task, position, 0, 0, min(able)[1], 1, (worker,)))
        return mirrored(plan) if direction.backward else plan

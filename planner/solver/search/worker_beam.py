"""Fills one station after another, each with a worker and a load, and keeps the most promising partial lines.

It sees one straight line with its times and precedence. Each failure widens the beam and varies its taste. This
module prepares the passes; `kernels/workers.py` runs them.
"""

from functools import cache

import numpy as np

from planner.model.precedence import work_order
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import Ints
from planner.solver.problem.plan import Plan, Step, mirrored
from planner.solver.problem.worker_weights import worker_weights
from planner.solver.search import tuning
from planner.solver.search.arrays import hash_keys, ints, ragged, zeros
from planner.solver.search.kernels.beam import Beam, bytes_per_width, new_beam, path_to
from planner.solver.search.kernels.workers import Desk, Roll, search_workers
from planner.solver.search.targets import Targets


class WorkerBeam:
    def __init__(self, board: Scoreboard, seed: int, *, backward: bool) -> None:
        self._board = board
        self._instance = instance = board.instance
        self._random = np.random.default_rng(seed)
        self._backward = backward
        self._targets = Targets(board, "worker beam")
        needs, frees, work = (
            (instance.after, instance.before, instance.work_ahead)
            if backward
            else (instance.before, instance.after, instance.work_behind)
        )
        self._tasks = work_order(needs, frees, (-work).tolist())
        """In the kernel's numbering."""
        number = {task: n for n, task in enumerate(self._tasks)}
        self._needs = ragged([[number[other] for other in needs[task]] for task in self._tasks])
        self._times = instance.worker_times[:, self._tasks]
        self._behind = work[self._tasks] / max(1.0, work.max())
        self._weights = cache(lambda capacity: worker_weights(self._times, capacity))
        self._bits = instance.size + len(instance.workers)

    def step(self) -> None:
        board, targets = self._board, self._targets
        stations, capacity = targets.next()
        most = tuning.BEAM_MEMORY / board.run.settings.workers / bytes_per_width(self._bits, stations + 1)
        width = max(1, int(min(most, 2 * 2 ** min(60, targets.level))))
        roll, workers = self._roll(capacity, width)
        beam = new_beam(self._bits, stations + 1, width)
        with board.watching(lambda: not targets.is_open(stations, capacity)) as halt:
            slot = search_workers(roll, self._desk(beam), beam, halt)
        if slot >= 0:
            if not board.offer(self._plan(beam, slot, workers)).valid:
                targets.found_invalid(slot // width, capacity)
        elif not (beam.dropped[0] or self._instance.is_u):
            targets.ruled_out(stations, capacity)
        elif not halt[0]:
            targets.failed(capacity)

    def _roll(self, capacity: int, width: int) -> tuple[Roll, Ints]:
        """Also returns the workers in the kernel's numbering."""
        random = self._random
        weight = self._weights(capacity) ** random.uniform(*tuning.WEIGHT_POWER)
        workers = np.argsort(-weight, kind="stable")
        weight, times = weight[workers], self._times[workers]
        times = np.where((times < 0) | (times > capacity), capacity + 1, times)
        price = np.where(times > capacity, np.inf, times / capacity * weight[:, None]).T
        latest: dict[bytes, int] = {}
        twins = []
        for worker, row in enumerate(times):
            twins.append(latest.get(row.tobytes(), -1))
            latest[row.tobytes()] = worker
        roll = Roll(
            capacity,
            np.ascontiguousarray(times),
            *self._needs,
            weight=weight,
            twin=ints(twins),
            ranking=np.ascontiguousarray(np.argsort(price, axis=1, kind="stable")),
            price=np.ascontiguousarray(np.sort(price, axis=1)),
            bias=1 + random.uniform(*tuning.URGENCY) * self._behind,
            doubt=random.uniform(*tuning.DOUBT),
            most_doubt=random.uniform(*tuning.MOST_DOUBT) * float(weight.mean()),
            key=hash_keys(self._bits),
            steps=2000 + 50 * width,
        )
        return roll, workers

    def _desk(self, beam: Beam) -> Desk:
        size = self._instance.size
        return Desk(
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

    def _plan(self, beam: Beam, last: int, workers: Ints) -> Plan:
        instance, plan = self._instance, []
        for position, slot in enumerate(path_to(beam, last), start=1):
            added = beam.done[slot] ^ beam.done[beam.parent[slot]]
            *tasks, bit = np.flatnonzero(np.unpackbits(added.view(np.uint8), bitorder="little")).tolist()
            worker = int(workers[bit - instance.size])
            for task in (self._tasks[n] for n in tasks):
                able = ((times, way) for way, own in enumerate(instance.ways[task]) if (times := own.by_worker[worker]))
                plan.append(Step(task, position, 0, 0, min(able)[1], 1, (worker,)))
        return mirrored(plan) if self._backward else plan

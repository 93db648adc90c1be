"""Who works where, and so how long each task takes (rule 14)."""

from collections import defaultdict

from ortools.sat.python.cp_model import IntVar, LinearExpr

from planner.solver.exact.running import Expression, Reader
from planner.solver.exact.variables import Variables
from planner.solver.problem.plan import Spot

Job = tuple[int, int]
"""A task's way and workpiece."""


class Staff:
    def __init__(self, v: Variables) -> None:
        self._v = v
        self._workers = range(len(v.instance.workers))
        self._serves = {spot: [v.model.new_bool_var("") for _ in self._workers] for spot in v.at}
        self.does: list[dict[Job, dict[int, IntVar]]] = []
        """By task, job and worker."""
        self._one_station_each()
        self._posts()
        for task in range(v.instance.size):
            self._share_out(task)
        if not v.copies:
            self._loads()

    def at(self, spot: Spot, value: Reader) -> tuple[int, ...]:
        return tuple(worker for worker, serves in enumerate(self._serves[spot]) if value(serves))

    def _one_station_each(self) -> None:
        v, model = self._v, self._v.model
        for spot, serves in self._serves.items():
            model.add(LinearExpr.sum(serves) == v.heads[spot])
        for worker in self._workers:
            stations = []
            for (q, w), serves in self._serves.items():
                stations.append(serves[worker])
                if (joined := v.joined.get((q, w))) is not None:
                    # Someone who serves both places of a pair is counted at the second.
                    stations[-1] = model.new_bool_var("")
                    model.add_bool_or(stations[-1], joined, ~serves[worker])
                    model.add(serves[worker] == self._serves[q, w + 1][worker]).only_enforce_if(joined)
            model.add_at_most_one(stations)

    def _posts(self) -> None:
        for worker, (q, places) in self._v.instance.posts.items():
            self._v.model.add_bool_or(self._serves[q, w][worker] for w in places if (q, w) in self._serves)

    def _share_out(self, task: int) -> None:
        v, model, instance = self._v, self._v.model, self._v.instance
        jobs: dict[Job, list[IntVar]] = defaultdict(list)
        does: dict[Job, dict[int, IntVar]] = {}
        for _, q, w, way, chosen in v.options[task]:
            job = way, instance.piece[w]
            jobs[job].append(chosen)
            if job not in does:
                able = instance.ways[task][way].by_worker
                does[job] = {worker: model.new_bool_var("") for worker in self._workers if able[worker]}
            for worker, serves in enumerate(self._serves[q, w]):
                if (doing := does[job].get(worker)) is None:
                    model.add_bool_or(~chosen, ~serves)
                    continue
                model.add_bool_or(~chosen, ~serves, doing)
                model.add_bool_or(~chosen, ~doing, serves)
                # Implied. It lets a worker with one place settle the task's.
                model.add_bool_or(~doing, ~serves, chosen, *self._pairs_at(q, w))
        for job, workers in does.items():
            doers, is_chosen = LinearExpr.sum(list(workers.values())), LinearExpr.sum(jobs[job])
            model.add(is_chosen <= doers)
            model.add(doers <= instance.most_copies * is_chosen)
        self.does.append(does)

    def _pairs_at(self, position: int, place: int) -> list[IntVar]:
        return [self._v.joined[pair] for pair in ((position, place - 1), (position, place)) if pair in self._v.joined]

    def _loads(self) -> None:
        """Each of a worker's workpieces may hold its slowest model."""
        v, instance = self._v, self._v.instance
        for worker in self._workers:
            work: dict[int, list[tuple[tuple[int, ...], IntVar]]] = defaultdict(list)
            for ways, does in zip(instance.ways, self.does, strict=True):
                for (way, piece), workers in does.items():
                    if times := ways[way].by_worker[worker]:
                        work[piece].append((times, workers[worker]))
            loads = [v.model.new_int_var(0, v.longest, "") for _ in work]
            for load, own in zip(loads, work.values(), strict=True):
                for column in zip(*(times for times, _ in own), strict=True):
                    v.model.add(LinearExpr.weighted_sum([doing for _, doing in own], column) <= load)
            v.model.add(LinearExpr.sum(loads) <= v.capacity)

    def times(self, task: int, models: tuple[int, ...], *, exact: bool = False) -> list[tuple[int, IntVar]]:
        """What each worker would take with these models on the workpieces, and whether they do the task."""
        ways = (self._v.instance.exact_ways if exact else self._v.instance.ways)[task]
        return [
            (times[models[piece]], doing)
            for (way, piece), workers in self.does[task].items()
            for worker, doing in workers.items()
            if (times := ways[way].by_worker[worker])
        ]

    def time_of(self, task: int, models: tuple[int, ...]) -> Expression:
        """The longest of its workers' times."""
        model, each = self._v.model, [time * doing for time, doing in self.times(task, models)]
        time = model.new_int_var(0, self._v.longest, "")
        if self._v.copies:
            model.add_max_equality(time, [0, *each])
        else:
            model.add(time == LinearExpr.sum(each))
        return time

"""Keeps what the operators of a running line know: their stations, the order of their tasks, and their ways."""

import dataclasses
import random
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise

from planner.model.change_order import longest_rising
from planner.model.evaluation import Evaluation, evaluate
from planner.model.precedence import work_order
from planner.model.project import Assignment, Balance, TaskKey, replace
from planner.model.schedule import Crew
from planner.model.simultaneous import gathered
from planner.model.stations import Job
from planner.model.timing import Timing
from planner.solver.finishing.posts import strangers, with_old_posts

_TRIES_PER_TASK = 25
"""Shifts that a crew's order gets before one more of its tasks is allowed out of turn."""


class Routine:
    """Compares balances with the stored one. Their stations must have its numbers; see `continuity.succeeding`."""

    def __init__(self, home: Balance) -> None:
        self._was = {a.key: a for a in home.assignments}
        self._turn = {key: turn for turn, key in enumerate(self._was)}
        self._posts = {name: number for number, setup in home.setups.items() for name in setup.workers}

    def upsets(self, evaluation: Evaluation) -> int:
        """What changes without being a move: a task's alternative, its operator or its turn, and a worker's station."""
        pairs = [(self._was[key], job.assignment) for key, job in evaluation.timing.jobs.items() if key in self._was]
        handed_over = sum(old.place == new.place and old.station != new.station for old, new in pairs)
        reordered = self.reordered(evaluation.timing.jobs.values())
        posts = strangers(evaluation, self._posts) if self._posts else 0
        return posts + handed_over + reordered + sum(_way(old) != _way(new) for old, new in pairs)

    def touched(self, evaluation: Evaluation) -> int:
        """The operators whose set of tasks changes."""
        pairs = ((self._was.get(key), job.assignment.station) for key, job in evaluation.timing.jobs.items())
        return len(
            {n for old, new in pairs if not (old and old.station == new) for n in (old.station if old else new, new)}
        )

    def reordered(self, order: Iterable[Job]) -> int:
        turns = ([self._turn[job.key] for job in jobs] for jobs in self.staying(order))
        return sum(len(own) - len(longest_rising(own)) for own in turns)

    def staying(self, order: Iterable[Job]) -> Iterable[list[Job]]:
        """For each station, the tasks that it had before."""
        stations: dict[int, list[Job]] = {}
        for job in order:
            if (old := self._was.get(job.key)) and old.station == job.assignment.station:
                stations.setdefault(old.station, []).append(job)
        return stations.values()

    def turn(self, job: Job) -> int:
        return self._turn.get(job.key, -1)

    def restored(self, valid: Evaluation, may_search: Callable[[], bool] = lambda: False) -> Balance:
        """The same tasks at the same stations, as valid and as good, and as near to the routine as can be found."""
        valid = self._with_old_ways(valid, may_search)
        if self._posts:
            valid = with_old_posts(valid, self._posts)
        crews = [_CrewOrder(self, valid.timing, crew) for crew in valid.timing.crews]
        orders = [crew.calmest(may_search) for crew in crews]
        if all(order == crew.jobs for order, crew in zip(orders, crews, strict=True)):
            return valid.balance
        return replace(valid.balance, assignments=tuple(job.assignment for order in orders for job in order))

    def _with_old_ways(self, valid: Evaluation, may_search: Callable[[], bool]) -> Evaluation:
        changed = {
            key: job.assignment.station
            for key, job in valid.timing.jobs.items()
            if (old := self._was.get(key)) and _way(old) != _way(job.assignment) and job.task.way(*_way(old))
        }
        # One task may need the unit or the time that another gives back, so the larger sets are tried first.
        sets = [{key for key in changed if changed[key] == station} for station in sorted(set(changed.values()))]
        for keys in (set(changed), *sets, *({key} for key in changed)):
            if keys := keys & changed.keys():
                trial = evaluate(valid.project, self._old_ways_for(valid.balance, keys))
                if trial.valid and trial.objective <= valid.objective:
                    valid, changed = trial, {key: changed[key] for key in changed.keys() - keys}
            if not may_search():
                break
        return valid

    def _old_ways_for(self, balance: Balance, keys: set[TaskKey]) -> Balance:
        def as_before(a: Assignment) -> Assignment:
            return replace(a, equipment=self._was[a.key].equipment, assistant=self._was[a.key].assistant)

        return replace(balance, assignments=tuple(as_before(a) if a.key in keys else a for a in balance.assignments))


def _way(assignment: Assignment) -> tuple[str | None, bool]:
    return assignment.equipment, assignment.assistant


class _CrewOrder:
    """The order of work in one crew. It affects no other crew, so each is restored by itself."""

    def __init__(self, routine: Routine, timing: Timing, crew: Crew) -> None:
        self._routine, self._timing, self._stations = routine, timing, crew.stations
        self.jobs = crew.jobs
        """In an order that is valid."""
        own = {(job.workpiece, job.task.id): job for job in self.jobs}
        self._links = [
            (own[job.workpiece, other], job)
            for job in self.jobs
            for other in job.task.predecessors
            if (job.workpiece, other) in own
        ]

    def calmest(self, may_search: Callable[[], bool]) -> list[Job]:
        """An order that fits the cycle, with as few tasks out of their old turn as can be found."""
        reordered = self._routine.reordered
        if not reordered(self.jobs):
            return self.jobs
        wanted = [self._gathered(self._in_old_order(rank)) for rank in (lambda job: job.order, self._routine.turn)]
        best = min([self.jobs, *(order for order in wanted if not self._overrun(order))], key=reordered)
        order = min(wanted, key=lambda order: (reordered(order), self._overrun(order)))
        dice, allowed = random.Random(0), 0
        while allowed < reordered(best) and may_search():
            order = self._shifted_to_fit(order, allowed, dice, may_search)
            if not self._overrun(order):
                best = min(best, order, key=reordered)
            allowed += 1
        return best

    def _gathered(self, order: list[Job]) -> list[Job]:
        if not any(job.simultaneous for job in order):
            return order
        return [self._timing.jobs[a.key] for a in gathered(self._timing.project, [job.assignment for job in order])]

    def _in_old_order(self, rank: Callable[[Job], int]) -> list[Job]:
        """Each station's tasks follow one another as before, wherever precedence allows. `rank` slots the rest in."""
        index = {job: j for j, job in enumerate(self.jobs)}
        before: list[list[int]] = [[] for _ in self.jobs]
        after: list[list[int]] = [[] for _ in self.jobs]
        habits = (pairwise(jobs) for jobs in self._routine.staying(sorted(self.jobs, key=self._routine.turn)))
        for n, (first, second) in enumerate([*self._links, *(pair for pairs in habits for pair in pairs)]):
            if n < len(self._links) or not _leads_to(after, index[second], index[first]):
                before[index[second]].append(index[first])
                after[index[first]].append(index[second])
        return [self.jobs[j] for j in work_order(before, after, list(map(rank, self.jobs)))]

    def _shifted_to_fit(
        self, order: list[Job], allowed: int, dice: random.Random, may_search: Callable[[], bool]
    ) -> list[Job]:
        """Shift one task at a time, never for the worse, towards a fit with no more than so many reordered."""
        excess, overrun = max(0, self._routine.reordered(order) - allowed), self._overrun(order)
        for _ in range(_TRIES_PER_TASK * len(order)):
            if not (excess or overrun) or not may_search():
                break
            trial = order.copy()
            job = trial.pop(dice.randrange(len(trial)))
            earliest = max((trial.index(first) + 1 for first, second in self._links if second is job), default=0)
            latest = min((trial.index(second) for first, second in self._links if first is job), default=len(trial))
            trial.insert(dice.randint(earliest, latest), job)
            if trial == order or (its_excess := max(0, self._routine.reordered(trial) - allowed)) > excess:
                continue
            if (standing := (its_excess, self._overrun(trial))) <= (excess, overrun):
                order, (excess, overrun) = trial, standing
        return order

    def _overrun(self, order: Sequence[Job]) -> int:
        """In ticks, over all stations. A simultaneous list that the order splits counts as a whole cycle."""
        if len(self._stations) == 1 and not (order[0].walk and len(self._stations[0].workplaces) > 1):
            return 0
        jobs = [dataclasses.replace(job, order=turn) for turn, job in enumerate(order)]
        crew = Crew(
            [
                dataclasses.replace(own, jobs=tuple(job for job in jobs if job.assignment.station == own.number))
                for own in self._stations
            ]
        )
        times = [self._timing.clock.binding(job.workplace.line, job.ticks) for job in jobs]
        cycle, lists = self._timing.clock.cycle, [own for own, _ in groupby(map(_list_of, jobs)) if own]
        torn = len(lists) - len(set(lists))
        return torn * cycle + sum(max(0, crew.latest(s.number, times)[0] - s.copies * cycle) for s in self._stations)


def _list_of(job: Job) -> tuple[str, ...]:
    return job.simultaneous and (job.key.line, *job.simultaneous)


def _leads_to(after: Sequence[Sequence[int]], start: int, end: int) -> bool:
    reached, pending = {start}, [start]
    while pending:
        further = set(after[pending.pop()]) - reached
        reached |= further
        pending += further
    return end in reached

"""The usable ways of doing each task, with their times in ticks of the exact clock."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from planner.model.clock import Clock
from planner.model.numbers import scaled
from planner.model.project import Alternative, Project, Resources, Task, Time
from planner.model.workers import worker_time

UNLIMITED = 10**9
Times = tuple[int, ...]
"""For each model of a line that can be the binding one."""


class Way(NamedTuple):
    times: Times
    """With workers, the least that any of them takes."""
    mean: int
    tools: tuple[int, ...]
    alternative: Alternative
    by_worker: tuple[Times | None, ...] = ()
    """For each worker who is present; None if they cannot do it, or not within the cycle."""

    @property
    def all_times(self) -> Iterable[Times]:
        return filter(None, self.by_worker) if self.by_worker else (self.times,)

    def changed(self, change: Callable[[Times], Times], mean: int) -> "Way":
        by_worker = tuple([times and change(times) for times in self.by_worker]) if self.by_worker else ()
        return Way(change(self.times), mean, self.tools, self.alternative, by_worker)


class Tool(NamedTuple):
    """Equipment, or the assistant, which counts like equipment that a station always shares."""

    name: str
    cost: int
    available: int
    shared: bool


def tools_of(resources: Resources | None) -> list[Tool]:
    """The assistant comes first."""
    if resources is None:
        return []
    listed = [("", resources.assistant_cost, resources.assistants, True)]
    listed += [(item.id, item.cost, item.available, resources.share_equipment) for item in resources.equipment]
    return [
        Tool(name, scaled(cost), UNLIMITED if most is None else most, shared) for name, cost, most, shared in listed
    ]


def usable_ways(project: Project, clock: Clock, tasks: Iterable[tuple[int, Task]]) -> Iterator[list[Way]]:
    """For each line index and task. A way is left out if it is too long, or if it lacks its tools or a worker."""
    tools, workers = tools_of(project.resources), project.present
    numbers = {tool.name: t for t, tool in enumerate(tools) if t}
    room = None if project.goal.minimise == "cycle_time" else clock.cycle * project.most_copies

    def timed(line: int, time: Time | None) -> tuple[Times, int] | None:
        if time is None:
            return None
        ticks = clock.per_model(line, time)
        times = clock.binding(line, ticks)
        return (times, clock.mean(line, ticks)) if room is None or max(times) <= room else None

    for line, task in tasks:
        ways = []
        for way in task.ways:
            needed = (0,) * (way.assistant and bool(tools)) + (
                (numbers[way.equipment],) if way.equipment in numbers else ()
            )
            if not all(tools[tool].available for tool in needed):
                continue
            if not project.workers:
                if standard := timed(line, way.time):
                    ways.append(Way(*standard, needed, way))
                continue
            each = [timed(line, worker_time(worker, task, way.time)) for worker in workers]
            if able := [own for own in each if own]:
                least = tuple(map(min, zip(*(times for times, _ in able), strict=True)))
                by_worker = tuple(own[0] if own else None for own in each)
                ways.append(Way(least, min(mean for _, mean in able), needed, way, by_worker))
        yield ways


def binding_models(ways: Iterable[Way]) -> tuple[list[int], dict[int, int]]:
    """Of one line: the models that no other is as slow as on every task, with the heaviest first; and for every
    model, the index of the one among those that stands in for it.
    """
    columns = list(zip(*(times for way in ways for times in way.all_times), strict=True))
    kept: list[int] = []
    stand_ins: dict[int, int] = {}
    for m in sorted(range(len(columns)), key=lambda m: -sum(columns[m])):
        slower = (n for n, other in enumerate(kept) if all(map(int.__le__, columns[m], columns[other])))
        stand_ins[m] = next(slower, len(kept))
        if stand_ins[m] == len(kept):
            kept.append(m)
    return kept or [0], stand_ins

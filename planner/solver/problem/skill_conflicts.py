"""Reasons why the workers who are present cannot staff the line, as far as they show without a search."""

from collections.abc import Iterator, Sequence

import numpy as np

from planner.model.errors import counted, listing
from planner.model.numbers import show
from planner.model.project import Project, Worker
from planner.model.readiness import least_time
from planner.model.workers import are_absent, can_do
from planner.solver.problem.instance import Instance

_MOST_TEAMS = 300
"""Sets of workers that are tried as the only ones who can do some tasks."""


def nobody_present(project: Project) -> str | None:
    return "every worker is absent." if project.workers and not project.present else None


def tasks_without_workers(instance: Instance) -> Iterator[str]:
    project = instance.project
    for j in (j for j, ways in enumerate(instance.ways) if project.workers and not ways):
        name, task, line = project.describe(instance.keys[j]), instance.tasks[j], project.lines[instance.line[j]]
        able, when = [worker for worker in project.workers if can_do(worker, task)], ""
        if project.goal.minimise != "cycle_time" and not all(worker.absent for worker in able):
            room, when = (line.cycle_time or 0) * instance.most_copies, " within the cycle"
            able = [worker for worker in able if least_time(line, task, [worker]) <= room]
        if not able:
            yield f"nobody can do {name}{when}."
        elif all(worker.absent for worker in able):
            who = {1: f"{able[0].id} is", 2: "both are"}.get(len(able), "all are")
            yield f"only {_names(able)} can do {name}{when}, and {who} absent."


def skill_conflicts(instance: Instance) -> Iterator[str]:
    if not instance.workers:
        return
    able, project = instance.worker_times >= 0, instance.project
    for worker, (position, places) in instance.posts.items():
        held = instance.workers[worker]
        assert held.held_at
        there = (j for j, own in enumerate(instance.places) if instance.pin[j] in (0, position) and {*own} & {*places})
        if position > (limit := instance.goal.max_positions or position):
            yield f"{held.id} is held at position {position}; {counted(limit, 'position')} allowed."
        elif not any(able[worker, j] for j in there):
            yield f"{held.id} is held at {project.describe_post(held.held_at)}, but can do no task there."
    for tasks in instance.together:
        if not able[:, tasks].all(axis=1).any():
            names, missed = _tasks(instance, tasks), _missed(instance, tasks)
            yield f"{names} must share a station, but nobody present can do them all{missed}."
    if instance.goal.minimise != "cycle_time":
        yield from _overworked_teams(instance)


def _overworked_teams(instance: Instance) -> Iterator[str]:
    able = instance.worker_times >= 0
    for team in sorted(np.unique(able.T, axis=0), key=np.count_nonzero)[:_MOST_TEAMS]:
        tasks = np.flatnonzero(~able[~team].any(axis=0)).tolist()
        work = int(instance.least_times[0, tasks].sum())
        if not team.all() and work > int(team.sum()) * instance.capacity:
            names = _names([worker for worker, member in zip(instance.workers, team, strict=True) if member])
            cycles = show(work * instance.unit / instance.clock.cycle, 2)
            yield (
                f"of those present, only {names} can do {_tasks(instance, tasks)}, which take {cycles} cycles"
                f"{_missed(instance, tasks)}."
            )


def _names(workers: Sequence[Worker]) -> str:
    return listing(worker.id for worker in workers)


def _tasks(instance: Instance, tasks: list[int]) -> str:
    if len(instance.project.lines) > 1 or len(tasks) == 1:
        return listing(instance.project.describe(instance.keys[j]) for j in tasks)
    return f"tasks {listing(instance.keys[j].task for j in tasks)}"


def _missed(instance: Instance, tasks: list[int]) -> str:
    absent = [w for w in instance.project.workers if w.absent and any(can_do(w, instance.tasks[j]) for j in tasks)]
    return f"; {are_absent(absent)}" if absent else ""

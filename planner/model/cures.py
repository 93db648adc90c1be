"""The three cures for tasks that are longer than the cycle. Each treats every such task at once."""

import math
from decimal import Decimal
from fractions import Fraction

from planner.model import edits
from planner.model.errors import InputError
from planner.model.limits import MAX_COPIES
from planner.model.numbers import round_up
from planner.model.project import Project, TaskKey, replace
from planner.model.readiness import least_time, spelled_out
from planner.model.regrouping import split_evenly


def cycles_needed(project: Project) -> dict[TaskKey, Fraction]:
    """The tasks that take more cycles than they themselves allow copies, and how many. The longest comes first."""
    needed = {}
    for line in spelled_out(project).lines if project.goal.minimise != "cycle_time" else ():
        for task in line.tasks if line.cycle_time else ():
            if (time := least_time(line, task, project.present)) > line.copies_allowed(task) * (line.cycle_time or 0):
                needed[TaskKey(line.id, task.id)] = Fraction(time) / Fraction(line.cycle_time or 1)
    return dict(sorted(needed.items(), key=lambda pair: -pair[1]))


def with_copies_allowed(project: Project) -> Project:
    copies = _parts(project, "duplicate its station")
    return edits.change_tasks(project, copies, lambda key, task: replace(task, max_copies=copies[key]))


def with_tasks_split(project: Project) -> Project:
    """Into the fewest equal parts that fit."""
    for key, parts in _parts(project, "split it").items():
        project = split_evenly(project, key, parts)
    return project


def cycle_times_needed(project: Project) -> dict[str, Decimal]:
    """By id, for each line whose cycle time must rise."""
    lines = (project.line(name) for name in dict.fromkeys(key.line for key in cycles_needed(project)))
    return {
        line.id: round_up(
            max(Fraction(least_time(line, t, project.present)) / line.copies_allowed(t) for t in line.tasks)
        )
        for line in lines
    }


def with_cycle_raised(project: Project) -> Project:
    for line, cycle_time in cycle_times_needed(project).items():
        project = edits.set_cycle_time(project, line, cycle_time)
    return project


def _parts(project: Project, cure: str) -> dict[TaskKey, int]:
    parts = {key: math.ceil(cycles) for key, cycles in cycles_needed(project).items()}
    for key, count in parts.items():
        if count > MAX_COPIES:
            raise InputError(
                f"{project.describe(key)} takes {count:,} cycles, too many to {cure}; check its time and the unit"
            )
    return parts

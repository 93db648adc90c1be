"""Refuses a task that is longer than the cycle, with each cure as a flag that can be pasted."""

import math
import re
from decimal import Decimal

from planner.model.cures import cycle_times_needed, cycles_needed
from planner.model.errors import InputError
from planner.model.limits import MAX_COPIES
from planner.model.numbers import show
from planner.model.project import Project
from planner.model.readiness import CURES, require_solvable, spelled_out, too_long


def refuse_long_tasks(project: Project) -> None:
    require_solvable(project)
    if fault := too_long(project):
        raise InputError(fault.removesuffix(CURES) + _cures(spelled_out(project)))


def _cures(project: Project) -> str:
    needed = cycle_times_needed(project)
    cycles = [_typed(needed.get(line.id) or line.cycle_time or max(needed.values())) for line in project.lines]
    raising = f"raise the cycle time (--cycle-time {' '.join(cycles if len(set(cycles)) > 1 else cycles[:1])})"
    copies = math.ceil(max(cycles_needed(project).values()))
    if copies > MAX_COPIES:
        return f"check its time and the unit, or {raising}"
    return f"duplicate its station (--max-copies {copies}), split the task (--split-long-tasks), or {raising}"


def _typed(number: Decimal) -> str:
    """The number as a flag's value. 1.250 becomes 1.2500, since some countries would read it as over a thousand."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", show(number))

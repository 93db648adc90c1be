"""Refuses a task that is longer than the cycle, with each cure as a flag or a keyword that can be pasted."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from planner.model.cures import cycle_times_needed, cycles_needed
from planner.model.errors import InputError
from planner.model.limits import MAX_COPIES
from planner.model.numbers import show
from planner.model.project import Project
from planner.model.readiness import CURES, require_solvable, spelled_out, too_long

Spelling = Callable[[str, Sequence[Decimal]], str]
"""How the user would write an option with its values."""


def refuse_long_tasks(project: Project, spell: Spelling) -> None:
    require_solvable(project)
    if fault := too_long(project):
        raise InputError(fault.removesuffix(CURES) + _cures(spelled_out(project), spell))


def _cures(project: Project, spell: Spelling) -> str:
    needed = cycle_times_needed(project)
    cycles = [needed.get(line.id) or line.cycle_time or max(needed.values()) for line in project.lines]
    raising = f"raise the cycle time ({spell('cycle_time', cycles if len(set(cycles)) > 1 else cycles[:1])})"
    copies = math.ceil(max(cycles_needed(project).values()))
    if copies > MAX_COPIES:
        return f"check its time and the unit, or {raising}"
    duplicating, splitting = spell("max_copies", [Decimal(copies)]), spell("split_long_tasks", [])
    return f"duplicate its station ({duplicating}), split the task ({splitting}), or {raising}"


def as_keyword(name: str, values: Sequence[Decimal]) -> str:
    numbers = ", ".join(map(show, values))
    return f"{name}=[{numbers}]" if len(values) > 1 else f"{name}={numbers or True}"


def as_flag(name: str, values: Sequence[Decimal]) -> str:
    return " ".join(["--" + name.replace("_", "-"), *map(_typed, values)])


def _typed(number: Decimal) -> str:
    """The number as a flag's value. 1.250 becomes 1.2500, since some countries would read it as over a thousand."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", show(number))

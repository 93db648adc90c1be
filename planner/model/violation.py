"""A broken rule, as data."""

from dataclasses import dataclass
from typing import Literal

from planner.model.project import TaskKey
from planner.model.stations import Job

Rule = Literal[
    "assignment",
    "workplace",
    "side",
    "station",
    "precedence",
    "cycle_time",
    "together",
    "apart",
    "pin",
    "alternative",
    "equipment",
    "assistants",
    "max_stations",
    "max_positions",
    "max_moves",
    "copies",
    "simultaneous",
    "station_limit",
    "staffing",
    "absent",
    "skill",
    "post",
]


@dataclass(frozen=True)
class Violation:
    """A broken rule as data, so that a message and a highlight always agree."""

    rule: Rule
    message: str
    tasks: tuple[TaskKey, ...] = ()
    stations: tuple[int, ...] = ()
    amount: float = 0
    """By how much a time or a count is exceeded."""


def about(rule: Rule, message: str, *jobs: Job, amount: float = 0) -> Violation:
    """A violation that points at these jobs and their stations."""
    stations = tuple(dict.fromkeys(job.assignment.station for job in jobs))
    return Violation(rule, message, tuple(job.key for job in jobs), stations, amount)

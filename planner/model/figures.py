"""The figures of a balance."""

import math
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from planner.model.project import Assignment, Balance, Resources
from planner.model.timing import Timing


@dataclass(frozen=True)
class Move:
    before: Assignment
    after: Assignment


@dataclass(frozen=True)
class Figures:
    """Times are per cycle, in the first line's time, with models weighted by share."""

    stations: int
    """Operators: a station counts once for each copy."""
    positions: int
    efficiency: float
    waiting: float
    """Idle time before tasks, summed over the stations."""
    slack: float
    """Idle time after each station's last task, summed."""
    smoothness: float
    """The root of the summed squares of each operator's load's distance from the greatest; 0 is perfectly even."""
    assistants: int
    equipment: dict[str, int]
    """Units by equipment id."""
    cost: Decimal | None
    """None for a project without resources."""
    walking: float
    duplicated: int
    """The operators in stations that have copies."""


def figures_of(timing: Timing) -> Figures:
    stations, clock = timing.stations, timing.clock
    operators = sum(station.copies for station in stations)
    loads = [timing.load_ticks(station) for station in stations]
    finishes = timing.mean_finishes
    walking = sum(timing.walking_ticks.values()) if timing.project.walking_time else 0
    assistants = sum(station.copies for station in stations if station.assistant)
    equipment: Counter[str] = Counter()
    for station in stations:
        for name, units in station.equipment.items():
            equipment[name] += units * station.copies
    resources = timing.project.resources
    return Figures(
        stations=operators,
        positions=max((job.assignment.position for job in timing.jobs.values()), default=0),
        efficiency=sum(loads) / (clock.cycle * operators) if stations else 0.0,
        waiting=float(clock.in_line_time(0, sum(finishes.values()) - sum(loads) - walking)),
        slack=float(clock.in_line_time(0, sum(max(0, s.copies * clock.cycle - finishes[s.number]) for s in stations))),
        smoothness=_unevenness(timing, loads) * float(clock.in_line_time(0, clock.cycle)),
        assistants=assistants,
        equipment=dict(equipment),
        cost=_cost(resources, operators, assistants, equipment) if resources else None,
        walking=float(clock.in_line_time(0, walking)),
        duplicated=sum(station.copies for station in stations if station.copies > 1),
    )


def standard_efficiency(timing: Timing) -> float | None:
    """With the work at its standard times, as garment plants report it. None unless the workers' times differ."""
    clock, operators = timing.clock, sum(station.copies for station in timing.stations)
    jobs = timing.jobs.values() if timing.project.workers else ()
    work = sum(clock.mean(job.workplace.line, clock.per_model(job.workplace.line, job.standard_time)) for job in jobs)
    return work / (clock.cycle * operators) if work != sum(map(timing.mean_ticks, jobs)) else None


def _unevenness(timing: Timing, loads: list[int]) -> float:
    """In cycles. Loads are compared over as many cycles as give each operator whole workpieces."""
    cycles = math.lcm(*(station.copies for station in timing.stations))
    each = [load * cycles // s.copies for s, load in zip(timing.stations, loads, strict=True) for _ in range(s.copies)]
    peak = max(each, default=0)
    return math.hypot(*((peak - own) / (cycles * timing.clock.cycle) for own in each))


def _cost(resources: Resources, stations: int, assistants: int, equipment: Counter[str]) -> Decimal:
    tools = sum(item.cost * equipment[item.id] for item in resources.equipment)
    return stations * resources.station_cost + assistants * resources.assistant_cost + tools


def moves_between(stored: Balance | None, balance: Balance) -> tuple[Move, ...]:
    """The tasks whose position, leg or side differ. A task new since the stored balance has not moved."""
    if stored is None:
        return ()
    before = {assignment.key: assignment for assignment in stored.assignments}
    pairs = ((before.get(after.key), after) for after in balance.assignments)
    return tuple(Move(old, new) for old, new in pairs if old is not None and old.place != new.place)

"""Between cycle times and demand."""

import math
from decimal import Decimal
from fractions import Fraction

from planner.model.errors import InputError
from planner.model.limits import MAX_NUMBER
from planner.model.numbers import SCALE, SMALLEST, brief, number_fault, show
from planner.model.project import Demand, Line

SECONDS_IN = {
    "ms": Fraction(1, 1000),
    "TMU": Fraction(36, 1000),
    "cmin": Fraction(6, 10),
    "s": Fraction(1),
    "min": Fraction(60),
    "h": Fraction(3600),
    "days": Fraction(8 * 3600),
    "weeks": Fraction(40 * 3600),
}
"""Days and weeks are working ones, as project-planning programs count them."""
_SPELLINGS = {"minute": "min", "minutes": "min", "mins": "min", "hour": "h", "hours": "h", "hr": "h", "tmu": "TMU"}


def seconds_in(time_unit: str) -> Fraction:
    """A unit that is not given, or not known, counts as seconds."""
    name = time_unit.strip().lower()
    return SECONDS_IN.get(_SPELLINGS.get(name, name), Fraction(1))


def units_per_hour(cycle_time: Decimal, time_unit: str) -> float:
    return 3600 / (float(cycle_time) * seconds_in(time_unit))


def working_time(demand: Demand, time_unit: str) -> Fraction:
    minutes = Fraction(demand.shift_minutes - demand.break_minutes) * Fraction(demand.availability_percent) / 100
    return max(Fraction(0), minutes) * 60 / seconds_in(time_unit)


def takt_time(demand: Demand, time_unit: str) -> Decimal:
    """The longest cycle that meets the demand, rounded down so that it still does."""
    if demand.break_minutes >= demand.shift_minutes:
        raise InputError("the breaks take up the whole shift")
    if demand.availability_percent > 100:
        raise InputError("availability cannot be above 100 %")
    cycle = Decimal(math.floor(working_time(demand, time_unit) / Fraction(demand.units) * SCALE)) / SCALE
    if fault := number_fault(cycle, positive=True):
        raise InputError(f"the takt time this gives {fault}")
    return cycle


def takt_of(line: Line, time_unit: str) -> Decimal | None:
    """None for a line with no demand, or one that no cycle time can meet."""
    try:
        return takt_time(line.demand, time_unit) if line.demand else None
    except InputError:
        return None


def follows_takt(line: Line, time_unit: str) -> bool:
    return line.cycle_time is not None and line.cycle_time == takt_of(line, time_unit)


def output_per_shift(demand: Demand, cycle_time: Decimal, time_unit: str) -> Fraction:
    return working_time(demand, time_unit) / Fraction(cycle_time)


def shortfall(line: Line, cycle_time: Decimal | None, time_unit: str) -> str | None:
    """A warning, if the line misses its demand at this cycle time."""
    if line.demand is None or cycle_time is None:
        return None
    output = output_per_shift(line.demand, cycle_time, time_unit)
    if output >= line.demand.units:
        return None
    takt, unit = takt_of(line, time_unit), f" {time_unit}".rstrip()
    text = show if takt and brief(takt) == brief(cycle_time) else brief
    return (
        f"Line {line.id} misses its demand: at a cycle time of {text(cycle_time)}{unit} it makes "
        f"{math.floor(output):,} of {show(line.demand.units)} units a shift."
    ) + (f" The takt time is {text(takt)}{unit}." if takt else "")


def trial_cycle_time(line: Line) -> Decimal:
    """A round cycle time that gives a few tasks to a station, for a line that has none yet."""
    times = [max(line.model_times(task.ways[0].time)) for task in line.tasks] or [Decimal(1)]
    least = max(*times, 3 * sum(times, Decimal(0)) / len(times), SMALLEST)
    step = max(SMALLEST, Decimal(10) ** (least.adjusted() - 1))
    return min(Decimal(MAX_NUMBER), math.ceil(least / step) * step)

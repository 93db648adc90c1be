"""What a line delivers, estimated from the times at which its units came off."""

import math
from dataclasses import dataclass
from decimal import Decimal
from statistics import NormalDist

import numpy as np

from planner.model.project import Demand, Line
from planner.model.takt import working_time
from planner.study.simulation.flow import Floats

BATCHES = 20
_T = {2: 12.706, 3: 4.303, 4: 3.182, 5: 2.776, 10: 2.262, 20: 2.093}
"""By the number of batches, Student's t for an interval of 95 %."""
_MANY_SHIFTS = 50
_DIGITS = 9
PLAIN_SHIFT = Demand(Decimal(1), Decimal(480))
"""For a line that states no demand: eight hours with no break."""


@dataclass(frozen=True)
class Estimate:
    mean: float
    margin: float
    """Of the 95 % confidence interval."""

    @classmethod
    def of(cls, batches: Floats) -> "Estimate":
        """By batch means: neighbouring cycles depend on each other, but long batches of them hardly do."""
        t = _T[max(count for count in _T if count <= batches.size)]
        return cls(_tidy(batches.mean()), round(t * float(batches.std(ddof=1)) / math.sqrt(batches.size), _DIGITS - 2))

    @property
    def interval(self) -> tuple[float, float]:
        return _tidy(self.mean - self.margin), _tidy(self.mean + self.margin)


@dataclass(frozen=True, eq=False)
class Output:
    line: Line
    cycle_time: Estimate
    """The mean time between finished units."""
    batches: Floats
    """The same for each batch."""
    shift: float
    """The working time of a shift, in the project's unit."""
    chance: float | None
    """Of meeting the demand in one shift; None for a line that states none."""

    @property
    def per_shift(self) -> float:
        return self._units(self.cycle_time.mean)

    @property
    def per_shift_interval(self) -> tuple[float, float]:
        shortest, longest = self.cycle_time.interval
        return self._units(longest), self._units(max(shortest, self.cycle_time.mean / 100))

    def _units(self, cycle_time: float) -> float:
        return _tidy(self.shift / cycle_time) if cycle_time else 0.0


def output_of(line: Line, time_unit: str, moments: Floats, batch: int) -> Output:
    """`moments` begins with the end of the warm-up, and holds at least two whole batches after it."""
    batches = np.diff(moments[::batch]) / batch
    shift = float(working_time(line.demand or PLAIN_SHIFT, time_unit))
    chance = _chance(moments, batches, batch, math.ceil(line.demand.units), shift) if line.demand else None
    return Output(line, Estimate.of(batches), batches, shift, chance)


def _chance(moments: Floats, batches: Floats, batch: int, units: int, shift: float) -> float:
    """Counted where the run holds many shifts. A long shift is the sum of many cycles, and so is about normal."""
    shift *= 1 + 10**-_DIGITS
    if units * _MANY_SHIFTS <= moments.size:
        return float(np.mean(moments[units:] - moments[:-units] <= shift))
    mean, deviation = units * float(batches.mean()), float(batches.std(ddof=1)) * math.sqrt(batch * units)
    return NormalDist(mean, deviation).cdf(shift) if deviation else float(mean <= shift)


def _tidy(number: float) -> float:
    """Without the last digits, which are only the rounding of floats."""
    return float(f"{number:.{_DIGITS + 2}g}")

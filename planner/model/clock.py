"""Exact time on the common cycle of lines whose cycle times differ."""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from planner.model.numbers import SCALE, SMALLEST, round_up, scaled
from planner.model.project import Project, Time


class Clock:
    """Counts in whole ticks: `cycle` of them make the common cycle, and every time and mean is a whole number.

    This is the papers' least-common-multiple rule. Ticks are Python integers, so they never overflow.
    """

    def __init__(self, project: Project, cycle_times: Mapping[str, Decimal]) -> None:
        self._lines = project.lines
        self.cycle_times = {line.id: cycle_times[line.id] for line in project.lines}
        self._shares = []
        for line in project.lines:
            shares = [scaled(model.share) for model in line.models] or [1]
            common = math.gcd(*shares)
            self._shares.append([share // common for share in shares])
        cycles = [scaled(cycle_time) for cycle_time in self.cycle_times.values()]
        self.cycle = math.lcm(*(c * sum(shares) for c, shares in zip(cycles, self._shares, strict=True)))
        self._rate = [self.cycle // cycle for cycle in cycles]

    def per_model(self, line: int, time: Time) -> tuple[int, ...]:
        rate = self._rate[line]
        if not isinstance(time, dict):
            return (scaled(time) * rate,) * len(self._shares[line])
        return tuple([scaled(number) * rate for number in self._lines[line].model_times(time)])

    def mean(self, line: int, per_model: tuple[int, ...]) -> int:
        shares = self._shares[line]
        if len(shares) == 1:
            return per_model[0]
        return sum(map(int.__mul__, shares, per_model)) // sum(shares)

    def binding(self, line: int, per_model: tuple[int, ...]) -> tuple[int, ...]:
        """The times that must fit the cycle: every model's, or their mean on a line of average mix."""
        return (self.mean(line, per_model),) if self._lines[line].mix == "average" else per_model

    def in_line_time(self, line: int, ticks: int | Fraction) -> Fraction:
        """Ticks in the time unit of one line."""
        return Fraction(ticks, self.cycle) * Fraction(self.cycle_times[self._lines[line].id])

    def cycle_times_at(self, first: Decimal) -> dict[str, Decimal]:
        """The first line's cycle time, and the others in this clock's ratio to it, each rounded up to four places."""
        ratio = Fraction(first) / Fraction(self.cycle_times[self._lines[0].id])
        return {line: round_up(ratio * Fraction(old)) for line, old in self.cycle_times.items()}

    def enough_for(self, ticks: int) -> Decimal:
        """A cycle time of the first line that holds so many ticks, whichever lines they are on."""
        return max(SMALLEST, round_up(self.in_line_time(0, ticks)))

    def least_for(self, ticks: int) -> Decimal:
        """A lower bound on the first line's cycle time, for a station that takes so many ticks.

        It can be below `enough_for`, since the other lines' cycle times are rounded up and so hold a little more.
        """
        # A line's cycle time is rounded up to what it needs as soon as it passes the step below that.
        below = min((-(-ticks // rate) - 1) * rate for rate in self._rate)
        return max(SMALLEST, Decimal(below // self._rate[0] + 1) / SCALE)

    def most_ticks_at(self, first: Decimal) -> int:
        """The most ticks that any line's cycle holds, once rounded up, at this cycle time of the first line."""
        return max(map(int.__mul__, map(scaled, self.cycle_times_at(first).values()), self._rate))


def nominal_cycle_times(project: Project) -> dict[str, Decimal]:
    """The lines' cycle times. A line with none runs like the first that has one, which fixes their ratio."""
    fallback = next((line.cycle_time for line in project.lines if line.cycle_time), Decimal(1))
    return {line.id: line.cycle_time or fallback for line in project.lines}

"""A balance, checked and measured: the one object that views, reports and solvers read."""

from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from functools import cached_property

from planner.model.clock import nominal_cycle_times
from planner.model.errors import InputError
from planner.model.figures import Figures, Move, figures_of, moves_between
from planner.model.numbers import SMALLEST, percent
from planner.model.project import Balance, Project, TaskKey, replace
from planner.model.stations import Station
from planner.model.timing import Timing
from planner.model.violation import Violation
from planner.model.violations import violations_of

SMALL_BATCHES = (
    "Where cycle times differ, a multi-line operator is presumed to work in small batches: "
    "each task takes its share of its own line's cycle."
)


@dataclass(frozen=True, eq=False)
class Evaluation:
    project: Project
    balance: Balance
    timing: Timing
    figures: Figures
    moves: tuple[Move, ...]
    """From the project's stored balance."""
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not self.violations

    @cached_property
    def handed_over(self) -> dict[TaskKey, tuple[int, int]]:
        """The tasks that another station did in the stored balance, each with its old and new station.

        Within one workplace that is no move, but the operators must still learn it.
        """
        home = self.project.home_balance
        was = {a.key: a.station for a in home.assignments} if home else {}
        now = ((a.key, a.station) for a in self.balance.assignments)
        return {key: (was[key], station) for key, station in now if was.get(key, station) != station}

    def load_percent(self, share: float, places: int = 0) -> Decimal:
        """A station that is short of full only because the cycle time was rounded up to four places reads 100."""
        spare = round((1 - share) * float(max(self.cycle_times.values())), 9)
        return percent(1 if 0 < spare < float(SMALLEST) else share, places)

    @property
    def overruns(self) -> bool:
        return self.timing.span > self.timing.clock.cycle

    @cached_property
    def pace(self) -> dict[str, Decimal]:
        """The cycle times that the line can keep, which are longer than its own if a station overruns."""
        return (
            at_shortest_cycle(self.project.with_cycle_times(self.cycle_times), self.balance).cycle_times
            if self.overruns
            else self.cycle_times
        )

    @property
    def stations(self) -> tuple[Station, ...]:
        return self.timing.stations

    @property
    def cycle_times(self) -> dict[str, Decimal]:
        """What the balance runs at, for every line in order."""
        return self.timing.clock.cycle_times

    @property
    def objective(self) -> Decimal:
        match self.project.goal.minimise:
            case "stations":
                return Decimal(self.figures.stations)
            case "cycle_time":
                return self.cycle_times[self.project.lines[0].id]
            case "cost":
                return self.figures.cost or Decimal(0)
            case "moves":
                return Decimal(len(self.moves))

    @property
    def presumes_batches(self) -> bool:
        """Whether SMALL_BATCHES applies, and so must be shown."""
        cycles = list(self.cycle_times.values())
        return any(len({cycles[place.line] for place in station.workplaces}) > 1 for station in self.stations)


def evaluate(project: Project, balance: Balance) -> Evaluation:
    """Check and measure any balance, even one that is incomplete or meant for another layout."""
    timing = Timing(project, balance, nominal_cycle_times(project) | balance.cycle_times)
    if not balance.cycle_times and all(line.cycle_time is None for line in project.lines):
        # A violation already, but it should be drawn to a sensible scale.
        timing = Timing(project, balance, timing.clock.cycle_times_at(timing.clock.enough_for(timing.span)))
    figures = figures_of(timing)
    moves = moves_between(project.home_balance, balance)
    violations = tuple(violations_of(timing, balance, figures, moves))
    return Evaluation(project, balance, timing, figures, moves, violations)


def at_shortest_cycle(project: Project, balance: Balance) -> Balance:
    """The same assignments at the shortest cycle times that hold them, in the ratio of the lines' own."""
    timing = Timing(project, balance, nominal_cycle_times(project))
    clock = timing.clock
    # The two differ only where another line gains from having its cycle time rounded up.
    low, high = clock.least_for(timing.span), clock.enough_for(timing.span)
    while low < high:
        middle = ((low + high) / 2).quantize(SMALLEST, ROUND_FLOOR)
        trial = Timing(project, balance, clock.cycle_times_at(middle))
        low, high = (low, middle) if trial.span <= trial.clock.cycle else (middle + SMALLEST, high)
    return replace(balance, cycle_times=clock.cycle_times_at(high))


def check(project: Project) -> list[Violation]:
    """The rules that the project's stored balance breaks; none if it is valid."""
    if project.balance is None:
        raise InputError("the project has no stored balance to check")
    return list(evaluate(project, project.balance).violations)

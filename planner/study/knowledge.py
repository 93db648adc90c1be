"""What answers at some cycle times prove about others.

A balance that is valid at given cycle times is valid at longer ones, and a bound holds at shorter ones.
"""

from dataclasses import dataclass
from decimal import Decimal

from planner.model.evaluation import at_shortest_cycle
from planner.model.project import Balance, Goal, Project, replace
from planner.model.readiness import spelled_out
from planner.solver.result import Result

Cycles = tuple[Decimal, ...]
"""A cycle time for each line."""


def cycles_of(project: Project) -> Cycles:
    return tuple(line.cycle_time or Decimal(0) for line in project.lines)


def at_cycles(project: Project, cycles: Cycles) -> Project:
    return project.with_cycle_times(
        {line.id: cycle for line, cycle in zip(project.lines, cycles, strict=True) if cycle}
    )


def without_mending(project: Project) -> Project:
    """Studies ask what the line could be, so where the fewest moves are the goal, the fewest operators now are."""
    if project.goal.minimise != "moves":
        return project
    return replace(spelled_out(project), goal=replace(project.goal, minimise="stations"))


def question_of(project: Project) -> Project:
    """The project as a study of cycle times asks it: where the cycle time was the goal, operators now are."""
    project = without_mending(project)
    goal = project.goal
    if goal.minimise == "cycle_time":
        goal = Goal("stations", None, goal.max_positions, goal.max_moves)
    return replace(project, goal=goal, scenarios=(), balance=project.balance if goal.max_moves is not None else None)


def no_longer(cycles: Cycles, others: Cycles) -> bool:
    """Whether no line's cycle time is longer in `cycles` than in `others`."""
    return all(map(Decimal.__le__, cycles, others))


@dataclass(frozen=True)
class Found:
    """A checked balance, with what it takes to state its figures at any longer cycle times."""

    balance: Balance
    objective: Decimal
    stations: int
    positions: int
    cost: Decimal | None
    work: tuple[float, ...]
    """For each line, in its own time."""
    fits_from: tuple[Cycles, ...]
    """The cycle times it was found for, and the shortest in that ratio."""

    def fits(self, cycles: Cycles) -> bool:
        return any(no_longer(shortest, cycles) for shortest in self.fits_from)


def found_in(result: Result) -> Found | None:
    evaluation = result.evaluation
    if evaluation is None:
        return None
    timing, figures = evaluation.timing, evaluation.figures
    ticks = [0] * len(evaluation.project.lines)
    for job in timing.jobs.values():
        ticks[job.workplace.line] += timing.mean_ticks(job)
    work = tuple(float(timing.clock.in_line_time(line, total)) for line, total in enumerate(ticks))
    shortest = at_shortest_cycle(evaluation.project, evaluation.balance).cycle_times
    fits_from = cycles_of(evaluation.project), tuple(shortest.values())
    return Found(
        evaluation.balance, evaluation.objective, figures.stations, figures.positions, figures.cost, work, fits_from
    )


class Knowledge:
    """Earlier answers for one project, to start each new solve from while a cycle time is being dragged."""

    def __init__(self, project: Project) -> None:
        self._identity = self._without_cycles(project)
        self._found: list[Found] = []
        self._bounds: list[tuple[Cycles, Decimal]] = []

    @staticmethod
    def _without_cycles(project: Project) -> Project:
        question = question_of(project)
        lines = tuple(replace(line, cycle_time=None, demand=None) for line in question.lines)
        return replace(question, lines=lines, name="")

    def is_about(self, project: Project) -> bool:
        return self._without_cycles(project) == self._identity

    def learn(self, cycles: Cycles, found: Found | None, bound: Decimal | None) -> None:
        if found:
            self._found = [*self._found[-300:], found]
        if bound:
            self._bounds = [*self._bounds[-300:], (cycles, bound)]

    def best_at(self, cycles: Cycles) -> Found | None:
        return min(
            (f for f in reversed(self._found) if f.fits(cycles)), key=lambda f: (f.objective, f.positions), default=None
        )

    def bound_at(self, cycles: Cycles) -> Decimal | None:
        return max((bound for others, bound in self._bounds if no_longer(cycles, others)), default=None)

"""What a report is about."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from planner.model.change_order import ChangeOrder, as_it_ran, change_order
from planner.model.continuity import with_balance
from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.model.project import Line, Project
from planner.solver.result import Result
from planner.study.compare import Option
from planner.study.simulation.running import Simulation, Trial, simulate
from planner.study.sweep import Sweep

Selection = Literal["all", "work sheets", "change order", "who stands where"]
"""The change order comes with the work sheets of the stations that it changes."""
_TASK_TIMES, _FEWEST_CYCLES = 2_000_000, 200
"""A report's simulation draws about so many times, which takes under a second."""


@dataclass(frozen=True)
class Contents:
    evaluation: Evaluation
    verdict: str
    sweep: Sweep | None = None
    comparison: tuple[Option, ...] = ()
    with_scenarios: bool = False
    project: Project | None = None
    """As it would be saved, where that is more than the evaluation knows."""
    file_name: str = ""
    pages: Selection = "all"

    @property
    def name(self) -> str:
        return self.evaluation.project.name or self.file_name or "Line balance"

    @cached_property
    def change_order(self) -> ChangeOrder | None:
        """From the previous balance, if there is one and anything has changed since."""
        before = as_it_ran(self.whole_project)
        order = before and change_order(before, self.evaluation)
        return order if order and order.changed else None

    @cached_property
    def simulation(self) -> Simulation | None:
        """Of the paced line, where that may differ from the paper, and if the balance can be run.

        The seed is fixed and the cycles are counted, so that the same project always gives the same figures.
        """
        project = self.evaluation.project
        if not any(map(_may_run_otherwise, project.lines)):
            return None
        cycles = min(Trial().cycles, max(_FEWEST_CYCLES, _TASK_TIMES // max(1, project.task_count)))
        try:
            return simulate(self.evaluation, Trial(cycles))
        except InputError:
            return None

    @property
    def whole_project(self) -> Project:
        """What a workbook carries."""
        asked, balance = self.evaluation.project, self.evaluation.balance
        return self.project or (asked if asked.balance == balance else with_balance(asked, balance, asked.balance))


def _may_run_otherwise(line: Line) -> bool:
    averaged = len(line.models) > 1 and line.mix != "every"
    return bool(averaged or line.drift or line.sequence or any(map(line.variation_of, line.tasks)))


def verdict_on(evaluation: Evaluation, result: Result | None) -> str:
    """How good a balance is, given what a solve of the same project has proved."""
    if not evaluation.valid:
        return "This balance is NOT valid"
    if result and result.lower_bound is not None and result.lower_bound <= evaluation.objective:
        return Result(evaluation, result.lower_bound).verdict
    # No balance makes fewer moves than none.
    return Result(evaluation, Decimal(0) if evaluation.project.goal.minimise == "moves" else None).verdict

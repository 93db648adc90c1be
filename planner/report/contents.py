"""What a report is about."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from planner.model.change_order import ChangeOrder, as_it_ran, change_order
from planner.model.continuity import with_balance
from planner.model.evaluation import Evaluation
from planner.model.project import Project
from planner.solver.result import Result
from planner.study.compare import Option
from planner.study.sweep import Sweep

Selection = Literal["all", "work sheets", "change order"]
"""The change order comes with the work sheets of the stations that it changes."""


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

    @property
    def whole_project(self) -> Project:
        """What a workbook carries."""
        asked, balance = self.evaluation.project, self.evaluation.balance
        return self.project or (asked if asked.balance == balance else with_balance(asked, balance, asked.balance))


def verdict_on(evaluation: Evaluation, result: Result | None) -> str:
    """How good a balance is, given what a solve of the same project has proved."""
    if not evaluation.valid:
        return "This balance is NOT valid"
    if result and result.lower_bound is not None and result.lower_bound <= evaluation.objective:
        return Result(evaluation, result.lower_bound).verdict
    # No balance makes fewer moves than none.
    return Result(evaluation, Decimal(0) if evaluation.project.goal.minimise == "moves" else None).verdict

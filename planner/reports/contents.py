"""What a report is about."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from planner.model.change_order import ChangeOrder, as_it_ran, change_order
from planner.model.continuity import with_balance
from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.model.project import Project, replace
from planner.model.running import next_revision
from planner.sheets.datasheet import Datasheet
from planner.solver.result import Result
from planner.study.compare import Option
from planner.study.scenarios import scenario_sheet, simulated_scenario_sheet
from planner.study.simulation.running import Simulation, Trial, simulate
from planner.study.simulation.steadier import Advice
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
    """The project as it would be saved. Unlike the evaluation's, it has a running line's earlier state."""
    file_name: str = ""
    pages: Selection = "all"
    simulated_comparison: Datasheet | None = None
    """The table of `comparison` with its simulated output, if the user has asked for that."""
    advice: Advice | None = None
    """What would raise the output of this very balance, if the user has asked for that."""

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
    def revision(self) -> str:
        """Sheets are issued before their change order is put into effect, and carry the revision that it brings."""
        project = self.evaluation.project
        return next_revision(project) if self.change_order and not self.evaluation.balance.draft else project.revision

    @cached_property
    def simulation(self) -> Simulation | None:
        """Where the line may run otherwise than on paper, and if the balance can be run."""
        if not self.evaluation.project.may_run_otherwise:
            return None
        try:
            return simulate(self.evaluation, self._trial)
        except InputError:
            return None

    @cached_property
    def scenarios(self) -> Datasheet | None:
        """With their simulated output, if any of them may run otherwise than on paper."""
        project = replace(self.evaluation.project, balance=self.evaluation.balance)
        if not (self.with_scenarios and project.scenarios):
            return None
        if project.may_run_otherwise or any(own.project.may_run_otherwise for own in project.scenarios):
            return simulated_scenario_sheet(project, self._trial)
        return scenario_sheet(project)

    @property
    def _trial(self) -> Trial:
        """The seed is fixed and the cycles are counted, so that the same project always gives the same figures."""
        project = self.evaluation.project
        return Trial(min(Trial.cycles, max(_FEWEST_CYCLES, _TASK_TIMES // max(1, project.task_count)))).on(project)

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

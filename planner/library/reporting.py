"""Writes a report or a chart."""

from collections.abc import Callable
from pathlib import Path
from typing import Unpack, get_args

from planner.files.targets import require_target
from planner.library.arguments import TEXT, FilePath, Number, checked, one_of, path_from, warn
from planner.library.drawing import ChartName, Look, Paper, application, chart_of
from planner.library.overrides import Overrides
from planner.library.results import Result, balanced
from planner.library.solving import Solver, settings_for, solver_for
from planner.model.continuity import with_balance
from planner.model.errors import InputError
from planner.model.evaluation import evaluate
from planner.model.project import Balance, Project, replace
from planner.model.readiness import operator_limit, require_fitting_tasks
from planner.reports.contents import Contents, verdict_on
from planner.reports.workbook import export_assignments, export_workbook
from planner.solver import result


class NoBalance(InputError):
    """None is stored, and none was found. The message is the verdict."""


def report(
    project: Project | Result,
    path: FilePath,
    *,
    chart: ChartName = "gantt",
    burden: str | None = None,
    paper: Paper = "a4",
    time_limit: Number | None = None,
    seed: int = 0,
    **overrides: Unpack[Overrides],
) -> None:
    """Write a .pdf, .xlsx, .csv, .svg or .png, by the ending. A picture shows the `chart`, or else the `burden`.

    A project with no balance is solved first; one with a balance is solved for a bound. Nobody's table is replaced.
    """
    target, asked = path_from("path", path), balanced(project, overrides)
    look = Look(
        checked("chart", chart, one_of(get_args(ChartName))),
        None if burden is None else checked("burden", burden, TEXT),
        checked("paper", paper, one_of(get_args(Paper))),
    )
    require_ending(target)
    require_target(target, "export")
    solver = solver_for(settings_for(time_limit, seed), timed=time_limit is not None)
    known = project if isinstance(project, Result) and not overrides else None
    contents = contents_for(asked, target, solver, known)
    write_report(target, contents, look)
    if not contents.evaluation.valid:
        warn(f"{target} shows a balance that is not valid. {contents.evaluation.violations[0].message}")


def require_ending(path: Path) -> None:
    if path.suffix.lower() not in (".pdf", ".xlsx", ".csv", ".svg", ".png"):
        raise InputError(f"{path}: a report is written as .pdf, .xlsx, .csv, .svg or .png")


def contents_for(
    project: Project, path: Path, solver: Solver, known: result.Result | None = None, name: str = ""
) -> Contents:
    """`known` is the solve that gave the project its balance."""
    if known and known.evaluation:
        evaluation = known.evaluation
    elif project.balance:
        # The limit on moves was for finding the balance; here the previous one only supplies the list of moves.
        before = replace(project.as_before_rebalancing(), goal=replace(project.goal, max_moves=None))
        if before.goal.minimise == "moves" and before.balance:
            # Likewise, an operator who has joined since then breaks no limit.
            operators = max(operator_limit(own) or 1 for own in (before, project))
            before = replace(before, goal=replace(before.goal, max_stations=operators))
        evaluation = evaluate(before, project.balance)
        known = _for_the_bound(before, project.balance, solver) if path.suffix.lower() in (".pdf", ".xlsx") else None
    else:
        known = solver(project)
        if known.evaluation is None:
            raise NoBalance(known.verdict)
        evaluation = evaluate(project, replace(known.evaluation.balance, draft=True))
        project = with_balance(project, evaluation.balance, None)
    return Contents(evaluation, verdict_on(evaluation, known), with_scenarios=True, project=project, file_name=name)


def _for_the_bound(project: Project, stored: Balance, solver: Solver) -> result.Result | None:
    """A stored balance comes with no proof, and the report should say how good it is."""
    if project.goal.minimise != "moves":
        project = replace(project, balance=stored)
    if project.goal.minimise != "cycle_time":
        project = project.with_cycle_times(stored.cycle_times)
    try:
        require_fitting_tasks(project)
    except InputError:
        return None
    return solver(project)


def write_report(
    path: Path, contents: Contents, look: Look, on_page: Callable[[int, int], None] = lambda page, pages: None
) -> None:
    ending = path.suffix.lower()
    if ending in (".xlsx", ".csv"):
        (export_workbook if ending == ".xlsx" else export_assignments)(path, contents)
        return
    application()
    from planner.reports.export import export_chart, export_pdf

    if ending == ".pdf":
        export_pdf(path, contents, letter=look.paper == "letter", on_page=on_page)
    else:
        export_chart(path, chart_of(contents.evaluation, look))

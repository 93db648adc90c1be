import os
import sys
from argparse import Namespace
from pathlib import Path

from planner.commands.inputs import at_given_cycle_times, project_from
from planner.commands.outputs import target_from
from planner.commands.qt import require_qt
from planner.commands.solve import solved
from planner.commands.terminal import progress_bar
from planner.model.continuity import with_balance
from planner.model.datasheets import burden_names
from planner.model.errors import InputError, listing
from planner.model.evaluation import evaluate
from planner.model.project import Balance, Project, replace
from planner.model.readiness import operator_limit, require_fitting_tasks
from planner.report.contents import Contents, verdict_on
from planner.report.workbook import export_assignments, export_workbook
from planner.solver.result import Result


def run(arguments: Namespace) -> int:
    ending = Path(arguments.output).suffix.lower()
    if ending not in (".pdf", ".xlsx", ".csv", ".svg", ".png"):
        raise InputError(f"{arguments.output}: a report is written as .pdf, .xlsx, .csv, .svg or .png")
    path = target_from(arguments, "export")
    project = at_given_cycle_times(project_from(arguments), arguments)
    if project.balance:
        # The limit on moves was for finding the balance; here the previous one only supplies the list of moves.
        before = replace(project.as_before_rebalancing(), goal=replace(project.goal, max_moves=None))
        if before.goal.minimise == "moves" and before.balance:
            # Likewise, an operator who has joined since then breaks no limit.
            operators = max(operator_limit(own) or 1 for own in (before, project))
            before = replace(before, goal=replace(before.goal, max_stations=operators))
        evaluation = evaluate(before, project.balance)
        result = _for_the_bound(before, project.balance, arguments) if ending in (".pdf", ".xlsx") else None
    else:
        result = solved(project, arguments)
        if result.evaluation is None:
            print(result.verdict, file=sys.stderr)
            return 1
        evaluation = evaluate(project, replace(result.evaluation.balance, draft=True))
        project = with_balance(project, evaluation.balance, None)
    contents = Contents(
        evaluation,
        verdict_on(evaluation, result),
        with_scenarios=True,
        project=project,
        file_name=Path(arguments.file).stem,
    )
    if ending in (".xlsx", ".csv"):
        (export_workbook if ending == ".xlsx" else export_assignments)(path, contents)
    else:
        _draw(path, contents, arguments)
    print(
        f"Wrote {path}."
        if evaluation.valid
        else f"Wrote {path}, but the stored balance is not valid; see `planner check`."
    )
    return 0 if evaluation.valid else 1


def _for_the_bound(project: Project, stored: Balance, arguments: Namespace) -> Result | None:
    """A stored balance comes with no proof, and the report should say how good it is."""
    if project.goal.minimise != "moves":
        project = replace(project, balance=stored)
    if project.goal.minimise != "cycle_time":
        project = project.with_cycle_times(stored.cycle_times)
    try:
        require_fitting_tasks(project)
    except InputError:
        return None
    return solved(project, arguments)


def _draw(path: Path, contents: Contents, arguments: Namespace) -> None:
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    require_qt()
    from PySide6.QtGui import QGuiApplication

    from planner.charts.bars import SIDE_BY_SIDE
    from planner.charts.floor_plan import FloorPlan
    from planner.charts.gantt import Gantt
    from planner.charts.graph import Graph
    from planner.charts.loads import LoadChart
    from planner.report.export import export_chart, export_pdf

    _application = QGuiApplication.instance() or QGuiApplication([])
    evaluation = contents.evaluation
    if path.suffix.lower() == ".pdf":
        with progress_bar("Writing", "page {} of about {}") as on_page:
            export_pdf(path, contents, letter=arguments.paper == "letter", on_page=on_page)
    elif arguments.burden is not None:
        if arguments.burden not in (names := burden_names(evaluation.project)):
            raise InputError(
                f"--burden: the project has no burden {arguments.burden}; it has {listing(names) or 'none'}"
            )
        export_chart(path, LoadChart(evaluation, burden=arguments.burden))
    elif arguments.chart == "graph":
        export_chart(path, Graph(evaluation.project, evaluation.project.lines[0], evaluation.balance))
    elif arguments.chart == "gantt":
        export_chart(path, Gantt(evaluation, SIDE_BY_SIDE))
    else:
        export_chart(path, LoadChart(evaluation) if arguments.chart == "loads" else FloorPlan(evaluation))

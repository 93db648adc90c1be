"""The workbook and the CSV of a report. They need no Qt."""

import textwrap
from pathlib import Path

from planner.files.project_workbook.schema import ASSIGNMENTS
from planner.files.project_workbook.writer import Shown, project_sheets
from planner.files.spreadsheets import write_csv, write_workbook
from planner.model.evaluation import Evaluation
from planner.reports.contents import Contents
from planner.reports.roster_sheet import roster_sheet
from planner.reports.summary import summary_sheet
from planner.sheets.balance_sheets import assignment_sheet, caveats, resource_sheet, starts_and_ends, station_sheet
from planner.sheets.change_sheets import change_sheet
from planner.sheets.datasheet import Datasheet, Value
from planner.study.datasheets import comparison_sheet, sweep_sheet
from planner.study.simulation.running import Simulation
from planner.study.simulation.sheets import headline, notes, output_sheet, shares_sheet

_TEXT_WIDTH = 70


def export_workbook(path: Path, contents: Contents) -> None:
    evaluation = contents.evaluation
    sheets = _results(contents)
    if contents.sweep:
        sheets.append(sweep_sheet(contents.sweep))
    if contents.comparison:
        sheets.append(contents.simulated_comparison or comparison_sheet(contents.comparison))
    if contents.scenarios:
        sheets.append(contents.scenarios)
    write_workbook(path, sheets + project_sheets(contents.whole_project, {ASSIGNMENTS: _timetable(evaluation)}))


def export_assignments(path: Path, contents: Contents) -> None:
    write_csv(path, assignment_sheet(contents.evaluation))


def _results(contents: Contents) -> list[Datasheet]:
    evaluation, order = contents.evaluation, contents.change_order
    remarks = [violation.message for violation in evaluation.violations] + caveats(evaluation)
    if contents.simulated_comparison:
        remarks.append(f"Layouts: {contents.simulated_comparison.footnote}")
    if contents.scenarios and contents.scenarios.footnote:
        remarks.append(f"Scenarios: {contents.scenarios.footnote}")
    # Prices and limits are left to the sheets that are read back, so that nobody edits a copy.
    used = resource_sheet(evaluation).only("Resource", "Used", "Cost")
    sheets = [
        summary_sheet(contents),
        station_sheet(evaluation),
        Datasheet("Resources used", used.headers, used.rows),
        *([change_sheet(order)] if order else []),
        *([roster_sheet(contents)] if evaluation.project.workers else []),
        *([_simulation_sheet(contents.simulation)] if contents.simulation else []),
        Datasheet("Remarks", ("Violations and assumptions",), [(remark,) for remark in remarks]),
    ]
    return [sheet for sheet in sheets if sheet.rows]


def _simulation_sheet(simulation: Simulation) -> Datasheet:
    """The headline, its figures, the stations and the notes, one under the other."""

    def paragraphs(texts: list[str]) -> list[tuple[Value, ...]]:
        return [(line,) for text in texts for line in textwrap.wrap(text, _TEXT_WIDTH)]

    output, shares = output_sheet(simulation), shares_sheet(simulation)
    rows = paragraphs(headline(simulation))
    for table in (output, shares):
        rows += [(), table.headers, *table.rows]
    rows += [(), *paragraphs([shares.footnote, *notes(simulation)])]
    width = max(map(len, rows))
    headers = ("Running the line", *[""] * (width - 1))
    return Datasheet("Simulation", headers, [(*row, *[None] * (width - len(row))) for row in rows])


def _timetable(evaluation: Evaluation) -> Shown:
    """An assignment's name, start and end. One for a task that is gone has none."""
    names = {key: task.name for key, task in evaluation.project.tasks()}
    times = starts_and_ends(evaluation)
    return lambda assignment: (names.get(assignment.key), *times.get(assignment.key, (None, None)))

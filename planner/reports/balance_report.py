"""The balance report: a summary for the plant manager, then a work sheet for each operator."""

import datetime
from collections.abc import Callable
from itertools import count

from PySide6.QtCore import QSizeF

from planner.charts.bars import SIDE_BY_SIDE, SLOWEST, model_ids
from planner.charts.changes import ChangeChart
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.loads import LoadChart
from planner.charts.sweeps import EFFICIENCY, OPERATORS, sweep_chart
from planner.charts.theme import LIGHT
from planner.model.errors import counted, listing, model_named
from planner.model.evaluation import Evaluation
from planner.model.layout import LAYOUT_NAMES
from planner.reports.assumptions import write_assumptions
from planner.reports.contents import Contents
from planner.reports.pages import Pages, Paper
from planner.reports.roster_page import write_roster
from planner.reports.simulation_page import write_advice, write_delivery, write_simulation
from planner.reports.summary import key_figures
from planner.reports.work_sheet import MODELS_SHOWN, stamps, work_sheets
from planner.reports.work_sheet_page import write_work_sheet
from planner.sheets.balance_sheets import burden_sheet, resource_sheet, shortfalls, station_sheet
from planner.sheets.change_sheets import change_figures, change_sheet, precedence_changes
from planner.sheets.datasheet import Datasheet
from planner.sheets.roster import off_the_line_text
from planner.sheets.wording import scale_of, time_text
from planner.study.datasheets import comparison_sheet, sweep_sheet
from planner.study.layout_output import placing

_STATIONS_SHOWN = 12
_STATIONS_TO_A_PAGE = 10
"""For estimating the number of pages: the charts and tables grow by one for so many stations."""
_OPENING_PAGES = 3
_LEAST_PLAN, _AROUND_PLAN = 380, 100
"""The floor plan takes what the summary leaves of its page, less the room for a heading and a legend."""

OnPage = Callable[[int, int], None]
"""Takes the number of the page just written, and about how many there will be."""


def page_counter(contents: Contents, on_page: OnPage) -> Callable[[], None]:
    """To be called after each page. The true number is known only once all are laid out."""
    stations, order = len(contents.evaluation.stations), contents.change_order
    expected = (
        sum(own.changed for own in order.stations) + 1 if order and contents.pages == "change order" else stations
    )
    if contents.pages == "who stands where":
        expected = 0
    if contents.pages == "all":
        expected += _OPENING_PAGES + stations // _STATIONS_TO_A_PAGE + bool(contents.simulation)
        expected += bool(contents.advice)
    expected += _has_roster(contents)
    numbers = count(1)

    def count_page() -> None:
        number = next(numbers)
        on_page(number, max(number, expected))

    return count_page


def _has_roster(contents: Contents) -> bool:
    return bool(contents.evaluation.project.workers) and contents.pages != "work sheets"


def write_report(paper: Paper, contents: Contents) -> None:
    evaluation = contents.evaluation
    name, today = contents.name, datetime.date.today()
    revision = contents.revision and f"Revision {contents.revision}"
    pages = Pages(paper, " · ".join(filter(None, [*stamps(evaluation), name, revision, str(today), "Line Planner"])))
    if contents.pages == "all":
        pages.heading(name, 22)
        _summary(pages, contents)
        _charts(pages, evaluation)
        _stations(pages, evaluation)
        write_assumptions(pages, evaluation)
        _studies(pages, contents)
        if contents.simulation:
            write_simulation(pages, contents.simulation)
        if contents.advice:
            write_advice(pages, contents.advice)
    if contents.pages in ("all", "change order"):
        _change_order(pages, contents)
    if _has_roster(contents):
        write_roster(pages, contents, today)
    if contents.pages != "who stands where":
        for sheet in work_sheets(contents, today):
            write_work_sheet(pages, sheet)


def _summary(pages: Pages, contents: Contents) -> None:
    evaluation = contents.evaluation
    project, figures = evaluation.project, evaluation.figures
    pages.paragraph(contents.verdict, LIGHT.accent if evaluation.valid else LIGHT.bad, size=14, bold=True)
    lines = counted(
        len(project.lines), f"{LAYOUT_NAMES[project.layout]} line".replace("Straight", "straight").replace("Two", "two")
    )
    draft = " This is a draft, and not what the line runs today." * evaluation.balance.draft
    pages.paragraph(f"{counted(project.task_count, 'task')} on {lines}.{draft}", LIGHT.faint)
    pages.key_figures(key_figures(contents))
    for warning in shortfalls(evaluation):
        pages.warning(warning)
    if contents.simulation:
        write_delivery(pages, contents.simulation)
    pages.paragraph(
        f"Idle time per cycle: {time_text(figures.waiting, project)} waiting for other operators, and "
        f"{time_text(figures.slack, project)} of slack. "
        f"Smoothness index {time_text(figures.smoothness, project)} (0 is perfectly even)."
    )
    if project.walking_time:
        pages.paragraph(f"Walking per cycle, over all operators: {time_text(figures.walking, project)}.")
    if copied := [f"{own.name} ({own.copies})" for own in evaluation.stations if own.copies > 1]:
        pages.paragraph(f"Stations with copies, whose operators take the workpieces in turn: {listing(copied, 30)}.")
    if others := off_the_line_text(evaluation):
        pages.paragraph(others)
    if evaluation.violations:
        pages.heading("Violations")
        for violation in evaluation.violations:
            pages.paragraph(violation.message, LIGHT.bad, bullet=True)
    _table(pages, "Resources and cost", resource_sheet(evaluation))


def _charts(pages: Pages, evaluation: Evaluation) -> None:
    models = model_ids(evaluation.project)
    few = len(models) <= MODELS_SHOWN
    by_value = any(task.value for _, task in evaluation.project.tasks())
    pages.heading("Floor plan")
    room = QSizeF(pages.width - 12, max(_LEAST_PLAN, pages.room_left - _AROUND_PLAN))
    pages.chart(FloorPlan(evaluation, room), together=evaluation.project.layout == "u")
    for model in models if models and few else [SLOWEST]:
        pages.heading(
            "Gantt chart" + (f": {model_named(model)}" if model != SLOWEST else ": slowest models" * bool(models))
        )
        pages.chart(Gantt(evaluation, model))
    pages.heading("Load chart" + ": slowest models" * (not few))
    pages.chart(LoadChart(evaluation, SIDE_BY_SIDE if few else SLOWEST, by_value=by_value), together=True)
    for burden in evaluation.project.station_limits:
        pages.heading(f"Load chart: {burden}")
        pages.chart(LoadChart(evaluation, burden=burden, by_value=by_value), together=True)


def _stations(pages: Pages, evaluation: Evaluation) -> None:
    sheet = station_sheet(evaluation, with_burdens=False)
    if evaluation.figures.duplicated or evaluation.figures.walking or evaluation.project.workers:
        # One table with their columns too would be wider than the page.
        words = ("Worker", "Workers", "Position", "Workplaces", "Kind", "Tasks", "Resources")
        _table(pages, "Stations", sheet.only("Station", "Copies", *words))
        _table(pages, "Loads", sheet.only(*(header for header in sheet.headers if header not in words)))
    else:
        _table(pages, "Stations", sheet)
    if scales := [
        f"{own.name} to that of line {line.id}" for own in evaluation.stations if (line := scale_of(evaluation, own))
    ]:
        text = f"Work on two lines is scaled to the cycle time of one of them: {listing(scales, 30)}."
        pages.paragraph(text, LIGHT.faint)
    _table(pages, "Burdens", burden_sheet(evaluation))


def _table(pages: Pages, heading: str, sheet: Datasheet) -> None:
    if sheet.rows:
        pages.heading(heading)
        pages.table(sheet)


def _change_order(pages: Pages, contents: Contents) -> None:
    """On pages of its own, to be handed to those who rebuild the line."""
    if order := contents.change_order:
        pages.new_page()
        pages.heading(f"Change order: {contents.name}", 22)
        pages.key_figures([("Revision", contents.revision), ("Effective date", ""), ("Approved by", "")])
        pages.key_figures([("Reason for the change", "")])
        pages.table(change_figures(order))
        some = len(order.stations) > _STATIONS_SHOWN and any(own.changed for own in order.stations)
        pages.heading("Before and after" + ": the stations that change" * some)
        pages.chart(ChangeChart(order, only_changed=some))
        _table(pages, "What changes at each station", change_sheet(order).without_empty_columns())
        if links := list(precedence_changes(order)):
            pages.heading("What changes in the order of work")
            for link in links:
                pages.paragraph(link, bullet=True)


def _studies(pages: Pages, contents: Contents) -> None:
    if sweep := contents.sweep:
        pages.heading("What if: other cycle times")
        for figure in (OPERATORS, EFFICIENCY):
            pages.chart(sweep_chart(sweep, figure))
        table = sweep_sheet(sweep)
        noted = [row for row in table.rows if table.headers[-1] == "Note" and row[-1]]
        pages.table(table if len(table.rows) <= 40 else Datasheet(table.title, table.headers, noted))
    if contents.comparison:
        pages.heading("Layouts compared")
        pages.table(comparison_sheet(contents.comparison))
        if simulated := contents.simulated_comparison:
            pages.table(simulated.only(*simulated.headers[:3], "Operators"))
            pages.paragraph(simulated.footnote)
            rows = (placing(result.balance) for option in contents.comparison for result in option.results)
            if placing(contents.evaluation.balance) not in rows:
                pages.paragraph("The balance in the rest of this report is none of these, so its output may differ.")
    if contents.scenarios:
        pages.heading("Scenarios")
        pages.table(contents.scenarios)
        if contents.scenarios.footnote:
            pages.paragraph(contents.scenarios.footnote, LIGHT.faint)

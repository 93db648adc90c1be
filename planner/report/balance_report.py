"""The balance report: a summary for the plant manager, then a work sheet for each operator."""

import datetime

from planner.charts.bars import SIDE_BY_SIDE, SLOWEST, load_title, model_ids
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.loads import LoadChart
from planner.charts.sweeps import EFFICIENCY, OPERATORS, sweep_chart
from planner.charts.theme import LIGHT
from planner.model import datasheets
from planner.model.datasheets import Datasheet, Value, with_unit
from planner.model.errors import counted, listing
from planner.model.evaluation import SMALL_BATCHES, Evaluation
from planner.model.layout import LAYOUT_NAMES
from planner.model.numbers import percent, show
from planner.model.project import TaskKey, replace
from planner.model.schedule import Slot
from planner.model.stations import Station
from planner.report.contents import Contents
from planner.report.pages import Pages, Paper
from planner.study.datasheets import comparison_sheet, sweep_sheet
from planner.study.scenarios import scenario_sheet

_MODELS_SHOWN = 4


def write_report(paper: Paper, contents: Contents) -> None:
    evaluation = contents.evaluation
    name, warning = evaluation.project.name or "Line balance", "" if evaluation.valid else "NOT VALID · "
    pages = Pages(paper, f"{warning}{name} · {datetime.date.today():%Y-%m-%d} · Line Planner")
    pages.heading(name, 22)
    _summary(pages, contents)
    _charts(pages, evaluation)
    _tables(pages, evaluation)
    _assumptions(pages, evaluation)
    _studies(pages, contents)
    timelines = _timelines(evaluation)
    for station in evaluation.stations:
        _work_sheet(pages, evaluation, station, timelines)


def _summary(pages: Pages, contents: Contents) -> None:
    evaluation = contents.evaluation
    project, figures = evaluation.project, evaluation.figures
    pages.paragraph(contents.verdict, LIGHT.accent if evaluation.valid else LIGHT.bad, size=14, bold=True)
    lines = counted(
        len(project.lines), f"{LAYOUT_NAMES[project.layout]} line".replace("Straight", "straight").replace("Two", "two")
    )
    pages.paragraph(f"{counted(project.task_count, 'task')} on {lines}.", LIGHT.faint)
    key_figures = [
        ("Operators", str(figures.stations)),
        ("Positions", str(figures.positions)),
        (with_unit("Cycle time", project), " / ".join(dict.fromkeys(map(show, evaluation.cycle_times.values())))),
        ("Efficiency", f"{percent(figures.efficiency, 1)} %"),
    ]
    key_figures += [] if figures.cost is None else [("Cost", show(figures.cost))]
    pages.key_figures(key_figures + [("Tasks moved", str(len(evaluation.moves)))] * bool(evaluation.moves))
    pages.paragraph(
        f"{with_unit('Idle time', project)} per cycle: {show(figures.waiting, 2)} waiting for other operators, and "
        f"{show(figures.slack, 2)} of slack. Smoothness index {show(figures.smoothness, 2)} (0 is perfectly even)."
    )
    if evaluation.violations:
        pages.heading("Violations")
        for violation in evaluation.violations:
            pages.paragraph(violation.message, LIGHT.bad, bullet=True)


def _charts(pages: Pages, evaluation: Evaluation) -> None:
    models = model_ids(evaluation.project)
    few = len(models) <= _MODELS_SHOWN
    by_value = any(task.value for _, task in evaluation.project.tasks())
    pages.heading("Floor plan")
    pages.chart(FloorPlan(evaluation))
    for model in models if models and few else [SLOWEST]:
        pages.heading("Gantt chart" + (f": model {model}" if model != SLOWEST else ": slowest models" * bool(models)))
        pages.chart(Gantt(evaluation, model))
    pages.heading("Load chart" + ": slowest models" * (not few))
    pages.chart(LoadChart(evaluation, SIDE_BY_SIDE if few else SLOWEST, by_value=by_value))


def _tables(pages: Pages, evaluation: Evaluation) -> None:
    for sheet in (
        datasheets.station_sheet(evaluation),
        datasheets.resource_sheet(evaluation),
        datasheets.move_sheet(evaluation),
    ):
        if sheet.rows:
            pages.heading(
                {"Resources": "Resources and cost", "Moves": "Moves from the previous balance"}.get(
                    sheet.title, sheet.title
                )
            )
            pages.table(sheet)


def _assumptions(pages: Pages, evaluation: Evaluation) -> None:
    project, goal = evaluation.project, evaluation.project.goal
    aim = {"stations": "the fewest operators", "cycle_time": "the shortest cycle time", "cost": "the lowest cost"}[
        goal.minimise
    ]
    limits = [
        counted(n, noun)
        for n, noun in ((goal.max_stations, "operator"), (goal.max_positions, "position"), (goal.max_moves, "move"))
        if n is not None
    ]
    notes = [
        f"The goal is {aim}" + (f", with at most {listing(limits)}." if limits else "."),
        "Task times are fixed, and walking time is not counted.",
    ]
    for line in project.lines:
        if len(line.models) > 1:
            held = (
                "Every model fits the cycle, in any sequence"
                if line.mix == "every"
                else "Only the average of the models must fit the cycle"
            )
            notes.append(
                f"Line {line.id} builds {listing(f'{m.id} (share {show(m.share)})' for m in line.models)}. "
                f"{held}; loads are weighted by share."
            )
        notes += [f"Tasks {listing(tasks)} of line {line.id} share a station." for tasks in line.together]
        notes += [f"Tasks {listing(tasks)} of line {line.id} are kept apart." for tasks in line.apart]
        if groups := dict.fromkeys(group for task in line.tasks for group in task.groups):
            notes.append(
                f"On line {line.id}, tasks of one group ({listing(groups)}) are never done at the same time "
                "on one workpiece."
            )
        if pinned := [task.id for task in line.tasks if task.pin]:
            notes.append(f"Pinned in place on line {line.id}: {listing(pinned, 30)}.")
    pages.heading("Assumptions")
    for note in notes + datasheets.caveats(evaluation):
        pages.paragraph(note, bullet=True)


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
    if contents.with_scenarios and contents.evaluation.project.scenarios:
        pages.heading("Scenarios")
        pages.table(scenario_sheet(replace(contents.evaluation.project, balance=contents.evaluation.balance)))


def _timelines(evaluation: Evaluation) -> dict[str, dict[TaskKey, Slot]]:
    models = model_ids(evaluation.project)
    if not 0 < len(models) <= _MODELS_SHOWN:
        return {"": evaluation.timing.timeline()}
    return {
        model: evaluation.timing.timeline({line.id: model for line in evaluation.project.lines}) for model in models
    }


def _work_sheet(
    pages: Pages, evaluation: Evaluation, station: Station, timelines: dict[str, dict[TaskKey, Slot]]
) -> None:
    project, timing = evaluation.project, evaluation.timing
    pages.new_page()
    pages.heading(f"Work sheet: station {station.number}", 22)
    where = [f"Position {station.position}", datasheets.station_place(project, station), f"{station.kind} station"]
    pages.paragraph(" · ".join(filter(None, where)), LIGHT.accent, size=14, bold=True)
    cycles = dict.fromkeys(show(evaluation.cycle_times[job.key.line]) for job in station.jobs)
    pages.key_figures(
        [
            (with_unit("Cycle time", project), " / ".join(cycles)),
            (load_title(project), f"{percent(timing.load(station))} %"),
            ("Tasks", str(len(station.jobs))),
        ]
    )
    if resources := datasheets.resources_text(station):
        pages.paragraph(f"At this station: {resources}.")
    rows: list[tuple[Value, ...]] = []
    for step, job in enumerate(station.jobs, start=1):
        cycle, a = float(evaluation.cycle_times[job.key.line]), job.assignment
        slots = [timeline[job.key] for timeline in timelines.values()]
        times = [round(moment * cycle, 4) for slot in slots for moment in (slot.start, slot.end)]
        waits = listing(
            dict.fromkeys(
                f"{s.waits_for.task} (station {timing.jobs[s.waits_for].assignment.station})"
                for s in slots
                if s.waits_for
            )
        )
        place = datasheets.workplace_name(project, job.workplace) if len(station.workplaces) > 1 else None
        rows.append((step, job.task.id, job.task.name, place, *times, a.equipment, "yes" * a.assistant, waits))
    moments = [f"{moment} {model}".strip() for model in timelines for moment in ("Start", "End")]
    pages.table(
        Datasheet(
            "", ("Step", "Task", "Name", "Where", *moments, "Equipment", "Assistant", "Wait for"), rows
        ).without_empty_columns()
    )
    if len(cycles) > 1:
        pages.paragraph(f"Start and end are in the time of each task's own line. {SMALL_BATCHES}", LIGHT.faint)
    for violation in evaluation.violations:
        if station.number in violation.stations:
            pages.paragraph(violation.message, LIGHT.bad, bold=True)

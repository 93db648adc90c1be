"""The figures that open a report: as tiles for the PDF, and as the workbook's first sheet."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal

from planner.model.evaluation import Evaluation
from planner.model.figures import standard_efficiency
from planner.model.layout import LAYOUT_NAMES
from planner.model.numbers import brief, percent, show
from planner.model.project import Line, Project
from planner.model.takt import output_per_shift, takt_of, units_per_hour
from planner.reports.contents import Contents
from planner.sheets.balance_sheets import resource_sheet, shortfalls
from planner.sheets.change_sheets import change_figures, upheaval
from planner.sheets.datasheet import Datasheet, Value
from planner.sheets.roster import off_the_line
from planner.sheets.wording import burden_names, of_line, on_paper, time_text, with_unit
from planner.study.simulation.sheets import units_a_shift


def times_text(times: Iterable[Decimal], project: Project) -> str:
    """One time for each line, such as "60 / 75 s"."""
    return time_text(" / ".join(map(brief, dict.fromkeys(times))), project)


def hourly_text(evaluation: Evaluation, lines: Iterable[Line], copies: int = 1) -> str:
    """The output of each line, or one operator's share of it. Empty without a unit of time, or if it cannot run."""
    unit = evaluation.project.time_unit
    if not unit or any(v.rule in ("absent", "staffing", "skill") for v in evaluation.violations):
        return ""
    return " / ".join(dict.fromkeys(brief(units_per_hour(copies * evaluation.pace[own.id], unit)) for own in lines))


def _output(evaluation: Evaluation, line: Line) -> int:
    assert line.demand is not None
    return math.floor(output_per_shift(line.demand, evaluation.pace[line.id], evaluation.project.time_unit))


def _simulated(contents: Contents, line: Line) -> Decimal | None:
    outputs = contents.simulation.outputs if contents.simulation else ()
    return next((units_a_shift(own.per_shift) for own in outputs if own.line.id == line.id), None)


def _most(evaluation: Evaluation, burden: str) -> Decimal:
    return max((station.burden(burden) for station in evaluation.stations), default=Decimal(0))


def key_figures(contents: Contents) -> list[tuple[str, str]]:
    evaluation = contents.evaluation
    project, figures = evaluation.project, evaluation.figures
    tiles = [
        ("Operators", str(figures.stations)),
        ("Positions", str(figures.positions)),
        ("Efficiency", f"{percent(figures.efficiency, 1)} %"),
        ("Cycle time", times_text(evaluation.cycle_times.values(), project)),
    ]
    if (standard := standard_efficiency(evaluation.timing)) is not None:
        tiles.append(("Efficiency at standard times", f"{percent(standard, 1)} %"))
    if hourly := hourly_text(evaluation, project.lines):
        tiles.append(("Units an hour" + " per line" * (len(project.lines) > 1), hourly))
    for line in project.lines:
        if takt := takt_of(line, project.time_unit):
            tiles.append((of_line("Takt time", project, line), time_text(takt, project)))
        if line.demand:
            whose, demand = f"Line {line.id}: " * (len(project.lines) > 1), show(line.demand.units)
            what = "On paper" if project.may_run_otherwise else "Output"
            tiles.append((f"{whose}{what} / demand a shift", f"{_output(evaluation, line)} / {demand} units"))
            if (made := _simulated(contents, line)) is not None:
                tiles.append((f"{whose}Simulated / demand a shift", f"{show(made)} / {demand} units"))
    for name, limit in project.station_limits.items():
        tiles.append((f"Most {name} / limit", f"{show(_most(evaluation, name))} / {show(limit)}"))
    tiles += [] if figures.cost is None else [("Cost", show(figures.cost))]
    order = contents.change_order
    return tiles + [(name, str(count)) for name, count in (upheaval(order) if order else ())]


def summary_sheet(contents: Contents) -> Datasheet:
    evaluation = contents.evaluation
    project, figures, standard = evaluation.project, evaluation.figures, standard_efficiency(evaluation.timing)
    rows: list[tuple[Value, ...]] = [
        ("Project", project.name),
        ("Revision", contents.revision),
        ("Layout", LAYOUT_NAMES[project.layout]),
        ("Result", contents.verdict),
        ("Valid", "yes" if evaluation.valid else "NO: see the violations"),
        ("Draft", "yes" * evaluation.balance.draft),
        *(("Warning", warning) for warning in shortfalls(evaluation)),
        ("Operators", figures.stations),
        ("Operators in stations with copies", figures.duplicated or None),
        *((reason, ", ".join(names)) for reason, names in off_the_line(evaluation).items()),
        ("Positions", figures.positions),
        *(row for line in project.lines for row in _pace(contents, line)),
        ("Efficiency (%)", percent(figures.efficiency, 1)),
        ("Efficiency at standard times (%)", None if standard is None else percent(standard, 1)),
        (with_unit("Walking", project), round(figures.walking, 4) if project.walking_time else None),
        (with_unit("Idle: waiting", project), round(figures.waiting, 4)),
        (with_unit("Idle: slack", project), round(figures.slack, 4)),
        (with_unit("Smoothness index", project), round(figures.smoothness, 4)),
        ("Cost", figures.cost),
    ]
    for name in burden_names(project):
        rows.append((f"Most {name} at a station", _most(evaluation, name)))
        rows.append((f"Limit of {name}", project.station_limits.get(name)))
    if project.resources:
        rows += [
            (f"Cost: {name}", cost) for name, cost in resource_sheet(evaluation).only("Resource", "Cost").rows[:-1]
        ]
    if order := contents.change_order:
        rows += upheaval(order)
        rows += [(f"Before: {name}", was) for name, was, *_ in change_figures(order).rows]
    return Datasheet("Summary", ("Figure", "Value"), [row for row in rows if row[1] not in (None, "")])


def _pace(contents: Contents, line: Line) -> Iterator[tuple[Value, ...]]:
    evaluation, project = contents.evaluation, contents.evaluation.project
    yield with_unit(f"Cycle time of line {line.id}", project), evaluation.cycle_times[line.id]
    if hourly_text(evaluation, [line]):
        hourly = units_per_hour(evaluation.pace[line.id], project.time_unit)
        yield f"Output of line {line.id} (units an hour)", round(float(hourly), 4)
    if line.demand:
        yield with_unit(f"Takt time of line {line.id}", project), takt_of(line, project.time_unit)
        yield f"Output of line {line.id}{on_paper(project)} (units a shift)", _output(evaluation, line)
        yield f"Simulated output of line {line.id} (units a shift)", _simulated(contents, line)
        yield f"Demand on line {line.id} (units a shift)", line.demand.units

"""A balance as tables: its stations, its assignments, its resources, and what must be said beside them."""

from dataclasses import replace
from decimal import Decimal

from planner.model.errors import agreeing, listing, model_named
from planner.model.evaluation import SMALL_BATCHES, Evaluation
from planner.model.numbers import show
from planner.model.project import Project, TaskKey
from planner.model.stations import Job
from planner.model.takt import shortfall
from planner.model.timing import Timing
from planner.sheets.datasheet import Datasheet, Value, list_text
from planner.sheets.roster import off_the_line_text, workers_text
from planner.sheets.wording import (
    burden_names,
    partners,
    resources_text,
    station_kind,
    station_place,
    task_label,
    time_text,
    with_unit,
)


def station_sheet(evaluation: Evaluation, *, with_burdens: bool = True) -> Datasheet:
    """Load is per operator, against one cycle. Walking and the end are per workpiece, against a cycle for each copy."""
    project, timing = evaluation.project, evaluation.timing
    cycles, mixed = list(evaluation.cycle_times.values()), any(len(line.models) > 1 for line in project.lines)
    copied, walked = evaluation.figures.duplicated > 0, evaluation.figures.walking > 0
    burdens = burden_names(project) if with_burdens else []
    rows: list[tuple[Value, ...]] = []
    for station in evaluation.stations:
        cycle, load = float(cycles[station.workplaces[0].line]), timing.load_per_operator(station)
        rows.append(
            (
                station.name,
                workers_text(project, station),
                station.position,
                station_place(project, station),
                station_kind(timing, station),
                station.copies if copied else None,
                round(load * cycle, 4),
                round(timing.walking_ticks[station.number] / timing.clock.cycle * cycle, 4) if walked else None,
                round(timing.slowest_finish(station) * cycle, 4),
                round(station.copies * cycle, 4) if copied else None,
                cycle,
                evaluation.load_percent(load, 1),
                *map(station.burden, burdens),
                ", ".join(_with_partners(timing, job) for job in station.jobs),
                resources_text(station),
            )
        )
    headers = (
        "Station",
        "Workers" if copied else "Worker",
        "Position",
        "Workplaces",
        "Kind",
        "Copies",
        with_unit("Load" + " per operator" * copied + ", mean of the mix" * mixed, project),
        with_unit("Walking", project),
        with_unit("Ends at" + ", slowest" * mixed, project),
        with_unit("Must end by", project),
        with_unit("Cycle", project),
        "Load (%)",
        *(_burden_header(project, name) for name in burdens),
        "Tasks",
        "Resources",
    )
    return replace(Datasheet("Stations", headers, rows).without_empty_columns(), footnote=off_the_line_text(evaluation))


def _with_partners(timing: Timing, job: Job) -> str:
    others = listing(timing.station_of(other).name for other in partners(timing, job))
    return task_label(timing.project, *job.key) + f" (starts with {others})" * bool(others)


def _burden_header(project: Project, name: str) -> str:
    limit = project.station_limits.get(name)
    return f"{name} ({'no limit' if limit is None else f'limit {show(limit)}'})"


def burden_sheet(evaluation: Evaluation) -> Datasheet:
    """Has no rows if the project has no burdens."""
    project, names = evaluation.project, burden_names(evaluation.project)
    rows: list[tuple[Value, ...]] = [
        (station.name, *map(station.burden, names)) for station in evaluation.stations if names
    ]
    return Datasheet("Burdens", ("Station", *(_burden_header(project, name) for name in names)), rows)


def starts_and_ends(evaluation: Evaluation) -> dict[TaskKey, tuple[float, float]]:
    """In the time of each task's own line, for the slowest models."""
    cycles = {line: float(cycle) for line, cycle in evaluation.cycle_times.items()}
    return {
        key: (round(slot.start * cycles[key.line], 4), round(slot.end * cycles[key.line], 4))
        for key, slot in evaluation.timing.timeline().items()
    }


def assignment_sheet(evaluation: Evaluation) -> Datasheet:
    """In the order of work."""
    timing, times, rows = evaluation.timing, starts_and_ends(evaluation), []
    walk = float(evaluation.project.walking_time)
    slots = timing.timeline() if walk else {}
    for key, job in timing.jobs.items():
        a, station = job.assignment, timing.station_of(job)
        rows.append(
            (
                *key,
                job.task.name,
                a.station,
                a.position,
                a.leg,
                a.side,
                a.equipment,
                "yes" if a.assistant else None,
                *times[key],
                station.copies if evaluation.figures.duplicated else None,
                walk if walk and slots[key].walk else None,
                walk if walk and slots[key].walk_back else None,
                list_text(other.task.id for other in partners(timing, job)),
                workers_text(evaluation.project, station),
                station.own_name,
            )
        )
    headers = ("Line", "Task", "Name", "Station", "Position", "Leg", "Side", "Equipment", "Assistant", "Start", "End")
    manning = ("Copies", "Walk before", "Walk back", "Starts with", "Workers")
    return Datasheet("Assignments", (*headers, *manning, "Station name"), rows).without_empty_columns()


def resource_sheet(evaluation: Evaluation) -> Datasheet:
    resources, figures = evaluation.project.resources, evaluation.figures
    items: list[tuple[str, int, int | None, Decimal | None]] = []
    if resources:
        items.append(("Operators", figures.stations, evaluation.project.goal.max_stations, resources.station_cost))
        items.append(("Assistants", figures.assistants, resources.assistants, resources.assistant_cost))
        items += [
            (f"Equipment {e.id}", figures.equipment.get(e.id, 0), e.available, e.cost) for e in resources.equipment
        ]
    listed = {item.id for item in resources.equipment} if resources else set()
    items += [
        (f"Equipment {name}", units, None, None) for name, units in figures.equipment.items() if name not in listed
    ]
    rows: list[tuple[Value, ...]] = [
        (name, used, "any" if most is None else most, cost, None if cost is None else used * cost)
        for name, used, most, cost in items
    ]
    total = [("Total", None, None, None, figures.cost)] if resources else []
    return Datasheet(
        "Resources", ("Resource", "Used", "Available", "Cost each", "Cost"), rows + total
    ).without_empty_columns()


def shortfalls(evaluation: Evaluation) -> list[str]:
    project = evaluation.project
    missed = (shortfall(line, evaluation.pace[line.id], project.time_unit) for line in project.lines)
    return list(filter(None, missed))


def caveats(evaluation: Evaluation) -> list[str]:
    """What a reader must know to trust this balance."""
    notes = shortfalls(evaluation) + [SMALL_BATCHES] * evaluation.presumes_batches
    for overload in evaluation.timing.overloads:
        station = evaluation.timing.by_number[overload.station]
        notes.append(
            f"{model_named(overload.model, 'Model')} of line {overload.line} "
            f"overruns the cycle at station {station.label} by "
            f"{time_text(overload.amount, evaluation.project)}; that line is held only to its average mix."
        )
    return notes + _burdens_left_out(evaluation.project)


def _burdens_left_out(project: Project) -> list[str]:
    """Where all tasks but a few have a burden that is limited, those few were more likely forgotten than light."""
    notes = []
    for line in project.lines:
        for name in project.station_limits:
            lacking = [task_label(project, line.id, task.id) for task in line.tasks if name not in task.burdens]
            if 0 < len(lacking) <= max(len(line.tasks) > 2, len(line.tasks) // 10):
                tasks = agreeing("Task", lacking, "has", "have")
                notes.append(f"{tasks} no {name}, though all the others do. Its limit counts a blank as 0.")
    return notes

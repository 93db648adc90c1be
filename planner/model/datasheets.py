"""A balance as tables of plain values, which the terminal, the window, the PDF and the workbook all show."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from planner.model.errors import counted, listing
from planner.model.evaluation import SMALL_BATCHES, Evaluation
from planner.model.layout import Workplace
from planner.model.numbers import brief, percent, show
from planner.model.project import Line, Pin, Project, TaskKey
from planner.model.roster import off_the_line_text, own_times, standard_times, workers_text
from planner.model.stations import Job, Station
from planner.model.takt import shortfall
from planner.model.timing import Timing

Value = str | int | float | Decimal | None
"""A float is a time, which people read rounded and a spreadsheet keeps whole. A decimal is always shown whole."""


class Difference(Decimal):
    """A number that is read with its sign."""

    is_time: bool

    def __new__(cls, amount: Decimal, is_time: bool = False) -> "Difference":
        difference = super().__new__(cls, amount)
        difference.is_time = is_time
        return difference


@dataclass(frozen=True)
class Datasheet:
    title: str
    headers: tuple[str, ...]
    rows: Sequence[tuple[Value, ...]]
    text_headers: frozenset[str] = frozenset()
    """Columns in which whatever is typed later must stay text."""
    editable: bool = False
    """Whether a workbook's sheet is read back, and not merely a result."""
    footnote: str = ""
    """For under the table in the terminal."""

    def without_empty_columns(self) -> "Datasheet":
        kept = [c for c in range(len(self.headers)) if any(row[c] not in (None, "") for row in self.rows)]
        return self._with_columns(kept)

    def only(self, *headers: str) -> "Datasheet":
        return self._with_columns([c for c, header in enumerate(self.headers) if header in headers])

    def _with_columns(self, kept: list[int]) -> "Datasheet":
        return Datasheet(
            self.title, tuple(self.headers[c] for c in kept), [tuple(row[c] for c in kept) for row in self.rows]
        )


def cell_text(value: Value) -> str:
    """As people read it."""
    if isinstance(value, Difference):
        return ("+" if value > 0 else "-" if value else "") + (brief if value.is_time else show)(abs(value))
    return brief(value) if isinstance(value, float) else exact_text(value)


def exact_text(value: Value) -> str:
    if isinstance(value, float | Decimal):
        return show(value)
    return "" if value is None else str(value)


def list_text(items: Iterable[str]) -> str:
    """Ids as people type them, "3, 5"; in brackets and quotes where an id would make that ambiguous."""
    items = list(items)
    return (
        ", ".join(items)
        if all(re.fullmatch(r"[\w.-]+( [\w.-]+)*", item) for item in items)
        else json.dumps(items, ensure_ascii=False)
    )


def pin_text(pin: Pin | None) -> str:
    return " ".join(str(part) for part in (pin.position, pin.leg, pin.side) if part) if pin else ""


def with_unit(label: str, project: Project) -> str:
    return f"{label} ({project.time_unit})" if project.time_unit else label


def of_line(label: str, project: Project, line: Line) -> str:
    return label if len(project.lines) == 1 else f"{label} of line {line.id}"


def time_text(time: Decimal | float | str, project: Project) -> str:
    """Rounded for reading, and with its unit."""
    return f"{time if isinstance(time, str) else brief(time)} {project.time_unit}".strip()


def model_times_text(times: dict[str, Decimal], project: Project, *, exact: bool = False) -> str:
    """Such as "12 s", or where the models differ "A: 12, B: 14 s"."""
    if len(set(times.values())) == 1:
        times = {"": next(iter(times.values()))}
    text = ", ".join(f"{model}: " * bool(model) + (show if exact else brief)(time) for model, time in times.items())
    return time_text(text, project)


def pace_facts(timing: Timing, job: Job) -> list[str]:
    """The standard time and each worker's own, if any of them differs from it."""
    project = timing.project
    standard, own = standard_times(project, job), own_times(project, timing.station_of(job), job)
    if all(times == standard for times in own.values()):
        return []
    rounded = model_times_text(standard, project)
    exact = any(times != standard and model_times_text(times, project) == rounded for times in own.values())
    return [
        f"Standard time {model_times_text(standard, project, exact=exact)}",
        *(f"{name} takes {model_times_text(times, project, exact=exact)}" for name, times in own.items()),
    ]


def workplace_name(project: Project, place: Workplace) -> str:
    several = len(project.lines) > 1
    side = place.side if project.layout != "u" or place.line else None
    return " ".join(filter(None, [project.lines[place.line].id if several else "", place.leg, side]))


def station_place(project: Project, station: Station) -> str:
    return " + ".join(filter(None, (workplace_name(project, place) for place in station.workplaces)))


def station_kind(timing: Timing, station: Station) -> str:
    """Mates that stand at one workplace are not called mated, which would suggest two sides."""
    beside = any(station.workplaces[0] in timing.by_number[mate].workplaces for mate in station.mates)
    return "shared" if station.kind == "mated" and beside else station.kind


def partners(timing: Timing, job: Job) -> list[Job]:
    """The other jobs that must start together with it."""
    keys = (TaskKey(job.key.line, task) for task in job.simultaneous if task != job.task.id)
    return [timing.jobs[key] for key in keys if key in timing.jobs]


def burden_names(project: Project) -> list[str]:
    """Those with a limit first."""
    borne = (name for line in project.lines for task in line.tasks for name in task.burdens)
    return list(dict.fromkeys([*project.station_limits, *borne]))


def burden_text(project: Project, name: str, amount: Decimal) -> str:
    limit = project.station_limits.get(name)
    return show(amount) if limit is None else f"{show(amount)} of at most {show(limit)}"


def resources_text(station: Station) -> str:
    # A bare code would read as a count or as a task.
    names = {name: name if len(name) > 2 else f"equipment {name}" for name in station.equipment}
    tools = [names[name] if units == 1 else f"{units} × {names[name]}" for name, units in station.equipment.items()]
    return ", ".join(tools + ["assistant"] * station.assistant)


def task_label(project: Project, line: str, task: str) -> str:
    return task if len(project.lines) == 1 else f"{line}:{task}"


def first_few(labels: Sequence[str], count: int) -> str:
    """Tasks' labels, saying how many are left out."""
    if count >= len(labels):
        return ", ".join(labels)
    return f"{', '.join(labels[:count])} +{len(labels) - count} more" if count else counted(len(labels), "task")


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
                round(timing.finish(station) * cycle, 4),
                round(station.copies * cycle, 4) if copied else None,
                cycle,
                percent(load, 1),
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
            f"Model {overload.model} of line {overload.line} overruns the cycle at station {station.label} by "
            f"{time_text(overload.amount, evaluation.project)}; that line is held only to its average mix."
        )
    return notes

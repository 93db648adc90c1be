"""What an operator's work sheet says. `work_sheet_page.py` lays it out."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from planner.charts.bars import load_title, model_ids
from planner.model.change_order import ChangeOrder, Kind, StationChange, TaskChange
from planner.model.errors import listing, model_named
from planner.model.evaluation import SMALL_BATCHES, Evaluation
from planner.model.layout import Workplace
from planner.model.numbers import brief, show
from planner.model.project import Project, TaskKey
from planner.model.schedule import Slot
from planner.model.stations import Job, Station
from planner.model.takt import takt_of
from planner.reports.contents import Contents
from planner.reports.summary import hourly_text, times_text
from planner.sheets.change_sheets import worker_changes
from planner.sheets.roster import own_totals, stands_at, turn_text, workers_text
from planner.sheets.task_names import named_task
from planner.sheets.wording import (
    burden_names,
    burden_text,
    load_text,
    pace_facts,
    partners,
    resources_text,
    scale_of,
    time_text,
    walking_percent,
)

MODELS_SHOWN = 4
"""With more, a report shows the slowest model and not each."""
Timelines = dict[str, dict[TaskKey, Slot]]
"""By model; or one, named "", for all."""
_NEWS: dict[Kind, str] = {
    "added": "NEW TASK",
    "moved in": "NEW AT THIS STATION",
    "moved": "NEW PLACE",
    "retimed": "NEW TIME",
    "re-equipped": "NEW EQUIPMENT",
    "reordered": "NEW ORDER",
}
_RUNNING_LATE = 1.25
"""A sheet says "wait for" another operator if they would cause a wait by running late by this factor."""
_ORDINALS = dict(enumerate(("second", "third", "fourth", "fifth", "sixth"), start=2))
_SIDES = {"L": "left side", "R": "right side", "inside": "from inside", "outside": "from outside"}


@dataclass(frozen=True)
class Step:
    title: str
    facts: str
    """The task's id, its workplace, what it is done with, and the plant's own columns."""
    waits: tuple[str, ...]
    """What the operator must see to besides the task: walks, waits, and starting together with others."""
    needs: tuple[str, ...]
    """Other operators' tasks that come first, but end too early to be waited for."""
    key_points: str
    news: str
    """What the change order does to this step."""


@dataclass(frozen=True)
class Column:
    """Stands to the right of the steps, with a cell for each. The page makes room for any number of them."""

    header: str
    cells: Sequence[str]
    is_time: bool = False


@dataclass(frozen=True)
class WorkSheet:
    evaluation: Evaluation
    product: str
    station: Station
    place: str
    figures: list[tuple[str, str]]
    supplies: list[tuple[str, str]]
    """What and who is at the station, each with its label."""
    timelines: Timelines
    warnings: list[str]
    steps: list[Step]
    columns: list[Column]
    sign_off: list[tuple[str, str]]
    """The boxes at the foot. An empty one is filled in by pen."""


def stamps(evaluation: Evaluation) -> list[str]:
    return ["NOT VALID"] * (not evaluation.valid) + ["DRAFT"] * evaluation.balance.draft


def work_sheets(contents: Contents, date: datetime.date) -> Iterator[WorkSheet]:
    evaluation, order = contents.evaluation, contents.change_order
    changes = {own.station.number: own for own in order.stations if own.changed} if order else {}
    project, burdens = evaluation.project, burden_names(evaluation.project)
    slowest, each = _timelines(evaluation)
    waits_before = _waits_by_station(order.before) if order else {}
    for station in evaluation.stations:
        change = changes.get(station.number)
        news: dict[TaskKey, list[str]] = {}
        for own in change.tasks if change else ():
            news.setdefault(own.key, []).append(_NEWS.get(own.kind, ""))
        timelines, steps = _steps(evaluation, station, slowest, each, news)
        # A change at one station can make a neighbour wait, whose sheet is then outdated although its tasks are not.
        knocked_on = bool(order) and not change and [step.waits for step in steps] != waits_before.get(station.number)
        if contents.pages == "change order" and not (change or knocked_on):
            continue
        gone = [_departure(evaluation, own) for own in change.tasks if own.kind not in _NEWS] if change else []
        warnings = [violation.message for violation in evaluation.violations if station.number in violation.stations]
        yield WorkSheet(
            evaluation,
            contents.name,
            station,
            _place(evaluation, station),
            _figures(evaluation, station),
            _workers(project, station, order, change)
            + [("Equipment and assistant", resources_text(station) or "none listed")]
            + _manning(project, station, change, burdens)
            + [("No longer done here", "; ".join(gone))] * bool(gone)
            + [("Changed", "The same tasks, with other waits")] * knocked_on
            + _small_batches(evaluation, station),
            timelines,
            warnings,
            steps,
            _time_columns(evaluation, station),
            [("Revision", contents.revision), ("Date", str(date))]
            + [(role, "") for role in ("Prepared by", "Approved by", "Operator trained")],
        )


def _timelines(evaluation: Evaluation) -> tuple[Timelines, Timelines]:
    """That of the slowest models, and each model's if they are few."""
    timing, lines, models = evaluation.timing, evaluation.project.lines, model_ids(evaluation.project)
    each = {m: timing.timeline({line.id: m for line in lines}) for m in models if len(models) <= MODELS_SHOWN}
    return {"": timing.timeline()}, each


def _steps(
    evaluation: Evaluation, station: Station, slowest: Timelines, each: Timelines, news: dict[TaskKey, list[str]]
) -> tuple[Timelines, list[Step]]:
    """With the timelines to draw: each model's only if they differ at this station."""
    differ = any(len({slots[job.key] for slots in each.values()}) > 1 for job in station.jobs)
    timelines = each if differ else slowest
    return timelines, [
        _step(evaluation, job, slowest | each, awaited, news.get(job.key, []))
        for job, awaited in _awaited(evaluation, station, timelines)
    ]


def _waits_by_station(evaluation: Evaluation) -> dict[int, list[tuple[str, ...]]]:
    slowest, each = _timelines(evaluation)
    return {
        station.number: [step.waits for step in _steps(evaluation, station, slowest, each, {})[1]]
        for station in evaluation.stations
    }


def _small_batches(evaluation: Evaluation, station: Station) -> list[tuple[str, str]]:
    if (line := scale_of(evaluation, station)) is None:
        return []
    scaled = f"The bar is scaled to the cycle of line {line.id}, so its total is not the sum of the steps."
    return [("Small batches", f"{SMALL_BATCHES} {scaled}")]


def _departure(evaluation: Evaluation, change: TaskChange) -> str:
    assert change.before is not None
    where = f"to {evaluation.timing.station_of(change.after).name}" if change.after else "dropped"
    if change.after is None and any(key == change.key for key, _ in evaluation.project.tasks()):
        where = "no station yet"
    return f"{named_task(evaluation.project, change.key, change.before.task)} ({where})"


def _workplace(project: Project, place: Workplace) -> str:
    line = f"line {project.lines[place.line].id}" * (len(project.lines) > 1)
    side = _SIDES[place.side] if place.side and (project.layout != "u" or place.line) else ""
    return " ".join(filter(None, [line, place.leg and f"{place.leg} leg", side]))


def _place(evaluation: Evaluation, station: Station) -> str:
    places = " and ".join(filter(None, (_workplace(evaluation.project, place) for place in station.workplaces)))
    mates = station.mates and f"with {listing(evaluation.timing.by_number[mate].name for mate in station.mates)}"
    return " · ".join(part for part in (f"Position {station.position}", places, mates, _turn(station)) if part)


def _turn(station: Station) -> str:
    if station.copies == 1:
        return ""
    ordinal = _ORDINALS.get(station.copies)
    return f"Take every {ordinal} unit" if ordinal else f"Take one unit in {station.copies}"


def _workers(
    project: Project, station: Station, order: ChangeOrder | None, change: StationChange | None
) -> list[tuple[str, str]]:
    if not project.workers:
        return []
    found = [("Workers" if station.copies > 1 else "Worker", workers_text(project, station))]
    if station.copies > 1:
        found += _turns(project, station)
    if order and change and change.workers_out:
        gone = (f"{name} ({where})" for _, name, where in worker_changes(order, change) if name in change.workers_out)
        found.append(("Here before", ", ".join(gone)))
    return found


def _turns(project: Project, station: Station) -> list[tuple[str, str]]:
    totals = own_totals(project, station)
    at_most = "up to " * bool(model_ids(project))
    turns = (
        f"{turn_text(station, index)} {stand.name}".strip()
        + (f": {at_most}{time_text(totals[stand.name], project)}" if stand.name in totals else "")
        for index, stand in enumerate(stands_at(project, station))
    )
    found = [("Turns, and each worker's own work on a unit", "; ".join(turns))]
    if len(set(totals.values())) > 1:
        found.append(("Times below", "For each task, the longest of these workers' times"))
    return found


def _manning(
    project: Project, station: Station, change: StationChange | None, burdens: list[str]
) -> list[tuple[str, str]]:
    found = []
    if station.copies > 1:
        found.append(("Copies", f"{station.copies} operators take workpieces in turn"))
    if change and change.before and change.copies_changed:
        found.append(("New number of operators", f"{station.copies}, and no longer {change.before.copies}"))
    if burdens:
        totals = (f"{name} {burden_text(project, name, station.burden(name))}" for name in burdens)
        found.append(("Burdens", "; ".join(totals)))
    return found


def _figures(evaluation: Evaluation, station: Station) -> list[tuple[str, str]]:
    project = evaluation.project
    lines = [project.lines[line] for line in dict.fromkeys(place.line for place in station.workplaces)]
    takts = [takt for line in lines if (takt := takt_of(line, project.time_unit))]
    times = times_text((station.copies * evaluation.cycle_times[line.id] for line in lines), project)
    load = (
        load_title(project) + " + walking" * bool(walking_percent(evaluation, station)),
        load_text(evaluation, station),
    )
    hourly = hourly_text(evaluation, lines, station.copies)
    if station.copies > 1:
        # The line's own cycle and takt are not this operator's, and are left to the time bar.
        figures = [("Time allowed per unit", times), ("Your turn", f"1 in {station.copies}")]
        figures += [load, ("Your units an hour", hourly)]
    else:
        takt_text = times_text(takts, project) if takts else ""
        figures = [("Cycle time", times), ("Takt time", takt_text), load, ("Units an hour", hourly)]
    return [(caption, value) for caption, value in figures if value]


def _awaited(evaluation: Evaluation, station: Station, timelines: Timelines) -> Iterator[tuple[Job, list[Job]]]:
    """Each job with the other operators' jobs that must end first, less those that an earlier wait has seen to."""
    jobs, seen = evaluation.timing.jobs, {station.number: len(evaluation.timing.jobs)}
    for job in station.jobs:
        # A predecessor at the other side matters even if it is planned to end in time: one day it will be late.
        keys = [TaskKey(job.key.line, before) for before in job.task.predecessors]
        keys += filter(None, (slots[job.key].waits_for for slots in timelines.values()))
        latest: dict[int, Job] = {}
        for other in (jobs[key] for key in keys if key in jobs):
            number = other.assignment.station
            if other.workpiece == job.workpiece and other.order > seen.get(number, -1):
                seen[number], latest[number] = other.order, other
        yield job, list(latest.values())


def _step(evaluation: Evaluation, job: Job, timelines: Timelines, awaited: list[Job], news: list[str]) -> Step:
    project, timing, task, a = evaluation.project, evaluation.timing, job.task, job.assignment
    slot = timelines[""][job.key]
    facts = [f"Task {task.id}"] * bool(task.name)
    facts += [_workplace(project, job.workplace)] * (len(timing.station_of(job).workplaces) > 1)
    facts += [f"equipment: {a.equipment}"] * bool(a.equipment) + ["with the assistant"] * a.assistant
    facts += pace_facts(timing, job)
    facts += [f"{name}: {show(amount)}" for name, amount in task.burdens.items()]
    # An imported head count was for the table's balance, and would contradict this one.
    facts += [f"{name}: {text}" for name, text in task.extras.items() if project.table_roles.get(name) != "head_count"]
    times = timing.model_times(job)
    if len(model_ids(project)) > MODELS_SHOWN and len(set(times.values())) > 1:
        facts.append(", ".join(f"{model}: {time_text(time, project)}" for model, time in times.items()))
    walk = time_text(project.walking_time, project)
    waits = [f"First walk to {_workplace(project, job.workplace)} ({walk})"] if slot.walk else []
    needs = []
    for other in awaited:
        who, what = timing.station_of(other).name, f"task {other.task.id} {other.task.name}".strip()
        if any(_RUNNING_LATE * slots[other.key].end >= slots[job.key].start for slots in timelines.values()):
            waits.append(f"First wait for {who} to finish {what}")
        else:
            needs.append(f"Follows {what}, which {who} does well before")
    if others := [f"{timing.station_of(other).name} (task {other.task.id})" for other in partners(timing, job)]:
        waits.append(f"Start together with {listing(others)}")
    if slot.walk_back:
        waits.append(
            f"Afterwards walk back to {_workplace(project, timing.station_of(job).jobs[0].workplace)} ({walk})"
        )
    return Step(
        task.name or f"Task {task.id}", " · ".join(facts), tuple(waits), tuple(needs), task.key_points, ", ".join(news)
    )


def _time_columns(evaluation: Evaluation, station: Station) -> list[Column]:
    project, models = evaluation.project, model_ids(evaluation.project)
    times = [evaluation.timing.model_times(job) for job in station.jobs]

    def span(own: dict[str, Decimal]) -> str:
        return time_text(" to ".join(map(brief, sorted({min(own.values()), max(own.values())}))), project)

    def of_model(own: dict[str, Decimal], model: str) -> str:
        time = own.get(model) if len(own) > 1 else max(own.values())
        return time_text(time, project) if time else "–"

    if len(models) > MODELS_SHOWN or all(len(set(own.values())) == 1 for own in times):
        return [Column("Time", [span(own) for own in times], is_time=True)]
    return [
        Column(model_named(model, "Model"), [of_model(own, model) for own in times], is_time=True) for model in models
    ]

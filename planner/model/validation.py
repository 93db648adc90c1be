"""Whether a project is well formed. An unfinished one (no tasks, a task too long) is; it just won't solve."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal

from planner.model import limits
from planner.model.errors import InputError, listing
from planner.model.numbers import number_fault
from planner.model.precedence import find_loop, spell_loop
from planner.model.project import LIST_RULES, Balance, Goal, Line, Project, Resources, Task, Time
from planner.model.simultaneous import simultaneous_fault


def validate(project: Project) -> Project:
    """Return the project, or raise InputError for its first fault."""
    _check_size(project)
    _check_ids("project", "line", (line.id for line in project.lines))
    for resources in filter(None, (project.resources, project.unused_resources)):
        _check_resources(resources)
    listed = project.resources.equipment if project.resources else ()
    for line in project.lines:
        _check_line(line, {item.id for item in listed} or None)
    # Lines that are still the very same need no second look.
    for line in project.previous_lines if project.previous_lines is not project.lines else ():
        try:
            _check_line(line, None)
        except InputError as error:
            raise InputError(f"previous_lines: {error}") from None
    _check_ids("previous_lines", "line", (line.id for line in project.previous_lines))
    _check_goal(project.goal)
    _check_workers(project)
    _check_number("project", "walking time", project.walking_time)
    _check_count("project", "buffer", project.buffer, 0, limits.MAX_BUFFER)
    _check_amounts("station_limits", "limit", project.station_limits)
    for balance in filter(None, (project.balance, project.previous_balance)):
        _check_balance(balance, {line.id for line in project.lines})
    _check_ids("project", "scenario", (scenario.name for scenario in project.scenarios))
    for scenario in project.scenarios:
        if scenario.project.scenarios:
            raise InputError(f"scenario {scenario.name}: a scenario cannot hold scenarios")
        try:
            validate(scenario.project)
        except InputError as error:
            raise InputError(f"scenario {scenario.name}: {error}") from None
    return project


def _check_size(project: Project) -> None:
    if not project.lines:
        raise InputError("the project needs at least one line")
    links = sum(len(task.predecessors) for line in project.lines for task in line.tasks)
    for count, limit, what in (
        (len(project.lines), limits.MAX_LINES, "lines"),
        (project.task_count, limits.MAX_TASKS, "tasks"),
        (links, limits.MAX_LINKS, "precedence links"),
        (max(len(line.models) for line in project.lines), limits.MAX_MODELS, "models on one line"),
        (len(project.workers), limits.MAX_WORKERS, "workers"),
        (len(project.scenarios), limits.MAX_SCENARIOS, "scenarios"),
    ):
        if count > limit:
            raise InputError(f"the project has {count:,} {what}; the limit is {limit:,}")


def _check_ids(place: str, what: str, ids: Iterable[str]) -> None:
    for name, count in Counter(ids).items():
        if not name.strip():
            raise InputError(f"{place}: a {what} has an empty id")
        if count > 1:
            raise InputError(f"{place}: {what} {name} is listed {count} times")


def _check_number(place: str, what: str, number: Decimal | None, *, positive: bool = False) -> None:
    if number is not None and (fault := number_fault(number, positive=positive)):
        raise InputError(f"{place}: {what} {number} {fault}")


def _check_count(place: str, what: str, count: int | None, least: int, most: int = limits.MAX_NUMBER) -> None:
    if count is not None and not least <= count <= most:
        raise InputError(f"{place}: {what} is {count}; it must be from {least} to {most:,}")


def _check_percent(place: str, what: str, number: Decimal) -> None:
    _check_number(place, what, number)
    if number > limits.MAX_PERCENT:
        raise InputError(f"{place}: {what} {number} % is above the limit of {limits.MAX_PERCENT:,} %")


def _check_amounts(place: str, what: str, amounts: Mapping[str, Decimal]) -> None:
    for name, amount in amounts.items():
        if not name.strip():
            raise InputError(f"{place}: a {what} has no name")
        _check_number(place, f"{what} {name}:", amount)


def _check_line(line: Line, equipment: set[str] | None) -> None:
    place = f"line {line.id}"
    _check_number(place, "cycle time", line.cycle_time, positive=True)
    _check_ids(place, "task", (task.id for task in line.tasks))
    _check_ids(place, "model", (model.id for model in line.models))
    for model in line.models:
        _check_number(f"{place}, model {model.id}", "share", model.share)
    if line.models and not any(model.share for model in line.models):
        raise InputError(f"{place}: every model's share is 0")
    if line.demand:
        _check_number(place, "demand", line.demand.units, positive=True)
        _check_number(place, "shift length", line.demand.shift_minutes, positive=True)
        _check_number(place, "breaks", line.demand.break_minutes)
        _check_number(place, "availability", line.demand.availability_percent, positive=True)
    ids = {task.id for task in line.tasks}
    models = {model.id for model in line.models}
    for task in line.tasks:
        _check_task(f"{place}, task {task.id}", task, ids, models, equipment)
    _check_count(place, "max_copies", line.max_copies, 1, limits.MAX_COPIES)
    _check_count(place, "operators_per_workplace", line.operators_per_workplace, 1, limits.MAX_OPERATORS_PER_WORKPLACE)
    _check_percent(place, "variation", line.variation)
    _check_percent(place, "drift", line.drift)
    _check_count(place, "the length of the sequence", len(line.sequence), 0, limits.MAX_UNITS)
    if unknown := sorted(set(line.sequence) - models):
        raise InputError(f'{place}: "sequence" names {listing(unknown)}, not among the models of the line')
    for rule in LIST_RULES:
        for members in getattr(line, rule):
            _check_ids(f'{place}, "{rule}"', "task", members)
            if unknown := [task for task in members if task not in ids]:
                raise InputError(f'{place}: "{rule}" names {listing(unknown)}, not among the tasks of the line')
    if loop := find_loop(line.tasks):
        raise InputError(f"{place}: the predecessors form a loop: {spell_loop(loop)}")
    if fault := simultaneous_fault(line):
        raise InputError(f"{place}: {fault}")


def _check_task(place: str, task: Task, ids: set[str], models: set[str], equipment: set[str] | None) -> None:
    if (task.time is None) == (not task.alternatives):
        problem = 'needs a "time" or' if task.time is None else 'has both a "time" and'
        raise InputError(f'{place}: {problem} "alternatives"')
    for way in task.ways:
        _check_time(place, way.time, models)
        if way.equipment is not None and equipment is not None and way.equipment not in equipment:
            raise InputError(f"{place}: equipment {way.equipment} is not listed in the resources")
    if len({(way.equipment, way.assistant) for way in task.alternatives}) < len(task.alternatives):
        raise InputError(f"{place}: two alternatives have the same equipment and assistant")
    for predecessor in task.predecessors:
        if predecessor not in ids:
            raise InputError(f"{place}: predecessor {predecessor} is not a task of this line")
    if task.max_copies is not None or task.burdens:
        _check_count(place, "max_copies", task.max_copies, 1, limits.MAX_COPIES)
        _check_amounts(place, "burden", task.burdens)
    if task.variation is not None:
        _check_percent(place, "variation", task.variation)
    for worker, time in task.worker_times.items():
        _check_time(f"{place}, worker {worker}", time, models)
    for worker, pace in task.worker_paces.items():
        _check_number(f"{place}, worker {worker}", "pace", pace)
    if task.pin:
        _check_count(place, "the pinned position", task.pin.position, 1, limits.MAX_POSITION)
    if task.at and not all(math.isfinite(x) and abs(x) <= limits.MAX_NUMBER for x in task.at):
        raise InputError(f'{place}: "at" is too far out to draw')


def _check_time(place: str, time: Time, models: set[str]) -> None:
    if not isinstance(time, dict):
        _check_number(place, "time", time)
        return
    for model, number in time.items():
        if model not in models:
            raise InputError(f"{place}: there is a time for model {model}, which this line does not list")
        _check_number(f"{place}, model {model}", "time", number)


def _check_resources(resources: Resources) -> None:
    _check_number("resources", "station cost", resources.station_cost)
    _check_number("resources", "assistant cost", resources.assistant_cost)
    _check_count("resources", "assistants", resources.assistants, 0)
    _check_ids("resources", "piece of equipment", (item.id for item in resources.equipment))
    for item in resources.equipment:
        _check_number(f"equipment {item.id}", "cost", item.cost)
        _check_count(f"equipment {item.id}", "available", item.available, 0)


def _check_workers(project: Project) -> None:
    _check_ids("project", "worker", (worker.id for worker in project.workers))
    for worker in project.workers:
        _check_number(f"worker {worker.id}", "pace", worker.pace)
        if post := worker.held_at:
            _check_count(f"worker {worker.id}", "the position held", post.position, 1, limits.MAX_POSITION)
            if all(line.id != post.line for line in project.lines):
                raise InputError(f"worker {worker.id}: is held on line {post.line}, which the project does not have")
    listed = {worker.id for worker in project.workers}
    for line in project.lines:
        for task in line.tasks:
            if (task.worker_times or task.worker_paces) and (
                unknown := {*task.worker_times, *task.worker_paces} - listed
            ):
                raise InputError(
                    f"line {line.id}, task {task.id}: there is a time or pace for {listing(sorted(unknown))}, "
                    'not among the "workers"'
                )


def _check_goal(goal: Goal) -> None:
    _check_count("goal", "max_stations", goal.max_stations, 1)
    _check_count("goal", "max_positions", goal.max_positions, 1)
    _check_count("goal", "max_moves", goal.max_moves, 0)


def _check_balance(balance: Balance, lines: set[str]) -> None:
    """Only the numbers: a balance that breaks rules, or names a deleted task, is the checker's to report."""
    for line, cycle_time in balance.cycle_times.items():
        if line not in lines:
            raise InputError(f"balance: there is a cycle time for line {line}, which the project does not have")
        _check_number(f"balance, line {line}", "cycle time", cycle_time, positive=True)
    _check_ids("balance", "station", (str(setup.station) for setup in balance.stations))
    _check_ids("balance", "station name", balance.names.values())
    for setup in balance.stations:
        _check_count("balance", "station", setup.station, 0)
        _check_count(f"balance, station {setup.station}", "copies", setup.copies, 1, limits.MAX_COPIES)
    if len(balance.assignments) > 2 * limits.MAX_TASKS:
        raise InputError(f"balance: more than {2 * limits.MAX_TASKS:,} assignments")
    for assignment in balance.assignments:
        place = f"balance, line {assignment.line}, task {assignment.task}"
        _check_count(place, "station", assignment.station, 0)
        _check_count(place, "position", assignment.position, 1, limits.MAX_POSITION)

"""Brings a changed task table into a project. Tasks are matched by id; the balance, pins, rules and skills stay."""

import re
from collections.abc import Set
from decimal import Decimal
from fractions import Fraction

from planner.model import edits
from planner.model.errors import InputError
from planner.model.numbers import show
from planner.model.people import with_listed_skills
from planner.model.project import Line, Project, Task, Time, replace
from planner.model.takt import seconds_in
from planner.model.validation import validate

FIELDS = frozenset({"id", "name", "predecessors", "side", "groups", "value", "key_points", "alternatives", "variation"})
"""What a table may or may not give beside the times. What it does not give is left as it is."""


def updated(project: Project, table: Project, line_id: str, given: Set[str], *, keep_missing: bool) -> Project:
    """A table of one line updates `line_id`; one of several, the lines of the same names."""
    ratio = seconds_in(table.time_unit) / seconds_in(project.time_unit) if table.time_unit and project.time_unit else 1
    for theirs in table.lines:
        own_id = line_id if len(table.lines) == 1 else theirs.id
        if all(line.id != own_id for line in project.lines):
            raise InputError(f"the table has a line {own_id}, and the project has none of that name")
        theirs = _in_unit(theirs, Fraction(ratio))
        if "id" not in given:
            theirs = _matched_by_name(project.line(own_id), theirs)
        project = _with_line_updated(project, own_id, theirs, given, keep_missing)
    return validate(project)


def _in_unit(line: Line, ratio: Fraction) -> Line:
    def converted(time: Time) -> Time:
        return line.time_from([Decimal(show(Fraction(own) * ratio)) for own in line.model_times(time)])

    tasks = (task.with_times(converted) for task in line.tasks)
    return line if ratio == 1 else replace(line, tasks=tuple(tasks))


def _matched_by_name(own: Line, theirs: Line) -> Line:
    """A table without ids has had its rows numbered, and one inserted row would shift them all."""
    if not all(task.name for task in theirs.tasks):
        return theirs
    known: dict[str, list[str]] = {}
    for task in own.tasks:
        known.setdefault(task.name, []).append(task.id)
    fresh = edits.free_task_ids(own)
    ids = {task.id: known[task.name].pop(0) if known.get(task.name) else next(fresh) for task in theirs.tasks}
    return edits.rename_tasks(Project("straight", (theirs,)), theirs.id, ids).lines[0]


def _with_line_updated(project: Project, line_id: str, theirs: Line, given: Set[str], keep_missing: bool) -> Project:
    listed = {task.id: task for task in theirs.tasks}
    if not keep_missing:
        missing = {task.id for task in project.line(line_id).tasks} - listed.keys()
        project = edits.delete_tasks(project, line_id, missing, keep_order="predecessors" not in given)
    if theirs.models:
        project = _with_models_named_as(project, line_id, theirs)
        known = {model.id: model for model in project.line(line_id).models}
        models = [known.get(model.id, model) for model in theirs.models]
        project = edits.set_models(project, line_id, models, {name: name for name in known})
    line, headers = project.line(line_id), {header for task in theirs.tasks for header in task.extras}
    tasks = [_updated_task(line, own, listed, given, headers) if own.id in listed else own for own in line.tasks]
    had = {task.id for task in line.tasks}
    added = (with_listed_skills(project, task) for task in theirs.tasks if task.id not in had)
    line = replace(line, tasks=(*tasks, *added))
    return project.with_line(_with_manning(line, theirs, given))


def _with_models_named_as(project: Project, line_id: str, theirs: Line) -> Project:
    """Models named with their column's unit, as "Basic (s)", are the table's "Basic" and keep their shares."""
    models = project.line(line_id).models
    bare = {model.id: re.sub(r"\s*[(\[][^()\[\]]+[)\]]$", "", model.id) for model in models}
    listed = {model.id for model in theirs.models}
    if not models or listed & bare.keys() or len(set(bare.values())) < len(bare) or not listed & set(bare.values()):
        return project
    return edits.set_models(project, line_id, [replace(model, id=bare[model.id]) for model in models], bare)


def _with_manning(line: Line, theirs: Line, given: Set[str]) -> Line:
    """The copies and burdens that the table has. Burdens of other names stay."""
    listed = {task.id: task for task in theirs.tasks}
    names = {name for task in theirs.tasks for name in task.burdens}
    copies = "max_copies" in given or any(task.max_copies for task in theirs.tasks)

    def manned(task: Task) -> Task:
        new = listed.get(task.id, task)
        burdens = {name: amount for name, amount in task.burdens.items() if name not in names} | new.burdens
        return replace(task, burdens=burdens, max_copies=new.max_copies if copies else task.max_copies)

    return replace(line, tasks=tuple(map(manned, line.tasks)))


def _updated_task(line: Line, own: Task, listed: dict[str, Task], given: Set[str], headers: Set[str]) -> Task:
    theirs = listed[own.id]
    task = replace(own, **{field: getattr(theirs, field) for field in given & FIELDS - {"id", "alternatives"}})
    if "predecessors" in given:
        # The table cannot speak for links to tasks that it does not have.
        task = replace(task, predecessors=(*theirs.predecessors, *(p for p in own.predecessors if p not in listed)))
    task = replace(
        task, extras={header: text for header, text in own.extras.items() if header not in headers} | theirs.extras
    )
    if "alternatives" in given:
        return task.with_ways(theirs.ways)
    # One time for a task with several ways is that of the way without equipment, unless a way has it already.
    time = theirs.ways[0].time
    if any(line.model_times(way.time) == line.model_times(time) for way in own.ways):
        return task
    plain = own.way(None, False) or own.ways[0]
    return task.with_ways(tuple(replace(way, time=time) if way == plain else way for way in own.ways))

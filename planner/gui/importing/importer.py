"""Takes a table through its preview, and into a new project, a new line, or the tasks that are there."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

from PySide6.QtWidgets import QWidget

from planner.files.tables.options import ROLE_NAMES, Order, TableOptions
from planner.files.tables.reading import Reading
from planner.gui.importing.dialog import AS_LINE, AS_PROJECT, AS_UPDATE, ImportDialog
from planner.gui.importing.update_dialog import UpdateDialog
from planner.gui.panels.resources import with_resources
from planner.gui.prompts import ask
from planner.gui.widgets import sentence
from planner.gui.workspace import Workspace
from planner.model import updating
from planner.model.errors import InputError
from planner.model.joining import side_by_side
from planner.model.project import Project, replace
from planner.model.takt import trial_cycle_time
from planner.model.validation import validate

_REMEMBERED = {
    "order": get_args(Order),
    "decimal": (".", ","),
    "clock": ("mm:ss", "hh:mm"),
    "hidden_rows": ("keep", "skip"),
    "total_rows": ("keep", "skip"),
}


def remembered_options(project: Project) -> TableOptions:
    """A project file may have been edited, so only what makes sense is taken."""
    kept = project.table_options
    choices: dict[str, Any] = {key: kept[key] for key, known in _REMEMBERED.items() if kept.get(key) in known}
    links = Path(kept["links"]) if "links" in kept else None
    return TableOptions(
        sheet=kept.get("sheet"),
        roles_by_header={
            header: role for header, own in project.table_roles.items() for role in ROLE_NAMES if role == own
        },
        model_sheets="model_sheets" in kept,
        links=links if links and links.is_file() else None,
        **choices,
    )


def _remembering(project: Project, reading: Reading, options: TableOptions) -> Project:
    """The project with the choices made in this import, for the next update from the same table."""
    if reading.sheet is None:
        return project
    pairs = zip(reading.headers, reading.roles, strict=False)
    roles = {header: str(role) for header, role in pairs if header and reading.headers.count(header) == 1}
    chosen = {key: getattr(options, key) for key in ("sheet", "links", "model_sheets", *_REMEMBERED)}
    return replace(project, table_roles=roles, table_options={key: str(own) for key, own in chosen.items() if own})


def _given_by(reading: Reading) -> frozenset[str]:
    """The task fields that an update replaces. A table with no links leaves the project's links alone."""
    assert reading.project is not None
    if reading.sheet is None:
        return updating.FIELDS | {"max_copies"}
    tasks = [task for _, task in reading.project.tasks()]
    linked = any(task.predecessors for task in tasks) or {"predecessors", "successors"} & set(reading.roles)
    equipped = any(task.alternatives for task in tasks)
    found = {"predecessors": linked, "alternatives": equipped, "variation": any(t.variation is not None for t in tasks)}
    given = updating.FIELDS & {*reading.roles, *(field for field, is_there in found.items() if is_there)}
    return given | {"max_copies"} if {"head_count", "max_copies"} & set(reading.roles) else given


def _with_manning_of(table: Project, project: Project, line_id: str, *, by_id: bool) -> Project:
    """The table's limits, and its tasks that start together, which replace the lists that those tasks were in."""
    for theirs in (line for line in table.lines if line.simultaneous):
        own = project.line(line_id if len(table.lines) == 1 else theirs.id)
        by_name = {task.name: task.id for task in own.tasks}
        ids = {task.id: task.id if by_id or not task.name else by_name[task.name] for task in theirs.tasks}
        lists = tuple(tuple(ids[task] for task in members) for members in theirs.simultaneous)
        listed = {task for members in lists for task in members}
        kept = (members for members in own.simultaneous if listed.isdisjoint(members))
        room = max(own.operators_per_workplace, theirs.operators_per_workplace)
        project = project.with_line(replace(own, simultaneous=(*kept, *lists), operators_per_workplace=room))
    return validate(replace(project, station_limits=project.station_limits | table.station_limits))


class Importer:
    def __init__(self, workspace: Workspace, window: QWidget, may_discard: Callable[[], bool]) -> None:
        self._workspace, self._document, self._window, self._may_discard = (
            workspace,
            workspace.document,
            window,
            may_discard,
        )

    def run(self, data: Callable[[], bytes], name: str, *, as_update: bool = False) -> None:
        document, current, line = self._document, self._document.project, self._workspace.selection.line
        filling = not line.tasks and document.history.undo_label is not None
        destinations = [AS_PROJECT, *[AS_LINE] * (bool(current.task_count) or filling), *[AS_UPDATE] * bool(line.tasks)]
        options = remembered_options(current) if as_update else TableOptions()
        dialog = ImportDialog(self._window, data, name, [AS_UPDATE] if as_update else destinations, options)
        dialog.destination.show_value(AS_LINE if filling else None)
        accepted, reading, options, destination = (
            dialog.exec(),
            dialog.reading,
            dialog.options,
            dialog.destination.value,
        )
        reading.project = dialog.project
        dialog.deleteLater()
        if not accepted or reading.project is None:
            return
        if destination == AS_UPDATE:
            self._update(reading.project, reading, options)
        elif destination == AS_LINE:
            try:
                document.edit("Import a line", _remembering(self._with_line(reading.project), reading, options))
            except InputError as error:
                ask(self._window, sentence(str(error)))
        elif self._may_discard():
            imported = _remembering(reading.project, reading, options)
            guessed = {line.id: trial_cycle_time(line) for line in imported.lines if line.cycle_time is None}
            document.open(imported.with_cycle_times(guessed), unsaved=True)
            document.placeholder_cycles, document.head_count = guessed, reading.head_count
            document.changed.emit()
            if imported.balance and reading.sheet is not None:
                document.guessed_cycles = dict(imported.balance.cycle_times)
            self._workspace.say(
                "The table gives no cycle time, so this one is only a start: enter yours under Line." * bool(guessed)
            )

    def _update(self, table: Project, reading: Reading, options: TableOptions) -> None:
        line, given = self._workspace.selection.line.id, _given_by(reading)

        def update(keep_missing: bool) -> Project:
            project = self._document.project
            # The table may name equipment that is not listed yet.
            free = updating.updated(replace(project, resources=None), table, line, given, keep_missing=keep_missing)
            free = _with_manning_of(table, free, line, by_id="id" in given)
            return with_resources(replace(free, resources=project.resources)) if project.resources else free

        dialog = UpdateDialog(self._window, self._document.project, update)
        if dialog.exec():
            after = _remembering(update(dialog.keep_missing.isChecked()), reading, options)
            self._document.edit("Update from a table", after, "keeps_balance")
        dialog.deleteLater()

    def _with_line(self, imported: Project) -> Project:
        """An empty line that is being edited is filled, and keeps its name and cycle time."""
        project, line, first = self._document.project, self._workspace.selection.line, imported.lines[0]
        cycle_time = first.cycle_time or line.cycle_time
        if line.tasks or len(imported.lines) > 1 or imported.balance:
            return side_by_side(project, imported.with_cycle_times({first.id: cycle_time} if cycle_time else {}))
        joined = side_by_side(replace(project, time_unit=project.time_unit * bool(project.task_count)), imported)
        filled = replace(first, id=line.id, cycle_time=cycle_time, demand=first.demand or line.demand)
        return replace(joined, lines=project.lines).with_line(filled)

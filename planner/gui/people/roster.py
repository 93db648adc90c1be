"""The list of workers, with a last row for typing a new one."""

from collections.abc import Hashable, Mapping
from typing import Any

from PySide6.QtCore import Qt

from planner.gui.appearance import current_theme
from planner.gui.cell_editor import Index
from planner.gui.document import Effect
from planner.gui.people.commands import PeopleCommands
from planner.gui.people.skill_text import is_plausible, pace_text, read_pace
from planner.gui.people.table import Cell, Role, TypedModel, TypedTable
from planner.gui.terms import TERMS
from planner.gui.widgets import sentence, tip
from planner.gui.workspace import Workspace
from planner.model import people, posting
from planner.model.errors import InputError
from planner.model.project import Project, Worker, replace

NAME, PACE, ABSENT, STATION, HELD = range(5)
_TITLES = ("Worker", "Pace", "Absent", "Station", "Held")
_TICKED = {"yes", "y", "x", "1", "true", "absent", "✓"}
_UNTICKED = {"", "no", "n", "0", "false"}


class RosterModel(TypedModel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.commands = PeopleCommands(workspace)
        self.workers: tuple[Worker, ...] = ()
        self._stations: dict[str, str] = {}
        self._posts: dict[str, str] = {}

    def reload(self) -> None:
        now = None if self.document.state.outdated else self.document.evaluation
        self.workers = self.document.project.workers
        self._stations = {name: station.name for station in (now.stations if now else ()) for name in station.workers}
        self._posts = {
            worker.id: station.name if now and (station := posting.station_at(now, post)) else f"P{post.position}"
            for worker in self.workers
            if (post := worker.held_at)
        }
        self.resize(len(self.workers) + 1, len(_TITLES))

    def _worker(self, row: int) -> Worker | None:
        return self.workers[row] if row < len(self.workers) else None

    def spot(self, row: int, column: int) -> Hashable:
        return "worker", (worker := self._worker(row)) and worker.id, column

    def cell_of(self, spot: Any) -> Cell | None:
        names = [*(worker.id for worker in self.workers), None]
        return (names.index(spot[1]), spot[2]) if spot[1] in names else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if index.column() in (NAME, PACE):
            return flags | Qt.ItemFlag.ItemIsEditable
        return flags if index.column() == STATION else flags | Qt.ItemFlag.ItemIsUserCheckable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (str(section + 1) if section < len(self.workers) else "+") if role == Role.DisplayRole else None
        title = _TITLES[section]
        if role == Role.ToolTipRole:
            return tip(TERMS.get(title, ""))
        return title if role == Role.DisplayRole else None

    def text(self, row: int, column: int) -> str:
        if (worker := self._worker(row)) is None:
            return ""
        absent, held = "yes" * worker.absent, self._posts.get(worker.id, "")
        return (worker.id, pace_text(worker.pace), absent, self._stations.get(worker.id, ""), held)[column]

    def look(self, row: int, column: int, role: int) -> Any:
        if (worker := self._worker(row)) is None:
            return tip("Type a name here to add a worker.") if role == Role.ToolTipRole else None
        if role == Role.CheckStateRole and column in (ABSENT, HELD):
            return Qt.CheckState.Checked if self.text(row, column) else Qt.CheckState.Unchecked
        if role == Role.ForegroundRole and worker.absent:
            return current_theme().bad if column == STATION else current_theme().faint
        if role == Role.ToolTipRole and column == HELD and worker.held_at:
            return tip(f"Held at {self.document.project.describe_post(worker.held_at)}.")
        return tip(self.text(row, column)) if role == Role.ToolTipRole and column in (NAME, STATION) else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.CheckStateRole:
            return super().setData(index, value, role)
        if worker := self._worker(index.row()):
            if index.column() == ABSENT:
                self.commands.set_absent([worker.id], not worker.absent)
            else:
                self.commands.release([worker.id]) if worker.held_at else self.commands.hold(worker.id)
        return True

    def is_whole_matrix(self, block: list[list[str]]) -> bool:
        return (len(block) > 1 and len(block[0]) > len(_TITLES)) or self._has_headings(block)

    @staticmethod
    def _has_headings(block: list[list[str]]) -> bool:
        """Whether a pasted block starts with a skill matrix's headers, and not with a name and a pace or a tick."""
        if len(block) < 2 or len(block[0]) < 2:
            return False
        first, second = (text.strip().casefold() for text in block[0][:2])
        return not first or not (
            (second.rstrip("% ")[-1:].isdigit() and second[0].isdigit()) or second in _TICKED | _UNTICKED
        )

    def type_into(self, texts: Mapping[Cell, str], label: str) -> None:
        self.reload()
        project = self.document.project
        workers, faults = list(project.workers), {}
        added: dict[int, int] = {}
        for (row, column), text in sorted(texts.items()):
            if column > ABSENT or (row >= len(self.workers) and not text.strip()):
                continue
            try:
                if row < len(self.workers) or row in added:
                    at = added.get(row, row)
                    workers[at] = _changed(workers[at], column, text.strip(), workers)
                else:
                    new = Worker(next(people.free_worker_ids(replace(project, workers=tuple(workers)))))
                    workers.append(_changed(new, column, text.strip(), workers))
                    added[row] = len(workers) - 1
            except InputError as error:
                whose = worker.id if (worker := self._worker(row)) else "A new worker"
                faults[row, column] = f"{whose}, {_TITLES[column].lower()}", error
        self.record(texts, faults)
        self._commit(label, project, workers)
        if odd := [own for own in workers if own not in project.workers and own.pace and not is_plausible(own.pace)]:
            self.workspace.say(f"⚠ {pace_text(odd[0].pace)} is an unusual pace for {odd[0].id}; 100 % is the standard.")

    def _commit(self, label: str, project: Project, workers: list[Worker]) -> None:
        renamed = {old.id: new.id for old, new in zip(project.workers, workers, strict=False) if old.id != new.id}
        project = people.rename_workers(project, renamed)
        effect: Effect = "keeps_balance" if project.workers == tuple(workers) else "outdates"
        try:
            self.document.edit(label, replace(project, workers=tuple(workers)), effect)
        except InputError as error:
            self.workspace.say(sentence(str(error)))


def _changed(worker: Worker, column: int, text: str, listed: list[Worker]) -> Worker:
    if column == PACE:
        return worker if text == pace_text(worker.pace) else replace(worker, pace=read_pace(text or "100"))
    if column == ABSENT:
        if text.casefold() not in _TICKED | _UNTICKED:
            raise InputError(f'"{text}" is neither yes nor no')
        return replace(worker, absent=text.casefold() in _TICKED)
    if not text:
        raise InputError("a worker needs a name")
    if text != worker.id and any(other.id == text for other in listed):
        raise InputError(f"there is already a worker {text}")
    return replace(worker, id=text)


class RosterTable(TypedTable):
    def __init__(self, model: RosterModel) -> None:
        super().__init__(model)
        self._roster = model

    def remove_selected(self) -> None:
        rows = {row for row, _ in self.cells()}
        self._roster.commands.remove([worker.id for row, worker in enumerate(self._roster.workers) if row in rows])

    def delete(self) -> None:
        """Deleting a name removes the worker."""
        self.remove_selected() if any(column == NAME for _, column in self.cells()) else super().delete()

"""The skill matrix: a row for each task, and a column for each worker."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import Qt

from planner.charts.theme import blend
from planner.gui.appearance import current_theme
from planner.gui.cell_editor import Index
from planner.gui.people.skill_text import pace_text, read_skill, skill_text
from planner.gui.people.table import Cell, Role, TypedModel
from planner.gui.widgets import sentence, tip
from planner.gui.workspace import Workspace
from planner.model.datasheets import task_label, time_text
from planner.model.errors import InputError, listing
from planner.model.numbers import show
from planner.model.people import Skill, skill_of, with_skills
from planner.model.project import Line, Task, TaskKey, Worker
from planner.model.workers import can_do, worker_time

_FACTS = ("Standard", "Who can")
FIRST_WORKER = len(_FACTS)
_LONGEST_TITLE = 24


class _Row(NamedTuple):
    key: TaskKey
    line: Line
    task: Task
    able: list[str]
    """Of those present."""


class MatrixModel(TypedModel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plain_is_time = False
        self._project = self.document.project
        self._all: dict[TaskKey, _Row] = {}
        self._shown: list[_Row] = []
        self._row_of: dict[TaskKey, int] = {}
        self._chosen: set[TaskKey] | None = None
        """Fixed when the user asks, so that no row vanishes while it is typed in."""

    def reload(self) -> None:
        before, project = self._project, self.document.project
        self._project = project
        if project.lines is before.lines and project.workers == before.workers and self.columnCount():
            if project.time_unit != before.time_unit:
                self.repaint()
            return
        known, present = self._all if project.workers == before.workers else {}, project.present
        self._all = {}
        for line in project.lines:
            for task in line.tasks:
                old = known.get(key := TaskKey(line.id, task.id))
                able = old.able if old and old.task is task else [w.id for w in present if can_do(w, task)]
                self._all[key] = _Row(key, line, task, able)
        self._show_rows()

    def _show_rows(self) -> None:
        self._shown = [row for key, row in self._all.items() if self._chosen is None or key in self._chosen]
        self._row_of = {row.key: index for index, row in enumerate(self._shown)}
        self.resize(len(self._shown), FIRST_WORKER + len(self._project.workers))

    def show_only_at_risk(self, only: bool) -> None:
        self.reload()
        self._chosen = {key for key, row in self._all.items() if len(row.able) < 2} if only else None
        self._show_rows()

    def tasks_done_by(self, workers: int) -> list[str]:
        """Those that exactly so many of the people present can do."""
        return [task_label(self._project, *key) for key, row in self._all.items() if len(row.able) == workers]

    def _at(self, row: int, column: int) -> tuple[_Row | None, Worker | None]:
        workers, index = self._project.workers, column - FIRST_WORKER
        return self._shown[row] if row < len(self._shown) else None, workers[index] if 0 <= index < len(
            workers
        ) else None

    def spot(self, row: int, column: int) -> Hashable:
        own, worker = self._at(row, column)
        return "skill", own and own.key, worker and worker.id

    def cell_of(self, spot: Any) -> Cell | None:
        names, (_, key, name) = [worker.id for worker in self._project.workers], spot
        if key in self._all and key not in self._row_of and self._chosen is not None:
            self._chosen.add(key)
            self._show_rows()
        return (self._row_of[key], FIRST_WORKER + names.index(name)) if key in self._row_of and name in names else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        typed = Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
        return Qt.ItemFlag.ItemIsEnabled | (typed if index.column() >= FIRST_WORKER else Qt.ItemFlag.NoItemFlags)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        own, worker = self._at(section, section)
        if orientation == Qt.Orientation.Vertical:
            text = " ".join(f"{task_label(self._project, *own.key)} {own.task.name}".split()) if own else ""
            short = text if len(text) <= _LONGEST_TITLE else text[: _LONGEST_TITLE - 1] + "…"
            return short if role == Role.DisplayRole else tip(text)
        if worker:
            text = f"{worker.id}\n{'absent' if worker.absent else pace_text(worker.pace)}"
        else:
            text = _FACTS[section] if section < FIRST_WORKER else ""
        return text if role == Role.DisplayRole else tip(text)

    def text(self, row: int, column: int) -> str:
        own, worker = self._at(row, column)
        if own is None:
            return ""
        if worker:
            return skill_text(skill_of(own.task, worker.id), own.line, self._project.time_unit)
        if column == 0:
            return skill_text(Skill(own.task.ways[0].time), own.line, self._project.time_unit).removeprefix("= ")
        return str(len(own.able)) if len(own.able) > 1 else f"⚠ only {own.able[0]}" if own.able else "✕ nobody"

    def look(self, row: int, column: int, role: int) -> Any:
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        own, worker = self._at(row, column)
        if own is None or role not in (Role.ToolTipRole, Role.BackgroundRole, Role.ForegroundRole):
            return None
        theme = current_theme()
        if role == Role.ToolTipRole:
            return tip(self._explain(own, worker) if worker else listing(own.able, 30) if column else self.text(row, 0))
        if role == Role.ForegroundRole:
            return theme.faint if column == 0 or (worker and worker.absent) else None
        if worker:
            return None if can_do(worker, own.task) else blend(theme.paper, theme.faint, 0.25)
        return blend(theme.paper, theme.bad, 0.15 if own.able else 0.4) if column and len(own.able) < 2 else None

    def _explain(self, own: _Row, worker: Worker) -> str:
        project, time = self._project, worker_time(worker, own.task, own.task.ways[0].time)
        if time is None:
            return f"{worker.id} cannot do {project.describe(own.key)}."
        times = [time_text(show(number), project) for number in own.line.model_times(time)]
        by_model = (f"{text} ({model.id})" for text, model in zip(times, own.line.models, strict=False))
        return f"{worker.id} takes {listing(by_model) or times[0]} for {project.describe(own.key)}."

    def _read(self, text: str, line: Line) -> Skill:
        return read_skill(text, line, self._project.time_unit, plain_is_time=self.plain_is_time)

    def is_whole_matrix(self, block: list[list[str]]) -> bool:
        def is_heading(text: str) -> bool:
            try:
                self._read(text.rpartition("/")[2], self._project.lines[0])
            except InputError:
                return True
            return False

        edges = block[0][1:], [texts[0] for texts in block[1:]]
        return all(edges) and any(2 * sum(map(is_heading, edge)) > len(edge) for edge in edges)

    def type_into(self, texts: Mapping[Cell, str], label: str) -> None:
        self.reload()
        skills: dict[TaskKey, dict[str, Skill]] = {}
        faults, left_out = {}, False
        for cell, text in texts.items():
            own, worker = self._at(*cell)
            if own is None or worker is None:
                left_out |= bool(text.strip())
                continue
            try:
                # What is shown is exact, and reading it back could only raise doubts about its decimal mark.
                if text != self.text(*cell):
                    skills.setdefault(own.key, {})[worker.id] = self._read(text, own.line)
            except InputError as error:
                faults[cell] = f"{worker.id}, {self._project.describe(own.key)}", error
        self.record(texts, faults)
        try:
            self.document.edit(label, with_skills(self.document.project, skills))
        except InputError as error:
            self.workspace.say(sentence(str(error)))
        if left_out:
            self.workspace.say("The block reaches beyond the matrix, so part of it was left out.")

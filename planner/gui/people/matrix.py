"""The skill matrix: a row for each task, and a column for each worker."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import Qt

from planner.charts.theme import blend
from planner.gui.appearance import current_theme
from planner.gui.cell_editor import Index
from planner.gui.people.skill_text import is_plausible, pace_text, read_skill, skill_text
from planner.gui.people.table import Cell, Role, TypedModel
from planner.gui.widgets import sentence, tip
from planner.gui.workspace import Workspace
from planner.model.errors import InputError, listing
from planner.model.people import Skill, skill_of, with_skills
from planner.model.project import Line, Task, TaskKey, Worker, replace
from planner.model.workers import can_do, worker_time
from planner.sheets.task_names import named_task, with_task_names
from planner.sheets.wording import time_text
from planner.study.training import is_at_risk

_FACTS = ("Standard", "Who can")
FIRST_WORKER = len(_FACTS)
_LONGEST_TITLE = 24
_RISK_TINTS = (0.4, 0.18, 0.07)
"""By the number of those who can do the task."""


class _Row(NamedTuple):
    key: TaskKey
    line: Line
    task: Task
    able: list[str]
    """The workers present who can do the task."""


def _doubt(own: _Row, skill: Skill) -> str:
    """A warning if the skill is so far from the standard time that it may be a typing error; else empty."""
    paces = [skill.pace] if skill.pace else []
    if skill.time is not None:
        times = zip(own.line.model_times(own.task.ways[0].time), own.line.model_times(skill.time), strict=True)
        paces = [100 * standard / time for standard, time in times if standard and time]
    odd = next((pace for pace in paces if not is_plausible(pace)), None)
    if odd is None:
        return ""
    return "⚠ That is " + ("over twice" if odd < 100 else "under half") + " the standard time."


class MatrixModel(TypedModel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plain_is_time = False
        self._project = self.document.project
        self._all: dict[TaskKey, _Row] = {}
        self._present = 0
        self._shown: list[_Row] = []
        self._row_of: dict[TaskKey, int] = {}
        self._chosen: set[TaskKey] | None = None
        """The rows under "Only tasks at risk". They are chosen once, so that none vanishes while it is typed in."""

    def reload(self) -> None:
        before, project = self._project, self.document.project
        self._project = project
        if project.lines is before.lines and project.workers == before.workers and self.columnCount():
            if project.time_unit != before.time_unit:
                self.repaint()
            return
        known, present = self._all if project.workers == before.workers else {}, project.present
        self._all, self._present = {}, len(present)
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
        self._chosen = {key for key, row in self._all.items() if self._at_risk(row)} if only else None
        self._show_rows()

    def _at_risk(self, row: _Row) -> bool:
        return is_at_risk(len(row.able), self._present)

    def tasks_done_by(self, workers: int) -> list[str]:
        """Those at risk that exactly so many of the people present can do."""
        rows = (row for row in self._all.values() if len(row.able) == workers and self._at_risk(row))
        return [named_task(self._project, row.key, row.task) for row in rows]

    def _at(self, row: int, column: int) -> tuple[_Row | None, Worker | None]:
        workers, index = self._project.workers, column - FIRST_WORKER
        own = self._shown[row] if row < len(self._shown) else None
        worker = workers[index] if 0 <= index < len(workers) else None
        return own, worker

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
            text = named_task(self._project, own.key, own.task) if own else ""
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
        if len(own.able) > 1:
            return "only " * self._at_risk(own) + str(len(own.able))
        return f"⚠ only {own.able[0]}" if own.able else "✕ nobody"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = super().data(index, role)
        own, worker = self._at(index.row(), index.column())
        if role == Role.DisplayRole and value and own and worker and not value.startswith("!"):
            return "⚠ " * bool(_doubt(own, skill_of(own.task, worker.id))) + value
        return value

    def meaning(self, row: int, column: int, text: str) -> str:
        """What the text would say in that cell. Nothing, while it cannot be read."""
        own, worker = self._at(row, column)
        if own is None or worker is None or not text.strip():
            return ""
        try:
            skill = self._read(text, own.line)
        except InputError:
            return ""
        times, paces = ({} if value is None else {worker.id: value} for value in (skill.time, skill.pace))
        task = replace(own.task, worker_times=times, worker_paces=paces)
        if not can_do(worker, task):
            return f"{worker.id} cannot do this task."
        unit, takes = self._project.time_unit, self._takes(own._replace(task=task), worker)
        reading = f"A pace of {pace_text(skill.pace)}" if skill.pace else "An own time"
        lines = [f"{reading}: {worker.id} takes {takes}, against {self.text(row, 0)}.", _doubt(own, skill)]
        if skill.pace and "%" not in text:
            lines.append(f"For a time, type {f'{text.strip()} {unit}' if unit else f'= {text.strip()}'}.")
        return "\n".join(filter(None, lines))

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
        return blend(theme.paper, theme.bad, _RISK_TINTS[len(own.able)]) if column and self._at_risk(own) else None

    def _explain(self, own: _Row, worker: Worker) -> str:
        task = with_task_names(self._project.describe(own.key), self._project)
        if not can_do(worker, own.task):
            return f"{worker.id} cannot do {task}."
        doubt = _doubt(own, skill_of(own.task, worker.id))
        return f"{worker.id} takes {self._takes(own, worker)} for {task}. {doubt}".strip()

    def _takes(self, own: _Row, worker: Worker) -> str:
        time = worker_time(worker, own.task, own.task.ways[0].time)
        assert time is not None
        times = [time_text(number, self._project) for number in own.line.model_times(time)]
        by_model = (f"{text} ({model.id})" for text, model in zip(times, own.line.models, strict=False))
        return listing(by_model) or times[0]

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
                name = f" ({own.task.name[:_LONGEST_TITLE]})" * bool(own.task.name)
                faults[cell] = f"{worker.id}, {self._project.describe(own.key)}{name}", error
        self.record(texts, faults)
        try:
            self.document.edit(label, with_skills(self.document.project, skills))
        except InputError as error:
            self.workspace.say(sentence(str(error)))
        else:
            self._warn_of_slips(skills)
        if left_out:
            self.workspace.say("The block reaches beyond the matrix, so part of it was left out.")

    def _warn_of_slips(self, typed: Mapping[TaskKey, Mapping[str, Skill]]) -> None:
        self.reload()
        for key, skills in typed.items():
            for worker in self._project.workers:
                if worker.id in skills and _doubt(self._all[key], skills[worker.id]):
                    self.workspace.say(self._explain(self._all[key], worker))
                    return

"""The workers beside their skills, or while none are listed, how to begin."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QCheckBox, QSplitter, QStackedWidget, QWidget

from planner.gui.appearance import current_theme
from planner.gui.icons import with_icon
from planner.gui.importing.skill_dialog import choose_matrix, import_skills
from planner.gui.keyboard import finish_typing
from planner.gui.people.commands import PeopleCommands
from planner.gui.people.matrix import FIRST_WORKER, MatrixModel
from planner.gui.people.roster import NAME, RosterModel, RosterTable
from planner.gui.people.skill_editor import SkillEditor
from planner.gui.people.skill_text import CANNOT
from planner.gui.people.table import TypedTable
from planner.gui.terms import TERMS
from planner.gui.widgets import STRETCH, Choice, Panel, action, button, column, label, row, tint, tip, tool
from planner.gui.workspace import Workspace
from planner.model.errors import counted, listing

_INTRODUCTION = (
    "No workers are listed, so every operator is taken to do any task in its standard time.\n\n"
    "List them to balance with who is here today, at their own pace and with what each can do.\n"
    "You can also copy a skill matrix in Excel, with its headers, and paste it here."
)
_ROSTER_WIDTHS = (76, 54, 56, 58, 50)
_TASKS_NAMED = 3
_MOST_MODELS_SHOWN = 3
_WIDEST_NAME = 110


class SkillsView(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._workspace, self._document, self._commands = workspace, workspace.document, PeopleCommands(workspace)
        self.workers, self.skills = RosterModel(workspace), MatrixModel(workspace)
        self.roster, self.matrix = RosterTable(self.workers), TypedTable(self.skills)
        self.editor = SkillEditor(self.matrix, self.skills)
        self.matrix.setItemDelegate(self.editor)
        self.add_action = with_icon(action(self, "Add a worker", self._add_worker), "plus")
        self.import_action = with_icon(action(self, "Import a skill matrix…", self.import_matrix), "table-arrow-left")
        self.remove_action = with_icon(action(self, "Remove", self.roster.remove_selected), "delete-outline")
        self.roster.addActions([self.add_action, self.remove_action])
        self.matrix.addAction(action(self.matrix, "Mark as cannot", self._mark_cannot))
        self.plain = Choice(
            {False: "Plain numbers are paces", True: "Plain numbers are times"},
            lambda is_time: setattr(self.skills, "plain_is_time", is_time),
            "Skill matrix",
        )
        self.risks, self.only_at_risk = label(wrap=True), QCheckBox("Only tasks at risk")
        self.only_at_risk.setToolTip(tip("The tasks that nobody, or only one or two people, can do today."))
        self.only_at_risk.toggled.connect(self.skills.show_only_at_risk)
        self.begin = button("", lambda: self._commands.add(self._operators))
        self._sized_for: object = None
        self._stack = QStackedWidget()
        self._empty, self._tables = self._lay_out_empty(), self._lay_out_tables()
        for part in (self._empty, self._tables):
            self._stack.addWidget(part)
        self.setLayout(column(self._stack))
        for table in (self.roster, self.matrix):
            table.matrix_pasted.connect(lambda text: self._take_in(text=text))
        workspace.document.opened.connect(lambda: self.only_at_risk.setChecked(False))

    def _lay_out_empty(self) -> QWidget:
        holder, text = QWidget(), label(_INTRODUCTION, wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        others = button(self.import_action.text(), self.import_matrix), button("Paste a skill matrix", self.paste)
        holder.setLayout(column(STRETCH, text, row(STRETCH, self.begin, *others, STRETCH, margin=12), STRETCH))
        action(holder, "Paste", self.paste, QKeySequence.StandardKey.Paste, local=True)
        return holder

    def _lay_out_tables(self) -> QWidget:
        holder, splitter = QWidget(), QSplitter(childrenCollapsible=False)
        self.workers.reload()
        self.skills.reload()
        for at, width in enumerate(_ROSTER_WIDTHS):
            self.roster.setColumnWidth(at, width * self.fontMetrics().height() // 14)
        header = self.matrix.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.matrix.setToolTip(tip(TERMS["Skill matrix"]))
        for table in (self.roster, self.matrix):
            splitter.addWidget(table)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([self.roster.horizontalHeader().length() + 45, 700])
        self.roster.horizontalHeader().setStretchLastSection(True)
        tools = map(tool, (self.add_action, self.remove_action, self.import_action))
        hint = label(f"A cell takes a pace, a time or “{CANNOT}”; empty is the worker's pace.")
        hint.setEnabled(False)
        hint.setMinimumWidth(1)
        head, foot = row(*tools, STRETCH, hint, self.plain, margin=2), row(self.risks, self.only_at_risk, stretch=0)
        foot.setContentsMargins(4, 0, 4, 2)
        holder.setLayout(column(head, splitter, foot, stretch=1))
        return holder

    def _size_columns(self) -> None:
        """For the names and the times of the project just opened or imported. Typing never shifts a column."""
        project, width = self._document.project, self.fontMetrics().horizontalAdvance
        models = min(_MOST_MODELS_SHOWN, max(len(line.models) for line in project.lines))
        time = width(f"{' / '.join(['00.0'] * max(1, models))} {project.time_unit}")
        name = min(_WIDEST_NAME, max((width(worker.id) for worker in project.workers), default=0))
        self.matrix.horizontalHeader().setDefaultSectionSize(max(width(CANNOT), time, name) + 16)
        self.matrix.setColumnWidth(0, max(width("Standard"), time) + 24)
        self.matrix.setColumnWidth(FIRST_WORKER - 1, width("⚠ only ") + max(name, width("W00")) + 14)

    @property
    def _operators(self) -> int:
        balance = self._document.project.balance
        return max(1, balance.operators) if balance else 1

    def refresh(self) -> None:
        project = self._document.project
        self.workers.reload()
        self.skills.reload()
        if self._sized_for != (shape := (self._document.history, [len(line.models) for line in project.lines])):
            self._sized_for = shape
            self._size_columns()
        self._stack.setCurrentWidget(self._tables if project.workers else self._empty)
        self.setFocusProxy(self.roster if project.workers else self.begin)
        self.begin.setText(f"List {counted(self._operators, 'worker')}")
        nobody, one, two = map(self.skills.tasks_done_by, range(3))
        risks = [
            f"{who} can do task{'s' * (len(tasks) > 1)} {listing(tasks, _TASKS_NAMED)}."
            for who, tasks in (("✕ Nobody present", nobody), ("⚠ Only one person", one), ("Only two", two))
            if tasks
        ]
        calm = "At least two of them can do each task." if project.task_count else "Add tasks under Tasks."
        self.risks.setText(f"{len(project.present)} of {len(project.workers)} present. {' '.join(risks) or calm}")
        tint(self.risks, current_theme().bad if nobody else current_theme().ink)

    def paste(self) -> None:
        if (text := QApplication.clipboard().text()).strip():
            self._take_in(text=text)
        else:
            self._workspace.say("Copy a skill matrix in Excel first, with its headers.")

    def import_matrix(self) -> None:
        if path := choose_matrix(self.window()):
            self._take_in(path=path)

    def _take_in(self, *, text: str | None = None, path: Path | None = None) -> None:
        finish_typing()
        if project := import_skills(self.window(), self._document.project, text=text, path=path):
            self._commands.edit("Import a skill matrix", project)
            self._size_columns()

    def _add_worker(self) -> None:
        self._commands.add()
        self.refresh()
        self.roster.setFocus()
        self.roster.go_to(self.workers.index(len(self.workers.workers) - 1, NAME))

    def _mark_cannot(self) -> None:
        self.skills.type_into(dict.fromkeys(self.matrix.cells(), CANNOT), "Mark as cannot")

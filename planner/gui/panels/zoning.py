"""The line's rules on which tasks share an operator, and which start together."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from planner.files.tables.lists import IdLists
from planner.gui.editor.task_actions import TaskActions, Zoning
from planner.gui.fields import Complaint, Field
from planner.gui.widgets import STRETCH, Choice, Panel, button, column, form, label, row, tool
from planner.gui.workspace import Workspace
from planner.model.errors import InputError, listing
from planner.model.project import Line, TaskKey, replace
from planner.sheets.datasheet import list_text

Rule = tuple[Zoning, tuple[str, ...]]
_KINDS: dict[Zoning, str] = {"together": "Together", "apart": "Apart", "simultaneous": "Start together"}


def rules_of(line: Line) -> list[Rule]:
    return [(kind, members) for kind in _KINDS for members in getattr(line, kind)]


class ZoningPanel(Panel):
    def __init__(self, workspace: Workspace, actions: TaskActions) -> None:
        super().__init__(workspace.document.changed, workspace.selection.line_changed)
        self._document, self._selection = workspace.document, workspace.selection
        self.rules = QListWidget()
        self.rules.setWordWrap(True)
        self.rules.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rules.setAlternatingRowColors(True)
        self.kind = Choice(_KINDS, self._set_kind)
        self.complaint = Complaint()
        self.members = Field(workspace.refusals, self._set_members, "such as 3, 5")
        self.remove_button = button("Remove the rule", lambda: self._rewrite(None))
        self._editor = QWidget()
        self._editor.setLayout(
            column(form(("Rule", self.kind), ("Tasks", self.members)), self.complaint, row(self.remove_button, STRETCH))
        )
        hint = label("Select two or more tasks in any view (Ctrl and a click), then:", wrap=True)
        buttons = column(
            row(tool(actions.together), tool(actions.apart), STRETCH), row(tool(actions.start_together), STRETCH)
        )
        self.setLayout(column(hint, buttons, self.rules, self._editor, STRETCH, margin=6))
        self.rules.currentRowChanged.connect(self._show_chosen)
        self.rules.itemClicked.connect(self._select_members)
        self.rules.itemActivated.connect(self._select_members)

    @property
    def _chosen(self) -> Rule:
        return rules_of(self._selection.line)[self.rules.currentRow()]

    def refresh(self) -> None:
        line = self._selection.line
        rules, names = rules_of(line), {task.id: f"{task.id} {task.name}".strip() for task in line.tasks}
        self.rules.blockSignals(True)
        while self.rules.count() > len(rules):
            self.rules.takeItem(len(rules))
        for index, (kind, members) in enumerate(rules):
            item = self.rules.item(index) or QListWidgetItem(self.rules)
            item.setText(f"{_KINDS[kind]}: {listing(names[member] for member in members)}")
        self.rules.blockSignals(False)
        self.rules.setVisible(bool(rules))
        self._show_chosen()

    def _show_chosen(self, *_: object) -> None:
        self.complaint.say()
        self._editor.setVisible(self.rules.currentRow() >= 0)
        if self.rules.currentRow() >= 0:
            self.kind.show_value(self._chosen[0])
            self.members.show_value(list_text(self._chosen[1]))

    def _select_members(self, *_: object) -> None:
        self._selection.select((TaskKey(self._selection.line.id, task) for task in self._chosen[1]), reveal=True)

    def _set_kind(self, kind: Zoning) -> None:
        if not self.complaint.attempt(lambda: self._rewrite((kind, self._chosen[1]))):
            self.kind.show_value(self._chosen[0])

    def _set_members(self, text: str) -> None:
        members = IdLists(task.id for task in self._selection.line.tasks).read(text)[0]
        if len(members) < 2:
            raise InputError("a rule needs at least two tasks")
        self._rewrite((self._chosen[0], tuple(members)))

    def _rewrite(self, rule: Rule | None) -> None:
        line, at = self._selection.line, self.rules.currentRow()
        if at < 0:
            return
        rules = rules_of(line)
        rules[at : at + 1] = [rule] if rule else []
        line = replace(line, **{kind: tuple(members for own, members in rules if own == kind) for kind in _KINDS})
        self._document.edit("Change the zoning", self._document.project.with_line(line))
        if rule:
            self.rules.setCurrentRow(rules_of(line).index(rule))

"""The pages on which tasks are edited, and the controls that find a line or a task in any view."""

from PySide6.QtWidgets import QWidget

from planner.gui.editor.graph_editor import GraphEditor
from planner.gui.editor.task_actions import TaskActions
from planner.gui.editor.task_table import TaskTable
from planner.gui.icons import with_icon
from planner.gui.widgets import STRETCH, Choice, Entry, action, bring_into_view, page, tool, with_properties
from planner.gui.workspace import Workspace


class Editor:
    def __init__(self, workspace: Workspace, actions: TaskActions) -> None:
        self._workspace = workspace
        self.graph, self.table = GraphEditor(workspace), TaskTable(workspace)
        self.graph.view.extra_actions = actions.all
        self.table.grid.addActions(actions.all)
        self.graph.setFocusProxy(self.graph.view)
        self.add_action = with_icon(action(self.table, "&Add a task", self._add_task, "Ctrl+T"), "plus")
        self.pages: dict[str, QWidget] = {
            "Tasks": page(self.table, *map(tool, [self.add_action, *actions.all]), STRETCH),
            "Precedence": page(self.graph, tool(self.add_action), STRETCH, self.graph.tools),
        }
        self.line = Choice({}, workspace.selection.choose_line)
        self.search = with_properties(Entry(placeholderText="Find a task", clearButtonEnabled=True), maximumWidth=150)
        self.search.textChanged.connect(self.table.model.set_filter)
        self.search.textEdited.connect(lambda: self._find(step=0))
        self.search.returnPressed.connect(lambda: self._find(step=1))
        workspace.document.opened.connect(self.search.clear)
        for signal in (workspace.document.changed, workspace.selection.line_changed):
            signal.connect(self._show_lines)

    def start_finding(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _add_task(self) -> None:
        if self.graph.isVisible():
            self.graph.view.add_task()
        else:
            bring_into_view(self.table.grid)
            self.table.start_new_task()

    def _show_lines(self) -> None:
        lines = self._workspace.document.project.lines
        self.line.offer({line.id: f"Line {line.id}"[:18] for line in lines})
        self.line.show_value(self._workspace.selection.line.id)
        self.line.setVisible(len(lines) > 1)

    def _find(self, *, step: int) -> None:
        """An exact id first, and the line being edited before the others. Enter goes on to the next."""
        text, selection = self.search.text().strip().casefold(), self._workspace.selection
        if not text:
            return
        found = [
            key for key, task in self._workspace.document.project.tasks() if text in f"{task.id} {task.name}".casefold()
        ]
        if step and selection.tasks and selection.tasks[0] in found:
            at = found.index(selection.tasks[0]) + 1
            found = found[at:] + found[:at]
        else:
            found.sort(key=lambda key: (key.line != selection.line.id, key.task.casefold() != text))
        selection.select(found[:1], reveal=True)
        self._workspace.say("" if found else f'No task has "{self.search.text()}" in its id or name.')

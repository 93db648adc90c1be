"""The bar under the views: the most pressing problem with its remedies, and on request all the others."""

from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy, QWidget

from planner.charts.theme import blend
from planner.gui.appearance import current_theme
from planner.gui.editor.task_actions import TaskActions
from planner.gui.fields import RemedyButtons
from planner.gui.problems import Problem, problems_of
from planner.gui.widgets import button, column, label, row
from planner.gui.workspace import Workspace

_MOST_SHOWN = 100


class ProblemsBar(QWidget):
    """It takes no room while all is well."""

    def __init__(self, workspace: Workspace, actions: TaskActions) -> None:
        super().__init__(autoFillBackground=True)
        self._workspace, self._actions = workspace, actions
        self.problems: list[Problem] = []
        self.message, self.remedies = label(wrap=True), RemedyButtons()
        self.more = button("", self._refresh)
        self.more.setCheckable(True)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setMaximumHeight(130)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(row(self.message, self.remedies, self.more, stretch=0), self.list, margin=5))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.list.itemClicked.connect(self._go_to)
        self.list.itemActivated.connect(self._go_to)
        for source in (workspace.document, workspace.balancer, workspace.refusals, workspace.proposer):
            source.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        self.problems = problems = list(islice(problems_of(self._workspace, self._actions), _MOST_SHOWN))
        self.setVisible(bool(problems))
        if not problems:
            self.more.setChecked(False)
            self.list.clear()
            return
        listed = self.more.isChecked() and len(problems) > 1
        # Rows are rewritten in place, which keeps the scroll position.
        while self.list.count() > len(problems):
            self.list.takeItem(len(problems))
        for index, problem in enumerate(problems):
            (self.list.item(index) or QListWidgetItem(self.list)).setText("! " * problem.is_fault + problem.text)
        self.list.setVisible(listed)
        self.more.setText(
            "Hide the list" if listed else f"{len(problems) - 1}{'+' * (len(problems) == _MOST_SHOWN)} more…"
        )
        self.more.setVisible(len(problems) > 1)
        self._show(problems[max(0, self.list.currentRow()) if listed else 0])

    def _show(self, problem: Problem) -> None:
        theme, palette = current_theme(), QPalette()
        palette.setColor(
            QPalette.ColorRole.Window, blend(theme.paper, theme.bad if problem.is_fault else theme.accent, 0.14)
        )
        self.setPalette(palette)
        self.message.setText("⚠ " * problem.is_fault + problem.text)
        self.remedies.offer({"Show me": problem.go_there, **problem.remedies} if problem.go_there else problem.remedies)

    def _go_to(self, item: QListWidgetItem) -> None:
        self._show(problem := self.problems[self.list.row(item)])
        if problem.go_there:
            problem.go_there()

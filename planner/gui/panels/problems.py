"""What is wrong, and what to bear in mind. A click goes to the cause."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from planner.gui.appearance import current_theme
from planner.gui.widgets import Panel, column, sentence, with_properties
from planner.gui.workspace import Workspace
from planner.model.datasheets import caveats
from planner.model.project import TaskKey
from planner.model.readiness import overlong_tasks

_MOST_SHOWN = 100


class Problem(NamedTuple):
    text: str
    is_fault: bool
    go_there: Callable[[], object] | None = None


class ProblemsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.balancer.changed, workspace.refusals.changed)
        self._workspace = workspace
        self._problems: list[Problem] = []
        self.list = with_properties(QListWidget(), wordWrap=True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSpacing(2)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setLayout(column(self.list))
        self.list.itemClicked.connect(self._go_to)
        self.list.itemActivated.connect(self._go_to)

    def refresh(self) -> None:
        """Rows are rewritten in place, which keeps the scroll position."""
        self._problems = problems = self._gather()
        if len(problems) > _MOST_SHOWN:
            problems[_MOST_SHOWN:] = [Problem(f"And {len(problems) - _MOST_SHOWN:,} more.", False)]
        while self.list.count() > len(problems):
            self.list.takeItem(len(problems))
        theme = current_theme()
        for index, problem in enumerate(problems):
            item = self.list.item(index) or QListWidgetItem(self.list)
            item.setText("! " * problem.is_fault + problem.text)
            item.setForeground(theme.bad if problem.is_fault else theme.faint)

    def _gather(self) -> list[Problem]:
        document, balancer = self._workspace.document, self._workspace.balancer
        state, evaluation = document.state, document.evaluation
        problems = [Problem(refusal.message, True, refusal.go_there) for refusal in self._workspace.refusals]
        if balancer.obstacle:
            culprits = tuple(overlong_tasks(state.project))
            problems.append(Problem(sentence(balancer.obstacle), True, partial(self._select, culprits, None)))
        if state.result and state.result.reason:
            problems.append(Problem(state.result.verdict, True))
        if evaluation and not (state.outdated and balancer.pending):
            for violation in evaluation.violations:
                station = violation.stations[0] if violation.rule == "cycle_time" and violation.stations else None
                problems.append(Problem(violation.message, True, partial(self._select, violation.tasks, station)))
            problems += [Problem(note, False) for note in caveats(evaluation)]
        return problems or [Problem("None.", False)]

    def _select(self, tasks: tuple[TaskKey, ...], station: int | None) -> None:
        if tasks:
            self._workspace.selection.select(tasks, station, reveal=True)

    def _go_to(self, item: QListWidgetItem) -> None:
        if go_there := self._problems[self.list.row(item)].go_there:
            go_there()

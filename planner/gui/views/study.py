"""What the views of studies share: Start and Stop with progress, and a preview of one result."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from planner.charts.gantt import Gantt
from planner.gui.document import Document
from planner.gui.fields import Complaint
from planner.gui.views.chart_view import ChartView
from planner.gui.widgets import Choice, button, column, label, row, tip, with_properties
from planner.gui.worker import Job, Worker
from planner.gui.workspace import Workspace
from planner.model.evaluation import evaluate
from planner.model.project import Project, Task, replace
from planner.solver.result import Result
from planner.study.simulation.running import Trial


def essence(project: Project) -> Project:
    """The project less what no solve depends on, such as names. A study is outdated when this changes."""

    def bare(task: Task) -> Task:
        return replace(task, at=None, name="", value=None, key_points="", extras={}, variation=None)

    lines = tuple(
        replace(line, tasks=tuple(map(bare, line.tasks)), variation=Decimal(0), drift=Decimal(0), sequence=())
        for line in project.lines
    )
    return replace(project, lines=lines, name="", scenarios=(), buffer=None)


def simulated_essence(project: Project, trial: Trial) -> object:
    """What a simulation's figures depend on."""
    running = [(own.drift, own.sequence, [*map(own.variation_of, own.tasks)]) for own in project.lines]
    return essence(project), running, trial.on(project)


class StudyRunner(QWidget):
    """A study belongs to the project it began with: `outdated` fires, and it is cancelled, when that changes.

    Its jobs report (done, total).
    """

    outdated = Signal()

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        make_job: Callable[[], Job],
        subject: Callable[[Project], object] = essence,
        ready: Callable[[], bool] = lambda: True,
    ) -> None:
        """`ready` is asked before each start, and may put it off."""
        super().__init__()
        self._ready = ready
        self._workspace, self._title, self._make_job, self._subject = workspace, title, make_job, subject
        self._about: object = None
        self._has_run = False
        self.worker = Worker(self)
        self.complaint = Complaint()
        self.start_button = button(title, self._start_or_stop)
        self._bar = with_properties(QProgressBar(textVisible=False), maximumWidth=110, visible=False)
        self.setLayout(row(self.start_button, self._bar))
        self.worker.busy_changed.connect(self._show_busy)
        self.worker.progressed.connect(self._show_progress)
        self.worker.failed.connect(self.complaint.say)
        workspace.document.edited.connect(self._check_subject)
        workspace.document.opened.connect(self._forget_run)

    @property
    def was_outdated(self) -> bool:
        """Whether it was run for the open project, and an edit has since made that void."""
        return self._has_run and self._about is None

    def _forget_run(self) -> None:
        self._has_run = False

    def start(self) -> None:
        if not self.worker.busy:
            self._start_or_stop()

    def _start_or_stop(self) -> None:
        if self.worker.busy:
            self.worker.stop()
        elif self._ready() and self.complaint.attempt(lambda: self.worker.start(self._make_job())):
            self._about, self._has_run = self._subject(self._workspace.document.question), True

    def _show_busy(self, busy: bool) -> None:
        self.start_button.setText("Stop" if busy else self._title)
        self._bar.setRange(0, 0)
        self._bar.setVisible(busy)

    def _show_progress(self, progress: tuple[int, int]) -> None:
        self._bar.setRange(0, progress[1])
        self._bar.setValue(progress[0])

    def _check_subject(self) -> None:
        self.complaint.say()
        if self._about is not None and self._about != self._subject(self._workspace.document.question):
            self._about = None
            self.worker.cancel()
            self.outdated.emit()


class Preview(QWidget):
    """The Gantt chart of a result, which changes the project only when adopted."""

    def __init__(self, document: Document, adopt: Callable[[Result], None], hint: str) -> None:
        super().__init__()
        self._document, self._hint = document, hint
        self._result: Result | None = None
        self._parts: Mapping[str, Result] = {}
        self.caption, self.view = label(wrap=True), ChartView(hint)
        self.part = Choice({}, lambda name: self._draw(self._parts[name]))
        self.part.setAccessibleName("Line shown")
        self.adopt_button = button("Adopt", lambda: adopt(self._result) if self._result else None)
        self.setLayout(column(row(self.caption, self.part, self.adopt_button, stretch=0), self.view, stretch=1))
        self.show_result(None)

    def show_result(self, result: Result | None, caption: str = "") -> None:
        self._result = result if result and result.evaluation else None
        self.caption.setText(caption)
        self.part.hide()
        self.adopt_button.setEnabled(self._result is not None)
        self.adopt_button.setToolTip(tip("Make this the project's balance. Undo takes it back."))
        self._draw(result)

    def show_parts(self, parts: Mapping[str, Result], caption: str, why_not_adopted: str) -> None:
        """Several balances by name, to be looked at one by one."""
        self.show_result(None, f"{caption} {why_not_adopted}")
        self.adopt_button.setToolTip(tip(why_not_adopted))
        self._parts = parts
        self.part.offer({name: name for name in parts})
        self.part.show()
        self._draw(parts[self.part.value])

    def _draw(self, result: Result | None) -> None:
        evaluation = result.evaluation if result else None
        if evaluation and evaluation.project.layout == self._document.project.layout:
            # With the stations' names and numbers that it would have once adopted.
            evaluation = evaluate(evaluation.project, self._document.fitted(evaluation.balance))
        self.view.empty_text = "There is no balance to show." if result else self._hint
        self.view.set_chart(Gantt(evaluation) if evaluation else None, afresh=True)

"""What is selected, shared by every view."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from planner.charts.chart import Marks
from planner.gui.document import Document
from planner.model.precedence import predecessors_of, reachable, successors_of
from planner.model.project import Line, Task, TaskKey
from planner.model.stations import Station


class Selection(QObject):
    changed = Signal()
    line_changed = Signal()
    revealed = Signal()
    """Views should scroll to the selection."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.tasks: tuple[TaskKey, ...] = ()
        self.marks = Marks()
        self._station: int | None = None
        self._line_id = document.project.lines[0].id
        self._lines = document.project.lines
        document.changed.connect(self._follow_document)
        document.opened.connect(lambda: self.select(()))

    @property
    def line(self) -> Line:
        """The line being edited."""
        lines = self._document.project.lines
        return next((line for line in lines if line.id == self._line_id), lines[0])

    @property
    def task(self) -> tuple[TaskKey, Task] | None:
        """The selected task, if there is just one."""
        if len(self.tasks) != 1:
            return None
        return next(((key, task) for key, task in self._document.project.tasks() if key == self.tasks[0]), None)

    @property
    def station(self) -> Station | None:
        """The selected station, or else that of the first selected task."""
        evaluation = self._document.evaluation
        if evaluation is None:
            return None
        job = evaluation.timing.jobs.get(self.tasks[0]) if self.tasks else None
        number = self._station if self._station is not None else job and job.assignment.station
        return next((station for station in evaluation.stations if station.number == number), None)

    def choose_line(self, line_id: str) -> None:
        if line_id != self._line_id:
            self._line_id = line_id
            self.line_changed.emit()

    def select(self, tasks: Iterable[TaskKey], station: int | None = None, *, reveal: bool = False) -> None:
        self.tasks, self._station = tuple(dict.fromkeys(tasks)), station
        self._mark()
        if self.tasks and all(key.line != self._line_id for key in self.tasks):
            self.choose_line(self.tasks[0].line)
        self.changed.emit()
        if reveal:
            self.revealed.emit()

    def select_station(self, station: Station, *, reveal: bool = False) -> None:
        self.select((job.key for job in station.jobs), station.number, reveal=reveal)

    def toggle(self, task: TaskKey) -> None:
        self.select([key for key in self.tasks if key != task] if task in self.tasks else [*self.tasks, task])

    def _follow_document(self) -> None:
        project = self._document.project
        if project.lines is not self._lines:
            self._lines = project.lines
            existing = {key for key, _ in project.tasks()} if self.tasks else set()
            self.tasks = tuple(key for key in self.tasks if key in existing)
            self._mark()
        if self._station is not None and self.tasks and project.balance and project.balance.draft:
            # A draft's stations may have been numbered afresh.
            number = next((a.station for a in project.balance.assignments if a.key == self.tasks[0]), None)
            if number != self._station:
                self._station = number
                self._mark()

    def _mark(self) -> None:
        before = after = frozenset[TaskKey]()
        if chosen := self.task:
            key = chosen[0]
            tasks = self._document.project.line(key.line).tasks
            before, after = (
                frozenset(TaskKey(key.line, other) for other in reachable(links, [key.task]))
                for links in (predecessors_of(tasks), successors_of(tasks))
            )
        self.marks = Marks(frozenset(self.tasks), self._station, before, after)

"""What was made of a table: the project or why there is none, and all that a preview needs to show how."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from planner.files.tables.grid import Sheet
from planner.files.tables.options import Role
from planner.model.project import Project, TaskKey


@dataclass(frozen=True)
class Answer:
    text: str
    """Short enough for a button, and without flags."""
    options: Mapping[str, object]
    """The fields of TableOptions that say so."""
    flag: str
    """The same on the command line."""


@dataclass(frozen=True)
class Question:
    text: str
    answers: tuple[Answer, ...]
    """The likeliest first."""


@dataclass(frozen=True)
class Fault:
    message: str
    """The place and the cause."""
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    """From 0, in the sheet as it was given, even if its tasks run across."""
    flag: str = ""
    """The flag that may cure it."""

    @property
    def has_cell(self) -> bool:
        return (self.row, self.column) != (None, None)


@dataclass
class Reading:
    """There is a project only if there is neither a fault nor a question."""

    project: Project | None = None
    faults: list[Fault] = field(default_factory=list)
    """Root causes, without their consequences."""
    questions: list[Question] = field(default_factory=list)
    open_questions: list[Question] = field(default_factory=list)
    """Those that may be left unanswered."""
    offers: list[Answer] = field(default_factory=list)
    """Other readings that are worth a look, and hold nothing up, such as a model on each sheet."""
    head_count: int = 0
    """The operators that the head counts of the table come to."""
    notes: list[str] = field(default_factory=list)
    added: list[TaskKey] = field(default_factory=list)
    """The tasks that no row has: those of the further people on a task that takes several."""
    links_kept: bool = False
    """The table gives no precedence, and leaves that of the project which it updates."""
    sheet: Sheet | None = None
    """The one that holds the tasks, turned if they run across. The fields below are about it."""
    header_rows: range = range(0)
    headers: list[str] = field(default_factory=list)
    roles: list[Role] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)
    """By row, why it is not a task, such as "total"."""

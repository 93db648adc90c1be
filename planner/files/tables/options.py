"""What a user can say about a table when the guess is wrong."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

Role = Literal[
    "skip",
    "id",
    "name",
    "time",
    "predecessors",
    "successors",
    "side",
    "groups",
    "equipment",
    "assistant",
    "station",
    "position",
    "leg",
    "line",
    "value",
    "pin",
    "key_points",
    "extra",
    "model",
    "reading",
    "time_part",
    "rating",
    "allowance",
    "frequency",
    "unit",
    "level",
    "head_count",
    "max_copies",
    "people",
    "simultaneous",
    "burden",
    "operator",
    "variation",
    "deviation",
    "observed",
]
Order = Literal["sequence", "free"]
ROLE_NAMES: dict[Role, str] = {
    "skip": "Not used",
    "id": "Task id",
    "name": "Name",
    "time": "Time",
    "predecessors": "Predecessors",
    "successors": "Successors",
    "side": "Side",
    "groups": "Groups",
    "equipment": "Equipment",
    "assistant": "Assistant",
    "station": "Current station",
    "position": "Position",
    "leg": "Leg",
    "line": "Line",
    "value": "Value class",
    "pin": "Pin",
    "key_points": "Key points",
    "extra": "Keep with the task",
    "model": "Model",
    "reading": "Stopwatch reading",
    "time_part": "Part of the time",
    "rating": "Rating",
    "allowance": "Allowance",
    "frequency": "Frequency",
    "unit": "Unit of time",
    "level": "Outline level",
    "head_count": "Head count",
    "max_copies": "Max copies",
    "people": "People at once",
    "simultaneous": "Simultaneous with",
    "burden": "Strain or area",
    "operator": "Current operator",
    "variation": "Variation (%)",
    "deviation": "Standard deviation",
    "observed": "Reading, for variation",
}
TIME_ROLES: tuple[Role, ...] = ("time", "reading", "time_part")
VARIATION_ROLES: tuple[Role, ...] = ("variation", "deviation", "observed")
REPEATABLE_ROLES: tuple[Role, ...] = (
    *TIME_ROLES,
    *VARIATION_ROLES,
    *("rating", "allowance", "frequency", "predecessors", "successors", "groups", "key_points", "extra", "skip"),
    *("head_count", "burden"),
)
"""Those that several columns may have."""


@dataclass(frozen=True)
class TableOptions:
    """Whatever is None is guessed, or refused if it cannot be."""

    sheet: str | None = None
    header_row: int | None = None
    """Counted from 1; 0 for a table with no header."""
    columns: tuple[Role, ...] | None = None
    order: Order | None = None
    """How to take a table that gives no precedence."""
    decimal: Literal[".", ","] | None = None
    clock: Literal["mm:ss", "hh:mm"] | None = None
    encoding: str | None = None
    separator: str | None = None
    roles_by_header: Mapping[str, Role] = field(default_factory=dict)
    """Roles that are known from an earlier import. Other columns are guessed, and `columns` overrides both."""
    hidden_rows: Literal["keep", "skip"] | None = None
    """Rows that are hidden or struck through."""
    model_sheets: bool = False
    links: Path | None = None
    """A second file, with the precedence."""
    total_rows: Literal["keep", "skip"] | None = None
    """Rows that look like tasks, but whose time is the sum of their neighbours'."""
    stray_links: Literal["skip"] | None = None
    """Links in a second file or sheet that name a task which the table lacks."""
    most_output: bool = False
    """The goal is the shortest cycle time for the total of the head counts."""
    is_update: bool = False
    """The table updates a project, so it need not give the precedence."""

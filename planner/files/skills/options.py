"""What the user may say about a skill matrix, where the guess is wrong or there is none."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

Kind = Literal["percent", "times", "ticks", "levels"]
WorkersIn = Literal["rows", "columns"]
KIND_NAMES: dict[Kind, str] = {"percent": "Paces in percent", "times": "Times", "ticks": "Ticks", "levels": "Levels"}


@dataclass(frozen=True)
class SkillOptions:
    kind: Kind | None = None
    workers_in: WorkersIn | None = None
    sheet: str | None = None
    levels: Mapping[str, Decimal] = field(default_factory=dict)
    """The pace in percent of each level or other mark; 0 for "cannot"."""
    empty_can: bool = False
    """True for a matrix that lists only the exceptions."""
    decimal: Literal[".", ","] | None = None

import re
from dataclasses import dataclass, field

from planner.model.errors import InputError

_MOST_SHOWN = 50


@dataclass
class Findings:
    """Faults are collected, not raised, so that the user can mend them all in one go."""

    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def raise_faults(self) -> None:
        faults = sorted(dict.fromkeys(self.faults), key=_row_of)
        if len(faults) == 1:
            raise InputError(faults[0])
        if faults:
            more = [f"and {len(faults) - _MOST_SHOWN} more"] * (len(faults) > _MOST_SHOWN)
            raise InputError("\n  ".join([f"{len(faults)} faults:", *faults[:_MOST_SHOWN], *more]))


def _row_of(fault: str) -> int:
    return int(match[1]) if (match := re.search(r"\b(?:row |cell [A-Z]+)(\d{1,9})", fault)) else 0

"""What the user typed and the project could not take. It stays on record until it is mended or dropped."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, Signal

from planner.gui.widgets import sentence
from planner.model.errors import InputError

KEEP_OLD = "Keep the old value"
Remedies = Mapping[str, Callable[[], object]]
"""By the text of its button."""


@dataclass(frozen=True)
class Refusal:
    place: str
    text: str
    error: InputError
    go_there: Callable[[], object]
    remedies: Remedies = field(default_factory=dict)

    @property
    def message(self) -> str:
        return sentence(f"{self.place}: {self.error}")


class Refusals(QObject):
    """Each is filed under the field or cell that it was typed in."""

    changed = Signal()
    cleared = Signal()
    """All were dropped at once, so fields should show their values again."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._by_spot: dict[Hashable, Refusal] = {}

    def __iter__(self) -> Iterator[Refusal]:
        return iter(self._by_spot.values())

    def __len__(self) -> int:
        return len(self._by_spot)

    def at(self, spot: Hashable) -> Refusal | None:
        return self._by_spot.get(spot)

    def update(self, changes: dict[Hashable, Refusal | None]) -> None:
        """None drops what was on record for a spot."""
        merged = {spot: refusal for spot, refusal in (self._by_spot | changes).items() if refusal}
        if merged != self._by_spot:
            self._by_spot = merged
            self.changed.emit()

    def clear(self) -> None:
        self.update(dict.fromkeys(self._by_spot))
        self.cleared.emit()

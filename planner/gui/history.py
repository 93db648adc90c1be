"""Undo and redo. States are immutable and share what they have in common, so each step simply keeps one."""

from dataclasses import dataclass
from typing import Generic, TypeVar

_S = TypeVar("_S")


@dataclass(eq=False)
class Step(Generic[_S]):
    label: str
    state: _S
    gesture: object = None


class History(Generic[_S]):
    def __init__(self, state: _S) -> None:
        self._steps = [Step("", state)]
        self._at = 0

    @property
    def step(self) -> Step[_S]:
        return self._steps[self._at]

    @property
    def undo_label(self) -> str | None:
        return self.step.label if self._at else None

    @property
    def redo_label(self) -> str | None:
        return self._steps[self._at + 1].label if self._at + 1 < len(self._steps) else None

    def push(self, label: str, state: _S, gesture: object = None) -> None:
        """`gesture` is any object that stands for one drag. Successive pushes with the same one make one step."""
        if gesture is None or gesture is not self.step.gesture:
            self._at += 1
        self._steps[self._at :] = [Step(label, state, gesture)]

    def move(self, by: int) -> None:
        self._at = min(max(0, self._at + by), len(self._steps) - 1)

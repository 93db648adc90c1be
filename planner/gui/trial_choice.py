"""How long simulations run, and on which random numbers."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from planner.study.simulation.running import Trial


class TrialChoice(QObject):
    """The cycles and seed of every simulation in the window. Like the time limit, they are not saved in the project."""

    changed = Signal()
    trial = Trial()

    def choose(self, **fields: Any) -> None:
        self.trial = replace(self.trial, **fields)
        self.changed.emit()

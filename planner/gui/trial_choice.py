from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from planner.study.simulation.running import Trial


class TrialChoice(QObject):
    """How every simulation in the window is run. Like the time limit, it is not saved in the project."""

    changed = Signal()
    trial = Trial()

    def choose(self, **fields: Any) -> None:
        self.trial = replace(self.trial, **fields)
        self.changed.emit()

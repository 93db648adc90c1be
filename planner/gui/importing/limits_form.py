"""A field for the limit of each burden that the table has."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from planner.gui.appearance import current_theme
from planner.gui.widgets import Entry, column, form, label, sentence, tint
from planner.model.errors import InputError
from planner.model.typed_numbers import system_style


class LimitsForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.entries: dict[str, Entry] = {}
        self.limits: dict[str, Decimal] = {}
        self.fault = label(wrap=True)
        self._rows = form()
        tint(self.fault, current_theme().bad)
        self.setLayout(column(label("The most at one station", bold=True), self._rows, self.fault, margin=4))
        self.offer(())

    def offer(self, names: Sequence[str]) -> None:
        """The fields stay while the names do, so that a new reading does not disturb the typing."""
        if list(names) != list(self.entries):
            typed: Mapping[str, str] = {name: entry.text() for name, entry in self.entries.items()}
            while self._rows.rowCount():
                self._rows.removeRow(0)
            self.entries = {name: Entry(typed.get(name, ""), placeholderText="No limit") for name in names}
            for name, entry in self.entries.items():
                self._rows.addRow(label(name[:30]), entry)
                entry.setAccessibleName(f"Limit of {name}")
                entry.textChanged.connect(self._read)
        self._read()
        self.setVisible(bool(names))

    def _read(self) -> None:
        self.limits, faults = {}, []
        for name, entry in self.entries.items():
            try:
                self.limits |= {name: system_style().read(entry.text())} if entry.text().strip() else {}
            except InputError as error:
                faults.append(sentence(f"{name}: {error}"))
        self.fault.setText("\n".join(faults))
        self.fault.setVisible(bool(faults))
        self.changed.emit()

"""The preview of a task table, where questions are answered and the guess can be corrected."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from msgspec import structs
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QSpinBox, QSplitter, QWidget

from planner.files.project_workbook.schema import TASKS
from planner.files.tables.grid import Sheet
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets, sheets_of
from planner.files.tables.reading import Fault, Reading
from planner.gui.importing.findings_panel import FindingsPanel
from planner.gui.importing.limits_form import LimitsForm
from planner.gui.importing.sheet_preview import SheetPreview
from planner.gui.widgets import STRETCH, Choice, Section, button, column, form, label, menu_text, row, with_properties
from planner.gui.worker import Report, Worker
from planner.model.errors import InputError
from planner.model.project import Project
from planner.sheets.wording import burden_names

AS_PROJECT, AS_LINE, AS_UPDATE = "As a new project", "As one more line of this project", "As an update of this line"
Corrections = dict[tuple[str, int, int], str]
"""By sheet, row and column, what the user has typed over a cell."""
_ENCODINGS: dict[object, str] = {
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1254": "Turkish",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese (GB)",
    "big5": "Chinese (Big5)",
    "cp949": "Korean",
}
_CHOICES: dict[str, tuple[str, dict[object, str]]] = {
    "order": ("No precedence", {None: "Ask", "sequence": "Rows are a sequence", "free": "Any order"}),
    "hidden_rows": ("Hidden rows", {None: "Ask", "keep": "Are tasks", "skip": "Are left out"}),
    "total_rows": ("Rows like totals", {None: "Ask", "keep": "Are tasks", "skip": "Are left out"}),
    "stray_links": ("Links to missing tasks", {None: "Ask", "skip": "Are left out"}),
    "model_sheets": ("Other sheets", {False: "Are not models", True: "Hold a model each"}),
    "most_output": ("Head counts", {False: "Do not set the goal", True: "Limit the operators"}),
    "decimal": ("Decimals", {None: "Guess", ".": "1.5", ",": "1,5"}),
    "clock": ("1:30 is", {None: "Guess", "mm:ss": "min:s", "hh:mm": "h:min"}),
    "separator": ("Separator", {None: "Guess", "\t": "Tab", ",": "Comma", ";": "Semicolon", "|": "Bar", " ": "Space"}),
    "encoding": ("Encoding", {None: "Guess", **_ENCODINGS}),
}


def _read(
    data: Callable[[], bytes], options: TableOptions, typed: Corrections, name: str, _: threading.Event, __: Report
) -> tuple[list[Sheet], Reading]:
    notes: list[str] = []
    try:
        sheets = sheets_of(data(), options, notes)
    except InputError as error:
        return [], Reading(faults=[Fault(str(error))])
    for sheet in sheets:
        for (own, r, c), text in typed.items():
            if own == sheet.name and r < len(sheet.rows) and c < sheet.width:
                sheet.rows[r][c] = text
                sheet.broken.pop((r, c), None)
    if all(sheet.name != options.sheet for sheet in sheets):
        # A sheet that is remembered from an earlier import may have been renamed.
        options = replace(options, sheet=None)
    reading = read_sheets(sheets, options, name)
    reading.notes[:0] = notes
    return sheets, reading


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget, data: Callable[[], bytes], name: str, destinations: Sequence[str], options: TableOptions
    ) -> None:
        super().__init__(parent)
        self.reading, self.options = Reading(), options
        self._data, self._name, self._shown = data, name, ""
        self._typed: Corrections = {}
        self._has_shown_a_fault = self._is_read = False
        self.worker = Worker(self)
        self.sheet = Choice({}, lambda name: self._read(sheet=name, header_row=None, columns=None))
        self.header_row = with_properties(QSpinBox(maximum=9999), specialValueText="none", keyboardTracking=False)
        self.links = button("", self._choose_links, "Pairs, a matrix or Graphviz arrows, in a file of their own.")
        self.choices = {key: Choice(options, partial(self._choose, key)) for key, (_, options) in _CHOICES.items()}
        self.preview, self.findings, self._state = SheetPreview(), FindingsPanel(), label()
        self.limits = LimitsForm()
        self.destination = Choice({text: text for text in destinations}, lambda _: self._read())
        self.destination.setEnabled(len(destinations) > 1)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        more = Section("More choices", form(*((_CHOICES[key][0], choice) for key, choice in self.choices.items())))
        side, splitter = QWidget(), QSplitter(childrenCollapsible=False)
        side.setLayout(column(self.findings, self.limits, more, stretch=0))
        splitter.addWidget(self.preview)
        splitter.addWidget(side)
        splitter.setSizes([820, 360])
        again = button("Start again", self._start_again, "Forget every choice and correction made here.")
        top = row(label("Sheet"), self.sheet, label(" Header row"), self.header_row, self.links, again, STRETCH)
        bottom = row(self.destination, label("Your file is not changed."), STRETCH, self._state, buttons)
        self.setLayout(column(top, splitter, bottom, margin=10, stretch=1))
        self.resize((parent.screen().availableSize() - QSize(60, 90)).boundedTo(QSize(1240, 720)))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.preview.typed.connect(self._correct)
        self.preview.roles_chosen.connect(lambda roles: self._read(columns=roles))
        self.findings.answered.connect(lambda answer: self._read(**answer.options))
        self.findings.fault_chosen.connect(self._go_to)
        self.limits.changed.connect(self._enable_import)
        self.finished.connect(self.worker.cancel)
        self.header_row.valueChanged.connect(lambda number: self._read(header_row=number, columns=None))
        self.worker.done.connect(lambda outcome: self._show(*outcome))
        self.worker.failed.connect(lambda fault: self._show([], Reading(faults=[Fault(fault)])))
        self._sheets: list[Sheet] = []
        self._read()

    @property
    def project(self) -> Project | None:
        """What was read, with the limits that were typed."""
        read = self.reading.project
        return read and structs.replace(read, station_limits=read.station_limits | self.limits.limits)

    def _start_again(self) -> None:
        self.options, self._typed = TableOptions(), {}
        self._read()

    def _correct(self, row: int, column: int, text: str) -> None:
        self._typed[self._shown, row, column] = text
        self._read()

    def _choose(self, key: str, value: object) -> None:
        self._read(**{key: value}, **({"columns": None, "header_row": None} if key == "separator" else {}))

    def _choose_links(self) -> None:
        name = "" if self.options.links else QFileDialog.getOpenFileName(self, "The file with the precedence")[0]
        self._read(links=Path(name) if name else None, **({"order": None} if name else {}))

    def _go_to(self, fault: Fault) -> None:
        sheet = next((own for own in self._sheets if own.name == fault.sheet), None)
        if sheet and fault.has_cell:
            self._show_sheet(sheet)
            self.preview.go_to(fault.row, fault.column)

    def _read(self, **changes: object) -> None:
        is_update = self.destination.value == AS_UPDATE
        self.setWindowTitle("Update from a table" if is_update else "Import tasks")
        self.import_button.setText("Update…" if is_update else "Import")
        self.options = options = replace(self.options, is_update=is_update, **changes)  # type: ignore[arg-type]
        for key, choice in self.choices.items():
            choice.show_value(getattr(options, key))
        linked = options.links and menu_text(f"Stop using {options.links.name[:40]}")
        self.links.setText(linked or "Precedence from another file…")
        self._is_read = False
        self._enable_import()
        self._state.setText("Reading…")
        self.worker.start(partial(_read, self._data, options, dict(self._typed), self._name))

    def _enable_import(self) -> None:
        self.import_button.setEnabled(
            self._is_read and self.reading.project is not None and not self.limits.fault.text()
        )

    def _show(self, sheets: list[Sheet], reading: Reading) -> None:
        self._sheets, self.reading = sheets, reading
        self._state.setText("" if reading.project else "Answer the question first." if reading.questions else "")
        self._is_read = True
        if read := reading.project:
            self.limits.offer([name for name in burden_names(read) if name not in read.station_limits])
        self._enable_import()
        self.findings.show_reading(reading)
        self.sheet.offer({sheet.name: sheet.name + " (hidden)" * sheet.hidden or "text" for sheet in sheets})
        wanted = reading.sheet.name if reading.sheet else self.options.sheet or TASKS.title
        self._show_sheet(next((own for own in sheets if own.name == wanted), sheets[0] if sheets else Sheet("", [])))
        self.header_row.setEnabled(reading.sheet is not None)
        if reading.sheet and not self.header_row.hasFocus():
            numbers = reading.sheet.row_numbers or range(1, len(reading.sheet.rows) + 1)
            self.header_row.blockSignals(True)
            self.header_row.setValue(numbers[reading.header_rows[0]] if reading.header_rows else 0)
            self.header_row.blockSignals(False)
        faulty = next((fault for fault in reading.faults if fault.has_cell and fault.sheet == self._shown), None)
        # Only once: after that, the cursor and the scroll position are the user's.
        if faulty and not self._has_shown_a_fault:
            self._has_shown_a_fault = True
            self._go_to(faulty)

    def _show_sheet(self, sheet: Sheet) -> None:
        reading, self._shown = self.reading, sheet.name
        holds_tasks = reading.sheet is not None and reading.sheet.name == sheet.name
        self.sheet.show_value(sheet.name)
        self.preview.show_sheet(sheet, reading if holds_tasks else Reading(faults=reading.faults))

"""The preview of a task table, where the guess can be corrected."""

import re
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from dataclasses import replace as replace_options
from functools import partial

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from planner.files.project_workbook.schema import TASKS
from planner.files.tables.columns import Guess
from planner.files.tables.grid import Sheet, column_letter, text_of
from planner.files.tables.guess import guess_table
from planner.files.tables.options import ROLE_NAMES, TableOptions
from planner.files.tables.reader import is_whole_project, read_table, sheets_of
from planner.gui.appearance import current_theme
from planner.gui.cell_editor import CellEditor
from planner.gui.widgets import STRETCH, Choice, column, label, row, sentence, with_properties
from planner.gui.worker import Report, Worker
from planner.model.errors import InputError, counted
from planner.model.project import Project

_ROWS, _COLUMNS = 500, 60
Mends = dict[tuple[str, int, int], str]
"""By sheet, row and column, what the user has typed over a cell."""
AS_PROJECT, AS_LINE = "As a new project", "As one more line of this project"
_CHOICES = {
    "order": ("No precedence given", {None: "Ask", "sequence": "Rows are a fixed sequence", "free": "Any order"}),
    "decimal": ("Decimals", {None: "Guess", ".": "1.5", ",": "1,5"}),
    "clock": ("1:30 is", {None: "Guess", "mm:ss": "min:s", "hh:mm": "h:min"}),
    "separator": ("Separator", {None: "Guess", "\t": "Tab", ",": "Comma", ";": "Semicolon", "|": "Bar", " ": "Space"}),
    "encoding": (
        "Encoding",
        {
            None: "Guess",
            "utf-8": "UTF-8",
            "cp1252": "Western",
            "cp1250": "Central European",
            "cp1254": "Turkish",
            "gb18030": "Chinese (GB)",
            "big5": "Chinese (Big5)",
            "cp949": "Korean",
        },
    ),
}


@dataclass
class _Reading:
    sheets: list[Sheet] = field(default_factory=list)
    guess: Guess | None = None
    """None for our own workbook, where nothing is guessed."""
    whole: bool = False
    project: Project | None = None
    notes: list[str] = field(default_factory=list)
    fault: str = ""


def _read(
    data: Callable[[], bytes], options: TableOptions, mends: Mends, name: str, _stop: threading.Event, _report: Report
) -> _Reading:
    reading = _Reading()
    try:
        reading.sheets = sheets_of(data(), options, reading.notes)
        for sheet in reading.sheets:
            for (own, r, c), text in mends.items():
                if own == sheet.name and r < len(sheet.rows) and c < sheet.width:
                    sheet.rows[r][c] = text
        reading.whole = is_whole_project(reading.sheets, options)
        reading.guess = None if reading.whole else guess_table(reading.sheets, options)
        reading.project = read_table(reading.sheets, options, name, reading.notes)
    except InputError as error:
        reading.fault = str(error)
    return reading


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, data: Callable[[], bytes], name: str, *, can_add_line: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import tasks")
        self.project: Project | None = None
        self._data, self._name, self._options = data, name, TableOptions()
        self.worker = Worker(self)
        self.sheet = Choice({}, lambda name: self._read(sheet=name, header_row=None, columns=None))
        self.header_row = with_properties(QSpinBox(maximum=9999), specialValueText="none", keyboardTracking=False)
        self.choices = {key: Choice(options, partial(self._choose, key)) for key, (_, options) in _CHOICES.items()}
        self.roles: list[Choice] = []
        self.grid = QTableWidget()
        self.grid.setItemDelegate(CellEditor(self.grid))
        self._mends: Mends = {}
        self._sheet: Sheet | None = None
        self.remarks = with_properties(QPlainTextEdit(readOnly=True), maximumHeight=130)
        self.destination = Choice({text: text for text in (AS_PROJECT, AS_LINE)[: 1 + can_add_line]}, lambda _: None)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        order, *others = ([label(_CHOICES[key][0]), choice] for key, choice in self.choices.items())
        self.setLayout(
            column(
                row(label("Sheet"), self.sheet, label("Header row"), self.header_row, *order, STRETCH),
                row(*(widget for pair in others for widget in pair), STRETCH),
                self.grid,
                self.remarks,
                row(self.destination, label("Type in a cell to mend it; your file is not changed."), STRETCH, buttons),
                margin=10,
            )
        )
        self.resize(940, 600)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.grid.itemChanged.connect(self._mend)
        self.finished.connect(self.worker.cancel)
        self.header_row.valueChanged.connect(lambda number: self._read(header_row=number, columns=None))
        self.worker.done.connect(self._show)
        self.worker.failed.connect(lambda fault: self._show(_Reading(fault=fault)))
        self._read()

    def _mend(self, item: QTableWidgetItem) -> None:
        if sheet := self._sheet:
            r, c = item.row() - 1, item.column()
            self._mends[(sheet.name, c, r) if sheet.turned else (sheet.name, r, c)] = item.text().strip()
            self._read()

    def _choose(self, key: str, value: str | None) -> None:
        self._read(**{key: value}, **({"columns": None, "header_row": None} if key == "separator" else {}))

    def _read(self, **changes: object) -> None:
        self._options = replace_options(self._options, **changes)  # type: ignore[arg-type]
        self.import_button.setEnabled(False)
        self.remarks.setPlainText("Reading…")
        self.worker.start(partial(_read, self._data, self._options, dict(self._mends), self._name))

    def _show(self, reading: _Reading) -> None:
        guess = reading.guess
        if guess and guess.header_row < 0 and self._options.header_row is None:
            # On screen the user can see whether the columns were guessed right, so there is no need to refuse.
            self._read(header_row=0)
            return
        self.project = reading.project
        self.import_button.setEnabled(self.project is not None)
        self.sheet.offer({sheet.name: sheet.name + " (hidden)" * sheet.hidden or "text" for sheet in reading.sheets})
        found = (
            f"{counted(self.project.task_count, 'task')} ready to import." if self.project else sentence(reading.fault)
        )
        self.remarks.setPlainText("\n".join(re.sub(r" \(--[^()]*\)", "", text) for text in [found, *reading.notes]))
        for control in (self.header_row, *self.choices.values()):
            control.setEnabled(not reading.whole)
        self.grid.setRowHidden(0, False)
        if guess:
            self._show_guess(guess)
        elif reading.whole:
            self._show_own_sheet(reading.sheets)

    def _show_own_sheet(self, sheets: list[Sheet]) -> None:
        """Every sheet is read, whichever is on show, and its columns have no roles to choose."""
        sheet = next((own for own in sheets if own.name == (self._options.sheet or TASKS.title)), sheets[0])
        self._show_guess(Guess(sheet, 0, 1, [], ["name"] * sheet.width))
        self.grid.setRowHidden(0, True)

    def _show_guess(self, guess: Guess) -> None:
        sheet, grid, theme = guess.sheet, self.grid, current_theme()
        numbers = sheet.row_numbers or range(1, len(sheet.rows) + 1)
        self.sheet.show_value(sheet.name)
        self.header_row.blockSignals(True)
        if not self.header_row.hasFocus():
            self.header_row.setValue(numbers[guess.header_row] if guess.header_row >= 0 else 0)
        self.header_row.blockSignals(False)
        rows, width = sheet.rows[: guess.first_row + _ROWS], min(_COLUMNS, sheet.width)
        self._sheet = None
        grid.setRowCount(len(rows) + 1)
        grid.setColumnCount(width)
        grid.setHorizontalHeaderLabels([column_letter(c) for c in range(width)])
        grid.setVerticalHeaderLabels(["Use as", *map(str, numbers[: len(rows)])])
        self.roles = [
            Choice(
                ROLE_NAMES, lambda _: self._read(columns=(*(role.value for role in self.roles), *guess.roles[width:]))
            )
            for _ in range(width)
        ]
        for c, role in enumerate(self.roles):
            role.show_value(guess.roles[c])
            grid.setCellWidget(0, c, role)
            grid.setColumnWidth(c, role.sizeHint().width() + 4)
            for r, cells in enumerate(rows):
                item = QTableWidgetItem(text_of(cells[c]))
                used = guess.roles[c] != "skip" and r >= guess.header_row
                item.setForeground(theme.ink if used else theme.faint)
                item.setBackground(theme.grid if r == guess.header_row else theme.paper if used else theme.band)
                grid.setItem(r + 1, c, item)
        self._sheet = sheet

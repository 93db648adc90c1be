"""Shows what a skill matrix says of the project's workers, before it is taken in."""

import threading
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFileDialog,
    QGridLayout,
    QPlainTextEdit,
    QWidget,
)

from planner.files.disk import read_bytes
from planner.files.loading import TABLE_ENDINGS
from planner.files.skills.options import KIND_NAMES, SkillOptions
from planner.files.skills.reader import SkillReading, read_skills
from planner.files.tables.grid import Sheet
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import sheets_of
from planner.files.tables.sheets.text import split_text
from planner.gui.filing import last_folder
from planner.gui.views.sheet_view import SheetView
from planner.gui.widgets import STRETCH, Choice, column, label, row, sentence
from planner.gui.worker import Report, Worker
from planner.model.errors import counted
from planner.model.numbers import show
from planner.model.project import Project, Task
from planner.model.project import Worker as Person
from planner.sheets.datasheet import Datasheet

_MOST_CELLS_SHOWN = 10_000
_LEVELS_ABREAST = 6


def choose_matrix(parent: QWidget) -> Path | None:
    kinds = f"Skill matrices ({' '.join(f'*{ending}' for ending in TABLE_ENDINGS)});;All files (*)"
    if name := QFileDialog.getOpenFileName(parent, "Import a skill matrix", str(last_folder()), kinds)[0]:
        QSettings().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None


def import_skills(
    parent: QWidget | None, project: Project, *, text: str | None = None, path: str | Path | None = None
) -> Project | None:
    """The project with the workers of the pasted text or the file. None if the user cancels."""
    dialog = SkillDialog(parent, project, text=text, path=path)
    imported = dialog.reading.project if dialog.exec() else None
    dialog.worker.cancel()
    dialog.deleteLater()
    return imported


def _skill_text(person: Person, task: Task, unit: str) -> str:
    if (time := task.worker_times.get(person.id)) is not None:
        return "by model" if isinstance(time, dict) else f"{show(time)} {unit}".strip()
    pace = task.worker_paces.get(person.id, person.pace)
    return f"{show(pace, 1)} %" if pace else "–"


def _preview(project: Project) -> Datasheet:
    tasks = list(project.tasks())[: _MOST_CELLS_SHOWN // len(project.workers)]
    rows = [
        (
            f"{key.line}: " * (len(project.lines) > 1) + f"{task.id} {task.name}"[:40],
            *(_skill_text(person, task, project.time_unit) for person in project.workers),
        )
        for key, task in tasks
    ]
    return Datasheet("Skills", ("Task", *(own.id + " (absent)" * own.absent for own in project.workers)), rows)


class SkillDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, project: Project, *, text: str | None = None, path: str | Path | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import a skill matrix")
        self._project, self._text, self._path = project, text or "", path
        self._sheets: list[Sheet] = []
        self._file_notes: list[str] = []
        self.reading = SkillReading()
        self.kind = Choice({None: "Detect"} | dict(KIND_NAMES.items()), self._read)
        self.workers_in = Choice({None: "Detect", "rows": "Rows", "columns": "Columns"}, self._read)
        self.empty = Choice({False: "Cannot", True: "Can"}, self._read)
        self.sheet = Choice({None: "Detect"}, self._read)
        choices = {"Cells hold": self.kind, "Workers in": self.workers_in, "Empty means": self.empty}
        choices |= {"Sheet": self.sheet} if path else {}
        top = row()
        for title, choice in choices.items():
            choice.setAccessibleName(title)
            top.addLayout(row(label(title), choice, margin=4))
        top.addStretch(1)
        self.paces: dict[str, QDoubleSpinBox] = {}
        self._level_hint = label("The pace of each level. These are only suggestions: enter your own.")
        self._level_hint.hide()
        self._levels = QGridLayout()
        self.summary, self.table, self.notes = label(wrap=True, bold=True), SheetView(), QPlainTextEdit(readOnly=True)
        self.notes.setAccessibleName("Notes")
        self.notes.setFixedHeight(6 * self.fontMetrics().height())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        levels = column(self._level_hint, row(self._levels, STRETCH))
        self.setLayout(column(top, levels, self.summary, self.table, self.notes, buttons, margin=10, stretch=3))
        self.resize(960, 620)
        self.worker = Worker(self)
        self.worker.done.connect(self._take)
        self.worker.failed.connect(lambda fault: self._show(SkillReading(fault=fault)))
        self._read()

    def _read(self, _changed: object = None) -> None:
        levels = {level: Decimal(show(box.value(), 1)) for level, box in self.paces.items()}
        options = SkillOptions(self.kind.value, self.workers_in.value, self.sheet.value, levels, self.empty.value)
        project, text, path, known, notes = self._project, self._text, self._path, self._sheets, [*self._file_notes]

        def job(_stop: threading.Event, _report: Report) -> tuple[list[Sheet], list[str], SkillReading]:
            sheets = known or (sheets_of(read_bytes(Path(path)), TableOptions(), notes) if path else [split_text(text)])
            # Paces left from another kind of reading must not decide this one.
            reading = read_skills(sheets, project, replace(options, levels={}))
            if reading.levels:
                paces = {level: levels.get(level, pace) for level, pace in reading.levels.items()}
                reading = read_skills(sheets, project, replace(options, kind=reading.kind, levels=paces))
            return sheets, notes, reading

        self.import_button.setEnabled(False)
        self.summary.setText("Reading…")
        self.worker.start(job)

    def _take(self, reply: tuple[list[Sheet], list[str], SkillReading]) -> None:
        self._sheets, self._file_notes, reading = reply
        self.sheet.offer({None: "Detect"} | {own.name: own.name for own in self._sheets if own.name})
        self._show(reading)

    def _show(self, reading: SkillReading) -> None:
        self.reading = reading
        if list(reading.levels) != list(self.paces):
            self._offer_levels(reading.levels)
        if reading.project and reading.kind:
            added = len(reading.project.workers) - len(self._project.workers)
            self.summary.setText(
                f"{KIND_NAMES[reading.kind]}, with the workers in {reading.workers_in}: "
                f"{counted(len(reading.project.workers), 'worker')}, {added:,} of them new. A dash means cannot."
            )
        else:
            self.summary.setText(sentence(reading.fault))
        self.table.show_sheet(_preview(reading.project) if reading.project else None)
        self.notes.setPlainText("\n".join([*self._file_notes, *reading.notes]))
        self.import_button.setEnabled(reading.project is not None)

    def _offer_levels(self, levels: dict[str, Decimal]) -> None:
        while item := self._levels.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        self.paces = {}
        for index, (level, pace) in enumerate(levels.items()):
            box = self.paces[level] = QDoubleSpinBox(suffix=" %", decimals=1, maximum=999, singleStep=5)
            box.setValue(float(pace))
            box.setSpecialValueText("cannot")
            box.setAccessibleName(f"Pace of level {level}")
            box.valueChanged.connect(self._read)
            line, place = divmod(index, _LEVELS_ABREAST)
            self._levels.addWidget(label(f"  {level[:10]}", bold=True), line, 2 * place)
            self._levels.addWidget(box, line, 2 * place + 1)
        self._level_hint.setVisible(bool(levels))

"""Beside the preview: the questions, the faults, the totals to check against, and the notes."""

from decimal import Decimal
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QListWidget, QPushButton, QScrollArea, QWidget

from planner.files.tables.findings import once_each
from planner.files.tables.reading import Answer, Fault, Reading
from planner.gui.appearance import current_theme
from planner.gui.widgets import STRETCH, button, column, label, menu_text, sentence, tint
from planner.model.datasheets import time_text
from planner.model.errors import counted, listing
from planner.model.numbers import show
from planner.model.project import Project


def totals_of(project: Project, *, links_kept: bool = False) -> list[str]:
    links = sum(len(task.predecessors) for _, task in project.tasks())
    linked = "and the project's links are kept" if links_kept else counted(links, "link")
    totals = [f"{counted(project.task_count, 'task')}, {linked}"]
    for line in project.lines:
        times = [line.model_times(task.ways[0].time) for task in line.tasks]
        sums = [time_text(show(sum(own, Decimal(0))), project) for own in zip(*times, strict=True)]
        each = [f"{total} for {model.id}" for model, total in zip(line.models, sums, strict=False)] or sums
        totals.append(f"Work content{f' of line {line.id}' * (len(project.lines) > 1)}: {listing(each)}")
    return totals


class FindingsPanel(QScrollArea):
    answered = Signal(object)
    fault_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.buttons: dict[str, QPushButton] = {}
        self.texts: list[str] = []

    def show_reading(self, reading: Reading) -> None:
        self.buttons, self.texts, theme = {}, [], current_theme()
        parts: list[QWidget] = []

        def write(text: str, *, bold: bool = False, colour: QColor = theme.ink) -> None:
            parts.append(own := label(text, wrap=True, bold=bold))
            own.setMinimumWidth(1)
            tint(own, colour)
            self.texts.append(text)

        for question in (*reading.questions, *reading.open_questions):
            write(sentence(question.text), bold=True)
            parts += map(self._button, question.answers)
        if faults := once_each(reading.faults):
            advice = " Type over a cell to correct it here." * any(fault.has_cell for fault in faults)
            write(f"{counted(len(faults), 'fault')}.{advice}", bold=True, colour=theme.bad)
            parts.append(self._fault_list(faults))
        if reading.project:
            write("Check these against your sheet", bold=True)
            for total in totals_of(reading.project, links_kept=reading.links_kept):
                write(total)
        parts += map(self._button, reading.offers)
        if reading.notes:
            write("\nHow it was read", bold=True)
        for note in reading.notes[:40]:
            write(note, colour=theme.faint)
        holder = QWidget()
        holder.setLayout(column(*parts, STRETCH, margin=4))
        # The button whose click led here must outlive that click.
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(holder)

    def _button(self, answer: Answer) -> QPushButton:
        own = self.buttons[answer.text] = button(
            menu_text(answer.text), partial(self.answered.emit, answer), answer.text
        )
        own.setMinimumWidth(1)
        return own

    def _fault_list(self, found: list[Fault]) -> QListWidget:
        faults, messages = QListWidget(), [sentence(fault.message) for fault in found[:200]]
        faults.setWordWrap(True)
        faults.setAlternatingRowColors(True)
        faults.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        faults.addItems(messages)
        self.texts += messages
        for signal in (faults.itemClicked, faults.itemActivated):
            signal.connect(lambda item: self.fault_chosen.emit(found[faults.row(item)]))
        return faults

"""Beside the preview: the questions, the faults, the totals to check against, and the notes."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QListWidget, QPushButton, QScrollArea, QWidget

from planner.files.tables.findings import once_each
from planner.files.tables.reading import Answer, Fault, Reading
from planner.gui.appearance import current_theme
from planner.gui.widgets import STRETCH, button, column, label, menu_text, sentence, tint
from planner.model.errors import counted, listing, named
from planner.model.numbers import show
from planner.model.project import Line, Project, Task, TaskKey
from planner.sheets.wording import time_text


def totals_of(project: Project, added: Collection[TaskKey], *, links_kept: bool = False) -> list[str]:
    """Totals to check against the sheet: first of its own rows, then with the tasks that the import `added`."""
    extra = set(added)
    own = {key: task for key, task in project.tasks() if key not in extra}
    links = sum(TaskKey(key.line, earlier) in own for key, task in own.items() for earlier in task.predecessors)
    linked = "and the project's links are kept" if links_kept else counted(links, "link")
    totals, additions = [f"{counted(len(own), 'task')}, {linked}"], []
    for line in project.lines:
        of_line = f" of line {line.id}" * (len(project.lines) > 1)
        listed = [task for task in line.tasks if TaskKey(line.id, task.id) in own]
        totals.append(f"Work content{of_line}: {_work_content(project, line, listed)}")
        if partners := [task.id for task in line.tasks if TaskKey(line.id, task.id) in extra]:
            additions.append(
                f"Added for work that takes several people: {named('task', partners)}{of_line}. That makes "
                f"{counted(len(line.tasks), 'task')} and {_work_content(project, line, line.tasks)}."
            )
    return totals + additions


def _work_content(project: Project, line: Line, tasks: Sequence[Task]) -> str:
    times = [line.model_times(task.ways[0].time) for task in tasks]
    sums = [time_text(show(sum(own, Decimal(0))), project) for own in zip(*times, strict=True)]
    return listing([f"{total} for {model.id}" for model, total in zip(line.models, sums, strict=False)] or sums)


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
            for total in totals_of(reading.project, reading.added, links_kept=reading.links_kept):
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

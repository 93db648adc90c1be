"""The ways for a running line to go on with those who are present, the least disturbing first."""

import threading
from dataclasses import replace as replace_settings

from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from planner.gui.people.remedies import COVER
from planner.gui.views.sheet_export import copy_sheet, export_sheet
from planner.gui.views.study import StudyRunner, essence
from planner.gui.widgets import STRETCH, Panel, button, column, label, row, sentence
from planner.gui.worker import Job, Report
from planner.gui.workspace import Workspace
from planner.model.errors import InputError
from planner.model.project import replace
from planner.model.workers import are_absent
from planner.sheets.datasheet import Datasheet
from planner.sheets.task_names import with_task_names
from planner.study.absence import Cover, covers
from planner.study.absence_sheets import (
    cover_gist,
    cover_outcome,
    cover_title,
    covers_sheet,
    moves_text,
    posts_text,
    spare_text,
)
from planner.study.usual_line import with_usual_cycle_times

_NEXT = "Applied. Once the floor has made the change, click Put into effect."


class _Card(QFrame):
    def __init__(self, workspace: Workspace, cover: Cover) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._proposer, self.cover, found = workspace.proposer, cover, cover.result.evaluation
        self.posts = label(f"{posts_text(found)}." if found else "", wrap=True)
        self._workspace, self.title = workspace, label(cover_title(cover), bold=True)
        details = filter(None, [moves_text(found), spare_text(found)] if found else [])
        self.details = label(" ".join(f"{text}." for text in details), wrap=True)
        self.outcome = label(sentence(with_task_names(cover_outcome(cover), workspace.document.project)), wrap=True)
        slower = "" if cover.keeps_cycle else " Its cycle time becomes the line's, until you go back to the usual line."
        self.apply_button = button("Apply", self._apply, f"Make this the line's balance.{slower} Undo takes it back.")
        buttons = button("Preview", self._offer), self.apply_button
        self.gist = label(f"· {cover_gist(found)}" if found else "")
        texts = column(row(self.title, self.gist, STRETCH), self.posts, self.details, self.outcome)
        self.setLayout(row(texts, *buttons, margin=8, stretch=0))
        for part in (self.posts, *buttons):
            part.setVisible(found is not None)
        self.details.setVisible(bool(self.details.text()))

    def _offer(self) -> None:
        self._proposer.offer(f"Cover, {cover_title(self.cover).lower()}", self.cover.result)

    def _apply(self) -> None:
        self._offer()
        self._proposer.apply()
        order = self._workspace.document.change_order
        self._workspace.say(_NEXT if order and order.changed else "Recorded as who stands where today.")


class CoverView(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed)
        self._workspace, self._document = workspace, workspace.document
        self._found: list[list[Cover]] = []
        """The list as it stood after each try."""
        self.cards: list[_Card] = []
        # Cover starts from the balance on show, which hand edits change too.
        self.runner = StudyRunner(workspace, COVER, self._job, lambda _: essence(self._document.project))
        self.caption, self._list = label(wrap=True), column(STRETCH)
        holder, area = QWidget(), QScrollArea(widgetResizable=True)
        holder.setLayout(self._list)
        area.setWidget(holder)
        area.setFrameShape(QFrame.Shape.NoFrame)
        self._exports = [
            button("Copy", lambda: copy_sheet(self.sheet)),
            button("Export…", lambda: export_sheet(self, self.sheet)),
        ]
        head = row(self.runner, self.caption, *self._exports, stretch=1)
        self.setLayout(column(head, self.runner.complaint, area, margin=4, stretch=2))
        for signal in (self.runner.worker.progressed, self.runner.worker.done):
            signal.connect(self._show_found)
        self.runner.outdated.connect(self._clear)

    @property
    def sheet(self) -> Datasheet | None:
        return covers_sheet([card.cover for card in self.cards], self._document.project) if self.cards else None

    def refresh(self) -> None:
        project, running = self._document.project, self._document.running
        self.runner.setEnabled(running and bool(project.workers))
        for own in self._exports:
            own.setEnabled(bool(self.cards))
        for card in self.cards:
            card.title.setText(cover_title(card.cover, [own.cover for own in self.cards]))
        absent = [worker for worker in project.workers if worker.absent]
        if not project.workers:
            text = "List the workers under Skills first."
        elif not running:
            text = "Cover is for a running line. This project is a draft, and is simply balanced with those present."
        else:
            today = are_absent(absent) if absent else "Nobody is absent"
            text = f"{today}. The first way moves the fewest tasks; each later one moves more, and runs faster."
        self.caption.setText(text)

    def _clear(self) -> None:
        self._found = []
        self._show_found(None)

    def _job(self) -> Job:
        now = self._document.evaluation
        if now is None:
            raise InputError("the line has no balance to cover")
        shown = replace(self._document.project, previous_balance=None, previous_lines=())
        question = with_usual_cycle_times(shown.with_cycle_times(now.cycle_times))
        settings = replace_settings(self._workspace.balancer.timed_for(question), method="auto", parameters={})
        self._clear()
        found = self._found

        def job(stop: threading.Event, report: Report) -> None:
            stoppable = replace_settings(settings, stop=stop)
            found.append(covers(question, stoppable, lambda *progress: report(progress), found.append))

        return job

    def _show_found(self, _: object) -> None:
        latest = self._found[-1] if self._found else []
        while [card.cover for card in self.cards] != latest[: len(self.cards)]:
            beaten = self.cards.pop()
            beaten.hide()
            beaten.deleteLater()
        for cover in latest[len(self.cards) :]:
            self.cards.append(card := _Card(self._workspace, cover))
            self._list.insertWidget(len(self.cards) - 1, card)
        self.catch_up()

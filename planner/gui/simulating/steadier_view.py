"""What would raise the simulated output: another balance, one more operator, more buffers, or a faster beat."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace as with_changes
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from planner.gui.fields import RemedyButtons
from planner.gui.panels.variation import set_buffer
from planner.gui.refusals import Remedies
from planner.gui.simulating.notice import Notice
from planner.gui.simulating.runner import SimulationRunner, Work
from planner.gui.views.changes_view import APPLY
from planner.gui.views.sheet_export import export_sheet
from planner.gui.widgets import STRETCH, Panel, button, column, label, row
from planner.gui.workspace import Workspace
from planner.model.errors import counted
from planner.model.evaluation import Evaluation
from planner.model.project import replace
from planner.sheets.wording import unbroken
from planner.solver.result import Result
from planner.study.simulation import advice_sheets, sheets
from planner.study.simulation.steadier import Advice, Gain, steadier

PREVIEW = "Preview"
_PURPOSE = (
    "Looks for a balance that delivers more, and tries one more operator, running unpaced, buffers and a faster beat."
)
_RUNNING = "Applying a balance moves tasks on the running line, and gives a change order."
_DRAFT = "A draft is balanced afresh when its tasks change, so keep a balance that you apply as a scenario."
_ONE_PLACE = "A project has the same buffer in every gap, so a single place cannot be applied."


class _Card(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.title, self.finding, self.buttons = title, label(wrap=True), RemedyButtons()
        heading = label(title, bold=True, wrap=True)
        heading.setFixedWidth(self.fontMetrics().horizontalAdvance("n" * 18))
        self.setLayout(row(heading, self.finding, self.buttons, margin=6, stretch=1))


class SteadierView(Panel):
    def __init__(self, workspace: Workspace, asked: Callable[[], object]) -> None:
        super().__init__()
        self._workspace = workspace
        self.runner = SimulationRunner(workspace, "Make it steadier", self._plan, asked)
        self.notice, self.now, self.notes = Notice(), label(wrap=True, bold=True), label(wrap=True, scale=0.92)
        self.cards = [_Card(title) for title in advice_sheets.TITLES]
        self._trying = -1
        """The index of the card whose change is being tried."""
        self._so_far: list[Advice] = []
        """The running job adds to it after each change that it has tried."""
        self.export_button = button(
            "Export…", lambda: export_sheet(self, advice_sheets.advice_sheet(self.runner.found))
        )
        tools = row(self.runner, label(_PURPOSE, wrap=True), self.export_button, stretch=1)
        findings, scroller = QWidget(), QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        # The last card shows only where it is the one cure, and so belongs on top.
        findings.setLayout(column(self.now, self.cards[-1], *self.cards[:-1], self.notes, STRETCH))
        scroller.setWidget(findings)
        self.setLayout(column(tools, self.runner.complaint, self.notice, scroller, margin=4, stretch=3))
        self.runner.changed.connect(self.catch_up)
        self.runner.worker.progressed.connect(self._follow)

    @property
    def current_advice(self) -> Advice | None:
        """For the balance on show."""
        return None if self.runner.is_stale else self.runner.found

    def _plan(self, now: Evaluation) -> Work:
        self._trying, self._so_far = -1, []
        on_finding = self._so_far.append
        settings = with_changes(self._workspace.balancer.settings, method="auto", parameters={})
        return lambda trial, report: steadier(now, trial, settings, report, on_finding)

    def _follow(self, progress: tuple[int, int]) -> None:
        self._trying = progress[0] - 1
        self.catch_up()

    def refresh(self) -> None:
        busy = self.runner.worker.busy
        advice: Advice | None = None if busy else self.runner.found
        self.notice.say(*self.runner.advice())
        for part in (self.now, *self.cards, self.notes, self.export_button):
            part.setEnabled(busy or not self.runner.is_stale)
        for own in (self.now, self.notes, self.export_button):
            own.setVisible(advice is not None)
        findings = self._findings(advice) if advice else self._progress() if busy else []
        for index, card in enumerate(self.cards):
            text, commands = findings[index] if index < len(findings) else ("", {})
            card.setVisible(bool(text))
            card.finding.setText(unbroken(text))
            card.buttons.offer(commands)
        if advice:
            self.now.setText(
                unbroken("\n".join([*sheets.headline(advice.now), advice_sheets.advice_verdict(advice)]).strip())
            )
            notes = [_RUNNING if self._workspace.document.running else _DRAFT, *[_ONE_PLACE] * bool(advice.extra_place)]
            self.notes.setText(unbroken(" ".join(notes + advice_sheets.advice_notes(advice))))

    def _progress(self) -> list[tuple[str, Remedies]]:
        skipped = () if self._workspace.document.project.buffer is None else advice_sheets.ONLY_PACED

        def state(index: int) -> str:
            if index == self._trying:
                return "Being tried…"
            if index < self._trying:
                return advice_sheets.finding(self._so_far[-1], advice_sheets.changes(self._so_far[-1])[index])
            return "Still to be tried." * (index < len(self.cards) - 1)

        return [("" if card.title in skipped else state(index), {}) for index, card in enumerate(self.cards)]

    def _findings(self, advice: Advice) -> list[tuple[str, Remedies]]:
        return [
            (advice_sheets.finding(advice, change), self._commands(card.title, change.gain))
            for card, change in zip(self.cards, advice_sheets.changes(advice), strict=True)
        ]

    def _commands(self, title: str, gain: Gain | None) -> Remedies:
        if gain is None or gain.place:
            return {}
        if gain.after.trial.buffer != gain.before.trial.buffer:
            # A preview has no place for buffers, and would apply the balance without them.
            return {APPLY: partial(self._apply, title, gain)}
        return {PREVIEW: partial(self._preview, title, gain), APPLY: partial(self._apply, title, gain)}

    def _preview(self, title: str, gain: Gain) -> None:
        after = gain.after.flow.evaluation
        new, old = (
            " / ".join(f"{sheets.units_a_shift(own.per_shift):,}" for own in run.outputs)
            for run in (gain.after, gain.before)
        )
        merit = f"{counted(after.figures.stations, 'operator')}, and {new} simulated units a shift against {old}"
        self._workspace.proposer.offer(title, Result(after), merit)

    def _apply(self, title: str, gain: Gain) -> None:
        workspace, places = self._workspace, gain.after.trial.buffer
        if gain.after.flow.evaluation is gain.before.flow.evaluation:
            set_buffer(workspace, places)
        else:
            # An offer turns to the change order, which only a running line will have.
            with nullcontext() if workspace.document.running else QSignalBlocker(workspace.proposer):
                self._preview(title, gain)
            workspace.proposer.apply_to(replace(workspace.document.project, buffer=places))
        workspace.say(f"Applied: {title.lower()}.")

"""What would raise the simulated output: another balance, one more operator, or a place in a buffer."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFrame

from planner.gui.fields import RemedyButtons
from planner.gui.simulating.notice import Notice
from planner.gui.simulating.runner import SimulationRunner, Work
from planner.gui.views.changes_view import APPLY
from planner.gui.views.study import export_sheet
from planner.gui.widgets import STRETCH, Panel, button, column, label, row
from planner.gui.workspace import Workspace
from planner.model.errors import counted
from planner.model.evaluation import Evaluation
from planner.solver.result import Result
from planner.study.simulation import sheets
from planner.study.simulation.steadier import Advice, Gain, steadier

PREVIEW = "Preview"
_PURPOSE = "Looks for a balance that delivers more, and tries one more operator and a buffer."
_RUNNING = "Applying a balance moves tasks on the running line, and gives a change order."
_DRAFT = "A draft is balanced afresh when its tasks change, so keep a balance that you apply as a scenario."


class _Card(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.title, self.finding, self.buttons = title, label(wrap=True), RemedyButtons()
        self.setLayout(row(column(label(title, bold=True), self.finding), self.buttons, margin=8, stretch=0))


class SteadierView(Panel):
    def __init__(self, workspace: Workspace, asked: Callable[[], object]) -> None:
        super().__init__()
        self._workspace = workspace
        self.runner = SimulationRunner(workspace, "Make it steadier", self._plan, asked)
        self.notice, self.now, self.notes = Notice(), label(wrap=True, bold=True), label(wrap=True, scale=0.92)
        self.cards = [
            _Card(title) for title in ("A steadier balance", "One more operator", "The best place for a buffer")
        ]
        self.export_button = button("Export…", lambda: export_sheet(self, sheets.advice_sheet(self.runner.found)))
        tools = row(self.runner, label(_PURPOSE, wrap=True), self.export_button, stretch=1)
        parts = self.runner.complaint, self.notice, self.now, *self.cards, self.notes
        self.setLayout(column(tools, *parts, STRETCH, margin=4))
        self.runner.changed.connect(self.catch_up)

    def _plan(self, now: Evaluation) -> Work:
        settings = replace(self._workspace.balancer.settings, method="auto", parameters={})
        return lambda trial, report: steadier(now, trial, settings, report)

    def refresh(self) -> None:
        advice: Advice | None = self.runner.found
        self.notice.say(*self.runner.advice())
        for part in (self.now, *self.cards, self.notes, self.export_button):
            part.setVisible(advice is not None)
            part.setEnabled(not self.runner.is_stale)
        if advice is None:
            return
        self.now.setText(sheets.headline(advice.now)[0])
        self.notes.setText(
            " ".join([_RUNNING if self._workspace.document.running else _DRAFT, *sheets.advice_notes(advice)])
        )
        balances = advice.rebalanced, advice.extra_operator, None
        for card, text, gain in zip(self.cards, sheets.advice_sentences(advice), balances, strict=True):
            card.finding.setText(text)
            commands = ((PREVIEW, self._preview), (APPLY, self._apply))
            card.buttons.offer({name: partial(command, card.title, gain) for name, command in commands if gain})

    def _preview(self, title: str, gain: Gain) -> None:
        after = gain.after.flow.evaluation
        new, old = (sheets.units_a_shift(run.outputs[0].per_shift) for run in (gain.after, gain.before))
        merit = f"{counted(after.figures.stations, 'operator')}, and {new:,} simulated units a shift against {old:,}"
        self._workspace.proposer.offer(title, Result(after), merit)

    def _apply(self, title: str, gain: Gain) -> None:
        self._preview(title, gain)
        self._workspace.proposer.apply()
        if not self._workspace.document.running:
            # A draft has no change order to show.
            self._workspace.messenger.gantt_wanted.emit()

"""A running line's change order, or the preview of a proposal for it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSplitter

from planner.charts.changes import ChangeChart
from planner.charts.chart import Marks, Spot
from planner.gui.balancer import LONGER
from planner.gui.document import PUT_INTO_EFFECT
from planner.gui.fields import RemedyButtons
from planner.gui.proposer import AFRESH, MEND, Proposal
from planner.gui.refusals import Remedies
from planner.gui.views.chart_view import ChartView
from planner.gui.views.sheet_export import export_sheet
from planner.gui.views.sheet_view import SheetView
from planner.gui.widgets import Panel, column, label, row, sentence
from planner.gui.workspace import Workspace
from planner.model.change_order import ChangeOrder
from planner.model.errors import counted
from planner.sheets.change_sheets import change_figures, change_rows_tasks, change_sheet, handover_text

APPLY, DISCARD, ONE_MORE, IN_EFFECT = "Apply", "Discard", "Allow one more operator", "Put into effect"
_PROBLEMS_NAMED = 3
_UNDO = "Changes are counted from here on. Undo brings the change order back, with its PDF."


class ChangesView(Panel):
    pdf_requested = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.proposer.changed, workspace.proposer.worker.busy_changed)
        self._workspace, self._document, self._proposer = workspace, workspace.document, workspace.proposer
        self.order: ChangeOrder | None = None
        self.caption, self.buttons = label(wrap=True, bold=True), RemedyButtons()
        self.only_changed = QCheckBox("Changed stations only")
        self.only_changed.setChecked(True)
        self.view, self.figures, self.steps = ChartView(), SheetView(), SheetView()
        self._tables, splitter = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        for parent, children, sizes in (
            (self._tables, (self.steps, self.figures), [600, 420]),
            (splitter, (self.view, self._tables), [620, 380]),
        ):
            for child in children:
                parent.addWidget(child)
            parent.setSizes(sizes)
        self.setLayout(
            column(row(self.caption, self.buttons, self.only_changed, stretch=0), splitter, margin=4, stretch=1)
        )
        self.only_changed.toggled.connect(self._draw)
        self.steps.currentCellChanged.connect(lambda index, *_: self._select_step(index))
        self.view.clicked.connect(self._select_spot)
        workspace.selection.changed.connect(self._show_selection)

    def refresh(self) -> None:
        proposal = self._proposer.proposal
        order = proposal.order if proposal else self._document.change_order
        order = order if order and order.changed else None
        caption, self.view.empty_text, commands = self._about_proposal(proposal) if proposal else self._about(order)
        self.caption.setText(caption)
        self.buttons.offer(commands)
        for part in (self._tables, self.only_changed):
            part.setVisible(order is not None)
        if order is not self.order:
            self.order = order
            self.figures.show_sheet(change_figures(order) if order else None)
            self.steps.show_sheet(change_sheet(order) if order else None)
            self._draw()

    def _about(self, order: ChangeOrder | None) -> tuple[str, str, Remedies]:
        """The caption, what to say in place of a chart, and the commands."""
        document, proposer = self._document, self._proposer
        if not document.running:
            ready = document.evaluation is not None and not document.state.outdated
            explanation = (
                "A draft follows every edit. Once the line is running, edits move nothing, and are listed here."
            )
            return (
                "This project is a draft",
                explanation,
                {"Declare it running": document.declare_running} if ready else {},
            )
        commands: Remedies = {MEND: proposer.mend, AFRESH: proposer.afresh}
        if order is None and document.history.undo_label == PUT_INTO_EFFECT:
            return f"Revision {document.project.revision} is in effect", _UNDO, commands
        if order is None:
            return (
                "No changes",
                "Edit a task, drag one, or rebalance, and what the floor must do is listed here.",
                commands,
            )
        finishing = {
            "PDF…": self.pdf_requested.emit,
            "Table…": lambda: export_sheet(self, self.steps.sheet),
            IN_EFFECT: self._put_into_effect,
        }
        return "Change order, not yet in effect", "", {**commands, **finishing}

    def _put_into_effect(self) -> None:
        self._document.put_into_effect()
        self._workspace.say(f"Revision {self._document.project.revision} is in effect. {_UNDO}")

    def _about_proposal(self, proposal: Proposal) -> tuple[str, str, Remedies]:
        proposer, result = self._proposer, proposal.result
        longer: Remedies = {LONGER: proposer.search_longer} if proposer.can_search_longer else {}
        discard = {**longer, DISCARD: proposer.discard}
        if proposal.order and proposal.is_valid and result:
            changes = proposal.order.changed
            caption = f"{proposal.title}: {proposal.merit or result.verdict}"
            if proposal.order.operators_affected:
                caption += f". {handover_text(proposal.order)}"
            if proposer.worker.busy:
                caption += ". Searching…"
            return caption, "The line can stay as it is.", {APPLY: proposer.apply, **discard} if changes else discard
        if proposer.worker.busy:
            return f"{proposal.title}: searching…", "", discard
        reason = sentence(proposal.fault or (result.verdict if result else ""))
        others: Remedies = {ONE_MORE: proposer.mend_with_one_more, AFRESH: proposer.afresh}
        caption = f"{proposal.title}: no balance"
        if proposal.order:
            broken = proposal.order.after.violations
            caption = (
                f"{proposal.title}: no valid balance was found. The nearest is NOT VALID, with "
                f"{counted(len(broken), 'problem')}: {' '.join(own.message for own in broken[:_PROBLEMS_NAMED])}"
            ) + " …" * (len(broken) > _PROBLEMS_NAMED)
        return (
            caption,
            reason,
            {**others, **discard} if proposal.title == MEND and result else discard,
        )

    def _draw(self, *_: object) -> None:
        order = self.order
        only_changed = self.only_changed.isChecked() and order is not None and any(s.changed for s in order.stations)
        self.view.set_chart(ChangeChart(order, only_changed=only_changed) if order else None)
        self._show_selection()

    def _show_selection(self) -> None:
        self.view.set_marks(Marks(self._workspace.selection.marks.selected))

    def _select_step(self, index: int) -> None:
        keys = change_rows_tasks(self.order) if self.order else []
        if self.steps.hasFocus() and 0 <= index < len(keys) and (key := keys[index]):
            self._select_spot(Spot(key))
            self.view.reveal(self.view.chart.where(key) if self.view.chart else None)

    def _select_spot(self, spot: Spot | None) -> None:
        exists = spot and spot.task and any(key == spot.task for key, _ in self._document.project.tasks())
        self._workspace.selection.select([spot.task] if exists and spot and spot.task else [])

"""The strip above the views: how good the balance is, whether it is current, and its key figures."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from planner.gui.appearance import current_theme
from planner.gui.balancer import LONGER
from planner.gui.views.key_figures import Figure, key_figures
from planner.gui.widgets import Panel, button, column, label, row, tint, tip
from planner.gui.workspace import Workspace
from planner.model.allowances import favoured_with_copies
from planner.model.errors import counted
from planner.solver.control.time_limits import kernels_are_coming


class _Tile(QWidget):
    def __init__(self) -> None:
        super().__init__(autoFillBackground=True, minimumWidth=74)
        self.value, self.caption = label(bold=True, scale=1.3), label(scale=0.88)
        layout = column(self.value, self.caption)
        layout.setContentsMargins(9, 3, 9, 3)
        layout.setSpacing(0)
        self.setLayout(layout)

    def show_figure(self, figure: Figure, *, current: bool, coming: bool) -> None:
        theme, palette = current_theme(), QPalette()
        palette.setColor(QPalette.ColorRole.Window, theme.paper)
        self.setPalette(palette)
        if current:
            self.value.setText(f"⚠ {figure.value}" if figure.alarming else figure.value)
        else:
            self.value.setText("…" if coming else "–")
        self.caption.setText(figure.caption)
        self.setToolTip(tip(figure.hint))
        tint(self.value, theme.bad if figure.alarming and current else theme.ink)
        tint(self.caption, theme.faint)


class Summary(Panel):
    """Its height is fixed, so that nothing below it ever jumps."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.balancer.changed, workspace.proposer.changed)
        self._workspace = workspace
        self.headline, self.state = label(bold=True, scale=1.2, term="Lower bound"), label()
        self.tiles = [_Tile() for _ in range(10)]
        self.longer = button(LONGER, workspace.proposer.search_longer)
        self.longer.setToolTip("Go on from here, for twice as long")
        words = column(self.headline, self.state)
        words.setSpacing(0)
        for text in (self.headline, self.state):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = row(words, self.longer, *self.tiles, margin=4, stretch=0)
        layout.setContentsMargins(8, 4, 6, 0)
        self.setLayout(layout)
        self.setFixedHeight(self.tiles[0].sizeHint().height() + 6)

    def refresh(self) -> None:
        document, theme = self._workspace.document, current_theme()
        _write(self.headline, *self._headline())
        _write(self.state, self._state(), theme.faint)
        proposer = self._workspace.proposer
        self.longer.setVisible(proposer.can_search_longer and not proposer.proposal)
        figures = key_figures(document.evaluation) if document.evaluation else []
        for tile, figure in zip(self.tiles, figures, strict=False):
            tile.show_figure(figure, current=not document.state.outdated, coming=self._workspace.balancer.pending)
        for index, tile in enumerate(self.tiles):
            tile.setVisible(index < len(figures))

    def _state(self) -> str:
        document, searching = self._workspace.document, self._workspace.balancer.pending
        valid = document.evaluation is not None and document.evaluation.valid
        if document.running:
            return f"Running line{', valid' * valid}: an edit moves no task"
        if searching and not valid and kernels_are_coming():
            return "First start: the fast search is being set up, and takes over within a minute"
        if document.shows_nearest and searching:
            return "This is the nearest so far"
        if document.shows_nearest:
            return "This is the nearest: mend it by hand, or search longer"
        if valid and favoured_with_copies(document.project):
            return "Draft: only stations with certain tasks may have extra copies"
        follows = "follows every edit" if self._workspace.balancer.auto else "is balanced when you press F5"
        return "Draft, arranged by hand" if document.state.origin == "hand" else f"Draft: the balance {follows}"

    def _headline(self) -> tuple[str, QColor]:
        document, balancer, theme = self._workspace.document, self._workspace.balancer, current_theme()
        state, evaluation = document.state, document.evaluation
        if evaluation and not state.outdated:
            if not evaluation.valid and document.shows_nearest and not document.running:
                return (
                    "No valid balance yet; searching…" if balancer.pending else "No valid balance was found",
                    theme.bad,
                )
            if not evaluation.valid:
                return f"Not valid: {counted(len(evaluation.violations), 'problem')}", theme.bad
            return document.verdict, theme.good if document.is_proved else theme.ink
        if balancer.obstacle:
            return "Cannot be balanced yet", theme.bad
        if balancer.pending:
            return "Balancing…", theme.faint
        if state.result and not state.result.evaluation:
            return "No balance exists" if state.result.reason else state.result.verdict, theme.bad
        return ("Out of date", theme.bad) if evaluation else ("No balance yet", theme.faint)


def _write(widget: QLabel, text: str, colour: QColor) -> None:
    widget.setText(text)
    tint(widget, colour)

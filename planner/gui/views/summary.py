"""The strip above the charts that says how good the balance is, and whether it is current."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QSizePolicy

from planner.gui.appearance import current_theme
from planner.gui.widgets import STRETCH, Panel, column, label, row, sentence, tip
from planner.gui.workspace import Workspace
from planner.model.errors import counted
from planner.model.evaluation import SMALL_BATCHES
from planner.model.numbers import percent, show


class Summary(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.document.changed, workspace.balancer.changed)
        self._workspace = workspace
        self.headline = label(bold=True, wrap=True, term="Lower bound")
        self._figures = {
            term: label(term=term)
            for term in (
                "Station",
                "Position",
                "Cycle time",
                "Efficiency",
                "Waiting",
                "Slack",
                "Smoothness",
                "Goal",
                "Moves",
            )
        }
        self._batches = label("Multi-line work is presumed to be in small batches")
        self._batches.setToolTip(tip(SMALL_BATCHES))
        head, figures = row(self.headline, self._batches), row(*self._figures.values(), STRETCH)
        head.setStretch(0, 1)
        figures.setSpacing(11)
        for widget in self._figures.values():
            widget.setMinimumWidth(1)
        self.setLayout(column(head, figures, margin=4))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def refresh(self) -> None:
        document = self._workspace.document
        text, colour = self._headline()
        palette = self.headline.palette()
        palette.setColor(QPalette.ColorRole.WindowText, colour)
        self.headline.setPalette(palette)
        self.headline.setText(text)
        evaluation, texts = document.evaluation, {}
        if evaluation and not document.state.outdated:
            figures = evaluation.figures
            texts = {
                "Station": counted(figures.stations, "operator"),
                "Position": counted(figures.positions, "position"),
                "Cycle time": f"cycle {' / '.join(dict.fromkeys(map(show, evaluation.cycle_times.values())))}",
                "Efficiency": f"{percent(figures.efficiency, 1)} % efficient",
                "Waiting": f"waiting {show(figures.waiting, 2)}",
                "Slack": f"slack {show(figures.slack, 2)}",
                "Smoothness": f"smoothness {show(figures.smoothness, 1)}",
                "Goal": "" if figures.cost is None else f"cost {show(figures.cost)}",
                "Moves": counted(len(evaluation.moves), "move") if evaluation.moves else "",
            }
        for term, widget in self._figures.items():
            widget.setText(texts.get(term, ""))
            widget.setVisible(term == "Station" or bool(texts.get(term)))
        self._batches.setVisible(bool(texts) and evaluation is not None and evaluation.presumes_batches)

    def _headline(self) -> tuple[str, QColor]:
        document, balancer, theme = self._workspace.document, self._workspace.balancer, current_theme()
        state, evaluation = document.state, document.evaluation
        if evaluation and not state.outdated:
            if not evaluation.valid:
                return f"Not valid: {counted(len(evaluation.violations), 'problem')}", theme.bad
            verdict = document.verdict
            origin = {"solver": "", "stored": " (as stored)", "hand": " (arranged by hand)"}[state.origin]
            hint = ". Balance (F5) looks for a better one." * (state.result is None and not balancer.pending)
            return verdict + origin + hint, theme.good if verdict.endswith(", proved optimal") else theme.ink
        old = " The chart is out of date." * bool(evaluation)
        if balancer.obstacle:
            return sentence(balancer.obstacle) + old, theme.bad
        if balancer.pending:
            return "Balancing…" + old, theme.faint
        if state.result and not state.result.evaluation:
            return state.result.verdict + old, theme.bad
        if evaluation:
            return "Out of date: the project has changed. Press Balance (F5).", theme.bad
        return "No balance yet", theme.faint

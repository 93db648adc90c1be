"""What the window shows when it starts with no file: ways to begin, recent files, and the samples."""

import datetime
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QScrollArea, QSizePolicy, QWidget

from planner.files.loading import load
from planner.files.shipped import Sample, samples
from planner.gui.filing import Filing
from planner.gui.thumbnail import Thumbnail
from planner.gui.widgets import STRETCH, button, column, label, row, tip
from planner.gui.worker import Report, Worker
from planner.model.evaluation import Evaluation, evaluate
from planner.model.project import replace
from planner.solver.control.run import Settings
from planner.solver.solving import solve_with


class _Card(QPushButton):
    """A button that holds other widgets."""

    def __init__(self, on_click: Callable[[], object], name: str, *contents: QWidget) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setLayout(row(*contents, margin=5, stretch=len(contents) - 1))
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        for child in contents:
            child.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.clicked.connect(lambda: on_click())


def _words(title: str, *texts: tuple[str, float]) -> QWidget:
    words = QWidget()
    layout = column(
        label(title, bold=True, wrap=True), *(label(text, wrap=True, scale=size) for text, size in texts), STRETCH
    )
    layout.setSpacing(1)
    words.setLayout(layout)
    return words


def _quick_balances(_stop: threading.Event, _report: Report) -> list[Evaluation | None]:
    """A sample's stored balance, or the first that comes to hand, which is enough for a thumbnail."""
    at_once = Settings(time_limit=1e-6, tie_breaks=False)
    projects = [load(sample.path) for sample in samples()]
    # The first balance may well be longer than a sample allows.
    free = (replace(own, goal=replace(own.goal, max_positions=None)) for own in projects)
    return [evaluate(own, own.balance) if own.balance else solve_with(own, at_once).evaluation for own in free]


class StartPage(QWidget):
    def __init__(self, filing: Filing) -> None:
        super().__init__()
        self._filing = filing
        self.new_button = button("New project", filing.new)
        own = [button("Paste tasks from Excel", filing.paste), button("Open a project or a table…", filing.choose_file)]
        for widget in (*own, self.new_button):
            widget.setMinimumHeight(34)
        self.recent = [self._recent_card(path) for path in filing.recent if path.is_file()][:6]
        left = QWidget()
        left.setFixedWidth(290)
        left.setLayout(
            column(
                label("Line Planner", bold=True, scale=2),
                label("The best assignment of tasks to operators, with proof of how good it is.\n", wrap=True),
                *own,
                self.new_button,
                *[label("\nRecent files", bold=True)] * bool(self.recent),
                *self.recent,
                STRETCH,
                margin=16,
            )
        )
        self.samples: dict[str, QPushButton] = {}
        self._thumbnails = [Thumbnail() for _ in samples()]
        grid = QGridLayout()
        for index, (sample, thumbnail) in enumerate(zip(samples(), self._thumbnails, strict=True)):
            grid.addWidget(self._sample_card(sample, thumbnail), *divmod(index, 2))
        cards, area = QWidget(), QScrollArea(widgetResizable=True)
        cards.setLayout(column(label("Samples", bold=True), grid, STRETCH, margin=16))
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(cards)
        self.setLayout(row(left, area))
        self.worker = Worker(self)
        self.worker.done.connect(self._show_thumbnails)
        QTimer.singleShot(30, self, self._find_thumbnails)

    def _find_thumbnails(self) -> None:
        if self.isVisible():
            self.worker.start(_quick_balances)

    def _recent_card(self, path: Path) -> QPushButton:
        saved = datetime.datetime.fromtimestamp(path.stat().st_mtime)
        words = _words(path.stem[:60], (f"{saved:%Y-%m-%d %H:%M} · {path.parent.name[:30]}", 0.85))
        card = _Card(partial(self._filing.open, path), path.name, words)
        card.setToolTip(tip(str(path)))
        return card

    def _sample_card(self, sample: Sample, thumbnail: Thumbnail) -> QPushButton:
        words = _words(sample.title, (sample.summary, 1), (sample.credit, 0.8))
        card = _Card(partial(self._filing.open, sample.path, as_sample=True), sample.title, thumbnail, words)
        self.samples[sample.path.stem] = card
        return card

    def _show_thumbnails(self, evaluations: list[Evaluation | None]) -> None:
        for thumbnail, evaluation in zip(self._thumbnails, evaluations, strict=True):
            thumbnail.show_balance(evaluation)

"""The status bar: passing remarks, and the progress of a search."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from planner.gui.widgets import label, tip, with_properties
from planner.gui.workspace import Workspace
from planner.solver.compiling import cache


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.progress, self._compiling = label(), label()
        self._notice = ""
        self._bar = with_properties(QProgressBar(maximum=0, textVisible=False), maximumWidth=90, maximumHeight=12)
        for widget in (self._compiling, self.progress, self._bar):
            self.addPermanentWidget(widget)
        self._compiling.hide()
        self._poll = QTimer(self, interval=500)
        self._poll.timeout.connect(self.watch_compiling)
        self._poll.timeout.connect(self._refresh)
        workspace.messenger.said.connect(lambda text: self.showMessage(text, 10_000))
        workspace.document.edited.connect(self.clearMessage)
        workspace.document.changed.connect(self._refresh)
        workspace.balancer.changed.connect(self._refresh)
        workspace.proposer.worker.busy_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.progress.setText(self._workspace.balancer.progress)
        self._bar.setVisible(self._workspace.balancer.worker.busy or self._workspace.proposer.worker.busy)

    def watch_compiling(self) -> None:
        """Keeps watching, since a cache that is damaged or deleted later is compiled again."""
        self._poll.start()
        if (notice := cache.notice()) == self._notice:
            return
        self._notice = notice
        # A failure names its cause and its log, which at full length would widen the window.
        self._compiling.setText(self.fontMetrics().elidedText(notice, Qt.TextElideMode.ElideRight, 600))
        self._compiling.setToolTip(tip(notice))
        self._compiling.setVisible(bool(notice))
        if not notice:
            self._workspace.balancer.try_again()

"""Wires the parts of the window together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from planner.gui.editor.editor import Editor
from planner.gui.editor.task_actions import TaskActions
from planner.gui.exporting import Exporting
from planner.gui.filing import Filing
from planner.gui.icons import paint_icons
from planner.gui.menus import Menus
from planner.gui.pages import Pages
from planner.gui.panels.problems import ProblemsBar
from planner.gui.people.page import PeoplePage
from planner.gui.recovery import Recovery
from planner.gui.sidebar import Sidebar
from planner.gui.simulating.page import SimulatePage
from planner.gui.start_page import StartPage
from planner.gui.status_bar import StatusBar
from planner.gui.toolbar import Toolbar
from planner.gui.views.results import Results
from planner.gui.views.summary import Summary
from planner.gui.widgets import action, column
from planner.gui.worker import Worker
from planner.gui.workspace import Workspace

_SIDEBAR_WIDTH = 290
_TALL_ENOUGH_TO_SPLIT = 1100


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace.create(self)
        self.filing, self.recovery = Filing(workspace, self), Recovery(workspace, self)
        self.task_actions = TaskActions(workspace, self)
        self.editor, self.results = Editor(workspace, self.task_actions), Results(workspace, self.task_actions)
        self.people, self.simulate = PeoplePage(workspace), SimulatePage(workspace)
        self.exporting = Exporting(workspace, self, self.filing, self.results, self.simulate.steadier)
        self.pages = Pages(self.editor.pages, {**self.results.pages, "People": self.people, "Simulate": self.simulate})
        self.sidebar, self.summary = Sidebar(workspace, self.task_actions), Summary(workspace)
        self.problems = ProblemsBar(workspace, self.task_actions)
        self.start_page = StartPage(self.filing)
        workers = [workspace.balancer.worker, workspace.proposer.worker, self.exporting.worker]
        self.toolbar = Toolbar(workspace, [*workers, *self.pages.findChildren(Worker)])
        self.status = StatusBar(workspace)
        self._lay_out()
        self.menus = Menus(self, workspace)
        self.menus.add_file(self.filing, self.exporting, self._import_skills)
        self.menus.add_edit(self.editor, self.task_actions)
        self.menus.add_line(list(self.sidebar.lines.line_actions.values()), self._show_people)
        self.menus.add_balance([*self.toolbar.commands, self.toolbar.longer])
        self.menus.add_view(self.pages, self.sidebar, self.problems)
        self.menus.add_help()
        self.toolbar.arrange(self.menus.frequent, [self.editor.line, self.editor.search])
        self._show_project(False)
        action(self.start_page, "Paste", self.filing.paste, QKeySequence.StandardKey.Paste, local=True)
        workspace.document.opened.connect(lambda: self._show_project(True))
        workspace.document.changed.connect(self._show_title)
        workspace.proposer.asked.connect(lambda: self.pages.go_to(self.results.changes))
        workspace.messenger.gantt_wanted.connect(lambda: self.pages.go_to(self.results.gantt))
        workspace.messenger.station_name_wanted.connect(self._name_station)
        workspace.messenger.people_wanted.connect(self._show_people)
        workspace.messenger.cover_wanted.connect(self._find_cover)
        workspace.messenger.shift_wanted.connect(self._edit_shift)
        workspace.messenger.cycle_time_wanted.connect(self._edit_cycle_time)
        workspace.messenger.skills_pasted.connect(self._paste_skills)
        workspace.document.changed.connect(self._offer_people)
        self._offer_people()
        self.results.changes.pdf_requested.connect(lambda: self.exporting.pdf("change order"))
        self.people.roster_requested.connect(lambda: self.exporting.pdf("who stands where"))
        self.editor.graph.view.edit_requested.connect(self._edit_selected)
        self.editor.graph.view.table_pasted.connect(self.filing.paste)
        self.editor.table.table_pasted.connect(self.filing.paste)
        self.setAcceptDrops(True)
        self._show_title()
        QTimer.singleShot(400, self, lambda: paint_icons(self))

    def _lay_out(self) -> None:
        self._stack, self._splitter, self._project_page, middle = QStackedWidget(), QSplitter(), QWidget(), QWidget()
        middle.setLayout(column(self.pages, self.problems, stretch=0))
        self._splitter.addWidget(self.sidebar)
        self._splitter.addWidget(middle)
        self._splitter.setChildrenCollapsible(False)
        self._splitter.setStretchFactor(1, 1)
        self._splitter.setSizes([_SIDEBAR_WIDTH, 1000])
        self._splitter.restoreState(_remembered("sidebar"))
        self._project_page.setLayout(column(self.summary, self._splitter, stretch=1))
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self._project_page)
        self.setCentralWidget(self._stack)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        room = self.screen().availableSize()
        self.resize((room - QSize(4, 30)).boundedTo(QSize(1800, 1250)))
        self.restoreGeometry(_remembered("geometry"))
        self.pages.split(bool(QSettings().value("split", room.height() >= _TALL_ENOUGH_TO_SPLIT, bool)))

    def _show_project(self, shown: bool) -> None:
        self._stack.setCurrentWidget(self._project_page if shown else self.start_page)
        self.toolbar.setVisible(shown)
        self.menus.enable_for_project(shown)
        if shown:
            self.go_to(self.results.gantt if self.workspace.document.project.task_count else self.editor.table)

    def go_to(self, page: QWidget) -> None:
        self.pages.go_to(page)

    def _edit_cycle_time(self) -> None:
        self.menus.side_panel.setChecked(True)
        self.sidebar.lines.cycle.start_typing()

    def _offer_people(self) -> None:
        self.pages.offer(self.people, bool(self.workspace.document.project.workers))

    def _show_people(self) -> None:
        self.people.setCurrentWidget(self.people.skills)
        self.go_to(self.people.skills)

    def _import_skills(self) -> None:
        self._show_people()
        self.people.skills.import_matrix()

    def _paste_skills(self) -> None:
        self._show_people()
        self.people.skills.paste()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Only keys that no view has a use for come this far."""
        if not (event.matches(QKeySequence.StandardKey.Paste) and self.workspace.divert_skill_matrix()):
            super().keyPressEvent(event)

    def _find_cover(self) -> None:
        self.people.setCurrentWidget(self.people.cover)
        self.go_to(self.people.cover)
        if not (self.people.cover.runner.worker.busy or self.people.cover.cards):
            self.people.cover.runner.start_button.click()

    def _edit_selected(self) -> None:
        self.menus.side_panel.setChecked(True)
        self.sidebar.details.start_editing()

    def _edit_shift(self) -> None:
        self.menus.side_panel.setChecked(True)
        self.sidebar.lines.demand.fields["shift_minutes"].start_typing()

    def _name_station(self) -> None:
        self.menus.side_panel.setChecked(True)
        self.sidebar.details.station_name.start_typing()

    def _show_title(self) -> None:
        document = self.workspace.document
        name = document.path.name if document.path else document.project.name or "Untitled"
        self.setWindowTitle(f"{name.replace('[*]', '')}[*] – Line Planner")
        self.setWindowModified(document.modified)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile())
        # A dialog opened during the drop would keep the file manager waiting.
        QTimer.singleShot(0, self, lambda: self.filing.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_discard():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("geometry", self.saveGeometry())
        if self.sidebar.isVisible():
            settings.setValue("sidebar", self._splitter.saveState())
        self.workspace.balancer.cancel()
        for worker in self.findChildren(Worker):
            # An export under way is finished, not lost.
            if worker is not self.exporting.worker:
                worker.cancel()
        self.recovery.close()


def _remembered(key: str) -> QByteArray:
    value = QSettings().value(key)
    return value if isinstance(value, QByteArray) else QByteArray()

"""Uses the window as a person does, through mouse and key events."""

from dataclasses import replace

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QMessageBox
from shiboken6 import isValid

from planner.gui.widgets import bring_into_view
from planner.gui.worker import Worker
from planner.model.project import TaskKey
from tests.projects import sample_path

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
PATIENCE = 60_000


class Driver:
    def __init__(self, window, qtbot, monkeypatch):
        self.window, self.qtbot, self._monkeypatch = window, qtbot, monkeypatch
        self.document, self.selection, self.balancer = (
            window.workspace.document,
            window.workspace.selection,
            window.workspace.balancer,
        )
        self.gantt, self.graph, self.grid = (
            window.results.gantt.view,
            window.editor.graph.view,
            window.editor.table.grid,
        )
        self.asked = []
        self.usual_answer = None
        self._answers = []
        self._answerer = QTimer(interval=5)
        self._answerer.timeout.connect(self._answer)
        self._answerer.start()
        self.search_for(effort=12)
        window.resize(1366, 740)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)

    def search_for(self, *, effort=None, seconds=600):
        self.balancer.configure(replace(self.balancer.settings, effort=effort))
        self.balancer.set_time_limit(seconds)

    def will_answer(self, answer):
        """For the next dialog: the text of a button, or a function that works the dialog and says when it is done."""
        self._answers.append(answer)

    def stop_answering(self):
        self._answerer.stop()

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog.parent() is None or dialog.parent().window() is not self.window:
            return
        if isinstance(dialog, QMessageBox):
            self.asked.append(dialog.text())
            wanted = self._answers.pop(0) if self._answers else self.usual_answer
            next((button.click for button in dialog.buttons() if button.text() == wanted), dialog.reject)()
        elif not self._answers:
            dialog.reject()
        elif self._answers[0](dialog):
            self._answers.pop(0)

    def will_choose_file(self, path):
        for name in ("getSaveFileName", "getOpenFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))

    def open(self, name):
        self.window.filing.open(sample_path(name), as_sample=True)
        self.settle()

    def start_from(self, project):
        self.document.open(project)
        self.settle()

    def wait_until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        self.wait_until(lambda: not (self.balancer.pending or self.window.workspace.proposer.worker.busy))
        QApplication.processEvents()

    def let_time_pass(self, dice):
        """Whatever can happen between two keys: timers fire, and the solver's answers arrive."""
        for timer in self.window.findChildren(QTimer):
            if isValid(timer) and timer.isActive() and timer.isSingleShot() and dice.random() < 0.7:
                timer.stop()
                timer.timeout.emit()
        QApplication.processEvents()
        if dice.random() < 0.6:
            for worker in self.window.findChildren(Worker):
                worker.wait()
                worker._drain()
        self.balancer.try_again()

    @property
    def headline(self):
        return self.window.summary.headline.text()

    @property
    def problems(self):
        return " ".join(problem.text for problem in self.window.problems.problems)

    def remedy(self, text, bar=None):
        QApplication.processEvents()
        self.click((bar or self.window.problems.remedies).buttons[text])
        QApplication.processEvents()

    def station_of(self, task, line="I"):
        return self.document.evaluation.timing.jobs[TaskKey(line, task)].assignment.station

    def click(self, widget, at=None, modifier=PLAIN):
        QTest.mouseClick(getattr(widget, "viewport", lambda: widget)(), LEFT, modifier, at or widget.rect().center())

    def click_tab(self, tabs, title):
        index = next(i for i in range(tabs.count()) if tabs.tabText(i) == title)
        self.click(tabs.tabBar(), tabs.tabBar().tabRect(index).center())
        QApplication.processEvents()

    def click_tool(self, action):
        self.click(self.window.toolbar.widgetForAction(action))

    def press(self, keys):
        combination = QKeySequence(keys)[0]
        QTest.keyClick(QApplication.focusWidget() or self.window, combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    def type(self, text):
        """A tab or a line break in the text presses Tab or Return."""
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Return")
            else:
                QTest.keyClicks(QApplication.focusWidget(), letter)

    def enter(self, field, text):
        entry = getattr(field, "entry", field)
        bring_into_view(entry)
        entry.selectAll()
        self.press("Backspace")
        self.type(text + "\n")

    def choose(self, choice, text):
        bring_into_view(choice)
        for _ in range(abs(steps := choice.findText(text) - choice.currentIndex())):
            self.press("Down" if steps > 0 else "Up")
        assert choice.currentText() == text

    def click_cell(self, row, column, modifier=PLAIN, grid=None):
        grid = grid or self.grid
        bring_into_view(grid)
        QApplication.processEvents()
        self.click(grid, grid.visualRect(grid.model().index(row, column)).center(), modifier)

    def pixel(self, view, task, line="I"):
        self.window.pages.turn_to(view)
        QApplication.processEvents()
        return self.point(view, *view.chart.where(TaskKey(line, task)).center().toTuple())

    def point(self, view, x, y):
        return view.box.mapViewToScene(QPointF(x, y)).toPoint()

    def hold(self, view, start, end):
        surface = getattr(view, "viewport", lambda: view)()
        view.setFocus()
        QTest.mousePress(surface, LEFT, PLAIN, start)
        for share in (0.3, 0.7, 1):
            QTest.mouseMove(surface, start + (end - start) * share)
        surface.repaint()

    def let_go(self, view, at):
        QTest.mouseRelease(getattr(view, "viewport", lambda: view)(), LEFT, PLAIN, at)
        QApplication.processEvents()

    def drag(self, view, start, end):
        self.hold(view, start, end)
        self.let_go(view, end)

    def double_click(self, view, x, y):
        view.setFocus()
        QTest.mouseDClick(view.viewport(), LEFT, PLAIN, QPoint(x, y))
        QApplication.processEvents()

    def context_menu(self, view, at):
        QApplication.sendEvent(
            view.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, view.mapToGlobal(at))
        )
        return self.open_menu()

    def open_menu(self):
        return next(menu for menu in self.window.findChildren(QMenu) if menu.isVisible())

    def pick(self, menu, *path):
        """Trigger the item whose text begins so, through any submenus."""
        inner = menu
        for text in path[:-1]:
            inner = next(child for child in inner.findChildren(QMenu) if child.title().startswith(text))
        next(action for action in inner.actions() if action.text().startswith(path[-1])).trigger()
        menu.close()
        self.window.activateWindow()
        QApplication.processEvents()

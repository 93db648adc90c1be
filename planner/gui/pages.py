"""The views, each on a page that has the whole middle of the window, or half of it in the split view."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from planner.gui.keyboard import enter


class Pages(QSplitter):
    def __init__(self, editing: Mapping[str, QWidget], results: Mapping[str, QWidget]) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.titled = {**editing, **results}
        self._editing = editing
        self.upper, self.tabs = QTabWidget(documentMode=True), QTabWidget(documentMode=True)
        for tabs in (self.upper, self.tabs):
            self.addWidget(tabs)
        self.upper.hide()
        for title, page in self.titled.items():
            self.tabs.addTab(page, title)
        self._offered: dict[QWidget, bool] = {}
        self.tabs.currentChanged.connect(lambda _: self._show_offered())

    def offer(self, page: QWidget, offered: bool) -> None:
        """A page that is not offered has no tab, except while it is open. The View menu still opens it."""
        self._offered[page] = offered
        self._show_offered()

    def _show_offered(self) -> None:
        for page, offered in self._offered.items():
            index, wanted = self.tabs.indexOf(page), offered or page is self.tabs.currentWidget()
            if self.tabs.isTabVisible(index) != wanted:
                self.tabs.setTabVisible(index, wanted)

    @property
    def is_split(self) -> bool:
        return self.upper.count() > 0

    def split(self, wanted: bool) -> None:
        """Editing above and results below, for a large screen."""
        if wanted == self.is_split:
            return
        shown = self.tabs.currentWidget()
        for index, (title, page) in enumerate(self._editing.items()):
            (self.upper if wanted else self.tabs).insertTab(index, page, title)
        self.upper.setVisible(wanted)
        self.setSizes([450, 550])
        self.turn_to(shown)

    def turn_to(self, page: QWidget) -> None:
        for tabs in (self.upper, self.tabs):
            for index in range(tabs.count()):
                if (own := tabs.widget(index)) and (own is page or own.isAncestorOf(page)):
                    tabs.setCurrentIndex(index)

    def go_to(self, page: QWidget) -> None:
        self.turn_to(page)
        enter(page)

    @property
    def in_view(self) -> list[QWidget]:
        return [tabs.currentWidget() for tabs in (self.upper, self.tabs) if tabs.count()]

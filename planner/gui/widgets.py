"""Small parts used all over the window. Users' text goes through these, and so stays text."""

import html
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, SignalInstance
from PySide6.QtGui import QAction, QColor, QKeyEvent, QKeySequence, QPalette, QShowEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QTableView,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from planner.gui.terms import TERMS

_W = TypeVar("_W", bound=QWidget)
_B = TypeVar("_B", bound=QBoxLayout)
Shortcut = QKeySequence.StandardKey | str | None
STRETCH = None


def tip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so it is always given as escaped HTML."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    """For a menu or a button, where Qt takes `&` for a shortcut and a tab for the start of its keys."""
    return " ".join(text.split()).replace("&", "&&")


def sentence(message: str) -> str:
    """With a capital and a full stop. A file name at the start keeps its case."""
    starts_with_file = re.match(r"\S+\.[a-z]\w{1,3}\b", message)
    text = message if starts_with_file else message[:1].upper() + message[1:]
    return text + "." * (not message.endswith((".", "?", "…", ")")))


def with_properties(widget: _W, **properties: object) -> _W:
    """Sets inherited Qt properties too, which PySide's constructors accept but its type stubs do not."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(name)
    return widget


def label(text: str = "", *, wrap: bool = False, bold: bool = False, term: str = "", scale: float = 1) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if bold or scale != 1:
        font = widget.font()
        font.setBold(bold)
        font.setPointSizeF(scale * font.pointSizeF())
        widget.setFont(font)
    widget.setToolTip(tip(TERMS[term]) if term else "")
    return widget


def tint(widget: QLabel, colour: QColor) -> None:
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.WindowText, colour)
    widget.setPalette(palette)


def tool(item: QAction, *, text: bool = True) -> QToolButton:
    """A flat button for an action."""
    widget = QToolButton(autoRaise=True)
    widget.setDefaultAction(item)
    widget.setToolButtonStyle(
        Qt.ToolButtonStyle.ToolButtonTextBesideIcon if text else Qt.ToolButtonStyle.ToolButtonIconOnly
    )
    return widget


def button(text: str, on_click: Callable[[], object], hint: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setAutoDefault(False)
    widget.setToolTip(tip(hint))
    widget.clicked.connect(lambda: on_click())
    return widget


def action(
    parent: QObject, text: str, on_trigger: Callable[[], object], shortcut: Shortcut = None, *, local: bool = False
) -> QAction:
    """A local action's shortcut works only while its widget has the focus."""
    item = QAction(text, parent)
    if isinstance(shortcut, str):
        item.setShortcut(QKeySequence(shortcut))
    elif shortcut is not None:
        item.setShortcuts(shortcut)
    if local and isinstance(parent, QWidget):
        item.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        parent.addAction(item)
    item.triggered.connect(lambda: on_trigger())
    return item


class Entry(QLineEdit):
    """Leaves Export to the window, and Undo and Redo too unless something has been typed here."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            left = ["Ctrl+E"] if self.isModified() else ["Ctrl+E", "Ctrl+Z", "Ctrl+Y", "Ctrl+Shift+Z"]
            if any(QKeySequence(event.keyCombination()) == QKeySequence(keys) for keys in left):
                return False
        return super().event(event)


class Choice(QComboBox):
    """Calls back only when the user chooses."""

    def __init__(self, options: Mapping[Any, str], on_choose: Callable[[Any], object], term: str = "") -> None:
        super().__init__()
        self._options: dict[Any, str] = {}
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setToolTip(tip(TERMS[term]) if term else "")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.offer(options)
        self.activated.connect(lambda _: on_choose(self.value))

    @property
    def value(self) -> Any:
        return list(self._options)[self.currentIndex()] if self._options else None

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel must not change the choice that passes under the pointer.
        event.ignore()

    def offer(self, options: Mapping[Any, str]) -> None:
        if list(options.items()) != list(self._options.items()):
            chosen = self.value
            self.clear()
            self._options = dict(options)
            self.addItems([text[:40] for text in options.values()])
            self.show_value(chosen)

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(list(self._options).index(value) if value in self._options else 0)


def _filled(layout: _B, items: Iterable[QWidget | QLayout | None], margin: int, stretch: int | None) -> _B:
    """`stretch` is the index of the item that takes the spare room."""
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for item in items:
        if item is STRETCH:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)
    if stretch is not None:
        layout.setStretch(stretch, 1)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0, stretch: int | None = None) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin, stretch)


def column(*items: QWidget | QLayout | None, margin: int = 0, stretch: int | None = None) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin, stretch)


def page(view: QWidget, *tools: QWidget | None) -> QWidget:
    """A view under a row of tools."""
    holder = QWidget()
    holder.setLayout(column(row(*tools, margin=2), view, stretch=1))
    holder.setFocusProxy(view)
    return holder


def form(*rows: tuple[str, QWidget]) -> QFormLayout:
    layout = QFormLayout()
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    layout.setVerticalSpacing(3)
    for text, widget in rows:
        layout.addRow(label(text, term=text if text in TERMS else ""), widget)
        widget.setAccessibleName(text)
    return layout


class Section(QWidget):
    """A heading that folds its contents away, for what most projects do not need."""

    def __init__(self, title: str, contents: QLayout) -> None:
        super().__init__()
        self.heading = with_properties(QToolButton(), text=title, checkable=True, autoRaise=True)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setFont(label(bold=True).font())
        self.heading.setStyleSheet("QToolButton { border: none; } QToolButton:focus { text-decoration: underline; }")
        self._body = QWidget()
        self._body.setLayout(contents)
        self.setLayout(column(self.heading, self._body))
        self.heading.toggled.connect(self._fold)
        self._fold(False)

    def open(self) -> None:
        self.heading.setChecked(True)

    def changeEvent(self, event: QEvent) -> None:
        # A widget with a style sheet keeps the colours that it had when the sheet was set.
        if event.type() == QEvent.Type.PaletteChange:
            self.heading.setStyleSheet(self.heading.styleSheet())
        super().changeEvent(event)

    def _fold(self, shown: bool) -> None:
        self.heading.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        self._body.setVisible(shown)


def bring_into_view(widget: QWidget) -> None:
    """Turns tabs, unfolds sections and scrolls until the widget shows, and gives it the focus."""
    child, parent = widget, widget.parentWidget()
    while parent is not None:
        if isinstance(parent, QStackedWidget) and isinstance(tabs := parent.parentWidget(), QTabWidget):
            tabs.setCurrentWidget(child)
        elif isinstance(parent, Section):
            parent.open()
        elif isinstance(parent, QScrollArea):
            parent.ensureWidgetVisible(widget)
        child, parent = parent, parent.parentWidget()
    widget.setFocus()


def style_table(table: QTableView) -> None:
    table.setAlternatingRowColors(True)
    table.setShowGrid(False)
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
    header = table.horizontalHeader()
    header.setFont(label(bold=True).font())
    header.setHighlightSections(False)
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)


class Panel(QWidget):
    """Refreshes when what it follows changes, but only while it can be seen."""

    def __init__(self, *signals: SignalInstance) -> None:
        super().__init__()
        self._behind = True
        for signal in signals:
            signal.connect(self.catch_up)

    def refresh(self) -> None:
        raise NotImplementedError

    def catch_up(self) -> None:
        self._behind = not self.isVisible()
        if not self._behind:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._behind:
            self._behind = False
            self.refresh()

"""Small parts used all over the window. Users' text goes through these, and so stays text."""

import html
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, SignalInstance
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QStackedWidget,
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
    return " ".join(text.split()).replace("&", "&&")


def sentence(message: str) -> str:
    return message[:1].upper() + message[1:] + "." * (not message.endswith((".", "?", "…", ")")))


def with_properties(widget: _W, **properties: object) -> _W:
    """Sets inherited Qt properties too, which PySide's constructors accept but its type stubs do not."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(name)
    return widget


def label(text: str = "", *, wrap: bool = False, bold: bool = False, term: str = "") -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if bold:
        font = widget.font()
        font.setBold(True)
        widget.setFont(font)
    widget.setToolTip(tip(TERMS[term]) if term else "")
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
    """Leaves Undo and Redo to the project unless something has been typed here."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and not self.isModified():
            typed = QKeySequence(event.keyCombination())
            if any(typed == QKeySequence(keys) for keys in ("Ctrl+Z", "Ctrl+Y", "Ctrl+Shift+Z")):
                return False
        return super().event(event)


class Choice(QComboBox):
    """Calls back only when the user chooses."""

    def __init__(self, options: Mapping[Any, str], on_choose: Callable[[Any], object], term: str = "") -> None:
        super().__init__()
        self._options: dict[Any, str] = {}
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setToolTip(tip(TERMS[term]) if term else "")
        self.offer(options)
        self.activated.connect(lambda _: on_choose(self.value))

    @property
    def value(self) -> Any:
        return list(self._options)[self.currentIndex()] if self._options else None

    def offer(self, options: Mapping[Any, str]) -> None:
        if list(options.items()) != list(self._options.items()):
            chosen = self.value
            self.clear()
            self._options = dict(options)
            self.addItems([text[:40] for text in options.values()])
            self.show_value(chosen)

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(list(self._options).index(value) if value in self._options else 0)


def _filled(layout: _B, items: Iterable[QWidget | QLayout | None], margin: int) -> _B:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for item in items:
        if item is STRETCH:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin)


def column(*items: QWidget | QLayout | None, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin)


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


def ask(parent: QWidget | None, question: str, *answers: str, details: str = "") -> str | None:
    """The answer chosen; the first is the default. None if the user cancels. With no answers, it only tells."""
    box = QMessageBox(
        QMessageBox.Icon.Question if answers else QMessageBox.Icon.Warning, "Line Planner", question, parent=parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(QMessageBox.StandardButton.Cancel if answers else QMessageBox.StandardButton.Ok)
    if buttons:
        box.setDefaultButton(buttons[0])
    box.exec()
    chosen = next((answer for answer, own in zip(answers, buttons, strict=True) if own is box.clickedButton()), None)
    box.deleteLater()
    return chosen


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

"""Keys that work wherever the focus is."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QLineEdit, QWidget


def finish_typing() -> None:
    """Before a command, so that it acts on what the user sees."""
    focus = QApplication.focusWidget()
    if isinstance(focus, QLineEdit):
        holder = focus.parentWidget() and focus.parentWidget().parentWidget()  # type: ignore[union-attr]
        # The editor of a cell is confirmed by losing the focus, and then closes.
        holder.setFocus() if isinstance(holder, QAbstractItemView) else focus.editingFinished.emit()


def next_pane(panes: Sequence[QWidget], step: int) -> None:
    shown, focus = [pane for pane in panes if pane.isVisible()], QApplication.focusWidget()
    if shown:
        at = next((n for n, pane in enumerate(shown) if focus and (pane is focus or pane.isAncestorOf(focus))), -step)
        enter(shown[(at + step) % len(shown)])


def enter(pane: QWidget) -> None:
    """Gives the focus to the pane's main control, or else its first."""
    controls = (
        child
        for child in pane.findChildren(QWidget)
        if child.isVisible() and child.isEnabled() and child.focusPolicy() & Qt.FocusPolicy.TabFocus
    )
    (pane.focusProxy() or next(controls, pane)).setFocus(Qt.FocusReason.TabFocusReason)


def open_context_menu() -> None:
    """Shift+F10, which Qt leaves to the system, and only Windows provides."""
    if focus := QApplication.focusWidget():
        at = focus.rect().center()
        if isinstance(focus, QAbstractItemView) and focus.currentIndex().isValid():
            at = focus.viewport().mapTo(focus, focus.visualRect(focus.currentIndex()).center())
        QApplication.sendEvent(focus, QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, at, focus.mapToGlobal(at)))


def edit_at_focus(command: str, fallback: object) -> None:
    """Cut, copy, paste, delete or select_all, in the field or view that has the focus."""
    widget = QApplication.focusWidget()
    if isinstance(widget, QLineEdit):
        getattr(widget, {"delete": "del_", "select_all": "selectAll"}.get(command, command))()
        return
    while widget is not None and not hasattr(widget, command):
        widget = widget.parentWidget()
    getattr(widget or fallback, command)()

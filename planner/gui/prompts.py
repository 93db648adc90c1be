"""The two dialogs that hold a command back: a question, and a wait for work under way."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, SignalInstance
from PySide6.QtWidgets import (
    QMessageBox,
    QProgressDialog,
    QWidget,
)


def ask(parent: QWidget | None, question: str, *answers: str) -> str | None:
    """The answer chosen; the first is the default. None if the user cancels. With no answers, it only tells."""
    box = QMessageBox(
        QMessageBox.Icon.Question if answers else QMessageBox.Icon.Warning, "Line Planner", question, parent=parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(QMessageBox.StandardButton.Cancel if answers else QMessageBox.StandardButton.Ok)
    if buttons:
        box.setDefaultButton(buttons[0])
    box.exec()
    chosen = next((answer for answer, own in zip(answers, buttons, strict=True) if own is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def wait_for(
    parent: QWidget, text: str, signal: SignalInstance, done: Callable[[], bool], stop: Callable[[], object]
) -> None:
    """Holds a command back, with a Stop button, until `done` is true after the signal."""
    dialog = QProgressDialog(text, "Stop", 0, 0, parent)

    def look() -> None:
        if done():
            dialog.accept()

    # The signal may come just before the answer is taken in.
    timer = QTimer(dialog, singleShot=True, interval=0)
    timer.timeout.connect(look)
    signal.connect(timer.start)
    dialog.canceled.connect(stop)
    if not done():
        dialog.exec()
    dialog.deleteLater()

"""Entry fields that explain a bad entry in place, and keep it for mending."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QPushButton, QWidget

from planner.gui.appearance import current_theme
from planner.gui.refusals import KEEP_OLD, Refusal, Refusals, Remedies
from planner.gui.widgets import STRETCH, Entry, bring_into_view, button, column, label, menu_text, row, sentence, tint
from planner.model.errors import InputError
from planner.model.typed_numbers import AmbiguousNumber


class RemedyButtons(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._remedies: Remedies = {}
        self._row = row()
        self.buttons: dict[str, QPushButton] = {}
        self.setLayout(self._row)

    def offer(self, remedies: Remedies) -> None:
        """Buttons that stay are kept, so that none is replaced under the pointer or the focus."""
        self._remedies = remedies
        if list(remedies) == list(self.buttons):
            return
        for text in self.buttons.keys() - remedies.keys():
            self.buttons[text].hide()
            self.buttons[text].deleteLater()
        self.buttons = {
            text: self.buttons.get(text) or button(menu_text(text), partial(self._apply, text)) for text in remedies
        }
        for own in self.buttons.values():
            self._row.removeWidget(own)
            self._row.addWidget(own)

    def _apply(self, text: str) -> None:
        if remedy := self._remedies.get(text):
            remedy()


class Complaint(QWidget):
    """A message, with a button for each remedy. It takes up room only while it has something to say."""

    def __init__(self) -> None:
        super().__init__()
        self._label, self.remedies = label(wrap=True), RemedyButtons()
        self.setLayout(column(self._label, row(self.remedies, STRETCH)))
        self.hide()

    def text(self) -> str:
        return self._label.text()

    def say(self, message: str = "", remedies: Remedies | None = None) -> None:
        tint(self._label, current_theme().bad)
        self._label.setText(message and sentence(message))
        self.remedies.offer(remedies or {})
        self.setVisible(bool(message))

    def attempt(self, change: Callable[[], object]) -> bool:
        try:
            change()
        except InputError as error:
            self.say(str(error))
            return False
        self.say()
        return True


def readings_of(error: InputError, choose: Callable[[str], object]) -> Remedies:
    """For an ambiguous number, the choice between its readings."""
    return {text: partial(choose, text) for text in error.readings} if isinstance(error, AmbiguousNumber) else {}


class Field(QWidget):
    """`commit` gets the text when editing ends, and raises InputError to refuse it. Escape restores the value.

    With `refusals`, a refused text is put on record there under the field's accessible name.
    """

    restored = Signal()
    """The user has left the field with nothing refused in it."""

    def __init__(self, refusals: Refusals | None, commit: Callable[[str], object], placeholder: str = "") -> None:
        super().__init__()
        self._refusals, self._commit = refusals, commit
        self._value = ""
        self.entry = Entry(placeholderText=placeholder)
        self.complaint = Complaint()
        self.setLayout(column(self.entry, self.complaint))
        self.setFocusProxy(self.entry)
        self.entry.editingFinished.connect(self._finish)
        if refusals is not None:
            refusals.cleared.connect(self._restore)

    @property
    def is_being_typed(self) -> bool:
        return self.entry.hasFocus() and self.entry.isModified()

    def show_value(self, text: str, *, force: bool = False) -> None:
        """Unless forced, this leaves alone what is being typed."""
        if force or text != self._value:
            self._value = text
            if force or not self.is_being_typed:
                self._restore()

    def start_typing(self) -> None:
        bring_into_view(self.entry)
        self.entry.selectAll()

    def show_refusal(self, text: str, error: InputError) -> None:
        self.entry.setText(text)
        self.complaint.say(str(error), readings_of(error, self._take))
        remedies = {KEEP_OLD: self._restore}
        self._record(Refusal(self.accessibleName(), text, error, partial(bring_into_view, self.entry), remedies))

    def _record(self, refusal: Refusal | None) -> None:
        if self._refusals is not None:
            self._refusals.update({self: refusal})

    def _restore(self) -> None:
        self.entry.setText(self._value)
        self.entry.setCursorPosition(0)
        if self.entry.hasFocus():
            self.entry.selectAll()
        self.complaint.say()
        self._record(None)

    def _finish(self) -> None:
        self._take(self.entry.text().strip())

    def _take(self, text: str) -> None:
        try:
            if text != self._value:
                self._commit(text)
        except InputError as error:
            self.show_refusal(text, error)
        else:
            self._restore()
            self.restored.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._take(self._value)
        super().keyPressEvent(event)

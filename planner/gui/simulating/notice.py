"""A band of advice above a view."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner.charts.theme import blend
from planner.gui.appearance import current_theme
from planner.gui.fields import RemedyButtons
from planner.gui.refusals import Remedies
from planner.gui.widgets import label, row


class Notice(QWidget):
    """What to know or to do before trusting a view, with a button for each remedy. Empty, it takes no room."""

    def __init__(self) -> None:
        super().__init__(autoFillBackground=True)
        self.message, self.remedies = label(wrap=True), RemedyButtons()
        self.setLayout(row(self.message, self.remedies, margin=4, stretch=0))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def say(self, text: str, remedies: Remedies) -> None:
        theme, palette = current_theme(), QPalette()
        palette.setColor(QPalette.ColorRole.Window, blend(theme.paper, theme.accent, 0.14))
        self.setPalette(palette)
        self.message.setText(text)
        self.remedies.offer(remedies)
        self.setVisible(bool(text))

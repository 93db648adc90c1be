"""Material Design icons, from QtAwesome. Loading them takes a moment, so they are painted after the window is up."""

from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QIcon, QPixmap
from PySide6.QtWidgets import QAbstractButton

from planner.charts.theme import blend
from planner.gui.appearance import current_theme

_T = TypeVar("_T", QAction, QAbstractButton)
_NAME = "icon name"


def with_icon(target: _T, name: str) -> _T:
    if name:
        # A blank one holds the icon's place, so that nothing shifts when it is painted.
        blank = QPixmap(16, 16)
        blank.fill(Qt.GlobalColor.transparent)
        target.setIcon(QIcon(blank))
        target.setProperty(_NAME, name)
    return target


def paint_icons(window: QObject) -> None:
    """In the colours of the present theme."""
    import qtawesome

    theme = current_theme()
    colours = {"color": theme.ink, "color_disabled": blend(theme.band, theme.faint, 0.5)}
    targets: list[QAction | QAbstractButton] = [*window.findChildren(QAction), *window.findChildren(QAbstractButton)]
    for target in targets:
        if name := target.property(_NAME):
            target.setIcon(qtawesome.icon(f"mdi6.{name}", **colours))

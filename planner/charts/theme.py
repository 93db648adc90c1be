"""Colours. They come from the Okabe-Ito palette, which suits colour-blind readers, and never carry meaning alone."""

from dataclasses import dataclass

from PySide6.QtGui import QColor

from planner.model.project import ValueClass

_HUES = ("#56B4E9", "#E69F00", "#3FBF9A", "#D897BC", "#F0E442", "#7F9FE0", "#E88A55", "#B0B0B0")
_VALUE_HUES: dict[ValueClass | None, str] = {
    "value-adding": "#3FBF9A",
    "necessary": "#F0E442",
    "waste": "#E88A55",
    None: "#C4C8CC",
}
_ACTIVITY_HUES = {
    "working": "#56B4E9",
    "walking": "#3FBF9A",
    "waiting": "#D897BC",
    "blocked": "#E69F00",
    "starved": "#B0B0B0",
}
VALUE_MARKS: dict[ValueClass | None, str] = {"value-adding": "+", "necessary": "○", "waste": "×", None: ""}
ON_BAR = QColor("#10151A")
"""The ink on coloured bars and belts, which are light in both themes."""


@dataclass(frozen=True)
class Theme:
    paper: QColor
    band: QColor
    ink: QColor
    faint: QColor
    grid: QColor
    accent: QColor
    bad: QColor
    good: QColor
    faded: QColor
    """What bars fade towards. Their dark labels must stay readable on it."""


LIGHT = Theme(
    *map(QColor, ("#FFFFFF", "#F1F4F7", "#1B232B", "#5C6873", "#D3D9DF", "#0072B2", "#C2330A", "#00795A", "#F4F6F8"))
)
DARK = Theme(
    *map(QColor, ("#1E2227", "#292F36", "#E8ECF0", "#A2ACB6", "#444C55", "#6CC0F0", "#FF8660", "#4FD1A8", "#737B84"))
)


def line_colour(index: int) -> QColor:
    return QColor(_HUES[index % len(_HUES)])


def value_colour(value: ValueClass | None) -> QColor:
    return QColor(_VALUE_HUES[value])


def activity_colour(activity: str) -> QColor:
    return QColor(_ACTIVITY_HUES[activity])


def blend(one: QColor, other: QColor, share: float) -> QColor:
    """So much of the way from one to the other."""
    parts = ((one.red(), other.red()), (one.green(), other.green()), (one.blue(), other.blue()))
    red, green, blue = (round(a + (b - a) * share) for a, b in parts)
    return QColor(red, green, blue)

"""What every chart offers to the view that shows it and to the page that prints it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

from planner.charts.canvas import SMALL, Canvas, text_width
from planner.charts.theme import Theme
from planner.model.project import TaskKey

LEGEND = 22
Swatch = Literal["fill", "outline", "hatch", "stipple", "line", "dot", "ring", "text"]


@dataclass(frozen=True)
class Spot:
    """What lies under the pointer."""

    task: TaskKey | None = None
    station: int | None = None
    turn: int | None = None
    """Where among the station's tasks a dropped one would go."""
    position: int | None = None
    """With no station: an empty position, or 0 for the place where new stations are opened."""
    item: int | None = None
    """On a chart of points, the index of one."""
    tip: str = ""


@dataclass(frozen=True)
class Marks:
    """What the screen adds to a chart. Paper has none."""

    selected: frozenset[TaskKey] = frozenset()
    station: int | None = None
    before: frozenset[TaskKey] = frozenset()
    after: frozenset[TaskKey] = frozenset()
    item: int | None = None
    dragged: TaskKey | None = None
    target: Spot | None = None
    objections: Mapping[int, str] = field(default_factory=dict)
    """While dragging, by station: why the task may not go there, or nothing if it may."""
    dragged_worker: str | None = None
    target_worker: str | None = None
    """The worker on whom the dragged one would be dropped."""
    swap_breaks_rule: bool = False


class Chart(ABC):
    """A drawing in its own units, with y running down. Labels in the margins keep their size at any zoom."""

    title = ""
    extent = QRectF(0, 0, 1, 1)
    margins = QMarginsF()
    keeps_shape = False

    @abstractmethod
    def paint(self, canvas: Canvas, marks: Marks) -> None: ...

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        return None

    def where(self, task: TaskKey) -> QRectF | None:
        return None

    def first_window(self, plot: QSizeF) -> QRectF:
        """What to show at first in a plot of this size: as much as stays legible."""
        return self.extent

    def pages(self, width: float, height: float) -> Sequence[tuple[QRectF, float]]:
        """The windows that print the whole chart legibly in frames up to this size, each with its frame's height."""
        return [(self.extent, min(height, 0.45 * width))]

    def picture(self) -> tuple[QRectF, QSizeF]:
        """The window and frame size for one picture of the whole chart."""
        return self.extent, QSizeF(1000, 480)

    def frame_for(self, plot_width: float, plot_height: float) -> QSizeF:
        return QSizeF(plot_width, plot_height).grownBy(self.margins)

    def draw(self, painter: QPainter, frame: QRectF, window: QRectF, theme: Theme, marks: Marks | None = None) -> None:
        canvas = Canvas(painter, frame, frame.marginsRemoved(self.margins), window, theme)
        with canvas.clipped(frame):
            painter.fillRect(frame, theme.paper)
            self.paint(canvas, marks or Marks())


def paint_legend(canvas: Canvas, entries: Sequence[tuple[Swatch, QColor, str]], rows_below: int = 0) -> None:
    x, y = canvas.frame.left() + 8, canvas.frame.bottom() - LEGEND * (rows_below + 0.5)
    for swatch, colour, label in entries:
        if x + 18 + text_width(label, SMALL) > canvas.frame.right():
            return
        box = QRectF(x, y - 5, 14, 10)
        if swatch in ("dot", "ring"):
            canvas.dot(x + 7, y, 4, colour if swatch == "dot" else None, colour, 1.5)
        elif swatch == "line":
            canvas.line(x, y, x + 14, y, colour, 2)
        elif swatch != "text":
            canvas.boxes(
                [box],
                colour if swatch == "fill" else None,
                canvas.theme.faint if swatch == "fill" else colour,
                2 if swatch == "outline" else 1,
            )
            canvas.hatch([box] * (swatch == "hatch"), colour)
            canvas.stipple([box] * (swatch == "stipple"), colour)
        x += 18 * (swatch != "text")
        x += canvas.text(x, y, label, canvas.theme.faint, size=SMALL) + 12

"""Where each station's time goes in a simulation, and how often it stops the line."""

import math
from collections import defaultdict
from collections.abc import Sequence

from PySide6.QtCore import QMarginsF, QPointF, QRectF

from planner.charts.canvas import SMALL, Canvas, text_width, ticks
from planner.charts.chart import LEGEND, Marks, Spot, Swatch, paint_legend
from planner.charts.labels import copies_sign, name_width
from planner.charts.rows import RowChart
from planner.charts.theme import ON_BAR, activity_colour
from planner.model.numbers import percent, show
from planner.study.simulation.running import Simulation
from planner.study.simulation.shares import StationShares
from planner.study.simulation.sheets import share_meanings, shown_shares

_STOPS = 150
_SWATCHES: dict[str, Swatch] = {"working": "fill", "walking": "stipple", "blocked": "hatch", "starved": "outline"}
"""A pattern for each, so that colour is not the only sign. Waiting is plain, and has a line through it."""


class ShareChart(RowChart):
    """Of all the simulation's stations, unless some are given."""

    title = "Where the time goes"

    def __init__(self, simulation: Simulation, stations: Sequence[StationShares] | None = None) -> None:
        self._stations = simulation.stations if stations is None else stations
        self._shares, self._meanings = shown_shares(simulation), share_meanings(simulation)
        self._most_stops = max((own.stops for own in self._stations), default=0) or 1
        self.names = [own.station.name + copies_sign(own.station) for own in self._stations]
        self.extent = QRectF(0, 0, 100, max(1, len(self.names)))
        self.margins = QMarginsF(name_width(own.station for own in self._stations) + 8, 22, _STOPS, LEGEND)

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme, plot, window = canvas.theme, canvas.plot, canvas.window
        self.paint_rows(canvas)
        for tick in ticks(window.left(), window.right(), plot.width() / 70):
            canvas.text(canvas.x(tick), plot.top() - 9, f"{show(tick)} %", theme.faint, size=SMALL, align="centre")
        canvas.text(plot.right() + 24, plot.top() - 9, "Cycles it stops the line", theme.faint, size=SMALL)
        with canvas.clipped(plot.adjusted(-1, 0, 1, 0)):
            self._paint_shares(canvas)
        with canvas.clipped(self.beside(canvas)):
            for row in self.rows_in(window):
                stops, y, height = self._stations[row].stops, canvas.y(row + 0.5), 0.6 * canvas.y_scale
                bar = QRectF(plot.right() + 24, y - height / 2, (_STOPS - 76) * stops / self._most_stops, height)
                canvas.boxes([bar], theme.bad)
                if canvas.y_scale >= 11:
                    canvas.text(bar.right() + 4, y, f"{percent(stops, 1)} %" if stops else "never", size=SMALL)
        colours = {name: activity_colour(name) for name in self._shares}
        paint_legend(canvas, [(_SWATCHES.get(name, "line"), colour, name) for name, colour in colours.items()])

    def _paint_shares(self, canvas: Canvas) -> None:
        parts: dict[str, list[tuple[QRectF, float]]] = defaultdict(list)
        for row in self.rows_in(canvas.window):
            left = 0.0
            for name in self._shares:
                if share := getattr(self._stations[row], name):
                    parts[name].append((canvas.rect(left, row + 0.12, left + 100 * share, row + 0.88), share))
                    left += 100 * share
        for name, own in parts.items():
            boxes, colour, swatch = [box for box, _ in own], activity_colour(name), _SWATCHES.get(name)
            canvas.stipple(boxes * (swatch == "stipple"), colour)
            canvas.hatch(boxes * (swatch == "hatch"), colour)
            canvas.boxes(boxes, colour if swatch == "fill" else None, colour)
            for box, share in own:
                middle, words = box.center(), f"{percent(share)} %"
                if swatch is None:
                    canvas.line(box.left(), middle.y(), box.right(), middle.y(), colour, 3)
                if box.height() >= 11 and box.width() >= (width := text_width(words, SMALL) + 4) + 10:
                    plate = QRectF(middle.x() - width / 2, middle.y() - 5, width, 10)
                    canvas.boxes([plate] * (swatch not in ("fill", "outline")), canvas.theme.paper)
                    ink = ON_BAR if swatch == "fill" else None
                    canvas.text(middle.x(), middle.y(), words, ink, size=SMALL, align="centre")

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        if not 0 <= (row := math.floor(point.y())) < len(self._stations):
            return None
        own = self._stations[row]
        lines = [f"Station {own.station.label}, position {own.station.position}"]
        for name in self._shares:
            meaning = f" ({self._meanings[name]})" if name in self._meanings else ""
            lines.append(f"{name.title()}: {percent(getattr(own, name), 1)} %{meaning}")
        lines.append(f"Stops the line in {percent(own.stops, 1)} % of the cycles")
        return Spot(station=own.station.number, tip="\n".join(lines))

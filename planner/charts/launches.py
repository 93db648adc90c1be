"""Launch orders unit by unit: the three compared, and each station's lateness under one of them."""

import math

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from planner.charts.canvas import DASHED, SMALL, Canvas, text_width, ticks
from planner.charts.chart import LEGEND, Chart, Marks, Spot, Swatch, paint_legend
from planner.charts.labels import name_width
from planner.charts.rows import RowChart
from planner.charts.theme import ON_BAR, line_colour
from planner.model.errors import counted
from planner.model.numbers import brief
from planner.model.project import Project
from planner.sheets.wording import of_line, time_text
from planner.study.simulation.flow import Flow
from planner.study.simulation.launching import Launch, Sequencing
from planner.study.simulation.sheets import ON_TIME, launches, order_name

_AXIS, _STRIP, _LEGIBLE_UNIT = 18, 16, 13
_FEW_STATIONS = 12


def model_colours(project: Project) -> dict[str, QColor]:
    ids = dict.fromkeys(model.id for line in project.lines for model in line.models)
    return {model: line_colour(number) for number, model in enumerate(ids)}


class _ModelStrips:
    """A cell for each unit, with its model's colour and name. Long names are cut short, or else numbered."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._colours = model_colours(project)
        self._numbers = {model: str(number) for number, model in enumerate(self._colours, 1)}
        spellings = ({model: model[:letters] for model in self._colours} for letters in (None, 3, 2, 1))
        self._spellings = [
            (max((text_width(sign, SMALL) for sign in signs.values()), default=0), signs)
            for signs in spellings
            if len(set(signs.values())) == len(signs)
        ]

    def _sign(self, canvas: Canvas, model: str) -> str:
        room = max(canvas.x_scale, _LEGIBLE_UNIT) - 2
        return next((signs for width, signs in self._spellings if width <= room), self._numbers)[model]

    def paint(self, canvas: Canvas, launch: Launch, top: float, height: float) -> None:
        """One strip for each line, down from `top` in pixels."""
        for index, models in enumerate(launch.models.values()):
            for unit in _units_in(canvas, len(models)):
                box = QRectF(canvas.x(unit), top + index * height, canvas.x_scale, height - 1)
                edge = canvas.theme.paper if canvas.x_scale > 6 else None
                canvas.boxes([box], self._colours[models[unit]], edge)
                if canvas.x_scale >= 9 and height >= 10:
                    sign = self._sign(canvas, models[unit])
                    canvas.text(box.center().x(), box.center().y(), sign, ON_BAR, size=SMALL, align="centre")

    def legend(self, canvas: Canvas) -> list[tuple[Swatch, QColor, str]]:
        signs = ((model, colour, self._sign(canvas, model)) for model, colour in self._colours.items())
        return [("fill", colour, f"{sign}: " * (sign != model) + model[:24]) for model, colour, sign in signs]

    def tip(self, launch: Launch, unit: int) -> list[str]:
        lines = (line for line in self._project.lines if line.id in launch.models)
        return [f"{of_line('Model', self._project, line)}: {launch.models[line.id][unit]}" for line in lines]


def _units_in(canvas: Canvas, units: int) -> range:
    return range(max(0, math.floor(canvas.window.left())), min(units, math.ceil(canvas.window.right())))


def _paint_unit_numbers(canvas: Canvas, units: int) -> None:
    shown, y = _units_in(canvas, units), canvas.frame.top() + _AXIS / 2
    for unit in ticks(shown.start + 1, shown.stop, canvas.plot.width() / 44, whole=True):
        canvas.text(canvas.x(unit - 0.5), y, f"{unit:.0f}", canvas.theme.faint, size=SMALL, align="centre")
    canvas.text(canvas.frame.left() + 6, y, "Unit", canvas.theme.faint, size=SMALL)


def _above(canvas: Canvas) -> QRectF:
    """The plot with the margin over it."""
    return canvas.plot.adjusted(0, canvas.frame.top() - canvas.plot.top(), 0, 0)


class OrdersChart(Chart):
    """The best order, even spacing and batches. `Spot.item` is the order's place among `sheets.launches`."""

    title = "Launch orders"

    def __init__(self, sequencing: Sequencing) -> None:
        self._sequencing, self._launches = sequencing, launches(sequencing)
        self._project = sequencing.evaluation.project
        self._strips = _ModelStrips(self._project)
        self._longest = max(float(own.stops.max()) for own in self._launches) or 1
        self.extent, self.margins = QRectF(0, 0, sequencing.units, 3), QMarginsF(130, _AXIS, 8, LEGEND)

    def first_window(self, plot: QSizeF) -> QRectF:
        return QRectF(0, 0, min(self.extent.width(), plot.width() / _LEGIBLE_UNIT), max(3, plot.height() / 110))

    def picture(self) -> tuple[QRectF, QSizeF]:
        return self.extent, self.frame_for(max(800, _LEGIBLE_UNIT * self.extent.width()), 240)

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme, plot, left = canvas.theme, canvas.plot, canvas.frame.left()
        _paint_unit_numbers(canvas, self._sequencing.units)
        for row, launch in enumerate(self._launches):
            with canvas.clipped(plot.adjusted(left - plot.left(), 0, 0, 0)):
                y, stop = canvas.y(row + 0.5), time_text(launch.stop_time, self._project)
                canvas.text(left + 6, y - 7, order_name(self._sequencing, launch), bold=True, room=120)
                words = f"stops for {stop}" if launch.stop_time else "never stops"
                canvas.text(left + 6, y + 7, words, theme.bad if launch.stop_time else theme.good, size=SMALL, room=120)
            with canvas.clipped(plot):
                self._strips.paint(
                    canvas, launch, canvas.y(row + 0.04), 0.46 * canvas.y_scale / max(1, len(launch.models))
                )
                self._paint_stops(canvas, launch, row + 0.52)
        paint_legend(canvas, [("fill", theme.bad, "below: the line stands"), *self._strips.legend(canvas)])

    def _paint_stops(self, canvas: Canvas, launch: Launch, top: float) -> None:
        for unit in _units_in(canvas, self._sequencing.units):
            if (stop := float(launch.stops[unit])) > ON_TIME:
                bar = canvas.rect(unit + 0.7, top, unit + 1, top + 0.02 + 0.36 * stop / self._longest)
                canvas.boxes([bar], canvas.theme.bad)
                if text_width(words := time_text(stop, self._project), SMALL) < 0.7 * canvas.x_scale - 4:
                    canvas.text(bar.left() - 3, bar.top() + 6, words, size=SMALL, align="right")

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        unit, row = math.floor(point.x()), math.floor(point.y())
        if not (0 <= unit < self._sequencing.units and 0 <= row < len(self._launches)):
            return None
        launch = self._launches[row]
        lines = [f"{order_name(self._sequencing, launch)}, unit {unit + 1}", *self._strips.tip(launch, unit)]
        if (stop := float(launch.stops[unit])) > ON_TIME:
            lines.append(f"After its launch the line stands for {time_text(stop, self._project)}")
            station, held = launch.causes[unit]
            lines.append(f"Stopped by {self._sequencing.evaluation.stations[station].name}, at work on unit {held + 1}")
        return Spot(item=row, tip="\n".join(lines))


class LatenessChart(RowChart):
    """Under the best order, unless another is given. On a long line, stations that are never late are left out."""

    title = "Lateness unit by unit"
    tallest_row, narrowest_column = 64, 3

    def __init__(self, sequencing: Sequencing, launch: Launch | None = None) -> None:
        self._launch, self._units = launch or sequencing.best, sequencing.units
        evaluation, lateness = sequencing.evaluation, self._launch.lateness
        self._project, self._strips = evaluation.project, _ModelStrips(evaluation.project)
        late = np.flatnonzero(lateness.max(axis=1) > ON_TIME).tolist()
        shown = late if late and len(lateness) > _FEW_STATIONS else list(range(len(lateness)))
        self._stations, self._lateness = [evaluation.stations[n] for n in shown], lateness[shown]
        self._left_out = len(lateness) - len(shown)
        self._drifts = Flow(evaluation).drift[shown] * float(next(iter(evaluation.cycle_times.values())))
        self._full = max(float(self._lateness.max()), float(self._drifts.max()))
        """The lateness that fills a row."""
        self.names = [station.name for station in self._stations]
        self.extent = QRectF(0, 0, self._units, len(shown))
        top = _AXIS + _STRIP * len(self._launch.models)
        self.margins = QMarginsF(max(40, name_width(self._stations) + 8), top, 14, 2 * LEGEND)

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        theme = canvas.theme
        self.paint_rows(canvas)
        _paint_unit_numbers(canvas, self._units)
        with canvas.clipped(_above(canvas)):
            self._strips.paint(canvas, self._launch, canvas.frame.top() + _AXIS, _STRIP)
        with canvas.clipped(canvas.plot):
            for row in self.rows_in(canvas.window) if self._full else ():
                self._paint_lateness(canvas, row)
        entries: list[tuple[Swatch, QColor, str]] = []
        if self._drifts.any():
            entries += [("fill", theme.accent, "late, within the drift"), ("text", theme.faint, "dashed: the drift")]
        entries.append(("fill", theme.bad, "beyond it: stops the line" if entries else "late: stops the line"))
        notes = [f"A full row is {time_text(self._full, self._project)}." if self._full else "Nobody is ever late."]
        notes += [f"Never late, and not shown: {counted(self._left_out, 'station')}."] * bool(self._left_out)
        paint_legend(canvas, entries + [("text", theme.faint, note) for note in notes], rows_below=1)
        paint_legend(canvas, self._strips.legend(canvas))

    def _paint_lateness(self, canvas: Canvas, row: int) -> None:
        theme, drift, shown = canvas.theme, float(self._drifts[row]), _units_in(canvas, self._units)
        own = enumerate(self._lateness[row, shown.start : shown.stop].tolist(), shown.start)
        late = [(unit, time) for unit, time in own if time > ON_TIME]
        labelled = canvas.x_scale >= 60 and canvas.y_scale >= 12

        def y(time: float) -> float:
            return row + 1 - 0.9 * time / self._full

        def bar(unit: int, low: float, high: float) -> QRectF:
            box = canvas.rect(unit + 0.08, y(high), unit + (0.5 if labelled else 0.92), y(low))
            return box.adjusted(0, min(0, box.height() - 1), 0, 0)

        canvas.boxes([bar(unit, 0, min(time, drift)) for unit, time in late if drift], theme.accent)
        canvas.boxes([bar(unit, drift, time) for unit, time in late if time > drift + ON_TIME], theme.bad)
        if drift:
            canvas.line(
                canvas.x(0), canvas.y(y(drift)), canvas.x(self._units), canvas.y(y(drift)), theme.faint, 1, DASHED
            )
        for unit, time in late if labelled else ():
            canvas.text(canvas.x(unit + 0.5) + 3, canvas.y(row + 1) - 7, brief(time), size=SMALL)

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        unit, row = math.floor(point.x()), math.floor(point.y())
        if not (0 <= unit < self._units and 0 <= row < len(self._stations)):
            return None
        station, late, drift = self._stations[row], float(self._lateness[row, unit]), float(self._drifts[row])
        lines = [f"Station {station.label}, unit {unit + 1}", *self._strips.tip(self._launch, unit)]
        lines.append(f"Late by {time_text(late, self._project)}" if late > ON_TIME else "On time")
        lines += [f"The drift allows {time_text(drift, self._project)}"] * bool(drift)
        if late > drift + ON_TIME:
            lines.append(f"The line must stand for {time_text(late - drift, self._project)}")
        return Spot(station=station.number, item=unit, tip="\n".join(lines))

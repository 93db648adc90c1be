"""The floor plan playing a simulation: workpieces move, operators work and wait, and whoever holds the line lights up.

Show a `Playing` like any chart. For each frame, call `show_time` and have the view painted again.
"""

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QImage, QPaintEngine, QPainter

from planner.charts.canvas import SMALL, Canvas
from planner.charts.chart import Marks, Spot, Swatch
from planner.charts.floor_geometry import Operator
from planner.charts.floor_plan import DETAILED, FloorPlan
from planner.charts.launches import model_colours
from planner.charts.theme import LIGHT, ON_BAR, Theme, activity_colour, blend
from planner.model.errors import model_named
from planner.model.stations import Station
from planner.sheets.wording import task_label, workplace_name
from planner.study.simulation.playback import Doing, Piece, Place, Playback
from planner.study.simulation.running import Simulation
from planner.study.simulation.sheets import share_meanings

_BUFFER = QSizeF(44, 16)
_STOPS = "holds the line", "holds the line: it stands until they are done"
_DELAYS = "others wait", "others wait: the next position is starved, or the one before is blocked"
"""For whoever lights up, on a paced line and on one with buffers: the words on their card, and in the legend."""


class Playing(FloorPlan):
    """`time` and `duration` are in cycles. Multiply by `cycle_time` for the project's unit."""

    title = "The line running"
    least_cell = 124

    def __init__(self, simulation: Simulation) -> None:
        super().__init__(simulation.flow.evaluation)
        self.playback, self._meanings = Playback(simulation), share_meanings(simulation)
        self.duration, self.cycle_time = self.playback.duration, self.cycles[0]
        self._flag, self._flag_meaning = _STOPS if simulation.trial.buffer is None else _DELAYS
        self._bays_run = simulation.flow.bays
        self._colours = model_colours(self.project)
        self._boxes: dict[Place, QRectF] = {}
        self._still: tuple[object, QImage] | None = None
        """The picture of all that does not move, with the view that it was painted for."""
        self.show_time(0)

    def show_time(self, time: float) -> None:
        self.time = min(max(time, 0.0), self.duration)
        self.moment = self.playback.at(self.time)

    def _task_lines(self, room: QSizeF) -> tuple[int, bool]:
        return 1, False

    def _cell_for_names(self, room: QSizeF) -> float:
        return self._cell

    def _card_lines(self, station: Station) -> list[tuple[str, str]]:
        """The card's one line is kept for what its operator is doing."""
        return []

    def _paint_workpieces(self, canvas: Canvas, boxes: list[QRectF]) -> None:
        """Left out of the still picture, since `paint` draws the workpieces moving."""

    def _legend(self, theme: Theme) -> list[tuple[Swatch, QColor, str]]:
        notes = ["This is the start-up, before the warm-up has ended."] * self.playback.is_start_up
        notes.append("A workpiece shows its model and unit." if self._colours else "Workpieces are numbered.")
        notes += ["2/5: two wait in a buffer of five places."] * any(self.playback.buffers)
        return [
            ("fill", activity_colour("working"), "▸ at work on that task"),
            ("outline", theme.bad, f"! {self._flag_meaning}"),
            *(("text", theme.faint, note) for note in notes),
        ]

    def paint(self, canvas: Canvas, marks: Marks) -> None:
        self._paint_still(canvas, marks)
        near, detailed = canvas.window.adjusted(0, -self._pitch, 0, self._pitch), canvas.x_scale > DETAILED
        with canvas.in_chart_units():
            for doing in self.moment.operators:
                if (card := self.geometry.cards[Operator(doing.station.number, doing.copy)]).intersects(near):
                    self._paint_operator(canvas, doing, card, detailed)
            for piece in self.moment.pieces if detailed else ():
                if (box := self._box_of(piece)) and box.intersects(near):
                    tint = self._colours[piece.model] if piece.model else LIGHT.paper
                    canvas.boxes([box], blend(tint, LIGHT.paper, 0.4), ON_BAR)
                    words, middle = f"{piece.model[:3]} {piece.unit}".strip(), box.center()
                    canvas.text(middle.x(), middle.y(), words, ON_BAR, size=SMALL, align="centre", room=box.width())
            for bay, places in enumerate(self.playback.buffers if detailed else ()):
                if places and (buffer := self._buffer(bay)).intersects(near):
                    self._paint_buffer(canvas, buffer, self.moment.buffered[bay], places)

    def _paint_still(self, canvas: Canvas, marks: Marks) -> None:
        """Paints all that does not move. On a screen that is cached as an image until the view changes."""
        painter, frame = canvas.painter, canvas.frame
        if painter.paintEngine().type() != QPaintEngine.Type.Raster or not painter.worldTransform().isIdentity():
            super().paint(canvas, marks)
            return
        ratio = painter.device().devicePixelRatioF()
        view = QRectF(frame), QRectF(canvas.window), canvas.theme, marks, ratio
        if self._still is None or self._still[0] != view:
            image = QImage((frame.size() * ratio).toSize().expandedTo(QSize(1, 1)), QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(ratio)
            image.fill(canvas.theme.paper)
            with QPainter(image) as own:
                own.translate(-frame.topLeft())
                super().paint(Canvas(own, frame, canvas.plot, canvas.window, canvas.theme), marks)
            self._still = view, image
        painter.drawImage(frame.topLeft(), self._still[1])

    def _paint_operator(self, canvas: Canvas, doing: Doing, card: QRectF, detailed: bool) -> None:
        theme, holds = canvas.theme, (doing.station.number, doing.copy) in self.moment.holders
        colour, working = activity_colour(doing.activity), doing.activity == "working"
        if not detailed:
            canvas.boxes([card], colour if working else theme.paper, theme.bad if holds else colour, 24 if holds else 4)
            return
        band = QRectF(card.left() + 4, self._line_middle(card, 0) - 7, card.width() - 8, 14)
        canvas.boxes([band], blend(colour, LIGHT.paper, 0.55 * working))
        words: str = doing.activity
        if working:
            canvas.boxes([QRectF(band.left(), band.top(), band.width() * doing.done, band.height())], colour)
            words = f"▸ {task_label(self.project, *doing.job.key)} {doing.job.task.name}"
            belt, x = self.geometry.workpiece(doing.job.workpiece, doing.copy).center().y(), card.center().x()
            canvas.line(x, card.top() if belt < card.top() else card.bottom(), x, belt, theme.ink, 6)
        canvas.text(band.left() + 3, band.center().y(), words, ON_BAR, size=SMALL, room=band.width() - 5)
        if holds:
            canvas.card(card.adjusted(-2, -2, 2, 2), None, theme.bad, 4, 8)
            flag = QRectF(card.left() + 4, card.bottom(), card.width() - 8, 13)
            canvas.boxes([flag], theme.bad)
            middle = flag.center()
            canvas.text(middle.x(), middle.y(), f"! {self._flag}", theme.paper, size=SMALL, bold=True, align="centre")

    def _paint_buffer(self, canvas: Canvas, box: QRectF, waiting: int, places: int) -> None:
        theme, middle = canvas.theme, box.center()
        canvas.boxes([box], theme.paper, theme.ink, 2 if waiting == places else 1)
        canvas.boxes([QRectF(box.left(), box.bottom() - 3, box.width() * waiting / places, 3)], theme.accent)
        words = f"{waiting}/{places}" if places < 100 else str(waiting)
        canvas.text(middle.x(), middle.y() - 1, words, size=SMALL, bold=True, align="centre")

    def _buffer(self, bay: int) -> QRectF:
        """On the belt, where workpieces leave the bay before it."""
        source = self._bays_run[bay - 1]
        backward = source.leg == "back"
        copy = 0 if backward else source.copies - 1
        area, box = self.geometry.bay(source.position, copy), QRectF(QPointF(), _BUFFER)
        # Just short of the edge, which at the end of a strip has words beyond it.
        x = area.left() + 12 if backward else area.right() - 12
        box.moveCenter(QPointF(x, self.geometry.workpiece(source.workpiece, copy).center().y()))
        return box

    def _box_at(self, place: Place) -> QRectF:
        if place not in self._boxes:
            piece = self.playback.stands_at(place)
            self._boxes[place] = (
                self.geometry.workpiece(piece, place.copy).adjusted(-12, -1, 12, 1)
                if piece
                else self._buffer(place.bay)
            )
        return self._boxes[place]

    def _box_of(self, piece: Piece) -> QRectF | None:
        """None while it lies in a buffer."""
        target = self._box_at(piece.place)
        if piece.moved == 1:
            return target if self.playback.stands_at(piece.place) else None
        origin = self._box_at(piece.came_from) if piece.came_from else None
        if origin and abs(origin.center().y() - target.center().y()) < 1:
            return target.translated((origin.center() - target.center()) * (1 - piece.moved))
        # It leaves one belt and enters the other: at the line's start, round a bend, or from strip to strip.
        if origin and piece.came_from and piece.moved < 0.5:
            return origin.translated(piece.moved * self._stride(piece.came_from), 0)
        return target.translated((piece.moved - 1) * self._stride(piece.place) / (1 if origin else 2), 0)

    def _stride(self, place: Place) -> float:
        *_, leg = self.playback.stands_at(place) or self._bays_run[place.bay - 1].workpiece
        return -self._cell if leg == "back" else self._cell

    def spot_at(self, point: QPointF, marks: Marks) -> Spot | None:
        operator = self.geometry.operator_at(point)
        for doing in self.moment.operators:
            if (doing.station.number, doing.copy) == operator:
                lines = [
                    self._doing_text(doing),
                    *[self._flag_meaning.capitalize()] * (operator in self.moment.holders),
                ]
                tip = "\n".join([*lines, self.station_tip(doing.station)])
                return Spot(None, doing.station.number, None, doing.station.position, tip=tip)
        for bay, places in enumerate(self.playback.buffers):
            if places and self._buffer(bay).contains(point):
                return Spot(tip=f"Buffer: {self.moment.buffered[bay]} of {places} places are taken")
        for piece in self.moment.pieces:
            if (box := self._box_of(piece)) and box.contains(point):
                return Spot(tip=f"Unit {piece.unit}" + f", {model_named(piece.model)}" * bool(piece.model))
        return None

    def _doing_text(self, doing: Doing) -> str:
        if doing.activity in self._meanings:
            return f"{doing.activity.title()}: {self._meanings[doing.activity]}"
        job, place = doing.job, workplace_name(self.project, doing.job.workplace)
        verb = "Working on" if doing.activity == "working" else "Walking to"
        return f"{verb} task {task_label(self.project, *job.key)} {job.task.name}".strip() + f" ({place})" * bool(place)

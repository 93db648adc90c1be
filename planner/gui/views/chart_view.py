"""Shows any chart in a pyqtgraph view box, which gives it pan and zoom."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QMenu, QScrollBar, QToolTip

from planner.charts.canvas import Canvas
from planner.charts.chart import Chart, Marks, Spot
from planner.gui.appearance import current_theme
from planner.gui.icons import with_icon
from planner.gui.widgets import action, tip
from planner.reports.pictures import chart_image

_STEPS = 10_000
_BAR = 12
_MOST_ZOOM = 60


class ChartView(pg.GraphicsView):
    """The wheel scrolls, Ctrl and the wheel zooms, and dragging the background pans."""

    clicked = Signal(object)

    def __init__(self, empty_text: str = "") -> None:
        super().__init__(background=None)
        self.chart: Chart | None = None
        self.marks = Marks()
        self.empty_text = empty_text
        self.veiled = False
        """Whether the chart is faded, to show that it is out of date."""
        self.box = pg.ViewBox(invertY=True, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.addItem(self.box)
        self.box.sigRangeChanged.connect(self._after_range_change)
        self._steered = False
        """Whether the user has chosen what to look at."""
        self._pressed_at: QPointF | None = None
        self._pan_from: QPointF | None = None
        self._bars = [
            QScrollBar(orientation, self) for orientation in (Qt.Orientation.Horizontal, Qt.Orientation.Vertical)
        ]
        for bar in self._bars:
            bar.hide()
            bar.valueChanged.connect(self._follow_bars)
        self.setMinimumSize(160, 110)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(False)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.view_actions = [
            with_icon(action(self, "Zoom in", lambda: self.zoom(1.25), "Ctrl+=", local=True), "magnify-plus-outline"),
            with_icon(action(self, "Zoom out", lambda: self.zoom(0.8), "Ctrl+-", local=True), "magnify-minus-outline"),
            with_icon(action(self, "Fit all", self.fit, "Ctrl+0", local=True), "fit-to-screen-outline"),
            with_icon(action(self, "Copy as picture", self.copy_picture, "Ctrl+Shift+C", local=True), "image-outline"),
        ]

    @property
    def _frame(self) -> QRectF:
        """The scroll bars keep their room while hidden, so that the chart does not jump when they come."""
        return QRectF(self.viewport().rect()).adjusted(0, 0, -_BAR, -_BAR)

    @property
    def plot(self) -> QRectF:
        plot = self._frame.marginsRemoved(self.chart.margins) if self.chart else self._frame
        return QRectF(plot.left(), plot.top(), max(1, plot.width()), max(1, plot.height()))

    @property
    def shown(self) -> QRectF:
        rect: QRectF = self.box.viewRect()
        return rect

    def set_chart(self, chart: Chart | None, *, afresh: bool = False) -> None:
        self.chart = chart
        self._steered &= not afresh and chart is not None
        self._lay_out()

    def set_marks(self, marks: Marks) -> None:
        self.marks = marks
        self.viewport().update()

    def hold_still(self) -> None:
        """Keep the present view when the chart changes."""
        self._steered = True

    def to_chart(self, pixel: QPointF) -> QPointF:
        plot, shown = self.plot, self.shown
        return shown.topLeft() + QPointF(
            (pixel.x() - plot.left()) / plot.width() * shown.width(),
            (pixel.y() - plot.top()) / plot.height() * shown.height(),
        )

    def spot_at(self, pixel: QPointF) -> Spot | None:
        return self.chart.spot_at(self.to_chart(pixel), self.marks) if self.chart else None

    def look_at(self, window: QRectF) -> None:
        if self.chart is None:
            return
        window, extent = QRectF(window), self.chart.extent
        if self.chart.keeps_shape:
            scale = min(self.plot.width() / window.width(), self.plot.height() / window.height(), 4.0)
            centre = window.center()
            window.setSize(self.plot.size() / scale)
            window.moveCenter(centre)
        else:
            window.moveLeft(max(extent.left(), min(window.left(), extent.right() - window.width())))
            window.moveTop(max(extent.top(), min(window.top(), extent.bottom() - window.height())))
        self.box.setRange(window, padding=0)

    def fit(self) -> None:
        if self.chart:
            self._steered = True
            self.look_at(self.chart.extent)

    def zoom(self, factor: float, pixel: QPointF | None = None) -> None:
        if self.chart is None:
            return
        shown, extent, first = self.shown, self.chart.extent, self.chart.first_window(self.plot.size())
        anchor = shown.center() if pixel is None else self.to_chart(pixel)
        if self.chart.keeps_shape:
            widest = 3 * max(extent.width(), first.width(), extent.height() * shown.width() / shown.height())
            across = down = min(max(1 / factor, self.plot.width() / 4 / shown.width()), widest / shown.width())
        else:
            across = (
                min(max(shown.width() / factor, first.width() / _MOST_ZOOM), max(extent.width(), first.width()))
                / shown.width()
            )
            down = (
                min(max(shown.height() / factor, first.height() / 2), max(extent.height(), first.height()))
                / shown.height()
            )
        self._steered = True
        offset = anchor - shown.topLeft()
        self.look_at(
            QRectF(
                anchor.x() - offset.x() * across,
                anchor.y() - offset.y() * down,
                shown.width() * across,
                shown.height() * down,
            )
        )

    def pan(self, pixels: QPointF) -> None:
        self._steered = True
        self.look_at(self.shown.translated(self.to_chart(QPointF()) - self.to_chart(pixels)))

    def reveal(self, area: QRectF | None) -> None:
        if area is not None and not self.shown.contains(area.center()):
            window = self.shown
            window.moveCenter(area.center())
            self._steered = True
            self.look_at(window)

    def copy_picture(self) -> None:
        if self.chart:
            QApplication.clipboard().setImage(chart_image(self.chart))

    def fill_menu(self, menu: QMenu, spot: Spot | None) -> None:
        menu.addActions(self.view_actions)

    def paint_over(self, canvas: Canvas) -> None:
        """For what a gesture under way adds to the chart."""

    def _lay_out(self) -> None:
        old_width = self.box.width()
        self.box.setGeometry(self.plot)
        if self.chart and not self._steered:
            self.look_at(self.chart.first_window(self.plot.size()))
        elif self.chart and self.chart.keeps_shape:
            self.look_at(QRectF(self.shown.topLeft(), self.plot.size() * self.shown.width() / max(1.0, old_width)))
        else:
            self.look_at(self.shown)
        self._after_range_change()

    def _spans(self) -> list[tuple[float, float, float, float]]:
        """For each axis: the start and length of the chart, and of what is shown."""
        extent, shown = self.chart.extent if self.chart else self.shown, self.shown
        return [
            (extent.left(), extent.width(), shown.left(), shown.width()),
            (extent.top(), extent.height(), shown.top(), shown.height()),
        ]

    def _after_range_change(self, *_: object) -> None:
        self._bars[0].setGeometry(0, self.height() - _BAR, self.width() - _BAR, _BAR)
        self._bars[1].setGeometry(self.width() - _BAR, 0, _BAR, self.height() - _BAR)
        for bar, (start, length, at, seen) in zip(self._bars, self._spans(), strict=True):
            page = min(_STEPS, round(_STEPS * seen / length))
            bar.blockSignals(True)
            bar.setRange(0, _STEPS - page)
            bar.setPageStep(page)
            bar.setSingleStep(max(1, page // 10))
            bar.setValue(round(_STEPS * min(1.0, max(0.0, (at - start) / length))))
            bar.blockSignals(False)
            bar.setVisible(page < _STEPS * 0.995)
        self.viewport().update()

    def _follow_bars(self) -> None:
        spans = zip(self._bars, self._spans(), strict=True)
        x, y = (
            start + length * bar.value() / _STEPS if bar is self.sender() else at
            for bar, (start, length, at, _) in spans
        )
        self._steered = True
        self.look_at(QRectF(QPointF(x, y), self.shown.size()))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if hasattr(self, "_bars"):
            self._lay_out()

    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        theme, frame = current_theme(), self._frame
        painter.save()
        painter.resetTransform()
        painter.fillRect(self.viewport().rect(), theme.paper)
        if self.chart:
            self.chart.draw(painter, frame, self.shown, theme, self.marks)
            self.paint_over(Canvas(painter, frame, self.plot, self.shown, theme))
        if self.veiled and self.chart:
            painter.setOpacity(0.55)
            painter.fillRect(frame, theme.paper)
        if not self.chart:
            painter.setPen(theme.faint)
            painter.drawText(
                frame.adjusted(20, 0, -20, 0), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text
            )
        painter.restore()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            spot = self.spot_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(spot.tip if spot else ""), self)
            return True
        return bool(super().viewportEvent(event))

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = QPointF(event.angleDelta())
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.2 ** (turn.y() / 120), event.position())
        else:
            sideways = event.modifiers() & Qt.KeyboardModifier.ShiftModifier or (
                self._bars[0].isVisible() and not self._bars[1].isVisible()
            )
            self.pan(QPointF(turn.x() + turn.y(), 0) / 2 if sideways else turn / 2)

    def is_drag(self, event: QMouseEvent) -> bool:
        return (
            self._pressed_at is not None
            and (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        )

    def note_press(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._pressed_at = self._pan_from = event.position()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is not None and (self.is_drag(event) or self._pan_from != self._pressed_at):
            self.pan(event.position() - self._pan_from)
            self._pan_from = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (
            self._pan_from is not None
            and self._pan_from == self._pressed_at
            and event.button() == Qt.MouseButton.LeftButton
        ):
            self.clicked.emit(self.spot_at(event.position()))
        self._pressed_at = self._pan_from = None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(
            menu, self.spot_at(QPointF(event.pos())) if event.reason() == QContextMenuEvent.Reason.Mouse else None
        )
        menu.popup(event.globalPos())

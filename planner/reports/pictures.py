"""A chart as one picture."""

from PySide6.QtCore import QBuffer, QPointF, QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from planner.charts.chart import Chart
from planner.charts.theme import LIGHT

_LONGEST_SIDE, _MOST_PIXELS = 30_000, 40e6


def chart_image(chart: Chart) -> QImage:
    """At twice the screen's resolution, or less where the image would be too large to open."""
    window, size = chart.picture()
    scale = min(
        2.0, _LONGEST_SIDE / max(size.width(), size.height()), (_MOST_PIXELS / (size.width() * size.height())) ** 0.5
    )
    image = QImage(
        max(1, round(size.width() * scale)), max(1, round(size.height() * scale)), QImage.Format.Format_RGB32
    )
    image.fill(LIGHT.paper)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        chart.draw(painter, QRectF(QPointF(), size), window, LIGHT)
    return image


def write_svg(chart: Chart, buffer: QBuffer) -> None:
    window, size = chart.picture()
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setSize(size.toSize())
    generator.setViewBox(QRectF(QPointF(), size))
    generator.setDescription("Made with Line Planner")
    with QPainter(generator) as painter:
        chart.draw(painter, QRectF(QPointF(), size), window, LIGHT)

"""Writes a report, a table or a chart, in the format that the file's ending names."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QFontDatabase, QPageLayout, QPageSize, QPainter, QPdfWriter

from planner.charts.chart import Chart
from planner.files.disk import replacing
from planner.model.errors import InputError
from planner.reports.balance_report import OnPage, page_counter, write_report
from planner.reports.contents import Contents
from planner.reports.pages import DOTS_PER_INCH, Paper
from planner.reports.pictures import chart_image, write_svg

PAGE_MARGINS = QMarginsF(14, 14, 14, 10)


@contextmanager
def _buffer_for(path: Path) -> Iterator[QBuffer]:
    """Qt's writers say nothing when a disk is full, so they write to memory and we write the file."""
    buffer = _open_buffer()
    yield buffer
    data = bytes(buffer.data().data())
    with replacing(path) as draft:
        draft.write_bytes(_fit_for_xml(data) if path.suffix.lower() == ".svg" else data)


def _open_buffer() -> QBuffer:
    if not QFontDatabase.families():
        advice = (
            "on Debian or Ubuntu, install fonts-dejavu-core"
            if sys.platform == "linux"
            else "unset QT_QPA_PLATFORM, or set QT_QPA_FONTDIR to a folder of fonts"
        )
        raise InputError(f"no fonts were found, so there would be no text; {advice}")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def _fit_for_xml(data: bytes) -> bytes:
    """XML cannot hold control characters, which a task's name may."""
    return re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b" ", data)


def svg_text(chart: Chart) -> str:
    write_svg(chart, buffer := _open_buffer())
    return _fit_for_xml(bytes(buffer.data().data())).decode()


def export_pdf(
    path: Path, contents: Contents, *, letter: bool = False, on_page: OnPage = lambda number, expected: None
) -> None:
    with _buffer_for(path) as buffer:
        writer = QPdfWriter(buffer)
        writer.setTitle(contents.name)
        writer.setCreator("Line Planner")
        writer.setResolution(DOTS_PER_INCH)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
        writer.setPageMargins(PAGE_MARGINS, QPageLayout.Unit.Millimeter)
        count_page = page_counter(contents, on_page)

        def turn_page() -> None:
            count_page()
            writer.newPage()

        painter = QPainter(writer)
        try:
            write_report(Paper(painter, writer.width(), writer.height(), turn_page), contents)
        finally:
            painter.end()


def export_chart(path: Path, chart: Chart) -> None:
    with _buffer_for(path) as buffer:
        if path.suffix.lower() == ".svg":
            write_svg(chart, buffer)
        else:
            chart_image(chart).save(buffer, "PNG")  # type: ignore[call-overload]

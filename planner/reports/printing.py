"""Sends a report to a printer."""

from PySide6.QtGui import QPainter, QPicture
from PySide6.QtPrintSupport import QPrinter

from planner.model.errors import InputError, counted
from planner.reports.balance_report import OnPage, page_counter, write_report
from planner.reports.contents import Contents
from planner.reports.pages import DOTS_PER_INCH, Paper


def print_report(printer: QPrinter, contents: Contents, on_page: OnPage) -> int:
    """Prints the pages chosen in the printer's dialog, and returns their number.

    Not every system can call a job back, so the pages are recorded first. If `on_page` stops that, nothing is sent.
    """
    scale = printer.logicalDpiX() / DOTS_PER_INCH
    pictures = _recorded(contents, printer.width() / scale, printer.height() / scale, on_page)
    ranges = printer.pageRanges()
    everything = ranges.isEmpty() or printer.printRange() != QPrinter.PrintRange.PageRange
    chosen = [picture for number, picture in enumerate(pictures, start=1) if everything or ranges.contains(number)]
    if not chosen:
        raise InputError(f"the report has only {counted(len(pictures), 'page')}, so none is in the range chosen")
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        chosen.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    sheets = chosen * copies if printer.collateCopies() else [picture for picture in chosen for _ in range(copies)]
    painter = QPainter()
    if not painter.begin(printer):
        raise InputError("the printer could not be opened")
    # Playing a picture already scales it from its own resolution to the printer's.
    painter.scale(*[chosen[0].logicalDpiX() / DOTS_PER_INCH] * 2)
    for index, picture in enumerate(sheets):
        if index:
            printer.newPage()
        painter.drawPicture(0, 0, picture)
    painter.end()
    return len(chosen)


def _recorded(contents: Contents, width: float, height: float, on_page: OnPage) -> list[QPicture]:
    pictures, painter = [QPicture()], QPainter()
    count_page = page_counter(contents, on_page)

    def turn_page() -> None:
        count_page()
        painter.end()
        pictures.append(QPicture())
        painter.begin(pictures[-1])

    painter.begin(pictures[0])
    try:
        write_report(Paper(painter, width, height, turn_page), contents)
        count_page()
    finally:
        painter.end()
    return pictures

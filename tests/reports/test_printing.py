import pytest
from pypdf import PdfReader
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrinter

from planner import InputError
from planner.model.evaluation import evaluate
from planner.reports.contents import Contents
from planner.reports.pages import Stopped
from planner.reports.printing import print_report
from tests.projects import sample


@pytest.fixture
def print_to(qapp, tmp_path):
    def run(pages, on_page=lambda *_: None):
        printer, cabin = QPrinter(QPrinter.PrinterMode.HighResolution), sample("tractor-cabin-paper")
        printer.setOutputFileName(str(tmp_path / "out.pdf"))
        printer.setPrintRange(QPrinter.PrintRange.PageRange)
        printer.setPageRanges(QPageRanges.fromString(pages))
        print_report(printer, Contents(evaluate(cabin, cabin.balance), ""), on_page)
        return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "out.pdf").pages]

    return run


def test_only_the_pages_chosen_are_printed(print_to):
    pages = print_to("2-3,6")
    assert [f"Page {number}" in page for number, page in zip((2, 3, 6), pages, strict=True)] == [True] * 3


def test_a_range_beyond_the_report_is_told(print_to):
    with pytest.raises(InputError, match="none is in the range"):
        print_to("90-99")


def test_after_stop_nothing_is_printed(print_to, tmp_path):
    def stop_at_third(number, _expected):
        if number == 3:
            raise Stopped

    with pytest.raises(Stopped):
        print_to("1-9", stop_at_third)
    assert not (tmp_path / "out.pdf").exists()

import csv
import errno
import os
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage

import planner
from planner.charts.labels import wrapped
from planner.cli import main
from planner.files.shipped import samples
from tests.projects import balance, line, project, sample, sample_path, task

pytestmark = pytest.mark.usefixtures("qapp", "compiled")
NAMES = ["=1+1", "<b>x</b>", "<r>a & b</r>", "Prüfen Ölçüm Проверка", "http://example.invalid", "bell\x07"]


@pytest.fixture
def report(tmp_path):
    def write(own, ending, *flags, status=0):
        planner.save(own, tmp_path / "p.json")
        assert (
            main(["report", str(tmp_path / "p.json"), "-o", str(tmp_path / f"out{ending}"), "--effort", "3", *flags])
            == status
        )
        return tmp_path / f"out{ending}"

    return write


def named():
    return project(line(100, *(task(str(n), 10, name=name) for n, name in enumerate(NAMES))), name="<i>Line</i> & co")


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize("name", [own.path.stem for own in samples()])
def test_every_sample_gives_a_report_with_a_work_sheet_per_operator(name, report):
    path = report(sample(name), ".pdf")
    text = " ".join(pages_of(path))
    assert all(
        part in text for part in ("Floor plan", "Gantt chart", "Load chart", "Stations", "Assumptions", "Work sheet")
    )
    assert not any(page.images for page in PdfReader(path).pages)


def test_paper_can_be_letter(report):
    assert round(PdfReader(report(named(), ".pdf", "--paper", "letter")).pages[0].mediabox.width) == 612


def test_an_invalid_balance_is_called_that_on_every_page(report):
    overrun = project(line(5, task("a", 4), task("b", 4)), balance=balance("I a 1 1", "I b 1 1"))
    pages = pages_of(report(overrun, ".pdf", status=1))
    assert all("NOT VALID" in page for page in pages)
    assert "overruns the cycle time 5 by 3" in pages[0]


def test_a_rebalanced_project_lists_its_moves(tmp_path, report):
    assert (
        main(
            [
                "solve",
                str(sample_path("tractor-cabin-today")),
                "--max-moves",
                "3",
                "--effort",
                "10",
                "-o",
                str(tmp_path / "after.json"),
            ]
        )
        == 0
    )
    assert "What changes at each station" in " ".join(pages_of(report(planner.load(tmp_path / "after.json"), ".pdf")))


def test_a_long_table_goes_on_over_pages_with_its_header(report):
    pages = pages_of(report(project(line(1, *(task(f"t{n}", 1) for n in range(70)))), ".pdf"))
    tables = [page for page in pages if "Station Position Kind" in page]
    assert len(tables) >= 2
    assert all(f" t{n} " in " ".join(tables) + " " for n in range(70))


def test_text_without_spaces_is_wrapped_too():
    lines = wrapped("x" * 200, 100)
    assert ("".join(lines), len(lines) > 5) == ("x" * 200, True)


def test_names_stay_text_in_the_pdf(report):
    text = " ".join(pages_of(report(named(), ".pdf")))
    assert all(name in text for name in ["<i>Line</i> & co", *NAMES[:-1]])


def test_a_formula_is_disarmed_in_the_csv(report):
    with report(named(), ".csv").open(encoding="utf-8-sig", newline="") as file:
        assert {row["Name"] for row in csv.DictReader(file)} == {"'=1+1", *NAMES[1:]}


@pytest.mark.parametrize("chart", ["gantt", "floor", "loads", "graph"])
def test_each_chart_as_svg_and_png(chart, report):
    texts = [
        element.text
        for element in ElementTree.parse(report(named(), ".svg", "--chart", chart)).iter()
        if element.tag.endswith("text")
    ]
    assert any("S1" in text for text in texts if text)
    image = QImage(str(report(sample("parallel-u-12"), ".png", "--chart", chart)))
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) >= 3


@pytest.mark.parametrize("ending", [".pdf", ".xlsx", ".csv", ".svg", ".png"])
def test_a_failed_export_says_so_and_leaves_the_old_file(ending, tmp_path, monkeypatch, capsys):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    old = tmp_path / f"out{ending}"
    old.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    assert main(["report", str(sample_path("parallel-straight-9")), "-o", str(old)]) == 2
    assert "No space left" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]

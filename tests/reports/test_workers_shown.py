"""Workers in charts, tables, reports and the change order."""

from decimal import Decimal
from unicodedata import normalize

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPointF

from planner.charts.changes import ChangeChart
from planner.charts.chart import Marks
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.commands.terminal import print_table
from planner.files.targets import require_target
from planner.model.change_order import change_order
from planner.model.evaluation import evaluate
from planner.model.project import Post, TaskKey, Worker, replace
from planner.reports.contents import Contents
from planner.reports.export import export_pdf
from planner.reports.roster_sheet import roster_sheet
from planner.reports.workbook import export_assignments, export_workbook
from planner.sheets.balance_sheets import station_sheet
from planner.sheets.change_sheets import change_sheet
from tests.projects import balance, line, project, task
from tests.random_projects import with_workers
from tests.reports.manned import crowded, sewing
from tests.reports.test_charts import BALANCE_CHARTS, drawn
from tests.tags import worker_box

pytestmark = pytest.mark.usefixtures("qapp")


def morning(second="W2"):
    """W1 is held and slow, W3 is absent, one copy has nobody, and W5 has no station."""
    plain = sewing()
    workers = (
        Worker("W1", Decimal(80), held_at=Post("I", 1)),
        Worker(second),
        Worker("W3", absent=True),
        Worker("W4"),
        Worker("W5"),
    )
    plan = plain.balance.with_workers({1: ("W1",), 2: (second, "W3"), 3: ("W4",)})
    return evaluate(replace(plain.project, workers=workers), plan)


def covered(time=8):
    """W1 is absent. W2 takes their station, and W3 joins at half the pace."""
    workers = Worker("W1", absent=True), Worker("W2"), Worker("W3", Decimal(50))
    old, new = (line(20, task("a", 6), task("b", own)) for own in (8, time))
    plan = balance("I a 1 1", "I b 2 2")
    was, now = (plan.with_workers({1: (a,), 2: (b,)}) for a, b in (("W1", "W2"), ("W2", "W3")))
    own = replace(project(new), workers=workers, balance=now, previous_balance=was, previous_lines=(old,))
    return Contents(evaluate(own, now), "")


@pytest.mark.parametrize("chart", BALANCE_CHARTS)
def test_a_chart_says_in_words_who_is_where(chart):
    wanted = {"W1", "(held)", "W2", "W3", "(absent)", "no worker", "W4", "Absent:", "Present, with no station:", "W5"}
    assert wanted <= drawn(chart(morning())).written.keys()
    assert not wanted & drawn(chart(sewing())).written.keys()


@pytest.mark.parametrize("chart", BALANCE_CHARTS)
def test_a_long_name_gives_way_to_its_sign_and_is_whole_in_the_tip(chart):
    name, now = "<b>" + "W2 " * 60 + "end", morning()
    workers = (*now.project.workers, Worker(name, held_at=Post("I", 3)))
    shown = chart(evaluate(replace(now.project, workers=workers[1:]), now.balance.with_workers({3: (name,)})))
    assert {"(held)", "(not listed)"} <= drawn(shown).written.keys()
    assert f"Worker: {name} (held)" in shown.station_tip(shown.evaluation.stations[2])


@pytest.mark.parametrize("chart", [Gantt, FloorPlan])
@pytest.mark.parametrize("seed", range(3))
def test_each_worker_is_found_where_they_are_drawn(chart, seed):
    plain = crowded()
    names = (f"W{number}" for number in range(1, 12))
    staff = {own.number: tuple(next(names) for _ in range(own.copies)) for own in plain.stations}
    shown = chart(evaluate(with_workers(plain.project, seed, 11), plain.balance.with_workers(staff)))
    for number, workers in staff.items():
        for name in workers:
            box = worker_box(shown, name)
            assert shown.extent.contains(box.center())
            assert (shown.worker_at(box.center()), shown.spot_at(box.center(), Marks()).station) == (name, number)
    assert worker_box(shown, "W11") is None
    assert shown.worker_at(shown.where(TaskKey("I", "a")).topRight()) is None


@pytest.mark.parametrize("chart", [Gantt, FloorPlan])
def test_the_worker_aimed_at_is_marked(chart, monkeypatch):
    widths = []
    monkeypatch.setattr(
        "planner.charts.canvas.Canvas._tools", lambda _, fill, edge, width=1, style=None: widths.append((width, style))
    )
    drawn(chart(morning()))
    plain = set(widths)
    drawn(chart(morning()), Marks(dragged_worker="W2", target_worker="W4"))
    assert len(set(widths) - plain) == 1


def test_a_tip_gives_both_times_only_where_they_differ():
    chart = Gantt(morning())
    assert "Standard time 50 s\nW1 takes 62.5 s" in chart.spot_at(QPointF(0.2, 0.5), Marks()).tip
    assert "Standard" not in chart.spot_at(QPointF(0.2, 2.5), Marks()).tip


def test_the_terminal_names_everyone(capsys):
    print_table(station_sheet(morning("[red]")))
    printed = capsys.readouterr().out
    assert "[red]" in printed
    assert printed.endswith("Absent: W3. Present, with no station: W5.\n")


def test_names_stay_text_in_exports_that_are_known_as_ours(tmp_path):
    contents = Contents(morning("=1+1"), "")
    for name, export in (("out.csv", export_assignments), ("out.xlsx", export_workbook)):
        export(tmp_path / name, contents)
        require_target(tmp_path / name, "export")
    assert "'=1+1, W3 (absent), no worker" in (tmp_path / "out.csv").read_text(encoding="utf-8-sig")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert (book["Stations"]["B3"].value, book["Stations"]["B3"].data_type) == ("=1+1, W3 (absent), no worker", "s")
    assert ("Present, with no station", "W5") in book["Summary"].values


def test_the_report_names_the_workers(tmp_path):
    export_pdf(tmp_path / "out.pdf", Contents(morning(), "A verdict"))
    pages = PdfReader(tmp_path / "out.pdf").pages
    text = " ".join(normalize("NFKC", " ".join(page.extract_text() for page in pages)).split())
    wanted = ["Who stands where", "NEEDS A WORKER", "Absent: W3.", "Worker W1 (held)", "Standard time 50 s"]
    assert "…" not in text, "short names are whole in the printed charts"
    assert [part for part in wanted if part not in text] == []


def test_workers_who_move_join_or_leave_are_changes_and_retime_nothing():
    contents = covered()
    assert change_sheet(contents.change_order).rows == [
        ("S1", "Worker out", None, "W1", "absent"),
        ("S1", "Worker in", None, "W2", "from S2, replacing W1"),
        ("S2", "Worker out", None, "W2", "to S1"),
        ("S2", "Worker in", None, "W3", "joins the line, replacing W2"),
    ]
    assert {"W1", "W2", "W3", "in:", "out:"} <= drawn(ChangeChart(contents.change_order)).written.keys()
    assert roster_sheet(contents).only("Worker", "Station", "Note").rows == [
        ("W1", None, "Absent"),
        ("W2", "S1", "Moves here from S2"),
        ("W3", "S2", "Joins the line"),
    ]


def test_of_a_station_with_copies_only_those_who_change_are_marked():
    was = morning()
    now = evaluate(was.project, was.balance.with_workers({2: ("W2", "W5")}))
    written = drawn(ChangeChart(change_order(was, now))).written
    assert (written["W3"][1], written["W5"][1]) == pytest.approx((written["out:"][1], written["in:"][1]))


def test_a_new_standard_time_or_a_new_pace_of_the_same_worker_retimes_a_task():
    assert change_sheet(covered(9).change_order).rows[-1][1::3] == ("Retimed", "standard time was 8; now is 9")
    was = covered().evaluation
    now = evaluate(replace(was.project, workers=(Worker("W2"), Worker("W3"))), was.balance)
    assert [row[1::3] for row in change_sheet(change_order(was, now)).rows] == [("Retimed", "took 16; now takes 8")]

"""The simulation in charts, in the report and among the scenarios."""

from decimal import Decimal
from unicodedata import normalize

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

import planner
from planner.charts.chart import Marks
from planner.charts.floor_geometry import Operator
from planner.charts.launches import LatenessChart, OrdersChart
from planner.charts.playing import Playing
from planner.charts.theme import DARK, LIGHT
from planner.charts.time_shares import ShareChart
from planner.files.spreadsheets import write_datasheet
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import sheets_of
from planner.files.targets import require_target
from planner.model.change_order import change_order
from planner.model.evaluation import evaluate
from planner.model.project import Demand, Model, Worker, replace
from planner.reports.contents import Contents
from planner.reports.export import export_chart, export_pdf
from planner.reports.workbook import export_workbook
from planner.sheets.balance_sheets import caveats, station_sheet
from planner.sheets.change_sheets import change_figures
from planner.study.scenarios import simulated_scenario_sheet, with_scenario
from planner.study.simulation import sheets
from planner.study.simulation.advice_sheets import advice_sheet
from planner.study.simulation.launching import best_sequence
from planner.study.simulation.running import ASSUMPTIONS, Stopped, Trial, simulate
from planner.study.simulation.steadier import Advice, Gain
from tests.projects import balance
from tests.reports import manned
from tests.reports.test_charts import FRAME, drawn
from tests.study.test_playback import varied, with_gaps
from tests.study.test_simulation import in_a_row
from tests.study.test_simulation_sheets import mixed

pytestmark = pytest.mark.usefixtures("qapp")
MODELS = {"models": (Model("A"), Model("B"))}


def bottleneck(**trial):
    return simulate(in_a_row(6, 12, 3, cycle=10), Trial(100, **trial))


def tip_at(chart, x, y):
    return chart.spot_at(QPointF(x, y), Marks()).tip


def test_the_floor_plan_says_in_words_what_each_operator_does():
    chart = Playing(bottleneck())
    chart.show_time(0.5 + 0.05)
    assert {"▸ 1 ", "▸ 2 ", "starved"} <= drawn(chart).written.keys()
    assert tip_at(chart, *chart.geometry.cards[Operator(2)].center().toTuple()).startswith("Working on task 2\nStation")
    chart.show_time(1.1)
    written = drawn(chart).written
    assert "blocked" in written
    assert written["! holds the line"][0] == chart.geometry.cards[Operator(2)].center().x()


def test_buffers_show_how_many_wait():
    chart = Playing(bottleneck(buffer=4))
    chart.show_time(10.6)
    assert {"4/4", "0/4"} <= drawn(chart).written.keys()


def test_what_is_still_is_painted_once_for_each_view(monkeypatch):
    chart, strips = Playing(bottleneck()), []
    monkeypatch.setattr(chart, "_paint_strip", lambda *args: strips.append(args))
    image, counts = QImage(FRAME.size().toSize(), QImage.Format.Format_RGB32), []
    for time, theme, shift in ((0, LIGHT, 0), (1, LIGHT, 0), (2, DARK, 0), (3, DARK, 5), (4, DARK, 5)):
        chart.show_time(time)
        with QPainter(image) as painter:
            chart.draw(painter, FRAME, chart.extent.translated(shift, 0), theme)
        counts.append(len(strips))
    assert counts == [1, 1, 2, 3, 3]


@pytest.mark.parametrize("buffer", [None, 0, 2])
@pytest.mark.parametrize("make", [manned.sewing, manned.crossover, manned.lifting, manned.crowded, with_gaps])
def test_every_kind_of_floor_plays_with_its_workpieces_in_sight(make, buffer):
    chart = Playing(simulate(varied(make()), Trial(100, buffer=buffer)))
    for time in (0, *(step / 9 for step in range(12)), chart.duration):
        chart.show_time(time)
        written = drawn(chart).written
        for piece in (own for own in chart.moment.pieces if own.place.ahead is None):
            assert chart.extent.contains(*written[f"{piece.model} {piece.unit}".strip()])


def test_the_charts_give_their_figures_in_words_and_tips(tmp_path):
    found = best_sequence(mixed(), 4)
    shares, orders, lateness = ShareChart(bottleneck()), OrdersChart(found), LatenessChart(found)
    assert {"S2", "100.0 %", "never", "blocked", "58 %"} <= drawn(shares).written.keys()
    assert tip_at(shares, 50, 1.5).endswith("Stops the line in 100.0 % of the cycles")
    assert {"Best (proved)", "stops for 2", "Batches", "stops for 3", "A", "B"} <= drawn(orders).written.keys()
    assert tip_at(orders, 1.5, 2.5) == (
        "Batches, unit 2\nModel: A\nAfter its launch the line stands for 2\nStopped by S1, at work on unit 2"
    )
    assert tip_at(lateness, 0.5, 0.5).endswith("Late by 2\nThe drift allows 1\nThe line must stand for 1")
    assert tip_at(lateness, 0.5, 1.5).split("\n")[2] == "On time"
    for chart in (shares, orders, lateness, Playing(bottleneck())):
        assert chart.spot_at(QPointF(-500, -500), Marks()) is None
        export_chart(tmp_path / "chart.svg", chart)
        assert "<image" not in (tmp_path / "chart.svg").read_text()


def test_a_long_line_shows_only_who_is_late_and_a_calm_one_says_so():
    long = in_a_row(*[5] * 20, {"A": 12, "B": 7}, cycle=10, mix="average", **MODELS)
    written = drawn(LatenessChart(best_sequence(long, 4))).written
    assert {"S21", "Never late, and not shown: 20 stations."} <= written.keys()
    calm = best_sequence(in_a_row(5, 5, cycle=10), 1)
    assert "Nobody is ever late." in drawn(LatenessChart(calm)).written
    assert "never stops" in drawn(OrdersChart(calm)).written


@pytest.mark.parametrize(
    ("more", "is_run"),
    [
        ({}, False),
        ({**MODELS, "mix": "every"}, False),
        ({**MODELS, "mix": "average"}, True),
        ({**MODELS, "sequence": ("A", "B")}, True),
        ({"variation": Decimal(5)}, True),
        ({"drift": Decimal(5)}, True),
    ],
)
def test_only_a_project_that_may_run_otherwise_is_simulated(more, is_run):
    evaluation = in_a_row(8, 9, cycle=10, **more)
    assert (Contents(evaluation, "").simulation is not None) == is_run
    assert Contents(evaluate(evaluation.project, balance("I 1 1 1")), "").simulation is None


def test_the_report_has_the_page_and_repeats_it(tmp_path):
    evaluation = in_a_row(8, 9, cycle=10, variation=Decimal(20))
    export_pdf(tmp_path / "out.pdf", Contents(evaluation, ""))
    texts = (" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "out.pdf").pages)
    (page,) = (text for text in texts if "How it was run" in text)
    assert sheets.headline(Contents(evaluation, "").simulation)[0] in page
    assert ASSUMPTIONS in normalize("NFKC", page)


def test_the_workbook_s_new_sheets_are_known_as_ours(tmp_path):
    plain, path = in_a_row(8, 9, cycle=10, variation=Decimal(20)), tmp_path / "out.xlsx"
    own = replace(plain.project, workers=(Worker("W1"), Worker("W2")))
    export_workbook(path, Contents(evaluate(own, plain.balance.with_workers({1: ("W1",), 2: ("W2",)})), ""))
    written = {sheet.name: sheet.rows for sheet in sheets_of(path.read_bytes(), TableOptions(), [])}
    assert [row[0] for row in written["Who stands where"]] == ["Worker", "W1", "W2"]
    assert ASSUMPTIONS in " ".join(str(row[0]) for row in written["Simulation"] if row)
    assert planner.load(path).workers == own.workers
    require_target(path, "export")


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_an_exported_table_may_be_replaced(tmp_path, ending):
    run, found, path = bottleneck(), best_sequence(mixed(), 4), tmp_path / f"out{ending}"
    tables = sheets.output_sheet(run), sheets.shares_sheet(run), sheets.sequence_sheet(found)
    for table in (*tables, sheets.launch_sheet(found), advice_sheet(Advice(run, None, Gain(run, run), None))):
        write_datasheet(path, table)
        require_target(path, "export")


def test_scenarios_are_compared_by_simulated_output():
    steady, slow = in_a_row(8, 8, cycle=10), in_a_row(8, 12, cycle=10)
    own = with_scenario(replace(slow.project, balance=slow.balance), "Slow")
    own = with_scenario(replace(own, balance=balance("I 1 1 1")), "Unfinished")
    own = replace(with_scenario(replace(own, balance=None), "None"), lines=steady.project.lines, balance=steady.balance)
    trial, progress = Trial(100), []
    sheet = simulated_scenario_sheet(own, trial, lambda done, total: progress.append(done / total))
    rows = {row[0]: row[1:] for row in sheet.rows}
    assert rows["Simulation: units a shift"] == (2880, 2400, None, None)
    assert "cannot be run" in rows["Not simulated"][2]
    assert ASSUMPTIONS in sheet.footnote
    assert (progress, progress[-1]) == (sorted(progress), 1)
    with pytest.raises(Stopped):
        simulated_scenario_sheet(own, trial, lambda done, total: trial.stop.set())


def test_the_first_page_sets_the_simulated_output_beside_the_one_on_paper(tmp_path):
    plain = in_a_row(9, 9, cycle=10, variation=Decimal(30), demand=Demand(Decimal(2880), Decimal(480)))
    own = replace(with_scenario(replace(plain.project, balance=plain.balance), "Paced"), buffer=3)
    planner.report(own, tmp_path / "out.pdf")
    texts = (normalize("NFKC", page.extract_text()) for page in PdfReader(tmp_path / "out.pdf").pages)
    first, *others = (" ".join(text.split()) for text in texts)
    made, rest = sheets.units_a_shift(planner.simulate(own).output_per_shift), " ".join(others)
    assert all(part in first for part in ("On paper / demand", f"{made} / 2880 units", "The bottleneck is"))
    assert all(part in rest for part in ("Unpaced, with 3 buffer places", "Simulation: units a shift", "under 1"))
    assert not any(part in rest for part in ("times are fixed", "Where no demand is given"))


def test_a_line_held_to_its_average_shows_its_slowest_ends_and_its_worst_overload_first():
    evaluation = in_a_row({"A": 11, "B": 7}, {"A": 5, "B": 14}, cycle=10, mix="average", **MODELS)
    assert station_sheet(evaluation).only("Ends at, slowest").rows == [(11,), (14,)]
    assert [note[:7] for note in caveats(evaluation)] == ["Model B", "Model A"]


def test_the_launch_list_has_a_title_and_says_which_unit_a_stop_is_for(tmp_path):
    models = Model("Basic desk"), Model("Premium desk")
    evaluation = in_a_row(5, 5, {"Basic desk": 7, "Premium desk": 12}, cycle=10, mix="average", models=models)
    found = best_sequence(evaluation, 4)
    write_datasheet(path := tmp_path / "list.xlsx", sheets.launch_sheet(found, found.batches))
    caption, _, *rows = sheets_of(path.read_bytes(), TableOptions(), [])[0].rows
    assert "line I: batches" in caption[0]
    assert [row[3] for row in rows] == ["S3, at work on unit 3", "S3, at work on unit 4", "", ""]
    assert {"Bas", "Pre"} <= drawn(OrdersChart(best_sequence(evaluation, 24))).written.keys()


@pytest.mark.parametrize(
    ("variation", "name"), [(0, "Output per shift (units)"), (5, "Output per shift on paper (units)")]
)
def test_a_change_order_calls_its_output_on_paper_where_a_simulation_applies(variation, name):
    now = in_a_row(8, 9, cycle=10, variation=Decimal(variation), demand=Demand(Decimal(2880), Decimal(480)))
    assert name in [row[0] for row in change_figures(change_order(now, now)).rows]


def test_a_small_output_is_given_in_hundredths():
    assert [str(sheets.units_a_shift(units)) for units in (4.799, 5, 477.19)] == ["4.79", "5", "477.1"]

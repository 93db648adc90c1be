"""Two U-lines with a shared operator, on the charts and in the report."""

import re

import pytest
from pypdf import PdfReader

import planner
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.playing import Playing
from planner.charts.theme import LIGHT
from planner.model.edits import rename_line
from planner.model.evaluation import evaluate
from planner.reports.contents import Contents
from planner.reports.export import export_pdf
from planner.study.simulation.running import Trial, simulate
from tests.reports.test_charts import drawn
from tests.study.test_simulation import in_a_row
from tests.two_lines import appliances, dryer_and_mixer

pytestmark = pytest.mark.usefixtures("qapp")


def written(chart, own):
    return drawn(chart(evaluate(own, own.balance))).written.keys()


@pytest.mark.parametrize("chart", [Gantt, FloorPlan])
def test_a_load_shows_its_walking(chart):
    assert {"87 + 6 %", "93 %"} <= written(chart, appliances())


def test_the_floor_plan_names_lines_and_tasks_in_full():
    assert {"Toaster in", "Toaster out", "Kettle:3 Switch, Kettle:2 Element"} <= written(FloorPlan, appliances())


def test_a_very_long_name_gives_way_to_in_and_out():
    texts = written(FloorPlan, rename_line(appliances(), "Toaster", "Toaster " * 10 + "line"))
    assert {text.split("… ")[-1] for text in texts} >= {"in", "out"}


def test_the_gantt_chart_says_in_full_where_a_shared_operator_works():
    assert "multi-line · Kettle front + Toaster front outside" in " ".join(written(Gantt, appliances()))


def test_with_buffers_nobody_is_said_to_hold_the_line():
    chart = Playing(simulate(in_a_row(6, 12, 3, cycle=10), Trial(100, buffer=4)))
    chart.show_time(10.6)
    texts = [*drawn(chart).written, *(words for *_, words in chart._legend(LIGHT))]
    assert "! others wait" in texts
    assert any("the next position is starved" in text for text in texts)
    assert not any("holds the line" in text for text in texts)


def test_the_first_page_warns_of_a_line_without_variation(tmp_path):
    planner.report(appliances(0, 15), tmp_path / "out.pdf")
    assert "no variation is set for line Kettle" in " ".join(
        PdfReader(tmp_path / "out.pdf").pages[0].extract_text().split()
    )


@pytest.fixture(scope="module")
def dryer_pages(qapp, tmp_path_factory):
    own, path = dryer_and_mixer(), tmp_path_factory.mktemp("dryer") / "report.pdf"
    export_pdf(path, Contents(evaluate(own, own.balance), ""))
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_the_first_page_has_whole_captions_one_figure_for_the_output_and_the_whole_u(dryer_pages):
    first = dryer_pages[0]
    made = re.search(r"Hair dryer makes ([\d.]+) units", first)[1]
    assert f"{made} / 700 units Line Hair dryer: Simulated / demand a shift" in first
    assert all(f"Position {n}" in first for n in range(1, 5))
    assert "… Hair dryer" not in first


def test_a_shared_operator_ends_at_one_time_everywhere(dryer_pages):
    own, sheet = dryer_and_mixer(), next(text for text in dryer_pages if "Work sheet · Line balance S5" in text)
    evaluation = evaluate(own, own.balance)
    assert "Ends at 40 s" in Gantt(evaluation).station_tip(evaluation.timing.by_number[5])
    assert all(words in sheet for words in (" 40 s", "scaled to the cycle of line Hand mixer"))
    assert any("S5 to that of line Hand mixer" in text for text in dryer_pages)


def test_a_work_sheets_plan_tells_the_lines_apart(dryer_pages):
    sheet = next(text for text in dryer_pages if "Work sheet · Line balance S1" in text)
    assert (sheet.count("Hand mixer"), "H…" in sheet) == (2, False)


@pytest.mark.parametrize("chart", [Gantt, FloorPlan])
def test_ids_that_no_other_line_has_go_without_its_name_and_rounded_loads_add_up(chart):
    texts = " ".join(written(chart, dryer_and_mixer()))
    assert ("D1 Place housing" in texts, "dryer:" in texts, "83 + 9 %" in texts) == (True, False, True)

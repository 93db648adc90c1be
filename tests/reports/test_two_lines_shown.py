"""Two U-lines with a shared operator, on the charts and in the report."""

import pytest
from pypdf import PdfReader

import planner
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.playing import Playing
from planner.charts.theme import LIGHT
from planner.model.edits import rename_line
from planner.model.evaluation import evaluate
from planner.study.simulation.running import Trial, simulate
from tests.reports.test_charts import drawn
from tests.study.test_simulation import in_a_row
from tests.two_lines import appliances

pytestmark = pytest.mark.usefixtures("qapp")


def written(chart, own):
    return drawn(chart(evaluate(own, own.balance))).written.keys()


@pytest.mark.parametrize("chart", [Gantt, FloorPlan])
def test_a_load_shows_its_walking(chart):
    assert {"87 + 7 %", "93 %"} <= written(chart, appliances())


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

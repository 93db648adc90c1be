"""A number beside a bar is the number of that bar."""

from xml.etree import ElementTree

import pytest

from planner.charts.bars import SLOWEST
from planner.charts.gantt import Gantt
from planner.model.evaluation import evaluate
from planner.model.numbers import percent
from planner.model.schedule import work_in
from planner.reports.export import export_chart
from tests.projects import balance, line, project, sample, task

pytestmark = pytest.mark.usefixtures("qapp")


def labels(chart, tmp_path):
    export_chart(tmp_path / "chart.svg", chart)
    return [
        own.text for own in ElementTree.parse(tmp_path / "chart.svg").iter() if own.tag.endswith("text") and own.text
    ]


@pytest.fixture
def cabin():
    own = sample("tractor-cabin-paper")
    return evaluate(own, own.balance)


def test_the_percentage_is_of_the_model_drawn(cabin, tmp_path):
    for model in cabin.project.lines[0].models:
        slots = cabin.timing.timeline({cabin.project.lines[0].id: model.id})
        shown = [text for text in labels(Gantt(cabin, model.id), tmp_path) if text.endswith("%")]
        assert shown == [f"{percent(work_in(slots, station))} %" for station in cabin.stations]


def test_every_station_is_drawn_with_its_own_slowest_model(cabin):
    slots = cabin.timing.timeline()
    assert [slots[s.jobs[-1].key].end for s in cabin.stations] == [cabin.timing.finish(s) for s in cabin.stations]


def test_a_station_that_overruns_by_waiting_says_so(tmp_path):
    tasks = task("a", 1), task("b", 10, "a")
    own = project(line(10, *tasks), layout="two-sided", time_unit="s", balance=balance("I a 1 1 L", "I b 2 1 R"))
    shown = labels(Gantt(evaluate(own, own.balance), SLOWEST), tmp_path)
    assert ("1 s over" in shown, "100 %" in shown) == (True, False)

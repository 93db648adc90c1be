"""Charts of copies, crews, simultaneous tasks, walking and station limits."""

from itertools import combinations

import pytest
from PySide6.QtCore import QPointF, QSizeF

from planner.charts.changes import ChangeChart
from planner.charts.chart import Marks
from planner.charts.floor_geometry import Operator
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.loads import LoadChart
from planner.model.change_order import change_order
from planner.model.evaluation import evaluate
from planner.model.project import TaskKey, replace
from tests.projects import balance, line, project, task
from tests.reports.manned import crossover, crowded, lifting, sewing
from tests.reports.test_charts import BALANCE_CHARTS, drawn, kettle

pytestmark = pytest.mark.usefixtures("qapp")


def tip_at(chart, x, y):
    return chart.spot_at(QPointF(x, y), Marks()).tip


def test_a_station_with_copies_has_its_own_scale_and_squeezes_no_other():
    chart = Gantt(sewing())
    assert {"S2 ×3", "3 × 60 = 180 s", "90 %", "83 %"} <= drawn(chart).written.keys()
    assert chart.extent.width() < 1.05
    assert chart.where(TaskKey("I", "c")).right() == pytest.approx(162 / 180)
    assert "From 120 to 162 s" in tip_at(chart, 0.8, 1.5)
    assert "Load per operator: 54 of 60 s (90 %)" in tip_at(chart, 0.95, 1.5)


def test_a_task_dropped_on_a_station_with_copies_takes_the_turn_under_the_pointer():
    chart, marks = Gantt(sewing()), Marks(dragged=TaskKey("I", "d"))
    assert [chart.spot_at(QPointF(x, 1.5), marks).turn for x in (0.1, 0.6, 0.85, 0.95)] == [0, 1, 2, None]


@pytest.mark.parametrize(("evaluation", "words"), [(sewing(2), "42 s over"), (crossover(78), "2 s over")])
def test_an_overrun_is_counted_from_all_cycles_and_with_the_walk_back(evaluation, words):
    assert words in drawn(Gantt(evaluation)).written
    assert words in drawn(ChangeChart(change_order(evaluation, evaluation))).written


def test_both_walks_are_explained():
    chart = Gantt(crossover())
    assert "walking" in drawn(chart).written
    assert tip_at(chart, 0.32, 0.5) == "Walking 5 s to back, for task c"
    assert tip_at(chart, 0.78, 0.5) == "Walking 5 s back to front, for task a"
    assert "Walking: 10 s" in tip_at(chart, 0.9, 0.5)


def test_a_joint_start_is_marked_and_is_the_reason_for_a_wait():
    chart = Gantt(lifting())
    assert {"S1", "S2", "S3", "▶ start together"} <= drawn(chart).written.keys()
    assert "Starts together with task hold at S3" in tip_at(chart, 0.5, 0.5)
    assert tip_at(chart, 0.1, 2.5).endswith("waits for task a at station 1, so as to start together with task up")


@pytest.mark.parametrize("chart", [Gantt, LoadChart])
@pytest.mark.parametrize("example", [sewing, crossover, lifting, crowded])
def test_every_task_is_found_where_it_is_drawn(chart, example):
    evaluation = example()
    shown = chart(evaluation)
    assert all(shown.spot_at(shown.where(key).center(), Marks()).task == key for key in evaluation.timing.jobs)


@pytest.mark.parametrize("chart", BALANCE_CHARTS)
def test_a_plain_balance_shows_none_of_it(chart):
    written = " ".join(drawn(chart(evaluate(kettle(), balance("I a 1 1", "I b 2 2", "I c 2 2")))).written)
    assert [word for word in ("walk", "×", "copies", "together", "limit") if word in written] == []


def test_loads_are_per_operator_with_walking_on_top():
    assert {"54 s", "S2 ×3"} <= drawn(LoadChart(sewing())).written.keys()
    canvas = drawn(LoadChart(crossover()))
    assert 0 < canvas.y(-0.8) - canvas.written["80 s"][1] < 10


@pytest.mark.parametrize(("limit", "height"), [(10, 0.9), (6, 1.5), (0, 1)])
def test_a_burden_is_stacked_against_its_limit_whatever_the_copies(limit, height):
    chart = LoadChart(sewing(limit=limit), burden="strain")
    assert {"9", str(limit), "limit of strain at a station"} <= drawn(chart).written.keys()
    assert chart.where(TaskKey("I", "c")).top() == pytest.approx(-height)
    assert f"strain: 9 of at most {limit}" in tip_at(chart, 1.5, -height - 0.05)


def test_a_burden_needs_no_limit():
    assert {"1.5", "shelf has no limit"} <= drawn(LoadChart(sewing(), burden="shelf")).written.keys()


@pytest.mark.parametrize("room", [QSizeF(1026, 482), QSizeF(300, 300)])
@pytest.mark.parametrize("example", [sewing, crossover, lifting, crowded])
def test_every_operator_has_a_card_of_their_own_at_their_workpieces(example, room):
    evaluation = example()
    chart = FloorPlan(evaluation, room)
    cards = chart.geometry.cards
    assert len(cards) == evaluation.figures.stations
    assert not any(one.intersects(other) for one, other in combinations(cards.values(), 2))
    for operator, card in cards.items():
        assert chart.extent.contains(card)
        assert chart.spot_at(card.center(), Marks()).station == operator.station
        for job in evaluation.timing.by_number[operator.station].jobs:
            piece = chart.geometry.workpiece(job.workpiece, operator.copy)
            assert piece.left() < card.center().x() < piece.right()


def test_copies_stand_side_by_side_each_at_a_workpiece():
    chart = FloorPlan(sewing())
    assert {"S2 (1/3)", "S2 (3/3)", "90 %"} <= drawn(chart).written.keys()
    assert len({chart.geometry.cards[Operator(2, copy)].top() for copy in range(3)}) == 1
    assert len({chart.geometry.workpiece((2, 0, None), copy).left() for copy in range(3)}) == 3


def test_a_card_says_how_many_tasks_it_leaves_out():
    own = project(line(200, *(task(f"t{n}", 1) for n in range(150))))
    chart = FloorPlan(evaluate(own, balance(*(f"I t{n} 1 1" for n in range(150)))), QSizeF(1026, 200))
    words = " ".join(drawn(chart).written).replace(",", "").split()
    shown = sum(word[0] == "t" and word[1:].isdigit() for word in words)
    assert f"+{150 - shown}" in words
    assert chart.spot_at(chart.where(TaskKey("I", "t0")).center(), Marks()).tip.endswith("and 130 more")


@pytest.mark.parametrize("chart", BALANCE_CHARTS)
@pytest.mark.parametrize("example", [lifting, crowded])
def test_a_balance_for_another_layout_is_still_drawn(chart, example):
    was = example()
    assert any(
        "!" in text for text in drawn(chart(evaluate(replace(was.project, layout="two-sided"), was.balance))).written
    )


def test_a_change_of_copies_is_drawn():
    chart = ChangeChart(change_order(sewing(2), sewing(3)), only_changed=True)
    assert {"before ×2", "after ×3", "+1 copy", "162 s"} <= drawn(chart).written.keys()
    assert "After: from 120 to 162 s" in tip_at(chart, 0.8, 0.7)


def test_too_many_copies_are_the_fault_of_the_station_and_not_of_its_tasks():
    assert {"S2 ×6 !", "b", "c"} <= drawn(Gantt(sewing(6))).written.keys()

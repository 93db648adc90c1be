"""What the charts write, and where, at the size that the window gives them."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from planner.charts.canvas import Canvas
from planner.charts.changes import ChangeChart
from planner.charts.chart import Marks, Spot
from planner.charts.floor_plan import FloorPlan
from planner.charts.gantt import Gantt
from planner.charts.loads import LoadChart
from planner.charts.sweeps import EFFICIENCY, HeatMap
from planner.charts.theme import LIGHT
from planner.model.change_order import change_order
from planner.model.evaluation import evaluate
from planner.model.project import TaskKey, replace
from planner.solver.control.run import Settings
from planner.study.sweep import Range, Sweep
from tests.projects import balance, line, project, task

pytestmark = pytest.mark.usefixtures("qapp")
FRAME = QRectF(0, 0, 1050, 520)
BALANCE_CHARTS = [Gantt, LoadChart, FloorPlan]


class Recorder(Canvas):
    """Keeps the place of each text that was written in full."""

    def text(self, x, y, text, *args, **more):
        width = super().text(x, y, text, *args, **more)
        if width == super().text(x, y, text, *args, **more | {"room": 2000}):
            self.written[text] = (x, y)
        return width


def drawn(chart, marks=None):
    image, plot = QImage(FRAME.size().toSize(), QImage.Format.Format_RGB32), FRAME.marginsRemoved(chart.margins)
    with QPainter(image) as painter:
        canvas = Recorder(painter, FRAME, plot, chart.first_window(plot.size()), LIGHT)
        canvas.written = {}
        chart.paint(canvas, marks or Marks())
    return canvas


def kettle():
    tasks = task("a", 58, name="Fit lid"), task("b", 30.4375), task("c", 20)
    return project(line("62.4375", *tasks), time_unit="s")


@pytest.mark.parametrize("chart", BALANCE_CHARTS)
def test_names_are_whole_and_times_are_brief(chart):
    plan = balance("I a 1 1", "I b 2 2", "I c 2 2").with_names({1: "OP30 Roof lining and seals"})
    written = drawn(chart(evaluate(kettle(), plan))).written
    assert {"OP30 Roof lining and seals", "S2", "a Fit lid"} <= written.keys()
    assert not any("4375" in text for text in written)


@pytest.mark.parametrize("chart", BALANCE_CHARTS)
@pytest.mark.parametrize("rows", [(), ("I a 1 1",)])
def test_a_task_with_no_station_can_be_dragged_over_a_chart(chart, rows):
    waiting, shown = TaskKey("I", "c"), chart(evaluate(kettle(), balance(*rows)))
    marks = Marks(frozenset({waiting}), dragged=waiting, target=Spot(None, 1, 1, 1), objections={1: ""})
    assert any("✓" in text for text in drawn(shown, marks).written) == bool(rows)
    assert shown.where(waiting) is None
    if rows:
        assert shown.spot_at(shown.where(TaskKey("I", "a")).center(), marks).station == 1


def test_a_total_sits_on_its_own_bar():
    canvas = drawn(LoadChart(evaluate(kettle(), balance("I a 1 1", "I b 2 2", "I c 2 2"))))
    for text, load in (("58 s", 58), ("50.4 s", 50.4375)):
        assert 0 < canvas.y(-load / 62.4375) - canvas.written[text][1] < 10


@pytest.mark.parametrize("length", [4, 20, 200])
def test_a_floor_plan_fills_its_room_legibly(length):
    own = project(line(1, *(task(str(n), 1) for n in range(length))))
    chart = FloorPlan(evaluate(own, balance(*(f"I {n} {n + 1} {n + 1}" for n in range(length)))))
    canvas = drawn(chart)
    assert canvas.x_scale >= 0.8
    across, down = chart.extent.width() / canvas.window.width(), chart.extent.height() / canvas.window.height()
    assert across <= 1 + 1e-9
    assert max(across, down) > 0.95
    cards = [chart.where(key) for key, _ in own.tasks()]
    assert [chart.spot_at(card.center(), Marks()).station for card in cards] == list(range(1, length + 1))
    assert all(any(window.contains(card) for window, _ in chart.pages(688, 950)) for card in cards)


@pytest.mark.usefixtures("compiled")
def test_a_heat_map_has_numbers_in_narrow_cells_and_on_its_scale():
    own = project(line(10, task("a", 10)), line(10, task("a", 10), name="II"))
    sweep = Sweep(own, [Range.parse(0, "10:45:1"), Range.parse(1, "10:11:1")])
    sweep.run(Settings(method="rules"))
    canvas = drawn(HeatMap(sweep, EFFICIENCY))
    inside = [text for text, (x, y) in canvas.written.items() if canvas.plot.contains(QPointF(x, y))]
    assert (canvas.x_scale < 30, len(inside) > 10, "100 %" in canvas.written) == (True, True, True)


def test_before_and_after_share_one_scale():
    own = project(line(100, task("a", 40), task("b", 40), task("c", 40)), time_unit="s")
    was = replace(balance("I a 1 1", "I b 1 1", "I c 3 3"), cycle_times={"I": Decimal(75)})
    now = replace(balance("I a 1 1", "I b 2 2", "I c 3 3"), cycle_times={"I": Decimal(50)})
    order = change_order(evaluate(own, was), evaluate(own, now))
    chart = ChangeChart(order)
    written = drawn(chart).written
    assert {"cycle time before 75 s", "cycle time after 50 s", "out: b", "in: b", "opened"} <= written.keys()
    assert not any("!" in text or "over" in text for text in written), "the past overran, and is not flagged"
    area = chart.where(TaskKey("I", "a"))
    for height in (0.25, 0.7):
        assert chart.spot_at(QPointF(area.right() - 0.01, height), Marks()).task == TaskKey("I", "a")
    assert "Moved out: to S2" in chart.spot_at(QPointF(area.right() + 0.01, 0.25), Marks()).tip
    assert ("S3" in written, "S3" in drawn(ChangeChart(order, only_changed=True)).written) == (True, False)

"""What must be readable at a glance on a chart or a wall."""

import datetime

import pytest
from PySide6.QtCore import QSizeF

from planner.charts.canvas import SMALL, text_width
from planner.charts.chart import Marks
from planner.charts.floor_plan import FloorPlan
from planner.charts.labels import _fitted, multiple_text, wrapped
from planner.model.evaluation import evaluate
from planner.model.project import TaskKey
from planner.reports.contents import Contents
from planner.reports.work_sheet import work_sheets
from tests.projects import balance, line, project, task
from tests.reports.manned import sewing
from tests.reports.test_charts import drawn
from tests.reports.test_workers_shown import covered
from tests.study.test_training import drills

pytestmark = pytest.mark.usefixtures("qapp")
TODAY = datetime.date(2026, 1, 1)


def test_a_unit_stays_with_its_number():
    assert wrapped("W1 takes 24.5 s", text_width("W1 takes 24.5") + 1) == ["W1 takes", "24.5 s"]


def test_a_bar_cuts_a_long_word_short_and_does_not_break_it():
    lines, _ = _fitted("", "6", "6", "Fit counterweight", int(text_width("counterweig", SMALL)), 80, False)
    assert lines[-1].startswith("counter")
    assert lines[-1].endswith("…")


def test_rounded_figures_are_equal_only_if_they_multiply_out():
    assert [multiple_text(2, each, drills()) for each in (65.5, 65.666)] == ["2 × 65.5 = 131 s", "2 × 65.7 ≈ 131.3 s"]


def test_a_copy_leads_with_its_own_time_and_turn():
    _, copied, _ = work_sheets(Contents(sewing(), ""), TODAY)
    assert copied.figures[:2] == [("Time allowed per unit", "180 s"), ("Your turn", "1 in 3")]
    assert copied.place.endswith("Take every third unit")


def test_a_work_sheet_says_where_its_last_worker_went():
    assert ("Here before", "W2 (to S1)") in list(work_sheets(covered(), TODAY))[1].supplies


def test_a_cramped_floor_plan_still_names_tasks():
    plan = FloorPlan(evaluate(drills(), drills().balance), QSizeF(700, 60))
    assert "20 Solder" in drawn(plan).written
    assert "Task 20 Solder" in plan.spot_at(plan.where(TaskKey("I", "20")).center(), Marks()).tip


def test_a_tall_page_goes_to_the_names_of_tasks_before_larger_cards():
    tasks = [task(str(n), 1, name=f"Fit part {n}") for n in range(18)]
    plan = balance(*(f"I {n} {n // 3 + 1} {n // 3 + 1}" for n in range(18)))
    chart = FloorPlan(evaluate(project(line(3, *tasks)), plan), QSizeF(676, 600))
    assert "0 Fit part 0" in drawn(chart).written
    ((_, height),) = chart.pages(688, 950)
    assert 450 < height < 650

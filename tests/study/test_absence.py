import threading
from dataclasses import replace
from decimal import Decimal

import pytest

from planner.model.continuity import succeeding
from planner.model.project import StationSetup, Worker
from planner.model.project import replace as replace_in
from planner.model.workers import with_absent
from planner.sheets.datasheet import cell_text
from planner.solver.control.run import Settings
from planner.study.absence import Loss, covers, losses, sole_skills
from planner.study.absence_sheets import cover_outcome, cover_title, covers_sheet, losses_sheet, moves_text, posts_text
from tests.projects import balance, line, project, task

SETTINGS = Settings(time_limit=60)


def staffed(spare_pace=100):
    """W3 is spare, and only W1 and W2 can do task d."""
    tasks = task("a", 4), task("b", 2, "a"), task("c", 2, "b"), task("d", 4, "c", worker_paces={"W3": Decimal(0)})
    stored = balance("I a 1 1", "I b 1 1", "I c 2 2", "I d 2 2").with_names({1: "OP10", 2: "OP20"})
    workers = Worker("W1"), Worker("W2"), Worker("W3", Decimal(spare_pace))
    return project(
        line(8, *tasks), balance=stored.with_workers({1: ("W1",), 2: ("W2",)}), workers=workers, time_unit="s"
    )


def test_a_cover_that_moves_no_task_and_keeps_the_cycle_is_the_only_one(compiled):
    (cover,) = covers(with_absent(staffed(), ["W2"]), SETTINGS)
    assert posts_text(cover.result.evaluation) == "W3 takes OP10; W1 moves from OP10 to OP20"
    assert (cover_title(cover), cover_outcome(cover)) == ("No task moved", "Cycle time 8 s, as planned")


@pytest.mark.parametrize(
    ("found", "kept"), [("BA", "AB"), ("BC", "CB"), ("CA", "AC"), ("B", "B"), ("CBA", "ABC"), ("DC", "DC"), ("", "")]
)
def test_whoever_stays_at_a_station_with_copies_keeps_their_turn(found, kept):
    old, new = (balance("I a 1 1").with_workers({1: tuple(names)}) for names in ("AB", found))
    assert succeeding(old, new).setups[1].workers == tuple(kept)


def test_a_cover_says_which_station_loses_an_operator(compiled):
    stored = replace_in(balance("I a 1 1"), stations=(StationSetup(1, copies=2, workers=("W1", "W2")),))
    own = project(line(4, task("a", 8), max_copies=2), balance=stored, workers=(Worker("W1"), Worker("W2")))
    (cover,) = covers(with_absent(own, ["W2"]), SETTINGS)
    assert moves_text(cover.result.evaluation) == "S1 goes from 2 to 1 operator"


def test_a_slow_stand_in_costs_cycle_time_until_a_task_moves(compiled):
    sheet = covers_sheet(covers(with_absent(staffed(50), ["W1"]), SETTINGS))
    assert [row[:4] for row in sheet.rows] == [
        ("No task moved", 12, "no", "proved"),
        ("1 task moved", 8, "yes", "proved"),
    ]


def test_a_cover_that_misses_the_plan_by_a_hair_is_not_rounded_to_it(compiled):
    found = covers(with_absent(staffed("74.999"), ["W1"]), SETTINGS)
    assert [cell_text(value) for value in covers_sheet(found).rows[0][1:3]] == ["8.0003", "no"]
    assert cover_outcome(found[0]).startswith("Cycle time 8.0003 s, slower than planned")


def test_with_nobody_to_do_a_task_there_is_a_reason_and_no_cover(compiled):
    (cover,) = covers(with_absent(staffed(), ["W1", "W2"]), SETTINGS)
    assert not cover.keeps_cycle
    assert "task d" in cover_outcome(cover)


def test_the_only_one_who_can_do_a_task_is_the_hardest_to_replace(compiled):
    today = with_absent(staffed(), ["W1"])
    assert list(sole_skills(today)) == ["W2"]
    sheet = losses_sheet(losses(today, SETTINGS)).only(
        "Absent", "Change from 6 s (%)", "Status", "Tasks only they can do"
    )
    assert sheet.rows == [
        ("Nobody more", None, "proved", ""),
        ("W2", None, "no balance", "d"),
        ("W3", 100, "proved", ""),
    ]


def test_a_change_is_proved_only_if_both_its_cycles_are(compiled):
    today, other, *_ = losses(staffed(50), SETTINGS)
    open_today = Loss(None, replace(today.result, lower_bound=Decimal(5)))
    sheet = losses_sheet([open_today, other]).only("Status", "Lower bound")
    assert sheet.rows == [("not proved", 5), ("cycle proved, change not", None)]


def test_a_stopped_study_tries_nobody_more(compiled):
    stop = threading.Event()
    found = losses(staffed(), Settings(time_limit=60, stop=stop), lambda done, _: done > 1 and stop.set())
    assert [loss.worker for loss in found] == [None, "W1"]

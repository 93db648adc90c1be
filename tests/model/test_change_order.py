import random
from decimal import Decimal
from itertools import combinations

import pytest

from planner.model.change_order import as_it_ran, change_order
from planner.model.evaluation import evaluate
from planner.model.project import Alternative, Demand, Pin, Resources, TaskKey, replace
from planner.sheets.change_sheets import change_figures, change_rows_tasks, change_sheet
from planner.sheets.datasheet import cell_text
from tests.projects import balance, line, project, task


def order_of(old, was, new, now):
    return change_order(evaluate(old, was), evaluate(new, now))


def words(order):
    return [(station, change, own, detail) for station, change, own, _, detail in change_sheet(order).rows]


def test_the_same_balance_changes_nothing():
    own, plan = project(line(10, task("a", 4), task("b", 4))), balance("I a 1 1", "I b 2 2")
    order = order_of(own, plan, own, plan)
    assert (order.changed, change_sheet(order).rows) == (False, [])


def test_each_change_is_told_at_its_station_in_plain_words():
    old = project(line(30, task("a", 12), task("b", 4), task("c", 3), task("gone", 1)), time_unit="s")
    new = project(line(30, task("a", 14), task("b", 4), task("c", 3), task("new", 2)), time_unit="s")
    was = balance("I a 1 1", "I gone 1 1", "I b 2 2", "I c 2 2").with_names({1: "OP10", 2: "OP20"})
    now = balance("I a 1 1", "I b 1 1", "I c 3 2", "I new 3 2").with_names({1: "OP10"})
    order = order_of(old, was, new, now)
    assert words(order) == [
        ("OP10", "Removed", "gone", "took 1 s; was step 2"),
        ("OP10", "Retimed", "a", "took 12 s; now takes 14 s"),
        ("OP10", "Moved in", "b", "from OP20, as step 2"),
        ("S3", "Station opened", None, "at position 2"),
        ("S3", "Moved in", "c", "from OP20, as step 1"),
        ("S3", "Added", "new", "takes 2 s; as step 2"),
        ("OP20", "Station closed", None, "at position 2"),
        ("OP20", "Moved out", "b", "to OP10"),
        ("OP20", "Moved out", "c", "to S3"),
    ]
    assert change_rows_tasks(order) == [row[2] and TaskKey("I", row[2]) for row in words(order)]


def test_a_small_retiming_is_not_rounded_away():
    plan = balance("I a 1 1")
    order = order_of(project(line(30, task("a", 12.01))), plan, project(line(30, task("a", 12.02))), plan)
    assert words(order)[0][3] == "took 12.01; now takes 12.02"


@pytest.mark.parametrize("seed", range(20))
def test_the_fewest_tasks_are_called_reordered(seed):
    names = list("abcdef")
    shuffled = random.Random(seed).sample(names, len(names))
    own = project(line(10, *(task(name, 1) for name in names)))
    was, now = (balance(*(f"I {name} 1 1" for name in turns)) for turns in (names, shuffled))
    marked = {change.key.task for change in order_of(own, was, own, now).stations[0].tasks}
    most = max(n for n in range(7) for kept in combinations(shuffled, n) if list(kept) == sorted(kept))
    rest = [name for name in shuffled if name not in marked]
    assert (rest, len(rest)) == (sorted(rest), most)


def test_equipment_and_assistants_are_followed_from_station_to_station():
    ways = (Alternative(Decimal(2), "Press", True), Alternative(Decimal(3)))
    own = project(line(10, task("a", None, alternatives=ways), task("b", None, alternatives=ways)))
    plain = balance("I a 1 1", "I b 2 2")

    def pressing(name):
        rows = (replace(a, equipment="Press", assistant=True) if a.task == name else a for a in plain.assignments)
        return replace(plain, assignments=tuple(rows))

    rows = change_sheet(order_of(own, pressing("a"), own, pressing("b"))).rows
    assert [(row[0], row[1], *row[3:]) for row in rows if row[2] is None] == [
        ("S1", "Equipment out", "Press", "to S2"),
        ("S1", "Assistant out", None, "to S2"),
        ("S2", "Equipment in", "Press", "from S1"),
        ("S2", "Assistant in", None, "from S1"),
    ]
    assert ("S1", "Re-equipped", "a", "Press and assistant → by hand") in words(
        order_of(own, pressing("a"), own, plain)
    )
    assert ("S1", "Equipment out", None, "no longer needed") in words(order_of(own, pressing("a"), own, plain))
    assert ("S1", "Equipment in", None, "new to the line") in words(order_of(own, plain, own, pressing("a")))


def test_figures_are_compared_with_signs():
    demand = Demand(Decimal(400), Decimal(480))
    tasks = task("a", 60), task("b", 60)
    own = project(line(120, *tasks, demand=demand), time_unit="s", resources=Resources(Decimal("10.25")))
    faster = replace(balance("I a 1 1", "I b 2 2"), cycle_times={"I": Decimal("62.4375")})
    sheet = change_figures(order_of(own, balance("I a 1 1", "I b 1 1"), own, faster))
    assert [tuple(map(cell_text, row)) for row in sheet.rows] == [
        ("Operators", "1", "2", "+1"),
        ("Positions", "1", "2", "+1"),
        ("Cycle time (s)", "120", "62.4", "-57.6"),
        ("Efficiency (%)", "100", "96.1", "-3.9"),
        ("Output per shift (units)", "240", "461", "+221"),
        ("Cost", "10.25", "20.5", "+10.25"),
        ("Tasks that change operator", "", "1", ""),
        ("Operators affected", "", "2", ""),
        ("Tasks moved to a new place", "", "1", ""),
    ]


def test_a_new_pin_does_not_make_the_past_invalid():
    pinned = line(10, task("a", 4), task("b", 4, pin=Pin(2)), apart=(("a", "b"),))
    assert as_it_ran(project(pinned, previous_balance=balance("I a 1 1", "I b 1 1"))).valid


def test_a_change_of_copies_is_a_change_and_brings_equipment_and_assistants():
    way = Alternative(Decimal(25), "press", assistant=True)
    own, plan = project(line(10, task("a", None, alternatives=(way,)), max_copies=3)), balance("I a 1 1")
    plan = replace(plan, assignments=(replace(plan.assignments[0], equipment="press", assistant=True),))
    order = order_of(own, plan, own, plan.with_copies({1: 3}))
    assert order.changed
    assert [row[1:] for row in change_sheet(order).rows] == [
        ("Copies added", None, None, "had 1 operator; now has 3"),
        ("Equipment in", None, "2 × press", "new to the line"),
        ("Assistant in", None, "2 × assistant", "new to the line"),
    ]
    assert change_figures(order).rows[0] == ("Operators", 1, 3, 2)
    assert words(order_of(own, plan.with_copies({1: 3}), own, plan))[0][1] == "Copies removed"


def test_the_previous_balance_walked_too():
    was = balance("I a 1 1 front inside", "I b 1 1 back inside")
    own = project(line(20, task("a", 4), task("b", 4)), layout="u", walking_time=Decimal(2), previous_balance=was)
    order = change_order(as_it_ran(own), evaluate(own, balance("I a 1 1 front inside", "I b 1 1 front inside")))
    assert ("Walking per cycle", 4, 0, -4) in change_figures(order).rows

from decimal import Decimal

import pytest

from planner.model.project import Alternative, Model, replace
from planner.model.updating import FIELDS, updated
from planner.sheets.differences import differences
from tests.projects import line, project, task
from tests.random_projects import random_project

OWN = project(
    line(9, task("1", 30, name="Fit"), task("2", 6, "1", name="Screw"), task("3", 3, "2", name="Pack")), time_unit="s"
)


def rows(own):
    return [(t.id, t.time, t.predecessors) for _, t in own.tasks()]


@pytest.mark.parametrize("seed", range(20))
def test_a_table_that_agrees_changes_nothing(seed):
    own = random_project(seed, 8)
    for given in (FIELDS, {"id"}):
        assert differences(own, updated(own, own, "I", given, keep_missing=False)).rows == []


def test_times_are_converted_and_links_outlive_a_table_without_any():
    table = project(line(None, task("1", 0.25), task("3", 0.05)), time_unit="min")
    assert rows(updated(OWN, table, "I", {"id"}, keep_missing=False)) == [("1", 15, ()), ("3", 3, ("1",))]


def test_a_task_that_the_table_lacks_can_be_kept_with_its_links():
    table = project(line(None, task("1", 30), task("3", 3, "1")))
    after = updated(OWN, table, "I", {"id", "predecessors"}, keep_missing=True)
    assert rows(after) == [("1", 30, ()), ("2", 6, ("1",)), ("3", 3, ("1", "2"))]


def test_a_table_without_ids_is_matched_by_name():
    names = ["Clean", "Fit", "Screw", "Pack"]
    table = project(line(None, *(task(str(n), n, name=name) for n, name in enumerate(names, start=1))))
    after = updated(OWN, table, "I", {"name"}, keep_missing=False)
    assert [(t.id, t.name, t.time) for _, t in after.tasks()] == [
        ("1", "Fit", 2),
        ("2", "Screw", 3),
        ("3", "Pack", 4),
        ("4", "Clean", 1),
    ]


def test_equipment_and_shares_outlive_a_table_that_has_neither():
    ways = Alternative(Decimal(5)), Alternative(Decimal(2), "drill")
    own = project(line(9, task("1", None, alternatives=ways), models=(Model("A", Decimal(3)), Model("B"))))
    table = project(line(None, task("1", {"A": 6, "C": 7}), models=(Model("A"), Model("C"))))
    after = updated(own, table, "I", {"id"}, keep_missing=False).lines[0]
    assert after.models == (Model("A", Decimal(3)), Model("C"))
    assert after.tasks[0].ways == (replace(ways[0], time={"A": 6, "C": 7}), ways[1])


def test_the_differences_say_that_an_added_task_is_not_linked():
    table = project(line(None, *OWN.lines[0].tasks, task("4", 2)))
    added, links = differences(OWN, updated(OWN, table, "I", {"id"}, keep_missing=False)).rows
    assert (added[2], links[4]) == ("Added", "No predecessor and no successor")


def test_copies_burdens_and_lists_change_only_where_the_table_has_them():
    burdens = {"strain": Decimal(2), "shelf": Decimal(1)}
    tasks = task("1", 30, max_copies=4, burdens=burdens), task("2", 6), task("3", 3)
    own = project(line(9, *tasks, simultaneous=(("2", "3"),)), station_limits={"strain": Decimal(5)})
    plain = project(line(None, task("1", 30), task("2", 6), task("3", 3)))
    assert updated(own, plain, "I", FIELDS, keep_missing=False) == own
    assert updated(own, plain, "I", {"id", "max_copies"}, keep_missing=False).most_copies == 1
    table = project(line(None, task("1", 30, max_copies=5, burdens={"strain": Decimal(4)})))
    after = updated(own, table, "I", {"id", "burdens"}, keep_missing=True)
    first = after.lines[0].tasks[0]
    assert (first.max_copies, first.burdens) == (5, {"strain": 4, "shelf": 1})
    assert [row[2:] for row in differences(own, after).rows[:2]] == [
        ("Burden “strain”", "2", "4"),
        ("Copies", "4", "5"),
    ]

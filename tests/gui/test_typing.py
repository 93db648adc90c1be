"""Nothing that is typed is lost or misread."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QEvent, QLocale, QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

import planner
from planner.gui import filing
from planner.gui.widgets import bring_into_view
from planner.model.project import Demand, replace
from tests.projects import balance, line, project, sample, task

THREE = project(line(5000, task("a", 3, name="Fit"), task("b", 2, name="Screw"), task("c", 1, name="Pack")))
IN_DEMAND = project(line(30, task("a", 0.1), demand=Demand(Decimal(900), Decimal(480), Decimal(30))), time_unit="s")
ID, NAME, TIME, PREDECESSORS = range(4)


@pytest.fixture
def user(user):
    user.start_from(THREE)
    user.window.go_to(user.window.editor.table)
    return user


def times(user):
    return {own.id: own.time for own in user.document.project.lines[0].tasks}


def test_the_highlight_stays_on_its_task_through_sorting(user):
    user.click_cell(0, ID)
    user.grid.sortByColumn(TIME, Qt.SortOrder.AscendingOrder)
    assert [index.row() for index in user.grid.selectedIndexes()] == [2]
    user.press("Del")
    assert list(times(user)) == ["b", "c"]
    user.press("Del")
    assert list(times(user)) == ["b", "c"]


def test_a_filtered_row_stays_while_it_is_edited(user):
    user.window.editor.search.setText("screw")
    user.click_cell(0, NAME)
    user.type("Bolt\t9\n")
    assert times(user) == {"a": 3, "b": 9, "c": 1}


def test_a_task_added_while_another_is_selected_takes_all_that_is_typed(user):
    user.click_cell(0, NAME)
    user.press("Ctrl+T")
    user.type("Label\t7\ta\n")
    assert (times(user), user.document.project.lines[0].tasks[3].predecessors) == (
        {"a": 3, "b": 2, "c": 1, "1": 7},
        ("a",),
    )


def test_an_export_asks_about_a_refused_cell(user):
    user.click_cell(0, TIME)
    user.type("4o\n")
    user.press("Ctrl+E")
    assert "4o" in user.asked[0]


def test_an_overloaded_line_does_not_claim_to_meet_its_demand(user):
    tasks = task("a", 20), task("b", 20)
    user.start_from(
        replace(IN_DEMAND.with_line(replace(IN_DEMAND.lines[0], tasks=tasks)), balance=balance("I a 1 1", "I b 1 1"))
    )
    assert "⚠ 675 of 900" in [tile.value.text() for tile in user.window.summary.tiles]


def test_keys_typed_ahead_go_to_the_next_cell(user):
    user.click_cell(0, TIME)
    for key, text in [(Qt.Key.Key_5, "5"), (Qt.Key.Key_Return, ""), (Qt.Key.Key_6, "6"), (Qt.Key.Key_Return, "")]:
        event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, text)
        QApplication.sendEvent(QApplication.focusWidget(), event)
    assert times(user) == {"a": 5, "b": 6, "c": 1}


def test_a_refused_cell_keeps_its_reason_is_a_problem_and_holds_up_saving(user, tmp_path):
    user.click_cell(0, TIME)
    user.type("abc\n7\n")
    user.settle()
    assert 'Task a, Time: "abc" is not a number' in user.window.problems.message.text()
    user.will_choose_file(tmp_path / "p.json")
    user.will_answer(filing.CORRECT)
    user.press("Ctrl+S")
    assert ("abc" in user.asked[0], (tmp_path / "p.json").exists()) == (True, False)
    assert (user.grid.currentIndex().row(), user.grid.currentIndex().column()) == (0, TIME)
    user.will_answer(filing.SAVE_WITHOUT)
    assert user.window.filing.save()
    assert planner.load(tmp_path / "p.json").lines[0].tasks[0].time == 3
    user.remedy("Keep the old value")
    assert "abc" not in user.problems


def test_a_refused_field_is_a_problem_too_and_a_refusal_beside_the_table_shows_in_it(user):
    user.enter(user.window.sidebar.lines.cycle, "-4")
    user.click_cell(1, NAME)
    user.window.sidebar.details.start_editing()
    user.type("x\n")
    user.click_cell(0, NAME)
    assert "Cycle time: -4 is negative" in user.problems
    assert user.grid.model().index(1, TIME).data() == "! x"
    assert not user.window.filing.may_discard()


def test_a_predecessor_typed_early_is_linked_when_its_task_arrives(user):
    user.click_cell(0, PREDECESSORS)
    user.type("d\n")
    user.click_cell(3, ID)
    user.type("d\n")
    assert (user.document.project.lines[0].tasks[0].predecessors, len(user.window.workspace.refusals)) == (("d",), 0)


@pytest.mark.parametrize(("system", "time"), [("en_US", 1250), ("de_DE", 1.25), ("fr_FR", 1.25)])
def test_a_comma_is_read_as_the_system_does(user, system, time):
    QLocale.setDefault(QLocale(system))
    user.click_cell(0, TIME)
    user.type("1,250\n")
    assert times(user)["a"] == time


def test_where_the_system_does_not_tell_the_user_is_asked(user):
    QApplication.clipboard().setText("1,250\n2,500\n")
    user.click_cell(0, TIME)
    user.press("Ctrl+V")
    assert times(user) == {"a": 3, "b": 2, "c": 1}
    user.remedy("2500")
    assert times(user) == {"a": 1250, "b": 2500, "c": 1}
    user.enter(user.window.sidebar.lines.cycle, "3,500")
    user.remedy("3500", user.window.sidebar.lines.cycle.complaint.remedies)
    assert user.document.project.lines[0].cycle_time == 3500


def test_costs_switched_off_and_on_are_all_still_there(user):
    user.start_from(sample("resources-8"))
    panel, before = user.window.sidebar.resources, user.document.project
    bring_into_view(panel.enabled)
    user.click(panel.enabled, QPoint(8, 8))
    assert (user.document.project.resources, user.document.for_saving().unused_resources) == (None, before.resources)
    user.click(panel.enabled, QPoint(8, 8))
    assert replace(user.document.project, balance=None) == replace(before, balance=None)


def test_a_typed_cycle_time_keeps_the_shift_and_a_missed_demand_is_told(user):
    user.start_from(IN_DEMAND)
    demand = user.window.sidebar.lines.demand
    assert demand.follow.isChecked()
    user.enter(user.window.sidebar.lines.cycle, "35")
    user.settle()
    assert (user.document.project.lines[0].demand.units, demand.follow.isChecked()) == (900, False)
    assert "771 of 900" in user.problems
    assert "⚠ 771 of 900" in [tile.value.text() for tile in user.window.summary.tiles]
    user.remedy("Use the takt")
    assert (user.document.project.lines[0].cycle_time, user.problems) == (30, "")


def test_a_cycle_time_from_demand_follows_the_time_unit(user):
    user.start_from(IN_DEMAND)
    user.choose(user.window.sidebar.goal.unit, "min")
    assert user.document.project.lines[0].cycle_time == 0.5

"""Copies, crews, simultaneous tasks, walking and station limits, as the window edits them."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from planner.gui.appearance import apply_appearance
from planner.gui.widgets import bring_into_view
from planner.model.project import Goal, TaskKey, replace
from tests.projects import balance, line, project, task

TASKS = task("a", 4), task("b", 3, "a"), task("c", 3), task("d", 5)
PLAIN = project(line(10, *TASKS), balance=balance("I a 1 1", "I b 1 1", "I c 1 1", "I d 2 2"), time_unit="s")
LIFT = project(
    line(10, *TASKS, simultaneous=(("b", "c"),), operators_per_workplace=2),
    balance=balance("I a 1 1", "I b 1 1", "I c 2 1", "I d 3 2"),
)
LONG = project(line(10, task("a", 4), task("b", 26, "a")))


def own_line(user):
    return user.document.project.lines[0]


def titles(user):
    user.window.go_to(user.window.editor.table)
    QApplication.processEvents()
    return [column.title for column in user.grid.model().columns]


def figures(user):
    return {tile.caption.text(): tile.value.text() for tile in user.window.summary.tiles if tile.isVisible()}


def select(user, *names):
    user.selection.select([TaskKey("I", name) for name in names])


@pytest.mark.parametrize(
    ("cure", "operators"), [("Duplicate its station", 3), ("Split it evenly", 4), ("Raise the cycle time to 26", 2)]
)
def test_each_cure_for_a_long_task_leads_to_a_balance_and_is_one_undo_step(user, cure, operators):
    user.start_from(LONG)
    user.remedy(cure)
    user.settle()
    assert (user.document.evaluation.valid, user.document.evaluation.figures.stations) == (True, operators)
    user.document.undo()
    assert user.document.project == LONG


def test_the_cures_are_offered_when_another_tasks_copies_do_not_help(user):
    user.start_from(project(line(10, task("a", 19, max_copies=2), task("b", 15))))
    assert "Task b is longer" in user.problems
    user.remedy("Duplicate its station")
    user.settle()
    assert (user.document.evaluation.figures.stations, user.problems) == (4, "")


def test_the_shortest_cycle_offers_copies_when_one_task_sets_it(user):
    user.start_from(replace(LONG, goal=Goal("cycle_time", 6)))
    user.remedy("Allow 6 copies")
    user.settle()
    assert (user.document.evaluation.objective, user.problems) == (5, "")
    user.enter(user.window.sidebar.goal.copies, "2")
    user.settle()
    assert user.document.evaluation.objective == 13


def test_copies_bring_a_column_and_lower_the_sliders_floor(user):
    user.start_from(PLAIN)
    lines = user.window.sidebar.lines
    assert "Copies, at most" not in titles(user)
    user.enter(lines.manning.copies, "99")
    assert "not from 1 to 50" in user.problems
    user.enter(lines.manning.copies, "2")
    user.click_cell(0, titles(user).index("Copies, at most"))
    user.type("3\n")
    assert (own_line(user).max_copies, own_line(user).tasks[0].max_copies) == (2, 3)
    lines.slider.setValue(0)
    assert own_line(user).cycle_time < 5


def test_walking_is_offered_only_where_somebody_can_walk_and_is_summed_up(user):
    user.start_from(PLAIN)
    walking = user.window.sidebar.lines.walking
    assert not walking.isVisible()
    crossover = balance("I a 1 1 front inside", "I b 1 1 back inside")
    user.start_from(project(line(10, *TASKS[:2]), layout="u", balance=crossover, time_unit="s"))
    assert "Walking" not in figures(user)
    user.enter(walking.time.field, "1")
    assert walking.time.unit.text() == "s"
    assert figures(user)["Walking"] == "2 s"
    assert "charged 1 s for each walk" in user.window.results.layouts.walking_note.text()


def test_a_station_limit_is_added_filled_raised_renamed_and_removed(user):
    user.start_from(PLAIN)
    limits = user.window.sidebar.lines.limits.limits
    bring_into_view(limits.add_button)
    user.click(limits.add_button)
    user.click_cell(0, titles(user).index("Strain"))
    QApplication.clipboard().setText("6\n5.5\n\n2\n")
    user.press("Ctrl+V")
    assert "Station 1 has Strain 11.5; the limit is 10." in user.problems
    user.remedy("Raise the limit to 11.5")
    user.click_cell(0, 0, grid=limits.table)
    user.type("Lifting\n")
    assert user.document.project.station_limits == {"Lifting": Decimal("11.5")}
    assert [t.burdens for t in own_line(user).tasks] == [{"Lifting": 6}, {"Lifting": 5.5}, {}, {"Lifting": 2}]
    user.click(limits.remove_button)
    assert (user.document.project.station_limits, own_line(user).tasks[0].burdens) == ({}, {"Lifting": 6})
    for _ in range(5):
        user.document.undo()
    assert (user.document.for_saving(), {"Strain", "Lifting"} & set(titles(user))) == (PLAIN, set())


def test_starting_together_makes_room_and_is_mended_by_a_button(user):
    user.start_from(PLAIN)
    select(user, "a", "b")
    user.window.task_actions.start_together.trigger()
    assert "task a must be done before" in user.asked[0]
    select(user, "b", "c")
    user.will_answer("Make room for 2")
    user.window.task_actions.start_together.trigger()
    assert (own_line(user).simultaneous, own_line(user).operators_per_workplace) == ((("b", "c"),), 2)
    user.remedy("Bring them together")
    assert (user.document.evaluation.valid, figures(user)["Operators"]) == (True, "3")


def test_a_link_or_group_that_would_part_simultaneous_tasks_is_refused_in_its_cell(user):
    user.start_from(LIFT)
    at = titles(user).index("Predecessors")
    user.grid.model().type_into({(2, at): "b", (3, at): "a", (1, at + 2): "cab", (2, at + 2): "cab"})
    assert [(t.predecessors, t.groups) for t in own_line(user).tasks[1:]] == [
        (("a",), ("cab",)),
        ((), ()),
        (("a",), ()),
    ]
    assert "must be done before another" in user.problems
    assert "share the group cab" in user.problems


def test_a_rule_that_cannot_become_simultaneous_stays_and_says_why(user):
    user.start_from(PLAIN.with_line(replace(PLAIN.lines[0], apart=(("a", "b"),))))
    zoning = user.window.sidebar.zoning
    user.click_tab(user.window.sidebar.tabs, "Zoning")
    zoning.rules.setCurrentRow(0)
    zoning.kind.setFocus()
    user.press("Down")
    assert (zoning.kind.value, "cannot start together" in zoning.complaint.text()) == ("apart", True)


def test_splitting_a_simultaneous_task_keeps_a_running_line_valid(user):
    user.start_from(LIFT)
    user.will_answer(lambda dialog: dialog.findChild(QDialogButtonBox).accepted.emit() or True)
    user.window.task_actions.split_task(TaskKey("I", "b"))
    assert (len(own_line(user).tasks), user.problems) == (5, "")


def test_copies_by_hand_are_allowed_in_the_same_step(user):
    user.start_from(PLAIN)
    user.pick(
        user.context_menu(user.gantt, user.pixel(user.gantt, "c")),
        "Operators at S1",
        "2 copies, taking workpieces in turn (allow",
    )
    assert (figures(user)["Operators, 2 stations"], user.problems) == ("3", "")
    user.press("Ctrl+Z")
    assert user.document.for_saving() == PLAIN


def test_an_operator_is_added_at_a_workplace_and_tasks_are_dragged_between_the_two(user):
    user.start_from(PLAIN)
    menu = user.context_menu(user.gantt, user.pixel(user.gantt, "c"))
    user.pick(menu, "Operators at", "Share: one more on the same workpiece (make room for 2)")
    assert (user.station_of("c"), figures(user)["Positions"], user.problems) == (3, "2", "")
    user.drag(user.gantt, user.pixel(user.gantt, "b"), user.pixel(user.gantt, "c"))
    assert (user.station_of("b"), user.problems) == (3, "")


@pytest.mark.parametrize(
    ("broken", "remedy"),
    [
        (replace(PLAIN, balance=PLAIN.balance.with_copies({1: 2})), "Allow 2 copies"),
        (replace(LIFT, lines=(line(10, *TASKS),)), "Make room for 2"),
        (replace(PLAIN, lines=(line(5, *TASKS, max_copies=2),)), "Give it 2 copies"),
        (
            replace(LIFT, lines=(replace(LIFT.lines[0], max_copies=2),), balance=LIFT.balance.with_copies({1: 2})),
            "Give each 2 copies",
        ),
    ],
)
def test_a_broken_rule_is_flagged_and_its_button_mends_it(user, broken, remedy):
    user.start_from(broken)
    assert 1 in user.gantt.chart.flagged_stations
    user.remedy(remedy)
    assert user.document.evaluation.valid


def test_copies_round_some_tasks_only_are_said_and_can_be_allowed_anywhere(user):
    user.start_from(project(line(10, task("a", 20), task("b", 6, "a"), task("c", 7, "b"), task("d", 7, "c"))))
    user.document.edit("Apart", user.document.project.with_line(replace(own_line(user), apart=(("a", "b"),))))
    user.remedy("Duplicate its station")
    user.settle()
    assert (user.headline, "stations that do task a" in user.problems) == ("5 operators, proved optimal", True)
    user.remedy("Allow 2 copies anywhere")
    user.settle()
    assert (user.headline, user.problems) == ("4 operators, proved optimal", "")


def test_the_shortest_cycle_asks_for_operators_and_not_for_a_cycle_time(user):
    user.start_from(replace(LONG, goal=Goal("cycle_time", 2)))
    lines = user.window.sidebar.lines
    assert (lines.cycle.isVisible(), "ratio" in lines.hint.text()) == (False, False)
    user.enter(lines.operators, "1")
    user.settle()
    assert user.document.evaluation.objective == 30


def test_the_summary_has_the_burden_that_is_nearest_to_its_limit(user):
    heavy = task("d", 5, burdens={"Strain": Decimal(6), "Shelf": Decimal(7)})
    limits = {"Shelf": Decimal(20), "Strain": Decimal(6)}
    user.start_from(replace(PLAIN, lines=(line(10, *TASKS[:3], heavy),), station_limits=limits))
    assert figures(user)["Most Strain"] == "6 of 6"


def test_headings_follow_a_switch_to_the_dark_theme(user):
    user.start_from(PLAIN)
    heading = user.window.sidebar.lines.manning.heading
    apply_appearance("dark")
    QApplication.processEvents()
    picture = user.window.grab(QRect(heading.mapTo(user.window, QPoint()), heading.size())).toImage()
    apply_appearance("light")
    shades = [picture.pixelColor(x, picture.height() // 2).lightness() for x in range(30, picture.width())]
    assert max(shades) > 170 > 80 > min(shades)

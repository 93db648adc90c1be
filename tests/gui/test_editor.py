from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLineEdit

import planner
from planner.gui.editor.commands import KEEP_ORDER
from planner.gui.widgets import bring_into_view
from planner.model.edits import blank_project
from planner.model.project import Goal, TaskKey
from tests.projects import line, project, sample, task

CHAIN = project(line(10, task("a", 1, name="Fit"), task("b", 2, "a", name="Screw"), task("c", 3, "b", name="Pack")))
ID, NAME, TIME, PREDECESSORS, SIDE = range(5)


def tasks(user, index=0):
    return [(t.id, t.time, set(t.predecessors)) for t in user.document.project.lines[index].tasks]


def test_a_project_is_built_balanced_saved_reopened_and_undone(new_user, tmp_path):
    user = new_user()
    window, graph = user.window, user.graph
    user.click(window.start_page.new_button)
    user.enter(window.sidebar.lines.cycle, "8")
    window.go_to(window.editor.graph)
    for name, time, x, y in (
        ("11", 1, 80, 100),
        ("12", 5, 230, 70),
        ("13", 4, 380, 40),
        ("14", 3, 230, 150),
        ("15", 5, 380, 110),
    ):
        user.double_click(graph, x, y)
        user.type(f"{time}\n")
        user.enter(next(iter(window.sidebar.details.fields.values())), name)
    for first, second in (("11", "12"), ("12", "13"), ("11", "14"), ("12", "15")):
        user.drag(graph, user.pixel(graph, first), user.pixel(graph, second))
    window.sidebar.lines.line_actions["Add"].trigger()
    user.click_tab(window.pages.tabs, "Tasks")
    user.click_cell(0, ID)
    user.type("21\t\t1\n22\t\t5\t21\n23\t\t4\t21\n24\t\t6\t22, 23\n")
    user.settle()
    for index, expected in enumerate(sample("parallel-straight-9").lines):
        assert tasks(user, index) == [(t.id, t.time, set(t.predecessors)) for t in expected.tasks]
    assert user.headline == "5 operators, proved optimal"

    assert window.isWindowModified()
    user.will_choose_file(tmp_path / "built")
    user.press("Ctrl+S")
    assert not window.isWindowModified()
    built = user.document.project
    while user.document.history.undo_label:
        user.press("Ctrl+Z")
    user.settle()
    assert user.document.project == blank_project()

    again = new_user()
    again.will_choose_file(tmp_path / "built.json")
    again.press("Ctrl+O")
    assert (again.document.for_saving(), again.document.evaluation.figures.stations) == (built, 5)


def test_a_link_that_would_close_a_loop_is_refused_as_it_is_drawn(user):
    user.start_from(CHAIN)
    user.hold(user.graph, user.pixel(user.graph, "c"), user.pixel(user.graph, "a"))
    assert user.graph._gesture.loop == ["a", "b", "c", "a"]
    user.let_go(user.graph, user.pixel(user.graph, "a"))
    assert "loop: a → b → c → a" in user.window.status.currentMessage()
    assert user.document.history.undo_label is None


def test_selecting_marks_what_comes_before_and_after(user):
    user.start_from(CHAIN)
    user.click(user.graph, user.pixel(user.graph, "b"))
    assert (user.gantt.marks.before, user.graph.marks.after) == ({("I", "a")}, {("I", "c")})


def test_deleting_a_task_offers_to_keep_the_order_and_a_link_can_be_deleted(user):
    user.start_from(CHAIN)
    user.graph.setFocus()
    user.click(user.graph, user.pixel(user.graph, "b"))
    user.will_answer(KEEP_ORDER)
    user.press("Del")
    assert tasks(user) == [("a", 1, set()), ("c", 3, {"a"})]
    user.window.activateWindow()
    user.wait_until(user.graph.hasFocus)
    user.click(user.graph, (user.pixel(user.graph, "a") + user.pixel(user.graph, "c")) / 2)
    user.press("Del")
    assert tasks(user) == [("a", 1, set()), ("c", 3, set())]


def test_rubber_band_move_copy_and_paste(user):
    user.start_from(CHAIN)
    graph = user.graph
    user.drag(graph, user.pixel(graph, "a") - QPoint(60, 40), user.pixel(graph, "b"))
    assert {key.task for key in user.selection.tasks} == {"a", "b"}
    before = dict(graph.chart.places)
    user.drag(graph, user.pixel(graph, "a"), user.pixel(graph, "a") + QPoint(0, 50))
    assert [t.at[1] - before[t.id][1] for t in user.document.project.lines[0].tasks] == [50, 50, 0]
    assert not user.document.state.outdated
    user.press("Ctrl+C")
    user.press("Ctrl+V")
    assert tasks(user)[3:] == [("1", 1, set()), ("2", 2, {"1"})]


def test_find_by_name(user):
    user.start_from(CHAIN)
    user.press("Ctrl+F")
    user.type("pac")
    assert user.selection.tasks == (("I", "c"),)
    assert [row.id for row in user.window.editor.table.model.rows] == ["c"]


def test_a_bad_entry_is_explained_in_place_and_kept(user):
    user.start_from(CHAIN)
    user.click_tab(user.window.pages.tabs, "Tasks")
    user.click_cell(0, PREDECESSORS)
    user.type("c\n")
    cell = user.grid.model().index(0, PREDECESSORS)
    assert (cell.data(Qt.ItemDataRole.EditRole), tasks(user)[0][2]) == ("c", set())
    assert "would close a loop" in user.problems
    user.click_cell(0, TIME)
    user.type("1,5\n")
    assert tasks(user)[0][1] == 1.5


def test_blocks_are_copied_pasted_and_filled_in_one_step_each(user):
    user.start_from(CHAIN)
    user.click_tab(user.window.pages.tabs, "Tasks")
    QApplication.clipboard().setText("d\tLabel\t4\te\ne\tWeigh\t0,5\tc\n")
    user.click_cell(3, ID)
    user.press("Ctrl+V")
    assert tasks(user)[3:] == [("d", 4, {"e"}), ("e", 0.5, {"c"})]
    user.click_cell(1, TIME)
    user.click_cell(3, TIME, Qt.KeyboardModifier.ShiftModifier)
    user.press("Ctrl+D")
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "2\n2\n2\n"
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    assert user.document.project.lines == CHAIN.lines


def test_sorting_changes_the_view_and_not_the_project(user):
    user.start_from(CHAIN)
    user.click_tab(user.window.pages.tabs, "Tasks")
    header = user.grid.horizontalHeader()
    user.click(header, QPoint(header.sectionViewportPosition(NAME) + 20, 5))
    assert [row.name for row in user.grid.model().rows] == ["Fit", "Pack", "Screw"]
    user.click_cell(1, SIDE)
    user.type("l\n")
    assert [t.side for t in user.document.project.lines[0].tasks] == ["E", "E", "L"]


def test_the_line_panel_sets_demand_models_zoning_and_order(user):
    user.start_from(CHAIN)
    panel = user.window.sidebar.lines
    user.click(panel.demand.section.heading)
    user.enter(panel.demand.fields["units"], "900")
    bring_into_view(panel.models.add_button)
    user.click(panel.models.add_button)
    user.click(panel.models.add_button)
    user.click_cell(1, 1, grid=panel.models.table)
    user.type("3\n")
    user.selection.select([TaskKey("I", "a"), TaskKey("I", "b")])
    user.window.task_actions.together.trigger()
    bring_into_view(panel.buttons["Copy"])
    user.click(panel.buttons["Copy"])
    user.enter(panel.name, "Second")
    user.click(panel.buttons["↑"])
    second, first = user.document.project.lines
    assert (second.id, first.cycle_time, [m.share for m in first.models], second.together) == (
        "Second",
        30,
        [1, 3],
        (("a", "b"),),
    )


def test_resources_and_alternatives_are_entered_and_their_use_is_shown(user):
    user.start_from(CHAIN)
    panel = user.window.sidebar.resources
    user.click(user.graph, user.pixel(user.graph, "c"))
    ways = user.window.sidebar.details.alternatives
    bring_into_view(ways.new_equipment)
    user.will_answer(
        lambda dialog: (
            dialog.findChild(QLineEdit).setText("Hoist") or dialog.findChild(QDialogButtonBox).accepted.emit() or True
        )
    )
    user.click(ways.new_equipment)
    assert user.document.project.lines[0].tasks[2].alternatives[0].equipment == "Hoist"
    user.window.activateWindow()
    user.click(user.graph, user.pixel(user.graph, "b"))
    user.click_cell(0, 0, grid=ways.ways.table)
    user.type("hoist\n")
    user.click_cell(0, 2, grid=panel.equipment.table)
    user.type("2\n")
    user.choose(user.window.toolbar.goal, "Lowest cost")
    user.settle()
    assert user.document.project.goal.minimise == "cost"
    assert user.document.project.lines[0].tasks[1].alternatives[0].equipment == "Hoist"
    assert panel.equipment.table.item(0, 3).text() == "1 of 2"


def test_choosing_the_cycle_time_goal_keeps_the_head_count(user):
    user.open("parallel-straight-9")
    user.choose(user.window.toolbar.goal, "Shortest cycle, most output")
    user.settle()
    assert user.document.project.goal == Goal("cycle_time", 5)
    assert planner.check(user.document.for_saving()) == []

"""The window's layout, and what the keyboard reaches."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QMenu

from planner.gui.people.commands import PeopleCommands
from planner.model import people
from planner.model.project import TaskKey
from tests.gui.test_simulating import EXACT
from tests.projects import line, project, task

THREE = project(line(10, task("a", 3), task("b", 2), task("c", 1)))


@pytest.fixture
def user(user):
    user.start_from(THREE)
    return user


def test_neither_a_message_nor_a_selection_nor_a_study_moves_the_tabs(user):
    window, tabs = user.window, user.window.pages.tabs.tabBar()
    place, size = tabs.mapTo(window, QPoint()), window.size()
    user.enter(window.sidebar.lines.cycle, "1")
    user.selection.select([TaskKey("I", "a")])
    for page in window.pages.titled.values():
        window.go_to(page)
        QApplication.processEvents()
        assert (tabs.mapTo(window, QPoint()), window.size()) == (place, size)
    assert window.problems.isVisible()


def test_f6_goes_round_the_panes_and_shift_f10_opens_the_menu(user):
    window, visited = user.window, []
    user.selection.select([TaskKey("I", "a")])
    for _ in range(3):
        user.press("F6")
        visited.append(QApplication.focusWidget())
    panes = (window.sidebar.tabs, window.sidebar.details, window.results.gantt)
    assert [pane.isAncestorOf(focus) for pane, focus in zip(panes, visited, strict=True)] == [True] * 3
    user.press("Shift+F10")
    user.pick(user.open_menu(), "Pin task")
    assert user.document.project.lines[0].tasks[0].pin


def test_ctrl_e_from_a_field_exports_what_was_just_typed(user, tmp_path):
    entry = user.window.sidebar.lines.cycle.entry
    entry.setFocus()
    entry.selectAll()
    user.type("4")
    user.will_choose_file(tmp_path / "report.pdf")
    user.will_answer(lambda dialog: dialog.windowTitle() == "Report" and (dialog.accept() or True))
    user.press("Ctrl+E")
    user.wait_until((tmp_path / "report.pdf").exists)
    assert user.document.evaluation.figures.stations == 2


def test_the_edit_menu_acts_where_the_focus_is(user):
    edit = next(menu for menu in user.window.findChildren(QMenu) if menu.title() == "&Edit")
    user.click_cell(0, 2)
    user.pick(edit, "&Copy")
    user.click_cell(2, 2)
    user.pick(edit, "&Paste")
    user.click(user.gantt, user.pixel(user.gantt, "b"))
    user.gantt.setFocus()
    user.pick(edit, "&Delete")
    assert [(own.id, own.time) for own in user.document.project.lines[0].tasks] == [("a", 3), ("c", 3)]


def test_zoning_is_made_from_a_selection_shown_on_the_task_and_edited(user):
    panel = user.window.sidebar.zoning
    user.selection.select([TaskKey("I", "a"), TaskKey("I", "b")])
    user.window.task_actions.apart.trigger()
    user.selection.select([TaskKey("I", "a")])
    assert user.window.sidebar.details.zoning.text() == "Kept apart from b."
    user.click_tab(user.window.sidebar.tabs, "Zoning")
    user.click(panel.rules, panel.rules.visualItemRect(panel.rules.item(0)).center())
    user.enter(panel.members, "a, z")
    assert "Z is not a task" in panel.members.complaint.text()
    user.enter(panel.members, "a..c")
    user.choose(panel.kind, "Together")
    own = user.document.project.lines[0]
    assert (own.together, own.apart) == ((("a", "b", "c"),), ())
    user.click(panel.remove_button)
    assert user.document.project.lines[0].together == ()


def test_a_group_keeps_the_spelling_that_it_has(user):
    user.click_cell(0, 5)
    user.type("Cabin\ncabin\n")
    assert [own.groups for own in user.document.project.lines[0].tasks] == [("Cabin",), ("Cabin",), ()]


def test_every_sample_gets_a_thumbnail(new_user):
    user = new_user()
    page = user.window.start_page
    user.wait_until(lambda: page._thumbnails[0]._evaluation)
    assert all(thumbnail._evaluation.valid for thumbnail in page._thumbnails)


def test_the_undo_button_names_a_worker_as_text(user):
    user.start_from(people.rename_workers(people.add_workers(EXACT, 2), {"W1": "<b>a&b</b>"}))
    PeopleCommands(user.window.workspace).set_absent(["<b>a&b</b>"], True)
    undo = next(item for item in user.window.menus.frequent if "Undo" in item.text())
    shown = QTextDocumentFragment.fromHtml(user.window.toolbar.widgetForAction(undo).toolTip()).toPlainText()
    assert shown == "Undo: Mark <b>a&b</b> absent"


def test_a_remedy_that_opens_the_side_panel_ticks_it_in_the_menu(user):
    user.start_from(EXACT)
    user.press("F9")
    user.window.workspace.messenger.cycle_time_wanted.emit()
    assert (user.window.sidebar.lines.cycle.entry.hasFocus(), user.window.menus.side_panel.isChecked()) == (True, True)

"""A running line is changed only by a deliberate act; a draft follows every edit."""

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QDialogButtonBox

import planner
from planner.gui.proposer import MEND
from planner.gui.toolbar import GO_ON_AS_DRAFT
from planner.gui.views.changes_view import APPLY, DISCARD, IN_EFFECT, ONE_MORE
from planner.model.project import TaskKey, replace
from tests.projects import balance, line, project, sample, task

NAME, TIME_A, TIME_B = 1, 2, 3
TODAY = sample("tractor-cabin-today").balance


@pytest.fixture
def user(user):
    user.open("tractor-cabin-today")
    return user


def add_beacon(user):
    user.press("Ctrl+T")
    user.type("Beacon\t14\t14\t7\n")
    user.settle()


def changes(user):
    return [(own.kind, own.key.task) for station in user.document.change_order.stations for own in station.tasks]


def press(user, text):
    user.remedy(text, user.window.results.changes.buttons)
    user.settle()


def test_a_new_task_moves_no_other_and_is_dragged_from_the_tray(user):
    add_beacon(user)
    assert user.document.project.balance == TODAY
    user.remedy("Show me")
    tray = user.window.results.gantt.tray
    assert tray.waiting == [("I", "50")]
    start = tray.visualItemRect(tray.item(0)).center()
    end = tray.viewport().mapFromGlobal(user.gantt.mapToGlobal(user.point(user.gantt, 0.9, 2.5)))
    user.hold(tray, start, end)
    user.wait_until(lambda: len(user.gantt.marks.objections) == 8)
    assert (user.gantt.marks.objections[3], "overruns" in user.gantt.marks.objections[7]) == ("", True)
    user.let_go(tray, end)
    assert (user.station_of("50"), user.document.evaluation.valid, tray.isVisible()) == (3, True, False)
    assert changes(user) == [("added", "50")]


def test_a_waiting_task_is_placed_by_keyboard(user):
    add_beacon(user)
    user.window.go_to(user.window.results.gantt)
    user.window.results.gantt.tray.setFocus()
    user.press("Return")
    user.pick(user.open_menu(), "Move to station", "S4")
    assert user.station_of("50") == 4


def test_a_longer_time_is_flagged_and_mended_only_after_the_preview(user, tmp_path):
    user.click_cell(48, TIME_B)
    user.type("40\n")
    user.settle()
    assert (user.document.project.balance, "overruns" in user.problems) == (TODAY, True)
    user.remedy(MEND)
    user.settle()
    assert (user.window.results.changes.isVisible(), user.document.project.balance) == (True, TODAY)
    press(user, DISCARD)
    user.press("F7")
    user.settle()
    press(user, APPLY)
    evaluation = user.document.evaluation
    assert (evaluation.valid, len(evaluation.moves), ("retimed", "49") in changes(user)) == (True, 1, True)

    before = changes(user)
    user.will_choose_file(tmp_path / "changed.json")
    user.press("Ctrl+S")
    user.window.filing.open(tmp_path / "changed.json")
    assert (user.document.running, changes(user)) == (True, before)
    user.window.go_to(user.window.results.changes)
    press(user, IN_EFFECT)
    saved = user.document.for_saving()
    assert (changes(user), saved.previous_balance, saved.previous_lines, saved.revision) == ([], None, (), "2")


def test_the_change_order_is_handed_over_with_the_work_sheets_that_change(user, tmp_path):
    add_beacon(user)
    user.press("F7")
    user.settle()
    press(user, APPLY)
    user.will_choose_file(tmp_path / "order.pdf")
    user.will_answer(lambda dialog: dialog.accept() or True)
    press(user, "PDF…")
    user.wait_until((tmp_path / "order.pdf").exists)
    order, sheet = (" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "order.pdf").pages)
    assert ("Change order" in order, "Beacon" in sheet, "NEW TASK" in sheet) == (True, True, True)


def test_a_deleted_task_is_listed_as_removed_and_a_renamed_one_is_not(user):
    user.click_cell(48, 0)
    user.press("Del")
    user.click_cell(0, 0)
    user.type("49\n")
    assert [kind for kind, _ in changes(user)] == ["removed"]


def test_a_new_pin_does_not_make_the_past_invalid(user):
    user.click_cell(0, [own.field for own in user.grid.model().columns].index("pin"))
    user.type("3\n")
    assert (user.document.evaluation.valid, user.document.change_order.before.valid) == (False, True)


def test_when_no_mend_fits_one_more_operator_is_offered(user):
    user.start_from(project(line(10, task("a", 9), task("b", 9)), balance=balance("I a 1 1")))
    user.press("F7")
    user.settle()
    press(user, ONE_MORE)
    press(user, APPLY)
    assert (user.document.evaluation.valid, user.document.evaluation.figures.stations) == (True, 2)


def test_a_station_keeps_its_name_through_rebalancing(user):
    user.click(user.gantt, user.point(user.gantt, 0.95, 0.5))
    user.enter(user.window.sidebar.details.station_name, "OP30")
    user.press("F5")
    user.settle()
    press(user, APPLY)
    first = user.document.evaluation.stations[0]
    assert (first.name, first.position, user.document.evaluation.objective < 120) == ("OP30", 1, True)
    user.window.go_to(user.window.editor.table)
    model = user.grid.model()
    assert "OP30" in [model.index(row, len(model.columns) - 1).data() for row in range(49)]


def test_another_layout_is_asked_about_and_gives_a_draft(user):
    user.window.toolbar.line_layout.setFocus()
    user.press("Up")
    assert (user.document.project.layout, user.document.running) == ("two-sided", True)
    user.will_answer(GO_ON_AS_DRAFT)
    user.window.toolbar._set_layout("u")
    user.settle()
    assert (user.document.running, user.document.evaluation.valid) == (False, True)


def test_a_draft_reopens_as_a_draft_with_its_proof_and_one_click_declares_it_running(user, tmp_path):
    gappy = replace(balance("I a 1 1", "I b 2 4"), draft=True)
    planner.save(project(line(10, task("a", 9), task("b", 9)), balance=gappy), tmp_path / "draft.json")
    user.window.filing.open(tmp_path / "draft.json")
    user.settle()
    assert (user.headline, user.document.evaluation.figures.positions) == ("2 operators, proved optimal", 2)
    assert (user.window.toolbar.draft.isChecked(), user.document.modified) == (True, False)
    user.enter(user.window.sidebar.lines.cycle, "20")
    user.settle()
    assert (user.document.evaluation.figures.stations, user.document.for_saving().balance.draft) == (1, True)
    user.click_tool(user.window.toolbar.running)
    user.enter(user.window.sidebar.lines.cycle, "10")
    user.settle()
    assert (user.document.evaluation.figures.stations, user.headline) == (1, "Not valid: 1 problem")


def test_splitting_and_merging_move_nothing_else(user):
    def split_at_20(dialog):
        dialog.first.setText("20")
        dialog.findChild(QDialogButtonBox).accepted.emit()
        return True

    user.selection.select([TaskKey("I", "15")])
    user.will_answer(split_at_20)
    user.window.task_actions.split.trigger()
    assert (changes(user), user.document.evaluation.valid) == ([("retimed", "15"), ("added", "15b")], True)
    user.window.task_actions.merge.trigger()
    assert (changes(user), user.document.project.balance) == ([], TODAY)

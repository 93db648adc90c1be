from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMenu, QPushButton, QToolButton

import planner
from planner.gui.people.matrix import FIRST_WORKER
from planner.gui.people.roster import ABSENT, HELD, NAME, PACE
from planner.gui.people.skill_text import read_skill, skill_text
from planner.model import people, rearranging, restaffing
from planner.model.evaluation import evaluate
from planner.model.project import Model, TaskKey, replace
from planner.model.updating import updated
from planner.model.workers import with_absent
from tests.projects import line, project, task
from tests.study.test_absence import staffed
from tests.tags import worker_box


@pytest.fixture
def view(user):
    user.start_from(staffed())
    user.press("Ctrl+9")
    return user.window.people.skills


def staff(user):
    return [station.workers for station in user.document.evaluation.stations]


def tick(user, view, row, column):
    cell = view.roster.visualRect(view.workers.index(row, column))
    user.click(view.roster, QPoint(cell.left() + 9, cell.center().y()))


@pytest.mark.parametrize(
    ("text", "unit"), [("90 %", "s"), ("12.5 s", "s"), ("12 / 14 min", "min"), ("= 12", ""), ("cannot", "s"), ("", "s")]
)
def test_a_cell_reads_back_as_it_is_shown(user, text, unit):
    own = line(10, models=(Model("A"), Model("B")))
    assert skill_text(read_skill(text, own, unit), own, unit) == text


def test_the_page_has_no_tab_until_asked_for_and_then_offers_to_staff_a_running_line(user):
    user.start_from(people.remove_workers(staffed(), {"W1", "W2", "W3"}))
    page, tabs = user.window.people, user.window.pages.tabs
    assert not tabs.isTabVisible(tabs.indexOf(page))
    user.press("Ctrl+9")
    assert tabs.isTabVisible(tabs.indexOf(page))
    user.click(page.skills.begin)
    user.remedy("Staff the line")
    user.wait_until(lambda: page.cover.cards)
    user.click(page.cover.cards[0].apply_button)
    assert sorted(staff(user)) == [("W1",), ("W2",)]
    assert user.document.evaluation.valid


def test_typing_pasting_filling_and_undoing_skills(user, view):
    user.click_cell(0, FIRST_WORKER, grid=view.matrix)
    user.type("90\n3 s\nfast\n")
    a, b, c, _ = user.document.project.lines[0].tasks
    assert (a.worker_paces, b.worker_times, c.worker_paces) == ({"W1": 90}, {"W1": 3}, {})
    assert 'W1, task c: "fast" is not a pace' in user.problems
    user.remedy("Keep the old value")
    before = user.document.project
    user.click_cell(2, FIRST_WORKER, grid=view.matrix)
    QApplication.clipboard().setText("cannot\tcannot\n\tcannot\n")
    user.press("Ctrl+V")
    assert [view.skills.text(row, 1) for row in range(4)] == ["3", "3", "⚠ only W3", "⚠ only W1"]
    user.click_cell(3, FIRST_WORKER, grid=view.matrix)
    user.press("Ctrl+D")
    assert "Nobody present can do task d" in view.risks.text()
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    assert user.document.project == before


def accept_import(dialog):
    if ready := dialog.import_button.isEnabled():
        dialog.import_button.click()
    return ready


def test_a_block_with_headers_goes_to_the_import(user, view):
    user.click_cell(0, FIRST_WORKER, grid=view.matrix)
    QApplication.clipboard().setText("Task\tW1\tW2\na\t90%\t80%\nb\t70%\t100%\n")
    user.will_answer(accept_import)
    user.press("Ctrl+V")
    assert view.skills.text(1, FIRST_WORKER) == "70 %"


@pytest.mark.parametrize("entry", [QAction, QPushButton, QToolButton])
def test_every_way_to_import_a_matrix_asks_for_its_file(user, tmp_path, entry):
    user.start_from(people.remove_workers(staffed(), {"W1", "W2", "W3"}))
    (path := tmp_path / "skills.csv").write_text("Task,W8,W9\na,90%,80%\nb,70%,100%\n")
    in_menus = [item for menu in user.window.findChildren(QMenu) for item in menu.actions()]
    offered = in_menus if entry is QAction else user.window.findChildren(entry)
    own = next(own for own in offered if "Import a s" in own.text() and "matrix" in own.text())
    use = own.trigger if entry is QAction else own.click
    user.will_choose_file("")
    user.will_answer(accept_import)
    use()
    assert not user.document.project.workers
    user.will_choose_file(path)
    use()
    assert [worker.id for worker in user.document.project.workers] == ["W8", "W9"]


def test_names_reach_balances_and_tasks(user, view):
    user.click_cell(0, NAME, grid=view.roster)
    user.type("W7\nW7\nW8\nW9\t80\n")
    now = user.document.project
    assert [(w.id, w.pace) for w in now.workers] == [("W7", 100), ("W2", 100), ("W8", 100), ("W9", 80)]
    assert "already a worker W7" in user.problems
    assert now.lines[0].tasks[3].worker_paces == {"W8": 0}
    assert staff(user) == [("W7",), ("W2",)]
    assert not user.document.change_order.changed
    user.click_cell(1, NAME, grid=view.roster)
    user.press("Delete")
    assert staff(user) == [("W7",), ()]
    assert "already" not in user.problems


def test_an_arriving_balance_leaves_typing_alone(user, view):
    user.document.return_to_draft()
    tick(user, view, 1, ABSENT)
    user.click_cell(0, PACE, grid=view.roster)
    user.type("12")
    user.settle()
    assert staff(user) == [("W3",), ("W1",)]
    user.type("5\n")
    assert user.document.project.workers[0].pace == 125


def test_an_absence_moves_nothing_and_offers_cover(user, view):
    tick(user, view, 1, ABSENT)
    user.settle()
    assert staff(user) == [("W1",), ("W2",)]
    assert "W2, of station OP20, is absent" in user.problems
    user.remedy("Find cover")
    cover = user.window.people.cover
    user.wait_until(lambda: cover.cards)
    assert cover.cards[0].posts.text() == "W3 takes OP10; W1 moves from OP10 to OP20."
    user.click(cover.cards[0].apply_button)
    assert (staff(user), cover.cards) == ([("W3",), ("W1",)], [])
    assert user.problems == "The usual line is kept for the return of W2."


def test_the_usual_line_comes_back_after_a_slow_cover_even_from_a_file(user):
    usual = staffed(50).balance.with_workers({1: ("W1",), 2: ("W2",)})
    user.start_from(with_absent(staffed(50), ["W1"]))
    user.remedy("Find cover")
    cover = user.window.people.cover
    user.wait_until(lambda: cover.cards and not cover.runner.worker.busy)
    assert cover.cards[0].gist.text() == "· 1 person moves, 300 units an hour"
    user.click(cover.cards[0].apply_button)
    user.document.put_into_effect()
    user.start_from(planner.from_dict(planner.to_dict(user.document.for_saving())))
    assert user.document.evaluation.cycle_times == {"I": 12}

    user.remedy("W1 is back")
    user.settle()
    user.remedy("Go back to the usual line")
    user.window.workspace.proposer.apply()
    user.settle()
    project = user.document.project
    assert (project.balance.stations, project.lines[0].cycle_time, project.scenarios) == (usual.stations, 8, ())
    assert user.document.evaluation.valid
    assert user.document.change_order.changed


def test_workers_who_cannot_keep_the_cycle_are_offered_the_shortest_that_they_can(user):
    only_w1 = {"worker_paces": {"W2": Decimal(0)}}
    user.start_from(project(line(5, task("a", 4, **only_w1), task("b", 4, **only_w1)), workers=staffed().workers[:2]))
    user.remedy("Most output from 2 workers")
    user.settle()
    assert (user.document.evaluation.cycle_times, user.document.evaluation.valid) == ({"I": 8}, True)


def test_no_balance_offers_to_bring_back_whoever_is_missed(user):
    user.start_from(people.change_workers(replace(staffed(), balance=None), {"W1", "W2"}, absent=True))
    user.remedy("W2 is here")
    user.settle()
    assert user.document.evaluation.valid


@pytest.mark.parametrize("page", ["gantt", "floor"])
def test_dragging_a_worker_onto_another_swaps_them_and_a_hold_objects(user, view, page):
    tick(user, view, 0, HELD)
    chart_view = getattr(user.window.results, page).view
    user.window.go_to(chart_view)
    QApplication.processEvents()
    ends = (user.point(chart_view, *worker_box(chart_view.chart, name).center().toTuple()) for name in ("W1", "W2"))
    user.drag(chart_view, *ends)
    assert staff(user) == [("W2",), ("W1",)]
    user.remedy("Release W1")
    assert user.document.evaluation.valid


def test_workers_by_keyboard_and_menu(user):
    user.start_from(staffed())
    user.selection.select([TaskKey("I", "a"), TaskKey("I", "d")])
    user.press("W")
    assert staff(user) == [("W2",), ("W1",)]
    user.selection.select(())
    user.pick(user.context_menu(user.gantt, user.pixel(user.gantt, "d")), "Worker W1", "Swap with", "W3 (free, cannot")
    assert "W3, of station OP20, cannot do task d" in user.problems
    user.remedy("Put W1 there")
    assert user.document.evaluation.valid


def test_hard_to_replace_is_listed_and_outdated_by_an_edit(user, view):
    study = user.window.people.losses
    user.click_tab(user.window.people, "Hard to replace")
    user.click(study.runner.start_button)
    user.wait_until(lambda: study.table.sheet)
    assert len(study.table.sheet.rows) == 4
    view.workers.commands.set_absent(["W3"], True)
    assert study.table.sheet is None


def test_hand_edits_fill_new_places_and_free_lost_ones():
    own = people.add_workers(staffed(), 1)
    now = evaluate(own, own.balance)
    first, second = now.stations

    def named(after):
        return [setup.workers for setup in after.balance.stations if setup.workers]

    assert named(restaffing.split_station(now, second)) == [("W1",), ("W2",), ("W4",)]
    assert named(restaffing.add_operator(now, first)) == [("W1",), ("W2",), ("W3",)]
    assert named(rearranging.open_station(now, TaskKey("I", "d"))) == [("W1",), ("W2",), ("W4",)]
    assert named(restaffing.close_stations(now, {1})) == [("W2",)]
    copied = restaffing.set_copies(now, second, 3)
    assert named(copied) == [("W1",), ("W2", "W4")]
    assert named(restaffing.set_copies(copied, copied.stations[1], 1)) == [("W1",), ("W2",)]


def test_an_update_keeps_skills():
    own = people.with_skills(staffed(), {TaskKey("I", "a"): {"W1": people.Skill(Decimal(3))}})
    table = project(line(8, task("a", 5), task("d", 1), task("e", 1, worker_paces={"W99": Decimal(50)})))
    a, _, _, d, e = updated(own, table, "I", {"id"}, keep_missing=True).lines[0].tasks
    assert (a.time, a.worker_times, d.worker_paces, e.worker_paces) == (5, {"W1": 3}, {"W3": 0}, {})

import errno
import os
import threading
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

import planner
from planner.gui import exporting, filing, recovery
from planner.gui.views.sheet_export import copy_sheet
from planner.model.project import replace
from planner.sheets.datasheet import Datasheet
from tests.gui.test_simulating import EXACT
from tests.projects import sample

TABLES = Path(__file__).parents[1] / "files" / "tables"


@pytest.fixture
def path(tmp_path):
    planner.save(sample("parallel-straight-9"), tmp_path / "line.json")
    return tmp_path / "line.json"


def open_and_edit(user, path):
    user.window.filing.open(path)
    user.enter(user.window.sidebar.lines.cycle, "9")
    user.settle()


def test_unsaved_changes_are_asked_about(user, path):
    open_and_edit(user, path)
    assert not user.window.close()
    user.will_answer(filing.SAVE)
    assert user.window.close()
    assert planner.load(path).lines[0].cycle_time == 9


def test_a_file_changed_by_someone_else_is_not_overwritten_unasked(user, path, tmp_path):
    open_and_edit(user, path)
    theirs = replace(sample("resources-8"), name="theirs")
    planner.save(theirs, path)
    user.will_answer(filing.SAVE_COPY)
    user.will_choose_file(tmp_path / "mine.json")
    user.press("Ctrl+S")
    assert "changed by someone else" in user.asked[0]
    assert (planner.load(path), planner.load(tmp_path / "mine.json").lines[0].cycle_time) == (theirs, 9)


def test_a_full_disk_loses_nothing(user, path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    open_and_edit(user, path)
    monkeypatch.setattr(os, "fsync", full)
    user.press("Ctrl+S")
    assert "No space left" in user.asked[0]
    assert (user.document.modified, planner.load(path)) == (True, sample("parallel-straight-9"))


def test_a_newer_file_is_refused_and_the_open_project_stays(user, path):
    user.open("resources-8")
    path.write_text(path.read_text().replace("line-planner/1", "line-planner/7"))
    user.window.filing.open(path)
    assert "newer Line Planner" in user.asked[0]
    assert user.document.project.name == "Equipment and assistants"


def test_saving_a_rebalanced_line_keeps_the_balance_it_came_from(user, tmp_path):
    user.open("tractor-cabin-today")
    user.press("F5")
    user.settle()
    user.remedy("Apply", user.window.results.changes.buttons)
    user.will_choose_file(tmp_path / "after.json")
    user.press("Ctrl+S")
    saved = planner.load(tmp_path / "after.json")
    assert (saved.previous_balance, saved.balance) == (
        sample("tractor-cabin-today").balance,
        user.document.project.balance,
    )


def test_work_is_recovered_after_a_crash_but_not_taken_from_a_living_window(new_user, path):
    first = new_user()
    open_and_edit(first, path)
    first.wait_until(lambda: list(recovery.recovery_folder().glob("[0-9a-f]*.json")))
    second = new_user()
    assert not second.window.recovery.offer()
    first.window.recovery._lock.unlock()
    second.will_answer(recovery.RECOVER)
    assert second.window.recovery.offer()
    assert (second.document.project.lines[0].cycle_time, second.document.modified) == (9, True)
    assert all(part in second.asked[0] for part in (first.document.project.name, str(path), f"{date.today():%Y-%m-}"))
    second.window.filing.save()
    assert (len(second.asked), planner.load(path).lines[0].cycle_time) == (1, 9)


def test_a_dropped_file_opens_and_is_remembered_with_the_window_layout(new_user, path):
    user, data = new_user(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    user.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    user.wait_until(lambda: user.document.path == path)
    user.press("F8")
    user.window.close()
    again = new_user()
    again.window.filing.open(again.window.filing.recent[0])
    assert (again.window.editor.table.isVisible(), again.gantt.isVisible()) == (True, True)
    assert [card.accessibleName() for card in again.window.start_page.recent] == [path.name]


def test_an_out_of_date_balance_is_not_exported(user, tmp_path):
    user.open("parallel-straight-9")
    user.balancer.set_auto(False)
    user.enter(user.window.sidebar.lines.cycle, "7")
    user.will_choose_file(tmp_path / "out.xlsx")
    user.window.exporting.workbook()
    assert "no current balance" in user.asked[0]


def test_an_export_does_not_replace_the_users_own_table(user, tmp_path):
    own = tmp_path / "tasks.xlsx"
    own.write_bytes(before := (TABLES / "title-rows-and-total.xlsx").read_bytes())
    user.open("parallel-straight-9")
    user.will_choose_file(own)
    user.window.exporting.workbook()
    assert ("would be overwritten" in user.asked[0], own.read_bytes()) == (True, before)


def test_a_chart_is_copied_as_a_picture(user):
    user.open("parallel-straight-9")
    user.gantt.setFocus()
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().image().width() > 1000


def test_a_copied_table_of_results_holds_no_formula(user):
    copy_sheet(Datasheet("Cover", ("Worker", "Change"), [("=1+1", -2)]))
    assert QApplication.clipboard().text() == "Worker\tChange\n'=1+1\t-2\n"


def test_a_second_export_does_not_stop_the_first(user, tmp_path, monkeypatch):
    may_go_on = threading.Event()

    def write_slowly(path, _contents, *, letter, on_page):
        may_go_on.wait(60)
        on_page(1, 1)
        path.write_text("report")

    monkeypatch.setattr(exporting, "export_pdf", write_slowly)
    user.start_from(EXACT)
    user.will_choose_file(tmp_path / "report.pdf")
    user.will_answer(lambda options: options.accept() or True)
    user.window.exporting.pdf()
    user.will_choose_file(tmp_path / "assignments.csv")
    user.will_answer(lambda _waiting: may_go_on.set())
    user.window.exporting.assignments()
    may_go_on.set()
    user.window.exporting.worker.wait()
    assert [(tmp_path / name).exists() for name in ("report.pdf", "assignments.csv")] == [True, True]

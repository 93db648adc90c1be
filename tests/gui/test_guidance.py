"""The window says what a first-time user would otherwise walk past."""

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

from planner.files.skills.matrix import is_evidently_matrix
from planner.gui.views.changes_view import IN_EFFECT
from planner.model import edits
from planner.model.project import Worker
from tests.gui.test_importing import paste
from tests.projects import line, project, task

SEWING = line(10, task("1", 2, name="Hem"), task("2", 3, name="Cuff"), task("3", 1, name="Collar"))


def test_a_placeholder_cycle_time_is_pointed_out_until_the_goal_is_chosen(user):
    paste(user, "Task\tTime\tPredecessors\tManpower\na\t4\t\t1\nb\t6\ta\t1.5\nc\t6\tb\t1.5\n")
    assert "only a placeholder" in user.problems
    user.remedy("Type a cycle time")
    assert user.window.sidebar.lines.cycle.entry.hasFocus()
    user.remedy("Most output from 4 operators")
    user.settle()
    assert (user.document.project.goal.max_stations, "placeholder" in user.problems) == (4, False)


def test_idle_workers_are_offered_more_output(user):
    user.start_from(project(SEWING, workers=tuple(Worker(f"W{n}") for n in range(3))))
    user.remedy("Most output from 3 workers")
    user.settle()
    assert user.document.evaluation.figures.stations > 1


@pytest.mark.parametrize(
    ("text", "evident"),
    [
        ("\tHem\tCuff\tCollar\nW1\tx\t\tx", True),
        ("Operator\t1\t2\t3\nW1\tx\t\tx", True),
        ("Task\tName\tTime\tOperator\n1\tHem\t2\t3", False),
        ("3\tCollar\t1\t2", False),
    ],
)
def test_a_skill_matrix_is_told_from_tasks(text, evident):
    assert is_evidently_matrix(text, project(SEWING)) == evident


def test_a_skill_matrix_is_taken_wherever_it_is_pasted(user, monkeypatch):
    user.start_from(project(SEWING))
    taken = []
    monkeypatch.setattr(user.window.people.skills, "paste", lambda: taken.append(True))
    QApplication.clipboard().setText("Operator\tHem\tCuff\tCollar\nW1\tx\t\tx\n")
    for page in (user.window.results.gantt, user.window.editor.table):
        user.window.go_to(page)
        user.press("Ctrl+V")
    assert len(taken) == 2


def test_putting_into_effect_is_confirmed(user):
    user.open("tractor-cabin-today")
    own = user.document.project
    user.document.edit("Slow down", edits.set_cycle_time(own, "I", own.balance.cycle_times["I"] + 1))
    changes = user.window.results.changes
    user.window.go_to(changes)
    user.remedy(IN_EFFECT, changes.buttons)
    assert changes.caption.text() == f"Revision {user.document.project.revision} is in effect"


def test_each_export_offers_a_name_of_its_own(user, monkeypatch):
    user.start_from(project(SEWING, workers=(Worker("W1"),)))
    offered = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given: offered.append(given[2]) or ("", ""))

    def mark_running(dialog):
        dialog.mark_running.setChecked(True)
        dialog.accept()
        return True

    for pages in ("all", "work sheets", "who stands where"):
        user.will_answer(mark_running)
        user.window.exporting.pdf(pages)
    assert (len(set(offered)), user.document.running) == (3, True)

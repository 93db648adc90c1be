from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import planner
from planner.files.tables.grid import Sheet
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets
from planner.files.tables.reading import Fault, Reading
from planner.files.tables.sheets.text import split_text
from planner.gui.importing.findings_panel import FindingsPanel
from planner.gui.importing.sheet_preview import SheetPreview
from planner.gui.importing.update_dialog import UpdateDialog
from planner.gui.proposer import MEND
from planner.gui.views.changes_view import APPLY
from planner.model.evaluation import evaluate
from planner.model.project import Pin, TaskKey
from planner.reports.contents import Contents
from planner.reports.work_sheet_page import fact_lines
from planner.reports.workbook import export_workbook
from tests.projects import sample

TABLES = Path(__file__).parents[1] / "files" / "tables"


def after(*steps):
    """Works the preview: each step runs once a reading is on show, and then the table is imported."""
    pending = list(steps)

    def work(dialog):
        if dialog.worker.busy:
            return False
        if pending:
            pending.pop(0)(dialog)
            return False
        dialog.import_button.click() if dialog.import_button.isEnabled() else dialog.reject()
        return True

    return work


def paste(user, text, *steps):
    QApplication.clipboard().setText(text)
    user.will_answer(after(*steps))
    user.press("Ctrl+Shift+V")
    user.window.activateWindow()
    user.wait_until(user.window.isActiveWindow)
    user.settle()


def choose_role(column, role):
    def step(dialog):
        dialog.preview.roles[column].show_value(role)
        dialog.preview.roles[column].activated.emit(0)

    return step


def tasks(user):
    return [(own.id, own.time, own.predecessors) for own in user.document.project.lines[0].tasks]


def test_a_workbook_shows_its_skipped_rows_and_totals(user):
    seen = {}

    def look(dialog):
        model = dialog.preview.model()
        seen["rows"] = " ".join(model.headerData(r, Qt.Orientation.Vertical) for r in range(model.rowCount()))
        seen["texts"] = dialog.findings.texts

    user.will_choose_file(TABLES / "title-rows-and-total.xlsx")
    user.will_answer(after(look))
    user.press("Ctrl+I")
    assert ("total" in seen["rows"], "6 tasks, 7 links" in seen["texts"]) == (True, True)
    assert any(text.startswith("Work content: 2.913") for text in seen["texts"])
    assert (user.document.project.task_count, user.document.modified, user.document.path) == (6, True, None)


def test_our_own_workbook_comes_through_the_preview_whole_and_any_sheet_can_be_corrected(user, tmp_path):
    def choose_sheet(dialog):
        assert "cell B2" in " ".join(dialog.findings.texts)
        dialog.sheet.show_value("Models")
        dialog.sheet.activated.emit(0)

    own = sample("tractor-cabin-today")
    export_workbook(tmp_path / "own.xlsx", Contents(evaluate(own, own.balance), "", project=own))
    book = openpyxl.load_workbook(tmp_path / "own.xlsx")
    book["Models"]["B2"] = None
    book.save(tmp_path / "own.xlsx")
    user.will_answer(after(choose_sheet, lambda dialog: dialog.preview.typed.emit(1, 1, "A")))
    user.window.filing.open(tmp_path / "own.xlsx")
    assert user.document.for_saving() == own


def test_a_role_is_corrected_in_the_preview(user):
    paste(user, "Task\tTime\tPredecessors\na\t5\tb\nb\t7\t\n", choose_role(2, "successors"))
    assert tasks(user) == [("a", 5, ()), ("b", 7, ("a",))]


def test_a_faulty_cell_is_marked_and_typed_over(user):
    def correct(dialog):
        model = dialog.preview.model()
        assert model.index(2, 1).data() == "⚠ ca. 7"
        model.setData(model.index(2, 1), "7")

    paste(user, "Task\tTime\tAfter\na\t5\t\nb\tca. 7\ta\n", correct)
    assert tasks(user) == [("a", 5, ()), ("b", 7, ("a",))]
    assert "only a start" in user.window.status.currentMessage()


def test_a_question_is_answered_with_a_button(user):
    def answer(dialog):
        assert not dialog.import_button.isEnabled()
        sequence = next(a for a in dialog.reading.questions[0].answers if a.options.get("order") == "sequence")
        dialog.findings.buttons[sequence.text].click()

    paste(user, "Task\tTime\na\t5\nb\t7\n", answer)
    assert tasks(user) == [("a", 5, ()), ("b", 7, ("a",))]


def test_precedence_comes_from_a_second_file(user, tmp_path):
    (tmp_path / "links.dot").write_text("digraph { a -> b }")
    user.will_choose_file(tmp_path / "links.dot")
    paste(user, "Task\tTime\na\t5\nb\t7\n", lambda dialog: dialog.links.click())
    assert tasks(user) == [("a", 5, ()), ("b", 7, ("a",))]


def test_the_plants_own_columns_reach_the_table_the_workbook_and_the_work_sheet(user, tmp_path):
    paste(user, "Task\tName\tTime\tPredecessors\tPart number\n1\tFit\t5\t\tK-100\n2\tPack\t7\t1\t\n")
    user.click_cell(0, 0)
    at = [own.title for own in user.grid.model().columns].index("Part number")
    user.grid.scrollTo(user.grid.model().index(1, at))
    user.click_cell(1, at)
    user.type("K-200\n")
    for name, export in (("out.xlsx", user.window.exporting.workbook), ("out.pdf", user.window.exporting.pdf)):
        user.will_choose_file(tmp_path / name)
        if name == "out.pdf":
            user.will_answer(lambda dialog: dialog.accept() or True)
        export()
        user.wait_until(lambda: not user.window.exporting.worker.busy)
    assert [own.extras for _, own in planner.load(tmp_path / "out.xlsx").tasks()] == [
        {"Part number": "K-100"},
        {"Part number": "K-200"},
    ]
    assert "Part number: K-200" in " ".join(
        " ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "out.pdf").pages
    )


@pytest.mark.parametrize("running", [False, True])
def test_an_update_shows_its_differences_and_keeps_the_balance_and_the_choices(user, running):
    paste(user, "Task\tTime\tPredecessors\na\t5\tb\nb\t7\tc\nc\t4\t\n", choose_role(2, "successors"))
    user.selection.select([TaskKey("I", "a")])
    user.gantt.setFocus()
    user.press("P")
    if running:
        user.document.declare_running()
    before, shown = user.document.project.balance.assignments, []

    def update(dialog):
        if isinstance(dialog, UpdateDialog):
            shown.extend((row[0], row[2]) for row in dialog.table.sheet.rows)
            dialog.update_button.click()
        return isinstance(dialog, UpdateDialog)

    QApplication.clipboard().setText("Task\tRemark\tTime\tPredecessors\na\t\t6\tb\nb\t\t7\td\nd\tnew\t1\t\n")
    user.will_answer(after())
    user.will_answer(update)
    user.window.filing.paste(as_update=True)
    user.settle()
    assert shown == [("a", "Time"), ("c", "Removed"), ("d", "Added"), ("d", "Links")]
    assert tasks(user) == [("a", 6, ()), ("b", 7, ("a",)), ("d", 1, ("b",))]
    assert user.document.project.balance.assignments == tuple(own for own in before if own.task != "c")
    assert user.document.project.lines[0].tasks[0].pin == Pin(1)


def update_from(user, text, *steps):
    def confirm(dialog):
        if isinstance(dialog, UpdateDialog):
            dialog.update_button.click()
        return isinstance(dialog, UpdateDialog)

    QApplication.clipboard().setText(text)
    user.will_answer(after(*steps))
    user.will_answer(confirm)
    user.window.filing.paste(as_update=True)
    user.settle()


def test_a_draft_with_a_waiting_task_is_mended_and_stays_a_draft(user):
    table = "Task\tTime\tPredecessors\na\t5\t\nb\t7\ta\nc\t4\tb\n"
    paste(user, table)
    before = {name: user.station_of(name) for name in "abc"}
    assert not user.window.toolbar.mend.isEnabled()
    update_from(user, table.replace("7", "6") + "d\t0.1\t\n")
    assert user.window.toolbar.mend.isEnabled()
    user.remedy(MEND)
    user.settle()
    user.remedy(APPLY, user.window.results.changes.buttons)
    user.settle()
    assert (user.document.evaluation.valid, user.document.running) == (True, False)
    assert {name: user.station_of(name) for name in "abc"} == before


def test_an_update_without_precedence_keeps_the_links_and_says_so(user):
    paste(user, "Task\tTime\tPredecessors\na\t5\t\nb\t7\ta\n")
    seen = []

    def look(dialog):
        seen.extend([dialog.windowTitle(), dialog.import_button.text(), *dialog.findings.texts])

    update_from(user, "Task\tTime\na\t6\nb\t7\n", look)
    assert {"Update from a table", "Update…", "2 tasks, and the project's links are kept"} <= set(seen)
    assert tasks(user) == [("a", 6, ()), ("b", 7, ("a",))]


def test_the_preview_goes_to_a_missing_task_and_counts_it_once(user):
    seen = []

    def look(dialog):
        seen.extend([dialog.preview.currentIndex().row(), dialog.findings.texts[0]])

    paste(user, "Task\tTime\tPredecessors\na\t5\t\nb\t7\ta\nc\t4\tz\nd\t3\tz\ne\t2\tb\n", look)
    assert seen == [3, "1 fault. Type over a cell to correct it here."]


def test_a_fault_without_a_cell_does_not_ask_for_typing(user):
    panel = FindingsPanel()
    panel.show_reading(Reading(faults=[Fault("is empty")]))
    assert panel.texts[0] == "1 fault."


def test_the_preview_draws_merges_once_struck_rows_struck_and_unused_columns_narrow(user):
    rows = [["Shirt", "Shirt"], ["a", "a long remark that nobody needs"]]
    sheet, preview = Sheet("S", rows, spread=frozenset({(0, 1)}), doubtful_rows={1: "struck through"}), SheetPreview()
    preview.show_sheet(sheet, Reading(sheet=sheet, roles=["id", "skip"]))
    cell = preview.model().index
    assert (preview.columnSpan(0, 0), cell(0, 1).data()) == (2, "")
    assert cell(1, 0).data(Qt.ItemDataRole.FontRole).strikeOut()
    assert preview.columnWidth(1) <= 70


def test_no_dot_dangles_where_a_work_sheets_facts_wrap(user):
    for room in range(60, 200, 5):
        lines = fact_lines("Task 10 · Section: FRONT · Part No: PK-101", room, 11)
        assert not any("·" in (line[0], line[-1]) for line in lines)


CREWED = (
    "Task\tName\tTime (s)\tPredecessors\tCrew\tStrain\n"
    "1\tPlace\t10\t\t1\t2\n2\tLift\t20\t1\t2\t5\n3\tBolt\t15\t2\t1\t3\n"
)


def test_a_crew_is_asked_about_and_a_burden_gets_its_limit(user):
    def mistype(dialog):
        assert dialog.import_button.isEnabled()
        dialog.limits.entries["Strain"].setText("high")
        assert not dialog.import_button.isEnabled()
        dialog.limits.entries["Strain"].setText("8")

    paste(user, CREWED, mistype, lambda dialog: dialog.findings.buttons["Together on one piece"].click())
    own = user.document.project
    assert (own.station_limits, own.lines[0].simultaneous) == ({"Strain": 8}, (("2", "2b"),))

    update_from(user, CREWED.replace("15\t2\t1\t3", "15\t2\t3\t4"))
    (line,) = user.document.project.lines
    assert (line.simultaneous, line.operators_per_workplace) == ((("2", "2b"), ("3", "3b", "3c")), 3)
    assert (line.tasks[3].burdens, user.document.project.station_limits) == ({"Strain": 4}, {"Strain": 8})


def test_the_totals_to_check_are_the_sheets_own(qapp):
    text = "Task;Time (s);Predecessors;People at once\n1;12;;1\n2;80;1;2\n3;25;1;1\n4;41;2, 3;2"
    panel = FindingsPanel()
    panel.show_reading(read_sheets([split_text(text)], TableOptions(), ""))
    assert panel.texts[1:4] == [
        "4 tasks, 4 links",
        "Work content: 158 s",
        "Added for work that takes several people: tasks 2b and 4b. That makes 6 tasks and 279 s.",
    ]

"""A supervisor's morning, through the window."""

from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication

from planner.gui.people.matrix import FIRST_WORKER
from planner.gui.people.roster import HELD
from planner.model import people
from planner.model.project import replace
from planner.model.workers import with_absent
from tests.gui.test_people import accept_import
from tests.study.test_training import drills
from tests.tags import worker_box


def at_people(user, project, tab="Skills"):
    user.start_from(project)
    user.press("Ctrl+9")
    user.click_tab(user.window.people, tab)
    return user.window.people


def find_cover(user, remedy):
    user.remedy(remedy)
    cover = user.window.people.cover
    user.wait_until(lambda: cover.cards and not cover.runner.worker.busy)
    return cover.cards


def accept(dialog):
    dialog.accept()
    return True


def pages_of(user, path):
    user.wait_until(lambda: not user.window.exporting.worker.busy)
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def enter_cycle(user, text):
    """Without a display, the window does not get the focus back from a dialog."""
    user.window.activateWindow()
    user.wait_until(user.window.isActiveWindow)
    user.enter(user.window.sidebar.lines.cycle, text)


def heard(user):
    said = []
    user.window.workspace.messenger.said.connect(said.append)
    return said


def test_the_first_cycle_time_and_the_first_staff_are_facts_and_a_cover_is_a_change(user, tmp_path):
    (table := tmp_path / "line.csv").write_text("Task,Time (s),Predecessors,Station\na,30,,ST1\nb,40,a,ST2\n")
    user.will_answer(accept_import)
    user.window.filing.open(table)
    enter_cycle(user, "65")
    assert not user.document.change_order.changed
    (skills := tmp_path / "skills.csv").write_text("Task,W1,W2,W3\na,90%,80%,70%\nb,80%,110%,70%\n")
    user.will_choose_file(skills)
    user.will_answer(accept_import)
    user.window.people.skills.import_action.trigger()
    user.click(find_cover(user, "Staff the line")[0].apply_button)
    assert user.document.evaluation.valid
    assert not user.document.change_order.changed
    said, (first,) = heard(user), user.document.evaluation.stations[0].workers
    user.window.people.skills.workers.commands.set_absent([first], True)
    user.click(find_cover(user, "Find cover")[0].apply_button)
    assert user.document.change_order.stations[0].workers_out == [first]
    assert "Put into effect" in said[-1]
    enter_cycle(user, "70")
    assert user.document.change_order.before.cycle_times == {"I": 65}


def test_staffing_by_hand_is_recorded_once_every_station_has_its_worker(user):
    own = drills()
    page = at_people(user, replace(own, balance=own.balance.with_workers(dict.fromkeys(range(1, 5), ()))))
    for number, station in enumerate(user.document.evaluation.stations, start=1):
        page.skills.workers.commands.put(f"W{number}", station)
    assert not user.document.change_order.changed


def test_with_nobody_for_a_task_there_is_no_cover_and_no_output(user):
    at_people(user, with_absent(drills(), ["W1", "W2"]))
    (card,) = find_cover(user, "Find cover")
    assert card.title.text() == "No cover found"
    assert "task 20 (Solder)" in card.outcome.text()
    assert {tile.caption.text(): tile.value.text() for tile in user.window.summary.tiles}["Units an hour"] == "⚠ none"


def test_training_is_advised_at_once_and_the_study_keeps_the_stations_names(user):
    study = at_people(user, drills(), "Hard to replace").losses
    assert study.training.table.item(0, 3).text() == "W3"
    assert not study.view.isVisible()
    user.click(study.runner.start_button)
    user.wait_until(lambda: study.table.sheet)
    QApplication.processEvents()
    user.click_cell(0, 0, grid=study.table)
    assert study.view.chart.evaluation.stations[0].name == "ST1"


def test_a_number_is_explained_while_typed_and_a_slip_is_marked(user):
    view, said = at_people(user, drills()).skills, heard(user)
    assert "Only two can do task 20 Solder" in view.risks.text()
    user.click_cell(1, FIRST_WORKER, grid=view.matrix)
    user.type("9")
    assert view.editor.meaning.isVisible()
    assert "A pace of 9 %: W1 takes 88.9 s" in view.editor.meaning.text()
    assert "For a time, type 9 s" in view.editor.meaning.text()
    user.type("09 s\n")
    assert not view.editor.meaning.isVisible()
    assert view.skills.index(1, FIRST_WORKER).data() == "⚠ 909 s"
    assert "task 20 (Solder). ⚠ That is over twice" in said[-1]


def test_a_hold_has_its_stations_name_and_shows_while_dragging(user):
    view = at_people(user, drills()).skills
    view.workers.commands.hold("W2")
    assert view.workers.text(1, HELD) == "ST2"
    chart = user.gantt
    user.window.go_to(chart)
    QApplication.processEvents()
    start, end = (user.point(chart, *worker_box(chart.chart, name).center().toTuple()) for name in ("W3", "W2"))
    user.hold(chart, start, end)
    assert chart.marks.swap_breaks_rule
    assert chart._worker_drag.objection(chart._place_at(end.toPointF())).startswith("W2 is held")
    user.let_go(chart, end)


def test_who_stands_where_is_a_page_of_its_own(user, tmp_path):
    page = at_people(user, people.add_workers(drills(), 1))
    user.will_choose_file(tmp_path / "wall.pdf")
    user.will_answer(accept)
    user.click(page.roster_button)
    (text,) = pages_of(user, tmp_path / "wall.pdf")
    assert all(words in text for words in ("Who stands where", "20 Solder", "W5"))


def test_print_asks_for_the_pages_and_names_the_file_it_wrote(user, tmp_path, monkeypatch):
    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "out.pdf"))
        return 1

    def choose(dialog):
        dialog.pages.show_value("who stands where")
        return accept(dialog)

    user.start_from(drills())
    said = heard(user)
    monkeypatch.setattr(QPrintDialog, "exec", to_file)
    user.will_answer(choose)
    user.window.exporting.print()
    assert len(pages_of(user, tmp_path / "out.pdf")) == 1
    assert said[-1] == f"Wrote {tmp_path / 'out.pdf'}."

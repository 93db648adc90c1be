"""From a line that falls short to a report that says what would help."""

from pypdf import PdfReader
from PySide6.QtWidgets import QFileDialog, QLabel

from planner.gui.exporting import ADVICE
from planner.model.edits import blank_project
from planner.model.project import replace
from tests.gui.test_simulating import run, visit
from tests.gui.test_two_lines import simulated_layouts
from tests.projects import balance
from tests.study.test_fair_advice import lopsided_at_takt


def draft(units=2890):
    own = lopsided_at_takt(units)
    return replace(own, balance=replace(own.balance, draft=True))


def offers(user):
    """Of the report's options: by study, whether it can be included, and all that the dialog says."""
    seen = []

    def look(dialog):
        boxes = {name: box.isEnabled() and box.isChecked() for name, box in dialog.parts.items()}
        seen.extend([boxes, " ".join(own.text() for own in dialog.findChildren(QLabel))])
        dialog.reject()
        return True

    user.will_answer(look)
    user.window.exporting.pdf()
    return seen


def test_two_changes_are_applied_without_leaving_the_page(user):
    view = visit(user, draft(), "Make it steadier").steadier
    run(user, view.runner)
    assert view.cards[-1].y() < view.cards[0].y()
    user.remedy("Apply", view.cards[-1].buttons)
    user.settle()
    assert (user.document.evaluation.cycle_times, user.document.evaluation.valid) == ({"I": 8}, True)
    assert (view.isVisible(), user.window.workspace.proposer.proposal) == (True, None)


def test_another_balance_is_applied_together_with_its_buffers(user):
    view = visit(user, draft(3500), "Make it steadier").steadier
    run(user, view.runner)
    promised = view.runner.found.combined.after
    user.remedy("Apply", view.cards[-1].buttons)
    user.settle()
    run(user, view.runner)
    assert user.document.project.buffer is not None
    assert view.runner.found.now.outputs[0].per_shift == promised.outputs[0].per_shift >= 3500
    user.document.undo()
    assert (user.document.project.buffer, user.document.history.undo_label) == (None, None)


def test_findings_show_while_the_rest_is_tried(user):
    view, shown = visit(user, draft(), "Make it steadier").steadier, []
    view.runner.worker.progressed.connect(lambda _: shown.append([card.finding.text() for card in view.cards[:2]]))
    run(user, view.runner)
    assert any("more units a shift" in first and second == "Being tried…" for first, second in shown)


def test_the_advice_follows_the_simulation_in_the_report_until_an_edit_outdates_it(user, tmp_path):
    view = visit(user, draft(), "Make it steadier").steadier
    assert offers(user)[0] == {}
    run(user, view.runner)
    user.will_choose_file(tmp_path / "report.pdf")
    user.will_answer(lambda dialog: dialog.accept() or True)
    user.window.exporting.pdf()
    user.wait_until(lambda: not user.window.exporting.worker.busy)
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages]
    at = next(n for n, text in enumerate(pages) if "Making it steadier" in text)
    assert ("Where the time goes" in pages[at - 1], "Two changes together" in pages[at]) == (True, True)
    user.remedy("Apply", view.cards[-1].buttons)
    boxes, words = offers(user)
    assert (boxes, "Run it again under Simulate" in words) == ({ADVICE: False}, True)


def test_a_comparison_is_outdated_by_a_balance_that_it_has_not_seen_and_by_an_edit(user):
    view = simulated_layouts(user, draft())
    user.click_cell(0, 0, grid=view.table)
    user.click(view.preview.adopt_button)
    assert offers(user)[0] == {"comparison": True}
    user.document.arrange("Move", replace(balance("I a 1 1", "I b 2 2", "I c 3 3", "I d 3 3"), draft=True))
    assert offers(user)[0] == {"comparison": True, "layouts' simulated output": False}
    user.document.edit("Walk", replace(user.document.project, walking_time=user.document.project.lines[0].cycle_time))
    user.settle()
    assert offers(user)[0] == {"comparison": False}
    user.start_from(blank_project())
    assert not view.runner.was_outdated


def test_the_export_dialog_names_what_it_exports(user, monkeypatch):
    view, titles = visit(user, draft(), "Make it steadier").steadier, []
    run(user, view.runner)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda _, title, *more: titles.append(title) or ("", ""))
    user.click(view.export_button)
    assert titles == ["Export the advice"]

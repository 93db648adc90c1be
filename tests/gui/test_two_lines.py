"""Two lines side by side: whose settings are whose, and which arrangement delivers most."""

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from planner.charts.chart import Spot
from planner.model.edits import blank_project
from planner.model.project import TaskKey, replace
from planner.study.scenarios import with_scenario
from tests.gui.test_simulating import EXACT, finish, run, visit
from tests.gui.test_what_if import sweep
from tests.two_lines import appliances


def variations(user):
    return [line.variation for line in user.document.project.lines]


def compare(user, own, tab):
    visit(user, own)
    user.click_tab(user.window.pages.tabs, "Compare")
    user.click_tab(user.window.results.compare, tab)
    return getattr(user.window.results, tab.lower())


def simulated_layouts(user, own):
    view = compare(user, own, "Layouts")
    user.click(view.simulator.start_button)
    user.wait_until(lambda: view.simulated_sheet)
    QApplication.processEvents()
    return view


def test_the_line_panel_parts_one_lines_settings_from_those_of_all(user):
    user.start_from(appliances(0, 0))
    panel = user.window.sidebar.lines
    in_order = panel.this_line, panel.manning, panel.variation, panel.all_lines, panel.walking, panel.limits
    assert all(part.isVisible() for part in in_order)
    assert sorted(in_order, key=lambda part: part.y()) == list(in_order)
    user.selection.choose_line("Toaster")
    user.enter(panel.variation.variation, "15")
    assert variations(user) == [0, 15]
    assert "none on line Kettle" in panel.variation.differences.text()
    user.click(panel.variation.share_button)
    assert (variations(user), panel.variation.differences.isVisible()) == ([15, 15], False)


def test_a_line_is_added_by_a_button_that_a_selected_task_leaves_in_view(user):
    user.start_from(EXACT)
    panel = user.window.sidebar.lines
    user.selection.select([TaskKey("I", "a")])
    QApplication.processEvents()
    assert panel.add_button.visibleRegion().boundingRect() == panel.add_button.rect()
    assert not panel.this_line.isVisible()
    user.click(panel.add_button)
    assert len(user.document.project.lines) == 2


def test_a_line_without_variation_is_named_beside_the_figures_and_mended_in_one_click(user):
    page = visit(user, appliances(0, 15))
    run(user, page.runner)
    flattered = page.runner.found.outputs[0].per_shift
    assert page.settings.variation.entry.placeholderText() == "differs"
    assert "no variation is set for line Kettle" in page.forgotten.message.text()
    assert "On line Kettle, no task's time varies. On line Toaster, task times vary" in page.output.notes.text()
    user.remedy("Use 15 % on all lines", page.forgotten.remedies)
    finish(user, page.runner)
    assert (variations(user), page.forgotten.isVisible(), page.runner.is_stale) == ([15, 15], False, False)
    assert page.runner.found.outputs[0].per_shift < flattered - 10


def test_the_simulate_page_sets_variation_and_drift_on_all_lines(user):
    page = visit(user, appliances(0, 0))
    user.remedy("Try 10 %", page.output.notice.remedies)
    assert variations(user) == [10, 10]
    user.enter(page.settings.variation, "20")
    user.enter(page.settings.drift, "5")
    assert [(line.variation, line.drift) for line in user.document.project.lines] == [(20, 5)] * 2
    assert "120 per line" in [tile.value.text() for tile in user.window.summary.tiles]


def test_separate_lines_are_named_shown_and_said_not_to_be_adoptable(user):
    view = simulated_layouts(user, appliances())
    preview = view.preview
    user.click_cell(0, 0, grid=view.table)
    assert "Line Kettle: 4 operators, proved optimal. Line Toaster: 4 operators" in preview.caption.text()
    assert ("cannot be adopted" in preview.caption.text(), preview.adopt_button.isEnabled()) == (True, False)
    user.choose(preview.part, "Line Toaster")
    assert [line.id for line in preview.view.chart.project.lines] == ["Toaster"]
    user.start_from(blank_project())
    assert (preview.view.chart, view.verdict.isVisible()) == (None, False)


def test_layouts_are_compared_by_output_with_the_variation_as_it_is_now(user, tmp_path):
    view = simulated_layouts(user, appliances(0, 15))
    flattered = [row[1] for row in view.table.sheet.rows]
    user.remedy("Use 15 % on all lines", view.forgotten.remedies)
    assert view.simulated_sheet is None
    finish(user, view.simulator)
    assert all(row[1] < before for row, before in zip(view.table.sheet.rows, flattered, strict=True))
    assert view.verdict.text().startswith("Of the balances found, “U-shaped, lines separately” delivers most")
    assert view.table.horizontalScrollBar().maximum() == 0
    user.will_choose_file(tmp_path / "report.pdf")
    user.will_answer(lambda dialog: dialog.accept() or True)
    user.press("Ctrl+E")
    user.wait_until(lambda: not user.window.exporting.worker.busy)
    assert any(
        "delivers most" in " ".join(own.extract_text().split()) for own in PdfReader(tmp_path / "report.pdf").pages
    )


def test_words_stand_clear_of_the_numbers_before_them(user):
    table = simulated_layouts(user, appliances()).table
    status = table.sheet.headers.index("Status")
    assert all(own.text()[0].isspace() for own in (table.horizontalHeaderItem(status), table.item(0, status)))


def test_restoring_a_scenario_keeps_every_figure(user):
    kept = with_scenario(appliances(30, 30), "Rough")
    kept = with_scenario(replace(appliances(), scenarios=kept.scenarios), "Smooth")
    view = compare(user, kept, "Scenarios")
    run(user, view.runner)
    title = "Simulation of line Kettle: units a shift"
    _, rough, smooth = next(row[1:] for row in view.table.sheet.rows if row[0] == title)
    user.click(view.restore_button)
    user.settle()
    assert (title, rough, rough, smooth) in view.table.sheet.rows
    assert view.verdict.text().startswith("“Smooth” delivers most")


def test_advice_covers_every_line_and_starts_from_the_figures_under_output(user):
    page = visit(user, appliances())
    run(user, page.runner)
    user.click_tab(page.tabs, "Make it steadier")
    run(user, page.steadier.runner)
    assert page.steadier.now.text() == page.output.headline.text()
    unpaced, place = (card.finding.text() for card in page.steadier.cards[2:4])
    assert unpaced.startswith("Running unpaced with no buffer makes")
    assert all(name in unpaced for name in ("Kettle", "Toaster"))
    assert "That includes running unpaced" in place


@pytest.mark.parametrize("draft", [True, False])
def test_previews_show_the_names_of_the_stations(user, draft):
    own = replace(EXACT, balance=replace(EXACT.balance.with_names({1: "OP10", 2: "OP20"}), draft=draft))
    layouts = compare(user, own, "Layouts")
    run(user, layouts.runner)
    user.click_cell(0, 0, grid=layouts.table)
    what_if = sweep(user, "10:11:1")
    finish(user, what_if.runner)
    what_if.view.clicked.emit(Spot(item=0))
    for view in (layouts, what_if):
        assert [station.name for station in view.preview.view.chart.evaluation.stations] == ["OP10", "OP20"]

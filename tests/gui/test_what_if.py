from pypdf import PdfReader
from PySide6.QtCore import QPoint

from planner.gui.worker import Worker
from tests.projects import hard_project


def sweep(user, *texts):
    view = user.window.results.what_if
    user.click_tab(user.window.pages.tabs, "What-if")
    if len(texts) > 1:
        user.click(view.second, QPoint(8, view.second.height() // 2))
    for fields, text in zip(view.ranges, texts, strict=False):
        for entry, number in zip(fields.entries, text.split(":"), strict=True):
            user.enter(entry, number)
    user.click(view.runner.start_button)
    return view


def test_the_slider_shows_a_balance_while_it_is_dragged_and_is_one_undo_step(user):
    user.open("parallel-straight-9")
    slider, before = user.window.sidebar.lines.slider, user.document.project
    middle = slider.height() // 2
    start, end = (
        QPoint(8 + (slider.width() - 16) * slider.value() // slider.maximum(), middle),
        QPoint(slider.width() - 5, middle),
    )
    user.hold(slider, start, end)
    assert user.document.project.lines[0].cycle_time == 20
    assert (user.document.state.outdated, user.document.evaluation.valid) == (False, True)
    user.let_go(slider, end)
    user.wait_until(lambda: not slider.worker.busy)
    assert [operators for _, operators in slider.marks] == sorted(
        {operators for _, operators in slider.marks}, reverse=True
    )
    assert len(slider.marks) > 2
    user.press("Ctrl+Z")
    assert user.document.project == before


def test_a_cell_of_the_heat_map_is_previewed_and_adopted_in_one_step(user):
    user.open("parallel-straight-9")
    before = user.document.project
    view = sweep(user, "8:12:2", "8:10:1")
    user.wait_until(lambda: not view.runner.worker.busy)
    user.click(view.view, user.point(view.view, 2.5, -1.5))
    assert (view.preview.view.chart.evaluation.cycle_times, user.document.project) == ({"I": 12, "II": 9}, before)
    user.click(view.preview.adopt_button)
    assert [line.cycle_time for line in user.document.project.lines] == [12, 9]
    assert "optimal" in user.headline
    assert view.sweep is not None
    user.press("Ctrl+Z")
    assert user.document.project == before


def test_a_range_too_large_is_refused_in_place(user):
    user.open("parallel-straight-9")
    assert "try a larger step" in sweep(user, "8:9000:1").runner.complaint.text()


def test_editing_or_closing_during_a_sweep_ends_it(user):
    user.start_from(hard_project())
    user.search_for(seconds=600)
    user.balancer.set_auto(False)
    view = sweep(user, "1000:1200:1")
    user.choose(user.window.toolbar.line_layout, "U-shaped")
    assert (view.runner.worker.busy, view.sweep) == (False, None)
    user.click(view.runner.start_button)
    user.will_answer("Don't save")
    assert user.window.close()
    assert not any(worker.busy for worker in user.window.findChildren(Worker))


def test_layouts_are_compared_adopted_and_reported(user, tmp_path):
    user.open("resources-8")
    results = user.window.results
    user.click_tab(user.window.pages.tabs, "Compare")
    user.click(results.layouts.runner.start_button)
    user.wait_until(lambda: results.layouts.options)
    assert [option.objective for option in results.layouts.options] == [690, 590]
    user.will_choose_file(tmp_path / "report.pdf")
    user.will_answer(lambda dialog: dialog.accept() or True)
    user.press("Ctrl+E")
    user.wait_until(lambda: not user.window.exporting.worker.busy)
    assert any(
        "Layouts compared" in " ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages
    )
    user.click_cell(1, 0, grid=results.layouts.table)
    user.click(results.layouts.preview.adopt_button)
    assert (user.document.project.layout, user.document.evaluation.objective, user.document.evaluation.valid) == (
        "u",
        590,
        True,
    )


def test_methods_are_compared(user):
    user.open("parallel-straight-9")
    results = user.window.results
    user.click_tab(user.window.pages.tabs, "Compare")
    user.click_tab(results.compare, "Methods")
    user.click(results.methods.runner.start_button)
    user.wait_until(lambda: results.methods.view.chart)
    assert results.methods.table.rowCount() == 7


def test_a_scenario_is_kept_compared_and_restored(user):
    user.open("parallel-straight-9")
    results = user.window.results
    user.click_tab(user.window.pages.tabs, "Compare")
    user.click_tab(results.compare, "Scenarios")
    user.enter(results.scenarios.name, "Today")
    user.enter(user.window.sidebar.lines.cycle, "18")
    user.settle()
    assert ("Differs: cycle time of I", 18, 8) in results.scenarios.table.sheet.rows
    user.click(results.scenarios.restore_button)
    assert (user.document.project.lines[0].cycle_time, user.document.evaluation.figures.stations) == (8, 5)

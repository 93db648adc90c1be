"""The Simulate page, and the variation that it runs on."""

from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

from planner.gui.proposer import MEND
from planner.gui.simulating.sequence_view import IN_USE
from planner.gui.views.study import StudyRunner
from planner.gui.widgets import bring_into_view
from planner.model import people
from planner.model.project import Demand, Goal, Model, TaskKey, replace
from planner.model.updating import updated
from tests.projects import balance, line, project, task

TASKS = task("a", 5), task("b", 5, "a"), task("c", 3, "b"), task("d", 2, "c")
EXACT = project(line(10, *TASKS), balance=balance("I a 1 1", "I b 1 1", "I c 2 2", "I d 2 2"), time_unit="s")
VARIED = EXACT.with_line(replace(EXACT.lines[0], variation=Decimal(30)))
MIXED = project(
    line(
        10,
        replace(task("a", 1), time={"Big": Decimal(12), "Small": Decimal(8)}),
        models=(Model("Big"), Model("Small")),
        mix="average",
        drift=Decimal(20),
    ),
    balance=balance("I a 1 1"),
)


def visit(user, own, tab="Output"):
    user.start_from(own)
    user.window.workspace.trials.choose(cycles=2000)
    user.press("Ctrl+Shift+R")
    user.click_tab(user.window.simulate.tabs, tab)
    return user.window.simulate


def finish(user, runner):
    user.wait_until(lambda: not runner.worker.busy)
    QApplication.processEvents()


def run(user, runner):
    user.click(runner.start_button)
    finish(user, runner)


def test_a_line_with_no_variation_runs_as_on_paper_and_offers_some(user):
    page = visit(user, EXACT)
    assert not page.tabs.isTabVisible(page.tabs.indexOf(page.sequence))
    run(user, page.runner)
    assert "makes 2,880 units a shift" in page.output.headline.text()
    assert "no breakdowns" in page.output.notes.text()
    user.remedy("Try 10 %", page.output.notice.remedies)
    finish(user, page.runner)
    assert "95\N{NO-BREAK SPACE}% interval" in page.output.headline.text()
    assert page.runner.found.outputs[0].per_shift < 2880
    assert [row[0] for row in page.output.stations.sheet.rows] == ["S1", "S2"]


def test_figures_are_marked_after_an_edit_and_current_again_after_its_undo(user):
    page = visit(user, VARIED)
    run(user, page.runner)
    user.enter(page.settings.drift, "15 %")
    assert user.document.project.lines[0].drift == 15
    assert ("earlier state" in page.output.notice.message.text(), page.output.view.veiled) == (True, True)
    user.press("Ctrl+Z")
    assert (page.output.notice.isVisible(), page.output.view.veiled) == (False, False)
    user.choose(page.settings.flow, "With buffers")
    user.enter(page.settings.places, "3")
    user.remedy("Run it again", page.output.notice.remedies)
    finish(user, page.runner)
    assert "3 buffer places" in page.output.notes.text()
    user.start_from(EXACT)
    assert page.runner.found is None


def test_a_demand_gives_its_chance_and_leaves_a_drafts_cycle_time_and_proof_alone(user):
    page = visit(user, replace(EXACT, balance=None))
    user.enter(page.settings.demand, "3000")
    user.enter(page.settings.variation, "10")
    assert (user.document.project.lines[0].cycle_time, user.document.is_proved) == (10, True)
    run(user, page.runner)
    assert "under 1\N{NO-BREAK SPACE}%" in page.output.headline.text()


def test_a_balance_that_is_missing_or_cannot_be_run_says_what_to_do(user):
    page = visit(user, replace(EXACT, balance=balance("I a 1 1", "I b 1 1", "I c 2 2")))
    assert "cannot be run" in page.output.notice.message.text()
    assert (list(page.output.notice.remedies.buttons), page.runner.start_button.isEnabled()) == ([MEND], False)
    user.balancer.set_auto(False)
    visit(user, replace(EXACT, balance=None))
    user.remedy("Balance", page.output.notice.remedies)
    user.settle()
    assert page.runner.start_button.isEnabled()


def test_a_long_run_is_stopped(user):
    page = visit(user, VARIED)
    user.window.workspace.trials.choose(cycles=10_000_000)
    user.click(page.runner.start_button)
    assert page.runner.start_button.text() == "Stop"
    run(user, page.runner)
    assert page.runner.found is None
    assert "Stopped" in user.window.status.currentMessage()


def test_the_floor_plan_plays_only_while_it_is_shown_and_not_paused(user):
    page = visit(user, VARIED, "Watch it run")
    player = page.player
    user.click(player.play_button)
    user.wait_until(lambda: player.film and player.film.time > 0)
    user.click(player.play_button)
    assert not player.timer.isActive()
    player.slider.setValue(250)
    assert (player.film.time, player.clock.text()) == (2.5, "2 units made in 0:00:25")
    user.click(player.play_button)
    player.slider.setValue(player.slider.maximum())
    user.wait_until(lambda: not player.timer.isActive())
    user.click(player.play_button)
    assert player.timer.isActive()
    user.click_tab(user.window.pages.tabs, "Gantt")
    assert (player.timer.isActive(), player.play_button.text()) == (False, "Play")


def test_a_launch_order_is_exported_becomes_the_lines_and_is_simulated(user, tmp_path):
    page = visit(user, MIXED, "Launch sequence")
    view = page.sequence
    user.enter(view.units, "4")
    run(user, view.runner)
    assert "never stops" in view.verdict.text()
    user.choose(view.order, "Batches")
    user.will_choose_file(tmp_path / "launch.csv")
    user.click(view.export_button)
    assert "2,Big" in (tmp_path / "launch.csv").read_text(encoding="utf-8-sig")
    user.click(view.use_button)
    assert user.document.project.lines[0].sequence == ("Big", "Big", "Small", "Small")
    assert (view.use_button.text(), view.notice.isVisible()) == (IN_USE, False)
    user.click_tab(page.tabs, "Output")
    run(user, page.runner)
    assert page.runner.found.outputs[0].cycle_time.mean == pytest.approx(10.5)
    user.window.sidebar.lines.variation.forget_button.click()
    assert user.document.for_saving() == MIXED


def test_the_order_is_said_not_to_matter_where_every_model_fits(user):
    roomy = MIXED.with_line(replace(MIXED.lines[0], mix="every", cycle_time=Decimal(12)))
    assert "Every model fits" in visit(user, roomy, "Launch sequence").sequence.notice.message.text()


@pytest.mark.parametrize("goal", [Goal(max_stations=2), Goal("moves")])
def test_one_more_operator_is_previewed_and_applied_as_a_change_order(user, goal):
    view = visit(user, replace(VARIED, goal=goal), "Make it steadier").steadier
    changes = user.window.results.changes
    run(user, view.runner)
    assert "before position 2" in view.cards[3].finding.text()
    assert "to another operator" in view.cards[1].finding.text()
    assert "at the same beat" in view.cards[1].finding.text()
    user.remedy("Preview", view.cards[1].buttons)
    assert (list(changes.buttons.buttons), user.document.history.undo_label) == (["Apply", "Discard"], None)
    user.remedy("Apply", changes.buttons)
    now = user.document.evaluation
    assert (now.valid, now.figures.stations, user.document.project.goal.max_stations) == (True, 3, 3)
    assert user.document.change_order.changed


def test_one_more_operator_is_said_to_need_a_spare_worker(user):
    staffed = VARIED.balance.with_workers({1: ("W1",), 2: ("W2",)})
    view = visit(user, replace(people.add_workers(VARIED, 2), balance=staffed), "Make it steadier").steadier
    run(user, view.runner)
    assert view.cards[1].finding.text().startswith("Everyone who is present has a station already.")


def test_a_draft_keeps_the_steadier_balance_that_it_is_given(user):
    view = visit(user, replace(VARIED, balance=replace(VARIED.balance, draft=True)), "Make it steadier").steadier
    run(user, view.runner)
    user.remedy("Apply", view.cards[0].buttons)
    user.settle()
    assert [user.station_of(name) for name in "abcd"] == [1, 2, 2, 2]
    assert (user.document.evaluation.valid, user.document.running) == (True, False)


def test_a_tasks_variation_is_typed_beside_it_gets_a_column_and_survives_an_update(user):
    user.start_from(EXACT)
    user.window.go_to(user.window.editor.table)
    user.selection.select([TaskKey("I", "b")])
    QApplication.processEvents()
    assert "variation" not in [column.field for column in user.grid.model().columns]
    field = next(field for column, field in user.window.sidebar.details.fields.items() if column.field == "variation")
    user.enter(field, "2000")
    assert "more than 1000 %" in user.problems
    user.remedy("Show me")
    assert user.grid.model().columns[user.grid.currentIndex().column()].field == "variation"
    user.press("Esc")
    user.selection.select([TaskKey("I", "b")])
    user.enter(field, "0")
    user.click_cell(0, [column.field for column in user.grid.model().columns].index("variation"))
    user.type("25\n")
    user.enter(user.window.sidebar.lines.variation.variation, "8")
    own = updated(user.document.project, EXACT, "I", {"id"}, keep_missing=False).lines[0]
    assert [own.variation_of(each) for each in own.tasks] == [25, 0, 8, 8]


def test_scenarios_are_compared_by_simulated_output_and_a_changed_one_loses_its_figures(user):
    page, view = visit(user, EXACT), user.window.results.scenarios
    view.keep_button.click()
    user.enter(page.settings.variation, "30")
    user.click_tab(user.window.pages.tabs, "Compare")
    user.click_tab(user.window.results.compare, "Scenarios")
    run(user, view.runner)
    now, before = next(row[1:] for row in view.table.sheet.rows if "units a shift" in row[0])
    assert now < before == 2880
    assert view.verdict.text().startswith("“Scenario 1” delivers most: 2,880 units a shift, with 2 operators.")
    user.enter(user.window.sidebar.lines.variation.variation, "20")
    assert ("Simulation: units a shift", None, 2880) in view.table.sheet.rows
    assert view.verdict.text() == "Not simulated yet: “Now”."


def test_a_scenario_keeps_its_buffers_and_undo_takes_them_back(user):
    page, view = visit(user, VARIED), user.window.results.scenarios
    view.keep_button.click()
    user.choose(page.settings.flow, "With buffers")
    user.enter(page.settings.places, "3")
    user.click_tab(user.window.pages.tabs, "Compare")
    user.click_tab(user.window.results.compare, "Scenarios")
    run(user, view.runner)
    rows = {row[0]: row[1:] for row in view.table.sheet.rows}
    assert rows["Simulation: run"] == ("3 buffer places", "paced")
    assert rows["Simulation: units a shift"][0] > rows["Simulation: units a shift"][1]
    user.document.undo()
    user.document.undo()
    assert user.document.project.buffer is None


def with_demand(units):
    """Both stations take 8 of the cycle's 10 s, and only their tasks say that they vary."""
    tasks = task("a", 8, variation=Decimal(15)), task("b", 8, "a", variation=Decimal(15))
    own = line(10, *tasks, demand=Demand(Decimal(units), Decimal(480)))
    return project(own, balance=balance("I a 1 1", "I b 2 2"), time_unit="s")


def test_the_tile_is_said_to_be_on_paper_and_the_variation_to_be_the_tasks(user):
    page = visit(user, with_demand(2880))
    run(user, page.runner)
    assert "Units a shift, on paper" in [tile.caption.text() for tile in user.window.summary.tiles]
    assert page.settings.variation.entry.placeholderText() == "by task"
    assert "deviation of 15\N{NO-BREAK SPACE}%, task by task" in page.output.notes.text()


def test_advice_shows_its_progress_says_what_reaches_the_demand_and_is_applied(user):
    view = visit(user, with_demand(3450), "Make it steadier").steadier
    user.click(view.runner.start_button)
    user.wait_until(lambda: any("tried" in card.finding.text().lower() for card in view.cards if card.isVisible()))
    finish(user, view.runner)
    advice = view.runner.found
    assert all(gain.before is advice.now for gain in (advice.extra_place, advice.every_gap, advice.faster_beat))
    assert view.now.text().endswith("the best place for a buffer and buffers in every gap.")
    for card, places in ((2, 0), (4, 1)):
        user.remedy("Apply", view.cards[card].buttons)
        assert user.document.project.buffer == places
        user.document.undo()
    user.remedy("Apply", view.cards[5].buttons)
    assert (user.document.evaluation.cycle_times, user.document.evaluation.valid) == ({"I": 8}, True)


def test_advice_says_so_when_nothing_reaches_the_demand(user):
    view = visit(user, replace(with_demand(4000), buffer=2), "Make it steadier").steadier
    run(user, view.runner)
    assert "None of these changes reaches the demand" in view.now.text()
    assert (view.runner.found.every_gap.after.trial.buffer, view.cards[2].isVisible(), view.cards[5].isVisible()) == (
        3,
        False,
        False,
    )


def test_advice_adds_as_many_places_as_the_demand_needs(user):
    own = with_demand(3200)
    tasks = tuple(replace(each, variation=Decimal(80)) for each in own.lines[0].tasks)
    view = visit(user, own.with_line(replace(own.lines[0], tasks=tasks)), "Make it steadier").steadier
    run(user, view.runner)
    user.remedy("Apply", view.cards[4].buttons)
    assert 1 < user.document.project.buffer <= 5


@pytest.mark.parametrize("own", [line(10), line(None, task("a", 5)), line(3, task("a", 5)), line(10, task("a", 0))])
def test_studies_of_people_and_output_cope_with_an_unfinished_project(user, own, monkeypatch):
    faults = []
    monkeypatch.setattr("planner.gui.worker.log_fault", lambda error: faults.append(repr(error)) or "fault")
    user.search_for(effort=2, seconds=0.2)
    user.start_from(people.add_workers(project(own), 1))
    user.window.workspace.trials.choose(cycles=200)
    for runner in (*user.window.people.findChildren(StudyRunner), *user.window.simulate.findChildren(StudyRunner)):
        bring_into_view(runner)
        run(user, runner)
        user.window.grab()
    assert faults == []


def test_a_launch_order_of_a_model_that_is_gone_cannot_be_used(user):
    view = visit(user, MIXED, "Launch sequence").sequence
    run(user, view.runner)
    user.document.edit("Replace the line", project(line(10, task("a", 5), name="II")))
    view.refresh()
    assert not view.use_button.isEnabled()

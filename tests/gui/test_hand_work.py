import pytest
from PySide6.QtCore import QPointF

from planner.model.project import Pin, replace
from tests.projects import balance, line, project, sample, task

FOUR = project(
    line(10, task("a", 4), task("b", 3, "a"), task("c", 3), task("d", 5, "b")),
    balance=balance("I a 1 1", "I c 1 1", "I b 2 2", "I d 3 3"),
)


@pytest.fixture
def user(user):
    user.start_from(FOUR)
    return user


def test_a_valid_drop_and_its_undo(user):
    user.drag(user.gantt, user.pixel(user.gantt, "c"), user.point(user.gantt, 0.9, 2.5))
    assert (user.station_of("c"), user.document.evaluation.valid) == (3, True)
    user.press("Ctrl+Z")
    assert user.document.project.balance == FOUR.balance


def test_a_drag_shows_where_the_task_may_go_and_why_not(user):
    user.hold(user.gantt, user.pixel(user.gantt, "d"), user.point(user.gantt, 0.9, 1.5))
    user.wait_until(lambda: len(user.gantt.marks.objections) == 3)
    assert dict(user.gantt.marks.objections) == {1: "It would come before its predecessor b.", 2: "", 3: ""}
    user.press("Esc")
    user.let_go(user.gantt, user.point(user.gantt, 0.9, 1.5))
    assert user.document.history.undo_label is None


def test_an_invalid_drop_is_allowed_flagged_and_left_alone_by_auto(user):
    user.drag(user.gantt, user.pixel(user.gantt, "d"), user.point(user.gantt, 0.9, 0.5))
    user.settle()
    assert (user.station_of("d"), user.headline) == (1, "Not valid: 2 problems")
    assert user.gantt.chart.flagged == {("I", "d"), ("I", "b")}
    user.click(user.window.problems.more)
    problems = user.window.problems.list
    user.click(problems, problems.visualItemRect(problems.item(0)).center())
    assert user.selection.tasks == (("I", "d"), ("I", "b"))


def test_a_drop_within_a_station_reorders_it_and_one_below_opens_a_new_one(user):
    user.drag(user.gantt, user.pixel(user.gantt, "c"), user.point(user.gantt, 0.05, 0.5))
    assert [job.task.id for job in user.document.evaluation.stations[0].jobs] == ["c", "a"]
    user.drag(user.gantt, user.pixel(user.gantt, "c"), user.point(user.gantt, 0.5, 3.5))
    assert (user.document.evaluation.figures.stations, user.document.evaluation.valid) == (4, True)


def test_the_load_chart_takes_the_same_drags(user):
    user.click_tab(user.window.pages.tabs, "Loads")
    loads = user.window.results.loads.view
    user.drag(loads, user.pixel(loads, "c"), user.point(loads, 1.5, -0.8))
    assert user.station_of("c") == 2


def test_pin_then_balance_the_rest(user):
    user.drag(user.gantt, user.pixel(user.gantt, "c"), user.point(user.gantt, 0.9, 2.5))
    user.document.return_to_draft()
    user.press("P")
    assert user.document.project.lines[0].tasks[2].pin == Pin(3)
    user.press("F5")
    user.settle()
    evaluation = user.document.evaluation
    assert (evaluation.figures.stations, evaluation.timing.jobs["I", "c"].assignment.position) == (2, 3)


def test_the_keyboard_selects_moves_and_swaps(user):
    user.gantt.setFocus()
    for keys in ("Down", "Right", "Alt+Down"):
        user.press(keys)
    assert (user.selection.tasks, user.station_of("c")) == ((("I", "c"),), 2)
    for keys in ("Shift+Down", "S"):
        user.press(keys)
    assert (user.station_of("c"), user.station_of("d")) == (3, 2)


@pytest.mark.parametrize(
    ("path", "stations", "positions"),
    [
        (["Move to station", "S2"], 3, 3),
        (["Move to a new station", "New position 2"], 4, 4),
        (["Swap with", "S2", "b"], 3, 3),
        (["Operators at", "Split"], 4, 4),
        (["Remove station"], 2, 2),
        (["Position", "Add a position after"], 3, 4),
        (["Position", "Remove position"], 2, 2),
    ],
)
def test_the_context_menu(user, path, stations, positions):
    user.pick(user.context_menu(user.gantt, user.pixel(user.gantt, "c")), *path)
    evaluation = user.document.evaluation
    assert (evaluation.figures.stations, evaluation.figures.positions, evaluation.valid) == (stations, positions, True)
    assert evaluation.balance != FOUR.balance


def test_changing_an_alternative(user):
    user.open("resources-8")
    user.pick(user.context_menu(user.gantt, user.pixel(user.gantt, "1")), "Alternative", "5 with an assistant")
    assert user.document.evaluation.timing.jobs["I", "1"].assignment.assistant


def test_hovering_over_a_wait_says_what_it_is_for(user):
    mated = project(
        line(10, task("a", 4), task("b", 3, "a")), layout="two-sided", balance=balance("I a 1 1 L", "I b 2 1 R")
    )
    user.start_from(mated)
    assert "task b waits for task a at station 1" in user.gantt.spot_at(QPointF(user.point(user.gantt, 0.2, 1.5))).tip
    assert "From 4 to 7" in user.gantt.spot_at(QPointF(user.pixel(user.gantt, "b"))).tip


def test_selection_is_shared_by_every_view(user):
    results = user.window.results
    user.press("F8")
    user.click_tab(user.window.pages.tabs, "Floor plan")
    user.click(results.floor.view, user.pixel(results.floor.view, "a"))
    expected = {("I", "a"), ("I", "c")}
    assert all(
        view.marks.selected == expected for view in (user.graph, user.gantt, results.loads.view, results.floor.view)
    )
    assert [index.row() for index in user.grid.selectionModel().selectedRows()] == [0, 2]


def test_all_models_side_by_side_and_zoom(user):
    user.start_from(replace(sample("tractor-cabin-paper"), name=""))
    one = user.gantt.chart.extent.width()
    user.choose(user.window.results.gantt.model, "All models")
    assert user.gantt.chart.extent.width() > 2 * one
    user.gantt.setFocus()
    user.press("Ctrl+=")
    assert user.gantt.shown.width() == pytest.approx(0.8 * user.gantt.chart.extent.width())


def test_a_point_on_the_curve_of_moves_is_previewed_and_adopted_in_one_step(user):
    moves = user.window.results.moves
    user.window.go_to(moves)
    user.click(moves.runner.start_button)
    user.wait_until(lambda: not moves.runner.worker.busy)
    user.click(moves.curve, user.point(moves.curve, 1, -2))
    assert user.document.for_saving() == FOUR
    user.remedy("Apply", user.window.results.changes.buttons)
    assert (user.document.evaluation.figures.stations, len(user.document.evaluation.moves)) == (2, 1)
    user.press("Ctrl+Z")
    assert user.document.for_saving() == FOUR


def test_a_drafts_stations_are_numbered_along_the_line_and_keep_their_names(user):
    user.start_from(replace(FOUR, balance=replace(FOUR.balance.with_names({3: "OP30"}), draft=True)))
    user.pick(user.context_menu(user.gantt, user.pixel(user.gantt, "c")), "Operators at", "Split")
    assert [station.name for station in user.document.evaluation.stations] == ["S1", "S2", "S3", "OP30"]
    assert [user.station_of(name) for name in "acbd"] == [1, 2, 3, 4]

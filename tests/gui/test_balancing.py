from PySide6.QtWidgets import QLabel

from planner.gui import balancer
from planner.gui.application import report_faults_in
from planner.gui.widgets import tip
from planner.gui.worker import Worker
from planner.model.project import replace
from tests.projects import hard_project, line, project, task


def start_long_search(user):
    user.search_for(seconds=600)
    user.document.open(hard_project())
    user.wait_until(lambda: user.document.evaluation and user.balancer.worker.busy)


def test_one_click_on_a_sample_shows_its_balance(user):
    user.click(user.window.start_page.samples["parallel-u-12"])
    user.settle()
    assert user.headline == "9 operators, proved optimal"
    assert user.gantt.isVisible()
    assert len(user.gantt.chart.evaluation.stations) == 9
    assert not user.window.isWindowModified()


def test_layout_and_cycle_time_rebalance(user):
    user.open("resources-8")
    user.choose(user.window.toolbar.line_layout, "U-shaped")
    user.settle()
    assert user.document.evaluation.objective == 590
    user.enter(user.window.sidebar.lines.cycle, "12,5")
    assert user.headline == "Balancing…"
    assert user.gantt.veiled
    user.settle()
    assert (user.document.evaluation.cycle_times, user.gantt.veiled) == ({"I": 12.5}, False)


def test_a_limit_that_is_already_met_moves_no_task(user):
    user.open("parallel-u-12")
    before, field = user.document.project.balance, user.window.sidebar.goal.limits["max_stations"]
    user.click_tab(user.window.sidebar.tabs, "Goal")
    user.enter(field, "9")
    assert not user.document.state.outdated
    user.settle()
    assert (user.document.project.balance, user.headline) == (before, "9 operators, proved optimal")
    user.enter(field, "8")
    user.settle()
    assert user.headline == "No balance exists"
    assert user.window.summary.tiles[0].value.text() == "–"


def test_stop_keeps_the_best_so_far(user):
    start_long_search(user)
    assert user.window.status.progress.text().startswith("Searching…")
    user.click_tool(user.window.toolbar.stop)
    user.settle()
    assert "no balance can beat" in user.headline
    assert user.document.evaluation.valid


def test_closing_during_a_search_ends_it(user):
    start_long_search(user)
    assert user.window.close()
    for worker in user.window.findChildren(Worker):
        worker.wait()
        assert not worker.busy


def test_an_edit_cancels_the_search_and_its_answers(user):
    start_long_search(user)
    user.click_tool(user.window.toolbar.auto)
    user.enter(user.window.sidebar.lines.cycle, "900")
    assert not user.balancer.pending
    user.balancer.worker.wait()
    user.qtbot.wait(60)
    assert (user.document.state.outdated, user.document.state.result) == (True, None)
    assert user.headline.startswith("Out of date")


def test_undo_brings_back_a_balance_that_auto_replaced(user):
    user.open("parallel-straight-9")
    before = user.document.project.balance
    user.enter(user.window.sidebar.lines.cycle, "14")
    user.settle()
    assert user.document.project.balance != before
    user.press("Ctrl+Z")
    user.settle()
    assert (user.document.project.balance, user.document.modified) == (before, False)


def test_a_task_too_long_is_explained_and_the_problem_leads_to_it(user):
    user.start_from(project(line(5, task("a", 1), task("b", 6))))
    assert "task b: its time 6 is longer than the cycle time 5" in user.problems
    user.remedy("Show me")
    assert user.selection.tasks == (("I", "b"),)
    user.remedy("Raise the cycle time to 6")
    user.settle()
    assert user.headline == "2 operators, proved optimal"


def test_a_papers_method_runs_with_its_parameters_or_declines(user):
    user.open("parallel-u-12")
    goal = user.window.sidebar.goal
    user.click_tab(user.window.sidebar.tabs, "Goal")
    user.choose(goal.method, "Parallel U-line heuristic")
    user.enter(goal.parameters["puh", "randomness"], "7")
    assert "from 0 to 1" in goal.parameters["puh", "randomness"].complaint.text()
    user.enter(goal.parameters["puh", "randomness"], "0,25")
    user.press("F5")
    user.settle()
    assert (user.balancer.settings.parameters, user.document.evaluation.objective) == ({"randomness": 0.25}, 9)
    user.choose(goal.method, "Network model")
    user.press("F5")
    user.settle()
    assert "does not handle U-shaped lines" in user.problems


def test_a_fault_in_the_solver_is_logged_and_the_window_goes_on(user, monkeypatch, fault_log_file):
    with monkeypatch.context() as patch:
        patch.setattr(balancer, "solve_with", lambda *_: 1 / 0)
        user.open("parallel-straight-9")
    assert "unexpected error" in user.problems
    assert "ZeroDivisionError" in fault_log_file.read_text()
    user.press("F5")
    user.settle()
    assert user.headline == "5 operators, proved optimal"


def test_a_fault_in_the_window_is_logged_and_reported(user, monkeypatch, fault_log_file):
    monkeypatch.setattr("sys.excepthook", None)
    report_faults_in(user.window)
    user.open("parallel-straight-9")
    user.window.workspace.messenger.said.connect(lambda _: 1 / 0)
    user.window.workspace.say("anything")
    assert "Your project is intact" in user.window.status.currentMessage()
    assert "ZeroDivisionError" in fault_log_file.read_text()


def test_users_text_stays_text(user):
    user.start_from(replace(project(line(5, task("<b>x</b>", 6), name="<i>I")), name="<h1>"))
    user.selection.select([key for key, _ in user.document.project.tasks()])
    marked_up = [label for label in user.window.findChildren(QLabel) if "<b>" in label.text()]
    assert marked_up
    assert all(label.textFormat().name == "PlainText" for label in marked_up)
    assert tip("<b>x</b>") == "<qt>&lt;b&gt;x&lt;/b&gt;</qt>"

from decimal import Decimal

from planner.files.spreadsheets import write_datasheet
from planner.files.targets import require_target
from planner.model.evaluation import evaluate
from planner.model.project import Worker, replace
from planner.model.workers import with_absent
from planner.sheets.task_names import with_task_names
from planner.solver.result import Result
from planner.study.absence import Cover, Loss
from planner.study.absence_sheets import cover_outcome, covers_sheet, losses_sheet, moves_text, posts_text, spare_text
from planner.study.training import training_sheet
from tests.projects import balance, line, project, task


def drills():
    """Only W1 and W2 can solder. W3 stands next to it, and W4, with more time to spare, further off."""
    unable = {"W3": Decimal(0), "W4": Decimal(0)}
    tasks = task("10", 9), task("20", 8, name="Solder", worker_paces=unable), task("30", 7), task("40", 1, name="Pack")
    stored = balance("I 10 1 1", "I 20 2 2", "I 30 3 3", "I 40 4 4").with_names({n: f"ST{n}" for n in range(1, 5)})
    staffed = stored.with_workers({n: (f"W{n}",) for n in range(1, 5)})
    return project(
        line(10, *tasks), balance=staffed, workers=tuple(Worker(f"W{n}") for n in range(1, 5)), time_unit="s"
    )


def advice(own):
    return training_sheet(own, evaluate(own, own.balance)).rows


def test_a_task_that_two_can_do_is_offered_to_a_neighbour_with_time():
    why = "Works at ST3, next to it, with 3 s a cycle to spare"
    assert advice(drills()) == [("20 Solder", "ST2", "W1 and W2", "W3", why)]


def test_nobody_absent_is_suggested_and_two_who_are_all_there_are_need_no_training():
    assert advice(with_absent(drills(), ["W1", "W3"]))[0][2:4] == ("W2", "W4")
    assert advice(with_absent(drills(), ["W3", "W4"])) == []


def test_a_cover_says_what_moves_what_closes_and_who_is_spare():
    own = drills()
    plan = balance("I 10 1 1", "I 20 2 2", "I 30 3 3", "I 40 3 3").with_names({1: "ST1", 2: "ST2", 3: "ST3"})
    found = evaluate(own, plan.with_workers({1: ("W4",), 2: ("W2",), 3: ("W1",)}))
    assert moves_text(found) == "Task 40 Pack goes from ST4 to ST3; ST4 closes"
    assert posts_text(found) == "W4 moves from ST4 to ST1; W1 moves from ST1 to ST3; W3 leaves ST3"
    assert spare_text(found) == "W3 is spare"


def test_cycle_times_are_brief_bounds_stay_true_and_exports_are_known_as_ours(tmp_path):
    own = drills()
    own = replace(own, goal=replace(own.goal, minimise="cycle_time"))
    result = Result(evaluate(own, replace(own.balance, cycle_times={"I": Decimal("55.8183")})), Decimal("50.0891"))
    cover = Cover(0, result, False)
    assert cover_outcome(cover).startswith("Cycle time 55.8 s, slower")
    lost = losses_sheet([Loss(None, result), Loss("W1", result)])
    assert lost.only("Lower bound").rows[0] == (Decimal("50.08"),)
    for sheet in (lost, covers_sheet([cover]), training_sheet(own, None)):
        write_datasheet(tmp_path / "out.csv", sheet)
        require_target(tmp_path / "out.csv", "export")


def test_a_message_gains_the_names_of_its_tasks():
    named = with_task_names("Nobody can do task 20, task 10 or task 40.", drills())
    assert named == "Nobody can do task 20 (Solder), task 10 or task 40 (Pack)."

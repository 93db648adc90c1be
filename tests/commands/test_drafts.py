"""What the commands save: a draft, or the next state of a running line."""

import json

import openpyxl
import pytest

import planner
from planner.model.project import replace
from tests.projects import balance, line, project, task

pytestmark = pytest.mark.usefixtures("compiled")
AS_IT_WAS = line(10, task("a", 5), task("b", 5), task("c", 2))
RUNNING = project(line(10, task("a", 7), task("b", 5), task("c", 4)), balance=balance("I a 1 1", "I b 1 1", "I c 2 2"))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "line.json"


def solved_in_place(run, own, path, *flags):
    planner.save(own, path)
    assert run("solve", path, "-o", path, "--time-limit", 60, *flags)[0] == 0
    return planner.load(path)


@pytest.mark.parametrize("stored", [None, replace(RUNNING.balance, draft=True)])
def test_only_a_running_line_is_saved_as_running(run, path, stored):
    saved = solved_in_place(run, replace(RUNNING, balance=stored), path)
    assert (saved.balance.draft, saved.previous_balance) == (True, None)


@pytest.mark.parametrize(("previous", "kept"), [(RUNNING.balance, (AS_IT_WAS,)), (balance("I a 1 1"), ())])
def test_previous_lines_stay_only_with_their_balance(run, path, previous, kept):
    own = replace(RUNNING, previous_balance=previous, previous_lines=(AS_IT_WAS,))
    saved = solved_in_place(run, own, path, "--minimise", "moves")
    assert (saved.balance.draft, saved.previous_balance, saved.previous_lines) == (False, RUNNING.balance, kept)
    assert (saved.goal.max_stations, planner.check(saved)) == (None, [])


def test_the_report_of_a_mended_line_proves_its_moves(run, path, tmp_path):
    solved_in_place(run, RUNNING, path, "--minimise", "moves")
    assert run("report", path, "-o", tmp_path / "r.xlsx", "--time-limit", 60)[0] == 0
    summary = openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"]
    assert "1 move, proved the fewest" in [cell for row in summary.values for cell in row]


def test_a_report_finds_a_draft(run, path, tmp_path):
    planner.save(replace(RUNNING, balance=None), path)
    run("report", path, "-o", tmp_path / "r.xlsx")
    assert planner.load(tmp_path / "r.xlsx").balance.draft


def test_studies_of_a_line_to_mend_count_operators_and_keep_its_names(run, path):
    stored = replace(RUNNING.balance, cycle_times={"I": RUNNING.lines[0].cycle_time}).with_names({1: "OP10"})
    planner.save(replace(RUNNING, lines=(replace(RUNNING.lines[0], cycle_time=None),), balance=stored), path)
    flags = "--minimise", "moves", "--json", "--time-limit", 60
    points = json.loads(run("sweep", path, "--range", "7:16:9", *flags)[1])
    assert [(point["objective"], point["balance"]["stations"]) for point in points] == [
        (operators, [{"station": 1, "name": "OP10"}]) for operators in (3, 1)
    ]
    assert [option["objective"] for option in json.loads(run("compare", path, *flags)[1])] == [2, 2]

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import planner
from planner.commands import solve as solve_command
from tests.projects import hard_project, sample, sample_path

pytestmark = pytest.mark.usefixtures("compiled")
TABLES = Path(__file__).parents[1] / "files" / "tables"


def test_json_is_what_the_library_returns(run):
    status, out, _ = run("solve", sample_path("parallel-u-12"), "--json", "--effort", 20)
    printed, returned = json.loads(out), planner.solve(sample("parallel-u-12"), effort=20).to_dict()
    assert (status, printed | {"seconds": 0}) == (0, returned | {"seconds": 0})
    assert list(printed) == [
        "status",
        "objective",
        "lower_bound",
        "stations",
        "positions",
        "efficiency",
        "seconds",
        "balance",
    ]
    assert (printed["efficiency"], printed["balance"]["cycle_times"]) == (0.9333, {"I": 10, "II": 10})


def test_solve_prints_a_table_and_saves_a_balance_that_checks(run, tmp_path):
    status, out, _ = run(
        "solve", sample_path("parallel-straight-9"), "--layout", "u", "--cycle-time", 9, 12, "-o", tmp_path / "p.json"
    )
    assert (status, "Station" in out, "Workplaces" in out) == (0, True, True)
    saved = planner.load(tmp_path / "p.json")
    assert (saved.layout, saved.balance.cycle_times) == ("u", {"I": 9, "II": 12})
    assert run("check", tmp_path / "p.json")[0] == 0


def test_check_lists_violations(run):
    status, out, _ = run("check", sample_path("tractor-cabin-paper"), "--cycle-time", 97)
    assert (status, "Station 1 overruns the cycle time 97 by 1" in out) == (1, True)


def test_no_balance_is_status_1(run):
    status, out, _ = run("solve", sample_path("parallel-u-12"), "--max-stations", 8, "--json")
    assert (status, json.loads(out)["status"]) == (1, "infeasible")


@pytest.mark.parametrize(
    "words",
    [
        ["solve", "missing.json"],
        ["solve", TABLES / "refuse-precedence-loop.csv"],
        ["solve", sample_path("parallel-u-12"), "--cycle-time", 2],
        ["solve", sample_path("parallel-u-12"), "--cycle-time", 9, 9, 9],
        ["solve", sample_path("parallel-u-12"), "--time-limit", "nan"],
        ["solve", sample_path("parallel-u-12"), "--max-stations", 0],
        ["solve", sample_path("parallel-u-12"), "--method", "network"],
        ["solve", sample_path("parallel-u-12"), "--method", "magic"],
        ["sweep", sample_path("parallel-u-12"), "--range", "9:3:1"],
        ["sweep", sample_path("parallel-u-12"), "--range", "9:12:0"],
        ["report", sample_path("parallel-u-12"), "-o", "out.docx"],
        ["slove"],
    ],
)
def test_bad_input_is_one_message_and_status_2(run, words):
    status, out, err = run(*words)
    assert (status, out, err.count("\n"), err.startswith("planner: ")) == (2, "", 1, True)


def test_convert_makes_a_line_of_each_file(run, tmp_path):
    files = TABLES / "successors-column.csv", TABLES / "bracket-lists.csv"
    assert run("convert", *files, "--cycle-time", 90, "-o", tmp_path / "p.json")[0] == 0
    assert [(line.id, len(line.tasks), line.cycle_time) for line in planner.load(tmp_path / "p.json").lines] == [
        ("I", 7, 90),
        ("II", 6, 90),
    ]


def test_a_command_takes_a_table_and_says_what_it_skipped(run):
    status, _, err = run("solve", TABLES / "title-rows-and-total.xlsx", "--cycle-time", 1)
    assert (status, "Total" in err, "Hidden sheet" in err) == (0, True, True)


def test_sweep_prints_a_result_per_point(run, tmp_path):
    _, out, _ = run(
        "sweep",
        sample_path("parallel-straight-9"),
        "--range",
        "8:10:2",
        "--range",
        "8:9:1",
        "--json",
        "-o",
        tmp_path / "s.csv",
    )
    assert [list(point["balance"]["cycle_times"].values()) for point in json.loads(out)] == [
        [8, 8],
        [8, 9],
        [10, 8],
        [10, 9],
    ]
    assert len((tmp_path / "s.csv").read_text().splitlines()) == 5


def test_compare_labels_its_results(run):
    _, out, _ = run("compare", sample_path("parallel-straight-9"), "--json", "--effort", 20)
    assert [(option["label"], option["stations"]) for option in json.loads(out)][:2] == [
        ("Straight, lines separately", 6),
        ("Straight, lines together", 5),
    ]


def test_ctrl_c_prints_the_best_so_far(run, tmp_path, monkeypatch):
    real = solve_command.solve_with

    def interrupted(project, settings):
        signal.raise_signal(signal.SIGINT)
        return real(project, settings)

    planner.save(hard_project(), tmp_path / "p.json")
    monkeypatch.setattr(solve_command, "solve_with", interrupted)
    status, out, err = run("solve", tmp_path / "p.json", "--time-limit", 600, "--json")
    assert (status, json.loads(out)["status"], "best so far" in err) == (0, "feasible", True)


def test_an_unexpected_error_leaves_a_log_and_no_traceback(run, monkeypatch, fault_log_file):
    monkeypatch.setattr(solve_command, "solve_with", lambda *_: 1 / 0)
    status, _, err = run("solve", sample_path("parallel-u-12"))
    assert (status, "Traceback" in err, str(fault_log_file) in err) == (3, False, True)
    assert "ZeroDivisionError" in fault_log_file.read_text()


def test_check_loads_no_heavy_library():
    script = (
        "import sys; from planner.cli import main; main(['check', sys.argv[1]]); print({'numpy', 'numba', "
        "'PySide6', 'rich'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, sample_path("tractor-cabin-today")], capture_output=True, text=True, check=True
    )
    assert done.stdout.endswith("set()\n")

import json

import pytest

import planner
from planner.files.shipped import shipped_folder

SAMPLE = shipped_folder("samples") / "pressure-washer.json"


@pytest.mark.parametrize("words", [["W2", "W5"], ["w2,W5"], ["W2", "--absent", "W5"]])
def test_absent_in_each_spelling(run, tmp_path, words):
    assert run("convert", SAMPLE, "-o", tmp_path / "p.json", "--absent", *words)[0] == 0
    assert [own.id for own in planner.load(tmp_path / "p.json").workers if own.absent] == ["W2", "W5"]


def test_an_unknown_worker_is_refused(run):
    status, _, error = run("check", SAMPLE, "--absent", "W77")
    assert (status, "no worker W77" in error) == (2, True)


def test_levels_are_asked_for_with_their_flag(run, tmp_path):
    matrix = tmp_path / "skills.csv"
    matrix.write_text("Worker,Leak test,Drain pump\nW1,L,O\n")
    words = ["convert", SAMPLE, "-o", tmp_path / "p.json", "--skills", matrix]
    status, _, error = run(*words)
    assert (status, "--skill-level" in error) == (2, True)
    assert run(*words, "--skill-level", "L=60", "O=110%")[0] == 0
    assert [task.worker_paces["W1"] for task in planner.load(tmp_path / "p.json").lines[0].tasks[19:21]] == [60, 110]


def test_a_skill_matrix_opened_as_tasks_says_where_to_go(run):
    assert "--skills" in run("solve", SAMPLE.with_name("pressure-washer-skills.csv"))[2]


@pytest.mark.usefixtures("compiled")
def test_the_spare_worker_covers_with_no_task_moved(run):
    status, out, _ = run("solve", SAMPLE, "--absent", "W8", "--json", "--effort", "3")
    result = json.loads(out)
    assert (status, result["moves"]) == (0, 0)
    assert ["W9"] in [station["workers"] for station in result["balance"]["stations"]]


@pytest.mark.usefixtures("compiled")
def test_people_names_the_only_tester(run):
    status, out, _ = run("people", SAMPLE, "--absent", "W8", "--json", "--effort", "1")
    result = json.loads(out)
    assert (status, result["covers"][-1]["keeps_cycle"]) == (0, True)
    (tester,) = (loss for loss in result["losses"] if loss["absent"] == "W7")
    assert (tester["status"], tester["only_theirs"]) == ("infeasible", [{"line": "I", "task": "24"}])

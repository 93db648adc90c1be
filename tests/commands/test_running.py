"""`simulate` and `sequence`."""

import csv
import json
import signal
from collections import Counter
from contextlib import contextmanager
from dataclasses import fields
from decimal import Decimal

import pytest

import planner
from planner.model.project import replace
from planner.study.simulation.steadier import Advice
from tests.projects import balance, line, project, sample_path, task

WASHER, BICYCLES = sample_path("pressure-washer"), sample_path("bicycles")


@pytest.fixture
def figures(run):
    def command(*words):
        status, out, error = run(*words, "--json")
        assert status == 0, error
        return json.loads(out)

    return command


def saved(tmp_path, *placed):
    own = line(10, task("1", 5), task("2", 5, "1"), task("3", 4, "2"), task("4", 1, "3"))
    own = replace(own, variation=Decimal(30))
    planner.save(project(own, balance=balance(*placed) if placed else None), path := tmp_path / "p.json")
    return path


def test_a_seed_repeats_a_run(figures):
    first, again, other = (figures("simulate", WASHER, "--cycles", 500, "--seed", seed) for seed in (1, 1, -2))
    assert first == again
    assert 60 < first["interval"][0] < first["cycle_time"] < first["interval"][1]
    assert first["cycle_time"] != other["cycle_time"]


def test_variation_drift_and_buffers_reach_the_run(figures):
    def cycle(*words):
        return figures("simulate", WASHER, "--cycles", 500, *words)["cycle_time"]

    assert cycle("--variation", 0) == 60
    assert cycle("--variation", "30%") > cycle("--drift", 0) > cycle() > cycle("--buffer", 3)


def test_the_words_give_the_output_and_the_assumptions(run):
    status, out, _ = run("simulate", BICYCLES, "--cycles", 500)
    assert (status, "units a shift" in out, "no breakdowns" in out) == (0, True, True)


@pytest.mark.usefixtures("compiled")
def test_with_no_balance_it_solves_first_and_repeatably(figures):
    first, again = (figures("simulate", sample_path("desk-lamp"), "--variation", 20, "--cycles", 200) for _ in "12")
    assert first == again
    assert first["valid"]


def test_a_balance_that_overruns_is_run_with_a_warning(run, tmp_path):
    path = saved(tmp_path, "I 1 1 1", "I 2 1 1", "I 3 1 1", "I 4 2 2")
    status, out, error = run("simulate", path, "--variation", 0, "--cycles", 100, "--json")
    assert (status, json.loads(out)["cycle_time"], json.loads(out)["valid"]) == (0, 14, False)
    assert error.startswith("Warning")


@pytest.mark.parametrize("words", [["simulate"], ["sequence", "--units", 4]])
def test_one_that_cannot_be_run_gives_the_cause(run, tmp_path, words):
    status, out, error = run(*words, saved(tmp_path, "I 1 1 1", "I 2 1 1", "I 3 2 2"))
    assert (status, out, "task 4" in error.lower()) == (1, "", True)


@pytest.mark.usefixtures("compiled")
def test_so_does_a_project_with_no_valid_balance(run, tmp_path):
    status, _, error = run("simulate", saved(tmp_path), "--max-stations", 1)
    assert (status, "No balance exists" in error) == (1, True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("simulate --cycles 0", "--cycles is 0"),
        ("simulate --buffer -1", "--buffer is -1"),
        ("simulate --buffer 1 --paced", "not allowed with"),
        ("simulate --variation 1001", "--variation is 1001"),
        ("simulate --drift much", "--drift"),
        ("simulate -o p.json", "needs --steadier"),
        ("sequence", "--units"),
        ("sequence --units 5001", "--units is 5001"),
        ("sequence --units 5 --time-limit 0", "time limit"),
        ("sequence --units 5 --time-limit nan", "time limit"),
        ("sequence --units 5 -o list.pdf", ".csv or .xlsx"),
    ],
)
def test_a_bad_flag_gets_one_message(run, words, cause):
    status, out, error = run(*words.split(), BICYCLES)
    assert (status, out, error.count("\n"), cause in error) == (2, "", 1, True)


@pytest.mark.parametrize(("after", "status"), [(0, 130), (30_000, 0)])
def test_ctrl_c_gives_what_has_been_measured(run, monkeypatch, after, status):
    @contextmanager
    def pressing(*_):
        yield lambda done, total: done > after and signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("planner.commands.simulate.progress_bar", pressing)
    ended, out, error = run("simulate", WASHER, "--cycles", 100_000, "--json")
    assert (ended, "Stopped" in error) == (status, True)
    assert out == "" if status else 20_000 < json.loads(out)["cycles"] < 30_000


@pytest.mark.usefixtures("compiled")
def test_a_steadier_balance_is_saved(figures, tmp_path):
    path, out = saved(tmp_path, "I 1 1 1", "I 2 1 1", "I 3 2 2", "I 4 3 3"), tmp_path / "steadier.json"
    before = figures("simulate", path, "--cycles", 1000, "--steadier", "--effort", 1, "-o", out)
    assert before["steadier"]["rebalanced"]["clear"]
    assert set(before["steadier"]) == {field.name for field in fields(Advice)} - {"now"}
    assert figures("simulate", out, "--cycles", 1000)["cycle_time"] < before["interval"][0]
    assert (planner.check(planner.load(out)), planner.load(out).balance.operators) == ([], 3)


def test_the_order_matters_to_the_sample_and_a_stored_one_is_used(figures, tmp_path):
    found = figures("sequence", BICYCLES, "--units", 10, "--time-limit", 60, "-o", tmp_path / "p.json")
    assert Counter(found["sequence"]["I"]) == {"City": 4, "Trekking": 3, "Electric": 2, "Cargo": 1}
    assert found["valid"]
    assert 2 * found["stop_time"] < found["even_spacing"]["stop_time"] < found["batches"]["stop_time"]
    (stored,) = planner.load(tmp_path / "p.json").lines
    assert list(stored.sequence) == found["sequence"]["I"]
    run = figures("simulate", tmp_path / "p.json", "--variation", 0, "--cycles", 400)
    assert run["cycle_time"] == pytest.approx(float(stored.cycle_time) + found["stop_time"] / 10)


@pytest.mark.parametrize("name", ["launch.xlsx", "launch.csv"])
def test_the_launch_list_is_written_and_replaced(run, tmp_path, name):
    for units in (5, 6):
        assert run("sequence", BICYCLES, "--units", units, "-o", tmp_path / name)[0] == 0
    if name.endswith(".csv"):
        rows = csv.DictReader((tmp_path / name).read_text(encoding="utf-8-sig").splitlines())
        assert [row["Unit"] for row in rows] == list("123456")


@pytest.mark.parametrize("places", [0, 3])
def test_the_projects_buffer_is_run_unless_it_is_overridden(figures, tmp_path, places):
    path = saved(tmp_path, "I 1 1 1", "I 2 1 1", "I 3 2 2", "I 4 2 2")
    assert "buffer" not in path.read_text(encoding="utf-8")
    planner.save(own := replace(planner.load(path), buffer=places), path)
    flags, keywords = ([], ["--buffer", 1], ["--paced"]), ({}, {"buffer": 1}, {"paced": True})
    assert [figures("simulate", path, "--cycles", 100, *words)["buffer"] for words in flags] == [places, 1, None]
    assert [planner.simulate(own, 100, **words).to_dict()["buffer"] for words in keywords] == [places, 1, None]
    planner.report(own, tmp_path / "p.xlsx")
    assert planner.load(tmp_path / "p.xlsx").buffer == places
    with pytest.raises(planner.InputError, match="either paced or buffer"):
        planner.simulate(own, buffer=1, paced=True)
    with pytest.raises(planner.InputError, match="buffer is -1"):
        planner.from_dict(planner.to_dict(own) | {"buffer": -1})

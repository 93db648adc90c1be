import json
from pathlib import Path

import pytest

import planner
from planner.cli import main

FOLDER = Path(__file__).parent / "tables"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
KEYS = {"form", "flags", "tasks", "error_mentions", "may_refuse", "no_balance", "no_equipment", "apart", "together"}
ASKED = {"hidden-row.xlsx": ["--hidden-rows", "skip"], "pasted-thousands-point.txt": ["--decimal", ","]}
"""The answers to those that may be refused, and are."""


@pytest.fixture
def convert(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(FOLDER)

    def run(name, *flags):
        status = main(["convert", name, *EXPECTED[name].get("flags", ()), *flags, "-o", str(tmp_path / "p.json")])
        return (None if status else planner.load(tmp_path / "p.json")), capsys.readouterr().err

    return run


def test_every_expectation_is_one_that_is_checked():
    assert {key for case in EXPECTED.values() for key in case} <= KEYS


@pytest.mark.parametrize("name", [name for name in EXPECTED if "tasks" in EXPECTED[name]])
def test_table_is_read_as_expected(name, convert):
    case = EXPECTED[name]
    project, said = convert(name)
    assert said or not case.get("may_refuse")
    if project is None and case.get("may_refuse") and name in ASKED:
        assert "row" in said
        assert " ".join(ASKED[name]) in said
        project, said = convert(name, *ASKED[name])
    assert project, said
    (line,) = project.lines
    assert {task.id for task in line.tasks} == set(case["tasks"])
    for task in line.tasks:
        expected = case["tasks"][task.id]
        time = {model: float(t) for model, t in task.time.items()} if line.models else float(task.ways[0].time)
        assert time == expected["time"]
        assert set(task.predecessors) == set(expected["predecessors"])
        assert task.side == expected.get("side", "E")
    assert not (case.get("no_balance") and project.balance)
    assert not (case.get("no_equipment") and any(way.equipment for task in line.tasks for way in task.ways))
    for rule in ("apart", "together"):
        assert [list(tasks) for tasks in getattr(line, rule)] == case.get(rule, [])


@pytest.mark.parametrize("name", [name for name in EXPECTED if "error_mentions" in EXPECTED[name]])
def test_refusal_names_the_row_and_the_cause(name, convert):
    project, said = convert(name)
    assert project is None
    for word in ["row", *EXPECTED[name]["error_mentions"]]:
        assert word in said

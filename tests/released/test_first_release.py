"""What release bc3a33c promised still holds.

`saved/` has two small tables and the files that it saved. `commands.jsonl` and `program.out` are what it answered.
Nothing in this folder is ever brought up to date.
"""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import planner
from planner.cli import main

HERE = Path(__file__).parent
SAVED = HERE / "saved"
COMMANDS = [json.loads(row) for row in (HERE / "commands.jsonl").read_text(encoding="utf-8").splitlines()]
SETTLED = ("status", "objective", "lower_bound", "label", "cycle_times", "valid", "rule", "amount")
"""The keys whose values no search is free to choose."""


def assert_keeps(old, new):
    """Keys may be added, and a tie may be broken another way."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys()
        for key, value in old.items():
            if key in SETTLED:
                assert new[key] == value, key
            else:
                assert_keeps(value, new[key])
    elif isinstance(old, list) and old and isinstance(old[0], dict) and "task" not in old[0]:
        for pair in zip(old, new, strict=True):
            assert_keeps(*pair)
    else:
        assert isinstance(new, int | float if type(old) in (int, float) else type(old))


@pytest.mark.parametrize("old", COMMANDS, ids=[old["command"] for old in COMMANDS])
def test_its_commands_answer_as_they_did(old, tmp_path, monkeypatch, capsys, qapp, compiled):
    monkeypatch.chdir(shutil.copytree(SAVED, tmp_path / "saved"))
    words = shlex.split(old["command"])
    assert main(words) == old["status"]
    if "json" in old:
        assert_keeps(old["json"], json.loads(capsys.readouterr().out))
    if "-o" in words:
        assert Path(words[words.index("-o") + 1]).stat().st_size


def test_its_program_runs(tmp_path, compiled):
    home = {**os.environ, "PYTHONPATH": str(HERE.parent.parent)}
    ran = subprocess.run(
        [sys.executable, HERE / "program.py", SAVED, tmp_path], env=home, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    assert json.loads(ran.stdout) == json.loads((HERE / "program.out").read_bytes())


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.json")), ids=lambda path: path.name)
def test_its_projects_open_whole_and_save_byte_for_byte(path, tmp_path):
    planner.save(planner.load(path), tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == path.read_bytes()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["u-lines", "costs", "models"])
def test_its_workbooks_open_with_their_tasks_and_balance(name):
    workbook, project = (planner.load(SAVED / f"{name}.{ending}") for ending in ("xlsx", "json"))
    for key in ("layout", "goal", "resources", "lines"):
        assert getattr(workbook, key) == getattr(project, key), key
    assert set(workbook.balance.assignments) == set(project.balance.assignments)
    assert planner.check(workbook) == []

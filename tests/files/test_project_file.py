import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import planner
from planner.files.project_file import parse_project, project_text
from planner.files.shipped import samples, shipped_folder
from planner.model import limits
from planner.model.project import replace
from tests.projects import line, project, sample, sample_path, task
from tests.random_projects import random_project

EVERY_KEY = Path(__file__).parent / "every_key.json"
MANNED_KEYS = EVERY_KEY.with_name("manned_keys.json")


def test_the_file_with_every_key_opens_whole():
    opened = planner.load(EVERY_KEY)
    assert planner.check(opened) == []
    assert json.loads(project_text(opened)) == json.loads(EVERY_KEY.read_text(encoding="utf-8"))


def test_every_sample_opens_and_is_credited():
    assert {own.path for own in samples()} == set(shipped_folder("samples").glob("*.json"))
    assert all(planner.load(own.path).task_count and own.credit for own in samples())


@pytest.mark.parametrize("seed", range(40))
def test_saving_and_loading_changes_nothing(seed, tmp_path):
    planner.save(random_project(seed, 12), tmp_path / "p.json")
    assert planner.load(tmp_path / "p.json") == random_project(seed, 12)


@pytest.mark.parametrize("unfinished", [project(line(None)), project(line(1, task("a", 999999999.9999)))])
def test_an_unfinished_project_saves_and_reopens(unfinished):
    assert parse_project(project_text(unfinished)) == unfinished


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_any_unicode_form_opens(encoding, tmp_path):
    (tmp_path / "p.json").write_text(EVERY_KEY.read_text(encoding="utf-8"), encoding=encoding)
    assert planner.load(tmp_path / "p.json") == planner.load(EVERY_KEY)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"time": 1, "predecessors": []',
            '"time": 1, "predecessors": ["13"]',
            "line I: the predecessors form a loop: 11 → 12 → 13 → 11",
        ),
        ('["22", "23"]', '["22", "29"]', "line II, task 24: predecessor 29 is not a task of this line"),
        (
            '"time": 6, "predecessors"',
            '"time": 6, "predecesors"',
            'line II, task 24: unknown key "predecesors"; did you mean "predecessors"?',
        ),
        ('"time": 6,', '"time": -6,', "line II, task 24: time -6 is negative"),
        ('"time": 6,', '"time": 6.00001,', "line II, task 24: time 6.00001 has more than four decimal places"),
        ('"time": 6,', '"time": NaN,', "line II, task 24: time NaN is not a number"),
        ('"time": 6,', '"time": 1e999999999,', "is above the limit"),
        ('"time": 6,', '"time": {"A": 6},', "line II, task 24: there is a time for model A"),
        ('"time": 6,', '"time": [6],', 'line II, task 24, "time": expected a number or an object, found a list'),
        ('"time": 6,', '"time": 6, "time": 7,', 'the key "time" is given twice for 24'),
        ('"time": 6,', '"time": 6, "side": "left",', 'line II, task 24, "side": "left" is not one of E, L, R'),
        ('"time": 6,', "", 'line II, task 24: needs a "time" or "alternatives"'),
        ('"id": "24"', '"id": 24', 'line II, task 24, "id": expected text in quotes, found a whole number'),
        ('"id": "24"', '"id": "23"', "line II: task 23 is listed 2 times"),
        ('"layout": "straight",', "", '"layout" is missing'),
        ("line-planner/1", "line-planner/2", "saved by a newer Line Planner"),
        ('"name": "Two', '"name": "\\ud800', "half of a Unicode character"),
        ('"stations"}', '"stations", "x": ' + "[" * 100_000, "nested deeper than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_names_the_place_and_the_cause(old, new, message):
    text = sample_path("parallel-straight-9").read_text(encoding="utf-8")
    with pytest.raises(planner.InputError) as refusal:
        parse_project(text.replace(old, new, 1))
    assert message in str(refusal.value)


@pytest.mark.parametrize("length", range(10, 800, 37))
def test_a_cut_off_file_is_called_that(length):
    with pytest.raises(planner.InputError, match="cut off"):
        parse_project(sample_path("parallel-straight-9").read_text(encoding="utf-8")[:length])


def test_limits_are_refused_by_name(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TASKS", 8)
    with pytest.raises(planner.InputError, match="9 tasks; the limit is 8"):
        sample("parallel-straight-9")
    with pytest.raises(planner.InputError, match="limit of 5,000,000 values"):
        parse_project("[" + "1," * limits.MAX_CELLS)
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(planner.InputError, match="larger than the limit of 64 MB"):
        planner.load(tmp_path / "huge.json")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    old = sample("resources-8")
    planner.save(old, tmp_path / "p.json")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(planner.InputError, match="cannot be written: No space left"):
        planner.save(replace(old, name="new"), tmp_path / "p.json")
    assert [planner.load(path) for path in tmp_path.iterdir()] == [old]


def test_being_killed_during_a_save_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "p.json"
    planner.save(sample("resources-8"), path)
    script = (
        "import os, sys, planner; os.fsync = lambda _: os._exit(9); planner.save(planner.load(sys.argv[1]), "
        "sys.argv[2])"
    )
    assert subprocess.run([sys.executable, "-c", script, EVERY_KEY, path], check=False).returncode == 9
    assert planner.load(path) == sample("resources-8")


def test_the_file_with_the_keys_of_manning_opens_and_saves_as_it_is():
    opened = planner.load(MANNED_KEYS)
    assert planner.check(opened) == []
    assert project_text(opened) == MANNED_KEYS.read_text(encoding="utf-8")


def test_a_project_without_those_keys_saves_byte_for_byte_as_the_first_release_did(tmp_path):
    planner.save(planner.load(EVERY_KEY), tmp_path / "p.json")
    assert (tmp_path / "p.json").read_bytes() == EVERY_KEY.with_name("every_key_saved.json").read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"max_copies": 3',
            '"max_copies": 2.67',
            'line I, task 1, "max_copies": expected a whole number, found a number',
        ),
        ('"max_copies": 2', '"max_copies": 0', "line I: max_copies is 0; it must be from 1 to 50"),
        ('"Strain": 4', '"Strain": "high"', 'line I, task 2, "burdens", "Strain": expected a number, found text'),
        ('"Strain": 4', '"Strain": -4', "line I, task 2: burden Strain: -4 is negative"),
        ('"Shelf (m)": 2', '"Shelf (m)": null', '"station_limits", "Shelf (m)": expected a number, found null'),
        ('[["2", "3"]]', '["2", "3"]', 'line I, "simultaneous": expected a list, found text in quotes'),
        ('"walking_time": 0.5', '"walking_time": true', '"walking_time": expected a number, found true or false'),
        ('"station": 1, "copies": 3', '"station": 7, "copies": "3"', 'station 7, "copies": expected a whole number'),
        ('"operators_per_workplace"', '"operators_per_station"', 'did you mean "operators_per_workplace"?'),
    ],
)
def test_a_bad_value_about_manning_is_named(old, new, message):
    with pytest.raises(planner.InputError) as refusal:
        parse_project(MANNED_KEYS.read_text(encoding="utf-8").replace(old, new, 1))
    assert message in str(refusal.value)

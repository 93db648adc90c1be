"""The flags for copies, crews, walking and limits, and the cures for a task that is longer than the cycle."""

import re
from decimal import Decimal
from pathlib import Path

import pytest

import planner
from planner.model.readiness import too_long
from tests.projects import line, project, task

MANNED = Path(__file__).parents[1] / "files" / "manned_keys.json"


@pytest.fixture
def convert(run, tmp_path):
    def converted(source, *flags):
        status, _, said = run("convert", source, *flags, "-o", tmp_path / "out.json")
        assert status == 0, said
        return planner.load(tmp_path / "out.json")

    return converted


def test_the_flags_override_the_project(convert):
    flags = "--max-copies 4 --operators-per-workplace 3 --walking-time 0 --station-limit strain=7.5"
    own = convert(MANNED, *flags.split())
    (only,) = own.lines
    assert ({only.copies_allowed(each) for each in only.tasks}, only.operators_per_workplace) == ({4}, 3)
    assert (own.walking_time, own.station_limits) == (0, {"Strain": Decimal("7.5"), "Shelf (m)": 2})
    assert convert(MANNED) == planner.load(MANNED)


def test_one_copy_forbids_those_that_a_task_allows(run):
    assert run("check", MANNED)[0] == 0
    status, out, _ = run("check", MANNED, "--max-copies", 1)
    assert (status, "has 3 copies" in out) == (1, True)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--max-copies 0", "--max-copies is 0; it must be from 1 to 50"),
        ("--operators-per-workplace 13", "--operators-per-workplace is 13"),
        ("--walking-time far", '--walking-time: "far" is not a number'),
        ("--station-limit 5", "NAME=MOST"),
        ("--station-limit Noise=5", 'no burden "Noise" to limit; its burdens are Strain and Shelf (m)'),
    ],
)
def test_a_bad_value_is_named(flags, message, run):
    status, _, said = run("check", MANNED, *flags.split())
    assert (status, message in said) == (2, True)


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_every_cure_for_a_long_task_works_as_printed(command, run, convert, tmp_path):
    own = project(line(10, task("7", 25.125), task("8", 19, max_copies=2)), line(4, task("1", 13), name="II"))
    planner.save(own, source := tmp_path / "long.json")
    status, _, said = run(command, source)
    cures = re.findall(r"\((--[^)]+)\)", said)
    assert (status, cures) == (2, ["--max-copies 4", "--split-long-tasks", "--cycle-time 25.1250 13"])
    assert [too_long(convert(source, *cure.split())) for cure in cures] == [None] * 3


def test_a_time_in_the_wrong_unit_is_not_cured_by_copies(run, tmp_path):
    planner.save(project(line(1, task("7", 600))), tmp_path / "long.json")
    assert (
        "check its time and the unit, or raise the cycle time (--cycle-time 600)"
        in run("solve", tmp_path / "long.json")[2]
    )


def test_a_tables_burden_asks_for_its_limit_until_it_has_one(run, tmp_path):
    (tmp_path / "t.csv").write_text("Task,Time,Predecessors,Strain\n1,5,,2\n2,6,1,3\n")
    words = ("convert", tmp_path / "t.csv", "-o", tmp_path / "out.json")
    assert '--station-limit "Strain=MOST"' in run(*words)[2]
    assert "--station-limit" not in run(*words, "--station-limit", "Strain=4")[2]
    assert planner.load(tmp_path / "out.json").station_limits == {"Strain": 4}

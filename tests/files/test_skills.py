from decimal import Decimal

import openpyxl
import pytest

import planner
from planner.files.shipped import shipped_folder
from planner.files.skills.options import SkillOptions
from planner.files.skills.reader import read_skills
from planner.files.tables.sheets.text import split_text
from planner.files.tables.sheets.workbooks import read_workbook
from planner.model.project import Line, Post, Project, Task, Worker, replace
from planner.model.workers import worker_time

TASKS = (
    Task("1", Decimal(8), name="Fit base"),
    Task("2", Decimal(12), name="Wire"),
    Task("3", Decimal(80), name="Test"),
)
PROJECT = Project("straight", (Line("I", TASKS),), time_unit="s")


def read(text, project=PROJECT, **options):
    return read_skills([split_text(text)], project, SkillOptions(**options))


def times(reading):
    project = reading.project
    assert project, reading.fault
    return {w.id: [worker_time(w, task, task.time) for _, task in project.tasks()] for w in project.workers}


@pytest.mark.parametrize(
    "text",
    [
        "Worker,1,2,3\nW1,80,100,-\nW2,,120,100",
        "Skills;;;;;\nNo.;Name;Shift;fit base;WIRE;Test\n7001;W1;A;0,8;1;\n7002;W2;A;0;1,2;1\n;Total;;1;2;1",
        "Task\tName\tTime (s)\tW1\tW2\tCount\n"
        "1\tFit base\t8\t80 %\t\t1\n2\tWire\t12\t100%\t120%\t2\n3\tTest\t80\t\t100%\t1",
        "Worker,1,2,3\nW1,8.0E+01,+100,-\nW2,,120,100",
        "Task,W1,W2\n1,10,Inf\n2,12,10\n3,Inf,80",
        "Task,W1,W2\n1,10 s,\n2,0.2 min,10 s\n3,,1:20",
    ],
)
def test_the_same_skills_in_many_shapes(text):
    assert times(read(text)) == {"W1": [10, 12, None], "W2": [None, 10, 80]}


def test_ticks_take_the_general_pace_and_attendance():
    reading = read("Worker,Efficiency,Present,1,2,3\nW1,80,yes,x,x,\nW2,100,no,,x,x")
    assert times(reading) == {"W1": [10, 15, None], "W2": [None, 12, 80]}
    assert [worker.absent for worker in reading.project.workers] == [False, True]


@pytest.mark.parametrize(("low", "high"), ["14", "LO", "◔●", "CA"])
def test_levels_wait_for_their_paces(low, high):
    text = f"Worker,Fit base,Wire,Test\nW1,{low},{high},"
    asked = read(text)
    assert (asked.project, list(asked.levels)) == (None, [low, high])
    assert times(read(text, levels={low: Decimal(50), high: Decimal(100)})) == {"W1": [16, 12, None]}


def test_seconds_or_percent_is_asked():
    text = "Worker,Test\nW1,60\nW2,95"
    assert read(text).cure == "--skill-kind percent or --skill-kind times"
    reading = read(text, kind="times")
    assert times(reading)["W1"] == [8, 12, 60]
    assert "task 1 and task 2" in reading.notes[0]


def test_importing_again_keeps_absences_and_posts():
    workers = (Worker("W1", absent=True, held_at=Post("I", 2)), Worker("W9"))
    first = read("Worker,1,2,3\nW1,9,14,85", replace(PROJECT, workers=workers)).project
    again = read("Worker,1,2,3\nw1,x,,x", first)
    assert again.project.workers == workers
    assert times(again)["W1"] == [8, None, 80]


def test_lines_that_share_ids_must_be_named():
    project = replace(PROJECT, lines=(Line("I", TASKS[:1]), Line("II", TASKS[:1])))
    assert '"I: 1"' in read("Worker,1,1\nW1,x,", project).fault
    for text in ("Worker,I: 1,II: 1\nW1,x,", "Line,I,II\nWorker,1,1\nW1,x,"):
        assert times(read(text, project)) == {"W1": [8, None]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "names the project's tasks"),
        ("Worker,Wire,Test\nW1,x,x\nW1,x,", "row 3: W1 is also in row 2"),
        ("Worker,Wire,Test\nW1,90%,8O%", "cell C2"),
        ("Worker,Wire,Test\nW1,90%,#REF!", "cell C2"),
    ],
)
def test_faults_name_their_place(text, words):
    assert words in read(text).fault


def test_the_sample_matrix_gives_the_sample():
    sample = planner.load(shipped_folder("samples") / "pressure-washer.json")
    line = sample.lines[0]
    bare = sample.with_line(replace(line, tasks=tuple(replace(task, worker_paces={}) for task in line.tasks)))
    text = (shipped_folder("samples") / "pressure-washer-skills.csv").read_text(encoding="utf-8")
    assert read(text, replace(bare, workers=())).project == sample
    assert planner.check(sample) == []


def test_a_workbook_is_read_past_its_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Training record"])
    matrix = book.create_sheet("Matrix")
    for row in (["Worker", 1, 2, 3], ["W1", 1, 0.8, None], ["W2", 1.25, 1, 0.5]):
        matrix.append(row)
    for cells in matrix["B2:D3"]:
        for cell in cells:
            cell.number_format = "0%"
    book.save(tmp_path / "skills.xlsx")
    reading = read_skills(read_workbook((tmp_path / "skills.xlsx").read_bytes()), PROJECT, SkillOptions())
    assert times(reading) == {"W1": [8, 15, None], "W2": [Decimal("6.4"), 12, 160]}

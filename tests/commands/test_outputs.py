"""What `-o` may replace, and what it must leave alone."""

import os
import shutil
from pathlib import Path

import openpyxl
import pytest

import planner
from planner.commands import solve as solve_command
from planner.files.spreadsheets import write_datasheet
from planner.files.targets import require_target
from planner.model.project import Scenario, replace
from planner.study.scenarios import scenario_sheet
from planner.study.sweep import Sweep
from tests.projects import sample, sample_path

pytestmark = pytest.mark.usefixtures("compiled")
TESTS = Path(__file__).parents[1]
TABLE = "Task,Time,Predecessors\n1,4,\n2,5,1\n"
PROJECT = sample_path("parallel-straight-9")
COMMANDS = {
    "solve": ["solve", "--effort", 1],
    "convert": ["convert"],
    "report": ["report", "--effort", 1],
    "sweep": ["sweep", "--effort", 1, "--range", "9:10:1"],
    "compare": ["compare", "--effort", 1],
}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def refused(run):
    def check(*words, cause):
        before = {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}
        status, out, err = run(*words)
        assert (status, out, err.count("\n"), cause in err) == (2, "", 1, True), err
        assert {path: path.read_bytes() for path in Path().iterdir() if path.is_file()} == before

    return check


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("link", [None, os.symlink, os.link], ids=["spelling", "symbolic", "hard"])
def test_an_input_is_not_overwritten(command, link, refused):
    ending = "" if command in ("solve", "convert") else ".csv"
    Path(f"tasks{ending}").write_text(TABLE)
    output = Path("..", Path.cwd().name, f"tasks{ending}")
    if link:
        try:
            link(f"tasks{ending}", output := f"link{ending}")
            # Wine reports success without making a symbolic link.
            Path(output).stat()
        except OSError:
            pytest.skip("links cannot be made here")
    refused(*COMMANDS[command], f"tasks{ending}", "--cycle-time", 9, "-o", output, cause="is also the input")


def test_nor_is_an_export_that_is_being_read(run, refused):
    run(*COMMANDS["report"], PROJECT, "-o", "out.xlsx")
    refused(*COMMANDS["report"], "out.xlsx", "-o", "out.xlsx", cause="is also the input")


@pytest.mark.parametrize("table", sorted((TESTS / "files" / "tables").glob("*.[cx]*")), ids=lambda path: path.name)
def test_nor_is_any_other_table(table, refused):
    refused("report", PROJECT, "-o", shutil.copy(table, "."), cause="not one of our exports")


@pytest.mark.parametrize(("name", "text"), [("tasks.txt", TABLE), ("tasks", TABLE), ("g", "<number of tasks>\n1\n")])
def test_a_table_or_graph_is_known_by_its_content(name, text, refused):
    Path(name).write_text(text)
    refused("solve", PROJECT, "-o", name, cause="not one of our exports")


def test_a_table_too_large_to_look_into_is_left_alone(refused, monkeypatch):
    Path("big.csv").write_text(TABLE)
    monkeypatch.setattr("planner.files.disk.MAX_FILE_BYTES", 10)
    refused("report", PROJECT, "-o", "big.csv", cause="may be a table of yours")


@pytest.mark.parametrize("ending", [".xlsx", ".csv"])
def test_every_export_may_be_replaced_by_any_other(ending, run):
    own = sample("resources-8")
    write_datasheet(Path(f"out{ending}"), scenario_sheet(replace(own, scenarios=(Scenario("Then", own),))))
    hopeless = [*COMMANDS["sweep"], "--max-stations", 1]
    methods = [*COMMANDS["compare"], "--methods"]
    for words in (COMMANDS["report"], COMMANDS["sweep"], hopeless, COMMANDS["compare"], methods, COMMANDS["report"]):
        status, _, err = run(*words, PROJECT, "-o", f"out{ending}")
        assert status == (words is hopeless), err


@pytest.mark.parametrize("old", sorted((TESTS / "reports" / "release-1.0").iterdir()), ids=lambda path: path.name)
def test_so_may_a_workbook_of_the_first_release(old, run):
    assert run(*COMMANDS["report"], PROJECT, "-o", shutil.copy(old, "."))[0] == 0


def test_but_not_one_to_which_the_user_has_added_a_sheet(run, refused):
    run(*COMMANDS["report"], PROJECT, "-o", "out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    sheet = book.create_sheet("Time study")
    for row in TABLE.splitlines():
        sheet.append(row.split(","))
    book.save("out.xlsx")
    refused("report", PROJECT, "-o", "out.xlsx", cause="not one of our exports")


@pytest.mark.parametrize("name", ["p.json", "p", "p.plan", "p.txt"])
def test_a_project_may_replace_itself_under_any_name_that_does_not_mislead(name, run):
    assert run("convert", PROJECT, "-o", name)[0] == 0
    assert run(*COMMANDS["solve"], name, "-o", name)[0] == 0
    assert planner.check(planner.load(name)) == []


@pytest.mark.parametrize("command", ["solve", "convert"])
@pytest.mark.parametrize("name", ["x.xlsx", "x.CSV", "x.pdf", "x.png", "x.ods", "x.alb"])
def test_json_is_not_written_under_another_formats_name(command, name, refused):
    refused(command, PROJECT, "-o", name, cause="saved as JSON")


def test_the_template_replaces_only_a_blank_one(run, refused):
    assert [run("template", "-o", "t.xlsx")[0] for _ in range(2)] == [0, 0]
    book = openpyxl.load_workbook("t.xlsx")
    book["Tasks"].append(["1"])
    book.save("t.xlsx")
    refused("template", "-o", "t.xlsx", cause="filled")
    refused("report", PROJECT, "-o", "t.xlsx", cause="not one of our exports")
    run(*COMMANDS["report"], PROJECT, "-o", "out.xlsx")
    refused("template", "-o", "out.xlsx", cause="filled")


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("name", "cause"), [("missing/x", "folder does not exist"), ("folder", "is a folder"), ("locked", "read-only")]
)
def test_the_path_is_checked_before_the_search(command, name, cause, refused, monkeypatch):
    ending = ".json" if command in ("solve", "convert") else ".csv"
    Path(f"folder{ending}").mkdir()
    Path(f"locked{ending}").write_text("old")
    # The administrator may write to any file, whatever its mode.
    monkeypatch.setattr(os, "access", lambda path, mode: Path(path).stem != "locked")
    monkeypatch.setattr(solve_command, "solve_with", None)
    monkeypatch.setattr(Sweep, "run", None)
    monkeypatch.setattr("planner.library.studies.compare_layouts", None)
    refused(*COMMANDS[command], PROJECT, "-o", name + ending, cause=cause)


def test_asking_leaves_nothing_behind():
    require_target(Path("new.json"), "project")
    assert list(Path().iterdir()) == []

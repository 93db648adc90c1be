"""The public functions, used as an analyst would."""

import json
import threading
import warnings
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import numpy as np
import pandas as pd
import pytest

import planner
from planner.cli import main
from tests.projects import sample, sample_path
from tools.schema import PATH, schema_text

pytestmark = pytest.mark.usefixtures("compiled")
HEADER = ["Task", "Time", "Predecessors"]
ROWS = [[1, 6, None], [2, 4.5, 1], [3, 2, 1], [4, 4, "2, 3"]]


def lamp(**line):
    tasks = [{"id": "a", "time": 6}, {"id": "b", "time": 5, "predecessors": ["a"]}, {"id": "c", "time": 2}]
    return planner.from_dict({"layout": "straight", "lines": [{"id": "I", "tasks": tasks, **line}]})


def printed(capsys, *words):
    main([*map(str, words), "--json"])
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("path", sorted(sample_path("").parent.glob("*.json")), ids=lambda path: path.stem)
def test_a_project_goes_to_a_dict_and_back_and_meets_the_schema(path):
    data = planner.to_dict(project := planner.load(path))
    assert planner.from_dict(data) == project
    jsonschema.validate(data, json.loads(PATH.read_text(encoding="utf-8")))


def test_the_published_schema_is_current_and_refuses_what_we_refuse():
    assert PATH.read_text(encoding="utf-8") == schema_text(), "run tools/schema.py"
    validator, data = jsonschema.Draft202012Validator(json.loads(schema_text())), planner.to_dict(lamp())
    assert validator.is_valid(json.loads((Path(__file__).parent / "files" / "every_key.json").read_bytes()))
    for task in ({"id": "a"}, {"id": "a", "time": -1}, {"id": "a", "time": 1, "colour": "red"}):
        assert not validator.is_valid(data | {"lines": [{"id": "I", "tasks": [task]}]})


@pytest.mark.parametrize(
    "table",
    [
        [HEADER, *ROWS],
        (row for row in [HEADER, *ROWS]),
        np.array([HEADER, *ROWS], dtype=object),
        [dict(zip(HEADER, row, strict=True)) for row in ROWS],
        {"Task": np.arange(1, 5), "Time": np.float32([6, 4.5, 2, 4]), "Predecessors": [[], [1], [1], [2, 3]]},
        pd.DataFrame(ROWS, columns=HEADER),
        pd.DataFrame(ROWS, columns=HEADER).convert_dtypes().set_index("Task"),
    ],
)
def test_any_table_gives_the_same_project(table):
    tasks = planner.to_dict(planner.from_table(table))["lines"][0]["tasks"]
    assert [(t["id"], t["time"], t.get("predecessors")) for t in tasks] == [
        ("1", 6, None),
        ("2", 4.5, ["1"]),
        ("3", 2, ["1"]),
        ("4", 4, ["2", "3"]),
    ]


@pytest.mark.filterwarnings("ignore")
def test_a_question_about_a_table_names_the_keyword_that_answers_it(tmp_path):
    (path := tmp_path / "tasks.csv").write_text("Task,Time\n1,5\n2,6\n")
    with pytest.raises(planner.InputError, match='fixed sequence: order="sequence"'):
        planner.load(path)
    assert planner.to_dict(planner.load(path, order="sequence"))["lines"][0]["tasks"][1]["predecessors"] == ["1"]


def test_load_takes_a_skill_matrix(tmp_path):
    planner.save(lamp(), path := tmp_path / "lamp.json")
    (skills := tmp_path / "skills.csv").write_text("Worker,a,b,c\nW1,L,U,U\nW2,U,U,L\n")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        project = planner.load(path, skills=skills, skill_kind="levels", skill_level={"L": 50, "U": np.int64(100)})
    assert planner.solve(project, cycle_time=30, absent="W2").stations[0]["load"] == 19


def test_a_result_holds_plain_rows_and_its_project(tmp_path):
    result = planner.solve(lamp(), np.float64(30), np.int64(1), cycle_time=np.float32(7.1), max_stations=2.0)
    assert [result.stations[0][key] for key in ("tasks", "load", "cycle_time")] == [["a"], 6, 7.1]
    assert sorted((row["task"], row["end"] - row["start"]) for row in result.tasks) == [("a", 6), ("b", 5), ("c", 2)]
    assert json.loads(json.dumps([result.stations, result.tasks])) == [result.stations, result.tasks]
    planner.save(result, tmp_path / "lamp.json")
    assert planner.load(tmp_path / "lamp.json") == result.project
    assert planner.check(result) == []
    assert {own.rule for own in planner.check(result, cycle_time=6)} == {"cycle_time"}


def test_a_result_with_no_balance_is_empty_and_cannot_be_saved(tmp_path):
    result = planner.solve(lamp(cycle_time=7), max_stations=1)
    assert (result.status, result.stations, result.tasks, result._repr_svg_()) == ("infeasible", [], [], None)
    with pytest.raises(planner.InputError, match="no balance"):
        planner.save(result, tmp_path / "lamp.json")


def test_a_notebook_gets_a_chart_and_tables_in_which_text_stays_text(qapp):
    data = planner.to_dict(lamp(cycle_time=7))
    data["lines"][0]["id"] = data["lines"][0]["tasks"][0]["name"] = "<b>Base\x01"
    project = planner.from_dict(data)
    assert "<b>Base" in "".join(ElementTree.fromstring(planner.solve(project)._repr_svg_().encode()).itertext())
    assert "<b>" not in planner.sweep(project, (7, 8))._repr_html_()


def test_an_absence_on_a_running_line_is_covered_as_by_the_command(capsys):
    result = planner.solve(sample("pressure-washer"), 60, absent=["W8"])
    by_command = printed(capsys, "solve", sample_path("pressure-washer"), "--absent", "W8", "--time-limit", 60)
    assert (result.to_dict()["moves"], result.to_dict()["balance"]) == (0, by_command["balance"])


def test_the_studies_give_what_the_commands_print(capsys, tmp_path):
    planner.save(project := lamp(cycle_time=7), path := tmp_path / "lamp.json")

    def objectives(results):
        return [(own.get("label"), own.get("cycle_times"), own["objective"]) for own in results]

    swept = planner.sweep(project, range(6, 14, 7), time_limit=30)
    assert objectives(swept.to_dict()) == objectives(printed(capsys, "sweep", path, "--range", "6:13:7"))
    assert [row["Operators"] for row in swept.rows] == [3, 1]
    assert objectives(planner.compare(project).to_dict()) == objectives(printed(capsys, "compare", path))
    run = planner.simulate(project, 200, 3, 1, variation=25)
    assert run.to_dict() == printed(
        capsys, "simulate", path, "--cycles", 200, "--seed", 3, "--buffer", 1, "--variation", 25
    )
    launch = planner.sequence(sample("bicycles"), 6)
    assert launch.to_dict() == printed(capsys, "sequence", sample_path("bicycles"), "--units", 6)
    assert list(launch.sequence.values()) == [planner.to_dict(launch.project)["lines"][0]["sequence"]]


@pytest.mark.parametrize(
    ("ending", "start"), [("pdf", b"%PDF"), ("xlsx", b"PK"), ("csv", b"Line"), ("png", b"\x89PNG")]
)
def test_a_report_from_a_result_or_a_project(ending, start, tmp_path, qapp):
    path = tmp_path / f"lamp.{ending}"
    for source, overrides in ((planner.solve(lamp(), cycle_time=7), {}), (lamp(), {"cycle_time": 7})):
        planner.report(source, path, **overrides)
        assert path.read_bytes().removeprefix(b"\xef\xbb\xbf").startswith(start)


def test_progress_gets_whole_results_and_a_stop_is_heard():
    seen, stop = [], threading.Event()
    planner.solve(
        sample("shirt-sewing"), 60, stop=stop, on_progress=lambda own: own.stations and (seen.append(own), stop.set())
    )
    assert planner.check(seen[0]) == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: planner.solve("lamp.json"), "the project is 'lamp.json'; it must be a result, or what load"),
        (lambda: planner.solve(lamp(), cycletime=7), 'there is no option "cycletime"; did you mean "cycle_time"?'),
        (lambda: planner.solve(lamp(), cycle_time="fast"), "cycle_time is 'fast'; it must be a number"),
        (lambda: planner.solve(lamp(), cycle_time=float("nan")), "is not a number"),
        (lambda: planner.solve(lamp(), cycle_time=[7, 8]), "there are 2 cycle times, but the project has 1 line"),
        (
            lambda: planner.solve(lamp(), cycle_time=7, max_stations=2.5),
            "max_stations is 2.5; it must be a whole number",
        ),
        (lambda: planner.solve(lamp(), layout="U"), "layout is 'U'; it must be one of 'straight', 'u', 'two-sided'"),
        (lambda: planner.solve(lamp(cycle_time=7), "long"), "time_limit is 'long'"),
        (lambda: planner.solve(lamp(cycle_time=7), stop=True), "stop is True"),
        (lambda: planner.solve(lamp(cycle_time=7), on_progress=3), "on_progress is 3"),
        (lambda: planner.solve(lamp(cycle_time=7), parameters=[1]), "parameters is [1]"),
        (lambda: planner.load(None), "path is None; it must be the path of a file"),
        (lambda: planner.load("x.csv", columns=["id", "colour"]), "a column is 'colour'"),
        (lambda: planner.save("lamp.json", lamp()), "the project is 'lamp.json'"),
        (lambda: planner.check({}), "the project is {}"),
        (lambda: planner.from_dict([]), "it must be a dict"),
        (
            lambda: planner.from_dict({"layout": "u", "lines": [{"id": "I", "tasks": [object()]}]}),
            "line I, task number 1",
        ),
        (lambda: planner.from_table("tasks.csv"), "it must be a data frame"),
        (lambda: planner.sweep(lamp(), 7), "a range is 7; it must be (first, last, step)"),
        (lambda: planner.sweep(lamp(), (7, 9, 0)), "0 must be above 0"),
        (lambda: planner.sweep(lamp(), (60, 70, 80)), "from 60 to 70 is shorter than its step, 80"),
        (lambda: planner.sweep(lamp(), [6, 7, 9]), "a list of evenly spaced cycle times"),
        (lambda: planner.sweep(lamp(), [6, float("nan")]), "a list of evenly spaced cycle times"),
        (lambda: planner.sweep(lamp(), []), "a range is []"),
        (lambda: planner.solve(lamp(), timelimit=1), 'did you mean "time_limit"?'),
        (lambda: planner.from_table([HEADER, *ROWS], cycle_time=7), '"cycle_time" is an option of solve'),
        (lambda: planner.solve(pd.DataFrame(ROWS)), "the project is a DataFrame; it must be a result, or what load"),
        (
            lambda: planner.solve(lamp(), cycle_time=5),
            "(max_copies=2), split the task (split_long_tasks=True), or raise the cycle time (cycle_time=6)",
        ),
        (lambda: planner.sweep(lamp()), "give one range"),
        (lambda: planner.simulate(lamp(cycle_time=7), cycles=0), "the number of cycles is 0"),
        (lambda: planner.sequence(lamp(cycle_time=7), "ten"), "units is 'ten'"),
        (lambda: planner.report(lamp(cycle_time=7), "lamp.docx"), "a report is written as"),
    ],
)
def test_a_wrong_argument_gets_a_plain_message(call, message):
    with pytest.raises(planner.InputError) as raised:
        call()
    assert message in str(raised.value)


@pytest.mark.parametrize("given", [(7, 8, 0.5), [7, 7.5, 8], [8, 7.5, 7], np.arange(7, 8.1, 0.5)])
def test_a_sweep_takes_its_ends_or_its_values(given):
    assert [own["cycle_times"]["I"] for own in planner.sweep(lamp(), given).to_dict()] == [7, 7.5, 8]


def test_a_pace_given_as_a_share_of_one_is_queried():
    with pytest.warns(UserWarning, match="a pace of 0.9 is 0.9 %"):
        planner.from_dict(planner.to_dict(lamp()) | {"workers": [{"id": "W1", "pace": 0.9}]})


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_model_whose_name_says_so_is_not_called_model_twice(qapp):
    project = planner.from_table([["Task", "Model A", "Model B"], [1, 3, 4], [2, 5, 2]], order="sequence")
    words = "".join(ElementTree.fromstring(planner.solve(project, cycle_time=9)._repr_svg_().encode()).itertext())
    assert ("Model A" in words, "Model Model" in words) == (True, False)


def test_no_submodule_hides_a_public_function():
    folder = Path(planner.__file__).parent
    assert {
        path.stem for path in folder.iterdir() if path.suffix == ".py" or (path / "__init__.py").exists()
    }.isdisjoint(planner.__all__)


def test_a_key_that_is_set_to_zero_is_not_written():
    result = planner.solve(lamp(cycle_time=7), walking_time=0, variation=0, drift=0)
    data = planner.to_dict(result)
    assert {*data, *data["lines"][0]}.isdisjoint({"walking_time", "variation", "drift"})

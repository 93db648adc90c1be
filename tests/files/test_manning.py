"""Head counts, two-person tasks, strain and area in a plant's table. The tables are invented."""

from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

import planner
from planner.files.spreadsheets import write_template
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets, sheets_of
from planner.model.project import Goal

TABLES = Path(__file__).parent / "tables"
ROWS = ["1;Lay out;12;", "2;Join;80;1", "3;Turn;25;1", "4;Press;41;2, 3"]


def reading(columns, /, time="Time (s)", **options):
    header = ";".join(["Task", "Name", time, "Predecessors", *columns])
    rows = (";".join([row, *(str(cells[n]) for cells in columns.values())]) for n, row in enumerate(ROWS))
    told = TableOptions(**options)
    return read_sheets(sheets_of("\n".join([header, *rows]).encode(), told, []), told, "")


def line_of(columns, /, **options):
    read = reading(columns, **options)
    assert read.project, (read.faults, read.questions)
    return read.project.lines[0]


def copies(line):
    return [task.max_copies for task in line.tasks]


def test_fractions_of_people_allow_copies_and_their_total_is_offered():
    columns = {"Manpower": [0.4, "2,667", 0.83, 1.37]}
    read = reading(columns)
    assert copies(read.project.lines[0]) == [None, 3, None, 2]
    assert read.project.lines[0].tasks[1].extras == {"Manpower": "2,667"}
    (offer,) = read.offers
    assert offer.flag == "--minimise cycle_time --max-stations 5"
    assert reading(columns, **offer.options).project.goal == Goal("cycle_time", 5)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("helper-count", [None, 2, 2, None, 2, None]),
        ("machine-count", [None, 2, None, None, 2, None]),
        ("head-count-as-station", [None, 2, None, None, 2, None]),
    ],
)
def test_a_bulletins_whole_counts_allow_copies(name, expected):
    with pytest.warns(UserWarning, match="."):
        assert copies(planner.load(TABLES / f"{name}.xlsx").lines[0])[:6] == expected


@pytest.mark.parametrize(("written", "allowed"), [("2.67E+00", 3), ("２．６７", 3), ("1/2", None), ("tbd", None)])
def test_no_spelling_of_a_head_count_gets_the_table_refused(written, allowed):
    assert copies(line_of({"Manpower": [0.4, written, 0.83, 1.37]}))[1] == allowed


def test_an_allotted_count_is_taken_and_not_added_to_the_worked_out_one():
    columns = {"Manpower required": [0.4, 2.67, 0.83, 1.37], "Manpower allotted": [1, 3, 1, 1]}
    assert copies(line_of(columns, time="SMV")) == [None, 3, None, None]


def test_a_count_that_could_mean_either_is_asked_about_and_holds_nothing_up():
    columns = {"Crew": [1, 2, 1, 1]}
    read = reading(columns)
    assert (read.project.most_copies, read.project.task_count) == (1, 4)
    side_by_side, at_once = read.open_questions[0].answers
    assert copies(line_of(columns, **side_by_side.options)) == [None, 2, None, None]
    assert line_of(columns, **at_once.options).simultaneous == (("2", "2b"),)
    assert not reading(columns, **at_once.options).open_questions


@pytest.mark.parametrize(
    "columns",
    [
        {"People at once": [1, 2, 1, ""]},
        {"Two-person task": ["no", "yes", "no", "no"]},
        {"2-man lift": ["", "x", "", ""]},
        {"Two person": [0, 1, 0, 0]},
        {"Werker gleichzeitig": [1, 2, 1, 1]},
    ],
)
def test_a_two_person_task_becomes_a_task_for_each(columns):
    columns = columns | {"Groups": ["", "cabin", "", ""]}
    line = line_of(columns)
    assert [(task.id, task.time, task.predecessors) for task in line.tasks] == [
        ("1", 12, ()),
        ("2", 80, ("1",)),
        ("2b", 80, ("1",)),
        ("3", 25, ("1",)),
        ("4", 41, ("2", "2b", "3")),
    ]
    assert (line.simultaneous, line.operators_per_workplace) == ((("2", "2b"),), 2)
    assert any("2b was added" in note for note in reading(columns).notes)


def test_notes_about_several_tasks_are_in_the_plural():
    notes = " ".join(reading({"People at once": [1, 2, 1, 2], "Max copies": [2, 1, 2, 1]}).notes)
    assert "tasks 2 and 4 take several people at once. Tasks 2b and 4b were added" in notes
    assert "on tasks 1 and 3." in notes


def test_tasks_on_opposite_sides_need_no_more_room():
    line = line_of({"Side": "ELRE", "Simultaneous with": ["", 3, 2, ""]})
    assert (line.simultaneous, line.operators_per_workplace) == ((("2", "3"),), 1)


@pytest.mark.parametrize("header", ["Strain", "EAWS points", "Area (m²)", "Shelf length", "Ergonomic rating"])
def test_a_burden_keeps_its_columns_name_and_is_no_time(header):
    line = line_of({header: [11, "7,5", "", 40]})
    assert [task.burdens for task in line.tasks] == [{header: 11}, {header: Decimal("7.5")}, {}, {header: 40}]
    assert [task.time for task in line.tasks] == [12, 80, 25, 41]


def test_a_workload_in_seconds_is_still_the_time():
    assert [task.time for task in line_of({}, time="Belastung (s)").tasks] == [12, 80, 25, 41]


@pytest.mark.parametrize("columns", [{"Area": [1, 1, 2, 2]}, {"Area": "AABB"}, {"Simultaneous": ["no"] * 4}])
def test_a_namesake_is_only_kept(columns):
    assert all(task.extras and not task.burdens for task in line_of(columns).tasks)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Strain": [1, -2, 3, 4]}, 'row 3, task 2: "Strain" is "-2"; expected a number'),
        ({"Max copies": [1, 2.5, 1, 1]}, 'row 3, task 2: "Max copies" is 2.5; expected a whole number'),
        ({"People at once": [1, 40, 1, 1]}, "from 0 to 12"),
        ({"Simultaneous with": ["", "3, 9", "", ""]}, "row 3, task 2: among the tasks that start with it, 9 is not"),
        ({"Simultaneous with": ["", 4, "", ""]}, "tasks 2 and 4 cannot start together"),
    ],
)
def test_a_bad_cell_is_named(columns, message):
    (fault,) = reading(columns).faults
    assert message in fault.message


@pytest.mark.parametrize(
    ("columns", "operators", "positions", "cycle"),
    [
        ({"Station": [1, 2, 3, 3], "Manpower": [0.4, 2.67, 0.83, 1.37]}, 6, 3, 33),
        ({"Station": [1, 1, 2, 2], "Manpower": [0.9, 0.9, 0.5, 0.5]}, 3, 2, 66),
        ({"Station": [1, 2, 2, 3], "Operator": ["W1", "W2", "W3", "W4"]}, 4, 3, 80),
        ({"Operator": ["W1", "W2", "W3", "W4"], "Station": [1, 2, 2, 3]}, 4, 3, 80),
        ({"Side": "ELLE", "Station": ["1-L", "2-L1", "2-L2", "3-R"]}, 4, 3, 80),
        ({"Station": [1, 2, 3, 4], "People at once": [1, 2, 1, 1]}, 5, 4, 80),
        ({"Station": [1, 2, 2, 3], "Worker": ["W1", "W2", "W3", "W4"], "Two-person": ["", "x", "", ""]}, 4, 3, 105),
    ],
)
def test_the_current_stations_are_manned_as_the_table_says(columns, operators, positions, cycle):
    project = reading(columns).project
    balance = project.balance
    assert planner.check(project) == []
    last = max(a.position for a in balance.assignments)
    assert (balance.operators, last, balance.cycle_times["I"]) == (operators, positions, cycle)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_templates_columns_read_back(tmp_path):
    write_template(tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    book["Tasks"]["M1"] = "Burden: Reach time"
    for row in (
        ("1", "Sew", 9, 3, None, None, 2, 1),
        ("2", "Hold", 2, None, None, "3"),
        ("3", "Bolt", 3),
        ("4", "Lift", 3, None, 2),
    ):
        book["Tasks"].append([*row[:3], *[None] * 5, *row[3:]])
    book.save(tmp_path / "t.xlsx")
    (line,) = planner.load(tmp_path / "t.xlsx").lines
    assert (line.tasks[0].max_copies, line.tasks[0].burdens) == (3, {"Strain": 2, "Reach time": 1})
    assert line.simultaneous == (("2", "3"), ("4", "4b"))
    assert not any(task.predecessors for task in line.tasks)

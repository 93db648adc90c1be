"""How much a task's time varies, as a plant's table gives it. The tables are invented."""

from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from planner.files.loading import read_project
from planner.files.spreadsheets import write_datasheet, write_template
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets, sheets_of
from planner.model.project import Model, replace
from planner.model.updating import updated
from planner.sheets.task_sheet import task_sheet
from tests.projects import line, project, task

ROWS = ["1;Lay out;", "2;Join;1", "3;Turn;1", "4;Press;2, 3"]
TIMES = {"Time (s)": [12, 80, 25, 40]}
READINGS = {"Obs 1": [9, 76, 25, 36], "Obs 2": [10, 80, 25, 40], "Obs 3": [11, 84, 25, 44]}


def reading(columns, /, **options):
    header = ";".join(["Task", "Name", "Predecessors", *columns])
    rows = (";".join([row, *(str(cells[n]) for cells in columns.values())]) for n, row in enumerate(ROWS))
    told = TableOptions(**options)
    return read_sheets(sheets_of("\n".join([header, *rows]).encode(), told, []), told, "")


def variations(read):
    assert read.project, (read.faults, read.questions)
    return [None if own.variation is None else float(own.variation) for own in read.project.lines[0].tasks]


@pytest.mark.parametrize(
    "columns",
    [
        {"Std dev": [1.2, 4, 0, 8]},
        {"Time SD": [1.2, 4, 0, 8]},
        {"σ": ["1,2", 4, 0, 8]},
        {"Standardabweichung": [1.2, 4, 0, 8]},
        {"Deviation (s)": [1.2, 4, 0, 8]},
        {"Std. deviation (min)": [0.02, 0.0667, 0, 0.1333]},
        {"Variation": ["1.2 s", "4 s", "0 s", "8 s"]},
        {"Variation (%)": [10, 5, 0, 20]},
        {"Variation (%)": [0.1, 0.05, 0, 0.2]},
        {"Variation": ["10%", "5 %", "0%", "20%"]},
        {"Std dev %": [10, 5, 0, 20]},
        {"CV": [0.1, 0.05, 0, 0.2]},
        {"CV": [10, 5, 0, 20]},
        {"SD": [1.2, 4, 0, 8], "CV": [0.1, 0.05, 0, 0.2]},
    ],
    ids=str,
)
def test_a_deviation_is_told_from_a_percentage_and_is_no_model(columns):
    read = reading(TIMES | columns)
    assert variations(read) == [10, 5, 0, 20]
    assert [own.time for own in read.project.lines[0].tasks] == TIMES["Time (s)"]
    assert any(note.startswith("The variation") and next(iter(columns)) in note for note in read.notes)


def test_numbers_too_large_for_a_deviation_are_percentages():
    assert variations(reading(TIMES | {"Variation": [20, 10, 30, 15]})) == [20, 10, 30, 15]


def test_a_column_that_could_be_either_is_asked_about_and_holds_nothing_up():
    columns = TIMES | {"Variation": [3, 8, 5, 10]}
    read = reading(columns)
    assert variations(read) == [None] * 4
    as_time, as_percent = read.open_questions[0].answers
    assert variations(reading(columns, **as_time.options)) == [25, 10, 20, 25]
    assert variations(reading(columns, **as_percent.options)) == [3, 8, 5, 10]


def test_a_model_named_like_a_deviation_is_asked_about():
    columns = {"Time HD": [12, 80, 25, 40], "Time SD": [11, 70, 25, 36]}
    (question,) = reading(columns).questions
    assert len(reading(columns, **question.answers[-1].options).project.lines[0].models) == 2


def test_the_distance_from_a_target_is_no_variation():
    read = reading(TIMES | {"Deviation (s)": [1, -4, 0, 2]})
    assert (variations(read), read.open_questions) == ([None] * 4, [])


def test_each_models_deviation_is_set_against_its_own_time():
    times = {"Time A": [10, 80, 25, 40], "Time B": [20, 60, 25, 0]}
    read = reading(times | {"Std dev A": [1, 4, 0, 8], "Std dev B": [1, 6, 0, 0]})
    assert (variations(read), len(read.project.lines[0].models)) == ([10, 10, 0, 20], 2)


@pytest.mark.parametrize(
    "columns",
    [
        {},
        {"Rating": [110, 90, 100, 120], "Allowance %": [10, 10, 15, 15]},
        {"Average": [10, 80, 25, 40]},
        {"Average": [10, 80, 25, 40], "Rating": [110, 90, 100, 120], "Normal time": [11, 72, 25, 48]},
    ],
    ids=str,
)
def test_readings_give_the_same_variation_whatever_is_done_with_their_mean(columns):
    assert variations(reading(READINGS | columns)) == [10, 5, 0, 10]


@pytest.mark.parametrize("cells", [[0, 1, 1, ""], [7, 7, 90, 3]], ids=["matrix", "unrelated"])
def test_numbered_columns_that_do_not_lead_to_the_time_are_no_readings(cells):
    columns = TIMES | {
        str(number): [cell and cell + number % 2 * (cell > 1) for cell in cells] for number in range(11, 16)
    }
    assert "observed" not in reading(columns).roles


def test_no_variation_comes_of_a_precedence_matrix():
    opened = read_project(Path(__file__).parent / "tables" / "precedence-matrix-transposed.xlsx", TableOptions(), [])
    assert {own.variation for _, own in opened.tasks()} == {None}


def test_a_deviation_is_of_the_observed_time():
    columns = {"Observed time": [10, 80, 25, 40], "SD": [1, 4, 0, 8], "Rating": [110, 90, 100, 120]}
    assert variations(reading(columns)) == [10, 5, 0, 20]
    assert variations(reading(columns | {"Normal time": [11, 72, 25, 48]})) == [10, 5, 0, 20]


def test_repeats_even_each_other_out():
    read = reading(READINGS | {"Frequency": [4, 1, 1, 0.5]})
    assert variations(read) == [5, 5, 0, 10]
    assert any("task 1 it was divided" in note for note in read.notes)
    assert any("task 4, not done on every unit" in note for note in read.notes)


def test_one_reading_gives_no_variation():
    assert variations(reading(READINGS | {"Obs 2": ["", 80, 25, 40], "Obs 3": [0, 84, 25, 44]})) == [None, 5, 0, 10]


@pytest.mark.parametrize("written", ["tbd", "#DIV/0!", "5000"])
@pytest.mark.parametrize("header", ["Std dev (s)", "Variation (%)"])
def test_a_cell_that_cannot_be_read_is_named_and_loses_no_task(header, written):
    read = reading(TIMES | {header: [written, 4, 5, 8]})
    assert variations(read)[0] is None
    assert any("No variation could be read in row 2, task 1" in note for note in read.notes)


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
@pytest.mark.parametrize("values", [("12.5", "0", "100"), ("0.5", "0.25", "0"), ("1", "1", "1")])
def test_our_own_task_list_comes_back(values, ending, tmp_path):
    first, second, of_line = map(Decimal, values)
    own = line(60, task("1", 9, variation=first), task("2", 20, variation=second), task("3", 14))
    write_datasheet(path := tmp_path / f"tasks{ending}", task_sheet(project(replace(own, variation=of_line))))
    (again,) = read_project(path, TableOptions(order="free"), []).lines
    assert [again.variation_of(each) for each in again.tasks] == [first, second, of_line]


def test_the_template_has_the_column(tmp_path):
    write_template(path := tmp_path / "tasks.xlsx")
    book = openpyxl.load_workbook(path)
    headers = [cell.value for cell in book["Tasks"][1]]
    for cells in (
        {"Task": "1", "Time (s)": 9, "Variation (%)": 15},
        {"Task": "2", "Time (s)": 14, "Predecessors": "1"},
    ):
        book["Tasks"].append([cells.get(header) for header in headers])
    book.save(path)
    assert [own.variation for own in read_project(path, TableOptions(), []).lines[0].tasks] == [15, None]


@pytest.mark.parametrize(
    "names", [("Basic", "Electric", "Premium"), ("Eco", "Standard", "Sport"), ("Oak", "Ash", "Elm")]
)
@pytest.mark.parametrize("unit", ["(s)", "[sec]"])
def test_models_headed_by_a_name_and_a_unit_are_offered_first_and_lose_the_unit(names, unit):
    times = [20, 34, 0, 38], [20, 34, 41, 0], [24, 48, 55, 0]
    columns = {f"{name} {unit}": own for name, own in zip(names, times, strict=True)} | {"Std dev (s)": [2, 4, 5, 3]}
    read = reading(columns)
    assert read.project or read.questions[0].answers[0].text.startswith("A model in each")
    told = reading(columns, columns=("id", "name", "predecessors", "time", "time", "time", "deviation"))
    for own in filter(None, (read.project, told.project)):
        assert tuple(model.id for model in own.lines[0].models) == names
    assert told.project


def test_models_named_with_their_unit_keep_their_shares_and_sequence_in_an_update():
    columns = {"Basic (s)": [20, 34, 0, 38], "Premium (s)": [20, 48, 55, 0]}
    table = reading(columns, columns=("id", "name", "predecessors", "time", "time")).project
    models = Model("Basic (s)", Decimal(2)), Model("Premium (s)", Decimal(1))
    old = project(line(60, task("1", 5), models=models, sequence=("Basic (s)", "Premium (s)", "Basic (s)")))
    (new,) = updated(old, table, "I", {"id"}, keep_missing=False).lines
    assert [(model.id, model.share) for model in new.models] == [("Basic", 2), ("Premium", 1)]
    assert new.sequence == ("Basic", "Premium", "Basic")

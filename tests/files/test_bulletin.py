"""A sewing line's operation bulletin, with a header of two rows and its tasks in sections."""

import io

import openpyxl
import pytest

from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets, sheets_of

TASKS = ["FRONT", ("Hem", 18, "SNLS"), ("Crease", 22, "Iron"), "COLLAR", ("Run", 41, "SNLS"), ("Turn", 33, "FOA")]


def read(machine="M/C type", mean="Avg"):
    book, data = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet.title = "OB"
    sheet.append(["Op No", "Operation", "Folder", "Observed time (sec)", "", "", mean, "Rating %", "Allow %"])
    sheet["J1"], sheet["K1"] = "Std time (sec)", machine
    sheet.append([None, None, None, 1, 2, 3])
    for cells in ("D1:F1", *(f"{letter}1:{letter}2" for letter in "ABGHIJK")):
        sheet.merge_cells(cells)
    for number, task in enumerate(TASKS):
        if isinstance(task, str):
            sheet.append([task])
            sheet.merge_cells(f"A{sheet.max_row}:K{sheet.max_row}")
        else:
            name, time, kind = task
            sheet.append([10 * number, name, "F1", time - 1, time + 1, time, time, 100, 15, time * 1.15, kind])
    book.save(data)
    options = TableOptions(order="free")
    return read_sheets(sheets_of(data.getvalue(), options, []), options, "")


def test_an_unmerged_upper_header_and_the_sections_travel_with_the_tasks():
    extras = [task.extras for _, task in read().project.tasks()]
    assert extras == [{"Section": name, "Folder": "F1"} for name in ("FRONT", "FRONT", "COLLAR", "COLLAR")]


@pytest.mark.parametrize("header", ["M/C type", "M/C", "MC Type", "Type of m/c", "Mach. name", "Eqpt"])
def test_short_words_for_a_machine_are_read_as_the_long_one(header):
    assert read(header).project == read("Machine").project


@pytest.mark.parametrize("mean", ["Avg", "Xbar"])
def test_the_time_is_explained_by_the_mean_and_not_by_a_reading_that_equals_it(mean):
    assert f'The time is "Std time (sec)", which is "{mean}" × "Rating %" × (1 + "Allow %").' in read(mean=mean).notes


def test_notes_name_a_band_with_its_columns_and_the_sheet_once():
    notes = read().notes
    assert any('"Observed time 3"' in note for note in notes)
    assert 'Not tasks, and skipped on sheet OB: row 3 ("FRONT") and row 6 ("COLLAR").' in notes

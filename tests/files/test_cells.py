import datetime
import io
import struct
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font

from planner import InputError
from planner.files.tables.lists import IdLists
from planner.files.tables.options import TableOptions
from planner.files.tables.sheets.encodings import decode
from planner.files.tables.sheets.flaws_binary import xlsb_flaws
from planner.files.tables.sheets.text import split_text
from planner.files.tables.sheets.workbooks import read_workbook
from planner.files.tables.times import ClockDoubt, DecimalDoubt, TimeReader
from planner.files.tables.words import kind_mentioned, simplified, unit_in

HERE = Path(__file__).parent


def flawed_workbook():
    """flawed.xls and flawed.ods are this workbook, as LibreOffice saves it."""
    book = openpyxl.Workbook()
    sheet = book.active
    rows = [("No", "Name", "A", "B"), (1, "Fit", 5), (2, "〃", "=1/0", 6), (3, "Trim", 7, 8), (4, "Pack", 9)]
    for row in [*rows, (5, "Seal"), (6, "Cure", 1.0625, 3)]:
        sheet.append(row)
    sheet.merge_cells("C2:D2")
    sheet.merge_cells("C5:D6")
    sheet.row_dimensions[4].hidden = sheet.column_dimensions["D"].hidden = True
    sheet["B5"].font = sheet["D7"].font = Font(strike=True)
    sheet["C7"].number_format = "h:mm"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_sheet_is_read_as_its_owner_sees_it(ending):
    (sheet,) = read_workbook(flawed_workbook() if ending == "xlsx" else (HERE / f"flawed.{ending}").read_bytes())
    assert list(sheet.broken) == [(2, 2)]
    assert ("formula" if ending == "xlsx" else "#DIV/0!") in sheet.broken[2, 2]
    assert sheet.doubtful_rows == {3: "hidden", 4: "struck through"}
    assert [row[1:] for row in sheet.rows[1:3]] == [["Fit", 5, 5], ["Fit", "", 6]]
    assert (sheet.spread, sheet.repeats, sheet.rows[5][3]) == ({(1, 3), (4, 3), (5, 3)}, {(5, 2), (5, 3)}, 9)
    assert sheet.rows[6][2] == datetime.timedelta(hours=25, minutes=30)
    turned = sheet.transposed()
    assert (turned.doubtful_rows, turned.repeats) == ({3: "hidden"}, {(3, 1), (3, 4), (3, 5)})
    assert turned.transposed() == sheet


def test_noughts_stored_in_place_of_results_are_broken():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        book.add_worksheet().write_row(0, 0, [4, "=A1*2"])
    assert "no result" in read_workbook(data.getvalue())[0].broken[0, 1]


def test_xlsb_records_give_their_flaws():
    def record(kind, body):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    names = b"".join(struct.pack("<I", 1) + letter.encode("utf-16-le") for letter in "rS")
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        archive.writestr("xl/_rels/workbook.bin.rels", '<all><one Id="r" Target="s.bin"/></all>')
        archive.writestr("xl/workbook.bin", record(156, bytes(8) + names))
        archive.writestr("xl/styles.bin", record(43, b"\0\0\x08\0") + record(617, b"") + record(47, bytes(16)))
        row, cell = struct.pack("<IIHBB", 2, 0, 300, 0, 0x10), struct.pack("<IIB", 1, 0, 23)
        archive.writestr("xl/s.bin", record(0, row) + record(3, cell))
        flaws = xlsb_flaws(archive)["S"]
    assert (flaws.hidden_rows, flaws.struck) == ({2}, {(2, 1)})
    assert "#REF!" in flaws.broken[2, 1]


def test_a_password_is_named():
    locked = io.BytesIO()
    with zipfile.ZipFile(locked, "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    for data in (locked.getvalue(), b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")):
        with pytest.raises(InputError, match="password"):
            read_workbook(data)


@pytest.mark.parametrize("error", ["#REF!", "#BEZUG!", "#¡REF!", "#N/A", "#ДЕЛ/0!", "#NOME?", "#NV", "Err:502"])
def test_an_error_in_text_is_a_broken_cell(error):
    assert split_text(f"#;Time\n#1;{error}").broken == {(1, 1): f"the cell shows the error {error}"}


@pytest.mark.parametrize("separator", "\t,;")
@pytest.mark.parametrize("mark", ['"', '""""', "〃", '-"-', "Ditto", "do.", "同上"])
def test_ditto_marks_repeat_the_cell_above(separator, mark):
    text = f'No|Name|After\n1|Fit|\n2|{mark}|1\n3|{mark}|{mark}\n4|Bolt 5"|"2|3"'.replace("|", separator)
    rows = [row[1:] for row in split_text(text).rows[2:]]
    assert rows == [["Fit", "1"], ["Fit", "1"], ['Bolt 5"', f"2{separator}3"]]


@pytest.mark.parametrize(
    "headers",
    [
        ["No.", "Name of Operation", "Cycle Time", "Predecessors"],
        ["Task", "Description", "Task Time (s)", "Immediate Predecessors"],
        ["Task ID", "Task Name", "Time", "Preceding Tasks"],
        ["STT", "Công đoạn", "Thời gian", "Trước"],
    ],
)
def test_pasted_names_keep_their_spaces(headers):
    rows = [headers, ["1", "Join yoke", "0.29", ""], ["2", "Hem", "0.5", "1"], ["3", "Fit M6 bolt", "4", "1, 2"]]
    assert split_text("\n".join(map(" ".join, rows))).rows == rows


def times(cells, header="Time", **options):
    reader = TimeReader(cells, header, "\t", TableOptions(**options), [])
    return [float(reader.read(cell)) for cell in cells], reader.unit


@pytest.mark.parametrize(
    ("cells", "header", "expected"),
    [
        (["3 days?", "1 day"], "Duration", ([3, 1], "days")),
        (["1 wk", "2 hrs", "45 mins?", "1h 30m"], "Duration", ([144_000, 7200, 2700, 5400], "s")),
        (["1.250,5", "2.000", "1 500"], "Time", ([1250.5, 2000, 1500], "")),
        (["1.250", "0.5", "120"], "Time", ([1.25, 0.5, 120], "")),
        (["25:30:00", "0:45:00"], "Time ([mm]:ss)", ([1530, 45], "s")),
        (["25:30", "0:45"], "Time [h]:mm", ([91_800, 2700], "s")),
        (["5 วินาที", "1 นาที"], "เวลา", ([5, 60], "s")),
    ],
)
def test_times(cells, header, expected):
    assert times(cells, header) == expected


def test_an_ambiguous_time_is_a_doubt_that_an_option_settles():
    with pytest.raises(DecimalDoubt):
        times(["850", "1.250"])
    assert times(["850", "1.250"], decimal=",")[0] == [850, 1250]
    with pytest.raises(ClockDoubt):
        times(["1:30:00", "0:45:00"])
    assert times(["1:30:00", "0:45:00"], clock="mm:ss")[0] == [90, 45]


def test_only_finish_to_start_links_are_read():
    lists = IdLists("12345")
    assert lists.read("1FS+0 mins;2EA;3fs") == (["1", "2", "3"], "")
    assert lists.read("3FS+2d") == (["3"], 'the lag in "3FS+2d" was left out, and only the order was kept')
    for link in ("4SS", "5FF+1 day", "2SF", "3FS-1d", "1AA", "3FS-50%"):
        with pytest.raises(InputError, match="overlap"):
            lists.read(link)


def test_letters_run_together_only_where_all_ids_are_letters():
    assert IdLists("ABC").read("AC")[0] == ["A", "C"]
    for ids, cell in ((["A", "B", "C", "AB"], "ABC"), ("123", "12"), ("ABD", "bad")):
        with pytest.raises(InputError, match="not a task"):
            IdLists(ids).read(cell)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "No;Elemen Kerja;Waktu Baku (detik);Pendahulu\n1;Ambil alas"),
        ("cp1252", "Codice;Attività;Durata (secondi);Precedenze\n1;Unità già lì"),
        ("cp1250", "Lp.;Czynność;Czas [s];Poprzedniki\n1;Ułóż podstawę"),
        ("cp1251", "№ п/п;Операция;Время, с;Предшествующие\n1;Уложить основание"),
        ("cp874", "ลำดับ;งานย่อย;เวลา (วินาที);งานก่อนหน้า\n1;ใส่บานพับ"),
        ("cp932", "番号;工程;時間(秒);直前作業\n1;ねじを締める"),
        ("cp1258", "STT;Công đoa\u0323n;Thơ\u0300i gian (giây);Công đoa\u0323n trươ\u0301c\n1;Đă\u0323t đê\u0301"),
    ],
)
def test_headers_and_code_pages_of_each_language(encoding, text):
    def letters(text):
        return [simplified(cell) for cell in text.split(";")]

    headers = decode(text.encode(encoding), None, []).split("\n")[0].split(";")
    assert [kind_mentioned(header, "headers") for header in headers] == ["id", "task", "time", "predecessors"]
    assert unit_in(headers[2]) == "s"
    english = "Task;Name\n" + text.split("\n")[1]
    assert letters(decode(english.encode(encoding), None, [])) == letters(english)


def test_marks_count_where_they_make_another_word():
    assert simplified("ไม่") != simplified("ไม้")
    assert simplified("バス") != simplified("パス")
    assert simplified("Đặt Łącznie") == "dat lacznie"
    assert unit_in("Время с отдыхом, мин") == "min"

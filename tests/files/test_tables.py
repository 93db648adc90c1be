import datetime
import zipfile
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

import planner
from planner.files.loading import read_project
from planner.files.spreadsheets import write_template
from planner.files.tables.options import TableOptions
from planner.files.tables.sheets import workbooks


@pytest.fixture
def read(tmp_path):
    """Reads text, bytes, or sheets of rows. Returns the project, with its notes left in `read.notes`."""

    def reader(content, **options):
        path = tmp_path / ("t.xlsx" if isinstance(content, dict) else "t.csv")
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for name, rows in content.items():
                sheet = book.create_sheet(name)
                for row in rows:
                    sheet.merge_cells(row) if isinstance(row, str) else sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        reader.notes = []
        return read_project(path, TableOptions(**options), reader.notes)

    return reader


def tasks(project):
    return [(t.id, float(t.time), ",".join(t.predecessors)) for t in project.lines[0].tasks]


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Task No.;Description;Task Time (sec);Immediate Predecessor(s)", "ascii"),
        ("ELEMENT;NAME;SMV;PRECEDED BY", "utf-16"),
        ("Nr.;Arbeitsgang;Vorgabezeit [s];Direkte Vorgänger", "cp1252"),
        ("Vorgang;Bezeichnung;Dauer;Vorgaenger", "utf-8-sig"),
        ("N°;Tâche;Durée;Antériorités", "cp1252"),
        ("tache;libelle;temps operatoire;taches precedentes", "utf-8"),
        ("Código;Operación;Tiempo estándar;Precedencia", "cp1252"),
        ("Tarefa;Descrição;Duração (s);Predecessoras", "cp1252"),
        ("İŞ NO;İŞ TANIMI;İŞLEM SÜRESİ (SN);ÖNCÜL İŞLER", "cp1254"),
        ("工序编号;工序名称;标准工时(秒);紧前工序", "gb18030"),
        ("작업번호;작업명;소요시간(초);선행 작업", "cp949"),
    ],
)
def test_headers_in_eight_languages(read, header, encoding):
    project = read(f"{header}\n1;Fit;2,5;-\n2;Screw;3;1\n".encode(encoding))
    assert tasks(project) == [("1", 2.5, ""), ("2", 3, "1")]
    assert project.lines[0].tasks[1].name == "Screw"


@pytest.mark.parametrize(
    "written",
    [
        "1, 2, 3",
        "1;2;3",
        "1 2 3",
        "[1,2,3]",
        "{1, 2, 3}",
        "['1', '2', '3']",
        "1-2-3",
        "1..3",
        "1 to 3",
        "1, 2 and 3",
        "Task 1, Task 2, Task 3",
        "1/2/3",
        "1+2+3",
        "1、2、3",
        "1.0, 2.0, 03",
        "1FS,2FS,3FS",
        "1\n2\n3",
    ],
)
def test_ways_to_write_a_list(read, written):
    assert (
        tasks(read({"S": [("Task", "Time", "Predecessors"), (1, 1), (2, 1), (3, 1), (4, 1, written)]}))[3][2] == "1,2,3"
    )


@pytest.mark.parametrize(
    "written", ["", "-", "—", "0", "None", "n/a", "N.A.", "[]", "keine", "aucun", "Ninguna", "yok", "无", "없음"]
)
def test_ways_to_write_none(read, written):
    assert tasks(read(f"Task,Time,Predecessors\nA,1,{written}\nB,2,A")) == [("A", 1, ""), ("B", 2, "A")]


@pytest.mark.parametrize(
    ("cells", "times", "unit"),
    [
        (["1:30", "0:05,5"], [90, 5.5], "s"),
        ([datetime.time(0, 1, 30), datetime.timedelta(seconds=5)], [90, 5], "s"),
        (["1.5 min", "5 s"], [90, 5], "s"),
        (["1.234,5", "1.500"], [1234.5, 1500], ""),
        (["1 234,5", "1,500"], [1234.5, 1.5], ""),
        ([1 / 3, 0.1 + 0.2], [0.3333, 0.3], ""),
    ],
)
def test_ways_to_write_a_time(read, cells, times, unit):
    project = read({"S": [("Task", "Time", "After"), ("a", cells[0]), ("b", cells[1])]})
    assert ([time for _, time, _ in tasks(project)], project.time_unit) == (times, unit)


def test_what_is_skipped_or_rounded_is_said(read):
    project = read(
        "Line study\n\nTask,Time (min),Predecessors,Remarks\nFront "
        "end,,,\n1,0.123456,,check\n\n2,1,1,\nTotal,1.123456,,\n"
    )
    assert (tasks(project), project.time_unit) == ([("1", 0.1235, ""), ("2", 1, "1")], "min")
    said = " ".join(read.notes)
    assert all(words in said for words in ('row 4 ("Front end")', 'row 8 ("Total")', "rounded", '"Remarks"'))


def test_all_faults_are_listed_together_with_sheet_and_row(read):
    rows = [
        ("Task", "Time", "Predecessors", "Side"),
        (1, "soon"),
        (2, None, 1),
        (3, 1, 9),
        (4, 1, None, "up"),
        (None, 1, 1),
    ]
    with pytest.raises(planner.InputError) as refusal:
        read({"Plan": rows})
    assert all(f"sheet Plan, row {row}" in str(refusal.value) for row in range(2, 7))


@pytest.mark.parametrize(
    ("content", "cause", "remedy"),
    [
        ('Task,Time,After\n1,"1,250",\n2,3,1', "thousands separator", {"decimal": ","}),
        ("Task,Time\n1,2\n2,3", "no precedence", {"order": "sequence"}),
        ("1,2,\n2,3,1\n", "no header row", {"header_row": 0}),
        (
            "Task,Observed time,Normal time,After\n1,2,3,\n2,3,4,1",
            "the time could be in",
            {"columns": ("id", "skip", "time", "predecessors")},
        ),
        (
            {"S": [("Task", "Time", "After"), (1, datetime.time(1, 30)), (2, datetime.time(0, 45), 1)]},
            "minutes:seconds",
            {"clock": "mm:ss"},
        ),
    ],
)
def test_what_is_ambiguous_is_refused_until_the_user_says(read, content, cause, remedy):
    with pytest.raises(planner.InputError, match=cause):
        read(content)
    assert tasks(read(content, **remedy))[1][2] == "1"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Task,Time,After\n1,1,\n2,1,\n3,1,\n4,1,1-3", "two tasks or a range"),
        ("Task,Time,After\n1,1,\n2,1,\n3,1,1,2", "row 4, task 3: the row has more cells than the header"),
        ('Task,Time,After\n1,1,"\n2,1,1\n', "row 2: a quotation mark is never closed"),
        ("Task,Time,After\n1,1,\n2,,\n3,1,1", "row 3, task 2: the time is missing"),
        ({"S": [("Task", "Time", "After"), (1, 5), (2, None, 1), "B2:B3"]}, "merged with another task's"),
        (
            {"S": [("Task", "Time", "After"), *((n, 1) for n in range(1, 6)), (6, 1, datetime.date(2024, 2, 5))]},
            "has become the date",
        ),
        (b"PK\x03\x04 and then nothing", "damaged"),
    ],
)
def test_what_cannot_be_trusted_is_refused(read, content, cause):
    with pytest.raises(planner.InputError, match=cause):
        read(content)


def test_model_names_under_a_merged_time_header(read):
    rows = [
        ("Task", "Time (s)", None, "Predecessors"),
        (None, "Van", "Bus"),
        (1, 2, "-"),
        (2, 3, 4, 1),
        "A1:A2",
        "B1:C1",
        "D1:D2",
    ]
    project = read({"S": rows})
    assert ([task.time for task in project.lines[0].tasks], project.time_unit) == (
        [{"Van": 2, "Bus": 0}, {"Van": 3, "Bus": 4}],
        "s",
    )


@pytest.mark.parametrize(
    "links",
    [
        [("From", "To"), ("a", "b")],
        [("Task", "Predecessor"), ("a",), ("b", "a")],
        [("Successor", "Predecessor"), ("b", "a")],
        [(None, "a", "b"), ("a", 0, 1), ("b", 0, 0)],
    ],
)
def test_precedence_on_another_sheet(read, links):
    assert tasks(read({"Other": links, "Tasks": [("Task", "Time"), ("a", 1), ("b", 2)]})) == [
        ("a", 1, ""),
        ("b", 2, "a"),
    ]


def test_the_id_is_the_column_that_the_predecessors_name(read):
    assert tasks(read("No,Task,Time,Predecessors\n1,A,1,\n2,B,2,A")) == [("A", 1, ""), ("B", 2, "A")]


def test_the_standard_time_is_chosen_from_a_time_study(read):
    assert tasks(read("Task,Observed time,Standard time,Cumulative time,After\n1,2,2.4,2.4,\n")) == [("1", 2.4, "")]


def test_rows_with_other_equipment_are_alternatives(read):
    (task,) = read("Task,Time,Equipment,Groups,After\n1,9,,cab; roof,\n1,4,Hoist,,").lines[0].tasks
    assert ([(way.time, way.equipment) for way in task.alternatives], task.groups) == (
        [(9, None), (4, "Hoist")],
        ("cab", "roof"),
    )


def test_current_stations_become_a_valid_stored_balance(read):
    project = read(
        {"S": [("Station", "Task", "Time", "After"), ("WS2", 1, 4), (None, 2, 3, 1), ("WS10", 3, 5, 2), "A2:A3"]}
    )
    assert [(a.task, a.position) for a in project.balance.assignments] == [("1", 1), ("2", 1), ("3", 2)]
    assert (planner.check(project), project.lines[0].cycle_time) == ([], Decimal(7))


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("I,1,4,E,OP10,\nI,2,3,E,OP20,1", ["OP10", "OP20"]),
        ("I,1,4,E,10,\nI,2,3,E,20,1", []),
        ("I,1,4,L,1-L,\nI,2,3,R,1-R,1", []),
        ("I,1,4,L,OP10-L,\nI,2,3,R,OP10-R,1", ["OP10-L", "OP10-R"]),
        ("I,1,4,L,OP10,\nI,2,3,R,OP10,1", ["OP10 L", "OP10 R"]),
        ("I,1,4,E,OP10,\nI,2,3,E,OP10,1\nII,3,3,E,OP10,", ["I OP10", "II OP10"]),
    ],
)
def test_current_stations_keep_their_names(read, rows, names):
    assert list(read(f"Line,Task,Time,Side,Station,After\n{rows}").balance.names.values()) == names


def test_current_stations_on_a_two_sided_line(read):
    project = read("Task,Time,Side,Station,After\n1,4,L,1-L,\n2,3,E,1-R,1\n3,5,R,2-R,2")
    assert [(a.position, a.side) for a in project.balance.assignments] == [(1, "L"), (1, "R"), (2, "R")]
    assert planner.check(project) == []


def test_the_filled_in_template_is_read(tmp_path):
    write_template(tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    for row in (("1", "Fit", 2), ("2", "Screw", 3, "1")):
        book["Tasks"].append(row)
    book.save(tmp_path / "t.xlsx")
    assert tasks(planner.load(tmp_path / "t.xlsx")) == [("1", 2, ""), ("2", 3, "1")]


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_takes_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "Task", 1
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(planner.InputError, match="more than 5,000,000 cells"):
        planner.load(tmp_path / "t.xlsx")


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2**21)
    with pytest.raises(planner.InputError, match="unpacks to more than"):
        planner.load(tmp_path / "t.xlsx")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Prüfen, añadir botón", "cp1252"),
        ("Dişli bağlantı", "cp1254"),
        ("Złóż część", "cp1250"),
        ("Установить раму", "cp1251"),
        ("安装电池盒", "gb18030"),
        ("安裝電池盒", "big5"),
        ("배터리 조립", "cp949"),
        ("電池を取り付ける", "cp932"),
    ],
)
def test_a_code_page_is_told_from_the_names_alone(read, name, encoding):
    assert read(f'Task,Name,Time,After\n1,"{name}",2,'.encode(encoding)).lines[0].tasks[0].name == name
    assert "not Unicode" in read.notes[0]


def test_one_damaged_byte_does_not_garble_a_utf8_file(read):
    with pytest.raises(planner.InputError, match="row 3 is not UTF-8"):
        read("Task,Name,Time,After\n1,Prüfen Größe ändern,2,\n".encode() + b"2,a\xff,1,1")


def test_a_row_of_units_under_the_header(read):
    project = read("Task,Time,After\n-,min,-\n１,2,\n")
    assert (tasks(project), project.time_unit) == ([("1", 2, "")], "min")


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_older_and_open_workbooks(ending):
    assert tasks(planner.load(Path(__file__).with_name(f"three-tasks.{ending}"))) == [
        ("1", 2.5, ""),
        ("2", 3, "1"),
        ("3", 4, "1,2"),
    ]


def test_text_between_spaces_may_end_in_a_list_or_in_nothing(read):
    assert tasks(read("Task Time Predecessors\nA 5\nB 3 A\nC 4 A B\n")) == [
        ("A", 5, ""),
        ("B", 3, "A"),
        ("C", 4, "A,B"),
    ]


def test_a_total_without_a_label_is_known_by_its_sum(read):
    assert tasks(read("Task,Time,After\na,.5,\nb,1.0,a\n,1.5,\n")) == [("a", 0.5, ""), ("b", 1, "a")]


@pytest.mark.parametrize("rows", [25_000, 150_000])
def test_too_many_rows_are_refused_before_they_are_read(read, rows):
    with pytest.raises(planner.InputError, match=r"rows; the limit"):
        read("Task,Time,After\n" + "".join(f"{n},soon,\n" for n in range(rows)))

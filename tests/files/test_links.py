from dataclasses import replace

import openpyxl
import pytest

from planner.files.tables.findings import Findings
from planner.files.tables.linking.sources import links_from_file
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets
from planner.files.tables.sheets.text import split_text

IDS = ["1", "2", "3", "4"]
DIAMOND = {("1", "2"), ("1", "3"), ("2", "4"), ("3", "4")}


def read(path, text=None):
    if text is not None:
        path.write_text(text, encoding="utf-8")
    findings = Findings()
    return set(links_from_file(path, IDS, findings)), findings.faults


@pytest.mark.parametrize(
    "text",
    [
        *(f"1{gap}2\n1{gap}3\n2{gap}4\n3{gap}4\n" for gap in (" ", ",", ";", "\t", " -> ", "→", "-", " | ", ", ")),
        "4\n1,2\n1,3\n2,4\n3,4\n-1,-1",
        "4 4\n1 2\n1 3\n2 4\n3 4",
        "# the lamp\n(1, 2)\n(1, 3)\n(2, 4)\n(3, 4)",
        "from to\n1 2\n1 3\n2 4\n3 4",
        "No,From,To\n1,1,2\n2,1,3\n3,2,4\n4,3,4",
        "Successor;Predecessor\n2;1\n3;1\n4;2\n4;3",
        "Before,After\n1,2\n1,3\n2,4\n3,4",
        "Task,After\n1,\n2,1\n3,1\n4,2,3",
        'Task,Name,Successors\n1,Cut,"2,3"\n2,,4\n3,Sew,4\n4,Pack,-',
        "Операция;Предшествующие\n2;1\n3;1\n4;2, 3",
        "1:\n2: 1\n3: 1\n4: 2, 3",
        "1 2 3\n2 4\n3 4",
        ",1,2,3,4\n1,,x,x,\n2,,,,x\n3,,,,x\n4,,,,",
        "  1 2 3 4\n1 0 1 1 0\n2 0 0 0 1\n3 0 0 0 1\n4 0 0 0 0",
        "0 1 1 0\n0 0 0 1\n0 0 0 1\n0 0 0 0",
        "from -> to\n1 -> 2, 3\n4 <- 2, 3",
        'digraph "G" {\nrankdir=LR; node [shape=box]\n// 4 -> 1\n"1" -> {2 3} -> 4 [label="a -> ]"]; /* 3 -> 2 */ }',
        'digraph { a [label="1\\n5 s"]; start -> a -> 2:e -> 4\nsubgraph c { a -> 3 } 4 -> 3 [dir=back]\n'
        "2 -> 3 [style=invis] }",
    ],
)
def test_links_are_read_in_any_form(tmp_path, text):
    assert read(tmp_path / "links.txt", text) == (DIAMOND, [])


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("8 9\n9 7", "holds no links"),
        ("From,To\n1,2\n2,#REF!", "row 3: in the precedence, the cell shows the error #REF!"),
        ("graph {\n1 -- 2 }", 'row 2: "--" does not say'),
        ("digraph { 1 -> 2", "is cut off"),
        ("2: 1, 3\n4: 2", "does not say which tasks come first"),
        ("Task,Time\n1,2\n2,3", "holds no links"),
        (None, "cannot be read"),
    ],
)
def test_a_fault_names_the_file_and_the_row(tmp_path, text, fault):
    assert read(tmp_path / "links.txt", text)[1][0].startswith(f"file links.txt: {fault}")


def test_a_workbook_is_searched_for_its_links(tmp_path):
    book = openpyxl.Workbook()
    pairs = book.create_sheet()
    for row in [("Task", "Time"), (1, 2), (2, 3)]:
        book.active.append(row)
    for link in sorted(DIAMOND):
        pairs.append([None, *map(int, link)])
    book.save(tmp_path / "links.xlsx")
    assert read(tmp_path / "links.xlsx") == (DIAMOND, [])


TABLE = "Task,Time\n1,5\n2,7\n3,4\n4,6"


@pytest.mark.parametrize(
    "text",
    ["8 1\n1 9\n9 2\n9 3\n3 4", "8 -> 1 -> 9 -> 2, 3\n3 -> 4", "digraph { 8 -> 1 -> 9 -> {2 3}; 3 -> 4 }", None],
)
def test_links_to_a_missing_task_are_one_question_and_keep_their_order(tmp_path, text):
    sheets, options = [replace(split_text(TABLE), name="Tasks")], TableOptions()
    if text is None:
        sheets.append(replace(split_text("From,To\n8,1\n1,9\n9,2\n9,3\n3,4"), name="Links"))
    else:
        options = TableOptions(links=tmp_path / "links.txt")
        options.links.write_text(text)
    reading = read_sheets(sheets, options, "")
    (question,) = reading.questions
    assert (reading.faults, "2 tasks" in question.text, question.answers[0].flag) == ([], True, "--stray-links skip")
    project = read_sheets(sheets, replace(options, **question.answers[0].options), "").project
    assert [task.predecessors for _, task in project.tasks()] == [(), ("1",), ("1",), ("3",)]


def test_a_missing_task_in_a_list_does_not_take_its_neighbours_along(tmp_path):
    assert read(tmp_path / "a.txt", "Task;Predecessors\n2;1\n3;2 9\n4;3")[0] >= {("2", "3"), ("9", "3")}
    assert "2..9 is not a task" in read(tmp_path / "a.txt", "Task;Predecessors\n2;1\n3;2..9\n4;3")[1][0]

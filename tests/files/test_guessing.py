from dataclasses import replace

import pytest

from planner import InputError
from planner.files.tables.grid import Sheet
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets, read_table
from planner.files.tables.sheets.text import split_text


def sheet(text, name="S", **facts):
    """Rows end in ";", and cells in "|"."""
    return Sheet(name, [row.split("|") for row in text.split(";")], **facts)


def read(*sheets, **options):
    return read_sheets([sheet(s) if isinstance(s, str) else s for s in sheets], TableOptions(**options), "")


def tasks(reading):
    assert reading.project, (reading.faults, reading.questions)
    return reading.project.lines[0].tasks


def links(reading):
    return {task.id: set(task.predecessors) for task in tasks(reading)}


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("No|Observed|Rating|Allowance;1|10|90%|10%;2|20|110%|10%", [9.9, 24.2]),
        ("No|Obs 1|Obs 2|Obs 3;1|10|11|12;2|20||22", [11, 21]),
        ("No|Unit time|Frequency;1|10|1/5;2|20|3", [2, 60]),
        ("No|Time|Workers|Total time;1|10|2|20;2|7|1|7;3|9|3|27", [10, 7, 9]),
        ("No|Time (min)|Time (s);1|0.5|30;2|0.75|45", [0.5, 0.75]),
        ("No|Value|Unit;1|30|sec;2|1.5|min", [30, 90]),
        ("No|Obs 1|Obs 2|TB|Định mức/giờ;1|30|32|31|116;2|50|54|52|69;3|20|22|21|171", [31, 52, 21]),
        ("Sl|SMV||Manpower|;|Operator|Helper|Operator|Helper;1||0.3||1;2|0.55||1|", [0.3, 0.55]),
        ("Operation|Time;Cut|15;Sew|27;Press|14;Fold|9;Total|65;Operators|3", [15, 27, 14, 9]),
        ("No|Operation|Time;1|Cut|5;2|Check total length|7;1|Press|4;2|Fold|8", [5, 7, 4, 8]),
    ],
)
def test_the_time_is_the_one_that_an_engineer_would_take(text, times):
    assert [float(task.time) for task in tasks(read(text, order="free"))] == times


@pytest.mark.parametrize(
    "text",
    [
        "No|Time before|Time after|Pred;1|12|10|;2|20|20|1;3|18|13|2",
        "No|M1|M2|M3|M4|M5|Pred;1|10|11|12|10|11|;2|20|22|21|23|20|1",
        "No|Time|Rating|Pred;1|12|90|;2|20|110|1",
        "No|Manual time|Machine time|Pred;1|12|30|;2|20|5|1",
        "Qol|Dren|Kost|Ambrit;K1|14|7|;K2|32|16|K1;K3|21|10.5|K1, K2",
        "Task|Trev|Time|Pred;1|Van|4|;1|Bus|5|;2|Van|6|1;2|Bus|7|1",
        "ID|Name|Time|Pred;1|Base|51|;2|Load|34|;3|Fit|17|2;4|Head|68|;5|Wire|22|3;6|Cap|46|5",
    ],
)
def test_each_answer_to_a_question_gives_another_project(text):
    reading = read(text)
    (question,) = reading.questions
    assert reading.project is None
    assert "--" not in question.text
    answered = [read_sheets([sheet(text)], replace(TableOptions(), **a.options), "") for a in question.answers[:2]]
    assert tasks(answered[0]) != tasks(answered[1])


def test_models_in_rows_may_be_spelt_loosely_or_be_all():
    text = "Task|Model|Time|Pred;1|van.|4|;1|Bus|5|;2|Van|6|1;2|Bus|7|1;3|Van|2|2;4|All|9|3"
    assert [task.time for task in tasks(read(text))] == [{"Van": 4, "Bus": 5}, {"Van": 6, "Bus": 7}, {"Van": 2}, 9]


def test_a_task_that_equals_a_sum_is_kept_without_the_true_total():
    text = "No|Name|Time|Pred;1|Label|9|;2|Fit|4|;3|Clip|5|2;4|Pack|7|3;||25|"
    assert list(links(read(text, total_rows="keep"))) == ["1", "2", "3", "4"]


def test_product_codes_head_models():
    assert tasks(read("No|LX-1|LX-2|Pred;1|10|31|;2|20|6|1"))[0].time == {"LX-1": 10, "LX-2": 31}


def test_the_links_of_a_summary_row_pass_to_its_tasks():
    text = "ID|Name|Time|Pred|Outline level;1|Body|5||1;2|Cast|2||2;3|Drill|3||2;4|Trim|4|1|1;5|Paint|4||2"
    reading = read(text)
    assert (links(reading), reading.skipped) == (
        {"2": set(), "3": set(), "5": {"2", "3"}},
        {1: "summary", 4: "summary"},
    )


def test_order_is_kept_across_a_hidden_task():
    hidden = sheet("Task|Time|Pred;a|1|;b|2|a;c|4|b", doubtful_rows={2: "hidden"})
    assert read(hidden).questions[0].answers[0].options == {"hidden_rows": "keep"}
    assert links(read(hidden, hidden_rows="skip")) == {"a": set(), "c": {"a"}}


def test_the_plants_own_columns_travel_with_the_task_unless_skipped():
    text = "Task|Time|Part no|Key points|Pred;1|5|40012|Hear it click|;2|7|||1"
    assert [(t.extras, t.key_points) for t in tasks(read(text))] == [({"Part no": "40012"}, "Hear it click"), ({}, "")]
    assert not tasks(read(text, roles_by_header={"Part no": "skip"}))[0].extras


def test_remembered_roles_settle_a_question_wherever_the_columns_have_moved():
    text = "No|Pred|Time after|Time before;1||10|12;2|1|20|20;3|2|13|18"
    reading = read(text, roles_by_header={"Time before": "time", "Time after": "extra"})
    assert [task.time for task in tasks(reading)] == [12, 20, 18]


def test_a_sheet_for_each_model_is_offered_and_matched_by_name():
    van, bus = sheet("Name|Time;Load|3;Pack|5", "Van"), sheet("Name|Time;Load|4;Wire|9;Pack|6", "Bus")
    assert read(van, bus, order="free").offers[0].options == {"model_sheets": True}
    times = [task.time for task in tasks(read(van, bus, order="free", model_sheets=True))]
    assert times == [{"Van": 3, "Bus": 4}, {"Van": 5, "Bus": 6}, {"Bus": 9}]


def test_a_fault_has_its_cell_and_the_sheet_is_still_described():
    reading = read("Task|Time|Pred;1|5|;2|7|9;Total|12|")
    assert [(fault.sheet, fault.row, fault.column) for fault in reading.faults] == [("S", 2, 2)]
    assert (reading.roles, reading.skipped) == (["id", "time", "predecessors"], {3: "total"})


def test_a_first_task_with_no_time_is_not_taken_for_the_header():
    reading = read("Qol|Vesh|Dren;K1|Xaro pem|soon;K2|Tulo|32;K3|Rema|21;K4|Dovi|17", order="free")
    assert [(fault.row, fault.column) for fault in reading.faults] == [(1, 2)]


def test_text_with_a_title_reads_under_unknown_headers():
    text = "Lantern line\nMay 2020\nQol,Dren,Ambrit\nK1,14,\nK2,32,K1\nK3,21,K2\n"
    assert links(read(split_text(text))) == {"K1": set(), "K2": {"K1"}, "K3": {"K2"}}


def test_lists_that_miss_the_task_numbers_are_not_taken_for_row_numbers():
    assert "1 is not a task" in read("Task|Time|Pred;10|4|;20|5|1;30|6|1, 2").faults[0].message


def test_a_table_of_nothing_but_totals_has_no_tasks():
    assert "no tasks" in read("Name|Time;Total|2;Total|1e9").faults[0].message


def test_a_misunderstood_column_is_one_fault_with_its_flag():
    rows = ";".join(f"{n}|{n + 70}|X{n}" for n in range(1, 58))
    with pytest.raises(InputError, match=r"57 of 57 rows.*\(--columns\)$") as refusal:
        read_table([sheet(f"Task|Time|Pred;{rows}")], TableOptions(), "", [])
    assert "\n" not in str(refusal.value)

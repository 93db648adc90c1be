import pytest

import planner
from planner.files.benchmark_files import parse_alb, parse_in2
from planner.files.loading import read_project
from planner.files.tables.options import TableOptions

ALB = """<number of tasks>\n3\n\n<cycle time>\n9\n<order strength>\n0,667\n<task times>\n1 2\n2 3.5\n3 4
<task directions>\n1 L\n2 E\n3 R\n<precedence relations>\n1,2\n1,3\n<end>"""
IN2 = "3\r\n2\r\n3\r\n4\r\n1,2\r\n2,3\r\n-1,-1\r\n"


def test_alb_with_directions_is_a_two_sided_line():
    read = parse_alb(ALB)
    assert (read.layout, read.lines[0].cycle_time) == ("two-sided", 9)
    assert [(t.time, t.side, t.predecessors) for t in read.lines[0].tasks] == [
        (2, "L", ()),
        (3.5, "E", ("1",)),
        (4, "R", ("1",)),
    ]


def test_in2_has_no_cycle_time():
    (line,) = parse_in2(IN2).lines
    assert (line.cycle_time, [(t.time, t.predecessors) for t in line.tasks]) == (
        None,
        [(2, ()), (3, ("1",)), (4, ("2",))],
    )


@pytest.mark.parametrize(
    ("parse", "text", "message"),
    [
        (parse_alb, ALB[: ALB.index("<prec")], "cut off"),
        (parse_alb, ALB.replace("1,3", "1,7"), "row 18: .* names task 7"),
        (parse_alb, ALB.replace("3 4\n", ""), "lists 2 tasks"),
        (parse_alb, ALB.replace("3 R", "3 X"), "row 15: task 3 has the direction"),
        (parse_alb, ALB.replace("order strength", "setup times forward"), "not one that Line Planner reads"),
        (parse_in2, IN2[:-10], "expected two tasks"),
        (parse_in2, IN2.replace("4\r\n", ""), "row 4: expected one of 3 task times"),
        (parse_in2, IN2.replace("2,3", "2,1"), "1 → 2 → 1"),
    ],
)
def test_a_damaged_graph_is_refused(parse, text, message):
    with pytest.raises(planner.InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    ("name", "data", "times", "note"),
    [
        ("a.alb", (ALB + "\n<rand seed>\n7\nGröße").encode("cp1252"), [2, 3.5, 4], "follows <end>"),
        ("a.txt", ALB[:-5].replace("3.5", "3,5").encode("utf-16"), [2, 3.5, 4], "without <end>"),
        ("a.dat", ("<author>\nPlant 2\n" + ALB).encode(), [2, 3.5, 4], "<author> was skipped"),
        ("a.txt", IN2[:-7].encode(), [2, 3, 4], 'without "-1,-1"'),
        ("a.IN2", b"3\n2,5\n3\n1,2\n1,2\n2,3", [2.5, 3, 1.2], "without"),
    ],
)
def test_graphs_as_people_have_them(tmp_path, name, data, times, note):
    (tmp_path / name).write_bytes(data)
    notes = []
    (line,) = read_project(tmp_path / name, TableOptions(), notes).lines
    assert [float(task.time) for task in line.tasks] == times
    assert line.tasks[1].predecessors == ("1",)
    assert note in " ".join(notes)


def test_linked_and_incompatible_tasks_become_zoning():
    (line,) = parse_alb(ALB.replace("<end>", "<linked tasks>\n1,2\n<incompatible tasks>\n2,3\n<end>")).lines
    assert (line.together, line.apart) == ((("1", "2"),), (("2", "3"),))

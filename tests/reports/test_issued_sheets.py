"""What the floor reads on a change order, and on the sheets of a station with copies."""

import datetime
from decimal import Decimal

import pytest
from pypdf import PdfReader

from planner.charts.canvas import elided, text_width
from planner.charts.gantt import Gantt
from planner.charts.labels import wrapped
from planner.model.evaluation import evaluate
from planner.model.numbers import brief
from planner.model.project import StationSetup, Worker, replace
from planner.model.running import declared_running, put_into_effect
from planner.reports.contents import Contents
from planner.reports.export import export_pdf
from planner.reports.roster_sheet import roster_sheet
from planner.reports.work_sheet import work_sheets
from planner.reports.work_sheet_page import _Steps
from planner.sheets.balance_sheets import caveats
from planner.sheets.change_sheets import handover_text, upheaval
from tests.projects import balance, line, project, task

pytestmark = pytest.mark.usefixtures("qapp")


def contents(own, **more):
    return Contents(evaluate(own.as_before_rebalancing(), own.balance), "A verdict", project=own, **more)


def sheets(own):
    return list(work_sheets(contents(own), datetime.date.min))


@pytest.fixture
def changed():
    """Task b passes to the other operator of its workplace, and d is dropped."""
    a, b, c, d = task("a", 1), task("b", 1, name="Bolt"), task("c", 5), task("d", 1, name="Trim")
    plan = balance("I a 1 1", "I b 1 1", "I d 1 1", "I c 2 1")
    was = declared_running(
        project(
            line(10, a, b, c, d, operators_per_workplace=2),
            balance=replace(plan, cycle_times={"I": Decimal(10)}),
            name="Bus",
        )
    )
    now = line(10, a, replace(b, predecessors=("a",)), c, operators_per_workplace=2)
    return replace(
        was, lines=(now,), balance=replace(balance("I a 1 1", "I c 2 1", "I b 2 1"), cycle_times={"I": Decimal(10)})
    )


def test_a_task_that_changes_hands_without_a_move_is_counted_and_marked(changed):
    report = contents(changed)
    assert [count for _, count in upheaval(report.change_order)] == [1, 2, 0]
    assert "1 of them within a workplace" in handover_text(report.change_order)
    assert Gantt(report.evaluation).moved == {("I", "b")}


def test_what_is_issued_carries_the_revision_that_goes_into_effect(changed, tmp_path):
    for own in (changed, put_into_effect(changed)):
        assert {dict(sheet.sign_off)["Revision"] for sheet in sheets(own)} == {"2"}
    export_pdf(tmp_path / "order.pdf", contents(changed, pages="change order"))
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "order.pdf").pages).split())
    wanted = "Change order: Bus", "Revision 2", "Reason for the change", "b Bolt now follows task a"
    assert [words for words in wanted if words not in text] == []


def test_a_sheet_says_where_its_tasks_went_and_warns_of_no_idle_wait(changed):
    first, second = sheets(changed)
    assert dict(first.supplies)["No longer done here"] == f"b Bolt (to {second.station.name}); d Trim (dropped)"
    assert (second.steps[1].waits, len(second.steps[1].needs)) == ((), 1)


def test_a_forgotten_burden_is_pointed_out():
    tasks = [task(name, 1, burdens={"strain": Decimal(1)}) for name in "ab"]
    own = project(line(10, *tasks, task("c", 1)), station_limits={"strain": Decimal(5)})
    plan = balance("I a 1 1", "I b 1 1", "I c 1 1")
    assert caveats(evaluate(own, plan))[0].startswith("Task c has no strain")
    assert caveats(evaluate(replace(own, station_limits={}), plan)) == []


def test_workers_side_by_side_get_their_turns_totals_and_output():
    plan = replace(balance("I a 1 1"), stations=(StationSetup(1, copies=2, workers=("W1", "W2")),))
    workers = Worker("W1"), Worker("W2", Decimal(50)), Worker("W3", absent=True)
    hem = task("a", 0.314, extras={"Manpower": "1.5"}, max_copies=2)
    own = project(
        line(0.5, hem), balance=plan, workers=workers, time_unit="min", table_roles={"Manpower": "head_count"}
    )
    [sheet] = sheets(own)
    assert "1/2 W1: 0.314 min; 2/2 W2: 0.628 min" in dict(sheet.supplies).values()
    assert (dict(sheet.figures)["Your units an hour"], "Manpower" in sheet.steps[0].facts) == ("60", False)
    assert [line.words for line in _Steps(sheet, 700, 40).rows[0].cells[1]] == ["0.628 min"]
    assert roster_sheet(contents(own)).only("Worker", "Turn").rows == [("W3", None), ("W1", "1/2"), ("W2", "2/2")]


def test_a_unit_is_not_broken_to_stay_with_its_number():
    assert wrapped("0.314 min", text_width("0.314 mi", 20), 20) == ["0.314", "min"]


@pytest.mark.parametrize("text", ["0.3885", "0.4115", "0.41147", "12.2549", "1.005"])
def test_a_time_reads_one_way_however_it_is_held(text):
    assert len({brief(Decimal(text)), brief(float(text)), brief(round(float(text), 4))}) == 1


@pytest.mark.parametrize(("cycle", "load"), [(0.4356, "100 %"), (0.4357, "99 %")])
def test_the_station_that_sets_a_rounded_cycle_reads_full(cycle, load):
    plan = replace(balance("I a 1 1"), stations=(StationSetup(1, copies=2),))
    [sheet] = sheets(project(line(cycle, task("a", 0.8711, max_copies=2)), balance=plan))
    assert dict(sheet.figures)["Load"] == load


def test_a_station_that_must_now_wait_gets_a_new_sheet_although_its_tasks_are_the_same():
    def tasks(time):
        return line(20, task("a", time), task("b", 8), task("c", 2, "a"), task("d", 5), operators_per_workplace=2)

    plan = replace(balance("I a 1 1", "I b 2 1", "I c 2 1", "I d 3 2"), cycle_times={"I": Decimal(20)})
    was = project(tasks(2), balance=plan)
    own = replace(was, lines=(tasks(9),), previous_balance=plan, previous_lines=was.lines)
    issued = list(work_sheets(contents(own, pages="change order"), datetime.date.min))
    assert [sheet.station.number for sheet in issued] == [1, 2]
    assert issued[1].steps[1].waits == ("First wait for S1 to finish task a",)


def test_a_wrapped_line_is_never_shortened_when_it_is_drawn():
    for tenths in range(500, 1200):
        lines = wrapped("Time allowed per unit", tenths / 10, 9)
        assert [elided(own, tenths // 10, 9) for own in lines] == lines

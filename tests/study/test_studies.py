import threading
from decimal import Decimal
from itertools import combinations

import pytest

import planner
from planner.files.spreadsheets import write_csv
from planner.model.project import Goal, replace
from planner.model.typed_numbers import NumberStyle
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.solver.solving import solve_with
from planner.study.compare import Option, compare_layouts, saving
from planner.study.datasheets import comparison_sheet
from planner.study.knowledge import Knowledge, at_cycles, found_in, no_longer
from planner.study.moves import moves_curve
from planner.study.scenarios import scenario_sheet, with_scenario
from planner.study.sweep import Range, Sweep
from planner.study.trials import compare_methods
from tests.projects import balance, hard_project, line, project, sample, task

pytestmark = pytest.mark.usefixtures("compiled")
PATIENT = Settings(60, tie_breaks=False)


def swept(own, *ranges, settings=PATIENT):
    sweep = Sweep(own, [Range.parse(h, text) for h, text in enumerate(ranges)])
    sweep.run(settings)
    return sweep


def test_a_sweep_agrees_with_solving_each_point():
    own = sample("parallel-straight-9")
    sweep = swept(own, "4:10:2", "5:11:3")
    for point in sweep.points:
        alone, shared = solve_with(at_cycles(own, point.cycles), PATIENT), sweep.result(point)
        assert (shared.status, shared.objective) == (alone.status, alone.objective)
        assert not point.found or point.efficiency == pytest.approx(shared.evaluation.figures.efficiency)


def test_more_time_never_shows_more_operators_even_when_nothing_is_proved():
    sweep = swept(hard_project(120), "1000:1040:2", settings=Settings(0.01))
    for short, long in combinations(sweep.points, 2):
        assert no_longer(short.cycles, long.cycles)
        assert long.found.stations <= short.found.stations
        assert long.bound <= short.bound


def test_the_shortest_cycle_for_each_head_count_and_the_most_efficient_point():
    sweep = swept(project(line(5, task("a", 3), task("b", 4, "a"), task("c", 5, "b"))), "5:13:1")
    assert [(point.cycles[0], point.found.stations) for point in sweep.shortest_per_head_count()] == [
        (5, 3),
        (7, 2),
        (12, 1),
    ]
    assert sweep.most_efficient().cycles == (12,)


def test_a_stopped_sweep_solves_nothing_more():
    stop = threading.Event()
    stop.set()
    assert not any(
        point.found for point in swept(hard_project(), "1000:1100:1", settings=Settings(600, stop=stop)).points
    )


def test_a_range_too_large_is_refused_with_a_smaller_one():
    with pytest.raises(planner.InputError, match=r"10,001 points.*try a larger step: 10:20:0\.05"):
        swept(sample("parallel-u-12"), "10:20:0.001")


def test_earlier_answers_are_recalled_only_where_they_hold():
    own = sample("parallel-straight-9")
    knowledge, result = Knowledge(own), solve_with(own, PATIENT)
    knowledge.learn((Decimal(8), Decimal(8)), found_in(result), result.lower_bound)
    longer, shorter = (Decimal(9), Decimal(8)), (Decimal(6), Decimal(8))
    assert (knowledge.best_at(longer).stations, knowledge.bound_at(longer)) == (5, None)
    assert (knowledge.best_at(shorter), knowledge.bound_at(shorter)) == (None, 5)
    assert knowledge.is_about(at_cycles(own, longer))
    assert not knowledge.is_about(own.with_layout("u"))


@pytest.mark.parametrize(
    ("name", "reference", "better"),
    [
        ("parallel-u-12", 10, 9),
        ("parallel-u-jackson-jaeschke", 7, 6),
        ("parallel-straight-9", 6, 5),
        ("resources-8", 690, 590),
    ],
)
def test_compare_shows_the_papers_savings(name, reference, better):
    first, second, *_ = compare_layouts(sample(name), PATIENT)
    assert (first.to_dict()["objective"], second.to_dict()["objective"]) == (reference, better)
    assert saving(second, first) == (pytest.approx(100 * (1 - better / reference)), True)


def test_a_saving_is_not_called_proved_while_either_side_is_open():
    proved = solve_with(sample("parallel-u-12"), PATIENT)
    still_open = Result(proved.evaluation, Decimal(8))
    assert saving(Option("a", (proved,)), Option("b", (still_open,))) == (0, False)


def test_methods_that_do_not_apply_say_why():
    trials = {trial.method: trial for trial in compare_methods(sample("parallel-straight-9"), PATIENT)}
    assert [trials[name].result.objective for name in ("auto", "exact", "network", "integer")] == [5] * 4
    assert trials["puh"].declined == "does not handle straight lines"


def test_the_curve_of_moves_falls():
    tasks = [task(name, 2) for name in "abcdef"]
    lopsided = project(
        line(10, *tasks), goal=Goal("cycle_time", 2), balance=balance(*(f"I {name} 1 1" for name in "abcde"), "I f 2 2")
    )
    assert [(moves, result.objective) for moves, result in moves_curve(lopsided, PATIENT)] == [(0, 10), (1, 8), (2, 6)]


def test_scenarios_show_only_the_inputs_that_differ():
    kept = with_scenario(sample("tractor-cabin-today"), "Today")
    rows = scenario_sheet(replace(kept.with_cycle_times({"I": Decimal(100)}), name="other")).rows
    assert [row for row in rows if row[0].startswith("Differs")] == [("Differs: cycle time of I", 100, 120)]


@pytest.mark.parametrize(("goal", "draft"), [("moves", False), ("stations", True)])
def test_the_curve_of_moves_counts_operators_from_any_stored_balance(goal, draft):
    stored = replace(balance("I a 1 1", "I b 2 2", "I c 3 3"), draft=draft)
    own = project(line(9, task("a", 3), task("b", 3), task("c", 3)), goal=Goal(goal), balance=stored)
    assert [(moves, result.objective) for moves, result in moves_curve(own, PATIENT)] == [(0, 3), (1, 2), (2, 1)]


def test_an_efficiency_is_rounded_once():
    options = compare_layouts(project(line(100_000, task("a", 93_346))), PATIENT)
    sheet = comparison_sheet(options)
    assert sheet.rows[0][sheet.headers.index("Efficiency (%)")] == Decimal("93.3")


def test_a_range_is_read_in_the_systems_style(monkeypatch):
    monkeypatch.setattr("planner.study.sweep.system_style", lambda: NumberStyle(".", ","))
    assert Range.parse(0, "1,250:1,500:50") == Range(0, 1250, 1500, 50)


@pytest.mark.parametrize("bad", [{"time_limit": 0}, {"time_limit": -1}, {"time_limit": float("nan")}, {"effort": 0}])
def test_a_study_refuses_a_search_that_has_no_time(bad):
    tiny = project(line(4, task("a", 4)))
    with pytest.raises(planner.InputError, match="must be"):
        planner.sweep(tiny, (4, 5), **bad)
    with pytest.raises(planner.InputError, match="must be"):
        planner.compare(tiny, methods=True, **bad)


def test_a_scenarios_name_stays_text_in_a_csv_header(tmp_path):
    write_csv(tmp_path / "out.csv", scenario_sheet(with_scenario(project(line(4, task("a", 4))), "=1+1")))
    assert (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()[0] == ",Now,'=1+1"

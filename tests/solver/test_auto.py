import threading
from decimal import Decimal

import pytest

import planner
from planner.model.project import Alternative, Equipment, Goal, Pin, Resources, replace
from planner.solver.compiling import cache
from tests.projects import balance, hard_project, line, project, sample, task

pytestmark = pytest.mark.usefixtures("compiled")


@pytest.mark.parametrize(
    ("name", "objective", "positions"),
    [
        ("parallel-u-12", 9, 3),
        ("parallel-u-jackson-jaeschke", 6, 2),
        ("parallel-two-sided-35", 10, 3),
        ("parallel-straight-9", 5, 3),
        ("mixed-two-sided-9", 3, 2),
        ("resources-8", 690, 5),
        ("tractor-cabin", 88, 4),
    ],
)
def test_samples_reach_their_optima(name, objective, positions):
    result = planner.solve(sample(name), time_limit=120).to_dict()
    assert (result["status"], result["objective"], result["lower_bound"], result["positions"]) == (
        "optimal",
        objective,
        objective,
        positions,
    )


@pytest.mark.parametrize("shared", [True, False])
def test_the_resources_sample_is_cheaper_as_a_u(shared):
    u = sample("resources-8").with_layout("u")
    result = planner.solve(replace(u, resources=replace(u.resources, share_equipment=shared)), time_limit=120)
    assert (result.status, result.objective) == ("optimal", 590)


@pytest.mark.parametrize(("moves", "cycle"), [(0, 120), (3, 93), (6, 90), (12, 89)])
def test_the_cabin_line_improves_with_few_moves(moves, cycle):
    cabin, stop = sample("tractor-cabin-today"), threading.Event()
    limited = replace(cabin, goal=replace(cabin.goal, max_moves=moves))
    result = planner.solve(
        limited, 120, stop=stop, on_progress=lambda now: (now.objective or 999) <= cycle and stop.set()
    )
    assert result.objective <= cycle
    assert result.to_dict()["moves"] <= moves


def test_ties_go_to_fewer_moves():
    three = project(
        line(6, task("a", 3), task("b", 3), task("c", 3), task("d", 3)),
        balance=balance("I d 1 1", "I a 1 1", "I c 2 2", "I b 3 3"),
    )
    assert [move.after.task for move in planner.solve(three, effort=20).evaluation.moves] == ["b"]


def test_ties_go_to_smoother_loads():
    result = planner.solve(project(line(10, *(task(name, 2) for name in "abcdef"))), effort=5)
    assert (result.objective, result.evaluation.figures.smoothness) == (2, 0)


def test_a_seed_and_an_effort_make_the_answer_repeatable():
    hard = hard_project(80).with_layout("two-sided")
    first, again, other = (planner.solve(hard, seed=seed, effort=8).balance for seed in (1, 1, 2))
    assert first == again
    assert first != other


def test_progress_only_improves_and_a_stop_keeps_the_best():
    seen, stop = [], threading.Event()

    def watch(result):
        seen.extend([result.objective] * (result.objective is not None))
        if len(set(seen)) == 3:
            stop.set()

    result = planner.solve(hard_project(), time_limit=600, stop=stop, on_progress=watch)
    assert seen == sorted(seen, reverse=True)
    assert (result.status, result.objective) == ("feasible", seen[-1])


def test_there_is_an_answer_while_nothing_is_compiled(monkeypatch):
    monkeypatch.setattr(cache, "is_ready", lambda: False)
    monkeypatch.setattr(cache, "start_compiling", lambda: True)
    assert planner.solve(sample("parallel-u-12"), time_limit=120).to_dict()["objective"] == 9


@pytest.mark.parametrize("name", ["parallel-u-12", "parallel-two-sided-35", "resources-8", "tractor-cabin"])
def test_the_priority_rule_alone_balances_the_samples(name):
    stop = threading.Event()
    stop.set()
    assert planner.solve(sample(name), stop=stop).evaluation.valid


def test_a_fault_in_a_search_reaches_the_caller(monkeypatch):
    from planner.solver.search.station_beam import StationBeam

    monkeypatch.setattr(StationBeam, "step", lambda self: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        planner.solve(hard_project(), time_limit=120)


DRILLED = (Alternative(Decimal(6), "drill"),)


@pytest.mark.parametrize(
    ("impossible", "words"),
    [
        (replace(sample("parallel-u-12"), goal=Goal(max_stations=8)), "needs at least 9 operators; 8 allowed"),
        (replace(sample("parallel-straight-9"), goal=Goal(max_positions=2)), "positions; 2 allowed"),
        (
            project(line(9, task("a", 5), task("b", 5), together=(("a", "b"),))),
            "tasks a and b must share a station, but take 10 in a cycle of 9",
        ),
        (project(line(9, task("a", 1, pin=Pin(3)), task("b", 1, "a", pin=Pin(2)))), "pinned to positions 3 and 2"),
        (
            project(
                line(
                    9,
                    task("a", 1),
                    task("b", 1, "a"),
                    task("c", 1, "b"),
                    task("d", 1, pin=Pin(1)),
                    together=(("a", "c"),),
                    apart=(("a", "b"), ("c", "d")),
                )
            ),
            "these cannot all hold: keeping tasks a and c together and keeping tasks a and b apart;",
        ),
        (
            project(
                line(9, task("a", None, alternatives=DRILLED), task("b", None, alternatives=DRILLED)),
                resources=Resources(Decimal(1), equipment=(Equipment("drill", available=1),)),
            ),
            "at least 2 units of equipment drill; 1 available",
        ),
    ],
)
def test_an_impossible_project_says_what_conflicts(impossible, words):
    result = planner.solve(impossible, time_limit=120).to_dict()
    assert (result["status"], result["balance"]) == ("infeasible", None)
    assert words in result["reason"]


@pytest.mark.parametrize(
    ("unready", "words"),
    [
        (project(line(5, task("a", 1), task("b", 6))), "line I, task b: its time 6 is longer than the cycle time 5"),
        (project(line(5)), "no tasks"),
        (project(line(None, task("a", 1))), "line I: a cycle time is needed"),
        (project(line(5, task("a", 1)), goal=Goal("cycle_time")), "max_stations"),
        (project(line(5, task("a", 1)), goal=Goal("cost")), "resources"),
        (project(line(5, task("a", 1)), goal=Goal(max_moves=1)), "stored balance"),
    ],
)
def test_an_unfinished_project_is_bad_input(unready, words):
    with pytest.raises(planner.InputError, match=words):
        planner.solve(unready)

"""A line that runs is changed no more than it must be."""

import random
from decimal import Decimal

import pytest

import planner
from planner.model.change_order import change_order
from planner.model.evaluation import evaluate
from planner.model.project import Alternative, Goal, Pin, Resources, replace
from planner.solver.control.run import Settings
from planner.solver.finishing.routine import Routine
from planner.solver.methods import METHODS
from planner.solver.solving import solve_with
from tests.projects import balance, line, project, sample, task

pytestmark = pytest.mark.usefixtures("compiled")
CABIN = replace(sample("tractor-cabin-today"), goal=Goal("moves"))
BOTH = pytest.mark.parametrize("method", ["auto", "exact"])
TWO_STATIONS = balance("I a 1 1", "I b 1 1", "I c 2 2")


def solved(own, method="auto"):
    return solve_with(own, Settings(60, method=method))


def changes(own, result, kind):
    order = change_order(evaluate(own, own.balance), result.evaluation)
    return [change.key.task for station in order.stations for change in station.tasks if change.kind == kind]


def cabin_with(*new, **times):
    tasks = (replace(t, time=Decimal(times[t.id])) if t.id in times else t for t in CABIN.lines[0].tasks)
    return CABIN.with_line(replace(CABIN.lines[0], tasks=(*tasks, *new)))


@BOTH
@pytest.mark.parametrize(
    ("own", "moves"),
    [
        (cabin_with(task("new", 14)), 0),
        (cabin_with(task("new", 14, "17", side="L")), 0),
        (cabin_with(task("new", 14, "49", side="L")), 1),
        (CABIN.with_cycle_times({"I": Decimal(119)}), 1),
    ],
)
def test_mending_the_cabin_reorders_nothing(own, moves, method):
    result = solved(own, method)
    assert (result.status, result.objective, result.to_dict()["stations"]) == ("optimal", moves, 8)
    assert changes(own, result, "reordered") == []
    assert {a.station for a in result.balance.assignments} == {a.station for a in own.balance.assignments}


def test_a_valid_line_is_left_as_it_is():
    assert solved(CABIN).balance == CABIN.balance


@BOTH
def test_mending_takes_no_more_operators_unless_allowed(method):
    own = project(line(10, task("a", 6), task("b", 6), task("c", 6)), goal=Goal("moves"), balance=TWO_STATIONS)
    assert "at least 3 operators; 2 allowed" in (reason := solved(own, method).reason)
    assert "more operators or a longer cycle" in reason
    three = balance("I a 1 1", "I b 3 3", "I c 2 2")
    assert [violation.rule for violation in evaluate(own, three).violations] == ["max_stations"]
    assert solved(replace(own, goal=Goal("moves", 3)), method).verdict == "1 move, proved the fewest"


@BOTH
def test_too_few_operators_are_named_when_only_a_search_shows_it(method):
    tasks = task("a", 4), task("b", 8, "a"), task("c", 4, "b")
    result = solved(project(line(10, *tasks), goal=Goal("moves"), balance=TWO_STATIONS, layout="straight"), method)
    assert "more operators or a longer cycle" in result.reason


def test_too_few_operators_are_named_even_if_more_would_not_suffice():
    tasks = task("a", 4), task("b", 8, "a"), task("c", 4, "b")
    own = project(line(10, *tasks, together=(("a", "c"),)), goal=Goal("moves"), balance=TWO_STATIONS)
    assert "more operators or a longer cycle" in solved(own, "exact").reason


def test_the_lines_cycle_time_comes_before_the_stored_one():
    tasks, stored = (task("a", 6), task("b", 4), task("c", 2)), replace(TWO_STATIONS, cycle_times={"I": Decimal(10)})
    results = [planner.solve(project(line(c, *tasks), goal=Goal("moves"), balance=stored), 60) for c in (None, 8)]
    assert [(r.objective, r.balance.cycle_times["I"]) for r in results] == [(0, 10), (1, 8)]


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"auto", "exact"}))
def test_the_papers_methods_decline_the_fewest_moves(method):
    with pytest.raises(planner.InputError, match="the goal of fewest moves"):
        solved(CABIN, method)


@BOTH
@pytest.mark.parametrize("pin", [None, Pin(1)])
def test_a_draft_is_no_home(method, pin):
    tasks = task("a", 6, pin=pin), task("b", 6, "a")
    own = project(line(10, *tasks), balance=balance("I a 1 1", "I b 2 4"))
    running, draft = solved(own, method).to_dict(), replace(own, balance=replace(own.balance, draft=True))
    assert (running["positions"], running["moves"]) == (4, 0)
    assert ((fields := solved(draft, method).to_dict())["positions"], "moves" in fields) == (2, False)


@pytest.mark.parametrize("method", ["auto", "exact", "network", "integer", "rules"])
def test_every_method_keeps_names_numbers_and_order(method):
    stored = balance("I b 7 1", "I a 7 1", "I c 3 2", "I d 5 3").with_names({7: "OP10", 3: "OP20", 5: "OP30"})
    tasks = task("a", 5), task("b", 5), task("c", 5, "a b"), task("d", 5, "c")
    found = solved(project(line(10, *tasks), balance=stored), method).to_dict()["balance"]
    assert [(a["task"], a["station"]) for a in found["assignments"]] == [("b", 7), ("a", 7), ("c", 3), ("d", 3)]
    assert found["stations"] == [{"station": 3, "name": "OP20"}, {"station": 7, "name": "OP10"}]


@BOTH
def test_an_alternative_is_changed_only_where_that_helps(method):
    ways = Alternative(Decimal(5)), Alternative(Decimal(3), assistant=True)
    tasks = task("a", None, alternatives=ways), task("b", 6), task("c", None, "b", alternatives=ways), task("new", 1)
    own = project(line(10, *tasks), goal=Goal("moves"), balance=TWO_STATIONS, resources=Resources(Decimal(1)))
    result = solved(own, method)
    assert (result.objective, changes(own, result, "re-equipped")) == (0, ["a"])


@pytest.mark.parametrize(("links", "reordered"), [({"a": "d"}, 1), ({"a": "d", "d": "c"}, 1), ({"a": "new"}, 0)])
def test_a_new_link_reorders_as_few_tasks_as_it_can(links, reordered):
    tasks = (task(name, 1, links.get(name, "")) for name in ("new", "d", "c", "b", "a"))
    own = project(line(10, *tasks), goal=Goal("moves"), balance=balance(*(f"I {name} 1 1" for name in "abcd")))
    assert len(changes(own, solved(own), "reordered")) == reordered


def test_waits_reorder_a_station_only_as_far_as_they_must():
    """The right side must wait for c, so c has to come before b; a and d can keep their turns."""
    left = (task(name, 2, side="L") for name in "abcd")
    stored = balance(*(f"I {name} 1 1 L" for name in "abcd"), "I e 2 1 R")
    own = project(line(10, *left, task("e", 6, "c", side="R")), layout="two-sided", goal=Goal("moves"), balance=stored)
    result = solved(own)
    assert (result.objective, len(changes(own, result, "reordered"))) == (0, 1)


@pytest.mark.parametrize("seed", range(10))
def test_a_shuffled_cabin_gets_its_order_back(seed):
    dice, own = random.Random(seed), CABIN.with_cycle_times({"I": Decimal(1000)})
    waiting, shuffled = list(own.balance.assignments), []
    before = {t.id: set(t.predecessors) for t in own.lines[0].tasks}
    while waiting:
        shuffled.append(dice.choice([a for a in waiting if before[a.task] <= {done.task for done in shuffled}]))
        waiting.remove(shuffled[-1])
    routine, upset = Routine(own.balance), evaluate(own, replace(own.balance, assignments=shuffled, cycle_times={}))
    restored = evaluate(own, routine.restored(upset))
    assert (upset.valid, routine.upsets(upset) > 0, restored.valid, routine.upsets(restored)) == (True, True, True, 0)

import threading

import pytest

import planner
from planner.model.project import Goal, replace
from planner.solver.classic.genetic import crossed, parameters_for
from planner.solver.classic.network import generate_states
from planner.solver.classic.puh import priority_indexes
from planner.solver.methods import METHODS, PRIORITY_RULES
from planner.solver.problem.instance import Instance
from tests.brute_force import optimum
from tests.projects import hard_project, line, project, sample, task
from tests.random_projects import LAYOUTS, random_project


def test_puh_indexes_are_those_of_table_3():
    instance = Instance(sample("parallel-u-12"))
    index = dict(zip(instance.keys, priority_indexes(instance), strict=True))
    assert [index["I", str(t)] for t in range(1, 13)] == [49, 36, 36, 30, 30, 25, 16, 20, 9, 9, 4, 1]
    assert [index["II", str(t)] for t in range(1, 13)] == [77, 60, 54, 50, 35, 40, 24, 20, 9, 12, 4, 1]


@pytest.mark.parametrize(
    ("method", "name", "objective"),
    [
        ("puh", "parallel-u-12", 9),
        ("puh", "parallel-u-jackson-jaeschke", 6),
        ("network", "parallel-straight-9", 5),
        ("integer", "parallel-straight-9", 5),
        ("integer", "resources-8", 690),
    ],
)
def test_a_method_reaches_its_papers_answer(method, name, objective):
    assert planner.solve(sample(name), 120, method=method).objective == objective


@pytest.mark.parametrize("shared", [True, False])
def test_models_m2_and_m3_cost_590(shared):
    u = sample("resources-8").with_layout("u")
    result = planner.solve(replace(u, resources=replace(u.resources, share_equipment=shared)), 120, method="integer")
    assert (result.status, result.objective) == ("optimal", 590)


def test_the_rules_come_near_the_papers_98_on_the_cabin_line():
    assert 88 <= planner.solve(sample("tractor-cabin"), 120, method="rules").objective <= 100


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("rule", PRIORITY_RULES)
def test_each_rule_works_alone_on_any_layout(rule, layout):
    own = sample("parallel-two-sided-35").with_layout(layout)
    assert planner.solve(own, 120, method="rules", parameters={"rule": rule, "tries": 2}).evaluation.valid


def test_the_network_has_the_papers_65_states():
    assert [len(stage) for stage in generate_states(Instance(sample("parallel-straight-9")), 100)] == [3, 21, 41]


def test_a_network_too_large_is_declined():
    with pytest.raises(planner.InputError, match="more than 20,000 states; use auto"):
        planner.solve(project(line(9, *(task(str(j), 2) for j in range(60)))), method="network")


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("method", ["network", "integer"])
def test_the_papers_exact_methods_agree_with_brute_force(method, seed):
    own = random_project(seed, layout="straight", rules=False)
    own = replace(own, lines=tuple(replace(each, mix="average") for each in own.lines))
    result = planner.solve(own, 120, method=method)
    assert (result.status, result.objective) == ("optimal", optimum(own))


def test_crossover_keeps_head_and_tail_and_reorders_the_middle():
    assert crossed((1, 2, 3, 4, 5, 6), (6, 4, 1, 3, 5, 2), 1, 4) == (1, 4, 3, 2, 5, 6)


def test_genetic_parameters_follow_table_2():
    assert [parameters_for(tasks).population for tasks in (18, 32, 48, 130, 296, 410)] == [20, 30, 40, 50, 60, 80]


def test_the_genetic_algorithm_keeps_zoning():
    own = sample("parallel-two-sided-35")
    zoned = own.with_line(replace(own.lines[0], together=(("2", "4"),), apart=(("1", "2"),)))
    result = planner.solve(zoned, 120, method="genetic", parameters={"runs": 1})
    station = {a.task: a.station for a in result.balance.assignments if a.line == "I"}
    assert station["2"] == station["4"] != station["1"]
    assert result.objective <= 12


@pytest.mark.parametrize(("method", "layout"), [("puh", "u"), ("genetic", "two-sided"), ("rules", "straight")])
def test_a_method_stops_when_told_to(method, layout):
    stop = threading.Event()
    endless = {"tries" if method == "rules" else "iterations": 10**6}
    result = planner.solve(
        hard_project(60).with_layout(layout),
        600,
        method=method,
        parameters=endless,
        stop=stop,
        on_progress=lambda r: r.balance and stop.set(),
    )
    assert result.status == "feasible"


@pytest.mark.parametrize("method", [name for name, own in METHODS.items() if own.lacks])
def test_a_method_says_what_it_does_not_handle(method):
    cabin = replace(sample("tractor-cabin-today"), goal=Goal("cycle_time", 8, max_moves=3))
    with pytest.raises(planner.InputError, match=f"the method {method} does not handle .*a limit on moves; use auto"):
        planner.solve(cabin, method=method)


@pytest.mark.parametrize("parameters", [{"randomness": 2}, {"iterations": "many"}, {"colour": 1}])
def test_a_bad_parameter_is_named(parameters):
    with pytest.raises(planner.InputError, match=next(iter(parameters))):
        planner.solve(sample("parallel-u-12"), method="puh", parameters=parameters)

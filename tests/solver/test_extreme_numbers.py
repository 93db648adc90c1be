"""Proofs stay true, and answers are found, where times and costs have to be rounded."""

import random
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from ortools.sat.python.cp_model import CpModel

import planner
from planner.model.errors import InputError
from planner.model.evaluation import at_shortest_cycle, evaluate
from planner.model.project import Goal, replace
from planner.solver.control.run import Settings
from planner.solver.exact.running import Budget, minimise
from planner.solver.exact.wide import at_most
from planner.solver.methods import METHODS
from planner.solver.solving import solve_with
from tests.brute_force import optimum
from tests.projects import balance, line, project, task
from tests.random_projects import random_project, with_extreme_numbers

pytestmark = pytest.mark.usefixtures("compiled")


def stored(name):
    return planner.load(Path(__file__).with_name("projects") / f"{name}.json")


def assert_solved(own, best, method, **settings):
    seen = []
    result = solve_with(own, Settings(20, method=method, on_progress=seen.append, **settings))
    if best is None:
        assert result.status == "infeasible"
    else:
        assert (result.status, Fraction(result.objective or 0)) == ("optimal", best)
        assert evaluate(own, result.balance).valid
        assert all((step.lower_bound or 0) <= best for step in seen)


def assert_small_numbers(cp_sat_calls):
    for parameters, model in cp_sat_calls:
        assert parameters.presolve_inclusion_work_limit == 0
        # The ends of 64 bits stand for "no limit".
        assert not [n for n in map(int, re.findall(r"\d{10,}", str(model.proto))) if 2**30 < n < 2**63 - 1]


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize(("name", "best"), [("false-optimum", "48.4"), ("rounded-optimum", 10), ("huge-times", 3)])
def test_projects_that_need_rounding(name, best, method, cp_sat_calls):
    assert optimum(stored(name)) == Fraction(best)
    assert_solved(stored(name), Fraction(best), method)
    assert_small_numbers(cp_sat_calls)


@pytest.mark.parametrize("seed", range(120))
def test_extreme_numbers_agree_with_brute_force(seed, cp_sat_calls):
    """Every other project has three cycle times."""
    own = with_extreme_numbers(random_project(seed, 4, lines=3 if seed % 2 else None), seed)
    best = optimum(own)
    for method in ("auto", "exact"):
        assert_solved(own, best, method, tie_breaks=seed % 8 < 2)
    assert_small_numbers(cp_sat_calls)


@pytest.mark.parametrize("seed", range(60))
def test_the_integer_programme_agrees_with_brute_force(seed, cp_sat_calls):
    own = plain_enough(seed)
    assert_solved(own, optimum(own), "integer")
    assert_small_numbers(cp_sat_calls)


def plain_enough(seed):
    while True:
        own = with_extreme_numbers(random_project(seed, 4), seed)
        try:
            METHODS["integer"].require_handles(own)
        except InputError:
            seed += 10**6
        else:
            return replace(own, goal=replace(own.goal, max_positions=None))


@pytest.mark.parametrize(("method", "layout"), [("puh", "u"), ("rules", "two-sided"), ("network", "straight")])
def test_the_papers_methods_balance_huge_times(method, layout):
    assert planner.solve(stored("huge-times").with_layout(layout), 20, method=method).objective == 3


def test_a_long_line_of_false_fits_gets_a_balance_at_once():
    settings = Settings()
    settings.stop.set()
    own = project(line(10**9, *(task(str(j), "500000000.0001") for j in range(300)), task("odd", "0.0001")))
    assert solve_with(own, settings).objective == 300


def test_the_bound_on_the_cycle_does_not_creep_up_by_single_units():
    tasks = task("a", "2165.2942"), task("b", "1191.4246"), task("c", "2941.6317", "a b")
    assert_solved(project(line(1, *tasks), goal=Goal("cycle_time", 2)), Fraction("3356.7188"), "auto", effort=100)


def test_the_shortest_cycle_uses_the_rounding_of_other_lines():
    own = project(line(30, task("a", 1)), line(10, task("a", "3.3334"), name="II"), goal=Goal("cycle_time", 2))
    apart = balance("I a 1 1", "II a 2 1")
    assert at_shortest_cycle(own, apart).cycle_times == {"I": 10, "II": Decimal("3.3334")}
    longer = replace(own, lines=(line(30, task("a", "10.0001")), own.lines[1]))
    assert at_shortest_cycle(longer, apart).cycle_times["I"] == Decimal("10.0001")


@pytest.mark.parametrize("seed", range(30))
def test_a_wide_sum_is_exact_to_the_last_digit(seed):
    dice = random.Random(seed)
    terms = [(dice.randint(-(2**70), 2**70) >> dice.randrange(70), dice.randint(0, 4095)) for _ in range(4)]
    total = sum(coefficient * value for coefficient, value in terms)
    for limit in (total - 1, total):
        model = CpModel()
        at_most(model, [(coefficient, model.new_int_var(value, value, "")) for coefficient, value in terms], limit)
        proof = minimise(model, Budget(10, 1, 0), lambda value: None, lambda: False)
        assert (proof.bound == 0) == (limit == total)


def test_an_invalid_model_is_a_fault_and_not_a_time_out():
    model = CpModel()
    model.new_int_var(1, 0, "empty")
    with pytest.raises(RuntimeError, match="CP-SAT refused its model"):
        minimise(model, Budget(10, 1, 0), lambda value: None, lambda: False)

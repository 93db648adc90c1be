"""The search that honours every rule, on its own: CP-SAT would hide its faults on small projects."""

from fractions import Fraction
from itertools import product

import pytest

from planner.model.evaluation import evaluate
from planner.model.project import Goal, replace
from planner.solver.control.run import Run, Settings
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import balance_of, length_of
from planner.solver.search.abilities import blind_spots
from planner.solver.search.first_balances import bounded_board
from planner.solver.search.spreading import Spreading
from planner.solver.solving import solve_with
from tests.brute_force import optimum
from tests.plants import CYCLE, plant
from tests.projects import hard_project
from tests.random_projects import random_manned, random_mending, random_project, random_staffed

pytestmark = pytest.mark.usefixtures("compiled")
LAYOUTS = ("straight", "u", "two-sided")


def annealed(own, goal, rounds):
    from planner.solver.search.annealing import Annealing
    from planner.solver.search.shop_arrays import shop_of

    board = bounded_board(Run(own, Settings(60)))
    search = Annealing(board, shop_of(board.instance), 0)
    for _ in range(rounds):
        if not board.run.best or board.run.best.objective > goal:
            search.step()
    return board.run.best


@pytest.mark.parametrize(
    ("make", "seed"),
    [
        *product([random_project], range(200, 260)),
        *product([random_mending], range(30)),
        *product([random_manned], range(200, 280)),
        *product([random_staffed], range(60)),
    ],
)
def test_it_reaches_the_optimum_of_brute_force(make, seed):
    own = make(seed, 4)
    if (best := optimum(own)) is None:
        assert not solve_with(own, Settings(effort=5, explain=False)).evaluation
    else:
        assert Fraction(annealed(own, best, 150).objective) == best


@pytest.mark.parametrize(("layout", "seed"), [*product(LAYOUTS, range(3))])
def test_a_plant_gets_as_few_operators_as_its_witness(layout, seed):
    own, operators = plant(seed, layout, 16)
    best = annealed(own, operators, 12)
    assert best.objective <= operators
    assert layout != "two-sided" or best.figures.positions <= 17


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_plant_gets_the_cycle_of_its_witness(layout):
    own, operators = plant(0, layout, 8)
    assert annealed(replace(own, goal=Goal("cycle_time", operators)), CYCLE - 2, 30).objective <= CYCLE - 2


@pytest.mark.parametrize(("layout", "seed"), [*product(LAYOUTS, range(3))])
def test_a_spread_keeps_the_order_of_work_the_sides_and_the_pins(layout, seed):
    own, operators = plant(seed, layout, 16)
    instance = Instance(own)
    spreading = Spreading(instance)
    plan = spreading.plan(16, instance.capacity)
    broken = {violation.rule for violation in evaluate(own, balance_of(instance, plan)).violations}
    assert broken <= {"cycle_time", "together", "apart", "equipment"}
    assert length_of(plan) == spreading.length_for(operators, instance.capacity) == 16


def test_the_users_of_a_lone_tool_are_one_block():
    instance = Instance(plant(0, "straight", 16)[0])
    lone = [set(users) for users, tool in zip(instance.needing, instance.tools, strict=True) if tool.available == 1]
    assert lone
    assert all(any(users <= set(block) for block in instance.blocks) for users in lone)


def test_only_the_annealing_sees_every_rule_of_a_plant():
    instance = Instance(plant(0, "two-sided", 8)[0])
    assert blind_spots("annealing", instance) == set()
    assert blind_spots("crew beam", instance) == {"equipment"}
    assert {"waits", "together", "equipment"} <= blind_spots("station beam", instance)


def test_a_longer_search_goes_on_with_wider_beams():
    own = hard_project(100)
    first = solve_with(own, Settings(effort=6, tie_breaks=False))
    second = solve_with(own, Settings(effort=6, tie_breaks=False).going_on_from(first))
    assert second.progress["station beam"] > first.progress["station beam"] > 0

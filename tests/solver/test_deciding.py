"""Proofs that need no search, and the ways in which the exact model is kept small, against brute force."""

import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import planner
from planner.model.evaluation import evaluate
from planner.model.project import Alternative, Equipment, Goal, Model, Pin, Resources, replace
from planner.solver.control.run import Run, Settings
from planner.solver.exact import tuning
from planner.solver.exact.aisles import aisle_model
from planner.solver.exact.frame import Frame
from planner.solver.exact.running import Budget, minimise
from planner.solver.exact.search import ExactSearch
from planner.solver.exact.sizing import Floor
from planner.solver.problem.bounds import Bounds
from planner.solver.problem.conflicts import plain_conflict
from planner.solver.problem.instance import Instance
from planner.solver.search.first_balances import bounded_board
from planner.solver.solving import solve_with
from tests.brute_force import optimum
from tests.projects import balance, line, project, task
from tests.random_projects import random_mending, random_project


def assert_exact_search_agrees(own):
    """With no first balance to start from, so that the shortcuts are taken too."""
    run, best = Run(own, Settings(60)), optimum(own)
    if board := bounded_board(run):
        search = ExactSearch(board, seed=0, workers=1)
        while not (run.settled or run.out_of_time):
            search.step()
    result = run.result()
    if best is None:
        assert result.status == "infeasible"
    else:
        assert (result.status, Fraction(result.objective)) == ("optimal", best)


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize(
    ("number", "words"),
    [(11, "moves to mend; 1 allowed"), (193, "the limit of 3 moves"), (311, "the back leg and position 4")],
)
def test_small_projects_with_many_rules_are_decided(number, words):
    own = planner.load(Path(__file__).with_name("projects") / f"undecided-{number}.json")
    result = solve_with(own, Settings(120))
    assert result.status == "infeasible"
    assert words in result.reason


@pytest.mark.parametrize("seed", range(80))
def test_pins_far_apart_agree_with_brute_force(seed):
    dice = random.Random(seed)
    own = random_project(seed, 4, layout=dice.choice(["u", "u", "straight", "two-sided"]), lines=1, rules=False)
    legs = [None, "front", "back"] if own.layout == "u" else [None]
    tasks = [
        replace(t, pin=Pin(dice.choice([None, 1, 2, 5]), dice.choice(legs))) if dice.random() < 0.7 else t
        for t in own.lines[0].tasks
    ]
    assert_exact_search_agrees(own.with_line(replace(own.lines[0], tasks=tuple(tasks))))


def test_a_pin_without_a_leg_can_be_pushed_round_the_bend():
    tasks = task("a", 1, pin=Pin(5, "front")), task("b", 1, "a", pin=Pin(3)), task("c", 1, "b", pin=Pin(4))
    assert plain_conflict(Instance(project(line(9, *tasks[:2]), layout="u"))) is None
    assert "tasks a, b and c must be done in that order" in plain_conflict(
        Instance(project(line(9, *tasks), layout="u"))
    )


def test_a_floor_keeps_only_the_start_of_each_stretch_between_anchors():
    assert Floor(41, frozenset({2, 40}), loose=2).positions == [1, 2, 3, 4, 40, 41]


@pytest.mark.parametrize("seed", range(40))
def test_combinations_of_models_added_one_by_one_agree_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr(tuning, "TIMELINES_AT_ONCE", 1)
    dice = random.Random(seed)
    own = random_project(seed, 4, layout=("u", "two-sided")[seed % 2], lines=2, rules=False)
    for old in own.lines:
        tasks = [replace(t, time={model: Decimal(dice.randint(0, 6)) for model in "AB"}) for t in old.tasks]
        models = Model("A"), Model("B")
        own = own.with_line(replace(old, tasks=tuple(tasks), models=models, mix="every", cycle_time=Decimal(8)))
    goal = Goal("cycle_time", 3, 1) if seed % 4 > 1 else Goal(max_positions=1)
    assert_exact_search_agrees(replace(own, goal=goal))


def test_a_combination_that_is_not_timed_at_first_is_found(monkeypatch):
    """The one position holds a, b and c only if the operator between the lines does b and c, one after the other."""
    monkeypatch.setattr(tuning, "TIMELINES_AT_ONCE", 1)
    models = Model("A"), Model("B")
    first = line(9, task("a", {"A": 9}, side="L"), task("x", {"B": 4}, side="L"), task("b", {"B": 2}, "x", side="R"))
    second = line(9, task("y", {"A": 6}, side="R"), task("c", {"A": 3}, "y", side="L"), name="II")
    lines = replace(first, models=models), replace(second, models=models)
    assert_exact_search_agrees(project(*lines, layout="two-sided", goal=Goal(max_positions=1)))


@pytest.mark.parametrize("seed", range(150))
def test_forced_moves_never_exceed_the_fewest(seed):
    own = random_mending(1000 + seed)
    own = replace(own, goal=Goal("moves", max_stations=4, max_positions=3))
    if (fewest := optimum(own)) is not None:
        assert Bounds(Instance(Run(own, Settings()).project)).moves() <= fewest


DRILLED = {"alternatives": (Alternative(Decimal(1), "drill"),)}
ONE_DRILL = Resources(Decimal(1), equipment=(Equipment("drill", available=1),))


@pytest.mark.parametrize(
    ("broken", "positions", "fewest"),
    [
        (line(9, task("a", 6), task("b", 6), task("c", 6)), "111", 2),
        (line(9, task("a", 1), task("b", 1, "a"), task("c", 6), task("d", 6)), "2133", 2),
        (line(9, task("a", 1), task("b", 1, "a"), task("c", 1, "b")), "312", 1),
        (line(9, task("a", 1), task("b", 1), together=(("a", "b"),)), "12", 1),
        (line(9, task("a", 1), task("b", 1), apart=(("a", "b"),)), "11", 1),
        (line(9, task("a", 1, pin=Pin(3)), task("b", 1, "a"), task("c", 1, "b")), "112", 3),
        (line(9, *(task(name, None, **DRILLED) for name in "abcd")), "1123", 2),
    ],
)
def test_each_kind_of_broken_rule_forces_its_moves(broken, positions, fewest):
    stored = balance(*(f"I {t.id} {q} {q}" for t, q in zip(broken.tasks, positions, strict=True)))
    own = project(broken, balance=stored, resources=ONE_DRILL, goal=Goal("moves", max_stations=4))
    assert not evaluate(own, stored).valid
    assert Bounds(Instance(own)).moves() == optimum(own) == fewest


@pytest.mark.parametrize("seed", range(60))
def test_the_model_without_positions_refutes_only_the_impossible(seed):
    own = next(filter(lambda p: p.resources, (random_project(seed + n * 1000, 4) for n in range(99))))
    own = replace(own, goal=Goal(max_stations=3), balance=None)
    if optimum(own) is not None:
        assert fits_the_aisles(own)


def test_an_assistant_cannot_help_in_two_aisles():
    helped = {"alternatives": (Alternative(Decimal(1), assistant=True),)}
    both = line(9, task("a", None, side="L", **helped), task("b", None, side="R", **helped))
    assert not fits_the_aisles(project(both, layout="two-sided", resources=Resources(Decimal(1), assistants=1)))


def fits_the_aisles(own):
    instance = Instance(own)
    frame = Frame(own.goal.max_stations or instance.size, Floor(0, frozenset(), 0), 1, instance.capacity)
    return minimise(aisle_model(instance, frame), Budget(60, 1, 0), lambda _: None, lambda: False).bound == 0

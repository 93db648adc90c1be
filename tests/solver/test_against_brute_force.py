import random
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from planner.model.evaluation import evaluate
from planner.model.project import Goal, Model, replace
from planner.solver.control.run import Run, Settings
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import Instance
from planner.solver.search.first_balances import bounded_board, first_balances
from planner.solver.solving import solve_with
from tests.brute_force import optimum
from tests.projects import line, project, task
from tests.random_projects import manned, random_manned, random_mending, random_project, random_staffed

pytestmark = pytest.mark.usefixtures("compiled")


_SEEDS = sorted(set(range(160)) - {16, 63})
"""Brute force takes half a minute for each of these two."""


_CASES = [
    *product([random_project], _SEEDS),
    *product([random_mending], range(80)),
    *product([random_manned], range(160)),
    *product([random_staffed], range(120)),
]


@pytest.mark.parametrize(("make", "seed"), _CASES)
def test_every_layout_goal_and_rule_agrees_with_brute_force(make, seed):
    own = make(seed)
    best = optimum(own)
    for method in ("auto", "exact"):
        seen = []
        result = solve_with(own, Settings(60, method=method, tie_breaks=seed % 4 == 0, on_progress=seen.append))
        if best is None:
            assert (result.status, bool(result.reason)) == ("infeasible", True)
        else:
            assert (result.status, Fraction(result.objective)) == ("optimal", best)
            assert evaluate(own, result.balance).valid
            assert all((step.lower_bound or 0) <= best for step in seen)


def fewest_stations(own):
    """By the sets of tasks done, one task at a time. Enough for one straight or U line of a dozen tasks."""
    tasks, cycle = own.lines[0].tasks, own.lines[0].cycle_time

    @cache
    def rest(done, load):
        left = [t for t in tasks if t.id not in done]
        free = [
            t
            for t in left
            if done.issuperset(t.predecessors) or (own.layout == "u" and not any(t.id in o.predecessors for o in left))
        ]
        steps = [
            rest(done | {t.id}, load + t.time) if load + t.time <= cycle else 1 + rest(done | {t.id}, t.time)
            for t in free
        ]
        return min(steps, default=0)

    return 1 + rest(frozenset(), 0)


@pytest.mark.parametrize("seed", range(60))
def test_dominance_and_pruning_never_cut_off_the_optimum(seed):
    """The station search alone, asked for exactly the optimum: it must find it, and must fail one below."""
    from planner.solver.search.station_beam import StationBeam

    dice = random.Random(seed)
    tasks = [
        task(
            str(j), dice.choice([0, 3, 4, 4, 5, 6, 7, 8, 9]), " ".join(str(i) for i in range(j) if dice.random() < 0.25)
        )
        for j in range(12)
    ]
    own = project(line(dice.randint(9, 14), *tasks), layout=("straight", "u")[seed % 2])
    best = fewest_stations(own)
    for limit, status in ((best, True), (best - 1, False)):
        run = Run(replace(own, goal=Goal(max_stations=limit)), Settings(60))
        search = StationBeam(Scoreboard(run, Instance(run.project)), seed, backward=seed % 4 > 1)
        for _ in range(40):
            if not (run.best or run.reason):
                search.step()
        assert (run.best is not None, run.reason is None) == (status, status)


@pytest.mark.parametrize(
    ("seed", "rules"), [*product(range(60), [()]), *product(range(40), [("walking",), ("walking", "limits", "crews")])]
)
def test_the_compiled_searches_offer_only_valid_balances(seed, rules, monkeypatch):
    """Invalid ones would be caught by the checker, and so would only show as a weak search."""
    from planner.solver.search.annealing import Annealing
    from planner.solver.search.crew_beam import CrewBeam
    from planner.solver.search.shop_arrays import shop_of

    own = random_project(seed, 25, rules=False)
    own = replace(manned(own, seed, rules), station_limits={"strain": Decimal(6)})
    board = bounded_board(Run(own, Settings(60)))
    offered, offer = [], board.offer
    monkeypatch.setattr(board, "offer", lambda plan: offered.append(offer(plan)) or offered[-1])
    first_balances(board)
    shop = shop_of(board.instance)
    board.run.best = None
    for search_seed in range(2):
        CrewBeam(board, shop, search_seed).step()
    annealing = Annealing(board, shop, seed)
    for job in (annealing.step, annealing.shorten, annealing.smooth):
        job()
    assert len(offered) >= 2
    assert all(evaluation.valid for evaluation in offered)


@pytest.mark.parametrize("cycles", [("57.3", "61.7", "48.9"), ("573.0007", "617.0003", "489.0001")])
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_exact_fits_survive_a_huge_common_multiple(cycles, method):
    """Each line's two tasks fill a station exactly, which rounding up would miss."""
    lines = [
        line(c, task("a", "20.0001"), task("b", Decimal(c) - Decimal("20.0001"), "a"), name=f"L{h}")
        for h, c in enumerate(cycles)
    ]
    result = solve_with(project(*lines), Settings(60, method=method))
    assert (result.status, result.objective) == ("optimal", 3)


@pytest.mark.parametrize("goal", [Goal(), Goal("cycle_time", 1)])
def test_a_single_task_of_no_time(goal):
    result = solve_with(project(line(5, task("a", 0)), goal=goal), Settings(60))
    assert (result.status, result.to_dict()["stations"]) == ("optimal", 1)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_many_combinations_of_models_on_parallel_u_lines(method):
    models = tuple(Model(name) for name in "ABC")
    tasks = task("a", {"A": 5, "B": 1, "C": 3}), task("b", {"A": 1, "B": 5, "C": 4}, "a")
    own = project(line(6, *tasks, models=models), line(6, *tasks, name="II", models=models), layout="u")
    result = solve_with(own, Settings(60, method=method, tie_breaks=False))
    assert (result.status, result.objective) == ("optimal", optimum(own))

"""Rules 9 to 13 in the solvers and the studies, where brute force says nothing: reasons, ties and large projects."""

from decimal import Decimal
from fractions import Fraction

import pytest

import planner
from planner.model.evaluation import evaluate
from planner.model.project import Alternative, Equipment, Goal, Resources, replace
from planner.solver.control.run import Run, Settings
from planner.solver.problem.forced_moves import forced_moves
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import balance_of
from planner.solver.problem.stored_plan import plan_near
from planner.solver.search.first_balances import bounded_board, first_balances
from planner.solver.solving import solve_with
from planner.study.compare import compare_layouts
from planner.study.sweep import Range, Sweep
from tests.brute_force import optimum
from tests.projects import balance, line, project, task
from tests.random_projects import MANNING, manned, random_manned, random_project, with_extreme_numbers

pytestmark = pytest.mark.usefixtures("compiled")
BOTH = pytest.mark.parametrize("method", ["auto", "exact"])


def strained(name, time, points, after=""):
    return task(name, time, after, burdens={"strain": Decimal(points)})


@BOTH
@pytest.mark.parametrize("seed", range(300, 340))
def test_extreme_numbers_agree_with_brute_force(seed, method):
    own = with_extreme_numbers(random_manned(seed), seed)
    result, best = solve_with(own, Settings(60, method=method, tie_breaks=False, explain=False)), optimum(own)
    assert (result.status, result.objective and Fraction(result.objective)) == (
        "infeasible" if best is None else "optimal",
        best,
    )


@BOTH
def test_ties_go_to_fewer_copies_before_fewer_positions(method):
    own = project(line(10, task("a", 18), task("b", 10, "a"), task("c", 10, "b"), max_copies=4))
    figures = solve_with(own, Settings(60, method=method)).evaluation.figures
    assert (figures.stations, figures.duplicated, figures.positions) == (4, 2, 3)


_STRAIN = {"station_limits": {"strain": Decimal(5)}}
_CROSSED = task("a", 1), task("b", 1, "c"), task("c", 1), task("d", 1, "a")


@pytest.mark.parametrize(
    ("own", "reason"),
    [
        (project(line(10, strained("a", 1, 6)), **_STRAIN), "task a alone has strain 6"),
        (project(line(9, *_CROSSED, simultaneous=(("a", "c"),))), "room for only 1 operator"),
        (project(line(9, *_CROSSED, simultaneous=(("a", "b"), ("c", "d"))), layout="two-sided"), "wait for each other"),
        (project(line(10, task("a", 15, max_copies=2), task("b", 12))), "task b takes more cycles"),
        (
            project(
                line(10, strained("a", 1, 1), strained("b", 1, 5, "a"), strained("c", 1, 1, "b")),
                goal=Goal(max_stations=2),
                **_STRAIN,
            ),
            "with the limit of 5 on strain, the work needs at least 3 operators",
        ),
        (
            project(
                line(10, task("a", 5)),
                line(10, task("b", 5), name="II"),
                goal=Goal(max_stations=1),
                walking_time=Decimal(1),
            ),
            "with the walking time, the work needs at least 2 operators",
        ),
    ],
)
def test_the_reason_names_the_rule(own, reason):
    assert reason in solve_with(own, Settings(60)).reason


@pytest.mark.parametrize("rule", MANNING)
def test_the_papers_methods_decline(rule):
    own = manned(project(line(20, *_CROSSED), line(20, *_CROSSED, name="II")), 1, [rule])
    with pytest.raises(planner.InputError, match="does not handle"):
        planner.solve(own, method="rules")


@pytest.mark.parametrize("seed", range(24))
def test_the_priority_rule_gives_a_valid_balance_at_once(seed):
    own = manned(random_project(seed, 40, rules=False), seed, ["crews", "walking", "limits"])
    lines = (replace(own_line, max_copies=3, cycle_time=own_line.cycle_time / 2) for own_line in own.lines)
    own = replace(own, lines=tuple(lines), station_limits={"strain": Decimal(7)})
    board = bounded_board(Run(own, Settings(60)))
    first_balances(board)
    assert board.run.best


@pytest.mark.parametrize("seed", range(24))
def test_a_stored_balance_is_read_as_it_stands_and_needs_no_mending(seed):
    own = manned(random_project(seed, 20, rules=False), seed, ["crews", "walking", "copies"])
    own = replace(own, lines=tuple(replace(own_line, max_copies=3) for own_line in own.lines))
    found = solve_with(own, Settings(effort=4, tie_breaks=False)).evaluation
    running = replace(own, balance=found.balance, goal=Goal("moves"))
    instance = Instance(running)
    again = evaluate(running, balance_of(instance, plan_near(instance, found.balance)))
    assert (again.valid, again.moves, again.figures.stations) == (True, (), found.figures.stations)
    assert forced_moves(instance) == 0


def test_a_tool_may_be_shared_across_any_aisle_without_a_move():
    drilled = task("a", None, alternatives=(Alternative(Decimal(1), "drill"),))
    lines = line(9, task("a", 1)), line(9, drilled, name="II"), line(9, drilled, name="III")
    stored = balance("I a 1 1", "II a 2 1", "III a 3 1")
    resources = Resources(Decimal(1), equipment=(Equipment("drill", available=1),))
    assert forced_moves(Instance(project(*lines, resources=resources, balance=stored, goal=Goal("moves")))) == 0


def test_a_sweep_keeps_the_copies_of_each_point():
    sweep = Sweep(project(line(10, task("a", 24, max_copies=3))), [Range(0, Decimal(6), Decimal(24), Decimal(6))])
    sweep.run(Settings(60))
    assert [sweep.result(point).objective for point in sweep.points] == [None, 2, 2, 1]


@pytest.mark.parametrize(("walk", "on_a_u"), [(0, 2), (1, 2), (2, 3)])
def test_compare_charges_walking_to_the_layout_that_causes_it(walk, on_a_u):
    own = project(line(10, task("a", 4), task("b", 10, "a"), task("c", 4, "b")), walking_time=Decimal(walk))
    assert [option.objective for option in compare_layouts(own, Settings(60))] == [3, on_a_u]


def test_lines_compared_separately_keep_their_copies():
    own = project(*(line(10, task("a", 20), name=name, max_copies=2) for name in ("I", "II")))
    separate = compare_layouts(own, Settings(60))[0].to_dict()
    assert [setup["copies"] for setup in separate["balance"]["stations"]] == [2, 2]


@pytest.mark.parametrize("seed", range(3))
def test_a_mend_leaves_operators_who_share_a_workplace_their_own_tasks(seed):
    """Handing a task to the next operator is no move, so nothing but the tie-break stops a reshuffle."""
    times = [[4, 3, 2, 2], [3, 2, 2, 1], [3, 3, 2, 2]] + [[3, 3, 2, 1]] * 9
    rows = [(f"{s}.{n}", time, s) for s, own in enumerate(times) for n, time in enumerate(own)]
    stored = balance(*(f"I {name} {s + 1} {s // 3 + 1}" for name, _, s in rows))
    tasks = (task(name, time) for name, time, _ in rows)
    own = project(line(10, *tasks, operators_per_workplace=3), balance=stored, goal=Goal("moves"))
    found = solve_with(own, Settings(effort=30, seed=seed)).balance
    assert (
        len({(a.task, a.station) for a in found.assignments} - {(a.task, a.station) for a in stored.assignments}) == 1
    )

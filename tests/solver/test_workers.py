"""Rule 14 in the solvers: the worker beam, the reasons, and who stays where."""

import random
from decimal import Decimal
from fractions import Fraction
from functools import cache

import pytest

import planner
from planner.model.project import Goal, Post, Worker, replace
from planner.model.workers import with_absent
from planner.solver.control.run import Run, Settings
from planner.solver.search.first_balances import bounded_board, first_balances
from planner.solver.solving import solve_with
from tests.brute_force import optimum
from tests.projects import balance, line, project, task
from tests.random_projects import random_project, random_staffed, with_extreme_numbers

pytestmark = pytest.mark.usefixtures("compiled")
BOTH = pytest.mark.parametrize("method", ["auto", "exact"])


def team(count, pace=100):
    return tuple(Worker(f"W{n}", Decimal(pace)) for n in range(1, count + 1))


def only(name, time, able, after=""):
    return task(name, time, after, worker_paces=dict.fromkeys(able.split(), Decimal(100)))


def shortest_cycle(own, stations):
    """By the sets of tasks and workers used, one task at a time."""
    tasks = own.lines[0].tasks

    def fits(cycle):
        @cache
        def rest(done, used, worker, load):
            free = [t for t in tasks if t.id not in done and done.issuperset(t.predecessors)]
            able = [(t, load + t.worker_times[worker]) for t in free if worker in t.worker_times]
            others = [w.id for w in own.workers if w.id not in used] if len(used) < stations else []
            return (
                not free
                or any(rest(done | {t.id}, used, worker, more) for t, more in able if more <= cycle)
                or any(rest(done, used | {other}, other, 0) for other in others)
            )

        return rest(frozenset(), frozenset(), None, 0)

    return next((cycle for cycle in range(1, 90) if fits(cycle)), None)


@pytest.mark.parametrize("seed", range(24))
def test_the_worker_beam_finds_the_optimum_and_proves_it(seed):
    from planner.solver.search.worker_beam import WorkerBeam

    dice, workers, stations = random.Random(seed), team(4, 0), 3 + seed % 2

    def skills():
        times = {w.id: Decimal(dice.randint(0, 9)) for w in workers[:3] if dice.random() < 0.85} or {"W1": Decimal(5)}
        # The last two are alike, so that one of them is passed over.
        return times | ({"W4": times["W3"]} if "W3" in times else {})

    tasks = [
        task(str(j), 1, " ".join(str(i) for i in range(j) if dice.random() < 0.4), worker_times=skills())
        for j in range(9)
    ]
    own = project(line(None, *tasks), workers=workers, goal=Goal("cycle_time", stations))
    run = Run(own, Settings(60))
    search = WorkerBeam(bounded_board(run), seed, backward=seed % 4 > 1)
    for _ in range(200):
        if not run.settled:
            search.step()
    assert run.settled
    assert run.result().objective == shortest_cycle(own, stations)


@BOTH
@pytest.mark.parametrize("seed", range(300, 320))
def test_extreme_numbers_agree_with_brute_force(seed, method):
    own = with_extreme_numbers(random_staffed(seed, 3), seed)
    result, best = solve_with(own, Settings(60, method=method, tie_breaks=False, explain=False)), optimum(own)
    assert (result.is_open, result.objective and Fraction(result.objective)) == (False, best)


@pytest.mark.parametrize("seed", range(12))
def test_the_priority_rule_staffs_its_balance(seed):
    own = replace(random_project(seed, 30, rules=False), workers=(*team(30), Worker("W31", Decimal(90))))
    board = bounded_board(Run(own, Settings(60)))
    first_balances(board)
    assert board.run.best


_CHAIN = only("a", 1, "W1"), only("b", 1, "W2", "a"), only("c", 1, "W1 W3", "b")


@pytest.mark.parametrize(
    ("tasks", "workers", "absent", "reason"),
    [
        ([only("12", 5, "W3 W7")], team(8, 0), "W3 W7", "only W3 and W7 can do task 12, and both are absent."),
        ([only("12", 5, "W1")], team(2, 0), "W1", "only W1 can do task 12, and W1 is absent."),
        ([task("12", 5)], team(2, 0), "", "nobody can do task 12."),
        ([task("12", 5)], team(2), "W1 W2", "every worker is absent."),
        (
            [task("12", 9)],
            (Worker("W1"), Worker("W2", Decimal(80))),
            "W1",
            "only W1 can do task 12 within the cycle, and W1 is absent.",
        ),
        ([task(n, 8) for n in "abc"], team(3), "W2", "the work is too much for the 2 workers present; W2 is absent."),
        (
            [only("a", 6, "W1 W2"), only("b", 6, "W1 W2"), only("c", 1, "W3")],
            team(3, 0),
            "W2",
            "of those present, only W1 can do tasks a and b, which take 1.2 cycles; W2 is absent.",
        ),
        (_CHAIN, team(3, 0), "W3", "only W2 can do task b"),
        (
            [task("a", 1)],
            (Worker("W1"), Worker("W2", Decimal(0), held_at=Post("I", 1))),
            "",
            "W2 is held at position 1",
        ),
    ],
)
def test_the_reason_is_in_terms_of_people(tasks, workers, absent, reason):
    own = with_absent(project(line(10, *tasks), workers=workers), absent.split())
    assert reason in planner.solve(own, 60).reason


def running(*, spare):
    """W5 is spare. Only W1 and W2 can do the second station's task."""
    tasks = only("a", 9, f"W1 W3 {spare}"), only("b", 9, "W1 W2", "a"), task("c", 9, "b"), task("d", 9, "c")
    tasks = [
        replace(t, worker_paces={w.id: Decimal(0) for w in team(5) if t.worker_paces} | t.worker_paces) for t in tasks
    ]
    stored = balance("I a 1 1", "I b 2 2", "I c 3 3", "I d 4 4").with_workers({n: (f"W{n}",) for n in range(1, 5)})
    return project(line(10, *tasks), workers=team(5), balance=stored, goal=Goal("moves"))


@BOTH
@pytest.mark.parametrize(
    ("spare", "absent", "staff"),
    [("W5", "W3", "W1 W2 W5 W4"), ("W5", "W2", "W5 W1 W3 W4"), ("", "W2", "W3 W1 W5 W4")],
)
def test_an_absence_shifts_as_few_workers_as_it_must(spare, absent, staff, method):
    result = planner.solve(with_absent(running(spare=spare), [absent]), 60, method=method)
    assert (result.status, result.objective) == ("optimal", 0)
    assert [station.workers[0] for station in result.evaluation.stations] == staff.split()


def test_the_papers_methods_decline():
    with pytest.raises(planner.InputError, match="does not handle workers"):
        planner.solve(project(line(10, task("a", 1)), workers=team(1)), method="rules")

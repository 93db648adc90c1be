"""What a solve does about time: its default limit, a first start, running out, and going on."""

from decimal import Decimal
from itertools import permutations
from types import SimpleNamespace

import pytest

import planner
from planner.model.project import Goal, replace
from planner.solver import auto
from planner.solver.compiling import cache
from planner.solver.control import run as run_module
from planner.solver.control import time_limits
from planner.solver.control.run import Run, Settings
from planner.solver.control.time_limits import default_time_limit
from tests.projects import balance, hard_project, line, project, task

THREE = project(line(100, task("a", 60), task("b", 50), task("c", 70)))
ON_TWO = replace(THREE, goal=Goal(max_stations=2))
SLIGHT_OVERRUN = balance("I a 1 1", "I b 1 1", "I c 2 2")
WORSE_OVERRUN = balance("I a 1 1", "I c 1 1", "I b 2 2")
THREE_OPERATORS = balance("I a 1 1", "I b 2 2", "I c 3 3")


def after(asked, *balances, settings=None):
    run = Run(asked, settings or Settings())
    for own in balances:
        run.offer(own)
    return run


@pytest.mark.parametrize("offers", list(permutations([SLIGHT_OVERRUN, WORSE_OVERRUN, THREE_OPERATORS])))
def test_the_least_breach_is_kept_and_never_taken_for_valid(offers):
    result = after(ON_TWO, *offers).result()
    assert result.nearest.balance.assignments == SLIGHT_OVERRUN.assignments
    assert (result.status, result.evaluation, result.balance, result.objective) == ("unknown", None, None, None)


def test_a_valid_balance_or_a_proof_leaves_no_nearest():
    refuted = after(ON_TWO, SLIGHT_OVERRUN)
    refuted.refute("no two tasks fit one station")
    for run in (refuted, after(THREE, SLIGHT_OVERRUN, THREE_OPERATORS)):
        assert run.result().nearest is None
        assert "nearest" not in run.result().to_dict()


def test_a_longer_search_goes_on_from_where_the_last_ended():
    first = Settings(2.0, method="rules", progress={"beam": 4})
    run = after(ON_TWO, SLIGHT_OVERRUN, settings=first)
    run.progress["beam"] *= 2
    run.raise_bound(Decimal(2))
    longer = first.going_on_from(run.result())
    assert (longer.time_limit, longer.seed, longer.method, longer.known_bound) == (4.0, 1, "auto", 2)
    assert longer.start.assignments == SLIGHT_OVERRUN.assignments
    assert (first.progress, longer.progress, longer.for_trial(1).progress) == ({"beam": 4}, {"beam": 8}, {})


def test_the_default_limit_grows_with_the_project_and_a_given_one_is_kept(monkeypatch):
    assert [default_time_limit(n) for n in (0, 60, 400, 1000, 5000, 20_000)] == [1, 1, 10, 20, 60, 60]
    seen = []
    monkeypatch.setattr(auto, "solve", lambda run: seen.append(run.settings))
    monkeypatch.setattr(cache, "is_ready", lambda: True)
    planner.solve(hard_project(400))
    planner.solve(hard_project(400), 0.25)
    assert [(own.time_limit, own.waits_for_kernels) for own in seen] == [(10, True), (0.25, False)]


@pytest.fixture
def world(monkeypatch):
    """A clock and a compiler that the test works."""
    world = SimpleNamespace(now=100.0, ready=False, compiling=True)
    for module in (run_module, time_limits):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: world.now))
    monkeypatch.setattr(cache, "is_ready", lambda: world.ready)
    monkeypatch.setattr(cache, "start_compiling", lambda: world.compiling)
    return world


def test_a_first_start_lasts_until_the_kernels_have_had_the_normal_limit(world):
    run = Run(THREE, Settings().sized_for(THREE))
    world.now += 10
    assert run.remaining == 17
    world.now, world.ready = world.now + 1, True
    assert run.remaining == 1
    world.now += 1
    assert run.out_of_time


def test_a_first_start_ends_in_time_and_does_not_wait_for_a_failed_compile(world):
    slow, failed = (Run(THREE, Settings().sized_for(THREE)) for _ in range(2))
    slow.offer(THREE_OPERATORS)
    world.now, world.compiling = world.now + 2, False
    assert failed.out_of_time
    world.now, world.compiling = world.now + 25, True
    assert slow.out_of_time


def test_a_first_start_with_no_balance_waits_on_for_the_kernels(world):
    run = Run(THREE, Settings().sized_for(THREE))
    world.now += 40
    assert not run.out_of_time
    world.now, world.ready = world.now + 1, True
    run.offer(THREE_OPERATORS)
    assert run.remaining == 1


def test_only_auto_with_no_given_limit_waits_for_the_kernels(world):
    sized = Settings().sized_for(THREE)
    for settings in (Settings(), sized.for_trial(1), Settings(method="exact").sized_for(THREE)):
        assert Run(THREE, settings).remaining == 1

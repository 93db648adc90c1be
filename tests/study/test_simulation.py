"""The simulation against the checker, against theory, and against a plain one that follows each unit."""

from decimal import Decimal
from functools import cache

import numpy as np
import pytest

from planner.model.errors import InputError
from planner.model.evaluation import evaluate
from planner.model.project import Demand, Model, replace
from planner.solver.control.run import Settings
from planner.solver.solving import solve_with
from planner.study.simulation.flow import Flow
from planner.study.simulation.running import Stopped, Trial, simulate
from planner.study.simulation.steadier import steadier
from planner.study.simulation.task_times import TaskTimes, models_at
from planner.study.simulation.unpaced import UnpacedLine
from tests.projects import balance, line, project, task
from tests.random_projects import MANNING, manned, random_project, with_workers


def in_a_row(*times, cycle=1, **more):
    """A station for each time."""
    tasks = (task(str(n), time) for n, time in enumerate(times, start=1))
    stations = balance(*(f"I {n} {n} {n}" for n in range(1, len(times) + 1)))
    return evaluate(project(line(cycle, *tasks, **more)), stations)


def cycle_time(evaluation, **trial):
    return simulate(evaluation, Trial(**trial), with_stations=False).outputs[0].cycle_time


@cache
def any_balance(seed, variation=0):
    """Of a project with every layout and rule in turn."""
    for attempt in range(seed, 10**6, 1000):
        own = manned(random_project(attempt, 12, rules=False), attempt, MANNING if seed % 3 else ())
        own = with_workers(own, attempt, 14) if seed % 4 == 0 else own
        lines = (replace(old, mix="every", variation=Decimal(variation)) for old in own.lines)
        own = replace(own, lines=tuple(lines))
        if found := solve_with(own, Settings(effort=3, tie_breaks=False, explain=False)).evaluation:
            break
    return found


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("seed", range(36))
def test_a_valid_balance_that_does_not_vary_runs_at_exactly_its_cycle_time(seed):
    evaluation = any_balance(seed)
    run = simulate(evaluation, Trial(200))
    assert [own.cycle_time.interval for own in run.outputs] == [
        (float(c), float(c)) for c in evaluation.cycle_times.values()
    ]
    assert all(own.stops == own.blocked == 0 for own in run.stations)
    if all(not own.models for own in evaluation.project.lines):
        loads = [evaluation.timing.load_per_operator(own.station) for own in run.stations]
        assert [own.working for own in run.stations] == pytest.approx(loads)
    assert cycle_time(evaluation, cycles=2000, buffer=seed % 3).mean <= 1.002 * run.outputs[0].cycle_time.mean


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("seed", range(24))
def test_an_unpaced_line_keeps_every_rule_and_wastes_no_time(seed):
    """Each start and each move is worked out again, unit by unit, as the earliest that the rules allow."""
    flow, buffer, beats = Flow(any_balance(seed, 60)), seed % 4, 60
    moving = UnpacedLine(flow, buffer)
    models = models_at(flow, [[0]] * len(flow.project.lines), moving.delays, np.arange(beats))
    times = TaskTimes(flow, seed).draw(models)
    halves = [moving.run(models[:, part], times[:, part]) for part in (slice(0, 7), slice(7, None))]
    starts = np.hstack([half.starts(flow) for half in halves])
    left, ends = np.hstack([half.left for half in halves]), starts + times

    def leaves(bay, unit):
        beat = unit + moving.delays[bay] + flow.bays[bay].copies - 1
        return left[bay, beat] if beat >= 0 else 0

    for n, bay in enumerate(flow.bays):
        jobs = np.flatnonzero(flow.job_bay == n)
        ahead = flow.bays[n + 1] if n + 1 < len(flow.bays) and flow.bays[n + 1].upstream == n else None
        for beat in range(bay.copies, beats - bay.copies):
            unit = beat - moving.delays[n]
            came = max(leaves(n, unit - bay.copies), 0 if bay.upstream is None else leaves(n - 1, unit))
            room = leaves(n + 1, unit - ahead.gap - (ahead.gap + 1) * buffer - ahead.copies) if ahead else 0
            assert starts[jobs, beat].min() >= came - 1e-9
            assert leaves(n, unit) == pytest.approx(max(ends[jobs, beat].max(), room, leaves(n, unit - 1)))
    for n, station in enumerate(flow.stations):
        jobs = np.flatnonzero(flow.job_station == n)
        assert (starts[jobs[1:]] >= ends[jobs[:-1]] + flow.walks[jobs[1:], None] - 1e-9).all()
        back = ends[jobs[-1], : -station.copies] + flow.walks_back[n]
        assert (starts[jobs[0], station.copies :] >= back - 1e-9).all()


@pytest.mark.parametrize(("stations", "buffer", "rate"), [(2, 0, 2 / 3), (2, 1, 3 / 4), (2, 4, 6 / 7), (3, 0, 22 / 39)])
def test_exponential_stations_deliver_what_theory_says(stations, buffer, rate):
    evaluation = in_a_row(*[1] * stations, variation=Decimal(100))
    assert 1 / cycle_time(evaluation, cycles=80_000, buffer=buffer).mean == pytest.approx(rate, rel=0.01)


def expected_beat(stations):
    """The mean of the greatest of 1 and so many exponential times with a mean of 0.8."""
    x = np.linspace(1, 40, 400_000)
    return 1 + np.trapezoid(1 - (1 - np.exp(-x / 0.8)) ** stations, x)


def test_a_paced_beat_is_the_expected_maximum():
    evaluation = in_a_row(*[8] * 4, cycle=10, variation=Decimal(100))
    assert cycle_time(evaluation, cycles=40_000).mean == pytest.approx(10 * expected_beat(4), rel=0.01)


@pytest.mark.parametrize(("buffer", "truth"), [(None, 10 * expected_beat(2)), (1, 8 * 4 / 3)])
def test_intervals_cover_the_truth_about_95_times_in_100(buffer, truth):
    evaluation = in_a_row(8, 8, cycle=10, variation=Decimal(100))
    intervals = [cycle_time(evaluation, cycles=600, seed=seed, buffer=buffer).interval for seed in range(200)]
    assert 180 <= sum(low <= truth <= high for low, high in intervals) <= 198


@pytest.mark.parametrize(("drift", "beat"), [(0, 11), (10, 10.5), (20, 10)])
def test_drift_lets_an_operator_catch_up(drift, beat):
    mixed = {"models": (Model("A"), Model("B")), "mix": "average", "drift": Decimal(drift)}
    assert cycle_time(in_a_row({"A": 12, "B": 7}, cycle=10, **mixed), cycles=100).mean == beat


def test_copies_that_need_too_long_stop_the_line_once_for_all():
    own = project(line(10, task("a", 33, max_copies=3)))
    assert cycle_time(evaluate(own, balance("I a 1 1").with_copies({1: 3})), cycles=300).mean == 11


def test_each_station_s_time_is_told_apart():
    shares = [
        [
            (own.working, own.blocked, own.starved, own.stops)
            for own in simulate(in_a_row(6, 12, 3, cycle=10), trial).stations
        ]
        for trial in (Trial(100), Trial(100, buffer=0))
    ]
    assert shares[0] == [
        pytest.approx(row) for row in [(1 / 2, 1 / 6, 1 / 3, 0), (1, 0, 0, 1), (1 / 4, 1 / 6, 7 / 12, 0)]
    ]
    assert shares[1] == [pytest.approx(row) for row in [(1 / 2, 1 / 2, 0, 0), (1, 0, 0, 1), (1 / 4, 0, 3 / 4, 0)]]


def test_waiting_for_a_mate_is_neither_blocked_nor_starved():
    own = project(line(10, task("a", 4), task("b", 6, "a")), layout="two-sided")
    run = simulate(evaluate(own, balance("I a 1 1 L", "I b 2 1 R")), Trial(100, buffer=0))
    assert [(s.working, s.waiting) for s in run.stations] == [pytest.approx((0.4, 0.6)), pytest.approx((0.6, 0.4))]


@pytest.mark.parametrize("units", [10, 400])
def test_the_chance_of_meeting_demand(units):
    """An exponential station's units take a gamma time, which is below its mean a little more often than not."""
    demand = Demand(Decimal(units), Decimal(units))
    (output,) = simulate(in_a_row(60, cycle=60, variation=Decimal(100), demand=demand), Trial(19_000, buffer=0)).outputs
    assert output.per_shift == pytest.approx(units, rel=0.03)
    assert output.chance == pytest.approx(0.5 + 1 / (3 * (2 * np.pi * units) ** 0.5), abs=0.03 if units == 10 else 0.12)


def test_a_seed_repeats_and_a_stopped_run_says_what_it_has():
    evaluation, trial = in_a_row(8, 8, cycle=10, variation=Decimal(30)), Trial(20_000)
    first, again, other = (simulate(evaluation, Trial(500, seed)).to_dict() for seed in (1, 1, 2))
    assert first == again != other
    assert simulate(evaluation, trial, lambda done, total: done > total / 4 and trial.stop.set()).cycles < 10_000
    with pytest.raises(Stopped):
        simulate(evaluation, trial)


def test_a_balance_with_no_timing_is_refused():
    own = project(line(10, task("a", 1), task("b", 1, "a")))
    with pytest.raises(InputError, match=r"cannot be run as it is\. Task b comes before"):
        simulate(evaluate(own, balance("I b 1 1", "I a 2 2")), Trial())


@pytest.mark.usefixtures("compiled")
def test_steadier_spreads_the_risk_and_prices_an_operator_and_a_place():
    tasks = [task(name, 5, variation=Decimal(40)) for name in "ab"] + [task(name, 4) for name in "cd"]
    own = project(line(10, *tasks))
    evaluation = evaluate(own, balance("I a 1 1", "I b 1 1", "I c 2 2", "I d 2 2"))
    advice = steadier(evaluation, Trial(2000), Settings(0.2))
    better, more = advice.rebalanced.after.flow.evaluation, advice.extra_operator.after.flow.evaluation
    assert (better.valid, better.figures.stations, more.valid, more.figures.stations) == (True, 2, True, 3)
    assert 0 < advice.rebalanced.units.mean < advice.extra_operator.units.mean
    assert (advice.extra_place.place.position, advice.extra_place.is_clear) == (2, True)
    assert advice.now.outputs[0].per_shift == simulate(evaluation, Trial(2000)).outputs[0].per_shift
    assert steadier(better, Trial(2000), Settings(0.2)).rebalanced is None

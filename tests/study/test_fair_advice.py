"""Layouts compared on equal terms, and advice that does not end where single changes fall short."""

import random
from decimal import Decimal

import pytest

from planner.model.evaluation import evaluate
from planner.model.project import Demand, replace
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.study.carrying import carried, joined
from planner.study.compare import Option
from planner.study.deliveries import delivery_verdict, demand_verdict
from planner.study.layout_output import layout_verdict, simulate_layouts
from planner.study.simulation import sheets
from planner.study.simulation.advice_sheets import advice_notes, advice_verdict
from planner.study.simulation.candidates import Search
from planner.study.simulation.running import Trial, simulate
from planner.study.simulation.steadier import steadier
from tests.projects import balance, line, project, task
from tests.study.test_deliveries import delivery
from tests.study.test_simulation import in_a_row
from tests.two_lines import dryer_and_mixer


def groups(evaluation):
    return {frozenset(job.key for job in station.jobs) for station in evaluation.stations}


def valid_in(own, source):
    return [found for each in carried(source, own) if (found := evaluate(own, each)).valid]


@pytest.mark.parametrize("layout", ["straight", "two-sided", "u"])
def test_groups_of_tasks_are_carried_to_another_layout_and_back(layout):
    own = dryer_and_mixer()
    there = valid_in(own.with_layout(layout), own.balance)[-1]
    back = valid_in(own, there.balance)[-1]
    assert groups(there) == groups(back) == groups(evaluate(own, own.balance))
    assert back.figures.positions == 4


def test_separate_lines_are_carried_together_and_a_true_crossover_is_not_straightened():
    tasks = task("a", 4), task("b", 9, "a"), task("c", 4, "b")
    both = project(line(10, *tasks), line(10, *tasks, name="II"))
    parts = [balance(f"{name} a 1 1", f"{name} b 2 2", f"{name} c 3 3") for name in ("I", "II")]
    assert valid_in(both, joined(parts))[0].figures.stations == 6
    crossing = balance("I a 1 1 front inside", "I c 1 1 back inside", "I b 2 2 front inside")
    assert valid_in(project(line(10, *tasks)), crossing) == []


def test_a_layout_is_given_what_any_search_or_the_user_has_found(monkeypatch):
    monkeypatch.setattr(Search, "best_with", lambda *_: None)
    tasks = task("a", 5), task("b", 5), task("c", 2), task("d", 2)
    own = project(line(10, *tasks, variation=Decimal(30), demand=Demand(Decimal(2880), Decimal(480))))
    even, lopsided = (
        balance("I a 1 1", "I c 1 1", "I b 2 2", "I d 2 2"),
        balance("I a 1 1", "I b 1 1", "I c 2 2", "I d 2 2"),
    )
    bent = Option("U", (Result(valid_in(own.with_layout("u"), lopsided)[0]),))
    steady = simulate(evaluate(own, even), Trial(400)).outputs[0].per_shift
    for found_for_straight, shown in ((even, None), (lopsided, even)):
        options = [Option("Straight", (Result(evaluate(own, found_for_straight)),)), bent]
        options, found = simulate_layouts(options, replace(own, balance=shown), Settings(), Trial(400))
        assert [each.units for each in found] == pytest.approx([steady, steady])
        assert all(option.results[0].evaluation.valid for option in options)
        assert [own.number for own in options[1].results[0].evaluation.stations] == [1, 2]
    verdict = layout_verdict(options, found)
    assert verdict.startswith("Of the balances found, “Straight” and “U” tie")
    assert verdict.endswith("None reaches the demand of 2880 units a shift.")


def test_a_sure_lead_of_under_one_percent_is_a_near_tie():
    named = [("A", delivery(10)), ("B", delivery(Decimal("10.05"))), ("C", delivery(11))]
    assert delivery_verdict(named).startswith("“A” delivers most")
    assert delivery_verdict(named, near=1).startswith("“A” and “B” (NOT valid) nearly tie (within 1 %) for the most")


def test_the_verdict_names_those_that_reach_the_demand():
    demand = Demand(Decimal(2800), Decimal(480))
    calm, rough = (delivery(9, 9, demand=demand, variation=Decimal(percent)) for percent in (1, 60))
    assert demand_verdict([("A", calm), ("B", rough)]) == "Only “A” reaches the demand of 2800 units a shift."
    assert demand_verdict([("A", calm)]).startswith("Each reaches")
    assert demand_verdict([("A", delivery(9))]) == ""


def lopsided_at_takt(units=2880, **more):
    tasks = task("a", 5), task("b", 5), task("c", 3), task("d", 3)
    own = line(10, *tasks, variation=Decimal(15), demand=Demand(Decimal(units), Decimal(480)))
    return project(own, balance=balance("I a 1 1", "I b 1 1", "I c 2 2", "I d 2 2"), time_unit="s", **more)


@pytest.mark.usefixtures("compiled")
def test_two_changes_are_offered_where_no_single_one_is_enough():
    own, so_far = lopsided_at_takt(2890), []
    advice = steadier(evaluate(own, own.balance), Trial(2000), Settings(0.2), on_finding=so_far.append)
    assert not any(gain.after.reaches_demand for gain in advice.single_changes)
    after = advice.combined.after
    assert (after.reaches_demand, after.flow.evaluation.valid, after.flow.evaluation.figures.stations) == (
        True,
        True,
        2,
    )
    assert advice_verdict(advice).endswith("together do: another balance with the same operators at a cycle of 8 s.")
    assert [len(each.single_changes) for each in so_far[:4]] == [0, 1, 2, 3]


@pytest.mark.usefixtures("compiled")
def test_advice_explains_the_takt_and_the_places_that_act_as_buffers():
    own = dryer_and_mixer()
    advice = steadier(evaluate(own, own.balance), Trial(400), Settings(0.05))
    assert advice.combined is None
    assert advice_verdict(advice).startswith("A line paced at exactly its takt can never beat the demand")
    assert "at 4 positions with no work, and at whichever workplace of S5 and S6" in advice_notes(advice)[-1]
    assert (
        sheets.hidden_buffers(advice.now) == sheets.hidden_buffers(simulate(in_a_row(5, 5), Trial(9, buffer=0))) == []
    )


def test_paced_lines_share_one_bottleneck():
    own = project(
        line(10, task("a", 8), variation=Decimal(20)), line(10, task("a", 10), name="II", variation=Decimal(20))
    )
    run = simulate(evaluate(own, balance("I a 1 1", "II a 2 1")), Trial(400))
    assert [run.bottleneck(output).station.name for output in run.outputs] == ["S2", "S2"]
    text = " ".join(sheets.headline(run))
    assert (text.count("bottleneck"), "S2, which stops all lines" in text) == (1, True)


def beat_by_events(evaluation, units):
    """The first line's mean cycle with no buffers, by a plain simulation that moves each workpiece from place to place.

    It is for U-lines with one operator at each workpiece, and shares nothing with the one under test.
    """
    draw, length, own = random.Random(1), evaluation.figures.positions, evaluation.project
    way = [(at, "front") for at in range(1, length + 1)] + [(at, "back") for at in range(length, 0, -1)]
    work = {job.workpiece: [] for job in evaluation.timing.jobs.values()}
    for job in evaluation.timing.jobs.values():
        work[job.workpiece].append(job)
    routes = []
    for index in range(len(own.lines)):
        route = [(at, index, leg) for at, leg in way]
        used = [n for n, place in enumerate(route) if place in work]
        routes.append(route[used[0] : used[-1] + 1])
    to_do = {place: set(work.get(place, ())) for route in routes for place in route}
    turn, busy, free_at = dict.fromkeys(range(len(evaluation.stations)), 0), {}, {}
    now, made = 0.0, 0

    def share(time, job):
        return float(time / evaluation.cycle_times[job.key.line])

    while made < units:
        for route in routes * 2 * length:
            for place, ahead in zip(route, [*route[1:], None], strict=True):
                if to_do[place] == set() and (ahead is None or to_do[ahead] is None):
                    to_do[place], made = None, made + (ahead is None and route is routes[0])
                    to_do |= {ahead: set(work.get(ahead, ()))} if ahead else {}
            if to_do[route[0]] is None:
                to_do[route[0]] = set(work[route[0]])
        for n, station in enumerate(evaluation.stations):
            job = station.jobs[turn[n]]
            if n not in busy and job in (to_do[job.workpiece] or ()):
                walk = share(own.walking_time, job) * (job.workplace != station.jobs[turn[n] - 1].workplace)
                time = share(job.task.time, job) * draw.gammavariate(1 / 0.12**2, 0.12**2)
                busy[n] = max(now, free_at.get(n, 0) + walk) + time
        n = min(busy, key=busy.get)
        now = free_at[n] = busy.pop(n)
        jobs = evaluation.stations[n].jobs
        to_do[jobs[turn[n]].workpiece].remove(jobs[turn[n]])
        turn[n] = (turn[n] + 1) % len(jobs)
    return now / units * float(evaluation.cycle_times[own.lines[0].id])


def test_an_unpaced_floor_with_empty_positions_runs_as_a_simulation_of_single_events_does():
    own = dryer_and_mixer()
    evaluation = evaluate(own, own.balance)
    mean = simulate(evaluation, Trial(4000, buffer=0)).outputs[0].cycle_time.mean
    assert mean == pytest.approx(beat_by_events(evaluation, 2000), rel=0.005)

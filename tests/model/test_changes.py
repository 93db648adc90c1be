from decimal import Decimal

import pytest

import planner
from planner.model import allowances, edits, rearranging, restaffing
from planner.model.evaluation import evaluate
from planner.model.joining import side_by_side
from planner.model.project import Demand, Model, TaskKey, replace
from planner.model.takt import takt_time
from tests.projects import balance, line, project, task
from tests.random_projects import random_project

CHAIN = project(
    line(10, task("a", 4), task("b", 4, "a"), task("c", 4, "b"), together=(("a", "b"),)),
    balance=balance("I a 1 1", "I b 1 1", "I c 2 2"),
)


def test_renaming_a_task_renames_every_mention():
    renamed = edits.rename_tasks(CHAIN, "I", {"b": "x"})
    assert planner.check(renamed) == []
    assert (renamed.lines[0].tasks[2].predecessors, renamed.lines[0].together) == (("x",), (("a", "x"),))


@pytest.mark.parametrize(("keep_order", "expected"), [(True, ("a",)), (False, ())])
def test_deleting_a_task_can_keep_the_order_through_it(keep_order, expected):
    after = edits.delete_tasks(CHAIN, "I", {"b"}, keep_order=keep_order)
    assert after.lines[0].tasks[1].predecessors == expected
    assert planner.check(after) == []


def test_a_link_that_closes_a_loop_is_refused_with_the_loop():
    with pytest.raises(planner.InputError, match="a → b → c → a"):
        edits.link(CHAIN, "I", "c", "a")


def test_renaming_and_adding_models_keeps_the_times():
    mixed = project(line(9, task("a", {"A": 1, "B": 2}), models=(Model("A"), Model("B"))))
    after = edits.set_models(mixed, "I", [Model("A"), Model("X"), Model("new")], {"A": "A", "B": "X"})
    assert after.lines[0].tasks[0].time == {"A": 1, "X": 2, "new": 1}


def test_takt_time_is_rounded_so_that_demand_is_met():
    assert takt_time(Demand(Decimal(700), Decimal(480), Decimal(30), Decimal(90)), "s") == Decimal("34.7142")
    assert takt_time(Demand(Decimal(450), Decimal(480), Decimal(30)), "min") == 1


def test_a_task_moved_behind_its_predecessor_across_the_line_waits_for_it():
    mated = project(line(10, task("a", 2), task("b", 2, "a"), task("c", 2)), layout="two-sided")
    now = evaluate(mated, balance("I c 1 1 L", "I a 2 1 R", "I b 3 2 L"))
    after = rearranging.move_task(now, TaskKey("I", "b"), now.stations[0], 0)
    assert after.valid
    assert [job.task.id for job in after.stations[0].jobs] == ["b", "c"]


def test_splitting_and_closing_a_station_undo_each_other():
    now = evaluate(CHAIN.with_line(replace(CHAIN.lines[0], together=())), CHAIN.balance)
    split = restaffing.split_station(now, now.stations[0])
    assert (split.valid, split.figures.stations, split.figures.positions) == (True, 3, 3)
    closed = restaffing.close_stations(split, {split.stations[1].number})
    assert (closed.valid, closed.figures.stations, closed.figures.positions) == (True, 2, 2)


@pytest.mark.parametrize("seed", range(30))
def test_no_change_by_hand_loses_a_task(seed):
    own = random_project(seed, 8, rules=False)
    now = planner.solve(own, method="rules", parameters={"tries": 1}, effort=1).evaluation
    keys = list(now.timing.jobs)
    outcomes = [rearranging.move_task(now, key, station) for key in keys for station in now.stations]
    outcomes += [rearranging.swap_tasks(now, keys[0], key) for key in keys[1:]] + [
        rearranging.open_station(now, key) for key in keys
    ]
    for after in outcomes:
        assert not {violation.rule for violation in after.violations} & {"assignment", "workplace"}
    assert any(rearranging.open_station(now, key).valid for key in keys)


SEWING = evaluate(
    project(line(10, task("a", 4), task("b", 18, "a", max_copies=3), task("c", 5, "b"), task("d", 4, "c"))),
    balance("I a 1 1", "I b 2 2", "I c 2 2", "I d 3 3").with_copies({2: 3}),
)
LIFT = evaluate(
    project(
        line(10, task("a", 2), task("b", 2), task("x", 3), task("y", 3), task("c", 2), simultaneous=(("x", "y"),)),
        layout="two-sided",
    ),
    balance("I a 1 1 L", "I x 1 1 L", "I y 2 1 R", "I b 2 1 R", "I c 3 2 L"),
)


def copies_of(now):
    return [station.copies for station in now.stations]


def test_copies_go_with_the_task_that_allowed_them():
    after = rearranging.move_task(SEWING, TaskKey("I", "b"), SEWING.stations[0])
    assert (copies_of(after), after.balance.stations) == ([1, 1, 1], ())
    deleted = edits.delete_tasks(replace(SEWING.project, balance=SEWING.balance), "I", {"b", "c"}, keep_order=True)
    assert deleted.balance.stations == ()


def test_each_half_of_a_split_station_has_the_copies_that_it_needs():
    after = restaffing.split_station(SEWING, SEWING.stations[1])
    assert (after.valid, copies_of(after)) == (True, [1, 2, 1, 1])


def test_the_heir_of_a_closed_station_gets_the_copies_that_it_needs():
    after = restaffing.close_stations(SEWING, {2})
    assert after.valid
    assert {setup.station for setup in after.balance.stations} <= after.timing.by_number.keys()


def test_a_crew_changes_its_copies_as_one_and_a_newcomer_has_them_too():
    roomy = allowances.with_room(allowances.with_copies_anywhere(LIFT.project, 2), "I", 2)
    doubled = restaffing.set_copies(evaluate(roomy, LIFT.balance), LIFT.stations[0], 2)
    assert (doubled.valid, copies_of(doubled)) == (True, [2, 2, 1])
    joined = rearranging.open_station(doubled, TaskKey("I", "a"))
    assert (joined.valid, joined.figures.positions, copies_of(joined)) == (True, 2, [2, 2, 2, 1])


def test_a_further_operator_takes_the_tasks_that_end_the_work_soonest():
    busy = project(line(10, task("a", 5), task("b", 5, "a"), task("c", 4), task("d", 5), operators_per_workplace=2))
    now = evaluate(busy, balance("I a 1 1", "I b 1 1", "I c 1 1", "I d 1 1"))
    after = restaffing.add_operator(now, now.stations[0])
    assert (after.valid, after.figures.stations, after.figures.positions) == (True, 2, 1)
    assert all(v.inserted or v.position == 2 for v in rearranging.vacancies(after, TaskKey("I", "c")))


def test_tasks_that_start_together_stay_so_through_every_change_by_hand():
    keys = list(LIFT.timing.jobs)
    outcomes = [
        rearranging.move_task(LIFT, key, station, turn)
        for key in keys
        for station in LIFT.stations
        for turn in (None, 0, 1)
    ]
    outcomes += [rearranging.swap_tasks(LIFT, one, other) for one in keys for other in keys if one < other]
    outcomes += [rearranging.open_station(LIFT, k, [own]) for k in keys for own in rearranging.vacancies(LIFT, k)]
    outcomes += [restaffing.split_station(LIFT, station) for station in LIFT.stations[:2]]
    outcomes += [restaffing.close_stations(LIFT, {1, 2})]
    assert [v.message for after in outcomes for v in after.violations if v.rule != "cycle_time"] == []


def test_easing_a_burden_breaks_no_new_rule():
    tasks = [task(name, 1, burdens={"strain": Decimal(3)}) for name in "abc"]
    strained = project(line(9, *tasks), station_limits={"strain": Decimal(4)})
    now = evaluate(strained, balance("I a 1 1", "I b 1 1", "I c 1 1"))
    eased = rearranging.open_station(now, TaskKey("I", "c"))
    assert (len(rearranging.new_violations(now, eased)), len(rearranging.new_violations(eased, now))) == (0, 1)


def test_lists_that_share_a_task_become_one_and_sides_decide_the_room():
    own = allowances.starting_together(LIFT.project.lines[0], ["y", "c"])
    assert own.simultaneous == (("x", "y", "c"),)
    assert [allowances.room_needed(LIFT.project, own, ids) for ids in ("xy", "xyc")] == [1, 2]
    left = replace(own, tasks=tuple(replace(t, side="L") for t in own.tasks))
    assert allowances.room_needed(LIFT.project, left, "xy") == 2


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("second", [0, 1])
def test_lines_that_are_put_side_by_side_keep_their_stations_apart(first, second):
    one, other = (project(line(4, task("a", 4)), balance=balance(f"I a {n} 1")) for n in (first, second))
    joined = side_by_side(one, other)
    assert (planner.check(joined), joined.balance.operators) == ([], 2)


def test_a_split_together_list_is_reported_by_the_plants_station_names():
    split = balance("I a 1 1", "I b 2 2", "I c 2 2").with_names({1: "OP10", 2: "OP20"})
    [violation] = planner.check(replace(CHAIN, balance=split))
    assert violation.message.endswith("but are at stations OP10 and OP20.")

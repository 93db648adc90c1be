"""Rules 9 to 13 in the checker, on cases worked out by hand."""

from decimal import Decimal

import pytest

from planner.model import cures
from planner.model.errors import InputError
from planner.model.evaluation import at_shortest_cycle, evaluate
from planner.model.project import Alternative, Equipment, Model, Resources, replace
from planner.model.readiness import too_long
from planner.model.regrouping import split_task
from planner.model.simultaneous import gathered
from planner.model.validation import validate
from tests.projects import balance, line, project, task


def broken(own, plan):
    return [(violation.rule, violation.amount) for violation in evaluate(own, plan).violations]


def test_copies_pool_their_cycles_and_count_everywhere():
    sew = task("sew", None, alternatives=(Alternative(Decimal(25), "machine", True),), max_copies=3)
    resources = Resources(Decimal(100), Decimal(10), equipment=(Equipment("machine", Decimal(1)),))
    own, plan = project(line(10, sew), resources=resources), balance("I sew 1 1")
    plan = replace(plan, assignments=(replace(plan.assignments[0], equipment="machine", assistant=True),))
    figures = evaluate(own, plan.with_copies({1: 3})).figures
    assert (figures.stations, figures.assistants, figures.cost, figures.slack) == (3, 3, 333, 5)
    assert figures.efficiency == pytest.approx(25 / 30)
    assert [broken(own, plan.with_copies({1: k})) for k in (2, 3, 4)] == [[("cycle_time", 5)], [], [("copies", 1)]]
    assert at_shortest_cycle(own, plan.with_copies({1: 3})).cycle_times == {"I": Decimal("8.3334")}


def test_a_crew_has_equal_copies_and_one_task_may_allow_them():
    own = project(line(10, task("a", 15, max_copies=2), task("b", 15)), layout="two-sided")
    mated = balance("I a 1 1 L", "I b 2 1 R")
    assert broken(own, mated.with_copies({1: 2, 2: 2})) == []
    assert ("copies", 1) in broken(own, mated.with_copies({1: 2}))
    assert broken(own, balance("I a 1 1 L", "I b 2 2 R").with_copies({1: 2, 2: 2})) == [("copies", 1)]


def test_operators_at_one_workplace_wait_for_each_other():
    tasks = task("a", 6), task("b", 5, "a"), task("c", 1)
    own = project(line(10, *tasks, operators_per_workplace=2))
    assert broken(own, balance("I a 1 1", "I b 2 1", "I c 1 1")) == [("cycle_time", 1)]
    assert ("station", 1) in broken(own, balance("I a 1 1", "I b 2 1", "I c 3 1"))


def lifting():
    tasks = task("a", 4), task("up", 2), task("hold", 5), task("z", 1)
    return project(line(10, *tasks, operators_per_workplace=2, simultaneous=(("up", "hold"),)))


def test_simultaneous_tasks_start_when_the_later_can():
    slot = evaluate(lifting(), balance("I a 1 1", "I hold 2 1", "I up 1 1", "I z 1 1")).timing.timeline()["I", "hold"]
    assert (slot.start, slot.wait, slot.waits_for) == (0.4, 0.4, ("I", "a"))


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (("I a 1 1", "I up 1 1", "I hold 2 2", "I z 1 1"), "not on one workpiece"),
        (("I a 1 1", "I up 2 1", "I hold 2 1", "I z 1 1"), "an operator of their own"),
        (("I a 1 1", "I up 1 1", "I z 1 1", "I hold 2 1"), "next to each other"),
    ],
)
def test_what_keeps_tasks_from_starting_together(rows, fault):
    (violation,) = evaluate(lifting(), balance(*rows)).violations
    assert (violation.rule, violation.tasks) == ("simultaneous", (("I", "up"), ("I", "hold")))
    assert fault in violation.message


def test_gathering_and_splitting_keep_a_list_side_by_side():
    torn = balance("I hold 2 1", "I a 1 1", "I up 1 1", "I z 1 1")
    mended = replace(torn, assignments=gathered(lifting(), torn.assignments))
    assert [a.task for a in mended.assignments] == ["a", "hold", "up", "z"]
    split, _ = split_task(replace(lifting(), balance=mended), mended.assignments[1].key, Decimal(3))
    assert broken(split, split.balance) == []


@pytest.mark.parametrize(
    ("lists", "fault"),
    [((("a", "c"),), "must be done before"), ((("a", "d"),), "share the group cab"), ((("b", "d"), ("c", "d")), "2 ")],
)
def test_lists_that_can_never_start_together_are_bad_input(lists, fault):
    tasks = task("a", 1, groups=("cab",)), task("b", 1, "a"), task("c", 1, "b"), task("d", 1, groups=("cab",))
    with pytest.raises(InputError, match=fault):
        validate(project(line(10, *tasks, simultaneous=lists)))


def test_a_walk_counts_like_a_task_of_the_line_walked_to():
    own = project(line(10, task("a", 2)), line(20, task("b", 4), name="II"), walking_time=Decimal(1))
    timing = evaluate(own, balance("I a 1 1", "II b 1 1")).timing
    slot = timing.timeline()["II", "b"]
    assert (slot.walk, slot.start, slot.wait, slot.walk_back) == (0.05, 0.25, 0, 0.1)
    assert timing.finish(timing.stations[0]) == 0.55


def test_a_walk_overlaps_a_wait_and_whoever_returns_walks_back_no_more():
    first = line(10, task("a", 1), task("z", 1))
    second = line(10, task("p", {"A": 5, "B": 1}), task("q", 1, "p"), name="II", models=(Model("A"), Model("B")))
    own = project(first, second, layout="two-sided", walking_time=Decimal(2))
    timing = evaluate(own, balance("I a 1 1 R", "II p 2 1 R", "II q 1 1 L", "I z 1 1 R")).timing
    assert timing.finish(timing.by_number[1]) == 0.9
    assert timing.timeline({"II": "B"})["I", "z"].end == 0.7


def test_a_limit_holds_whatever_the_copies():
    tasks = (task(name, 6, burdens={"strain": Decimal("3.5"), "noise": Decimal(99)}) for name in "ab")
    own = project(line(10, *tasks, max_copies=2), station_limits={"strain": Decimal(6)})
    assert broken(own, balance("I a 1 1", "I b 1 1").with_copies({1: 2})) == [("station_limit", 1)]


@pytest.mark.parametrize("cure", [cures.with_copies_allowed, cures.with_tasks_split, cures.with_cycle_raised])
def test_each_cure_lets_every_long_task_fit(cure):
    own = project(line(10, task("7", "28.5", name="Hem"), task("8", 11, "7")))
    assert "duplicate its station" in too_long(own)
    assert cures.cycles_needed(validate(cure(own))) == {}


def test_a_split_gives_equal_parts_in_a_row():
    parts = cures.with_tasks_split(project(line(10, task("7", 27, name="Hem")))).lines[0].tasks
    assert [(t.id, t.name, t.time, t.predecessors) for t in parts] == [
        ("7", "Hem (1)", 9, ()),
        ("7b", "Hem (2)", 9, ("7",)),
        ("7c", "Hem (3)", 9, ("7b",)),
    ]

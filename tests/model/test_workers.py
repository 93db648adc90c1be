"""Rule 14 in the checker, on cases worked out by hand."""

from decimal import Decimal

import pytest

from planner.model import edits
from planner.model.errors import InputError
from planner.model.evaluation import evaluate
from planner.model.project import Model, Post, TaskKey, Worker, replace
from planner.model.readiness import too_long
from planner.model.regrouping import merge_tasks, split_task
from planner.model.validation import validate
from planner.model.workers import worker_time
from tests.projects import balance, line, project, task

W1, W2, W3 = Worker("W1"), Worker("W2", Decimal(77)), Worker("W3", Decimal(0))


@pytest.mark.parametrize(
    ("worker", "skills", "time"),
    [
        (W1, {}, 10),
        (W2, {}, Decimal("12.9871")),
        (W2, {"worker_paces": {"W2": Decimal(125)}}, 8),
        (W3, {}, None),
        (W1, {"worker_paces": {"W1": Decimal(0)}}, None),
        (W3, {"worker_times": {"W3": Decimal(7)}, "worker_paces": {"W3": Decimal(50)}}, 7),
    ],
)
def test_an_own_time_comes_before_a_pace_at_the_task_and_that_before_the_general_pace(worker, skills, time):
    assert worker_time(worker, task("a", 10, **skills), Decimal(10)) == time


def test_with_copies_each_task_and_model_takes_its_longest_time():
    times = {"W1": {"A": Decimal(9), "B": Decimal(1)}, "W2": {"A": Decimal(2), "B": Decimal(8)}}
    own = project(
        line(5, task("a", 1, worker_times=times), models=(Model("A"), Model("B")), max_copies=2), workers=(W1, W2)
    )
    timing = evaluate(own, balance("I a 1 1").with_copies({1: 2}).with_workers({1: ("W1", "W2")})).timing
    assert timing.model_times(timing.jobs["I", "a"]) == {"A": 9, "B": 8}


@pytest.mark.parametrize(
    ("workers", "staff", "rule", "message"),
    [
        ((W1, W2), {1: ("W1",)}, "staffing", "Station 2 has no worker."),
        ((W1, W2), {1: ("W1",), 2: ("W1",)}, "staffing", "W1 is in 2 places at once: stations 1 and 2."),
        ((W1, W2), {1: ("W1",), 2: ("W9",)}, "staffing", "Station 2 names W9, who is not listed."),
        ((W1, replace(W2, absent=True)), {1: ("W1",), 2: ("W2",)}, "absent", "W2, of station 2, is absent."),
        ((W1, W3), {1: ("W1",), 2: ("W3",)}, "skill", "W3, of station 2, cannot do task b."),
        (
            (W1, replace(W2, held_at=Post("I", 1))),
            {1: ("W1",), 2: ("W2",)},
            "post",
            "W2 is held at position 1, but is at station 2.",
        ),
    ],
)
def test_each_fault_of_staffing_has_one_violation(workers, staff, rule, message):
    own = project(line(20, task("a", 10), task("b", 10)), workers=workers)
    violations = evaluate(own, balance("I a 1 1", "I b 2 2").with_workers(staff)).violations
    assert [(violation.rule, violation.message) for violation in violations] == [(rule, message)]


def test_a_quick_worker_makes_a_long_task_fit():
    own = project(line(10, task("a", 11)), workers=(W1,))
    assert too_long(own)
    assert not too_long(replace(own, workers=(W1, Worker("W4", Decimal(110)))))


def test_a_time_for_someone_who_is_not_listed_is_bad_input():
    with pytest.raises(InputError, match="task a: there is a time or pace for W9"):
        validate(project(line(10, task("a", 1, worker_paces={"W9": Decimal(90)})), workers=(W1,)))


def test_skills_follow_a_split_and_a_merge():
    a = task("a", 10, worker_times={"W3": Decimal(20)}, worker_paces={"W2": Decimal(50)})
    own = project(line(60, a, task("b", 10, "a", worker_paces={"W2": Decimal(100)})), workers=(W1, W2, W3))
    parts = split_task(own, TaskKey("I", "a"), Decimal(4))[0].lines[0].tasks
    assert [part.worker_times["W3"] for part in parts[:2]] == [8, 12]
    (merged,) = merge_tasks(own, "I", {"a", "b"})[0].lines[0].tasks
    assert [worker_time(worker, merged, merged.time) for worker in own.workers] == [20, 30, None]


def test_a_post_follows_its_line():
    own = project(line(10, task("a", 1)), line(10, name="II"), workers=(replace(W1, held_at=Post("I", 1)),))
    assert validate(edits.rename_line(own, "I", "Main")).workers[0].held_at == Post("Main", 1)
    assert validate(edits.remove_line(own, "I")).workers[0].held_at is None

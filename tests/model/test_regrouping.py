import random
from decimal import Decimal

import pytest

import planner
from planner.model.errors import InputError
from planner.model.project import Alternative, TaskKey, replace
from planner.model.regrouping import longest_time, merge_tasks, split_task
from planner.model.validation import validate
from tests.projects import line, project, task
from tests.random_projects import random_project


def work(own):
    return [
        [sum(times) for times in zip(*(each.model_times(t.ways[0].time) for t in each.tasks), strict=True)]
        for each in own.lines
    ]


@pytest.mark.parametrize("seed", range(30))
def test_a_split_keeps_the_work_and_a_valid_balance_and_merging_takes_it_back(seed, compiled):
    own = random_project(seed, 7, rules=False)
    own = replace(own, balance=planner.solve(own, effort=1).balance)
    key, whole = random.Random(seed).choice([(k, longest_time(own.line(k.line), t)) for k, t in own.tasks()])
    if not whole:
        with pytest.raises(InputError, match="more than 0"):
            split_task(own, key, whole)
        return
    split, second = split_task(own, key, whole / 4)
    assert (work(validate(split)), planner.check(split)) == (work(own), [])
    merged, _ = merge_tasks(split, key.line, {key.task, second.task})
    assert (work(validate(merged)), merged.balance) == (work(own), own.balance)
    assert [(t.id, t.predecessors) for _, t in merged.tasks()] == [(t.id, t.predecessors) for _, t in own.tasks()]


def test_both_parts_keep_the_zoning():
    own = project(line(9, task("a", 4), task("b", 1), task("c", 1), together=(("a", "b"),), apart=(("a", "c"),)))
    split = split_task(own, TaskKey("I", "a"), Decimal(1))[0].lines[0]
    assert (split.together, split.apart) == ((("a", "b", "ab"),), (("a", "c"), ("ab", "c")))


def with_tool(name, tool):
    return task(name, None, alternatives=(Alternative(Decimal(1), tool),))


@pytest.mark.parametrize(
    ("own", "cause"),
    [
        (line(9, task("a", 1), task("x", 1, "a"), task("b", 1, "x")), "task x must be done between"),
        (line(9, task("a", 1, side="L"), task("b", 1, side="R")), "different sides"),
        (line(9, task("a", 1), task("b", 1), apart=(("a", "b"),)), "kept apart"),
        (line(9, with_tool("a", "drill"), with_tool("b", "hoist")), "different equipment"),
    ],
)
def test_a_merge_that_would_break_a_rule_is_refused(own, cause):
    with pytest.raises(InputError, match=cause):
        merge_tasks(project(own), "I", {"a", "b"})

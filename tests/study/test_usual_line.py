from decimal import Decimal

from planner.model.evaluation import evaluate
from planner.model.figures import standard_efficiency
from planner.model.project import Worker, replace
from planner.model.workers import with_absent
from planner.study.absence import changed_posts, covers
from planner.study.usual_line import minding_the_usual_line, missed, usual_balance, usual_line_today
from tests.projects import balance, line, project, task
from tests.study.test_absence import SETTINGS, staffed


def sewing():
    """Two operators at each of two stations, and nobody spare."""
    stored = balance("I a 1 1", "I b 2 2").with_copies({1: 2, 2: 2}).with_workers({1: ("W1", "W2"), 2: ("W3", "W4")})
    workers = tuple(Worker(f"W{n}") for n in range(1, 5))
    return project(replace(line(5, task("a", 10), task("b", 10, "a")), max_copies=2), balance=stored, workers=workers)


def covered(today):
    found = covers(today, SETTINGS)[0].result.evaluation
    return minding_the_usual_line(today, replace(today.with_cycle_times(found.cycle_times), balance=found.balance))


def test_a_cover_sends_nobody_away_whom_the_slower_cycle_could_spare(compiled):
    found = covers(with_absent(sewing(), ["W1"]), SETTINGS)[0].result
    assert (found.status, found.objective, found.evaluation.valid) == ("optimal", 10, True)
    assert changed_posts(found.evaluation) == {}


def test_a_second_cover_keeps_the_first_usual_line(compiled):
    second = covered(with_absent(covered(with_absent(sewing(), ["W1"])), ["W3"]))
    assert usual_balance(second).stations == sewing().balance.stations
    assert [worker.id for worker in missed(second, usual_balance(second))] == ["W1", "W3"]


def test_a_cover_may_bring_back_those_who_return(compiled):
    back = replace(covered(with_absent(sewing(), ["W1"])).with_cycle_times({"I": Decimal(5)}), workers=sewing().workers)
    (cover,) = covers(back, SETTINGS)
    assert (cover.keeps_cycle, changed_posts(cover.result.evaluation)) == (True, {"W1": (None, 1)})


def test_the_usual_line_is_judged_by_todays_tasks(compiled):
    back = replace(covered(with_absent(sewing(), ["W1"])), workers=sewing().workers)
    assert usual_line_today(back, usual_balance(back)).valid
    longer = replace(back, lines=(replace(back.lines[0], tasks=(task("a", 11), task("b", 10, "a"))),))
    assert not usual_line_today(longer, usual_balance(longer)).valid


def test_a_change_with_nobody_absent_keeps_nothing():
    before = staffed()
    after = replace(before, balance=before.balance.with_workers({1: ("W3",)}))
    assert minding_the_usual_line(before, after) == after


def test_efficiency_at_standard_times_does_not_reward_a_slow_worker():
    slow = staffed(75)
    found = evaluate(slow, slow.balance.with_workers({1: ("W3",)}))
    assert (round(found.figures.efficiency, 3), standard_efficiency(found.timing)) == (0.875, 0.75)
    assert standard_efficiency(evaluate(slow, slow.balance).timing) is None

from decimal import Decimal

import pytest

from planner.model.evaluation import evaluate
from planner.model.project import Goal, Resources, replace
from planner.solver.result import Result
from tests.projects import balance, line, project, task


@pytest.mark.parametrize(
    ("goal", "cycle", "unit", "bound", "words"),
    [
        ("stations", "93", "s", "2", "2 operators, proved optimal"),
        ("stations", "93", "s", "1", "2 operators; no balance can beat 1"),
        ("moves", "93", "s", "1", "1 move, proved the fewest"),
        ("moves", "93", "s", "0", "1 move, not proved the fewest"),
        ("cost", "93", "s", "1000", "Cost 2500.5; no balance can beat 1000"),
        ("cycle_time", "93", "s", "88", "93 s; no balance can beat 88 s"),
        ("cycle_time", "93", "", "88", "Cycle time 93; no balance can beat 88"),
        ("cycle_time", "62.4375", "s", "62.4375", "62.4 s, proved optimal"),
        ("cycle_time", "62.4375", "s", "59.999", "62.4 s; no balance can beat 59.99 s"),
        ("cycle_time", "62.4375", "s", "9.999", "62.4 s; no balance can beat 9.99 s"),
        ("cycle_time", "62.4375", "s", "62.41", "62.4375 s; no balance can beat 62.41 s"),
    ],
)
def test_a_verdict_is_in_plain_words_and_never_overstates_a_bound(goal, cycle, unit, bound, words):
    own = project(
        line(cycle, task("a", 1), task("b", 1)),
        time_unit=unit,
        goal=Goal(goal, 2),
        resources=Resources(Decimal("1250.25")),
        balance=balance("I a 1 1", "I b 1 1"),
    )
    found = replace(balance("I a 1 1", "I b 2 2"), cycle_times={"I": Decimal(cycle)})
    assert Result(evaluate(own, found), Decimal(bound)).verdict == words

"""Which arrangement delivers most, and what is said where lines vary differently."""

from decimal import Decimal

import pytest

from planner.model.evaluation import evaluate
from planner.model.project import replace
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.study.compare import Option
from planner.study.deliveries import Delivery, deliveries, delivery_verdict
from planner.study.layout_output import simulate_layouts
from planner.study.simulation import sheets
from planner.study.simulation.advice_sheets import advice_sentences, advice_sheet
from planner.study.simulation.running import Trial, simulate
from planner.study.simulation.steadier import Advice, Gain
from planner.study.simulation.variation import forgotten_lines, usual_variation
from tests.projects import balance, line, project, task
from tests.study.test_simulation import in_a_row
from tests.two_lines import appliances


def delivery(*times, seed=0, **more):
    own = in_a_row(*times, cycle=10, **more)
    return deliveries([[replace(own.project, balance=own.balance)]], Trial(400, seed))[0]


def test_a_difference_within_the_intervals_is_a_tie():
    one, other = (delivery(9, 9, seed=seed, variation=Decimal(30)) for seed in (0, 1))
    assert one.units != other.units
    assert "tie within their 95 % intervals: " in delivery_verdict([("A", one), ("B", other)])
    verdict = delivery_verdict([("A", one), ("B", other), ("C", delivery(6, 6, 6))])
    assert verdict.startswith("“C” delivers most: 2,880 units a shift, with 3 operators.")
    assert "come next, and tie within" in verdict


def test_an_invalid_balance_is_marked_and_one_that_was_not_run_is_left_out():
    named = [("None", Delivery()), ("Over", delivery(12)), ("A", delivery(8)), ("B", delivery(4, 4))]
    assert delivery_verdict(named) == (
        "“A” and “B” tie for the most: 2,880 units a shift, with 1 and 2 operators. "
        "“Over” (NOT valid) comes next: 2,400 units, with 1 operator."
    )
    assert delivery_verdict(named[:2]) == ""


@pytest.mark.usefixtures("compiled")
def test_a_layout_is_not_judged_by_an_unlucky_balance():
    own = project(line(10, task("a", 5), task("b", 5), task("c", 2), task("d", 2), variation=Decimal(30)))
    lopsided = Result(evaluate(own, balance("I a 1 1", "I b 1 1", "I c 2 2", "I d 2 2")), Decimal(2))
    (option,), (found,) = simulate_layouts([Option("Straight", (lopsided,))], own, Settings(0.2), Trial(400))
    steadier = option.results[0].evaluation
    assert (option.status, [steadier.timing.load(station) for station in steadier.stations]) == ("optimal", [0.7, 0.7])
    assert found.units == simulate(steadier, Trial(400)).outputs[0].per_shift


def test_only_a_line_that_says_nothing_of_variation_counts_as_forgotten():
    own = appliances(0, 15)
    exact = tuple(replace(each, variation=Decimal(0)) for each in own.lines[0].tasks)
    assert ([each.id for each in forgotten_lines(own)], usual_variation(own)) == (["Kettle"], 15)
    assert forgotten_lines(own.with_line(replace(own.lines[0], tasks=exact))) == []
    assert forgotten_lines(appliances(0, 0)) == forgotten_lines(appliances(5, 15)) == []


def test_the_notes_name_the_lines():
    own = appliances()
    own = own.with_line(replace(own.lines[1], drift=Decimal(5)))
    notes = " ".join(sheets.notes(simulate(evaluate(own, own.balance), Trial(100))))
    assert "a drift of none on line Kettle and 5 % on line Toaster" in notes
    assert "On lines Kettle and Toaster, task times vary with a standard deviation of 15 %" in notes


def test_a_gain_on_the_second_line_alone_is_reported():
    def run(time):
        own = project(line(10, task("a", 10)), line(10, task("a", time), name="II"))
        return simulate(evaluate(own, balance("I a 1 1", "II a 2 1")), Trial(100, buffer=0))

    gain = Gain(run(10), run(8))
    advice = Advice(gain.before, gain, None, None)
    assert gain.is_clear
    assert advice_sentences(advice)[0].endswith("; it makes 720 more units a shift on line II: 3,600 against 2,880.")
    assert [row[-1] for row in advice_sheet(advice).rows] == ["within chance", "a gain"]

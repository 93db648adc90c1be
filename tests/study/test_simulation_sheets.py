"""What is said of a simulation, a launch sequence and advice."""

from dataclasses import replace
from decimal import Decimal

import pytest

from planner.model.project import Demand, Model
from planner.study.simulation import sheets
from planner.study.simulation.advice_sheets import advice_sentences, advice_sheet
from planner.study.simulation.launching import best_sequence
from planner.study.simulation.running import ASSUMPTIONS, Trial, simulate
from planner.study.simulation.steadier import Advice, Gain
from tests.study.test_simulation import in_a_row


def mixed():
    models = {"models": (Model("A"), Model("B")), "mix": "average", "drift": Decimal(10)}
    return in_a_row({"A": 12, "B": 7}, {"A": 5, "B": 9}, cycle=10, **models)


def test_the_headline_sets_output_against_demand_and_the_cycle_against_paper():
    run = simulate(in_a_row(6, 12, cycle=10, demand=Demand(Decimal(2500), Decimal(480))), Trial(100))
    assert sheets.headline(run) == [
        "The line makes 2,400 units a shift, against a demand of 2500. The chance of meeting it in a shift is 0 %. "
        "Its mean cycle is 12, against 10 on paper. The bottleneck is S2, which holds it up in 100.0 % of cycles."
    ]
    assert sheets.output_sheet(run).rows == [("I", 2400, 2400, 2400, 2500, 0, 12, 10)]
    assert {sheets.NOT_VALID, sheets.NO_VARIATION, ASSUMPTIONS} <= set(sheets.notes(run))
    assert sheets.shares_sheet(run).rows[1] == ("S2", 2, 100, 0, 0, 100)


def test_the_notes_say_how_it_was_run_and_which_shift_is_meant():
    run = simulate(in_a_row(8, 8, cycle=10, variation=Decimal(20)), Trial(200, seed=7, buffer=2))
    assert sheets.notes(run)[:2] == [
        "Unpaced, with 2 buffer places between positions: 200 cycles after a warm-up of 100, with seed 7.",
        "A shift is 480 minutes with no break, since no demand is given.",
    ]
    assert "95 % interval" in sheets.headline(run)[0]


def test_an_order_is_called_proved_only_if_it_is():
    found = best_sequence(mixed(), 4)
    assert [row[:2] for row in sheets.sequence_sheet(found).rows] == [
        ("Best (proved)", 2),
        ("Even spacing", 2),
        ("Batches", 3),
    ]
    unproved = replace(found, proved=False)
    assert "proved" in sheets.sequence_verdict(found)
    assert "proved" not in sheets.sequence_verdict(unproved) + str(sheets.sequence_sheet(unproved).rows)
    assert sheets.launch_sheet(found).rows[:2] == [(1, "A", 1, "S1, at work on unit 1", "S1 by 2"), (2, "B", 0, "", "")]


def test_a_gain_within_chance_is_not_claimed():
    now, lucky, better = (
        simulate(in_a_row(time, time, cycle=10, variation=Decimal(30)), Trial(400, seed))
        for time, seed in ((9, 0), (9, 1), (6, 0))
    )
    advice = Advice(now, None, Gain(now, better), Gain(now, lucky, now.flow.bays[1]))
    same, operator, place, *_ = advice_sentences(advice)
    assert same.startswith("No balance")
    assert "more units a shift" in operator
    assert place.endswith("position 2 brings no gain that can be told from chance.")
    assert [row[-1] for row in advice_sheet(advice).rows] == ["a gain", "within chance"]


@pytest.mark.parametrize("buffer", [0, 1, 5])
@pytest.mark.parametrize("slowest", range(4))
def test_with_buffers_the_slowest_station_is_named_and_the_stops_add_up(slowest, buffer):
    times = [10 if n == slowest else 9 for n in range(4)]
    run = simulate(in_a_row(*times, cycle=10, variation=Decimal(10)), Trial(1000, buffer=buffer))
    assert f"The bottleneck is S{slowest + 1}," in sheets.headline(run)[0]
    assert sum(own.stops for own in run.stations) <= 1 + 1e-9


def test_buffers_too_large_for_the_warm_up_are_noted():
    evaluation = in_a_row(9, 9, cycle=10, variation=Decimal(10))
    runs = (simulate(evaluation, Trial(200, buffer=buffer)) for buffer in (None, 2, 50))
    assert [sheets.UNSETTLED in sheets.notes(run) for run in runs] == [False, False, True]

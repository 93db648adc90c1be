import random
import threading
from decimal import Decimal
from itertools import permutations

import pytest

from planner.model import edits
from planner.model.evaluation import evaluate
from planner.model.project import Model
from planner.study.simulation.launching import best_sequence, with_sequence
from planner.study.simulation.running import Trial, simulate
from tests.projects import balance, line, project, task


def mixed_line(seed, shares, stations, layout="straight"):
    """Each station is busy for about the cycle on average. On a U each has a task on both legs."""
    dice = random.Random(seed)
    models = tuple(Model(chr(65 + m), Decimal(share)) for m, share in enumerate(shares))
    legs = [" front inside", " back inside"] if layout == "u" else [""]
    rows = [(f"{q}{leg[1:2]}", q, leg) for q in range(1, stations + 1) for leg in legs]
    tasks = [task(name, {m.id: dice.randint(12, 26) // len(legs) for m in models}) for name, _, _ in rows]
    own = line(20, *tasks, models=models, mix="average", drift=Decimal(dice.choice([0, 10, 25, 40])))
    return evaluate(project(own, layout=layout), balance(*(f"I {name} {q} {q}{leg}" for name, q, leg in rows)))


def stop_time(evaluation, order):
    """Beat by beat, as the manual words it."""
    own, length = evaluation.project.lines[0], evaluation.figures.positions
    allowed, late, stops = 20 + own.drift / 5, dict.fromkeys(range(1, length + 1), 0), []
    for beat in range(36 * len(order)):
        for a, own_task in zip(evaluation.balance.assignments, own.tasks, strict=True):
            unit = beat - (2 * length - a.position if a.leg == "back" else a.position - 1)
            late[a.position] += own_task.time[order[unit % len(order)]]
        stops.append(max(0, max(late.values()) - allowed))
        late = {q: max(0, finish - 20 - stops[-1]) for q, finish in late.items()}
    return float(sum(stops[24 * len(order) :]) / 12)


@pytest.mark.parametrize("seed", range(16))
def test_short_sequences_agree_with_brute_force(seed):
    shares = [(2, 1), (3, 2, 1), (4, 3, 1), (2, 1, 1, 1)][seed % 4]
    evaluation = mixed_line(seed, shares, 3, "u" if seed % 3 == 0 else "straight")
    found = best_sequence(evaluation, sum(shares), time_limit=60)
    first, *rest = found.batches.models["I"]
    least = min(stop_time(evaluation, (first, *order)) for order in set(permutations(rest)))
    assert (found.proved, found.best.stop_time) == (True, pytest.approx(least, abs=1e-3))
    for launch in (found.best, found.even, found.batches):
        assert launch.stop_time == pytest.approx(stop_time(evaluation, launch.models["I"]), abs=1e-3)


def test_ties_go_to_even_spacing():
    models = Model("A", Decimal(2)), Model("B")
    evaluation = evaluate(project(line(10, task("a", {"A": 9, "B": 5}), models=models)), balance("I a 1 1"))
    assert ["".join(best_sequence(evaluation, n).best.models["I"]) for n in (6, 7, 60)] == [
        "ABAABA",
        "ABAAABA",
        "ABA" * 20,
    ]


def test_a_long_sequence_beats_even_spacing_and_keeps_the_shares():
    evaluation, stop, rounds = mixed_line(1, (5, 3, 2, 2), 8), threading.Event(), iter(range(20))
    found = best_sequence(
        evaluation, 60, time_limit=60, stop=stop, on_progress=lambda _: next(rounds, None) is None and stop.set()
    )
    assert found.best.stop_time < found.even.stop_time
    assert sorted(found.best.models["I"]) == found.batches.models["I"]
    assert found.best.stop_time == pytest.approx(stop_time(evaluation, found.best.models["I"]), abs=1e-3)


def test_lateness_is_by_the_unit_that_causes_it():
    models = Model("A"), Model("B", Decimal(2))
    own = line(10, task("a", 5), task("b", {"A": 13, "B": 8}), models=models, mix="average", drift=Decimal(50))
    launch = best_sequence(evaluate(project(own), balance("I a 1 1", "I b 2 2")), 3).best
    assert (launch.models["I"], launch.stop_time) == (["B", "A", "B"], 0)
    assert launch.lateness.tolist() == [[0, 0, 0], pytest.approx([0, 3, 1])]


def test_the_simulation_uses_the_stored_sequence_or_else_the_best():
    evaluation = mixed_line(3, (2, 2, 1), 4)
    found = best_sequence(evaluation, 5)
    assert found.best.stop_time < found.batches.stop_time
    for own, launch in (
        (evaluation.project, found.best),
        (with_sequence(evaluation.project, found.batches), found.batches),
    ):
        run = simulate(evaluate(own, evaluation.balance), Trial(1000))
        assert run.outputs[0].cycle_time.mean == pytest.approx(20 + launch.stop_time / 5)


def test_a_stored_sequence_follows_a_new_name_and_goes_with_new_shares():
    evaluation = mixed_line(0, (2, 1), 1)
    own = with_sequence(evaluation.project, best_sequence(evaluation, 3).batches)
    renamed = edits.set_models(own, "I", (Model("X", Decimal(2)), Model("B")), {"A": "X", "B": "B"})
    assert renamed.lines[0].sequence == ("X", "X", "B")
    assert edits.set_models(own, "I", (Model("A"), Model("B")), {"A": "A", "B": "B"}).lines[0].sequence == ()

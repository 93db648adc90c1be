"""The floor at each moment, against the film that it comes from."""

from collections import Counter
from decimal import Decimal

import numpy as np
import pytest

from planner.model.evaluation import evaluate
from planner.model.project import Model, replace
from planner.study.simulation.playback import GLIDE, Place, Playback
from planner.study.simulation.running import Trial, simulate
from planner.study.simulation.sheets import SHARES
from tests.projects import balance, line, project, task
from tests.reports import manned
from tests.study.test_simulation import in_a_row


def varied(evaluation, drift=10):
    lines = tuple(replace(own, variation=Decimal(35), drift=Decimal(drift)) for own in evaluation.project.lines)
    return evaluate(replace(evaluation.project, lines=lines), evaluation.balance)


def with_gaps():
    """Two models on a U, whose workpieces pass empty positions on both legs."""
    tasks = task("a", {"A": 6, "B": 3}), task("b", 8, "a"), task("c", 4, "b")
    own = project(line(10, *tasks, models=(Model("A"), Model("B", Decimal(2)))), layout="u")
    return evaluate(own, balance("I a 1 1 front inside", "I b 2 3 front inside", "I c 1 1 back inside"))


@pytest.mark.parametrize("buffer", [None, 0, 3])
@pytest.mark.parametrize("make", [manned.sewing, manned.crossover, manned.lifting, manned.crowded, with_gaps])
def test_every_moment_agrees_with_the_film(make, buffer):
    run = simulate(varied(make()), Trial(240, buffer=buffer))
    playback, flow, seen = Playback(run), run.flow, Counter()
    film, starts = playback.film, playback.film.starts(flow)
    for time in np.random.default_rng(0).uniform(0, playback.duration, 600):
        moment, now = playback.at(time), playback.begin + time
        under_way = np.argwhere((starts <= now) & (now < starts + film.times))
        assert {(flow.jobs[j].key, beat % flow.copies[flow.job_station[j]]) for j, beat in under_way} == {
            (own.job.key, own.copy) for own in moment.operators if own.activity == "working"
        }
        for n, bay in enumerate(flow.bays):
            came = film.arrived[n, : film.left.shape[1] - bay.copies + 1]
            beats = np.flatnonzero((came <= now) & (now < film.left[n, bay.copies - 1 :]))
            models = [own.id for own in flow.project.lines[bay.line].models] or [""]
            here = [own for own in moment.pieces if own.place.bay == n and own.place.ahead is None]
            assert [(own.place.copy, own.model) for own in here] == [
                (beat % bay.copies, models[film.models[n, beat]]) for beat in beats
            ]
            assert 0 <= moment.buffered[n] <= playback.buffers[n]
        if not buffer:
            for index in range(len(flow.project.lines)):
                units = sorted(own.unit for own in moment.pieces if own.line == index)
                assert units == list(range(max(1, units[0]), units[-1] + 1))
        seen.update((own.station.number, own.activity) for own in moment.operators)
    for own in run.stations if not playback.is_start_up else ():
        shares = [seen[own.station.number, name] / 600 / own.station.copies for name in SHARES]
        assert shares == pytest.approx([getattr(own, name) for name in SHARES], abs=0.08)


def test_the_slow_station_holds_the_paced_line_only_while_it_stands():
    playback = Playback(simulate(in_a_row(6, 12, 3, cycle=10), Trial(100)))
    assert [playback.at(time).holders for time in (0.9, 1.1, 1.3)] == [set(), {(2, 0)}, set()]
    assert [own.activity for own in playback.at(1.1).operators] == ["blocked", "working", "blocked"]


def test_the_copy_that_is_late_holds_the_line():
    playback = Playback(simulate(varied(manned.sewing(), drift=0), Trial(240)))
    moments = [playback.at(time) for time in np.linspace(0, 100, 500)]
    held = [own for at in moments for own in at.operators if (own.station.number, own.copy) in at.holders]
    assert {own.copy for own in held} == {0, 1, 2}
    assert {own.activity for own in held} == {"working"}


def test_the_buffer_fills_before_the_bottleneck_and_empties_after_it():
    moment = Playback(simulate(in_a_row(6, 12, 3, cycle=10), Trial(100, buffer=4))).at(10.6)
    assert (moment.buffered, moment.holders) == ([0, 4, 0], {(2, 0)})


def test_workpieces_glide_through_empty_positions_and_round_the_bend():
    playback = Playback(simulate(with_gaps(), Trial(100)))
    unit = max(own.unit for own in playback.at(0.5).pieces)
    way = [next(own for own in playback.at(beat + 0.5).pieces if own.unit == unit) for beat in range(6)]
    assert [playback.stands_at(own.place)[::2] for own in way] == [
        *((position, "front") for position in (1, 2, 3)),
        *((position, "back") for position in (3, 2, 1)),
    ]
    moving = next(own for own in playback.at(1 + GLIDE / 2).pieces if own.unit == unit)
    assert (moving.came_from, moving.moved) == (Place(0), pytest.approx(0.5))


@pytest.mark.parametrize("trial", [Trial(2), Trial(3000, buffer=1000)])
def test_a_film_with_no_common_moment_gives_way_to_the_start_up(trial):
    playback = Playback(simulate(in_a_row(2, 10, cycle=10), trial))
    assert playback.is_start_up
    assert playback.duration > 20
    assert [len(playback.at(time).operators) for time in (-1, playback.duration, 1e9)] == [2, 2, 2]

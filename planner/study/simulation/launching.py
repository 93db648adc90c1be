"""The launch sequence: the best for so many units, and the one that a simulation uses."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.model.limits import MAX_UNITS
from planner.model.project import Project, replace
from planner.study.simulation.flow import Floats, Flow, Ints
from planner.study.simulation.sequence_search import SequenceSearch
from planner.study.simulation.spacing import counts_of, evenly_spaced, fewest_units, in_batches
from planner.study.simulation.stoppage import Stoppage
from planner.study.simulation.task_times import Sequences

DEFAULT_SECONDS = 4.0
_QUICK_ROUNDS = 12
"""For a simulation's own sequence. They are counted and not timed, so that the run can be repeated."""


@dataclass(frozen=True, eq=False)
class Launch:
    """One order of launch, played at mean task times on the settled paced line. Times are the first line's."""

    name: str
    models: dict[str, list[str]]
    """By line id, for the lines that have models."""
    stop_time: float
    """In one repetition."""
    stops: Floats
    """After each beat. In beat n the line launches unit n."""
    lateness: Floats
    """By station and unit of its first line: how long after the end of its cycle it finishes that unit."""
    causes: list[tuple[int, int]]
    """For each stop, the indices of the station that the line stands for longest, and of the unit that it has."""


@dataclass(frozen=True, eq=False)
class Sequencing:
    evaluation: Evaluation
    units: int
    best: Launch
    even: Launch
    batches: Launch
    proved: bool
    """Whether no order stops the line less."""

    def to_dict(self) -> dict[str, Any]:
        stations = zip(self.evaluation.stations, self.best.lateness.round(4).tolist(), strict=True)
        return {
            "sequence": self.best.models,
            "stop_time": self.best.stop_time,
            "proved": self.proved,
            "units": self.units,
            "even_spacing": {"sequence": self.even.models, "stop_time": self.even.stop_time},
            "batches": {"sequence": self.batches.models, "stop_time": self.batches.stop_time},
            "lateness": [{"station": station.number, "by_unit": own} for station, own in stations],
        }


def best_sequence(
    evaluation: Evaluation,
    units: int,
    *,
    time_limit: float = DEFAULT_SECONDS,
    seed: int = 0,
    stop: threading.Event | None = None,
    on_progress: Callable[[float], None] = lambda share: None,
) -> Sequencing:
    """When stopped or out of time it gives the best so far, which is never worse than even spacing or batches."""
    if not 1 <= units <= MAX_UNITS:
        raise InputError(f"the number of units is {units}; it must be from 1 to {MAX_UNITS:,}")
    if not 0 < time_limit < math.inf:
        raise InputError("the time limit must be a number of seconds above 0")
    began, flow = time.monotonic(), Flow(evaluation)
    counts = [counts_of(line, units) for line in flow.project.lines]
    search = SequenceSearch(Stoppage(flow), counts, seed)

    def goes_on() -> bool:
        on_progress(min(1.0, share := (time.monotonic() - began) / time_limit))
        return share < 1 and not (stop and stop.is_set())

    search.run(goes_on)
    whole = Stoppage(flow, every_crew=True)
    best = _launch(whole, "Best found", search.best)
    even, batches = (
        _launch(whole, name, np.array([order(own) for own in counts]))
        for name, order in (("Even spacing", evenly_spaced), ("Batches", in_batches))
    )
    return Sequencing(evaluation, units, best, even, batches, search.proved)


def _launch(stoppage: Stoppage, name: str, order: Ints) -> Launch:
    flow = stoppage.flow
    total, state = stoppage.settled(order[:, None])
    _, stops, lateness = stoppage.states(order[:, None], state)
    delays = flow.delays([bay.gap for bay in flow.bays])
    lags = [
        int(delays[min(flow.bay_index[job.workpiece] for job in own.jobs)]) + own.copies - 1 for own in flow.stations
    ]
    latest = (lateness - flow.drift[:, None]).argmax(axis=0).tolist()
    causes = [(station, (beat - lags[station]) % len(stops)) for beat, station in enumerate(latest)]
    for row, lag in zip(lateness, lags, strict=True):
        row[:] = np.roll(row, -lag)
    lines, cycle = flow.project.lines, float(next(iter(flow.evaluation.cycle_times.values())))
    models = {line.id: [line.models[m].id for m in own] for line, own in zip(lines, order, strict=True) if line.models}
    return Launch(name, models, round(float(total[0]) * cycle, 4), stops * cycle, lateness * cycle, causes)


def with_sequence(project: Project, launch: Launch) -> Project:
    return replace(
        project, lines=tuple(replace(own, sequence=tuple(launch.models.get(own.id, ()))) for own in project.lines)
    )


def launch_sequences(flow: Flow, stop: threading.Event) -> Sequences:
    """The project's own. Where it has none, a good one of the fewest units that hold the shares."""
    lines = flow.project.lines
    stored = [[[model.id for model in line.models].index(name) for name in line.sequence] for line in lines]
    missing = [line for line, own in zip(lines, stored, strict=True) if not own]
    counts = [counts_of(line, fewest_units(missing)) for line in lines]
    if any(stored) or all(len(line.models) < 2 for line in lines):
        return [own or evenly_spaced(wanted) for own, wanted in zip(stored, counts, strict=True)]
    search, rounds = SequenceSearch(Stoppage(flow), counts, 0), count()
    search.run(lambda: next(rounds) < _QUICK_ROUNDS and not stop.is_set())
    found: Sequences = search.best.tolist()
    return found

"""The way in to a simulation."""

import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.model.limits import MAX_BUFFER
from planner.model.project import Project
from planner.study.simulation.flow import Floats, Flow
from planner.study.simulation.launching import launch_sequences
from planner.study.simulation.output import BATCHES, Output, output_of
from planner.study.simulation.paced import PacedLine
from planner.study.simulation.shares import StationShares, Tally
from planner.study.simulation.stretch import Stretch
from planner.study.simulation.task_times import Sequences, TaskTimes, models_at
from planner.study.simulation.unpaced import UnpacedLine

ASSUMPTIONS = (
    "It assumes that there are no breakdowns, that parts never run short, and that one task's time does not affect "
    "another's."
)
FEWEST_CYCLES, MOST_CYCLES = 2, 10_000_000
_CELLS = 1_000_000
_MOST_BEATS = 5000
"""The most jobs times beats, and the most beats, in one stretch. They bound the memory, and the wait for a stop."""
_FILM_BEATS = 240
Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Trial:
    """How to run a line."""

    cycles: int = 10_000
    """After the warm-up. They are rounded to whole batches, of whole sequences where the run is long enough."""
    seed: int = 0
    buffer: int | None = None
    """The places between neighbouring positions; None for a paced line."""
    extra_places: tuple[int, ...] = ()
    """The bays that have one more place before them."""
    stop: threading.Event = field(default_factory=threading.Event, compare=False)

    def on(self, project: Project) -> "Trial":
        """Paced or with buffers, as the project says."""
        return replace(self, buffer=project.buffer)


@dataclass(frozen=True, eq=False)
class Simulation:
    flow: Flow
    trial: Trial
    cycles: int
    """Those that were measured."""
    warm_up: int
    sequences: Sequences
    outputs: tuple[Output, ...]
    """For each line that has tasks."""
    stations: tuple[StationShares, ...]
    film: Stretch
    """The first beats after the warm-up, kept for `playback`."""
    varies: bool
    """Whether any task's time does."""

    @property
    def is_settled(self) -> bool:
        """Whether the warm-up was long enough for the buffers."""
        return not (self.trial.buffer and self.varies) or self.warm_up >= _settling(self.flow, self.trial)

    @property
    def reaches_demand(self) -> bool | None:
        """On average, on every line that states one. None if none does."""
        met = [own.per_shift + 1e-7 >= own.line.demand.units for own in self.outputs if own.line.demand]
        return all(met) if met else None

    def bottleneck(self, output: Output) -> StationShares | None:
        """The station that holds that output's line up most often, if any does. Paced lines all stop together."""
        paced, lines = self.trial.buffer is None, self.flow.project.lines
        on_line = (
            own
            for own in self.stations
            if own.stops and (paced or any(lines[place.line] is output.line for place in own.station.workplaces))
        )
        return max(on_line, key=lambda own: (own.stops, own.working), default=None)

    def to_dict(self) -> dict[str, Any]:
        lines = [
            {
                "line": output.line.id,
                "cycle_time": output.cycle_time.mean,
                "interval": list(output.cycle_time.interval),
                "output_per_shift": output.per_shift,
                "output_interval": list(output.per_shift_interval),
                "chance_of_demand": output.chance,
            }
            for output in self.outputs
        ]
        stations = [{**vars(own), "station": own.station.number} for own in self.stations]
        run = {"cycles": self.cycles, "warm_up": self.warm_up, "seed": self.trial.seed, "buffer": self.trial.buffer}
        first = {key: value for key, value in lines[0].items() if key != "line"}
        return {**first, **run, "lines": lines, "stations": stations, "assumptions": ASSUMPTIONS}


class Stopped(Exception):
    """The run was stopped before it had measured enough to say anything."""


def simulate(
    evaluation: Evaluation,
    trial: Trial,
    on_progress: Progress = lambda done, total: None,
    *,
    sequences: Sequences | None = None,
    with_stations: bool = True,
) -> Simulation:
    """A run that is stopped reports on the batches that it has finished."""
    _check(trial)
    flow = Flow(evaluation)
    sequences = sequences or launch_sequences(flow, trial.stop)
    line = PacedLine(flow) if trial.buffer is None else UnpacedLine(flow, trial.buffer, trial.extra_places)
    times, tally = TaskTimes(flow, trial.seed), Tally(flow, paced=trial.buffer is None)
    batch, batches = _batches(flow, sequences, trial.cycles)
    warm_up = _warm_up(flow, trial)
    total, last_bays = warm_up + batch * batches, flow.last_bays()
    moments: list[Floats] = []
    film = None
    for beats in _stretches(warm_up, total, max(_FILM_BEATS, min(_MOST_BEATS, _CELLS // len(flow.jobs)))):
        if trial.stop.is_set():
            break
        models = models_at(flow, sequences, line.delays, np.array(beats))
        stretch = line.run(models, times.draw(models))
        left = stretch.left[list(last_bays.values())]
        moments = [left[:, -1:]] if beats.start < warm_up else [*moments, left]
        if beats.start >= warm_up:
            film = film or stretch
            if with_stations:
                tally.add(stretch)
        on_progress(beats.stop, total)
    measured = sum(part.shape[1] for part in moments) - 1
    if film is None or measured < 2 * batch:
        raise Stopped
    project, outputs = evaluation.project, []
    for index, row in zip(last_bays, np.hstack(moments), strict=True):
        own = project.lines[index]
        outputs.append(output_of(own, project.time_unit, row * float(evaluation.cycle_times[own.id]), batch))
    return Simulation(flow, trial, measured, warm_up, sequences, tuple(outputs), tally.shares(), film, times.vary)


def _check(trial: Trial) -> None:
    if not FEWEST_CYCLES <= trial.cycles <= MOST_CYCLES:
        raise InputError(f"the number of cycles is {trial.cycles}; it must be from {FEWEST_CYCLES} to {MOST_CYCLES:,}")
    if not 0 <= (trial.buffer or 0) <= MAX_BUFFER:
        raise InputError(f"the buffer is {trial.buffer}; it must be from 0 to {MAX_BUFFER:,} places")


def _batches(flow: Flow, sequences: Sequences, cycles: int) -> tuple[int, int]:
    """Their length and number. Whole repetitions of the sequences keep the mix out of the interval."""
    batches = min(BATCHES, cycles)
    length, period = cycles // batches, math.lcm(*map(len, sequences), *flow.copies.tolist())
    if period <= length:
        return round(length / period) * period, batches
    return (period, cycles // period) if 2 * period <= cycles else (length, batches)


def _settling(flow: Flow, trial: Trial) -> int:
    """The beats that buffers need to fill or drain. Between equal stations that takes the square of their size."""
    return 5 * len(flow.bays) * (1 + (trial.buffer or 0)) ** 2


def _warm_up(flow: Flow, trial: Trial) -> int:
    return max(100, trial.cycles // 10, min(trial.cycles, _settling(flow, trial)))


def _stretches(warm_up: int, total: int, longest: int) -> Iterator[range]:
    film_ends = min(total, warm_up + _FILM_BEATS)
    for first, last in ((0, warm_up), (warm_up, film_ends), (film_ends, total)):
        yield from (range(beat, min(last, beat + longest)) for beat in range(first, last, longest))

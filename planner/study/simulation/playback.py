"""The floor at any moment of a simulation's film: `Playback(simulation).at(time)`, in cycles up to its `duration`."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from planner.model.stations import Job, Station, Workpiece
from planner.study.simulation.flow import Flow
from planner.study.simulation.paced import PacedLine
from planner.study.simulation.running import Simulation
from planner.study.simulation.stretch import Stretch
from planner.study.simulation.task_times import TaskTimes, models_at
from planner.study.simulation.unpaced import UnpacedLine

Activity = Literal["working", "walking", "waiting", "blocked", "starved"]
GLIDE = 0.15
"""A move takes no time. So that the eye can follow, it is shown for this long after it has happened."""
_SHORTEST, _OWN_BEATS = 20, 240
"""A film shorter than the first, in cycles, is replaced by so many beats from the start of the run."""


class Place(NamedTuple):
    bay: int
    copy: int = 0
    ahead: int | None = None
    """For a workpiece that waits before the bay: how many are ahead of it."""


class Piece(NamedTuple):
    line: int
    unit: int
    """Counted so that unit 1 opens a repetition of the launch sequence."""
    model: str
    """Empty on a line with no models."""
    place: Place
    moved: float
    """The share of its glide to that place that is done; 1 at rest."""
    came_from: Place | None
    """None at rest, and for one that enters the line."""


class Doing(NamedTuple):
    station: Station
    copy: int
    activity: Activity
    job: Job
    """The one at hand, or else the next. It names the workplace."""
    done: float
    """The share of that job that is done."""


@dataclass(frozen=True)
class Moment:
    pieces: list[Piece]
    """Of those in a buffer, only the first and the last."""
    buffered: list[int]
    """By bay, how many wait before it, beyond those in empty positions."""
    operators: list[Doing]
    holders: set[tuple[int, int]]
    """The station's number and the copy of each operator who holds the line."""


class Playback:
    def __init__(self, simulation: Simulation) -> None:
        flow, trial = simulation.flow, simulation.trial
        self.flow, self._sequences, self._paced = flow, simulation.sequences, trial.buffer is None
        line = PacedLine(flow) if trial.buffer is None else UnpacedLine(flow, trial.buffer, trial.extra_places)
        self.buffers = [
            0 if bay.upstream is None else (bay.gap + 1) * (trial.buffer or 0) + (n in trial.extra_places)
            for n, bay in enumerate(flow.bays)
        ]
        """By bay, the places before it."""
        film, first = simulation.film, simulation.warm_up
        begin, end = _filmed_everywhere(flow, film)
        self.is_start_up = end - begin < _SHORTEST
        """Long buffers, or lines that run apart, can put the bays so far out of step that the film's beats share no
        moment. Then the run's opening is played instead, where all are still in step."""
        if self.is_start_up:
            models = models_at(flow, self._sequences, line.delays, np.arange(_OWN_BEATS + 2 * flow.copies.max()))
            film, first = line.run(models, TaskTimes(flow, trial.seed).draw(models)), 0
            begin, end = _filmed_everywhere(flow, film)
        self.film, self.begin, self.duration = film, begin, max(0.0, end - begin)
        """`begin` is the film's own time at our time 0."""
        self._starts = film.starts(flow)
        self._ends, self._free = self._starts + film.times, film.idle_from(flow, self._starts)
        self._arrived, self._left, self._ready = film.arrived.tolist(), film.left.tolist(), film.ready.tolist()
        self._jobs: list[list[int]] = [[] for _ in flow.stations]
        for job, station in enumerate(flow.job_station.tolist()):
            self._jobs[station].append(job)
        self._units = self._first_units((first - line.delays).tolist())

    def _first_units(self, launched: list[int]) -> list[int]:
        """By bay, the unit that comes in the film's first beat. Whole repetitions are dropped to keep numbers short."""
        dropped = {
            line: launched[last] - launched[last] % len(self._sequences[line])
            for line, last in self.flow.last_bays().items()
        }
        return [1 + own - dropped[bay.line] for own, bay in zip(launched, self.flow.bays, strict=True)]

    def at(self, time: float) -> Moment:
        now = self.begin + min(max(time, 0.0), self.duration)
        before, _ = self._places(max(self.begin, now - GLIDE))
        places, buffered = self._places(now)
        pieces = []
        for (line, unit), (place, since) in places.items():
            models, order = self.flow.project.lines[line].models, self._sequences[line]
            model = models[order[(unit - 1) % len(order)]].id if models else ""
            origin = before[line, unit][0] if (line, unit) in before else None
            moved = 1.0 if origin == place else min(1.0, (now - since) / GLIDE)
            pieces.append(Piece(line, unit, model, place, moved, origin if moved < 1 else None))
        operators = [
            self._doing(n, copy, now) for n, station in enumerate(self.flow.stations) for copy in range(station.copies)
        ]
        holders = self._stopping(now) if self._paced else self._waited_for(now, operators)
        return Moment(pieces, buffered, operators, holders)

    def made(self, time: float) -> int:
        """The units that have come off all the lines since time 0."""
        ends = (self._left[bay] for bay in self.flow.last_bays().values())
        return sum(bisect_right(left, self.begin + time) - bisect_right(left, self.begin) for left in ends)

    def stands_at(self, place: Place) -> Workpiece | None:
        """The bay's own position, or an empty one before it. None in a buffer."""
        bay, length = self.flow.bays[place.bay], self.flow.evaluation.figures.positions
        if place.ahead is None:
            return bay.workpiece
        if place.ahead >= bay.gap:
            return None
        if bay.leg != "back":
            return bay.position - 1 - place.ahead, bay.line, bay.leg
        position = bay.position + 1 + place.ahead
        return (position, bay.line, "back") if position <= length else (2 * length + 1 - position, bay.line, "front")

    def _counts(self, bay: int, now: float) -> tuple[int, int]:
        """The beats whose workpieces have come to the bay, and those whose workpieces have left it."""
        gone = bisect_right(self._left[bay], now) - self.flow.bays[bay].copies + 1
        return bisect_right(self._arrived[bay], now), gone

    def _places(self, now: float) -> tuple[dict[tuple[int, int], tuple[Place, float]], list[int]]:
        """By line and unit, where it is and since when; and by bay, how many are in its buffer."""
        places, buffered = {}, []
        for n, bay in enumerate(self.flow.bays):
            came, gone = self._counts(n, now)
            for beat in range(gone, came):
                places[bay.line, self._units[n] + beat] = Place(n, beat % bay.copies), self._arrived[n][beat]
            front, count, since = self._units[n] + came, bay.gap, self._arrived[n][came - 1]
            joined = since
            if (up := bay.upstream) is not None:
                sent = self._counts(up, now)[1]
                count, last = self._units[up] + sent - front, sent + self.flow.bays[up].copies - 2
                joined = max(since, self._left[up][last]) if last >= 0 else since
            for ahead in range(min(count - 1, bay.gap + 1)):
                places[bay.line, front + ahead] = Place(n, ahead=ahead), since
            if count:
                places[bay.line, front + count - 1] = Place(n, ahead=count - 1), joined
            buffered.append(max(0, count - bay.gap))
        return places, buffered

    def _doing(self, index: int, copy: int, now: float) -> Doing:
        station, jobs = self.flow.stations[index], self._jobs[index]
        turns = range(copy, len(self._ready[index]), station.copies)
        beat = turns[bisect_right(turns, now, key=self._ready[index].__getitem__) - 1]
        step = bisect_right(jobs, now, key=lambda job: self._ends[job, beat])
        row = jobs[step % len(jobs)]
        job, start = self.flow.jobs[row], self._starts[row, beat]
        if step == len(jobs) or now < self._free[row, beat]:
            return Doing(station, copy, "walking", job, 0.0)
        if now >= start:
            return Doing(station, copy, "working", job, float((now - start) / self.film.times[row, beat]))
        return Doing(station, copy, self._why_idle(int(self.flow.job_bay[row]), beat, now), job, 0.0)

    def _why_idle(self, bay: int, beat: int, now: float) -> Activity:
        """As `shares.Tally` counts it."""
        if now >= self._arrived[bay][beat]:
            return "waiting"
        if now < self.film.held[bay, beat]:
            return "starved" if self._paced else "waiting"
        return "blocked" if now < self.film.freed[bay, beat] else "starved"

    def _stopping(self, now: float) -> set[tuple[int, int]]:
        """Those for whom the paced line stands."""
        beat = bisect_right(self._left[0], now)
        if beat == len(self._left[0]):
            return set()
        late = np.flatnonzero(self.film.holds[:, beat] >= self._left[0][beat] - now)
        return {(own.number, (beat + 1) % own.copies) for own in (self.flow.stations[n] for n in late)}

    def _waited_for(self, now: float, operators: list[Doing]) -> set[tuple[int, int]]:
        """Those at work in a bay that is neither starved nor blocked, while the one ahead is starved or the one
        behind is blocked.
        """
        bays, starved, blocked = self.flow.bays, [], []
        for n, bay in enumerate(bays):
            came, gone = self._counts(n, now)
            starved.append(came - gone < bay.copies)
            following = gone + bay.copies
            blocked.append(following < self.film.held.shape[1] and self.film.held[n, following] <= now)
        links = [(bay.upstream, n) for n, bay in enumerate(bays) if bay.upstream is not None]
        awaited = {up for up, down in links if starved[down]} | {down for up, down in links if blocked[up]}
        holding = {bays[n].workpiece for n in awaited if not (starved[n] or blocked[n])}
        at_work = (own for own in operators if own.activity == "working")
        return {(own.station.number, own.copy) for own in at_work if own.job.workpiece in holding}


def _filmed_everywhere(flow: Flow, film: Stretch) -> tuple[float, float]:
    """From when to when the film knows of every copy of every bay and station."""
    if film.times.shape[1] < 2 * flow.copies.max():
        return 0.0, 0.0
    ready = list(zip(film.ready, flow.copies, strict=True))
    begins = [row[bay.copies - 1] for row, bay in zip(film.arrived, flow.bays, strict=True)]
    begins += [row[:copies].max() for row, copies in ready]
    return float(max(begins)), float(min(film.left[:, -1].min(), *(row[-copies:].min() for row, copies in ready)))

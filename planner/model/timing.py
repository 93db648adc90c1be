"""The timing of a balance: finishes, loads and timelines."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from planner.model.clock import Clock
from planner.model.project import Balance, Project, TaskKey
from planner.model.schedule import Combination, Crew, Slot, crews_of
from planner.model.stations import Job, Station, jobs_of, stations_of


@dataclass(frozen=True)
class Overload:
    """A model that overruns the cycle at a station, on a line held only to its average mix."""

    station: int
    line: str
    model: str
    amount: float
    """In that line's time."""


class Timing:
    """Works for any balance, however broken or incomplete, so that views can always draw one."""

    def __init__(self, project: Project, balance: Balance, cycle_times: Mapping[str, Decimal]) -> None:
        self.project = project
        self.clock = Clock(project, cycle_times)
        self.jobs = jobs_of(project, balance, self.clock)
        self.stations = stations_of(project, self.jobs, balance.setups)
        self.crews = crews_of(self.stations)

    @cached_property
    def latest(self) -> dict[int, tuple[int, Combination]]:
        """By station number: the latest finish in ticks, and the models that cause it."""
        return {n: worst for crew in self.crews for n, worst in self._latest(crew, {}).items()}

    @property
    def span(self) -> int:
        """The cycle, in ticks, that the slowest station needs."""
        return max((-(-self.latest[own.number][0] // own.copies) for own in self.stations), default=0)

    def finish(self, station: Station) -> float:
        """The station's latest finish, with waits and walks, in cycles. It has as many of those as it has copies."""
        return self.latest[station.number][0] / self.clock.cycle

    def slowest_finish(self, station: Station) -> float:
        """`finish` with the slowest models, even on a line that is held only to its average."""
        if all(line.mix == "every" for line in self.project.lines):
            return self.finish(station)
        crew = self.crew_of(station)
        return crew.latest(station.number, [job.ticks for job in crew.jobs])[0] / self.clock.cycle

    def overrun_ticks(self, station: Station) -> int:
        return max(0, self.latest[station.number][0] - station.copies * self.clock.cycle)

    @cached_property
    def walking_ticks(self) -> dict[int, int]:
        """By station number."""
        return {number: ticks for crew in self.crews for number, ticks in crew.walking().items()}

    def crew_of(self, station: Station) -> Crew:
        return next(crew for crew in self.crews if station.number in crew.last)

    @cached_property
    def by_number(self) -> dict[int, Station]:
        return {station.number: station for station in self.stations}

    def station_of(self, job: Job) -> Station:
        return self.by_number[job.assignment.station]

    def model_times(self, job: Job) -> dict[str, Decimal]:
        """The job's time by model id, as it is done."""
        return self.project.lines[job.workplace.line].by_model(job.time)

    def mean_ticks(self, job: Job) -> int:
        return self.clock.mean(job.workplace.line, job.ticks)

    def load_ticks(self, station: Station) -> int:
        return sum(map(self.mean_ticks, station.jobs))

    def load(self, station: Station) -> float:
        """The station's work, with models weighted by share, in cycles."""
        return self.load_ticks(station) / self.clock.cycle

    def load_per_operator(self, station: Station) -> float:
        return self.load(station) / station.copies

    def timeline(self, models: Mapping[str, str] | None = None) -> dict[TaskKey, Slot]:
        """When each task is done, with the given model (by line id) on each line.

        A line not named shows what binds it: at each station, the model that ends latest there, or its average mix.
        """
        chosen = self._model_indices(models or {})
        slots: dict[TaskKey, Slot] = {}
        for crew in self.crews:
            options = self._options(crew, chosen)
            if all(len(times) == 1 for times in options):
                slots.update(crew.slots([times[0] for times in options], self.clock.cycle))
                continue
            latest = self._latest(crew, chosen) if chosen else self.latest
            for station in crew.stations:
                worst = latest[station.number][1]
                times = [own[worst.get(job.workpiece, 0)] for job, own in zip(crew.jobs, options, strict=True)]
                own_slots = crew.slots(times, self.clock.cycle)
                slots.update({job.key: own_slots[job.key] for job in station.jobs})
        return slots

    def binding_models(self, station: Station) -> list[str]:
        """What `timeline` shows at the station when no model is named: model ids, or "mix" for an average."""
        worst, names = self.latest[station.number][1], []
        for job in station.jobs:
            line = self.project.lines[job.workplace.line]
            if len(line.models) > 1:
                names.append("mix" if line.mix == "average" else line.models[worst.get(job.workpiece, 0)].id)
        return list(dict.fromkeys(names))

    @cached_property
    def mean_finishes(self) -> dict[int, int]:
        """By station number: the finish in ticks when every task takes its mean time."""
        finishes: dict[int, int] = {}
        for crew in self.crews:
            finishes.update(crew.finishes([self.mean_ticks(job) for job in crew.jobs]))
        return finishes

    @cached_property
    def overloads(self) -> tuple[Overload, ...]:
        """The worst first."""
        found = []
        for crew in self.crews:
            for index in sorted({job.workplace.line for job in crew.jobs}):
                line = self.project.lines[index]
                for m, model in enumerate(line.models if line.mix == "average" else ()):
                    for station, (finish, _) in self._latest(crew, {index: m}).items():
                        if (over := finish - self.by_number[station].copies * self.clock.cycle) > 0:
                            amount = float(self.clock.in_line_time(index, over))
                            found.append(Overload(station, line.id, model.id, amount))
        return tuple(sorted(found, key=lambda overload: -overload.amount))

    def _model_indices(self, models: Mapping[str, str]) -> dict[int, int]:
        return {
            h: m
            for h, line in enumerate(self.project.lines)
            for m, model in enumerate(line.models)
            if models.get(line.id) == model.id
        }

    def _options(self, crew: Crew, chosen: Mapping[int, int]) -> list[tuple[int, ...]]:
        return [
            (job.ticks[chosen[line]],)
            if (line := job.workplace.line) in chosen
            else self.clock.binding(line, job.ticks)
            for job in crew.jobs
        ]

    def _latest(self, crew: Crew, chosen: Mapping[int, int]) -> dict[int, tuple[int, Combination]]:
        options = self._options(crew, chosen)
        if all(len(times) == 1 for times in options):
            return {n: (end, {}) for n, end in crew.finishes([times[0] for times in options]).items()}
        return {station.number: crew.latest(station.number, options) for station in crew.stations}

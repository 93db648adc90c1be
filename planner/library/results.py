"""What a solve gives a caller, and the project that an argument stands for."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from planner.library.arguments import wrong
from planner.library.drawing import gantt_svg
from planner.library.overrides import Overrides, at_line_cycle_times, with_overrides
from planner.model.continuity import with_balance
from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.model.numbers import plain
from planner.model.project import Project
from planner.model.stations import Station
from planner.sheets.balance_sheets import starts_and_ends
from planner.solver import result

Row = dict[str, Any]
_PLACES = 6


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(result.Result):
    """A balance and how good it is. With no balance, `stations` and `tasks` are empty."""

    _asked: Project

    @cached_property
    def project(self) -> Project:
        """The project as it was solved, with the balance found if there is one."""
        return with_answer(self._asked, self.evaluation) if self.evaluation else self._asked

    @property
    def stations(self) -> list[Row]:
        """Along the line. Times are those of the station's first line, with models weighted by share."""
        return [_station_row(self.evaluation, own) for own in self.evaluation.stations] if self.evaluation else []

    @property
    def tasks(self) -> list[Row]:
        """Station by station, in the order of work."""
        return _task_rows(self.evaluation) if self.evaluation else []

    def __repr__(self) -> str:
        return f"<Result: {self.verdict}>"

    def _repr_svg_(self) -> str | None:
        """For a notebook. Where Qt cannot draw, the notebook shows the verdict alone."""
        try:
            return gantt_svg(self.evaluation) if self.evaluation else None
        except InputError:
            return None


def result_for(project: Project, found: result.Result) -> Result:
    return Result(**{field.name: getattr(found, field.name) for field in fields(found)}, _asked=project)


def with_answer(project: Project, found: Evaluation) -> Project:
    """A running line's old balance is kept as the previous one if anything about its stations has changed."""
    old, new = project.balance, found.balance
    changed = old and (found.moves or len(old.assignments) != len(new.assignments) or old.setups != new.setups)
    return with_balance(project, new, old if changed else None)


def project_in(argument: object) -> Project:
    if isinstance(argument, Result):
        if argument.evaluation is None:
            raise InputError(f"the result has no balance. {argument.verdict}")
        return argument.project
    if not isinstance(argument, Project):
        raise wrong("the project", argument, "a result, or what load, from_dict or from_table returns")
    return argument


def balanced(argument: object, overrides: Overrides) -> Project:
    """For a function that takes the stored balance as it is."""
    project = with_overrides(project_in(argument), overrides)
    return project if overrides.get("cycle_time") is None else at_line_cycle_times(project)


def _station_row(evaluation: Evaluation, station: Station) -> Row:
    timing, lines = evaluation.timing, [evaluation.project.lines[place.line].id for place in station.workplaces]
    cycle = evaluation.cycle_times[lines[0]]
    return {
        "station": station.number,
        "name": station.name,
        "position": station.position,
        "kind": station.kind,
        "lines": list(dict.fromkeys(lines)),
        "tasks": [job.task.id for job in station.jobs],
        "copies": station.copies,
        "workers": list(station.workers),
        "load": round(timing.load(station) * float(cycle), _PLACES),
        "finish": round(timing.finish(station) * float(cycle), _PLACES),
        "cycle_time": plain(cycle),
        "utilisation": round(timing.load_per_operator(station), _PLACES),
        "burdens": {name: plain(station.burden(name)) for name in evaluation.project.station_limits},
    }


def _task_rows(evaluation: Evaluation) -> list[Row]:
    timing, times = evaluation.timing, starts_and_ends(evaluation)
    return [
        {
            "line": job.key.line,
            "task": job.key.task,
            "name": job.task.name,
            **{
                key: getattr(job.assignment, key)
                for key in ("station", "position", "leg", "side", "equipment", "assistant")
            },
            "time": round(float(timing.clock.in_line_time(job.workplace.line, timing.mean_ticks(job))), _PLACES),
            "start": times[job.key][0],
            "end": times[job.key][1],
        }
        for station in evaluation.stations
        for job in station.jobs
    ]

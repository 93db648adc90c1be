"""Finds a balance."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Unpack

from planner.library.arguments import COUNT, NUMBER, TEXT, Number, checked, listener, stop_from, warn
from planner.library.long_tasks import as_keyword, refuse_long_tasks
from planner.library.overrides import Overrides, overridden, with_overrides
from planner.library.results import Result, project_in, result_for
from planner.model.project import Project
from planner.solver import result
from planner.solver.control.run import Settings
from planner.solver.solving import solve_with

Solver = Callable[[Project], result.Result]


def solve(
    project: Project | Result,
    time_limit: Number | None = None,
    seed: int = 0,
    method: str = "auto",
    *,
    parameters: Mapping[str, Number | str] | None = None,
    effort: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Result], object] | None = None,
    **overrides: Unpack[Overrides],
) -> Result:
    """Find the best balance within `time_limit` seconds. Raises InputError for a project that can't be solved as given.

    With no time limit, it grows with the project, and a first start waits for the fast search to be compiled.
    `parameters` are those of a paper's method. `effort`, a number of search rounds, replaces the time limit and
    makes the answer repeatable for a seed. Setting `stop` returns the best so far. `on_progress` is called, on a
    solver thread, with each better result. The overrides are the command's flags, such as `cycle_time=7`.
    """
    asked, tell = with_overrides(project_in(project), overrides), listener(on_progress)
    settings = settings_for(time_limit, seed, method, parameters, effort, stop)
    if on_progress:
        settings = replace(settings, on_progress=lambda found: tell(result_for(asked, found)))
    solver = solver_for(settings, timed=time_limit is not None)
    if overrides.get("absent") is None or overrides.get("minimise") or not asks_for_cover(asked):
        return result_for(asked, solver(asked))
    found, note = covered(asked, solver, may_slow_down=overrides.get("cycle_time") is None)
    if note:
        warn(note)
    return result_for(asked, found)


def settings_for(
    time_limit: object,
    seed: object,
    method: object = "auto",
    parameters: object = None,
    effort: object = None,
    stop: object = None,
) -> Settings:
    values = checked("parameters", parameters or {}, (dict[str, Any], "a dict of values by name"))
    return Settings(
        time_limit=Settings.time_limit if time_limit is None else float(checked("time_limit", time_limit, NUMBER)),
        seed=checked("seed", seed, COUNT),
        method=checked("method", method, TEXT),
        parameters={name: str(value) for name, value in values.items()},
        effort=None if effort is None else checked("effort", effort, COUNT),
        stop=stop_from(stop),
    )


def solver_for(settings: Settings, *, timed: bool) -> Solver:
    """Unless the caller has given a time limit, it grows with the project."""

    def solver(project: Project) -> result.Result:
        refuse_long_tasks(project, as_keyword)
        return solve_with(project, settings if timed else settings.sized_for(project))

    return solver


def asks_for_cover(project: Project) -> bool:
    """On a running line with no other question, an absence asks for the least disturbance."""
    is_running = project.balance is not None and not project.balance.draft
    return is_running and project.goal.max_moves is None and project.goal.minimise == "stations"


def covered(project: Project, solver: Solver, *, may_slow_down: bool) -> tuple[result.Result, str]:
    """The fewest moves that keep the cycle time; failing that the shortest cycle, and a note that says so."""
    kept = solver(overridden(project, minimise="moves"))
    if kept.balance or not may_slow_down:
        return kept, ""
    slower = solver(overridden(project, minimise="cycle_time"))
    note = f"At the line's cycle time: {kept.verdict}\nThe shortest cycle was sought instead."
    return slower, note if slower.balance else ""

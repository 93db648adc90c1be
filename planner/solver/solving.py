"""The way in to every method."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace

from planner.model.errors import InputError
from planner.model.project import Project
from planner.model.readiness import require_fitting_tasks, require_solvable, too_long
from planner.model.validation import validate
from planner.solver import cpp_runtime
from planner.solver.control.run import Run, Settings
from planner.solver.methods import method_named
from planner.solver.result import Result


def solve(
    project: Project,
    time_limit: float | None = None,
    seed: int = 0,
    method: str = "auto",
    *,
    parameters: Mapping[str, float | str] | None = None,
    effort: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Result], None] | None = None,
) -> Result:
    """Find the best balance within `time_limit` seconds. Raises InputError for a project that can't be solved as given.

    With no time limit, it grows with the project, and a first start waits for the fast search to be compiled.
    `parameters` are those of a paper's method. `effort`, a number of search rounds, replaces the time limit and
    makes the answer repeatable for a seed. Setting `stop` returns the best so far. `on_progress` is called, on a
    solver thread, with each better result.
    """
    settings = Settings(
        seed=seed,
        method=method,
        parameters=parameters or {},
        effort=effort,
        stop=stop or threading.Event(),
        on_progress=on_progress,
    )
    require_fitting_tasks(validate(project))
    settings = settings.sized_for(project) if time_limit is None else replace(settings, time_limit=time_limit)
    return solve_with(project, settings)


def solve_with(project: Project, settings: Settings) -> Result:
    """Like `solve`, but a task longer than the cycle is an infeasible result, as a what-if study wants it."""
    if not (math.isfinite(settings.time_limit) and settings.time_limit > 0):
        raise InputError("the time limit must be a number of seconds above 0")
    if settings.effort is not None and settings.effort < 1:
        raise InputError("the effort must be at least 1")
    cpp_runtime.require()
    run = Run(project, settings)
    require_solvable(project)
    method = method_named(settings.method)
    method.values(settings.parameters)
    method.require_handles(project)
    if fault := too_long(project):
        run.refute(fault)
    else:
        # Imported late: numpy and the solvers would slow every command that solves nothing.
        run.import_module(f"planner.solver.{method.module}").solve(run)
        run.restore_routine()
    return run.result()

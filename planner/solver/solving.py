"""The way in to every method."""

from planner.model.project import Project
from planner.model.readiness import require_solvable, too_long
from planner.solver import cpp_runtime
from planner.solver.control.run import Run, Settings
from planner.solver.methods import method_named
from planner.solver.result import Result


def solve_with(project: Project, settings: Settings) -> Result:
    """A task longer than the cycle is no bad input here but an infeasible result, as a what-if study wants it."""
    settings.require_usable()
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

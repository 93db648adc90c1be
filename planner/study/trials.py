"""Every method on one project."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from planner.model.errors import InputError
from planner.model.project import Project
from planner.model.readiness import require_solvable
from planner.solver.control.run import Settings
from planner.solver.methods import METHODS
from planner.solver.result import Result
from planner.solver.solving import solve_with


@dataclass(frozen=True)
class Trial:
    method: str
    result: Result | None
    declined: str = ""


def compare_methods(
    project: Project, settings: Settings, on_progress: Callable[[int, int], None] = lambda done, total: None
) -> list[Trial]:
    settings.require_usable()
    require_solvable(project)
    trials = []
    for done, name in enumerate(METHODS, start=1):
        if settings.stop.is_set():
            break
        try:
            trials.append(Trial(name, solve_with(project, replace(settings, method=name, parameters={}))))
        except InputError as error:
            trials.append(Trial(name, None, str(error).removeprefix(f"the method {name} ").removesuffix("; use auto")))
        on_progress(done, len(METHODS))
    return trials

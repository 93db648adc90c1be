"""How good a running line can get for each number of tasks moved."""

from collections.abc import Callable
from dataclasses import replace as replace_settings

from planner.model.errors import InputError
from planner.model.project import Balance, Project, replace
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.solver.solving import solve_with
from planner.study.knowledge import without_mending

_ALLOWANCES = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256)


def moves_curve(
    project: Project,
    settings: Settings,
    on_point: Callable[[int, Result, int], None] = lambda moves, result, total: None,
) -> list[tuple[int, Result]]:
    """The best result by moves allowed. It ends where more moves buy nothing, and it never rises."""
    if project.balance is None:
        raise InputError("store a balance first: moves are counted from it")
    project = without_mending(replace(project, balance=replace(project.balance, draft=False)))

    def within(moves: int | None, start: Balance | None) -> Result:
        limited = replace(project, goal=replace(project.goal, max_moves=moves))
        return solve_with(limited, replace_settings(settings, start=start, explain=False))

    unlimited = within(None, None)
    enough = len(unlimited.evaluation.moves) if unlimited.evaluation else 0
    allowances = [moves for moves in _ALLOWANCES if moves < enough] + [enough]
    curve: list[tuple[int, Result]] = []
    for moves in allowances:
        if settings.stop.is_set():
            break
        known = [result for _, result in curve] + [unlimited] * (moves == enough)
        best = min(
            (result for result in known if result.balance), key=lambda result: result.objective or 0, default=None
        )
        result = within(moves, best.balance if best else None)
        curve.append((moves, result))
        on_point(moves, result, len(allowances))
    return curve

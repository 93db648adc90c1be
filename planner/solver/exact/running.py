"""Runs CP-SAT so that it can always be stopped."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ortools.sat.python import cp_model

Expression = cp_model.LinearExpr | int
Literal = cp_model.LiteralT
Reader = Callable[[Expression], int]


@dataclass(frozen=True)
class Budget:
    seconds: float
    workers: int
    seed: int
    repeatable: bool = False
    """Count CP-SAT's own measure of work, on one thread, in place of the clock."""


class Proof(NamedTuple):
    bound: float
    """No solution has an objective below this. A whole number, or infinite if there is no solution."""
    complete: bool
    """Whether the search ran to its end."""


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, on_solution: Callable[[Reader], object]) -> None:
        super().__init__()
        self._on_solution = on_solution
        self.error: Exception | None = None

    def on_solution_callback(self) -> None:
        try:
            self._on_solution(self.value)
        except Exception as error:
            self.error = error
            self.stop_search()


def minimise(
    model: cp_model.CpModel,
    budget: Budget,
    on_solution: Callable[[Reader], object],
    stop: Callable[[], bool],
    **tuning: int,
) -> Proof:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.catch_sigint_signal = False
    parameters.random_seed = budget.seed % 2**31
    parameters.absolute_gap_limit = 0
    # This step of the presolve is the one that overflows; see `wide`.
    parameters.presolve_inclusion_work_limit = 0
    if budget.repeatable:
        parameters.num_workers, parameters.max_deterministic_time = 1, budget.seconds
    else:
        parameters.num_workers, parameters.max_time_in_seconds = budget.workers, max(0.001, budget.seconds)
    if 1 < parameters.num_workers < 4:
        # Left alone, it would give only one or two of so few threads to searches that can prove anything.
        parameters.num_full_subsolvers = parameters.num_workers
        parameters.subsolvers.extend(["default_lp", "no_lp", "quick_restart_no_lp"][: parameters.num_workers])
    for name, value in tuning.items():
        setattr(parameters, name, value)
    listener, finished = _Listener(on_solution), threading.Event()

    def watch() -> None:
        # A stop sent before the search has begun is lost, so it is sent again and again.
        while not finished.wait(0.005):
            if stop():
                solver.stop_search()

    watcher = threading.Thread(target=watch, name="cp-sat stop")
    watcher.start()
    try:
        status = solver.solve(model, listener)
    finally:
        finished.set()
        watcher.join()
    if listener.error:
        raise listener.error
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused its model: {model.validate() or solver.solution_info()}")
    if status == cp_model.INFEASIBLE:
        return Proof(math.inf, complete=True)
    # With no solution in hand the reported bound may be a placeholder.
    bound = 0 if status == cp_model.UNKNOWN else math.ceil(solver.best_objective_bound - 1e-6)
    return Proof(bound, status == cp_model.OPTIMAL)

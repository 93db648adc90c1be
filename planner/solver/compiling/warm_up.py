"""Loads every kernel by running it on a tiny project."""

from decimal import Decimal
from functools import cache

from numba.core import event

from planner.model.project import Line, Project, Task, Worker
from planner.solver.control.run import Run, Settings
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import Instance
from planner.solver.search.annealing import Annealing
from planner.solver.search.arrays import zeros
from planner.solver.search.crew_beam import CrewBeam
from planner.solver.search.prices import packing_weights
from planner.solver.search.shop_arrays import shop_of
from planner.solver.search.station_beam import StationBeam
from planner.solver.search.worker_beam import WorkerBeam


class _NoCompiling(event.Listener):
    """numba compiles whatever its cache lacks, which here would freeze the window and overrun the time limit."""

    def on_start(self, compiling: event.Event) -> None:
        function = compiling.data["dispatcher"].py_func
        if function.__module__.startswith("planner."):
            raise LookupError(f"the cache has no {function.__name__} for this processor")

    def on_end(self, compiling: event.Event) -> None:
        pass


@cache
def load_kernels() -> None:
    with event.install_listener("numba:compile", _NoCompiling()):
        run_kernels()


def run_kernels() -> None:
    """Where the cache is empty, this compiles them."""
    run_beams()
    run_annealing()


def run_beams() -> None:
    board = _tiny_board()
    packing_weights(board.instance.least_times[0], board.instance.capacity, zeros(1))
    StationBeam(board, 0, backward=False).step()
    CrewBeam(_tiny_board(), shop_of(board.instance), 0).step()
    WorkerBeam(_tiny_board(Worker("W1"), Worker("W2")), 0, backward=False).step()


def run_annealing() -> None:
    board = _tiny_board()
    Annealing(board, shop_of(board.instance), 0).step()


def _tiny_board(*workers: Worker) -> Scoreboard:
    tasks = tuple(Task(str(time), Decimal(time)) for time in (1, 2, 3))
    project = Project("straight", (Line("I", tasks, Decimal(3)),), workers=workers)
    return Scoreboard(Run(project, Settings()), Instance(project))

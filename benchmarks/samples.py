"""The samples, rebalancing with few moves, and a whole grid of cycle times."""

import time
from pathlib import Path

import planner
from benchmarks.cases import cases_of
from planner.files.shipped import samples, shipped_folder
from planner.model.project import Project, replace
from planner.solver.control.run import Settings
from planner.solver.methods import METHODS
from planner.study.sweep import Range, Sweep


def _print(name: str, project: Project, seconds: float, method: str = "auto") -> None:
    result = planner.solve(project, seconds, method=method)
    figures = result.to_dict()
    moves = f", {figures['moves']} moves" if "moves" in figures else ""
    found = f", found at {result.history[-1][0]:.2f} s" if result.history else ""
    print(
        f"{name:44} {method:8} {result.verdict}; {figures['positions']} positions{moves}{found}, done at "
        f"{result.seconds:.2f} s",
        flush=True,
    )


def run_samples() -> None:
    for sample in samples():
        project = planner.load(sample.path)
        for method in METHODS if project.balance is None else ():
            try:
                _print(sample.path.stem, project, 2 if project.resources else 10, method)
            except planner.InputError:
                continue
    u = planner.load(shipped_folder("samples") / "resources-8.json").with_layout("u")
    for shared in (True, False):
        for method in ("auto", "integer"):
            _print(
                f"resources-8 as a U, shared: {shared}",
                replace(u, resources=replace(u.resources, share_equipment=shared)),
                2,
                method,
            )
    today = planner.load(shipped_folder("samples") / "tractor-cabin-today.json")
    for moves in (3, 6, 12):
        _print(
            f"tractor-cabin-today, up to {moves} moves", replace(today, goal=replace(today.goal, max_moves=moves)), 10
        )


def run_grid(folder: Path) -> None:
    """The first grid of the sweep table, P9 with P9, as one sweep."""
    cells = list(cases_of(folder, "parallel-two-sided-sweep"))[:16]
    values = [sorted({cell.project.lines[h].cycle_time for cell in cells}) for h in (0, 1)]
    began = time.perf_counter()
    sweep = Sweep(cells[0].project, [Range(h, own[0], own[-1], own[1] - own[0]) for h, own in enumerate(values)])
    sweep.run(Settings(1.0))
    stations, proved = (
        sum(point.found.stations for point in sweep.points),
        sum(point.proved for point in sweep.points),
    )
    paper = sum(cell.figure("paper_stations") for cell in cells)
    print(
        f"{len(sweep.points)} cells in {time.perf_counter() - began:.2f} s: {stations} stations (paper "
        f"{paper}), {proved} proved"
    )

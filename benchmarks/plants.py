"""Plant-sized projects with every rule at once, each against a balance that is known to be valid: its witness."""

import csv
import re
from pathlib import Path

import planner
from benchmarks.tables import peak_megabytes
from planner.model.project import Goal, Project, replace

_CYCLE_TOLERANCE = 1.005
_LENGTH_TOLERANCE = 1.1
_MOST_MOVES = 10
_SECONDS_TO_MEND = 5


def _begin(table: Path, only: str) -> list[dict[str, str]]:
    print(f"{'project':32} {'found':>6} {'proved':>6} {'witness':>7} {'positions':>9} {'first at':>8} {'best at':>8}")
    with table.open(newline="", encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if re.search(only, row["project"])]


def run_manned(folder: Path, time_limit: float | None, seed: int, only: str) -> None:
    """Copies, crews, simultaneous tasks, walking and station limits. The small projects get 2 s, the others 10."""
    rows, misses = _begin(folder / "manned.csv", only), 0
    for row in rows:
        project = planner.load(folder / row["project"])
        seconds = time_limit or (2 if project.task_count < 100 else 10)
        misses += not _meets(Path(row["project"]).stem, project, seconds, seed, int(row["witness"]), None)
    print(f"\n{len(rows)} projects, {misses} misses, peak memory {peak_megabytes()} MB")


def run_plants(folder: Path, time_limit: float, seed: int, only: str) -> None:
    rows, misses = _begin(folder / "plants.csv", only), 0
    for row in rows:
        name, project = Path(row["project"]).stem, planner.load(folder / row["project"])
        most = int(row["witness"]) * (_CYCLE_TOLERANCE if project.goal.minimise == "cycle_time" else 1)
        misses += not _meets(name, project, time_limit, seed, most, int(row["witness_positions"]))
        if project.balance:
            stations = project.goal.max_stations or int(row["witness"])
            mending = replace(project, goal=Goal("moves", stations, project.goal.max_positions))
            misses += not _meets(f"{name}, moves", mending, _SECONDS_TO_MEND, seed, _MOST_MOVES, None)
    print(f"\n{len(rows)} projects, {misses} misses, peak memory {peak_megabytes()} MB")


def _meets(name: str, project: Project, seconds: float, seed: int, most: float, length: int | None) -> bool:
    result = planner.solve(project, seconds, seed)
    if not result.evaluation:
        print(f"{name:32} {result.verdict}", flush=True)
        return False
    positions, first = result.evaluation.figures.positions, result.history[0][0]
    misses = {
        "worse than the witness": result.objective > most,
        "too long": project.layout == "two-sided" and length and positions > length * _LENGTH_TOLERANCE,
        "late first balance": first > (5 if project.task_count > 500 else 2),
    }
    print(
        f"{name:32} {result.objective:6.0f} {result.lower_bound:6.0f} {int(most):7} {positions:5}/{length or '-':<3} "
        f"{first:8.2f} {result.history[-1][0]:8.2f}",
        "; ".join(miss for miss, missed in misses.items() if missed),
        flush=True,
    )
    return not any(misses.values())

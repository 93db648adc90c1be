"""The shortest cycle when each worker has their own times: the cases of Chaves and Miralles."""

import csv
import re
from collections import Counter, defaultdict
from decimal import Decimal
from pathlib import Path

import planner
from planner.model.project import Goal, Line, Project, Task, Worker

_SECONDS = {"roszieg": 2, "heskia": 2, "tonge": 10, "wee-mag": 10}


def read_case(path: Path) -> Project:
    """The number of tasks, a row of times for each with "Inf" for "cannot", and then pairs of tasks."""
    (count,), *rows = filter(None, map(str.split, path.read_text(encoding="utf-8").splitlines()))
    before = defaultdict(list)
    for first, second in rows[int(count) :]:
        before[second].append(first)
    tasks = []
    for number, row in enumerate(rows[: int(count)], start=1):
        times = {f"W{n}": Decimal(time) for n, time in enumerate(row, start=1) if time != "Inf"}
        tasks.append(
            Task(str(number), max(times.values()), predecessors=tuple(before[str(number)]), worker_times=times)
        )
    workers = tuple(Worker(f"W{n}", Decimal(0)) for n in range(1, len(rows[0]) + 1))
    return Project("straight", (Line("I", tuple(tasks)),), goal=Goal("cycle_time", len(workers)), workers=workers)


def run_workers(folder: Path, time_limit: float | None, seed: int, only: str) -> None:
    with (folder / "workers.csv").open(newline="", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if re.search(only, row["file"])]
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    print(f"{'case':14} {'found':>6} {'proved':>6} {'best':>6} {'beam':>6} {'best at':>8} {'seconds':>8}")
    for row in rows:
        name = Path(row["file"]).stem
        family = name.rpartition("-")[0]
        result = planner.solve(read_case(folder / row["file"]), time_limit or _SECONDS[family], seed)
        found, best, beam = int(result.objective), int(row["best_known"]), int(row["published_beam"])
        assert result.lower_bound <= best, f"{name}: our bound is above a known balance"
        print(
            f"{name:14} {found:6} {result.lower_bound:6.0f} {best:6} {beam:6} {result.history[-1][0]:8.2f} "
            f"{result.seconds:8.2f}",
            flush=True,
        )
        totals[family].update({"cases": 1, "found": found, "best known": best, "published beam": beam})
        totals[family].update({"at or below best known": found <= best, "proved": result.status == "optimal"})
    for family, sums in totals.items():
        print(f"{family}:", ", ".join(f"{name} {total}" for name, total in sums.items()))

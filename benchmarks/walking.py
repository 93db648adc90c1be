"""How much of what parallel U-lines save over separate ones is left when operators take time to walk."""

from collections import Counter
from decimal import Decimal
from functools import cache
from pathlib import Path

import planner
from benchmarks.cases import cases_of
from planner.model.project import Line, Project, replace

_PERCENTS = (0, 2, 5, 10)


def run_walking(folder: Path, time_limit: float, seed: int) -> None:
    """The walk is a share of the shorter of a case's two cycle times. Separate U-lines walk too."""

    def solved(project: Project) -> tuple[int, bool]:
        result = planner.solve(project, time_limit, seed)
        return int(result.objective), result.status == "optimal"

    @cache
    def alone(graph: str, cycle_time: Decimal, walk: Decimal) -> tuple[int, bool]:
        line: Line = replace(planner.load(folder / graph).lines[0], cycle_time=cycle_time)
        return solved(Project("u", (line,), walking_time=walk))

    print(f"{'walk':>5} {'separate':>9} {'proved':>7} {'parallel':>9} {'proved':>7} {'saved':>6} {'cases':>6}")
    for percent in _PERCENTS:
        totals: Counter[str] = Counter()
        for case in cases_of(folder, "parallel-u"):
            lines = case.project.lines
            walk = min(line.cycle_time for line in lines) * percent / 100
            parts = [alone(case.row[f"graph_{n}"], line.cycle_time, walk) for n, line in enumerate(lines, start=1)]
            separate = sum(operators for operators, _ in parts)
            parallel, proved = solved(replace(case.project, walking_time=walk))
            totals.update(separate=separate, parallel=parallel, proved=proved, saving=parallel < separate)
            totals.update(apart=all(own for _, own in parts))
        print(
            f"{percent:4}% {totals['separate']:9} {totals['apart']:7} {totals['parallel']:9} {totals['proved']:7} "
            f"{totals['separate'] - totals['parallel']:6} {totals['saving']:6}",
            flush=True,
        )

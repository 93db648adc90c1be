"""The cost goal: against the integer model of Kara et al., and their straight-against-U experiment."""

import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import mean

import planner
from benchmarks.costs_design import CYCLE_TIMES, FLEXIBILITIES, SIZES, design, generated
from planner.model.project import Layout, Project

LAYOUTS: tuple[Layout, ...] = ("straight", "u")
_PAPERS_TIME = 60


def _projects() -> Iterator[tuple[str, Project]]:
    """Each size and flexibility, straight and as a U, with the three cycle times taken in turn."""
    for (i, size), (j, flexibility), (k, layout) in product(*map(enumerate, (SIZES, FLEXIBILITIES, LAYOUTS))):
        cycle = CYCLE_TIMES[(i + j + k) % 3]
        yield f"{size} {flexibility} {cycle} {layout}", generated(size, flexibility, cycle).with_layout(layout)


def against_integer_model(time_limit: float, seeds: range, only: str, kept: Path | None) -> None:
    known = json.loads(kept.read_text()) if kept and kept.exists() else {}
    outcomes: Counter[str] = Counter()
    for name, project in _projects():
        if not re.search(only, name):
            continue
        if name not in known:
            known[name] = planner.solve(project, _PAPERS_TIME, method="integer").to_dict() | {"balance": None}
            if kept:
                kept.write_text(json.dumps(known))
        ours, theirs = [planner.solve(project, time_limit, seed).to_dict() for seed in seeds], known[name]
        for result in ours:
            cost, to_beat = (math.inf if r["objective"] is None else float(r["objective"]) for r in (result, theirs))
            outcomes["cheaper" if cost < to_beat else "dearer" if cost > to_beat else "equal"] += 1
            outcomes["proved"] += result["status"] == "optimal"
        outcomes["proved by the integer model"] += theirs["status"] == "optimal"
        print(f"{name:22} integer {theirs['objective']!s:7} auto", *(r["objective"] for r in ours), flush=True)
    print(", ".join(f"{outcome} {count}" for outcome, count in sorted(outcomes.items())))


def straight_against_u(time_limit: float, seed: int, method: str) -> None:
    savings: dict[str, list[float]] = defaultdict(list)
    proved = 0
    for size, flexibility, cycle, project in design():
        straight, u = (planner.solve(project.with_layout(layout), time_limit, seed, method) for layout in LAYOUTS)
        print(size, flexibility, cycle, straight.verdict, "|", u.verdict, flush=True)
        if straight.objective and u.objective:
            proved += straight.status == u.status == "optimal"
            for factor in ("all", f"tasks {size}", f"flexibility {flexibility}", f"cycle {cycle}"):
                savings[factor].append(float(100 * (1 - u.objective / straight.objective)))
    for factor, values in sorted(savings.items()):
        print(f"{factor:18} {len(values):3} pairs, mean saving {mean(values):.2f} %")
    print(f"{proved} pairs proved. The paper's mean saving is 5.24 %.")

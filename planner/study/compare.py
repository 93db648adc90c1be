"""The same tasks in other layouts, and parallel lines together against separately."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from planner.model.layout import LAYOUT_NAMES
from planner.model.numbers import plain
from planner.model.project import Goal, Layout, Project, replace
from planner.model.readiness import require_solvable
from planner.solver.control.run import Settings
from planner.solver.result import Result, Status
from planner.solver.solving import solve_with
from planner.study.knowledge import without_mending


@dataclass(frozen=True)
class Option:
    """One way to arrange the work: one project, or with lines balanced separately, one for each."""

    label: str
    results: tuple[Result, ...]

    @property
    def status(self) -> Status:
        worst_first: tuple[Status, ...] = ("infeasible", "unknown", "feasible", "optimal")
        return min((result.status for result in self.results), key=worst_first.index)

    @property
    def objective(self) -> Decimal | None:
        return _total([result.objective for result in self.results])

    @property
    def efficiency(self) -> float:
        """Of all the operators in the balances that were found."""
        found = [result.evaluation.figures for result in self.results if result.evaluation]
        return sum(own.efficiency * own.stations for own in found) / max(1, sum(own.stations for own in found))

    def to_dict(self) -> dict[str, Any]:
        parts = [result.to_dict() for result in self.results]
        whole = {"label": self.label, **next(part for part in parts if part["status"] == self.status)}
        if len(parts) > 1:
            whole.pop("nearest", None)  # It would hold only one of the lines.
        if len(parts) == 1 or self.objective is None:
            return whole
        listed: dict[str, list[dict[str, Any]]] = {"assignments": []}
        stations = 0
        for part in parts:
            for key in part["balance"].keys() - {"cycle_times"}:
                listed.setdefault(key, []).extend(
                    {**a, "station": a["station"] + stations} for a in part["balance"][key]
                )
            stations += part["stations"]
        cycle_times = {line: cycle for part in parts for line, cycle in part["balance"]["cycle_times"].items()}
        evaluations = [result.evaluation for result in self.results if result.evaluation]
        totals = {
            "objective": self.objective,
            "lower_bound": _total([result.lower_bound for result in self.results]),
            "cost": _total([evaluation.figures.cost for evaluation in evaluations]),
        }
        return (
            whole
            | {key: plain(value) for key, value in totals.items() if value is not None}
            | {
                "stations": stations,
                "positions": max(part["positions"] for part in parts),
                "efficiency": round(self.efficiency, 4),
                "seconds": round(sum(result.seconds for result in self.results), 3),
                "balance": {"cycle_times": cycle_times, **listed},
            }
        )


def _total(values: list[Decimal | None]) -> Decimal | None:
    known = [value for value in values if value is not None]
    return sum(known, Decimal(0)) if len(known) == len(values) else None


def saving(option: Option, reference: Option) -> tuple[float, bool] | None:
    """In per cent of the reference's objective, and whether both are proved optimal, which proves the saving."""
    if option.objective is None or not reference.objective:
        return None
    return float(100 * (1 - option.objective / reference.objective)), option.status == reference.status == "optimal"


def certainty(option: Option, reference: Option) -> str:
    """Of a saving. A balance that is not proved can only get better, so one proof already bounds it."""
    if reference.status == "optimal":
        return "proved" if option.status == "optimal" else "at least this"
    return "at most this" if option.status == "optimal" else "not proved"


def compare_layouts(
    project: Project, settings: Settings, on_progress: Callable[[int, int], None] = lambda done, total: None
) -> list[Option]:
    """The first option is the reference that savings are measured from. The time limit is for each solve."""
    require_solvable(project)
    arrangements = list(_arrangements(without_mending(project)))
    options = []
    for done, (label, projects) in enumerate(arrangements, start=1):
        if settings.stop.is_set():
            break
        options.append(Option(label, tuple(solve_with(part, settings) for part in projects)))
        on_progress(done, len(arrangements))
    return options


def _arrangements(project: Project) -> Iterator[tuple[str, list[Project]]]:
    goal = project.goal
    # Limits on floor and moves belong to one layout, and a limit on operators would hide what another needs.
    by_cycle = goal.minimise == "cycle_time"
    free = replace(
        project, goal=Goal(goal.minimise, goal.max_stations if by_cycle else None), balance=None, scenarios=()
    )
    working = [line for line in project.lines if line.tasks]
    together = ", lines together" if len(working) > 1 else ""
    # Lines that are balanced one by one would each take the best workers.
    separable = len(working) > 1 and not by_cycle and not project.workers
    if separable:
        yield (f"{LAYOUT_NAMES[project.layout]}, lines separately", [replace(free, lines=(line,)) for line in working])
    layouts: list[Layout] = ["straight", "u"]
    # Without sides in the data, nothing says that the product has room for two operators.
    if project.layout == "two-sided" or any(task.side != "E" for _, task in project.tasks()):
        layouts.append("two-sided")
    for layout in sorted(layouts, key=lambda layout: separable and layout != project.layout):
        yield (
            LAYOUT_NAMES[layout] + together,
            [free if layout == project.layout else _unpinned(free).with_layout(layout)],
        )


def _unpinned(project: Project) -> Project:
    lines = (replace(line, tasks=tuple(replace(task, pin=None) for task in line.tasks)) for line in project.lines)
    return replace(project, lines=tuple(lines))

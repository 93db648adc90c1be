"""Studies as tables."""

from collections.abc import Sequence

from planner.model.datasheets import Datasheet, Value, with_unit
from planner.model.numbers import percent
from planner.model.takt import units_per_hour
from planner.solver.methods import METHODS
from planner.study.compare import Option, saving
from planner.study.sweep import Point, Sweep
from planner.study.trials import Trial


def point_status(point: Point) -> str:
    if point.found is None:
        return "infeasible" if point.reason else "unknown"
    return "optimal" if point.proved else "feasible"


def sweep_sheet(sweep: Sweep) -> Datasheet:
    project, single = sweep.project, len(sweep.ranges) == 1
    best = sweep.most_efficient()
    shortest = {point.cycles for point in sweep.shortest_per_head_count()} if single else set()
    rows: list[tuple[Value, ...]] = []
    for point in sweep.points:
        found, cycles = point.found, [point.cycles[axis.line] for axis in sweep.ranges]
        marks = ["most efficient"] * (best is not None and point.cycles == best.cycles)
        marks += ["shortest cycle for this head count"] * (point.cycles in shortest)
        figures = (
            (found.stations, found.positions, percent(point.efficiency or 0, 1), found.cost) if found else (None,) * 4
        )
        output = round(units_per_hour(cycles[0], project.time_unit), 1) if single else None
        rows.append(
            (*cycles, *figures, output, None if point.reason else point.bound, point_status(point), ", ".join(marks))
        )
    swept = [with_unit(f"Cycle {project.lines[axis.line].id}", project) for axis in sweep.ranges]
    headers = (
        *swept,
        "Operators",
        "Positions",
        "Efficiency (%)",
        "Cost",
        "Output per hour",
        "Lower bound",
        "Status",
        "Note",
    )
    return Datasheet("Sweep", headers, rows).without_empty_columns()


def _walking_share(option: Option) -> float:
    """Of all the operators' time."""
    found = [result.evaluation for result in option.results if result.evaluation]
    cycles = sum(sum(own.timing.walking_ticks.values()) / own.timing.clock.cycle for own in found)
    return cycles / max(1, sum(own.figures.stations for own in found))


def comparison_sheet(options: Sequence[Option]) -> Datasheet:
    rows: list[tuple[Value, ...]] = []
    walked = any(map(_walking_share, options))
    for option in options:
        fields = option.to_dict()
        gain = None if option is options[0] else saving(option, options[0])
        proof = "reference" if option is options[0] else gain and ("proved" if gain[1] else "not proved")
        solved = option.objective is not None
        figures = (
            (fields["stations"], fields["positions"], percent(option.efficiency, 1), fields.get("cost"))
            if solved
            else (None,) * 4
        )
        evaluation = option.results[0].evaluation
        cycle = option.objective if evaluation and evaluation.project.goal.minimise == "cycle_time" else None
        walking = percent(_walking_share(option), 1) if solved and walked else None
        rows.append((option.label, cycle, *figures, walking, option.status, gain and round(gain[0], 1), proof))
    headers = (
        "Arrangement",
        "Cycle time",
        "Operators",
        "Positions",
        "Efficiency (%)",
        "Cost",
        "Walking (%)",
        "Status",
        "Saving (%)",
        "Saving is",
    )
    return Datasheet("Comparison", headers, rows).without_empty_columns()


def trial_sheet(trials: Sequence[Trial]) -> Datasheet:
    rows: list[tuple[Value, ...]] = []
    for trial in trials:
        result, title = trial.result, METHODS[trial.method].title
        if result is None:
            rows.append((title, None, None, None, None, trial.declined))
        else:
            found_at = round(result.history[-1][0], 2) if result.history else None
            positions = result.evaluation.figures.positions if result.evaluation else None
            rows.append((title, result.objective, positions, found_at, round(result.seconds, 2), result.status))
    return Datasheet("Methods", ("Method", "Objective", "Positions", "Found at (s)", "Ran for (s)", "Outcome"), rows)

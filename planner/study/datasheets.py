"""Studies as tables."""

from collections.abc import Sequence

from planner.model.errors import counted, listing
from planner.model.numbers import percent, show
from planner.model.takt import units_per_hour
from planner.sheets.datasheet import Datasheet, Value
from planner.sheets.wording import time_text, with_unit
from planner.solver.methods import METHODS
from planner.study.compare import Option, certainty, saving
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
        if point.cycles in shortest:
            needed = sweep.needed_cycle(point)
            less = f" (its balance needs only {time_text(show(needed), project)})" * (needed < cycles[0])
            marks.append(f"shortest cycle tried for this head count{less}")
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


def sweep_notes(sweep: Sweep) -> list[str]:
    """For a sweep of one line: what lies between its steps, and why a stretch has no balance."""
    if len(sweep.ranges) > 1:
        return []
    project, line, notes = sweep.project, sweep.ranges[0].line, []
    between = [
        f"{counted(point.found.stations, 'operator')} at {time_text(show(needed), project)}"
        for point in sweep.shortest_per_head_count()
        if point.found and (needed := sweep.needed_cycle(point)) < point.cycles[line]
    ]
    if between:
        notes.append(f"Only the steps are tried. The balances found also fit between them: {listing(between, 8)}.")
    if barred := [point for point in sweep.points if point.reason]:
        notes.append(f"No balance exists up to {time_text(barred[-1].cycles[line], project)}: {barred[-1].reason}")
    if blank := [point.cycles[line] for point in sweep.points if point.seconds and not (point.found or point.reason)]:
        notes.append(f"No balance was found in the time allowed at {time_text(listing(map(show, blank)), project)}.")
    return notes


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
        proof = "reference" if option is options[0] else gain and certainty(option, options[0])
        solved = option.objective is not None
        evaluation = option.results[0].evaluation
        by_operators = gain and evaluation and evaluation.project.goal.minimise == "stations"
        fewer = int((options[0].objective or 0) - (option.objective or 0)) if by_operators else None
        figures = (
            (fields["stations"], fewer, fields["positions"], percent(option.efficiency, 1), fields.get("cost"))
            if solved
            else (None,) * 5
        )
        cycle = option.objective if evaluation and evaluation.project.goal.minimise == "cycle_time" else None
        walking = percent(_walking_share(option), 1) if solved and walked else None
        rows.append((option.label, cycle, *figures, walking, option.status, gain and round(gain[0], 1), proof))
    headers = (
        "Arrangement",
        "Cycle time",
        "Operators",
        "Operators saved",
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

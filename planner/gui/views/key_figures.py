"""What the tiles above the views say about a balance."""

import math
from typing import NamedTuple

from planner.gui.terms import TERMS
from planner.model.errors import counted, listing
from planner.model.evaluation import Evaluation
from planner.model.figures import standard_efficiency
from planner.model.numbers import brief, percent, show
from planner.model.takt import output_per_shift, takt_of, units_per_hour
from planner.sheets.balance_sheets import resource_sheet
from planner.sheets.datasheet import cell_text


class Figure(NamedTuple):
    value: str
    caption: str
    hint: str
    alarming: bool = False


def _each(values: list[str], unit: str) -> str:
    """The lines' values of one figure, such as "60 / 75 s"."""
    values = list(dict.fromkeys(values))
    return f"{' / '.join(values[:3])}{' …' * (len(values) > 3)} {unit}".strip()


def _output_of_each(values: dict[str, str], lines: int) -> tuple[str, str]:
    """For a tile, and for its hint. One figure that stands for several lines must not be read as their sum."""
    all_alike = len(values) == lines > 1 and len(set(values.values())) == 1
    text = _each(list(values.values()), "per line" if all_alike else "")
    return text, "".join(f"\nLine {line}: {value}" for line, value in values.items()) if lines > 1 else ""


def _tightest_burden(evaluation: Evaluation) -> Figure:
    """Of the limits, the one that some station comes nearest to. The hint has them all."""
    limits = evaluation.project.station_limits
    highest = {name: max(station.burden(name) for station in evaluation.stations) for name in limits}
    texts = {name: f"{show(highest[name])} of {show(most)}" for name, most in limits.items()}
    hint = "\n".join(
        f"{name}: {text}, at {listing(s.name for s in evaluation.stations if s.burden(name) == highest[name])}"
        for name, text in texts.items()
    )
    name = max(limits, key=lambda own: (highest[own] > limits[own], highest[own] / (limits[own] or 1)))
    return Figure(texts[name], f"Most {name[:16]}", hint, highest[name] > limits[name])


def key_figures(evaluation: Evaluation) -> list[Figure]:
    project, figures, cycles = evaluation.project, evaluation.figures, evaluation.cycle_times
    unit, mixed = project.time_unit, any(len(line.models) > 1 for line in project.lines)
    idle = (
        f"Idle per cycle: {brief(figures.waiting)} {unit} waiting and {brief(figures.slack)} {unit} of slack. "
        f"Smoothness index {brief(figures.smoothness)}; 0 is perfectly even."
    )
    exact = f"{TERMS['Cycle time']}\nExactly {_each([show(cycle) for cycle in cycles.values()], unit)}."
    operators = Figure(str(figures.stations), "Operators", TERMS["Station"])
    if figures.duplicated:
        hint = f"{figures.duplicated} of them work side by side, in stations that have copies."
        operators = Figure(operators.value, f"Operators, {counted(len(evaluation.stations), 'station')}", hint)
    shown = [
        operators,
        Figure(str(figures.positions), "Positions", TERMS["Position"]),
        Figure(_each([brief(cycle) for cycle in cycles.values()], unit), "Cycle time", exact),
    ]
    if takts := [brief(takt) for line in project.lines if (takt := takt_of(line, unit))]:
        shown.append(Figure(_each(takts, unit), "Takt time", TERMS["Takt time"]))
    outputs = [
        (output_per_shift(line.demand, evaluation.pace[line.id], unit), line.demand.units)
        for line in project.lines
        if line.demand
    ]
    nominal = project.may_run_otherwise
    caveat = "\nThis is on paper. Simulate says what the line delivers." * nominal
    if (outputs or unit) and any(v.rule in ("absent", "staffing", "skill") for v in evaluation.violations):
        hint = "A station has nobody who can do its work, so the line cannot run like this."
        shown.append(Figure("none", "Units a shift" if outputs else "Units an hour", hint, alarming=True))
    elif outputs:
        texts = [f"{math.floor(made)} of {show(wanted)}" for made, wanted in outputs]
        demanding = (line.id for line in project.lines if line.demand)
        text, by_line = _output_of_each(dict(zip(demanding, texts, strict=True)), len(project.lines))
        short = any(made < wanted for made, wanted in outputs)
        caption = "Units a shift, on paper" if nominal else "Units a shift, of demand"
        shown.append(Figure(text, caption, TERMS["Output"] + by_line + caveat, short))
    elif unit:
        hourly = {line: brief(units_per_hour(cycle, unit)) for line, cycle in evaluation.pace.items()}
        text, by_line = _output_of_each(hourly, len(project.lines))
        shown.append(Figure(text, "Units an hour" + ", on paper" * nominal, (by_line + caveat).strip()))
    caption = "Efficiency of the mix" if mixed else "Efficiency"
    hint = f"{TERMS['Efficiency']}\n{idle}"
    if (standard := standard_efficiency(evaluation.timing)) is not None:
        caption = f"Efficiency ({percent(standard)} % at standard)"
        hint += "\nThe figure counts the work at the workers' own times, and the one in brackets at standard times."
    shown.append(Figure(f"{percent(figures.efficiency, 1)} %", caption, hint))
    if figures.walking:
        hint = "What all operators together spend in each cycle on walking between two workplaces."
        shown.append(Figure(_each([brief(figures.walking)], unit), "Walking", hint))
    if project.station_limits and evaluation.stations:
        shown.append(_tightest_burden(evaluation))
    if figures.cost is not None:
        parts = resource_sheet(evaluation).only("Resource", "Used", "Cost").rows[:-1]
        breakdown = "\n".join(f"{name} ({used}): {cell_text(cost)}" for name, used, cost in parts if used)
        shown.append(Figure(show(figures.cost), "Cost", breakdown))
    if evaluation.moves or evaluation.handed_over:
        shown.append(_upheaval(evaluation))
    return shown


def _upheaval(evaluation: Evaluation) -> Figure:
    handed, moves = evaluation.handed_over, len(evaluation.moves)
    if not handed:
        return Figure(str(moves), "Tasks moved", TERMS["Moves"])
    stations = evaluation.timing.by_number
    touched = {number for pair in handed.values() for number in pair}
    operators = sum(stations[number].copies if number in stations else 1 for number in touched)
    hint = f"They pass between {counted(operators, 'operator')}. That makes {counted(moves, 'move')}.\n{TERMS['Moves']}"
    return Figure(counted(len(handed), "task"), "Change hands", hint)

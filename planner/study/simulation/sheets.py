"""A simulation and a launch sequence, as tables and sentences. Show the notes wherever the figures appear.

| Of a           | Sentences          | Tables                           | Notes              |
|----------------|--------------------|----------------------------------|--------------------|
| `Simulation`   | `headline`         | `output_sheet`, `shares_sheet`   | `notes`            |
| `Sequencing`   | `sequence_verdict` | `sequence_sheet`, `launch_sheet` | `sequence_notes`   |
"""

import math
from decimal import Decimal

import numpy as np

from planner.model.errors import counted, listing
from planner.model.evaluation import SMALL_BATCHES, Evaluation
from planner.model.numbers import brief, percent, show
from planner.sheets.datasheet import Datasheet, Value
from planner.sheets.wording import of_line, time_text, with_unit
from planner.study.simulation.launching import Launch, Sequencing
from planner.study.simulation.output import PLAIN_SHIFT, Output
from planner.study.simulation.running import ASSUMPTIONS, Simulation
from planner.study.simulation.variation import percent_by_line, variation_notes

SHARES = ("working", "walking", "waiting", "blocked", "starved")
"""The fields of `StationShares` that add up to an operator's time."""
NO_VARIATION = "No variation is set, so no task's time varies. Set one for a line or a task to see what it costs."
NOT_VALID = "This balance is NOT valid. It was run as it stands."
UNSETTLED = "The buffers are too large to settle in this warm-up, so the output may be off. Run more cycles."
ON_TIME = 5e-5
"""In the project's unit. Lateness below it would read as 0."""


def units_a_shift(units: float) -> Decimal:
    """Rounded down, so that an output just short of the demand never reads as meeting it.

    A line that makes a few buses needs hundredths to tell one result from another.
    """
    scale = 100 if units < 100 else 10
    return Decimal(math.floor(scale * units + 1e-6)) / scale


def headline(simulation: Simulation) -> list[str]:
    """For each line, a few sentences on its output against demand, its mean cycle, and who holds it up."""
    return [_delivery(simulation, output) for output in simulation.outputs]


def _delivery(simulation: Simulation, output: Output) -> str:
    project, line = simulation.flow.project, output.line
    who = f"Line {line.id}" if len(project.lines) > 1 else "The line"
    low, high = map(units_a_shift, output.per_shift_interval)
    text = f"{who} makes {units_a_shift(output.per_shift):,} units a shift"
    text += f" (95 % interval {low:,} to {high:,})" * (low != high)
    if line.demand:
        text += f", against a demand of {show(line.demand.units)}. The chance of meeting it in a shift is "
        text += chance_text(simulation, output)
    mean, nominal = output.cycle_time.mean, simulation.flow.evaluation.cycle_times[line.id]
    text += f". Its mean cycle is {time_text(mean, project)}, against {time_text(nominal, project)} on paper."
    return text + _bottleneck_text(simulation, output)


def _bottleneck_text(simulation: Simulation, output: Output) -> str:
    """Paced lines have one between them, which is named after the last."""
    if (worst := simulation.bottleneck(output)) is None:
        return ""
    name, often = worst.station.name, f"in {percent(worst.stops, 1)} % of cycles"
    if simulation.trial.buffer is not None or len(simulation.outputs) == 1:
        return f" The bottleneck is {name}, which holds it up {often}."
    return f" The bottleneck is {name}, which stops all lines {often}." * (output is simulation.outputs[-1])


def chance_value(simulation: Simulation, output: Output) -> Decimal | str | None:
    """Of meeting the demand, in percent. Where times vary, no run can show that something is certain."""
    if output.chance is None:
        return None
    if simulation.varies and not 0.01 <= output.chance <= 0.99:
        return "under 1" if output.chance < 0.01 else "over 99"
    return percent(output.chance)


def chance_text(simulation: Simulation, output: Output) -> str:
    return f"{chance_value(simulation, output)} %"


def key_figures(simulation: Simulation) -> list[tuple[str, str]]:
    """The headline as tiles, each a label and a value."""
    project, tiles = simulation.flow.project, []
    for output in simulation.outputs:
        line, (low, high) = output.line, map(units_a_shift, output.per_shift_interval)
        cycles = f"{brief(output.cycle_time.mean)} / {brief(simulation.flow.evaluation.cycle_times[line.id])}"
        own = [
            ("Units a shift", f"{units_a_shift(output.per_shift):,}"),
            ("95 % interval", f"{low:,} to {high:,}"),
            ("Mean cycle / on paper", time_text(cycles, project)),
        ]
        if line.demand:
            own.append((f"Chance of making {show(line.demand.units)}", chance_text(simulation, output)))
        tiles += [(f"Line {line.id}: " * (len(project.lines) > 1) + label, value) for label, value in own]
    return tiles


def run_text(simulation: Simulation) -> str:
    """How it was run, which is all that it takes to repeat it."""
    buffer = simulation.trial.buffer
    if buffer is None:
        drifts = percent_by_line(simulation.flow.project, "drift")
        how = "Paced, with no drift" if drifts == "none" else f"Paced, with a drift of {drifts}"
    else:
        how = f"Unpaced, with {counted(buffer, 'buffer place') if buffer else 'no buffers'} between positions"
    return (
        f"{how}: {counted(simulation.cycles, 'cycle')} after a warm-up of {simulation.warm_up:,}, "
        f"with seed {simulation.trial.seed}."
    )


def notes(simulation: Simulation) -> list[str]:
    """What a reader must know to trust the figures."""
    evaluation = simulation.flow.evaluation
    own = [*[NO_VARIATION] * (not simulation.varies), run_text(simulation), *_shifts(simulation)]
    own += [*variation_notes(evaluation.project), *[UNSETTLED] * (not simulation.is_settled)]
    own += hidden_buffers(simulation)
    for line, order in zip(evaluation.project.lines, simulation.sequences, strict=True):
        if len(line.models) > 1:
            which = "the stored sequence" if line.sequence else "a sequence"
            models = listing((line.models[model].id for model in order), 12)
            own.append(f"{of_line('Models', evaluation.project, line)} repeat in {which}: {models}.")
    return _with_caveats(evaluation, [*own, ASSUMPTIONS])


def hidden_buffers(simulation: Simulation) -> list[str]:
    """Why an unpaced line may lose less to variation than its buffers suggest. One sentence, or none."""
    flow = simulation.flow
    empty = sum(bay.gap for bay in flow.bays if bay.upstream is not None)
    paired = [own.name for own in flow.stations if len(own.workplaces) > 1]
    places = [f"at {counted(empty, 'position')} with no work"] * bool(empty)
    places += [f"at whichever workplace of {listing(paired)} is unattended"] * bool(paired)
    if simulation.trial.buffer is None or not places:
        return []
    return [f"Unpaced, workpieces can wait {', and '.join(places)}, which acts as a buffer."]


def _with_caveats(evaluation: Evaluation, own: list[str]) -> list[str]:
    return [NOT_VALID] * (not evaluation.valid) + own + [SMALL_BATCHES] * evaluation.presumes_batches


def _shifts(simulation: Simulation) -> list[str]:
    lines_with: dict[str, list[str]] = {}
    for line in (output.line for output in simulation.outputs):
        shift = line.demand or PLAIN_SHIFT
        text = f"{show(shift.shift_minutes)} minutes"
        text += f" less {show(shift.break_minutes)} of breaks" if shift.break_minutes else " with no break"
        text += f", at {show(shift.availability_percent)} % availability" * (shift.availability_percent != 100)
        lines_with.setdefault(text + ", since no demand is given" * (not line.demand), []).append(line.id)
    shifts = [
        "A shift" + f" of line {listing(ids)}" * (len(lines_with) > 1) + f" is {text}."
        for text, ids in lines_with.items()
    ]
    return shifts + ["Times have no unit, and count as seconds."] * (not simulation.flow.project.time_unit)


def output_sheet(simulation: Simulation) -> Datasheet:
    """The headline in figures, with a row for each line."""
    project, cycles = simulation.flow.project, simulation.flow.evaluation.cycle_times
    rows: list[tuple[Value, ...]] = [
        (
            own.line.id,
            *map(units_a_shift, (own.per_shift, *own.per_shift_interval)),
            own.line.demand.units if own.line.demand else None,
            chance_value(simulation, own),
            round(own.cycle_time.mean, 4),
            cycles[own.line.id],
        )
        for own in simulation.outputs
    ]
    headers = ("Line", "Units a shift", "95 % interval from", "95 % interval to", "Demand", "Chance of meeting it (%)")
    times = with_unit("Mean cycle", project), with_unit("Cycle on paper", project)
    return Datasheet("Simulated output", (*headers, *times), rows).without_empty_columns()


def shown_shares(simulation: Simulation) -> list[str]:
    """Of `SHARES`, without walking and waiting where nobody does."""
    return [
        name
        for name in SHARES
        if name not in ("walking", "waiting") or any(getattr(own, name) for own in simulation.stations)
    ]


def share_meanings(simulation: Simulation) -> dict[str, str]:
    """For the states whose names do not say it all."""
    paced = simulation.trial.buffer is None
    return {
        "waiting": "for another operator on the workpiece",
        "blocked": "the line stands for someone else" if paced else "done, with no room ahead",
        "starved": "done before the cycle ends" if paced else "no workpiece has come",
    }


def shares_sheet(simulation: Simulation) -> Datasheet:
    """Where each station's time goes, and how often it stops the line."""
    names, meanings = shown_shares(simulation), share_meanings(simulation)
    rows: list[tuple[Value, ...]] = [
        (own.station.name, own.station.position, *(percent(getattr(own, name), 1) for name in (*names, "stops")))
        for own in simulation.stations
    ]
    headers = ("Station", "Position", *(f"{name.title()} (%)" for name in names), "Stops the line (% of cycles)")
    footnote = " ".join(f"{name.title()}: {meanings[name]}." for name in names if name in meanings)
    return Datasheet("Simulated stations", headers, rows, footnote=footnote)


def launches(sequencing: Sequencing) -> tuple[Launch, Launch, Launch]:
    return sequencing.best, sequencing.even, sequencing.batches


def order_name(sequencing: Sequencing, launch: Launch) -> str:
    return "Best (proved)" if launch is sequencing.best and sequencing.proved else launch.name


def sequence_verdict(sequencing: Sequencing) -> str:
    """How good the best order is."""
    project, (best, even, batches) = sequencing.evaluation.project, launches(sequencing)
    units = counted(sequencing.units, "unit")
    if not best.stop_time:
        text = f"This order of {units} never stops the line."
    else:
        text = f"This order stops the line for {time_text(best.stop_time, project)} in every {units}. "
        text += "It is proved that no order stops it less." if sequencing.proved else "A better one may exist."
    if not any(len(line.models) > 1 for line in project.lines):
        return f"{text} No line has several models, so there is no other order."
    return (
        f"{text} Even spacing stops it for {time_text(even.stop_time, project)}, "
        f"and batches for {time_text(batches.stop_time, project)}."
    )


def sequence_notes(sequencing: Sequencing) -> list[str]:
    own = "Stops are those of the paced line at mean task times, in one repetition once it has settled."
    return _with_caveats(
        sequencing.evaluation, [own, "It assumes that there are no breakdowns and that parts never run short."]
    )


def sequence_sheet(sequencing: Sequencing) -> Datasheet:
    """The best order against even spacing and batches."""
    project, cycle = sequencing.evaluation.project, float(next(iter(sequencing.evaluation.cycle_times.values())))
    rows: list[tuple[Value, ...]] = [
        (
            order_name(sequencing, launch),
            launch.stop_time,
            int(np.count_nonzero(launch.stops > ON_TIME)),
            round(cycle + launch.stop_time / sequencing.units, 4),
        )
        for launch in launches(sequencing)
    ]
    headers = ("Order", with_unit("Stop time", project), "Stops", with_unit("Mean cycle", project))
    return Datasheet("Launch orders", headers, rows)


def launch_sheet(sequencing: Sequencing, launch: Launch | None = None) -> Datasheet:
    """The list to export, unit by unit; of the best order unless another is given.

    A stop ends the cycle in which that unit is launched, whichever unit on the line causes it.
    """
    launch, project, stations = launch or sequencing.best, sequencing.evaluation.project, sequencing.evaluation.stations
    rows: list[tuple[Value, ...]] = []
    for unit, late in enumerate(launch.lateness.T):
        worst = sorted(np.flatnonzero(late > ON_TIME).tolist(), key=lambda n: -late[n])
        who = listing(f"{stations[n].name} by {time_text(float(late[n]), project)}" for n in worst)
        stop, (station, held) = float(launch.stops[unit]), launch.causes[unit]
        cause = f"{stations[station].name}, at work on unit {held + 1}" * (stop > ON_TIME)
        rows.append((unit + 1, *(own[unit] for own in launch.models.values()), round(stop, 4), cause, who))
    models = (of_line("Model", project, line) for line in project.lines if line.id in launch.models)
    headers = ("Unit", *models, with_unit("Stop after its launch", project), "Stopped by", "Late with this unit")
    lines = f"{'line' if len(project.lines) == 1 else 'lines'} {listing(line.id for line in project.lines)}"
    caption = f"Launch list for {', '.join(filter(None, [project.name, lines]))}: "
    caption += f"{order_name(sequencing, launch).lower()}, repeated every {counted(sequencing.units, 'unit')}"
    return Datasheet("Launch list", headers, rows, caption=caption)

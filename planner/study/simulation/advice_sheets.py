"""Advice on a steadier line, as sentences and a table. Show the notes wherever the figures appear."""

from decimal import Decimal
from typing import NamedTuple

from planner.model.errors import counted, listing
from planner.model.numbers import brief, show
from planner.model.project import Project
from planner.sheets.datasheet import Datasheet, Difference, Value
from planner.sheets.wording import of_line, time_text
from planner.study.simulation.flow import Bay
from planner.study.simulation.sheets import chance_text, notes, units_a_shift
from planner.study.simulation.steadier import Advice, Gain

TITLES = (
    "A steadier balance",
    "One more operator",
    "The best place for a buffer",
    "Buffers in every gap",
    "A faster beat",
)
"""In the order of `Advice`. The last is only for a paced line."""


class Change(NamedTuple):
    name: str
    gain: Gain | None
    otherwise: str
    """What to say if there is none."""


def _place_text(project: Project, bay: Bay) -> str:
    """Such as "before position 3"."""
    leg = f" on the {bay.leg} leg" if bay.leg else ""
    return of_line(f"before position {bay.position}{leg}", project, project.lines[bay.line])


def changes(advice: Advice) -> list[Change]:
    """In the order of `TITLES`."""
    project, paced = advice.now.flow.project, advice.now.trial.buffer is None
    one_more = "Running unpaced with one buffer place" if paced else "One more buffer place"
    places = counted((advice.every_gap.after if advice.every_gap else advice.now).trial.buffer or 0, "buffer place")
    everywhere = f"Running {'unpaced ' * paced}with {places} in every gap"
    bay = advice.extra_place and advice.extra_place.place
    found = [
        Change(
            "Another balance with the same operators",
            advice.rebalanced,
            "No balance with the same operators was found that clearly makes more.",
        ),
        Change("One more operator", advice.extra_operator, "No valid balance with one more operator was found."),
        Change(
            f"{one_more} {_place_text(project, bay)}" if bay else "",
            advice.extra_place,
            "The line has no place for a buffer.",
        ),
        Change(everywhere, advice.every_gap, "The line has no gap that can take another place."),
    ]
    if paced:
        cycles = (advice.faster_beat.after if advice.faster_beat else advice.now).flow.evaluation.cycle_times
        name = f"The same balance at a cycle of {time_text(' / '.join(map(brief, cycles.values())), project)}"
        found.append(Change(name, advice.faster_beat, "The balance is valid at no shorter cycle."))
    return found


def advice_sentences(advice: Advice) -> list[str]:
    """A finding for each of the `changes`. Only a clear gain is called one."""
    return [_gain_text(name, gain) if gain else otherwise for name, gain, otherwise in changes(advice)]


def _is_loss(gain: Gain) -> bool:
    return gain.units.interval[1] < -1e-6


def _gain_text(name: str, gain: Gain) -> str:
    if not (gain.is_clear or _is_loss(gain)):
        return f"{name} brings no gain that can be told from chance."
    before, after = (run.outputs[0] for run in (gain.before, gain.after))
    low, high = map(brief, sorted(map(abs, gain.units.interval)))
    units = f"{'more' if gain.is_clear else 'fewer'} {of_line('units', gain.after.flow.project, after.line)}"
    text = (
        f"{name} makes {brief(abs(gain.units.mean))} {units} a shift"
        + f" (95 % interval {low} to {high})" * (low != high)
        + f": {units_a_shift(after.per_shift):,} against {units_a_shift(before.per_shift):,}."
    )
    return text + f" Chance of meeting the demand: {chance_text(gain.after, after)}." * bool(after.line.demand)


def advice_verdict(advice: Advice) -> str:
    """Which changes reach the demand. Empty if no line states one."""
    if advice.now.reaches_demand is None:
        return ""
    if advice.now.reaches_demand:
        return "On average the line reaches the demand as it is."
    titled = zip(TITLES, changes(advice), strict=False)
    if enough := [title.lower() for title, own in titled if own.gain and own.gain.after.reaches_demand]:
        return f"Enough to reach the demand on average, each by itself: {listing(enough)}."
    return "None of these changes reaches the demand by itself."


def advice_sheet(advice: Advice) -> Datasheet:
    """The same in figures, for the first line. A change that was not found has no row."""
    has_demand = advice.now.reaches_demand is not None
    rows: list[tuple[Value, ...]] = [
        (
            name,
            *(units_a_shift(run.outputs[0].per_shift) for run in (gain.before, gain.after)),
            *(Difference(Decimal(show(units, 2))) for units in (gain.units.mean, *gain.units.interval)),
            *["yes" if gain.after.reaches_demand else "no"] * has_demand,
            "a gain" if gain.is_clear else "a loss" if _is_loss(gain) else "within chance",
        )
        for name, gain, _ in changes(advice)
        if gain
    ]
    figures = "Units a shift before", "After", "Difference", "95 % interval from", "95 % interval to"
    return Datasheet("Steadier", ("Change", *figures, *["Reaches the demand"] * has_demand, "It is"), rows)


def advice_notes(advice: Advice) -> list[str]:
    return ["The figures come from fresh random numbers, which had no part in the choice.", *notes(advice.now)]

"""Advice on a steadier line, as sentences and a table. Show the notes wherever the figures appear."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from planner.model.change_order import change_order
from planner.model.errors import counted, listing, named
from planner.model.numbers import brief, show
from planner.model.project import Project
from planner.model.takt import output_per_shift
from planner.sheets.datasheet import Datasheet, Difference, Value
from planner.sheets.wording import of_line, time_text
from planner.study.simulation.flow import Bay
from planner.study.simulation.running import Simulation
from planner.study.simulation.sheets import chance_text, hidden_buffers, notes, units_a_shift
from planner.study.simulation.steadier import Advice, Gain, LineGain

TITLES = (
    "A steadier balance",
    "One more operator",
    "Running unpaced",
    "The best place for a buffer",
    "Buffers in every gap",
    "A faster beat",
    "Two changes together",
)
ONLY_PACED = ("Running unpaced", "A faster beat")
_AT_TAKT = "A line paced at exactly its takt can never beat the demand, so every stop leaves it short."


class Change(NamedTuple):
    name: str
    gain: Gain | None
    otherwise: str
    """What to say if `gain` is None. Empty if the change does not apply to this line."""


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
    beat = _beat_text(advice.faster_beat.after if advice.faster_beat else advice.now)
    return [
        Change(
            "Another balance with the same operators",
            advice.rebalanced,
            "No balance with the same operators was found that clearly makes more.",
        ),
        Change("One more operator", advice.extra_operator, _why_no_more_operators(advice.now)),
        Change("Running unpaced with no buffer", advice.unpaced, ""),
        Change(
            f"{one_more} {_place_text(project, bay)}" if bay else "",
            advice.extra_place,
            "The line has no place for a buffer.",
        ),
        Change(everywhere, advice.every_gap, "The line has no gap that can take another place."),
        Change(
            f"The same balance at a cycle of {beat}",
            advice.faster_beat,
            "This balance is valid at no shorter cycle." * paced,
        ),
        Change(_combination_text(advice.combined) if advice.combined else "", advice.combined, ""),
    ]


def _why_no_more_operators(run: Simulation) -> str:
    project = run.flow.project
    if project.workers and len(project.present) <= run.flow.evaluation.figures.stations:
        return "Everyone who is present has a station already. Add a worker to try one more."
    return "No valid balance with one more operator was found."


def _beat_text(run: Simulation) -> str:
    return time_text(" / ".join(dict.fromkeys(map(brief, run.flow.evaluation.cycle_times.values()))), run.flow.project)


def _combination_text(gain: Gain) -> str:
    before, after = (run.flow.evaluation.figures.stations for run in (gain.before, gain.after))
    who = "Another balance with " + ("the same operators" if after == before else "one more operator")
    if (places := gain.after.trial.buffer) is None:
        return f"{who} at a cycle of {_beat_text(gain.after)}"
    buffers = f"{counted(places, 'buffer place')} in every gap" if places else "no buffer"
    return f"{who}, run {'unpaced ' * (gain.before.trial.buffer is None)}with {buffers},"


def advice_sentences(advice: Advice) -> list[str]:
    """The findings on the `changes` that apply."""
    return [text for change in changes(advice) if (text := finding(advice, change))]


def finding(advice: Advice, change: Change) -> str:
    """What the change does, in words. A difference that may be chance is not called a gain."""
    if (gain := change.gain) is None:
        return change.otherwise
    text = f"{change.name} {_effect(gain, _with_figures)}."
    if advice.unpaced and gain in (advice.extra_place, advice.every_gap):
        alone = _effect(Gain(advice.unpaced.after, gain.after), lambda _: "")
        text += f" That includes running unpaced: the buffering itself {alone}."
    if gain is advice.extra_operator and advice.now.trial.buffer is None:
        text += " That is at the same beat; balancing for the shortest cycle may make more."
    before, after = gain.before.flow.evaluation, gain.after.flow.evaluation
    if after is not before and not before.balance.draft and (handed := change_order(before, after).handed_over):
        text += f" It gives {counted(len(handed), 'task')} to another operator."
    several = len(gain.after.outputs) > 1
    chances = [
        chance_text(gain.after, own) + f" on line {own.line.id}" * several
        for own in gain.after.outputs
        if own.line.demand
    ]
    return text + f" Chance of meeting the demand: {listing(chances)}." * bool(chances)


def _effect(gain: Gain, details: Callable[[LineGain], str]) -> str:
    """Such as "makes 12 more units a shift on line I". Lines that fare alike are named together."""
    lines_with: dict[tuple[str, str], list[str]] = {}
    for line in gain.by_line:
        own = next(other for other in gain.by_line if _alike(other, line))
        words = "brings no gain that can be told from chance", ""
        if own.is_clear or own.is_loss:
            more = "more" if own.is_clear else "fewer"
            words = f"makes {brief(abs(own.units.mean))} {more} units a shift", details(own)
        lines_with.setdefault(words, []).append(line.after.line.id)
    several = len(gain.after.flow.project.lines) > 1
    return "; it ".join(
        effect + f" on {'each of ' * (len(ids) > 1)}{named('line', ids)}" * several + figures
        for (effect, figures), ids in lines_with.items()
    )


def _alike(one: LineGain, other: LineGain) -> bool:
    """Lines that share an operator keep in step, and differ only by where the run happened to end."""
    close = min(one.units.margin, other.units.margin) / 4 + 1e-6
    pairs = (one.before, other.before), (one.after, other.after)
    same_kind = (one.is_clear, one.is_loss) == (other.is_clear, other.is_loss)
    return same_kind and all(abs(first.per_shift - second.per_shift) <= close for first, second in pairs)


def _with_figures(gain: LineGain) -> str:
    low, high = map(brief, sorted(map(abs, gain.units.interval)))
    after, before = (units_a_shift(own.per_shift) for own in (gain.after, gain.before))
    return f" (95 % interval {low} to {high})" * (low != high) + f": {after:,} against {before:,}"


def advice_verdict(advice: Advice) -> str:
    """Which changes reach the demand. Empty if no line states one."""
    if advice.now.reaches_demand is None:
        return ""
    if advice.now.reaches_demand:
        return "On average the line reaches the demand as it is."
    why = f"{_AT_TAKT} " * _is_paced_at_takt(advice.now)
    if advice.combined:
        together = _combination_text(advice.combined).removesuffix(",")
        return f"{why}No change reaches the demand by itself, but two together do: {together[0].lower()}{together[1:]}."
    titled = zip(TITLES, changes(advice), strict=True)
    if enough := [title.lower() for title, own in titled if own.gain and own.gain.after.reaches_demand]:
        return f"{why}Enough to reach the demand on average, each by itself: {listing(enough)}."
    return f"{why}None of these changes reaches the demand, by itself or with another balance."


def _is_paced_at_takt(run: Simulation) -> bool:
    """Whether some line makes just its demand on paper, to within a unit."""
    cycles, unit = run.flow.evaluation.cycle_times, run.flow.project.time_unit
    return run.trial.buffer is None and any(
        abs(float(output_per_shift(line.demand, cycles[line.id], unit)) - float(line.demand.units)) < 1
        for line in (own.line for own in run.outputs)
        if line.demand
    )


def advice_sheet(advice: Advice) -> Datasheet:
    """The same in figures, with a row for each change and line. A change that was not found has no row."""
    has_demand, several = advice.now.reaches_demand is not None, len(advice.now.outputs) > 1
    rows: list[tuple[Value, ...]] = [
        (
            name.removesuffix(",") + f": line {own.after.line.id}" * several,
            *(units_a_shift(output.per_shift) for output in (own.before, own.after)),
            *(Difference(Decimal(show(units, 2))) for units in (own.units.mean, *own.units.interval)),
            *["yes" if gain.after.reaches_demand else "no"] * has_demand,
            "a gain" if own.is_clear else "a loss" if own.is_loss else "within chance",
        )
        for name, gain, _ in changes(advice)
        if gain
        for own in gain.by_line
    ]
    figures = "Units a shift before", "After", "Difference", "95 % interval from", "95 % interval to"
    return Datasheet("Advice", ("Change", *figures, *["Reaches the demand"] * has_demand, "It is"), rows)


def advice_notes(advice: Advice) -> list[str]:
    return [
        "The changes were chosen on other random numbers than those that these figures come from.",
        *notes(advice.now),
        *(hidden_buffers(advice.unpaced.after) if advice.unpaced else ()),
    ]

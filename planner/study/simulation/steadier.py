"""What would raise a line's simulated output: another balance, one more operator, more buffers, or a faster beat.

Candidates are compared on the same random numbers, which tells small differences apart but favours whichever was
lucky. So the search has numbers of its own, and the figures that are reported come from the trial's, as in a plain run.
"""

from collections.abc import Callable
from dataclasses import dataclass
from dataclasses import replace as with_changes

from planner.model.evaluation import Evaluation
from planner.model.limits import MAX_BUFFER
from planner.solver.control.run import Settings
from planner.study.simulation.candidates import Search, for_choosing
from planner.study.simulation.combining import MOST_ADDED, at_faster_beat, enough_together
from planner.study.simulation.flow import Bay
from planner.study.simulation.output import Estimate, Output
from planner.study.simulation.running import Simulation, Trial, simulate
from planner.study.simulation.task_times import Sequences

_STEPS = 8


@dataclass(frozen=True, eq=False)
class LineGain:
    before: Output
    after: Output

    @property
    def units(self) -> Estimate:
        """The extra units a shift. Both runs had the same random numbers, so their batches are compared in pairs."""
        saved = Estimate.of(self.before.batches - self.after.batches)
        scale = self.before.shift / max(self.before.cycle_time.mean * self.after.cycle_time.mean, 1e-300)
        return Estimate(saved.mean * scale, saved.margin * scale)

    @property
    def is_clear(self) -> bool:
        """Whether it is more than chance."""
        return self.units.interval[0] > 1e-6

    @property
    def is_loss(self) -> bool:
        return self.units.interval[1] < -1e-6


@dataclass(frozen=True, eq=False)
class Gain:
    before: Simulation
    after: Simulation
    place: Bay | None = None
    """The bay before which a place is added, if that is the change."""

    @property
    def by_line(self) -> list[LineGain]:
        return [LineGain(*pair) for pair in zip(self.before.outputs, self.after.outputs, strict=True)]

    @property
    def units(self) -> Estimate:
        """More a shift on the first line."""
        return self.by_line[0].units

    @property
    def is_clear(self) -> bool:
        """Whether some line gains more than by chance, and the others do not lose as much."""
        return any(own.is_clear for own in self.by_line) and sum(own.units.mean for own in self.by_line) > 0


@dataclass(frozen=True, eq=False)
class Advice:
    """Every gain is against the line as it runs now. A paced line that is given a buffer runs unpaced."""

    now: Simulation
    rebalanced: Gain | None
    """With the same operators. None unless the gain is clear."""
    extra_operator: Gain | None
    """None if the project has no room or no worker for one."""
    extra_place: Gain | None
    """At the best place. None for a single position."""
    every_gap: Gain | None = None
    """One more place between all neighbouring positions, or a few more if it takes those to reach the demand."""
    faster_beat: Gain | None = None
    """A paced line at the shortest cycle at which its balance is valid. None if it runs at that already."""
    unpaced: Gain | None = None
    """A paced line run unpaced with no buffer. The gains from buffers include this one."""
    combined: Gain | None = None
    """Another balance with a faster beat or with buffers. Only where that reaches the demand and nothing else does."""

    @property
    def single_changes(self) -> list[Gain]:
        gains = self.rebalanced, self.extra_operator, self.unpaced, self.extra_place, self.every_gap, self.faster_beat
        return [gain for gain in gains if gain]


def steadier(
    evaluation: Evaluation,
    trial: Trial,
    settings: Settings,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
    on_finding: Callable[[Advice], None] = lambda so_far: None,
) -> Advice:
    """The time limit is for each solve. Raises `running.Stopped` if the trial is stopped.

    Progress counts the present line, and then the changes in the order of `advice_sheets.TITLES`. Before each step
    is counted, `on_finding` gets the advice so far.
    """
    choosing = for_choosing(trial)
    search = Search(evaluation, choosing, settings)
    now = simulate(evaluation, trial, sequences=search.sequences)

    def gain_from(candidate: Evaluation | None, how: Trial = trial, place: Bay | None = None) -> Gain | None:
        return Gain(now, simulate(candidate, how, sequences=search.sequences), place) if candidate else None

    advice = Advice(now, None, None, None)

    def record(step: int, **gains: Gain | None) -> None:
        nonlocal advice
        advice = with_changes(advice, now=now, **gains)
        on_finding(advice)
        on_progress(step, _STEPS)

    record(1)
    same = search.best_with(0)
    rebalanced = gain_from(same if same is not evaluation else None)
    record(2, rebalanced=rebalanced if rebalanced and rebalanced.is_clear else None)
    larger = search.best_with(1)
    record(3, extra_operator=gain_from(larger))
    record(4, unpaced=gain_from(evaluation, with_changes(trial, buffer=0)) if trial.buffer is None else None)
    every_gap = None
    if (bay := search.best_place()) is not None:
        places = trial.buffer or 0
        one_more = with_changes(trial, buffer=places, extra_places=(bay,))
        record(5, extra_place=gain_from(evaluation, one_more, now.flow.bays[bay]))
        if places < MAX_BUFFER:
            enough = _enough_places(evaluation, choosing, search.sequences)
            every_gap = gain_from(evaluation, with_changes(trial, buffer=enough))
    record(6, every_gap=every_gap)
    record(7, faster_beat=gain_from(at_faster_beat(evaluation)) if trial.buffer is None else None)
    combined = None
    if now.reaches_demand is False and not any(gain.after.reaches_demand for gain in advice.single_changes):
        others = {id(own): own for own in (same, search.tightest, larger) if own and own is not evaluation}
        if chosen := enough_together(others.values(), choosing, search.sequences):
            combined = gain_from(chosen.flow.evaluation, with_changes(trial, buffer=chosen.trial.buffer))
    record(_STEPS, combined=combined if combined and combined.after.reaches_demand else None)
    return advice


def _enough_places(now: Evaluation, trial: Trial, sequences: Sequences) -> int:
    """The fewest in every gap that reach the demand. If a few more do not, or there is no demand, one more than now."""
    least = (trial.buffer or 0) + 1
    stated = any(line.demand for line in now.project.lines)
    for places in range(least, min(least + MOST_ADDED, MAX_BUFFER + 1)) if stated else ():
        if simulate(now, with_changes(trial, buffer=places), sequences=sequences, with_stations=False).reaches_demand:
            return places
    return least

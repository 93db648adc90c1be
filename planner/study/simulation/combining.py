"""Where no single change reaches the demand: another balance, together with a faster beat or with buffers."""

from collections.abc import Iterable, Iterator
from dataclasses import replace as with_changes

from planner.model.evaluation import Evaluation, at_shortest_cycle, evaluate
from planner.model.limits import MAX_BUFFER
from planner.study.simulation.running import Simulation, Trial, simulate
from planner.study.simulation.task_times import Sequences

MOST_ADDED = 5
"""Buffer places in every gap."""
_SAFE = 0.95
"""A chance of meeting the demand beyond which a larger change is not worth looking for."""


def at_faster_beat(now: Evaluation) -> Evaluation | None:
    """At the shortest cycle at which it is valid. None if it runs at that already."""
    balance = at_shortest_cycle(now.project.with_cycle_times(now.cycle_times), now.balance)
    faster = evaluate(now.project.with_cycle_times(balance.cycle_times), balance)
    is_shorter = any(cycle < now.cycle_times[line] for line, cycle in faster.cycle_times.items())
    return faster if faster.valid and is_shorter else None


def enough_together(balances: Iterable[Evaluation], trial: Trial, sequences: Sequences) -> Simulation | None:
    """The first of the balances that can reach the demand, with the least change that makes that safe, if any does."""
    for balance in balances:
        enough = None
        for changed, how in _on_top_of(balance, trial):
            run = simulate(changed, how, sequences=sequences, with_stations=False)
            if run.reaches_demand and all(own.chance is None or own.chance >= _SAFE for own in run.outputs):
                return run
            enough = enough or (run if run.reaches_demand else None)
        if enough:
            return enough
    return None


def _on_top_of(balance: Evaluation, trial: Trial) -> Iterator[tuple[Evaluation, Trial]]:
    if trial.buffer is None and (faster := at_faster_beat(balance)):
        yield faster, trial
    least = 0 if trial.buffer is None else trial.buffer + 1
    for places in range(least, min((trial.buffer or 0) + MOST_ADDED, MAX_BUFFER) + 1):
        yield balance, with_changes(trial, buffer=places)

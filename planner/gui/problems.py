"""What is wrong with the project and what to bear in mind, each with its cause and its remedies."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from planner.gui.balancer import LONGER
from planner.gui.editor.task_actions import TaskActions
from planner.gui.people.remedies import GAPS, STAFF, is_unstaffed, remedies_for_no_balance, way_back
from planner.gui.proposer import AFRESH, MEND
from planner.gui.refusals import Remedies
from planner.gui.remedies import (
    copies_anywhere,
    copies_for_a_shorter_cycle,
    cures_for_long_tasks,
    most_output,
    remedies_for,
)
from planner.gui.widgets import sentence
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.allowances import favoured_with_copies
from planner.model.cures import cycles_needed
from planner.model.errors import listing
from planner.model.evaluation import Evaluation
from planner.model.project import TaskKey
from planner.model.takt import shortfall, takt_of
from planner.sheets.balance_sheets import caveats
from planner.sheets.wording import task_label, time_text


@dataclass(frozen=True)
class Problem:
    text: str
    is_fault: bool
    go_there: Callable[[], object] | None = None
    remedies: Remedies = field(default_factory=dict)


def problems_of(workspace: Workspace, actions: TaskActions) -> Iterator[Problem]:
    """The most pressing first."""
    document, balancer = workspace.document, workspace.balancer
    state, evaluation = document.state, document.evaluation
    for refusal in reversed(list(workspace.refusals)):
        yield Problem(refusal.message, True, refusal.go_there, refusal.remedies)
    yield from _unsolvable(workspace, actions)
    if evaluation and not state.outdated:
        yield from _broken_rules(workspace, evaluation)
        if back := way_back(workspace):
            yield Problem(back[0], False, None, back[1])
        yield from _doubtful_goal(workspace, evaluation)
        if not document.running and (favoured := favoured_with_copies(state.project)):
            tasks = f"task{'s' * (len(favoured) > 1)} {listing(task_label(state.project, *key) for key in favoured)}"
            text = f"Only the stations that do {tasks} may have extra copies. Allowing them anywhere may do better."
            yield Problem(text, False, None, copies_anywhere(workspace))
        yield from _caveats(workspace, evaluation)
        if not document.running and (copies := copies_for_a_shorter_cycle(workspace, evaluation)):
            text = "The longest task sets the cycle time. Operators side by side, in copies of a station, can share it."
            yield Problem(text, False, None, copies)
    elif state.project.task_count and not (balancer.pending or balancer.obstacle or state.result):
        text = "The project has changed since it was balanced." if evaluation else "The project has no balance yet."
        yield Problem(text, False, None, {"Balance": balancer.balance})


def _doubtful_goal(workspace: Workspace, evaluation: Evaluation) -> Iterator[Problem]:
    """A balance may be proved the best for a cycle time that nobody wants."""
    document, project = workspace.document, workspace.document.project
    if document.running or project.goal.minimise == "cycle_time":
        return
    placeholders = document.placeholder_cycles
    guesses = [
        placeholders[own.id] for own in project.lines if own.cycle_time and own.cycle_time == placeholders.get(own.id)
    ]
    used, present = evaluation.figures.stations, len(project.present)
    if guesses:
        text = f"The cycle time of {time_text(guesses[0], project)} is only a placeholder: the table gave none."
        typing: Remedies = {"Type a cycle time": workspace.messenger.cycle_time_wanted.emit}
        yield Problem(text, False, None, {**typing, **most_output(workspace)})
    elif evaluation.valid and 2 * used < present:
        text = f"This cycle time needs only {used} of the {present} workers who are present."
        yield Problem(text, False, None, most_output(workspace))


def _unsolvable(workspace: Workspace, actions: TaskActions) -> Iterator[Problem]:
    """Why there is no balance. A long task may fit another's copies, so it is blamed only if a search fails."""
    document, balancer = workspace.document, workspace.balancer
    project, result = document.project, document.state.result
    failed = result is not None and result.evaluation is None and not balancer.pending
    long = tuple(cycles_needed(project)) if balancer.obstacle or failed else ()
    go_there = partial(workspace.selection.select, long, reveal=True) if long else None
    if balancer.obstacle:
        yield Problem(sentence(balancer.obstacle), True, go_there, cures_for_long_tasks(workspace, actions))
    elif long:
        more = len(long) - 1
        others = f", and so {'is' if more == 1 else 'are'} {more} more" if more else ""
        text = f"{project.title(long[0])} is longer than the cycles that its station may have{others}."
        yield Problem(text, True, go_there, cures_for_long_tasks(workspace, actions))
    if result and result.reason:
        slower = {} if document.running or project.goal.minimise == "cycle_time" else most_output(workspace)
        yield Problem(sentence(result.verdict), True, None, remedies_for_no_balance(workspace, slower))


def _broken_rules(workspace: Workspace, evaluation: Evaluation) -> Iterator[Problem]:
    proposer = workspace.proposer
    afresh = AFRESH if workspace.document.running else "Balance"
    remedies: Remedies = {} if proposer.proposal else {MEND: proposer.mend, afresh: proposer.balance}
    if remedies and workspace.document.shows_nearest and proposer.can_search_longer:
        remedies = {LONGER: proposer.search_longer, MEND: proposer.mend}
    violations = sorted(evaluation.violations, key=lambda violation: violation.rule not in GAPS)
    if workspace.document.running and is_unstaffed(evaluation):
        text = "Workers are listed, but none of them has a station yet."
        yield Problem(text, True, None, {STAFF: workspace.messenger.cover_wanted.emit})
        violations = [violation for violation in violations if violation.rule != "staffing"]
    for violation in violations:
        station = violation.stations[0] if violation.rule == "cycle_time" and violation.stations else None
        go_there = partial(_show_in_gantt, workspace, violation.tasks, station)
        own = remedies_for(workspace, evaluation, violation)
        yield Problem(violation.message, True, go_there if violation.tasks else None, {**own, **remedies})


def _show_in_gantt(workspace: Workspace, tasks: tuple[TaskKey, ...], station: int | None) -> None:
    workspace.messenger.gantt_wanted.emit()
    workspace.selection.select(tasks, station, reveal=True)


def _caveats(workspace: Workspace, evaluation: Evaluation) -> Iterator[Problem]:
    project = evaluation.project
    short = {shortfall(line, evaluation.pace[line.id], project.time_unit): line for line in project.lines}
    for note in caveats(evaluation):
        line = short.get(note)
        takt = line and takt_of(line, project.time_unit)
        is_given = workspace.document.running or project.goal.minimise != "cycle_time"
        if line and takt and is_given and evaluation.cycle_times[line.id] > takt:
            yield Problem(note, True, None, {"Use the takt": partial(_set_cycle, workspace, line.id, takt)})
        else:
            yield Problem(note, line is not None)


def _set_cycle(workspace: Workspace, line: str, cycle: Decimal) -> None:
    workspace.document.edit("Change the cycle time", edits.set_cycle_time(workspace.document.project, line, cycle))

"""What is wrong with the project and what to bear in mind, each with its cause and its remedies."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import partial

from planner.gui.balancer import LONGER
from planner.gui.editor.task_actions import TaskActions
from planner.gui.proposer import AFRESH, MEND
from planner.gui.refusals import Remedies
from planner.gui.widgets import sentence
from planner.gui.workspace import Workspace
from planner.model import edits
from planner.model.datasheets import caveats
from planner.model.evaluation import Evaluation
from planner.model.numbers import round_up, show
from planner.model.project import TaskKey
from planner.model.readiness import overlong_tasks
from planner.model.takt import shortfall, takt_of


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
    if balancer.obstacle:
        yield _obstacle(workspace, actions)
    if state.result and state.result.reason:
        yield Problem(sentence(state.result.verdict), True)
    if evaluation and not state.outdated:
        yield from _broken_rules(workspace, evaluation)
        yield from _caveats(workspace, evaluation)
    elif state.project.task_count and not (balancer.pending or balancer.obstacle or state.result):
        text = "The project has changed since it was balanced." if evaluation else "The project has no balance yet."
        yield Problem(text, False, None, {"Balance": balancer.balance})


def _obstacle(workspace: Workspace, actions: TaskActions) -> Problem:
    project, text = workspace.document.project, sentence(workspace.balancer.obstacle)
    overlong = overlong_tasks(project)
    if not overlong:
        return Problem(text, True)
    key, time = next(iter(overlong.items()))
    cycle = round_up(Fraction(time))
    remedies = {
        f"Raise the cycle time to {show(cycle)}": partial(_set_cycle, workspace, key.line, cycle),
        "Split the task…": partial(actions.split_task, key),
    }
    return Problem(text, True, partial(workspace.selection.select, tuple(overlong), reveal=True), remedies)


def _broken_rules(workspace: Workspace, evaluation: Evaluation) -> Iterator[Problem]:
    proposer = workspace.proposer
    afresh = AFRESH if workspace.document.running else "Balance"
    remedies: Remedies = {} if proposer.proposal else {MEND: proposer.mend, afresh: proposer.balance}
    if remedies and workspace.document.shows_nearest and proposer.can_search_longer:
        remedies = {LONGER: proposer.search_longer, MEND: proposer.mend}
    for violation in evaluation.violations:
        station = violation.stations[0] if violation.rule == "cycle_time" and violation.stations else None
        go_there = partial(_show_in_gantt, workspace, violation.tasks, station)
        yield Problem(violation.message, True, go_there if violation.tasks else None, remedies)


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

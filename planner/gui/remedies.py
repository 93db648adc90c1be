"""The buttons for tasks that are too long, and for broken rules that have a plain remedy."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from planner.gui.editor.task_actions import TaskActions
from planner.gui.people.remedies import remedies_for_workers
from planner.gui.refusals import Remedies
from planner.gui.views.hand_work import HandWork
from planner.gui.widgets import sentence
from planner.gui.workspace import Workspace
from planner.model import allowances, cures, rearranging
from planner.model.errors import InputError, counted
from planner.model.evaluation import Evaluation
from planner.model.limits import MAX_COPIES, MAX_OPERATORS_PER_WORKPLACE
from planner.model.numbers import round_up, show
from planner.model.project import Project, replace
from planner.model.readiness import shortest_possible_cycle
from planner.model.violation import Violation


def _edit(workspace: Workspace, label: str, change: Callable[[Project], Project], *, keep: bool = False) -> None:
    try:
        workspace.document.edit(label, change(workspace.document.project), "keeps_balance" if keep else "outdates")
    except InputError as error:
        workspace.say(sentence(str(error)))


def cures_for_long_tasks(workspace: Workspace, actions: TaskActions) -> Remedies:
    project = workspace.document.project
    needed, cycles = cures.cycles_needed(project), list(cures.cycle_times_needed(project).values())
    if not needed:
        return {}
    (longest, takes), *others = needed.items()
    duplicate = "Duplicate their stations" if others else "Duplicate its station"
    remedies = {duplicate: partial(_edit, workspace, "Allow copies", cures.with_copies_allowed)}
    if others or takes > 2:
        split = "Split them evenly" if others else "Split it evenly"
        remedies[split] = partial(_edit, workspace, "Split long tasks", cures.with_tasks_split)
    else:
        remedies["Split the task…"] = partial(actions.split_task, longest)
    longer = f"Raise the cycle time to {show(cycles[0])}" if len(cycles) == 1 else "Raise the cycle times"
    return {**remedies, longer: partial(_edit, workspace, "Change the cycle time", cures.with_cycle_raised)}


def copies_for_a_shorter_cycle(workspace: Workspace, now: Evaluation) -> Remedies:
    """A button to allow copies, if the goal is the shortest cycle and the longest task is what limits it."""
    project, figures = now.project, now.figures
    operators = min(filter(None, (project.goal.max_stations, len(project.present))), default=0)
    if project.goal.minimise != "cycle_time" or not (operators and figures.efficiency and now.valid):
        return {}
    busy = figures.efficiency * figures.stations / operators
    for line in project.lines:
        at_floor = now.cycle_times[line.id] <= round_up(Fraction(shortest_possible_cycle(line, project.present)))
        copies = min(MAX_COPIES, math.ceil(round(line.most_copies / busy, 6)))
        if at_floor and copies > project.most_copies and not any(task.max_copies for task in line.tasks):
            allow = partial(allowances.with_copies_anywhere, copies=copies)
            return {f"Allow {copies} copies": partial(_edit, workspace, "Allow copies", allow)}
    return {}


def copies_anywhere(workspace: Workspace) -> Remedies:
    allow = partial(_edit, workspace, "Allow copies", allowances.with_copies_for_all)
    return {f"Allow {workspace.document.project.most_copies} copies anywhere": allow}


def most_output(workspace: Workspace) -> Remedies:
    """A button for the goal "shortest cycle", with the workers present or else the imported head count."""
    project = workspace.document.project
    operators = len(project.present) if project.workers else workspace.document.head_count

    def change(own: Project) -> Project:
        return replace(
            own, goal=replace(own.goal, minimise="cycle_time", max_stations=None if own.workers else operators)
        )

    text = f"Most output from {counted(operators, 'worker' if project.workers else 'operator')}"
    return {text: partial(_edit, workspace, "Change the goal", change)} if operators else {}


def remedies_for(workspace: Workspace, now: Evaluation, violation: Violation) -> Remedies:
    hand, project = HandWork(workspace), now.project
    stations = [now.timing.by_number[number] for number in violation.stations]
    match violation.rule:
        case "cycle_time" if stations and project.most_copies > 1:
            copies = rearranging.copies_needed(now, stations[0])
            if copies <= rearranging.copies_allowed(now, stations[0]):
                return {f"Give it {copies} copies": partial(hand.set_copies, stations[0], copies)}
        case "copies":
            copies = max(station.copies for station in stations)
            verb = "Give each" if copies <= rearranging.copies_allowed(now, stations[0]) else "Allow"
            return {f"{verb} {copies} copies": partial(hand.set_copies, stations[0], copies)}
        case "station" if violation.amount > 0 and len(stations) <= MAX_OPERATORS_PER_WORKPLACE:
            widen = partial(allowances.with_room, line_id=violation.tasks[0].line, operators=len(stations))
            return {f"Make room for {len(stations)}": partial(_edit, workspace, "Make room", widen, keep=True)}
        case "absent" | "staffing" | "skill" | "post":
            return remedies_for_workers(workspace, now, violation)
        case "simultaneous":
            return {"Bring them together": partial(hand.reunite, violation.tasks)}
        case "station_limit":
            totals = {name: stations[0].burden(name) for name in project.station_limits}
            over = {name: total for name, total in totals.items() if total > project.station_limits[name]}
            raised = partial(allowances.with_station_limits, limits=project.station_limits | over, renamed={})
            text = f"Raise the limit to {show(max(over.values()))}" if len(over) == 1 else "Raise its limits"
            return {text: partial(_edit, workspace, "Change the station limits", raised, keep=True)}
    return {}

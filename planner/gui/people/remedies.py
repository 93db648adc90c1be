"""The buttons for broken rules about workers, for when those present cannot run the line, and for a cover's end."""

from functools import partial

from planner.gui.people.commands import PeopleCommands
from planner.gui.refusals import Remedies
from planner.gui.workspace import Workspace
from planner.model import posting
from planner.model.errors import listing
from planner.model.evaluation import Evaluation
from planner.model.violation import Violation
from planner.model.workers import can_do
from planner.solver.result import Result
from planner.study import usual_line

COVER, STAFF, PEOPLE = "Find cover", "Staff the line", "Show people"
GAPS = ("absent", "staffing")
"""The rules that a station without its worker breaks."""
GO_BACK, KEEP_THIS = "Go back to the usual line", "Keep this line for good"
_MOST_NAMED = 2


def is_unstaffed(now: Evaluation) -> bool:
    return bool(now.project.workers) and not any(station.workers for station in now.stations)


def remedies_for_workers(workspace: Workspace, now: Evaluation, violation: Violation) -> Remedies:
    commands, project = PeopleCommands(workspace), now.project
    if violation.rule == "post":
        strayed = [worker.id for worker in project.present if violation.message.startswith(f"{worker.id} is held at ")]
        return {f"Release {name}": partial(commands.release, [name]) for name in strayed}
    station, listed = now.timing.by_number[violation.stations[0]], {worker.id: worker for worker in project.present}
    cover: Remedies = {COVER: workspace.messenger.cover_wanted.emit} if workspace.document.running else {}
    unfit = [name for name in station.workers if name not in listed or not posting.can_run(listed[name], station)]
    free = posting.stand_ins(project, station, posting.at_work(now))
    if free and (unfit or len(station.workers) < station.copies):
        return {**cover, f"Put {free[0]} there": partial(commands.put, free[0], station, unfit[0] if unfit else None)}
    return cover


def remedies_for_no_balance(workspace: Workspace, slower: Remedies) -> Remedies:
    """`slower` gives up the cycle time, which can help only if every task has someone to do it."""
    commands, project = PeopleCommands(workspace), workspace.document.project
    if not project.workers:
        return {}
    present = project.present
    orphans = [task for _, task in project.tasks() if not any(can_do(worker, task) for worker in present)]
    missed = [w.id for w in project.workers if w.absent and (not orphans or any(can_do(w, task) for task in orphans))]
    remedies = {f"{name} is here": partial(commands.set_absent, [name], False) for name in missed[:_MOST_NAMED]}
    if not orphans and (held := [worker.id for worker in present if worker.held_at]):
        remedies[f"Release {listing(held, _MOST_NAMED)}"] = partial(commands.release, held)
    if not (orphans or missed):
        remedies["Add a worker"] = partial(commands.add)
    return {**({} if orphans else slower), **remedies, PEOPLE: workspace.messenger.people_wanted.emit}


def way_back(workspace: Workspace) -> tuple[str, Remedies] | None:
    """While a cover is in force: what to say about the usual line, and its buttons."""
    document, project = workspace.document, workspace.document.project
    usual = usual_line.usual_balance(project)
    if usual is None or workspace.proposer.proposal:
        return None
    keep: Remedies = {KEEP_THIS: lambda: document.edit(KEEP_THIS, usual_line.without_usual_line(project), "cosmetic")}
    if away := usual_line.missed(project, usual):
        text = f"The usual line is kept for the return of {listing(worker.id for worker in away)}."
        set_absent = PeopleCommands(workspace).set_absent
        back = {f"{worker.id} is back": partial(set_absent, [worker.id], False) for worker in away[:_MOST_NAMED]}
        return text, {**back, COVER: workspace.messenger.cover_wanted.emit, **keep}
    today = usual_line.usual_line_today(project, usual)
    if not today.valid:
        text = f"Everyone is back, but the usual line no longer fits. {today.violations[0].message}"
        return text, {COVER: workspace.messenger.cover_wanted.emit, **keep}
    go_back = partial(workspace.proposer.offer, GO_BACK, Result(today), "as it ran before the absence")
    return "Everyone of the usual line is here again.", {GO_BACK: go_back, **keep}

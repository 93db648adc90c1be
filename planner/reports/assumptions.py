"""The report's list of the goal, rules and simplifications that a balance rests on."""

from planner.model.errors import counted, listing
from planner.model.evaluation import Evaluation
from planner.model.numbers import show
from planner.model.project import Line, Objective
from planner.reports.pages import Pages
from planner.sheets.balance_sheets import caveats, shortfalls
from planner.sheets.wording import time_text

_AIMS: dict[Objective, str] = {
    "stations": "the fewest operators",
    "cycle_time": "the shortest cycle time",
    "cost": "the lowest cost",
    "moves": "a valid line with the fewest tasks moved",
}


def write_assumptions(pages: Pages, evaluation: Evaluation) -> None:
    project, goal = evaluation.project, evaluation.project.goal
    limits = [
        counted(n, noun)
        for n, noun in ((goal.max_stations, "operator"), (goal.max_positions, "position"), (goal.max_moves, "move"))
        if n is not None
    ]
    times = "The balance is made for the mean task times" if project.varies else "Task times are fixed"
    notes = [
        f"The goal is {_AIMS[goal.minimise]}" + (f", with at most {listing(limits)}." if limits else "."),
        f"{times}. Each walk between a station's two workplaces takes "
        f"{time_text(project.walking_time, project)}, and so does the walk back."
        if project.walking_time
        else f"{times}, and walking time is not counted.",
        *(f"No station may have more {name} than {show(limit)}." for name, limit in project.station_limits.items()),
    ]
    if project.varies:
        notes.append("The variation of task times counts only when the line is simulated.")
    if project.workers:
        notes.append("Times are those of the workers who do the tasks.")
    if project.workers and evaluation.figures.duplicated:
        notes.append(
            "At a station with copies each task counts with the longest of its workers' times, so the station's total "
            "may be more than any one of them takes. Its work sheet gives each worker's own."
        )
    notes += [f"{own.id} is held at {project.describe_post(own.held_at)}." for own in project.present if own.held_at]
    for line in project.lines:
        if len(line.models) > 1:
            held = (
                "Every model fits the cycle, in any sequence"
                if line.mix == "every"
                else "Only the average of the models must fit the cycle"
            )
            notes.append(
                f"Line {line.id} builds {listing(f'{m.id} (share {show(m.share)})' for m in line.models)}. "
                f"{held}; loads are weighted by share."
            )
        notes += [f"Tasks {listing(tasks)} of line {line.id} share a station." for tasks in line.together]
        notes += [f"Tasks {listing(tasks)} of line {line.id} are kept apart." for tasks in line.apart]
        notes += _manning(line)
        if groups := dict.fromkeys(group for task in line.tasks for group in task.groups):
            notes.append(
                f"On line {line.id}, tasks of one group ({listing(groups)}) are never done at the same time "
                "on one workpiece."
            )
        if pinned := [task.id for task in line.tasks if task.pin]:
            notes.append(f"Pinned in place on line {line.id}: {listing(pinned, 30)}.")
    pages.heading("Assumptions")
    warned = shortfalls(evaluation)
    for note in notes + [note for note in caveats(evaluation) if note not in warned]:
        pages.paragraph(note, bullet=True)


def _manning(line: Line) -> list[str]:
    notes = [f"Tasks {listing(tasks)} of line {line.id} start together." for tasks in line.simultaneous]
    if line.most_copies > 1:
        tasks = [task.id for task in line.tasks if line.copies_allowed(task) > 1]
        which = "task" if len(tasks) == 1 else "one of the tasks"
        where = f" where it has {which} {listing(tasks, 30)}" if len(tasks) < len(line.tasks) else ""
        notes.append(f"A station of line {line.id} may have up to {line.most_copies} copies{where}.")
    if line.operators_per_workplace > 1:
        notes.append(f"Up to {line.operators_per_workplace} operators may share a workplace of line {line.id}.")
    return notes

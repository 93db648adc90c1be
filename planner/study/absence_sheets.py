"""The studies of absence, in words and as tables."""

from collections.abc import Sequence
from decimal import Decimal

from planner.model.datasheets import Datasheet, Difference, Value, of_line, task_label, time_text, with_unit
from planner.model.errors import counted
from planner.model.evaluation import Evaluation
from planner.model.numbers import show
from planner.model.project import Project
from planner.solver.result import Result
from planner.study.absence import Cover, Loss, changed_posts

_STATUS = {"optimal": "proved", "feasible": "not proved", "infeasible": "no balance", "unknown": "none found in time"}


def posts_text(evaluation: Evaluation) -> str:
    """Such as "W9 takes OP30; W4 moves from OP10 to OP20"."""
    home = evaluation.project.home_balance
    old_names, stations = home.names if home else {}, evaluation.timing.by_number

    def step(worker: str, old: int | None, new: int | None) -> str:
        was = "" if old is None else old_names.get(old) or f"S{old}"
        if new is None:
            return f"{worker} leaves {was}"
        return f"{worker} moves from {was} to {stations[new].name}" if was else f"{worker} takes {stations[new].name}"

    changes = sorted(changed_posts(evaluation).items(), key=lambda change: change[1][0] is not None)
    return "; ".join(step(worker, *posts) for worker, posts in changes) or "Everybody stays where they are"


def cover_title(cover: Cover) -> str:
    """How many tasks it moves, or if it has no balance, how many it might have."""
    evaluation = cover.result.evaluation
    moves = len(evaluation.moves) if evaluation else cover.moves_allowed
    return "Any tasks moved" if moves is None else f"{counted(moves, 'task')} moved" if moves else "No task moved"


def cover_outcome(cover: Cover) -> str:
    """The cycle time that it gives, and how sure it is that nothing does better."""
    evaluation, proved = cover.result.evaluation, cover.result.status == "optimal"
    if evaluation is None:
        return cover.result.verdict
    project, cycles = evaluation.project, evaluation.cycle_times
    times = ", ".join(
        f"{of_line('Cycle time', project, line)} {time_text(show(cycles[line.id]), project)}" for line in project.lines
    )
    if project.goal.minimise == "moves":
        fewest = f"; {'proved' if proved else 'not proved'} the fewest moves for that" if evaluation.moves else ""
        return f"{times}, as planned{fewest}"
    pace = "no slower than planned" if cover.keeps_cycle else "slower than planned"
    return f"{times}, {pace}; {'proved' if proved else 'not proved'} the shortest with so few moves"


def _cycle_header(results: Sequence[Result], project: Project | None) -> str:
    project = project or next((result.evaluation.project for result in results if result.evaluation), None)
    return with_unit(of_line("Cycle time", project, project.lines[0]), project) if project else "Cycle time"


def covers_sheet(covers: Sequence[Cover], project: Project | None = None) -> Datasheet:
    rows: list[tuple[Value, ...]] = []
    for cover in covers:
        result, found = cover.result, cover.result.evaluation
        cycle = found.cycle_times[found.project.lines[0].id] if found else None
        kept = ("yes" if cover.keeps_cycle else "no") if found else None
        who = posts_text(found) if found else result.reason
        rows.append((cover_title(cover), cycle, kept, _STATUS[result.status], who))
    cycle_time = _cycle_header([cover.result for cover in covers], project)
    return Datasheet("Cover", ("Cover", cycle_time, "As planned", "Status", "Who goes where"), rows)


def losses_sheet(losses: Sequence[Loss], project: Project | None = None) -> Datasheet:
    """The first loss is that of nobody, which the others are measured from."""
    today = losses[0].result
    project = project or (today.evaluation.project if today.evaluation else None)
    rows: list[tuple[Value, ...]] = []
    for loss in losses:
        result, change, status = loss.result, None, _STATUS[loss.result.status]
        if loss.worker is not None and result.objective and today.objective:
            change = Difference((100 * (result.objective / today.objective - 1)).quantize(Decimal("0.1")))
            if result.status == "optimal" and today.status != "optimal":
                status = "cycle proved, change not"
        bound = result.lower_bound if result.is_open else None
        tasks = ", ".join(task_label(project, *key) if project else key.task for key in loss.only_theirs)
        rows.append((loss.worker or "Nobody more", result.objective, change, status, bound, tasks, result.reason))
    cycle_time = _cycle_header([today], project)
    headers = ("Absent", cycle_time, "Change (%)", "Status", "Lower bound", "Tasks only they can do", "Why")
    return Datasheet("Absences", headers, rows).without_empty_columns()

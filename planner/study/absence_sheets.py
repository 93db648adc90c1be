"""The studies of absence, in words and as tables."""

from collections.abc import Sequence
from decimal import Decimal

from planner.model.errors import counted, listing
from planner.model.evaluation import Evaluation
from planner.model.numbers import brief, brief_below
from planner.model.project import Line, Project
from planner.model.takt import units_per_hour
from planner.sheets.datasheet import Datasheet, Difference, Value, cell_text
from planner.sheets.task_names import named_task, with_task_names
from planner.sheets.wording import of_line, time_text, with_unit
from planner.solver.result import Result
from planner.study.absence import Cover, Loss, changed_posts

_STATUS = {"optimal": "proved", "feasible": "not proved", "infeasible": "no balance", "unknown": "none found in time"}
_MOVES_NAMED = 8


def posts_text(evaluation: Evaluation) -> str:
    """Such as "W9 takes OP30; W4 moves from OP10 to OP20"."""
    home = evaluation.project.home_balance
    old_names, stations = home.names if home else {}, evaluation.timing.by_number

    def step(worker: str, old: int | None, new: int | None) -> str:
        was = "" if old is None else old_names.get(old) or f"S{old}"
        if new is None:
            return f"{worker} leaves {was}"
        return f"{worker} moves from {was} to {stations[new].name}" if was else f"{worker} takes {stations[new].name}"

    turns: dict[int | None, int] = {station.number: turn for turn, station in enumerate(evaluation.stations)}
    changes = sorted(changed_posts(evaluation).items(), key=lambda change: turns.get(change[1][1], len(turns)))
    return "; ".join(step(worker, *posts) for worker, posts in changes) or "Everybody stays where they are"


def spare_text(evaluation: Evaluation) -> str:
    placed = {name for station in evaluation.stations for name in station.workers}
    spare = [worker.id for worker in evaluation.project.present if worker.id not in placed]
    return f"{listing(spare, len(spare))} {'is' if len(spare) == 1 else 'are'} spare" if spare else ""


def moves_text(evaluation: Evaluation) -> str:
    """Such as "Task 30 Fit rotor goes from OP20 to OP10; OP20 closes"."""
    home, timing = evaluation.project.home_balance, evaluation.timing
    setups = home.setups if home else {}
    was = {number: setup.name or f"S{number}" for number, setup in setups.items()}
    steps = []
    for move in evaluation.moves[:_MOVES_NAMED]:
        job, old = timing.jobs[move.after.key], move.before.station
        new = timing.station_of(job)
        way = f"changes place within {new.name}" if old == new.number else f"goes from {was[old]} to {new.name}"
        steps.append(f"task {named_task(evaluation.project, job.key, job.task)} {way}")
    if (others := len(evaluation.moves) - _MOVES_NAMED) > 0:
        steps.append(f"{others:,} more are on the change order")
    steps += [
        f"{station.name} goes from {setup.copies} to {counted(station.copies, 'operator')}"
        for station in evaluation.stations
        if (setup := setups.get(station.number)) and setup.copies != station.copies
    ]
    steps += [f"{name} closes" for number, name in was.items() if number not in timing.by_number]
    steps += [f"{station.name} opens" for station in evaluation.stations if station.number not in was]
    text = "; ".join(steps)
    return text[:1].upper() + text[1:]


def cover_title(cover: Cover, among: Sequence[Cover] = ()) -> str:
    """How many tasks it moves. With no balance, the title depends on whether any cover in `among` has one."""
    if (evaluation := cover.result.evaluation) is None:
        return "No cover without moving tasks" if any(own.result.evaluation for own in among) else "No cover found"
    return f"{counted(len(evaluation.moves), 'task')} moved" if evaluation.moves else "No task moved"


def cover_gist(evaluation: Evaluation) -> str:
    """What a supervisor chooses by, besides the tasks moved: such as "3 people move, 58.4 units an hour"."""
    people, project = len(changed_posts(evaluation)), evaluation.project
    parts = [{0: "nobody moves", 1: "1 person moves"}.get(people, f"{people} people move")]
    if project.time_unit and len(project.lines) == 1:
        parts += [f"{brief(units_per_hour(own, project.time_unit))} units an hour" for own in evaluation.pace.values()]
    return ", ".join(parts)


def _cycle_value(evaluation: Evaluation, line: Line) -> Value:
    """A time that is read rounded, unless that would hide that it differs from the plan."""
    cycle, planned = evaluation.cycle_times[line.id], line.cycle_time
    return cycle if planned and cycle != planned and brief(cycle) == brief(planned) else float(cycle)


def cover_outcome(cover: Cover) -> str:
    """The cycle time that it gives, and how sure it is that nothing does better."""
    evaluation, proved = cover.result.evaluation, cover.result.status == "optimal"
    if evaluation is None:
        return cover.result.verdict
    project = evaluation.project
    times = ", ".join(
        f"{of_line('Cycle time', project, line)} {time_text(cell_text(_cycle_value(evaluation, line)), project)}"
        for line in project.lines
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
        cycle = _cycle_value(found, found.project.lines[0]) if found else None
        kept = ("yes" if cover.keeps_cycle else "no") if found else None
        who = (
            ". ".join(filter(None, [posts_text(found), spare_text(found), moves_text(found)]))
            if found
            else result.reason
        )
        rows.append((cover_title(cover, covers), cycle, kept, _STATUS[result.status], who))
    cycle_time = _cycle_header([cover.result for cover in covers], project)
    return Datasheet("Cover", ("Cover", cycle_time, "As planned", "Status", "Who goes where"), rows)


def losses_sheet(losses: Sequence[Loss], project: Project | None = None) -> Datasheet:
    """The first loss is that of nobody, which the others are measured from."""
    today = losses[0].result
    project = project or (today.evaluation.project if today.evaluation else None)
    tasks = dict(project.tasks()) if project else {}
    rows: list[tuple[Value, ...]] = []
    for loss in losses:
        result, change, status = loss.result, None, _STATUS[loss.result.status]
        if loss.worker is not None and result.objective and today.objective:
            change = Difference((100 * (result.objective / today.objective - 1)).quantize(Decimal("0.1")))
            if result.status == "optimal" and today.status != "optimal":
                status = "cycle proved, change not"
        bound = brief_below(result.lower_bound) if result.is_open and result.lower_bound is not None else None
        theirs = ", ".join(named_task(project, key, tasks[key]) if project else key.task for key in loss.only_theirs)
        cycle = None if result.objective is None else float(result.objective)
        why = with_task_names(result.reason, project) if project and result.reason else result.reason
        rows.append((loss.worker or "Nobody more", cycle, change, status, bound, theirs, why))
    base = f" from {time_text(today.objective, project)}" if today.objective and project else ""
    cycle_time = _cycle_header([today], project)
    headers = ("Absent", cycle_time, f"Change{base} (%)", "Status", "Lower bound", "Tasks only they can do", "Why")
    return Datasheet("Absences", headers, rows).without_empty_columns()

"""Who stands where, as a table for the PDF and the workbook."""

from planner.reports.contents import Contents
from planner.sheets.datasheet import Datasheet, Value
from planner.sheets.roster import ABSENT, off_the_line, stands_at, turn_text
from planner.sheets.task_names import named_task
from planner.sheets.wording import resources_text, station_place

MOVES, JOINS = "Moves here", "Joins the line"
_TASKS_SHOWN = 12
_NOTES = {"held": "Held here", "absent": "ABSENT", "not listed": "NOT LISTED"}


def roster_sheet(contents: Contents, between: str = ", ") -> Datasheet:
    """The absent, the line, and then those who have no station. `between` parts a station's tasks."""
    evaluation, order = contents.evaluation, contents.change_order
    project = evaluation.project
    came_from = {name: own.name for own in order.before.stations for name in own.workers} if order else {}
    arrivals = {(own.station.number, name) for own in order.stations for name in own.workers_in} if order else set()
    rows: list[tuple[Value, ...]] = []
    for station in evaluation.stations:
        place = f"{station.position} {station_place(project, station)}".strip()
        named = [named_task(project, job.key, job.task) for job in station.jobs[:_TASKS_SHOWN]]
        more = len(station.jobs) - len(named)
        tasks = between.join(named) + f" +{more} more" * bool(more)
        for index, stand in enumerate(stands_at(project, station)):
            notes = ["NEEDS A WORKER" if stand.worker is None else _NOTES.get(stand.state)]
            if came_from and (station.number, stand.worker) in arrivals:
                notes.append(f"{MOVES} from {came_from[stand.name]}" if stand.name in came_from else JOINS)
            turn, note = turn_text(station, index), ". ".join(filter(None, notes))
            rows.append((stand.name, station.name, turn, place, tasks, resources_text(station), note))
    placed = {name for station in evaluation.stations for name in station.workers}
    for reason, names in off_the_line(evaluation).items():
        others: list[tuple[Value, ...]] = [(name, *[None] * 5, reason) for name in names if name not in placed]
        rows = others + rows if reason == ABSENT else rows + others
    headers = ("Worker", "Station", "Turn", "Position", "Tasks", "Equipment", "Note")
    return Datasheet("Who stands where", headers, rows).without_empty_columns()

"""The one checker. docs/rules.md numbers the rules as they are numbered here."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from planner.model.errors import counted, listing, model_named
from planner.model.figures import Figures, Move
from planner.model.layout import Workplace, flow_order, table_of
from planner.model.manning_violations import manning_violations
from planner.model.numbers import brief
from planner.model.project import Balance, Project, TaskKey
from planner.model.readiness import operator_limit
from planner.model.schedule import Combination
from planner.model.stations import Job
from planner.model.timing import Timing
from planner.model.violation import Rule, Violation, about


def violations_of(timing: Timing, balance: Balance, figures: Figures, moves: tuple[Move, ...]) -> list[Violation]:
    return [
        *_assigned_once(timing, balance),
        *_placed_properly(timing),
        *_stations_within_reach(timing),
        *_precedence(timing),
        *_within_cycle(timing, balance),
        *_zoning(timing),
        *_resources(timing, figures),
        *_goal_limits(timing, figures, moves),
        *manning_violations(timing),
    ]


def _assigned_once(timing: Timing, balance: Balance) -> Iterator[Violation]:
    """Rule 1."""
    project, jobs = timing.project, timing.jobs
    if len(balance.assignments) > len(jobs):
        for key, count in Counter(assignment.key for assignment in balance.assignments).items():
            if key not in jobs:
                message = f"The balance names task {key.task} of line {key.line}, which the project does not have."
                yield Violation("assignment", message)
            elif count > 1:
                yield about("assignment", f"{project.title(key)} is assigned {count} times.", jobs[key])
    if len(jobs) < project.task_count:
        for key, _ in project.tasks():
            if key not in jobs:
                yield Violation("assignment", f"{project.title(key)} has no station.", (key,))


def _placed_properly(timing: Timing) -> Iterator[Violation]:
    """Workplaces and sides (rule 1), pins (rule 6) and alternatives (rule 7)."""
    project, table = timing.project, table_of(timing.project)
    workplaces = set(table.workplaces)
    for job in timing.jobs.values():
        task, a = job.task, job.assignment
        faults: list[tuple[Rule, str]] = []
        if job.workplace not in workplaces or a.position < 1:
            where = f"position {a.position}, leg {a.leg or 'none'}, side {a.side or 'none'}"
            faults.append(("workplace", f"is at {where}, which its line does not have in this layout"))
        elif not table.suits_side(task, job.workplace):
            faults.append(("side", f"must be done from side {task.side}, not {a.side}"))
        if task.pin:
            pin = table.pin_in_force(task.pin)
            wanted = zip(("position", "leg", "side"), (pin.position, pin.leg, pin.side), a.place, strict=True)
            if missed := [(what, want, got) for what, want, got in wanted if want not in (None, got)]:
                pinned = listing(f"{what} {want}" for what, want, _ in missed)
                actual = listing(f"{what} {got or 'none'}" for what, _, got in missed)
                faults.append(("pin", f"is pinned to {pinned}, but is at {actual}"))
        plain = not (task.alternatives or a.assistant or a.equipment is not None)
        if not plain and task.way(a.equipment, a.assistant) is None:
            tool = "no equipment" if a.equipment is None else f"equipment {a.equipment}"
            faults.append(
                ("alternative", f"has no alternative with {tool} and {'an' if a.assistant else 'no'} assistant")
            )
        for rule, fault in faults:
            yield about(rule, f"{project.title(job.key)} {fault}.", job)


def _stations_within_reach(timing: Timing) -> Iterator[Violation]:
    """An operator serves one workplace or a facing pair, and a workplace holds only so many stations (rule 10)."""
    table = table_of(timing.project)
    operators: dict[tuple[int, Workplace], dict[int, Job]] = defaultdict(dict)
    for station in timing.stations:
        for job in station.jobs:
            operators[job.assignment.position, job.workplace].setdefault(station.number, job)
        positions = sorted({job.assignment.position for job in station.jobs})
        places = station.workplaces
        if len(positions) > 1:
            yield about("station", f"Station {station.label} is at positions {listing(positions)}.", *station.jobs)
        elif len(places) > 2 or (len(places) == 2 and not table.pair_kind(*places)):
            message = f"Station {station.label} serves workplaces that do not face each other."
            yield about("station", message, *station.jobs)
    for (position, place), jobs in operators.items():
        if len(jobs) > (room := timing.project.lines[place.line].operators_per_workplace):
            names = listing(timing.by_number[number].label for number in jobs)
            message = f"Stations {names} share one workplace at position {position}"
            message += f", which has room for {room}." if room > 1 else "."
            yield about("station", message, *jobs.values(), amount=len(jobs) - room)


def _precedence(timing: Timing) -> Iterator[Violation]:
    """Rule 2."""
    turn = {
        key: (*flow_order(job.assignment.position, job.assignment.leg), job.order) for key, job in timing.jobs.items()
    }
    for key, job in timing.jobs.items():
        for predecessor in dict.fromkeys(job.task.predecessors):
            before = TaskKey(key.line, predecessor)
            if before in turn and turn[before] > turn[key]:
                message = f"{timing.project.title(key)} comes before its predecessor {predecessor}."
                yield about("precedence", message, job, timing.jobs[before])


def _within_cycle(timing: Timing, balance: Balance) -> Iterator[Violation]:
    """Rules 3 to 5, with the longer cycle of rule 9 and the walks of rule 12."""
    project, clock = timing.project, timing.clock
    for line in project.lines:
        if line.tasks and line.cycle_time is None and line.id not in balance.cycle_times:
            yield Violation("cycle_time", f"Line {line.id} has no cycle time.")
    for station in timing.stations:
        if ticks := timing.overrun_ticks(station):
            line_index = station.jobs[-1].workplace.line
            line_id = project.lines[line_index].id
            over = float(clock.in_line_time(line_index, ticks))
            cycle = brief(clock.cycle_times[line_id]) + (f" of line {line_id}" if len(project.lines) > 1 else "")
            amount = f"{brief(over)} {project.time_unit}".strip() if over >= 0.0001 else "less than 0.0001"
            models = _with_models(project, timing.latest[station.number][1])
            allowed = f"its {station.copies} cycles of" if station.copies > 1 else "the cycle time"
            walks = ", walking included" if project.walking_time and len(station.workplaces) > 1 else ""
            message = f"Station {station.label} overruns {allowed} {cycle} by {amount}{models}{walks}."
            yield about("cycle_time", message, *station.jobs, amount=over)


def _with_models(project: Project, combination: Combination) -> str:
    names = []
    for (_, index, leg), model in sorted(combination.items(), key=lambda pair: (pair[0][1], pair[0][2] == "back")):
        line = project.lines[index]
        if len(line.models) > 1 and line.mix == "every":
            where = (f" on line {line.id}" if len(project.lines) > 1 else "") + (f" ({leg})" if leg else "")
            names.append(model_named(line.models[model].id) + where)
    return f" with {listing(names)}" if names else ""


def _zoning(timing: Timing) -> Iterator[Violation]:
    """Rule 6."""
    for line in timing.project.lines:
        of_line = f" of line {line.id}" if len(timing.project.lines) > 1 else ""
        for members in line.together:
            if len(by_station := _by_station(timing, line.id, members)) > 1:
                jobs = [job for own in by_station.values() for job in own]
                where = f"but are at stations {listing(timing.by_number[n].label for n in sorted(by_station))}"
                yield about("together", f"Tasks {listing(members)}{of_line} must share a station, {where}.", *jobs)
        for members in line.apart:
            for station, jobs in _by_station(timing, line.id, members).items():
                if len(jobs) > 1:
                    names = listing(job.task.id for job in jobs)
                    yield about(
                        "apart",
                        f"Tasks {names}{of_line} must be apart, but share station {timing.by_number[station].label}.",
                        *jobs,
                    )


def _by_station(timing: Timing, line: str, tasks: tuple[str, ...]) -> dict[int, list[Job]]:
    found: dict[int, list[Job]] = defaultdict(list)
    for task in tasks:
        if job := timing.jobs.get(TaskKey(line, task)):
            found[job.assignment.station].append(job)
    return found


def _resources(timing: Timing, figures: Figures) -> Iterator[Violation]:
    """Rule 7."""
    resources = timing.project.resources
    if resources is None:
        return
    for item in resources.equipment:
        used = figures.equipment.get(item.id, 0)
        if item.available is not None and used > item.available:
            users = (job for job in timing.jobs.values() if job.assignment.equipment == item.id)
            message = f"The balance uses {counted(used, 'unit')} of equipment {item.id}; {item.available} available."
            yield about("equipment", message, *users, amount=used - item.available)
    if resources.assistants is not None and figures.assistants > resources.assistants:
        helped = (job for job in timing.jobs.values() if job.assignment.assistant)
        message = f"The balance uses {counted(figures.assistants, 'assistant')}; {resources.assistants} available."
        yield about("assistants", message, *helped, amount=figures.assistants - resources.assistants)


def _goal_limits(timing: Timing, figures: Figures, moves: tuple[Move, ...]) -> Iterator[Violation]:
    """Rule 8."""
    goal, operators = timing.project.goal, operator_limit(timing.project)
    if operators is not None and (over := figures.stations - operators) > 0:
        message = f"The balance has {counted(figures.stations, 'operator')}; {operators} allowed."
        yield Violation("max_stations", message, amount=over)
    if goal.max_positions is not None and (over := figures.positions - goal.max_positions) > 0:
        beyond = (job for job in timing.jobs.values() if job.assignment.position > goal.max_positions)
        message = f"The balance takes {figures.positions} positions; {goal.max_positions} allowed."
        yield about("max_positions", message, *beyond, amount=over)
    if goal.max_moves is not None and (over := len(moves) - goal.max_moves) > 0:
        message = f"The balance moves {counted(len(moves), 'task')}; {goal.max_moves} allowed."
        yield Violation("max_moves", message, tuple(move.after.key for move in moves), amount=over)

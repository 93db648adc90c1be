"""What a well-formed project still needs before it can be solved."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction

from planner.model.errors import InputError, listing, named
from planner.model.layout import table_of
from planner.model.limits import MAX_OPERATORS_ABREAST
from planner.model.numbers import show
from planner.model.project import Line, Project, Task, TaskKey, Worker, replace
from planner.model.workers import binding_time, worker_time

CURES = "duplicate its station, split the task, or raise the cycle time"


def operator_limit(project: Project) -> int | None:
    """Unless the goal says otherwise, a line is mended with the operators that it has."""
    goal = project.goal
    if goal.max_stations is None and goal.minimise == "moves" and project.balance:
        return project.balance.operators
    return goal.max_stations


def spelled_out(project: Project) -> Project:
    """The project with what the goal `moves` takes from the stored balance: its operators, and missing cycle times."""
    if project.goal.minimise != "moves" or project.balance is None:
        return project
    own = {line.id: line.cycle_time for line in project.lines if line.cycle_time}
    goal = replace(project.goal, max_stations=operator_limit(project))
    return replace(project.with_cycle_times(project.balance.cycle_times | own), goal=goal)


def require_solvable(project: Project) -> None:
    project = spelled_out(project)
    goal = project.goal
    if project.task_count == 0:
        raise InputError("the project has no tasks yet")
    if goal.minimise == "cycle_time":
        if goal.max_stations is None and not project.workers:
            raise InputError("the shortest cycle time needs a limit on operators (max_stations)")
    elif missing := [line.id for line in project.lines if line.tasks and line.cycle_time is None]:
        raise InputError(f"{named('line', missing)}: a cycle time is needed to minimise {goal.minimise}")
    if goal.minimise == "cost" and project.resources is None:
        raise InputError("the lowest cost needs resources, with at least a station cost")
    if goal.minimise == "moves" and project.balance is None:
        raise InputError("the fewest moves need a stored balance to move from")
    if goal.max_moves is not None and project.balance is None:
        raise InputError("a limit on moves (max_moves) needs a stored balance to move from")
    abreast = sum(project.lines[place.line].operators_per_workplace for place in table_of(project).workplaces)
    if abreast > MAX_OPERATORS_ABREAST:
        raise InputError(
            f"one position has room for {abreast} operators, and the limit is {MAX_OPERATORS_ABREAST}; "
            "allow fewer operators per workplace"
        )


def require_fitting_tasks(project: Project) -> None:
    require_solvable(project)
    if fault := too_long(project):
        raise InputError(fault)


def least_time(line: Line, task: Task, workers: Collection[Worker] = ()) -> Decimal | Fraction:
    """In its quickest way, and by the quickest of these workers if any of them can do it."""
    standard = [way.time for way in task.ways] if task.time is None else [task.time]
    own = [time for way in standard for worker in workers if (time := worker_time(worker, task, way)) is not None]
    return min([binding_time(line, time) for time in own or standard])


def shortest_possible_cycle(line: Line, workers: Collection[Worker] = ()) -> Decimal | Fraction:
    """The time of the line's longest task, done in its quickest way and shared among the most copies."""
    longest = max((least_time(line, task, workers) for task in line.tasks), default=Decimal(0))
    return longest if line.most_copies == 1 else Fraction(longest) / line.most_copies


def overlong_tasks(project: Project) -> dict[TaskKey, Decimal | Fraction]:
    """The tasks that cannot fit their line's cycle in any way, with their least times, the longest first.

    A task that allows no copies may still join a crew that has them for another task's sake.
    """
    long, copies = {}, project.most_copies
    for line in project.lines if project.goal.minimise != "cycle_time" else ():
        for task in line.tasks if line.cycle_time else ():
            room = copies * (line.cycle_time or 0)
            if (time := least_time(line, task)) > room and least_time(line, task, project.workers) > room:
                long[TaskKey(line.id, task.id)] = time
    return dict(sorted(long.items(), key=lambda pair: -pair[1]))


def too_long(project: Project) -> str | None:
    project = spelled_out(project)
    long = overlong_tasks(project)
    if not long:
        return None
    first, *others = long
    also = [key.task for key in others if key.line == first.line]
    more = f" (as {'is task' if len(also) == 1 else 'are tasks'} {listing(also)})" if also else ""
    cycle = "the cycle time" if project.most_copies == 1 else f"{project.most_copies} cycles of"
    return (
        f"line {first.line}, task {first.task}: its time {show(long[first])} is longer than {cycle} "
        f"{show(project.line(first.line).cycle_time or 0)}{more}; {CURES}"
    )

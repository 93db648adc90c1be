"""Puts the lines of two projects next to each other."""

from itertools import count

from planner.model.errors import InputError
from planner.model.project import Balance, Project, line_id, replace
from planner.model.takt import seconds_in


def free_line_id(project: Project) -> str:
    taken = {line.id for line in project.lines}
    return next(name for index in count(len(taken)) if (name := line_id(index)) not in taken)


def side_by_side(project: Project, other: Project) -> Project:
    """Where the two differ, the first project's goal, resources and workers hold. Stored balances are kept if the
    layouts agree.
    """
    if project.time_unit and other.time_unit and seconds_in(project.time_unit) != seconds_in(other.time_unit):
        raise InputError(
            f"one line's times are in {project.time_unit} and another's in {other.time_unit}; use one unit"
        )
    layout = "two-sided" if other.layout == "two-sided" and project.layout == "straight" else project.layout
    joined, other = project.with_layout(layout), other.with_layout(layout)
    names = {}
    for line in other.lines:
        names[line.id] = free_line_id(joined) if any(own.id == line.id for own in joined.lines) else line.id
        joined = replace(joined, lines=(*joined.lines, replace(line, id=names[line.id])))
    balance = joined.balance
    if other.balance:
        first = balance or Balance(())
        # A plant may number its stations from 0.
        from_zero = 0 in (*other.balance.setups, *other.balance.names)
        offset = first.highest_station + (from_zero and balance is not None)
        added = (
            replace(a, line=names.get(a.line, a.line), station=a.station + offset) for a in other.balance.assignments
        )
        cycle_times = {names[line]: cycle for line, cycle in other.balance.cycle_times.items()}
        setups = (replace(setup, station=setup.station + offset) for setup in other.balance.stations)
        balance = Balance(
            (*first.assignments, *added),
            first.cycle_times | cycle_times,
            (*first.stations, *setups),
            (balance or other.balance).draft,
        )
        # Two plants' sheets may both have an OP10.
        taken = set(first.names.values())
        second = names[other.lines[0].id]
        balance = balance.with_names(
            {n + offset: f"{second} {own}" for n, own in other.balance.names.items() if own in taken}
        )
    known = {worker.id for worker in project.workers}
    newcomers = (
        replace(worker, held_at=worker.held_at and replace(worker.held_at, line=names[worker.held_at.line]))
        for worker in other.workers
        if worker.id not in known
    )
    return replace(
        joined,
        workers=(*joined.workers, *newcomers),
        balance=balance,
        time_unit=project.time_unit or other.time_unit,
        resources=project.resources or other.resources,
        walking_time=project.walking_time or other.walking_time,
        buffer=other.buffer if project.buffer is None else project.buffer,
        station_limits=other.station_limits | project.station_limits,
    )

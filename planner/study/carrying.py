"""Carries a balance's groups of tasks over to another layout, or between lines together and lines separately."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from planner.model.evaluation import Evaluation
from planner.model.project import Assignment, Balance, Project, Side, StationSetup, TaskKey, replace


def joined(balances: Sequence[Balance]) -> Balance:
    """Those of separate lines as one, with no station number used twice."""
    assignments: list[Assignment] = []
    setups: list[StationSetup] = []
    taken = 0
    for own in balances:
        assignments += (replace(a, station=a.station + taken) for a in own.assignments)
        setups += (replace(setup, station=setup.station + taken) for setup in own.stations)
        taken += own.highest_station
    return Balance(tuple(assignments), stations=tuple(setups))


def numbered_afresh(evaluation: Evaluation) -> Balance:
    """Its stations counted from 1 along the floor."""
    numbers, balance = {own.number: n for n, own in enumerate(evaluation.stations, start=1)}, evaluation.balance
    return replace(
        balance,
        assignments=tuple(replace(a, station=numbers[a.station]) for a in balance.assignments),
        stations=tuple(
            replace(own, station=numbers[own.station]) for own in balance.stations if own.station in numbers
        ),
    )


def carried(balance: Balance, project: Project) -> Iterator[Balance]:
    """Its stations on the project's lines: where they stand, and then laid out afresh. Neither need be valid."""
    keys = {key for key, _ in project.tasks()}
    assignments = tuple(a for a in balance.assignments if a.key in keys)
    if {a.key for a in assignments} != keys:
        return
    numbers = {a.station for a in assignments}
    own = Balance(assignments, stations=tuple(setup for setup in balance.stations if setup.station in numbers))
    yield own
    try:
        yield replace(own, assignments=_laid_out(assignments, project))
    except CycleError:
        return  # Stations that each need the other's work, as a crossover may, cannot stand one after the other.


def _laid_out(assignments: Sequence[Assignment], project: Project) -> tuple[Assignment, ...]:
    """In a row, which a U folds in the middle."""
    index = {line.id: h for h, line in enumerate(project.lines)}
    lines: dict[int, set[int]] = defaultdict(set)
    for a in assignments:
        lines[a.station].add(index[a.line])
    steps = _steps(assignments, project, lines)
    bend = (max(steps.values()) + 1) // 2
    tasks = dict(project.tasks())
    one_sided = {a.station: side for a in assignments if (side := tasks[a.key].side) != "E"}

    def placed(a: Assignment) -> Assignment:
        step, faces_back = steps[a.station], index[a.line] > min(lines[a.station])
        if project.layout == "straight":
            return replace(a, position=step, leg=None, side=None)
        side: Side
        if project.layout == "two-sided":
            side = "L" if faces_back or (len(lines[a.station]) == 1 and one_sided.get(a.station) == "L") else "R"
            return replace(a, position=step, leg=None, side=side)
        side = "outside" if faces_back else "inside"
        if step <= bend:
            return replace(a, position=step, leg="front", side=side)
        return replace(a, position=2 * bend + 1 - step, leg="back", side=side)

    return tuple(map(placed, sorted(assignments, key=lambda a: steps[a.station])))


def _steps(assignments: Sequence[Assignment], project: Project, lines: dict[int, set[int]]) -> dict[int, int]:
    """By station, the first place in the row that is after all that it needs, and is free on its lines."""
    station_of = {a.key: a.station for a in assignments}
    needs: dict[int, set[int]] = {number: set() for number in lines}
    for key, task in project.tasks():
        needs[station_of[key]] |= {station_of[TaskKey(key.line, own)] for own in task.predecessors} - {station_of[key]}
    steps: dict[int, int] = {}
    taken: dict[int, set[int]] = defaultdict(set)
    for number in TopologicalSorter(needs).static_order():
        step = 1 + max((steps[earlier] for earlier in needs[number]), default=0)
        while taken[step] & lines[number]:
            step += 1
        steps[number] = step
        taken[step] |= lines[number]
    return steps

"""General solvers on the textbook models of one straight line, with as many threads as ours has."""

import math

from planner.model.project import Project
from planner.solver.control.run import cores

Answer = tuple[int | None, bool]
"""The stations found, and whether they are proved."""


def _data(project: Project) -> tuple[list[int], list[list[int]], int]:
    if project.layout != "straight" or len(project.lines) > 1 or project.goal.minimise != "stations":
        raise SystemExit("the peers' models are for the fewest stations on one straight line")
    (line,) = project.lines
    number = {task.id: j for j, task in enumerate(line.tasks)}
    return (
        [int(t.time) for t in line.tasks],
        [[number[p] for p in t.predecessors] for t in line.tasks],
        int(line.cycle_time),
    )


def didppy_cabs(project: Project, seconds: float) -> Answer:
    """The state is the tasks left and the room in the open station, bounded by work content and by long tasks."""
    import didppy as dp

    times, before, cycle = _data(project)
    model = dp.Model()
    task = model.add_object_type(number=len(times))
    left = model.add_set_var(object_type=task, target=list(range(len(times))))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    time, needs = model.add_int_table(times), model.add_set_table(before, object_type=task)
    rest = dp.IntExpr.state_cost()
    fits = [[left.contains(j), time[j] <= room, left.isdisjoint(needs[j])] for j in range(len(times))]
    for j, conditions in enumerate(fits):
        model.add_transition(
            dp.Transition(
                f"do {j}", cost=rest, preconditions=conditions, effects=[(left, left.remove(j)), (room, room - time[j])]
            )
        )
    full = [~a | ~b | ~c for a, b, c in fits]
    model.add_transition(dp.Transition("open", cost=1 + rest, preconditions=full, effects=[(room, cycle)]), forced=True)
    model.add_base_case([left.is_empty()])
    model.add_dual_bound(math.ceil((time[left] - room) / cycle))
    halves = model.add_int_table([2 if 2 * t > cycle else int(2 * t == cycle) for t in times])
    model.add_dual_bound(math.ceil(halves[left] / 2) - (2 * room >= cycle).if_then_else(1, 0))
    solution = dp.CABS(model, time_limit=seconds, quiet=True, threads=cores()).search()
    return solution.cost, bool(solution.is_optimal)


def plain_cp_sat(project: Project, seconds: float) -> Answer:
    """Each task is an interval one station long, and the cycle time is the capacity of a cumulative resource."""
    from ortools.sat.python import cp_model

    times, before, cycle = _data(project)
    model, most = cp_model.CpModel(), min(len(times), 2 * sum(times) // cycle + 1)
    station = [model.new_int_var(1, most, "") for _ in times]
    count = model.new_int_var(-(-sum(times) // cycle), most, "")
    model.add_cumulative([model.new_fixed_size_interval_var(own, 1, "") for own in station], times, cycle)
    for j, own in enumerate(station):
        model.add(own <= count)
        for i in before[j]:
            model.add(station[i] <= own)
    model.minimize(count)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, cores()
    status = solver.solve(model)
    return (
        solver.value(count) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    ), status == cp_model.OPTIMAL


PEERS = {"didppy": didppy_cabs, "CP-SAT": plain_cp_sat}

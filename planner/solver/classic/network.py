"""The shortest-route model for parallel straight lines (Benzer et al., 2007, section 3.1)."""

import numpy as np

from planner.model.errors import InputError
from planner.solver.classic.common import start
from planner.solver.control.run import Run
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Step

State = int
"""As bits, a set of tasks that can be done before any other."""


def solve(run: Run) -> None:
    board, values = start(run)
    if board is None:
        return
    instance = board.instance
    stages = generate_states(instance, int(values["max_states"]))
    route = _shortest_route(run, instance, [0, *(state for stage in stages for state in stage)])
    if route is None:
        return
    plan = []
    for position in range(1, len(route)):
        tasks = _members(route[position] & ~route[position - 1])
        plan += [Step(task, position, instance.line[task], instance.line[tasks[0]]) for task in tasks]
    board.offer(plan)
    board.rule_out(len(route) - 2, instance.capacity)


def generate_states(instance: Instance, most: int) -> list[list[State]]:
    """Section 3.1.1: each stage adds to the states of the last every subset of their unmarked immediate followers."""
    needs = [sum(1 << task for task in before) for before in instance.before]
    stages: list[list[State]] = [[0]]
    marked: set[int] = set()
    candidates = [task for task, bits in enumerate(needs) if bits == 0]
    count = 0
    while candidates:
        stage = []
        for state in stages[-1]:
            followers = [task for task in candidates if needs[task] & ~state == 0]
            count += 2 ** len(followers) - 1
            if count > most:
                raise InputError(f"the network would have more than {most:,} states; use auto")
            grown = [state]
            for task in followers:
                grown += [other | 1 << task for other in grown]
            stage += grown[1:]
        stages.append(stage)
        marked.update(candidates)
        following = {after for task in candidates for after in instance.after[task]}
        candidates = sorted(task for task in following if marked.issuperset(instance.before[task]))
    return stages[1:]


def _members(state: State) -> list[int]:
    return [task for task, digit in enumerate(bin(state)[:1:-1]) if digit == "1"]


def _shortest_route(run: Run, instance: Instance, states: list[State]) -> list[State] | None:
    """Section 3.1.2, breadth first. An arc is a station: its work fits the cycle, on one line or two neighbours."""
    width = instance.size // 8 + 1
    packed = np.frombuffer(b"".join(state.to_bytes(width, "little") for state in states), np.uint8).reshape(-1, width)
    times, lines = instance.least_times[0], np.array(instance.line)
    work = np.zeros(len(states), dtype=np.int64)
    done_by_line = np.zeros((len(states), len(instance.project.lines)), dtype=np.int64)
    for task in range(instance.size):
        member = (packed[:, task >> 3] >> (task & 7) & 1).astype(np.int64)
        work += member * times[task]
        done_by_line[:, lines[task]] += member
    last = states.index((1 << instance.size) - 1)
    parent = np.full(len(states), -1)
    parent[0], queue = 0, [0]
    for node in queue:
        if parent[last] >= 0:
            break
        if run.out_of_time:
            return None
        near = np.flatnonzero((parent < 0) & (work >= work[node]) & (work <= work[node] + instance.capacity))
        near = near[~(packed[node] & ~packed[near]).any(axis=1)]
        served = done_by_line[near] > done_by_line[node]
        near = near[served.shape[1] - 1 - served[:, ::-1].argmax(axis=1) - served.argmax(axis=1) <= 1]
        parent[near] = node
        queue += near.tolist()
    route = [last]
    while route[-1]:
        route.append(int(parent[route[-1]]))
    return [states[node] for node in reversed(route)]

"""Walks over a line's precedence graph. None recurses, since a chain may be 20,000 tasks long."""

import heapq
from collections.abc import Collection, Iterable, Mapping, Sequence

from planner.model.project import Task

Links = Mapping[str, Sequence[str]]


def predecessors_of(tasks: Iterable[Task]) -> dict[str, Sequence[str]]:
    return {task.id: task.predecessors for task in tasks}


def successors_of(tasks: Sequence[Task]) -> dict[str, list[str]]:
    successors: dict[str, list[str]] = {task.id: [] for task in tasks}
    for task in tasks:
        for predecessor in task.predecessors:
            successors[predecessor].append(task.id)
    return successors


def in_work_order(tasks: Sequence[Task]) -> list[Task]:
    """The tasks with predecessors first, otherwise as listed. Those in or behind a loop are left out."""
    index = {task.id: i for i, task in enumerate(tasks)}
    successors = successors_of(tasks)
    waiting = [len(task.predecessors) for task in tasks]
    ready = [i for i, count in enumerate(waiting) if count == 0]
    order = []
    while ready:
        task = tasks[heapq.heappop(ready)]
        order.append(task)
        for successor in successors[task.id]:
            waiting[index[successor]] -= 1
            if waiting[index[successor]] == 0:
                heapq.heappush(ready, index[successor])
    return order


def find_loop(tasks: Sequence[Task]) -> list[str] | None:
    """The ids around one loop in the direction of work, ending where they began."""
    free = {task.id for task in in_work_order(tasks)}
    stuck = {task.id: task for task in tasks if task.id not in free}
    if not stuck:
        return None
    seen: dict[str, int] = {}
    here = next(iter(stuck))
    while here not in seen:
        seen[here] = len(seen)
        here = next(before for before in stuck[here].predecessors if before in stuck)
    return [*list(seen)[seen[here] :], here][::-1]


def spell_loop(loop: Sequence[str]) -> str:
    return " → ".join(loop if len(loop) <= 40 else [*loop[:30], "…", *loop[-5:]])


def reachable(links: Links, starts: Iterable[str]) -> set[str]:
    """Every task that the links lead to from the starts, directly or not."""
    found: set[str] = set()
    pending = list(starts)
    while pending:
        for task in links[pending.pop()]:
            if task not in found:
                found.add(task)
                pending.append(task)
    return found


def work_order(before: Sequence[Collection[int]], after: Sequence[Collection[int]], rank: Sequence[float]) -> list[int]:
    """The tasks with predecessors first, and otherwise by rising rank."""
    waiting = [len(tasks) for tasks in before]
    ready = [(rank[j], j) for j, count in enumerate(waiting) if count == 0]
    heapq.heapify(ready)
    order = []
    while ready:
        order.append(heapq.heappop(ready)[1])
        for j in after[order[-1]]:
            waiting[j] -= 1
            if waiting[j] == 0:
                heapq.heappush(ready, (rank[j], j))
    return order

"""Tasks that start together (rule 11): which lists make sense, and how to keep them side by side in an order."""

from collections import Counter
from collections.abc import Sequence

from planner.model.errors import listing
from planner.model.precedence import predecessors_of, reachable, work_order
from planner.model.project import Assignment, Line, Project, Task, replace


def simultaneous_fault(line: Line) -> str | None:
    """Why one of the line's lists can never start together."""
    if not line.simultaneous:
        return None
    for task, count in Counter(task for members in line.simultaneous for task in members).items():
        if count > 1:
            return f'task {task} is in {count} "simultaneous" lists; make them one list'
    before, groups = predecessors_of(line.tasks), {task.id: set(task.groups) for task in line.tasks}
    for members in line.simultaneous:
        opening = f"tasks {listing(members)} cannot start together"
        if earlier := sorted(reachable(before, members).intersection(members)):
            return f"{opening}, since task {earlier[0]} must be done before another of them"
        if shared := [group for group, n in Counter(g for task in members for g in groups[task]).items() if n > 1]:
            return f"{opening}, since they share the group {min(shared)}, where only one operator fits"
    return None


def with_shared_predecessors(line: Line) -> tuple[Task, ...]:
    """Tasks that start together wait for each other's predecessors. Two lists can then form a loop."""
    if not line.simultaneous:
        return line.tasks
    before = predecessors_of(line.tasks)
    shared: dict[str, tuple[str, ...]] = {}
    for members in line.simultaneous:
        shared |= dict.fromkeys(members, tuple(dict.fromkeys(other for task in members for other in before[task])))
    return tuple(replace(task, predecessors=shared[task.id]) if task.id in shared else task for task in line.tasks)


def gathered(project: Project, assignments: Sequence[Assignment]) -> tuple[Assignment, ...]:
    """The order of work with the tasks of each simultaneous list next to each other, where they share a workpiece.

    Each station keeps its own order, and predecessors come first. If that leaves no way, the order stays as it is.
    """
    lists = {(line.id, task): members for line in project.lines for members in line.simultaneous for task in members}
    if not lists:
        return tuple(assignments)
    # Each list becomes one node of a graph whose links are what the order must keep.
    nodes: dict[object, int] = {}
    node_of = [nodes.setdefault((a.line, a.position, a.leg, lists.get(a.key, a.task)), len(nodes)) for a in assignments]
    members: list[list[Assignment]] = [[] for _ in nodes]
    before: list[set[int]] = [set() for _ in nodes]
    after: list[set[int]] = [set() for _ in nodes]
    needs = {key: task.predecessors for key, task in project.tasks()}
    latest: dict[object, int] = {}
    for a, node in zip(assignments, node_of, strict=True):
        members[node].append(a)
        awaited = [a.station, *((a.line, a.position, a.leg, task) for task in needs.get(a.key, ()))]
        for earlier in {latest[what] for what in awaited if what in latest} - {node}:
            before[node].add(earlier)
            after[earlier].add(node)
        latest[a.station] = latest[a.line, a.position, a.leg, a.task] = node
    order = work_order(before, after, range(len(nodes)))
    return tuple(a for node in order for a in members[node]) if len(order) == len(nodes) else tuple(assignments)

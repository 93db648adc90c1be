"""Splits a task in two, and merges several into one. The work content stays the same, and so does the order of work."""

from collections.abc import Callable, Collection, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count, product
from string import ascii_lowercase

from planner.model import edits
from planner.model.errors import InputError, named
from planner.model.numbers import SMALLEST, round_up, show
from planner.model.precedence import in_work_order, predecessors_of, reachable, successors_of
from planner.model.project import Alternative, Line, Project, Task, TaskKey, Time, Worker, replace
from planner.model.simultaneous import gathered
from planner.model.workers import worker_time


def longest_time(line: Line, task: Task) -> Decimal:
    """Of its first way, and the slowest model. A split is stated against this."""
    return max(line.model_times(task.ways[0].time))


def split_evenly(project: Project, key: TaskKey, parts: int) -> Project:
    first, name = key, dict(project.tasks())[key].name
    names = {key: f"{name} (1)"}
    for left in range(parts, 1, -1):
        rest = longest_time(project.line(key.line), dict(project.tasks())[key])
        project, key = split_task(project, key, round_up(Fraction(rest) / left), stem=first.task)
        names[key] = f"{name} ({len(names) + 1})"
    return edits.change_tasks(project, names, lambda own, task: replace(task, name=name and names[own]))


def split_task(project: Project, key: TaskKey, first_time: Decimal, *, stem: str = "") -> tuple[Project, TaskKey]:
    """Its other times and its burdens are split in the same ratio. Also returns the second part, which is new.

    The first part stays in any simultaneous list. The second's id is `stem`, or else the task's id, and a letter.
    """
    line = project.line(key.line)
    task = next(task for task in line.tasks if task.id == key.task)
    whole = longest_time(line, task)
    if not 0 < first_time < whole:
        raise InputError(f"the first part must take more than 0 and less than {show(whole)}")
    taken = {own.id for own in line.tasks}
    letters = ("b" * (n // 25) + ascii_lowercase[1 + n % 25] for n in count())
    new = next(name for ending in letters if (name := (stem or task.id) + ending) not in taken)

    def part(share_of: Callable[[Decimal, Decimal], Decimal], number: int) -> Task:
        def own(amount: Decimal) -> Decimal:
            return Decimal(show(share_of(amount, (amount * first_time / whole).quantize(SMALLEST))))

        return replace(
            task.with_times(lambda time: line.time_from(list(map(own, line.model_times(time))))),
            name=task.name and f"{task.name} ({number})",
            burdens={name: own(amount) for name, amount in task.burdens.items()},
        )

    first, second = part(lambda _, share: share, 1), part(lambda time, share: time - share, 2)
    second = replace(second, id=new, predecessors=(task.id,), at=task.at and (task.at[0], task.at[1] + 60))
    tasks: list[Task] = []
    for own in line.tasks:
        relinked = replace(own, predecessors=tuple(new if before == task.id else before for before in own.predecessors))
        tasks += [first, second] if own is task else [relinked]
    together = tuple((*ids, new) if task.id in ids else ids for ids in line.together)
    # The two parts need not be apart from each other, so the second gets lists of its own.
    apart = (*line.apart, *(_with_ids(ids, {task.id}, new) for ids in line.apart if task.id in ids))
    project = project.with_line(replace(line, tasks=tuple(tasks), together=together, apart=apart))
    if balance := project.balance:
        both = (own for a in balance.assignments for own in ((a, replace(a, task=new)) if a.key == key else (a,)))
        project = replace(project, balance=replace(balance, assignments=gathered(project, tuple(both))))
    return project, TaskKey(line.id, new)


def merge_tasks(project: Project, line_name: str, ids: Collection[str]) -> tuple[Project, TaskKey]:
    """The merged task has the id and the station of the one that is done first."""
    line = project.line(line_name)
    parts = [task for task in in_work_order(line.tasks) if task.id in ids]
    between = reachable(predecessors_of(line.tasks), ids) & reachable(successors_of(line.tasks), ids) - set(ids)
    if between:
        those = "those" if len(between) > 1 else "that"
        raise InputError(
            f"{named('task', sorted(between))} must be done between these; select {those} too to merge them"
        )
    if any(len(set(members) & set(ids)) > 1 for members in line.apart):
        raise InputError("these tasks must be kept apart, so they cannot be merged")
    if any(set(members) & set(ids) for members in line.simultaneous):
        raise InputError("a task that starts together with others cannot be merged; take it out of that list first")
    sides, pins = {task.side for task in parts} - {"E"}, {task.pin for task in parts} - {None}
    if len(sides) > 1 or len(pins) > 1:
        raise InputError(f"these tasks are {'done from different sides' if len(sides) > 1 else 'pinned differently'}")
    first = parts[0]
    merged = replace(
        first.with_ways(_joint_ways(line, parts)),
        name=" + ".join(task.name for task in parts if task.name),
        predecessors=tuple(dict.fromkeys(p for task in parts for p in task.predecessors if p not in ids)),
        side=next(iter(sides), "E"),
        groups=tuple(dict.fromkeys(group for task in parts for group in task.groups)),
        pin=next(iter(pins), None),
        value=first.value if len({task.value for task in parts}) == 1 else None,
        extras={
            h: ", ".join(dict.fromkeys(t.extras[h] for t in parts if h in t.extras))
            for task in parts
            for h in task.extras
        },
        key_points=" ".join(task.key_points for task in parts if task.key_points),
        variation=_joint_variation(line, parts),
        max_copies=max(map(line.copies_allowed, parts)) if any(task.max_copies for task in parts) else None,
        burdens={
            name: sum((own.burdens.get(name, Decimal(0)) for own in parts), Decimal(0))
            for task in parts
            for name in task.burdens
        },
    )
    merged = _with_joint_skills(merged, line, parts, project.workers)
    tasks = (
        merged if task is first else replace(task, predecessors=_with_ids(task.predecessors, ids, first.id))
        for task in line.tasks
    )
    project = project.with_line(replace(line, tasks=tuple(tasks)).with_lists(lambda own: _with_ids(own, ids, first.id)))
    return edits.delete_tasks(project, line.id, set(ids) - {first.id}, keep_order=False), TaskKey(line.id, first.id)


def _with_ids(members: Iterable[str], old: Collection[str], new: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(new if member in old else member for member in members))


def _joint_variation(line: Line, parts: Sequence[Task]) -> Decimal | None:
    """The parts vary independently."""
    if all(task.variation is None for task in parts) or not (whole := sum(longest_time(line, own) for own in parts)):
        return None
    squares = sum(((longest_time(line, task) * line.variation_of(task)) ** 2 for task in parts), Decimal(0))
    return Decimal(show(squares.sqrt() / whole, 1))


def _with_joint_skills(merged: Task, line: Line, parts: Sequence[Task], workers: Iterable[Worker]) -> Task:
    """A worker whose pace differs between the parts gets the sum of their times, each in its first way."""
    times: dict[str, Time] = {}
    paces: dict[str, Decimal] = {}
    for worker in workers:
        own = [time for task in parts if (time := worker_time(worker, task, task.ways[0].time)) is not None]
        kinds = {task.worker_paces.get(worker.id, worker.pace) for task in parts}
        if len(own) < len(parts):
            paces[worker.id] = Decimal(0)
        elif len(kinds) == 1 and not any(worker.id in task.worker_times for task in parts):
            paces[worker.id] = kinds.pop()
        else:
            times[worker.id] = line.time_from(
                [sum(c, Decimal(0)) for c in zip(*map(line.model_times, own), strict=True)]
            )
        if paces.get(worker.id) == worker.pace:
            del paces[worker.id]
    return replace(merged, worker_times=times, worker_paces=paces)


def _joint_ways(line: Line, parts: Sequence[Task]) -> tuple[Alternative, ...]:
    """Every pairing of ways that needs at most one equipment, at its quickest."""
    ways = parts[0].ways
    for task in parts[1:]:
        joint: dict[tuple[str | None, bool], list[Decimal]] = {}
        for one, other in product(ways, task.ways):
            if None in (one.equipment, other.equipment) or one.equipment == other.equipment:
                needs = one.equipment or other.equipment, one.assistant or other.assistant
                times = [a + b for a, b in zip(line.model_times(one.time), line.model_times(other.time), strict=True)]
                joint[needs] = min(joint.get(needs, times), times, key=sum)
        if not joint:
            raise InputError("these tasks need different equipment, and a task can use only one")
        ways = tuple(Alternative(line.time_from(times), *needs) for needs, times in joint.items())
    return ways

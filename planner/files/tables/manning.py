"""What a table says about the people on its tasks, and about the burdens of their stations."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from itertools import count
from string import ascii_lowercase

from planner.files.tables.amounts import Amounts
from planner.files.tables.findings import Findings
from planner.files.tables.lists import IdLists
from planner.files.tables.options import Role, TableOptions
from planner.files.tables.rows import Row
from planner.model.errors import InputError, agreeing, counted, listing, named
from planner.model.limits import MAX_COPIES
from planner.model.project import Line, Task, replace
from planner.model.simultaneous import simultaneous_fault

_ROLES: tuple[Role, ...] = ("head_count", "max_copies", "people", "simultaneous", "burden")


@dataclass
class Manning:
    """Of one line: what its stored balance needs to know beyond the tasks."""

    heads: dict[str, Decimal] = field(default_factory=dict)
    """By task, its head count."""
    partners: dict[str, list[str]] = field(default_factory=dict)
    """By task that takes several people at once, the tasks that were added for the others."""

    @property
    def added(self) -> list[str]:
        return [other for others in self.partners.values() for other in others]

    @property
    def total(self) -> int:
        return nearest_whole(sum(self.heads.values(), Decimal(0)))


def nearest_whole(heads: Decimal) -> int:
    return int(heads.to_integral_value(ROUND_HALF_UP))


def manned(line: Line, rows: Sequence[Row], options: TableOptions, findings: Findings) -> tuple[Line, Manning]:
    manning = Manning()
    if not any(row.guess.columns(*_ROLES) for row in rows):
        return line, manning
    amounts, guess = Amounts(options, findings), rows[0].guess
    copies, people, burdens = dict[str, int](), dict[str, int](), dict[str, dict[str, Decimal]]()
    # A task with a row for each model or alternative is held to the greatest of its values.
    for row in rows:
        heads = amounts.head_count(row)
        # A head count that is merged over several operations is counted once.
        if heads and not any((row.index, at) in row.guess.sheet.repeats for at in row.guess.columns("head_count")):
            manning.heads[row.id] = max(heads, manning.heads.get(row.id, heads))
        allowed = amounts.max_copies(row) or (min(math.ceil(heads), MAX_COPIES) if heads > 1 else 0)
        copies[row.id] = max(allowed, copies.get(row.id, 0))
        people[row.id] = max(amounts.people(row), people.get(row.id, 1))
        own = burdens.setdefault(row.id, {})
        own |= {name: max(amount, own.get(name, amount)) for name, amount in amounts.burdens(row).items()}
    tasks = tuple(replace(task, max_copies=copies[task.id] or None, burdens=burdens[task.id]) for task in line.tasks)
    if doubled := [task for task, most in copies.items() if most > 1]:
        findings.notes.append(
            f"From {guess.labels('head_count', 'max_copies')}, operators may work side by side (copies of a station) "
            f"on {named('task', doubled)}."
        )
    if names := list(dict.fromkeys(name for own in burdens.values() for name in own)):
        findings.notes.append(f"Kept as burdens, which a station limit can cap: {listing(names)}.")
    listed = _listed_together(line, rows, findings)
    manning.partners = _partner_ids(line, people)
    line = replace(line, tasks=_with_partners(tasks, manning.partners))
    lists = _joined([*listed, *([task, *others] for task, others in manning.partners.items())])
    line = replace(line, simultaneous=lists, operators_per_workplace=_room_for(line, lists))
    if manning.partners:
        shared = agreeing("task", manning.partners, "takes", "take")
        added = agreeing("Task", manning.added, "was", "were")
        findings.notes.append(
            f"From {guess.labels('people')}, {shared} several people at once. "
            f"{added} added for the others, with the same time, links and burdens."
        )
    if listed:
        findings.notes.append(f"Tasks that start together: {listing(' + '.join(own) for own in _joined(listed))}.")
    if line.operators_per_workplace > 1:
        findings.notes.append(f"A workplace has room for {counted(line.operators_per_workplace, 'operator')}.")
    if not findings.faults and (fault := simultaneous_fault(line)):
        findings.faults.append(f"{guess.labels('simultaneous', 'people')}: {fault}")
    return line, manning


def _listed_together(line: Line, rows: Sequence[Row], findings: Findings) -> list[list[str]]:
    ids, lists = IdLists(task.id for task in line.tasks), []
    for row in rows:
        for cell in (cell for cell in row.cells("simultaneous") if cell != ""):
            try:
                others, remark = ids.read(cell, row.id)
            except InputError as error:
                row.refuse(findings, "simultaneous", f"among the tasks that start with it, {error}")
                continue
            findings.notes += [f"In {row.place}, {remark}."] * bool(remark)
            if set(others) - {row.id}:
                lists.append([row.id, *others])
    return lists


def _joined(lists: Sequence[Sequence[str]]) -> tuple[tuple[str, ...], ...]:
    """Lists with a task in common become one."""
    of_task: dict[str, tuple[str, ...]] = {}
    for members in lists:
        whole = tuple(dict.fromkeys(other for task in members for other in of_task.get(task, (task,))))
        of_task |= dict.fromkeys(whole, whole)
    return tuple(dict.fromkeys(of_task.values()))


def _partner_ids(line: Line, people: Mapping[str, int]) -> dict[str, list[str]]:
    """7b and 7c for task 7."""
    taken, partners = {task.id for task in line.tasks}, {}
    for task in (task for task, number in people.items() if number > 1):
        names = (task + "b" * (n // 25) + ascii_lowercase[1 + n % 25] for n in count())
        partners[task] = [next(name for name in names if name not in taken) for _ in range(people[task] - 1)]
        taken.update(partners[task])
    return partners


def _with_partners(tasks: Sequence[Task], partners: Mapping[str, list[str]]) -> tuple[Task, ...]:
    """The first person holds the equipment, and the place in any incompatible group."""
    result = []
    for task in tasks:
        before = tuple(own for earlier in task.predecessors for own in (earlier, *partners.get(earlier, ())))
        result.append(first := replace(task, predecessors=before))
        for number, other in enumerate(partners.get(task.id, ()), start=2):
            name = f"{task.name} (person {number})".strip()
            result.append(replace(first, id=other, name=name, time=task.ways[0].time, alternatives=(), groups=()))
    return tuple(result)


def _room_for(line: Line, lists: Sequence[Sequence[str]]) -> int:
    """The operators that one workplace must hold: all of a list, less those bound to the opposite side."""
    sides = {task.id: task.side for task in line.tasks}
    return max((sum(sides[task] != far for task in members) for members in lists for far in "LR"), default=1)

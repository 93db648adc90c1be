"""A change order as tables, in the words of the floor."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator
from decimal import Decimal

from planner.model.change_order import ChangeOrder, StationChange, TaskChange, comparable_times, same_hands
from planner.model.errors import counted, listing, named
from planner.model.evaluation import Evaluation
from planner.model.figures import moves_between
from planner.model.numbers import percent
from planner.model.project import TaskKey
from planner.model.stations import Job, Station
from planner.model.takt import output_per_shift
from planner.sheets.datasheet import Datasheet, Difference, Value
from planner.sheets.task_names import named_task
from planner.sheets.wording import model_times_text, of_line, on_paper, task_label, with_unit, workplace_name

_Row = tuple[TaskKey | None, tuple[Value, ...]]


def tasks_moved(order: ChangeOrder) -> int:
    return len(moves_between(order.before.balance, order.after.balance))


def upheaval(order: ChangeOrder) -> list[tuple[str, int]]:
    """Three named measures of how much changes. The last is the one that goals and limits count as moves."""
    # A named worker may take over a whole station, whose tasks then change hands without leaving it.
    has_workers = bool(order.after.project.workers)
    return [
        (f"Tasks that change {'station' if has_workers else 'operator'}", len(order.handed_over)),
        ("Operators at stations that change" if has_workers else "Operators affected", order.operators_affected),
        ("Tasks moved to a new place", tasks_moved(order)),
    ]


def handover_text(order: ChangeOrder) -> str:
    """Who is affected. It follows a verdict, whose count of moves omits tasks passed on within a workplace."""
    moved = {move.after.key for move in moves_between(order.before.balance, order.after.balance)}
    handed, within = len(order.handed_over), len(set(order.handed_over) - moved)
    tasks = f"{counted(handed, 'task')} {'changes' if handed == 1 else 'change'} operator"
    tasks += f", {within} of them within a workplace, which counts as no move" * bool(within)
    return f"{tasks}; " * bool(handed) + f"{counted(order.operators_affected, 'operator')} affected"


def precedence_changes(order: ChangeOrder) -> Iterator[str]:
    project, before = order.after.project, dict(order.before.project.tasks())
    for key, task in project.tasks():
        was, now = before[key].predecessors if key in before else (), task.predecessors
        for verb, these, others in (("now follows", now, was), ("no longer has to follow", was, now)):
            if links := [own for own in these if own not in others]:
                yield f"Task {named_task(project, key, task)} {verb} {named('task', links)}."


def change_figures(order: ChangeOrder) -> Datasheet:
    before, after = _figures(order.before, order.after), _figures(order.after, order.after)
    rows: list[tuple[Value, ...]] = []
    for name, now in after.items():
        was = before.get(name)
        rows.append((name, was, now, None if was is None else _difference(was, now)))
    rows += [(name, None, count, None) for name, count in upheaval(order)]
    if order.after.project.workers:
        workers = {name for change in order.stations for name in change.workers_in + change.workers_out}
        rows.append(("Workers who move, join or leave", None, len(workers), None))
    return Datasheet("Before and after", ("Figure", "Before", "After", "Difference"), rows)


def _figures(evaluation: Evaluation, today: Evaluation) -> dict[str, float | Decimal]:
    """Output is for today's shift on both sides, so that the difference is the balance's alone."""
    project, figures = today.project, evaluation.figures
    lines = [(line, cycle) for line in project.lines if (cycle := evaluation.cycle_times.get(line.id))]
    found: dict[str, float | Decimal] = {"Operators": figures.stations, "Positions": figures.positions}
    found |= {with_unit(of_line("Cycle time", project, line), project): float(cycle) for line, cycle in lines}
    found["Efficiency (%)"] = percent(figures.efficiency, 1)
    if project.walking_time:
        found[with_unit("Walking per cycle", project)] = round(figures.walking, 4)
    for line, _ in lines:
        if line.demand:
            output = output_per_shift(line.demand, evaluation.pace[line.id], project.time_unit)
            found[of_line("Output per shift", project, line) + f"{on_paper(project)} (units)"] = math.floor(output)
    return found if figures.cost is None else found | {"Cost": figures.cost}


def _difference(was: float | Decimal, now: float | Decimal) -> Difference:
    return Difference(Decimal(str(now)) - Decimal(str(was)), is_time=isinstance(now, float))


def change_sheet(order: ChangeOrder) -> Datasheet:
    """Station by station, so a task that changes hands is listed at both."""
    return Datasheet("Moves", ("Station", "Change", "Task", "Name", "Detail"), [row for _, row in _rows(order)])


def change_rows_tasks(order: ChangeOrder) -> list[TaskKey | None]:
    """The task in each row of `change_sheet`."""
    return [key for key, _ in _rows(order)]


def _rows(order: ChangeOrder) -> Iterator[_Row]:
    transfers = _transfers(order)
    for change in order.stations:
        name = change.station.name
        if not (change.before and change.after):
            state = "opened" if change.after else "closed"
            copies = f", with {change.station.copies} copies" * (change.station.copies > 1)
            yield None, (name, f"Station {state}", None, None, f"at position {change.station.position}{copies}")
        elif change.copies_changed:
            what = "Copies added" if change.operators > 0 else "Copies removed"
            detail = f"had {counted(change.before.copies, 'operator')}; now has {change.after.copies}"
            yield None, (name, what, None, None, detail)
        for what, worker, detail in worker_changes(order, change):
            yield None, (name, what, None, worker, detail)
        for own in change.tasks:
            job = own.after or own.before
            assert job is not None
            label = task_label(order.after.project, *own.key)
            yield own.key, (name, own.kind.capitalize(), label, job.task.name, change_detail(order, own))
        for equipment, gain in _gains(change).items():
            what = f"{'Equipment' if equipment else 'Assistant'} {'in' if gain > 0 else 'out'}"
            detail = listing(dict.fromkeys(transfers[change.station.number, equipment]))
            units = equipment if abs(gain) == 1 else f"{abs(gain)} × {equipment or 'assistant'}"
            yield None, (name, what, None, units, detail)


def worker_changes(order: ChangeOrder, change: StationChange) -> Iterator[tuple[str, str, str]]:
    """What happens, to whom, and where they go or come from."""
    for name in change.workers_out:
        absent = any(worker.id == name and worker.absent for worker in order.after.project.workers)
        to = _station_with(order.after, name)
        yield "Worker out", name, f"to {to.name}" if to else "absent" if absent else "leaves the line"
    replaced = iter(change.workers_out)
    for name in change.workers_in:
        source = _station_with(order.before, name)
        source = source and order.after.timing.by_number.get(source.number, source)
        instead = f", replacing {other}" if (other := next(replaced, None)) else ""
        yield "Worker in", name, (f"from {source.name}" if source else "joins the line") + instead


def _station_with(evaluation: Evaluation, worker: str) -> Station | None:
    return next((station for station in evaluation.stations if worker in station.workers), None)


def _gains(change: StationChange) -> dict[str | None, int]:
    """By equipment id; None stands for the assistant."""
    gains: dict[str | None, int] = dict(change.equipment.items())
    return gains | {None: change.assistants} if change.assistants else gains


def _transfers(order: ChangeOrder) -> dict[tuple[int, str | None], list[str]]:
    """Where each unit that a station gains or loses comes from or goes. Units are paired along the line."""
    freed: dict[str | None, deque[Station]] = defaultdict(deque)
    for change in order.stations:
        for item, gain in _gains(change).items():
            freed[item] += [change.station] * -gain
    words: dict[tuple[int, str | None], list[str]] = defaultdict(list)
    for change in order.stations:
        for item, gain in _gains(change).items():
            for _ in range(gain):
                source = freed[item].popleft() if freed[item] else None
                words[change.station.number, item].append(f"from {source.name}" if source else "new to the line")
                if source:
                    words[source.number, item].append(f"to {change.station.name}")
    fewer = {own.station.number for own in order.stations if own.copies_changed and own.operators == -1}
    for item, sources in freed.items():
        for source in sources:
            words[source.number, item].append("one fewer is needed" if source.number in fewer else "no longer needed")
    return words


def change_detail(order: ChangeOrder, change: TaskChange) -> str:
    """Such as "from OP20, as step 2" or "took 12 s; now takes 14 s"."""
    before, after, old, new = order.before, order.after, change.before, change.after
    if old is None or new is None:
        if new:
            return f"takes {_times(after, new)}; as step {_step(after, new)}"
        return f"took {_times(before, old)}; was step {_step(before, old)}" if old else ""
    match change.kind:
        case "moved in":
            source = after.timing.by_number.get(old.assignment.station) or before.timing.station_of(old)
            return f"from {source.name}, as step {_step(after, new)}"
        case "moved out":
            return f"to {after.timing.station_of(new).name}"
        case "retimed":
            return _retimed(before, old, after, new)
        case "re-equipped":
            return f"{_way(old)} → {_way(new)}"
        case "reordered":
            was, now = _step(before, old), _step(after, new)
            return f"now step {now}, was step {was}" if was != now else f"still step {now}, among other neighbours"
        case _:
            return f"{_place(before, old)} → {_place(after, new)}"


def _step(evaluation: Evaluation, job: Job) -> int:
    return evaluation.timing.station_of(job).jobs.index(job) + 1


def _times(evaluation: Evaluation, job: Job) -> str:
    return model_times_text(evaluation.timing.model_times(job), evaluation.project)


def _retimed(before: Evaluation, old: Job, after: Evaluation, new: Job) -> str:
    times = list(zip(comparable_times(before, old, after, new), (before.project, after.project), strict=True))
    exact = len({model_times_text(*own) for own in times}) == 1
    was, now = (model_times_text(*own, exact=exact) for own in times)
    if same_hands(before, old, after, new):
        return f"took {was}; now takes {now}"
    return f"standard time was {was}; now is {now}"


def _way(job: Job) -> str:
    a = job.assignment
    return " and ".join(filter(None, [a.equipment, "assistant" * a.assistant])) or "by hand"


def _place(evaluation: Evaluation, job: Job) -> str:
    return f"position {job.assignment.position} {workplace_name(evaluation.project, job.workplace)}".strip()

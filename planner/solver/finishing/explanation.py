"""When a search proves that nothing fits, finds a small set of the project's rules that conflict."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from planner.model.cures import cycles_needed
from planner.model.edits import change_tasks
from planner.model.errors import counted, listing
from planner.model.layout import table_of
from planner.model.numbers import show
from planner.model.project import Line, Project, Task, TaskKey, replace
from planner.model.workers import are_absent, can_do
from planner.solver.control.run import Run
from planner.solver.control.scoreboard import UNEXPLAINED
from planner.solver.problem.conflicts import too_few_stations

Solver = Callable[[Run], None]
_SKILLS_NAMED = 3


@dataclass(frozen=True, eq=False)
class _Demand:
    """One thing that the user asked for."""

    name: str
    lift: Callable[[Project], Project]
    """Gives the project without it."""
    skill: TaskKey | None = None
    """The task, if the demand is that some cannot do it. That is nothing the user can simply relax."""


def explain(run: Run, solve: Solver) -> None:
    """Lift the demands, half at a time and then one by one, and keep those without which a balance may exist.

    The project is proved infeasible under whatever is named, even if time runs out on the way.
    """
    if run.reason != UNEXPLAINED or not run.settings.explain:
        return
    project, kept = run.project, list(_demands(run.project))
    size = max(1, len(kept) // 2)
    # The workers themselves are a limit that cannot be lifted, so with them no demand need be to blame.
    fewest = 0 if project.workers else 1
    while len(kept) > fewest and not run.out_of_time:
        for chunk in [kept[start : start + size] for start in range(0, len(kept), size)]:
            if (
                len(chunk) <= len(kept) - fewest
                and _trial(run, solve, lighter := _lifted(project, chunk), len(kept) / size).reason
            ):
                project, kept = lighter, [demand for demand in kept if demand not in chunk]
        if size == 1:
            break
        size //= 2
    run.refute(_wording(run, solve, kept))


def _wording(run: Run, solve: Solver, kept: list[_Demand]) -> str:
    names = listing(demand.name for demand in kept)
    advice = (
        f"these cannot all hold: {names}; relax one of them." if len(kept) > 1 else f"{names} cannot be met; relax it."
    )
    if any(demand.skill for demand in kept):
        return _in_terms_of_people(run.project, kept)
    allowed = run.project.goal.max_stations
    if allowed is not None and any(demand.name == _operator_limit(allowed) for demand in kept):
        free = _trial(run, solve, _without_goal_limit("max_stations", run.project), 1, any_will_do=False)
        if free.best or len(kept) == 1:
            needed = max(allowed + 1, int(free.lower_bound or 0) if free.project.goal.minimise == "stations" else 0)
            others = [demand.name for demand in kept if demand.name != _operator_limit(allowed)]
            reason = too_few_stations(needed, allowed, run.project)
            return (f"with {listing(others)}, " if others else "") + reason
    if run.project.workers and not kept:
        return too_few_stations(0, len(run.project.present), run.project)
    return advice if kept else UNEXPLAINED


def _in_terms_of_people(project: Project, kept: list[_Demand]) -> str:
    """Of many skills, only the scarcest are spelled out."""
    skills = [demand for demand in reversed(kept) if demand.skill]
    limits = [demand.name for demand in kept if not demand.skill]
    named = [demand.name for demand in skills[:_SKILLS_NAMED]]
    if further := len(skills) - len(named):
        named.append(f"and the skills for {counted(further, 'further task')} play a part")
    absent = [worker for worker in project.workers if worker.absent]
    within = " at this cycle time" * (project.goal.minimise != "cycle_time") + f" with {listing(limits)}" * bool(limits)
    missed = f"; {are_absent(absent)}" if absent else ""
    return f"those present cannot share out the work{within}: {', '.join(named)}{missed}."


def _trial(run: Run, solve: Solver, project: Project, trials_left: float, *, any_will_do: bool = True) -> Run:
    if project.goal.minimise in ("cost", "moves"):
        project = replace(project, goal=replace(project.goal, minimise="stations"))
    # Most trials end at once, so one may take more than an even share. Never all the time, since it may not end.
    seconds = min(run.remaining, 10.0) / (2 + trials_left / 2)
    trial = Run(project, run.settings.for_trial(seconds, any_will_do=any_will_do))
    if not run.out_of_time:
        solve(trial)
    return trial


def _lifted(project: Project, demands: list[_Demand]) -> Project:
    for demand in demands:
        project = demand.lift(project)
    return project


def _operator_limit(count: int) -> str:
    return f"the limit of {counted(count, 'operator')}"


def _demands(project: Project) -> Iterator[_Demand]:
    goal, resources = project.goal, project.resources
    for line in project.lines:
        of_line = f" of line {line.id}" if len(project.lines) > 1 else ""
        for rule, lists in (("together", line.together), ("apart", line.apart)):
            for tasks in lists:
                yield _Demand(
                    f"keeping tasks {listing(tasks)}{of_line} {rule}", partial(_without_list, line.id, rule, tasks)
                )
        for tasks in line.simultaneous:
            yield _Demand(
                f"starting tasks {listing(tasks)}{of_line} together",
                partial(_without_list, line.id, "simultaneous", tasks),
            )
        for task in line.tasks:
            if task.pin:
                yield _Demand(f"the pin on task {task.id}{of_line}", partial(_without_pin, line.id, task.id))
    for long in cycles_needed(project):
        yield _Demand(f"the limit on copies for {project.describe(long)}", partial(_with_any_copies, long))
    for name, most in project.station_limits.items():
        yield _Demand(f"the limit of {show(most)} on {name}", partial(_without_station_limit, name))
    if project.walking_time and table_of(project).pairs:
        yield _Demand("the walking time", lambda own: replace(own, walking_time=Decimal(0)))
    if resources and resources.assistants is not None:
        yield _Demand(f"the limit of {counted(resources.assistants, 'assistant')}", partial(_unlimited, None))
    for item in resources.equipment if resources else ():
        if item.available is not None:
            yield _Demand(
                f"the limit of {counted(item.available, 'unit')} of equipment {item.id}", partial(_unlimited, item.id)
            )
    for key, limit, noun in (
        ("max_moves", goal.max_moves, "move"),
        ("max_positions", goal.max_positions, "position"),
        ("max_stations", goal.max_stations, "operator"),
    ):
        is_idle = key == "max_stations" and project.workers and len(project.present) <= (limit or 0)
        if limit is not None and not is_idle:
            yield _Demand(f"the limit of {counted(limit, noun)}", partial(_without_goal_limit, key))
    yield from _demands_of_workers(project)


def _demands_of_workers(project: Project) -> Iterator[_Demand]:
    """The scarcest skills come last, so that of several reasons theirs is the one that stays."""
    present = project.present
    for worker in present:
        if worker.held_at:
            yield _Demand(f"holding {worker.id} at {project.describe_post(worker.held_at)}", partial(_freed, worker.id))
    able = {key: [worker.id for worker in present if can_do(worker, task)] for key, task in project.tasks()}
    for key in sorted(able, key=lambda key: -len(able[key])):
        if unable := [worker.id for worker in present if worker.id not in able[key]]:
            who = f"{listing(unable)} cannot" if len(unable) < len(able[key]) else f"only {listing(able[key])} can"
            yield _Demand(f"{who} do {project.describe(key)}", partial(_for_all, key), key)


def _freed(name: str, project: Project) -> Project:
    return replace(project, workers=tuple(replace(w, held_at=None) if w.id == name else w for w in project.workers))


def _for_all(key: TaskKey, project: Project) -> Project:
    def taught(_: TaskKey, task: Task) -> Task:
        paces = {worker.id: Decimal(100) for worker in project.workers if not can_do(worker, task)}
        return replace(task, worker_paces=task.worker_paces | paces)

    return change_tasks(project, {key}, taught)


def _without_goal_limit(key: str, project: Project) -> Project:
    # The cycle-time goal needs some limit on operators, and a station for each task is none at all.
    needed = key == "max_stations" and project.goal.minimise == "cycle_time"
    limit = project.task_count * project.most_copies if needed else None
    return replace(project, goal=replace(project.goal, **{key: limit}))


def _without_list(line_id: str, rule: str, tasks: tuple[str, ...], project: Project) -> Project:
    line: Line = project.line(line_id)
    lists = list(getattr(line, rule))
    lists.remove(tasks)
    return project.with_line(replace(line, **{rule: tuple(lists)}))


def _with_any_copies(key: TaskKey, project: Project) -> Project:
    return change_tasks(project, {key}, lambda _, task: replace(task, max_copies=project.most_copies))


def _without_station_limit(name: str, project: Project) -> Project:
    return replace(project, station_limits={own: most for own, most in project.station_limits.items() if own != name})


def _without_pin(line_id: str, task_id: str, project: Project) -> Project:
    line = project.line(line_id)
    return project.with_line(
        replace(line, tasks=tuple(replace(t, pin=None) if t.id == task_id else t for t in line.tasks))
    )


def _unlimited(equipment: str | None, project: Project) -> Project:
    resources = project.resources
    assert resources is not None
    if equipment is None:
        return replace(project, resources=replace(resources, assistants=None))
    items = tuple(replace(item, available=None) if item.id == equipment else item for item in resources.equipment)
    return replace(project, resources=replace(resources, equipment=items))

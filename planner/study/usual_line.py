"""The way back from a cover: the line as it ran before somebody was absent.

It is kept as a scenario, so it is saved with the project, and can be compared, renamed or deleted like any other.
"""

from planner.model.evaluation import Evaluation, evaluate
from planner.model.limits import MAX_SCENARIOS
from planner.model.project import Balance, Goal, Project, Worker, replace
from planner.model.running import is_running
from planner.study.scenarios import with_scenario

USUAL = "Usual line"


def usual_balance(project: Project) -> Balance | None:
    """With the cycle times that it ran at, and any names that its stations have been given since."""
    kept, now = next((own.project for own in project.scenarios if own.name == USUAL), None), project.balance
    if not (kept and kept.balance and kept.workers and kept.layout == project.layout and now) or now.draft:
        return None
    own_cycles = {line.id: line.cycle_time for line in kept.lines if line.cycle_time}
    usual, setups = replace(kept.balance, cycle_times=own_cycles | kept.balance.cycle_times), kept.balance.setups
    names = {number: name for number, name in now.names.items() if number in setups}
    return usual.with_names({number: "" for number, name in usual.names.items() if name in names.values()} | names)


def missed(project: Project, balance: Balance) -> list[Worker]:
    """Those who have a station in the balance, and are absent."""
    placed = {name for setup in balance.stations for name in setup.workers}
    return [worker for worker in project.workers if worker.absent and worker.id in placed]


def minding_the_usual_line(before: Project, after: Project) -> Project:
    """The project after a change of its balance. The first change that an absence brings keeps the usual line, and
    the one that returns to it lets it go.
    """
    if not (before.balance and after.balance and is_running(before) and is_running(after)):
        return after
    if usual := usual_balance(after):
        return without_usual_line(after) if _who_does_what(usual) == _who_does_what(after.balance) else after
    away = missed(before, before.balance)
    has_room = len(after.scenarios) < MAX_SCENARIOS and all(own.name != USUAL for own in after.scenarios)
    if not (away and has_room) or _who_does_what(before.balance) == _who_does_what(after.balance):
        return after
    workers = tuple(replace(worker, absent=False) if worker in away else worker for worker in before.workers)
    as_usual = replace(before, workers=workers, previous_balance=None, previous_lines=(), scenarios=after.scenarios)
    return replace(after, scenarios=with_scenario(as_usual, USUAL).scenarios)


def without_usual_line(project: Project) -> Project:
    return replace(project, scenarios=tuple(own for own in project.scenarios if own.name != USUAL))


def with_usual_cycle_times(project: Project) -> Project:
    """What a further cover should aim for, since a slower one has replaced the lines' own cycle times."""
    usual = usual_balance(project)
    return project.with_cycle_times(usual.cycle_times) if usual else project


def usual_line_today(project: Project, usual: Balance) -> Evaluation:
    """Judged by today's tasks and skills, which may have changed meanwhile."""
    today = replace(with_usual_cycle_times(project), previous_balance=None, previous_lines=())
    return evaluate(replace(today, goal=Goal(max_positions=project.goal.max_positions)), usual)


def _who_does_what(balance: Balance) -> object:
    setups = balance.setups
    return balance.cycle_times, {a.key: (a.place, sorted(setups[a.station].workers)) for a in balance.assignments}

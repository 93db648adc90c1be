"""What an absence costs: how a running line copes with it, and who would be missed most."""

from collections.abc import Callable
from dataclasses import dataclass
from dataclasses import replace as replace_settings
from decimal import Decimal

from planner.model.errors import InputError
from planner.model.evaluation import Evaluation
from planner.model.project import Balance, Goal, Project, TaskKey, replace
from planner.model.readiness import require_solvable, spelled_out
from planner.model.workers import can_do, with_absent
from planner.solver.control.run import Settings
from planner.solver.result import Result
from planner.solver.solving import solve_with
from planner.study.kept_copies import with_copies_kept
from planner.study.knowledge import without_mending
from planner.study.usual_line import usual_balance

Progress = Callable[[int, int], None]
_FEW_MOVES = (1, 2, 4, 8, 16)
_LEAST_GAIN = Decimal("0.005")
"""Nobody would move more tasks to shorten the cycle by a smaller share."""
_NEVER = Decimal("Infinity")


@dataclass(frozen=True)
class Cover:
    """One way for a running line to go on with those who are present."""

    moves_allowed: int | None
    result: Result
    """Its goal is the shortest cycle within the moves allowed, or else the fewest moves at the line's cycle time."""
    keeps_cycle: bool

    @property
    def moves(self) -> int:
        return len(self.result.evaluation.moves) if self.result.evaluation else 0

    @property
    def cycle(self) -> Decimal:
        """The first line's."""
        return next(iter(self.result.evaluation.cycle_times.values())) if self.result.evaluation else _NEVER


def covers(
    project: Project,
    settings: Settings,
    on_progress: Progress = lambda done, total: None,
    on_covers: Callable[[list[Cover]], None] = lambda so_far: None,
) -> list[Cover]:
    """The least disturbing first. That one moves no task, and may have no balance; each later one moves more and
    runs faster. They end once the cycle time is kept. The time limit is for each solve.
    """
    if project.balance is None or not project.workers:
        raise InputError("covering an absence needs workers, and a stored balance that the line runs")
    running, limits = replace(project.balance, draft=False), project.goal
    operators = max(running.operators, (usual_balance(project) or running).operators)
    project = spelled_out(replace(project, balance=running, goal=Goal("moves", operators, limits.max_positions)))

    def within(moves: int | None, *, keeping_cycle: bool = False, start: Balance | None = None) -> Cover:
        goal = replace(project.goal, minimise="moves" if keeping_cycle else "cycle_time", max_moves=moves)
        result = with_copies_kept(solve_with(replace(project, goal=goal), replace_settings(settings, start=start)))
        if result.evaluation is None:
            return Cover(moves, result, False)
        cycles = result.evaluation.cycle_times
        keeps = all(line.cycle_time and cycles[line.id] <= line.cycle_time for line in project.lines if line.tasks)
        return Cover(moves, result, keeping_cycle or keeps)

    kept = within(None, keeping_cycle=True)
    allowances = [moves for moves in (0, *_FEW_MOVES) if not kept.keeps_cycle or moves < kept.moves]
    total = len(allowances) + 2
    on_progress(1, total)
    fastest = kept if kept.keeps_cycle else within(None)
    tried = [fastest]
    for done, moves in enumerate(allowances, start=2):
        on_progress(done, total)
        if settings.stop.is_set():
            break
        best = min((own for own in tried if own.moves <= moves), key=lambda own: own.cycle, default=fastest)
        cover = within(moves, start=best.result.balance)
        tried += [cover] * bool(cover.result.evaluation or not moves)
        on_covers([own for own in _unbeaten(tried) if own.moves <= moves])
        # The search for the fewest moves may have run out of time before it got this far.
        if cover.keeps_cycle or (fastest.result.status == "optimal" and cover.cycle <= fastest.cycle):
            break
    on_progress(total, total)
    return _unbeaten(tried)


def _unbeaten(tried: list[Cover]) -> list[Cover]:
    """The covers that are worth their further moves. Of equals, the one found under a limit on moves stays."""
    found: list[Cover] = []
    for cover in sorted(tried, key=lambda own: (own.moves, own.cycle, own.moves_allowed is None)):
        if not found or _is_worth_more_moves(cover, found[-1]):
            found.append(cover)
    return found


def _is_worth_more_moves(cover: Cover, fewer: Cover) -> bool:
    return not fewer.keeps_cycle and (cover.keeps_cycle or cover.cycle < fewer.cycle * (1 - _LEAST_GAIN))


def changed_posts(evaluation: Evaluation) -> dict[str, tuple[int | None, int | None]]:
    """For each present worker whose station is not the one in the stored balance: its number there, and now."""
    home = evaluation.project.home_balance
    before = {name: number for number, setup in (home.setups if home else {}).items() for name in setup.workers}
    now = {name: station.number for station in evaluation.stations for name in station.workers}
    posts = {worker.id: (before.get(worker.id), now.get(worker.id)) for worker in evaluation.project.present}
    return {name: (old, new) for name, (old, new) in posts.items() if old != new}


@dataclass(frozen=True)
class Loss:
    worker: str | None
    """None for the result with everybody who is present today."""
    result: Result
    only_theirs: tuple[TaskKey, ...] = ()
    """The tasks that nobody else who is present can do."""


def sole_skills(project: Project) -> dict[str, tuple[TaskKey, ...]]:
    """By worker, the tasks that only they can do, of those present."""
    sole: dict[str, tuple[TaskKey, ...]] = {}
    present = project.present
    for key, task in project.tasks():
        if len(able := [worker.id for worker in present if can_do(worker, task)]) == 1:
            sole[able[0]] = (*sole.get(able[0], ()), key)
    return sole


def losses(project: Project, settings: Settings, on_progress: Progress = lambda done, total: None) -> list[Loss]:
    """The line balanced afresh with today's workers, then with each absent in turn, the hardest to replace first.

    It asks for the shortest cycle with no more operators than the line has or may have. That tells workers apart
    where their number alone would not, and has an answer where the cycle time cannot be kept.
    """
    if not project.workers:
        raise InputError("the project lists no workers")
    require_solvable(project)
    project = without_mending(project)
    operators = project.goal.max_stations
    if operators is None and project.goal.minimise != "cycle_time" and project.balance:
        operators = project.balance.operators
    start = project.balance
    project = replace(project, balance=None, goal=Goal("cycle_time", operators, project.goal.max_positions))
    settings, sole, total = replace_settings(settings, tie_breaks=False), sole_skills(project), len(project.present) + 1
    today = solve_with(project, replace_settings(settings, start=start))
    settings = replace_settings(
        settings, start=today.balance, known_bound=None if _has_posts(project) else today.lower_bound
    )
    found = []
    for done, worker in enumerate(project.present, start=1):
        on_progress(done, total)
        if settings.stop.is_set():
            break
        found.append(Loss(worker.id, solve_with(with_absent(project, [worker.id]), settings), sole.get(worker.id, ())))
    # A search with someone absent may have beaten the one with everybody, whose balance it also is.
    best = min((loss.result for loss in found), key=lambda result: result.objective or _NEVER, default=today)
    if (best.objective or _NEVER) < (today.objective or _NEVER):
        today = solve_with(project, replace_settings(settings, start=best.balance))
    on_progress(total, total)
    return [Loss(None, today), *sorted(found, key=_hardship, reverse=True)]


def _hardship(loss: Loss) -> tuple[bool, Decimal]:
    return loss.result.status == "infeasible", loss.result.objective or _NEVER


def _has_posts(project: Project) -> bool:
    """The absence of a worker who is held to a post can help, so a bound with them says nothing."""
    return any(worker.held_at for worker in project.present)

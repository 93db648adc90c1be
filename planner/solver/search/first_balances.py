"""How every run of `auto` and `exact` begins: plain conflicts, bounds, and a first balance."""

import random

from planner.solver.control.run import Run
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.bounds import ceil_div
from planner.solver.problem.conflicts import crossed_lists, plain_conflict
from planner.solver.problem.instance import FINEST, Instance
from planner.solver.problem.plan import operator_count
from planner.solver.problem.skill_conflicts import nobody_present
from planner.solver.search.greedy import build_by_priority, positional_weights


def bounded_board(run: Run, finest: int = FINEST) -> Scoreboard | None:
    """A board with the bounds that need no search, or None if the project plainly has no balance."""
    project = run.project
    if (
        reason := crossed_lists(project)
        or nobody_present(project)
        or plain_conflict(instance := Instance(project, finest))
    ):
        run.refute(reason)
        return None
    board = Scoreboard(run, instance)
    if board.goal == "cycle_time":
        board.rule_out(board.most_stations, board.bounds.capacity(board.most_stations, instance.goal.max_positions) - 1)
    else:
        board.rule_out(board.bounds.stations(instance.capacity) - 1, instance.capacity)
    return board


def first_balances(board: Scoreboard) -> None:
    run, instance = board.run, board.instance
    for balance in (run.project.balance, run.settings.start):
        if balance is not None:
            board.offer_balance(balance)
    priority = positional_weights(instance)
    if board.goal != "cycle_time":
        dice = random.Random(run.settings.seed)
        # Under tight rules one pass may fail, and on a small project more are cheaper than loading a search.
        for attempt in range(1 + min(150, 1200 // instance.size)):
            board.offer(build_by_priority(instance, instance.capacity, priority, dice if attempt else None))
            if board.false_fit and not run.best and instance is board.instance:
                instance = instance.cautious()
                board.offer(build_by_priority(instance, instance.capacity, priority))
            if run.best:
                return
            priority = [dice.random() for _ in priority]
        return
    # Ever longer cycles until the stations suffice. The searches close the gap much faster than bisection here.
    least, margin = board.least_capacity(), 0.04
    while True:
        capacity = min(instance.capacity, int(least * (1 + margin)))
        plan = build_by_priority(instance, max(capacity, _longest_way(instance)), priority)
        fits = operator_count(plan) <= board.most_stations
        last = capacity == instance.capacity or (run.out_of_time and margin > 2)
        if ((fits or last) and board.offer(plan).valid) or last:
            return
        margin *= 3


def _longest_way(instance: Instance) -> int:
    """The shortest cycle that holds each task, with as many copies as it allows."""
    tasks = zip(instance.ways, instance.quickest, instance.copies_allowed, strict=True)
    return max(1, *(ceil_div(max(ways[way].times), copies) for ways, way, copies in tasks))

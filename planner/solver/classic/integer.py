"""The papers' integer programmes on CP-SAT: M1, M2 and M3 of Kara et al., and Gökçen et al.'s for parallel lines.

Numbers in comments are the equations of Kara et al., or (3.x) those quoted by Benzer et al.
"""

import math
from decimal import Decimal

from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.errors import InputError
from planner.model.numbers import SCALE, scaled
from planner.solver.classic.common import start
from planner.solver.control.run import Run
from planner.solver.control.scoreboard import UNEXPLAINED, Scoreboard
from planner.solver.exact.running import Budget, Reader, minimise
from planner.solver.exact.wide import LONGEST_CYCLE, Cost, Term, at_most
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan, Step
from planner.solver.problem.ways import Way

_LARGEST = 100_000
"""Stations times the ways of all tasks, beyond which no programme is built."""


def solve(run: Run) -> None:
    board, _ = start(run)
    if board is None:
        return
    # The papers take the number of stations as given. We guess it, and raise it if it may have been too few.
    stations = min(board.most_stations, math.ceil(1.25 * board.bounds.stations(board.instance.capacity)) + 2)
    while not (run.out_of_time or run.settled) and _solve_within(board, stations) and stations < board.most_stations:
        stations = max(stations + 1, min(2 * stations, board.stations_to_try()))


def _solve_within(board: Scoreboard, stations: int) -> bool:
    """Returns whether the programme was solved to the end."""
    run, instance, settings = board.run, board.instance, board.run.settings
    if stations * sum(map(len, instance.ways)) > _LARGEST:
        raise InputError("the project is too large for the method integer; use auto")
    programme = Programme(instance, stations)
    unit = programme.cost.unit if board.goal == "cost" else SCALE
    each = instance.station_cost if board.goal == "cost" else SCALE
    with_more = math.inf if stations == board.most_stations else (stations + 1) * each
    false_fit = unrounded = False

    def on_solution(value: Reader) -> None:
        nonlocal false_fit
        false_fit |= board.offer(programme.plan(value)).overruns

    def stop() -> bool:
        return run.out_of_time or run.settled or false_fit > unrounded

    # Once is enough, unless times or costs had to be rounded and that turns out to matter.
    to_beat = math.inf
    while not stop():
        budget = Budget(settings.effort or run.remaining, settings.workers, settings.seed, bool(settings.effort))
        proof = minimise(programme.model, budget, on_solution, stop)
        bound = min(proof.bound if proof.bound == math.inf else int(proof.bound) * unit, with_more, to_beat)
        if bound == math.inf:
            run.refute(UNEXPLAINED)
        elif bound:
            run.raise_bound(Decimal(bound) / SCALE)
        if false_fit > unrounded:
            programme.add_exact_cycle_time()
            unrounded = True
        elif run.best and proof.complete and proof.bound * unit < scaled(run.best.objective) and board.goal == "cost":
            to_beat = scaled(run.best.objective)
            programme.cost.at_most(to_beat - 1)
        else:
            return proof.complete
    return False


class Programme:
    def __init__(self, instance: Instance, stations: int) -> None:
        self._instance = instance = instance.coarser(instance.capacity, LONGEST_CYCLE)
        self._stations = range(stations)
        self.model = CpModel()
        # x for the original diagram and, on a U, y for the phantom diagram.
        self._legs = [[self._flags(stations) for _ in instance.tasks] for _ in range(1 + instance.is_u)]
        # p and q, as one variable for each way of doing a task at a station.
        self._ways = [[self._flags(len(ways)) for _ in self._stations] for ways in instance.ways]
        self._used = self._flags(stations)
        self._assignment()
        self._precedence()
        self._cycle_time()
        self._neighbours_only()
        tools = [term for number in range(len(instance.tools)) for term in self._tool_costs(number)]
        self.cost = Cost(self.model, [*((instance.station_cost, used) for used in self._used), *tools])
        by_cost = instance.goal.minimise == "cost"
        self.model.minimize(self.cost.objective if by_cost else sum(self._used))  # 1, 14, (3.1)

    def _flags(self, count: int) -> list[IntVar]:
        return [self.model.new_bool_var("") for _ in range(count)]

    def _assignment(self) -> None:
        for i, ways in enumerate(self._ways):
            self.model.add_exactly_one(flag for leg in self._legs for flag in leg[i])  # 2, 10, (3.2)
            for j in self._stations:
                self.model.add(sum(ways[j]) == sum(leg[i][j] for leg in self._legs))  # 3, 11

    def _precedence(self) -> None:
        count = len(self._stations)
        for s, before in enumerate(self._instance.before):
            for r in before:
                for leg, sign in zip(self._legs, (1, -1), strict=False):  # 4, 12, 13, (3.6)
                    self.model.add(sum(sign * (count - j) * (leg[r][j] - leg[s][j]) for j in self._stations) >= 0)

    def _cycle_time(self) -> None:
        instance = self._instance
        for j, used in enumerate(self._used):
            load = self._load(j, instance.ways)
            self.model.add(sum(time * flag for time, flag in load) <= instance.capacity * used)  # 5, (3.3)
            # A task of time 0 needs its station too.
            for flag in (flag for time, flag in load if time == 0):
                self.model.add_implication(flag, used)

    def add_exact_cycle_time(self) -> None:
        for j in self._stations:
            at_most(self.model, self._load(j, self._instance.exact_ways), self._instance.clock.cycle)

    def _load(self, station: int, ways: list[list[Way]]) -> list[Term]:
        return [
            (way.times[0], flag)
            for own, flags in zip(ways, self._ways, strict=True)
            for way, flag in zip(own, flags[station], strict=True)
        ]

    def _neighbours_only(self) -> None:
        lines = len(self._instance.project.lines)
        for j in self._stations if lines > 2 else ():
            serves = self._flags(lines)
            for i, h in enumerate(self._instance.line):
                self.model.add_implication(self._legs[0][i][j], serves[h])  # (3.4)
            for h in range(lines):
                for far in range(h + 2, lines):
                    self.model.add_at_most_one(serves[h], serves[far])  # (3.5)

    def _tool_costs(self, number: int) -> list[Term]:
        tool, units = self._instance.tools[number], []
        for j in self._stations:
            held = self._flags(1 if tool.shared else len(self._legs))
            units += held
            for i, ways in enumerate(self._instance.ways):
                if uses := [flag for way, flag in zip(ways, self._ways[i][j], strict=True) if number in way.tools]:
                    if len(held) == 1:
                        self.model.add(sum(uses) <= held[0])  # 6, 8
                    for leg, unit in zip(self._legs, held, strict=True) if len(held) == 2 else ():
                        self.model.add(sum(uses) + leg[i][j] - 2 * unit <= 1)  # 16, 17
        self.model.add(sum(units) <= min(len(units), tool.available))  # 7, 9, 15
        return [(tool.cost, unit) for unit in units]

    def plan(self, value: Reader) -> Plan:
        instance, steps = self._instance, []
        for i, ways in enumerate(self._ways):
            leg, j = next(
                (leg, j) for leg, flags in enumerate(self._legs) for j in self._stations if value(flags[i][j])
            )
            way = next(a for a, flag in enumerate(ways[j]) if value(flag))
            steps.append(Step(i, j + 1, leg if instance.is_u else instance.line[i], 0, way))
        return steps

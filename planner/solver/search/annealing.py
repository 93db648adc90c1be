"""The search that honours every rule. It takes a whole balance that is a little wrong, and mends it.

Every job is put that way. To build, the tasks are spread along the line, and the overruns and broken rules are
mended. To save an operator or a position, one is closed, and its tasks must find room elsewhere. To shorten the
cycle, it is cut by a unit, so that the longest stations overrun. This module chooses the start and the aim of each
round; `kernels/anneal.py` does the mending.
"""

import math
from functools import cached_property

import numpy as np

from planner.model.evaluation import Evaluation
from planner.model.numbers import scaled
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.instance import UNLIMITED
from planner.solver.problem.plan import Plan, length_of, operator_count
from planner.solver.problem.stored_plan import with_old_seats
from planner.solver.search import tuning
from planner.solver.search.annealer import Annealer, Spots
from planner.solver.search.closing import cut_down, with_a_crew_split
from planner.solver.search.head_counts import HeadCounts
from planner.solver.search.kernels.aim import FEWEST_STATIONS, LOWEST_COST, SHORTEST_CYCLE, TIE_BREAKS, Aim
from planner.solver.search.kernels.shop import Shop
from planner.solver.search.spreading import Spreading

_ANY_COST = 2**62


class Annealing:
    """Each public method runs one round and offers what it finds."""

    def __init__(self, board: Scoreboard, shop: Shop, seed: int) -> None:
        self._board = board
        self._instance = board.instance
        self._random = np.random.default_rng(seed)
        self._annealer = Annealer(board, shop, self._random)
        self._most_positions = board.instance.goal.max_positions or UNLIMITED
        self._failures = board.run.settings.progress.get("annealing", 0)
        """Rounds since the best balance last changed."""
        self._has_spread = False
        self._head_counts = HeadCounts(board, self._random)

    @cached_property
    def _spreading(self) -> Spreading:
        return Spreading(self._instance)

    def step(self) -> None:
        """Work on the objective, or on any valid balance while there is none."""
        board = self._board
        if self._instance.counts_moves and board.best_plan is None and self._failures % 2 == 0:
            self.move_less()
        elif board.best_plan is None:
            self._build()
        elif board.goal == "moves":
            self.move_less()
        elif board.goal == "cost":
            self._cut_cost(board.best_plan)
        else:
            self._tighten(board.best_plan)

    def _build(self) -> None:
        """Each failure allows more room: more stations, or a longer cycle."""
        board, room = self._board, self._failures
        capacity, stations = board.capacity_to_try(), board.most_stations
        if board.goal == "cycle_time":
            capacity = min(capacity, int(board.least_capacity() * (1 + 2 * tuning.SLACK * (1 + room) ** 2)))
        aim = self._aim(FEWEST_STATIONS, max(1, capacity), stations)._replace(first_will_do=True)
        plan = board.stored_plan if self._instance.counts_moves or (board.stored_plan and not room) else None
        if plan or (room % 3 == 2 and (plan := board.near_plan)):
            spare = int(self._random.integers(0, 2 + room))
            self._run(self._with_gaps(plan, spare), aim, spare=spare)
            return
        slack = tuning.SLACK * (1 + room * self._random.random())
        needed = math.ceil(board.bounds.stations(aim.capacity) * (1 + slack))
        length = self._spreading.length_for(min(stations, needed + int(self._random.integers(1 + room // 2))), capacity)
        self._spread(max(length, round(min(self._spreading.pinned_length(), tuning.MOST_PIN_STRETCH * length))), aim)

    def _spread(self, length: int, aim: Aim) -> Evaluation | None:
        self._has_spread = True
        length = min(self._most_positions, max(length, self._board.bounds.positions(aim.capacity)))
        return self._run(self._spreading.plan(max([length, *self._instance.fixed_positions]), aim.capacity), aim)

    def _tighten(self, plan: Plan) -> None:
        """Try for fewer stations or a shorter cycle."""
        board, chance = self._board, self._random.random()
        stations, capacity = max(1, board.stations_to_try()), max(1, board.capacity_to_try())
        if board.goal == "cycle_time":
            aim = self._aim(SHORTEST_CYCLE, capacity, stations)
        else:
            above_bound = stations + 1 - int(board.run.lower_bound or 1)
            stations -= 0 if self._failures else int(tuning.STRIDE * above_bound)
            aim = self._aim(FEWEST_STATIONS, capacity, stations)._replace(first_will_do=True)
        if self._instance.home and self._failures and chance < tuning.STORED_RESTART:
            plan = board.stored_plan or plan
        elif not self._instance.counts_moves and not self._has_spread:
            needed = math.ceil(board.bounds.stations(capacity) * (1 + tuning.SLACK))
            aim = aim._replace(stations=min(stations, needed)) if board.goal == "stations" else aim
            self._spread(self._spreading.length_for(aim.stations, capacity), aim)
            return
        elif not self._instance.counts_moves and self._failures and chance > 1 - tuning.FRESH_START:
            self._spread(self._spreading.length_for(stations, capacity), aim)
            return
        if self._instance.workers and self._failures and self._random.random() < tuning.REMATCH:
            plan = [step._replace(workers=()) for step in plan]
        spare = int(self._random.integers(0, 2)) if self._failures else 0
        self._run(self._with_gaps(plan, spare), aim, spare=spare)

    def shorten(self) -> None:
        """Empty one position, keeping the objective."""
        plan = self._board.best_plan
        assert plan is not None
        last, aim = length_of(plan), self._tie_aim()._replace(first_will_do=not self._instance.home)
        # A spread U has one station at each position, and a short U needs two.
        may_spread = self._failures and not (self._instance.home or self._instance.is_u)
        if may_spread and self._random.random() < tuning.FRESH_START:
            self._spread(last - 1, aim)
            return
        position = last if self._instance.anchored else int(self._random.integers(1, last + 1))
        closing = {(position, place) for place in range(len(self._instance.workplaces))}
        self._run(plan, aim, closing=closing)

    def move_less(self) -> None:
        """Look for fewer moves, at no loss: by undoing some, or by starting again from the running line."""
        board, aim = self._board, self._tie_aim()
        plan = board.best_plan if board.best_plan and self._random.random() > tuning.STORED_START else board.stored_plan
        if plan is None:
            self._build()
            return
        aim = aim._replace(
            most_moves=max(0, aim.most_moves - 1) if board.best_plan else aim.most_moves,
            most_duplicated=UNLIMITED,
            move_weight=(weight := self._draw(tuning.MOVE_WEIGHT)),
            handover_weight=weight * tuning.HANDOVER_SHARE,
            first_will_do=board.best_plan is None or self._instance.size > tuning.SHORT_LINE,
        )
        self._run(plan, aim, spare=int(board.goal == "moves" and aim.stations > operator_count(plan)))

    def hand_over_less(self) -> None:
        """Where operators share a workplace, leave each more of their own tasks: often starting with all of them."""
        board, instance = self._board, self._instance
        plan, stored = board.best_plan, board.stored_plan
        assert plan is not None and stored is not None
        if self._random.random() < tuning.STORED_START:
            plan = with_old_seats(instance, plan, stored)
        aim = self._tie_aim()._replace(handover_weight=self._draw(tuning.MOVE_WEIGHT))
        self._run(plan, aim._replace(steps=aim.steps + tuning.HANDOVER_STEPS))

    def duplicate_less(self) -> None:
        """Turn a copy into a station of its own, or give it up, keeping the objective."""
        plan, aim, instance = self._board.best_plan, self._tie_aim(), self._instance
        assert plan is not None
        if instance.anchored or length_of(plan) >= self._most_positions:
            plan = self._with_gaps(plan, 1)
        elif any(step.copies > 1 for step in plan):
            plan = with_a_crew_split(instance, plan, aim.capacity, self._random)
        self._run(plan, aim._replace(most_duplicated=aim.most_duplicated - 1, first_will_do=True), spare=1)

    def smooth(self) -> None:
        plan, size, aim = self._board.best_plan, self._instance.size, self._tie_aim()
        assert plan is not None
        aim = aim._replace(
            evenness_weight=(aim.capacity / self._annealer.typical_time) ** 2,
            hot=tuning.SMOOTHING_HEAT,
            cold=tuning.SMOOTHING_COLD,
            steps=min(400_000, 30 * size**2, max(100_000, 1500 * size)),
            overrun_weight=aim.overrun_weight * tuning.SMOOTHING_STRICTNESS,
            fault_weight=tuning.SMOOTHING_STRICTNESS,
            pressure=0.0,
        )
        self._annealer.run(plan, set(), aim, length=length_of(plan))

    def _cut_cost(self, plan: Plan) -> None:
        """An extra station pays only once many tasks have given up their tools, which no chain of small moves finds.
        So each round is granted its stations, and lowers only the cost of the tools.
        """
        instance, stations = self._instance, self._head_counts.draw(operator_count(plan))
        prices = [tool.cost for tool in instance.tools if tool.cost] or [instance.station_cost]
        aim = self._aim(LOWEST_COST, instance.capacity, stations)
        aim = aim._replace(
            cost_weight=1 / max(1.0, float(np.mean(prices))),
            adaptive=bool(self._random.random() < tuning.COST_ADAPTING),
            hot=self._draw(tuning.COST_HEAT),
            cold=tuning.COST_COLD,
            fault_weight=self._draw(tuning.COST_FAULT_WEIGHT),
            overrun_weight=self._draw(tuning.COST_OVERRUN_WEIGHT),
            steps=int(instance.size * self._draw(tuning.COST_STEPS_PER_TASK) * min(1, instance.size / 40)),
            pressure=self._draw(tuning.COST_PRESSURE),
        )
        spare = max(stations - operator_count(plan), int(self._random.random() < tuning.COST_GAP))
        fresh_chance = tuning.COST_FRESH_START * min(1, tuning.SHORT_LINE / instance.size)
        if not instance.counts_moves and self._random.random() < fresh_chance:
            found = self._spread(self._spreading.length_for(stations, aim.capacity), aim)
        else:
            aim = aim._replace(hot=tuning.POLISH_HEAT, cold=tuning.POLISH_COLD, pressure=tuning.POLISH_PRESSURE)
            found = self._run(self._with_gaps(plan, spare), aim, spare=spare)
        self._head_counts.note(stations, found)

    def _draw(self, span: tuple[float, float]) -> float:
        """A number from the range, evenly on a scale of logarithms."""
        return math.exp(self._random.uniform(math.log(span[0]), math.log(span[1])))

    def _aim(self, goal: int, capacity: int, stations: int) -> Aim:
        size, moves, heat = self._instance.size, self._instance.goal.max_moves, self._draw(tuning.HEAT)
        steps = tuning.STEPS_PER_TASK * size * min(1, size / 40) * (1 + self._failures)
        return Aim(
            goal=goal,
            capacity=capacity,
            stations=stations,
            most_moves=UNLIMITED if moves is None else moves,
            most_duplicated=UNLIMITED,
            most_cost=_ANY_COST,
            overrun_weight=max(
                capacity / self._annealer.typical_time, tuning.POOLED_CYCLE * (self._instance.most_copies > 1)
            ),
            fault_weight=self._draw(tuning.FAULT_WEIGHT),
            hot=max(heat, self._draw(tuning.SHORT_LINE_HEAT) * min(1, tuning.SHORT_LINE / size) ** 2),
            cold=heat,
            steps=int(min(tuning.MOST_STEPS, steps)),
            pressure=self._draw(tuning.PRESSURE),
            fault_pressure=self._draw(tuning.FAULT_PRESSURE),
        )

    def _tie_aim(self) -> Aim:
        """An aim that keeps all that the best balance has gained: its objective, its moves and its copies."""
        board, best = self._board, self._board.run.best
        stations = best.figures.stations if best and board.goal == "stations" else board.most_stations
        aim = self._aim(TIE_BREAKS, board.capacity_of_best(), stations)
        if best is None:
            return aim
        return aim._replace(
            most_moves=len(best.moves),
            most_duplicated=best.figures.duplicated,
            most_cost=scaled(best.objective) if board.goal == "cost" else _ANY_COST,
        )

    def _with_gaps(self, plan: Plan, count: int) -> Plan:
        """The plan with empty positions let in at random, where new stations can open."""
        length = length_of(plan)
        count = min(count, self._most_positions - length)
        if self._instance.anchored or count <= 0:
            return plan
        gaps = self._random.integers(1, length + 2, count).tolist()
        return [step._replace(position=step.position + sum(gap <= step.position for gap in gaps)) for step in plan]

    def _run(self, plan: Plan, aim: Aim, *, spare: int = 0, closing: Spots | None = None) -> Evaluation | None:
        """Close these workplaces, or else give up as many operators as the aim demands, and mend the plan."""
        before, instance = self._board.run.best, self._instance
        if closing is None:
            joining = self._failures and any(instance.pairs_next) and self._random.random() < tuning.JOINING_ROUND
            plan, closing = (
                (plan, set()) if joining else cut_down(instance, plan, aim.stations, aim.capacity, self._random)
            )
        found = self._annealer.run(plan, closing, aim, spare=spare)
        self._failures = self._failures + 1 if self._board.run.best is before else 0
        if aim.goal != TIE_BREAKS:
            self._board.run.progress["annealing"] = self._failures
        return found

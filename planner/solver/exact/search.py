"""Asks CP-SAT for a better balance than the best, which either finds one or proves that there is none.

The model has a yes-or-no choice for each task, position, workplace and alternative, and states every rule over
them. Each round builds it anew within what a better balance could use, so it shrinks as any search improves.
Rounds grow longer and change their strategy, and one ends early when another search overtakes it.

The dearest parts are added only when a solution shows that they matter: further combinations of models, and exact
times in place of rounded ones. And while no balance is known, some quick questions come first; see `shortcuts`.
"""

import math
from decimal import Decimal

from planner.model.evaluation import Evaluation
from planner.model.numbers import SCALE, SMALLEST, scaled
from planner.solver.control.scoreboard import UNEXPLAINED, Scoreboard
from planner.solver.exact import tuning
from planner.solver.exact.combinations import all_combinations, first_combinations, missing_combination
from planner.solver.exact.formulation import Formulation, Halted
from planner.solver.exact.frame import Frame
from planner.solver.exact.manning import duplicated
from planner.solver.exact.running import Budget, Expression, Proof, Reader, minimise
from planner.solver.exact.shortcuts import Shortcuts
from planner.solver.exact.sizing import Floor, anchors_of, floor_needed, needs_timelines
from planner.solver.problem.instance import Ints


class ExactSearch:
    def __init__(self, board: Scoreboard, seed: int, workers: int) -> None:
        self._board = board
        self._instance = board.instance
        self._seed = seed
        self._workers = workers
        self._rounds = 0
        self._unrounded = False
        self._timelines = first_combinations(board.instance) if needs_timelines(board.instance) else []
        self._shortcuts = Shortcuts(board)
        self.ties_settled = False

    def step(self, seconds: float = 0) -> None:
        """Work on the objective: for so long, or by default for longer each time."""
        board, best = self._board, self._board.run.best
        stations, capacity = board.stations_to_try(), max(1, board.capacity_to_try())
        frame = Frame(stations, floor_needed(board), min(capacity, board.least_capacity()), capacity)
        if best is None and self._shortcuts.due(self._rounds):
            self._shortcuts.take(frame, self._budget(0), self._parameters())
            return
        # A better balance from another search makes this model obsolete; one of its own does not.
        mine, offering = best, False

        def overtaken() -> bool:
            now = board.run.best
            return now is not None and (mine is None or now.objective < mine.objective) and not offering

        def on_solution(value: Reader) -> None:
            nonlocal mine, offering
            offering = True
            evaluation = self._offer(formulation, value, halt)
            mine, offering = evaluation if evaluation.valid else mine, False

        with board.watching(overtaken) as halt:
            try:
                formulation = self._formulation(frame, halt)
            except Halted:
                return
            if board.goal == "cost" and best:
                formulation.cost.at_most(scaled(best.objective) - 1)
            if board.goal == "cost" and board.run.lower_bound:
                formulation.cost.at_least(scaled(board.run.lower_bound))
            if board.goal == "stations" and board.run.lower_bound:
                formulation.model.add(formulation.v.stations >= int(board.run.lower_bound))
            if board.goal == "moves" and best:
                formulation.model.add(formulation.moves < len(best.moves))
            if self._instance.counts_moves:
                formulation.model.add(formulation.moves >= board.bounds.moves())
            formulation.model.minimize(self._objective(formulation))
            proof = minimise(
                formulation.model, self._budget(seconds), on_solution, lambda: bool(halt[0]), **self._parameters()
            )
        self._rounds += not (halt[0] or proof.complete)
        self._record(proof._replace(complete=proof.complete and not halt[0]), formulation, best)
        board.wake()

    def _formulation(self, frame: Frame, halt: Ints) -> Formulation:
        return Formulation(self._instance, frame, lambda: bool(halt[0]), self._timelines, unrounded=self._unrounded)

    def _offer(self, formulation: Formulation, value: Reader, halt: Ints) -> Evaluation:
        """A solution that overruns the cycle shows what the model lacks. The round ends, and the next one has it."""
        evaluation = self._board.offer(formulation.plan(value))
        if halt[0]:
            return evaluation
        late = evaluation.overruns
        if self._board.goal == "cycle_time":
            claimed = value(formulation.v.capacity) * formulation.grain
            late = self._instance.capacity_at(evaluation.objective - SMALLEST) >= claimed
        timing = evaluation.timing
        if late and self._timelines and (missed := missing_combination(self._instance, timing, self._timelines)):
            self._timelines, halt[0] = [*self._timelines, missed], 1
        elif evaluation.overruns and not self._unrounded:
            self._unrounded, halt[0] = True, 1
            if self._timelines or self._instance.workers:
                self._timelines = all_combinations(self._instance)
        return evaluation

    def _record(self, proof: Proof, formulation: Formulation, to_beat: Evaluation | None) -> None:
        board, frame = self._board, formulation.v.frame
        if proof.bound == math.inf and to_beat is None:
            board.run.refute(UNEXPLAINED)
        elif board.goal == "cycle_time":
            # The objective cannot go below the frame, so a bound there says nothing.
            if (units := int(min(proof.bound, frame.capacity + 1))) > frame.least_capacity:
                grain = formulation.grain
                board.rule_out(frame.stations, units * grain - (1 if self._instance.most_copies == 1 else grain))
            board.searched_out |= proof.complete
        elif to_beat and proof.bound == math.inf:
            board.run.raise_bound(to_beat.objective)
        elif proof.bound:
            unit = formulation.cost.unit if board.goal == "cost" else SCALE
            board.run.raise_bound(Decimal(int(proof.bound) * unit) / SCALE)

    def break_ties(self, seconds: float = 0) -> None:
        """Keep the objective, and look for fewer moves, then fewer copies, then fewer positions."""
        board, instance, best = self._board, self._instance, self._board.run.best
        assert best is not None
        stations = best.figures.stations if board.goal == "stations" else board.most_stations
        positions = best.figures.positions - 1
        if board.may_duplicate_less:
            positions = max(anchors_of(instance, homes=True), default=0) + min(stations, instance.size)
            positions = min(positions, instance.goal.max_positions or positions)
        elif best.moves and board.goal != "moves":
            furthest = max(position for position, _ in instance.home.values()) + min(stations, len(best.moves))
            positions = min(max(furthest, positions + 1), instance.goal.max_positions or furthest + positions)
        capacity, floor = board.capacity_of_best(), Floor(positions, anchors_of(instance, homes=True), positions)
        with board.watching(lambda: board.run.best is not None and board.run.best.objective < best.objective) as halt:
            try:
                formulation = self._formulation(Frame(stations, floor, capacity, capacity), halt)
            except Halted:
                return
            if board.goal == "cost":
                formulation.cost.at_most(scaled(best.objective))
            per_copy = positions + 2
            per_move = per_copy * (1 + stations * (instance.most_copies > 1))
            rank = formulation.moves * per_move + duplicated(formulation.v) * per_copy + formulation.length
            to_beat = len(best.moves) * per_move + best.figures.duplicated * per_copy + best.figures.positions
            formulation.model.add(rank < to_beat)
            formulation.model.minimize(rank)

            def on_solution(value: Reader) -> None:
                self._offer(formulation, value, halt)

            proof = minimise(
                formulation.model, self._budget(seconds), on_solution, lambda: bool(halt[0]), **self._parameters()
            )
        self._rounds += 1
        self.ties_settled = proof.complete and not halt[0]

    def _objective(self, formulation: Formulation) -> Expression:
        by_goal = {
            "stations": formulation.v.stations,
            "cost": formulation.cost.objective,
            "cycle_time": formulation.v.capacity,
            "moves": formulation.moves,
        }
        return by_goal[self._board.goal]

    def _parameters(self) -> dict[str, int]:
        """Few threads cannot afford a long presolve. On one, rounds take turns without and with the linear
        relaxation: each proves what the other can't.
        """
        if self._workers >= tuning.MANY_THREADS:
            return {}
        light_presolve = {"cp_model_probing_level": 0, "symmetry_level": 0, "max_presolve_iterations": 1}
        return light_presolve | ({"linearization_level": self._rounds % 2} if self._workers == 1 else {})

    def _budget(self, seconds: float) -> Budget:
        run = self._board.run
        if run.settings.effort:
            return Budget(
                tuning.FIRST_ROUND_WORK * 2 ** min(self._rounds, 8), 1, self._seed + self._rounds, repeatable=True
            )
        return Budget(
            min(run.remaining, seconds or tuning.FIRST_ROUND_SECONDS * 4 ** min(self._rounds // 2, 20)),
            self._workers,
            self._seed + self._rounds,
        )

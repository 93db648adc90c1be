"""Asks the exact model for a better balance than the best, which either finds one or proves there is none."""

import math
from decimal import Decimal

from planner.model.evaluation import Evaluation
from planner.model.numbers import SCALE, scaled
from planner.solver.control.scoreboard import UNEXPLAINED, Scoreboard
from planner.solver.exact.formulation import Formulation, Halted
from planner.solver.exact.running import Budget, Expression, Proof, Reader, minimise
from planner.solver.exact.sizing import positions_needed
from planner.solver.exact.variables import Frame
from planner.solver.problem.instance import Ints
from planner.solver.problem.plan import Plan


class ExactSearch:
    def __init__(self, board: Scoreboard, seed: int, workers: int) -> None:
        self._board = board
        self._instance = board.instance
        self._seed = seed
        self._workers = workers
        self._rounds = 0
        self._unrounded = False
        self.ties_settled = False

    def step(self, seconds: float = 0) -> None:
        """Work on the objective: for so long, or by default for longer each time."""
        board, instance, best = self._board, self._instance, self._board.run.best
        stations, capacity = board.stations_to_try(), max(1, board.capacity_to_try())
        positions = positions_needed(board)
        frame = Frame(stations, positions, min(capacity, board.least_capacity()), capacity)
        free = not (any(instance.pin) or instance.counts_moves)
        # A better balance from another search makes this model obsolete; one of its own does not.
        mine, offering = best, False

        def overtaken() -> bool:
            now = board.run.best
            return now is not None and (mine is None or now.objective < mine.objective) and not offering

        def on_solution(value: Reader) -> None:
            nonlocal mine, offering
            offering = True
            evaluation = self._offer(formulation.plan(value), halt)
            mine, offering = evaluation if evaluation.valid else mine, False

        with board.watching(overtaken) as halt:
            try:
                formulation = Formulation(
                    instance, frame, lambda: bool(halt[0]), close_up=free, unrounded=self._unrounded
                )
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
            formulation.model.minimize(self._objective(formulation))
            proof = minimise(
                formulation.model, self._budget(seconds), on_solution, lambda: bool(halt[0]), **self._tuning()
            )
        self._rounds += not (halt[0] or proof.complete)
        self._record(proof, formulation, best)
        board.wake()

    def _offer(self, plan: Plan, halt: Ints) -> Evaluation:
        evaluation = self._board.offer(plan)
        if evaluation.overruns and not self._unrounded:
            self._unrounded, halt[0] = True, 1
        return evaluation

    def _record(self, proof: Proof, formulation: Formulation, to_beat: Evaluation | None) -> None:
        board, frame = self._board, formulation.v.frame
        if proof.bound == math.inf and to_beat is None:
            board.run.refute(UNEXPLAINED)
        elif board.goal == "cycle_time":
            # The objective cannot go below the frame, so a bound there says nothing.
            if (units := int(min(proof.bound, frame.capacity + 1))) > frame.least_capacity:
                board.rule_out(frame.stations, units * formulation.grain - 1)
            board.searched_out |= proof.complete
        elif to_beat and proof.bound == math.inf:
            board.run.raise_bound(to_beat.objective)
        elif proof.bound:
            unit = formulation.cost.unit if board.goal == "cost" else SCALE
            board.run.raise_bound(Decimal(int(proof.bound) * unit) / SCALE)

    def break_ties(self, seconds: float = 0) -> None:
        """Keep the objective, and look for fewer moves, then fewer positions."""
        board, instance, best = self._board, self._instance, self._board.run.best
        assert best is not None
        stations = best.figures.stations if board.goal == "stations" else board.most_stations
        positions = best.figures.positions - 1
        if best.moves and board.goal != "moves":
            furthest = max(position for position, _ in instance.home.values()) + min(stations, len(best.moves))
            positions = min(max(furthest, positions + 1), instance.goal.max_positions or furthest + positions)
        capacity = board.capacity_of_best()
        with board.watching(lambda: board.run.best is not None and board.run.best.objective < best.objective) as halt:
            try:
                formulation = Formulation(
                    instance,
                    Frame(stations, positions, capacity, capacity),
                    lambda: bool(halt[0]),
                    close_up=not instance.anchored,
                    unrounded=self._unrounded,
                )
            except Halted:
                return
            if board.goal == "cost":
                formulation.cost.at_most(scaled(best.objective))
            rank = formulation.moves * (positions + 2) + formulation.length
            formulation.model.add(rank < len(best.moves) * (positions + 2) + best.figures.positions)
            formulation.model.minimize(rank)

            def on_solution(value: Reader) -> None:
                self._offer(formulation.plan(value), halt)

            proof = minimise(
                formulation.model, self._budget(seconds), on_solution, lambda: bool(halt[0]), **self._tuning()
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

    def _tuning(self) -> dict[str, int]:
        """Few threads cannot afford a long presolve. On one, rounds take turns without and with the linear
        relaxation: each proves what the other can't.
        """
        if self._workers > 3:
            return {}
        light_presolve = {"cp_model_probing_level": 0, "symmetry_level": 0, "max_presolve_iterations": 1}
        return light_presolve | ({"linearization_level": self._rounds % 2} if self._workers == 1 else {})

    def _budget(self, seconds: float) -> Budget:
        run = self._board.run
        if run.settings.effort:
            return Budget(0.05 * 2 ** min(self._rounds, 8), 1, self._seed + self._rounds, repeatable=True)
        return Budget(
            min(run.remaining, seconds or 0.5 * 4 ** min(self._rounds // 2, 20)),
            self._workers,
            self._seed + self._rounds,
        )

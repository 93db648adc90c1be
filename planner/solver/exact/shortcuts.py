"""Quick questions for a project that has no balance yet.

Positions and start times are the dearest parts of the exact model. Two questions leave one of them out, and so allow
more than the project does: if even then nothing fits, no balance exists. A third allows less, a short line on which
nobody waits, so whatever fits then is valid. Only a project that falls between them needs the whole model.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

from planner.solver.control.scoreboard import UNEXPLAINED, Scoreboard
from planner.solver.exact import tuning
from planner.solver.exact.aisles import aisle_model
from planner.solver.exact.formulation import Formulation, Halted
from planner.solver.exact.frame import Frame
from planner.solver.exact.running import Budget, Proof, minimise
from planner.solver.exact.waits import nobody_waits


class _Question(Enum):
    WITHOUT_POSITIONS = auto()
    SHORT_AND_CALM = auto()
    WITHOUT_WAITS = auto()


class Shortcuts:
    def __init__(self, board: Scoreboard) -> None:
        self._board = board
        instance = board.instance
        self._unanswered = [_Question.WITHOUT_POSITIONS] * instance.tools_matter
        self._unanswered += [_Question.SHORT_AND_CALM, _Question.WITHOUT_WAITS] * instance.has_waits
        self._to_ask: list[_Question] = []
        self._round = -1

    def due(self, round_number: int) -> bool:
        """Whether a question is waiting. Each is asked once before each round of the whole model, until answered."""
        if round_number != self._round:
            self._round, self._to_ask = round_number, list(self._unanswered)
        return bool(self._to_ask)

    def take(self, frame: Frame, budget: Budget, parameters: dict[str, int]) -> None:
        board, question = self._board, self._to_ask.pop(0)
        with board.watching(lambda: board.run.best is not None) as halt:
            try:
                proof = self._ask(question, frame, budget, parameters, lambda: bool(halt[0]))
            except Halted:
                return
        if proof.complete:
            self._unanswered.remove(question)
        if proof.bound == math.inf and question is not _Question.SHORT_AND_CALM:
            board.run.refute(UNEXPLAINED)
        board.wake()

    def _ask(
        self, question: _Question, frame: Frame, budget: Budget, parameters: dict[str, int], stop: Callable[[], bool]
    ) -> Proof:
        board = self._board
        if question is _Question.WITHOUT_POSITIONS:
            return minimise(aisle_model(board.instance, frame), budget, lambda _: None, stop)
        if question is _Question.SHORT_AND_CALM:
            short = tuning.SPARE_POSITIONS + board.bounds.stations(frame.capacity) // len(board.instance.project.lines)
            frame = replace(frame, floor=replace(frame.floor, loose=min(frame.floor.loose, short)))
        formulation = Formulation(board.instance, frame, stop, [], unrounded=False)
        if question is _Question.SHORT_AND_CALM:
            nobody_waits(formulation.v)
        return minimise(
            formulation.model, budget, lambda value: board.offer(formulation.plan(value)), stop, **parameters
        )

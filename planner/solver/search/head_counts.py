"""Chooses how many stations the next round of cost cutting gets, by what each number has cost so far."""

import math

import numpy as np

from planner.model.evaluation import Evaluation
from planner.model.numbers import scaled
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.search import tuning

_NEARBY = (-2, -1, 0, 1, 2)


class HeadCounts:
    def __init__(self, board: Scoreboard, random: np.random.Generator) -> None:
        self._board = board
        self._random = random
        self._cheapest: dict[int, float] = {}

    def draw(self, stations_of_best: int) -> int:
        board, instance = self._board, self._board.instance
        fewest, most = board.bounds.stations(instance.capacity), max(stations_of_best, board.stations_to_try())
        numbers = sorted({min(most, max(fewest, stations_of_best + more)) for more in _NEARBY})
        least = scaled(board.run.best.objective) if board.run.best else 0
        scale = max(1.0, tuning.COST_CURIOSITY * instance.station_cost)
        dearer = [0 if n == stations_of_best else max(0, self._cheapest.get(n, least) - least) for n in numbers]
        weights = np.array([max(tuning.LEAST_CURIOSITY, math.exp(-extra / scale)) for extra in dearer])
        return int(self._random.choice(numbers, p=weights / weights.sum()))

    def note(self, stations: int, found: Evaluation | None) -> None:
        cost = scaled(found.objective) if found and found.valid else math.inf
        self._cheapest[stations] = min(cost, self._cheapest.get(stations, math.inf))

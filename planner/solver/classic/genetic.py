"""The genetic algorithm for parallel two-sided lines (Kucukkoc and Zhang, 2015, section 3)."""

import random
from typing import NamedTuple

from planner.solver.classic.common import Keeper, start, station_loads
from planner.solver.classic.decoder import Decoder
from planner.solver.control.run import Run
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan

Chromosome = tuple[int, ...]
"""The tasks of all lines, each after its predecessors."""
_NEWCOMERS = 0.02
"""The share of the population that is built afresh in each iteration."""


class Parameters(NamedTuple):
    population: int
    crossover: float
    mutation: float
    iterations: int


_TABLE_2 = (
    (28, Parameters(20, 0.2, 0.10, 30)),
    (40, Parameters(30, 0.3, 0.15, 40)),
    (89, Parameters(40, 0.3, 0.15, 60)),
    (213, Parameters(50, 0.4, 0.20, 100)),
    (353, Parameters(60, 0.4, 0.20, 150)),
)
"""By the most tasks among the test problems that each row of the table was used for."""


def parameters_for(tasks: int) -> Parameters:
    return next((row for most, row in _TABLE_2 if tasks <= most), Parameters(80, 0.5, 0.20, 200))


def solve(run: Run) -> None:
    board, values = start(run)
    if board is None:
        return
    given = {
        name: type(default)(values[name]) or default
        for name, default in parameters_for(board.instance.size)._asdict().items()
    }
    evolution = _Evolution(run, board.instance, Keeper(board), Parameters(**given))
    for _ in range(int(values["runs"])):
        evolution.evolve()


class _Evolution:
    def __init__(self, run: Run, instance: Instance, keeper: Keeper, parameters: Parameters) -> None:
        self._run = run
        self._instance = instance
        self._keeper = keeper
        self._parameters = parameters
        self._dice = random.Random(run.settings.seed)
        self._fitness: dict[Chromosome, float] = {}

    @property
    def _over(self) -> bool:
        return self._run.out_of_time or self._run.settled

    def evolve(self) -> None:
        size, crossover, mutation, iterations = self._parameters
        self._fitness = {}
        for _ in range(size):
            if not self._over:
                self._add_newcomer()
        for _ in range(iterations):
            if self._over:
                return
            for child in self._offspring(round(size * crossover / 2), round(size * mutation)):
                if child not in self._fitness and not self._over:
                    self._rate(child, Decoder(self._instance).decode(child))
            for _ in range(size):
                if self._dice.random() < _NEWCOMERS and not self._over:
                    self._add_newcomer()
            self._fitness = dict(sorted(self._fitness.items(), key=lambda pair: -pair[1])[:size])

    def _offspring(self, pairs: int, mutants: int) -> list[Chromosome]:
        parents = self._dice.choices(list(self._fitness), list(self._fitness.values()), k=2 * pairs + mutants)
        children = [self._mutated(parent) for parent in parents[2 * pairs :]]
        for mother, father in zip(parents[:pairs], parents[pairs : 2 * pairs], strict=True):
            cuts = sorted(self._dice.randint(0, len(mother)) for _ in range(2))
            children += [crossed(mother, father, *cuts), crossed(father, mother, *cuts)]
        return children

    def _mutated(self, parent: Chromosome) -> Chromosome:
        """Two genes swapped, if a pair can be found that keeps the order of work."""
        for _ in range(20):
            i, j = sorted(self._dice.randrange(len(parent)) for _ in range(2))
            passed = set(parent[i : j + 1])
            if (
                passed.isdisjoint(self._instance.after[parent[i]])
                and passed.isdisjoint(self._instance.before[parent[j]])
                and i < j
            ):
                return (*parent[:i], parent[j], *parent[i + 1 : j], parent[i], *parent[j + 1 :])
        return parent

    def _add_newcomer(self) -> None:
        plan = Decoder(self._instance).comsoal(self._dice)
        self._rate(tuple(step.task for step in plan), plan)

    def _rate(self, chromosome: Chromosome, plan: Plan) -> None:
        """Equation 1: the sum of squared loads, which rewards full stations."""
        squares = sum((load / self._instance.capacity) ** 2 for load in station_loads(self._instance, plan))
        self._fitness[chromosome] = squares + 1e-9
        self._keeper.consider(plan)


def crossed(first: Chromosome, second: Chromosome, left: int, right: int) -> Chromosome:
    """The head and tail of the first parent, with its middle in the order of the second."""
    middle = set(first[left:right])
    return (*first[:left], *(task for task in second if task in middle), *first[right:])

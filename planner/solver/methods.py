"""The methods on offer: their names, parameters, and the projects that each handles."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from planner.model.errors import InputError, listing
from planner.model.layout import table_of
from planner.model.project import Project

PRIORITY_RULES = {
    "comsoal": "COMSOAL (at random)",
    "rpw": "Ranked positional weight",
    "reverse-rpw": "Reverse ranked positional weight",
    "longest": "Longest task",
    "shortest": "Shortest task",
    "lowest-number": "Smallest task number",
    "most-predecessors": "Most predecessors",
    "fewest-predecessors": "Fewest predecessors",
    "most-successors": "Most successors",
    "fewest-successors": "Fewest successors",
}

_FEATURES: dict[str, Callable[[Project], bool]] = {
    "straight lines": lambda p: p.layout == "straight",
    "U-shaped lines": lambda p: p.layout == "u",
    "two-sided lines": lambda p: p.layout == "two-sided",
    "more than two lines": lambda p: len(p.lines) > 2,
    "parallel U-lines": lambda p: p.layout == "u" and len(p.lines) > 1,
    "parallel lines with alternatives": lambda p: len(p.lines) > 1 and any(t.alternatives for _, t in p.tasks()),
    "the cycle-time goal": lambda p: p.goal.minimise == "cycle_time",
    "the cost goal": lambda p: p.goal.minimise == "cost",
    "the goal of fewest moves": lambda p: p.goal.minimise == "moves",
    "several models": lambda p: any(len(line.models) > 1 and line.mix == "every" for line in p.lines),
    "alternatives": lambda p: any(task.alternatives for _, task in p.tasks()),
    "incompatible groups": lambda p: p.layout != "straight" and any(task.groups for _, task in p.tasks()),
    "together and apart lists": lambda p: any(line.together or line.apart for line in p.lines),
    "pins": lambda p: any(task.pin for _, task in p.tasks()),
    "a limit on moves": lambda p: p.goal.max_moves is not None,
    "copies of stations": lambda p: p.most_copies > 1,
    "several operators at a workplace": lambda p: any(line.operators_per_workplace > 1 for line in p.lines),
    "simultaneous tasks": lambda p: any(line.simultaneous for line in p.lines),
    "walking time": lambda p: bool(p.walking_time and table_of(p).pairs),
    "station limits": lambda p: any(name in p.station_limits for _, task in p.tasks() for name in task.burdens),
    "workers": lambda p: bool(p.workers),
}
_BEYOND_ALL_PAPERS = (
    "the goal of fewest moves",
    "pins",
    "a limit on moves",
    "copies of stations",
    "several operators at a workplace",
    "simultaneous tasks",
    "walking time",
    "station limits",
    "workers",
)
_BEYOND_TYPE_ONE = ("the cycle-time goal", "the cost goal", "several models", "alternatives", *_BEYOND_ALL_PAPERS)


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    default: float | str
    least: float = 0
    most: float = 10**6
    choices: Mapping[str, str] | None = None

    def read(self, given: float | str) -> float | str:
        if self.choices is not None:
            if given not in self.choices:
                raise InputError(f'{self.name} is "{given}"; choose from {", ".join(self.choices)}')
            return given
        try:
            number = float(given)
        except ValueError:
            raise InputError(f'{self.name} is "{given}", which is not a number') from None
        whole = isinstance(self.default, int)
        if not self.least <= number <= self.most or (whole and number != int(number)):
            kind = "a whole number " if whole else ""
            raise InputError(f"{self.name} is {given}; it must be {kind}from {self.least:g} to {self.most:,.0f}")
        return number


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    module: str
    """The module, under planner.solver, whose `solve(run)` is the method."""
    parameters: tuple[Parameter, ...] = ()
    lacks: tuple[str, ...] = ()

    def values(self, given: Mapping[str, float | str]) -> dict[str, float | str]:
        """Every parameter's value, as given or by default."""
        names = [parameter.name for parameter in self.parameters]
        if unknown := [name for name in given if name not in names]:
            offer = f"it has {listing(names)}" if names else "it has none"
            raise InputError(f"the method {self.name} has no parameter {listing(unknown)}; {offer}")
        return {p.name: p.read(given[p.name]) if p.name in given else p.default for p in self.parameters}

    def require_handles(self, project: Project) -> None:
        if found := [feature for feature in self.lacks if _FEATURES[feature](project)]:
            raise InputError(f"the method {self.name} does not handle {listing(found)}; use auto")


METHODS = {
    method.name: method
    for method in (
        Method("auto", "Automatic (best)", "auto"),
        Method("exact", "Exact (CP-SAT)", "exact.method"),
        Method(
            "puh",
            "Parallel U-line heuristic",
            "classic.puh",
            (Parameter("randomness", "Randomness index", 0.5, most=1), Parameter("iterations", "Iterations", 1000, 1)),
            ("straight lines", "two-sided lines", "more than two lines", "together and apart lists", *_BEYOND_TYPE_ONE),
        ),
        Method(
            "genetic",
            "Genetic algorithm",
            "classic.genetic",
            (
                Parameter("population", "Population (0: by size)", 0, most=10_000),
                Parameter("crossover", "Crossover rate (0: by size)", 0.0, most=1),
                Parameter("mutation", "Mutation rate (0: by size)", 0.0, most=1),
                Parameter("iterations", "Iterations (0: by size)", 0),
                Parameter("runs", "Runs", 3, 1),
            ),
            ("straight lines", "U-shaped lines", *_BEYOND_TYPE_ONE),
        ),
        Method(
            "network",
            "Network model",
            "classic.network",
            (Parameter("max_states", "Most states", 20_000, 1),),
            ("U-shaped lines", "two-sided lines", "together and apart lists", *_BEYOND_TYPE_ONE),
        ),
        Method(
            "integer",
            "Integer programme",
            "classic.integer",
            lacks=(
                "two-sided lines",
                "parallel U-lines",
                "parallel lines with alternatives",
                "the cycle-time goal",
                "several models",
                "together and apart lists",
                *_BEYOND_ALL_PAPERS,
            ),
        ),
        Method(
            "rules",
            "Priority rules",
            "classic.rules",
            (
                Parameter("rule", "Rule", "all", choices={"all": "All ten, picked at random", **PRIORITY_RULES}),
                Parameter("tries", "Tries per cycle time", 200, 1),
                Parameter("increment", "Cycle time step (0: automatic)", 0.0),
            ),
            ("the cost goal", "alternatives", "together and apart lists", *_BEYOND_ALL_PAPERS),
        ),
    )
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f'there is no method "{name}"; choose from {", ".join(METHODS)}')
    return METHODS[name]

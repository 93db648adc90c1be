"""Which search honours which rule.

A search may run where it is *blind* to a rule, and so may break it, since the checker has the last word. It then gets
little time, and its answers serve only as starts.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from planner.solver.problem.instance import Instance

Search = Literal["station beam", "worker beam", "crew beam", "annealing"]


class Rule(NamedTuple):
    applies: Callable[[Instance], bool]
    honoured_by: tuple[Search, ...]
    bars_others: bool = False
    """Whether a search that is blind to the rule must not run at all."""


_ALL_BUT_STATIONS: tuple[Search, ...] = ("crew beam", "annealing")
RULES = {
    "waits": Rule(lambda i: i.has_waits, _ALL_BUT_STATIONS),
    "models": Rule(lambda i: max(i.models) > 1, _ALL_BUT_STATIONS),
    "length": Rule(lambda i: i.goal.max_positions is not None and len(i.workplaces) > 1, _ALL_BUT_STATIONS),
    "together": Rule(lambda i: bool(i.together), _ALL_BUT_STATIONS),
    "apart": Rule(lambda i: bool(i.apart), _ALL_BUT_STATIONS),
    "pinned positions": Rule(lambda i: any(i.pin), _ALL_BUT_STATIONS),
    "pinned workplaces": Rule(lambda i: any(task.pin for task in i.tasks), _ALL_BUT_STATIONS),
    "equipment": Rule(lambda i: i.tools_matter, ("annealing",)),
    "moves": Rule(lambda i: i.counts_moves, ("annealing",)),
    "copies": Rule(lambda i: i.most_copies > 1, ("annealing",), bars_others=True),
    "workers": Rule(lambda i: bool(i.workers), ("worker beam", "annealing"), bars_others=True),
    "posts": Rule(lambda i: bool(i.posts), ("annealing",)),
    "several lines": Rule(lambda i: len(i.project.lines) > 1, ("station beam", *_ALL_BUT_STATIONS), bars_others=True),
    "two legs": Rule(lambda i: i.is_u, ("station beam", *_ALL_BUT_STATIONS)),
    "large crews": Rule(lambda i: i.is_crowded and (len(i.pieces) > 1 or len(i.piece) > 4), ("annealing",)),
    "simultaneous": Rule(lambda i: bool(i.simultaneous), ("annealing",)),
    "walking": Rule(lambda i: i.has_walks, _ALL_BUT_STATIONS),
    "station limits": Rule(lambda i: bool(i.burdens), _ALL_BUT_STATIONS),
}
"""Times, precedence and sides are not listed: every search honours them. The exact model honours every rule."""


def blind_spots(search: Search, instance: Instance) -> set[str]:
    return {name for name, rule in RULES.items() if search not in rule.honoured_by and rule.applies(instance)}


def may_run(search: Search, instance: Instance) -> bool:
    return not any(RULES[name].bars_others for name in blind_spots(search, instance))

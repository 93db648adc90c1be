"""Gives a running line back the copies that a search took away only to break a tie.

Of equally good balances, a search prefers the one with fewer operators side by side. That suits a plan, but on the
floor it would send people away from their stations for no gain.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product

from planner.model.evaluation import Evaluation, evaluate
from planner.model.posting import can_run
from planner.model.project import Balance
from planner.model.stations import Station
from planner.solver.finishing.posts import with_old_posts
from planner.solver.result import Result

_MOST_TRIES = 20
"""Choices of workers that are put to the checker, for one more copy of one crew."""


def with_copies_kept(result: Result) -> Result:
    """For the goals `moves` and `cycle_time`, whose objective more copies leave as it is."""
    found = result.evaluation
    home = found.project.home_balance if found else None
    if found is None or home is None:
        return result
    posts = {name: number for number, setup in home.setups.items() for name in setup.workers}
    crews = [[station.number for station in crew.stations] for crew in found.timing.crews]
    for only_their_own in (True, False):
        for crew in crews:
            while fuller := _with_a_copy_back(found, crew, home, posts, only_their_own):
                found = fuller
    if found is result.evaluation:
        return result
    return replace(result, evaluation=with_old_posts(found, posts) if posts else found)


def _with_a_copy_back(
    now: Evaluation, crew: Sequence[int], home: Balance, posts: dict[str, int], only_their_own: bool
) -> Evaluation | None:
    stations, before = [now.timing.by_number[number] for number in crew], home.setups
    if not all(own.number in before and own.copies < before[own.number].copies for own in stations):
        return None
    fuller = now.balance.with_copies({own.number: own.copies + 1 for own in stations})
    placed = {name for station in now.stations for name in station.workers}
    sent_away = [worker for worker in now.project.present if worker.id in posts and worker.id not in placed]

    def candidates(station: Station) -> list[str]:
        able = [worker.id for worker in sent_away if can_run(worker, station)]
        return [name for name in able if posts[name] == station.number or not only_their_own]

    trials = [fuller]
    if now.project.workers:
        trials = [
            fuller.with_workers({own.number: (*own.workers, name) for own, name in zip(stations, names, strict=True)})
            for names in islice(product(*map(candidates, stations)), _MOST_TRIES)
        ]
    return next((own for trial in trials if (own := evaluate(now.project, trial)).valid), None)

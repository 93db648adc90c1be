"""What a new balance inherits from the one that it replaces, so that the floor still knows its stations."""

from collections import Counter
from itertools import count

from planner.model.project import Assignment, Balance, Project, replace


def _spot(assignment: Assignment) -> tuple[object, ...]:
    return assignment.line, *assignment.place


def _heirs(old: Balance, new: Balance) -> dict[int, int]:
    """For each new station, the old one at whose workplace it stands. Where several do, shared tasks decide."""
    standing: dict[tuple[object, ...], dict[int, None]] = {}
    for a in old.assignments:
        standing.setdefault(_spot(a), {})[a.station] = None
    had = {a.key: a.station for a in old.assignments}
    claims: Counter[tuple[int, int]] = Counter()
    for a in new.assignments:
        for station in standing.get(_spot(a), ()):
            claims[a.station, station] += had.get(a.key) == station
    heirs: dict[int, int] = {}
    taken: set[int] = set()
    for (station, before), _ in claims.most_common():
        if station not in heirs and before not in taken:
            heirs[station] = before
            taken.add(before)
    return heirs


def _in_turn(before: tuple[str, ...], now: tuple[str, ...]) -> tuple[str, ...]:
    """Whoever stays at a station with copies keeps their turn, and newcomers take the turns that fall free."""
    if len(set(before)) < len(before) or len(set(now)) < len(now):
        return now
    others = (name for name in now if name not in before[: len(now)])
    return (*[name if name in now else next(others) for name in before[: len(now)]], *others)


def succeeding(old: Balance | None, new: Balance) -> Balance:
    """The new balance with the names of the old one's stations, which belong to their places, and their turns.

    On a running line the numbers stay too, and a new station gets one that was not in use.
    """
    if old is None or (old.draft and not old.names):
        return new
    heirs, stations = _heirs(old, new), list(dict.fromkeys(a.station for a in new.assignments))
    fresh = count(old.highest_station + 1)
    numbers = {s: s if old.draft else heirs[s] if s in heirs else next(fresh) for s in sorted(stations)}
    names = old.names
    turns = {setup.station: setup.workers for setup in old.stations}
    renumbered = replace(
        new,
        assignments=tuple(replace(a, station=numbers[a.station]) for a in new.assignments),
        stations=tuple(
            replace(
                setup,
                station=numbers[setup.station],
                workers=_in_turn(turns.get(heirs.get(setup.station, -1), ()), setup.workers),
            )
            for setup in new.stations
            if setup.station in numbers
        ),
    )
    return renumbered.with_names({numbers[s]: names.get(heirs.get(s, -1), "") for s in stations})


def with_balance(project: Project, balance: Balance, previous: Balance | None) -> Project:
    """The project with a balance that was found for it. That is a draft, unless it replaces a running line's."""
    if project.balance is None or project.balance.draft:
        # A draft has no past of its own, and leaves alone what the line ran before it.
        return replace(project, balance=replace(balance, draft=True))
    recorded = project.previous_balance
    lines = project.previous_lines if previous and recorded and previous.assignments == recorded.assignments else ()
    return replace(project, balance=balance, previous_balance=previous, previous_lines=lines)

"""The changes that a caller may make to a project without editing its file."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TypedDict, get_args

from planner.library.arguments import AMOUNTS, COUNT, FLAG, NUMBER, Number, keywords, one_of
from planner.model.cures import with_tasks_split
from planner.model.errors import InputError, counted, listing
from planner.model.project import Layout, Line, Objective, Project, replace
from planner.model.validation import validate
from planner.model.workers import with_absent


class Overrides(TypedDict, total=False):
    layout: Layout
    cycle_time: Number | Iterable[Number]
    minimise: Objective
    max_stations: Number
    max_positions: Number
    max_moves: Number
    max_copies: Number
    operators_per_workplace: Number
    walking_time: Number
    station_limits: Mapping[str, Number]
    split_long_tasks: bool
    absent: str | Iterable[str]
    variation: Number
    drift: Number


_KINDS = {
    "layout": one_of(get_args(Layout)),
    "cycle_time": (Decimal | list[Decimal], "a number, or a list with one for each line"),
    "minimise": one_of(get_args(Objective)),
    **dict.fromkeys(("max_stations", "max_positions", "max_moves", "max_copies", "operators_per_workplace"), COUNT),
    **dict.fromkeys(("walking_time", "variation", "drift"), NUMBER),
    "station_limits": AMOUNTS,
    "split_long_tasks": FLAG,
    "absent": (str | list[str], "a worker's id, or a list of them"),
}
_SETTINGS = ("time_limit", "seed", "method", "parameters", "effort", "stop", "on_progress")


def with_overrides(project: Project, overrides: Overrides) -> Project:
    """`overridden`, after checking the keywords as a caller of the library gave them."""
    given = keywords(overrides, _KINDS, _SETTINGS)
    for name in ("cycle_time", "absent"):
        if name in given and not isinstance(given[name], list):
            given[name] = [given[name]]
    return overridden(project, **given) if given else validate(project)


def at_line_cycle_times(project: Project) -> Project:
    """Where cycle times are given, a stored balance is judged at those and not at its own."""
    return replace(project, balance=project.balance and replace(project.balance, cycle_times={}))


def overridden(
    project: Project,
    *,
    layout: Layout | None = None,
    cycle_time: Sequence[Decimal] = (),
    minimise: Objective | None = None,
    max_stations: int | None = None,
    max_positions: int | None = None,
    max_moves: int | None = None,
    max_copies: int | None = None,
    operators_per_workplace: int | None = None,
    walking_time: Decimal | None = None,
    station_limits: Mapping[str, Decimal] | None = None,
    split_long_tasks: bool = False,
    absent: Sequence[str] = (),
    variation: Decimal | None = None,
    drift: Decimal | None = None,
) -> Project:
    """Whatever is left out stays as it is. `cycle_time` holds one for all lines, or one for each."""
    if absent:
        project = with_absent(project, _workers_named(project, absent))
    if layout:
        project = project.with_layout(layout)
    if cycle_time:
        lines = [line.id for line in project.lines]
        if len(cycle_time) not in (1, len(lines)):
            raise InputError(
                f"there are {len(cycle_time)} cycle times, but the project has {counted(len(lines), 'line')}"
            )
        project = project.with_cycle_times(dict(zip(lines, [*cycle_time] * len(lines), strict=False)))
    goal = {"minimise": minimise, "max_stations": max_stations, "max_positions": max_positions, "max_moves": max_moves}
    manned = (_manned(line, max_copies, operators_per_workplace) for line in project.lines)
    project = validate(
        replace(
            project,
            lines=tuple(_varied(line, variation, drift) for line in manned),
            goal=replace(project.goal, **{name: value for name, value in goal.items() if value is not None}),
            walking_time=project.walking_time if walking_time is None else walking_time,
            station_limits=project.station_limits | _as_spelt_in(project, station_limits or {}),
        )
    )
    return validate(with_tasks_split(project)) if split_long_tasks else project


def _workers_named(project: Project, texts: Sequence[str]) -> list[str]:
    """Commas part the names, unless the whole text is a worker's."""
    known = {worker.id for worker in project.workers}
    spelling = {name.casefold(): name for name in known}
    names = (name.strip() for text in texts for name in ([text] if text.casefold() in spelling else text.split(",")))
    return [name if name in known else spelling.get(name.casefold(), name) for name in names if name]


def _manned(line: Line, max_copies: int | None, operators_per_workplace: int | None) -> Line:
    if max_copies is not None:
        # The tasks' own values go too, or 1 could not forbid copies.
        tasks = tuple(replace(task, max_copies=None) for task in line.tasks)
        line = replace(line, tasks=tasks, max_copies=None if max_copies == 1 else max_copies)
    return line if operators_per_workplace is None else replace(line, operators_per_workplace=operators_per_workplace)


def _varied(line: Line, variation: Decimal | None, drift: Decimal | None) -> Line:
    if variation is not None:
        # Likewise, or 0 could not make every time fixed.
        line = replace(line, tasks=tuple(replace(task, variation=None) for task in line.tasks), variation=variation)
    return line if drift is None else replace(line, drift=drift)


def _as_spelt_in(project: Project, limits: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """A limit under a name that no task bears would silently limit nothing."""
    if not limits:
        return {}
    known = dict.fromkeys([*project.station_limits, *(name for _, task in project.tasks() for name in task.burdens)])
    spelling = {name.casefold(): name for name in known}
    if unknown := [name for name in limits if name.casefold() not in spelling]:
        others = f"its burdens are {listing(known)}" if known else "it has none"
        raise InputError(f'the project has no burden "{unknown[0]}" to limit; {others}')
    return {name if name in known else spelling[name.casefold()]: limit for name, limit in limits.items()}

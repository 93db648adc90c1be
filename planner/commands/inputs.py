"""The project and the search settings that a command's arguments describe."""

import sys
from argparse import Namespace
from decimal import Decimal
from pathlib import Path
from typing import cast

from planner.files.loading import is_table, read_project
from planner.files.skills.options import SkillOptions
from planner.files.tables.options import ROLE_NAMES, Role, TableOptions
from planner.library.overrides import at_line_cycle_times, overridden
from planner.model.errors import InputError, counted
from planner.model.limits import MAX_COPIES, MAX_OPERATORS_PER_WORKPLACE, MAX_PERCENT
from planner.model.numbers import parse_number
from planner.model.project import Project
from planner.model.typed_numbers import system_style
from planner.sheets.wording import burden_names
from planner.solver.control.run import Settings

_SKILL_FLAGS = ("skill_kind", "skill_level", "skill_empty", "skill_sheet", "workers_in")


def read(file: str, arguments: Namespace) -> Project:
    notes: list[str] = []
    project = read_project(Path(file), _table_options(arguments), notes)
    if is_table(Path(file)):
        limited = {name.casefold() for name in (*project.station_limits, *_station_limits(arguments))}
        notes += [
            f'{name} has no limit; give one with --station-limit "{name}=MOST".'
            for name in burden_names(project)
            if name.casefold() not in limited
        ]
    for note in notes:
        print(f"{file}: {note}", file=sys.stderr)
    return project


def project_from(arguments: Namespace) -> Project:
    return changed(read(arguments.file, arguments), arguments)


def changed(project: Project, arguments: Namespace) -> Project:
    cycles, lines = arguments.cycle_time or [], len(project.lines)
    if len(cycles) not in (0, 1, lines):
        raise InputError(f"--cycle-time has {len(cycles)} values, but the project has {counted(lines, 'line')}")
    require_within(arguments, "max_copies", 1, MAX_COPIES)
    require_within(arguments, "operators_per_workplace", 1, MAX_OPERATORS_PER_WORKPLACE)
    if arguments.skills is not None:
        # Imported late, so that commands on project files start quickly.
        from planner.library.skills import with_skills

        project, notes = with_skills(project, Path(arguments.skills), _skill_options(arguments), arguments.encoding)
        print(*notes, sep="\n", end="\n" * bool(notes), file=sys.stderr)
    elif flags := [name for name in _SKILL_FLAGS if getattr(arguments, name)]:
        raise InputError(f"--{flags[0].replace('_', '-')} needs a skill matrix; name one with --skills FILE")
    return overridden(
        project,
        layout=arguments.layout,
        cycle_time=[_number("--cycle-time", text, positive=True) for text in cycles],
        minimise=arguments.minimise,
        max_stations=arguments.max_stations,
        max_positions=arguments.max_positions,
        max_moves=arguments.max_moves,
        max_copies=arguments.max_copies,
        operators_per_workplace=arguments.operators_per_workplace,
        walking_time=None if arguments.walking_time is None else _number("--walking-time", arguments.walking_time),
        station_limits=_station_limits(arguments),
        split_long_tasks=arguments.split_long_tasks,
        absent=arguments.absent,
        variation=_percent("--variation", arguments.variation),
        drift=_percent("--drift", arguments.drift),
    )


def require_within(arguments: Namespace, name: str, least: int, most: int) -> None:
    if (count := getattr(arguments, name)) is not None and not least <= count <= most:
        raise InputError(f"--{name.replace('_', '-')} is {count}; it must be from {least} to {most:,}")


def _percent(flag: str, text: str | None) -> Decimal | None:
    number = None if text is None else _number(flag, text.strip().removesuffix("%").strip())
    if number and number > MAX_PERCENT:
        raise InputError(f"{flag} is {text}; it must be from 0 to {MAX_PERCENT:,} %")
    return number


def _number(flag: str, text: str, *, positive: bool = False) -> Decimal:
    try:
        return system_style().read(text, positive=positive)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def _station_limits(arguments: Namespace) -> dict[str, Decimal]:
    limits = {}
    for text in arguments.station_limit:
        name, _, most = text.rpartition("=")
        if not name.strip():
            raise InputError(f'--station-limit takes NAME=MOST, such as Strain=12, and not "{text}"')
        limits[name.strip()] = _number("--station-limit", most)
    return limits


def at_given_cycle_times(project: Project, arguments: Namespace) -> Project:
    return at_line_cycle_times(project) if arguments.cycle_time else project


def settings_from(arguments: Namespace) -> Settings:
    parameters: dict[str, float | str] = {}
    for text in arguments.parameter:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f'--parameter takes NAME=VALUE, not "{text}"')
        parameters[name] = value
    seconds = Settings.time_limit if arguments.time_limit is None else arguments.time_limit
    return Settings(seconds, arguments.seed, arguments.method, parameters, arguments.effort, loading_is_free=True)


def _table_options(arguments: Namespace) -> TableOptions:
    columns = None
    if arguments.columns is not None:
        columns = tuple(role.strip().lower() or "skip" for role in arguments.columns.split(","))
        if unknown := [role for role in columns if role not in ROLE_NAMES]:
            raise InputError(f'--columns: "{unknown[0]}" is not one of {", ".join(ROLE_NAMES)}')
    separator = {"tab": "\t", "\\t": "\t", "space": " "}.get(arguments.separator, arguments.separator)
    roles = cast(tuple[Role, ...] | None, columns)
    return TableOptions(
        arguments.sheet,
        arguments.header_row,
        roles,
        arguments.order,
        arguments.decimal,
        arguments.clock,
        arguments.encoding,
        separator,
        hidden_rows=arguments.hidden_rows,
        model_sheets=arguments.model_sheets,
        links=None if arguments.links is None else Path(arguments.links),
        total_rows=arguments.total_rows,
        stray_links=arguments.stray_links,
    )


def _skill_options(arguments: Namespace) -> SkillOptions:
    levels, empty_can = dict(map(_level, arguments.skill_level)), arguments.skill_empty == "can"
    return SkillOptions(
        arguments.skill_kind, arguments.workers_in, arguments.skill_sheet, levels, empty_can, arguments.decimal
    )


def _level(text: str) -> tuple[str, Decimal]:
    level, _, pace = text.rpartition("=")
    if not level.strip():
        raise InputError(f'--skill-level takes LEVEL=PACE, such as L=80, and not "{text}"')
    try:
        return level, parse_number(pace.strip().removesuffix("%"))
    except InputError as error:
        raise InputError(f"--skill-level: {error}") from None

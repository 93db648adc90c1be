"""The project and the search settings that a command's arguments describe."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import cast

from planner.files.loading import read_project
from planner.files.tables.options import ROLE_NAMES, Role, TableOptions
from planner.model.errors import InputError, counted
from planner.model.project import Project, replace
from planner.model.typed_numbers import system_style
from planner.model.validation import validate
from planner.solver.control.run import Settings


def read(file: str, arguments: Namespace) -> Project:
    notes: list[str] = []
    project = read_project(Path(file), _table_options(arguments), notes)
    for note in notes:
        print(f"{file}: {note}", file=sys.stderr)
    return project


def project_from(arguments: Namespace) -> Project:
    return changed(read(arguments.file, arguments), arguments)


def changed(project: Project, arguments: Namespace) -> Project:
    if arguments.layout:
        project = project.with_layout(arguments.layout)
    if given := arguments.cycle_time:
        lines = [line.id for line in project.lines]
        if len(given) not in (1, len(lines)):
            raise InputError(f"--cycle-time has {len(given)} values, but the project has {counted(len(lines), 'line')}")
        try:
            cycles = [system_style().read(text, positive=True) for text in given] * len(lines)
        except InputError as error:
            raise InputError(f"--cycle-time: {error}") from None
        project = project.with_cycle_times(dict(zip(lines, cycles, strict=False)))
    limits = {name: getattr(arguments, name) for name in ("minimise", "max_stations", "max_positions", "max_moves")}
    return validate(replace(project, goal=replace(project.goal, **{k: v for k, v in limits.items() if v is not None})))


def at_given_cycle_times(project: Project, arguments: Namespace) -> Project:
    """With --cycle-time, a stored balance is judged at those times and not at its own."""
    if arguments.cycle_time and project.balance:
        return replace(project, balance=replace(project.balance, cycle_times={}))
    return project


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

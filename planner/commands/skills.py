"""The skill matrix that --skills names."""

import sys
from argparse import Namespace
from decimal import Decimal
from pathlib import Path

from planner.files.disk import read_bytes
from planner.files.skills.options import SkillOptions
from planner.files.skills.reader import read_skills
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import sheets_of
from planner.model.errors import InputError
from planner.model.numbers import parse_number
from planner.model.project import Project


def with_skills(project: Project, arguments: Namespace) -> Project:
    options = SkillOptions(
        arguments.skill_kind,
        arguments.workers_in,
        arguments.skill_sheet,
        dict(map(_level, arguments.skill_level)),
        arguments.skill_empty == "can",
        arguments.decimal,
    )
    notes: list[str] = []
    try:
        sheets = sheets_of(read_bytes(Path(arguments.skills)), TableOptions(encoding=arguments.encoding), notes)
    except InputError as error:
        raise InputError(f"{arguments.skills}: {error}") from None
    reading = read_skills(sheets, project, options)
    if reading.project is None:
        raise InputError(f"{arguments.skills}: {reading.fault}" + f" ({reading.cure})" * bool(reading.cure))
    for note in (*notes, *reading.notes):
        print(f"{arguments.skills}: {note}", file=sys.stderr)
    return reading.project


def _level(text: str) -> tuple[str, Decimal]:
    level, _, pace = text.rpartition("=")
    if not level.strip():
        raise InputError(f'--skill-level takes LEVEL=PACE, such as L=80, and not "{text}"')
    try:
        return level, parse_number(pace.strip().removesuffix("%"))
    except InputError as error:
        raise InputError(f"--skill-level: {error}") from None

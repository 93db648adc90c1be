"""Takes a project's workers from a skill matrix in a file."""

from pathlib import Path

from planner.files.disk import read_bytes
from planner.files.skills.options import SkillOptions
from planner.files.skills.reader import read_skills
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import sheets_of
from planner.model.errors import InputError
from planner.model.project import Project


def with_skills(project: Project, path: Path, options: SkillOptions, encoding: str | None) -> tuple[Project, list[str]]:
    """Also returns the notes on what was skipped or assumed."""
    notes: list[str] = []
    try:
        sheets = sheets_of(read_bytes(path), TableOptions(encoding=encoding), notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    reading = read_skills(sheets, project, options)
    if reading.project is None:
        raise InputError(f"{path}: {reading.fault}" + f" ({reading.cure})" * bool(reading.cure))
    return reading.project, [f"{path}: {note}" for note in (*notes, *reading.notes)]

"""Makes a project from a file, a dict or a table, and gives it back as a file or a dict."""

import json
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, TypedDict, Unpack, get_args

from planner.files import project_file
from planner.files.loading import read_project
from planner.files.skills.marks import HIGHEST_SHARE
from planner.files.skills.options import Kind, SkillOptions, WorkersIn
from planner.files.tables.options import ROLE_NAMES, Order, TableOptions
from planner.library.arguments import (
    AMOUNTS,
    COUNT,
    FLAG,
    TEXT,
    FilePath,
    Number,
    as_plain,
    checked,
    keywords,
    one_of,
    path_from,
    warn,
    with_keywords,
    wrong,
)
from planner.library.overrides import Overrides
from planner.library.results import Result, balanced, project_in
from planner.model import evaluation
from planner.model.errors import InputError
from planner.model.project import Project
from planner.model.violation import Violation


class ImportOptions(TypedDict, total=False):
    sheet: str
    header_row: int
    columns: str | Iterable[str]
    order: Order
    links: FilePath
    stray_links: Literal["skip"]
    model_sheets: bool
    hidden_rows: Literal["keep", "skip"]
    total_rows: Literal["keep", "skip"]
    decimal: Literal[".", ","]
    clock: Literal["mm:ss", "hh:mm"]
    encoding: str
    separator: str
    skills: FilePath
    skill_kind: Kind
    skill_level: Mapping[str, Number]
    skill_empty: Literal["cannot", "can"]
    skill_sheet: str
    workers_in: WorkersIn


_FILES = ("links", "skills")
_KINDS = {
    **dict.fromkeys(("sheet", "encoding", "separator", "skill_sheet", *_FILES), TEXT),
    **dict.fromkeys(("hidden_rows", "total_rows"), one_of(("keep", "skip"))),
    "header_row": COUNT,
    "columns": (str | list[str], "a list with a role for each column"),
    "order": one_of(get_args(Order)),
    "stray_links": one_of(("skip",)),
    "model_sheets": FLAG,
    "decimal": one_of((".", ",")),
    "clock": one_of(("mm:ss", "hh:mm")),
    "skill_kind": one_of(get_args(Kind)),
    "skill_level": AMOUNTS,
    "skill_empty": one_of(("cannot", "can")),
    "workers_in": one_of(get_args(WorkersIn)),
}


def load(path: FilePath, **options: Unpack[ImportOptions]) -> Project:
    """Read a project file, a benchmark graph or a task table. Raises InputError, naming the place and the cause.

    The options are the commands' flags for tables. Whatever was skipped, rounded or repaired is issued as a warning.
    """
    file = path_from("path", path)
    project, notes = _imported(lambda table, notes: read_project(file, table, notes), options, f"{path}: ")
    for note in notes:
        warn(note)
    return project


def from_table(table: object, **options: Unpack[ImportOptions]) -> Project:
    """A project from a data frame, a list of dicts, a dict of columns, or rows under a header, read as `load` would."""
    # Imported late: only tables need these.
    from planner.files.tables.reader import read_table
    from planner.library.frames import sheet_of

    sheet = sheet_of(table)
    project, notes = _imported(lambda own, notes: read_table([sheet], own, "", notes), options, "")
    for note in notes:
        warn(note)
    return project


def _imported(
    read: Callable[[TableOptions, list[str]], Project], options: ImportOptions, source: str
) -> tuple[Project, list[str]]:
    paths = {name: str(path_from(name, value)) for name in _FILES if (value := options.get(name)) is not None}
    given = keywords({**options, **paths}, _KINDS, Overrides.__annotations__)
    matrix, skills = given.pop("skills", None), _skill_options(given)
    if "columns" in given:
        roles = given["columns"].split(",") if isinstance(given["columns"], str) else given["columns"]
        given["columns"] = tuple(
            checked("a column", role.strip().lower() or "skip", one_of(ROLE_NAMES)) for role in roles
        )
    if "links" in given:
        given["links"] = Path(given["links"])
    table, notes = TableOptions(**given), list[str]()
    try:
        project = read(table, notes)
        notes = [source + note for note in notes]
        if matrix:
            from planner.library.skills import with_skills

            project, more = with_skills(project, Path(matrix), skills, table.encoding)
            notes += more
        elif skills != SkillOptions(decimal=skills.decimal):
            raise InputError("the options for a skill matrix need one; name it with --skills")
    except InputError as error:
        raise InputError(with_keywords(str(error), _KINDS)) from None
    return project, [with_keywords(note, _KINDS) for note in notes]


def _skill_options(given: dict[str, Any]) -> SkillOptions:
    """Removes the options of the skill matrix from `given`."""
    kind, workers_in, sheet = (given.pop(name, None) for name in ("skill_kind", "workers_in", "skill_sheet"))
    levels, empty_can = given.pop("skill_level", {}), given.pop("skill_empty", None) == "can"
    return SkillOptions(kind, workers_in, sheet, levels, empty_can, given.get("decimal"))


def from_dict(data: Mapping[str, Any]) -> Project:
    """A project from the keys of the project file. `format` may be left out."""
    if not isinstance(data, Mapping):
        raise wrong("the data", data, "a dict with the keys of the project file")
    project = project_file.project_from(as_plain(data))
    paces = [worker.pace for worker in project.workers]
    paces += [pace for _, task in project.tasks() for pace in task.worker_paces.values()]
    if low := [pace for pace in paces if 0 < pace <= HIGHEST_SHARE]:
        warn(f"a pace of {low[0]} is {low[0]} % of the standard pace, which is written 100")
    return project


def to_dict(project: Project | Result) -> dict[str, Any]:
    """What the project's file would hold. For a result, that is its project with the balance found."""
    data: dict[str, Any] = json.loads(project_file.project_text(project_in(project)))
    return data


def save(project: Project | Result, path: FilePath) -> None:
    """Write the project, or a result's with the balance found. The old file stays whole unless the new one is."""
    project_file.save(project_in(project), path_from("path", path))


def check(project: Project | Result, **overrides: Unpack[Overrides]) -> list[Violation]:
    """The rules that the project's stored balance breaks; none if it is valid."""
    return evaluation.check(balanced(project, overrides))

"""Opens any file that holds a project or a task table."""

import os
import warnings
from pathlib import Path

from planner.files.benchmark_files import parse_alb, parse_in2
from planner.files.disk import decode_unicode, read_bytes
from planner.files.project_file import parse_project
from planner.files.tables.options import TableOptions
from planner.model.errors import InputError
from planner.model.project import Project

TABLE_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".tab", ".txt", ".md")
GRAPH_ENDINGS = (".alb", ".in2")


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project file, a benchmark graph or a task table. Raises InputError, naming the place and the cause.

    Whatever was skipped, rounded or repaired in a table is issued as a warning.
    """
    notes: list[str] = []
    project = read_project(Path(path), TableOptions(), notes)
    for note in notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return project


def is_table(path: Path) -> bool:
    return path.suffix.lower() in TABLE_ENDINGS


def is_graph(path: Path, data: bytes) -> bool:
    return path.suffix.lower() in GRAPH_ENDINGS or _start(data).startswith(b"<number of tasks>")


def is_json(data: bytes) -> bool:
    return _start(data).startswith(b"{")


def _start(data: bytes) -> bytes:
    """The first letters, in any Unicode encoding."""
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()


def read_project(path: Path, options: TableOptions, notes: list[str]) -> Project:
    try:
        data = read_bytes(path)
        if is_graph(path, data):
            is_in2 = path.suffix.lower() == ".in2" and not _start(data).startswith(b"<")
            return (parse_in2 if is_in2 else parse_alb)(decode_unicode(data), path.stem)
        if path.suffix.lower() == ".json" or is_json(data):
            return parse_project(decode_unicode(data))
        # Imported late, so that commands on project files start quickly.
        from planner.files.tables.reader import read_table, sheets_of

        return read_table(sheets_of(data, options, notes), options, path.stem, notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None

"""Opens any file that holds a project or a task table."""

import re
from pathlib import Path

from planner.files.benchmark_files import is_in2, parse_alb, parse_in2
from planner.files.disk import decode_unicode, read_bytes
from planner.files.project_file import parse_project
from planner.files.tables.options import TableOptions
from planner.files.tables.sheets.encodings import decode
from planner.model.errors import InputError
from planner.model.project import Project

TABLE_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".tab", ".txt", ".md")
GRAPH_ENDINGS = (".alb", ".in2")


def load(path: Path) -> Project:
    """For a file that needs no options, and whose notes nobody would read."""
    return read_project(path, TableOptions(), [])


def is_table(path: Path) -> bool:
    return path.suffix.lower() in TABLE_ENDINGS


def is_graph(path: Path, data: bytes) -> bool:
    start = _start(data)
    if path.suffix.lower() in GRAPH_ENDINGS or (start.startswith(b"<") and b"<number of tasks>" in start):
        return True
    # The layout of .IN2 is all digits, so any encoding shows it.
    return re.match(rb"\d+\s*[\r\n]", start) is not None and is_in2(_bare(data).decode("latin-1"))


def is_json(data: bytes) -> bool:
    return _start(data).startswith(b"{")


def _start(data: bytes) -> bytes:
    return _bare(data[:200]).lower()


def _bare(data: bytes) -> bytes:
    """Without zero bytes, a byte-order mark or leading space, so that ASCII reads the same in any Unicode encoding."""
    return data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def read_project(path: Path, options: TableOptions, notes: list[str]) -> Project:
    try:
        data = read_bytes(path)
        if is_graph(path, data):
            parse = parse_in2 if _start(data)[:1].isdigit() else parse_alb
            return parse(decode(data, options.encoding, notes), path.stem, notes)
        if path.suffix.lower() == ".json" or is_json(data):
            return parse_project(decode_unicode(data))
        # Imported late, so that commands on project files start quickly.
        from planner.files.tables.reader import read_table, sheets_of

        return read_table(sheets_of(data, options, notes), options, path.stem, notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None

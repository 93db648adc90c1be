"""Whether a file may be written at a path, asked before the work begins. Nobody's own table is ever replaced."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Literal

from planner.files.disk import read_bytes, require_writable
from planner.files.loading import GRAPH_ENDINGS, TABLE_ENDINGS, is_graph, is_json, is_table
from planner.files.project_workbook.reader import holds_project
from planner.files.project_workbook.schema import OUR_TITLES
from planner.files.spreadsheets import TEMPLATE_HELP
from planner.files.tables.grid import Sheet, text_of
from planner.files.tables.guessing.guess import guess_sheets
from planner.files.tables.options import TableOptions
from planner.files.tables.reader import sheets_of
from planner.files.tables.sheets.workbooks import is_workbook
from planner.model.errors import InputError

Output = Literal["project", "export", "template"]

_NOT_JSON = {*TABLE_ENDINGS, *GRAPH_ENDINGS, ".pdf", ".svg", ".png"} - {".txt"}
_DRAWINGS = (b"%PDF", b"\x89PNG", b"<?xml", b"<svg")
_EXPORTED_HEADERS = re.compile(
    r"Line\tTask(\tName)?\tStation\tPosition(\tLeg)?(\tSide)?(\tEquipment)?(\tAssistant)?"
    r"\tStart\tEnd(\tCopies)?(\tWalk before)?(\tWalk back)?(\tStarts with)?(\tWorkers)?(\tStation name)?"
    r"|(Cycle [^\t]+\t)+(Operators\tPositions\t.*\t|"
    r"Output per hour\t(Lower bound\t)?|Lower bound\t)?Status(\tNote)?"
    r"|Arrangement\t(.*\t)?Status(\tSaving \(%\))?(\tSaving is)?"
    r"|Method\tObjective\tPositions\t.*\tOutcome"
    r"|Station\tChange(\t.*)?"
    r"|Cover\tCycle time[^\t]*\tAs planned\t.*|Absent\t(.*\t)?Status(\t.*)?"
    r"|Task at risk\t.*\tConsider training\tWhy"
    r"|Unit\t(Model[^\t]*\t)*Stop after its launch[^\t]*(\tStopped by)?\tLate with this unit"
    r"|Order\tStop time[^\t]*\tStops\tMean cycle[^\t]*"
    r"|Line\tUnits a shift\t95 % interval from\t.*"
    r"|Station\tPosition\tWorking \(%\)\t.*\tStops the line \(% of cycles\)"
    r"|Change\tUnits a shift before\t.*\tIt is"
    r"|\tNow(\t.*)?",
    re.DOTALL,
)
"""The header rows, joined by tabs, of every table that we export. They are how an earlier export is told from a
user's own table, since CSV has no other place for a mark."""


def require_target(path: Path, output: Output, inputs: Iterable[Path] = ()) -> None:
    """Raises InputError unless `path` can be written, and holds nothing that the user would be sorry to lose."""
    if output == "project" and path.suffix.lower() in _NOT_JSON:
        raise InputError(
            f"{path}: a project is saved as JSON, so end its name in .json; tables and pictures are written as reports"
        )
    require_writable(path)
    if not path.exists() or not path.stat().st_size:
        return
    try:
        data = read_bytes(path)
    except InputError as error:
        if is_table(path):
            raise InputError(f"{path}: {error}, and may be a table of yours; choose another name") from None
        data = b""
    if _is_among(path, inputs) and not (output == "project" and is_json(data)):
        cause = "is also the input"
    elif data and _is_users_table(path, data, output):
        cause = "is a filled table" if output == "template" else "holds a table that is not one of our exports"
    else:
        return
    raise InputError(f"{path}: {cause}, and would be overwritten; choose another name")


def _is_among(path: Path, inputs: Iterable[Path]) -> bool:
    for other in inputs:
        with suppress(OSError):
            if path.samefile(other):
                return True
    return False


def _is_users_table(path: Path, data: bytes, output: Output) -> bool:
    if data.startswith(_DRAWINGS) or is_json(data):
        return False
    if is_graph(path, data):
        return True
    try:
        sheets = [sheet for sheet in sheets_of(data, TableOptions(), []) if _is_filled(sheet)]
    except InputError:
        # What we cannot read, such as a workbook with a password, is not ours.
        return is_workbook(data) or is_table(path)
    if holds_project(sheets):
        return output == "template" or any(sheet.name.casefold() not in OUR_TITLES for sheet in sheets)
    sheets = [sheet for sheet in sheets if not _is_export(sheet)]
    if not sheets or is_workbook(data) or is_table(path):
        return bool(sheets)
    try:
        best = guess_sheets(sheets, TableOptions())[0]
        return best.is_complete and bool(best.columns("id", "name"))
    except InputError:
        return False


def _is_filled(sheet: Sheet) -> bool:
    return sum(any(cell != "" for cell in row) for row in sheet.rows) > 1


def _is_export(sheet: Sheet) -> bool:
    first, second = sheet.rows[:2]
    is_captioned = sum(cell != "" for cell in first) == 1 and text_of(first[0]).startswith(sheet.name)
    headers = "\t".join(map(text_of, second if is_captioned else first))
    return sheet.name == TEMPLATE_HELP.title or bool(_EXPORTED_HEADERS.fullmatch(headers))

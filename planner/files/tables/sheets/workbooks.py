"""Reads .xlsx, .xlsm, .xlsb, .xls and .ods."""

import datetime
import io
import re
import zipfile
import zlib
from itertools import product

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from planner.files.project_workbook.reader import holds_project
from planner.files.tables.grid import Cell, Sheet, column_number, tidy
from planner.files.tables.sheets.flaws import Flaws, Place, doubtful, take_out_errors
from planner.files.tables.sheets.flaws_binary import xls_flaws, xlsb_flaws
from planner.files.tables.sheets.flaws_ods import ods_flaws
from planner.files.tables.sheets.flaws_xlsx import xlsx_flaws
from planner.files.tables.words import marks
from planner.model.errors import InputError
from planner.model.limits import MAX_CELLS, MAX_UNPACKED_BYTES

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "is damaged, cut off, or not a workbook"
_LOCKED = "is protected by a password; save a copy without one"
_LONGEST_CLOCK = datetime.timedelta(hours=100)
"""As far as a typed 99:59 goes. A later day in 1900 is a plain number under a date's format."""
_TOO_WIDE = f"has a sheet of more than {MAX_CELLS:,} cells; delete stray cells far below or to the right of the table"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(_ZIP):
        _check_size(data)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        flaws, day_zero = _flaws_and_day_zero(data)
        sheets = [
            _sheet(
                workbook.get_sheet_by_name(entry.name),
                entry.visible != SheetVisibleEnum.Visible,
                flaws.get(entry.name, Flaws()),
                day_zero,
            )
            for entry in workbook.sheets_metadata
            if entry.typ == SheetTypeEnum.WorkSheet
        ]
    except PasswordError:
        raise InputError(_LOCKED) from None
    except OverflowError:
        raise InputError(_TOO_WIDE) from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:
        # A panic in the Rust reader arrives as a BaseException.
        raise InputError(_LOCKED if _is_encrypted(data) else _DAMAGED) from None
    if holds_project(sheets):
        # In our own workbook a task may be named "ditto" or "#N/A".
        return sheets
    for sheet in sheets:
        sheet.broken.update(take_out_errors(sheet.rows))
    return [sheet.without_dittos(marks("ditto")) for sheet in sheets]


def _is_encrypted(data: bytes) -> bool:
    """An .xlsx file is wrapped in a stream of this name; in an .xls file a FilePass record follows the first."""
    file_pass = rb"(?s)\x09\x08\x10\x00\x00\x06\x05\x00.{12}(?:\x86\x00\x00\x00)?\x2f\x00"
    return "EncryptedPackage".encode("utf-16-le") in data or re.search(file_pass, data) is not None


def _flaws_and_day_zero(data: bytes) -> tuple[dict[str, Flaws], datetime.datetime]:
    """The flaws by sheet, and the day from which the format counts."""
    excel_zero = datetime.datetime(1899, 12, 31)
    if data.startswith(_OLE):
        return xls_flaws(data), excel_zero
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return ods_flaws(archive), datetime.datetime(1899, 12, 30)
        return (xlsb_flaws if "xl/workbook.bin" in archive.namelist() else xlsx_flaws)(archive), excel_zero


def _check_size(data: bytes) -> None:
    """The reader lays a sheet out in full, so one cell in the far corner would take all the memory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")
            for entry in archive.infolist():
                if entry.flag_bits & 1:
                    raise InputError(_LOCKED)
                with archive.open(entry) as member:
                    content = member.read(entry.file_size + 1)
                if entry.filename == "META-INF/manifest.xml" and b"encryption-data" in content:
                    raise InputError(_LOCKED)
                if _cells_spanned(content) > MAX_CELLS:
                    raise InputError(_TOO_WIDE)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError):
        raise InputError(_DAMAGED) from None


def _cells_spanned(xml: bytes) -> int:
    rows = columns = 0
    for letters, digits in re.findall(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>/]*>""", xml):
        rows, columns = max(rows, int(digits)), max(columns, column_number(letters.decode()))
    return max(rows * columns, *map(_ods_cells_spanned, xml.split(b"<table:table ")))


def _ods_cells_spanned(table: bytes) -> int:
    row = rows = columns = 0
    for piece in table.split(b"<table:table-row")[1:]:
        repeat = re.match(rb'[^>]*number-rows-repeated="(\d{1,12})"', piece)
        row, column = row + (int(repeat[1]) if repeat else 1), 0
        for cell in re.findall(rb"<table:(?:covered-)?table-cell([^>]*)>", piece):
            repeat = re.search(rb'number-columns-repeated="(\d{1,12})"', cell)
            column += int(repeat[1]) if repeat else 1
            if b"value-type" in cell:
                rows, columns = row, max(columns, column)
    return rows * columns


def _sheet(source: CalamineSheet, hidden: bool, flaws: Flaws, day_zero: datetime.datetime) -> Sheet:
    corners = [*flaws.broken, *([source.end] if source.end else [])]
    if not corners:
        return Sheet(source.name, [], hidden)
    height, width = max(row for row, _ in corners) + 1, max(column for _, column in corners) + 1
    if height * width > MAX_CELLS:
        raise InputError(_TOO_WIDE)
    values = source.to_python(skip_empty_area=False) if source.end else []
    values += [[]] * (height - len(values))
    rows = [[_cell(value, day_zero) for value in row] + [""] * (width - len(row)) for row in values]
    for row, column in flaws.broken:
        rows[row][column] = ""
    doubtful_rows = doubtful(rows, flaws.hidden_rows, flaws.struck)
    columns = list(zip(*rows, strict=True)) if flaws.hidden_columns or flaws.struck else []
    doubtful_columns = doubtful(columns, flaws.hidden_columns, {(column, row) for row, column in flaws.struck})
    repeats, spread = _fill_merges(rows, source.merged_cell_ranges or flaws.merges, flaws)
    return Sheet(
        source.name,
        rows,
        hidden,
        frozenset(repeats),
        broken=flaws.broken,
        doubtful_rows=doubtful_rows,
        spread=frozenset(spread),
        doubtful_columns=doubtful_columns,
    )


def _fill_merges(
    rows: list[list[Cell]], merges: list[tuple[Place, Place]], flaws: Flaws
) -> tuple[set[Place], set[Place]]:
    """Copies each merged value to all its cells. Gives those below the first row, and those after the first column."""
    repeats, spread, room = set(), set(), len(rows) * len(rows[0])
    for (top, left), (bottom, right) in merges:
        down, across = range(top, min(bottom + 1, len(rows))), range(left, min(right + 1, len(rows[0])))
        room -= len(down) * len(across)
        if room < -MAX_CELLS:  # Only merges that lie over each other can cover so much.
            raise InputError(_DAMAGED)
        for row, column in product(down, across):
            rows[row][column] = rows[top][left]
            if cause := flaws.broken.get((top, left)):
                flaws.broken[row, column] = cause
            if row > top:
                repeats.add((row, column))
            if column > left:
                spread.add((row, column))
    return repeats, spread


def _cell(value: Cell | int, day_zero: datetime.datetime) -> Cell:
    if isinstance(value, str):
        clock = re.fullmatch(r"PT(\d{1,6})H(\d\d)M(\d\d(?:\.\d+)?)S", value) if value.startswith("PT") else None
        # That is how a clock value past 24 hours arrives from .ods.
        return (
            datetime.timedelta(0, 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3])) if clock else tidy(value)
        )
    if isinstance(value, datetime.datetime) and value.year < 1905:
        span = value - (datetime.datetime(1904, 1, 1) if value.year == 1904 else day_zero)
        return span if datetime.timedelta(0) <= span < _LONGEST_CLOCK else value
    return float(value) if isinstance(value, int) and not isinstance(value, bool) else value

"""Reads .xlsx, .xlsm, .xlsb, .xls and .ods."""

import io
import re
import zipfile
import zlib

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from planner.files.tables.broken_cells import broken_cells
from planner.files.tables.grid import BrokenCells, Cell, Sheet, column_number, tidy
from planner.model.errors import InputError
from planner.model.limits import MAX_CELLS, MAX_UNPACKED_BYTES

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "is damaged, cut off, or not a workbook"
_TOO_WIDE = f"has a sheet of more than {MAX_CELLS:,} cells; delete stray cells far below or to the right of the table"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(_ZIP):
        _check_size(data)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        broken = broken_cells(data)
        return [
            _sheet(
                workbook.get_sheet_by_name(entry.name),
                entry.visible != SheetVisibleEnum.Visible,
                broken.get(entry.name, {}),
            )
            for entry in workbook.sheets_metadata
            if entry.typ == SheetTypeEnum.WorkSheet
        ]
    except PasswordError:
        raise InputError("is protected by a password; save a copy without one") from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:
        # A panic in the Rust reader arrives as a BaseException.
        raise InputError(_DAMAGED) from None


def _check_size(data: bytes) -> None:
    """The reader lays a sheet out in full, so one cell in the far corner would take all the memory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")
            for entry in archive.infolist():
                with archive.open(entry) as member:
                    content = member.read(entry.file_size + 1)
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


def _sheet(source: CalamineSheet, hidden: bool, broken: BrokenCells) -> Sheet:
    if source.end is None:
        return Sheet(source.name, [], hidden)
    if (source.end[0] + 1) * (source.end[1] + 1) > MAX_CELLS:
        raise InputError(_TOO_WIDE)
    rows = [[_cell(value) for value in row] for row in source.to_python(skip_empty_area=False)]
    repeats = set()
    for (top, left), (bottom, _) in source.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom + 1, len(rows)) if left < len(rows[0]) else 0):
            rows[row][left] = rows[top][left]
            repeats.add((row, left))
    return Sheet(source.name, rows, hidden, frozenset(repeats), broken=broken)


def _cell(value: Cell | int) -> Cell:
    if isinstance(value, str):
        return tidy(value)
    return float(value) if isinstance(value, int) and not isinstance(value, bool) else value

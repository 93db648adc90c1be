"""Finds the flaws of Excel's binary workbooks: .xls, and .xlsb by the record numbers of [MS-XLSB]."""

import io
from collections.abc import Iterator
from struct import unpack_from
from zipfile import ZipFile

import xlrd

from planner.files.tables.sheets.flaws import ERROR_CODES, Flaws, shows_error
from planner.files.tables.sheets.flaws_xlsx import MAX_COLUMNS, linked_parts

_ROW, _FONT, _STYLE, _COLUMNS, _SHEET, _MERGE, _CELL_STYLES = 0, 43, 47, 60, 156, 176, 617
_FILLED_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)
_LOWEST_ROW = 40
"""In twentieths of a point. Nothing can be read in a lower one."""


def xls_flaws(data: bytes) -> dict[str, Flaws]:
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            logfile=io.StringIO(),
        )
    except Exception:
        # This library is stricter than the one that has read the values, and raises errors of every kind.
        return {}
    fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}
    styles = {number for number, style in enumerate(book.xf_list) if style.font_index in fonts}
    sheets = {}
    for sheet in book.sheets():
        flaws = sheets[sheet.name] = Flaws()
        flaws.hidden_rows = {
            row
            for row, look in sheet.rowinfo_map.items()
            if look.hidden or (look.height_mismatch and look.height < _LOWEST_ROW)
        }
        flaws.hidden_columns = {column for column, look in sheet.colinfo_map.items() if look.hidden}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    flaws.broken[row, column] = shows_error(ERROR_CODES.get(sheet.cell_value(row, column), ""))
                if styles and sheet.cell_xf_index(row, column) in styles:
                    flaws.struck.add((row, column))
    return sheets


def xlsb_flaws(archive: ZipFile) -> dict[str, Flaws]:
    parts = linked_parts(archive, "xl/_rels/workbook.bin.rels")
    styles = _struck_styles(archive.read("xl/styles.bin")) if "xl/styles.bin" in archive.namelist() else set()
    sheets = {}
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            link, end = _text_at(record, 8)
            if link in parts:
                sheets[_text_at(record, end)[0]] = _sheet_flaws(archive.read(parts[link]), styles)
    return sheets


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number_at(data, at)
        size, at = _number_at(data, at)
        yield kind, data[at : at + size]
        at += size


def _number_at(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, with the eighth set if more follow. Also gives where the number ends."""
    number = 0
    for count, byte in enumerate(data[at : at + 4]):
        number |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return number, at + count + 1
    raise ValueError("the record is cut off")


def _text_at(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", record, at)[0]
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


def _struck_styles(data: bytes) -> set[int]:
    fonts: list[bool] = []
    font_of_style: list[int] = []
    for kind, record in _records(data):
        if kind == _FONT:
            fonts.append(bool(record[2] & 0x08))
        elif kind == _CELL_STYLES:
            # Those so far were the named styles, to which cells do not refer.
            font_of_style.clear()
        elif kind == _STYLE:
            font_of_style.append(unpack_from("<H", record, 4)[0])
    return {style for style, font in enumerate(font_of_style) if font < len(fonts) and fonts[font]}


def _sheet_flaws(data: bytes, struck_styles: set[int]) -> Flaws:
    flaws, row = Flaws(), 0
    for kind, record in _records(data):
        if kind in _FILLED_CELLS:
            column, style = unpack_from("<II", record)
            if kind in _ERROR_CELLS:
                flaws.broken[row, column] = shows_error(ERROR_CODES.get(record[8], ""))
            if style & 0xFFFFFF in struck_styles:
                flaws.struck.add((row, column))
        elif kind == _ROW:
            row, height, flags = unpack_from("<I4xHxB", record)
            is_hidden, has_own_height = flags & 0x10, flags & 0x20
            if is_hidden or (has_own_height and height < _LOWEST_ROW):
                flaws.hidden_rows.add(row)
        elif kind == _COLUMNS and record[16] & 1:
            first, last = unpack_from("<II", record)
            flaws.hidden_columns.update(range(first, min(last + 1, MAX_COLUMNS)))
        elif kind == _MERGE:
            top, bottom, left, right = unpack_from("<4I", record)
            flaws.merges.append(((top, left), (bottom, right)))
    return flaws

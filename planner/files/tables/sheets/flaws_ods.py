"""Finds the flaws of an .ods workbook."""

import io
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from planner.files.tables.sheets.flaws import UNCALCULATED, Flaws, shows_error
from planner.files.tables.sheets.flaws_xlsx import MAX_COLUMNS
from planner.model.limits import MAX_CELLS

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def ods_flaws(archive: ZipFile) -> dict[str, Flaws]:
    struck_styles: set[str] = set()
    sheets, table = {}, _Table(struck_styles)
    for part in (name for name in ("styles.xml", "content.xml") if name in archive.namelist()):
        for _, element in iterparse(io.BytesIO(archive.read(part))):
            if element.tag == f"{_TABLE}table-row":
                table.add_row(element)
                element.clear()
            elif element.tag == f"{_TABLE}table-column":
                table.add_column(element)
            elif element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")], table = table.flaws, _Table(struck_styles)
            elif element.tag == f"{_STYLE}style":
                lines = [line for entry in element if (line := entry.get(f"{_STYLE}text-line-through-style"))]
                if lines[0] != "none" if lines else element.get(f"{_STYLE}parent-style-name") in struck_styles:
                    struck_styles.add(element.get(f"{_STYLE}name", ""))
    return sheets


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility") in ("collapse", "filter")


class _Table:
    """Counts rows and columns, since cells do not say where they are."""

    def __init__(self, struck_styles: set[str]) -> None:
        self.flaws = Flaws()
        self._struck_styles = struck_styles
        self._column_styles: list[str | None] = []
        self._row = 0

    def add_column(self, column: Element) -> None:
        first = len(self._column_styles)
        count = min(_count(column, "columns-repeated"), MAX_COLUMNS - first)
        self._column_styles += [column.get(f"{_TABLE}default-cell-style-name")] * count
        if _is_hidden(column):
            self.flaws.hidden_columns.update(range(first, first + count))

    def add_row(self, row: Element) -> None:
        rows, column = range(self._row, self._row + _count(row, "rows-repeated")), 0
        self._row = rows.stop
        for cell in row:
            columns = range(column, column + _count(cell, "columns-repeated"))
            column = columns.stop
            if len(cell) or cell.get(f"{_TABLE}formula") or cell.get(f"{_OFFICE}value-type"):
                if rows.stop * columns.stop > MAX_CELLS:
                    raise OverflowError
                self._add_cell(cell, rows, columns, row.get(f"{_TABLE}default-cell-style-name"))
                if _is_hidden(row):
                    self.flaws.hidden_rows.update(rows)

    def _add_cell(self, cell: Element, rows: range, columns: range, row_style: str | None) -> None:
        text = "".join(piece for line in cell.iterfind(f"{_TEXT}p") for piece in line.itertext())
        struck_text = "".join(
            "".join(span.itertext())
            for span in cell.iterfind(f"{_TEXT}p/{_TEXT}span")
            if span.get(f"{_TEXT}style-name") in self._struck_styles
        )
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        for row, column in product(rows, columns):
            if cell.get(_CALC_TYPE) == "error":
                self.flaws.broken[row, column] = shows_error(text)
            elif cell.get(f"{_TABLE}formula") and not len(cell) and not cell.get(f"{_OFFICE}value-type"):
                self.flaws.broken[row, column] = UNCALCULATED
            column_style = self._column_styles[column] if column < len(self._column_styles) else None
            style = cell.get(f"{_TABLE}style-name") or row_style or column_style
            if style in self._struck_styles or (text and struck_text == text):
                self.flaws.struck.add((row, column))
            if height * width > 1:
                self.flaws.merges.append(((row, column), (row + height - 1, column + width - 1)))

"""Finds the cells of an .xlsx file that look empty to the reader and are not: errors, and formulas with no result."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from planner.files.tables.grid import BrokenCells, column_number

_UNCALCULATED = "the formula has no result yet; open the workbook in a spreadsheet and save it"


def broken_cells(data: bytes) -> dict[str, BrokenCells]:
    """By the sheet's name. Other formats give none."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return {name: dict(_broken_in(archive.read(part))) for name, part in _sheet_parts(archive)}
    except (zipfile.BadZipFile, LookupError, ValueError, ElementTree.ParseError):
        return {}


def _sheet_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        for target in (targets[value] for key, value in sheet.items() if key.endswith("}id")):
            yield sheet.attrib["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _broken_in(xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    if not re.search(rb'<f[ >/]|t="e"', xml):
        return
    for _, cell in ElementTree.iterparse(io.BytesIO(xml)):
        if cell.tag.endswith("}c") and (place := re.fullmatch(r"([A-Z]{1,3})(\d{1,9})", cell.get("r", ""))):
            at, value = (int(place[2]) - 1, column_number(place[1]) - 1), cell.findtext("{*}v")
            if cell.get("t") == "e":
                yield at, f"the cell shows the error {value}"
            elif not value and cell.get("t") != "str" and cell.find("{*}f") is not None:
                yield at, _UNCALCULATED
            cell.clear()

"""Finds the flaws of an .xlsx or .xlsm workbook."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from planner.files.tables.grid import column_number
from planner.files.tables.sheets.flaws import UNCALCULATED, Flaws, Place, shows_error

MAX_COLUMNS = 16_384
_SIGNS = re.compile(rb"""["']e["']|hidden=["'][1t]|ht=["'][01][."']|width=["']0["']|strike""")
_NO_RESULT = re.compile(rb"(?:</f>|:f>|<f(?: [^<>]*)?/>|:f [^<>]*/>)(?!<v>(?!0<)[^<])")
"""With `_SIGNS`, what any flaw leaves in the XML. Most sheets have none, and a search costs far less than parsing."""


def xlsx_flaws(archive: ZipFile) -> dict[str, Flaws]:
    parts = linked_parts(archive, "xl/_rels/workbook.xml.rels")
    book = fromstring(archive.read("xl/workbook.xml"))
    styles, texts = _struck_styles(archive), _struck_texts(archive)
    never_opened = any(_is_on(entry.get("fullCalcOnLoad")) for entry in book.iterfind("{*}calcPr"))
    return {
        sheet.attrib["name"]: _sheet_flaws(archive.read(parts[link]), styles, texts, never_opened)
        for sheet in book.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link in parts
    }


def linked_parts(archive: ZipFile, index: str) -> dict[str, str]:
    """The workbook's files, by the ids under which it refers to them."""
    names = {name.lower(): name for name in archive.namelist()}
    targets = {link.attrib["Id"]: link.attrib["Target"].lower() for link in fromstring(archive.read(index))}
    paths = {link: "xl/" + target.lstrip("/").removeprefix("xl/") for link, target in targets.items()}
    return {link: names[path] for link, path in paths.items() if path in names}


def _is_on(flag: str | None) -> bool:
    return flag in ("1", "true")


def _strikes(font: Element | None) -> bool:
    return font is not None and any(_is_on(strike.get("val", "1")) for strike in font.iterfind("{*}strike"))


def _is_struck_text(text: Element) -> bool:
    runs = [run for run in text.iterfind("{*}r") if run.findtext("{*}t", "").strip()]
    return bool(runs) and all(_strikes(run.find("{*}rPr")) for run in runs)


def _part_with_strikes(archive: ZipFile, name: str) -> Element:
    xml = archive.read(name) if name in archive.namelist() else b""
    return fromstring(xml) if re.search(rb"[<:]strike(?! val=.(?:0|false))", xml) else Element("none")


def _struck_styles(archive: ZipFile) -> set[str]:
    styles = _part_with_strikes(archive, "xl/styles.xml")
    fonts = {str(number) for number, font in enumerate(styles.iterfind("{*}fonts/{*}font")) if _strikes(font)}
    return {str(n) for n, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts}


def _struck_texts(archive: ZipFile) -> set[str]:
    texts = _part_with_strikes(archive, "xl/sharedStrings.xml")
    return {str(number) for number, text in enumerate(texts.iterfind("{*}si")) if _is_struck_text(text)}


def _sheet_flaws(xml: bytes, styles: set[str], texts: set[str], never_opened: bool) -> Flaws:
    flaws = Flaws()
    if not (styles or texts or _SIGNS.search(xml) or _NO_RESULT.search(xml)):
        return flaws
    results: dict[Place, str | None] = {}
    for at, cell in _cells(xml, flaws):
        kind, value = cell.get("t"), cell.findtext("{*}v")
        if kind == "e":
            flaws.broken[at] = shows_error(value or "")
        elif cell.find("{*}f") is not None:
            results[at] = value
            if not value and (value is None or kind != "str") and kind != "inlineStr":
                flaws.broken[at] = UNCALCULATED
        is_struck_inline = kind == "inlineStr" and any(map(_is_struck_text, cell))
        if cell.get("s") in styles or (kind == "s" and value in texts) or is_struck_inline:
            flaws.struck.add(at)
    if never_opened and set(results.values()) == {"0"}:
        # A program that writes formulas and cannot calculate them stores 0 for each.
        flaws.broken |= dict.fromkeys(results, UNCALCULATED)
    return flaws


def _cells(xml: bytes, flaws: Flaws) -> Iterator[tuple[Place, Element]]:
    """Notes the hidden rows and columns on the way. Filtered and collapsed rows are stored as hidden."""
    row = -1
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            if _is_on(element.get("hidden")) or float(element.get("ht", 15)) < 2:
                flaws.hidden_rows.add(row)
            for cell in element.iterfind("{*}c"):
                column = (
                    column_number(cell.get("r", "").rstrip("0123456789")[:3].upper()) - 1
                    if cell.get("r")
                    else column + 1
                )
                if len(cell):
                    yield (row, column), cell
            element.clear()
        elif element.tag.endswith("}col") and (_is_on(element.get("hidden")) or element.get("width") == "0"):
            first, last = int(element.get("min", 1)), min(int(element.get("max", 0)), MAX_COLUMNS)
            flaws.hidden_columns.update(range(max(first, 1) - 1, last))

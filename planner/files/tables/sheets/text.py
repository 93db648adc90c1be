"""Reads CSV, TSV and pasted text: finds the separator, and cuts the rows into cells."""

import csv
import io
import re

from planner.files.tables.grid import Cell, Sheet, tidy
from planner.files.tables.sheets.flaws import take_out_errors
from planner.files.tables.sheets.spaced_text import split_at_spaces
from planner.files.tables.words import kind_mentioned, marks
from planner.model.errors import InputError
from planner.model.limits import MAX_CELLS, MAX_ROWS

_SEPARATORS = "\t;,|"
_SAMPLE = 200


def split_text(text: str, separator: str | None = None) -> Sheet:
    text = text.rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError("is not a text file")
    if (count := text.rstrip(",;\t \n").count("\n")) > MAX_ROWS:
        raise InputError(f"has {count + 1:,} rows; the limit is {MAX_ROWS:,}")
    if declared := re.match(r'"?sep=(.)"?[;,]*\n', text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    separator = separator or _find_separator(text)
    if len(separator) != 1 or separator in '"\n':
        raise InputError(f'the separator must be one character, not "{separator}"')
    numbered = split_at_spaces(text) if separator == " " else _split(text, separator)
    width = max((len(cells) for _, cells in numbered), default=0)
    if width * len(numbered) > MAX_CELLS:
        raise InputError(f"has more than the limit of {MAX_CELLS:,} cells")
    rows: list[list[Cell]] = [[*map(tidy, cells), *[""] * (width - len(cells))] for _, cells in numbered]
    return Sheet(
        "",
        rows,
        row_numbers=[n for n, _ in numbered],
        widths=[len(cells) for _, cells in numbered],
        separator=separator,
        broken=take_out_errors(rows),
    ).without_dittos(marks("ditto"))


def _with_dittos_quoted(text: str, separator: str) -> str:
    """A quotation mark alone in its cell is a ditto mark. Left as it is, it would swallow the rows up to the next."""
    edge = re.escape(separator) + r"\n"
    start, end = rf"(?<![^{edge}]) *+", rf"(?= *+(?![^{edge}]))"
    if not re.search(f'{start}"{end}', text):
        return text
    ordinary = rf'"(?!{end})(?:[^"]|"")*+"'
    begins_with_a_break = rf'"(?:\n[^"{re.escape(separator)}]*+|(?:[^"\n]|"")*+)(?<![{edge} ])"{end}'
    cell = f'{start}(?:{ordinary}|{begins_with_a_break}|("){end})'
    # Right under the header there is nothing to repeat, so a mark there was left open.
    top = re.match(r"[^\d\n]*\n.*", text)
    first = top.end() if top else 0
    return re.sub(cell, lambda match: '"' * 4 if match[1] and match.end() > first else match[0], text)


def _split(text: str, separator: str, *, strict: bool = True) -> list[tuple[int, list[str]]]:
    if text.count(separator) + text.count("\n") > MAX_CELLS:
        raise InputError(f"has more than the limit of {MAX_CELLS:,} cells")
    text = _with_dittos_quoted(text, separator)
    # The sentinel row is swallowed if a quotation mark is left open.
    reader = csv.reader(io.StringIO(text + "\nend"), delimiter=separator, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            if not (separator == "|" and any(cells) and all(re.fullmatch(r"[\s:+=-]*", cell) for cell in cells)):
                rows.append((number, cells))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"row {number}: a cell is too long, or a quotation mark is never closed") from None
    if strict and rows[-1][1] != ["end"]:
        raise InputError(f"row {rows[-1][0]}: a quotation mark is never closed")
    return rows[:-1]


def _find_separator(text: str) -> str:
    """The one that shows the most known headers in a row, and then cuts the most rows alike."""
    sample = "\n".join(text[:100_000].split("\n")[:_SAMPLE])

    def merit(separator: str) -> tuple[int, int]:
        rows = [cells for _, cells in _split(sample, separator, strict=False) if len(cells) > 1]
        known = max(
            (len({kind_mentioned(cell, "headers") for cell in cells[:50]} - {None}) for cells in rows[:30]), default=0
        )
        lengths = [len(cells) for cells in rows]
        return known if known > 1 else 0, max(map(lengths.count, set(lengths)), default=0)

    best = max(_SEPARATORS, key=merit)
    known, alike = merit(best)
    lines = [line for line in sample.split("\n") if line.strip()]
    # Titles may stand above the table. In text between spaces, lists seldom give most rows two marks each.
    share = 0.5 if alike > 3 and sum(line.count(best) > 1 for line in lines) >= alike else 0.9
    return (
        best
        if known or alike >= max(1, share * len(lines)) or (best == "\t" and alike) or (lines and best in lines[0])
        else " "
    )

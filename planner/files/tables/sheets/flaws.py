"""What a sheet shows its owner beyond its values: errors, hidden and struck-through rows, merged cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from planner.files.tables.grid import BrokenCells, Cell
from planner.files.tables.words import marks

Place = tuple[int, int]
"""Row and column, from 0."""
UNCALCULATED = "the formula has no result yet; open the workbook in a spreadsheet and save it"
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""As the binary formats store them."""
_ERROR = re.compile(r"#[¡¿]?[^\W\d_][\w/. ]{1,20}[!?]|(?:Err|Fehler):5\d\d")


@dataclass
class Flaws:
    """Of one sheet. The library that reads the values reports none of these, so each format has a reader for them."""

    broken: BrokenCells = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    merges: list[tuple[Place, Place]] = field(default_factory=list)
    """First and last cell, for the formats in which the library finds no merges."""


def shows_error(error: str) -> str:
    return f"the cell shows the error {error[:40]}".rstrip()


def take_out_errors(rows: list[list[Cell]]) -> BrokenCells:
    """Empties the cells whose text is a spreadsheet's error, as an export or "paste values" leaves them."""
    broken, known = {}, marks("error")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell and isinstance(cell, str) and cell[0] in "#EF" and (cell in known or _ERROR.fullmatch(cell)):
                broken[row, column], cells[column] = shows_error(cell), ""
    return broken


def doubtful(rows: Sequence[Sequence[Cell]], hidden: Iterable[int], struck: set[Place]) -> dict[int, str]:
    """A row is struck through if its id, its name or most of it is. One struck value is only a correction."""
    found = {}
    for row in {row for row, _ in struck if row < len(rows)}:
        filled = [column for column, cell in enumerate(rows[row]) if cell != ""]
        names = [column for column in filled[:3] if isinstance(cell := rows[row][column], str) and len(cell) > 3]
        through = {column for column in filled if (row, column) in struck}
        if 2 * len(through) > len(filled) or through.intersection(filled[:1] + names[:1]):
            found[row] = "struck through"
    found |= {row: "hidden" for row in hidden if row < len(rows) and any(cell != "" for cell in rows[row])}
    return dict(sorted(found.items()))

"""A table's cells, whatever they came from."""

import datetime
from dataclasses import dataclass, field, replace
from itertools import pairwise

Cell = str | float | bool | datetime.date | datetime.time | datetime.timedelta
"""An empty cell is an empty text."""
BrokenCells = dict[tuple[int, int], str]
"""By row and column, why a cell that reads as empty is not."""


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for text, which has no sheets."""
    rows: list[list[Cell]]
    """All of one length."""
    hidden: bool = False
    repeats: frozenset[tuple[int, int]] = frozenset()
    """Cells that hold a copy of the merged cell above them."""
    row_numbers: list[int] = field(default_factory=list)
    """For text, the line of the file on which each row starts."""
    widths: list[int] = field(default_factory=list)
    """For text, how many cells each row really had."""
    separator: str = ""
    turned: bool = False
    broken: BrokenCells = field(default_factory=dict)
    doubtful_rows: dict[int, str] = field(default_factory=dict)
    """By row: "hidden" or "struck through"."""
    spread: frozenset[tuple[int, int]] = frozenset()
    """Cells that hold a copy of the merged cell to their left."""
    doubtful_columns: dict[int, str] = field(default_factory=dict)
    """The doubtful rows of the table, should it run across the sheet."""
    dittos: dict[tuple[int, int], str] = field(default_factory=dict)
    """The ditto marks that were replaced by the cell above them."""

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def place(self, row: int) -> str:
        return f"sheet {self.name}, " * bool(self.name) + self.place_within(row)

    def place_within(self, row: int) -> str:
        if self.turned:
            return f"column {column_letter(row)}"
        return f"row {self.row_numbers[row] if self.row_numbers else row + 1}"

    def transposed(self) -> "Sheet":
        rows = [list(column) for column in zip(*self.rows, strict=True)]
        for (row, column), mark in self.dittos.items():
            rows[column][row] = mark
        turned = Sheet(
            self.name,
            rows,
            self.hidden,
            repeats=frozenset((column, row) for row, column in self.spread),
            spread=frozenset((column, row) for row, column in self.repeats),
            separator=self.separator,
            turned=not self.turned,
            broken={(c, r): cause for (r, c), cause in self.broken.items() if (r, c) not in self.dittos},
            doubtful_rows=self.doubtful_columns,
            doubtful_columns=self.doubtful_rows,
        )
        return turned.without_dittos(frozenset(self.dittos.values()))

    def without_dittos(self, marks: frozenset[str]) -> "Sheet":
        """Each of these marks gives way to the cell above it. Empty rows between them do not count."""
        if all(map(marks.isdisjoint, self.rows)):
            return self
        rows, broken, dittos = [list(cells) for cells in self.rows], dict(self.broken), {}
        filled = [row for row, cells in enumerate(rows) if any(cell != "" for cell in cells)]
        for above, row in pairwise(filled):
            for column, cell in enumerate(rows[row]):
                if cell in marks:
                    rows[row][column], dittos[row, column] = rows[above][column], str(cell)
                    if cause := broken.get((above, column)):
                        broken[row, column] = cause
        return replace(self, rows=rows, broken=broken, dittos=dittos)


def column_letter(index: int) -> str:
    rest, letter = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + letter)


def column_number(letters: str) -> int:
    """A is 1."""
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def text_of(cell: Cell) -> str:
    """The cell as its owner sees it: an id that became 3.0 is 3."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.timedelta) and cell.days > 0:
        hours, rest = str(cell - datetime.timedelta(cell.days)).split(":", 1)
        return f"{24 * cell.days + int(hours)}:{rest}"
    return cell if isinstance(cell, str) else str(cell)


def tidy(text: str) -> str:
    """Without the invisible characters and odd spaces that copying brings along."""
    if text.isascii():
        return text.strip()
    return text.translate({0x200B: None, 0x200E: None, 0x200F: None, 0xFEFF: None, 0xA0: " ", 0x202F: " "}).strip()

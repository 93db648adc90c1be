"""A table's cells, whatever they came from."""

import datetime
from dataclasses import dataclass, field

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

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def place(self, row: int) -> str:
        where = (
            f"column {column_letter(row)}"
            if self.turned
            else f"row {self.row_numbers[row] if self.row_numbers else row + 1}"
        )
        return f"sheet {self.name}, {where}" if self.name else where

    def transposed(self) -> "Sheet":
        rows = [list(column) for column in zip(*self.rows, strict=True)]
        broken = {(column, row): cause for (row, column), cause in self.broken.items()}
        return Sheet(self.name, rows, self.hidden, separator=self.separator, turned=not self.turned, broken=broken)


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
    return cell if isinstance(cell, str) else str(cell)


def tidy(text: str) -> str:
    """Without the invisible characters and odd spaces that copying brings along."""
    if text.isascii():
        return text.strip()
    return text.translate({0x200B: None, 0x200E: None, 0x200F: None, 0xFEFF: None, 0xA0: " ", 0x202F: " "}).strip()

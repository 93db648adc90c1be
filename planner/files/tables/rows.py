"""A row of a table, seen through the roles of its columns."""

from dataclasses import dataclass

from planner.files.tables.findings import Findings
from planner.files.tables.grid import Cell, text_of
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.options import TIME_ROLES, VARIATION_ROLES, Role


@dataclass(eq=False)
class Row:
    guess: Guess
    index: int
    id: str = ""
    model: str = ""
    """Where each model has rows or a sheet of its own."""
    section: str = ""
    """The heading that it stands under."""

    def cell(self, column: int) -> Cell:
        """A merged cell holds for each column of one role, such as two models, but does not run into another."""
        sheet, roles = self.guess.sheet, self.guess.roles
        runs_in = (self.index, column) in sheet.spread and roles[column - 1] not in (roles[column], "skip")
        return "" if runs_in else sheet.rows[self.index][column]

    def cells(self, *roles: Role) -> list[Cell]:
        return [self.cell(column) for column in self.guess.columns(*roles)]

    def text(self, role: Role) -> str:
        columns = self.guess.columns(role)
        return text_of(self.cell(columns[0])) if columns else ""

    def is_broken(self, *roles: Role) -> bool:
        return any((self.index, column) in self.guess.sheet.broken for column in self.guess.columns(*roles))

    @property
    def place(self) -> str:
        return self.guess.sheet.place(self.index) + (f", task {self.id}" if self.id else "")

    def refuse(self, findings: Findings, where: Role | int, cause: str) -> None:
        """`where` is a column, or the role of one."""
        column = where if isinstance(where, int) else next(iter(self.guess.columns(where)), None)
        findings.refuse_cell(self.guess.sheet, self.index, column, self.place, cause)


def check_shape(row: Row, findings: Findings) -> None:
    """Faults that make the row's cells untrustworthy."""
    guess, sheet = row.guess, row.guess.sheet
    harmless = ("skip", "extra", *VARIATION_ROLES)
    for column in range(sheet.width) if sheet.broken else ():
        if (cause := sheet.broken.get((row.index, column))) and guess.roles[column] not in harmless:
            row.refuse(findings, column, cause)
    if not row.id and not row.is_broken("id"):
        row.refuse(findings, "id", "there is a time or a predecessor, but no task id")
    elif not all(isinstance(cell, str | float) for cell in row.cells("id")):
        row.refuse(findings, "id", "the id has become a date or a time; format the column as text and type it again")
    if sheet.widths and guess.header_rows and (cause := _miscut(row)):
        findings.refuse_cell(sheet, row.index, None, row.place, cause)
    merged = [column for column in guess.columns(*TIME_ROLES) if (row.index, column) in sheet.repeats]
    if merged and not any((row.index, column) in sheet.repeats for column in guess.columns("id")):
        row.refuse(findings, merged[0], "its time is in a cell merged with another task's; give each task its own time")


def _miscut(row: Row) -> str | None:
    guess, sheet = row.guess, row.guess.sheet
    expected = sheet.widths[guess.header_rows.start]
    headed = max((at for at, header in enumerate(guess.headers) if header or guess.roles[at] != "skip"), default=0)
    unquoted = sheet.separator in ", " or sheet.widths[row.index] > expected
    if unquoted and any(sheet.rows[row.index][headed + 1 :]):
        return "the row has more cells than the header; put quotation marks around a list, a name or a decimal comma"
    # Between spaces an empty cell cannot be seen, unless it is the last and is no time.
    if sheet.separator == " " and sheet.widths[row.index] < expected - (guess.roles[expected - 1] not in TIME_ROLES):
        return 'a cell is missing; write "-" where there is nothing'
    return None

"""From a task table to a project."""

from collections.abc import Sequence

from planner.files.project_workbook.reader import holds_project, read_whole
from planner.files.project_workbook.schema import OUR_TITLES
from planner.files.tables.columns import Guess
from planner.files.tables.encodings import decode
from planner.files.tables.findings import Findings
from planner.files.tables.grid import Sheet
from planner.files.tables.guess import guess_table
from planner.files.tables.options import ROLE_NAMES, TableOptions
from planner.files.tables.reading import Fault, Reading
from planner.files.tables.rows import Row, task_rows
from planner.files.tables.stored import balance_from_column, stated_cycle_time
from planner.files.tables.tasks import TaskReader
from planner.files.tables.text import split_text
from planner.files.tables.workbooks import is_workbook, read_workbook
from planner.model.errors import InputError, listing
from planner.model.evaluation import at_shortest_cycle
from planner.model.limits import MAX_LINES
from planner.model.project import Project, line_id, replace
from planner.model.validation import validate


def sheets_of(data: bytes, options: TableOptions, notes: list[str]) -> list[Sheet]:
    if is_workbook(data):
        return read_workbook(data)
    return [split_text(decode(data, options.encoding, notes), options.separator)]


def is_whole_project(sheets: Sequence[Sheet], options: TableOptions) -> bool:
    """Our own workbook needs no guess, unless the user names its columns or picks a sheet that they have added."""
    ours = options.sheet is None or options.sheet.strip().casefold() in OUR_TITLES
    return ours and options.columns is None and holds_project(sheets)


def read_sheets(sheets: Sequence[Sheet], options: TableOptions, name: str) -> Reading:
    """Never raises for a fault in the table."""
    reading = Reading()
    try:
        if not is_whole_project(sheets, options):
            guess = guess_table(sheets, options)
            reading.sheet, reading.headers, reading.roles = guess.sheet, guess.headers, guess.roles
            reading.header_rows = range(max(0, guess.header_row), guess.first_row)
        reading.project = read_table(sheets, options, name, reading.notes)
    except InputError as error:
        reading.faults.append(Fault(str(error)))
    return reading


def read_table(sheets: Sequence[Sheet], options: TableOptions, name: str, notes: list[str]) -> Project:
    """Adds to `notes` whatever was skipped, rounded, repaired or assumed."""
    if is_whole_project(sheets, options):
        return read_whole(sheets, notes)
    guess = guess_table(sheets, options)
    _require_usable(guess)
    findings = Findings(notes)
    notes += guess.notes
    if unused := [guess.label(column) for column in guess.columns("skip") if guess.values(column)]:
        notes.append(f"Not used: column {listing(unused)}.")
    if "id" not in guess.roles:
        notes.append("The table has no ids, so its rows were numbered from 1.")
    rows = task_rows(guess, findings)
    by_line = _by_line(rows)
    reader = TaskReader(guess, rows, options, findings)
    lines = tuple(reader.line(line, own, sheets) for line, own in by_line.items())
    findings.raise_faults()
    sided = any(task.side != "E" for line in lines for task in line.tasks)
    project = Project("two-sided" if sided else "straight", lines, name, reader.time_unit)
    if cycle := stated_cycle_time(sheets, reader.time_unit, findings):
        project = project.with_cycle_times(dict.fromkeys(by_line, cycle))
    if "station" in guess.roles:
        project = _with_current_balance(validate(project), by_line, findings)
    return validate(project)


def _require_usable(guess: Guess) -> None:
    where = f"sheet {guess.sheet.name}: " if guess.sheet.name else ""
    if guess.doubt:
        raise InputError(where + guess.doubt)
    if guess.header_row >= 0 and not any(map(guess.values, range(len(guess.roles)))):
        raise InputError(f"{where}has a header but no tasks under it")
    if not guess.is_complete:
        missing = "task id" if "time" in guess.roles else "time"
        among = f" among {listing(filter(None, guess.headers))}" if any(guess.headers) else ""
        raise InputError(f"{where}no {missing} column was found{among}; say what the columns are (--columns)")
    for role in set(guess.roles) - {"skip", "time", "predecessors", "successors", "groups"}:
        if len(guess.columns(role)) > 1:
            raise InputError(f"{where}only one column can be the {ROLE_NAMES[role].lower()}")


def _by_line(rows: list[Row]) -> dict[str, list[Row]]:
    """A blank in the line column means the same line as above."""
    by_line: dict[str, list[Row]] = {}
    line = line_id(0)
    for row in rows:
        line = row.text("line") or line
        by_line.setdefault(line, []).append(row)
    if len(by_line) > MAX_LINES:
        raise InputError(f"the line column names {len(by_line):,} lines; the limit is {MAX_LINES}")
    return by_line


def _with_current_balance(project: Project, by_line: dict[str, list[Row]], findings: Findings) -> Project:
    balance = balance_from_column(project, by_line, findings)
    if not balance.assignments:
        return project
    runs_at = at_shortest_cycle(project, balance)
    findings.notes.append("The current stations became the stored balance, at the shortest cycle time that they allow.")
    if not any(line.cycle_time for line in project.lines):
        project = project.with_cycle_times(runs_at.cycle_times)
    return replace(project, balance=runs_at)

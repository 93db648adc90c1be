"""From a task table to a project."""

import re
from collections.abc import Sequence
from contextlib import suppress

from planner.files.disk import read_bytes
from planner.files.project_workbook.reader import holds_project, read_whole
from planner.files.project_workbook.schema import OUR_TITLES
from planner.files.tables import questions
from planner.files.tables.findings import Findings
from planner.files.tables.grid import Sheet, text_of
from planner.files.tables.guessing.guess import Guess, guess_sheets
from planner.files.tables.guessing.sifting import Sifted, sift
from planner.files.tables.linking.precedence import links_between
from planner.files.tables.manning import Manning, manned
from planner.files.tables.model_sheets import same_form, tell_models_apart
from planner.files.tables.options import REPEATABLE_ROLES, ROLE_NAMES, TableOptions
from planner.files.tables.reading import Fault, Reading
from planner.files.tables.refusal import SKILLS_ADVICE, refusal_of, root_causes, with_flags
from planner.files.tables.rows import Row, check_shape
from planner.files.tables.sheets.encodings import decode
from planner.files.tables.sheets.text import split_text
from planner.files.tables.sheets.workbooks import is_workbook, read_workbook
from planner.files.tables.stored import balance_from_column, stated_cycle_time, with_room_for
from planner.files.tables.task_times import TaskTimes
from planner.files.tables.tasks import SECTION, TaskReader
from planner.files.tables.variation import variations
from planner.model.errors import InputError, agreeing, counted, listing, named
from planner.model.evaluation import at_shortest_cycle
from planner.model.limits import MAX_LINES
from planner.model.project import Goal, Project, TaskKey, line_id, replace
from planner.model.validation import validate


def sheets_of(data: bytes, options: TableOptions, notes: list[str]) -> list[Sheet]:
    if is_workbook(data):
        return read_workbook(data)
    return [split_text(decode(data, options.encoding, notes), options.separator)]


def is_whole_project(sheets: Sequence[Sheet], options: TableOptions) -> bool:
    """Our own workbook needs no guess, unless the user names its columns or picks a sheet that they have added."""
    ours = options.sheet is None or options.sheet.strip().casefold() in OUR_TITLES
    return ours and options.columns is None and holds_project(sheets)


def read_table(sheets: Sequence[Sheet], options: TableOptions, name: str, notes: list[str]) -> Project:
    """Adds to `notes` whatever was skipped, rounded, repaired or assumed. Raises InputError, with the flags to use."""
    reading = read_sheets(sheets, options, name)
    if reading.project is None:
        raise InputError(refusal_of(reading))
    notes += [*reading.notes, *map(with_flags, reading.open_questions)]
    if reading.offers:
        notes.append(
            f"Also possible: {listing(f'{o.text[0].lower()}{o.text[1:]} ({o.flag})' for o in reading.offers)}."
        )
    return reading.project


def read_sheets(sheets: Sequence[Sheet], options: TableOptions, name: str) -> Reading:
    """Never raises for a fault in the table."""
    reading, findings = Reading(), Findings()
    project, guesses = None, list[Guess]()
    try:
        if is_whole_project(sheets, options):
            project = read_whole(sheets, findings.notes)
        else:
            guesses = _choose_sheets(sheets, options, reading, findings)
            project = _project(guesses, sheets, options, reading, findings)
    except InputError as error:
        findings.faults.append(str(error))
    reading.questions, reading.links_kept = findings.questions, findings.links_kept
    # Under a reading that is in doubt, faults and notes may be the reading's and not the table's.
    if not (guesses and (questions.about_columns(guesses[0]) or questions.NO_HEADER in findings.questions)):
        reading.faults = reading.faults or root_causes(findings.placed_faults(), guesses, reading.skipped)
        reading.notes = list(dict.fromkeys(findings.notes))
        reading.open_questions = questions.open_about_columns(guesses[0]) if guesses else []
    if project and not (reading.faults or reading.questions):
        reading.project = replace(project, name=name) if guesses else project
    if guesses and _is_titled_skills(guesses[0].sheet):
        reading.notes.append(SKILLS_ADVICE)
    return reading


def _is_titled_skills(sheet: Sheet) -> bool:
    titles = [sheet.name, *(str(cell) for cells in sheet.rows[:3] for cell in cells[:2])]
    return any(re.search(r"(?i)\bskills\b|(?:skill|training|qualifi[ck]ations?) ?matri", title) for title in titles)


def _choose_sheets(sheets: Sequence[Sheet], options: TableOptions, reading: Reading, findings: Findings) -> list[Guess]:
    best, *others = guess_sheets(sheets, options, _links_text(options))
    reading.sheet, reading.header_rows = best.sheet, best.header_rows
    reading.headers, reading.roles = best.headers, best.roles
    if hidden := [sheet.name for sheet in sheets if sheet.hidden and sheet.name != best.sheet.name]:
        findings.notes.append(f"Hidden {agreeing('sheet', hidden, 'was', 'were')} not read.")
    alike = [other for other in others if same_form(best, other)]
    if options.model_sheets:
        if not alike:
            raise InputError("has only one sheet of tasks, so there is not a model on each")
        order = [sheet.name for sheet in sheets]
        return sorted([best, *alike], key=lambda guess: order.index(guess.sheet.name))
    if rivals := [other for other in others if other in alike or (other.is_complete and other.score > best.score - 3)]:
        also = agreeing("Sheet", (other.sheet.name for other in rivals), "also looks", "also look")
        findings.notes.append(f"The tasks were read from sheet {best.sheet.name}. {also} like tasks.")
        reading.offers = [questions.MODEL_SHEETS] * bool(alike) + [questions.other_sheet(g.sheet.name) for g in rivals]
    return [best]


def _links_text(options: TableOptions) -> str:
    """To tell which column it refers to. What is wrong with the file is said when its links are read."""
    with suppress(InputError):
        if options.links and not is_workbook(data := read_bytes(options.links)):
            return decode(data, None, [])
        if options.links:
            return "\n".join(text_of(cell) for sheet in read_workbook(data) for row in sheet.rows for cell in row)
    return ""


def _project(
    guesses: list[Guess], sheets: Sequence[Sheet], options: TableOptions, reading: Reading, findings: Findings
) -> Project | None:
    sifted: dict[Guess, Sifted] = {}
    for guess in guesses:
        if fault := _unusable(guess, options):
            reading.faults.append(fault)
            return None
        sifted[guess] = _task_rows(guess, options, findings)
        if guess.sheet is reading.sheet:
            reading.skipped = sifted[guess].skipped
    if options.model_sheets:
        tell_models_apart([own.tasks for own in sifted.values()], findings)
    rows = [row for own in sifted.values() for row in own.tasks]
    times = {guess: TaskTimes(guess, own.tasks, options, findings) for guess, own in sifted.items()}
    units = {own.unit for own in times.values()} - {""}
    if len(units) > 1:
        raise InputError(f"the sheets give their times in different units: {listing(sorted(units))}")
    varied = {
        row: percent
        for guess, own in sifted.items()
        for row, percent in variations(own.tasks, times[guess], options, findings).items()
    }
    reader, by_line, lines = TaskReader(times, varied, findings), _by_line([row for row in rows if row.id]), []
    stand_ins = {row: tasks for own in sifted.values() for row, tasks in own.stand_ins.items()}
    manning: dict[str, Manning] = {}
    for line, own in by_line.items():
        # Lists that name a task whose id is missing would only repeat that fault.
        is_muted = any(not row.id and row.is_broken("id") for row in rows)
        here = {row: tasks for row, tasks in stand_ins.items() if row.text("line") in ("", line)}
        links = [] if is_muted else links_between(own, here, sheets, options, findings)
        whole, manning[line] = manned(reader.line(line, own, links), own, options, findings)
        lines.append(whole)
    if findings.faults or findings.questions:
        return None
    reading.added = [TaskKey(line, task) for line, own in manning.items() for task in own.added]
    if rounded := dict.fromkeys(task for own in times.values() for task in own.rounded):
        findings.notes.append(f"Times were rounded to four decimal places for {named('task', rounded)}.")
    sided = any(task.side != "E" for line in lines for task in line.tasks)
    project = Project("two-sided" if sided else "straight", tuple(lines), "", units.pop() if units else "")
    if cycle := stated_cycle_time(sheets, project.time_unit, findings):
        project = project.with_cycle_times(dict.fromkeys(by_line, cycle))
    if any("station" in guess.roles for guess in guesses):
        project = _with_current_balance(validate(project), by_line, manning, findings)
    if total := sum(own.total for own in manning.values()):
        operators = project.balance.operators if project.balance else total
        reading.head_count = operators
        if options.most_output:
            project = replace(project, goal=Goal("cycle_time", operators))
            findings.notes.append(f"The goal is the shortest cycle time for {counted(operators, 'operator')}.")
        else:
            reading.offers.append(questions.most_output(operators))
    return validate(project)


def _unusable(guess: Guess, options: TableOptions) -> Fault | None:
    name = guess.sheet.name
    twice = [role for role in guess.roles if role not in REPEATABLE_ROLES and len(guess.columns(role)) > 1]
    if options.columns is not None and len(options.columns) > guess.sheet.width:
        cause = f"{len(options.columns)} columns were named, but the table has {guess.sheet.width}"
    elif guess.header_rows and not any(column.texts or column.has_broken_cells for column in guess.evidence):
        return Fault(f"sheet {name}: " * bool(name) + "has a header but no tasks under it", name)
    elif not guess.is_complete:
        among = f" among {listing(filter(None, guess.headers))}" if any(guess.headers) else ""
        cause = f"no time column was found{among}; say what the columns are"
    elif twice:
        cause = f"only one column can be the {ROLE_NAMES[twice[0]].lower()}"
    else:
        return None
    return Fault(f"sheet {name}: " * bool(name) + cause, name, flag="--columns")


def _task_rows(guess: Guess, options: TableOptions, findings: Findings) -> Sifted:
    if not guess.header_rows and options.header_row is None and options.columns is None and not guess.is_proved:
        findings.ask(questions.NO_HEADER)
    elif question := questions.about_columns(guess):
        findings.ask(question)
    sifted = sift(guess, options, findings)
    if not sifted.tasks:
        raise InputError("has a header but no tasks under it")
    for row in sifted.tasks:
        check_shape(row, findings)
    findings.notes += _notes(guess, sifted)
    return sifted


def _notes(guess: Guess, sifted: Sifted) -> list[str]:
    sheet = guess.sheet
    filled = [column for column in guess.evidence if column.texts]
    kept, dropped = ([c.label for c in filled if guess.roles[c.index] == role] for role in ("extra", "skip"))
    firsts = {row: next((text_of(cell) for cell in sheet.rows[row] if cell != ""), "") for row in sifted.skipped}
    skipped = [f'{sheet.place_within(row)} ("{first[:30]}")' for row, first in firsts.items()]
    notes = (
        (sheet.turned, "The tasks run across the columns, and were read that way."),
        (not guess.header_rows, "The table has no header, so the columns were told apart by what is in them."),
        *((verdict.note, verdict.note.strip()) for verdict in guess.verdicts),
        ("id" not in guess.roles, "The table has no ids, so its rows were numbered from 1."),
        (kept, f"Kept with the tasks, and not used in balancing: {listing(kept)}."),
        (dropped, f"Not kept: {listing(dropped)}."),
        (any(row.section for row in sifted.tasks), f'Each heading is kept with the tasks under it, as "{SECTION}".'),
        (skipped, f"Not tasks, and skipped{f' on sheet {sheet.name}' * bool(sheet.name)}: {listing(skipped)}."),
    )
    return [text for applies, text in notes if applies]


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


def _with_current_balance(
    project: Project, by_line: dict[str, list[Row]], manning: dict[str, Manning], findings: Findings
) -> Project:
    balance = balance_from_column(project, by_line, manning, findings)
    if not balance.assignments:
        return project
    project = with_room_for(project, balance, findings)
    runs_at = at_shortest_cycle(project, balance)
    findings.notes.append("The current stations became the stored balance, at the shortest cycle time that they allow.")
    if not any(line.cycle_time for line in project.lines):
        project = project.with_cycle_times(runs_at.cycle_times)
    return replace(project, balance=runs_at)

"""Why a table gave no project: the root cause once, and on the command line the flag that cures it."""

from collections import Counter
from collections.abc import Mapping, Sequence

from planner.files.tables.findings import in_one_message
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.options import ROLE_NAMES
from planner.files.tables.questions import ORDER
from planner.files.tables.reading import Fault, Question, Reading

_MOST_SINGLE = 5
SKILLS_ADVICE = "If this is a skill matrix, open the tasks first, then import it in the People view or with --skills."


def root_causes(faults: Sequence[Fault], guesses: Sequence[Guess], skipped: Mapping[int, str]) -> list[Fault]:
    """Where most of a column is at fault, the column has been misunderstood, and that is the one fault."""
    found = list(faults)
    for guess in guesses:
        sheet = guess.sheet
        rows = sum(any(cell != "" for cell in row) for row in sheet.rows[guess.header_rows.stop :]) - len(skipped)
        columns = {
            fault: column
            for fault in faults
            if fault.sheet == sheet.name and (column := fault.row if sheet.turned else fault.column) is not None
        }
        for column, count in Counter(columns.values()).items():
            if count > max(_MOST_SINGLE, rows / 2) and not guess.evidence[column].has_broken_cells:
                first = next(fault for fault, own in columns.items() if own == column)
                message = (
                    f"{guess.evidence[column].label} does not read as {ROLE_NAMES[guess.roles[column]].lower()} in "
                    f"{count:,} of {rows:,} rows, as in {first.message}; mend it, or say what the columns are"
                )
                cause = Fault(message, first.sheet, first.row, first.column, "--columns")
                found = [cause, *(fault for fault in found if columns.get(fault) != column)]
    return found


def refusal_of(reading: Reading) -> str:
    faults = [f"{fault.message} ({fault.flag})" if fault.flag else fault.message for fault in reading.faults]
    advice = [SKILLS_ADVICE] * (SKILLS_ADVICE in reading.notes)
    return "\n".join([in_one_message(faults)] * bool(faults) + [with_flags(q) for q in reading.questions] + advice)


def with_flags(question: Question) -> str:
    lines = [f"{answer.text}: {answer.flag}" for answer in question.answers]
    lines += ["The precedence is in another file: --links FILE"] * (question is ORDER)
    return "\n  ".join([question.text, *lines])

"""A workbook with the same form on a sheet for each model."""

from collections import Counter
from collections.abc import Sequence

from planner.files.tables.findings import Findings
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.options import TIME_ROLES
from planner.files.tables.rows import Row
from planner.files.tables.words import simplified
from planner.model.errors import named


def same_form(first: Guess, second: Guess) -> bool:
    """Its tasks stand under the same headers, and have times. A sheet of links or of settings has not both."""

    def keys(guess: Guess) -> set[str]:
        return {simplified(guess.headers[column]) for column in guess.columns("id", "name")}

    def times(guess: Guess) -> set[str]:
        return {simplified(guess.headers[column]) for column in guess.columns(*TIME_ROLES)}

    timed_alike = times(first) == times(second) or (first.names_its_time and second.names_its_time)
    has_times = any(second.evidence[column].texts for column in second.columns(*TIME_ROLES))
    return has_times and timed_alike and bool(keys(first) & keys(second))


def tell_models_apart(sheets: Sequence[Sequence[Row]], findings: Findings) -> None:
    """Gives each row its sheet's model. Without ids, tasks are matched by name, since rows do not line up."""
    numbers: dict[tuple[str, int], int] = {}
    for rows in sheets:
        seen = Counter[str]()
        for row in rows:
            row.model = row.guess.sheet.name.strip()
            if "id" not in row.guess.roles:
                name = simplified(row.text("name"))
                seen[name] += 1
                number = str(numbers.setdefault((name, seen[name]), len(numbers) + 1))
                if number != row.id and row.guess.columns("predecessors", "successors"):
                    row.refuse(findings, "name", "the sheets list their tasks differently, so give the tasks ids")
                row.id = number
    findings.notes.append(f"A model was read from each of {named('sheet', (rows[0].model for rows in sheets))}.")

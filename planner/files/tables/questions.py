"""The doubts that a table can leave, each with the answers that settle it."""

from collections.abc import Mapping, Sequence
from itertools import islice, product

from planner.files.tables.grid import Sheet
from planner.files.tables.guessing.choices import Choice
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.options import Role
from planner.files.tables.reading import Answer, Question
from planner.model.errors import counted, listing

_MOST_ANSWERS = 12


def _question(text: str, option: str, answers: dict[str, str]) -> Question:
    flag = "--" + option.replace("_", "-")
    return Question(text, tuple(Answer(words, {option: value}, f"{flag} {value}") for value, words in answers.items()))


def _places(sheet: Sheet, rows: Sequence[int]) -> str:
    return listing([sheet.place(rows[0]), *map(sheet.place_within, rows[1:])], 4)


ORDER = _question(
    "The table gives no precedence. In what order may its rows be done?",
    "order",
    {"sequence": "The rows are a fixed sequence", "free": "Any order"},
)
NO_HEADER = Question(
    'There is no header row (such as "Task, Time, Predecessors"). Does the table start with its first task?',
    (Answer("It has no header", {"header_row": 0}, "--header-row 0"),),
)
MODEL_SHEETS = Answer("Read a model from each sheet", {"model_sheets": True}, "--model-sheets")


def about_decimals(place: str, written: str, what: str = "time") -> Question:
    text = (
        f"In {place}, the {what} {written} could be a decimal or have a thousands separator. Which is the decimal mark?"
    )
    return _question(text, "decimal", {",": "The comma", ".": "The point"})


def about_clock(place: str, written: str) -> Question:
    text = f"In {place}, the time {written} may have been typed as minutes:seconds. What does 1:30 mean?"
    return _question(text, "clock", {"mm:ss": "Minutes and seconds", "hh:mm": "Hours and minutes"})


def about_hidden_rows(sheet: Sheet, rows: Sequence[int], *, keep_first: bool) -> Question:
    how = " or ".join(sorted({sheet.doubtful_rows[row] for row in rows}))
    answers = [("skip", "Leave them out"), ("keep", "They are tasks")]
    text = f"Some rows are {how}: {_places(sheet, rows)}. Are they tasks of this line?"
    return _question(text, "hidden_rows", dict(answers[::-1] if keep_first else answers))


def about_total_rows(sheet: Sheet, rows: Sequence[int]) -> Question:
    text = f"The time in {_places(sheet, rows)} is the sum of the rows next to it. Is it a total?"
    return _question(text, "total_rows", {"skip": "A total: leave it out", "keep": "A task"})


def about_strays(places: Mapping[str, str]) -> Question:
    named = listing((f"{task[:40]} ({place})" for task, place in places.items()), 4)
    text = f"The links name {counted(len(places), 'task')} that the table lacks: {named}. Go on without those links?"
    return _question(text, "stray_links", {"skip": "Leave those links out"})


def about_columns(guess: Guess) -> Question | None:
    """One question for all doubts, since an answer gives every column its role."""
    doubts = [verdict for verdict in guess.verdicts if len(verdict.choices) > 1]
    if not doubts:
        return None
    in_doubt = {at for verdict in doubts for choice in verdict.choices for at in choice.roles}
    answers = []
    for choices in islice(product(*(verdict.choices for verdict in doubts)), _MOST_ANSWERS):
        chosen = {at: role for choice in choices for at, role in choice.roles.items()}
        roles: tuple[Role, ...] = tuple(
            chosen.get(at, "extra" if at in in_doubt else role) for at, role in enumerate(guess.roles)
        )
        text = "; ".join(choice.text for choice in choices)
        answers.append(Answer(text, {"columns": roles}, f"--columns {','.join(roles)}"))
    return Question(" ".join(verdict.question for verdict in doubts), tuple(answers))


def open_about_columns(guess: Guess) -> list[Question]:
    def answer(choice: Choice) -> Answer:
        roles = tuple(choice.roles.get(at, role) for at, role in enumerate(guess.roles))
        return Answer(choice.text, {"columns": roles}, f"--columns {','.join(roles)}")

    return [Question(own.question, tuple(map(answer, own.open))) for own in guess.verdicts if own.open]


def most_output(operators: int) -> Answer:
    text = f"Get the most from its {counted(operators, 'operator')}"
    return Answer(text, {"most_output": True}, f"--minimise cycle_time --max-stations {operators}")


def other_sheet(name: str) -> Answer:
    choice = {"sheet": name, "header_row": None, "columns": None}
    return Answer(f"Read sheet {name} instead", choice, f'--sheet "{name}"')

"""Finds the matrix on a sheet: the header that names the tasks, the workers, and the plant's other columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from planner.files.skills.options import SkillOptions, WorkersIn
from planner.files.tables.grid import Cell, Sheet, column_letter, text_of
from planner.files.tables.words import is_word, kind_of_word, simplified, without_unit
from planner.model.errors import InputError, listing
from planner.model.project import Project, TaskKey

_HEADER_WITHIN, _EVIDENT_WITHIN = 30, 5
_WORKER = re.compile(r"(?:(?:worker|operator|employee|person|associate|mitarbeiter|werker)s? ?)?(?:name)?")
_SUMMARY = re.compile(
    r"(?:totals?|sum|summe|count|anzahl|average|mean|number of|no of|coverage|required|target|gap|legend|qualified"
    r"|trained|versatility|standard|std|can do)\b.*"
)
PACE = re.compile(r"(?:general |overall )?(?:pace|efficiency|performance|rating|leistungsgrad)(?: percent)?")
PRESENT = re.compile(r"present|here|attendance|status|anwesend|present absent")
ABSENT = re.compile(r"absent|away|abwesend")


class TaskNames:
    """Knows a task by its id, its name or both, with or without its line in front."""

    def __init__(self, project: Project) -> None:
        self._keys: dict[str, set[TaskKey]] = {}
        self._exact: dict[str, set[TaskKey]] = {}
        for key, task in project.tasks():
            self._exact.setdefault(task.id, set()).add(key)
            forms = [task.id, task.name, f"{task.id} {task.name}", f"{task.name} {task.id}", f"task {task.id}"]
            for form in filter(None, forms):
                for prefix in ("", key.line, f"line {key.line}"):
                    self._keys.setdefault(self._plain(f"{prefix} {form}"), set()).add(key)
        self._keys.pop("", None)

    @staticmethod
    def _plain(text: str) -> str:
        """A spreadsheet turns the id 010 into 10."""
        return re.sub(r"\b0+(?=\d)", "", simplified(text))

    def meant_by(self, cell: Cell) -> set[TaskKey]:
        text = text_of(cell)
        return self._exact.get(text) or self._keys.get(self._plain(text), set())

    def merit(self, cells: Sequence[Cell]) -> int:
        """How well a row reads as the header. Words count double, since levels or times may happen to be tasks' ids."""
        texts = Counter(text_of(cell) for cell in cells if cell != "")
        named = {text: keys for text in texts if (keys := self.meant_by(text))}
        gain = sum(
            min(texts[text], len(keys)) * (4 if re.search(r"[^\d.,]", text) else 2) for text, keys in named.items()
        )
        strays = sum(count for text, count in texts.items() if text.isdecimal() and text not in named)
        return max(1, gain - strays) if named else 0


@dataclass(frozen=True)
class Matrix:
    sheet: Sheet
    """Turned if need be, so that each worker has a row."""
    header: int
    tasks: dict[int, TaskKey]
    """By column."""
    workers: dict[int, str]
    """By row."""

    @property
    def workers_in(self) -> WorkersIn:
        return "columns" if self.sheet.turned else "rows"

    @cached_property
    def cells(self) -> dict[tuple[int, int], Cell]:
        return {(row, at): self.sheet.rows[row][at] for row in self.workers for at in self.tasks}

    def column(self, words: re.Pattern[str]) -> int | None:
        return _column(self.sheet.rows[self.header], self.tasks, words)

    def place(self, row: int, column: int) -> str:
        row, column = (column, row) if self.sheet.turned else (row, column)
        return f"sheet {self.sheet.name}, " * bool(self.sheet.name) + f"cell {column_letter(column)}{row + 1}"


def _column(headers: Sequence[Cell], tasks: dict[int, TaskKey], words: re.Pattern[str]) -> int | None:
    others = (at for at, cell in enumerate(headers) if at not in tasks)
    return next((at for at in others if words.fullmatch(simplified(text_of(headers[at])))), None)


def is_evidently_matrix(text: str, project: Project) -> bool:
    """Whether cells copied from a spreadsheet are headed by the project's tasks or workers, as no task table is."""
    names, workers = TaskNames(project), {worker.id for worker in project.workers}
    for row in text.splitlines()[:_EVIDENT_WITHIN]:
        cells = [cell for own in row.split("\t") if (cell := own.strip())]
        tasks = {cell for cell in cells if names.meant_by(cell)}
        # A row of a task table may hold the ids of several tasks, but the name of only one.
        by_name = [cell for cell in tasks if all(cell != key.task for key in names.meant_by(cell))]
        of_workers = any((word := simplified(cell)) not in ("", "name") and _WORKER.fullmatch(word) for cell in cells)
        if (
            len(by_name) > 2
            or (of_workers and len(tasks) > max(1, len(cells) / 2))
            or len(workers & set(cells)) > max(1, len(cells) / 2)
        ):
            return True
    return False


def find_matrix(sheets: Sequence[Sheet], project: Project, options: SkillOptions, notes: list[str]) -> Matrix:
    names = TaskNames(project)
    sheet, header = _best_header(sheets, names, options)
    if others := [own.name for own in sheets if own.rows and own.name != sheet.name]:
        notes.append(f"Sheet {sheet.name} was read, and not {listing(others)}.")
    tasks = _task_columns(sheet, header, names, project)
    id_column = _worker_column(sheet, header, tasks, project)
    matrix = Matrix(sheet, header, tasks, _worker_rows(sheet, header, id_column, tasks, names, project, notes))
    used = {id_column, *tasks, *map(matrix.column, (PACE, PRESENT, ABSENT))}
    if unused := [f'"{text_of(cell)}"' for at, cell in enumerate(sheet.rows[header]) if at not in used and cell != ""]:
        notes.append(f"Not a task of the project, and not used: {listing(unused, 30)}.")
    return matrix


def _best_header(sheets: Sequence[Sheet], names: TaskNames, options: SkillOptions) -> tuple[Sheet, int]:
    chosen = [own for own in sheets if options.sheet is None or own.name.casefold() == options.sheet.casefold()]
    if options.sheet is not None and not chosen:
        raise InputError(f'there is no sheet "{options.sheet}"')
    ways = [own for own in chosen if options.workers_in != "columns"]
    ways += [own.transposed() for own in chosen if options.workers_in != "rows"]
    found = [(names.merit(cells), own, row) for own in ways for row, cells in enumerate(own.rows[:_HEADER_WITHIN])]
    merit = max((own[0] for own in found), default=0)
    if not merit:
        raise InputError("no row or column names the project's tasks; head the matrix with their ids or names")
    best = [(sheet, row) for own, sheet, row in found if own == merit]
    if len({sheet.turned for sheet, _ in best}) > 1:
        raise InputError("the tasks could run across or down; say whether the workers are in rows or in columns")
    return best[0]


def _task_columns(sheet: Sheet, header: int, names: TaskNames, project: Project) -> dict[int, TaskKey]:
    """A second header, of lines, ids or names, tells apart the tasks that the first does not."""
    near = [cells for cells in sheet.rows[max(0, header - 2) : header + 2] if cells is not sheet.rows[header]]
    tasks: dict[int, TaskKey] = {}
    for at, cell in enumerate(sheet.rows[header]):
        keys = names.meant_by(cell)
        for cells in near:
            if len(keys) > 1:
                text = text_of(cells[at])
                both = names.meant_by(f"{text} {text_of(cell)}")
                keys = keys & both or keys
        place = Matrix(sheet, header, {}, {}).place(header, at)
        if len(keys) > 1:
            which = listing(map(project.describe, sorted(keys)))
            example = f"{min(keys).line}: {min(keys).task}"
            raise InputError(f'{place}: "{text_of(cell)}" fits {which}; write the line and the id, as in "{example}"')
        for key in keys:
            if key in tasks.values():
                raise InputError(f"{place}: {project.describe(key)} is there twice")
            tasks[at] = key
    return tasks


def _worker_column(sheet: Sheet, header: int, tasks: dict[int, TaskKey], project: Project) -> int:
    known = {worker.id.casefold() for worker in project.workers}
    rows = [cells for cells in sheet.rows[header + 1 :] if any(cells[at] != "" for at in tasks)]

    def merit(at: int) -> tuple[int, bool, bool, int, bool]:
        texts = {text_of(cells[at]).casefold() for cells in rows} - {""}
        title = simplified(text_of(sheet.rows[header][at]))
        is_titled = bool(texts and title and _WORKER.fullmatch(title))
        words = sum(any(map(str.isalpha, text)) for text in texts)
        return len(texts & known), is_titled, 2 * len(texts) > len(rows), words, bool(texts)

    before = range(min(tasks)) or [at for at in range(sheet.width) if at not in tasks]
    if not before:
        raise InputError("the matrix names tasks, but no workers")
    return max(before, key=merit)


def _worker_rows(
    sheet: Sheet,
    header: int,
    id_column: int,
    tasks: dict[int, TaskKey],
    names: TaskNames,
    project: Project,
    notes: list[str],
) -> dict[int, str]:
    known = {worker.id.casefold(): worker.id for worker in project.workers}
    has_pace = _column(sheet.rows[header], tasks, PACE)
    workers: dict[int, str] = {}
    seen: dict[str, int] = {}
    skipped = []
    for row, cells in enumerate(sheet.rows[header + 1 :], start=header + 1):
        name = " ".join(text_of(cells[id_column]).split())
        is_filled = any(cells[at] != "" for at in tasks) or (has_pace is not None and cells[has_pace] != "")
        repeats_header = all(
            key in names.meant_by(cells[at]) and isinstance(cells[at], str) for at, key in tasks.items()
        )
        is_names = repeats_header and any(len(text_of(cells[at])) > 4 for at in tasks)
        if name.casefold() in known or (name and is_filled and not is_names and not _is_label(name)):
            if (first := seen.setdefault(name.casefold(), row)) != row:
                raise InputError(f"{sheet.place(row)}: {name} is also in {sheet.place_within(first)}")
            workers[row] = known.get(name.casefold(), name)
        elif name or is_filled:
            skipped.append(f'"{name[:40]}"' if name else sheet.place_within(row))
    if not workers:
        raise InputError("the matrix names tasks, but no workers")
    if skipped:
        notes.append(f"Not taken as workers: {listing(skipped, 30)}.")
    return workers


def _is_label(text: str) -> bool:
    """Whether it heads a row of totals or of facts about tasks, such as the standard time, and so is no worker."""
    plain = without_unit(text)
    is_header = len(plain) > 3 and (kind_of_word(plain, "headers") or plain in ("time", "name", "task", "line"))
    return bool(is_header or _SUMMARY.fullmatch(simplified(text)) or is_word(text, "total"))

"""Turns the rows of one line into its tasks."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import cast

from planner.files.tables.columns import MODEL_HEADER, Guess
from planner.files.tables.findings import Findings
from planner.files.tables.grid import Sheet, text_of
from planner.files.tables.links import links_of
from planner.files.tables.lists import names_in
from planner.files.tables.options import TableOptions
from planner.files.tables.rows import Row
from planner.files.tables.times import ClockDoubt, DecimalDoubt, TimeReader
from planner.files.tables.words import is_word, kind_of_word, simplified, unit_in
from planner.model.errors import InputError, listing
from planner.model.precedence import find_loop, spell_loop
from planner.model.project import Alternative, Leg, Line, Model, Pin, Side, Task, TaskSide, Time, ValueClass, replace

NO_PRECEDENCE = (
    "the table gives no precedence; take the rows as a fixed sequence or as free of order (--order sequence or "
    "--order free)"
)
_FLAGS: dict[type, str] = {DecimalDoubt: " (--decimal)", ClockDoubt: " (--clock mm:ss or hh:mm)"}


def is_nothing(text: str) -> bool:
    return not simplified(text) or is_word(text, "none")


class TaskReader:
    def __init__(self, guess: Guess, rows: Sequence[Row], options: TableOptions, findings: Findings) -> None:
        self._options = options
        self._findings = findings
        self._models = _model_names(guess)
        headers = [guess.headers[column] for column in guess.columns("time")]
        if len({unit_in(MODEL_HEADER.sub("", header)) for header in headers} - {None}) > 1:
            raise InputError(f"the time columns {listing(headers)} are in different units")
        titles = [text.split(": ")[0] for text in (*headers, guess.time_band)]
        header = next((title for title in titles if unit_in(title)), f"{titles[0]} {guess.time_band}")
        cells = [cell for row in rows for cell in row.cells("time")]
        self._times = TimeReader(cells, header, guess.sheet.separator, options, findings.notes)
        self.time_unit = self._times.unit
        self._rounded: list[str] = []

    def line(self, line_id: str, rows: Sequence[Row], sheets: Sequence[Sheet]) -> Line:
        by_id: dict[str, list[Row]] = {}
        for row in rows:
            by_id.setdefault(row.id, []).append(row)
        before: dict[str, dict[str, None]] = {task: {} for task in by_id}
        for first, second in self._links(rows, sheets, list(by_id)):
            before[second][first] = None
        tasks = tuple(replace(self._task(own), predecessors=tuple(before[task])) for task, own in by_id.items())
        if loop := find_loop(tasks):
            self._findings.faults.append(f"{by_id[loop[0]][0].place}: the predecessors form a loop: {spell_loop(loop)}")
        if self._rounded:
            self._findings.notes.append(
                f"Times were rounded to four decimal places for task {listing(dict.fromkeys(self._rounded))}."
            )
            self._rounded = []
        used = {model for task in tasks for way in task.ways if isinstance(way.time, dict) for model in way.time}
        return Line(line_id, tasks, models=tuple(Model(name) for name in self._models if name in used))

    def _links(self, rows: Sequence[Row], sheets: Sequence[Sheet], ids: list[str]) -> list[tuple[str, str]]:
        links = links_of(rows, sheets, self._findings)
        if self._options.order and not links:
            self._findings.notes.append(
                "The rows were taken as "
                f"{'a fixed sequence' if self._options.order == 'sequence' else 'free of any order'}."
            )
            return list(pairwise(ids)) if self._options.order == "sequence" else []
        if links is None and len(ids) > 1:
            self._findings.faults.append(NO_PRECEDENCE)
        elif not links and len(ids) > 1:
            self._findings.notes.append("No task has a predecessor, so they may be done in any order.")
        return links or []

    def _task(self, rows: list[Row]) -> Task:
        """Several rows with one id are its alternatives, or one task that lists a predecessor a row."""
        first, ways = rows[0], list[Alternative]()
        for row in rows:
            way = Alternative(
                self._time(row),
                None if is_nothing(row.text("equipment")) else row.text("equipment"),
                self._assistant(row),
            )
            same_task = all(row.text(role) in ("", first.text(role)) for role in ("name", "side", "station"))
            clash = any(
                other != way and (other.equipment, other.assistant) == (way.equipment, way.assistant) for other in ways
            )
            if clash or not same_task:
                self._findings.faults.append(
                    f"{row.place}: the id is already used in {first.guess.sheet.place(first.index)}"
                )
            elif way in ways:
                self._findings.notes.append(f"Taken as the same task again: {row.place}.")
            else:
                ways.append(way)
        return Task(
            first.id,
            name=first.text("name"),
            side=cast(TaskSide, self._choice(first, first.text("side"), "sides", "side", "L, R or E") or "E"),
            groups=tuple(dict.fromkeys(group for cell in first.cells("groups") for group in names_in(text_of(cell)))),
            pin=self._pin(first),
            value=cast(
                ValueClass | None,
                self._choice(first, first.text("value"), "values", "value class", "value-adding, necessary or waste"),
            ),
        ).with_ways(tuple(ways))

    def _time(self, row: Row) -> Time:
        times: dict[str, Decimal] = {}
        cells = row.cells("time")
        for column in row.guess.columns("time"):
            if cause := row.guess.sheet.broken.get((row.index, column)):
                self._findings.faults.append(f"{row.place}: in the time, {cause}")
                return Decimal(0)
        for model, cell in zip(self._models, cells, strict=True):
            if cell == "" or (len(cells) > 1 and isinstance(cell, str) and cell != "0" and is_nothing(cell)):
                continue
            try:
                self._times.rounded = False
                times[model] = self._times.read(cell)
                self._rounded += [row.id] * self._times.rounded
            except InputError as error:
                self._findings.faults.append(f"{row.place}: the time {error}{_FLAGS.get(type(error), '')}")
                return Decimal(0)
        if not times:
            self._findings.faults.append(f"{row.place}: the time is missing")
        if "" in times or not times:
            return times.get("", Decimal(0))
        return times if "" in self._models else {model: times.get(model, Decimal(0)) for model in self._models}

    def _choice(self, row: Row, text: str, section: str, what: str, expected: str) -> str | None:
        choice = kind_of_word(text, section)
        if choice is None and not is_nothing(text):
            self._findings.faults.append(f'{row.place}: the {what} is "{text[:40]}"; expected {expected}')
        return choice

    def _assistant(self, row: Row) -> bool:
        text = row.text("assistant")
        if simplified(text) and not (is_word(text, "yes") or is_word(text, "no")):
            self._findings.faults.append(f'{row.place}: the assistant is "{text[:40]}"; expected yes or no')
        return is_word(text, "yes")

    def _pin(self, row: Row) -> Pin | None:
        try:
            return parse_pin(row.text("pin"))
        except InputError as error:
            self._findings.faults.append(f"{row.place}: {error}")
            return None


def parse_pin(text: str) -> Pin | None:
    if is_nothing(text):
        return None
    match = re.fullmatch(r"(?i)(\d{1,5})?[ ,]*(front|back)?[ ,]*(L|R|inside|outside)?", text.strip())
    if match is None:
        raise InputError(
            f'the pin is "{text[:40]}"; expected a position, leg and side, such as "3", "3 L" or "2 front"'
        )
    side = match[3] and (match[3].upper() if len(match[3]) == 1 else match[3].lower())
    return Pin(
        int(match[1]) if match[1] else None, cast(Leg | None, match[2] and match[2].lower()), cast(Side | None, side)
    )


def _model_names(guess: Guess) -> list[str]:
    """For each time column, its model; an empty name is the time of all models."""
    headers = [guess.headers[column] for column in guess.columns("time")]
    ours = [MODEL_HEADER.fullmatch(header) for header in headers]
    if any(ours):
        return [match[1] if match else "" for match in ours]
    if len(headers) == 1:
        return [""]
    distinct = len(set(headers)) == len(headers) and all(headers)
    return headers if distinct else [f"Model {number + 1}" for number in range(len(headers))]

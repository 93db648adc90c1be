"""Turns the rows of one line into its tasks."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import cast

from planner.files.tables.findings import Findings
from planner.files.tables.grid import column_letter, text_of
from planner.files.tables.guessing.columns import is_nothing as is_nothing
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.linking.sources import Link
from planner.files.tables.lists import names_in
from planner.files.tables.options import Role
from planner.files.tables.rows import Row
from planner.files.tables.task_times import TaskTimes
from planner.files.tables.words import is_word, kind_of_word, simplified
from planner.model.errors import InputError
from planner.model.precedence import find_loop, spell_loop
from planner.model.project import Alternative, Leg, Line, Model, Pin, Side, Task, TaskSide, ValueClass, replace

SECTION = "Section"


class TaskReader:
    def __init__(self, times: Mapping[Guess, TaskTimes], variations: Mapping[Row, Decimal], findings: Findings) -> None:
        self._times, self._variations, self._findings = times, variations, findings
        self._extras = {guess: _extra_names(guess) for guess in times}

    def line(self, line_id: str, rows: Sequence[Row], links: Sequence[Link]) -> Line:
        by_id: dict[str, list[Row]] = {}
        for row in rows:
            by_id.setdefault(row.id, []).append(row)
        before: dict[str, dict[str, None]] = {task: {} for task in by_id}
        for first, second in links:
            before[second][first] = None
        tasks = tuple(replace(self._task(own), predecessors=tuple(before[task])) for task, own in by_id.items())
        if loop := find_loop(tasks):
            by_id[loop[0]][0].refuse(
                self._findings, "predecessors", f"the predecessors form a loop: {spell_loop(loop)}"
            )
        used = {model for task in tasks for way in task.ways if isinstance(way.time, dict) for model in way.time}
        names = [*(name for times in self._times.values() for name in times.models), *(row.model for row in rows)]
        return Line(line_id, tasks, models=tuple(Model(name) for name in dict.fromkeys(names) if name in used))

    def _task(self, rows: list[Row]) -> Task:
        first = rows[0]
        side = self._choice(first, "side", "sides", "side", "L, R or E")
        value = self._choice(first, "value", "values", "value class", "value-adding, necessary or waste")
        return Task(
            first.id,
            name=first.text("name"),
            side=cast(TaskSide, side or "E"),
            groups=tuple(dict.fromkeys(group for cell in first.cells("groups") for group in names_in(text_of(cell)))),
            pin=self._pin(first),
            value=cast(ValueClass | None, value),
            key_points="\n".join(filter(None, map(text_of, first.cells("key_points")))),
            extras=self._own_columns(rows),
            variation=max((self._variations[row] for row in rows if row in self._variations), default=None),
        ).with_ways(self._ways(rows))

    def _ways(self, rows: list[Row]) -> tuple[Alternative, ...]:
        """Several rows with one id are its alternatives, its models, or one task that lists a predecessor a row."""
        first = rows[0]
        ways: dict[tuple[str | None, bool], dict[str, Decimal]] = {}
        for row in rows:
            times = self._times[row.guess].of(row)
            if row.model:
                times = {f"{row.model} {model}".strip(): time for model, time in times.items()}
            equipment = None if is_nothing(row.text("equipment")) else row.text("equipment")
            known = ways.setdefault((equipment, self._assistant(row)), {})
            alike: tuple[Role, ...] = ("name", "side") if row.model else ("name", "side", "station")
            same_task = row is first or all(simplified(row.text(r)) in ("", simplified(first.text(r))) for r in alike)
            if not same_task or (
                known and known != times and not (row.model and known.keys().isdisjoint(["", *times]))
            ):
                row.refuse(self._findings, "id", f"the id is already used in {first.guess.sheet.place(first.index)}")
            elif known == times:
                self._findings.notes.append(f"Taken as the same task again: {row.place}.")
            known |= times
        return tuple(Alternative(times.get("", times), *needs) for needs, times in ways.items())

    def _own_columns(self, rows: list[Row]) -> dict[str, str]:
        texts: dict[str, dict[str, None]] = {}
        for row in rows:
            if row.section and SECTION not in self._extras[row.guess].values():
                texts.setdefault(SECTION, {})[row.section] = None
            for column, name in self._extras[row.guess].items():
                if text := text_of(row.cell(column)).removesuffix(" 00:00:00"):
                    texts.setdefault(name, {})[text] = None
        return {name: "; ".join(own) for name, own in texts.items()}

    def _choice(self, row: Row, role: Role, section: str, what: str, expected: str) -> str | None:
        text = row.text(role)
        choice = kind_of_word(text, section) if text else None
        if choice is None and not is_nothing(text):
            row.refuse(self._findings, role, f'the {what} is "{text[:40]}"; expected {expected}')
        return choice

    def _assistant(self, row: Row) -> bool:
        text = row.text("assistant")
        if simplified(text) and not (is_word(text, "yes") or is_word(text, "no")):
            row.refuse(self._findings, "assistant", f'the assistant is "{text[:40]}"; expected yes or no')
        return is_word(text, "yes")

    def _pin(self, row: Row) -> Pin | None:
        try:
            return parse_pin(row.text("pin"))
        except InputError as error:
            row.refuse(self._findings, "pin", str(error))
            return None


def _extra_names(guess: Guess) -> dict[int, str]:
    """A header that is missing, or there twice, gains its column's letter."""
    headers = {column: guess.headers[column] for column in guess.columns("extra", "head_count")}
    uses = list(headers.values())
    return {
        column: header if header and uses.count(header) == 1 else f"{header or 'Column'} {column_letter(column)}"
        for column, header in headers.items()
    }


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

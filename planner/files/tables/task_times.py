"""Works out each row's time from the columns that give it."""

import math
import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

from planner.files.tables.findings import Findings
from planner.files.tables.grid import Cell, text_of
from planner.files.tables.guessing.arithmetic import FACTOR_ROLES, multiplier
from planner.files.tables.guessing.columns import MODEL_HEADER, is_nothing, rough_number
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.options import TIME_ROLES, Role, TableOptions
from planner.files.tables.questions import about_clock, about_decimals
from planner.files.tables.rows import Row
from planner.files.tables.times import ClockDoubt, DecimalDoubt, TimeReader
from planner.files.tables.words import kind_of_word, unit_in
from planner.model.errors import InputError, listing
from planner.model.limits import MAX_NUMBER
from planner.model.numbers import SMALLEST

_LARGEST_SCALE = 3
"""A rating or an allowance beyond this is a slip of the pen."""


class TaskTimes:
    """For one sheet."""

    def __init__(self, guess: Guess, rows: Sequence[Row], options: TableOptions, findings: Findings) -> None:
        self._guess, self._findings = guess, findings
        self.models = _model_names(guess)
        self.rounded: list[str] = []
        """The ids of the tasks whose times were rounded."""
        columns = [guess.evidence[at] for at in guess.columns(*TIME_ROLES)]
        titles = [text.split(": ")[0] for text in (*(c.header for c in columns), columns[0].band)]
        if len({unit_in(title) for title in titles[:-1]} - {None}) > 1:
            raise InputError(f"the time columns {guess.labels(*TIME_ROLES)} are in different units")
        header = next((title for title in titles if unit_in(title)), f"{titles[0]} {titles[-1]}")
        cells = [with_unit(row, column.index) for row in rows for column in columns]
        self._reader = TimeReader(cells, header, guess.sheet.separator, options, findings.notes)
        self.unit = self._reader.unit
        if recipe := _recipe(guess):
            findings.notes.append(recipe)

    def of(self, row: Row) -> dict[str, Decimal]:
        """By model; an empty name is the time of all models."""
        times, readings, parts = (self._read(row, role) for role in TIME_ROLES)
        if times is None or readings is None or parts is None or row.is_broken(*TIME_ROLES):
            return {"": Decimal(0)}
        # A reading of 0 is one that was not taken.
        taken = [reading for reading in readings.values() if reading]
        added = sum(parts.values(), Decimal(0)) + sum(taken, Decimal(0)) / max(1, len(taken))
        by_model = dict(zip(self._guess.columns("time"), self.models, strict=False))
        own = {by_model[column]: time for column, time in times.items()}
        if not (own or readings or parts):
            row.refuse(self._findings, self._guess.columns(*TIME_ROLES)[0], "the time is missing")
        if "" not in self.models:
            own = {model: own.get(model, Decimal(0)) for model in self.models}
        factor = self._factor(row)
        return {model: self._rounded(row, (time + added) * factor) for model, time in (own or {"": Decimal(0)}).items()}

    def as_observed(self, row: Row) -> tuple[list[float], list[float]]:
        """Before any rating, allowance or frequency: the time of each model, and the readings that were taken."""
        times, readings, parts = (self._read(row, role) or {} for role in TIME_ROLES)
        taken = [float(reading) for reading in readings.values() if reading]
        added = float(sum(parts.values())) + sum(taken) / max(1, len(taken))
        return [float(times.get(at, 0)) + added for at in self._guess.columns("time")] or [added], taken

    def reader_beside(self, header: str, cells: Sequence[Cell], options: TableOptions) -> TimeReader:
        """For another column of times, which has the same decimal mark."""
        reader = TimeReader(cells, header, self._guess.sheet.separator, options, [])
        reader.decimal = reader.decimal or self._reader.decimal
        return reader

    def _read(self, row: Row, role: Role) -> dict[int, Decimal] | None:
        """None after a fault."""
        times: dict[int, Decimal] = {}
        several = len(self._guess.columns(*TIME_ROLES)) > 1 or bool(row.model)
        for column in self._guess.columns(role):
            cell = with_unit(row, column)
            if cell == "" or (several and isinstance(cell, str) and cell != "0" and is_nothing(cell)):
                times |= {column: Decimal(0)} if row.model and cell != "" else {}
                continue
            try:
                self._reader.rounded = False
                times[column] = self._reader.read(cell)
                self.rounded += [row.id] * self._reader.rounded
            except (DecimalDoubt, ClockDoubt) as doubt:
                about = about_decimals if isinstance(doubt, DecimalDoubt) else about_clock
                self._findings.ask(about(row.place, text_of(cell)))
                return None
            except InputError as error:
                row.refuse(self._findings, column, f"the time {error}")
                return None
        return times

    def _factor(self, row: Row) -> Decimal:
        """Several allowances add up, as do the parts of a rating."""
        factor = 1.0
        for role in FACTOR_ROLES:
            scales = []
            for column in self._guess.columns(role):
                text, number = text_of(row.cell(column)), rough_number(row.cell(column))
                scale = -1 if number is None else multiplier(role, number, self._guess.headers[column] + text)
                if scale >= 0 and (role == "frequency" or scale <= _LARGEST_SCALE):
                    scales.append(scale)
                elif not is_nothing(text):
                    row.refuse(self._findings, column, f'"{text[:40]}" cannot be the {role}')
            factor *= math.prod(scales) if role == "frequency" else max(0, 1 + sum(scale - 1 for scale in scales))
        return Decimal(f"{min(factor, MAX_NUMBER):.12g}")

    def _rounded(self, row: Row, time: Decimal) -> Decimal:
        if time > MAX_NUMBER:
            row.refuse(self._findings, self._guess.columns(*TIME_ROLES)[0], f"the time comes to over {MAX_NUMBER:,}")
            return Decimal(0)
        rounded = time.quantize(SMALLEST, ROUND_HALF_UP)
        self.rounded += [row.id] * (abs(rounded - time) > Decimal("1e-9"))
        return Decimal(f"{rounded.normalize():f}")


def with_unit(row: Row, column: int) -> Cell:
    cell, unit = row.cell(column), row.text("unit")
    return f"{text_of(cell)} {unit}" if unit and rough_number(cell) is not None else cell


def _model_names(guess: Guess) -> list[str]:
    """For each time column, its model; an empty name is the time of all models."""
    headers = [guess.headers[column] for column in guess.columns("time")]
    ours = [MODEL_HEADER.fullmatch(header) for header in headers]
    if any(ours):
        return [match[1] if match else "" for match in ours]
    if len(headers) < 2:
        return [""]
    distinct = len(set(headers)) == len(headers) and all(headers)
    return _less_unit(headers) if distinct else [f"Model {number + 1}" for number in range(len(headers))]


def _less_unit(headers: list[str]) -> list[str]:
    """The unit must be the same in all, since "(S)" beside "(M)" is a size."""
    found = [re.fullmatch(r"(.*\S)\s*[(\[](.+)[)\]]", header) for header in headers]
    names, units = [own[1] for own in found if own], {kind_of_word(own[2], "units") for own in found if own}
    return names if len(set(names)) == len(headers) and len(units) == 1 and None not in units else headers


def _recipe(guess: Guess) -> str:
    """How the time was got, unless it simply stands under a header that says so."""
    phrases = {"time": "{}", "reading": "the mean of {}", "time_part": "the sum of {}"}
    base = " plus ".join(phrases[role].format(guess.labels(role)) for role in TIME_ROLES if role in guess.roles)
    if factors := [f"the {role} in {guess.labels(role)}" for role in FACTOR_ROLES if role in guess.roles]:
        return f"The time was worked out from {base}, with {listing(factors)}."
    if guess.columns("reading", "time_part"):
        return f"The time is {base}."
    if len(guess.columns("time")) > 1:
        ours = any(MODEL_HEADER.fullmatch(header) for header in guess.headers)
        return "" if ours else f"{base} were read as the times of models."
    explained = any(verdict.note and "time" in verdict.roles.values() for verdict in guess.verdicts)
    if guess.verdicts and not guess.names_its_time and not explained:
        return f'No header says "time"; {base} was read as the time.'
    return ""

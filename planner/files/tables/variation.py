"""Works out how much each row's time varies: from a percentage, a standard deviation, or stopwatch readings.

A rating and an allowance stretch a time and its deviation alike, so the deviation is set against the time as it was
observed. The sum of n independent repeats varies by 1/√n of what one does.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from statistics import fmean, stdev

from planner.files.tables.findings import Findings
from planner.files.tables.grid import Cell, text_of
from planner.files.tables.guessing.columns import is_nothing, rough_number
from planner.files.tables.guessing.guess import Guess
from planner.files.tables.options import TableOptions
from planner.files.tables.questions import about_clock, about_decimals
from planner.files.tables.rows import Row
from planner.files.tables.task_times import TaskTimes, with_unit
from planner.files.tables.times import ClockDoubt, DecimalDoubt, TimeReader
from planner.files.tables.words import unit_in
from planner.model.errors import InputError, listing, named
from planner.model.limits import MAX_PERCENT
from planner.model.numbers import show
from planner.model.takt import SECONDS_IN

_PERCENT = re.compile(r"(\d{0,12}[.,]?\d{1,20}(?:[eE][-+]?\d\d?)?) ?(%?)")


def variations(rows: Sequence[Row], times: TaskTimes, options: TableOptions, findings: Findings) -> dict[Row, Decimal]:
    """In percent, for the rows of one sheet that give one. A cell that cannot be read is noted and holds nothing up."""
    guess = rows[0].guess
    if not guess.columns("variation", "deviation", "reading", "observed"):
        return {}
    study = _Study(rows, times, options, findings)
    found = {row: percent for row in rows if (percent := study.of(row)) is not None}
    findings.notes += study.notes()
    return found


class _Study:
    def __init__(self, rows: Sequence[Row], times: TaskTimes, options: TableOptions, findings: Findings) -> None:
        self._guess: Guess = rows[0].guess
        self._times, self._findings = times, findings
        self._readers = {
            at: times.reader_beside(self._guess.evidence[at].title, [self._cell(row, at) for row in rows], options)
            for at in self._guess.columns("deviation", "observed")
        }
        self._fractions = {at for at in self._guess.columns("variation") if self._holds_fractions(rows, at)}
        # Where the sheet has worked the time out itself, the frequency is in it and has no role.
        spent = [c.index for c in self._guess.evidence if c.quantity == "frequency"]
        self._frequencies = self._guess.columns("frequency") or spent * bool(self._guess.columns("observed"))
        self._sources: dict[str, None] = {}
        self._unread: list[str] = []
        self._repeated: list[str] = []
        self._occasional: list[str] = []

    def of(self, row: Row) -> Decimal | None:
        stated = [own for at in self._guess.columns("variation") if (own := self._percent(row, at)) is not None]
        if stated:
            percent = Decimal(show(max(stated)))
        elif (share := self._share(row)) is not None:
            percent = Decimal(show(100 * share / math.sqrt(self._repeats(row)), 1))
        else:
            return None
        if percent <= MAX_PERCENT:
            return percent
        self._unread.append(f"{row.place} (over {MAX_PERCENT:,} %)")
        return None

    def notes(self) -> list[str]:
        repeated, occasional = named("task", self._repeated), named("task", self._occasional)
        notes = (
            (self._sources, f"The variation of the times, for simulations, is {', or else '.join(self._sources)}."),
            (self._repeated, f"Repeats even each other out, so for {repeated} it was divided by √frequency."),
            (self._occasional, f"For {occasional}, not done on every unit, it is that of one occurrence."),
            (self._unread, f"No variation could be read in {listing(self._unread, 4)}."),
        )
        return [text for applies, text in notes if applies]

    def _holds_fractions(self, rows: Sequence[Row], at: int) -> bool:
        """A spreadsheet keeps 12 % as 0.12, and a coefficient of variation is often written so."""
        bare = (_PERCENT.fullmatch(_plain(row.cell(at))) for row in rows)
        most = max((float(match[1].replace(",", ".")) for match in bare if match and not match[2]), default=0)
        return 0 < most < (1 if "%" in self._guess.evidence[at].title else 2)

    def _percent(self, row: Row, at: int) -> Decimal | None:
        text = _plain(row.cell(at))
        if (match := _PERCENT.fullmatch(text)) is None:
            self._note_unread(row, at)
            return None
        how = ", read as fractions (0.1 is 10 %)" if at in self._fractions else ", in percent"
        self._sources[self._guess.evidence[at].label + how] = None
        return Decimal(match[1].replace(",", ".")) * (100 if at in self._fractions and not match[2] else 1)

    def _share(self, row: Row) -> float | None:
        """Of one occurrence. Where models have a deviation each, the task is held to the greatest."""
        guess, (means, readings) = self._guess, self._times.as_observed(row)
        base, unit = guess.labels("time", "reading", "time_part"), self._times.unit
        if behind := guess.columns("observed"):
            unit = self._readers[behind[0]].unit
            readings = [time for at in behind if (time := self._time(row, at, unit))]
            means, base = [fmean(readings or [0])], guess.labels("observed")
        if not any(means):
            return None
        columns = guess.columns("deviation")
        means = means if len(means) == len(columns) else [fmean(filter(None, means))] * max(1, len(columns))
        pairs = ((self._time(row, at, unit), mean) for at, mean in zip(columns, means, strict=False))
        if shares := [deviation / mean for deviation, mean in pairs if mean and deviation is not None]:
            self._sources[f"the standard deviation in {guess.labels('deviation')} over the mean in {base}"] = None
            return max(shares)
        if len(readings) < 2:
            return None
        self._sources[
            f"the sample standard deviation of {guess.labels('observed' if behind else 'reading')} over their mean"
        ] = None
        return stdev(readings) / means[0]

    def _repeats(self, row: Row) -> float:
        frequency = math.prod(rough_number(row.cell(at)) or 1 for at in self._frequencies)
        if frequency != 1:
            (self._repeated if frequency > 1 else self._occasional).append(row.id)
        return max(1, frequency)

    def _cell(self, row: Row, at: int) -> Cell:
        return row.cell(at) if unit_in(self._guess.evidence[at].title) else with_unit(row, at)

    def _time(self, row: Row, at: int, unit: str) -> float | None:
        """In `unit`, which a column that names none is taken to have."""
        reader: TimeReader = self._readers[at]
        try:
            time = float(reader.read(self._cell(row, at)))
        except (DecimalDoubt, ClockDoubt) as doubt:
            about = about_decimals if isinstance(doubt, DecimalDoubt) else about_clock
            self._findings.ask(about(row.place, text_of(row.cell(at))))
            return None
        except InputError:
            self._note_unread(row, at)
            return None
        return time * SECONDS_IN[reader.unit] / SECONDS_IN[unit] if unit and reader.unit else time

    def _note_unread(self, row: Row, at: int) -> None:
        if (row.index, at) in self._guess.sheet.broken:
            self._unread.append(f"{row.place} (a formula with no result)")
        elif not is_nothing(text := text_of(row.cell(at))):
            self._unread.append(f'{row.place} ("{text[:20]}")')


def _plain(cell: Cell) -> str:
    return unicodedata.normalize("NFKC", text_of(cell)).lstrip("±'").strip()

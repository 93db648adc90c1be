"""From the sheets of a skill matrix to the project with its workers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from planner.files.skills import marks
from planner.files.skills.matrix import ABSENT, PACE, PRESENT, Matrix, find_matrix
from planner.files.skills.options import KIND_NAMES, Kind, SkillOptions, WorkersIn
from planner.files.tables.grid import Cell, Sheet, text_of
from planner.files.tables.options import TableOptions
from planner.files.tables.times import TimeReader, looks_like_time
from planner.model.errors import InputError, counted, listing
from planner.model.numbers import round_up, show
from planner.model.project import Project, Task, TaskKey, Worker, replace
from planner.model.takt import SECONDS_IN
from planner.model.validation import validate
from planner.model.workers import can_do

_MOST_LEVELS = 12
_Place = tuple[int, int]


@dataclass
class SkillReading:
    project: Project | None = None
    """None if there is a fault."""
    fault: str = ""
    cure: str = ""
    """The flag that answers the fault on the command line."""
    kind: Kind | None = None
    workers_in: WorkersIn | None = None
    levels: dict[str, Decimal] = field(default_factory=dict)
    """The marks that need a pace, each with the one given, or else a suggestion."""
    notes: list[str] = field(default_factory=list)


def read_skills(sheets: Sequence[Sheet], project: Project, options: SkillOptions) -> SkillReading:
    """Workers that the project has keep their posts, and whatever else the matrix does not speak of."""
    reading = SkillReading()
    try:
        matrix = find_matrix(sheets, project, options, reading.notes)
        reading.workers_in = matrix.workers_in
        reading.project = _Reader(matrix, project, options, reading).project()
    except InputError as error:
        reading.fault = str(error)
        if reading.fault.endswith("in rows or in columns"):
            reading.cure = "--workers-in rows or --workers-in columns"
    return reading


class _Reader:
    def __init__(self, matrix: Matrix, project: Project, options: SkillOptions, reading: SkillReading) -> None:
        self._matrix, self._project, self._options, self._reading = matrix, project, options, reading
        self._note = reading.notes.append
        self._given = {marks.mark_of(level): pace for level, pace in options.levels.items()}
        self._marks = {place: marks.mark_of(cell) for place, cell in matrix.cells.items()}
        self._standard = {
            TaskKey(line.id, task.id): max(line.model_times(task.ways[0].time))
            for line in project.lines
            for task in line.tasks
        }

    def project(self) -> Project:
        matrix, project = self._matrix, self._project
        for place, cause in matrix.sheet.broken.items():
            if place in matrix.cells:
                raise InputError(f"{matrix.place(*place)}: {cause}")
        able = {place: cell for place, cell in matrix.cells.items() if not marks.says_cannot(self._marks[place])}
        kind = self._reading.kind = self._options.kind or self._kind(able)
        plain = {place: cell for place, cell in able.items() if self._is_of_kind(cell, kind)}
        self._need_paces([place for place in able if place not in plain])
        times = self._times(plain) if kind == "times" else {}
        paces = self._paces(plain) if kind == "percent" else {}
        workers = self._workers()
        tasks = dict(project.tasks())
        for at, key in matrix.tasks.items():
            own_times, own_paces = dict(tasks[key].worker_times), dict(tasks[key].worker_paces)
            for row, worker in workers.items():
                place, mark = (row, at), self._marks[row, at]
                own_times.pop(worker.id, None)
                own_paces.pop(worker.id, None)
                can = place in able or (not mark and self._options.empty_can)
                pace = paces.get(place, self._given.get(mark, (worker.pace or Decimal(100)) if can else Decimal(0)))
                # A task that takes no time is rightly 0 in a matrix of times.
                if place in times or (kind == "times" and mark == "0" and not self._standard[key]):
                    own_times[worker.id] = times.get(place, Decimal(0))
                elif pace != worker.pace:
                    own_paces[worker.id] = pace
            tasks[key] = replace(tasks[key], worker_times=own_times, worker_paces=own_paces)
        everyone = {worker.id: worker for worker in (*project.workers, *workers.values())}
        self._note_gaps(tasks, everyone.values())
        lines = (replace(own, tasks=tuple(tasks[TaskKey(own.id, t.id)] for t in own.tasks)) for own in project.lines)
        return validate(replace(project, lines=tuple(lines), workers=tuple(everyone.values())))

    def _kind(self, able: dict[_Place, Cell]) -> Kind:
        if able and all(self._marks[place] in self._given for place in able):
            return "levels"
        kinds = marks.possible_kinds([(cell, self._standard[self._matrix.tasks[at]]) for (_, at), cell in able.items()])
        if len(kinds) > 1:
            some = listing(list(dict.fromkeys(map(text_of, able.values())))[:3])
            self._reading.cure = " or ".join(f"--skill-kind {kind}" for kind in kinds)
            names = " or ".join(KIND_NAMES[kind].lower() for kind in kinds)
            raise InputError(f"cells such as {some} could be {names}; say which they are")
        self._note(f"The cells were read as {KIND_NAMES[kinds[0]].lower()}.")
        return kinds[0]

    def _is_of_kind(self, cell: Cell, kind: Kind) -> bool:
        mark = marks.mark_of(cell)
        if kind == "percent":
            return marks.number_in(mark) is not None
        return looks_like_time(cell) if kind == "times" else kind == "ticks" and marks.is_tick(mark)

    def _need_paces(self, places: list[_Place]) -> None:
        """Any mark that is not of the matrix's kind is a level, which only the user can put a pace to."""
        levels = {self._marks[place] for place in places}
        if len(levels) > _MOST_LEVELS:
            where, mark = self._matrix.place(*places[0]), self._marks[places[0]][:40]
            raise InputError(f'{where}: "{mark}" is one of {len(levels)} different marks, too many to be levels')
        paces = self._reading.levels = {
            level: self._given.get(level, pace) for level, pace in marks.suggested_paces(levels).items()
        }
        if missing := [place for place in places if self._marks[place] not in self._given]:
            self._reading.cure = "such as " + " ".join(f'--skill-level "{own}={show(paces[own])}"' for own in paces)
            names = listing((f'"{level[:40]}"' for level in paces if level not in self._given), _MOST_LEVELS)
            raise InputError(f"{self._matrix.place(*missing[0])}: give a pace in percent for {names}, or 0 for cannot")

    def _paces(self, cells: dict[_Place, Cell]) -> dict[_Place, Decimal]:
        numbers = {}
        for place, cell in cells.items():
            if (number := marks.number_in(marks.mark_of(cell))) is None:
                raise InputError(f'{self._matrix.place(*place)}: "{text_of(cell)[:40]}" is not a pace in percent')
            numbers[place] = number
        bare = {place for place, cell in cells.items() if "%" not in marks.mark_of(cell) and numbers[place]}
        shares = {place for place in bare if numbers[place] <= marks.HIGHEST_SHARE}
        if shares and shares != bare:
            self._note(
                f"Paces up to {marks.HIGHEST_SHARE}, as in {self._matrix.place(*min(shares))}, were taken × 100."
            )
        return {place: Decimal(show(number * (100 if place in shares else 1))) for place, number in numbers.items()}

    def _times(self, cells: dict[_Place, Cell]) -> dict[_Place, Decimal]:
        unit, options = self._project.time_unit, TableOptions(decimal=self._options.decimal)
        reader = TimeReader(list(cells.values()), unit, self._matrix.sheet.separator, options, [])
        ratio = SECONDS_IN[reader.unit] / SECONDS_IN[unit] if {unit, reader.unit} <= SECONDS_IN.keys() else 1
        times = {}
        for place, cell in cells.items():
            try:
                times[place] = round_up(Fraction(reader.read(cell)) * Fraction(ratio))
            except InputError as error:
                raise InputError(f"{self._matrix.place(*place)}: the time {error}") from None
        if reader.rounded:
            self._note("Times were rounded to four decimal places.")
        if not marks.near_standard([(time, self._standard[self._matrix.tasks[at]]) for (_, at), time in times.items()]):
            self._note("Many of the times are far from the tasks' standard times; check their unit.")
        return times

    def _workers(self) -> dict[int, Worker]:
        matrix, rows = self._matrix, self._matrix.sheet.rows
        old = {worker.id: worker for worker in self._project.workers}
        workers = {row: old.get(name, Worker(name)) for row, name in matrix.workers.items()}
        if (at := matrix.column(PACE)) is not None:
            filled = {(row, at): rows[row][at] for row in workers if rows[row][at] not in ("", "-")}
            for (row, _), pace in self._paces(filled).items():
                workers[row] = replace(workers[row], pace=pace)
        for words in (PRESENT, ABSENT):
            if (at := matrix.column(words)) is not None:
                ticks_present = words is PRESENT and any(marks.is_tick(marks.mark_of(rows[r][at])) for r in workers)
                for row, worker in workers.items():
                    if rows[row][at] != "" or ticks_present:
                        workers[row] = replace(worker, absent=self._is_absent(row, at, asks_absent=words is ABSENT))
        return workers

    def _is_absent(self, row: int, at: int, *, asks_absent: bool) -> bool:
        text = text_of(self._matrix.sheet.rows[row][at])
        mark = marks.mark_of(text)
        if mark in ("PRESENT", "P", "HERE", "ACTIVE", "ANWESEND"):
            return False
        if mark in ("ABSENT", "A", "AWAY", "SICK", "LEAVE", "HOLIDAY", "OFF", "ABWESEND"):
            return True
        if not (marks.is_tick(mark) or marks.says_cannot(mark)):
            raise InputError(f'{self._matrix.place(row, at)}: "{text[:40]}" is neither present nor absent')
        return marks.is_tick(mark) == asks_absent

    def _note_gaps(self, tasks: dict[TaskKey, Task], workers: Iterable[Worker]) -> None:
        project, everyone = self._project, list(workers)
        read, named = set(self._matrix.tasks.values()), set(self._matrix.workers.values())
        if left := [project.describe(key) for key in tasks if key not in read]:
            self._note(
                f"The matrix does not mention {counted(len(left), 'task')}: {listing(left)}. "
                "Everyone can do those at their general pace, unless the project already says otherwise."
            )
        if nobody := [project.describe(k) for k, task in tasks.items() if not any(can_do(w, task) for w in everyone)]:
            self._note(f"Nobody can do {listing(nobody)}.")
        if kept := [worker.id for worker in everyone if worker.id not in named]:
            self._note(f"Not in the matrix, and kept as they are: {listing(kept)}.")
        if absent := [worker.id for worker in everyone if worker.absent]:
            self._note(f"Absent: {listing(absent, 30)}.")

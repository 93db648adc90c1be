"""What a table says beyond its tasks: the balance that the line runs today, and its cycle time."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, cast

from planner.files.tables.findings import Findings
from planner.files.tables.grid import Sheet, text_of
from planner.files.tables.guessing.columns import is_nothing
from planner.files.tables.manning import Manning, nearest_whole
from planner.files.tables.rows import Row
from planner.files.tables.words import is_word, kind_of_word, unit_in, without_unit
from planner.model.errors import named
from planner.model.limits import MAX_COPIES
from planner.model.numbers import parse_number, show
from planner.model.precedence import in_work_order
from planner.model.project import Assignment, Balance, Layout, Line, Project, Side, TaskKey, replace
from planner.model.simultaneous import gathered

_SIDED = (
    re.compile(r"(?P<label>.*\d)[\s_-]*(?P<side>[^\W\d]+)"),
    re.compile(r"(?P<side>[LR])[\s_-]*(?P<label>\d+)"),
    re.compile(r"(?P<label>.*\d)[\s_-]*(?P<side>[LR])[\s_.-]*(?P<operator>\d\d?|[a-z])"),
)
"""2-L, L2, and 2-L1 for the first of several operators there."""
_PEOPLE = re.compile(r"\s*[+&]\s*")


class _Spot(NamedTuple):
    """Where an operator stands today."""

    line: str
    label: str
    side: Side | None
    operator: str
    """Tells apart those who share a workplace."""


def balance_from_column(
    project: Project, rows: dict[str, list[Row]], manning: Mapping[str, Manning], findings: Findings
) -> Balance:
    """Stations stand in the natural order of their labels. On a two-sided line, "2-L" and "2-R" face each other."""
    assignments, numbers = [], dict[_Spot, int]()
    written: dict[int, str] = {}
    heads: dict[int, list[Decimal]] = {}
    for line in project.lines:
        given = {row.id: row for row in rows[line.id] if not is_nothing(row.text("station"))}
        spots = _spots(line, given, project.layout, manning[line.id].partners)
        if missing := [task.id for task in line.tasks if task.id not in spots]:
            findings.notes.append(f"No current station is given for {named('task', missing)}.")
        labels = sorted({spot.label for spot in spots.values()}, key=_natural)
        positions = {label: number for number, label in enumerate(labels, start=1)}
        placed = (task for task in in_work_order(line.tasks) if task.id in spots)
        for task in sorted(placed, key=lambda task: positions[spots[task.id].label]):
            spot, way = spots[task.id], task.ways[0]
            station = numbers.setdefault(spot, len(numbers) + 1)
            if task.id in given and not spot.label.isdecimal():
                operator = spot.operator if given[task.id].text("operator") else ""
                written.setdefault(station, f"{given[task.id].text('station')} {operator}".strip())
            if count := manning[line.id].heads.get(task.id):
                heads.setdefault(station, []).append(count)
            position = positions[spot.label]
            assignments.append(
                Assignment(line.id, task.id, station, position, None, spot.side, way.equipment, way.assistant)
            )
    balance = Balance(gathered(project, assignments)).with_copies({n: _copies(own) for n, own in heads.items()})
    return balance.with_names(_told_apart(written, {n: spot for spot, n in numbers.items()}))


def _spots(line: Line, rows: Mapping[str, Row], layout: Layout, partners: Mapping[str, list[str]]) -> dict[str, _Spot]:
    """By task."""
    spots = {task: _spot(line.id, row, layout) for task, row in rows.items()}
    sides = {task.id: task.side for task in line.tasks}
    bound = {(spot.label, sides[task]) for task, spot in spots.items()}
    for task, spot in spots.items():
        if layout == "two-sided" and spot.side is None:
            right_only = (spot.label, "R") in bound and (spot.label, "L") not in bound
            side = sides[task]
            spots[task] = spot._replace(side=side if side != "E" else "R" if right_only else "L")
    named = {task: _PEOPLE.split(spot.operator) for task, spot in spots.items()}
    spots = {task: spot._replace(operator=named[task][0]) for task, spot in spots.items()}
    present: dict[_Spot, dict[str, None]] = {}
    for task, spot in spots.items():
        present.setdefault(spot._replace(operator=""), {}).update(dict.fromkeys(named[task]))
    for task in (task for task in partners if task in spots):
        # The others are those whom the row names, then those who stand there anyway, and then people of their own.
        newcomers = (f"+{number}" for number in range(len(partners[task])))
        _, *others = dict.fromkeys([*named[task], *present[spots[task]._replace(operator="")], *newcomers])
        spots |= {own: spots[task]._replace(operator=who) for own, who in zip(partners[task], others, strict=False)}
    return spots


def _spot(line: str, row: Row, layout: Layout) -> _Spot:
    text = row.text("station")
    operator = "" if is_nothing(row.text("operator")) else row.text("operator")
    for form in _SIDED if layout == "two-sided" else ():
        if (match := form.fullmatch(text)) and (side := kind_of_word(match["side"], "sides")) in ("L", "R"):
            return _Spot(line, match["label"], cast(Side, side), operator or match.groupdict().get("operator", ""))
    return _Spot(line, text, None, operator)


def _copies(heads: Sequence[Decimal]) -> int:
    """Fractions of people add up. A whole number is the station's own, written beside each of its tasks."""
    shared = nearest_whole(sum(heads, Decimal(0))) if any(count % 1 for count in heads) else 1
    return min(MAX_COPIES, max(shared, math.ceil(max(heads))))


def with_room_for(project: Project, balance: Balance, findings: Findings) -> Project:
    """The project allows what the line does today: its copies, and its operators at one workplace."""
    setups, tasks = balance.setups, dict(project.tasks())
    for number in (number for number, setup in setups.items() if setup.copies > 1):
        own = [a.key for a in balance.assignments if a.station == number]
        key = max(own, key=lambda key: tasks[key].max_copies or 1)
        tasks[key] = replace(tasks[key], max_copies=max(tasks[key].max_copies or 1, setups[number].copies))
    if balance.operators > len(setups):
        findings.notes.append(f"By the head counts, {len(setups)} current stations have {balance.operators} operators.")
    sharing = Counter(place for place, _ in {((a.line, a.place), a.station) for a in balance.assignments})
    for line in project.lines:
        room = max([line.operators_per_workplace, *(count for (own, _), count in sharing.items() if own == line.id)])
        if room > line.operators_per_workplace:
            findings.notes.append(f"Up to {room} operators share a workplace today, so each has room for that many.")
        allowing = tuple(tasks[TaskKey(line.id, task.id)] for task in line.tasks)
        project = project.with_line(replace(line, tasks=allowing, operators_per_workplace=room))
    return project


def _told_apart(labels: dict[int, str], spots: dict[int, _Spot]) -> dict[int, str]:
    """By station, a name of its own. A label used on both sides, or on several lines, gains the side or line."""
    in_line = Counter((spots[n].line, label) for n, label in labels.items())
    names = {n: f"{own} {spots[n].side}" if in_line[spots[n].line, own] > 1 else own for n, own in labels.items()}
    uses = Counter(names.values())
    names = {n: f"{spots[n].line} {name}" if uses[name] > 1 else name for n, name in names.items()}
    return {n: name for name, n in {name: n for n, name in names.items()}.items()}


def _natural(label: str) -> list[tuple[int, str]]:
    return [(int(digits or 0), letters) for digits, letters in re.findall(r"(\d{1,18})|(\D+)", label.casefold())]


def stated_cycle_time(sheets: Sequence[Sheet], time_unit: str, findings: Findings) -> Decimal | None:
    """A number beside a label such as "Takt time", where there is just one and its unit is the tasks'."""
    found = {}
    for sheet in (sheet for sheet in sheets if not sheet.hidden):
        for index, cells in enumerate(sheet.rows[:60]):
            filled = [cell for cell in cells[:30] if cell != ""]
            for label, value, after in zip(filled, filled[1:], [*filled[2:], ""], strict=False):
                if (
                    isinstance(label, str)
                    and is_word(without_unit(label), "cycle")
                    and re.fullmatch(r"\d{1,9}([.,]\d{1,2})?", text_of(value))
                ):
                    unit = unit_in(label) or kind_of_word(text_of(after), "units")
                    if (unit or "s") == (time_unit or "s") and (number := parse_number(text_of(value))):
                        found[number] = sheet.place(index)
    if len(found) != 1:
        return None
    number, place = found.popitem()
    findings.notes.append(f"The cycle time {show(number)} was taken from {place}.")
    return number

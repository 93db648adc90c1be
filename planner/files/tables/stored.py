"""What a table says beyond its tasks: the balance that the line runs today, and its cycle time."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from planner.files.tables.findings import Findings
from planner.files.tables.grid import Sheet, text_of
from planner.files.tables.guessing.columns import is_nothing
from planner.files.tables.rows import Row
from planner.files.tables.words import is_word, kind_of_word, unit_in, without_unit
from planner.model.errors import listing
from planner.model.numbers import parse_number, show
from planner.model.precedence import in_work_order
from planner.model.project import Assignment, Balance, Layout, Project, Side


def balance_from_column(project: Project, rows: dict[str, list[Row]], findings: Findings) -> Balance:
    """Stations stand in the natural order of their labels. On a two-sided line, "2-L" and "2-R" face each other."""
    assignments, numbers = [], dict[tuple[str, str, Side | None], int]()
    written: dict[int, str] = {}
    for line in project.lines:
        labels = {row.id: _label(row, project.layout) for row in rows[line.id] if not is_nothing(row.text("station"))}
        cells = {row.id: row.text("station") for row in rows[line.id] if row.id in labels}
        if missing := [task.id for task in line.tasks if task.id not in labels]:
            findings.notes.append(f"No current station is given for task {listing(missing)}.")
        names = sorted({name for name, _ in labels.values()}, key=_natural)
        positions = {name: number for number, name in enumerate(names, start=1)}
        placed = sorted(
            (task for task in in_work_order(line.tasks) if task.id in labels), key=lambda t: positions[labels[t.id][0]]
        )
        right_only = {n for n, _ in labels.values()} - {labels[task.id][0] for task in placed if task.side == "L"}
        right_only &= {labels[task.id][0] for task in placed if task.side == "R"}
        for task in placed:
            name, side = labels[task.id]
            if project.layout == "two-sided" and side is None:
                side = task.side if task.side != "E" else "R" if name in right_only else "L"
            station = numbers.setdefault((line.id, name, side), len(numbers) + 1)
            if not name.isdecimal():
                written.setdefault(station, cells[task.id])
            way = task.ways[0]
            assignments.append(
                Assignment(line.id, task.id, station, positions[name], None, side, way.equipment, way.assistant)
            )
    return Balance(tuple(assignments)).with_names(_told_apart(written, {n: spot for spot, n in numbers.items()}))


def _told_apart(labels: dict[int, str], spots: dict[int, tuple[str, str, Side | None]]) -> dict[int, str]:
    """By station, a name of its own. A label used on both sides, or on several lines, gains the side or line."""
    in_line = Counter((spots[n][0], label) for n, label in labels.items())
    names = {n: f"{label} {spots[n][2]}" if in_line[spots[n][0], label] > 1 else label for n, label in labels.items()}
    uses = Counter(names.values())
    names = {n: f"{spots[n][0]} {name}" if uses[name] > 1 else name for n, name in names.items()}
    return {n: name for name, n in {name: n for n, name in names.items()}.items()}


def _label(row: Row, layout: Layout) -> tuple[str, Side | None]:
    text = row.text("station")
    if layout == "two-sided" and (
        match := re.fullmatch(r"(.*\d)[\s_-]*([^\W\d]+)", text) or re.fullmatch(r"(?=[LR][\s_-]*(\d+)$)([LR]).*", text)
    ):
        side = kind_of_word(match[2], "sides")
        if side in ("L", "R"):
            return match[1], cast(Side, side)
    return text, None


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

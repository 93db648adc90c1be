"""The research community's graph formats: .alb (Otto, Otto and Scholl) and .IN2 (Scholl)."""

import re
from decimal import Decimal
from typing import cast

from planner.model.errors import InputError
from planner.model.limits import MAX_TASKS
from planner.model.numbers import parse_number
from planner.model.project import Line, Project, Task, TaskSide, line_id
from planner.model.validation import validate

Row = tuple[int, str]
"""A row's number and its text."""
_SECTIONS = (
    *("number of tasks", "cycle time", "task times", "task directions"),
    *("precedence relations", "linked tasks", "incompatible tasks"),
)
_REMARK = re.compile(
    r"order strength|number of (stations|task attributes|equipments?)|.*\b(optim\w+|seed|bound|comments?|remarks?)\b.*"
)
_RULE = re.compile(
    r"time|task|station|preced|equipment|attribute|cost|parallel|model|setup|zon|worker|resource|constraint|restrict"
)
"""Words in the title of a section that changes which balances are valid or best."""
_PAIR = re.compile(r"\s*[,;\s]\s*")
_END_MARK = re.compile(r"-1\s*[,;\s]\s*-1")


def parse_alb(text: str, name: str = "", notes: list[str] | None = None) -> Project:
    sections = _sections(_rows(text), [] if notes is None else notes)
    for required in ("number of tasks", "task times"):
        if not sections.get(required):
            raise InputError(f"the section <{required}> is missing or empty")
    count = _task_count(_only_row(sections, "number of tasks"))
    times = {task: _number(row, value) for task, (row, value) in _per_task(sections["task times"]).items()}
    if len(times) != count:
        raise InputError(f"<task times> lists {len(times)} tasks, but <number of tasks> is {count}")
    sides: dict[str, TaskSide] = {}
    for task, (row, side) in _per_task(sections.get("task directions", [])).items():
        if task not in times:
            raise InputError(f"row {row}: task {task} is not in <task times>")
        if side.upper() not in ("L", "R", "E"):
            raise InputError(f'row {row}: task {task} has the direction "{side}"; expected L, R or E')
        sides[task] = cast(TaskSide, side.upper())
    cycle_time = _number(*_only_row(sections, "cycle time")) if sections.get("cycle time") else None
    return _project(name, times, sides, sections, cycle_time)


def parse_in2(text: str, name: str = "", notes: list[str] | None = None) -> Project:
    rows = _rows(text)
    if not rows:
        raise InputError("is empty")
    count = _task_count(rows[0])
    end = next((i for i, (_, row) in enumerate(rows) if _END_MARK.match(row)), len(rows))
    if end <= count:
        raise InputError(f"has fewer task times than the {count} that its first row announces")
    last = rows[count][1]
    if _is_link(last, count) and not any("," in row and not _is_link(row, count) for _, row in rows[1:count]):
        # With nothing else to show that commas are decimal marks, the links have begun too early.
        number, row = next(entry for entry in rows[1:] if _is_link(entry[1], count))
        raise InputError(f'row {number}: expected one of {count} task times, found "{row}"')
    times = {str(task): _number(*rows[task]) for task in range(1, count + 1)}
    project = _project(name, times, {}, {"precedence relations": rows[count + 1 : end]}, None)
    if end == len(rows) and notes is not None:
        notes.append(_may_be_cut_off(rows, '"-1,-1"'))
    return project


def is_in2(text: str) -> bool:
    """Whether text under any name is a count, as many times, and then pairs."""
    rows = [row for _, row in _rows(text)]
    count = int(rows[0]) if rows and re.fullmatch(r"[0-9]{1,6}", rows[0]) else 0
    return (
        1 < count < len(rows) - 1
        and all(re.fullmatch(r"\d+([.,]\d+)?", row) for row in rows[1 : count + 1])
        and not all(row.startswith(f"{task},") for task, row in enumerate(rows[1 : count + 1], start=1))
        and (_is_link(rows[count + 1], count) or _END_MARK.match(rows[count + 1]) is not None)
    )


def _is_link(row: str, count: int) -> bool:
    pair = _PAIR.split(row)
    return len(pair) == 2 and all(re.fullmatch("[0-9]{1,6}", task) and 1 <= int(task) <= count for task in pair)


def _may_be_cut_off(rows: list[Row], mark: str) -> str:
    return f"The file ends at row {rows[-1][0]} without {mark}. If it was cut off, links are missing."


def _rows(text: str) -> list[Row]:
    rows = enumerate(text.rstrip("\x1a").splitlines(), start=1)
    return [(number, row.strip()) for number, row in rows if row.strip()]


def _sections(rows: list[Row], notes: list[str]) -> dict[str, list[Row]]:
    if not rows:
        raise InputError("is empty")
    sections: dict[str, list[Row]] = {}
    starts, current = {}, None
    for index, (number, row) in enumerate(rows):
        if match := re.fullmatch(r"<([^<>]*)>\s*(.*)", row):
            title = " ".join(match[1].lower().split())
            if title == "end":
                if rows[index + 1 :]:
                    notes.append(f"What follows <end> was skipped, from row {rows[index + 1][0]}.")
                break
            if title in sections:
                raise InputError(f"row {number}: the section <{title}> comes twice")
            current = sections[title] = [(number, match[2])] if match[2] else []
            starts[title] = number
        elif current is None:
            raise InputError(f'row {number}: expected a section such as <number of tasks>, found "{row[:40]}"')
        else:
            current.append((number, row))
    else:
        if "precedence relations" not in sections:
            raise InputError(f"is cut off: it ends at row {rows[-1][0]} without <precedence relations> or <end>")
        notes.append(_may_be_cut_off(rows, "<end>"))
    for title, content in sections.items():
        if content and title not in _SECTIONS and title != "order strength":
            if _holds_rules(title, content):
                raise InputError(
                    f"row {starts[title]}: the section <{title}> is not one that Line Planner reads; delete it to "
                    "balance the line without its rules"
                )
            notes.append(f"The section <{title}> was skipped.")
    return sections


def _holds_rules(title: str, content: list[Row]) -> bool:
    """By its title, or because it lists numbers task by task."""
    lists_numbers = any(re.fullmatch(r"\d+(?:[\s,;:]+[\d.]+)+", row) for _, row in content)
    return not _REMARK.fullmatch(title) and (lists_numbers or _RULE.search(title) is not None)


def _only_row(sections: dict[str, list[Row]], title: str) -> Row:
    first, *others = sections[title]
    if others:
        raise InputError(f"row {others[0][0]}: <{title}> takes one value")
    return first


def _per_task(rows: list[Row]) -> dict[str, Row]:
    values: dict[str, Row] = {}
    for number, row in rows:
        fields = row.replace(":", " ").split()
        if len(fields) != 2:
            raise InputError(f'row {number}: expected a task and one value, found "{row[:40]}"')
        if fields[0] in values:
            raise InputError(f"row {number}: task {fields[0]} is listed twice")
        values[fields[0]] = (number, fields[1])
    return values


def _number(row: int, text: str) -> Decimal:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(f'row {row}: "{text}" is ambiguous; write it with a decimal point or no separator')
    try:
        return parse_number(text)
    except InputError as error:
        raise InputError(f"row {row}: {error}") from None


def _task_count(row: Row) -> int:
    count = _number(*row)
    if count != int(count) or not 1 <= count <= MAX_TASKS:
        raise InputError(f"row {row[0]}: the number of tasks must be from 1 to {MAX_TASKS:,}, not {row[1]}")
    return int(count)


def _pairs(rows: list[Row], times: dict[str, Decimal]) -> tuple[tuple[str, str], ...]:
    pairs = []
    for number, row in rows:
        if _END_MARK.fullmatch(row):
            continue
        pair = _PAIR.split(row)
        if len(pair) != 2 or not all(pair):
            raise InputError(f'row {number}: expected two tasks such as "1,2", found "{row[:40]}"')
        for task in pair:
            if task not in times:
                raise InputError(f'row {number}: "{row[:40]}" names task {task}, which has no time')
        pairs.append((pair[0], pair[1]))
    return tuple(dict.fromkeys(pairs))


def _project(
    name: str,
    times: dict[str, Decimal],
    sides: dict[str, TaskSide],
    sections: dict[str, list[Row]],
    cycle_time: Decimal | None,
) -> Project:
    links, together, apart = (
        _pairs(sections.get(title, []), times)
        for title in ("precedence relations", "linked tasks", "incompatible tasks")
    )
    predecessors: dict[str, list[str]] = {task: [] for task in times}
    for first, second in links:
        predecessors[second].append(first)
    tasks = tuple(
        Task(task, time, predecessors=tuple(predecessors[task]), side=sides.get(task, "E"))
        for task, time in times.items()
    )
    line = Line(line_id(0), tasks, cycle_time, together=together, apart=apart)
    return validate(Project("two-sided" if sides else "straight", (line,), name))

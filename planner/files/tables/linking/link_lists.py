"""Reads links that are written one to a row: arrows, pairs, or a task with its predecessors or successors."""

import re
from collections.abc import Container
from itertools import pairwise, product

from planner.files.tables.findings import Findings
from planner.files.tables.grid import Cell, Sheet, text_of
from planner.files.tables.linking.graphviz import is_graphviz, read_graphviz
from planner.files.tables.lists import IdLists
from planner.files.tables.words import is_word, kind_mentioned, simplified
from planner.model.errors import InputError
from planner.model.limits import MAX_LINKS

Link = tuple[str, str]
"""A task, and one that must follow it."""
_ARROW = re.compile(r"(<-{1,3}|←|[-=]{0,3}>|→)")
_AFTER_TASK = re.compile(r"\s*[:;,|\s–-]\s*")
_Entry = tuple[str, list[Cell]]
"""A row's place and its cells."""


def read_list(lists: IdLists, cell: Cell, owner: str, place: str, role: str, findings: Findings) -> list[str]:
    try:
        tasks, remark = lists.read(cell, owner)
    except InputError as error:
        findings.faults.append(f"{place}: in the {role}, {error}")
        return []
    for task in tasks:
        if not lists.find(task):
            findings.strays.setdefault(task, place)
    if remark:
        findings.notes.append(f"Repaired in {place}: {remark}.")
    return tasks


def report_broken(sheet: Sheet, rows: Container[int], columns: Container[int], findings: Findings) -> None:
    """A broken cell reads as empty, which would lose a link."""
    findings.faults += [
        f"{sheet.place(row)}: in the precedence, {cause}"
        for (row, column), cause in sheet.broken.items()
        if row in rows and column in columns
    ]


def end_of_link(header: str) -> int | None:
    """0 for a column of earlier tasks, 1 for one of later tasks."""
    first = simplified(header).partition(" ")[0]
    if _list_kind(header) == "successors" or first == "after" or is_word(first, "to"):
        return 1
    return 0 if _list_kind(header) == "predecessors" or is_word(first, "from") else None


def _list_kind(header: str) -> str | None:
    return "successors" if is_word(header, "successors", "headers") else kind_mentioned(header, "headers")


def arrow_links(text: str, lists: IdLists, findings: Findings) -> list[Link] | None:
    """From a Graphviz graph, or rows such as "a -> b, c -> d". None if the text is neither."""
    if is_graphviz(text):
        return _graphviz_links(text, lists, findings)
    rows = [(n, re.sub(r"^\s*#.*|//.*", "", row).strip()) for n, row in enumerate(text.splitlines(), start=1)]
    if sum(bool(_ARROW.search(row)) for _, row in rows) * 2 < max(1, sum(bool(row) for _, row in rows) - 1):
        return None
    links: list[Link] = []
    for number, row in rows:
        for chain in row.split(";") if len(_ARROW.findall(row)) > 1 else [row]:
            pieces = _ARROW.split(re.sub(r"\[\w+ ?=[^\[\]]*\]", "", chain))
            is_heading = not links and not any(map(lists.find, re.findall(r"[\w.]+", chain)))
            if (is_heading and not re.search(r"\d.*>|>.*\d", chain)) or (len(pieces) == 1 and lists.find(chain)):
                continue
            if len(pieces) == 1 and simplified(chain):
                findings.faults.append(f'row {number}: expected an arrow between two tasks, found "{chain[:40]}"')
                continue
            ends = [read_list(lists, end.strip(" \t;"), "", f"row {number}", "links", findings) for end in pieces[::2]]
            for arrow, (left, right) in zip(pieces[1::2], pairwise(ends), strict=True):
                _add(links, *((right, left) if arrow[0] in "<←" else (left, right)))
    return links if links or findings.faults else None


def _graphviz_links(text: str, lists: IdLists, findings: Findings) -> list[Link]:
    def task_at(row: int, node: str) -> str | None:
        label = labels.get(node, "")
        task = lists.find(node) or lists.find(label) or lists.find(re.split(r"\\n|[\s:(]", label)[0])
        if task is None and not is_word(node, "none"):  # Drawings often have a "start" and an "end".
            findings.strays.setdefault(node, f"row {row}")
            return node
        return task

    arrows, labels = read_graphviz(text)
    pairs = [(task_at(row, tail), task_at(row, head)) for row, tail, head in arrows]
    return [(first, second) for first, second in pairs if first and second]


def _add(links: list[Link], earlier: list[str], later: list[str]) -> None:
    if len(links) + len(earlier) * len(later) > MAX_LINKS:
        raise InputError(f"has more than the limit of {MAX_LINKS:,} links")
    links += product(earlier, later)


def listed_links(sheet: Sheet, ids: list[str], lists: IdLists, findings: Findings) -> list[Link] | None:
    """None if no row names a task."""
    rows = {r: _cut(cells, lists) for r, cells in enumerate(sheet.rows) if any(cell != "" for cell in cells)}
    rows = {r: cells for r, cells in rows.items() if _texts(cells) != ["-1", "-1"]}
    start = next((r for r, cells in rows.items() if _is_body(cells, lists)), None)
    if start is None:
        return None
    headers = next(([*map(text_of, rows[r])] for r in reversed(rows) if r < start), [])
    body = [(sheet.place(r), cells) for r, cells in rows.items() if r >= start]
    if _texts(body[0][1]) in ([str(len(ids))], [str(len(body) - 1)], [str(len(ids)), str(len(body) - 1)]):
        findings.notes.append(f"The count in {body.pop(0)[0]} was skipped.")
    for row, why in sheet.doubtful_rows.items():
        findings.notes.append(f"The links in {sheet.place(row)} were read, though it is {why}.")
    if columns := _headed_columns(headers, body, lists):
        report_broken(sheet, range(start, len(sheet.rows)), {c for pair in columns for c in pair}, findings)
        links: list[Link] = []
        for (place, cells), pair in product(body, columns):
            ends = [cells[column] if column < len(cells) else "" for column in pair]
            _add(links, *(read_list(lists, end, "", place, "links", findings) for end in ends))
        return links
    if any(kind_mentioned(header, "headers") == "time" for header in headers):
        return None
    report_broken(sheet, range(start, len(sheet.rows)), range(sheet.width), findings)
    return _unheaded_links(body, ids, lists, findings)


def _texts(cells: list[Cell]) -> list[str]:
    return [text_of(cell) for cell in cells if cell != ""]


def _cut(cells: list[Cell], lists: IdLists) -> list[Cell]:
    """Parts the first cell where it holds more than the task, as in "3: 1", "(1, 2)" or "1 2"."""
    first, alone = text_of(cells[0]), len(_texts(cells)) == 1
    if not isinstance(cells[0], str) or lists.find(first) or not (alone or ":" in first or first.startswith("(")):
        return cells
    if re.fullmatch(r"-1\W+-1", first):
        return ["-1", "-1"]
    return [*_AFTER_TASK.split(first.strip("()[] "), maxsplit=1), *([] if alone else cells[1:])]


def _is_body(cells: list[Cell], lists: IdLists) -> bool:
    texts = _texts(cells)
    if any(end_of_link(text) is not None and not lists.find(text) for text in texts[:2] if " " not in text):
        return False
    return any(map(lists.find, texts)) or all(text.isdecimal() for text in texts)


def _headed_columns(headers: list[str], body: list[_Entry], lists: IdLists) -> list[tuple[int, int]]:
    """Pairs of columns, the earlier tasks' first. Empty if the headers do not say which is which."""
    width = max((len(cells) for _, cells in body), default=0)
    # A list may run on into cells with no header.
    last = max((column for column, header in enumerate(headers) if header), default=0)
    headers = headers[: last + 1] + headers[last : last + 1] * (width - last - 1)
    ends = [end_of_link(header) for header in headers]
    earlier, later = ([column for column, end in enumerate(ends) if end == side] for side in (0, 1))
    own = [
        column
        for column, end in enumerate(ends)
        if end is None
        and (kind_mentioned(headers[column], "headers") in ("id", "task", "name") or not (earlier and later))
        and sum(bool(lists.find(text)) for _, cells in body for text in _texts(cells[column : column + 1])) * 2
        > len(body)
    ]
    is_numbering = bool(own and earlier and later) and not _list_kind(headers[earlier[0]])
    if earlier and later and (not own or is_numbering or _are_pairs(body, earlier[0], later[0])):
        return list(product(earlier, later))
    # Beside a column of tasks, "After" lists what the task comes after.
    task = max(own, key=lambda column: kind_mentioned(headers[column], "headers") == "task", default=None)
    kinds = {column: _list_kind(headers[column]) for column in earlier + later}
    return [
        (column, task) if kind == "predecessors" else (task, column)
        for column, kind in kinds.items()
        if task is not None and kind in ("predecessors", "successors")
    ]


def _are_pairs(body: list[_Entry], earlier: int, later: int) -> bool:
    """Whether every row names a task in both columns. In a list of tasks, the first would have no predecessor."""
    return all(any(map(_names_something, cells[c : c + 1])) for _, cells in body for c in (earlier, later))


def _names_something(cell: Cell) -> bool:
    return bool(simplified(text_of(cell))) and not is_word(text_of(cell), "none")


def _unheaded_links(body: list[_Entry], ids: list[str], lists: IdLists, findings: Findings) -> list[Link]:
    """The order of the task table tells whether a row's first task comes before the others or after them."""
    links: list[Link] = []
    are_pairs = True
    for place, cells in body:
        first, *others = [read_list(lists, cell, "", place, "links", findings) for cell in cells if cell != ""] or [[]]
        rest = [task for tasks in others for task in tasks]
        are_pairs &= len(rest) == 1
        _add(links, first, rest)
    order = {task: number for number, task in enumerate(ids)}
    backward = [order[first] > order[second] for first, second in links if first in order and second in order]
    if any(backward) and not all(backward) and not are_pairs and not findings.faults:
        raise InputError('does not say which tasks come first; add a header such as "Task, Predecessors"')
    turned = bool(backward) and all(backward)
    findings.notes.append(f"The first task of each row was taken to come {'after' if turned else 'before'} the rest.")
    return [(second, first) for first, second in links] if turned else links

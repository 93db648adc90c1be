"""Finds the precedence: in columns of the table, in a matrix, on a sheet of its own, or in a second file."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from planner.files.disk import read_bytes
from planner.files.tables.findings import Findings
from planner.files.tables.grid import Cell, Sheet, text_of
from planner.files.tables.guessing.columns import header_kind
from planner.files.tables.linking.link_lists import (
    Link,
    arrow_links,
    end_of_link,
    listed_links,
    read_list,
    report_broken,
)
from planner.files.tables.lists import IdLists
from planner.files.tables.rows import Row
from planner.files.tables.sheets.encodings import decode
from planner.files.tables.sheets.text import split_text
from planner.files.tables.sheets.workbooks import is_workbook, read_workbook
from planner.files.tables.words import is_word, mentions
from planner.model.errors import InputError, listing

__all__ = ["Link", "links_from_file", "links_of"]
_PAIR = re.compile(r"\s*(?:-+>|→|=>|[;,>]|\s)\s*")


def links_of(rows: Sequence[Row], sheets: Sequence[Sheet], findings: Findings) -> list[Link] | None:
    """None if the source says nothing about precedence."""
    guess = rows[0].guess
    ids = list(dict.fromkeys(row.id for row in rows))
    lists = IdLists(ids)
    if any(row.guess.columns("predecessors", "successors") for row in rows):
        return list(_from_columns(rows, lists, findings))
    for sheet in (sheet for sheet in sheets if not sheet.hidden):
        found = _from_matrix(sheet, ids, lists, findings)
        if found is None and sheet.name != guess.sheet.name:
            found = _from_pairs(sheet, IdLists(ids, with_strays=True), findings)
        if found is not None:
            return found
    return None


def links_from_file(path: Path, ids: Sequence[str], findings: Findings) -> list[Link]:
    """Every fault and note names the file. Nothing is raised: a file that cannot be read is a fault too."""
    own, links = Findings(), None
    try:
        links = _from_data(read_bytes(path), list(dict.fromkeys(ids)), own)
        if links is None or (own.strays and set(ids).isdisjoint(task for link in links for task in link)):
            own.strays.clear()
            own.faults.append('holds no links between these tasks; expected pairs such as "1, 2", a matrix or arrows')
    except InputError as error:
        own.faults.append(str(error))
    findings.faults += [f"file {path.name}: {fault}" for fault in own.faults]
    findings.strays |= {task: f"{path.name}, {place}" for task, place in own.strays.items()}
    findings.notes += [f"{path.name}: {note}" for note in own.notes]
    return list(dict.fromkeys(links or []))


def _from_data(data: bytes, ids: list[str], findings: Findings) -> list[Link] | None:
    lists = IdLists(ids, with_strays=True)
    if is_workbook(data):
        sheets = [sheet for sheet in read_workbook(data) if not sheet.hidden]
    else:
        text = decode(data, None, findings.notes)
        if (links := arrow_links(text, lists, findings)) is not None:
            return links
        text = re.sub(r"(?m)^[ \t]*(?://|#(?: [^\W\d]|#)).*", "", text)
        # Between spaces, the empty corner of a matrix would be lost.
        corner = len(ids) > 2 and [*map(lists.find, text.partition("\n")[0].split())] == ids
        sheets = [split_text(re.sub(" +", " ", f"task {text}"), " ") if corner else split_text(text)]
    readings = []
    for sheet in sheets:
        own = Findings()
        links = _from_matrix(sheet, ids, lists, own)
        if links is None:
            links = _from_bare_matrix(sheet, ids, own)
        if links is None:
            links = listed_links(sheet, ids, lists, own)
        if links is not None:
            readings.append((sheet, links, own))
    if not readings:
        return None
    # A workbook may hold the task table as well, whose times could pass for ids.
    named = [reading for reading in readings if _names_links(reading[0].name)]
    sound = [reading for reading in named or readings if not (reading[2].faults or reading[2].strays)]
    if len({frozenset(links) for _, links, _ in sound if links}) > 1:
        raise InputError(f"sheets {listing(sheet.name for sheet, _, _ in sound)} could each be the links; keep one")
    _, links, own = max(sound or named or readings, key=lambda reading: len(reading[1]))
    findings.faults += own.faults
    findings.strays |= own.strays
    findings.notes += own.notes
    return links


def _names_links(text: str) -> bool:
    return header_kind(text) in ("predecessors", "successors") or mentions(text, "links")


def _from_bare_matrix(sheet: Sheet, ids: list[str], findings: Findings) -> list[Link] | None:
    """Noughts and ones with no labels, in the order of the task table."""
    rows = [r for r, cells in enumerate(sheet.rows) if sum(text_of(cell) in ("0", "1") for cell in cells) == len(ids)]
    if len(rows) != len(ids) or len(ids) < 3:
        return None
    columns = [column for column, cell in enumerate(sheet.rows[rows[0]]) if text_of(cell) in ("0", "1")]
    return _marks(sheet, dict(zip(rows, ids, strict=True)), dict(zip(columns, ids, strict=True)), ids, findings)


def _from_columns(rows: Sequence[Row], lists: IdLists, findings: Findings) -> Iterator[Link]:
    for row in rows:
        for column in row.guess.columns("predecessors", "successors"):
            role, known = row.guess.roles[column], len(findings.faults)
            tasks = read_list(lists, row.cell(column), row.id, row.place, role, findings)
            if len(findings.faults) > known:
                row.refuse(findings, column, findings.faults.pop().removeprefix(f"{row.place}: "))
            yield from ((task, row.id) if role == "predecessors" else (row.id, task) for task in tasks)


def _from_matrix(sheet: Sheet, ids: list[str], lists: IdLists, findings: Findings) -> list[Link] | None:
    """A row that lists every task, above rows that each begin with one."""
    for top, cells in enumerate(sheet.rows[:200] if sheet.width > len(ids) > 1 else ()):
        across = {column: task for column, cell in enumerate(cells) if (task := lists.find(text_of(cell)))}
        if sorted(across.values()) != sorted(ids):
            continue
        for label in range(min(across)):
            down = {
                r: task for r in range(top + 1, len(sheet.rows)) if (task := lists.find(text_of(sheet.rows[r][label])))
            }
            if sorted(down.values()) == sorted(ids):
                return _marks(sheet, down, across, ids, findings)
    return None


def _marks(
    sheet: Sheet, down: dict[int, str], across: dict[int, str], ids: list[str], findings: Findings
) -> list[Link]:
    links = []
    report_broken(sheet, down, across, findings)
    for r, first in down.items():
        for column, second in across.items():
            mark = text_of(sheet.rows[r][column])
            if first == second or mark in ("", "-", "–", "—", ".") or is_word(mark, "no"):
                continue
            if mark in "✓✔●•×○〇" or (is_word(mark, "yes") and not mark.startswith("-")):
                links.append((first, second))
            else:
                findings.faults.append(
                    f'{sheet.place(r)}: the precedence matrix has "{mark}"; expected 1, x or nothing'
                )
    order = {task: number for number, task in enumerate(ids)}
    by_column = bool(links) and all(order[first] > order[second] for first, second in links)
    first, second = ("column", "row") if by_column else ("row", "column")
    findings.notes.append(f"Precedence was read from a matrix, with the {first}'s task before the {second}'s.")
    return [(b, a) for a, b in links] if by_column else links


def _starts_pairs(cells: list[Cell], lists: IdLists) -> bool:
    """The first pair may begin with a task that the table lacks."""
    first, *others = map(text_of, cells)
    head, *rest = _PAIR.split(first)
    is_code = bool(re.search(r"\d", head))
    return any(map(lists.find, [first, head, *others[:1], *rest[:1] * is_code])) or first.isdecimal()


def _from_pairs(sheet: Sheet, lists: IdLists, findings: Findings) -> list[Link] | None:
    rows = [
        (r, [cell for cell in cells if cell != ""])
        for r, cells in enumerate(sheet.rows)
        if any(cell != "" for cell in cells)
    ]
    start = next((n for n, (_, cells) in enumerate(rows[:20]) if _starts_pairs(cells, lists)), None)
    if start is None:
        return None
    headers = [text_of(cell) for cell in rows[start - 1][1]] if start else []
    sides = [end_of_link(header) for header in headers]
    announced = any(map(_names_links, (sheet.name, *headers)))
    if not (announced or sides[:2] in ([0, 1], [1, 0])):
        return None
    if len(headers) > 2 and not (None not in sides[:2] or sides[1] is not None):
        return None
    backwards = len(sides) > 1 and (sides[0] == 1 or sides[1] == 0)
    links = []
    used = {column for r, _ in rows[max(0, start - 1) :] for column, cell in enumerate(sheet.rows[r]) if cell != ""}
    report_broken(sheet, range(rows[start][0], len(sheet.rows)), sorted(used)[:2], findings)
    for r, cells in rows[start:]:
        one_cell = len(cells) == 1 and len(headers) < 2
        pair: list[Cell] = list(_PAIR.split(text_of(cells[0]).strip("()[] "))) if one_cell else [*cells, ""][:2]
        if len(pair) != 2 or (len(cells) > max(2, len(headers))):
            findings.faults.append(f"{sheet.place(r)}: expected two tasks, one before the other")
            continue
        left, right = (read_list(lists, cell, "", sheet.place(r), "precedence", findings) for cell in pair)
        links += [(b, a) if backwards else (a, b) for a in left for b in right]
    findings.notes.append(
        f"Precedence was read from sheet {sheet.name}, with the {'second' if backwards else 'first'} task of "
        "each row coming first."
    )
    return links

"""Gathers the links of a line from wherever they are given, and passes them through rows that are not tasks."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product

from planner.files.tables.findings import Findings
from planner.files.tables.grid import Sheet
from planner.files.tables.linking.sources import Link, links_from_file, links_of
from planner.files.tables.options import TableOptions
from planner.files.tables.questions import ORDER, about_strays
from planner.files.tables.rows import Row
from planner.model.errors import listing


def links_between(
    rows: Sequence[Row],
    stand_ins: Mapping[Row, list[Row]],
    sheets: Sequence[Sheet],
    options: TableOptions,
    findings: Findings,
) -> list[Link]:
    ids = dict.fromkeys(row.id for row in rows)
    stand_ins = {row: tasks for row, tasks in stand_ins.items() if row.id and row.id not in ids}
    every = sorted([*rows, *stand_ins], key=lambda row: row.index) if stand_ins else rows
    links = links_of(every, [] if options.links else sheets, findings)
    if options.links:
        from_file = links_from_file(options.links, list(dict.fromkeys(row.id for row in every)), findings)
        links = [*(links or ()), *from_file]
    elif options.is_update and links is None and options.order != "sequence":
        findings.links_kept = True
        findings.notes.append("The table gives no precedence, so the project's links are kept.")
        return []
    elif options.order and not links:
        how = "a fixed sequence" if options.order == "sequence" else "free of any order"
        findings.notes.append(f"The rows were taken as {how}.")
        return _in_sequence(rows) if options.order == "sequence" else []
    if links is None and len(ids) > 1:
        findings.ask(ORDER)
    elif not links and len(ids) > 1:
        findings.notes.append("No task has a predecessor, so they may be done in any order.")
    if findings.strays and options.stray_links is None:
        findings.ask(about_strays(findings.strays))
    elif findings.strays:
        names = listing(findings.strays)
        findings.notes.append(
            f"Links to {names}, which the table lacks, were left out. The order through them is kept."
        )
        for stray in findings.strays:
            links = _without(stray, [], links or [])
    findings.strays.clear()
    for row, tasks in stand_ins.items():
        links = _without(row.id, [task.id for task in tasks], links or [])
    return [(first, second) for first, second in links or () if first in ids and second in ids]


def _in_sequence(rows: Sequence[Row]) -> list[Link]:
    """Each model's tasks in the order of its own rows."""
    by_model: dict[str, dict[str, None]] = {}
    for row in rows:
        by_model.setdefault(row.model, {})[row.id] = None
    return [link for ids in by_model.values() for link in pairwise(ids)]


def _without(gone: str, tasks: list[str], links: list[Link]) -> list[Link]:
    """A summary's links hold for each of its tasks. What came before a withdrawn task still precedes what follows."""
    before = [first for first, second in links if second == gone != first]
    after = [second for first, second in links if first == gone != second]
    if not (before or after):
        return links
    kept = [link for link in links if gone not in link]
    if not tasks:
        return list(dict.fromkeys([*kept, *product(before, after)]))
    return kept + [(a, task) for a in before for task in tasks] + [(task, b) for b in after for task in tasks]

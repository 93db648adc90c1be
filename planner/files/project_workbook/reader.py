"""From our own workbook, edited or not, to its project."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import msgspec

from planner.files.project_file import require_known_format
from planner.files.project_workbook.entries import ORDER_COLUMN, SCENARIO_COLUMN, Entry, entries_of
from planner.files.project_workbook.first_release import is_first_release, upgraded
from planner.files.project_workbook.schema import (
    FORMAT_HEADER,
    LINES,
    MODELS,
    OUR_TITLES,
    PROJECT,
    STATION_SETUP,
    TABLES,
    TASKS,
    Column,
    Table,
)
from planner.files.schema_faults import explain
from planner.files.tables.findings import Findings
from planner.files.tables.grid import Sheet, text_of
from planner.model.errors import InputError, agreeing, listing
from planner.model.precedence import find_loop, spell_loop
from planner.model.project import Project, Task
from planner.model.validation import validate

Record = dict[str, Any]
"""An object of the project file."""


def holds_project(sheets: Sequence[Sheet]) -> bool:
    """Its Lines sheet or its Format cell will do, so that one that has lost either is not taken for a task table."""
    lines = {column.header for column in LINES.columns[:5]}
    has_lines = any(sheet.name == LINES.title and sheet.rows and lines <= set(sheet.rows[0]) for sheet in sheets)
    return has_lines or _format_of(sheets) is not None or is_first_release(sheets)


def _format_of(sheets: Sequence[Sheet]) -> str | None:
    rows = (row for sheet in sheets if sheet.name == PROJECT.title and sheet.width > 1 for row in sheet.rows)
    formats = (text_of(row[1]) for row in rows if row[0] == FORMAT_HEADER)
    return next((found for found in formats if found.startswith("line-planner/")), None)


def read_whole(sheets: Sequence[Sheet], notes: list[str]) -> Project:
    if found := _format_of(sheets):
        require_known_format(found)
    elif is_first_release(sheets):
        sheets = upgraded(sheets, notes)
    if others := [sheet.name for sheet in sheets if sheet.rows and sheet.name.casefold() not in OUR_TITLES]:
        notes.append(f"{agreeing('Sheet', others, 'was', 'were')} not read.")
    findings = Findings(notes)
    parts = _entries_by_scenario(sheets, findings)
    findings.raise_faults()
    documents = {name: _Builder(entries, findings).project() for name, entries in parts.items()}
    findings.raise_faults()
    document = documents.pop("")
    document["scenarios"] = [{"name": name, "project": own} for name, own in documents.items()]
    try:
        project = validate(msgspec.convert(document, Project))
    except msgspec.ValidationError as error:
        raise InputError(explain(error, document)) from None
    _note_stale_balance(project, notes)
    return project


def _entries_by_scenario(sheets: Sequence[Sheet], findings: Findings) -> dict[str, dict[Table, list[Entry]]]:
    """The project itself has an empty name."""
    by_title = {sheet.name.casefold(): sheet for sheet in sheets}
    parts: dict[str, dict[Table, list[Entry]]] = {"": {}}
    for table in TABLES:
        if sheet := by_title.get(table.title.casefold()):
            parts[""][table] = list(entries_of(sheet, table, findings, of_scenarios=False))
        elif table.essential:
            findings.faults.append(f"sheet {table.title} is missing")
        sheet = by_title.get(table.scenario_title.casefold())
        for entry in entries_of(sheet, table, findings, of_scenarios=True) if sheet else ():
            name = entry.values.pop(SCENARIO_COLUMN, "")
            if not name or (table is not PROJECT and name not in parts):
                findings.faults.append(entry.fault(SCENARIO_COLUMN, f"name one from sheet {PROJECT.scenario_title}"))
            elif table.single and table in parts.get(name, {}):
                findings.faults.append(entry.fault(SCENARIO_COLUMN, f"{name} is there twice"))
            else:
                parts.setdefault(name, {}).setdefault(table, []).append(entry)
    return parts


def _holder(record: Record, path: str) -> tuple[Record, str]:
    """The inner record that holds the path's last field, made if need be, and the name of that field."""
    *outer, name = path.split(".")
    for step in outer:
        record = record.setdefault(step, {})
    return record, name


def _record(values: dict[Column, Any]) -> Record:
    record: Record = {}
    for column, value in values.items():
        holder, name = _holder(record, column.path)
        holder[name] = value
    return record


def _in_order(entries: list[Entry]) -> list[Entry]:
    """A row with no number stays after the row above it."""
    numbers, last = {}, Decimal(0)
    for entry in entries:
        last = numbers[entry] = entry.values.pop(ORDER_COLUMN, last)
    return sorted(entries, key=numbers.__getitem__)


class _Builder:
    """Puts the entries of one project or scenario together, and finds the faults that lie between cells."""

    def __init__(self, entries: dict[Table, list[Entry]], findings: Findings) -> None:
        self._entries = entries
        self._refuse = findings.faults.append
        self._document: Record = {}
        self._records: dict[tuple[Table, str], dict[str, Record]] = {}
        """By table and owner's id, the records by their id."""
        self._groups: dict[tuple[Table, str], list[Entry]] = {}

    def project(self) -> Record:
        for table in TABLES:
            for owner, entries in self._by_owner(table).items():
                self._groups[table, owner] = entries
                self._add(table, owner, entries)
        for (table, owner), entries in self._groups.items():
            for entry in entries:
                self._check_names(entry, owner)
            self._check_list(table, owner, entries)
        for line in (*self._document.setdefault(LINES.path, []), *self._document.get("previous_lines", ())):
            line.setdefault(TASKS.path, [])
        for table in (table for table in TABLES if table.single and not self._entries.get(table)):
            if not table.path or table.path in self._document:
                needed = listing(column.header for column in table.columns if column.required)
                self._refuse(f"sheet {table.title}: {needed} must be filled in")
        for balance in ("balance", "previous_balance"):
            if "assignments" not in self._document.get(balance, {}):
                self._document.pop(balance, None)
        return self._document

    def _by_owner(self, table: Table) -> dict[str, list[Entry]]:
        groups: dict[str, list[Entry]] = {}
        for entry in _in_order(self._entries.get(table, [])):
            owner = ""
            if table.owner and (column := table.owner.id_column):
                known = self._records.get((table.owner, ""), {})
                owner = entry.values.pop(column, next(iter(known)) if len(known) == 1 else "")
                if owner not in known:
                    cause = f"{owner} is not on sheet {table.owner.title}" if owner else "must be filled in"
                    self._refuse(entry.fault(column, cause))
                    continue
            if self._is_complete(table, entry):
                groups.setdefault(owner, []).append(entry)
        return groups

    def _is_complete(self, table: Table, entry: Entry) -> bool:
        begun = {"", *(column.path.rpartition(".")[0] for column in entry.values)}
        missing = [
            c for c in table.columns if c.required and c not in entry.values and c.path.rpartition(".")[0] in begun
        ]
        for column in missing:
            self._refuse(entry.fault(column, "must be filled in"))
        return table.id_column not in missing

    def _add(self, table: Table, owner: str, entries: list[Entry]) -> None:
        holder, name = _holder(self._records[table.owner, ""][owner] if table.owner else self._document, table.path)
        if table.single:
            (holder.setdefault(name, {}) if name else holder).update(_record(entries[0].values))
        elif id_column := table.id_column:
            by_id: dict[str, list[Entry]] = {}
            for entry in entries:
                by_id.setdefault(entry.values[id_column], []).append(entry)
            records = {key: self._merged(table, id_column, rows) for key, rows in by_id.items()}
            self._records[table, owner], holder[name] = records, list(records.values())
        elif table.columns[0].path:
            holder[name] = [_record(entry.values) for entry in entries]
        else:
            holder[name] = [entry.values.get(table.columns[0], []) for entry in entries]

    def _merged(self, table: Table, id_column: Column, rows: list[Entry]) -> Record:
        """Only a task may have several rows: one for each alternative, and alike or blank in all else."""
        if not table.has_ways:
            for row in rows[1:]:
                self._refuse(row.fault(id_column, f"the id is already used in {rows[0].place(id_column)}"))
            return _record(rows[0].values)
        common = {row: _record({c: v for c, v in row.values.items() if not c.of_way}) for row in rows}
        ways = [_record({c: v for c, v in row.values.items() if c.of_way}) for row in rows]
        needs = [(way.get("equipment"), way.get("assistant", False)) for way in ways]
        fullest = max(rows, key=lambda row: len(common[row]))
        for row, need in zip(rows, needs, strict=True):
            if (first := rows[needs.index(need)]) is not row:
                cause = f"the id is already used in {first.place(id_column)}, with the same equipment and assistant"
                self._refuse(row.fault(id_column, cause))
            elif len(common[row]) > 1:
                for column in table.columns:
                    if not column.of_way and row.values.get(column) != fullest.values.get(column):
                        self._refuse(row.fault(column, f"differs from {fullest.place(column)}, of the same task"))
        return common[fullest] | ({"time": ways[0].get("time")} if needs == [(None, False)] else {"alternatives": ways})

    def _check_names(self, entry: Entry, owner: str) -> None:
        for column, value in entry.values.items():
            if column.for_each and isinstance(value, dict):
                for key in self._unknown(list(value), column.for_each, owner):
                    self._refuse(entry.fault(column, f"{key} is not on sheet {column.for_each}", key))
            elif column.refers_to:
                names = value if isinstance(value, list) else [value]
                if unknown := self._unknown(names, column.refers_to, owner):
                    where = f"sheet {column.refers_to}" + f" for line {owner}" * (column.refers_to == TASKS.title)
                    self._refuse(entry.fault(column, f"{listing(unknown)} cannot be found on {where}"))
                if not column.path and (twice := [name for name, count in Counter(names).items() if count > 1]):
                    self._refuse(entry.fault(column, f"{twice[0]} is there twice"))

    def _unknown(self, names: list[str], title: str, owner: str) -> list[str]:
        table = next(table for table in TABLES if table.title == title)
        known = self._records.get((table, owner if table.owner else ""), {})
        return [] if table.admits_all_if_empty and not known else [name for name in names if name not in known]

    def _check_list(self, table: Table, owner: str, entries: list[Entry]) -> None:
        """`validate` would find these too, but could not name a cell."""
        records, columns = self._records.get((table, owner), {}), {column.path: column for column in table.columns}
        if table.path == MODELS.path and not any(model.get("share", 1) for model in records.values()):
            self._refuse(entries[0].fault(columns["share"], "every model's share is 0"))
        if STATION_SETUP.columns == table.columns:
            for column in (columns["station"], columns["name"]):
                first: dict[object, Entry] = {}
                for entry in (entry for entry in entries if column in entry.values):
                    if (other := first.setdefault(entry.values[column], entry)) is not entry:
                        self._refuse(entry.fault(column, f"it is already used in {other.place(column)}"))
        if table.has_ways:
            links = {key: [p for p in task.get("predecessors", ()) if p in records] for key, task in records.items()}
            if loop := find_loop([Task(key, predecessors=tuple(before)) for key, before in links.items()]):
                entry = next(entry for entry in entries if entry.values[columns["id"]] == loop[0])
                self._refuse(entry.fault(columns["predecessors"], f"they form a loop: {spell_loop(loop)}"))


def _note_stale_balance(project: Project, notes: list[str]) -> None:
    if project.balance:
        tasks, placed = dict(project.tasks()), dict.fromkeys(each.key for each in project.balance.assignments)
        if new := [project.describe(key) for key in tasks if key not in placed]:
            notes.append(f"The stored balance does not place {listing(new)}.")
        if gone := [project.describe(key) for key in placed if key not in tasks]:
            notes.append(f"The stored balance places {listing(gone)}, which sheet {TASKS.title} does not list.")

"""Tables and progress in the terminal."""

import json
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from planner.model.datasheets import Datasheet, cell_text


def print_table(sheet: Datasheet) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for column, header in enumerate(sheet.headers):
        numeric = not any(isinstance(row[column], str) for row in sheet.rows)
        table.add_column(Text(header), justify="right" if numeric else "left", overflow="fold")
    for row in sheet.rows:
        table.add_row(*(Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", cell_text(value))) for value in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def print_json(value: object) -> None:
    print(json.dumps(value))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    console = Console(stderr=True)
    columns = TextColumn(title), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(title, total=None)
        yield lambda done, total: progress.update(task, completed=done, total=total)

"""Tables and progress in the terminal."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from planner.sheets.datasheet import Datasheet, cell_text

_MOST_WRAPPED_ROWS = 200
"""rich takes a few milliseconds for each row, so a longer table is printed plainly."""
_WIDEST_PLAIN_COLUMN = 80


def print_table(sheet: Datasheet) -> None:
    _print_rows(sheet)
    if sheet.footnote:
        print(f"\n{_printable(sheet.footnote)}")


def _print_rows(sheet: Datasheet) -> None:
    numeric = [not any(isinstance(row[column], str) for row in sheet.rows) for column in range(len(sheet.headers))]
    headers = [_printable(header) for header in sheet.headers]
    rows = [[_printable(cell_text(value)) for value in row] for row in sheet.rows]
    if len(rows) > _MOST_WRAPPED_ROWS:
        print("\n".join(_plain_lines([headers, *rows], numeric)))
        return
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for header, is_number in zip(headers, numeric, strict=True):
        table.add_column(Text(header), justify="right" if is_number else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def _plain_lines(rows: Sequence[Sequence[str]], numeric: list[bool]) -> Iterator[str]:
    widths = [min(_WIDEST_PLAIN_COLUMN, max(map(cell_len, column))) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = []
        for text, width, is_number in zip(row, widths, numeric, strict=True):
            padding = " " * (width - cell_len(text))
            cells.append(padding + text if is_number else text + padding)
        yield "   ".join(cells).rstrip()


def print_json(value: object) -> None:
    print(json.dumps(value))


def print_study(sheet: Datasheet, results: Sequence[Mapping[str, object]], *, as_json: bool) -> int:
    """Returns the exit status."""
    if as_json:
        print_json(results)
    else:
        print_table(sheet)
    return 0 if any(result["balance"] for result in results) else 1


@contextmanager
def progress_bar(title: str, count: str = "{}/{}") -> Iterator[Callable[[int, int], None]]:
    console = Console(stderr=True)
    columns = TextColumn(title), BarColumn(), TextColumn("{task.fields[count]}"), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(title, total=None, count="")
        yield lambda done, total: progress.update(task, completed=done, total=total, count=count.format(done, total))

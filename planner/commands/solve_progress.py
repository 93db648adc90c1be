"""What the terminal shows while a solve takes its time."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from planner.solver.control.run import Settings
from planner.solver.control.time_limits import FIRST_START_SECONDS
from planner.solver.result import Result

_QUIET_SECONDS = 2.0
_TICK = 0.2


@contextmanager
def solve_progress(settings: Settings) -> Iterator[Callable[[Result], None]]:
    """Gives the solve's `on_progress`. A quick solve shows nothing, and a log gets at most one line."""
    console, over, began, latest = Console(stderr=True), threading.Event(), time.monotonic(), Result()
    first_start = settings.is_first_start
    most = max(settings.time_limit, FIRST_START_SECONDS * first_start)

    def note(result: Result) -> None:
        nonlocal latest
        latest = result

    def show() -> None:
        if over.wait(_QUIET_SECONDS):
            return
        if not console.is_terminal:
            if first_start:
                print("First start: compiling the fast search, which takes about a minute.", file=sys.stderr)
            return
        title = "First start: compiling" if first_start else "Searching"
        columns = TextColumn(title), BarColumn(20), TextColumn("{task.description}", markup=False)
        with Progress(*columns, console=console, transient=True, auto_refresh=False, redirect_stdout=False) as bar:
            task = bar.add_task("", total=None if settings.effort else most)
            while not over.is_set():
                best = latest.verdict if latest.evaluation else "no valid balance yet"
                bar.update(task, completed=time.monotonic() - began, description=best, refresh=True)
                over.wait(_TICK)

    thread = threading.Thread(target=show, name="progress")
    thread.start()
    try:
        yield note
    finally:
        over.set()
        thread.join()

"""Sweeps and comparisons."""

import html
import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Unpack

from planner.library.arguments import FLAG, Number, checked, listener, wrong
from planner.library.long_tasks import as_keyword, refuse_long_tasks
from planner.library.overrides import Overrides, with_overrides
from planner.library.results import Result, Row, project_in
from planner.library.solving import settings_for
from planner.model.errors import InputError, counted
from planner.model.numbers import number_fault, plain
from planner.model.project import Project
from planner.sheets.datasheet import Datasheet, cell_text
from planner.solver.control.run import Settings
from planner.study.compare import compare_layouts
from planner.study.datasheets import comparison_sheet, sweep_sheet, trial_sheet
from planner.study.sweep import Range, Sweep
from planner.study.trials import compare_methods

Progress = Callable[[int, int], None]
_RANGE = "(first, last, step) as a tuple, or a list of evenly spaced cycle times"


class Table:
    """The outcome of a study. A notebook shows it as a table."""

    def __init__(self, sheet: Datasheet, results: list[Row]) -> None:
        self._sheet, self._results = sheet, results

    @property
    def rows(self) -> list[Row]:
        """What the command prints, by its headers."""
        values = ([plain(cell) if isinstance(cell, Decimal) else cell for cell in row] for row in self._sheet.rows)
        return [dict(zip(self._sheet.headers, row, strict=True)) for row in values]

    def to_dict(self) -> list[Row]:
        """What `--json` prints: a whole result for each row."""
        return self._results

    def __repr__(self) -> str:
        return f"<{self._sheet.title}: {counted(len(self._sheet.rows), 'row')}>"

    def _repr_html_(self) -> str:
        def cells(tag: str, texts: Iterable[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

        body = "".join(cells("td", map(cell_text, row)) for row in self._sheet.rows)
        return f"<table>{cells('th', self._sheet.headers)}{body}</table>"


def sweep(
    project: Project | Result,
    *ranges: Iterable[Number],
    time_limit: Number = 1.0,
    seed: int = 0,
    method: str = "auto",
    effort: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    **overrides: Unpack[Overrides],
) -> Table:
    """Balance at each of a range of cycle times. Give one range for each line swept.

    A tuple is (first, last, step); a list, an array or a `range` holds the cycle times themselves, evenly spaced.
    The time limit is for each point. `on_progress` gets the steps done and their total.
    """
    settings = replace(settings_for(time_limit, seed, method, None, effort, stop), loading_is_free=True)
    axes = [_range(line, own) for line, own in enumerate(ranges)]
    return Table(*swept(with_overrides(project_in(project), overrides), axes, settings, listener(on_progress)))


def _range(line: int, given: object) -> Range:
    if isinstance(given, range) and given:
        return _stepped(line, (given[0], given[-1], given.step))
    return _stepped(line, given if isinstance(given, tuple) else _ends_and_step(given))


def _stepped(line: int, given: tuple[object, ...]) -> Range:
    kind = tuple[Decimal, Decimal, Decimal], _RANGE
    first, last, step = checked("a range", (*given, 1) if len(given) == 2 else given, kind)
    for number in (first, last, step):
        if fault := number_fault(number, positive=True):
            raise InputError(f"in the range from {first} to {last} by {step}, {number} {fault}")
    if 0 < last - first < step:
        raise InputError(f"the range from {first} to {last} is shorter than its step, {step}; give {_RANGE}")
    return Range(line, first, last, step)


def _ends_and_step(given: object) -> tuple[Decimal, Decimal, Decimal]:
    values = checked("a range", given, (list[Decimal], _RANGE))
    if not values or not all(value.is_finite() for value in values):
        raise wrong("a range", given, _RANGE)
    steps = {later - earlier for earlier, later in pairwise(sorted(values))} or {Decimal(1)}
    if len(steps) > 1:
        raise wrong("a range", given, _RANGE)
    return min(values), max(values), steps.pop()


def swept(
    project: Project, ranges: list[Range], settings: Settings, on_progress: Progress
) -> tuple[Datasheet, list[Row]]:
    study = Sweep(project, ranges)
    study.run(settings, on_progress)
    ids = [line.id for line in project.lines]
    return sweep_sheet(study), [
        study.result(point).to_dict() | {"cycle_times": dict(zip(ids, map(plain, point.cycles), strict=True))}
        for point in study.points
    ]


def compare(
    project: Project | Result,
    *,
    methods: bool = False,
    time_limit: Number = 1.0,
    seed: int = 0,
    effort: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    **overrides: Unpack[Overrides],
) -> Table:
    """The same tasks in each layout, and lines together against separately; or with `methods`, by each method."""
    settings = replace(settings_for(time_limit, seed, effort=effort, stop=stop), loading_is_free=True)
    refuse_long_tasks(asked := with_overrides(project_in(project), overrides), as_keyword)
    return Table(*compared(asked, settings, listener(on_progress), methods=checked("methods", methods, FLAG)))


def compared(
    project: Project, settings: Settings, on_progress: Progress, *, methods: bool
) -> tuple[Datasheet, list[Row]]:
    if methods:
        trials = compare_methods(project, settings, on_progress)
        return trial_sheet(trials), [{"label": own.method, **own.result.to_dict()} for own in trials if own.result]
    options = compare_layouts(project, settings, on_progress)
    return comparison_sheet(options), [option.to_dict() for option in options]

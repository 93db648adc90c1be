"""Sweeps and comparisons."""

import html
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Unpack

from planner.library.arguments import FLAG, Number, checked, listener
from planner.library.overrides import Overrides, with_overrides
from planner.library.results import Result, Row, project_in
from planner.library.solving import settings_for
from planner.model.errors import InputError
from planner.model.numbers import number_fault, plain
from planner.model.project import Project
from planner.model.readiness import require_fitting_tasks
from planner.sheets.datasheet import Datasheet, cell_text
from planner.solver.control.run import Settings
from planner.study.compare import compare_layouts
from planner.study.datasheets import comparison_sheet, sweep_sheet, trial_sheet
from planner.study.sweep import Range, Sweep
from planner.study.trials import compare_methods

Progress = Callable[[int, int], None]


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
        return f"<{self._sheet.title}: {len(self._sheet.rows)} rows>"

    def _repr_html_(self) -> str:
        def cells(tag: str, texts: Iterable[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

        body = "".join(cells("td", map(cell_text, row)) for row in self._sheet.rows)
        return f"<table>{cells('th', self._sheet.headers)}{body}</table>"


def sweep(
    project: Project | Result,
    *ranges: range | Sequence[Number],
    time_limit: Number = 1.0,
    seed: int = 0,
    method: str = "auto",
    effort: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    **overrides: Unpack[Overrides],
) -> Table:
    """Balance at each of a range of cycle times, given as (first, last, step). Give one range for each line swept.

    The time limit is for each point. `on_progress` gets the steps done and their total.
    """
    settings = replace(settings_for(time_limit, seed, method, None, effort, stop), loading_is_free=True)
    axes = [_range(line, own) for line, own in enumerate(ranges)]
    return Table(*swept(with_overrides(project_in(project), overrides), axes, settings, listener(on_progress)))


def _range(line: int, given: object) -> Range:
    numbers = (given[0], given[-1], given.step) if isinstance(given, range) and given else given
    kind = tuple[Decimal, Decimal, Decimal], "(first, last, step)"
    first, last, step = checked(
        "a range", [*numbers, 1] if isinstance(numbers, Sequence) and len(numbers) == 2 else numbers, kind
    )
    for number in (first, last, step):
        if fault := number_fault(number, positive=True):
            raise InputError(f"in the range {given}, {number} {fault}")
    return Range(line, first, last, step)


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
    require_fitting_tasks(asked := with_overrides(project_in(project), overrides))
    return Table(*compared(asked, settings, listener(on_progress), methods=checked("methods", methods, FLAG)))


def compared(
    project: Project, settings: Settings, on_progress: Progress, *, methods: bool
) -> tuple[Datasheet, list[Row]]:
    if methods:
        trials = compare_methods(project, settings, on_progress)
        return trial_sheet(trials), [{"label": own.method, **own.result.to_dict()} for own in trials if own.result]
    options = compare_layouts(project, settings, on_progress)
    return comparison_sheet(options), [option.to_dict() for option in options]

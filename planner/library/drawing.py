"""Draws with no window. Qt is loaded only now, and needs no display."""

import sys
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Literal

from planner.model.errors import InputError, listing
from planner.model.evaluation import Evaluation
from planner.sheets.wording import burden_names

if TYPE_CHECKING:
    from planner.charts.chart import Chart

ChartName = Literal["gantt", "floor", "loads", "graph"]
Paper = Literal["a4", "letter"]


@dataclass(frozen=True)
class Look:
    """The choices for what is drawn."""

    chart: ChartName = "gantt"
    burden: str | None = None
    paper: Paper = "a4"


def gantt_svg(evaluation: Evaluation) -> str:
    application()
    from planner.reports.export import svg_text

    return svg_text(chart_of(evaluation, Look()))


@cache
def application() -> object:
    """Qt has no fonts without one. It is kept, since it must outlive whatever was drawn."""
    try:
        from PySide6.QtGui import QGuiApplication
    except ImportError as error:
        raise InputError(f"Qt cannot start ({error})") from None
    return QGuiApplication.instance() or QGuiApplication(
        ["planner", *["-platform", "offscreen"] * (sys.platform == "linux")]
    )


def chart_of(evaluation: Evaluation, look: Look) -> "Chart":
    from planner.charts.bars import SIDE_BY_SIDE
    from planner.charts.floor_plan import FloorPlan
    from planner.charts.gantt import Gantt
    from planner.charts.graph import Graph
    from planner.charts.loads import LoadChart

    project = evaluation.project
    if look.burden is not None:
        if look.burden not in (names := burden_names(project)):
            raise InputError(f"the project has no burden {look.burden}; it has {listing(names) or 'none'}")
        return LoadChart(evaluation, burden=look.burden)
    if look.chart == "graph":
        return Graph(project, project.lines[0], evaluation.balance)
    if look.chart == "gantt":
        return Gantt(evaluation, SIDE_BY_SIDE)
    return LoadChart(evaluation) if look.chart == "loads" else FloorPlan(evaluation)

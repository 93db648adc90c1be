"""Workers on a chart: a tag for each at their station, and a line under the chart for those who have none."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF

from planner.charts.canvas import DASHED, SMALL, SOLID, Canvas, text_width
from planner.charts.chart import LEGEND, Marks
from planner.charts.theme import blend
from planner.sheets.roster import Stand
from planner.sheets.wording import first_few

TAG = 15
"""The height that a tag needs, in pixels."""
STACKED = 3
"""The most tags above one another in a row of the Gantt chart."""
OFF_THE_LINE = 16
_WIDEST, _PADDING, _SPACE = 150, 4, 3


@dataclass(frozen=True)
class Tag:
    stand: Stand
    box: QRectF
    """In the chart's units."""


def tag_width(stands: Iterable[Stand]) -> float:
    """Room for the longest. Beyond a limit a name ends in an ellipsis, and the station's tip has all of it."""
    widest = max((text_width(stand.text, SMALL, True) for stand in stands), default=0)
    return min(_WIDEST, widest + 2 * _PADDING + 6)


def tags_in(area: QRectF, stands: Sequence[Stand], most_down: int) -> list[Tag]:
    """They share the area, column by column."""
    if not stands:
        return []
    across = math.ceil(len(stands) / most_down)
    down = math.ceil(len(stands) / across)
    width, height = area.width() / across, area.height() / down
    return [
        Tag(stand, QRectF(area.left() + index // down * width, area.top() + index % down * height, width, height))
        for index, stand in enumerate(stands)
    ]


def paint_tag(canvas: Canvas, box: QRectF, stand: Stand, marks: Marks, *, centred: bool = False) -> None:
    """In the middle of the box. Where the room is short, the name gives way and its sign stays."""
    theme, y = canvas.theme, box.center().y()
    if box.height() < 10:
        return
    height = min(box.height() - 1, 20)
    tag = QRectF(box.left() + 1, y - height / 2, box.width() - 2, height)
    ink = theme.ink if stand.is_filled else theme.bad
    aimed_at = stand.worker is not None and stand.worker == marks.target_worker
    dragged = stand.worker is not None and stand.worker == marks.dragged_worker
    fill = blend(theme.paper, theme.accent, 0.4 if dragged else 0.12 * stand.is_filled)
    if aimed_at:
        verdict = theme.bad if marks.swap_breaks_rule else theme.good
        canvas.card(tag, blend(theme.paper, verdict, 0.25), verdict, 2.5, 3, DASHED)
    else:
        edge = theme.ink if dragged else None if stand.is_filled else theme.bad
        canvas.card(tag, fill, edge, 1, 3, SOLID if stand.is_filled else DASHED)
    room = tag.width() - 2 * _PADDING
    # The sign is written apart, so that a right-to-left name cannot turn it round or swallow it.
    sign = min(text_width(stand.sign, SMALL) + _SPACE, room - 10) if stand.sign else 0
    spare = max(0, room - sign - text_width(stand.name, SMALL, True))
    x = tag.left() + _PADDING + centred * spare / 2
    x += canvas.text(x, y, stand.name, ink, size=SMALL, bold=True, room=max(10, room - sign + 1))
    if stand.sign:
        canvas.text(x + _SPACE, y, stand.sign, ink, size=SMALL, room=max(0, sign - _SPACE + 1))


def paint_off_the_line(canvas: Canvas, groups: dict[str, list[str]]) -> None:
    """Just above the legend. Names that do not fit are counted."""
    x, y = canvas.frame.left() + 8, canvas.frame.bottom() - LEGEND - OFF_THE_LINE / 2 + 2
    for done, (reason, names) in enumerate(groups.items()):
        right = x + (canvas.frame.right() - 8 - x) / (len(groups) - done)
        x += canvas.text(x, y, f"{reason}:", size=SMALL, bold=True, room=right - x) + 5
        shorter = (first_few(names, count) for count in range(min(len(names), 60), 0, -1))
        fitting = (text for text in shorter if len(text) <= 300 and text_width(text, SMALL) <= right - x - 1)
        x += canvas.text(x, y, next(fitting, ", ".join(names)), size=SMALL, room=max(0, right - x)) + 16

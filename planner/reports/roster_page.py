"""Who stands where: a page to hang up in the morning, in the largest type that it has room for."""

import datetime
import math

from PySide6.QtCore import QRectF

from planner.charts.canvas import Canvas, text_width
from planner.charts.labels import within, wrapped
from planner.charts.theme import LIGHT
from planner.reports.contents import Contents
from planner.reports.pages import Pages
from planner.reports.roster_sheet import JOINS, MOVES, roster_sheet
from planner.reports.work_sheet import stamps
from planner.sheets.datasheet import cell_text
from planner.sheets.roster import ABSENT

_HEAD, _LEAST_ROW, _TALLEST_ROW, _LEADING = 84, 44, 190, 1.25
_LARGEST_NAME, _LARGEST_TASKS, _LEGIBLE, _SMALLEST = 48, 22, 14, 10


def write_roster(pages: Pages, contents: Contents, date: datetime.date) -> None:
    sheet = roster_sheet(contents, "\n")
    rows = [dict(zip(sheet.headers, map(cell_text, row), strict=True)) for row in sheet.rows]
    room = pages.height - _HEAD
    each = math.ceil(len(rows) / math.ceil(len(rows) / max(1, room // _LEAST_ROW)))
    height = min(_TALLEST_ROW, room / each)
    for start in range(0, len(rows), each):
        canvas = pages.whole_page()
        stamp = canvas.text(pages.width, 58, " · ".join(stamps(contents.evaluation)), LIGHT.bad, size=18, align="right")
        canvas.text(0, 22, sheet.title, size=36, bold=True)
        if len(rows) > each:
            number = f"Sheet {start // each + 1} of {math.ceil(len(rows) / each)}"
            canvas.text(pages.width, 22, number, size=18, align="right")
        canvas.text(0, 58, f"{date} · {contents.name}", LIGHT.faint, size=18, room=pages.width - stamp - 12)
        canvas.line(0, _HEAD - 2, pages.width, _HEAD - 2, LIGHT.ink, 2)
        for index, row in enumerate(rows[start : start + each]):
            box = QRectF(0, _HEAD + index * height, pages.width, height)
            canvas.boxes([box] * (index % 2), LIGHT.band)
            _paint_row(canvas, box, row)


def _paint_row(canvas: Canvas, box: QRectF, row: dict[str, str]) -> None:
    width, largest = box.width(), min(_LARGEST_NAME, int(0.42 * box.height()))
    station, worker, work = (
        QRectF(left * width + 8, box.top() + 2, share * width - 16, box.height() - 4)
        for left, share in ((0, 0.22), (0.22, 0.3), (0.52, 0.48))
    )
    place = row.get("Position") and f"Position {row['Position']}"
    turn = row.get("Turn") and f"Takes unit {row['Turn'].replace('/', ' of every ')}"
    note = ". ".join(filter(None, [row.get("Note"), turn]))
    is_news = any(word in row.get("Note", "") for word in (MOVES, JOINS, ABSENT))
    if is_news:
        canvas.boxes([QRectF(0, box.top() + 2, 4, box.height() - 4)], LIGHT.bad)
    _paint_cell(canvas, station, row.get("Station", ""), int(0.8 * largest), place or "", bold=True)
    _paint_cell(canvas, worker, row["Worker"], largest, note, bold=True, is_news=is_news)
    if equipment := row.get("Equipment"):
        work.setBottom(work.bottom() - _LEGIBLE)
        canvas.text(work.left(), work.bottom() + _LEGIBLE / 2, equipment, size=11, bold=True, room=work.width())
    _paint_tasks(canvas, work, row.get("Tasks", "").splitlines(), min(largest, _LARGEST_TASKS))


def _paint_tasks(canvas: Canvas, box: QRectF, tasks: list[str], largest: int) -> None:
    """One to a line if that is legible, and otherwise run on."""
    for size in range(min(largest, int(box.height() / (_LEADING * max(1, len(tasks))))), _LEGIBLE - 1, -1):
        if all(text_width(task, size) <= box.width() for task in tasks):
            for index, task in enumerate(tasks):
                y = box.center().y() + _LEADING * size * (index - (len(tasks) - 1) / 2)
                canvas.text(box.left(), y, task, size=size)
            return
    _paint_cell(canvas, box, ", ".join(tasks), largest, "", bold=False)


def _paint_cell(
    canvas: Canvas, box: QRectF, text: str, largest: int, remark: str, *, bold: bool, is_news: bool = False
) -> None:
    width, small = box.width(), max(_SMALLEST + 2 * is_news, min(15, int(box.height() / 6)))
    below = within(remark, width, 1 + (box.height() > 70), small, bold=is_news) if remark else []
    room = box.height() - _LEADING * small * len(below)

    def fits(size: int) -> bool:
        whole = all(text_width(word, size, bold) <= width for word in text.split())
        return whole and _LEADING * size * len(wrapped(text, width, size, bold)) <= room

    size = next(filter(fits, range(largest, _SMALLEST, -1)), _SMALLEST)
    lines = within(text, width, max(1, int(room / (_LEADING * size))), size, bold=bold)
    y = box.top() + (room - _LEADING * size * len(lines)) / 2
    for line in lines:
        canvas.text(box.left(), y + _LEADING * size / 2, line, size=size, bold=bold)
        y += _LEADING * size
    for line in below:
        ink = LIGHT.bad if is_news else LIGHT.ink
        canvas.text(box.left(), y + _LEADING * small / 2, line, ink, size=small, bold=is_news)
        y += _LEADING * small

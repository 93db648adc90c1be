"""Two small pictures of one station, for its work sheet: its cycle as a bar, and where its operator stands."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import takewhile

from PySide6.QtCore import QRectF

from planner.charts.canvas import DASHED, SMALL, TEXT, Canvas, text_width
from planner.charts.floor import Floor, abreast, bend_width, paint_belts, paint_flow, paint_person
from planner.charts.labels import copies_sign, multiple_text, signed_name
from planner.charts.theme import ON_BAR, blend, line_colour
from planner.charts.timelines import finish_in, in_own_cycles, walks_in
from planner.model.evaluation import Evaluation
from planner.model.layout import table_of
from planner.model.project import Project, TaskKey
from planner.model.schedule import Slot
from planner.model.stations import Station
from planner.model.takt import takt_of
from planner.sheets.wording import time_text

_CAPTION, _LONGEST_BELT_NAME = 18, 64
_FARTHEST_TAKT = 1.5
"""In cycles. A longer takt is named but not drawn, since it would squeeze the steps."""


def time_bars_height(count: int) -> float:
    return 2 * _CAPTION + (40 if count == 1 else 26 * count)


def paint_time_bars(
    canvas: Canvas,
    box: QRectF,
    evaluation: Evaluation,
    station: Station,
    timelines: Mapping[str, Mapping[TaskKey, Slot]],
) -> None:
    """A bar of numbered steps for each model. The cycle time is named above them and the takt below.

    A station with copies has so many times each.
    """
    theme, project, line = canvas.theme, evaluation.project, evaluation.project.lines[station.workplaces[0].line]
    cycle, takt = float(evaluation.cycle_times[line.id]), float(takt_of(line, project.time_unit) or 0)
    cycle, takt = station.copies * cycle, station.copies * takt
    timelines = {name: in_own_cycles(slots, [station]) for name, slots in timelines.items()}
    ends = [finish_in(slots, station) for slots in timelines.values()]
    names = min(110, max(text_width(f"{name}  ", TEXT, True) if name else 0 for name in timelines))
    totals = 14 + max(text_width(time_text(end * cycle, project), 14, True) for end in ends)
    bars = box.adjusted(names, _CAPTION, -totals, -_CAPTION)
    takt_drawn = 0 < takt <= _FARTHEST_TAKT * cycle
    scale, pitch = bars.width() / max(1, *ends, takt / cycle * takt_drawn), bars.height() / len(timelines)
    waiting = walking = False
    for index, ((name, slots), end) in enumerate(zip(timelines.items(), ends, strict=True)):
        row = QRectF(bars.left(), bars.top() + index * pitch + 2, scale, pitch - 4)
        y = row.center().y()
        canvas.boxes([row], theme.band, theme.grid)
        canvas.text(box.left(), y, name, bold=True, room=names)
        ink = theme.bad if end > 1 + 1e-12 else theme.ink
        canvas.text(box.right(), y, time_text(end * cycle, project), ink, size=14, bold=True, align="right")
        for start, stop in walks_in(slots, station):
            walking = True
            walk = QRectF(row.left() + start * scale, row.top(), (stop - start) * scale, row.height())
            canvas.stipple([walk], theme.accent)
        for step, job in enumerate(station.jobs, start=1):
            slot = slots[job.key]
            bar = QRectF(row.left() + slot.start * scale, row.top(), (slot.end - slot.start) * scale, row.height())
            waiting |= slot.wait > 0
            wait = QRectF(bar.left() - slot.wait * scale, row.top(), slot.wait * scale, row.height())
            canvas.hatch([wait] * (slot.wait > 0), theme.faint)
            canvas.boxes([bar], blend(line_colour(job.workplace.line), theme.paper, 0.3), theme.paper, 1.5)
            if size := next(
                (size for size in (15, SMALL, 8) if text_width(str(step), size, True) < bar.width() - 2), 0
            ):
                canvas.text(bar.center().x(), y, str(step), ON_BAR, size=size, bold=True, align="centre")
    of_line = f" of line {line.id}:" * (len({job.key.line for job in station.jobs}) > 1)

    def caption(name: str, time: float) -> str:
        copies = station.copies
        amount = multiple_text(copies, time / copies, project) if copies > 1 else time_text(time, project)
        return f"{name}{of_line} {amount}"

    x, above, below = bars.left() + scale, box.top() + 7, box.bottom() - 7
    canvas.line(x, box.top(), x, bars.bottom(), theme.bad, 2.5)
    words = caption("Cycle time", cycle)
    canvas.text(max(x - 6, text_width(words, TEXT, True)), above, words, theme.bad, bold=True, align="right")
    if takt:
        x = bars.left() + scale * takt / cycle if takt_drawn else box.right()
        if takt_drawn:
            canvas.line(x, bars.top(), x, box.bottom(), theme.ink, 2, DASHED)
        words = caption("Takt time", takt) + " →" * (not takt_drawn)
        canvas.text(
            max(x - 6, 160 + 90 * walking + text_width(words, TEXT, True)), below, words, bold=True, align="right"
        )
    key = "Steps in order" + "; hatched: waiting" * waiting + "; dotted: walking" * walking
    canvas.text(bars.left(), below, key, theme.faint, size=SMALL)


def stand_height(evaluation: Evaluation) -> float:
    return min(250, max(112, 26 + 0.62 * Floor(table_of(evaluation.project), 26).height))


def paint_stand(canvas: Canvas, box: QRectF, evaluation: Evaluation, station: Station) -> None:
    """The station among its neighbours, from above."""
    theme, project, length = canvas.theme, evaluation.project, evaluation.figures.positions
    is_u = project.layout == "u"
    near = {
        at: abreast(_by_position(evaluation).get(at, ())) for at in range(station.position - 4, station.position + 5)
    }
    widest = max(places for places, _ in near.values())
    count = min(length, max(1, (3 if is_u else 5) // widest))
    first = max(1, min(station.position - count // 2, length - count + 1))
    bends = is_u and first + count > length
    floor = Floor(table_of(project), 26)
    height = min(box.height() - 26, 1.2 * floor.height)
    belt = min(14, 18 * height / floor.height)
    floor.fit(box.top() + 20 + (box.height() - 26 - height) / 2, height)
    bend = min(box.width() / 2, bend_width(len(project.lines)) + belt) if bends else 14
    names = _belt_names(project)
    entry = min(_LONGEST_BELT_NAME, max(16, *(text_width(name, 8, True) for name in names))) + 10
    left, right = box.left() + entry, box.right() - bend
    cell = (right - left) / count
    with canvas.clipped(box):
        mine = QRectF(left + (station.position - first) * cell, box.top(), cell, box.height())
        canvas.boxes([mine], theme.band)
        paint_belts(canvas, floor, box.left(), right if bends else box.right(), belt)
        for (line, leg), y in floor.belts.items():
            canvas.text(box.left() + 3, y, names[line], ON_BAR, size=8, bold=True, room=entry - 6)
            for column in range(count + 1):
                paint_flow(canvas, left + column * cell, y, leg, 0.35 * belt)
        for column in range(count):
            x = left + (column + 0.5) * cell
            canvas.text(x, box.top() + 10, f"P{first + column}", theme.faint, size=SMALL, align="centre")
        for words, at, more in (("…", left - 12, first > 1), ("…", right + 6, first + count <= length)):
            canvas.text(at, box.top() + 10, words * more, theme.faint, size=SMALL, align="centre")
        for position in range(first, first + count):
            places, stands = near[position]
            for other, middle in stands:
                x = left + (position - first + middle / places) * cell
                _paint_operator(canvas, floor, other, x, cell / places, other is station)
    canvas.boxes([box], None, theme.grid)


def _belt_names(project: Project) -> list[str]:
    """Names that would be cut short lose the words that they all begin with. A single line needs none."""
    names = [line.id for line in project.lines] if len(project.lines) > 1 else [""]
    if all(text_width(name, 8, True) <= _LONGEST_BELT_NAME for name in names):
        return names
    words = [name.split() for name in names]
    shared = len(list(takewhile(lambda own: len(set(own)) == 1, zip(*(own[:-1] for own in words), strict=False))))
    return ["…" * bool(shared) + " ".join(own[shared:]) for own in words]


@lru_cache(maxsize=1)
def _by_position(evaluation: Evaluation) -> dict[int, list[Station]]:
    """Kept, since a report asks once for each of what may be thousands of stations."""
    stations: dict[int, list[Station]] = {}
    for station in evaluation.stations:
        stations.setdefault(station.position, []).append(station)
    return stations


def _paint_operator(canvas: Canvas, floor: Floor, station: Station, x: float, room: float, is_reader: bool) -> None:
    theme, y = canvas.theme, floor.stand_of(station.workplaces)
    for piece in {place.workpiece for place in station.workplaces} & floor.belts.keys():
        canvas.line(x, y, x, floor.belts[piece], theme.ink if is_reader else theme.grid, 3 if is_reader else 1.5)
    if is_reader:
        canvas.card(QRectF(x - 23, y - 12, 46, 24), theme.paper, theme.ink, 2)
        paint_person(canvas, x - 12, y - 4, False)
        canvas.text(x - 2, y, "You", size=SMALL, bold=True)
    else:
        width = min(room - 3, text_width(station.name + copies_sign(station), 9) + 10)
        canvas.card(QRectF(x - width / 2, y - 8, width, 16), theme.paper, theme.grid)
        name = signed_name(station, copies_sign(station), room - 7, 9) if station.copies > 1 else station.name
        canvas.text(x, y, name, theme.faint, size=9, align="centre", room=width - 4)

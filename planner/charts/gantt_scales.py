"""The time scales of the Gantt chart, in which one unit across is the cycle."""

from collections.abc import Mapping, Sequence

from planner.charts.canvas import SMALL, Canvas, text_width, ticks
from planner.charts.labels import multiple_text
from planner.model.errors import model_named
from planner.model.numbers import brief, show
from planner.model.project import Project
from planner.sheets.wording import with_unit

AXIS, OWN_SCALE = 16, 10
"""Heights, in pixels."""


def paint_axes(
    canvas: Canvas, project: Project, axes: Mapping[float, list[str]], panels: Sequence[tuple[str, float]], span: float
) -> None:
    """One scale for each cycle time, so that every line's own seconds can be read.

    `axes` has the lines by cycle time, and `panels` each panel's model and left edge.
    """
    theme, plot, window = canvas.theme, canvas.plot, canvas.window
    for level, (cycle, lines) in enumerate(reversed(list(axes.items()))):
        y, room = plot.top() - AXIS * (level + 0.55), plot.left() - canvas.frame.left() - 14
        label = with_unit(f"Line {', '.join(lines)}" if len(axes) > 1 else "Time", project)
        canvas.text(plot.left() - 10, y, label, theme.faint, size=SMALL, align="right", room=room)
        for name, offset in panels:
            low, high = max(0, window.left() - offset), min(span, window.right() - offset)
            if high <= low:
                continue
            spacing, width = text_width(brief(cycle), SMALL) + 14, (high - low) * canvas.x_scale
            for tick in ticks(low * cycle, high * cycle, width / (spacing + 25)):
                x = canvas.x(offset + tick / cycle)
                if abs(x - canvas.x(offset + 1)) > spacing:
                    canvas.text(x, y, show(tick), theme.faint, size=SMALL, align="centre")
            if low <= 1 <= high:
                canvas.text(canvas.x(offset + 1), y, brief(cycle), theme.bad, size=SMALL, bold=True, align="centre")
            if name and level == 0:
                x = canvas.x(offset + (low + high) / 2)
                canvas.text(
                    x, canvas.frame.top() + 11, model_named(name, "Model"), bold=True, align="centre", room=width
                )


def paint_own_scale(canvas: Canvas, project: Project, copies: int, cycle: float, offset: float, bottom: float) -> None:
    """Above the bars of a station with copies, with a tick where each of its cycles ends."""
    theme, y, end = canvas.theme, bottom - OWN_SCALE / 2, canvas.x(offset + 1) - 4
    words = multiple_text(copies, cycle, project)
    taken = end - canvas.text(end, y, words, theme.bad, size=SMALL, bold=True, align="right")
    for cycles in range(1, copies):
        x, text = canvas.x(offset + cycles / copies), brief(cycles * cycle)
        if x < taken - 4:
            canvas.line(x, bottom - OWN_SCALE + 1, x, bottom, theme.faint)
            if text_width(text, SMALL) + 8 < canvas.x_scale / copies:
                canvas.text(x - 3, y, text, theme.faint, size=SMALL, align="right")

"""What the Gantt and load charts share: tasks as bars, and the words about tasks and stations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from planner.charts.canvas import DASHED, DOTTED, Canvas
from planner.charts.chart import LEGEND, Chart, Marks, Swatch
from planner.charts.labels import label_bar
from planner.charts.name_tags import OFF_THE_LINE, Tag
from planner.charts.theme import ON_BAR, VALUE_MARKS, Theme, blend, line_colour, value_colour
from planner.model.errors import listing, model_named, named
from planner.model.evaluation import Evaluation
from planner.model.numbers import brief, show
from planner.model.project import Project, TaskKey, ValueClass
from planner.model.stations import Job, Station
from planner.sheets.roster import off_the_line, stands_at, workers_text
from planner.sheets.wording import (
    burden_names,
    burden_text,
    pace_facts,
    partners,
    resources_text,
    station_kind,
    station_place,
    task_label,
    time_text,
)

SLOWEST, SIDE_BY_SIDE = "\0slowest", "\0all"
"""Choices of model that are not a model's id."""
_MOST_PANELS = 12


def model_ids(project: Project) -> list[str]:
    return list(dict.fromkeys(model.id for line in project.lines if len(line.models) > 1 for model in line.models))


def load_title(project: Project) -> str:
    """What a load weighted by the models' shares is called."""
    return "Mean load of the mix" if model_ids(project) else "Load"


def model_panels(project: Project, choice: str) -> list[tuple[str, dict[str, str]]]:
    """For each panel of a chart, its title and the model on each line."""
    ids = model_ids(project)
    shown = ids[:_MOST_PANELS] if choice == SIDE_BY_SIDE else [choice] * (choice in ids)
    return [(model, {line.id: model for line in project.lines}) for model in shown] or [("", {})]


class BalanceChart(Chart):
    """A chart of one balance. `editable` adds a place to drop a task for a new station."""

    def __init__(self, evaluation: Evaluation, *, by_value: bool = False, editable: bool = False) -> None:
        self.evaluation = evaluation
        self.project = evaluation.project
        self.cycles = [float(cycle) for cycle in evaluation.cycle_times.values()]
        ids = [task.id for line in self.project.lines for task in line.tasks]
        self._ids_repeat = len(set(ids)) < len(ids)
        self.by_value = by_value
        self.editable = editable
        self.flagged_stations = {number for v in evaluation.violations for number in v.stations}
        self.flagged = {
            key for v in evaluation.violations if v.rule not in ("cycle_time", "station", "copies") for key in v.tasks
        }
        self.has_copies = evaluation.figures.duplicated > 0
        self.has_walks = any(evaluation.timing.walking_ticks.values())
        self.moved = {move.after.key for move in evaluation.moves} | evaluation.handed_over.keys()
        self.stands = {station.number: stands_at(self.project, station) for station in evaluation.stations}
        self.most_stands = max(map(len, self.stands.values()), default=0)
        self.off_the_line = off_the_line(evaluation)
        self.foot = LEGEND + OFF_THE_LINE * bool(self.off_the_line)
        """The height of what is written under the chart."""
        self.tags: dict[int, list[Tag]] = {}
        """By station, on a chart whose workers can be pointed at."""

    def label_of(self, key: TaskKey) -> str:
        """Room is short, so the line is named only where the ids alone would not tell the tasks apart."""
        return task_label(self.project, *key) if self._ids_repeat else key.task

    def worker_at(self, point: QPointF) -> str | None:
        named_tags = (tag for tags in self.tags.values() for tag in tags if tag.stand.worker is not None)
        return next((tag.stand.worker for tag in named_tags if tag.box.contains(point)), None)

    def paint_bars(self, canvas: Canvas, bars: Sequence[tuple[Job, QRectF]], marks: Marks) -> None:
        theme = canvas.theme
        related = marks.before | marks.after
        by_colour: dict[tuple[int, ValueClass | None, bool], list[QRectF]] = defaultdict(list)
        for job, box in bars:
            faded = bool(related) and job.key not in related and job.key not in marks.selected
            by_colour[job.workplace.line, job.task.value, faded].append(box)
        for (line, value, faded), boxes in by_colour.items():
            colour = value_colour(value) if self.by_value else line_colour(line)
            # Outlines would swallow the bars of a large balance seen from afar.
            outlined = len(bars) < 500 or min(boxes[0].height(), boxes[0].width()) > 3
            canvas.boxes(boxes, blend(colour, theme.faded, 0.7 * faded), theme.paper if outlined else None)
        backs = [box for job, box in bars if job.workplace.leg == "back" and min(box.height(), box.width()) > 8]
        canvas.boxes([QRectF(box.left() + 3, box.bottom() - 4, box.width() - 6, 2) for box in backs], ON_BAR)
        for job, box in bars:
            if box.height() >= 11 and box.width() >= 9:
                self._label(canvas, job, box.intersected(canvas.plot), marks)
        outlines = ((marks.before, ON_BAR, 1, DOTTED), (marks.after, ON_BAR, 1, DASHED))
        for keys, colour, width, style in outlines:
            canvas.boxes(
                [_inside(box) for job, box in bars if job.key in keys] if keys else [], None, colour, width, style
            )
        for keys, colour in ((frozenset(self.flagged), theme.bad), (marks.selected, theme.ink)):
            canvas.boxes([_inside(box) for job, box in bars if job.key in keys] if keys else [], None, colour, 3)

    def _label(self, canvas: Canvas, job: Job, box: QRectF, marks: Marks) -> None:
        key, task = job.key, job.task
        signs = "! " * (key in self.flagged) + "• " * (key in self.moved)
        if self.by_value and task.value:
            signs += VALUE_MARKS[task.value] + " "
        back = 3 * (job.workplace.leg == "back" and box.height() >= 14)
        label_bar(canvas, box.adjusted(0, 0, 0, -back), self.label_of(key), task, signs.strip())
        if task.pin:
            canvas.shape([(box.left(), box.top()), (box.left() + 9, box.top()), (box.left(), box.top() + 9)], ON_BAR)

    def legend(self, theme: Theme, marks: Marks) -> list[tuple[Swatch, QColor, str]]:
        entries: list[tuple[Swatch, QColor, str]] = []
        jobs = self.evaluation.timing.jobs.values()
        if self.by_value:
            entries += [
                ("fill", value_colour(value), f"{mark} {value or 'not classed'}".strip())
                for value, mark in VALUE_MARKS.items()
            ]
        elif len(self.project.lines) > 1:
            entries += [("fill", line_colour(h), f"line {line.id[:12]}") for h, line in enumerate(self.project.lines)]
        moved = "• moved or with another operator" if len(self.moved) > len(self.evaluation.moves) else "• moved"
        remarks = [
            "underlined: back leg" * (self.project.layout == "u"),
            "corner: pinned" * any(job.task.pin for job in jobs),
            moved if self.moved else "",
            "! breaks a rule" * bool(self.evaluation.violations),
            "dotted: must come before; dashed: after" * bool(marks.before or marks.after),
        ]
        return entries + [("text", theme.faint, remark) for remark in remarks if remark]

    def task_tip(self, job: Job, more: Iterable[str] = ()) -> str:
        a, times = job.assignment, self.evaluation.timing.model_times(job)
        time = (
            ", ".join(f"{model}: {brief(own)}" for model, own in list(times.items())[:8])
            if len(set(times.values())) > 1
            else max(times.values())
        )
        uses = [f"equipment {a.equipment}"] * (a.equipment is not None) + ["an assistant"] * a.assistant
        facts = [
            f"{self.project.title(job.key)} {job.task.name}".strip(),
            f"Time {time_text(time, self.project)}",
            *pace_facts(self.evaluation.timing, job),
            *more,
        ]
        if uses:
            facts.append(f"With {' and '.join(uses)}")
        if job.task.predecessors:
            facts.append(f"After {', '.join(job.task.predecessors[:12])}")
        timing = self.evaluation.timing
        if others := [f"task {own.task.id} at {timing.station_of(own).name}" for own in partners(timing, job)]:
            facts.append(f"Starts together with {listing(others)}")
        facts += [f"{name}: {show(amount)}" for name, amount in job.task.burdens.items()]
        return "\n".join(facts + [v.message for v in self.evaluation.violations[:200] if job.key in v.tasks][:3])

    def wait_tip(self, job: Job, waits_for: TaskKey, time: float) -> str:
        timing = self.evaluation.timing
        cause, wait = timing.jobs[waits_for], time_text(time, self.project)
        if cause.workpiece == job.workpiece and cause.task.id in job.task.predecessors:
            why = "its predecessor"
        elif (others := partners(timing, job)) and not set(cause.task.groups) & set(job.task.groups):
            why = f"so as to start together with {named('task', (other.task.id for other in others))}"
        else:
            why = "which is in the same incompatible group"
        return (
            f"Waiting {wait}: task {job.task.id} waits for task {cause.task.id} at "
            f"station {timing.station_of(cause).label}, {why}"
        )

    def station_tip(self, station: Station) -> str:
        problems = [v.message for v in self.evaluation.violations[:200] if station.number in v.stations]
        return "\n".join(station_facts(self.evaluation, station) + problems[:3])


def station_facts(evaluation: Evaluation, station: Station) -> list[str]:
    timing, cycle = evaluation.timing, float(list(evaluation.cycle_times.values())[station.workplaces[0].line])
    unit = f" {evaluation.project.time_unit}".rstrip()
    models = ["the mix" if name == "mix" else model_named(name) for name in timing.binding_models(station)]
    project, copies, load = evaluation.project, station.copies, timing.load_per_operator(station)
    walking = timing.walking_ticks[station.number] / timing.clock.cycle * cycle
    facts = [
        f"Station {station.label}, position {station.position}",
        f"{'Workers' if copies > 1 else 'Worker'}: {workers_text(project, station)}" * bool(project.workers),
        f"{station_kind(timing, station)} {station_place(project, station)}".strip(),
        f"{copies} copies take the workpieces in turn, and have {brief(copies * cycle)}{unit} for each" * (copies > 1),
        f"{load_title(project)}{' per operator' * (copies > 1)}: {brief(load * cycle)} of {brief(cycle)}{unit} "
        f"({evaluation.load_percent(load)} %)",
        f"Walking: {brief(walking)}{unit}" * (walking > 0),
        f"Ends at {brief(timing.finish(station) * cycle)}{unit}" + (f" with {' + '.join(models)}" if models else ""),
        resources_text(station),
    ]
    burdens = [f"{name}: {burden_text(project, name, station.burden(name))}" for name in burden_names(project)]
    return [fact[0].upper() + fact[1:] for fact in facts if fact] + burdens


def _inside(box: QRectF) -> QRectF:
    return box.adjusted(1, 1, -1, -1) if min(box.width(), box.height()) > 4 else box


def drop_colour(theme: Theme, marks: Marks, station: int) -> QColor | None:
    """While a task is dragged: whether the station may take it, once that is known."""
    if marks.dragged is None or station not in marks.objections:
        return None
    return theme.bad if marks.objections[station] else theme.good


def drop_sign(marks: Marks, station: int) -> str:
    return "✕" if marks.objections[station] else "✓"

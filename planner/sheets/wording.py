"""The phrases that tables, charts and tooltips share, so that one thing has one name."""

from collections.abc import Sequence
from decimal import Decimal

from planner.model.errors import counted
from planner.model.evaluation import Evaluation
from planner.model.layout import Workplace
from planner.model.numbers import brief, show
from planner.model.project import Line, Pin, Project, TaskKey
from planner.model.stations import Job, Station, standard_times
from planner.model.timing import Timing
from planner.sheets.roster import own_times


def pin_text(pin: Pin | None) -> str:
    return " ".join(str(part) for part in (pin.position, pin.leg, pin.side) if part) if pin else ""


def with_unit(label: str, project: Project) -> str:
    return f"{label} ({project.time_unit})" if project.time_unit else label


def of_line(label: str, project: Project, line: Line) -> str:
    return label if len(project.lines) == 1 else f"{label} of line {line.id}"


def time_text(time: Decimal | float | str, project: Project) -> str:
    """Rounded for reading, and with its unit."""
    return f"{time if isinstance(time, str) else brief(time)} {project.time_unit}".strip()


def model_times_text(times: dict[str, Decimal], project: Project, *, exact: bool = False) -> str:
    """Such as "12 s", or where the models differ "A: 12, B: 14 s"."""
    if len(set(times.values())) == 1:
        times = {"": next(iter(times.values()))}
    text = ", ".join(f"{model}: " * bool(model) + (show if exact else brief)(time) for model, time in times.items())
    return time_text(text, project)


def pace_facts(timing: Timing, job: Job) -> list[str]:
    """The standard time and each worker's own, if any of them differs from it."""
    project = timing.project
    standard, own = standard_times(project, job), own_times(project, timing.station_of(job), job)
    if all(times == standard for times in own.values()):
        return []
    rounded = model_times_text(standard, project)
    exact = any(times != standard and model_times_text(times, project) == rounded for times in own.values())
    return [
        f"Standard time {model_times_text(standard, project, exact=exact)}",
        *(f"{name} takes {model_times_text(times, project, exact=exact)}" for name, times in own.items()),
    ]


def workplace_name(project: Project, place: Workplace) -> str:
    several = len(project.lines) > 1
    side = place.side if project.layout != "u" or place.line else None
    return " ".join(filter(None, [project.lines[place.line].id if several else "", place.leg, side]))


def station_place(project: Project, station: Station) -> str:
    return " + ".join(filter(None, (workplace_name(project, place) for place in station.workplaces)))


def station_kind(timing: Timing, station: Station) -> str:
    """Operators at one workplace are called "shared", since "mated" would suggest two sides."""
    beside = any(station.workplaces[0] in timing.by_number[mate].workplaces for mate in station.mates)
    return "shared" if station.kind == "mated" and beside else station.kind


def walking_share(timing: Timing, station: Station) -> float:
    """Of the time of each of its operators."""
    return timing.walking_ticks[station.number] / (timing.clock.cycle * station.copies)


def walking_percent(evaluation: Evaluation, station: Station) -> str:
    """To follow a load's number, such as " + 7". The two add up to their rounded total. Empty for 0."""
    load, walked = evaluation.timing.load_per_operator(station), walking_share(evaluation.timing, station)
    walking = evaluation.load_percent(load + walked) - evaluation.load_percent(load)
    return f" + {walking}" if walking else ""


def load_text(evaluation: Evaluation, station: Station) -> str:
    """For each operator, such as "87 %", or with walking "87 + 7 %"."""
    load = evaluation.load_percent(evaluation.timing.load_per_operator(station))
    return f"{load}{walking_percent(evaluation, station)} %"


def scale_of(evaluation: Evaluation, station: Station) -> Line | None:
    """For a station on lines whose cycle times differ, the one in whose time its figures are given."""
    lines = [evaluation.project.lines[place.line] for place in station.workplaces]
    return lines[0] if len({evaluation.cycle_times[line.id] for line in lines}) > 1 else None


def partners(timing: Timing, job: Job) -> list[Job]:
    """The other jobs that must start together with it."""
    keys = (TaskKey(job.key.line, task) for task in job.simultaneous if task != job.task.id)
    return [timing.jobs[key] for key in keys if key in timing.jobs]


def burden_names(project: Project) -> list[str]:
    """Those with a limit first."""
    borne = (name for line in project.lines for task in line.tasks for name in task.burdens)
    return list(dict.fromkeys([*project.station_limits, *borne]))


def burden_text(project: Project, name: str, amount: Decimal) -> str:
    limit = project.station_limits.get(name)
    return show(amount) if limit is None else f"{show(amount)} of at most {show(limit)}"


def resources_text(station: Station) -> str:
    # A bare number or letter would read as a count or as a task.
    names = {
        name: name if len(name) > 2 or (len(name) == 2 and not name.isdecimal()) else f"equipment {name}"
        for name in station.equipment
    }
    tools = [names[name] if units == 1 else f"{units} × {names[name]}" for name, units in station.equipment.items()]
    return ", ".join(tools + ["assistant"] * station.assistant)


def task_label(project: Project, line: str, task: str) -> str:
    return task if len(project.lines) == 1 else f"{line}:{task}"


def first_few(labels: Sequence[str], count: int) -> str:
    """Tasks' labels, saying how many are left out."""
    if count >= len(labels):
        return ", ".join(labels)
    return f"{', '.join(labels[:count])} +{len(labels) - count} more" if count else counted(len(labels), "task")


def on_paper(project: Project) -> str:
    """To follow the name of an output that a simulation may not bear out."""
    return " on paper" * project.may_run_otherwise


def unbroken(text: str) -> str:
    """For text that will be wrapped: a percent sign stays with its number."""
    return text.replace(" %", "\N{NO-BREAK SPACE}%")

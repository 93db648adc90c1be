"""Which lines' times vary and by how much, in words."""

from decimal import Decimal

from planner.model.errors import listing, named
from planner.model.numbers import show
from planner.model.project import Line, Project


def _variations(line: Line) -> list[Decimal]:
    """Of the tasks that vary."""
    return [own for task in line.tasks if (own := line.variation_of(task))]


def forgotten_lines(project: Project) -> list[Line]:
    """Those with no variation beside others that have some. A line whose tasks all state 0 is meant to be exact."""
    unset = (line for line in project.lines if any(task.variation is None for task in line.tasks))
    return [line for line in unset if not _variations(line)] if project.varies else []


def forgotten_warning(project: Project) -> str:
    """Empty unless there are `forgotten_lines`."""
    if not (forgotten := forgotten_lines(project)):
        return ""
    exact = named("line", (line.id for line in forgotten))
    varied = named("line", (line.id for line in project.lines if _variations(line)))
    return f"Times vary on {varied}, but no variation is set for {exact}, so the output may be too high."


def usual_variation(project: Project) -> Decimal:
    """The mean over the tasks that vary, of which there must be some."""
    used = [own for line in project.lines for own in _variations(line)]
    return used[0] if len(set(used)) == 1 else max(round(sum(used, Decimal(0)) / len(used), 1), min(used))


def variation_notes(project: Project) -> list[str]:
    """A sentence for each group of lines that vary alike. None if no time varies."""
    lines_with: dict[str, list[str]] = {}
    for line in project.lines if project.varies else ():
        if line.tasks:
            lines_with.setdefault(_variation_text(line), []).append(line.id)
    if len(project.lines) == 1:
        return [f"{text[0].upper()}{text[1:]}." for text in lines_with]
    return [f"On {named('line', ids)}, {text}." for text, ids in lines_with.items()]


def _variation_text(line: Line) -> str:
    if not (used := _variations(line)):
        return "no task's time varies"
    span = " to ".join(dict.fromkeys(show(own, 1) for own in (min(used), max(used))))
    whose = (
        "task times" if len(used) == len(line.tasks) else f"the times of {len(used):,} of the {len(line.tasks):,} tasks"
    )
    source = "task by task" if any(task.variation for task in line.tasks) else "as set for the line"
    return f"{whose} vary with a standard deviation of {span} %, {source}"


def percent_by_line(project: Project, field: str) -> str:
    """The lines' `variation` or `drift`, such as "15 % on line I and none on lines II and III", or just "15 %"."""
    lines_with: dict[str, list[str]] = {}
    for line in project.lines:
        value = getattr(line, field)
        lines_with.setdefault(f"{show(value)} %" if value else "none", []).append(line.id)
    if len(lines_with) == 1:
        return next(iter(lines_with))
    return listing(f"{value} on {named('line', ids)}" for value, ids in lines_with.items())

"""The checker's rules on how stations are manned."""

from collections import defaultdict
from collections.abc import Iterator

from planner.model.errors import counted, listing
from planner.model.numbers import show
from planner.model.project import TaskKey
from planner.model.stations import Station
from planner.model.timing import Timing
from planner.model.violation import Violation, about
from planner.model.workers import can_do, workplaces_of


def manning_violations(timing: Timing) -> Iterator[Violation]:
    yield from _copies(timing)
    yield from _simultaneous(timing)
    yield from _station_limits(timing)
    if timing.project.workers:
        yield from _workers(timing)
        yield from _posts(timing)


def _copies(timing: Timing) -> Iterator[Violation]:
    """Rule 9."""
    lines = timing.project.lines
    for crew in timing.crews:
        counts = [station.copies for station in crew.stations]
        if max(counts) == 1:
            continue
        names = listing(station.label for station in crew.stations)
        allowed = max(lines[job.workplace.line].copies_allowed(job.task) for job in crew.jobs)
        if min(counts) < max(counts):
            message = f"Stations {names} share workpieces, so they need equal copies, but have {listing(counts)}."
            yield about("copies", message, *crew.jobs, amount=max(counts) - min(counts))
        if max(counts) > allowed:
            who, whose = (f"Stations {names} have", "their") if len(counts) > 1 else (f"Station {names} has", "its")
            most = allowed if allowed > 1 else "none"
            message = f"{who} {max(counts)} copies; {whose} tasks allow {most}."
            yield about("copies", message, *crew.jobs, amount=max(counts) - allowed)


def _simultaneous(timing: Timing) -> Iterator[Violation]:
    """Rule 11."""
    for line in timing.project.lines:
        of_line = f" of line {line.id}" if len(timing.project.lines) > 1 else ""
        for members in line.simultaneous:
            jobs = [job for task in members if (job := timing.jobs.get(TaskKey(line.id, task)))]
            turns = [job.order for job in jobs]
            if len({job.workpiece for job in jobs}) > 1:
                fault = "are not on one workpiece"
            elif len({job.assignment.station for job in jobs}) < len(jobs):
                fault = "do not each have an operator of their own"
            elif jobs and max(turns) - min(turns) >= len(jobs):
                fault = "are not next to each other in the order of work"
            else:
                continue
            yield about("simultaneous", f"Tasks {listing(members)}{of_line} must start together, but {fault}.", *jobs)


def _station_limits(timing: Timing) -> Iterator[Violation]:
    """Rule 13."""
    for name, limit in timing.project.station_limits.items():
        for station in timing.stations:
            if (total := station.burden(name)) > limit:
                message = f"Station {station.label} has {name} {show(total)}; the limit is {show(limit)}."
                bearers = (job for job in station.jobs if job.task.burdens.get(name))
                yield about("station_limit", message, *bearers, amount=float(total - limit))


def _workers(timing: Timing) -> Iterator[Violation]:
    """Rule 14."""
    project = timing.project
    listed = {worker.id: worker for worker in project.workers}
    for station in timing.stations:
        here = (station.number,)
        if (count := len(station.workers)) != station.copies:
            needs = f"has {counted(count, 'worker')} and needs {station.copies}" if count else "has no worker"
            yield Violation("staffing", f"Station {station.label} {needs}.", (), here, abs(count - station.copies))
        for name in dict.fromkeys(station.workers):
            if name not in listed:
                yield Violation("staffing", f"Station {station.label} names {name}, who is not listed.", (), here)
            elif listed[name].absent:
                yield Violation("absent", f"{name}, of station {station.label}, is absent.", (), here)
            elif beyond := [job for job in station.jobs if not can_do(listed[name], job.task)]:
                tasks = listing(project.describe(job.key) for job in beyond)
                yield about("skill", f"{name}, of station {station.label}, cannot do {tasks}.", *beyond)


def _posts(timing: Timing) -> Iterator[Violation]:
    """Nobody is in two places (rule 14), and whoever is held to a post is there."""
    project = timing.project
    stations: dict[str, list[Station]] = defaultdict(list)
    for station in timing.stations:
        for name in station.workers:
            stations[name].append(station)
    for worker in project.present:
        own, post = stations[worker.id], worker.held_at
        numbers = tuple(dict.fromkeys(station.number for station in own))
        if len(own) > 1:
            message = f"{worker.id} is in {len(own)} places at once: stations {listing(s.label for s in own)}."
            yield Violation("staffing", message, (), numbers, len(own) - 1)
        if post and not any(
            station.position == post.position and not set(station.workplaces).isdisjoint(workplaces_of(project, post))
            for station in own
        ):
            where = f"is at station {own[0].label}" if own else "has no station"
            yield Violation("post", f"{worker.id} is held at {project.describe_post(post)}, but {where}.", (), numbers)

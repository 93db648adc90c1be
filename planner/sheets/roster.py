"""Who stands where under a balance, in the words that charts, tables and work sheets share."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from planner.model.errors import listing
from planner.model.evaluation import Evaluation
from planner.model.project import Project, Worker
from planner.model.stations import Job, Station
from planner.model.workers import worker_time

State = Literal["", "held", "absent", "not listed"]
NO_WORKER, ABSENT = "no worker", "Absent"


class Stand(NamedTuple):
    """An operator's place at a station. Its worker is None if nobody fills it."""

    worker: str | None
    state: State = ""

    @property
    def name(self) -> str:
        return NO_WORKER if self.worker is None else self.worker

    @property
    def sign(self) -> str:
        """To follow the name."""
        return f"({self.state})" if self.state else ""

    @property
    def text(self) -> str:
        return f"{self.name} {self.sign}" if self.state else self.name

    @property
    def is_filled(self) -> bool:
        return self.worker is not None and self.state in ("", "held")


def stands_at(project: Project, station: Station) -> list[Stand]:
    """One for each copy, and more if too many are named. A project that lists no workers has none."""
    if not project.workers:
        return []
    named = [Stand(name, _state(_listed(project, name))) for name in station.workers]
    return named + [Stand(None)] * (station.copies - len(named))


def _listed(project: Project, name: str) -> Worker | None:
    return next((worker for worker in project.workers if worker.id == name), None)


def _state(worker: Worker | None) -> State:
    if worker is None:
        return "not listed"
    return "absent" if worker.absent else "held" if worker.held_at else ""


def workers_text(project: Project, station: Station) -> str:
    """Such as "W1, W3 (absent), no worker"."""
    return ", ".join(stand.text for stand in stands_at(project, station))


def off_the_line(evaluation: Evaluation) -> dict[str, list[str]]:
    """The workers who do no work today, under the reason. A reason that applies to nobody is left out."""
    project, placed = evaluation.project, {name for station in evaluation.stations for name in station.workers}
    groups = {
        ABSENT: [worker.id for worker in project.workers if worker.absent],
        "Present, with no station": [worker.id for worker in project.present if worker.id not in placed],
    }
    return {reason: names for reason, names in groups.items() if names}


def off_the_line_text(evaluation: Evaluation) -> str:
    return " ".join(f"{reason}: {listing(names, len(names))}." for reason, names in off_the_line(evaluation).items())


def own_times(project: Project, station: Station, job: Job) -> Mapping[str, dict[str, Decimal]]:
    """For each of the station's workers who can do the job, their time by model."""
    workers = filter(None, (_listed(project, name) for name in station.workers))
    times = {worker.id: worker_time(worker, job.task, job.standard_time) for worker in workers}
    return {name: project.line(job.key.line).by_model(time) for name, time in times.items() if time is not None}


def own_totals(project: Project, station: Station) -> dict[str, Decimal]:
    """For each of the station's workers who can do all its tasks, their own work, each task with its slowest model."""
    times = [own_times(project, station, job) for job in station.jobs]
    able = (name for name in station.workers if all(name in own for own in times))
    return {name: sum((max(own[name].values()) for own in times), Decimal(0)) for name in able}


def turn_text(station: Station, index: int) -> str:
    """Such as "2/3". Workers take the units in the order in which the station lists them."""
    return f"{index + 1}/{station.copies}" if index < station.copies > 1 else ""

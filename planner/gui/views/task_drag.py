"""One drag of a task across a chart of the balance."""

import time

from planner.charts.chart import Spot
from planner.model import rearranging
from planner.model.errors import listing
from planner.model.evaluation import Evaluation
from planner.model.layout import table_of
from planner.model.project import TaskKey
from planner.model.stations import Station
from planner.model.workers import can_do

_MOST_TASKS_TO_SURVEY = 2500


class TaskDrag:
    """Works out which stations may take the task, a little on each timer tick. It never edits the project."""

    def __init__(self, now: Evaluation, key: TaskKey) -> None:
        self.key = key
        self.objections: dict[int, str] = {}
        self._now = now
        self._line, self._task = rearranging.line_and_task(now, key)
        here = rearranging.natural_position(now, key)
        self._stations = {station.number: station for station in now.stations}
        self._unsurveyed = sorted(now.stations, key=lambda station: -abs(station.position - here))
        self._outcomes: dict[tuple[int | None, int | None, int | None], Evaluation] = {}

    def survey(self, seconds: float) -> None:
        """Fills in `objections` for about so long, the nearest stations first."""
        deadline = time.monotonic() + seconds
        while self._unsurveyed and time.monotonic() < deadline:
            station = self._unsurveyed.pop()
            if plain := self._plain_objection(station):
                self.objections[station.number] = plain
            elif self._now.project.task_count <= _MOST_TASKS_TO_SURVEY:
                self.objections[station.number] = self.objection(Spot(station=station.number))

    def _plain_objection(self, station: Station) -> str | None:
        now, task = self._now, self._task
        places = [
            p for p in rearranging.workplaces_at(now, self._line, station) if table_of(now.project).suits_side(task, p)
        ]
        if not places:
            return f"Task {task.id} must be done from side {task.side}."
        if unable := [w.id for w in now.project.present if w.id in station.workers and not can_do(w, task)]:
            return f"{listing(unable)} cannot do task {task.id}."
        reasons = [rearranging.out_of_order(now, self.key, station.position, place) for place in places]
        return f"It would come {reasons[0]}." if all(reasons) else None

    def outcome(self, spot: Spot) -> Evaluation:
        target = spot.station, spot.turn, spot.position if spot.station is None else None
        if target not in self._outcomes:
            now = self._now
            if spot.station is not None:
                self._outcomes[target] = rearranging.move_task(now, self.key, self._stations[spot.station], spot.turn)
            else:
                places = [place for place in table_of(now.project).workplaces if place.line == self._line]
                there = [rearranging.Vacancy(spot.position, place) for place in places] if spot.position else None
                self._outcomes[target] = rearranging.open_station(now, self.key, there)
        return self._outcomes[target]

    def objection(self, spot: Spot) -> str:
        """Why the task may not go there; empty if it may."""
        broken = rearranging.new_violations(self._now, self.outcome(spot))
        return broken[0].message if broken else ""

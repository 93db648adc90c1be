"""One drag of a worker across a chart of the balance."""

from planner.model import posting
from planner.model.evaluation import Evaluation
from planner.model.rearranging import new_violations
from planner.model.stations import Station

Place = tuple[Station, str | None]
"""A station, and the worker there who would be swapped. Without one, the place is empty."""
_MOST_NAMED = 2


class WorkerDrag:
    def __init__(self, now: Evaluation, name: str) -> None:
        self.name, self._now = name, now
        self._objections: dict[tuple[int, str | None], str] = {}

    def place_at(self, worker: str | None, station_number: int | None) -> Place | None:
        """Where a drop lands. Anywhere on a station will do, if that leaves no doubt about who is meant."""
        now = self._now
        under = next((own for own in now.stations if own.number == station_number), None)
        station = posting.station_of(now, worker) if worker else under
        if station is None or self.name in station.workers:
            return None
        if worker or len(station.workers) < station.copies:
            return station, worker
        return (station, station.workers[0]) if len(station.workers) == 1 else None

    def objection(self, place: Place) -> str:
        """The rules that the drop would break, if any."""
        target = place[0].number, place[1]
        if target not in self._objections:
            broken = new_violations(self._now, posting.put_worker(self._now, self.name, *place))
            # A hold is the user's own wish, so it is named first.
            broken.sort(key=lambda violation: violation.rule != "post")
            self._objections[target] = " ".join(violation.message for violation in broken[:_MOST_NAMED])
        return self._objections[target]

    def describe(self, place: Place | None) -> str:
        if place is None:
            return self.name
        return f"✓ Swap {self.name} and {place[1]}" if place[1] else f"✓ Put {self.name} at {place[0].name}"

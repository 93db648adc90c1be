"""Picks the workers for the stations of a balance under construction."""

from collections.abc import Iterable

from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Spot
from planner.solver.problem.ways import Times


class Hiring:
    """A station gets whoever is quickest at its first task, unless someone is held there."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._free = set(range(len(instance.workers)))
        self._staff: dict[int, tuple[int, ...]] = {}
        """By desk, at the position being filled."""
        self.strict = True
        """If not, a station for which nobody is left goes without."""

    def hire(self, desk: int, copies: int, task: int, way: int, spot: Spot) -> None:
        """In place of whoever the station had."""
        posts, by_worker = self._instance.posts, self._instance.ways[task][way].by_worker
        self._free.update(self._staff.get(desk, ()))
        held = [w for w, (position, places) in posts.items() if position == spot[0] and spot[1] in places]
        others = sorted((max(times), w) for w in self._free if w not in posts and (times := by_worker[w]))
        chosen = [w for w in held if w in self._free and (self.strict or by_worker[w])] + [w for _, w in others]
        self._staff[desk] = tuple(chosen[:copies]) if len(chosen) >= copies else ()
        self._free.difference_update(self._staff[desk])

    def times(self, task: int, way: int, desk: int) -> Times | None:
        staff = self._staff.get(desk, ())
        return self._instance.times_of(task, way, staff) if staff or not self.strict else None

    def settle(self, desks: Iterable[int]) -> dict[int, tuple[int, ...]]:
        """The workers of these stations, who are now taken for good. The others are free again."""
        staff = {desk: self._staff.pop(desk, ()) for desk in desks}
        self._free.update(*self._staff.values())
        self._staff.clear()
        return staff

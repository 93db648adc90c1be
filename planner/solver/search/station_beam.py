"""Fills one station after another with whole loads, and keeps the most promising partial lines at each count.

It sees only times, precedence and reach, which makes it the fastest search, and the one that proves most: when its
beam was wide enough to drop nothing, a failure shows that the stations are too few. Each failure widens the beam and
draws new weights. This module prepares the passes; `kernels/stations.py` runs them.
"""

import numpy as np

from planner.model.precedence import work_order
from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.bounds import Weighting, ceil_div, weightings
from planner.solver.problem.instance import Floats, Instance, Ints
from planner.solver.problem.plan import Plan, Step
from planner.solver.search import tuning
from planner.solver.search.arrays import hash_keys, ints, ragged, zeros
from planner.solver.search.kernels.beam import Beam, bytes_per_width, new_beam, path_to
from planner.solver.search.kernels.stations import Bench, Effort, Graph, search_stations
from planner.solver.search.prices import packing_weights
from planner.solver.search.targets import Targets


def _kinds_of_station(instance: Instance) -> list[list[int]]:
    """Each pair of workplaces, and each workplace that is in no pair."""
    pairs, places = instance.pairs_next, range(len(instance.workplaces))
    return [[w, w + 1] if pairs[w] else [w] for w in places if pairs[w] or not pairs[w - 1]]


class StationBeam:
    def __init__(self, board: Scoreboard, seed: int, *, backward: bool) -> None:
        self._board = board
        self._instance = instance = board.instance
        self._random = np.random.default_rng(seed)
        self._backward = backward
        self._targets = Targets(board, "station beam")
        self._times = instance.least_times[0]
        legs = [
            (instance.before, instance.after, instance.work_behind),
            (instance.after, instance.before, instance.work_ahead),
        ]
        self._legs = legs[:: -1 if backward else 1][: 2 if instance.is_u else 1]
        self._needs = ragged([tasks for needs, _, _ in self._legs for tasks in needs])
        self._kinds = _kinds_of_station(instance)
        legs_are_back = [backward, not backward] if instance.is_u else [False]
        self._in_reach = np.array(
            [
                [
                    len(self._kinds) == 1 or any(w in own and instance.is_back[w] == back for w in kind)
                    for back in legs_are_back
                    for own in instance.places
                ]
                for kind in self._kinds
            ]
        )
        self._stronger = self._dominance()
        self._weights: dict[int, list[Weighting]] = {}
        self._prices: Weighting | None = None
        self._priced_at = 0

    def step(self) -> None:
        board = self._board
        stations, capacity = self._targets.next()
        width = self._width(stations)
        with board.watching(lambda: not self._targets.is_open(stations, capacity)) as halt:
            weights = self._bounds(capacity, stations, halt)
            if (needed := max(ceil_div(int(w.sum()), most) for w, most in weights)) > stations:
                self._targets.ruled_out(needed - 1, capacity)
                return
            beam = new_beam(self._instance.size, stations + 1, width)
            graph = self._graph(capacity, weights)
            # A U can do whatever a straight line can, but its far greater choice may hide that balance.
            # It also spares the walking, which this search does not see.
            is_hard = self._targets.level >= tuning.HARD_LEVEL
            chance = tuning.WALKING_ONE_LEG_CHANCE if self._instance.has_walks else tuning.ONE_LEG_CHANCE * is_hard
            one_leg = self._instance.is_u and len(self._kinds) == 1 and chance > 0 and self._random.random() < chance
            if one_leg:
                graph = graph._replace(in_reach=self._in_reach & (np.arange(graph.order.size) < self._instance.size))
            bench = self._bench(graph, beam)
            steps = tuning.FIRST_STEPS + tuning.STATION_STEPS_PER_WIDTH * width
            children = tuning.FIRST_CHILDREN + width // tuning.WIDTH_PER_CHILD
            slot = search_stations(graph, bench, beam, Effort(steps, children, halt))
        if slot >= 0:
            if not board.offer(self._plan(beam, bench, slot)).valid:
                self._targets.found_invalid(slot // width, capacity)
        elif one_leg:
            return
        elif not (beam.dropped[0] or self._instance.has_waits):
            self._targets.ruled_out(stations, capacity)
        elif not halt[0]:
            self._targets.failed(capacity)

    def _width(self, stations: int) -> int:
        most = (
            tuning.BEAM_MEMORY / self._board.run.settings.workers / bytes_per_width(self._instance.size, stations + 1)
        )
        return max(1, int(min(most, tuning.FIRST_WIDTH * 2 ** min(60, self._targets.level))))

    def _bounds(self, capacity: int, stations: int, halt: Ints) -> list[Weighting]:
        """The few weightings that come nearest to ruling the stations out."""
        if capacity not in self._weights:
            ranked = sorted(weightings(self._times, capacity), key=_stations_by, reverse=True)
            self._weights[capacity] = ranked[: tuning.WEIGHTINGS_KEPT]
        weights = self._weights[capacity]
        is_packing = self._instance.size < tuning.PACKING_TASKS_PER_STATION * stations
        if self._targets.level >= tuning.HARD_LEVEL and is_packing and self._priced_at != capacity:
            self._prices, self._priced_at = packing_weights(self._times, capacity, halt), capacity
        return [self._prices, *weights] if self._prices and self._priced_at == capacity else weights

    def _graph(self, capacity: int, weights: list[Weighting]) -> Graph:
        size, random = self._instance.size, self._random
        share = self._times / capacity
        order: list[int] = []
        length_first = random.choice(tuning.LENGTH_FIRST)
        for leg, (needs, frees, work) in enumerate(self._legs):
            urgency = length_first * _relative(share) + (1 - length_first) * _relative(work)
            order += [task + leg * size for task in work_order(needs, frees, (-urgency).tolist())]
        behind = _relative(np.max([work for _, _, work in self._legs], axis=0))
        strongest = max(weights, key=_stations_by)
        # The fewer tasks to a station, the more it pays to be rid of long ones while short ones are left to fill gaps.
        length_bonus = tuning.LENGTH_BONUS * float(share.mean()) ** 3 * 10 ** random.uniform(*tuning.LENGTH_SPREAD)
        value = share * (1 + length_bonus * share + random.uniform(*tuning.FOLLOWERS_BONUS) * behind)
        if self._priced_at == capacity:
            packing_bonus = random.uniform(0, min(tuning.MOST_PACKING_BONUS, tuning.PACKING_BONUS * length_bonus))
            value = value + packing_bonus * strongest[0] / strongest[1]
        most = float(np.max(value / np.maximum(share, 1e-12)))
        return Graph(
            capacity,
            self._times,
            *self._needs,
            ints(order),
            self._in_reach,
            self._stronger,
            value,
            most,
            hash_keys(size),
            np.column_stack([weight for weight, _ in weights]),
            ints(limit for _, limit in weights),
        )

    def _bench(self, graph: Graph, beam: Beam) -> Bench:
        capacity = graph.capacity
        size, picks, words = self._instance.size, graph.order.size + 1, self._instance.size // 64 + 1
        tabulated = capacity <= tuning.LONGEST_TABULATED_CYCLE and picks * capacity < tuning.LARGEST_SUMS_TABLE
        return Bench(
            slot_kind=np.zeros(beam.key.size, dtype=np.int8),
            done=zeros(words),
            reach=zeros(size),
            items=zeros(picks),
            item_of=zeros(picks),
            ready=zeros(2, words),
            sums=zeros(picks, capacity // 64 + 1 if tabulated else 0),
            rest=zeros(picks),
            yields=np.zeros(picks),
            weight_due=zeros(graph.weight_limit.size),
            taken=zeros(picks),
            least=zeros(picks),
            gained=np.zeros(picks),
        )

    def _dominance(self) -> Ints:
        """A task is stronger than another if it is no shorter and has all the other's followers."""
        instance, size = self._instance, self._instance.size
        if size > tuning.LARGEST_DOMINANCE_TABLE or len(self._kinds) > 1:
            return zeros(0, 0)
        words = size // 64 + 1
        # Equal times are ranked one way for both legs, or two tasks could each give way to the other.
        ranking = np.lexsort((self._legs[0][2], self._times)).tolist()
        longer, above = [0] * size, 0
        for task in reversed(ranking):
            longer[task], above = above, above | 1 << task
        rows = []
        for _, frees, _ in self._legs:
            earlier = instance.leaders if frees is instance.after else instance.followers
            for task in range(size):
                bits = longer[task] & ~earlier[task]
                for follower in frees[task]:
                    bits &= earlier[follower]
                rows.append(bits.to_bytes(8 * words, "little"))
        return np.frombuffer(b"".join(rows), dtype="<i8").reshape(-1, words).astype(np.int64)

    def _plan(self, beam: Beam, bench: Bench, last: int) -> Plan:
        instance, path = self._instance, path_to(beam, last)
        spots = [(0, [0])] * instance.size
        for position, slot in enumerate(path[:: -1 if self._backward and not instance.is_u else 1], start=1):
            added = beam.done[slot] ^ beam.done[beam.parent[slot]]
            for task in np.flatnonzero(np.unpackbits(added.view(np.uint8), bitorder="little")).tolist():
                spots[task] = position, self._kinds[bench.slot_kind[slot]]
        plan: Plan = []
        for task, (position, kind) in enumerate(spots):
            own = [place for place in kind if instance.workplaces[place].line == instance.line[task]]
            # At a crossover, a task is on the back leg if it must be.
            late = any(plan[i].position > position or instance.is_back[plan[i].place] for i in instance.before[task])
            plan.append(Step(task, position, own[-1 if late else 0], kind[0], instance.quickest[task]))
        return plan


def _relative(values: Floats) -> Floats:
    return values / max(float(values.max()), 1e-12)


def _stations_by(weighting: Weighting) -> float:
    return float(weighting[0].sum() / weighting[1])

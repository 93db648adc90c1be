"""Looks for the launch order that stops the paced line least: among all if they are few, else by small changes."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import numpy as np

from planner.study.simulation.flow import Floats, Ints
from planner.study.simulation.spacing import evenly_spaced, in_batches, unevenness
from planner.study.simulation.stoppage import Stoppage

_CELLS = 400_000
"""Beats times rows times trials in one batch. More would not fit the processor's cache."""
_MOST_ORDERS = 400_000
_MOST_WORK = 1e8
"""Orders times units times rows, beyond which not all orders are tried."""
_REACH = 12
"""The most units that one change spans."""
_TAIL = 6
"""Beats for which a change is followed after it has left the line."""
_PATIENCE = 150
"""Rounds without a gain, after which more seldom help."""
_SHAKE_EVERY = 25
Rank = tuple[float, float]
"""The stops, then the unevenness."""


class SequenceSearch:
    def __init__(self, stoppage: Stoppage, counts: Sequence[Sequence[int]], seed: int) -> None:
        self._stoppage, self._counts = stoppage, counts
        self._random = np.random.default_rng(seed % 2**63)
        self.best = np.array([evenly_spaced(own) for own in counts])
        """By line and unit."""
        self.rank: Rank = (math.inf, math.inf)
        self.proved = False
        self._units = self.best.shape[1]
        self._mixed = [line for line, own in enumerate(counts) if max(own) < self._units]
        self._keep_best(np.stack([self.best, [in_batches(own) for own in counts]], axis=1))

    def run(self, goes_on: Callable[[], bool]) -> None:
        orders = math.prod(math.factorial(self._units) // math.prod(map(math.factorial, own)) for own in self._counts)
        if orders <= _MOST_ORDERS and orders * self._units * self._stoppage.rows <= _MOST_WORK:
            self.proved = self._try_all(goes_on)
        elif self.rank[0]:
            self._improve(goes_on)
        self.proved |= not self.rank[0]

    def _keep_best(self, orders: Ints) -> tuple[int, Rank, Floats]:
        """Returns the best of these, with its rank and its settled state."""
        stops, states = self._stoppage.settled(orders)
        uneven = np.sum([unevenness(own) for own in orders], axis=0)
        first = int(np.lexsort((uneven, np.round(stops, 7)))[0])
        if (rank := (round(float(stops[first]), 7), float(uneven[first]))) < self.rank:
            self.best, self.rank = orders[:, first].copy(), rank
        return first, rank, states[..., first : first + 1]

    def _try_all(self, goes_on: Callable[[], bool]) -> bool:
        each = [np.array(list(_arrangements(own))) for own in self._counts]
        total, batch = math.prod(map(len, each)), max(1, _CELLS // (self._units * max(1, self._stoppage.rows)))
        for first in range(0, total, batch):
            if not goes_on():
                return False
            picks = np.unravel_index(np.arange(first, min(total, first + batch)), [len(own) for own in each])
            self._keep_best(np.array([own[pick] for own, pick in zip(each, picks, strict=True)]))
        return True

    def _improve(self, goes_on: Callable[[], bool]) -> None:
        """Each round judges many small changes by the beats that they reach, and then tries the best few together."""
        order, idle = self.best, 0
        _, _, state = self._keep_best(order[:, None])
        while idle < _PATIENCE and goes_on():
            before = self.rank
            states, stops, _ = self._stoppage.states(order[:, None], state)
            trials = self._together(order, *self._judged_changes(order, states, stops))
            if idle % _SHAKE_EVERY == _SHAKE_EVERY - 1 and self.rank[0]:
                trials = self._changed(self._changed(self.best[:, None])[0])[0]
            first, _, state = self._keep_best(trials)
            order, idle = trials[:, first], 0 if self.rank < before else idle + 1

    def _changed(self, orders: Ints) -> tuple[Ints, Ints]:
        """Each trial with a short run of one line's units reversed, rolled by one, or its ends swapped. Also returns
        where each run begins.
        """
        random, trials, reach = self._random, orders.shape[1], min(_REACH, self._units)
        firsts, kinds = random.integers(0, self._units, (trials,)), random.integers(0, 4, (trials, 1))
        lasts, offsets = (1 + (reach - 1) * random.random((trials, 1)) ** 2).astype(np.int64), np.arange(reach)
        swapped = np.where((offsets == 0) | (offsets == lasts), lasts - offsets, offsets)
        sources = np.choose(kinds, [lasts - offsets, (offsets + 1) % (lasts + 1), (offsets - 1) % (lasts + 1), swapped])
        sources = np.where(offsets > lasts, offsets, sources)
        lines, rows = random.choice(self._mixed, (trials, 1)), np.arange(trials)[:, None]
        changed = orders.copy()
        changed[lines, rows, (firsts[:, None] + offsets) % self._units] = orders[
            lines, rows, (firsts[:, None] + sources) % self._units
        ]
        return changed, firsts

    def _judged_changes(self, order: Ints, states: Floats, stops: Floats) -> tuple[Ints, Floats]:
        """Random changes, and about what each would add to the stops. Evenness only settles ties."""
        stoppage, units = self._stoppage, self._units
        beats = min(2 * units, stoppage.last_delay - stoppage.first_delay + _REACH + _TAIL)
        count = max(16, min(512, _CELLS // (beats * stoppage.rows)))
        changed, firsts = self._changed(np.repeat(order[:, None], count, axis=1))
        firsts = (firsts + stoppage.first_delay) % units
        new, after = stoppage.run(stoppage.spans(changed, firsts, beats), states[..., firsts])
        old = stops.take(firsts + np.arange(beats)[:, None], mode="wrap")
        later = (np.maximum(after[0], 0) - np.maximum(states[0][:, (firsts + beats) % units], 0)).mean(axis=0)
        gains = new.sum(axis=0) - old.sum(axis=0) + later
        if not self.rank[0]:
            gains += 1e-6 * (sum(map(unevenness, changed)) - sum(map(unevenness, order[:, None])))
        return changed, gains

    def _together(self, order: Ints, changed: Ints, gains: Floats) -> Ints:
        """The order itself, and then with more and more of the harmless changes that do not overlap."""
        trials, touched = [order], np.zeros(self._units, dtype=np.bool_)
        for index in np.argsort(gains)[: np.count_nonzero(gains <= 1e-12)]:
            where = (changed[:, index] != order).any(axis=0)
            if where.any() and not (touched & where).any():
                trials.append(np.where(where, changed[:, index], trials[-1]))
                touched |= where | np.roll(where, 1) | np.roll(where, -1)
        return np.stack(trials[: 2 * _REACH], axis=1)


def _arrangements(counts: Sequence[int]) -> Iterator[list[int]]:
    """Every distinct order of so many units of each model."""
    *others, count = counts
    for rest in _arrangements(others) if others else [[]]:
        for places in combinations(range(sum(counts)), count):
            order = list(rest)
            for place in places:
                order.insert(place, len(others))
            yield order

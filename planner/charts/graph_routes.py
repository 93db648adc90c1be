"""The way that a link takes: out of one task on the right, round the others, and into the next on the left."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from planner.charts.graph_layout import Layout, Point

Link = tuple[str, str]
Curve = tuple[Point, Point, Point, Point]
"""A cubic Bézier curve."""
Numbers = NDArray[np.float64]
HEAD = 7.0
"""The length of an arrowhead, which begins where the route ends."""
_CLEARANCE, _TURN, _WIDEST_BEND = 2.5, 16.0, 70.0
_SHARED_LANE, _BEHIND_A_TASK = 70, 10_000
"""What these cost, as a length of detour."""


class Router:
    """Routes a link when first asked, since a large graph shows few of them closely."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._half = layout.card.width / 2, layout.card.height / 2
        self._centres = np.array(list(layout.places.values()), dtype=float).reshape(-1, 2)
        self._routes: dict[Link, list[Curve]] = {}
        self._lanes: dict[int, list[tuple[float, float, Link]]] = defaultdict(list)
        """By height, from where to where a link runs level."""

    def ports(self, link: Link) -> tuple[Point, Point]:
        (x1, y1), (x2, y2) = (self._layout.places[task] for task in link)
        return (x1 + self._half[0], y1), (x2 - self._half[0] - HEAD, y2)

    def route(self, link: Link) -> list[Curve]:
        if link not in self._routes:
            self._routes[link] = self._find(link)
        return self._routes[link]

    def points(self, link: Link) -> Numbers:
        """Along the route, close enough to be joined by straight lines."""
        t = np.linspace(0, 1, 13)[:, None]
        weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        return np.asarray(weights @ np.array(self.route(link)), dtype=float).reshape(-1, 2)

    def _find(self, link: Link) -> list[Curve]:
        start, end = (x1, y1), (x2, y2) = self.ports(link)
        forward, (wide, high) = x2 - x1 >= 8, self._half
        x, y = self._centres.T
        beyond = wide - 1 if forward else wide + 2 * _TURN
        near = (
            (x > min(x1, x2) - beyond) & (x < max(x1, x2) + beyond) & (abs(y - (y1 + y2) / 2) < abs(y1 - y2) / 2 + 400)
        )
        x, y = x[near], y[near]
        between = abs(y - (y1 + y2) / 2) < abs(y1 - y2) / 2 + high + _CLEARANCE
        if forward and not between.any():
            return [_bend(start, end)]
        if forward:
            bend = min(_WIDEST_BEND, (x2 - x1) / 2)
            leave = x1 + min(bend, max(_TURN, x[between].min() - wide - _CLEARANCE - x1))
            join = x2 - min(bend, max(_TURN / 2, x2 - x[between].max() - wide - _CLEARANCE))
            lane = self._lane(link, x, y, (x1 + 3, leave - 1), (join + 1, x2))
            corners = [start, (leave, lane), (join, lane), end]
            return [_bend(one, other) for one, other in pairwise(corners)]
        lane = self._lane(link, x, y, (x1 + 3, x1 + _TURN), (x2 - _TURN, x2))
        return [*_u_turn(start, lane, _TURN), _bend((x1, lane), (x2, lane)), *_u_turn((x2, lane), y2, -_TURN * 0.7)]

    def _lane(self, link: Link, x: Numbers, y: Numbers, leaving: Point, joining: Point) -> float:
        """The best height for the level run, given the tasks nearby and the stretches of x in which the link bends."""
        (_, y1), (_, y2) = self.ports(link)
        wide, high = self._half[0] + 1, self._half[1] + _CLEARANCE
        rows = np.unique(y)
        rows = rows[np.argsort(np.minimum(abs(rows - y1), abs(rows - y2)))[:16]]
        offsets = np.array([high + 3.5, high + 0.5, high + 6.5, high + 12.5])
        lanes = np.concatenate([[y1, y2, (y1 + y2) / 2], (rows[:, None] + [*offsets, *-offsets]).ravel()])[:, None]
        level = min(leaving[1], joining[0]), max(leaving[1], joining[0])
        cost = abs(lanes - y1)[:, 0] + abs(lanes - y2)[:, 0]
        for (left, right), other in ((leaving, y1), (level, lanes), (joining, y2)):
            own = y[(x + wide > left) & (x - wide < right)]
            behind = (own + high > np.minimum(lanes, other)) & (own - high < np.maximum(lanes, other))
            cost += _BEHIND_A_TASK * behind.sum(axis=1)
        cost[2:] += 12 + 4 * (14 - abs(abs(lanes[2:] - rows) - self._half[1]).min(axis=1, initial=14))  # Not too close.
        best, least = y1, np.inf
        for n in np.argsort(cost, kind="stable")[:24]:
            if cost[n] >= least:
                break
            lane = float(lanes[n, 0])
            if (own_cost := cost[n] + _SHARED_LANE * self._strangers(link, lane, *level)) < least:
                best, least = lane, own_cost
        self._lanes[round(best / 3)].append((*level, link))
        return best

    def _strangers(self, link: Link, lane: float, left: float, right: float) -> int:
        """Links from one task, or to one, may run together without misleading. Others should not."""
        return sum(
            start < right and end > left and other[0] != link[0] and other[1] != link[1]
            for start, end, other in self._lanes[round(lane / 3)][-40:]
        )


def _bend(start: Point, end: Point) -> Curve:
    middle = (start[0] + end[0]) / 2
    return start, (middle, start[1]), (middle, end[1]), end


def _u_turn(start: Point, to: float, reach: float) -> list[Curve]:
    """Out sideways by the reach, up or down, and back."""
    x, y = start
    far, radius = x + reach, max(-abs(reach), min(abs(reach), (to - y) / 2))
    first, second = (far, y + radius), (far, to - radius)
    return [(start, (far, y), first, first), _bend(first, second), (second, second, (far, to), (x, to))]

"""The optimum of a tiny project by trying everything. It shares no logic with the product."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import permutations, product

from planner.model.project import replace


def optimum(project):
    """The best objective as a fraction, or None if there is no valid balance."""
    if project.goal.minimise == "moves":
        stored = project.balance
        lines = tuple(replace(own, cycle_time=own.cycle_time or stored.cycle_times[own.id]) for own in project.lines)
        operators = project.goal.max_stations or len({a.station for a in stored.assignments})
        project = replace(project, lines=lines, goal=replace(project.goal, max_stations=operators))
    best = _in_exact_ratio(project)
    if best is None or project.goal.minimise != "cycle_time":
        return best
    if all(line.cycle_time % project.lines[0].cycle_time == 0 for line in project.lines):
        return best
    # The other lines' cycle times are rounded up, so a somewhat shorter one may do for the first.
    fits, fails, stride = int(best * 10_000), 0, 1
    while fits - fails > 1:
        tried = max(fits - stride, (fits + fails) // 2)
        fits, fails = (tried, fails) if _fits_at(project, tried) else (fits, tried)
        stride *= 4
    return Fraction(fits, 10_000)


def _fits_at(project, ten_thousandths):
    ratios = [Fraction(line.cycle_time) / Fraction(project.lines[0].cycle_time) for line in project.lines]
    lines = tuple(
        replace(line, cycle_time=Decimal(math.ceil(ratio * ten_thousandths)) / 10_000)
        for line, ratio in zip(project.lines, ratios, strict=True)
    )
    return _in_exact_ratio(replace(project, lines=lines, goal=replace(project.goal, minimise="stations"))) is not None


def _in_exact_ratio(project):
    tasks = [(h, task) for h, line in enumerate(project.lines) for task in line.tasks]
    goal, best = project.goal, None
    homes = (
        {(a.line, a.task): (a.position, a.leg, a.side) for a in project.balance.assignments} if project.balance else {}
    )
    anchors = [task.pin.position or 0 for _, task in tasks if task.pin]
    anchors += [home[0] for home in homes.values() if goal.max_moves is not None or goal.minimise == "moves"]
    anchor = max(anchors, default=0)
    length = min(goal.max_positions or 99, anchor + len(tasks))

    @cache
    def staffings(members):
        return _staffings(project, [(*tasks[j], leg, side) for j, leg, side in members])

    for spots in _placements(project, tasks, length):
        beyond = {q for q, _, _ in spots if q > anchor}
        moved = sum(
            homes.get((project.lines[h].id, t.id), spot) != spot for (h, t), spot in zip(tasks, spots, strict=True)
        )
        if max(beyond, default=anchor) != anchor + len(beyond) or (
            goal.max_moves is not None and moved > goal.max_moves
        ):
            continue
        if goal.minimise == "moves" and best is not None and moved >= best:
            continue
        members = [tuple((j, *spot[1:]) for j, spot in enumerate(spots) if spot[0] == q) for q in {s[0] for s in spots}]
        for parts in product(*map(staffings, members)):
            value = _objective(project, parts, moved)
            if value is not None and (best is None or value < best):
                best = value
    return best


def _placements(project, tasks, length, chosen=()):
    if len(chosen) == len(tasks):
        yield chosen
        return
    h, task = tasks[len(chosen)]
    if project.layout == "u":
        places = list(product(("front", "back"), ("inside", "outside") if h else ("inside",)))
    else:
        places = (
            [(None, s) for s in ("LR" if task.side == "E" else task.side)]
            if project.layout == "two-sided"
            else [(None, None)]
        )
    pin = (task.pin.position, task.pin.leg, task.pin.side) if task.pin else (None,) * 3
    for q, (leg, side) in product(range(1, length + 1), places):
        spot = (q, leg, side)
        if all(want in (None, got) for want, got in zip(pin, spot, strict=True)) and all(
            not (other.id in task.predecessors and _flow(there) > _flow(spot))
            and not (task.id in other.predecessors and _flow(spot) > _flow(there))
            for (line, other), there in zip(tasks, chosen, strict=False)
            if line == h
        ):
            yield from _placements(project, tasks, length, (*chosen, spot))


def _flow(spot):
    return 1000 - spot[0] if spot[1] == "back" else spot[0]


def _face(project, one, other):
    (h, leg, side), (h2, leg2, side2) = sorted((one, other), key=lambda place: place[0])
    if h == h2:
        return h == len(project.lines) - 1 and leg != leg2 and side == side2 == "inside"
    return h2 == h + 1 and leg == leg2 and (side, side2) in ((None, None), ("R", "L"), ("inside", "outside"))


def _pairings(project, places):
    if not places:
        yield []
        return
    first, *rest = places
    for others in _pairings(project, rest):
        yield [[first], *others]
    for partner in rest:
        if _face(project, first, partner):
            for others in _pairings(project, [place for place in rest if place != partner]):
                yield [[first, partner], *others]


def _staffings(project, jobs):
    """For one position: each (stations, tools used, share of the cycle needed) that keeps the zoning."""
    found = {}
    for stations in _pairings(project, list(dict.fromkeys((h, leg, side) for h, _, leg, side in jobs))):
        station = [next(s for s, places in enumerate(stations) if (h, leg, side) in places) for h, _, leg, side in jobs]
        if not _zoned(project, {(h, task.id): s for (h, task, _, _), s in zip(jobs, station, strict=True)}):
            continue
        shared = project.resources is None or project.resources.share_equipment
        for ways in product(*(task.ways for _, task, _, _ in jobs)):
            units = {("assistant", s) for way, s in zip(ways, station, strict=True) if way.assistant}
            units |= {
                (w.equipment, s if shared else (j[0], *j[2:]))
                for w, s, j in zip(ways, station, jobs, strict=True)
                if w.equipment
            }
            key = len(stations), tuple(sorted(name for name, _ in units))
            found[key] = min(found.get(key, math.inf), _shortest_span(project, jobs, station, ways))
    fits = project.goal.minimise == "cycle_time"
    return [(*key, span) for key, span in found.items() if fits or span <= 1]


def _zoned(project, station):
    for h, line in enumerate(project.lines):
        if any(len({station.get((h, task)) for task in tasks}) > 1 for tasks in line.together):
            return False
        for tasks in line.apart:
            here = [station[h, task] for task in tasks if (h, task) in station]
            if len(set(here)) < len(here):
                return False
    return True


def _shares(line, time):
    times = [Fraction(time.get(m.id, 0) if isinstance(time, dict) else time) for m in line.models] or [Fraction(time)]
    if line.mix == "average" and line.models:
        weights = [Fraction(model.share) for model in line.models]
        times = [sum(w * t for w, t in zip(weights, times, strict=True)) / sum(weights)]
    return [time / Fraction(line.cycle_time) for time in times]


def _shortest_span(project, jobs, station, ways):
    shares = [_shares(project.lines[job[0]], way.time) for job, way in zip(jobs, ways, strict=True)]
    scale = math.lcm(*(share.denominator for own in shares for share in own))
    piece = [(h, leg) for h, _, leg, _ in jobs]
    counts = {p: len(own) for p, own in zip(piece, shares, strict=True)}
    picks = [dict(zip(counts, pick, strict=True)) for pick in product(*map(range, counts.values()))]
    timelines = [[int(own[pick[p]] * scale) for p, own in zip(piece, shares, strict=True)] for pick in picks]
    everyone = range(len(jobs))
    needs = [
        {i for i in everyone if piece[i] == piece[j] and jobs[i][1].id in jobs[j][1].predecessors} for j in everyone
    ]
    blocks = [
        needs[j]
        | {
            i
            for i in everyone
            if station[i] == station[j] or (piece[i] == piece[j] and set(jobs[i][1].groups) & set(jobs[j][1].groups))
        }
        for j in everyone
    ]
    best = math.inf
    for order in permutations(everyone):
        if all(needs[j] <= set(order[:at]) for at, j in enumerate(order)):
            span = 0
            for times in timelines:
                ends = {}
                for j in order:
                    ends[j] = max([ends.get(i, 0) for i in blocks[j]]) + times[j]
                span = max(span, *ends.values())
            best = min(best, span)
    return Fraction(best, scale)


def _objective(project, parts, moved):
    goal, resources = project.goal, project.resources
    stations = sum(part[0] for part in parts)
    units = [name for part in parts for name in part[1]]
    stock = [("assistant", resources.assistant_cost, resources.assistants)] if resources else []
    stock += [(item.id, item.cost, item.available) for item in resources.equipment] if resources else []
    if stations > (goal.max_stations or 99) or any(
        most is not None and units.count(name) > most for name, _, most in stock
    ):
        return None
    if goal.minimise == "cycle_time":
        needed = max(part[2] for part in parts) * Fraction(project.lines[0].cycle_time)
        return Fraction(max(1, math.ceil(needed * 10_000)), 10_000)
    if goal.minimise == "cost":
        return Fraction(stations * resources.station_cost + sum(cost * units.count(name) for name, cost, _ in stock))
    return Fraction(moved if goal.minimise == "moves" else stations)

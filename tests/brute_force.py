"""The optimum of a tiny project by trying everything. It shares no logic with the product."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product

from planner.model.project import replace


def optimum(project):
    """The best objective as a fraction, or None if there is no valid balance."""
    if project.goal.minimise == "moves":
        stored = project.balance
        lines = tuple(replace(own, cycle_time=own.cycle_time or stored.cycle_times[own.id]) for own in project.lines)
        copies = {setup.station: setup.copies for setup in stored.stations}
        operators = project.goal.max_stations or sum(copies.get(n, 1) for n in {a.station for a in stored.assignments})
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
    anchors += [worker.held_at.position for worker in project.workers if worker.held_at]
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
        positions = sorted({spot[0] for spot in spots})
        members = [tuple((j, *spot[1:]) for j, spot in enumerate(spots) if spot[0] == q) for q in positions]
        for parts in product(*map(staffings, members)):
            if project.workers and not _staffed(project, positions, [part[2] for part in parts]):
                continue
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


def _partitions(project, jobs, stations=()):
    """Every way to give the jobs, which begin with their line, to stations. Each is a station number for each job."""
    if len(stations) == len(jobs):
        yield stations
        return
    places = [(h, leg, side) for h, _, leg, side in jobs]
    place = places[len(stations)]
    there = {s for s, own in zip(stations, places, strict=False) if own == place}
    for station in range(max(stations, default=-1) + 2):
        served = {own for s, own in zip(stations, places, strict=False) if s == station} | {place}
        room = len(there | {station}) <= project.lines[place[0]].operators_per_workplace
        if room and (len(served) == 1 or (len(served) == 2 and _face(project, *served))):
            yield from _partitions(project, jobs, (*stations, station))


def _crews(jobs, station):
    crews = []
    for j, (h, _, leg, _) in enumerate(jobs):
        linked = [c for c in crews if any(station[i] == station[j] or (jobs[i][0], jobs[i][2]) == (h, leg) for i in c)]
        crews = [c for c in crews if c not in linked] + [sorted([j, *(i for c in linked for i in c)])]
    return crews


def _staffings(project, jobs):
    """For one position: each (operators, tools, workers, share of the cycle needed) that keeps the other rules."""
    found = {}
    for station in _partitions(project, jobs):
        if _zoned(project, jobs, station):
            crews = [([jobs[j] for j in crew], [station[j] for j in crew]) for crew in _crews(jobs, station)]
            for parts in product(*(_crew_staffings(project, *crew) for crew in crews)):
                tools, staff = (tuple(sorted(own for part in parts for own in part[n])) for n in (1, 2))
                key = sum(part[0] for part in parts), tools, staff
                found[key] = min(found.get(key, math.inf), max(part[3] for part in parts))
    return [(*key, span) for key, span in found.items()]


def _crew_staffings(project, jobs, station):
    shared = project.resources is None or project.resources.share_equipment
    allowed = max(task.max_copies or project.lines[h].max_copies or 1 for h, task, _, _ in jobs)
    for ways in product(*(task.ways for _, task, _, _ in jobs)):
        units = {("assistant", s) for way, s in zip(ways, station, strict=True) if way.assistant}
        units |= {
            (w.equipment, s, shared or (j[0], *j[2:]))
            for w, s, j in zip(ways, station, jobs, strict=True)
            if w.equipment
        }
        for copies in range(1, allowed + 1):
            for teams in _teams(project, len(set(station)), copies):
                team = dict(zip(set(station), teams, strict=True))
                shares = [
                    _team_shares(project.lines[h], task, way.time, team[s])
                    for (h, task, _, _), way, s in zip(jobs, ways, station, strict=True)
                ]
                span = None if None in shares else _shortest_span(project, jobs, station, shares)
                if span is not None and (project.goal.minimise == "cycle_time" or span <= copies):
                    staff = [
                        (
                            worker.id,
                            any(_at_post(project, worker, j) for j, s in zip(jobs, station, strict=True) if s == own),
                        )
                        for own in team
                        for worker in team[own]
                    ]
                    yield len(team) * copies, [unit[0] for unit in units] * copies, staff, span / copies


def _teams(project, stations, copies):
    if not project.workers:
        return [[()] * stations]
    teams = product(combinations([w for w in project.workers if not w.absent], copies), repeat=stations)
    return [own for own in teams if len({worker.id for team in own for worker in team}) == stations * copies]


def _team_shares(line, task, time, team):
    each = []
    for worker in team:
        pace = task.worker_paces.get(worker.id, worker.pace)
        if worker.id in task.worker_times:
            each.append(_shares(line, task.worker_times[worker.id]))
        elif not pace:
            return None
        elif isinstance(time, dict):
            each.append(_shares(line, {model: _at_pace(own, pace) for model, own in time.items()}))
        else:
            each.append(_shares(line, _at_pace(time, pace)))
    return [max(column) for column in zip(*each, strict=True)] if team else _shares(line, time)


def _at_pace(time, pace):
    return Fraction(math.ceil(Fraction(time) * 1_000_000 / Fraction(pace)), 10_000)


def _at_post(project, worker, job):
    h, _, leg, side = job
    post = worker.held_at
    return bool(post) and post.line == project.lines[h].id and post.leg in (None, leg) and post.side in (None, side)


def _staffed(project, positions, staffs):
    placed = {name: (q, at_post) for q, staff in zip(positions, staffs, strict=True) for name, at_post in staff}
    held = (worker for worker in project.workers if worker.held_at and not worker.absent)
    return len(placed) == sum(map(len, staffs)) and all(placed.get(w.id) == (w.held_at.position, True) for w in held)


def _zoned(project, jobs, stations):
    for name, limit in project.station_limits.items():
        for own in set(stations):
            if sum(job[1].burdens.get(name, 0) for job, s in zip(jobs, stations, strict=True) if s == own) > limit:
                return False
    station = {(h, task.id): s for (h, task, _, _), s in zip(jobs, stations, strict=True)}
    legs = {(h, task.id): leg for h, task, leg, _ in jobs}
    for h, line in enumerate(project.lines):
        if any(len({station.get((h, task)) for task in tasks}) > 1 for tasks in line.together):
            return False
        if any(len({legs.get((h, task), "elsewhere") for task in tasks}) > 1 for tasks in line.simultaneous):
            return False
        for tasks in line.apart + line.simultaneous:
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


def _shortest_span(project, jobs, station, shares):
    """None if there is no order of work at all."""
    walks = [Fraction(project.walking_time) / Fraction(project.lines[job[0]].cycle_time) for job in jobs]
    scale = math.lcm(*(share.denominator for own in [*shares, walks] for share in own))
    piece = [(h, leg) for h, _, leg, _ in jobs]
    counts = {p: len(own) for p, own in zip(piece, shares, strict=True)}
    picks = [dict(zip(counts, pick, strict=True)) for pick in product(*map(range, counts.values()))]
    timelines = [[int(own[pick[p]] * scale) for p, own in zip(piece, shares, strict=True)] for pick in picks]
    everyone = range(len(jobs))
    beside = [[i for i in everyone if piece[i] == piece[j]] for j in everyone]
    needs = [{i for i in beside[j] if jobs[i][1].id in jobs[j][1].predecessors} for j in everyone]
    blocks = [needs[j] | {i for i in beside[j] if set(jobs[i][1].groups) & set(jobs[j][1].groups)} for j in everyone]
    lists = [next((own for own in project.lines[h].simultaneous if t.id in own), (t.id,)) for h, t, _, _ in jobs]
    turns = {tuple(i for i in beside[j] if jobs[i][1].id in lists[j]) for j in everyone}

    def walk(start, end):
        return int(walks[end] * scale) * (piece[start] != piece[end])

    def latest(order, times):
        ends, first, last = {}, {}, {}
        for turn in order:
            start = max([0, *(ends.get(i, 0) for j in turn for i in blocks[j])])
            for j in turn:
                if (previous := last.get(station[j])) is not None:
                    start = max(start, ends[previous] + walk(previous, j))
            for j in turn:
                ends[j], last[station[j]] = start + times[j], j
                first.setdefault(station[j], j)
        return max(ends[j] + walk(j, first[s]) for s, j in last.items())

    spans = [
        max(latest(order, times) for times in timelines)
        for order in permutations(turns)
        if all(needs[j].isdisjoint(later) for at, turn in enumerate(order) for j in turn for later in order[at:])
    ]
    return Fraction(min(spans), scale) if spans else None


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
        needed = max(part[3] for part in parts) * Fraction(project.lines[0].cycle_time)
        return Fraction(max(1, math.ceil(needed * 10_000)), 10_000)
    if goal.minimise == "cost":
        return Fraction(stations * resources.station_cost + sum(cost * units.count(name) for name, cost, _ in stock))
    return Fraction(moved if goal.minimise == "moves" else stations)

"""Reads a balance from outside, which may be stale, as a plan."""

from planner.model.layout import Workplace, flow_order
from planner.model.precedence import work_order
from planner.model.project import Assignment, Balance
from planner.solver.problem.instance import Instance
from planner.solver.problem.plan import Plan, Spot, Step, starting_together, with_equal_copies


def plan_near(instance: Instance, balance: Balance) -> Plan:
    """The balance as a plan. Where it no longer suits the project, tasks move just enough to keep their sides
    and predecessors; other rules may stay broken.
    """
    stored = {j: (n, a) for n, a in enumerate(balance.assignments) if (j := instance.index.get(a.key)) is not None}
    spots: list[tuple[int, int]] = []
    turns: list[tuple[int, int]] = []
    served: dict[tuple[int, int], set[int]] = {}
    stations: dict[int, int] = {}
    for j in range(instance.size):
        a = stored[j][1] if j in stored else None
        position = instance.pin[j] or (a.position if a else 1)
        place = instance.place_index.get(Workplace(instance.line[j], a.leg, a.side), -1) if a else -1
        if place not in instance.places[j]:
            place = instance.places[j][0]
        latest = max(instance.before[j], key=turns.__getitem__, default=None)
        if latest is not None and turns[latest] > flow_order(position, instance.workplaces[place].leg):
            position, beside = spots[latest]
            same_leg = [w for w in instance.places[j] if instance.is_back[w] == instance.is_back[beside]]
            place = beside if beside in same_leg or not same_leg else same_leg[0]
        elif a:
            served.setdefault((position, a.station), set()).add(place)
            stations[j] = a.station
        spots.append((position, place))
        turns.append(flow_order(position, instance.workplaces[place].leg))
    seats, desks = _seated(instance, served)
    copies = {setup.station: min(setup.copies, instance.most_copies) for setup in balance.stations}
    present = {worker.id: number for number, worker in enumerate(instance.workers)}
    staff = {setup.station: tuple(present[w] for w in setup.workers if w in present) for setup in balance.stations}
    plan = []
    ranks = [stored[j][0] if j in stored else -1 for j in range(instance.size)]
    # Only on one workpiece must the order of work follow precedence.
    before, after = (
        [[i for i in own if turns[i] == turns[j]] for j, own in enumerate(links)]
        for links in (instance.before, instance.after)
    )
    for j in work_order(before, after, ranks):
        (position, place), station = spots[j], stations.get(j, -1)
        place = seats.get((position, station, place), place)
        desk = desks.get((position, place), place)
        way = _way_of(instance, j, stored)
        plan.append(Step(j, position, place, desk, way, copies.get(station, 1), staff.get(station, ())))
    return with_equal_copies(instance, starting_together(instance, plan))


def with_old_seats(instance: Instance, plan: Plan, stored: Plan) -> Plan:
    """The plan's positions and workplaces, with the stored plan's stations and order of work as far as they go."""
    desks = {(step.position, step.place): step for step in stored}
    steps = {}
    for old, new in zip(sorted(stored), sorted(plan), strict=True):
        stays = (old.position, instance.first_seat[old.place]) == (new.position, instance.first_seat[new.place])
        host = desks.get((new.position, new.place), new._replace(desk=new.place, workers=()))
        steps[new.task] = (old if stays else host)._replace(task=new.task, way=new.way)
    turns = {step.task: turn for turn, step in enumerate(stored)}
    order = work_order(instance.before, instance.after, [turns[task] for task in range(instance.size)])
    return with_equal_copies(instance, starting_together(instance, [steps[task] for task in order]))


def _seated(
    instance: Instance, served: dict[tuple[int, int], set[int]]
) -> tuple[dict[tuple[int, int, int], int], dict[Spot, int]]:
    """Given the first seats that each stored station serves at a position, returns its own seat for each of those,
    where one is free; and the desk of each seat that is one of a pair.
    """
    seats: dict[tuple[int, int, int], int] = {}
    desks: dict[Spot, int] = {}
    taken: set[Spot] = set()
    first, places = instance.first_seat, range(len(instance.workplaces))
    for wanted in ([(w, w + 1) for w in places if instance.pairs_next[w]], [(w,) for w in places]):
        for (position, station), own in served.items():
            for row in wanted:
                spots = [(position, w) for w in row]
                if taken.isdisjoint(spots) and all(
                    first[w] in own and (position, station, first[w]) not in seats for w in row
                ):
                    taken.update(spots)
                    seats.update({(position, station, first[w]): w for w in row})
                    desks.update(dict.fromkeys(spots, row[0]))
    return seats, desks


def _way_of(instance: Instance, task: int, stored: dict[int, tuple[int, Assignment]]) -> int:
    if task in stored and len(instance.ways[task]) > 1:
        a = stored[task][1]
        for index, way in enumerate(instance.ways[task]):
            if (way.alternative.equipment, way.alternative.assistant) == (a.equipment, a.assistant):
                return index
    return instance.quickest[task]

"""A balance in the solvers' numbering, and the ways to and from a real one."""

from collections.abc import Iterable
from typing import NamedTuple

from planner.model.layout import Workplace, flow_order
from planner.model.precedence import work_order
from planner.model.project import Assignment, Balance
from planner.solver.problem.instance import Instance


class Step(NamedTuple):
    task: int
    position: int
    place: int
    desk: int
    """The station, named by a workplace of its own at that position."""
    way: int = 0


Plan = list[Step]
"""In the order of work."""


def station_count(plan: Plan) -> int:
    return len({(step.position, step.desk) for step in plan})


def length_of(plan: Plan) -> int:
    return max(step.position for step in plan)


def balance_of(instance: Instance, plan: Plan) -> Balance:
    numbers = {desk: n for n, desk in enumerate(sorted({(step.position, step.desk) for step in plan}), start=1)}
    assignments = []
    for task, position, place, desk, way in sorted(plan, key=lambda step: step.position):
        _, leg, side = instance.workplaces[place]
        chosen = instance.ways[task][way].alternative
        station = numbers[position, desk]
        assignments.append(
            Assignment(*instance.keys[task], station, position, leg, side, chosen.equipment, chosen.assistant)
        )
    return Balance(tuple(assignments))


def plan_near(instance: Instance, balance: Balance) -> Plan:
    """The balance as a plan. Where it no longer suits the project, tasks move just enough to keep their sides
    and predecessors; other rules may stay broken.
    """
    stored = {j: (n, a) for n, a in enumerate(balance.assignments) if (j := instance.index.get(a.key)) is not None}
    spots: list[tuple[int, int]] = []
    turns: list[tuple[int, int]] = []
    served: dict[tuple[int, int], set[int]] = {}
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
        spots.append((position, place))
        turns.append(flow_order(position, instance.workplaces[place].leg))
    desks: dict[tuple[int, int], int] = {}
    for (position, _), places in served.items():
        first = min(places)
        pair = [(position, first), (position, first + 1)]
        if first + 1 in places and instance.pairs_next[first] and not any(spot in desks for spot in pair):
            desks.update(dict.fromkeys(pair, first))
    order = work_order(
        instance.before, instance.after, [stored[j][0] if j in stored else -1 for j in range(instance.size)]
    )
    return [Step(j, *spots[j], desks.get(spots[j], spots[j][1]), _way_of(instance, j, stored)) for j in order]


def _way_of(instance: Instance, task: int, stored: dict[int, tuple[int, Assignment]]) -> int:
    if task in stored and len(instance.ways[task]) > 1:
        a = stored[task][1]
        for index, way in enumerate(instance.ways[task]):
            if (way.alternative.equipment, way.alternative.assistant) == (a.equipment, a.assistant):
                return index
    return instance.quickest[task]


def in_line_order(instance: Instance, picks: Iterable[Step]) -> Plan:
    """Builders fill the back leg of a U from its end, so those picks are done in reverse, after the front's."""
    picks = list(picks)
    back = [step for step in picks if instance.is_back[step.place]]
    return [step for step in picks if not instance.is_back[step.place]] + back[::-1]


def mirrored(plan: Plan) -> Plan:
    """A plan made on the reversed graph, turned the right way round."""
    end = length_of(plan) + 1
    return [step._replace(position=end - step.position) for step in reversed(plan)]


def closed_up(instance: Instance, plan: Plan) -> Plan:
    """Each crew moved as far upstream as the workpieces allow, which shortens the line and changes no time."""
    if instance.anchored:
        return _without_gaps(plan, max([*instance.pin, *(position for position, _ in instance.home.values())]))
    pieces: dict[int, dict[int, set[int]]] = {}
    for step in plan:
        pieces.setdefault(step.position, {}).setdefault(step.desk, set()).add(instance.piece[step.place])
    taken = dict.fromkeys(instance.piece, 0)
    moved: dict[tuple[int, int], int] = {}
    for position in sorted(pieces):
        crews: list[tuple[list[int], set[int]]] = []
        for desk, own in sorted(pieces[position].items()):
            if crews and crews[-1][1] & own:
                crews[-1][0].append(desk)
                crews[-1][1].update(own)
            else:
                crews.append(([desk], own))
        for desks, own in crews:
            target = 1 + max(taken[piece] for piece in own)
            taken.update(dict.fromkeys(own, target))
            moved.update({(position, desk): target for desk in desks})
    # Named by a workplace it really uses, a desk cannot collide with one that moves in beside it.
    first: dict[tuple[int, int], int] = {}
    for step in plan:
        first[step.position, step.desk] = min(step.place, first.get((step.position, step.desk), step.place))
    return [Step(j, moved[q, desk], place, first[q, desk], way) for j, q, place, desk, way in plan]


def _without_gaps(plan: Plan, anchor: int) -> Plan:
    """Beyond the last position whose number matters, none is left empty."""
    beyond = sorted({step.position for step in plan if step.position > anchor})
    closed = {position: number for number, position in enumerate(beyond, start=anchor + 1) if number != position}
    return [step._replace(position=closed[step.position]) if step.position in closed else step for step in plan]

"""A balance in the solvers' numbering, and the ways to and from a real one."""

from collections.abc import Iterable
from typing import NamedTuple

from planner.model.project import Assignment, Balance
from planner.solver.problem.instance import Instance


class Step(NamedTuple):
    task: int
    position: int
    place: int
    desk: int
    """The station, named by a place of its own at that position."""
    way: int = 0
    copies: int = 1
    workers: tuple[int, ...] = ()
    """Like `copies`, those of its station."""


Plan = list[Step]
"""In the order of work."""


Spot = tuple[int, int]
"""A position, and a place or a desk."""


def operator_count(plan: Plan) -> int:
    return sum({(step.position, step.desk): step.copies for step in plan}.values())


def length_of(plan: Plan) -> int:
    return max(step.position for step in plan)


def balance_of(instance: Instance, plan: Plan) -> Balance:
    numbers = {desk: n for n, desk in enumerate(sorted({(step.position, step.desk) for step in plan}), start=1)}
    assignments = []
    # Where nobody waits, the searches count on one visit to each workplace.
    grouped = instance.has_walks and not instance.has_waits
    for step in sorted(plan, key=lambda step: (step.position, step.place * grouped)):
        _, leg, side = instance.workplaces[step.place]
        way = instance.ways[step.task][step.way].alternative
        station = numbers[step.position, step.desk]
        assignments.append(
            Assignment(*instance.keys[step.task], station, step.position, leg, side, way.equipment, way.assistant)
        )
    copies = {numbers[step.position, step.desk]: step.copies for step in plan if step.copies > 1}
    staff = {numbers[step.position, step.desk]: step.workers for step in plan if step.workers}
    names = {station: tuple(instance.workers[worker].id for worker in sorted(own)) for station, own in staff.items()}
    return Balance(tuple(assignments)).with_copies(copies).with_workers(names)


def starting_together(instance: Instance, plan: Plan) -> Plan:
    """The tasks of each simultaneous list follow the first of them. They share their predecessors, so they may."""
    if not instance.simultaneous:
        return plan
    turns: dict[tuple[int, int, int], int] = {}

    def turn(numbered: tuple[int, Step]) -> int:
        own, step = numbered
        leader = min([step.task, *instance.starting_with.get(step.task, ())])
        return turns.setdefault((leader, step.position, instance.piece[step.place]), own)

    return [step for _, step in sorted(enumerate(plan), key=turn)]


def crews_in(instance: Instance, plan: Plan) -> list[Plan]:
    """The steps of each crew, by position."""
    pieces: dict[Spot, set[int]] = {}
    for step in plan:
        pieces.setdefault((step.position, step.desk), set()).add(instance.piece[step.place])
    # A station's two workpieces are neighbours, so a crew is a run of linked workpieces.
    linked = {(position, max(own)) for (position, _), own in pieces.items() if len(own) > 1}
    crews: dict[tuple[int, int], Plan] = {}
    for step in plan:
        piece = instance.piece[step.place]
        while (step.position, piece) in linked:
            piece -= 1
        crews.setdefault((step.position, piece), []).append(step)
    return [crews[key] for key in sorted(crews)]


def with_copies(plan: Plan, crews: Iterable[tuple[Plan, int]]) -> Plan:
    copies = {step.task: count for crew, count in crews for step in crew}
    return [step._replace(copies=copies[step.task]) if step.task in copies else step for step in plan]


def with_equal_copies(instance: Instance, plan: Plan) -> Plan:
    if instance.most_copies == 1:
        return plan
    return with_copies(plan, ((crew, max(step.copies for step in crew)) for crew in crews_in(instance, plan)))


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
        return _without_gaps(
            plan, max([*instance.fixed_positions, *(position for position, _ in instance.home.values())])
        )
    taken = dict.fromkeys(instance.piece, 0)
    moved: dict[Spot, Spot] = {}
    for crew in crews_in(instance, plan):
        pieces = {instance.piece[step.place] for step in crew}
        target = 1 + max(taken[piece] for piece in pieces)
        taken.update(dict.fromkeys(pieces, target))
        # Named by a place it really uses, a desk cannot collide with one that moves in beside it.
        for step in sorted(crew, key=lambda step: -step.place):
            moved[step.position, step.desk] = target, step.place
    spots = (moved[step.position, step.desk] for step in plan)
    return [Step(step.task, q, step.place, desk, *step[4:]) for step, (q, desk) in zip(plan, spots, strict=True)]


def _without_gaps(plan: Plan, anchor: int) -> Plan:
    """Beyond the last position whose number matters, none is left empty."""
    beyond = sorted({step.position for step in plan if step.position > anchor})
    closed = {position: number for number, position in enumerate(beyond, start=anchor + 1) if number != position}
    return [step._replace(position=closed[step.position]) if step.position in closed else step for step in plan]

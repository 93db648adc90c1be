"""The rules of a valid balance, apart from those in `manning` and `waits`."""

from itertools import pairwise

from ortools.sat.python.cp_model import IntVar, LinearExpr

from planner.solver.exact.running import Expression
from planner.solver.exact.variables import Option, Variables
from planner.solver.exact.wide import Term


def each_task_once(v: Variables) -> None:
    for options in v.options:
        v.model.add_exactly_one(option.chosen for option in options)


def operators(v: Variables) -> None:
    model = v.model
    for spot, options in v.at.items():
        model.add_bool_or(option.chosen for option in options).only_enforce_if(v.used[spot])
        model.add_bool_and(~option.chosen for option in options).only_enforce_if(~v.used[spot])
    for (q, w), joined in v.joined.items():
        model.add_bool_and(v.used[q, w], v.used[q, w + 1]).only_enforce_if(joined)
        if (q, w + 1) in v.joined:
            model.add_at_most_one(joined, v.joined[q, w + 1])
    model.add(v.stations == v.station_count)


def precedence(v: Variables) -> None:
    for task, before in enumerate(v.instance.before):
        for other in before:
            v.model.add(v.flow[other] <= v.flow[task])


def loads(v: Variables) -> None:
    """The work of a station fits the cycle. Each of two workpieces takes a walk, and may hold its slowest model."""
    model, instance, longest = v.model, v.instance, v.frame.capacity
    load: dict[tuple[int, int], Expression] = {}
    for (q, w), options in v.at.items():
        chosen = [option.chosen for option in options]
        sums = [
            LinearExpr.weighted_sum(chosen, times)
            for times in zip(*(instance.ways[option.task][option.way].times for option in options), strict=True)
        ]
        load[q, w] = sums[0]
        if len(sums) > 1 or instance.pairs_next[w] or instance.pairs_next[w - 1]:
            load[q, w] = model.new_int_var(0, v.longest, "")
            for total in sums:
                model.add(total <= load[q, w])
        model.add(load[q, w] <= longest * v.heads[q, w])
        if v.frame.least_capacity < longest:
            model.add(load[q, w] <= v.room_at(q, w))
    for (q, w), joined in v.joined.items():
        both = load[q, w] + load[q, w + 1] + (instance.walk_to(w) + instance.walk_to(w + 1)) * joined
        model.add(both <= longest * (v.heads[q, w] + v.heads[q, w + 1] - v.joined_heads[q, w]))
        if v.frame.least_capacity < longest:
            model.add(both <= v.room_at(q, w)).only_enforce_if(joined)
    # Implied, but it lets idle time in one place rule out idle time in another.
    model.add(LinearExpr.sum(list(load.values())) <= longest * v.stations)


def zoning(v: Variables) -> None:
    for tasks in v.instance.together:
        for one, other in pairwise(tasks):
            v.model.add(v.desk(one) == v.desk(other))
            # Implied, but it rules out a position for one task as soon as the other has lost it.
            for q in v.frame.floor.positions:
                ones, others = ([o.chosen for o in v.options[j] if o.position == q] for j in (one, other))
                v.model.add(LinearExpr.sum(ones) == LinearExpr.sum(others))
    for tasks in v.instance.apart + v.instance.simultaneous:
        v.model.add_all_different(v.desk(task) for task in tasks)
    for tasks in v.instance.simultaneous:
        for one, other in pairwise(tasks):
            v.model.add(v.flow[one] == v.flow[other])


def tools(v: Variables) -> list[Term]:
    """Keeps equipment and assistants within what is available, and returns the price and units of each."""
    model, instance = v.model, v.instance
    held: list[dict[tuple[int, int], IntVar]] = [{} for _ in instance.tools]
    for spot, options in v.at.items():
        users: dict[tuple[int, int], list[Option]] = {}
        for option in options:
            for number in instance.ways[option.task][option.way].tools:
                users.setdefault((number, option.task), []).append(option)
        for (number, _), own in users.items():
            if spot not in held[number]:
                held[number][spot] = model.new_bool_var("")
            model.add_at_most_one([~held[number][spot], *(option.chosen for option in own)])
    cost: list[Term] = []
    for tool, spots in zip(instance.tools, held, strict=True):
        shared = []
        for (q, w), joined in v.joined.items() if tool.shared else ():
            if (q, w) in spots and (q, w + 1) in spots:
                both = model.new_bool_var("")
                model.add_bool_and(joined, spots[q, w], spots[q, w + 1]).only_enforce_if(both)
                shared.append(v.for_each_copy(both, q, w))
        units = model.new_int_var(0, min(tool.available, len(spots) * instance.most_copies), "")
        each = [v.for_each_copy(flag, *spot) for spot, flag in spots.items()]
        model.add(units == LinearExpr.sum(each) - LinearExpr.sum(shared))
        cost.append((tool.cost, units))
    return cost


def moves(v: Variables) -> Expression:
    homes, first = v.instance.home, v.instance.first_seat
    staying = [o.chosen for j, home in homes.items() for o in v.options[j] if (o.position, first[o.place]) == home]
    return len(homes) - LinearExpr.sum(staying)


def length(v: Variables) -> Expression:
    """The positions taken. Only `Floor.anchors` can be worth a gap in the line, so other gaps are ruled out."""
    model, floor = v.model, v.frame.floor
    positions, last_anchor = floor.positions, max(floor.anchors, default=0)
    staffed = {q: [v.used[q, w] for w in range(len(v.instance.workplaces)) if (q, w) in v.used] for q in positions}
    reached = [model.new_bool_var("") for _ in positions]
    for upstream, downstream in pairwise(reached):
        model.add_implication(downstream, upstream)
    for q, flag in zip(positions, reached, strict=True):
        model.add_bool_and(~used for used in staffed[q]).only_enforce_if(~flag)
        if q > last_anchor:
            model.add_bool_or(staffed[q]).only_enforce_if(flag)
        elif q > 1 and floor.anchors.isdisjoint((q - 1, q)):
            for used in staffed[q]:
                model.add_bool_or(staffed[q - 1]).only_enforce_if(used)
    return LinearExpr.weighted_sum(reached, [q - before for before, q in pairwise([0, *positions])])

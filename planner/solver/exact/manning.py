"""The rules on how stations are manned: their copies, their seats, and what they may bear."""

from collections import defaultdict
from itertools import pairwise

from ortools.sat.python.cp_model import IntVar, LinearExpr

from planner.solver.exact.running import Expression
from planner.solver.exact.variables import Variables
from planner.solver.exact.wide import at_most

Piece = tuple[int, int]
"""A position and a workpiece."""


def copies(v: Variables) -> None:
    """Stations that share workpieces have equal copies, and no more than one of their tasks allows."""
    if not v.copies:
        return
    links: dict[Piece, list[IntVar]] = defaultdict(list)
    for (q, w), joined in v.joined.items():
        v.model.add(v.copies_at(q, w) == v.copies_at(q, w + 1)).only_enforce_if(joined)
        links[q, v.instance.piece[w]].append(joined)
    for level in sorted({1, *v.instance.copies_allowed})[:-1]:
        _permit_more_than(v, level, links)


def _permit_more_than(v: Variables, level: int, links: dict[Piece, list[IntVar]]) -> None:
    """A crew may have more than `level` copies only if one of its tasks allows that.

    The permission passes across the floor, either way, through the stations that link one workpiece to the next.
    """
    model = v.model
    own: dict[Piece, list[IntVar]] = defaultdict(list)
    for (q, w), options in v.at.items():
        own[q, v.instance.piece[w]] += [o.chosen for o in options if v.instance.copies_allowed[o.task] > level]
    passed: dict[tuple[int, int, int], IntVar] = {}
    for step in (1, -1):
        for q, piece in sorted(v.copies, reverse=step < 0):
            if joins := links.get((q, min(piece, piece - step))):
                permit = passed[q, piece, step] = model.new_bool_var("")
                source = passed.get((q, piece - step, step))
                model.add_bool_or(joins).only_enforce_if(permit)
                model.add_bool_or(own[q, piece - step] + ([] if source is None else [source])).only_enforce_if(permit)
    for (q, piece), count in v.copies.items():
        permits = own[q, piece] + [passed[q, piece, step] for step in (1, -1) if (q, piece, step) in passed]
        model.add(count <= level + (v.instance.most_copies - level) * LinearExpr.sum(permits))


def duplicated(v: Variables) -> Expression:
    """The operators in stations that have copies. It may count too many, unless it is minimised."""
    counts = []
    for (q, w), heads in v.heads.items() if v.copies else ():
        own, single = heads - v.joined_heads.get((q, w), 0), v.model.new_bool_var("")
        counts.append(v.model.new_int_var(0, v.instance.most_copies, ""))
        v.model.add(own <= 1).only_enforce_if(single)
        v.model.add(counts[-1] >= own).only_enforce_if(~single)
    return LinearExpr.sum(counts)


def seats_in_order(v: Variables) -> None:
    """Seats that face nobody are alike, so the first ones fill first. That only spares the search."""
    instance = v.instance
    for w, following in pairwise(range(len(instance.workplaces))):
        paired = any(instance.pairs_next[place] for place in (w - 1, w, following))
        if instance.first_seat[w] == instance.first_seat[following] and not paired:
            for q in v.frame.floor.positions:
                if (q, following) in v.used:
                    v.model.add_implication(v.used[q, following], v.used[q, w])


def station_limits(v: Variables) -> None:
    for _, amounts, limit in v.instance.burdens:
        borne = {spot: [(amounts[o.task], o.chosen) for o in own if amounts[o.task]] for spot, own in v.at.items()}
        for spot, terms in borne.items():
            at_most(v.model, [*terms, (-limit, v.used[spot])], 0)
        for (q, w), joined in v.joined.items():
            at_most(v.model, borne[q, w] + borne[q, w + 1], limit, [joined])

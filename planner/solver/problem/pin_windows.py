"""The positions that pins leave open to each task, as a guide for the builders."""

from planner.solver.problem.instance import UNLIMITED, Instance

_BEND = UNLIMITED
"""Along the flow of a U, front position q is q, and back position q is 2 * _BEND - q."""


def pin_windows(instance: Instance) -> tuple[list[int], list[int]]:
    """The first and last position of each task on the front leg and then, for a U, of each on the back leg.

    A leg closed to a task has a last position of 0. Where a pin on a U names no leg, the likelier one is
    assumed, so these windows are no basis for a proof.
    """
    size = instance.size
    low, high = [1] * size, [2 * _BEND - 1] * size
    for j, (position, places) in enumerate(zip(instance.pin, instance.places, strict=True)):
        legs = {instance.is_back[place] for place in places}
        if position:
            back = legs == {True}
            if len(legs) == 2:
                home = instance.home.get(j, (0, -1))[1]
                back = instance.is_back[home] if home >= 0 else instance.work_ahead[j] > instance.work_behind[j]
            low[j] = high[j] = 2 * _BEND - position if back else position
        elif len(legs) == 1:
            low[j], high[j] = (_BEND + 1, high[j]) if True in legs else (1, _BEND)
    for j in range(size):
        low[j] = max([low[j], *(low[i] for i in instance.before[j])])
    for j in reversed(range(size)):
        high[j] = min([high[j], *(high[i] for i in instance.after[j])])
    first = [min(flow, _BEND) for flow in low]
    last = [min(b, _BEND) if a <= _BEND else 0 for a, b in zip(low, high, strict=True)]
    if instance.is_u:
        first += [min(2 * _BEND - flow, _BEND) for flow in high]
        last += [min(2 * _BEND - a, _BEND) if b > _BEND else 0 for a, b in zip(low, high, strict=True)]
    return first, last

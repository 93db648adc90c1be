"""Vehicle lines with every rule at once, each made round a valid balance with little idle time."""

import random
from decimal import Decimal
from itertools import pairwise

from planner.model.project import Alternative, Equipment, Pin, Resources, replace
from tests.projects import line, project, task

CYCLE = 100
_LOAD = 96
_TASKS_PER_STATION = 6


def plant(seed, layout, positions):
    """The project, and the number of operators in the balance that it was made round."""
    dice = random.Random(seed)
    sides = "LR" if layout == "two-sided" else "E"
    rows = []
    for position in range(1, positions + 1):
        for side in sides:
            cuts = [0, *sorted(dice.sample(range(1, _LOAD), _TASKS_PER_STATION - 1)), _LOAD]
            for start, end in pairwise(cuts):
                back = layout == "u" and start > _LOAD / 2
                rows.append((2 * positions + 1 - position if back else position, start, end, position, side))
    rows.sort()
    tasks, stations = [], {}
    for j, (flow, start, end, position, side) in enumerate(rows):
        done = [i for i, row in enumerate(rows[:j]) if flow - 2 <= row[0] and (row[0] < flow or row[2] <= start)]
        before = " ".join(map(str, dice.sample(done, min(2, len(done)))))
        pin = Pin(position) if dice.random() < 0.05 else None
        tasks.append(task(str(j), end - start, before, side=dice.choice([side, "E"]), pin=pin))
        stations.setdefault((position, side), []).append(j)
    crews, equipment = list(stations.values()), []
    for n in range(0, len(crews) - 1, 3):
        homes = crews[n : n + dice.randint(1, 2)]
        equipment.append(Equipment(f"tool {n}", available=len(homes)))
        for j in (j for own in homes for j in dice.sample(own, 2)):
            tasks[j] = replace(tasks[j], time=None, alternatives=(Alternative(tasks[j].time, f"tool {n}"),))
    together = tuple(tuple(map(str, dice.sample(own, 2))) for own in crews[::2])
    apart = tuple((str(dice.choice(one)), str(dice.choice(other))) for one, other in pairwise(crews))
    own = line(CYCLE, *tasks, together=together, apart=apart)
    return project(own, layout=layout, resources=Resources(Decimal(1), equipment=tuple(equipment))), len(crews)

"""Small random projects that mix every layout, goal and rule."""

import random
from decimal import Decimal

from planner.model.layout import layout_table
from planner.model.project import (
    Alternative,
    Assignment,
    Balance,
    Equipment,
    Goal,
    Line,
    Model,
    Pin,
    Post,
    Project,
    Resources,
    Task,
    Worker,
    line_id,
    replace,
)
from planner.model.simultaneous import simultaneous_fault

LAYOUTS = ("straight", "u", "two-sided")
MANNING = ("copies", "crews", "simultaneous", "walking", "limits")
AWKWARD_CYCLES = (Decimal("57.3"), Decimal("61.7"), Decimal("48.9"))


def random_project(seed, most_tasks=5, *, layout=None, lines=None, rules=True):
    """With `rules` off, the project has only times, order, sides, groups and models, so it always has a balance."""
    dice = random.Random(seed)
    layout = layout or dice.choice(LAYOUTS)
    lines = lines or dice.choice([1, 1, 2, 2, 3])
    sizes = [1] * lines
    for _ in range(max(0, dice.choice([1, most_tasks - 1, most_tasks, most_tasks]) - lines)):
        sizes[dice.randrange(lines)] += 1
    awkward, equipped = dice.random() < 0.2, rules and dice.random() < 0.35
    cycles = [AWKWARD_CYCLES[h % 3] if awkward else Decimal(dice.choice([6, 8, 9, 10])) for h in range(lines)]
    project = Project(
        layout,
        tuple(_line(dice, h, size, cycles[h], layout, rules, equipped) for h, size in enumerate(sizes)),
        resources=_resources(dice) if equipped else None,
    )
    if not rules:
        return project
    minimise = dice.choice(["stations", "stations", "cycle_time", *["cost", "cost"] * equipped])
    limited = minimise == "cycle_time" or dice.random() < 0.25
    stored = _scattered(dice, project) if dice.random() < 0.2 else None
    goal = Goal(
        minimise,
        max_stations=dice.randint(max(1, most_tasks // 4), most_tasks - 1) if limited else None,
        max_positions=dice.randint(1, max(3, most_tasks // 2)) if dice.random() < 0.3 else None,
        max_moves=dice.randint(0, most_tasks) if stored and dice.random() < 0.7 else None,
    )
    return replace(project, goal=goal, balance=stored)


def random_mending(seed, most_tasks=4):
    """The goal `moves`, from a stored balance that may lack tasks and name tasks and alternatives that are gone."""
    dice = random.Random(f"mending {seed}")
    project = random_project(seed, most_tasks)
    first, *others = _scattered(dice, project).assignments
    kept = [first, *(a for a in others if dice.random() < 0.75)]
    kept = [replace(a, equipment="crane") if dice.random() < 0.1 else a for a in kept]
    kept += [replace(first, task="gone", station=300, position=2)] * (dice.random() < 0.3)
    stored = Balance(tuple(kept), {line.id: line.cycle_time for line in project.lines}, draft=dice.random() < 0.2)
    lines = tuple(replace(line, cycle_time=None) if dice.random() < 0.2 else line for line in project.lines)
    goal = replace(project.goal, minimise="moves", max_stations=dice.choice([None, None, 2, most_tasks]))
    return replace(project, lines=lines, goal=goal, balance=stored)


def manned(project, seed, rules):
    """The project with some of MANNING."""
    dice = random.Random(f"manned {seed}")
    lines = tuple(_manned_line(dice, line, rules) for line in project.lines)
    project = replace(project, lines=lines)
    if "walking" in rules:
        project = replace(project, walking_time=Decimal(dice.choice(["0.5", "1", "1", "2"])))
    if "limits" in rules:
        project = replace(project, station_limits={"strain": Decimal(dice.randint(3, 6)), "shelf": Decimal("2.5")})
    if "copies" in rules and project.goal.max_stations:
        project = replace(
            project, goal=replace(project.goal, max_stations=project.goal.max_stations + dice.randint(0, 3))
        )
    if "copies" in rules and project.balance:
        project = replace(project, balance=project.balance.with_copies({project.balance.assignments[0].station: 2}))
    return project


def _manned_line(dice, line, rules):
    def changed(task):
        if "limits" in rules:
            task = replace(
                task, burdens={"strain": Decimal(dice.randint(0, 4)), "shelf": Decimal(dice.randint(0, 3)) / 2}
            )
        if "copies" in rules and dice.random() < 0.4:
            task = replace(task, max_copies=dice.choice([1, 2, 2, 3]))
        if "copies" in rules and isinstance(task.time, Decimal) and dice.random() < 0.3:
            task = replace(task, time=task.time * 2)
        return task

    line = replace(line, tasks=tuple(map(changed, line.tasks)))
    if "copies" in rules:
        line = replace(line, max_copies=dice.choice([None, None, 2]))
    if "crews" in rules:
        line = replace(line, operators_per_workplace=dice.choice([1, 2, 2, 2, 3]))
    for _ in range(3 * ("simultaneous" in rules and len(line.tasks) > 1)):
        members = dice.sample([task.id for task in line.tasks], min(len(line.tasks), dice.choice([2, 2, 2, 2, 3])))
        if not simultaneous_fault(tied := replace(line, simultaneous=(*line.simultaneous, tuple(members)))):
            line = tied
    return line


def random_manned(seed, most_tasks=4):
    """Each rule alone in turn, then several at once. A rule gets a layout and a floor on which it can matter."""
    dice = random.Random(f"rules {seed}")
    rules = {MANNING[seed // 2 % len(MANNING)]} if seed % 2 else set(dice.sample(MANNING, dice.randint(2, 5)))
    if seed % 7 == 0:
        return manned(random_mending(seed, most_tasks), seed, rules)
    layout = "two-sided" if "simultaneous" in rules and "crews" not in rules else dice.choice(LAYOUTS)
    lines = dice.choice([1, 1, 2, 2, 3] if layout == "u" or "walking" not in rules else [2, 2, 3])
    project = random_project(seed, most_tasks, layout=layout, lines=lines)
    if rules & {"crews", "walking"} and dice.random() < 0.5:
        project = replace(project, goal=replace(project.goal, max_positions=dice.randint(1, 2)))
    return manned(project, seed, rules)


def with_workers(project, seed, count):
    dice = random.Random(f"workers {seed}")
    places = layout_table(project.layout, len(project.lines)).workplaces

    def worker(number):
        place = dice.choice(places)
        post = Post(project.lines[place.line].id, dice.randint(1, 2), place.leg, dice.choice([None, place.side]))
        pace = Decimal(dice.choice([100, 100, 77, 120, 125, 150, 0]))
        return Worker(f"W{number}", pace, dice.random() < 0.1, post if dice.random() < 0.08 else None)

    workers = tuple(worker(number) for number in range(1, count + 1))

    def skilled(line, task):
        def time():
            return {model.id: Decimal(dice.randint(0, 6)) for model in line.models} or Decimal(dice.randint(0, 6))

        times = {w.id: time() for w in workers if dice.random() < (0.15 if w.pace else 0.7)}
        paces = {w.id: Decimal(dice.choice([0, 0, 90, 200])) for w in workers if dice.random() < 0.2}
        return replace(task, worker_times=times, worker_paces=paces)

    lines = tuple(replace(line, tasks=tuple(skilled(line, task) for task in line.tasks)) for line in project.lines)
    stored = project.balance and project.balance.with_workers(
        {number: (dice.choice(workers).id,) for number in project.balance.setups}
    )
    return replace(project, lines=lines, workers=workers, balance=stored)


def random_staffed(seed, most_tasks=4):
    """Workers alone, on any layout and for any goal, and in every third project with the rules of MANNING."""
    make = random_manned if seed % 3 == 0 else random_mending if seed % 7 == 0 else random_project
    return with_workers(make(seed, most_tasks), seed, 2 + seed % 2 + (seed % 5 == 0))


def with_extreme_numbers(project, seed):
    """The same rules with four-place, tiny or huge numbers, and with sums that just fit or just do not."""
    dice = random.Random(seed)
    sizes = dice.choice([[10**6], [10**6], [12], [10**13], [12, 10**3, 10**6, 10**13]])
    snug = dice.random() < 0.6

    def line(own):
        size = dice.choice(sizes)
        cycle = dice.randint(size // 3, size)

        def time(old):
            if isinstance(old, dict):
                return {model: time(number) for model, number in old.items()}
            near = cycle * dice.choice([0, 1, 2, 2, 3, 3, 4, 6]) // 6 + dice.randint(-1, 1)
            return (
                None if old is None else Decimal(max(0, min(cycle, near if snug else dice.randint(0, cycle)))) / 10**4
            )

        tasks = [
            replace(t, time=time(t.time), alternatives=tuple(replace(a, time=time(a.time)) for a in t.alternatives))
            for t in own.tasks
        ]
        return replace(own, tasks=tuple(tasks), cycle_time=Decimal(cycle) / 10**4)

    def cost():
        return Decimal(dice.choice([3, 10**5, 5 * 10**12, 10**13]) - dice.randint(0, 3)) / 10**4

    if resources := project.resources:
        equipment = tuple(replace(item, cost=cost()) for item in resources.equipment)
        resources = replace(resources, station_cost=cost(), assistant_cost=cost(), equipment=equipment)
    return replace(project, lines=tuple(map(line, project.lines)), resources=resources)


def _line(dice, index, size, cycle, layout, rules, equipped):
    models = (Model("A", Decimal(dice.randint(1, 3))), Model("B")) if dice.random() < 0.3 else ()

    def number():
        step = Decimal("0.1") if cycle in AWKWARD_CYCLES else 1
        return (
            Decimal(0) if dice.random() < 0.1 else Decimal(dice.randint(1, int(cycle * Decimal("0.8") / step))) * step
        )

    def time():
        return {model.id: number() for model in models} if models and dice.random() < 0.8 else number()

    tasks = []
    for j in range(size):
        kinds = dice.sample(
            [(None, False), (None, True), ("drill", False), ("drill", True), ("hoist", False)], dice.randint(1, 2)
        )
        ways = tuple(Alternative(time(), *kind) for kind in kinds) if equipped and dice.random() < 0.6 else ()
        tasks.append(
            Task(
                str(j + 1),
                None if ways else time(),
                ways,
                predecessors=tuple(str(i + 1) for i in range(j) if dice.random() < min(0.45, 2 / size)),
                side=dice.choice("LREE"),
                groups=("cabin",) if dice.random() < 0.3 else (),
                pin=_pin(dice, layout) if rules and dice.random() < 0.4 / max(4, size) else None,
            )
        )
    dice.shuffle(tasks)

    def lists():
        return (tuple(dice.sample([t.id for t in tasks], 2)),) if rules and size > 1 and dice.random() < 0.2 else ()

    return Line(
        line_id(index), tuple(tasks), cycle, models, dice.choice(["every", "every", "average"]), lists(), lists()
    )


def _pin(dice, layout):
    sides = {"straight": [None], "u": [None, None, "inside"], "two-sided": [None, "L", "R"]}[layout]
    return Pin(
        dice.choice([None, 1, 2]), dice.choice([None, "front", "back"]) if layout == "u" else None, dice.choice(sides)
    )


def _resources(dice):
    def limit():
        return dice.choice([None, 1, 1, 2])

    equipment = tuple(Equipment(name, Decimal(dice.randint(0, 80)) / 10, limit()) for name in ("drill", "hoist"))
    return Resources(Decimal(10), Decimal(6), limit(), dice.random() < 0.5, equipment)


def _scattered(dice, project):
    """A stored balance with no regard for the rules."""
    workplaces = layout_table(project.layout, len(project.lines)).workplaces
    assignments = []
    for h, line in enumerate(project.lines):
        for task in line.tasks:
            w, place = dice.choice([(w, place) for w, place in enumerate(workplaces) if place.line == h])
            position = dice.randint(1, 2)
            assignments.append(Assignment(line.id, task.id, position * 100 + w, position, place.leg, place.side))
    return Balance(tuple(assignments))

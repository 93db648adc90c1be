"""Small invented balances with copies, crews, simultaneous tasks, walking and station limits."""

from decimal import Decimal

from planner.model.evaluation import evaluate
from tests.projects import balance, line, project, task


def checked(own, plan):
    evaluation = evaluate(own, plan)
    assert evaluation.violations == ()
    return evaluation


def sewing(copies=3, limit=10):
    """The middle station needs three copies."""
    tasks = (
        task("a", 50, burdens={"strain": Decimal(4), "shelf": Decimal("1.5")}),
        task("b", 120, "a", burdens={"strain": Decimal(6)}, max_copies=5),
        task("c", 42, "b", burdens={"strain": Decimal(3)}),
        task("d", 30, "c"),
    )
    own = project(line(60, *tasks), time_unit="s", station_limits={"strain": Decimal(limit)})
    return evaluate(own, balance("I a 1 1", "I b 2 2", "I c 2 2", "I d 3 3").with_copies({2: copies}))


def crossover(cycle=100):
    """Works from 0 to 30, walks to 35, works to 75, and is back at 80."""
    tasks = task("a", 30), task("b", 70, "a"), task("c", 40, "b")
    own = project(line(cycle, *tasks), layout="u", time_unit="s", walking_time=Decimal(5))
    return evaluate(own, balance("I a 1 1 front inside", "I b 2 2 front inside", "I c 1 1 back inside"))


def lifting():
    """Three at one workplace. The third waits 20 s for the first, to lift with them."""
    tasks = task("a", 20), task("b", 45), task("up", 30), task("hold", 25)
    own = line(60, *tasks, operators_per_workplace=3, simultaneous=(("up", "hold"),))
    return checked(project(own, time_unit="s"), balance("I a 1 1", "I b 2 1", "I up 1 1", "I hold 3 1"))


def crowded():
    """Two U-lines with crossover and multi-line stations among others at their workplaces, partly in two copies."""
    rows = (
        "I a 1 1 front inside",
        "I b 2 1 front inside",
        "II a 2 1 front outside",
        "II b 3 1 front outside",
        "II c 4 2 front inside",
        "II d 5 2 front inside",
        "II e 5 2 back inside",
        "II f 6 2 back inside",
        "I c 7 1 back inside",
    )
    lines = (
        line(60, *(task(own, 25) for own in ids), name=name, operators_per_workplace=2, max_copies=2)
        for name, ids in (("I", "abc"), ("II", "abcdef"))
    )
    own = project(*lines, layout="u", time_unit="s", walking_time=Decimal(3))
    return checked(own, balance(*rows).with_copies({1: 2, 2: 2, 3: 2}))

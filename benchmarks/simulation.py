"""How long it takes to simulate and to sequence a large invented line."""

import random
import time
from decimal import Decimal

import planner
from planner.model.evaluation import Evaluation
from planner.model.project import Layout, Line, Model, Project, Task
from planner.study.simulation.launching import best_sequence
from planner.study.simulation.running import Trial, simulate


def mixed_line(layout: Layout, drift: int) -> Evaluation:
    """400 tasks of eight models, held to their average, on at least 60 stations."""
    dice = random.Random(0)
    models = tuple(Model(f"M{n}", Decimal(share)) for n, share in enumerate((8, 6, 5, 4, 3, 2, 1, 1), start=1))
    tasks = []
    for j in range(400):
        usual, before = dice.randint(20, 150), {str(dice.randint(max(0, j - 30), j - 1)) for _ in range(2) if j}
        times = {m.id: Decimal(usual * dice.choice([100, 100, 100, 70, 130]) // 100) for m in models}
        tasks.append(Task(str(j), times, predecessors=tuple(sorted(before)), side=dice.choice("LREE")))
    line = Line("I", tuple(tasks), Decimal(540), models, "average", variation=Decimal(10), drift=Decimal(drift))
    return planner.solve(Project(layout, (line,)), effort=10).evaluation


def run_simulation() -> None:
    print("layout     drift stations  paced  B = 0  B = 2 sequence   stops    even batches")
    for layout, drift in (("straight", 0), ("straight", 20), ("u", 20), ("two-sided", 20)):
        evaluation, seconds = mixed_line(layout, drift), []
        for buffer in (None, 0, 2):
            began = time.perf_counter()
            simulate(evaluation, Trial(10_000, buffer=buffer))
            seconds.append(time.perf_counter() - began)
        began = time.perf_counter()
        found = best_sequence(evaluation, 300)
        print(
            f"{layout:10} {drift:5} {evaluation.figures.stations:8}",
            *(f"{own:6.2f}" for own in seconds),
            f"{time.perf_counter() - began:8.2f}",
            *(f"{launch.stop_time:7.0f}" for launch in (found.best, found.even, found.batches)),
            flush=True,
        )

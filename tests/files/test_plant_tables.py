from collections import Counter
from dataclasses import replace

from planner.files.tables.options import TableOptions
from planner.files.tables.reader import read_sheets
from tests.files.plant_tables import plant_table


def is_exact(project, plant):
    (line,) = project.lines
    return [task.id for task in line.tasks] == list(plant.times) and all(
        set(task.predecessors) == plant.before[task.id]
        and task.side == plant.sides.get(task.id, "E")
        and len(times := line.model_times(task.ways[0].time)) == len(plant.times[task.id])
        and all(abs(float(got) - time) < 1e-4 for got, time in zip(times, plant.times[task.id], strict=True))
        for task in line.tasks
    )


def projects_after_answers(plant, options):
    reading = read_sheets(plant.sheets, options, "")
    if reading.project:
        yield reading.project
    for answer in reading.questions[0].answers if reading.questions else ():
        yield from projects_after_answers(plant, replace(options, **answer.options))


def outcome(seed):
    plant = plant_table(seed)
    reading = read_sheets(plant.sheets, TableOptions(), "")
    if reading.project:
        return "exact" if is_exact(reading.project, plant) else "wrong"
    if any(is_exact(project, plant) for project in projects_after_answers(plant, TableOptions())):
        return "asked"
    return "refused"


def test_a_known_project_comes_back_exactly_or_as_a_question():
    outcomes = {seed: outcome(seed) for seed in range(120)}
    assert [seed for seed, how in outcomes.items() if how == "wrong"] == []
    counts = Counter(outcomes.values())
    assert counts["exact"] >= 102
    assert counts["refused"] <= 4

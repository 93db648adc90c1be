import json
from argparse import Namespace
from dataclasses import asdict

from planner.commands.inputs import at_given_cycle_times, project_from
from planner.model.errors import counted
from planner.model.evaluation import evaluate
from planner.model.numbers import show
from planner.sheets.balance_sheets import caveats


def run(arguments: Namespace) -> int:
    project = at_given_cycle_times(project_from(arguments), arguments)
    evaluation = evaluate(project, project.balance) if project.balance else None
    valid = evaluation is not None and evaluation.valid
    if arguments.json:
        print(
            json.dumps({"valid": valid, "violations": [asdict(v) for v in evaluation.violations] if evaluation else []})
        )
    elif evaluation is None:
        print("The project has no stored balance; `planner solve FILE -o FILE` stores one.")
    elif valid:
        figures, cycles = evaluation.figures, " / ".join(map(show, evaluation.cycle_times.values()))
        print(
            f"Valid: {counted(figures.stations, 'operator')} in {counted(figures.positions, 'position')} at "
            f"cycle time {cycles}."
        )
        for caveat in caveats(evaluation):
            print(caveat)
    else:
        print(
            f"{counted(len(evaluation.violations), 'violation')}:",
            *(v.message for v in evaluation.violations),
            sep="\n  ",
        )
    return 0 if valid else 1

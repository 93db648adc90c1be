import sys
from argparse import Namespace
from dataclasses import replace

from planner.commands.inputs import project_from, settings_from
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.outputs import target_from
from planner.commands.solve_progress import solve_progress
from planner.commands.terminal import print_json, print_table
from planner.files.project_file import save
from planner.library.long_tasks import as_flag, refuse_long_tasks
from planner.library.results import with_answer
from planner.library.solving import asks_for_cover, covered
from planner.model.change_order import as_it_ran, change_order
from planner.model.errors import counted
from planner.model.evaluation import Evaluation
from planner.model.numbers import percent, show
from planner.model.project import Project
from planner.sheets.balance_sheets import caveats, station_sheet
from planner.sheets.change_sheets import change_sheet, handover_text
from planner.solver.compiling import cache
from planner.solver.result import Result
from planner.solver.solving import solve_with


def run(arguments: Namespace) -> int:
    path = target_from(arguments, "project") if arguments.output else None
    project = project_from(arguments)
    if arguments.absent and not arguments.minimise and asks_for_cover(project):
        result, note = covered(project, lambda own: solved(own, arguments), may_slow_down=not arguments.cycle_time)
        print(note, end="\n" * bool(note), file=sys.stderr)
    else:
        result = solved(project, arguments)
    if evaluation := result.evaluation:
        project = with_answer(project, evaluation)
        if path:
            save(project, path)
    if arguments.json:
        print_json(result.to_dict())
    else:
        print(result.verdict)
        if evaluation:
            _describe(evaluation, project)
        elif result.nearest:
            _describe_nearest(result.nearest)
    return 0 if result.balance else 1


def solved(project: Project, arguments: Namespace) -> Result:
    refuse_long_tasks(project, as_flag)
    settings = settings_from(arguments)
    if arguments.time_limit is None:
        settings = settings.sized_for(project)
    with stopped_by_ctrl_c(settings.stop), solve_progress(settings) as on_progress:
        result = solve_with(project, replace(settings, on_progress=on_progress))
    if settings.method == "auto" and result.is_open and (notice := cache.notice()):
        print(notice, file=sys.stderr)
    return result


def _describe_nearest(nearest: Evaluation) -> None:
    print(f"\nNOT VALID: the nearest balance found, with {counted(len(nearest.violations), 'violation')}:")
    print(*(f"  {violation.message}" for violation in nearest.violations), sep="\n", end="\n\n")
    print_table(station_sheet(nearest))
    print("\nThis balance is NOT VALID, and is not saved. A longer --time-limit may find a valid one.")


def _describe(evaluation: Evaluation, saved: Project) -> None:
    figures = evaluation.figures
    facts = [
        f"{counted(figures.stations, 'operator')} in {counted(figures.positions, 'position')}",
        f"cycle time {' / '.join(map(show, evaluation.cycle_times.values()))}",
        f"efficiency {percent(figures.efficiency, 1)} %",
        f"idle {show(figures.waiting, 2)} waiting and {show(figures.slack, 2)} slack",
        f"smoothness index {show(figures.smoothness, 2)}",
    ]
    print(", ".join(facts + ([] if figures.cost is None else [f"cost {show(figures.cost)}"])), end="\n\n")
    print_table(station_sheet(evaluation))
    before = as_it_ran(saved)
    if before and (order := change_order(before, evaluation)).changed:
        print(f"\nChange order, with {counted(len(evaluation.moves), 'move')}. {handover_text(order)}:")
        print_table(change_sheet(order))
    for note in caveats(evaluation):
        print(f"\n{note}")

from argparse import Namespace

from planner.commands.inputs import project_from, settings_from
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.long_tasks import refuse_long_tasks
from planner.commands.outputs import table_writer
from planner.commands.terminal import print_json, print_table, progress_bar
from planner.study.compare import compare_layouts
from planner.study.datasheets import comparison_sheet, trial_sheet
from planner.study.trials import compare_methods


def run(arguments: Namespace) -> int:
    write, project, settings = table_writer(arguments), project_from(arguments), settings_from(arguments)
    refuse_long_tasks(project)
    with stopped_by_ctrl_c(settings.stop), progress_bar("Comparing") as on_progress:
        if arguments.methods:
            trials = compare_methods(project, settings, on_progress)
            sheet, results = (
                trial_sheet(trials),
                [{"label": t.method, **t.result.to_dict()} for t in trials if t.result],
            )
        else:
            options = compare_layouts(project, settings, on_progress)
            sheet, results = comparison_sheet(options), [option.to_dict() for option in options]
    write(sheet)
    if arguments.json:
        print_json(results)
    else:
        print_table(sheet)
    return 0 if any(result["balance"] for result in results) else 1

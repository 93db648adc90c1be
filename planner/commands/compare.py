from argparse import Namespace

from planner.commands.inputs import project_from, settings_from
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.outputs import table_writer
from planner.commands.terminal import print_study, progress_bar
from planner.library.long_tasks import as_flag, refuse_long_tasks
from planner.library.studies import compared


def run(arguments: Namespace) -> int:
    write, project, settings = table_writer(arguments), project_from(arguments), settings_from(arguments)
    refuse_long_tasks(project, as_flag)
    with stopped_by_ctrl_c(settings.stop), progress_bar("Comparing") as on_progress:
        sheet, results = compared(project, settings, on_progress, methods=arguments.methods)
    write(sheet)
    return print_study(sheet, results, as_json=arguments.json)

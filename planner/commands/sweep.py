from argparse import Namespace

from planner.commands.inputs import project_from, settings_from
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.outputs import table_writer
from planner.commands.terminal import print_study, progress_bar
from planner.library.studies import swept
from planner.study.sweep import Range


def run(arguments: Namespace) -> int:
    write, project, settings = table_writer(arguments), project_from(arguments), settings_from(arguments)
    ranges = [Range.parse(line, text) for line, text in enumerate(arguments.range)]
    with stopped_by_ctrl_c(settings.stop), progress_bar("Sweeping") as on_progress:
        sheet, results = swept(project, ranges, settings, on_progress)
    write(sheet)
    return print_study(sheet, results, as_json=arguments.json)

from argparse import Namespace

from planner.commands.inputs import project_from, settings_from
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.outputs import table_writer
from planner.commands.terminal import print_json, print_table, progress_bar
from planner.model.numbers import plain
from planner.study.datasheets import sweep_sheet
from planner.study.sweep import Range, Sweep


def run(arguments: Namespace) -> int:
    write, project, settings = table_writer(arguments), project_from(arguments), settings_from(arguments)
    sweep = Sweep(project, [Range.parse(line, text) for line, text in enumerate(arguments.range)])
    with stopped_by_ctrl_c(settings.stop), progress_bar("Sweeping") as on_progress:
        sweep.run(settings, on_progress)
    sheet = sweep_sheet(sweep)
    write(sheet)
    if arguments.json:
        print_json(
            [
                sweep.result(point).to_dict()
                | {"cycle_times": {line.id: plain(c) for line, c in zip(project.lines, point.cycles, strict=True)}}
                for point in sweep.points
            ]
        )
    else:
        print_table(sheet)
    return 0 if any(point.found for point in sweep.points) else 1

from argparse import Namespace
from functools import reduce

from planner.commands.inputs import changed, read
from planner.commands.outputs import target_from
from planner.files.project_file import save
from planner.model.errors import counted
from planner.model.joining import side_by_side


def run(arguments: Namespace) -> int:
    path = target_from(arguments, "project")
    project = changed(reduce(side_by_side, (read(file, arguments) for file in arguments.files)), arguments)
    save(project, path)
    print(
        f"Saved {counted(project.task_count, 'task')} on {counted(len(project.lines), 'line')} to {arguments.output}."
    )
    return 0

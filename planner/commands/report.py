import sys
from argparse import Namespace
from pathlib import Path

from planner.commands.inputs import at_given_cycle_times, project_from
from planner.commands.outputs import target_from
from planner.commands.qt import require_qt
from planner.commands.solve import solved
from planner.commands.terminal import progress_bar
from planner.library.drawing import Look
from planner.library.reporting import NoBalance, contents_for, require_ending, write_report


def run(arguments: Namespace) -> int:
    require_ending(Path(arguments.output))
    path = target_from(arguments, "export")
    project = at_given_cycle_times(project_from(arguments), arguments)
    if path.suffix.lower() not in (".xlsx", ".csv"):
        require_qt()
    try:
        contents = contents_for(project, path, lambda own: solved(own, arguments), name=Path(arguments.file).stem)
    except NoBalance as error:
        print(error, file=sys.stderr)
        return 1
    with progress_bar("Writing", "page {} of about {}") as on_page:
        write_report(path, contents, Look(arguments.chart, arguments.burden, arguments.paper), on_page)
    valid = contents.evaluation.valid
    print(f"Wrote {path}." if valid else f"Wrote {path}, but the stored balance is not valid; see `planner check`.")
    return 0 if valid else 1

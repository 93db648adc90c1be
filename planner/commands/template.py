from argparse import Namespace
from pathlib import Path

from planner.commands.outputs import target_from
from planner.files.spreadsheets import write_template
from planner.model.errors import InputError


def run(arguments: Namespace) -> int:
    path = Path(arguments.output)
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: the template is a workbook, so its name must end in .xlsx")
    write_template(target_from(arguments, "template"))
    return 0

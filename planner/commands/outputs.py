"""The file that `-o` names. It is checked before the work begins, so that a wrong name wastes none."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from planner.model.errors import InputError
from planner.sheets.datasheet import Datasheet

if TYPE_CHECKING:
    from planner.files.targets import Output


def target_from(arguments: Namespace, output: "Output") -> Path:
    # Imported late, so that a command that writes nothing loads no spreadsheet library.
    from planner.files.targets import require_target

    path = Path(arguments.output)
    inputs = [arguments.file] if "file" in arguments else getattr(arguments, "files", [])
    inputs = [*inputs, *(getattr(arguments, flag, None) for flag in ("links", "skills"))]
    require_target(path, output, map(Path, filter(None, inputs)))
    return path


def table_writer(arguments: Namespace) -> Callable[[Datasheet], None]:
    if arguments.output is None:
        return lambda sheet: None
    from planner.files.spreadsheets import write_datasheet

    if Path(arguments.output).suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{arguments.output}: a table is written as .csv or .xlsx")
    path = target_from(arguments, "export")
    return lambda sheet: write_datasheet(path, sheet)

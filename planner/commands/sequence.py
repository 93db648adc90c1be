import sys
import threading
import time
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from planner.commands.inputs import require_within
from planner.commands.interrupts import stopped_by_ctrl_c
from planner.commands.outputs import table_writer, target_from
from planner.commands.run_inputs import balance_to_run
from planner.commands.terminal import print_json, print_table, progress_bar
from planner.files.project_file import save
from planner.library.runs import Launch
from planner.model.errors import InputError
from planner.model.limits import MAX_NUMBER, MAX_UNITS
from planner.study.simulation import sheets
from planner.study.simulation.launching import Sequencing, best_sequence, with_sequence

_SECONDS, _FEWEST_SECONDS = 3.0, 1.0
"""With no time limit: the time for the whole command, and the least that its search gets."""


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    require_within(arguments, "units", 1, MAX_UNITS)
    if arguments.time_limit is not None and not 0 < arguments.time_limit <= MAX_NUMBER:
        raise InputError("the time limit must be a number of seconds above 0")
    write = _writer(arguments)
    if (evaluation := balance_to_run(arguments, None)) is None:
        return 1
    seconds = arguments.time_limit or max(_FEWEST_SECONDS, _SECONDS - (time.monotonic() - began))
    stop, deadline = threading.Event(), time.monotonic() + seconds
    with stopped_by_ctrl_c(stop), progress_bar("Sequencing", "{} %") as on_progress:
        sequencing = best_sequence(
            evaluation,
            arguments.units,
            time_limit=seconds,
            seed=arguments.seed,
            stop=stop,
            on_progress=lambda share: on_progress(round(100 * share), 100),
        )
    if time.monotonic() >= deadline and not sequencing.proved:
        print("Time ran out, so another run may differ; a longer --time-limit may do better.", file=sys.stderr)
    write(sequencing)
    if arguments.json:
        print_json(Launch(sequencing).to_dict())
    else:
        _describe(sequencing, arguments.output)
    return 0


def _writer(arguments: Namespace) -> Callable[[Sequencing], None]:
    if arguments.output is None:
        return lambda sequencing: None
    ending = Path(arguments.output).suffix.lower()
    if ending == ".json":
        path = target_from(arguments, "project")
        return lambda sequencing: save(with_sequence(sequencing.evaluation.project, sequencing.best), path)
    if ending not in (".csv", ".xlsx"):
        raise InputError(f"{arguments.output}: the launch list is written as .csv or .xlsx, and the project as .json")
    write = table_writer(arguments)
    return lambda sequencing: write(sheets.launch_sheet(sequencing))


def _describe(sequencing: Sequencing, written_to: str | None) -> None:
    print(sheets.sequence_verdict(sequencing), end="\n\n")
    print_table(sheets.sequence_sheet(sequencing))
    print()
    if written_to:
        print(f"Wrote {written_to}.")
    else:
        print_table(sheets.launch_sheet(sequencing))
    print("", *sheets.sequence_notes(sequencing), sep="\n")

"""From the words typed to a command's module, and from its outcome to the exit status."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from planner import __version__
from planner.commands.flags import add_commands
from planner.commands.interrupts import raise_if_interrupted
from planner.commands.streams import forgiving_streams
from planner.files.fault_log import log_fault
from planner.model.errors import InputError

_BAD_INPUT, _FAULT = 2, 3


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def run_command(argv: Sequence[str] | None) -> int:
    with forgiving_streams() as out:
        try:
            status = _run(list(sys.argv[1:] if argv is None else argv))
            out.flush()
            if out.fault:
                raise InputError(f"standard output cannot be written: {out.fault}")
        except Exception as error:
            raise_if_interrupted()
            expected = isinstance(error, InputError)
            print(f"planner: {error if expected else log_fault(error)}", file=sys.stderr)
            return _BAD_INPUT if expected else _FAULT
        return status


def _run(words: list[str]) -> int:
    try:
        arguments = _parse(words)
    except SystemExit:
        # The help or the version has been printed.
        return 0
    command = importlib.import_module(f"planner.commands.{arguments.command}")
    raise_if_interrupted()
    status: int = command.run(arguments)
    return status


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="planner",
        usage="planner [FILE]\n       planner COMMAND ...",
        description="Balance assembly lines. With no command, open the window, on FILE if one is given.",
        epilog="Exit status: 0 success, 1 no valid balance, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"Line Planner {__version__}")
    commands = add_commands(parser)
    is_file = len(words) == 1 and words[0] not in commands and not words[0].startswith("-")
    if not words or (is_file and (not words[0].isalpha() or os.path.exists(words[0]))):  # noqa: PTH110
        return argparse.Namespace(command="window", file=words[0] if words else None)
    return parser.parse_args(words)

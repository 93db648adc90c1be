"""`planner-window [FILE]`: the window with no console, as a desktop's menu starts it.

Nobody reads standard error there, and on Windows there is none, so what stops the program is shown in a dialog.
The dialog is the system's own, because the trouble may be that Qt does not load.
"""

import ctypes
import io
import subprocess
import sys
from contextlib import redirect_stderr, suppress
from pathlib import Path

from planner import cli

_TITLE = "Line Planner"
_BAD_INPUT, _FAULT = 2, 3
_ERROR_ICON = 0x10


def main() -> int:
    words = sys.argv[1:]
    if len(words) > 1 or any(word.startswith("-") for word in words):
        _tell("planner-window takes one file, or none. For the commands, use planner.")
        return _BAD_INPUT
    with redirect_stderr(io.StringIO()) as said:
        try:
            # A whole path is never taken for the name of a command.
            status = cli.main([str(Path(word).absolute()) for word in words])
        except Exception as error:  # The commands report their own faults, once they have been imported.
            print(f"planner: {type(error).__name__}: {error}. Installing it again may help.", file=sys.stderr)
            status = _FAULT
    if status in (_BAD_INPUT, _FAULT):
        _tell(f"{_TITLE} cannot run: {said.getvalue().rpartition('planner: ')[2].strip()}")
    return status


def _tell(message: str) -> None:
    if sys.stderr:
        with suppress(OSError):
            print(message, file=sys.stderr, flush=True)
    show_dialog(message)


def show_dialog(message: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, _TITLE, _ERROR_ICON)
        return
    alert = f'on run given\ndisplay alert "{_TITLE}" message (item 1 of given) as critical\nend run'
    for command in (
        ["osascript", "-e", alert, message],
        ["zenity", "--error", "--no-markup", "--title", _TITLE, "--text", message],
        ["kdialog", "--title", _TITLE, "--error", message],
        ["notify-send", _TITLE, message],
        ["xmessage", "-center", message],
    ):
        with suppress(OSError):
            subprocess.run(command, capture_output=True, check=False)
            return


if __name__ == "__main__":
    sys.exit(main())

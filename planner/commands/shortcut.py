import subprocess
import sys
from argparse import Namespace
from importlib import import_module
from types import ModuleType

from planner.model.errors import InputError


def run(arguments: Namespace) -> int:
    desktop = _desktop()
    entry = desktop.place()
    try:
        if not arguments.remove:
            _require_installed()
            entry.parent.mkdir(parents=True, exist_ok=True)
            # -P keeps the folder that it starts in, and whatever modules lie there, off the path.
            desktop.add(entry, [sys.executable, "-P", "-m", "planner.windowed"])
            print(f"Line Planner is in the menu: {entry}")
        elif entry.exists():
            desktop.remove(entry)
            print(f"Removed {entry}.")
        else:
            print("Line Planner is not in the menu.")
    except OSError as error:
        raise InputError(f"{entry}: cannot be changed: {error.strerror or error}") from None
    return 0


def _desktop() -> ModuleType:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    return import_module(f"planner.commands.desktop.{system}")


def _require_installed() -> None:
    """The menu starts Python without this terminal's folder and PYTHONPATH, and a failure there would be silent."""
    trial = [sys.executable, "-E", "-P", "-c", "import planner.windowed"]
    if subprocess.run(trial, stdin=subprocess.DEVNULL, capture_output=True, check=False).returncode:
        raise InputError(
            f"Line Planner is not installed in {sys.executable}, so the menu could not start it; "
            "in its folder, run: python tools/launch.py shortcut"
        )

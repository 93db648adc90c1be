import sys
from argparse import Namespace
from pathlib import Path

from planner.commands.qt import require_display, require_qt


def run(arguments: Namespace) -> int:
    path = Path(arguments.file) if arguments.file else None
    require_display()
    require_qt()
    if sys.platform == "win32":
        from planner.commands.desktop.windows import show_own_icon_in_taskbar

        show_own_icon_in_taskbar()
    from planner.gui.application import open_window

    return open_window(path)

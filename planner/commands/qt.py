"""Qt aborts the process when it lacks a library or a display, so we look first and say what to do."""

import ctypes
import importlib
import os
import sys

from planner.model.errors import InputError
from planner.solver import cpp_runtime

_PACKAGES = (
    "libegl1 libgl1 libfontconfig1 libdbus-1-3 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-keysyms1 libxcb-shape0"
)
_ADVICE = f"on Debian or Ubuntu, run: sudo apt-get install {_PACKAGES} fonts-dejavu-core"


def require_qt() -> None:
    try:
        importlib.import_module("PySide6.QtGui")
    except ImportError as error:
        advice = {"linux": _ADVICE, "win32": f"if a DLL is missing, {cpp_runtime.ADVICE}"}
        raise InputError(f"Qt cannot start ({error}); {advice.get(sys.platform, 'install PySide6 again')}") from None


def require_display() -> None:
    if sys.platform != "linux" or os.environ.get("QT_QPA_PLATFORM") or os.environ.get("WAYLAND_DISPLAY"):
        return
    if not os.environ.get("DISPLAY"):
        raise InputError(
            "the window needs a display, and there is none; the commands work without one (planner --help)"
        )
    for library in (
        "libxcb-cursor.so.0",
        "libxcb-icccm.so.4",
        "libxcb-keysyms.so.1",
        "libxcb-shape.so.0",
        "libxkbcommon-x11.so.0",
    ):
        try:
            ctypes.CDLL(library)
        except OSError:
            raise InputError(f"the window needs {library}; {_ADVICE}") from None

"""On Windows, OR-Tools and numba need Microsoft's C++ library, which neither they nor Python bring. Qt's wheel does."""

import ctypes
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from planner.model.errors import InputError

_LIBRARY = "msvcp140.dll"
ADVICE = "install the Microsoft Visual C++ Redistributable (x64) from Microsoft's site, then try again"


@cache
def load() -> bool:
    """Once the library is in the process, whatever asks for it by name gets that copy. False if there is none.

    Qt's copy goes first, as it does in the window: the system's may be older than what OR-Tools was built for.
    """
    if sys.platform != "win32":
        return True
    for copy in (*_qt_copies(), _LIBRARY):
        with suppress(OSError):
            ctypes.CDLL(copy)
            return True
    return False


def require() -> None:
    if not load():
        raise InputError(f"the solvers need {_LIBRARY}, which is missing or damaged; {ADVICE}")


def _qt_copies() -> list[str]:
    """Found without importing Qt."""
    packages = [find_spec(name) for name in ("shiboken6", "PySide6")]
    return [str(Path(package.origin).with_name(_LIBRARY)) for package in packages if package and package.origin]

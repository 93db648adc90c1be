"""A shortcut in the Start menu, written by the shell's own IShellLink. Qt can make one, but not with an icon."""

import ctypes
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from ctypes import byref, c_void_p
from pathlib import Path
from uuid import UUID

from platformdirs import user_applications_path, user_data_path

from planner.commands.desktop import IDENTIFIER, NAME, PURPOSE, icon

assert sys.platform == "win32"

_SHELL_LINK = UUID("00021401-0000-0000-c000-000000000046").bytes_le
_I_SHELL_LINK = UUID("000214f9-0000-0000-c000-000000000046").bytes_le
_I_PERSIST_FILE = UUID("0000010b-0000-0000-c000-000000000046").bytes_le
_IN_PROCESS = 1
# Each method's place in its interface's table, as in the Windows SDK's ShObjIdl_core.h and ObjIdl.h.
_QUERY_INTERFACE, _RELEASE, _SAVE = 0, 2, 6
_SET_DESCRIPTION, _SET_WORKING_DIRECTORY, _SET_ARGUMENTS, _SET_ICON_LOCATION, _SET_PATH = 7, 9, 11, 17, 20


def place() -> Path:
    return user_applications_path() / f"{NAME}.lnk"


def add(shortcut: Path, command: list[str]) -> None:
    python = Path(command[0])
    without_console = python.with_name("pythonw.exe")
    _icon_file().parent.mkdir(parents=True, exist_ok=True)
    _icon_file().write_bytes(icon.picture("ico", 256))
    with _new_link() as (link, file):
        _call(link, _SET_PATH, str(without_console if without_console.exists() else python))
        _call(link, _SET_ARGUMENTS, subprocess.list2cmdline(command[1:]))
        _call(link, _SET_WORKING_DIRECTORY, str(Path.home()))
        _call(link, _SET_DESCRIPTION, PURPOSE)
        _call(link, _SET_ICON_LOCATION, str(_icon_file()), 0)
        _call(file, _SAVE, str(shortcut), True)


def remove(shortcut: Path) -> None:
    shortcut.unlink()
    _icon_file().unlink(missing_ok=True)


def show_own_icon_in_taskbar() -> None:
    """Otherwise the window is grouped with every other Python program, under Python's icon."""
    with suppress(OSError):
        ctypes.oledll.shell32.SetCurrentProcessExplicitAppUserModelID(IDENTIFIER)


def _icon_file() -> Path:
    return user_data_path("line-planner", False) / "icon.ico"


@contextmanager
def _new_link() -> Iterator[tuple[c_void_p, c_void_p]]:
    """One object, as an IShellLinkW and as an IPersistFile."""
    link, file = c_void_p(), c_void_p()
    with ExitStack() as afterwards:
        ctypes.oledll.ole32.CoInitialize(None)
        afterwards.callback(ctypes.windll.ole32.CoUninitialize)
        ctypes.oledll.ole32.CoCreateInstance(_SHELL_LINK, None, _IN_PROCESS, _I_SHELL_LINK, byref(link))
        afterwards.callback(_call, link, _RELEASE)
        _call(link, _QUERY_INTERFACE, _I_PERSIST_FILE, byref(file))
        afterwards.callback(_call, file, _RELEASE)
        yield link, file


def _call(interface: c_void_p, method: int, *arguments: object) -> None:
    """Every argument is a pointer or a small number. A failure is raised as OSError."""
    prototype = ctypes.WINFUNCTYPE(ctypes.HRESULT, *[c_void_p] * len(arguments))
    prototype(method, "method")(interface, *arguments)

"""Sets Line Planner up in a checkout and runs it. Needs only Python, 3.11 to 3.14.

python tools/launch.py [ARGUMENTS]    open the window, or run a `planner` command
python tools/launch.py test [...]     run the tests
python tools/launch.py lint           run ruff, mypy and the import rules
"""

# An old Python must get far enough to be told that it is too old.
from __future__ import annotations

import contextlib
import ctypes
import hashlib
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# These are what the wheels of OR-Tools, numba and Qt ask for. Look again when one of them is upgraded.
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
OLDEST_MACOS = (14,)
OLDEST_GLIBC = {"x86_64": (2, 34), "aarch64": (2, 39)}

INSTALLERS = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}
FONTS = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "mesa-libEGL", "libglvnd"),
    "libGL.so.1": ("libgl1", "mesa-libGL", "libglvnd"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
}
"""What Qt's wheel leaves to the system, with the package that has it for each of the installers."""


class Computer(NamedTuple):
    """As this Python sees it, which may be through an emulator."""

    system: str
    processor: str
    release: tuple[int, ...]
    """Of macOS, or on Linux of glibc. Empty where there is neither."""
    python: tuple[int, ...]
    bits: int = 64
    standard_build: bool = True
    """CPython, and not free-threaded."""


def this_computer() -> Computer:
    library, version = platform.libc_ver() if sys.platform == "linux" else ("", "")
    release = version if library == "glibc" else platform.mac_ver()[0]
    return Computer(
        system=sys.platform,
        # On Windows, `machine` names the real processor even to a Python that is built for another.
        processor=sysconfig.get_platform().rpartition("-")[2] if sys.platform == "win32" else platform.machine(),
        release=tuple(int(number) for number in re.findall(r"\d+", release)),
        python=sys.version_info[:2],
        bits=64 if sys.maxsize > 2**32 else 32,
        standard_build=sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED"),
    )


def unmet_need(computer: Computer) -> str:
    """What the packages need and this computer lacks, if anything. What no other Python would mend comes first."""
    system, processor, release = computer.system, computer.processor, computer.release
    if system == "darwin":
        if processor != "arm64":
            return "a Mac with Apple silicon, and a Python built for it; this Python is for Intel processors"
        if release < OLDEST_MACOS:
            return f"macOS {_dotted(OLDEST_MACOS)} or later; this is {_dotted(release)}"
    elif system == "linux":
        if processor not in OLDEST_GLIBC:
            return f"an x86-64 or 64-bit ARM processor; this is {processor}"
        if release < OLDEST_GLIBC[processor]:
            return (
                f"a Linux with glibc {_dotted(OLDEST_GLIBC[processor])} or later; this has {_dotted(release) or 'none'}"
            )
    elif system != "win32":
        return f"Windows, macOS or Linux; this is {system}"
    elif processor == "arm64":
        return "the Python for x64 Windows, which Windows 11 on ARM can also run; this one is for ARM"
    if computer.bits != 64:
        return "a 64-bit Python; this one is 32-bit"
    if not OLDEST_PYTHON <= computer.python <= NEWEST_PYTHON:
        return (
            f"Python {_dotted(OLDEST_PYTHON)} to {_dotted(NEWEST_PYTHON)}; this is {_dotted(computer.python)}. "
            "One of those can be installed beside it"
        )
    if not computer.standard_build:
        return "the standard build of Python; this one is free-threaded, or is not CPython"
    return ""


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_qt_libraries() -> None:
    """Installs them if that needs no password, and otherwise prints the command that does."""
    missing = {library: packages for library, packages in QT_LIBRARIES.items() if not _loads(library)}
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing["a font"] = FONTS
    if not missing:
        return
    installer = next((name for name in INSTALLERS if shutil.which(name)), None)
    if installer is None:
        print(f"Qt may need these, which were not found: {', '.join(missing)}", file=sys.stderr)
        return
    column = list(INSTALLERS).index(installer)
    steps = [["apt-get", "update"]] * (installer == "apt-get")
    steps.append(INSTALLERS[installer] + sorted({packages[column] for packages in missing.values()}))
    prefix = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    may_install = not prefix or (
        shutil.which("sudo") and subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode == 0
    )
    if (
        may_install
        and [subprocess.run(prefix + step, stdout=sys.stderr, check=False).returncode for step in steps][-1] == 0
    ):
        return
    command = " && ".join(f"sudo {shlex.join(step)}" for step in steps)
    sys.exit(f"Qt needs system libraries that are missing. Run this, then try again:\n\n    {command}")


def _identity(python: Path | str) -> bytes:
    """The version and the home of the Python behind an executable. Empty if it does not run."""
    question = "import os, sys; print(ascii((sys.version, os.path.realpath(sys.base_prefix))))"
    try:
        return subprocess.run([python, "-I", "-c", question], capture_output=True, check=False).stdout
    except OSError:
        return b""


def make_environment() -> None:
    """Keeps the one that is there only if it is whole and this Python made it: packages are built for one Python."""
    if any(PYTHON.parent.glob("pip*")) and _identity(PYTHON) == _identity(sys.executable):
        return
    if ENVIRONMENT.exists():
        print(f"{ENVIRONMENT} is unfinished or was made by another Python, so it is made again.", file=sys.stderr)
    try:
        import venv

        # Some Pythons find their libraries from where the executable really is, so a copy of it does not start.
        venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=sys.platform != "win32")
    except (OSError, ValueError) as error:
        sys.exit(f"{ENVIRONMENT} could not be made: {error}. If Line Planner is open, close it and try again.")
    except (ImportError, subprocess.CalledProcessError, SystemExit):
        advice = (
            "On Debian or Ubuntu, run: sudo apt-get install python3-venv"
            if sys.platform == "linux"
            else "Install a complete one from python.org."
        )
        sys.exit(f"This Python could not make an environment. {advice}")


def install_packages(extra: str) -> None:
    stamp = ENVIRONMENT / f"installed-{extra or 'program'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up; this happens once and takes a minute or two.", file=sys.stderr)
    target = f"{ROOT}[{extra}]" if extra else str(ROOT)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    if subprocess.run(pip, stdout=sys.stderr, check=False).returncode:
        sys.exit("The packages could not be installed; pip's message is above.")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    need = unmet_need(this_computer())
    if need:
        sys.exit(f"Line Planner needs {need}. Nothing was installed.")
    job = arguments[0] if arguments[:1] in (["test"], ["lint"]) else ""
    if sys.platform == "linux":
        install_qt_libraries()
    make_environment()
    install_packages(job)
    module = [str(PYTHON), "-m"]
    commands = {
        "": [[*module, "planner", *arguments]],
        "test": [
            [*module, "planner", "prepare"],
            [*module, "pytest", "--numprocesses=auto", "--maxprocesses=4", *arguments[1:]],
        ],
        "lint": [
            [*module, "ruff", "check"],
            [*module, "ruff", "format", "--check"],
            [*module, "mypy"],
            [str(PYTHON.with_stem("lint-imports"))],
        ],
    }[job]
    for command in commands:
        with subprocess.Popen(command, cwd=ROOT if job else None) as process:
            while process.returncode is None:
                # Ctrl-C reaches the program too, which then prints its best so far.
                with contextlib.suppress(KeyboardInterrupt):
                    process.wait()
        if process.returncode:
            return process.returncode
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

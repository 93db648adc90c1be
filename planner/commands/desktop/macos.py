"""An application bundle whose program is a shell script of one line."""

import plistlib
import shlex
import shutil
from contextlib import suppress
from pathlib import Path
from xml.parsers.expat import ExpatError

from platformdirs import user_applications_path

from planner import __version__
from planner.commands.desktop import IDENTIFIER, NAME, icon
from planner.model.errors import InputError

_PROGRAM = "line-planner"


def place() -> Path:
    return user_applications_path() / f"{NAME}.app"


def add(bundle: Path, command: list[str]) -> None:
    facts = {
        "CFBundleName": NAME,
        "CFBundleIdentifier": IDENTIFIER,
        "CFBundleShortVersionString": __version__,
        "CFBundlePackageType": "APPL",
        "CFBundleExecutable": _PROGRAM,
        "CFBundleIconFile": "icon.icns",
        # A script does not say what processor it is for, and Python would be started as an Intel program.
        "LSArchitecturePriority": ["arm64"],
    }
    files = {
        "Info.plist": plistlib.dumps(facts),
        f"MacOS/{_PROGRAM}": f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n'.encode(),
        "Resources/icon.icns": icon.picture("icns", 512),
    }
    if bundle.exists():
        remove(bundle)
    for name, data in files.items():
        path = bundle / "Contents" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    (bundle / "Contents/MacOS" / _PROGRAM).chmod(0o755)


def remove(bundle: Path) -> None:
    if not _is_ours(bundle):
        raise InputError(f"{bundle} was not made by this command, so it is left as it is")
    shutil.rmtree(bundle)


def _is_ours(bundle: Path) -> bool:
    with suppress(OSError, ValueError, LookupError, ExpatError):
        return bool(plistlib.loads((bundle / "Contents/Info.plist").read_bytes())["CFBundleIdentifier"] == IDENTIFIER)
    return False

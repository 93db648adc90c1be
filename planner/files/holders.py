"""Who is likely holding a file that cannot be replaced. Windows does not say, but office programs leave traces."""

import errno
import sys
from contextlib import suppress
from pathlib import Path

_ACCESS_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION = 5, 32, 33
_SUSPECTS = {
    ".xlsx": "Excel",
    ".csv": "Excel",
    ".pdf": "a PDF viewer",
    ".png": "a picture viewer",
    ".svg": "a picture viewer",
}


def is_held(error: OSError) -> bool:
    if getattr(error, "winerror", None) in (_ACCESS_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION):
        return True
    # `open` on Windows drops the code, and a Windows share mounted elsewhere answers "busy".
    return error.errno == errno.EBUSY or (sys.platform == "win32" and error.errno == errno.EACCES)


def likely_holder(path: Path) -> str:
    """The cause and the remedy, as the end of a sentence."""
    if (note := _start_of(path.with_name(f"~${path.name}"))) is not None:
        holder = "Excel" + _by(_excel_user(note))
    elif (note := _start_of(path.with_name(f".~lock.{path.name}#"))) is not None:
        # The full name, which may be empty, and then the account's.
        holder = "LibreOffice" + _by(next(filter(None, note.decode(errors="replace").split(",")[:2]), ""))
    elif path.suffix.lower() in _SUSPECTS and path.exists():
        holder = _SUSPECTS[path.suffix.lower()]
    else:
        return (
            "another program is holding it, probably a virus scanner or a backup or sync program; try again in a "
            "moment, or choose another name"
        )
    return f"it is probably open in {holder}; close it there, or choose another name"


def _start_of(path: Path) -> bytes | None:
    """None if there is no such file. Its owner may not let us read it."""
    with suppress(OSError):
        if path.is_file():
            with suppress(OSError), path.open("rb") as file:
                return file.read(512)
            return b""
    return None


def _excel_user(note: bytes) -> str:
    """The owner file starts with the name's length and the name, and repeats the name in UTF-16 from byte 57."""
    length = note[0] if note else 0
    if length and note[55:57] == bytes([length, 0]):
        return note[57 : 57 + 2 * length].decode("utf-16-le", "replace")
    return note[1 : 1 + length].decode("cp1252", "replace")


def _by(user: str) -> str:
    user = user.strip()
    return f" (opened by {user[:60]})" if user and user.isprintable() else ""

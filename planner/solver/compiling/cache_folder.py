"""Where the compiled kernels are kept, and how to tell that they are whole."""

import hashlib
import os
import platform
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path

READY = "ready"
"""Holds the checksum of the compiled files."""
CLAIM = "compiling"
FAILED = "failed"
LOG = "compile.log"


@cache
def folder() -> Path:
    """A writable folder of this user's. Raises OSError if there is none."""
    name = f"kernels-{_fingerprint()}"
    user = os.getuid() if hasattr(os, "getuid") else None

    def made_in(root: Path) -> Path:
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
        # The cache holds code, so one that another user planted must not be loaded.
        if user is not None and root.stat().st_uid != user:
            raise PermissionError(f"{root} belongs to another user")
        (root / name).mkdir(exist_ok=True)
        tempfile.TemporaryFile(dir=root / name).close()
        return root / name

    with suppress(OSError):
        return made_in(Path(os.environ.get("LINE_PLANNER_CACHE") or user_cache_path("line-planner", False)))
    with suppress(OSError):
        return made_in(Path(tempfile.gettempdir(), f"line-planner-{user}"))
    return made_in(Path(tempfile.mkdtemp(prefix="line-planner-")))


def _fingerprint() -> str:
    """Of all that the machine code depends on. numba itself misses edits to a helper's file."""
    digest = hashlib.sha256(f"{sys.version}{processor()}".encode())
    numba = find_spec("numba")
    for path in [*sorted(Path(__file__).parents[1].glob("search/kernels/*.py")), Path(str(numba and numba.origin))]:
        # numba also discards its cache when a file's path or date changes.
        digest.update(f"{path.resolve()}{path.stat().st_mtime}".encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def processor() -> list[str]:
    """Tells apart computers that share a home folder. Asking numba would mean importing it, which is slow."""
    facts = [os.environ.get(name, "") for name in ("PROCESSOR_IDENTIFIER", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")]
    with suppress(OSError), Path("/proc/cpuinfo").open(errors="replace") as cores:
        first_core = cores.read(16_384).partition("\n\n")[0].splitlines()
        facts += [fact for fact in first_core if fact.startswith(("model", "flags", "Features", "CPU part"))]
    return [platform.machine(), *facts]


def compiled_files(where: Path) -> list[Path]:
    """numba's index and data files."""
    return sorted(where.rglob("*.nb[ic]"))


def checksum(where: Path) -> bytes:
    """numba checks nothing, and damaged machine code would crash the process that loads it."""
    digest = hashlib.sha256()
    for path in compiled_files(where):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest().encode()

"""Compiles the kernels in a child process, because compiling takes many seconds and holds the GIL.

A cache that is damaged or gone is compiled again. Nothing here raises: `notice` says what is wrong.
"""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from planner.solver.compiling.cache_folder import CLAIM, FAILED, LOG, READY, checksum
from planner.solver.compiling.cache_folder import folder as folder

HEARTBEAT = 1.0
_ABANDONED = 30.0
"""Seconds without a heartbeat after which a claim's owner counts as dead."""
_FAILURE_STANDS = 24 * 3600
"""Seconds before a failed compile is tried again unasked. Its cause, such as a full disk, may be gone by then."""
_MOST_COMPILES = 3
_SECOND_TRY = b"second try"


@dataclass
class _State:
    child: subprocess.Popen[bytes] | None = None
    compiles: int = 0
    sound_mark: tuple[Path, int] | None = None
    """The ready mark, with its date, whose checksum was found right."""
    loaded: bool = False
    """The kernels are in memory, so the folder no longer matters."""
    failed_loads: int = 0
    failure: str = ""
    """The cause, where it is known only to this process."""


_state = _State()
_lock = threading.RLock()


def notice() -> str:
    """What to tell the user about the fast search; empty when it is ready. Starts any repair that is due."""
    if not start_compiling():
        return (
            f"The fast search could not be compiled: {_state.failure or _logged_failure()}. "
            "Answers are valid, but may be less good; `planner prepare` tries again."
        )
    return "" if is_ready() else "The fast search is still being compiled, which takes about a minute, once."


def is_ready() -> bool:
    with _lock:
        if _state.loaded or _state.failed_loads > 1:
            return _state.loaded
        try:
            mark = folder() / READY
            if (dated := (mark, mark.stat().st_mtime_ns)) != _state.sound_mark:
                if mark.read_bytes() != checksum(mark.parent):
                    mark.unlink()
                    return False
                _state.sound_mark = dated
        except OSError:
            return False
        return True


def start_compiling() -> bool:
    """Make sure that the kernels are compiled or being compiled. False if that has failed."""
    with _lock:
        running = _state.child is not None and _state.child.poll() is None
        if is_ready() or running:
            return True
        try:
            return not _state.failure and _compile_unless_failed()
        except OSError as error:
            _state.failure = f"{error}; set LINE_PLANNER_CACHE to a folder that can be written to"
            return False


def wait_until_ready(give_up: Callable[[], bool] = lambda: False) -> bool:
    while start_compiling() and not is_ready() and not give_up():
        time.sleep(0.05)
    return is_ready()


def load(loader: Callable[[], object]) -> bool:
    """Run what brings the kernels into memory. If it fails, they are compiled afresh, but only once."""
    try:
        loader()
    except Exception as error:  # A bad pickle can raise anything.
        with _lock, suppress(OSError):
            _state.failed_loads += 1
            if _state.failed_loads > 1:
                _state.failure = f"what was compiled does not load ({type(error).__name__}: {error})"
            else:
                (folder() / READY).unlink()
        return False
    _state.loaded = True
    return True


def forget_failure() -> None:
    with _lock, suppress(OSError):
        _state.failure, _state.compiles, _state.failed_loads = "", 0, 0
        if _state.child and _state.child.poll() is not None:
            _state.child = None
        (folder() / FAILED).unlink()


def _compile_unless_failed() -> bool:
    if not os.access(folder(), os.W_OK):
        folder.cache_clear()
    claim, failed = folder() / CLAIM, folder() / FAILED
    child, _state.child = _state.child, None
    try:
        # A compiler that is killed leaves its claim behind. One that we did not see die may have met a shutdown.
        abandoned = claim.exists() and time.time() - claim.stat().st_mtime > _ABANDONED
        if child and child.returncode and claim.exists():
            _record_death(claim, f"the compiler ended with status {child.returncode}")
        elif abandoned and claim.read_bytes() == _SECOND_TRY:
            _record_death(claim, "the compiler was ended twice before it finished")
        elif abandoned:
            claim.unlink()
        if failed.exists() and time.time() - failed.stat().st_mtime < _FAILURE_STANDS:
            return False
        claim.touch(exist_ok=False)
    except (FileExistsError, FileNotFoundError):
        return True
    try:
        if _state.compiles >= _MOST_COMPILES:
            raise OSError(f"the files in {folder()} keep being removed or damaged")
        claim.write_bytes(_SECOND_TRY * abandoned)
        failed.unlink(missing_ok=True)
        _state.child, _state.compiles = _spawn(), _state.compiles + 1
    except OSError:
        claim.unlink(missing_ok=True)
        raise
    return True


def _record_death(claim: Path, cause: str) -> None:
    os.utime(claim.replace(claim.with_name(FAILED)))
    with claim.with_name(LOG).open("a", encoding="utf-8") as log:
        print(f"\n{cause}", file=log)


def _logged_failure() -> str:
    """The last line of the log names the cause."""
    log, lines = folder() / LOG, []
    with suppress(OSError):
        lines = log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
    return f"{lines[-1][:300] if lines else 'no cause was recorded, so the disk may be full'} (see {log})"


def _spawn() -> subprocess.Popen[bytes]:
    """The child outlives a short command, so that the next one finds the kernels ready."""
    home = str(Path(__file__).resolve().parents[3])
    search_path = os.pathsep.join(filter(None, [home, os.environ.get("PYTHONPATH")]))
    with (folder() / LOG).open("wb") as log:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "planner.solver.compiling.child", str(folder())],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, "PYTHONPATH": search_path, "PYTHONIOENCODING": "utf-8"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

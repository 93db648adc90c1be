"""The child process that fills the kernel cache."""

import os
import shutil
import sys
import threading
import time
import traceback
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path

from planner.solver import cpp_runtime
from planner.solver.compiling import cache
from planner.solver.compiling.cache_folder import CLAIM, FAILED, READY, checksum, compiled_files
from planner.solver.control.cores import cores

_KEEP_SECONDS = 30 * 24 * 3600


def _beat(claim: Path) -> None:
    with suppress(OSError):
        while True:
            os.utime(claim)
            time.sleep(cache.HEARTBEAT)


def _compile() -> None:
    """The annealing takes as long as all the rest, so a second core compiles those meanwhile."""
    from planner.solver.compiling import warm_up

    if cores() > 1:
        second = get_context("spawn").Process(target=warm_up.run_beams, daemon=True)
        second.start()
        warm_up.run_annealing()
        second.join()
    # This loads what is there. If the second process failed, it meets the same error, and so reports it.
    warm_up.run_kernels()


def fill(folder: Path) -> None:
    """Turn the claim on the folder into the ready mark or the failed one. Renaming works even on a full disk."""
    claim = folder / CLAIM
    try:
        for stale in compiled_files(folder):
            stale.unlink()
        cpp_runtime.require()
        _compile()
        # If the folder was deleted meanwhile, so was the claim, and some kernels with it.
        with claim.open("r+b") as mark:
            mark.write(checksum(folder))
        claim.replace(folder / READY)
    except Exception as error:
        with suppress(OSError):
            traceback.print_exc()
            print(f"{type(error).__name__}: {error}".splitlines()[0], file=sys.stderr, flush=True)
        with suppress(OSError):
            claim.replace(folder / FAILED)


def main(folder: Path) -> None:
    threading.Thread(target=_beat, args=(folder / CLAIM,), daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)
    os.environ["LINE_PLANNER_KERNELS"] = str(folder)
    fill(folder)
    for old in folder.parent.glob("kernels-*"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _KEEP_SECONDS:
                shutil.rmtree(old)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

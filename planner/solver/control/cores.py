"""How many threads can really run at once. More than that only starve each other of time."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath


def cores(root: Path = Path("/")) -> int:
    """The cores that this process may use, within the quota of its container, if any."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, math.ceil(min([allowed, *map(_quota, _control_groups(root))])))


def _control_groups(root: Path) -> Iterator[Path]:
    """The folders of this process's Linux control groups, and of those above them, whose quotas bind it too.

    A container often sees its own group as the top one, whatever path it is told, so some of these may not exist.
    """
    memberships = ["0::/", "1:cpu:/"]
    with suppress(OSError):
        memberships += (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    for membership in memberships:
        controllers, _, path = membership.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            group = PurePosixPath(path.lstrip("/"))
            yield from (root / "sys/fs/cgroup" / controllers / level for level in (group, *group.parents))


def _quota(group: Path) -> float:
    """In cores, by version 2's file or version 1's pair. No limit is written as "max" or -1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = (int(word) for name in names for word in (group / name).read_text().split())
            if quota > 0 and period > 0:
                return quota / period
    return math.inf

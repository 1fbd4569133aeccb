"""How many cores this process may use. Importing joblib for its `cpu_count` would slow every start."""

import functools
import math
import os
from pathlib import Path


def available_cores() -> int:
    """The cores in the affinity mask, capped by the container's CPU quota."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, math.ceil(min(allowed, cgroup_quota())))


@functools.cache
def cgroup_quota(root: Path = Path("/sys/fs/cgroup"), membership: Path = Path("/proc/self/cgroup")) -> float:
    """The tightest quota, in cores, on this process's control group or one above it; inf if there is none."""
    groups = {Path()}
    for entry in _words(membership):
        controllers, _, name = entry.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            group = Path(name.lstrip("/"))
            groups.update([group, *group.parents])
    return min(_quota_of(root, group) for group in groups)


def _quota_of(root: Path, group: Path) -> float:
    """One group's own quota, under either version of cgroups."""
    legacy = root / "cpu" / group
    words = _words(root / group / "cpu.max") or [
        *_words(legacy / "cpu.cfs_quota_us"),
        *_words(legacy / "cpu.cfs_period_us"),
    ]
    if len(words) == 2 and all(word.isdecimal() and int(word) > 0 for word in words):
        return int(words[0]) / int(words[1])
    return math.inf


def _words(path: Path) -> list[str]:
    try:
        return path.read_text(errors="replace").split()
    except OSError:
        return []

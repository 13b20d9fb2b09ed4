"""How many cores this process may really use."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def usable_cores() -> int:
    """The cores it may run on, or fewer if a container's quota says so."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min(cores, quota(Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")) or cores)


def quota(mount: Path, membership: Path) -> int | None:
    """The tightest cgroup limit on this process in whole cores, or None if it has none."""
    limits = (_limit(folder) for folder in _cgroups(mount, membership))
    return min((max(1, int(limit)) for limit in limits if limit > 0), default=None)


def _cgroups(mount: Path, membership: Path) -> Iterator[Path]:
    """The process's own cgroups and all above them, in version 2 and in version 1."""
    with suppress(OSError, ValueError):
        for line in membership.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                own = Path(name.lstrip("/"))
                top = mount / "cpu" if controllers else mount
                yield from (top / group for group in (own, *own.parents))


def _limit(folder: Path) -> float:
    """Not above 0 where there is none."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError, ZeroDivisionError):
            allowed, period = " ".join((folder / name).read_text() for name in names).split()
            return int(allowed) / int(period)
    return 0

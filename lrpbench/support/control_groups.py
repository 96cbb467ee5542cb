"""The limits that Linux's control groups set on this process, as in a container or a batch job."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

ROOT = Path("/")


def cpu_quota() -> float:
    """The processors' worth of time that this process may use, which is infinite with no quota."""
    quotas = [_numbers(folder / "cpu.max") for folder in _folders("")]
    for folder in _folders("cpu"):
        quotas.append(
            _numbers(folder / "cpu.cfs_quota_us") + _numbers(folder / "cpu.cfs_period_us")
        )
    return min((each[0] / each[1] for each in quotas if len(each) == 2), default=math.inf)


def memory_limit() -> float:
    """The bytes that this process and its group may use, which is infinite with no limit."""
    files = [folder / "memory.max" for folder in _folders("")]
    files += [folder / "memory.limit_in_bytes" for folder in _folders("memory")]
    return min((number for file in files for number in _numbers(file)), default=math.inf)


def _folders(controller: str) -> Iterator[Path]:
    """Our group and all above it, whose limits hold too. Version 2 has no named controllers.

    Inside a container, the topmost folder is often our own group.
    """
    for line in _text(ROOT / "proc/self/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if controller in controllers.split(","):
            own = PurePosixPath(group.strip("/"))
            yield from (ROOT / "sys/fs/cgroup" / controller / each for each in (own, *own.parents))


def _numbers(file: Path) -> list[int]:
    """The positive numbers in a file. No limit is written as `max` or as -1."""
    return [int(word) for word in _text(file).split() if word.isdecimal() and int(word)]


def _text(file: Path) -> str:
    with suppress(OSError, ValueError):
        return file.read_text("utf-8")
    return ""

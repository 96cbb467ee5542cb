"""The machine and the versions that a result was obtained with."""

import os
import platform
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

from lrpbench.harness.results.result import Machine, Result

_LIBRARIES = ("lrpbench", "highspy", "numba", "numpy")


@cache
def this_machine() -> Machine:
    return Machine(
        processor=_processor(),
        cores=usable_cores(),
        memory_gb=round(psutil.virtual_memory().total / 2**30, 1),
        system=f"{platform.system()} {platform.machine()}",
    )


@cache
def versions() -> dict[str, str]:
    from importlib import metadata

    found = {"python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found


def describe_setting(results: Sequence[Result]) -> list[str]:
    """The limits and the machines, in sentences."""
    if not results:
        return []
    seconds = " or ".join(f"{s:g}" for s in sorted({r.run.time_limit for r in results}))
    memory = " or ".join(map(str, sorted({r.run.memory_limit_mb for r in results})))
    machines = {(r.machine, ", ".join(map(" ".join, r.versions.items()))) for r in results}
    return [
        f"{len(results)} runs, each on one thread, limited to {seconds} s and {memory} MB.",
        *sorted(
            f"Machine: {m.processor}, {m.cores} usable core{'s' * (m.cores > 1)},"
            f" {m.memory_gb:g} GB, {m.system}; {libraries}."
            for m, libraries in machines
        ),
    ]


def usable_cores() -> int:
    """Physical cores that this process may use: two runs on one core would distort the times."""
    physical = psutil.cpu_count(logical=False) or os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        return min(physical, len(os.sched_getaffinity(0)))
    return physical


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text("utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()

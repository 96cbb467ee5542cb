"""The machine and the versions that a result was obtained with."""

import platform
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from lrpbench.model.result import Machine, Result
from lrpbench.support.host import processor_name
from lrpbench.support.machine_share import usable_cores, usable_memory

_LIBRARIES = ("lrpbench", "highspy", "numba", "numpy")


@cache
def this_machine() -> Machine:
    return Machine(
        processor=processor_name(),
        cores=usable_cores(),
        memory_gb=round(usable_memory() / 2**30, 1),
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
    if not (results := [result for result in results if not result.run.imported]):
        return []
    limits = [f"{seconds:g}" for seconds in sorted({r.run.time_limit for r in results})]
    seconds = " or ".join(limits) if len(limits) < 7 else f"between {limits[0]} and {limits[-1]}"
    memory = " or ".join(map(str, sorted({r.run.memory_limit_mb for r in results})))
    machines = {(r.machine, ", ".join(map(" ".join, r.versions.items()))) for r in results}
    solvers = " and ".join(sorted({r.run.solver for r in results} - {""}))
    on_several = any((r.cpu_seconds or 0) > 1.25 * max(1.0, r.seconds) for r in results)
    threads = "in a process of its own" if on_several else "on one thread"
    runs = f"{len(results)} runs, each" if len(results) > 1 else "One run,"
    return [
        f"{runs} {threads}, limited to {seconds} s and {memory} MB."
        + (f" Models ran on {solvers}." if solvers else ""),
        *sorted(
            f"Machine: {m.processor}, {m.cores} usable core{'s' if m.cores > 1 else ''},"
            f" {m.memory_gb:g} GB, {m.system}; {libraries}."
            for m, libraries in machines
        ),
    ]

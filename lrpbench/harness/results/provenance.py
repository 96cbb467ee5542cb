"""The machine and the versions that a result was obtained with."""

import platform
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from lrpbench.harness.results.result import Machine, Result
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
    if not results:
        return []
    seconds = " or ".join(f"{s:g}" for s in sorted({r.run.time_limit for r in results}))
    memory = " or ".join(map(str, sorted({r.run.memory_limit_mb for r in results})))
    machines = {(r.machine, ", ".join(map(" ".join, r.versions.items()))) for r in results}
    solvers = " and ".join(sorted({r.run.solver for r in results} - {""}))
    return [
        f"{len(results)} runs, each on one thread, limited to {seconds} s and {memory} MB."
        + (f" Models ran on {solvers}." if solvers else ""),
        *sorted(
            f"Machine: {m.processor}, {m.cores} usable core{'s' if m.cores > 1 else ''},"
            f" {m.memory_gb:g} GB, {m.system}; {libraries}."
            for m, libraries in machines
        ),
    ]

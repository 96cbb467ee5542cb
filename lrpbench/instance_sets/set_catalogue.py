"""Finding instances by the names that users type."""

import os
from pathlib import Path

from msgspec.structs import replace

from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.formats.instance_files import read_instance_file
from lrpbench.instance_sets.instance_set import SETS, InstanceSet
from lrpbench.problems.problem import Instance
from lrpbench.support.errors import InputError, unknown_name
from lrpbench.support.parameters import parse_assignments, typed_values


def all_sets() -> dict[str, InstanceSet]:
    return SETS.by_name()


def load_instance(reference: str | Path, files: BenchmarkFiles | None = None) -> Instance:
    """The instance in a file, or the one called `SET/NAME`, or `NAME` where that is unique.

    A name may end in `:KEY=VALUE,...`, to set options of its set.
    """
    # Unlike Path.is_file, os.path.isfile never raises, whatever the name.
    if isinstance(reference, Path) or os.path.isfile(reference):  # noqa: PTH113
        return read_instance_file(Path(reference))
    wanted, _, options = reference.partition(":")
    if found := find_reference(wanted):
        return _build(*found, options, files or BenchmarkFiles())
    if Path(wanted).suffix or os.path.exists(reference):  # noqa: PTH110
        return read_instance_file(Path(reference))
    known = (
        f"{each.name}/{name}" if "/" in reference else name
        for each in all_sets().values()
        for name in each.names
    )
    raise unknown_name("instance or file", reference, known)


def _build(found: InstanceSet, name: str, options: str, files: BenchmarkFiles) -> Instance:
    if not options:
        return found.build(name, files)
    given = typed_values(found.build, parse_assignments(options.split(",")), found.name)
    return replace(found.build(name, files, **given), name=f"{name}:{options}")


def samples_of(problem: str) -> list[str]:
    """The samples of the problem's first set that has any."""
    sets = (each for each in all_sets().values() if each.problem == problem and each.samples)
    return next(([f"{each.name}/{name}" for name in each.samples] for each in sets), [])


def find_reference(reference: str) -> tuple[InstanceSet, str] | None:
    """The set and the name that `SET/NAME`, or a `NAME` that is unique, stands for."""
    wanted = reference.casefold().replace("×", "x")
    matches = [
        (found, name)
        for found in all_sets().values()
        for name in found.names
        if wanted in (name.casefold(), f"{found.name}/{name}".casefold())
    ]
    # A plug-in's set may reuse our names, and must not change what they mean.
    matches = [pair for pair in matches if SETS.origin_of(pair[0].name) is None] or matches
    if len(matches) > 1:
        choices = ", ".join(f"{found.name}/{name}" for found, name in matches)
        raise InputError(f"the instance name {reference!r} is ambiguous: write one of {choices}")
    return matches[0] if matches else None

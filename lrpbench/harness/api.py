"""The functions that `lrpbench` offers to Python programs."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lrpbench.algorithms.registry import find_algorithm
from lrpbench.harness.result import Result
from lrpbench.harness.running.batch import prepare
from lrpbench.harness.running.job import DEFAULT_MEMORY_LIMIT_MB, DEFAULT_TIME_LIMIT, make_job
from lrpbench.harness.running.supervisor import execute, without_running
from lrpbench.instance_sets import catalogue
from lrpbench.instance_sets.downloads import BenchmarkFiles
from lrpbench.problems.base import Instance
from lrpbench.support.errors import InputError


def load_instance(reference: str | Path, *, data: str | Path | None = None) -> Instance:
    """The instance in a file, or the one called `SET/NAME`, or `NAME` where that is unique.

    `data` is a folder of benchmark files, as for `--data`.
    """
    return catalogue.load_instance(reference, BenchmarkFiles(Path(data) if data else None))


def solve(
    instance: Instance,
    algorithm: str | None = None,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit_mb: int = DEFAULT_MEMORY_LIMIT_MB,
    seed: int = 0,
    parameters: Mapping[str, Any] | None = None,
) -> Result:
    """Run an algorithm in a process of its own, and check what it returns."""
    chosen = find_algorithm(instance.problem, algorithm)
    job = make_job(instance, chosen, parameters or {}, seed, time_limit, memory_limit_mb)
    if objection := chosen.objection(instance):
        raise InputError(f"{instance.name or 'the instance'}: {objection}")
    if result := without_running(job):
        return result
    prepare([job])
    return execute(job)

"""The functions that `lrpbench` offers to Python programs."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lrpbench.algorithms.interface.plugins import load_entry_points
from lrpbench.algorithms.interface.registry import find_algorithm
from lrpbench.harness.results.result import Result
from lrpbench.harness.running.job import DEFAULT_MEMORY_LIMIT_MB, DEFAULT_TIME_LIMIT, make_job
from lrpbench.harness.running.preparation import prepare
from lrpbench.harness.running.supervisor import execute, without_running
from lrpbench.harness.store.result_store import Store
from lrpbench.instance_sets import set_catalogue
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.formats.spreadsheet_pair import Settings, read_pair
from lrpbench.problems.problem import Instance
from lrpbench.support.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame


def load_instance(reference: str | Path, *, data: str | Path | None = None) -> Instance:
    """The instance in a file, or the one called `SET/NAME`, or `NAME` where that is unique.

    `data` is a folder of benchmark files, as for `--data`.
    """
    return set_catalogue.load_instance(reference, BenchmarkFiles(Path(data) if data else None))


def load_spreadsheets(customers: str | Path, depots: str | Path, **options: Any) -> Instance:
    """`options` are those of the command line: `vehicle_capacity`, `problem` and so on."""
    return read_pair(Path(customers), Path(depots), Settings(**options))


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
    load_entry_points()
    chosen = find_algorithm(instance.problem, algorithm)
    job = make_job(instance, chosen, parameters or {}, seed, time_limit, memory_limit_mb)
    if objection := chosen.objection(instance):
        raise InputError(f"{instance.name or 'the instance'}: {objection}")
    if result := without_running(job):
        return result
    prepare([job])
    return execute(job)


def run(
    sets: str | Path | Instance | Iterable[str | Path | Instance],
    algorithms: str | Iterable[str],
    *,
    seeds: int = 1,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit_mb: int = DEFAULT_MEMORY_LIMIT_MB,
    parameters: Mapping[str, Any] | None = None,
    best_known: str | Path | None = None,
    out: str | Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    data: str | Path | None = None,
) -> DataFrame:
    """As the command `run`, with one row for each run. Without `out`, nothing is kept.

    A parameter whose value is a list is tried with each of its items.
    """
    from lrpbench.harness.comparing.command import Request, run_comparison
    from lrpbench.harness.comparing.measures import runs_frame

    load_entry_points()
    request = Request(
        sets=[sets] if isinstance(sets, str | Path | Instance) else sets,
        algorithms=[algorithms] if isinstance(algorithms, str) else algorithms,
        grid={k: v if isinstance(v, list) else [v] for k, v in (parameters or {}).items()},
        seeds=seeds,
        time_limit=time_limit,
        memory_limit_mb=memory_limit_mb,
        best_known=Path(best_known) if best_known else None,
    )
    files = BenchmarkFiles(Path(data) if data else None)
    with tempfile.TemporaryDirectory() as scratch:
        store = Store(Path(out or scratch))
        outcomes, _ = run_comparison(request, store, files, jobs, scheduler)
        return runs_frame(outcomes)


def load_results(folder: str | Path) -> DataFrame:
    """One row for each run in a store, checked again."""
    from lrpbench.harness.comparing.experiment import all_outcomes
    from lrpbench.harness.comparing.measures import runs_frame
    from lrpbench.harness.store.audit import audited_results

    store = Store.existing(Path(folder))
    return runs_frame(all_outcomes(store, audited_results(store)))


def summarise(runs: DataFrame) -> DataFrame:
    """One row for each algorithm in a frame of `run` or `load_results`."""
    from lrpbench.harness.comparing import statistics

    return statistics.summarise(runs)


def significance(runs: DataFrame) -> DataFrame:
    """A paired Wilcoxon test for each two algorithms, with Holm's correction."""
    from lrpbench.harness.comparing import statistics

    return statistics.significance(runs)


def report(folder: str | Path) -> Path:
    """Write a store's `report.html`, and return its path."""
    from lrpbench.harness.report.page import write_report

    return write_report(Store.existing(Path(folder)))
